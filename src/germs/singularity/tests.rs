use super::*;
use crate::Parser;
use crate::arithmetic::random::Random;
use crate::plane::points::testing::{curve, projective_image, random_projectivity};
use crate::plane::singular_points;
use crate::testing::{fields, random_poly2};

fn parse(field: &str, f: &str) -> Curve {
    Parser::new(&field.parse().unwrap()).curve(f).unwrap()
}

fn at_origin(f: &Curve) -> Singularity {
    singularity(f, &Point::origin(&f.field), &Options::default()).unwrap()
}

fn summary(found: &Singularity) -> String {
    let branches = found.branches().map_or("-".into(), |count| count.to_string());
    format!("{} {} {} {branches}", found.multiplicity(), found.milnor(), found.delta())
}

/// The degree and the invariants of each orbit of singular points.
fn locus(f: &Curve) -> Vec<String> {
    let found = singular_points(f, &Options::default()).unwrap();
    let mut rows: Vec<_> =
        found.orbits().iter().map(|(orbit, s)| format!("{}: {}", orbit.degree(), summary(s))).collect();
    rows.sort();
    rows
}

#[test]
fn simple_and_unimodal_singularities_are_named_in_any_coordinates() {
    let series = (1..9).map(|n| (format!("Y^2 - X^{}", n + 1), format!("A{n}")));
    let series = series.chain((4..9).map(|n| (format!("X*Y^2 + X^{}", n - 1), format!("D{n}"))));
    let exceptional =
        [("Y^3 + X^4", "E6"), ("Y^3 + Y*X^3", "E7"), ("Y^3 + X^5", "E8"), ("Y^3 + X^9", ""), ("X^5 + Y^5", "")];
    let unimodal = [
        ("X^4 + Y^4", "X9"),
        ("Y^3 + X^6", "J10"),
        ("Y^3 + X^2*Y^2 + X^7", "T(2,3,7)"),
        ("Y^3 + X^2*Y^2 + X^12", "T(2,3,12)"),
        ("X^4 + X^2*Y^2 + Y^5", "T(2,4,5)"),
        ("X^4 + X^2*Y^2 + Y^10", "T(2,4,10)"),
        ("X^5 + X^2*Y^2 + Y^5", "T(2,5,5)"),
        ("X^9 + X^2*Y^2 + Y^6", "T(2,6,9)"),
        ("(X^2 + Y^2)^2 + X^7", "T(2,7,7)"),
        ("Y^3 + X^7", "E12"),
        ("Y^3 + Y*X^5", "E13"),
        ("Y^3 + X^8", "E14"),
        ("X^3*Y + Y^5", "Z11"),
        ("X^3*Y + X*Y^4", "Z12"),
        ("X^3*Y + Y^6", "Z13"),
        ("X^3*Y + Y^7", ""),
        ("X^4 + Y^5", "W12"),
        ("X^4 + X*Y^4", "W13"),
        ("X^4 + Y^6", ""),
    ];
    for (form, name) in
        series.chain(exceptional.into_iter().chain(unimodal).map(|(form, name)| (form.into(), name.into())))
    {
        for [x, y] in [["x", "y"], ["y", "x"], ["(x + 2y + x*y)", "(3x - y + x^2)"]] {
            let f = parse("QQ", &form.replace('X', x).replace('Y', y));
            assert_eq!(at_origin(&f).name().unwrap_or_default(), name, "{f}");
        }
    }
}

#[test]
fn a_parametrised_branch_has_the_exponents_of_its_series() {
    let k = Field::rationals();
    for exponents in [&[2, 7][..], &[4, 6, 7], &[5, 13], &[6, 8, 9], &[6, 9, 22], &[8, 12, 14, 15], &[9, 15, 17]] {
        // Eliminating t from x = tⁿ and y = Σ tᵉ takes one resultant for each of n + 1 values of y.
        let n = exponents[0];
        let term = |c: i64, i, j| crate::arithmetic::poly::Term { i, j, c: k.integer(c) };
        let first = Poly2::new(vec![term(1, 0, n), term(-1, 1, 0)], &k);
        let mut f = Poly2::ZERO;
        for value in 0..=n as i64 {
            let series = exponents[1..].iter().map(|&e| term(1, 0, e)).chain([term(-value, 0, 0)]).collect();
            let mut part = Poly2::from_rows([first.resultant(&Poly2::new(series, &k), &k).unwrap()]);
            for other in (0..=n as i64).filter(|&other| other != value) {
                let factor = Poly2::new(vec![term(1, 0, 1), term(-other, 0, 0)], &k);
                part = part.mul(&factor.scale(&k.inv(&k.integer(value - other)), &k), &k).unwrap();
            }
            f = f.add(&part, &k);
        }
        let found = at_origin(&curve(f, &k).into());
        assert_eq!(found.branches(), Some(1));
        assert_eq!(found.branch_types()[0].characteristic_exponents(), Some(exponents));
    }
}

