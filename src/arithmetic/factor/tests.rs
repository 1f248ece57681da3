use std::sync::Arc;
use std::time::Instant;

use num_bigint::BigInt;

use super::squarefree::{pure_power, yun};
use super::*;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::Int;
use crate::arithmetic::power::power;
use crate::arithmetic::random::Random;
use crate::error::Error;
use crate::limits::Limit;
use crate::testing::{fields, poly, random_poly, random_unit};

fn on(k: &Field, backend: impl Backend + 'static) -> Field {
    k.with_context(Context { backend: Some(Arc::new(backend)), ..Context::default() })
}

/// The field under each backend that is compiled in.
fn backends(k: &Field) -> Vec<Field> {
    vec![
        on(k, Builtin),
        #[cfg(feature = "flint")]
        on(k, Flint),
    ]
}

fn tower(base: Field, moduli: &[&[i64]]) -> Field {
    moduli.iter().fold(base, |k, modulus| k.adjoin("a", poly(&k, modulus).coefficients()))
}

/// The extension by a root of t² + `b`·t − (the last generator).
fn nested(k: Field, b: i64) -> Field {
    k.adjoin("b", &[k.neg(&k.generator()), k.integer(b), Elem::ONE])
}

fn all_fields() -> Vec<Field> {
    let q = Field::rationals;
    let towers = [
        tower(q(), &[&[-1, -1, 1], &[-3, 0, 2]]),
        tower(q(), &[&[-2, 0, 0, 1], &[1, 1, 1]]),
        nested(tower(q(), &[&[-2, 0, 1]]), 0),
        nested(tower(Field::prime(2), &[&[1, 1, 1]]), 1),
        tower(Field::prime(2), &[&[1, 1, 0, 0, 1]]),
        tower(Field::prime(3), &[&[1, 0, 1], &[1, -1, 0, 1]]),
        tower(Field::prime((1 << 61) - 1), &[&[1, 0, 1]]),
    ];
    fields().into_iter().chain(towers).collect()
}

fn expand(factors: &[(Poly, usize)], k: &Field) -> Poly {
    factors.iter().flat_map(|(g, m)| std::iter::repeat_n(g, *m)).fold(Poly::one(), |product, g| product.mul(g, k))
}

fn assert_factors(expected: &[(Poly, usize)], scale: &Elem, k: &Field) {
    let f = expand(expected, k).scale(scale, k);
    let mut expected: Vec<_> = expected.iter().map(|(g, m)| (g.normalised(k), *m)).collect();
    expected.sort_by(|a, b| compare_lists(a.0.coefficients(), b.0.coefficients()));
    for k in backends(k) {
        assert_eq!(factor(&f, &k).unwrap(), expected, "{k:?}");
    }
}

/// Eisenstein's polynomial at 101, which ramifies in none of the fields, after a shift.
fn eisenstein(degree: usize, k: &Field, random: &mut Random) -> Poly {
    let mut coefficients: Vec<_> = (0..=degree).map(|_| 101 * random.between(-3, 3)).collect();
    (coefficients[0], coefficients[degree]) = (101 * random.between(1, 50), random.between(1, 6));
    poly(k, &coefficients).shifted(&k.random(random, 2), k)
}

/// Ben-Or's test: no factor in common with t^(qⁱ) − t, for any i up to half the degree.
fn is_irreducible_over_finite_field(f: &Poly, k: &Field) -> bool {
    let (t, p) = (Poly::one().raised(1), k.characteristic());
    let mul = |a: &Poly, b: &Poly| a.mul(b, k).div_rem(f, k).1;
    let pth_power = |a: Poly| {
        (0..=p.ilog2())
            .rev()
            .fold(Poly::one(), |x, bit| if p >> bit & 1 == 1 { mul(&mul(&x, &x), &a) } else { mul(&x, &x) })
    };
    let mut power = t.clone();
    (0..f.degree() / 2).all(|_| {
        power = (0..k.degree()).fold(power.clone(), |a, _| pth_power(a));
        f.gcd(&power.sub(&t, k), k).unwrap().is_constant()
    })
}

fn irreducible(degree: usize, k: &Field, random: &mut Random) -> Poly {
    if k.characteristic() == 0 {
        return eisenstein(degree, k, random).normalised(k);
    }
    let mut candidates = std::iter::repeat_with(|| random_poly(k, random, degree).monic(k));
    candidates.find(|f| is_irreducible_over_finite_field(f, k)).unwrap()
}

