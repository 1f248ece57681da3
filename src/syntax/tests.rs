//! Seeded comparisons that need the crate's insides. `tests/syntax.rs` has the rest.

use super::point::Coordinates;
use super::scan::{Alphabet, scan};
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
                let curve = Curve::from(crate::curve::Expanded { field: k.clone(), variables, affine, degree });
                let parsed = parser.curves([&curve.to_string()]).unwrap();
                assert_eq!((&parsed.curves[0], parsed.warnings.len()), (&curve, 0), "{curve} in {dialect}");

                let coordinate = |_| k.div(&random_unit(&k, &mut random), &random_unit(&k, &mut random));
                let point = Point { field: k.clone(), coordinates: names.iter().map(coordinate).collect() };
                assert_eq!(parser.point(&point.to_string()).unwrap(), point, "{point} in {dialect}");
            }
        }
    }
}

/// A string of the scanner's own symbols, on either side of what it accepts.
fn random_text(random: &mut Random, letters: &[&str]) -> String {
    let numbers =
        ["0", "1", "2", "2", "3", "7", "12", "03", "(3)", "(-2)", "(1/2)", "2147483647", "18446744073709551616"];
    let operators = [
        "*", "*", " * ", "^", "^", "**", "+", " + ", "-", " - ", "/", "", "", "", "", " ", "\t", "--", "\n+", "=",
        " == ",
    ];
    let mut choose = |choices: &[&str]| choices[random.below(choices.len() as u64) as usize].to_owned();
    let mut text = choose(&["", "", "-", " ", "+"]);
    for rest in (0..choose(&["1", "2", "3", "4", "5", "7"]).parse().unwrap()).rev() {
        let operands = [choose(letters), choose(letters), choose(&numbers)];
        text += &choose(&operands.each_ref().map(String::as_str));
        text += &if rest > 0 { choose(&operators) } else { String::new() };
    }
    text
}

/// The whole reading is compared, since the variables and the meaning of `x2` depend on all the curves.
#[test]
fn the_scanner_agrees_with_the_grammar() {
    let (mut random, mut accepted) = (Random::new(2), 0);
    let planes: [(&[&str], bool); 7] = [
        (&["x", "y"], false),
        (&["x", "y"], false),
        (&["x", "y", "z"], false),
        (&["y", "x", "z"], true),
        (&["v", "u"], true),
        (&["p", "e"], true),
        (&["x1", "x"], true),
    ];
    for k in fields().into_iter().chain(["QQ[xy]/(xy^2+1)", "GF(4, 'z')"].map(|k| k.parse().unwrap())) {
        for round in 0..4200 {
            let (letters, is_declared) = planes[round % 7];
            let parser = Parser::new(&k).dialect([Dialect::Auto, Dialect::Auto, Dialect::Sage][round % 3]);
            let Ok(Parser { rules, .. }) = (if is_declared { parser.variables(letters) } else { Ok(parser) }) else {
                continue;
            };
            let texts: Vec<_> = (0..=round % 2).map(|_| random_text(&mut random, letters)).collect();
            let texts: Vec<_> = texts.iter().map(String::as_str).collect();
            let alphabet = Alphabet { names: letters, joins: true };
            if texts.iter().all(|text| scan(text, alphabet, &k).is_none()) {
                continue;
            }
            accepted += 1;
            let point = || match round % 5 {
                0 => None,
                1 if texts.len() == 1 => Some(Coordinates::WholeCurve),
                _ => Some(Coordinates::origin()),
            };
            let quick = rules.read(&texts, point(), &k, Default::default).ok();
            let values = rules.values(&texts, vec![None; texts.len()], point(), k.clone()).ok();
            let plain = values.and_then(|values| values.into_reading(&texts, &[]).ok());
            let [quick, plain] = [quick, plain].map(|read| read.map(|read| (read.curves, read.point, read.warnings)));
            assert_eq!(quick, plain, "{texts:?} over {k} in {letters:?}");
        }
    }
    assert!(accepted > 10_000, "{accepted}");
}

#[test]
fn the_scanner_takes_the_common_spellings() {
    let (k, alphabet) = (Field::rationals(), Alphabet { names: &["x", "y"], joins: true });
    let plain = scan("3*x^2*y-1/2*y^3", alphabet, &k).unwrap().affine;
    for text in [
        "+3*x^2*y - 1/2*y^3",
        "3*x**2*y - y**3/2",
        "3x^2y-1/2y^3",
        "3x2y-1/2y3",
        "3 x^2 y = 1/2 y^3",
        "(3)*x^2*y + (-1/2)*y^3",
    ] {
        assert_eq!(scan(text, alphabet, &k).expect(text).affine, plain, "{text}");
    }
}

#[test]
fn the_variable_that_completes_a_plane_is_a_name() {
    let parser = crate::Parser::new(&crate::Field::rationals());
    let f = parser.curve("x(2)^2-x(2)^3").unwrap();
    assert_eq!(parser.variables(f.variables()).unwrap().curve(&f.to_string()).unwrap(), f);
}
