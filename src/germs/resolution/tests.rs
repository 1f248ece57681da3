//! The resolution against one that keeps every term and blows up one point at a time.

use super::cluster::Cluster;
use super::embedded::Embedded;
use crate::arithmetic::circuit::EXACT;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::random::Random;
use crate::germs::blowup::chart::{Chart, near_points};
use crate::syntax::{Parser, poly2_text};
use crate::testing::{fields, long_chains, poly2, random_poly2, tangent_pair};

/// For each point that is blown up, conjugates included: its multiplicity, and whether it is a satellite.
fn plain(f: &Poly2, k: &Field) -> Vec<(u64, bool)> {
    let mut points = Vec::new();
    // A strict transform, its field, its conjugates, and whether x = 0 and y = 0 are exceptional.
    let mut pending = vec![(f.clone(), k.clone(), 1, [false; 2])];
    while let Some((f, k, conjugates, lines)) = pending.pop() {
        let (m, cone) = (f.order().unwrap(), f.lowest_form());
        let is_tangent = lines[0] && cone[cone.len() - 1].j == 0 || lines[1] && cone[0].j > 0;
        if m == 1 && !is_tangent && lines[0] != lines[1] {
            continue;
        }
        points.extend((0..conjugates).map(|_| (m, lines == [true; 2])));
        for near in near_points(&[&f], &k).unwrap() {
            let lines = match near.chart {
                Chart::X => [true, lines[1] && near.slope.is_zero()],
                Chart::Y => [lines[0], true],
            };
            pending.push((near.transform(&f).unwrap(), near.field, conjugates * near.conjugates, lines));
        }
    }
    points.sort_unstable();
    points
}

fn resolved(f: &Poly2, point: &[Elem; 2], k: &Field) -> Option<Vec<(u64, bool)>> {
    points_of(Embedded::new(f, EXACT, point, &[], k).unwrap().cluster())
}

fn points_of(cluster: Option<Cluster>) -> Option<Vec<(u64, bool)>> {
    let mut points = Vec::new();
    for centre in cluster?.centres {
        let position = centre.position;
        let line = |n: u64| if n == 0 { position.satellite_of } else { position.along };
        let run = (0..position.points).map(|n| (centre.multiplicity, line(n).is_some()));
        points.extend(run.flat_map(|point| (0..position.conjugates).map(move |_| point)));
    }
    points.sort_unstable();
    Some(points)
}

#[test]
fn the_points_are_those_of_the_plain_resolution() {
    let mut random = Random::new(7);
    for k in fields() {
        for _ in 0..15 {
            let (f, g, point) = tangent_pair(&k, &mut random);
            let f = f.mul(&g, &k).unwrap();
            if f.is_zero() || !f.evaluate(&point, &k).unwrap().is_zero() {
                continue;
            }
            let is_reduced = !f.repeated_part(&k).unwrap().evaluate(&point, &k).unwrap().is_zero();
            let expected = is_reduced.then(|| plain(&f.translated(&point, &k).unwrap(), &k));
            assert_eq!(resolved(&f, &point, &k), expected, "{f:?} over {k}");
        }
    }
}

#[test]
fn a_long_chain_keeps_few_of_its_curves() {
    for field in ["QQ", "GF(32003)"] {
        let k: Field = field.parse().unwrap();
        let f = Parser::new(&k).curve("((y - x - x*y + y^2)^2 - x^121)*(1 + x + y)^4").unwrap().terms().affine;
        let found = Embedded::new(&f, EXACT, &[Elem::ZERO; 2], &[], &k).unwrap().cluster();
        assert_eq!(found.map(|cluster| (cluster.delta(), cluster.branches())), Some((60, 1)));
    }
    // At so high a degree no coordinates are shifted, and each point is a node.
    let k = Field::prime(101);
    let f = Parser::new(&k).curve("((y - x - x*y - y^2)^2 - x^161)*((1 + x + y)^4 + x^5000)").unwrap().terms().affine;
    let nodes = Embedded::new(&f, EXACT, &[Elem::ZERO; 2], &[], &k).unwrap().tree.nodes;
    assert!(nodes.len() > 70 && nodes.iter().filter(|node| !node.germs[0].is_released).count() < 25);
}

