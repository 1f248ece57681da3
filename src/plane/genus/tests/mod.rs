mod classes;

use super::*;
use crate::Parser;
use crate::arithmetic::elimination::transform_primes;
use crate::arithmetic::random::Random;
use crate::curve::Expanded;
use crate::plane::points::testing::{curve, projective_image, random_projectivity};
use crate::plane::singular_points::search;
use crate::testing::{fields, random_poly2};

fn read(field: &str, text: &str) -> Expanded {
    Parser::new(&field.parse().unwrap()).curve(text).unwrap().terms()
}

/// The count, degree and genus of each orbit.
fn orbits(f: &Expanded) -> Vec<[u64; 3]> {
    let found = genus(&f.curve(), &Options::default()).unwrap_or_else(|error| panic!("{f} over {}: {error}", f.field));
    found.components().iter().map(|orbit| [orbit.count(), orbit.degree(), orbit.genus()]).collect()
}

/// A random curve, unless it has a repeated component.
fn random_curve(k: &Field, random: &mut Random, terms: usize, degree: u64) -> Option<Expanded> {
    let f = random_poly2(k, random, terms, 0, degree);
    (f.degree() > 0 && f.repeated_part(k).unwrap().degree() == 0).then(|| curve(f, k))
}

#[test]
fn genera_are_those_of_theorems() {
    for (field, f, expected) in [
        ("QQ", "x - 2", 0),
        ("QQ", "z", 0),
        ("QQ", "x^200 + y^200 + z^200", 199 * 99),
        ("QQ", "x^3*y + y^3*z + z^3*x", 3),
        ("QQ", "y^2 - x^41 + 1", 20),
        ("QQ", "y^2 - (x^20 - x - 1)^2*(x^5 - 3)", 2),
        ("QQ", "y^2 - (x^19 - 123456789x - 1)^3", 9),
        ("QQ", "(x^2 + y^2)^2 = x^2 - y^2", 0),
        ("QQ", "(x^2 + y^2 - 1)^3 + 27x^2*y^2", 0),
        // Riemann and Hurwitz: 2g − 2 = −12 + 5 + 4 + 3 + 5 + 5.
        ("QQ", "(y + x)^6 - x*(x - 1)^2*(x + 1)^3*(x - 2)^5", 6),
        ("QQ[i]/(i^2+1)", "y^2 - (x - i)^2*(x^3 + i)", 1),
        ("QQ[a]/(a^2-2)[b]/(b^2-a)", "y^3 - (x - b)^2*(x^2 + a)", 2),
        // The curves of Suzuki, of Artin and Mumford, and of Hermite.
        ("GF(2)", "y^8 + y + x^2*(x^8 + x)", 14),
        ("GF(3)", "(x^9 - x)*(y^9 - y) - 1", 64),
        ("GF(9)", "y^3 + y - x^4", 3),
        // A purely inseparable cover of a line is rational.
        ("GF(2)", "y^2 + x^5 + x^3 + 1", 0),
        ("GF(3)", "y^3 - x^4 - x^2 - 1", 0),
        ("GF(5)", "y^5 - y - x^7", 12),
    ] {
        let found = genus(&read(field, f).into(), &Options::default()).unwrap();
        assert!(found.genus() == expected && found.is_absolutely_irreducible(), "{f} over {field}: {found:?}");
    }
}