#[test]
fn each_branch_has_its_own_multiplicity_sequence() {
    let found = at_origin(&parse("QQ", "(y^3 - x^5)*(y^4 - 2x^6)*(y - x^2)*(x^2 + y^2)"));
    let types: Vec<_> = found.branch_types().iter().map(|b| (b.count(), b.multiplicity_sequence())).collect();
    assert_eq!(types, [(1, &[(3, 1), (2, 1), (1, 1)][..]), (2, &[(2, 1), (1, 1)]), (3, &[(1, 1)])]);
    assert_eq!(found.tangent_cone().to_string(), "x^2*y^8 + y^10");
}

#[test]
fn unusual_points_get_plain_answers() {
    for (field, f, expected) in [
        ("QQ", "1 + x^2 + y^2", "0 0 0 0"),
        ("QQ", "5", "0 0 0 0"),
        ("QQ", "y - x^2", "1 0 0 1"),
        ("QQ", "x*(y - x^2)^2", "3 infinity infinity -"),
        ("QQ", "(y^2 - x^3)*(x - 1)^2", "2 2 1 1"),
        ("QQ", "y^2 - x^2000000001", "2 2000000000 1000000000 1"),
        ("GF(2)", "y^2 + x^3", "2 infinity 1 1"),
        ("GF(2)", "y^2 + x^3 + y^3", "2 4 1 1"),
        ("GF(2)", "y^2 + x^4", "2 infinity infinity -"),
        ("GF(2)", "x*y*(x + y)*(x + y^2)", "4 12 7 4"),
        ("GF(3)", "(y^3 + x^4)*(x^3 + y^4)*(1 + x)^3", "6 36 15 2"),
    ] {
        let found = summary(&at_origin(&parse(field, f)));
        assert_eq!(found, expected, "{f} over {field}");
    }
    assert!(matches!(singular_points(&parse("QQ", "0"), &Options::default()), Err(Error::Invalid(_))));
}

#[test]
fn milnors_formula_holds_and_delta_adds_up_over_components() {
    let mut random = Random::new(1);
    for k in fields() {
        for _ in 0..30 {
            let [f, g] = [(); 2].map(|()| random_poly2(&k, &mut random, 4, 1, 7));
            let product = f.mul(&g, &k).unwrap();
            if product.is_zero() {
                continue;
            }
            let meeting = blowup::multiplicity(&f, &g, &[Elem::ZERO, Elem::ZERO], &k).unwrap();
            let [a, b, both] = [f, g, product].map(|f| at_origin(&curve(f, &k).into()));
            let sum = [a.delta(), b.delta(), meeting].iter().map(|n| n.finite()).sum::<Option<u64>>();
            assert_eq!(both.delta().finite(), sum);
            if let Some(delta) = sum {
                assert_eq!(both.branches(), Some(a.branches().unwrap() + b.branches().unwrap()));
                if k.characteristic() == 0 || k.characteristic() > 1000 {
                    assert_eq!(both.milnor.finite(), Some(2 * delta + 1 - both.branches().unwrap()));
                }
            }
        }
    }
}

#[test]
fn thresholds_and_equisingular_numbers_follow_from_the_weights() {
    for (a, b) in (2..9_u64).flat_map(|a| (a..14).map(move |b| (a, b))) {
        // The deformations of x^a + y^b that change its type are the monomials of its Milnor algebra below its weight.
        let light = (0..a - 1).flat_map(|i| (0..b - 1).map(move |j| i * b + j * a)).filter(|&w| w < a * b).count();
        let found = at_origin(&parse("QQ", &format!("(x + y^2)^{a} + (2y - x)^{b}")));
        let (n, d) = found.log_canonical_threshold().unwrap();
        assert_eq!((n * a * b, num_integer::gcd(n, d)), (d * (a + b), 1), "{a} {b}");
        assert_eq!((found.equisingular_tjurina(), found.is_ordinary()), (Some(light as u64), a == b), "{a} {b}");
    }
    for (field, f, threshold, number, ordinary) in [
        ("QQ", "1 + x", None, Some(0), false),
        ("GF(2)", "y - x^2", Some((1, 1)), Some(0), true),
        ("QQ", "y^2", None, None, false),
        ("QQ", "x*y^2 - x^4", Some((5, 8)), Some(5), false),
        ("QQ", "(y^2 - x^3)^2 - 4x^5*y - x^7", Some((5, 12)), Some(14), false),
        ("QQ", "y^2 - x^2000000001", Some((2_000_000_003, 4_000_000_002)), Some(2_000_000_000), false),
        ("GF(3)", "y^2 - x^3", Some((5, 6)), None, false),
        ("GF(5)", "y^2 - x^3", Some((5, 6)), Some(2), false),
    ] {
        let found = at_origin(&parse(field, f));
        let got = (found.log_canonical_threshold(), found.equisingular_tjurina(), found.is_ordinary());
        assert_eq!(got, (threshold, number, ordinary), "{f} over {field}");
    }
}

