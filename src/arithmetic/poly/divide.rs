//! Division of polynomials in one variable.
//!
//! Read from the top, a quotient is a quotient of series, which is found half by half with fast
//! products. Over Q the work stays in Z: by Gauss's lemma a primitive divisor leaves an integral quotient.

use std::borrow::Cow;

use num_integer::Integer;

use super::Poly;
use super::modular::{self, Algebra, small_primes};
use super::multiply::mul_low;
use crate::arithmetic::field::{Elem, Field, Int, Modular};

/// Up to this many coordinates in the quotient or the divisor, long division wins.
const LONG_DIVISION_LENGTH: usize = 16;
/// From this many products on, it pays to look for a remainder modulo a prime first.
const SCREENING_PRODUCTS: usize = 256;
/// Up to this many products, long division in machine words is tried first.
const WORD_PRODUCTS: usize = 1 << 14;

/// The first primes are those that made the gcd's guesses, which pass there by construction.
pub(super) fn screening_prime() -> Option<Modular> {
    small_primes().nth(31)
}

impl Poly {
    /// The quotient and remainder by a divisor that is not zero.
    pub(crate) fn div_rem(&self, divisor: &Self, k: &Field) -> (Self, Self) {
        if self.len() < divisor.len() {
            return (Self::ZERO, self.clone());
        }
        if let (Some(ring), 0) = (k.modular(), k.height()) {
            let (quotient, remainder) = modular::div_rem(&modular::from_poly(self), &modular::from_poly(divisor), ring);
            return (modular::to_poly(&quotient), modular::to_poly(&remainder));
        }
        let quotient = self.integral_quotient(divisor, k).unwrap_or_else(|| self.quotient(divisor, k));
        let remainder = self.remainder(&quotient, divisor, k);
        (quotient, remainder)
    }

    /// The quotient by a divisor that is not zero, if the division leaves no remainder.
    pub(crate) fn checked_div(&self, divisor: &Self, k: &Field) -> Option<Self> {
        if k.modular().is_some() || self.len() < divisor.len() {
            return self.likely_div(divisor, k);
        }
        let products = (self.len() + 1 - divisor.len()) * divisor.degree() * k.degree();
        if products <= WORD_PRODUCTS
            && let Some(outcome) = self.checked_div_in_words(divisor)
        {
            return outcome;
        }
        if products >= SCREENING_PRODUCTS && self.has_remainder_modulo_a_prime(divisor, k) == Some(true) {
            return None;
        }
        self.likely_div(divisor, k)
    }

    /// The same where no remainder is expected. If there is one, the coefficients may swell before it shows.
    pub(super) fn likely_div(&self, divisor: &Self, k: &Field) -> Option<Self> {
        if k.modular().is_some() || self.len() < divisor.len() {
            let (quotient, remainder) = self.div_rem(divisor, k);
            return remainder.is_zero().then_some(quotient);
        }
        let quotient = if k.height() == 0 { self.integral_quotient(divisor, k)? } else { self.quotient(divisor, k) };
        self.remainder(&quotient, divisor, k).is_zero().then_some(quotient)
    }

    /// The quotient by a known divisor.
    pub(crate) fn div_exact(&self, divisor: &Self, k: &Field) -> Self {
        if k.modular().is_some() && k.height() == 0 || self.len() < divisor.len() {
            return self.div_rem(divisor, k).0;
        }
        self.integral_quotient(divisor, k).unwrap_or_else(|| self.quotient(divisor, k))
    }