/// The minimal polynomial of the sum of the square roots of the first `count` primes.
fn swinnerton_dyer(count: usize) -> Poly {
    [2_i64, 3, 5, 7, 11, 13, 17, 19][..count].iter().fold(Poly::one().raised(1), |f, p| {
        let k = tower(Field::rationals(), &[&[-p, 0, 1]]);
        f.shifted(&k.generator(), &k).mul(&f.shifted(&k.neg(&k.generator()), &k), &k)
    })
}

#[test]
fn products_of_known_irreducibles_come_apart() {
    let random = &mut Random::new(1);
    for k in all_fields() {
        for _ in 0..8 {
            let mut factors: Vec<(Poly, usize)> = Vec::new();
            for _ in 0..=random.below(4) {
                let g = irreducible(1 + random.below(4) as usize, &k, random);
                let power = if k.characteristic() == 0 { [1, 1, 1, 2, 1, 1, 3] } else { [1, 1, 2, 3, 4, 6, 9] };
                if factors.iter().all(|factor| factor.0 != g) {
                    factors.push((g, power[random.below(7) as usize]));
                }
            }
            assert_factors(&factors, &random_unit(&k, random), &k);
        }
    }
}

#[test]
fn constants_and_monomials() {
    for k in all_fields() {
        let c = random_unit(&k, &mut Random::new(2));
        assert_factors(&[], &c, &k);
        assert_factors(&[(poly(&k, &[0, 1]), 5)], &c, &k);
        assert_factors(&[(poly(&k, &[0, 1]), 2), (poly(&k, &[1, 1]), 2)], &c, &k);
    }
}

#[test]
fn long_polynomials_over_finite_fields_have_irreducible_factors() {
    let random = &mut Random::new(3);
    for k in all_fields().iter().filter(|k| k.characteristic() > 0) {
        let f = random_poly(k, random, if k.height() == 0 { 90 } else { 20 }).monic(k);
        let results: Vec<_> = backends(k).iter().map(|k| factor(&f, k).unwrap()).collect();
        assert_eq!(expand(&results[0], k), f);
        assert!(results[0].iter().all(|(g, _)| is_irreducible_over_finite_field(g, k)), "{k:?}");
        assert!(results.iter().all(|result| *result == results[0]));
    }
}

#[test]
fn the_field_equation_has_every_irreducible_as_a_factor() {
    // By Gauss's formula, GF(2) has 2, 1, 3 and 30 irreducibles of degrees 1, 2, 4 and 8; GF(4) has 4, 6 and 60.
    for (k, count) in [(Field::prime(2), 36), (tower(Field::prime(2), &[&[1, 1, 1]]), 70)] {
        let f = Poly::one().raised(256).sub(&Poly::one().raised(1), &k);
        backends(&k).iter().for_each(|k| assert_eq!(factor(&f, k).unwrap().len(), count));
    }
}

#[test]
fn swinnerton_dyer_of_degree_64_is_irreducible() {
    let f = convert::to_integers(&swinnerton_dyer(6));
    assert_eq!(f.len(), 65);
    assert_eq!(Builtin.factor_over_integers(&f, &Context::default()).unwrap(), [f]);
}

#[test]
fn recombination_separates_factors_that_split_modulo_every_prime() {
    let k = Field::rationals();
    let moved = |count, by: i64| (swinnerton_dyer(count).shifted(&k.integer(by), &k), 1);
    assert_factors(&[moved(5, 0), moved(4, 1), moved(4, -2), moved(3, 0), moved(2, 7)], &Elem::ONE, &k);
    // One cyclotomic factor for each divisor.
    for (n, divisors) in [(60, 12), (105, 8), (240, 20)] {
        let f = Poly::one().raised(n).sub(&Poly::one(), &k);
        backends(&k).iter().for_each(|k| assert_eq!(factor(&f, k).unwrap().len(), divisors));
    }
}

#[test]
fn scaled_roots_and_powers_of_the_variable_keep_the_factors() {
    let (k, random) = (Field::rationals(), &mut Random::new(9));
    for (ratio, step) in [(2, 1), (12, 1), (1, 2), (10, 3)] {
        // Eisenstein's criterion survives both changes.
        let mut changed = |degree: usize| {
            let mut coefficients = vec![Elem::ZERO; degree * step + 1];
            for n in 0..=degree {
                let c = if n == degree { 1 } else { 101 * random.between(1, 9) };
                coefficients[n * step] = k.mul(&k.integer(c), &k.pow(&k.integer(ratio), (n * step) as u64).unwrap());
            }
            (Poly::new(coefficients), 1)
        };
        let mut factors = [30, 21, 2].map(&mut changed).to_vec();
        // These two are one factor in t².
        factors.extend([1, -1].map(|c| (poly(&k, &[c, ratio]), 1)));
        assert_factors(&factors, &Elem::ONE, &k);
    }
}

