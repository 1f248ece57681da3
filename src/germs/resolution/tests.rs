//! The resolution against one that keeps every term and blows up one point at a time.

use super::embedded::Embedded;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::random::Random;
use crate::germs::blowup::chart::{Chart, near_points};
use crate::syntax::Parser;
use crate::testing::{fields, long_chains, poly2, tangent_pair};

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
    let mut points = Vec::new();
    for centre in Embedded::new(f, point, &[], k).unwrap().cluster()?.centres {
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
        let f = Parser::new(&k).curve("((y - x - x*y + y^2)^2 - x^121)*(1 + x + y)^4").unwrap().affine;
        let found = Embedded::new(&f, &[Elem::ZERO; 2], &[], &k).unwrap().cluster();
        assert_eq!(found.map(|cluster| (cluster.delta(), cluster.branches())), Some((60, 1)));
    }
    // At so high a degree no coordinates bend, and each point is a node.
    let k = Field::prime(101);
    let f = Parser::new(&k).curve("((y - x - x*y - y^2)^2 - x^161)*((1 + x + y)^4 + x^5000)").unwrap().affine;
    let nodes = Embedded::new(&f, &[Elem::ZERO; 2], &[], &k).unwrap().tree.nodes;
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
        let cluster = Embedded::new(&at_infinity, &[Elem::ZERO; 2], &[], &k).unwrap().cluster().unwrap();
        assert_eq!((cluster.delta(), cluster.branches()), ((degree - 1) * (degree - 2) / 2, 1));
    }
}

#[test]
fn bent_chains_have_the_points_of_the_plain_resolution() {
    let (mut random, mut bends, origin) = (Random::new(8), 0, [Elem::ZERO; 2]);
    for k in fields() {
        for f in long_chains(&k, &mut random) {
            let is_reduced = f.repeated_part(&k).unwrap().order() == Some(0);
            assert_eq!(resolved(&f, &origin, &k), is_reduced.then(|| plain(&f, &k)), "{f:?} over {k}");
            bends +=
                Embedded::new(&f, &origin, &[], &k).unwrap().tree.nodes.iter().filter(|n| !n.bend.is_zero()).count();
        }
    }
    assert!(bends > 15, "{bends}");
}
