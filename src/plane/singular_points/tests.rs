use super::*;
use crate::arithmetic::elimination::transform_primes;
use crate::arithmetic::random::Random;
use crate::plane::points::testing::{curve, projective_image, random_projectivity, with_its_formula};
use crate::testing::{fields, random_poly2};
use crate::{Parser, singularity};

fn read(text: &str) -> Expanded {
    Parser::new(&Field::rationals()).curve(text).unwrap().terms()
}

/// For each orbit: its degree, the multiplicity, delta and the number of branches.
fn summary(found: &SingularPoints) -> Vec<[u64; 4]> {
    let row = |(orbit, s): &(Orbit, Singularity)| {
        [orbit.degree() as u64, s.multiplicity(), s.delta().finite().unwrap(), s.branches().unwrap()]
    };
    let mut rows: Vec<_> = found.orbits().iter().map(row).collect();
    rows.sort_unstable();
    rows
}

/// The summary of the fast search. Each orbit is read back from its text, and blown up there.
fn checked(f: &Expanded) -> Vec<[u64; 4]> {
    let found = search(f, false, &f.field).unwrap_or_else(|error| panic!("{f}: {error}"));
    for (orbit, ours) in found.orbits() {
        let parser = Parser::new(&orbit.field().to_string().parse().unwrap());
        let point = parser.coordinates(orbit.coordinates()).unwrap();
        let [again] = parser.curves_at([&f.to_string()], &point).unwrap().curves;
        let (theirs, k) = (singularity(&again, &point, &Options::default()).unwrap(), orbit.field());
        assert_eq!((ours.milnor(), ours.branch_types()), (theirs.milnor(), theirs.branch_types()), "{f} at {point}");
        let [a, b] = [ours, &theirs].map(|s| s.tangent_cone().terms().affine);
        assert_eq!(a.scale(&b.terms()[0].c, k), b.scale(&a.terms()[0].c, k), "the cone of {f} at {point}");
    }
    summary(&found)
}

#[test]
fn the_fast_search_agrees_with_the_plain_one() {
    let random = &mut Random::new(1);
    for k in fields() {
        for round in 0..if k.degree() == 1 { 16 } else { 4 } {
            // Products have orbits of nodes, and sparse factors have worse.
            let [f, g] = [3, 2].map(|degree| random_poly2(&k, random, 2 + round % 6, 0, degree));
            let mut f = curve(f.mul(&g, &k).unwrap(), &k);
            if round % 3 == 0 && k.degree() == 1 {
                f = projective_image(&f, &random_projectivity(&k, random));
            }
            if !f.affine.is_zero() {
                assert_eq!(checked(&f), summary(&search(&f, true, &f.field).unwrap()), "{f} over {k}");
            }
        }
    }
}

#[test]
fn long_orbits_have_their_types_and_tangent_cones() {
    const BIG: &str = "12345678901234567890123456789";
    for (f, affine) in [
        // One double point on each line: nodes, cusps and tacnodes.
        ("(y - x)^2 - (x^3 - Bx - 1)^2*(x + 2)", vec![[3, 2, 1, 2]]),
        ("(y - x)^2 - (x^3 - Bx - 1)^3", vec![[3, 2, 1, 1]]),
        ("(y - x^3 + Bx + 1)*(y - x^3 + Bx + 1 + (x^3 - B)^2)", vec![[3, 2, 2, 2]]),
        // Two on each line, in one orbit and in two of different types.
        ("(y^2 - x)^2 - (x^3 - Bx - 1)^2*(x + 2)", vec![[6, 2, 1, 2]]),
        ("((y - x)^2 - (x^3 - B)^2)*((y - x - 1)^2 - (x^3 - B)^3)", vec![[3, 2, 1, 1], [3, 2, 1, 2]]),
        // Triple points, and nodes with a vertical tangent.
        ("(y - x)^3 - (x^3 - Bx - 1)^3*(x + 2)", vec![[3, 3, 3, 3]]),
        ("(x^3 - Bx - 1)*(y - x) + (y - x)^3", vec![[3, 2, 1, 2]]),
    ] {
        let found = checked(&read(&f.replace('B', BIG)));
        assert!(affine.iter().all(|orbit| found.contains(orbit)), "{f}: {found:?}");
    }
}

#[test]
fn a_chebyshev_curve_has_a_grid_of_nodes() {
    // T₇(x) = T₈(y) has (7 − 1)(8 − 1)/2 nodes, at (cos iπ/7, cos jπ/8) for i ≡ j modulo 2.
    let f = read("64x^7 - 112x^5 + 56x^3 - 7x - (128y^8 - 256y^6 + 160y^4 - 32y^2 + 1)");
    assert_eq!(checked(&f), [[3, 2, 1, 2], [6, 2, 1, 2], [12, 2, 1, 2]]);
    let found = singular_points(&f.curve(), &Options::default()).unwrap();
    let mut nodes = std::collections::BTreeSet::new();
    for point in found.orbits().iter().flat_map(|(orbit, _)| orbit.approximations(&Options::default()).unwrap()) {
        let angles = [(0, 7.0), (1, 8.0)].map(|(n, m)| point.coordinates()[n].0.acos() * m / std::f64::consts::PI);
        let [i, j] = angles.map(|angle| angle.round() as u64);
        assert!(point.is_real() && i % 2 == j % 2 && angles.iter().all(|a| (a - a.round()).abs() < 1e-7), "{point}");
        nodes.insert([i, j]);
    }
    assert_eq!(nodes.len(), 21);
}

