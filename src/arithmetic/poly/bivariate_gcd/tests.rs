use super::*;
use crate::arithmetic::poly::Poly;
use crate::arithmetic::random::Random;
use crate::error::Error;
use crate::testing::{builtin, fields, poly2, random_poly2, towers};

fn assert_associates(a: &Poly2, b: &Poly2, k: &Field) {
    let monic = |f: &Poly2| f.scale(&k.inv(&f.terms().last().unwrap().c), k);
    assert_eq!(monic(a), monic(b), "{k:?}");
}

/// The twin: Euclid's algorithm in y, with contents in x taken out at each step.
fn plain_gcd(f: &Poly2, g: &Poly2, k: &Field) -> Poly2 {
    let content = |rows: &[Poly]| rows.iter().fold(Poly::ZERO, |content, row| content.gcd(row, k).unwrap());
    let (mut a, mut b) = (f.rows().unwrap(), g.rows().unwrap());
    let common = content(&a).gcd(&content(&b), k).unwrap();
    while let Some(leading) = b.last().cloned() {
        while a.len() >= b.len() {
            let (shift, top) = (a.len() - b.len(), a[a.len() - 1].clone());
            a.iter_mut().for_each(|row| *row = row.mul(&leading, k));
            a[shift..].iter_mut().zip(&b).for_each(|(row, other)| *row = row.sub(&other.mul(&top, k), k));
            a.truncate(a.iter().rposition(|row| !row.is_zero()).map_or(0, |top| top + 1));
        }
        let excess = content(&a);
        (a, b) = (b, a.iter().map(|row| row.div_exact(&excess, k)).collect());
    }
    let excess = content(&a);
    Poly2::from_rows(a.iter().map(|row| row.div_exact(&excess, k).mul(&common, k)))
}

#[test]
fn gcd_matches_pseudo_remainders() {
    let random = &mut Random::new(1);
    for k in fields().iter().chain(&towers()[..2]) {
        for round in 0..if k.degree() > 1 { 12 } else { 60 } {
            let [h, u, v] = [round % 4, 2, 3].map(|degree| random_poly2(k, random, 5, 0, degree));
            let content = random_poly2(k, random, 1 + round as usize % 2, 0, 1).map_exponents(|i, j| (i + 2 * j, 0));
            let [f, g] = [u, v].map(|u| u.mul(&h, k).unwrap().mul(&content, k).unwrap());
            if !f.is_zero() && !g.is_zero() {
                let expected = plain_gcd(&f, &g, k);
                assert_associates(&f.gcd(&g, k).unwrap(), &expected, k);
                assert_associates(&f.gcd(&g, &builtin(k)).unwrap(), &expected, k);
            }
        }
    }
}

#[test]
fn leading_coefficients_may_share_a_higher_power_of_x_than_the_gcd_has() {
    for k in &fields() {
        for power in [0, 1, 3] {
            let h = poly2(k, &[(1, power, 2), (1, 1, 1), (1, 0, 0)]);
            let [f, g] =
                [(20, 3), (17, 4)].map(|(i, j)| poly2(k, &[(1, i, j), (1, 0, 1), (1, 0, 0)]).mul(&h, k).unwrap());
            assert_associates(&f.gcd(&g, k).unwrap(), &h, k);
        }
    }
}

#[test]
fn a_dense_common_factor_is_found() {
    let random = &mut Random::new(2);
    for k in &fields() {
        // u and u·v + 1 are coprime.
        let [h, u, v] = [12, 7, 3].map(|degree| random_poly2(k, random, 90, 0, degree));
        let (f, g) = (h.mul(&u, k).unwrap(), h.mul(&u.mul(&v, k).unwrap().add(&one(), k), k).unwrap());
        assert_associates(&f.gcd(&g, &builtin(k)).unwrap(), &h, k);
        assert_eq!(f.checked_div(&h, k).unwrap(), Some(u));
        assert_eq!(f.add(&one(), k).checked_div(&h, k).unwrap(), None);
    }
}

#[test]
fn unlucky_primes_and_points_do_not_mislead() {
    let k = &builtin(&Field::rationals());
    let primes: Vec<_> = crate::arithmetic::poly::modular::small_primes().take(3).map(|ring| ring.p() as i64).collect();
    for p in [primes[0] * primes[1], primes[1] * primes[2]] {
        let h = poly2(k, &[(p, 1, 1), (1, 1, 0), (p + 1, 0, 0)]);
        let [f, g] = [1, 1 + p].map(|c| poly2(k, &[(1, 0, 1), (1, 1, 0), (c, 0, 0)]));
        assert_eq!(f.gcd(&g, k).unwrap(), one());
        assert_associates(&f.mul(&h, k).unwrap().gcd(&g.mul(&h, k).unwrap(), k).unwrap(), &h, k);
    }
    // These agree at every x in GF(2⁸).
    let k = &builtin(&Field::prime(2));
    let (f, g) = (poly2(k, &[(1, 0, 2), (1, 0, 1), (1, 256, 0)]), poly2(k, &[(1, 0, 2), (1, 0, 1), (1, 1, 0)]));
    assert_eq!(f.gcd(&g, k).unwrap(), one());
}