#[test]
fn components_are_found_over_the_closure() {
    for (field, f, expected) in [
        ("QQ", "x^2 + y^2", vec![[2, 1, 0]]),
        ("QQ[i]/(i^2+1)", "x^2 + y^2", vec![[1, 1, 0]; 2]),
        ("QQ", "z*(x^3 - 2z^3)*y", vec![[1, 1, 0], [1, 1, 0], [3, 1, 0]]),
        ("QQ", "(y^2 - x^3 - 1)^2 - 2x^2", vec![[2, 3, 1]]),
        ("QQ", "(y^2 - x^3 - 1)^3 - 2x^3", vec![[3, 3, 1]]),
        ("QQ", "(y^2 - x^3 - 1)*(y^2 - x^3)*(x*y - 1)", vec![[1, 2, 0], [1, 3, 0], [1, 3, 1]]),
        ("QQ", "((y - x^2)^2 - 2)*((y - x^2)^2 - 3)", vec![[2, 2, 0]; 2]),
        ("QQ", "(y - x^2)^4 - 10(y - x^2)^2 + 1", vec![[4, 2, 0]]),
        // The Galois group of y over Q(x) has no element of order 4, so no line shows that this is irreducible.
        ("QQ", "y^4 - 2(2x + 1)*y^2 + 1", vec![[1, 4, 0]]),
        // 2 generates the units modulo 13 and 61, so its roots of the orders 12 and 60 are all conjugate.
        ("GF(61)", "x^60 - 2y^60", vec![[60, 1, 0]]),
        ("GF(37)", "y^37 - y - x^37 + x - 1", vec![[37, 1, 0]]),
        ("GF(13)", "(y^2 - x^3 - 1)^12 - 2x^12", vec![[12, 3, 1]]),
        ("GF(13)", "(y^2 - x^5 - 1)^6 - 4x^6", vec![[3, 5, 2]; 2]),
        ("GF(2)", "x^2 + x*y + y^2", vec![[2, 1, 0]]),
        ("GF(4)", "x^2 + x*y + y^2", vec![[1, 1, 0]; 2]),
        ("GF(2)", "(y^2 + x)*(x^2 + y)*(x + y)", vec![[1, 1, 0], [1, 2, 0], [1, 2, 0]]),
        ("GF(2)", "y^4 + x*y^2 + x^2", vec![[2, 2, 0]]),
        ("GF(2)", "(x^4 + x)^2*(y^2 + y)^2 + (x^4 + x)*(y^2 + y) + 1", vec![[2, 6, 3]]),
        ("GF(3)", "(x + y)^9 - x - y", [vec![[1, 1, 0]; 3], vec![[2, 1, 0]; 3]].concat()),
    ] {
        assert_eq!(orbits(&read(field, f)), expected, "{f} over {field}");
    }
}

#[test]
fn the_total_delta_is_that_of_the_plain_method() {
    let random = &mut Random::new(1);
    for k in fields() {
        for round in 0..30 {
            let degree = if k.characteristic() == 0 && k.height() > 0 { 4 } else { 6 };
            let Some(f) = random_curve(&k, random, 2 + round % 5, degree) else { continue };
            let points = search(&f, true, &k).unwrap();
            let deltas = points.orbits().iter().map(|(orbit, s)| orbit.degree() as u64 * s.delta().finite().unwrap());
            assert_eq!(genus(&f.curve(), &Options::default()).unwrap().delta(), deltas.sum::<u64>(), "{f} over {k}");
        }
    }
}

#[test]
fn a_product_has_the_components_of_its_factors() {
    let random = &mut Random::new(2);
    for k in fields() {
        for round in 0..10 {
            let [Some(f), Some(g)] = [3, 2].map(|degree| random_curve(&k, random, 2 + round % 4, degree)) else {
                continue;
            };
            if f.affine.gcd(&g.affine, &k).unwrap().degree() == 0 {
                let mut expected = [orbits(&f), orbits(&g)].concat();
                expected.sort_by_key(|&[count, degree, genus]| (degree, genus, count));
                assert_eq!(orbits(&curve(f.affine.mul(&g.affine, &k).unwrap(), &k)), expected, "{f}, {g} over {k}");
            }
        }
    }
}

