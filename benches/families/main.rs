//! Times the seeded families on each backend that is compiled in. Parsing is left out.

#[expect(dead_code, reason = "the tenfold sizes are for scripts/compare.py")]
mod cases;
mod polynomial;

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use imult::{Builtin, Options, Parser, intersection_multiplicity};

fn families(criterion: &mut Criterion) {
    let backends = [
        #[cfg(feature = "flint")]
        ("flint", Options::default().backend(imult::Flint)),
        ("builtin", Options::default().backend(Builtin)),
    ];
    for family in cases::FAMILIES {
        let mut group = criterion.benchmark_group(family.name);
        group.sample_size(10).warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(400));
        for &size in family.sizes {
            let case = family.case(size, 1);
            let parser = Parser::new(&case.field.parse().unwrap());
            let [f, g] = [&case.f, &case.g].map(|text| parser.curve(text).unwrap());
            let point = parser.coordinates(case.point).unwrap();
            for (name, options) in &backends {
                let ask = || intersection_multiplicity(black_box(&f), &g, &point, options).unwrap();
                group.bench_function(BenchmarkId::new(*name, size), |bencher| {
                    assert!(case.expected.is_none_or(|n| ask().finite().unwrap_or(u64::MAX) == n));
                    bencher.iter(ask);
                });
            }
        }
        group.finish();
    }
}

criterion_group!(benches, families);
criterion_main!(benches);