    /// Long division by a primitive integer polynomial; the outer `None` if it does not fit machine words.
    fn checked_div_in_words(&self, divisor: &Self) -> Option<Option<Self>> {
        let (mut rest, mut words) = (Vec::with_capacity(self.len()), Vec::with_capacity(divisor.len()));
        for c in self.coefficients() {
            rest.push(c.as_int()?.to_i128()?);
        }
        for c in divisor.coefficients() {
            words.push(c.as_int()?.to_i64()?);
        }
        if words.iter().fold(0, |gcd, word| if gcd == 1 { 1 } else { word.unsigned_abs().gcd(&gcd) }) != 1 {
            return None;
        }
        let leading = words.pop()?;
        for top in (words.len()..rest.len()).rev() {
            let c = i64::try_from(rest[top]).ok()?;
            if c.checked_rem(leading)? != 0 {
                return Some(None);
            }
            rest[top] = (c / leading).into();
            for (r, &d) in rest[top - words.len()..top].iter_mut().zip(&words) {
                *r = r.checked_sub(i128::from(c / leading) * i128::from(d))?;
            }
        }
        let (remainder, quotient) = rest.split_at(words.len());
        Some(remainder.iter().all(|&r| r == 0).then(|| quotient.iter().map(|&q| Elem::Int(Int::new(q))).collect()))
    }

    fn has_remainder_modulo_a_prime(&self, divisor: &Self, k: &Field) -> Option<bool> {
        let algebra = Algebra::new(k, screening_prime()?)?;
        let divisor = algebra.monic(&algebra.image(divisor.coefficients())?)?;
        Some(algebra.div_rem(&algebra.image(self.coefficients())?, &divisor).1.iter().any(|&c| c != 0))
    }

    fn remainder(&self, quotient: &Self, divisor: &Self, k: &Field) -> Self {
        let mut low = mul_low(quotient.coefficients(), divisor.coefficients(), divisor.degree(), k);
        low.resize(divisor.degree(), Elem::ZERO);
        if low == self.coefficients()[..low.len()] {
            return Self::ZERO;
        }
        self.coefficients().iter().zip(&low).map(|(c, d)| k.sub(c, d)).collect()
    }

    /// The quotient over any field, for a divisor that is not the longer.
    fn quotient(&self, divisor: &Self, k: &Field) -> Self {
        let top = &self.coefficients()[divisor.degree()..];
        if k.modular().is_none() && k.height() == 0 {
            // Pseudo-division: this multiple has an integral quotient.
            let scale = Elem::Int(divisor.primitive(k).leading().integer().pow(top.len() as u64));
            let scale = k.mul(&scale, &k.primitive_scale(top));
            let scaled = Self::new(top.to_vec()).scale(&scale, k).raised(divisor.degree());
            if let Some(quotient) = scaled.integral_quotient(divisor, k) {
                return quotient.scale(&k.inv(&scale), k);
            }
        }
        let inverse = k.inv(divisor.leading());
        Self::new(divide_top(top, divisor.coefficients(), &|c| Some(k.mul(c, &inverse)), k).unwrap_or_default())
    }

    /// The quotient over Q, if it needs no denominators beyond those of the dividend and the divisor's
    /// content. That is so whenever the remainder is zero.
    fn integral_quotient(&self, divisor: &Self, k: &Field) -> Option<Self> {
        if k.modular().is_some() || k.height() > 0 {
            return None;
        }
        // Gauss's lemma needs the whole dividend integral, not only the top that is divided.
        let (dividend, denominator) = k.clear_denominators(self.coefficients());
        let top = &dividend[divisor.degree()..];
        let scale = k.primitive_scale(divisor.coefficients());
        let divisor = if scale.is_one() { Cow::Borrowed(divisor) } else { Cow::Owned(divisor.scale(&scale, k)) };
        let leading = divisor.leading().integer();
        let divide = |c: &Elem| {
            let (quotient, remainder) = c.integer().div_rem(leading);
            remainder.is_zero().then_some(Elem::Int(quotient))
        };
        let quotient = Self::new(divide_top(top, divisor.coefficients(), &divide, k)?);
        let scale = k.div(&scale, &Elem::Int(denominator));
        Some(if scale.is_one() { quotient } else { quotient.scale(&scale, k) })
    }
}

