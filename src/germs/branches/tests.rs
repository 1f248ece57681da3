//! Identities that tie the series to the equation, and the resolution to the intersection multiplicity.

use super::graph::dual_graph;
use super::*;
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::Poly;
use crate::arithmetic::random::Random;
use crate::germs::blowup;
use crate::render::TreeFormat;
use crate::syntax::Parser;
use crate::testing::{fields, long_chains, poly2, random_poly2, random_unit, tangent_pair};

fn find(f: &Poly2, point: &[Elem; 2], terms: u64, k: &Field) -> Result<Branches> {
    let curve = Curve::affine(k.clone(), ["x".into(), "y".into()], f.clone());
    branches(&curve, &Point { field: k.clone(), coordinates: point.to_vec() }, terms, &Options::default())
}

fn parsed(field: &str, f: &str, terms: u64) -> Result<Branches> {
    let k = field.parse().unwrap();
    find(&Parser::new(&k).curve(f).unwrap().terms().affine, &[Elem::ZERO; 2], terms, &k)
}

fn dense(series: &Poly2) -> Poly {
    series.rows().unwrap().pop().unwrap_or_default()
}

/// The order of `g` at the polynomials that are given for a branch, if it is below `n`.
fn order_along(g: &Poly2, orbit: &BranchOrbit, n: u64) -> Option<u64> {
    let ([x, y], k, n) = (orbit.series.each_ref().map(dense), orbit.field(), n as usize);
    let horner = |sum: Poly, at: &Poly, next: &Poly| sum.mul_low(at, n, k).add(next, k);
    let row = |row: &Poly| {
        row.coefficients().iter().rev().fold(Poly::ZERO, |sum, c| horner(sum, &x, &Poly::constant(c.clone())))
    };
    g.rows().unwrap().iter().rev().fold(Poly::ZERO, |sum, next| horner(sum, &y, &row(next))).order().map(|n| n as u64)
}

/// Curves with conjugate tangents, several Puiseux pairs and close branches, and the point where they have them.
fn samples(k: &Field, random: &mut Random) -> Vec<(Poly2, [Elem; 2])> {
    let mut samples = Vec::new();
    for round in 0..8 {
        let (f, g, point) = tangent_pair(k, random);
        samples.push((if round % 2 == 0 { f.mul(&g, k).unwrap() } else { f }, point));
        let [p, q] = [[2, 3], [3, 2], [3, 4], [2, 5], [1, 2], [3, 1], [4, 2], [5, 3]][round];
        let base = poly2(k, &[(1, 0, p)]).add(&Poly2::monomial(random_unit(k, random), q, 0), k);
        let base = base.add(&random_poly2(k, random, 1, p.max(q) + 1, p.max(q) + 2), k);
        let far = random_poly2(k, random, 2, 2 * p.max(q) + 1, 2 * p.max(q) + 2);
        samples.push((base.mul(&base, k).unwrap().add(&far, k), [Elem::ZERO; 2]));
    }
    samples.extend(long_chains(k, random).into_iter().map(|f| (f, [Elem::ZERO; 2])));
    samples
}

#[test]
fn the_series_satisfy_the_equation_and_give_the_intersection_multiplicities() {
    let (mut random, mut compared) = (Random::new(1), 0);
    for k in fields() {
        for (f, point) in samples(&k, &mut random) {
            let Ok(found) = find(&f, &point, 6, &k) else { continue };
            let back = point.each_ref().map(|c| k.neg(c));
            let g = random_poly2(&k, &mut random, 3, 1, 2).translated(&back, &k).unwrap();
            let mut sum = Some(0);
            for orbit in found.orbits() {
                // An error in a series shows in f only after the order of f's gradient, so that is vanishing too.
                let loss = [f.derivative_x(&k), f.derivative_y(&k)].map(|f| order_along(&f, orbit, orbit.precision));
                let loss = loss.into_iter().map(|order| order.unwrap_or(orbit.precision)).fold(u64::MAX, u64::min);
                assert_eq!(order_along(&f, orbit, orbit.precision + loss), None, "{f:?} over {k}:\n{found}");
                assert_eq!(orbit.field().degree() as u64, orbit.degree() * k.degree() as u64);
                sum = sum.zip(order_along(&g, orbit, orbit.precision)).map(|(sum, n)| sum + orbit.degree() * n);
            }
            if sum.is_some() {
                assert_eq!(sum, blowup::multiplicity(&f, &g, &point, &k).unwrap().finite(), "{f:?} and {g:?}");
                compared += 1;
            }
            let own: u64 = found.orbits().iter().map(|orbit| orbit.degree() * orbit.invariants().delta()).sum();
            assert_eq!(2 * own + found.intersections().iter().flatten().flatten().sum::<u64>(), 2 * found.delta());
        }
    }
    assert!(compared > 80, "{compared}");
}

