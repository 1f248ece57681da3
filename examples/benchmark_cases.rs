//! Prints the benchmark families as JSON Lines, for `scripts/compare.py`.
//!
//! Arguments: a seed, and `tenfold` to print each family's largest case and one with ten times its terms.

#[path = "../benches/families/cases.rs"]
mod cases;
#[path = "../benches/families/polynomial.rs"]
mod polynomial;

use serde_json::json;

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let seed = arguments.first().map_or(1, |seed| seed.parse().expect("the seed is a number"));
    for family in cases::FAMILIES {
        let growth = [family.sizes[family.sizes.len() - 1], family.tenfold];
        for &size in if arguments.iter().any(|word| word == "tenfold") { &growth } else { family.sizes } {
            let case = family.case(size, seed);
            let expected = case.expected.map(|n| if n == u64::MAX { json!("infinity") } else { json!(n) });
            let id = format!("{}/{size}", family.name);
            let record = json!({"id": id, "f": case.f, "g": case.g, "field": case.field, "point": case.point, "expected": expected});
            println!("{record}");
        }
    }
}
