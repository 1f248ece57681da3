use super::digits::Layout;
use super::integer::by_words;
use super::shape::Shape;
use super::*;
use crate::arithmetic::field::Int;
use crate::arithmetic::poly::{Poly2, Term};
use crate::arithmetic::random::Random;
use crate::arithmetic::words::vector::testing::on_every_path;
use crate::testing::{builtin, fields, random_poly, random_poly2, random_unit, towers};

/// Random signs and sizes; or, if `extreme`, every coefficient as large as the bits allow.
fn integers(length: usize, bits: u64, extreme: bool, random: &mut Random) -> Vec<Elem> {
    let largest = &Int::new(2).pow(bits) - &Int::ONE;
    let coefficient = |n| {
        let limbs: Vec<_> = (0..=random.below(bits / 64 + 2)).map(|_| random.word()).collect();
        Elem::Int(match random.below(5) {
            _ if extreme || n == 0 => -&largest,
            0 => Int::ZERO,
            sign => Int::from_limbs(sign % 2 == 0, &limbs).div_rem(&largest).1,
        })
    };
    (0..length).map(coefficient).collect()
}

#[test]
fn every_method_over_the_integers_matches_the_schoolbook() {
    let (random, k) = (&mut Random::new(1), &Field::rationals());
    let sizes = [1, 8, 26, 28, 29, 30, 31, 57, 60, 63, 64, 65, 127, 128, 300, 1500];
    for round in 0..400 {
        let [a, b] = [7, 70].map(|most| {
            let (length, bits) = (1 + random.below(most) as usize, sizes[random.below(16) as usize]);
            integers(length, bits, round % 3 == 0, random)
        });
        let (a, b) = (&a[..], if round % 7 == 0 { &a[..] } else { &b[..] });
        let n = a.len().max(b.len()) + random.below(a.len().min(b.len()) as u64) as usize;
        let (expected, s, t) = (schoolbook(a, b, n, k), Shape::of(a), Shape::of(b));
        assert_eq!(on_every_path(|| Layout::new(s, t).unwrap().mul_low(a, b, n)), expected, "round {round}");
        assert_eq!(Layout::new(t, s).unwrap().mul_low(b, a, n), expected, "round {round}");
        assert_eq!(transform::mul_low((a, s), (b, t), n, round % 50 == 0), expected, "round {round}");
        assert!(s.bits.max(t.bits) > 60 || by_words(a, b, n).unwrap() == expected, "round {round}");
        assert_eq!(Poly::new(mul_low(a, b, n, k)), Poly::new(expected), "round {round}");
    }
}

#[test]
fn long_products_agree_on_both_backends() {
    let (random, k) = (&mut Random::new(2), &Field::rationals());
    for (length, bits, extreme) in [(127, 28, true), (255, 60, true), (200, 2000, false), (3, 60_000, true)] {
        let [a, b] = [0, 1].map(|more| integers(length + more, bits, extreme, random));
        let expected = Poly::new(schoolbook(&a, &b, length + 2, k));
        for k in [k, &builtin(k)] {
            assert_eq!(Poly::new(mul_low(&a, &b, length + 2, k)), expected, "{length} {bits}");
        }
    }
    for k in &[Field::prime(32003), Field::prime((1 << 63) - 25)] {
        let [a, b] = [600, 700].map(|degree| random_poly(k, random, degree));
        assert_eq!(a.mul_low(&b, 900, k), Poly::new(schoolbook(a.coefficients(), b.coefficients(), 900, k)));
    }
}

#[test]
fn products_match_the_schoolbook_over_every_field() {
    let random = &mut Random::new(3);
    for k in fields().iter().chain(&towers()) {
        for (m, n) in [(0, 4), (1, 2), (2, 2), (3, 9), (20, 40)].into_iter().take(if k.degree() > 8 { 3 } else { 5 }) {
            let lower = &k.subfield(random.below(u64::from(k.height()) + 1) as u32);
            let a = random_poly(k, random, m).scale(&k.inv(&random_unit(&k.subfield(0), random)), k);
            let b = random_poly(lower, random, n).scale(&k.inv(&random_unit(&k.subfield(0), random)), k);
            let expected = Poly::new(schoolbook(a.coefficients(), b.coefficients(), m + n + 1, k));
            assert_eq!(a.mul(&b, k), expected, "{k:?}");
            assert_eq!(b.mul_low(&a, n, k), expected.truncated(n), "{k:?}");
        }
    }
}

#[test]
fn dense_and_sparse_products_in_two_variables_agree() {
    let random = &mut Random::new(4);
    for k in &fields() {
        for count in [0, 1, 5, 60] {
            let f = random_poly2(k, random, count, 0, 7).map_exponents(|i, j| (i + 1000, j + 3));
            let g = random_poly2(k, random, 60, 2, 8);
            let product = |s: &Term, t: &Term| Term { i: s.i + t.i, j: s.j + t.j, c: k.mul(&s.c, &t.c) };
            let terms = f.terms().iter().flat_map(|s| g.terms().iter().map(move |t| product(s, t)));
            assert_eq!(f.mul(&g, k).unwrap(), Poly2::new(terms.collect(), k));
        }
    }
}