#[test]
fn newtons_iteration_continues_the_series_of_the_charts() {
    let mut random = Random::new(2);
    for k in fields().into_iter().filter(|k| k.characteristic() > 0 || k.degree() == 1) {
        for (f, point) in samples(&k, &mut random) {
            let (Ok(short), Ok(long)) = (find(&f, &point, 16, &k), find(&f, &point, 21, &k)) else { continue };
            for (short, long) in short.orbits().iter().zip(long.orbits()) {
                assert!(long.precision > short.precision.min(21));
                let below = short.precision.min(long.precision);
                let start = |orbit: &BranchOrbit| orbit.series.each_ref().map(|series| series.jet(below).to_vec());
                assert_eq!(start(short), start(long), "{f:?} over {k}");
            }
        }
    }
}

#[test]
fn in_characteristic_zero_the_series_shows_the_characteristic_exponents() {
    let (k, mut random) = (Field::rationals(), Random::new(3));
    for (f, point) in (0..3).flat_map(|_| samples(&k, &mut random)) {
        for orbit in find(&f, &point, 0, &k).iter().flat_map(Branches::orbits) {
            let mut powers: Vec<_> = orbit.series.iter().flat_map(Poly2::terms).map(|term| term.i).collect();
            powers.sort_unstable();
            let mut gcd = 0;
            powers.retain(|&power| {
                let before = gcd;
                gcd = num_integer::gcd(gcd, power);
                gcd != before
            });
            assert_eq!(powers, orbit.invariants().characteristic_exponents(), "{f:?}");
        }
    }
}

#[test]
fn the_semigroup_has_delta_gaps_and_ends_at_the_conductor() {
    for (f, generators) in [
        ("y^3 - x^7", &[3, 7][..]),
        ("(y^2 - x^3)^2 - x^5*y - x^7", &[4, 6, 13]),
        ("(y^3 - x^4)^2 - x^7*y", &[6, 8, 25]),
        ("((y^2 - x^3)^2 - x^5*y)^2 - x^10*(y^2 - x^3)", &[8, 12, 26, 53]),
    ] {
        for field in ["QQ", "GF(2)", "GF(3)"] {
            let branch = parsed(field, f, 0).unwrap().orbits()[0].invariants().clone();
            assert_eq!(branch.semigroup(), generators, "{f} over {field}");
            let mut members = vec![true];
            for n in 1..200 {
                members.push(generators.iter().any(|&g| g <= n && members[(n - g) as usize]));
            }
            let gaps: Vec<_> = (0..200).filter(|&n| !members[n as usize]).collect();
            assert_eq!((gaps.len() as u64, gaps[gaps.len() - 1] + 1), (branch.delta(), branch.conductor()));
        }
    }
}

