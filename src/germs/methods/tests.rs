//! All the methods against each other, against the plain recursion, and against values known by construction.

use std::time::Duration;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::random::Random;
use crate::error::Error;
use crate::germs::blowup::plain;
use crate::limits::Limit;
use crate::multiplicity::Multiplicity::{self, Finite, Infinite};
use crate::options::Method;
use crate::options::Options;
use crate::testing::{fields, poly2, tangent_pair};

const ORIGIN: [Elem; 2] = [Elem::ZERO; 2];

fn assert_all(f: &Poly2, g: &Poly2, k: &Field, expected: Multiplicity) {
    for method in Method::ALL {
        assert_eq!(method.multiplicity(f, g, &ORIGIN, k).unwrap(), expected, "{method} on {f:?} and {g:?}");
    }
}

#[test]
fn methods_agree_on_seeded_pairs() {
    let mut random = Random::new(5);
    let (mut tangent, mut infinite, mut wild) = (0, 0, 0);
    for k in fields() {
        for _ in 0..40 {
            let (f, g, point) = tangent_pair(&k, &mut random);
            let expected = plain::multiplicity(&f, &g, &point, &k).unwrap();
            let order = |f: &Poly2| f.translated(&point, &k).unwrap().order().unwrap_or(0);
            tangent += usize::from(expected.finite().is_some_and(|n| n > order(&f) * order(&g)));
            infinite += usize::from(expected == Infinite);
            for method in Method::ALL {
                match method.multiplicity(&f, &g, &point, &k) {
                    Err(Error::Unsupported(_)) if method == Method::Puiseux && k.characteristic() > 0 => wild += 1,
                    found => assert_eq!(found.unwrap(), expected, "{method} on {f:?} and {g:?} at {point:?} in {k:?}"),
                }
            }
        }
    }
    assert!(tangent > 150 && infinite > 10 && wild < 20, "{tangent} tangent, {infinite} infinite, {wild} wild");
}

#[test]
fn constants_and_zero() {
    let k = Field::rationals();
    let (one, x) = (poly2(&k, &[(1, 0, 0)]), poly2(&k, &[(1, 1, 0)]));
    assert_all(&one, &x, &k, Finite(0));
    assert_all(&Poly2::ZERO, &one, &k, Finite(0));
    assert_all(&Poly2::ZERO, &x, &k, Infinite);
    assert_all(&x, &x, &k, Infinite);
}

#[test]
fn resultant_extends_a_field_whose_lines_are_all_bad() {
    // x² + x and y² + y meet at all four points of the plane over GF(2), and the origin counts once.
    let k = Field::prime(2);
    let (f, g) = (poly2(&k, &[(1, 2, 0), (1, 1, 0)]), poly2(&k, &[(1, 0, 2), (1, 0, 1)]));
    assert_eq!(super::resultant::order(f, g, &k).unwrap(), Some(1));
}

#[test]
fn resultant_leaves_out_the_point_at_infinity() {
    // On the line x = 0, y + xy² and y + x + 2xy² meet at the origin, transversally, and at infinity.
    let k = Field::rationals();
    let f = poly2(&k, &[(1, 0, 1), (1, 1, 2), (1, 5, 0)]);
    let g = poly2(&k, &[(1, 0, 1), (1, 1, 0), (2, 1, 2)]);
    assert_eq!(super::resultant::order(f, g, &k).unwrap(), Some(1));
}

#[test]
fn puiseux_refuses_wild_branches() {
    // Both curves have one branch, ramified twice over one axis and six times over the other.
    let k = Field::prime(2);
    let f = poly2(&k, &[(1, 0, 2), (1, 6, 0), (1, 7, 0)]);
    let g = f.add(&poly2(&k, &[(1, 9, 0)]), &k);
    assert!(matches!(Method::Puiseux.multiplicity(&f, &g, &ORIGIN, &k), Err(Error::Unsupported(_))));
    assert_eq!(Method::Fulton.multiplicity(&f, &g, &ORIGIN, &k).unwrap(), Finite(18));
}

#[test]
fn huge_exponents_stay_sparse() {
    let (k, n) = (Field::rationals(), 1_000_000_007);
    let cusp = poly2(&k, &[(1, 0, 2), (-1, 3, 0)]);
    let near = cusp.add(&poly2(&k, &[(1, n, 0)]), &k);
    let (f, g) = (poly2(&k, &[(1, 0, n), (-1, n + 2, 0)]), poly2(&k, &[(1, 0, n + 1), (-2, n + 3, 0)]));
    let k = k.with_context(Options::default().timeout(Duration::from_secs(20)).start());
    assert_eq!(Method::Fulton.multiplicity(&cusp, &near, &ORIGIN, &k).unwrap(), Finite(2 * n));
    for (f, g, expected) in [(&cusp, &near, 2 * n), (&f, &g, n * (n + 3))] {
        assert_eq!(Method::Puiseux.multiplicity(f, g, &ORIGIN, &k).unwrap(), Finite(expected));
        assert!(matches!(Method::Resultant.multiplicity(f, g, &ORIGIN, &k), Err(Error::Limit(Limit::WorkingSize))));
    }
}