#[test]
fn the_iterates_of_a_henon_map_have_one_place_at_infinity() {
    // Each iterate of (x, y) ↦ (y, y² − x) is a line in other coordinates, so its delta is its arithmetic genus.
    let k = Field::rationals();
    let (mut before, mut f) = (poly2(&k, &[(1, 1, 0)]), poly2(&k, &[(1, 0, 1), (1, 0, 0)]));
    for degree in [2, 4, 8, 16, 32] {
        (before, f) = (f.clone(), f.mul(&f, &k).unwrap().sub(&before, &k));
        let at_infinity = f.map_exponents(|i, j| (j, degree - i - j));
        let cluster = Embedded::new(&at_infinity, EXACT, &[Elem::ZERO; 2], &[], &k).unwrap().cluster().unwrap();
        assert_eq!((cluster.delta(), cluster.branches()), ((degree - 1) * (degree - 2) / 2, 1));
    }
}

#[test]
fn shifted_chains_have_the_points_of_the_plain_resolution() {
    let (mut random, mut shifts, origin) = (Random::new(8), 0, [Elem::ZERO; 2]);
    for k in fields() {
        for f in long_chains(&k, &mut random) {
            let is_reduced = f.repeated_part(&k).unwrap().order() == Some(0);
            assert_eq!(resolved(&f, &origin, &k), is_reduced.then(|| plain(&f, &k)), "{f:?} over {k}");
            shifts += Embedded::new(&f, EXACT, &origin, &[], &k)
                .unwrap()
                .tree
                .nodes
                .iter()
                .filter(|n| !n.shift.is_zero())
                .count();
        }
    }
    assert!(shifts > 15, "{shifts}");
}

#[test]
fn a_model_has_the_points_of_the_curve_that_it_stands_for() {
    let (random, mut models, origin) = (&mut Random::new(9), 0, [Elem::ZERO; 2]);
    // The last two are a pair of conjugate branches and a cusp.
    let branches = ["y - x - y^2", "x - y^2 - x^2", "y - x - x^2", "y^2 + x*y + x^2 + x^3", "y^2 - x^3 - x^2*y"];
    let shapes = [
        "H^2 + F",
        "H^3 + F",
        "H^2*(x - y^3) + F",
        "H^3 + H*F",
        "H^3 + H*F + x^55*G",
        "H^2*(1 + F)",
        "H^2 + H*F + F*G",
    ];
    for k in fields().into_iter().filter(|k| k.degree() == 1 || k.characteristic() > 0) {
        for (round, shape) in shapes.iter().cycle().take(if k.characteristic() == 0 { 7 } else { 21 }).enumerate() {
            // Far terms of one degree often cancel along the branch, and those of two meet on one edge.
            let far = [(); 2].map(|()| poly2_text(&random_poly2(&k, random, 2, 62, 63), ["x", "y"], &k));
            let parts = [("H", branches[round % branches.len()]), ("F", &far[0]), ("G", &far[1])];
            let text =
                parts.iter().fold(shape.to_string(), |text, part| text.replace(part.0, &format!("({})", part.1)));
            let f = Parser::new(&k).curve(&text).unwrap().terms().affine;
            let (shape, walked) =
                (Embedded::shape(&f, &origin, &k).unwrap().0, Embedded::new(&f, EXACT, &origin, &[], &k).unwrap());
            models += usize::from(shape.as_ref().is_some_and(|shape| shape.centres.len() < walked.tree.nodes.len()));
            assert_eq!(points_of(shape), points_of(walked.cluster()), "{text} over {k}");
        }
    }
    assert!(models > 40, "{models}");
}

#[test]
fn a_chain_between_far_terms_costs_nothing() {
    let k = Field::rationals();
    // In the coordinates x and h these are h² + xⁿ, h³ + xⁿ, and two conjugates of h² + xⁿ⁻² that meet four times.
    for (text, milnor) in [
        ("(y - x - y^2)^2 + x^1000000001", 1_000_000_000),
        ("(y - 3*x - y^2)^2 + y^20000001", 20_000_000),
        // No power of the slope 3 is needed for terms that the chain never reaches.
        ("(y - 3*x - y^2)^2 + x^19 + y^20000000 + x^20000000", 18),
        ("(y - 3*x - y^2)^2 + x^101 + y^20000000 + x^20000000", 100),
        ("(y - x - x^2)^2 + y^100001", 100_000),
        ("(y - x - y^2)^2 + y^100001 - x^100001", 100_001),
        ("(y - x - y^2)^3 + x^100001", 200_000),
        ("(y^2 - 2*x^2 - x^3)^2 + y^10000", 20_001),
    ] {
        let (cluster, _) =
            Embedded::shape(&Parser::new(&k).curve(text).unwrap().terms().affine, &[Elem::ZERO; 2], &k).unwrap();
        assert_eq!(cluster.unwrap().tame_milnor(), milnor, "{text}");
    }
}