#[test]
fn projective_and_cremona_maps_keep_the_genus() {
    let random = &mut Random::new(3);
    for k in fields() {
        for _ in 0..6 {
            let degree = if k.characteristic() == 0 && k.height() > 0 { 3 } else { 4 };
            let Some(f) = random_curve(&k, random, 6, degree) else { continue };
            let (before, moved) = (orbits(&f), projective_image(&f, &random_projectivity(&k, random)));
            assert_eq!(orbits(&moved), before, "{f} and {moved} over {k}");
            if let [[1, (2..), expected]] = before[..] {
                // (x, y) ↦ (1/x, 1/y), and then another projective map.
                let (m, n) = (moved.affine.degree_x(), moved.affine.degree_y());
                let image = curve(moved.affine.map_exponents(|i, j| (m - i, n - j)), &k);
                let image = projective_image(&image, &random_projectivity(&k, random));
                assert_eq!(orbits(&image), [[1, image.degree, expected]], "{f} and {image} over {k}");
            }
        }
    }
}

#[test]
fn primes_of_bad_reduction_do_not_mislead() {
    let primes: Vec<_> = transform_primes().take(3).map(|ring| ring.p().to_string()).collect();
    for p in [primes[0].clone(), primes[1].clone(), primes.join("*")] {
        for (f, expected) in [
            // A node appears; a node becomes a cusp; a node becomes a tacnode.
            ("y^2 - (x - 1)^2*(x - 3) - P", vec![[1, 3, 1]]),
            ("y^2 - (x - 1)^2*(x - 1 - P)*(x^2 + 1)", vec![[1, 5, 1]]),
            ("y^2 - (x - 1)^2*(x - 1 - P)^2*(x^3 + 2)", vec![[1, 7, 1]]),
            // A node runs off to infinity; the degree drops; a denominator vanishes.
            ("y^2 - (P*x - 1)^2*(x^3 + 2)", vec![[1, 5, 1]]),
            ("y^2 - P*x^5 - x^3 - 1", vec![[1, 5, 2]]),
            ("y^2 - x^3 - 1/(P)", vec![[1, 3, 1]]),
            // The curve splits; gains a vertical line; becomes a square; gains a point at infinity.
            ("(y - x^2 - 1)*(y + x^2 + x + 2) + P", vec![[1, 4, 1]]),
            ("(x - 1)*(y - 1) + P", vec![[1, 2, 0]]),
            ("(x + y + 1)^2 - 2*P", vec![[2, 1, 0]]),
            ("(x + y)^2*(x + 2y) + P*x^3 + (x + y)*(x + 3y) + x + 5y + 1", vec![[1, 3, 1]]),
        ] {
            assert_eq!(orbits(&read("QQ", &f.replace('P', &p))), expected, "{f} for {p}");
        }
    }
}

#[test]
fn what_has_no_genus_is_refused() {
    for (f, cause) in [("0", "zero"), ("3", "constant"), ("x*(y - 1)^2", "component y - 1"), ("x*z^2", "component z")] {
        let error = genus(&read("QQ", f).into(), &Options::default()).unwrap_err();
        assert!(matches!(error, Error::Invalid(_)) && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn an_evident_repeated_component_is_named_at_any_degree() {
    for (field, f, component) in [
        ("QQ", "(x^100000 + y^100000 + 1)^2", "x^100000 + y^100000 + 1"),
        ("QQ", "x^2*(x^100000 + y^100000 + 1)", "x"),
        ("QQ", "z^2*(x^100000 + y^100000 + z^100000)", "z"),
        ("GF(5)", "x^100000 + y^100000 + 1", "x^32 + y^32 + 1"),
    ] {
        let curve = Parser::new(&field.parse().unwrap()).curve(f).unwrap();
        let error = genus(&curve, &Options::default()).unwrap_err().to_string();
        assert!(error.contains(&format!("component {component},")), "{error}");
    }
}

#[test]
fn terms_may_have_any_degree_up_to_the_highest() {
    let curve = Parser::new(&Field::rationals()).curve("x^(2^32) + y^3 + 1").unwrap();
    assert_eq!(genus(&curve, &Options::default()).unwrap().genus(), (1 << 32) - 1);
}
