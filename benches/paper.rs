//! The thirteen rows of the table in Chalmovianská and Chalmovianský's paper: `fulton` against `blowup`.
//!
//! As there, a row has ten random pairs, built from integers in −10..=10. The time reported is the mean for one pair.

#[path = "../src/arithmetic/random.rs"]
mod random;

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, criterion_group, criterion_main};
use imult::{Curve, Field, Method, Multiplicity, Options, Parser, Point, intersection_multiplicity};
use random::Random;

const PAIRS: u32 = 10;

/// What the tangent cones of a pair have in common.
#[derive(Clone, Copy)]
enum Shared {
    Nothing,
    Tangent,
    DoubleTangent,
    /// Along each of the two, the curves agree one degree further, as the paper's multiplicities require.
    TwoTangents,
    /// The same for the two tangents of x² + y².
    Circle,
}

/// The degree, the multiplicity of each curve, what they share, and their intersection multiplicity.
const ROWS: [(u32, u32, Shared, u64); 13] = [
    (4, 1, Shared::Nothing, 1),
    (8, 1, Shared::Nothing, 1),
    (5, 2, Shared::Nothing, 4),
    (5, 3, Shared::Nothing, 9),
    (6, 3, Shared::Nothing, 9),
    (15, 4, Shared::Nothing, 16),
    (5, 3, Shared::Tangent, 10),
    (5, 3, Shared::DoubleTangent, 11),
    (5, 2, Shared::TwoTangents, 8),
    (5, 3, Shared::TwoTangents, 13),
    (6, 3, Shared::TwoTangents, 13),
    (15, 3, Shared::TwoTangents, 13),
    (5, 2, Shared::Circle, 8),
];

/// A random homogeneous polynomial, in brackets.
fn form(degree: u32, random: &mut Random) -> String {
    let terms: Vec<_> = (0..=degree).map(|j| format!("({})*x^{}*y^{j}", random.between(-10, 10), degree - j)).collect();
    format!("({})", terms.join(" + "))
}

fn pair(degree: u32, m: u32, shared: Shared, random: &mut Random) -> [String; 2] {
    // A common factor of the lowest terms, its order, and the degree from which the two curves are unrelated.
    let (common, order, free) = match shared {
        Shared::Nothing => ("1".to_owned(), 0, m + 1),
        Shared::Tangent => (form(1, random), 1, m + 1),
        Shared::DoubleTangent => (format!("{}^2", form(1, random)), 2, m + 1),
        Shared::TwoTangents => (format!("({}*{} + {})", form(1, random), form(1, random), form(3, random)), 2, m + 2),
        Shared::Circle => (format!("(x^2 + y^2 + {})", form(3, random)), 2, m + 2),
    };
    [(); 2].map(|()| {
        let cofactor = if m == order { "1".to_owned() } else { form(m - order, random) };
        (free..=degree).fold(format!("{common}*{cofactor}"), |sum, n| sum + " + " + &form(n, random))
    })
}

fn table(criterion: &mut Criterion) {
    let field = Field::rationals();
    let (parser, origin) = (Parser::new(&field), Point::origin(&field));
    let answer = |[f, g]: &[Curve; 2], options: &Options| intersection_multiplicity(f, g, &origin, options).unwrap();
    for (row, (degree, m, shared, expected)) in (1..).zip(ROWS) {
        let (mut random, expected) = (Random::new(row), Multiplicity::Finite(expected));
        let texts = std::iter::repeat_with(|| pair(degree, m, shared, &mut random));
        // A pair that happens to meet more closely belongs to another row.
        let pairs = texts.map(|[f, g]| parser.curves([&f, &g]).unwrap().curves);
        let pairs: Vec<_> =
            pairs.filter(|pair| answer(pair, &Options::default()) == expected).take(PAIRS as usize).collect();

        let mut group = criterion.benchmark_group(format!("paper/row{row:02}"));
        for method in [Method::Fulton, Method::Blowup] {
            let options = Options::default().method(method);
            assert!(pairs.iter().all(|pair| answer(pair, &options) == expected), "{method} is wrong in row {row}");
            group.bench_function(method.to_string(), |bencher| {
                bencher.iter_custom(|rounds| {
                    let start = Instant::now();
                    for pair in (0..rounds).flat_map(|_| &pairs) {
                        black_box(answer(black_box(pair), &options));
                    }
                    start.elapsed() / PAIRS
                });
            });
        }
        group.finish();
    }
}

criterion_group! {
    name = benches;
    // Each of the 26 measurements takes about a second and a half.
    config = Criterion::default().sample_size(20).nresamples(10_000)
        .warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_millis(1200));
    targets = table
}
criterion_main!(benches);
