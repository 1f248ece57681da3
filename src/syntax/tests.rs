//! Seeded comparisons that need the crate's insides. `tests/syntax.rs` has the rest.

use super::scan::scan;
use super::{Dialect, Parser};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::random::Random;
use crate::curve::{Curve, Point};
use crate::testing::{fields, random_poly2, random_unit};

const DIALECTS: [Dialect; 3] = [Dialect::Auto, Dialect::Singular, Dialect::Sage];

/// The usual fields and a tower.
fn all_fields() -> Vec<Field> {
    let mut all = fields();
    let root = all[1].neg(&all[1].generator());
    all.push(all[1].adjoin("b", &[root, Elem::ZERO, Elem::ONE]));
    all
}

fn random_curve_polynomial(k: &Field, random: &mut Random) -> Poly2 {
    let count = random.below(8) as usize;
    let scale = k.div(&k.pow(&random_unit(k, random), random.below(50)).unwrap(), &random_unit(k, random));
    random_poly2(k, random, count, 0, 12).scale(&scale, k)
}

#[test]
fn printing_then_parsing_changes_nothing() {
    let mut random = Random::new(1);
    for k in all_fields() {
        assert_eq!(k.to_string().parse::<Field>().unwrap(), k);
        for names in [&["x", "y"][..], &["v", "u"], &["x1", "x2"], &["x", "y", "z"], &["x_0", "x_1", "long"]] {
            for dialect in DIALECTS {
                let parser = Parser::new(&k).dialect(dialect).variables(names).unwrap();
                let affine = random_curve_polynomial(&k, &mut random);
                let degree = affine.degree() + u64::from(names.len() == 3 && !affine.is_zero());
                let variables = names.iter().map(|&name| name.into()).collect();
                let curve = Curve { field: k.clone(), variables, affine, degree };
                let parsed = parser.curves([&curve.to_string()]).unwrap();
                assert_eq!((&parsed.curves[0], parsed.warnings.len()), (&curve, 0), "{curve} in {dialect}");

                let coordinate = |_| k.div(&random_unit(&k, &mut random), &random_unit(&k, &mut random));
                let point = Point { field: k.clone(), coordinates: names.iter().map(coordinate).collect() };
                assert_eq!(parser.point(&point.to_string()).unwrap(), point, "{point} in {dialect}");
            }
        }
    }
}

/// Random strings of the scanner's own symbols lie on both sides of what it accepts.
#[test]
fn the_scanner_agrees_with_the_grammar() {
    let operands = ["x", "y", "x", "y", "0", "1", "2", "7", "03", "2147483647", "18446744073709551616", "x2", "xy"];
    let operators = ["*", "*", "*", "^", "^", "+", " + ", "-", " - ", "/", "", " ", "**", "--", "\n+"];
    let (mut random, mut accepted) = (Random::new(2), 0);
    for k in fields() {
        for _ in 0..1500 {
            let mut text = String::from(["", "", "-", " "][random.below(4) as usize]);
            for rest in (0..=random.below(5)).rev() {
                text += operands[random.below(operands.len() as u64) as usize];
                text += if rest > 0 { operators[random.below(operators.len() as u64) as usize] } else { "" };
            }
            let Some((scanned, _)) = scan(&text, ["x", "y"], &k) else { continue };
            accepted += 1;
            for dialect in [Dialect::Auto, Dialect::Sage] {
                let values = Parser::new(&k).dialect(dialect).rules.values(&[&text], vec![None], None, k.clone());
                let read = values.map_err(|fault| fault.error).and_then(|values| values.into_reading(&[]));
                assert_eq!(read.expect(&text).curves[0].affine, scanned, "{text} over {k}");
            }
        }
    }
    assert!(accepted > 2000, "{accepted}");
}

#[test]
fn the_variable_that_completes_a_plane_is_a_name() {
    let parser = crate::Parser::new(&crate::Field::rationals());
    let f = parser.curve("x(2)^2-x(2)^3").unwrap();
    assert_eq!(parser.variables(f.variables()).unwrap().curve(&f.to_string()).unwrap(), f);
}
