use num_bigint::BigInt;
use num_integer::Integer;

use super::*;
use crate::testing::{fields, random_unit, towers};

/// Zero, one, and elements of every level, some with denominators.
fn samples(k: &Field, random: &mut Random) -> Vec<Elem> {
    let mut samples = vec![Elem::ZERO, Elem::ONE];
    for level in (0..=k.height()).chain([k.height(); 2]) {
        let denominator = random_unit(&k.subfield(0), random);
        samples.push(k.div(&k.subfield(level).random(random, 1 << (samples.len() % 3 * 20)), &denominator));
    }
    samples.extend((k.height() > 0).then(|| k.generator()));
    samples
}

#[test]
fn every_field_obeys_the_axioms() {
    let random = &mut Random::new(1);
    for k in fields().iter().chain(&towers()) {
        let samples = samples(k, random);
        for a in &samples {
            assert!(a.is_zero() || k.mul(a, &k.inv(a)).is_one(), "{k:?} {a:?}");
            assert!(k.add(a, &k.neg(a)).is_zero());
            assert_eq!(k.element(&k.coordinates(a)), *a);
            for b in &samples {
                let c = &samples[random.below(samples.len() as u64) as usize];
                assert_eq!(k.add(a, b), k.add(b, a));
                assert_eq!(k.mul(a, b), k.mul(b, a));
                assert_eq!(k.sub(&k.add(a, b), b), *a);
                assert_eq!(k.add(&k.add(a, b), c), k.add(a, &k.add(b, c)));
                assert_eq!(k.mul(&k.mul(a, b), c), k.mul(a, &k.mul(b, c)), "{k:?}");
                let mut sum = k.mul(a, c);
                k.add_mul(&mut sum, a, b);
                assert_eq!(sum, k.mul(a, &k.add(b, c)), "{k:?}");
                k.sub_mul(&mut sum, a, c);
                k.add_mul(&mut sum, a, &k.neg(b));
                assert!(sum.is_zero());
            }
        }
    }
}

#[test]
fn tower_products_match_the_schoolbook() {
    let random = &mut Random::new(2);
    for k in fields().iter().chain(&towers()).filter(|k| k.height() > 0) {
        let (samples, top) = (samples(k, random), k.height());
        for (a, b) in samples.iter().zip(samples.iter().rev().cycle().skip(1)).chain(samples.iter().zip(&samples)) {
            assert_eq!(k.mul(a, b), k.mul_by_levels(a.coefficients(top), b.coefficients(top), top), "{k:?}");
        }
        let modulus = crate::arithmetic::poly::Poly::new(k.levels[top as usize - 1].modulus.clone());
        assert!(modulus.evaluate(&k.generator(), k).is_zero());
    }
}

#[test]
fn integers_match_num_bigint_at_the_edges_of_words() {
    let powers = [0, 1, 32, 63, 64, 126, 127, 128, 192].map(|n| BigInt::from(2).pow(n));
    let edges: Vec<BigInt> = powers.iter().flat_map(|n| [n - 1, n.clone(), n + 1]).flat_map(|n| [-&n, n]).collect();
    let int = |n: BigInt| Int::from(n);
    for m in &edges {
        let a = int(m.clone());
        assert_eq!((-&a, a.bits()), (int(-m), m.bits()));
        assert_eq!(Int::from_limbs(a.is_negative(), &a.limbs()), a);
        for p in [2, 32003, (1 << 63) - 25] {
            let expected = int(m.mod_floor(&p.into()));
            assert_eq!([a.residue(Modular::new(p)), a.rem_u64(p)].map(Int::from), [expected.clone(), expected]);
        }
        for n in &edges {
            let b = int(n.clone());
            assert_eq!([&a + &b, &a - &b, &a * &b, a.gcd(&b)], [m + n, m - n, m * n, m.gcd(n)].map(int), "{m} {n}");
            assert_eq!(a.cmp(&b), m.cmp(n));
            assert!(b.is_zero() || a.div_rem(&b) == (int(m / n), int(m % n)), "{m} {n}");
            for start in edges.iter().step_by(5) {
                let mut sum = int(start.clone());
                sum.add_mul(&a, &b);
                assert_eq!(sum, int(start + m * n));
            }
        }
    }
}

#[test]
fn lehmer_matches_the_binary_gcd() {
    let random = &mut Random::new(3);
    for _ in 0..3000 {
        // Runs of zeros and ones make the quotients that are hard to predict.
        let [h, u, v] = [3, 7, 7].map(|most| {
            let length = 1 + random.below(most);
            let limb = |_| [0, 1, u64::MAX, random.word(), random.word(), random.word()][random.below(6) as usize];
            Int::from_limbs(length.is_multiple_of(2), &(0..length).map(limb).collect::<Vec<_>>())
        });
        let (a, b) = (&h * &u, &h * &v);
        assert_eq!(a.gcd(&b), a.to_big().gcd(&b.to_big()).into(), "{a} {b}");
    }
}

#[test]
fn word_reduction_matches_division() {
    let random = &mut Random::new(4);
    for bits in 1..63 {
        for p in [1 << bits, (2 << bits) - 1, (1 << bits) + random.below(1 << bits)] {
            let ring = Modular::new(p);
            for _ in 0..100 {
                let a = (u128::from(random.word()) << 64 | u128::from(random.word())) >> random.below(100);
                let c = ring.reduce_wide(a);
                assert_eq!(u128::from(c), a % u128::from(p));
                assert_eq!(u128::from(ring.shoup_quotient(c)), (u128::from(c) << 64) / u128::from(p));
            }
        }
    }
}