#[test]
fn the_tjurina_number_lies_between_its_bounds_and_ignores_a_unit() {
    let mut random = Random::new(5);
    for k in fields() {
        for _ in 0..12 {
            let f = random_poly2(&k, &mut random, 5, 3, 7);
            let unit = random_poly2(&k, &mut random, 2, 1, 2).add(&Poly2::monomial(Elem::ONE, 0, 0), &k);
            let exact = tjurina_number(&f, &[Elem::ZERO; 2], &k).unwrap();
            let other = f.mul(&unit, &k).unwrap().sheared(&k.random(&mut random, 2), &k).unwrap();
            let [ours, theirs] = [&f, &other].map(|f| at_origin(&curve(f.clone(), &k).into()));
            assert_eq!((ours.tjurina(), theirs.tjurina().unwrap_or(exact)), (Some(exact), exact), "{f:?}");
            assert!(Multiplicity::Finite(ours.equisingular_tjurina().unwrap_or(0)) <= exact && exact <= ours.milnor());
            let numbers = |s: &Singularity| (s.equisingular_tjurina(), s.log_canonical_threshold(), s.name());
            assert_eq!(numbers(&ours), numbers(&theirs), "{f:?}");
        }
    }
    assert_eq!(at_origin(&parse("QQ", "x^13 + y^12 + x^7*y^7")).tjurina(), None);
}

#[test]
fn a_known_type_gives_what_the_resolution_does() {
    for field in ["QQ", "GF(2)", "GF(3)", "GF(101)"] {
        for (f, kind) in [("x*y + x^3", 1), ("y^2 + x^3 + x*y^2", 2), ("y*(y - x^4)", 7)] {
            let f = parse(field, f);
            let (quick, full) =
                (double_point(kind, None, &f.terms(), &Point::origin(&f.field), &f.field).unwrap(), at_origin(&f));
            let all = |s: &Singularity| (summary(s), s.name(), s.tangent_cone().clone(), s.log_canonical_threshold());
            assert_eq!(all(&quick), all(&full), "{f} over {field}");
        }
    }
}

#[test]
fn every_singular_point_is_found() {
    for (field, f, expected) in [
        // The discriminant of t³ − xt² + yt − 1 is a quartic with three cusps.
        ("QQ", "x^2*y^2 - 4x^3 - 4y^3 + 18x*y - 27", &["1: 2 2 1 1", "2: 2 2 1 1"][..]),
        ("QQ", "(x^2 + y^2)^2 - x^2 + y^2", &["1: 2 1 1 2", "2: 2 1 1 2"]),
        ("QQ", "x^4 + y^4 - 1", &[]),
        ("QQ", "x^200 - y^199", &["1: 199 39402 19701 1"]),
        ("QQ", "(x^2 - 2)*(y^2 - 3)", &["1: 2 1 1 2", "1: 2 1 1 2", "4: 2 1 1 2"]),
        ("QQ", "z*(y^2 - x*z)", &["1: 2 3 2 2"]),
        ("QQ", "x*y*(x + y - 1)^2*(x - 1)", &["1: 2 1 1 2", "1: 2 1 1 2"]),
        ("GF(2)", "y^2 + x^3 + x", &["1: 2 infinity 1 1"]),
        ("GF(3)", "(y^3 + x)*(x - y)", &["1: 2 1 1 2", "1: 2 3 1 1", "2: 2 1 1 2"]),
    ] {
        assert_eq!(locus(&parse(field, f)), expected, "{f}");
    }
    let found = singular_points(&parse("QQ", "z^2*x^3*(y - z)"), &Options::default()).unwrap();
    assert_eq!(found.repeated_component().unwrap().to_string(), "x*z");
}

#[test]
fn a_projective_map_keeps_the_singular_points() {
    let mut random = Random::new(2);
    // In small characteristic, the Milnor number depends on the chart.
    let stable =
        |row: &String| row.split(' ').enumerate().filter(|(n, _)| *n != 2).map(|(_, word)| word).collect::<String>();
    for k in fields() {
        for round in 0..8 {
            let f = curve(random_poly2(&k, &mut random, 3 + round % 2, 1, 5), &k);
            if f.affine.is_zero() {
                continue;
            }
            let image = projective_image(&f, &random_projectivity(&k, &mut random));
            let [mut before, mut after] =
                [&f, &image].map(|f| locus(&f.curve()).iter().map(stable).collect::<Vec<_>>());
            before.sort();
            after.sort();
            assert_eq!(before, after, "{f} over {k}");
        }
    }
}
