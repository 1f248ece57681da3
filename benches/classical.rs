//! The flexes and the dual of dense curves over Q, and the flexes of a rational curve with many nodes.

use criterion::{Criterion, criterion_group, criterion_main};
use imult::{Curve, Field, Options, Parser, dual, flexes};

fn read(text: &str) -> Curve {
    Parser::new(&Field::rationals()).curve(text).unwrap()
}

/// Every monomial, with a coefficient of one digit.
fn dense(degree: i64) -> Curve {
    let term = |i: i64, j: i64| format!("({})*x^{i}*y^{j}", (i * i * i + 5 * i * j * j + 7 * j + 3) % 19 - 9);
    let terms: Vec<_> = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| term(i, j))).collect();
    read(&terms.join(" + "))
}

fn classical(c: &mut Criterion) {
    let (options, mut group) = (&Options::default(), c.benchmark_group("classical"));
    group.sample_size(10);
    for degree in [4, 10, 14] {
        let f = &dense(degree);
        group.bench_function(format!("dual/{degree}"), |b| b.iter(|| dual(f, options).unwrap()));
        group.bench_function(format!("flexes/{degree}"), |b| b.iter(|| flexes(f, options).unwrap()));
    }
    let nodal = &read("(t^14 + t, t^15 + t^7)");
    group.bench_function("flexes/nodal", |b| b.iter(|| flexes(nodal, options).unwrap()));
    group.finish();
}

criterion_group!(benches, classical);
criterion_main!(benches);
