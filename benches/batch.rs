//! Pairs a second through the real command, reading and writing included.

use std::fmt::Write;
use std::fs::{self, File};
use std::ops::RangeInclusive;
use std::process::Command;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};

const PAIRS: u64 = 50_000;

type Spell = fn(&str) -> String;

/// Terms of these total degrees, with coefficients from −10 to 10.
fn terms(degrees: RangeInclusive<u64>, state: &mut u64) -> String {
    let mut text = String::new();
    for (i, j) in degrees.rev().flat_map(|degree| (0..=degree).map(move |j| (degree - j, j))) {
        *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        write!(text, "{:+}", (*state >> 33) as i64 % 21 - 10).unwrap();
        for (name, exponent) in [("x", i), ("y", j)] {
            match exponent {
                0 => {}
                1 => write!(text, "*{name}").unwrap(),
                _ => write!(text, "*{name}^{exponent}").unwrap(),
            }
        }
    }
    text
}

/// Two quintics as in the paper's table: with double or triple points, and in every other pair one tangent cone.
fn pair(n: u64, state: &mut u64) -> [String; 2] {
    let order = 2 + n / 2 % 2;
    let shared = terms(order..=order, state);
    [(); 2].map(|()| {
        let cone = if n.is_multiple_of(2) { shared.clone() } else { terms(order..=order, state) };
        terms(order + 1..=5, state).trim_start_matches('+').to_owned() + &cone
    })
}

/// Other ways to write a polynomial, none of which should cost much more than the plain one.
const SPELLINGS: [(&str, Spell); 6] = [
    ("leading-plus", |f| if f.starts_with('-') { format!("+0{f}") } else { format!("+{f}") }),
    ("double-star", |f| f.replace('^', "**")),
    ("no-star", |f| f.replace('*', "")),
    ("short", |f| f.replace(['*', '^'], "")),
    ("equation", |f| format!("{f} = 0")),
    ("brackets", |f| {
        let f = f.replace('-', "+-");
        let terms = f.split('+').filter_map(|term| term.split_once('*'));
        terms.map(|(coefficient, monomial)| format!("({coefficient})*{monomial}")).collect::<Vec<_>>().join("+")
    }),
];

fn batch(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let mut state = 1;
    let pairs: Vec<_> = (0..PAIRS).map(|n| pair(n, &mut state)).collect();
    let jsonl: String = pairs.iter().map(|[f, g]| format!("{{\"f\": \"{f}\", \"g\": \"{g}\"}}\n")).collect();
    let csv = |spell: Spell| {
        let rows: String = pairs.iter().map(|[f, g]| format!("{},{}\n", spell(f), spell(g))).collect();
        format!("f,g\n{rows}")
    };
    let plain = [("jsonl", "jsonl", jsonl), ("csv", "csv", csv(str::to_owned))].map(|input| (input, &["1", "2"][..]));
    let spelled = SPELLINGS.map(|(name, spell)| ((name, "csv", csv(spell)), &["1"][..]));

    let mut group = criterion.benchmark_group("batch");
    group.throughput(Throughput::Elements(PAIRS)).sampling_mode(SamplingMode::Flat).sample_size(10);
    for ((name, format, text), job_counts) in plain.into_iter().chain(spelled) {
        let input = folder.path().join(name);
        fs::write(&input, text).unwrap();
        for &jobs in job_counts {
            group.bench_function(format!("{name}/jobs{jobs}"), |bencher| {
                bencher.iter(|| {
                    let mut command = Command::new(env!("CARGO_BIN_EXE_imult"));
                    command.arg("batch").arg(&input).args(["--format", format, "--jobs", jobs]);
                    let results = File::create(folder.path().join("results")).unwrap();
                    assert!(command.stdout(results).status().unwrap().success());
                });
            });
        }
    }
    group.finish();
}

criterion_group!(benches, batch);
criterion_main!(benches);
