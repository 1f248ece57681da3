//! Every question about the whole plane, over extension fields, on curves that are special at infinity.
//!
//! The highest forms are powers of y − a·x for an irrational a, so much cancels that would not for another value of a.
//! Each answer is compared with the plain route, with that in coordinates where a is 0, and with a reduction.

use super::colength::affine_colength;
use super::points::testing::curve;
use super::{genus, points, singular_points};
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::random::Random;
use crate::arithmetic::words::small_primes;
use crate::curve::Expanded;
use crate::options::Options;
use crate::testing::{fields, poly, poly2, random_poly2, towers};

/// Number fields, towers, and Galois fields both with and without enough points to interpolate through.
fn extensions() -> Vec<Field> {
    let galois = |p, modulus: &[i64]| Field::prime(p).adjoin("a", poly(&Field::prime(p), modulus).coefficients());
    let mut all: Vec<_> = fields().into_iter().filter(|k| k.height() > 0).chain(towers().into_iter().take(3)).collect();
    all.extend([galois(59, &[1, 0, 1]), galois(103, &[1, 0, 1]), galois(103, &[-2, 0, 0, 1])]);
    all
}

/// Curves (y − a·x)ᵈ + lower terms for these degrees d: as they are, with y + a·x put in for y, and in characteristic 0
/// modulo a large prime of degree 1.
fn versions<const N: usize>(degrees: [u64; N], k: &Field, random: &mut Random) -> Vec<[Expanded; N]> {
    let slope = k.add(&k.generator(), &k.integer(random.below(2)));
    let line = poly2(k, &[(1, 0, 1)]).sub(&Poly2::monomial(slope.clone(), 1, 0), k);
    let curves = degrees.map(|degree| {
        let top = (1..degree).fold(line.clone(), |power, _| power.mul(&line, k).unwrap());
        top.add(&random_poly2(&k.subfield(0), random, 2, 1, degree - 2), k)
    });
    let straight = curves.each_ref().map(|f| f.transposed().sheared(&slope, k).unwrap().transposed());
    let mut versions = vec![curves.clone().map(|f| curve(f, k)), straight.map(|f| curve(f, k))];
    if k.characteristic() == 0 {
        let split = Embedding::at_each(small_primes(), k).next().unwrap().unwrap();
        versions.push(curves.map(|f| curve(split.curve(&f).unwrap(), &split.field(k))));
    }
    versions
}

/// One entry for each point of each orbit.
fn by_points<T: Clone + Ord>(orbits: impl Iterator<Item = (usize, T)>) -> Vec<T> {
    let mut all: Vec<_> = orbits.flat_map(|(degree, entry)| vec![entry; degree]).collect();
    all.sort();
    all
}

#[test]
fn the_intersections_are_those_of_the_plain_route_and_of_a_reduction() {
    let random = &mut Random::new(1);
    for k in extensions() {
        for degrees in [[5, 3], [6, 3], [5, 4], [6, 4]] {
            let cycle = |[f, g]: &[Expanded; 2], is_plain| {
                let found = points::find(f, g, is_plain, &f.field).unwrap_or_else(|error| panic!("{f}, {g}: {error}"));
                by_points(found.orbits().iter().map(|(orbit, n)| (orbit.degree(), (orbit.is_at_infinity(), *n))))
            };
            let versions = versions(degrees, &k, random);
            let expected = cycle(&versions[0], true);
            for pair in &versions {
                assert_eq!(cycle(pair, false), expected, "{} and {} over {}", pair[0], pair[1], pair[0].field);
            }
        }
    }
}

#[test]
fn the_singular_points_and_the_genus_are_those_of_the_plain_route_and_of_a_reduction() {
    let (random, options) = (&mut Random::new(2), &Options::default());
    for k in extensions() {
        for degree in [5, 5, 6] {
            let types = |f: &Expanded, is_plain| {
                let found =
                    singular_points::search(f, is_plain, &f.field).unwrap_or_else(|error| panic!("{f}: {error}"));
                by_points(found.orbits().iter().map(|(orbit, s)| (orbit.degree(), (s.delta().finite(), s.branches()))))
            };
            let versions = versions([degree], &k, random);
            let expected = types(&versions[0][0], true);
            for [f] in &versions {
                assert_eq!(types(f, false), expected, "{f} over {}", f.field);
                if f.affine.repeated_part(&f.field).unwrap().degree() == 0 {
                    let delta: u64 = expected.iter().map(|point| point.0.unwrap()).sum();
                    assert_eq!(genus(&f.curve(), options).unwrap().delta(), delta, "{f} over {}", f.field);
                }
            }
        }
    }
}

#[test]
fn the_colength_is_that_of_two_of_the_generators_and_of_a_reduction() {
    let (random, options) = (&mut Random::new(3), &Options::default());
    for k in extensions() {
        for degrees in [[5, 3, 3], [4, 4, 3]] {
            let lengths = versions(degrees, &k, random).into_iter().map(|[f, g, h]| {
                let k = &f.field;
                let member = curve(f.affine.add(&g.affine.mul(&h.affine, k).unwrap(), k), k);
                let pair = affine_colength(&[f.curve(), g.curve()], options).unwrap();
                assert_eq!(
                    affine_colength(&[f.curve(), g.curve(), member.into()], options).unwrap(),
                    pair,
                    "{f}, {g} over {k}"
                );
                (pair, affine_colength(&[f, g, h].map(Into::into), options).unwrap())
            });
            let lengths: Vec<_> = lengths.collect();
            assert!(lengths.iter().all(|found| *found == lengths[0]), "{lengths:?} over {k}");
        }
    }
}