#[test]
fn huge_exponents_stay_sparse() {
    const N: u64 = 1_000_000_007;
    for k in &fields() {
        let h = poly2(k, &[(1, 0, N), (-1, N - 2, 0), (1, 5, 7)]);
        let cusp = poly2(k, &[(1, 0, 2), (-1, 3, 0)]);
        let [u, v] = [poly2(k, &[(1, 0, 0), (1, 1, 0), (1, 1, 1)]), poly2(k, &[(1, 0, 1), (1, 2, 0)])];
        let (f, g) = (h.mul(&u, k).unwrap(), h.mul(&v, k).unwrap());
        assert_associates(&f.gcd(&g, k).unwrap(), &h, k);
        assert_eq!(h.gcd(&cusp, k).unwrap(), one());
        assert_eq!(f.checked_div(&h, k).unwrap(), Some(u));
        assert_eq!(h.checked_div(&cusp, k).unwrap(), None);
        assert_associates(&h.mul(&cusp, k).unwrap().gcd(&cusp.mul(&v, k).unwrap(), k).unwrap(), &cusp, k);
        assert_associates(&poly2(k, &[(1, 0, 2 * N), (-1, 3 * N, 0)]).gcd(&cusp, k).unwrap(), &cusp, k);
        let [f, g, h] = [7 * N, 7 * 300_007, 7].map(|n| poly2(k, &[(1, n + n, 0), (-1, 0, n)]));
        assert_associates(&f.gcd(&g, k).unwrap(), &h, k);
    }
    // The quotient would have a billion terms.
    let k = &Field::rationals();
    let quotient = poly2(k, &[(1, N, 0), (-1, 0, N)]).checked_div(&poly2(k, &[(1, 1, 0), (-1, 0, 1)]), k);
    assert!(matches!(quotient, Err(Error::Limit(Limit::WorkingSize))));
}

#[test]
fn substitution_does_not_fake_a_quotient() {
    // With y = x², y − 1 becomes a multiple of x − 1.
    let k = &Field::rationals();
    let f = poly2(k, &[(1, 1, 1), (1, 0, 1), (-1, 1, 0), (-1, 0, 0)]);
    assert_eq!(f.checked_div(&poly2(k, &[(1, 1, 0), (-1, 0, 0)]), k).unwrap(), None);
}

#[test]
fn the_dense_method_ends_on_long_sparse_input() {
    let k = &builtin(&Field::prime(32003));
    let h = poly2(k, &[(1, 700, 0), (3, 300, 0), (1, 0, 0)]);
    let u = poly2(k, &[(1, 9001, 0), (5, 8999, 0), (2, 3000, 0), (7, 1, 0), (1, 0, 0)]);
    let v = u.mul(&poly2(k, &[(1, 8000, 0), (1, 1, 0)]), k).unwrap().add(&one(), k);
    let (f, g) = (h.mul(&u.add(&v, k), k).unwrap(), h.mul(&v, k).unwrap());
    assert_associates(&dense_gcd(&f, &g, Images::new(&f, &g, k), k).unwrap(), &h, k);
}

#[test]
fn sparse_methods_match_the_dense_one() {
    let (random, mut answered) = (&mut Random::new(3), 0);
    for k in &[Field::rationals(), Field::prime(32003)] {
        for round in 0..60 {
            // Some factors have a gap that makes two clusters.
            let [h, u, v] = [0, 1, 2].map(|n| {
                let gap = if (round >> n) % 4 == 1 { 270 } else { 0 };
                let terms = random_poly2(k, random, 1 + (round + n) % 2, 1, 6);
                terms.map_exponents(|i, j| (i + gap * (j % 2), j)).add(&one(), k)
            });
            let [f, g] = [u, v].map(|u| u.mul(&h, k).unwrap());
            let images = Images::new(&f, &g, k);
            if let Some(gcd) = sparse::gcd(&f, &g, images.bounds, k).unwrap() {
                assert_associates(&gcd, &dense_gcd(&f, &g, images, k).unwrap(), k);
                answered += 1;
            }
        }
    }
    assert!(answered > 100, "{answered}");
}
