//! The tree against the plain recursion, and against shapes known by construction.

use super::{BlowupTree, explain};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::random::Random;
use crate::curve::{Curve, Point};
use crate::germs::blowup::plain;
use crate::options::Options;
use crate::render::TreeFormat;
use crate::testing::{fields, poly2, random_poly2, tangent_pair};

fn tree(f: &Poly2, g: &Poly2, point: [Elem; 2], k: &Field) -> BlowupTree {
    let curve = |f: &Poly2| Curve::affine(k.clone(), ["x".into(), "y".into()], f.clone());
    explain(&curve(f), &curve(g), &Point { field: k.clone(), coordinates: point.into() }, &Options::default()).unwrap()
}

/// The number of points and the multiplicities of each node, for curves at the origin.
fn shape(f: &Poly2, g: &Poly2, k: &Field) -> Vec<(u64, [u64; 2])> {
    let tree = tree(f, g, [Elem::ZERO; 2], k);
    assert_eq!(tree.unlisted(), 0);
    tree.nodes().iter().map(|node| (node.points(), node.multiplicities())).collect()
}

#[test]
fn sums_agree_with_the_plain_recursion_and_every_format_is_written() {
    let mut random = Random::new(11);
    for k in fields() {
        for _ in 0..20 {
            let (f, g, point) = tangent_pair(&k, &mut random);
            let expected = plain::multiplicity(&f, &g, &point, &k).unwrap();
            let tree = tree(&f, &g, point, &k);
            assert_eq!((tree.multiplicity(), tree.unlisted()), (expected, 0), "{f:?} and {g:?}");
            for format in [TreeFormat::Text, TreeFormat::Json, TreeFormat::Dot, TreeFormat::Latex, TreeFormat::Svg] {
                let text = tree.render(format);
                assert!(text.contains(&expected.to_string()) && !text.contains("NaN"), "{text}");
            }
        }
    }
}

#[test]
fn a_large_unit_changes_nothing() {
    // The products are too large to be kept in full, so the two trees come from jets and from whole curves.
    let (k, mut random) = (Field::prime(32003), Random::new(3));
    let unit = poly2(&k, &[(1, 0, 0), (1, 0, 20_000)]).add(&random_poly2(&k, &mut random, 20, 1, 6), &k);
    for _ in 0..30 {
        let (f, g, point) = tangent_pair(&k, &mut random);
        let [f, g] = [f, g].map(|f| f.translated(&point, &k).unwrap());
        if plain::multiplicity(&f, &g, &[Elem::ZERO; 2], &k).unwrap().finite().is_some() {
            assert_eq!(shape(&f.mul(&unit, &k).unwrap(), &g, &k), shape(&f, &g, &k), "{f:?} and {g:?}");
        }
    }
}

#[test]
fn chains_are_folded_from_seven_points() {
    let k = Field::rationals();
    let smooth = poly2(&k, &[(1, 0, 1), (-1, 1, 0), (1, 0, 2), (1, 1, 3)]);
    for contact in [1, 6, 7, 8, 9, 40, 900] {
        let points: Vec<_> = shape(&smooth, &smooth.add(&poly2(&k, &[(1, contact, 0)]), &k), &k);
        let expected = if contact < 7 { vec![1; contact as usize] } else { vec![1, 1, 1, contact - 3] };
        assert_eq!(points, expected.into_iter().map(|n| (n, [1, 1])).collect::<Vec<_>>());
    }
}

#[test]
fn huge_exponents_are_not_walked() {
    let (k, n) = (Field::rationals(), 500_000_000);
    // y² − x^(2n + 1) has n double points in a row, and then a smooth one, tangent to the exceptional line.
    let (f, g) = (poly2(&k, &[(1, 0, 2), (-1, 2 * n + 1, 0)]), poly2(&k, &[(1, 0, 2), (-2, 2 * n + 1, 0)]));
    let (double, simple) = ((1, [2, 2]), (1, [1, 1]));
    assert_eq!(shape(&f, &g, &k), [double, double, double, (n - 4, [2, 2]), double, simple, simple]);

    let cusp = poly2(&k, &[(1, 0, 2), (-1, 3, 0)]);
    let near = cusp.add(&poly2(&k, &[(1, n, 0)]), &k);
    assert_eq!(shape(&cusp, &near, &k), [double, simple, simple, simple, (2 * n - 7, [1, 1])]);
}

#[test]
fn each_of_several_long_chains_gets_its_own_length() {
    // The branches y = x and y = −x of f meet those of g 50 and 70 times, and once across.
    let k = Field::rationals();
    let product = |a: &[_], b: &[_]| poly2(&k, a).mul(&poly2(&k, b), &k).unwrap();
    let f = product(&[(1, 0, 1), (-1, 1, 0)], &[(1, 0, 1), (1, 1, 0)]);
    let g = product(&[(1, 0, 1), (-1, 1, 0), (1, 0, 50)], &[(1, 0, 1), (1, 1, 0), (1, 0, 70)]);
    let mut folded: Vec<_> = shape(&f, &g, &k).iter().map(|node| node.0).filter(|&points| points > 1).collect();
    folded.sort_unstable();
    assert_eq!(folded, [46, 66]);
}

#[test]
fn a_far_term_is_not_expanded() {
    let (k, n) = (Field::rationals(), 100_000_000);
    let with_far_term = |terms: &[_]| {
        let f = poly2(&k, terms);
        tree(&f, &f.add(&poly2(&k, &[(1, 0, n)]), &k), [Elem::ZERO; 2], &k)
    };
    // Each of the branches y = ±x² meets yⁿ 2n times, and 4 of those are at the two double points.
    let found = with_far_term(&[(1, 0, 2), (-1, 4, 0)]);
    let simple = found.nodes().iter().filter(|node| node.multiplicities() == [1, 1]).map(|node| node.points());
    assert_eq!((simple.sum::<u64>(), found.unlisted()), (4 * n - 8, 0));
    // Along y = ±2x² the far term has a coefficient of n bits, so these two chains can only be left out.
    let found = with_far_term(&[(1, 0, 2), (-4, 4, 0)]);
    assert_eq!(found.multiplicity().finite(), Some(4 * n));
    assert!(found.unlisted() > 0 && found.render(TreeFormat::Text).contains("too costly to list"));
}

#[test]
fn the_steps_for_one_curve_add_up_to_its_singularity() {
    let (random, options, mut singular) = (&mut Random::new(7), &Options::default(), 0);
    for k in &fields() {
        let mut curves = if k.height() == 0 { crate::testing::long_chains(k, random) } else { Vec::new() };
        curves.extend((0..10).map(|_| crate::testing::random_poly2(k, random, 3, 2, 12)));
        for f in curves {
            let (f, origin) = (Curve::affine(k.clone(), ["x", "y"].map(String::from), f), &Point::origin(k));
            let Ok(expected) = crate::singularity(&f, origin, options) else { continue };
            let Ok(tree) = crate::explain_resolution(&f, origin, options) else {
                assert_eq!(expected.branches(), None, "{f} over {k}");
                continue;
            };
            assert_eq!((Some(tree.delta()), Some(tree.branches())), (expected.delta().finite(), expected.branches()));
            for node in tree.0.nodes().iter().filter(|node| node.points() == 1) {
                assert_eq!(node.germs[0].polynomial.order(), Some(node.multiplicities()[0]), "{f} over {k}");
            }
            singular += 1;
        }
    }
    assert!(singular > 30, "{singular}");
}