#[test]
fn primes_of_bad_reduction_do_not_mislead() {
    let primes: Vec<_> = transform_primes().take(9).map(|ring| ring.p().to_string()).collect();
    for p in [primes[0].clone(), primes[..2].join("*"), primes.join("*")] {
        for f in [
            "y^2 - (x - 1)^2*(x^3 - 3) - P",
            "y^2 - (x^2 - 2)^2*(x^2 - 2 - P)",
            "y^2 - (P*x^2 - x - 1)^2*(x + 2)",
            "(y^2 - x - P)*(y^2 - x + x^3 - 2)",
            "(x*y - 1)*((x - P)*y - 2)*(y - x^2)",
            "((y - x)^2 - P^2)^2 - (x^3 - 2)^2*(x + 2)",
        ] {
            let f = read(&f.replace('P', &format!("({p})")));
            assert_eq!(checked(&f), summary(&search(&f, true, &f.field).unwrap()), "{f}");
        }
    }
}

#[test]
fn a_repeated_component_is_named_once_whatever_its_power() {
    for (field, f, expected) in [
        ("GF(3)", "(y^2 - x^3)^3*(x - 1)^2*y", "(y^2 - x^3)*(x - 1)"),
        ("GF(2)", "(x*y + 1)^8*(x + y)^6", "(x*y + 1)*(x + y)"),
        ("GF(9)", "(y - a*x^2)^3", "y - a*x^2"),
    ] {
        let [f, expected] = Parser::new(&field.parse().unwrap()).curves([f, expected]).unwrap().curves;
        let found = singular_points(&f, &Options::default()).unwrap();
        assert_eq!(found.repeated_component().unwrap().terms().affine, expected.terms().affine.unit_normal(&f.field));
    }
}

#[test]
fn few_terms_show_the_same_points_as_the_search() {
    let (random, mut answered) = (&mut Random::new(2), 0);
    for k in fields().into_iter().chain([5, 7].map(Field::prime)) {
        for round in 0..40 {
            let f = curve(random_poly2(&k, random, 2 + round % 3, 0, 8), &k);
            if let Some(found) = (f.degree > 1).then(|| in_reach(by_few_terms(&f, &k)).unwrap()).flatten() {
                let expected = search(&f, false, &k).unwrap();
                assert!(expected.repeated_component().is_none(), "{f} over {k}");
                assert_eq!(summary(&found), summary(&expected), "{f} over {k}");
                answered += 1;
            }
        }
    }
    assert!(answered > 100, "{answered}");
}

#[test]
fn a_cyclic_cover_shows_the_same_points_as_the_search() {
    let mut answered = 0;
    for field in ["QQ", "GF(2)", "GF(5)", "GF(32003)"] {
        let k: Field = field.parse().unwrap();
        for text in [
            "y^7 - (x + 1)^9*(x^2 + x + 1)^4",
            "y^19 - (x + 1)^3*(x^2 + 2)^6*x",
            "x^6 - (y - 1)^9*(y^2 - 1)^4",
            "y^17 - (x + 1)^9*(x + 2)^8",
            "y - (x + 1)^17",
        ] {
            let f = with_its_formula(text, &k);
            if let Some(orbits) = structured::of_cover(&f, &k).unwrap() {
                let describe = |found: SingularPoints| -> Vec<_> {
                    let row = |(orbit, s): &(Orbit, Singularity)| {
                        (
                            orbit.coordinates().to_vec(),
                            s.milnor(),
                            s.branch_types().to_vec(),
                            s.tangent_cone().to_string(),
                        )
                    };
                    found.orbits().iter().map(row).collect()
                };
                let expected = search(&f.terms(), false, &k).unwrap();
                assert_eq!(describe(SingularPoints::new(orbits, None)), describe(expected), "{text} over {field}");
                answered += 1;
            }
        }
    }
    assert!(answered > 8, "{answered}");
}

#[test]
fn orbits_over_the_field_of_the_coefficients_split_as_the_plain_search_finds_them() {
    for field in ["QQ[a]/(a^2-2)", "QQ[a]/(a^3-2)", "GF(9)", "GF(64)"] {
        for text in ["y^2 - (x^4 - 2)^2*(x + 1)", "(y - x)^3 - (x^2 - 2)^2*(x^3 - 2)", "(y^2 - 2x^2)*(y - x^5 + x + 1)"]
        {
            let f = Parser::new(&field.parse().unwrap()).curve(text).unwrap().terms();
            let plain = search(&f, true, &f.field).unwrap();
            if plain.repeated_component().is_none() {
                assert_eq!(checked(&f), summary(&plain), "{text} over {field}");
            }
        }
    }
}

#[test]
fn a_large_grid_of_nodes_has_two_generators() {
    // Eisenstein's criterion and the coprime degrees make this one orbit.
    let found = singular_points(&read("(x^49 - 2)^2 - (y^41 - 3)^2*(y + 1)").curve(), &Options::default()).unwrap();
    let (orbit, node) = found.orbits().iter().find(|(orbit, _)| orbit.degree() == 49 * 41).unwrap();
    assert_eq!(orbit.field().to_string(), "QQ[a]/(a^49-2)[b]/(b^41-3)");
    assert_eq!((orbit.point().to_string(), node.name()), ("(a : b : 1)".into(), Some("A1".into())));
}