/// The quotient, from as many top coefficients of the dividend, unless `divide` (by the divisor's
/// leading coefficient) fails.
fn divide_top(top: &[Elem], divisor: &[Elem], divide: &impl Fn(&Elem) -> Option<Elem>, k: &Field) -> Option<Vec<Elem>> {
    let mut quotient = top.to_vec();
    eliminate(&mut quotient, &divisor[..divisor.len() - 1], divide, k)?;
    Some(quotient)
}

/// Turns `top` into the quotient. `lower` is the divisor without its leading term.
fn eliminate(top: &mut [Elem], lower: &[Elem], divide: &impl Fn(&Elem) -> Option<Elem>, k: &Field) -> Option<()> {
    let lower = &lower[lower.len().saturating_sub(top.len() - 1)..];
    if lower.len() <= LONG_DIVISION_LENGTH / k.degree() {
        for n in (0..top.len()).rev() {
            let (rest, done) = top.split_at_mut(n);
            if !done[0].is_zero() {
                done[0] = divide(&done[0])?;
                let negated = k.neg(&done[0]);
                rest.iter_mut().rev().zip(lower.iter().rev()).for_each(|(c, d)| k.add_mul(c, &negated, d));
            }
        }
        return Some(());
    }
    let (low, high) = top.split_at_mut(top.len() / 2);
    eliminate(high, lower, divide, k)?;
    // The product ends where `high` starts.
    let mut product = mul_low(high, lower, lower.len(), k);
    product.resize(lower.len(), Elem::ZERO);
    low.iter_mut().rev().zip(product.iter().rev()).for_each(|(c, d)| k.sub_assign(c, d));
    eliminate(low, lower, divide, k)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::random::Random;
    use crate::testing::{fields, poly, random_poly, random_unit, towers};

    #[test]
    fn a_denominator_may_stand_in_the_low_terms_alone() {
        let k = &Field::rationals();
        let divisor = crate::testing::poly(k, &[-1, 3]);
        let third = Poly::constant(k.inv(&k.integer(3_i64)));
        assert_eq!(divisor.monic(k).checked_div(&divisor, k), Some(third));
    }

    #[test]
    fn division_undoes_a_product() {
        let random = &mut Random::new(1);
        for k in fields().iter().chain(&towers()[..4]) {
            let sizes = [(0, 0), (4, 0), (0, 3), (3, 1), (5, 6), (16, 17), (17, 17), (70, 20), (20, 70)];
            for (m, n) in sizes.into_iter().take(if k.degree() > 6 { 5 } else { 9 }) {
                let [q, b] = [m, n].map(|degree| {
                    let [c, d] = [(); 2].map(|()| random_unit(&k.subfield(0), random));
                    random_poly(k, random, degree).scale(&k.div(&c, &d), k)
                });
                let product = q.mul(&b, k);
                assert_eq!(product.div_exact(&b, k), q, "{k:?} {m} {n}");
                assert_eq!(product.checked_div(&b, k), Some(q.clone()));
                if n > 0 {
                    let r = random_poly(k, random, n - 1);
                    assert_eq!(product.add(&r, k).checked_div(&b, k), None);
                    assert_eq!(product.add(&r, k).div_rem(&b, k), (q, r));
                }
            }
        }
    }

    #[test]
    fn a_quotient_may_need_new_denominators() {
        let (random, k) = (&mut Random::new(2), &Field::rationals());
        for (m, n) in [(1, 1), (5, 2), (60, 25), (2, 5)] {
            let (a, b) = (random_poly(k, random, m), random_poly(k, random, n - 1).add(&poly(k, &[14]).raised(n), k));
            let (quotient, remainder) = a.div_rem(&b, k);
            assert!(remainder.len() < b.len());
            assert_eq!(quotient.mul(&b, k).add(&remainder, k), a);
            assert_eq!(a.checked_div(&b, k), None);
        }
    }
}