#[test]
fn large_and_lopsided_coefficients() {
    let (k, random) = (Field::rationals(), &mut Random::new(4));
    for round in 0..12 {
        let mut stretched = |degree| {
            let ratio = Elem::ratio(&Int::new(3).pow(random.below(20)), &Int::new(10).pow(random.below(12)));
            let f = eisenstein(degree, &k, random);
            let term = |(c, n): (&Elem, u64)| k.mul(c, &k.pow(&ratio, n).unwrap());
            (f.coefficients().iter().zip(0..).map(term).collect(), 1)
        };
        let degrees = if round == 0 { [70, 75, 1] } else { [round, 9, 2] };
        assert_factors(&degrees.map(&mut stretched), &Elem::ONE, &k);
    }
}

#[test]
fn rational_polynomials_split_in_their_splitting_fields() {
    let q = Field::rationals;
    let cases = [
        (tower(q(), &[&[-2, 0, 1], &[-3, 0, 1], &[-5, 0, 1]]), swinnerton_dyer(3), vec![1; 8]),
        (tower(q(), &[&[-2, 0, 1], &[-7, 0, 1]]), swinnerton_dyer(4), vec![4; 4]),
        (tower(q(), &[&[-2, 0, 0, 1]]), poly(&q(), &[-2, 0, 0, 1]), vec![1, 2]),
        (tower(q(), &[&[-2, 0, 0, 1], &[3, 0, 1]]), poly(&q(), &[-16, 0, 0, 1]), vec![1; 3]),
        (tower(q(), &[&[1, 0, 0, 0, 1]]), poly(&q(), &[-2, 0, 1]), vec![1; 2]),
        (tower(q(), &[&[-2, 0, 0, 1], &[-3, 0, 0, 1], &[-5, 0, 0, 1]]), poly(&q(), &[-30, 0, 0, 1]), vec![1, 2]),
    ];
    for (k, f, degrees) in cases {
        for k in backends(&k) {
            let factors = factor(&f, &k).unwrap();
            assert_eq!(factors.iter().map(|factor| factor.0.degree()).collect::<Vec<_>>(), degrees);
            assert_eq!(expand(&factors, &k).normalised(&k), f);
        }
    }
}