#[test]
fn the_matrices_are_those_of_the_factors_and_survive_a_change_of_coordinates() {
    let k = Field::rationals();
    let factors = ["(y^2 - x^3)^2 - 4x^5*y - x^7", "y^2 - x^3 - x^4", "y^2 - x^5", "y - x^2"];
    let curves = factors.map(|f| Parser::new(&k).curve(f).unwrap().terms().affine);
    let product = factors.map(|f| format!("({f})")).join("*");
    let moved = product.replace('x', "(X + 2Y)").replace('y', "(Y - X + X^2)").to_lowercase();
    for f in [product, moved] {
        let found = parsed("QQ", &f, 0).unwrap();
        // The most singular branch comes first, so the second and third factors change places.
        for (row, column) in (0..4).flat_map(|row| (0..4).map(move |column| (row, column))) {
            let [f, g] = [row, column].map(|n| &curves[[0, 2, 1, 3][n]]);
            let expected = blowup::multiplicity(f, g, &[Elem::ZERO; 2], &k).unwrap().finite();
            assert_eq!(found.intersections()[row][column], expected);
        }
        assert_eq!(found.contacts()[0], [None, Some(2), Some(4), Some(2)]);
        let quick = equisingularity(&found.curve, &found.point, &Options::default()).unwrap();
        assert_eq!((&quick.intersections[..], &quick.contacts[..]), (found.intersections(), found.contacts()));
    }
    // The four conjugates y = ±√2·x ± x^2·√3 come in two pairs, one for each tangent.
    let found = parsed("QQ", "(y^2 + 2x^2 - 3x^4)^2 - 8x^2*y^2", 0).unwrap();
    assert_eq!(found.intersections()[..2], [[None, Some(2), Some(1), Some(1)], [Some(2), None, Some(1), Some(1)]]);
}

#[test]
fn the_total_transform_meets_no_exceptional_curve() {
    let mut random = Random::new(4);
    for k in fields() {
        for (f, point) in samples(&k, &mut random) {
            let Ok(found) = find(&f, &point, 0, &k) else { continue };
            let vertices = dual_graph(&found.cluster, &found.equisingularity.groups);
            for (index, vertex) in vertices.iter().enumerate().filter(|_| vertices.iter().all(|v| v.curves == 1)) {
                let neighbours =
                    (0..vertices.len()).filter(|&n| vertices[n].parent == Some(index)).chain(vertex.parent);
                let meets = |n: usize| vertices[n].total as u64 * vertices[n].conjugates.max(vertex.conjugates);
                let branches = vertex.groups.iter().map(|&group| found.orbits()[group].degree());
                let sum = neighbours.map(meets).chain(branches).sum::<u64>();
                assert_eq!(sum, vertex.weight * vertex.total as u64 * vertex.conjugates, "{f:?} over {k}");
            }
            for format in [TreeFormat::Text, TreeFormat::Json, TreeFormat::Dot, TreeFormat::Latex, TreeFormat::Svg] {
                assert!(!found.render(format).contains("NaN"));
            }
        }
    }
}

#[test]
fn huge_exponents_cost_nothing() {
    for field in ["QQ", "GF(2)", "GF(7)"] {
        let found = parsed(field, "y^2 - x^2000000001", 5).unwrap();
        assert_eq!(found.orbits()[0].coordinates(), ["t^2", "t^2000000001"]);
        let vertices = dual_graph(&found.cluster, &found.equisingularity.groups);
        assert!(vertices.len() < 9 && vertices.iter().map(|vertex| vertex.curves).sum::<u64>() == 1_000_000_002);
    }
    let found = parsed("QQ", "(y - x)*(y - x - x^1000000000)", 5).unwrap();
    assert_eq!(found.intersections()[0][1], Some(1_000_000_000));
    assert!(found.orbits().iter().any(|orbit| orbit.coordinates()[1] == "t + t^1000000000"));
}

#[test]
fn unusual_input_gets_a_plain_answer_or_error() {
    assert!(parsed("QQ", "1 + x", 5).unwrap().orbits().is_empty());
    assert_eq!(parsed("QQ", "(x - y^20)*(x - 1)^2", 5).unwrap().orbits()[0].precision(), 25);
    for f in ["0", "y^2", "x*(y - x - x*y)^2"] {
        assert!(matches!(parsed("QQ", f, 5), Err(Error::Invalid(_))), "{f}");
    }
    assert!(matches!(parsed("QQ", "x^2001 - y^2001", 5), Err(Error::Limit(Limit::Branches))));
    assert!(matches!(parsed("QQ", "y", 10_001), Err(Error::Limit(Limit::SeriesTerms))));
    assert_eq!(parsed("QQ[t]/(t^2 + 1)", "y - t*x", 1).unwrap().orbits()[0].coordinates(), ["s", "t*s"]);
}