#[test]
fn short_ways_agree_with_trager() {
    let random = &mut Random::new(5);
    for k in all_fields().iter().filter(|k| k.characteristic() == 0 && k.height() > 0) {
        for round in 0..24 {
            let degree = 2 + round % 3;
            let f = match round % 2 {
                0 => random_poly(k, random, degree),
                _ => random_poly(k, random, degree / 2).mul(&random_poly(k, random, degree.div_ceil(2)), k),
            };
            let f = f.normalised(k);
            let mut plain = trager::factor(&f, k).unwrap();
            plain.sort_by(|a, b| compare_lists(a.coefficients(), b.coefficients()));
            assert_eq!(degrees::proves_irreducible(&f, usize::MAX, k).unwrap(), plain.len() == 1, "{f:?} {k:?}");
            assert_eq!(factor(&f, k).unwrap(), plain.into_iter().map(|g| (g, 1)).collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_multiple_root_of_the_modulus_proves_nothing() {
    // Modulo 3, a² + 9 has the root 0 and t² + 1 has none; yet a/3 is a root of t² + 1.
    let k = tower(Field::rationals(), &[&[9, 0, 1]]);
    assert!(!degrees::proves_irreducible(&poly(&k, &[1, 0, 1]), usize::MAX, &k).unwrap());
    // Modulo 5, (5t + 1)(t² + 2) loses its root together with its degree.
    assert!(!degrees::proves_irreducible(&poly(&k, &[2, 10, 1, 5]), usize::MAX, &k).unwrap());
}

#[test]
fn powers_over_tall_towers() {
    let random = &mut Random::new(6);
    let quadratic = tower(Field::rationals(), &[&[-2, 0, 1], &[-3, 0, 1], &[-7, 0, 1], &[-11, 0, 1], &[-13, 0, 1]]);
    let cubic = tower(Field::rationals(), &[&[-2, 0, 0, 1], &[-3, 0, 0, 1], &[-5, 0, 0, 1]]);
    for k in [quadratic, cubic] {
        let scale = k.random(random, 1 << 60);
        assert_factors(&[(poly(&k, &[-5, 0, 1]), 8)], &scale, &k);
        assert_factors(&[(poly(&k, &[-7, 0, 0, 1]), 9)], &scale, &k);
        assert!(degrees::proves_irreducible(&poly(&k, &[-7, 0, 0, 1]), usize::MAX, &k).unwrap());
        assert_factors(&[(Poly::new(vec![k.random(random, 2), k.integer(3_i64)]), 6)], &k.generator(), &k);
    }
}

#[test]
fn the_squarefree_methods_agree() {
    let random = &mut Random::new(7);
    for k in all_fields().iter().filter(|k| k.characteristic() == 0 || k.characteristic() > 100) {
        for degree in 1..=4 {
            let (base, other) = (irreducible(degree, k, random), irreducible(2, k, random));
            let power = expand(&[(base.clone(), 5)], k).normalised(k);
            assert_eq!(pure_power(&power, k), Some((base.clone(), 5)));
            assert_eq!(yun(&power, k).unwrap(), [(base.clone(), 5)]);
            assert_eq!(pure_power(&power.add(&Poly::one(), k), k), None);
            let parts = vec![(other, 2), (base, 5)];
            let mixed = expand(&parts, k).normalised(k);
            assert_eq!(yun(&mixed, k).unwrap(), parts);
        }
    }
}

#[test]
fn powers_are_found_digit_by_digit_in_a_small_characteristic() {
    let random = &mut Random::new(10);
    for k in fields().iter().filter(|k| (2..10).contains(&k.characteristic())) {
        for round in 0..20 {
            // Irreducibles of distinct degrees are coprime. A step for each unit of the highest power would take minutes.
            let powers =
                [if round == 0 { 100_005 } else { 41 + random.below(60) }, 11 + random.below(30), 1 + random.below(10)];
            let part = |(degree, power): (usize, u64)| (irreducible(degree, k, random).normalised(k), power as usize);
            let mut parts: Vec<_> = (1..).zip(powers).map(part).collect();
            parts.reverse();
            let raised = |(g, n): &(Poly, usize)| power(g, *n as u64, Poly::one(), |a, b| a.mul(b, k));
            let f = parts.iter().fold(Poly::one(), |product, part| product.mul(&raised(part), k));
            assert_eq!(squarefree(&f, k).unwrap(), parts, "over {k}");
        }
    }
}

#[test]
fn a_wrong_backend_is_caught() {
    struct Forgetful;
    impl Backend for Forgetful {
        fn name(&self) -> &str {
            "forgetful"
        }
        fn factor_over_integers(&self, f: &[BigInt], context: &Context) -> Result<Vec<Vec<BigInt>>> {
            Ok(Builtin.factor_over_integers(f, context)?.split_off(1))
        }
    }
    let k = on(&Field::rationals(), Forgetful);
    assert!(matches!(factor(&poly(&k, &[-1, 0, 0, 0, 1]), &k), Err(Error::Internal(_))));
}

#[test]
fn backends_refuse_what_breaks_the_contract() {
    for k in backends(&Field::rationals()) {
        let (backend, context) = (k.context().backend(), k.context());
        let results = [
            backend.over_integers(&[], context).err(),
            backend.over_integers(&[1, 2, 1].map(BigInt::from), context).err(),
            backend.over_prime_field(&[1, 0, 1], 15, context).err(),
            backend.over_prime_field(&[1, 0, 1], 2, context).err(),
            backend.over_prime_field(&[7, 14], 7, context).err(),
            backend.over_galois_field(&[vec![1], vec![0, 1]], 5, &[1, 0, 1], context).err(),
        ];
        assert!(results.iter().all(|error| matches!(error, Some(Error::Invalid(_)))), "{results:?}");
    }
}

#[test]
fn the_deadline_stops_a_factorisation() {
    let f = swinnerton_dyer(5);
    for k in backends(&Field::rationals()) {
        let k = k.with_context(Context { deadline: Some(Instant::now()), ..k.context().clone() });
        assert!(matches!(factor(&f, &k), Err(Error::Limit(Limit::Time))));
    }
}

#[test]
fn the_norm_is_the_product_of_the_conjugates() {
    let (k, random) = (tower(Field::rationals(), &[&[-2, 0, 3], &[5, 0, 1]]), &mut Random::new(8));
    let f = random_poly(&k, random, 3);
    let conjugate = |signs: [i64; 4]| -> Poly {
        let flip = |c| k.coordinates(c).iter().zip(signs).map(|(c, s)| k.mul(c, &k.integer(s))).collect::<Vec<_>>();
        f.coefficients().iter().map(|c| k.element(&flip(c))).collect()
    };
    let conjugates = [[1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]].map(|signs| (conjugate(signs), 1));
    backends(&k).iter().for_each(|k| assert_eq!(norm::norm(&f, k).unwrap(), expand(&conjugates, k).normalised(k)));
}
