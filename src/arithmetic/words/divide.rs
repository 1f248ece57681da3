//! Division modulo p, and arithmetic modulo a polynomial.

use super::Modular;
use super::kernel::{Sums, add_scaled};
use super::{mul, mul_low, sub, trim, trimmed};
use crate::arithmetic::power::power;

/// Whether two products with a series inverse beat long division, for the shorter of quotient and divisor.
fn newton_wins(length: usize, ring: Modular) -> bool {
    length >= if ring.is_narrow() { 1500 } else { 1200 }
}

/// The quotient and remainder by a divisor that is not zero.
pub(crate) fn div_rem(a: &[u64], divisor: &[u64], ring: Modular) -> (Vec<u64>, Vec<u64>) {
    if a.len() < divisor.len() {
        return (Vec::new(), a.to_vec());
    }
    let (degree, count) = (divisor.len() - 1, a.len() + 1 - divisor.len());
    if newton_wins(count.min(degree), ring) {
        return by_reciprocal(a, divisor, &inverse_series(&reversed(divisor), count, ring), ring);
    }
    let inverse = ring.inv(divisor[degree]);
    let mut rest = Sums::new(a.len(), ring);
    rest.add(0, 1, a);
    let mut quotient = vec![0; count];
    for (shift, q) in quotient.iter_mut().enumerate().rev() {
        *q = ring.mul(rest.get(shift + degree), inverse);
        if *q != 0 {
            rest.add(shift, ring.neg(*q), divisor);
        }
    }
    (quotient, trimmed(rest.finish()))
}

/// The remainder by a divisor that is not zero.
fn rem(a: &[u64], divisor: &[u64], ring: Modular) -> Vec<u64> {
    div_rem(a, divisor, ring).1
}

/// Replaces `a` by its remainder, in place when the quotient is short.
pub(crate) fn reduce(a: &mut Vec<u64>, divisor: &[u64], ring: Modular) {
    if a.len() > divisor.len() + 4 {
        *a = rem(a, divisor, ring);
        return;
    }
    let factor = ring.neg(ring.inv(divisor[divisor.len() - 1]));
    while let Some(shift) = a.len().checked_sub(divisor.len()) {
        let c = ring.mul(a[a.len() - 1], factor);
        add_scaled(&mut a[shift..], c, divisor, ring);
        trim(a);
    }
}

fn reversed(a: &[u64]) -> Vec<u64> {
    a.iter().rev().copied().collect()
}

/// Division, given the inverse of the reversed divisor to the length of the quotient.
fn by_reciprocal(a: &[u64], divisor: &[u64], reciprocal: &[u64], ring: Modular) -> (Vec<u64>, Vec<u64>) {
    let degree = divisor.len() - 1;
    let mut quotient = mul_low(&reversed(&a[degree..]), reciprocal, a.len() - degree, ring);
    quotient.resize(a.len() - degree, 0);
    quotient.reverse();
    let remainder = sub(&a[..degree], &mul_low(&quotient, divisor, degree, ring), ring);
    (quotient, remainder)
}

/// The inverse modulo tⁿ of a series whose constant term is not zero, by Newton's iteration.
fn inverse_series(a: &[u64], n: usize, ring: Modular) -> Vec<u64> {
    if n <= 1 {
        return vec![ring.inv(a[0]); n];
    }
    let half = n.div_ceil(2);
    let mut inverse = inverse_series(a, half, ring);
    let error = mul_low(a, &inverse, n, ring);
    let correction = mul_low(error.get(half..).unwrap_or_default(), &inverse, n - half, ring);
    inverse.resize(half, 0);
    inverse.extend(correction.iter().map(|&c| ring.neg(c)));
    trimmed(inverse)
}

/// The inverse of the reversed polynomial, modulo t to the degree.
pub(super) fn reciprocal(f: &[u64], ring: Modular) -> Vec<u64> {
    inverse_series(&reversed(f), f.len() - 1, ring)
}

/// The ring GF(p)\[t\]/(f), prepared for many products.
#[derive(Clone, Debug)]
pub(crate) struct Modulus {
    ring: Modular,
    polynomial: Vec<u64>,
    reciprocal: Vec<u64>,
}

impl Modulus {
    /// `f` has positive degree.
    pub(crate) fn new(f: &[u64], ring: Modular) -> Self {
        Self { ring, polynomial: f.to_vec(), reciprocal: reciprocal(f, ring) }
    }

    /// The remainder of any polynomial.
    pub(crate) fn reduce(&self, a: &[u64]) -> Vec<u64> {
        let length = self.polynomial.len();
        if (length + 8..2 * length - 1).contains(&a.len()) {
            by_reciprocal(a, &self.polynomial, &self.reciprocal, self.ring).1
        } else {
            rem(a, &self.polynomial, self.ring)
        }
    }

    pub(crate) fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.reduce(&mul(a, b, self.ring))
    }

    pub(crate) fn pow(&self, base: &[u64], exponent: u64) -> Vec<u64> {
        power(&base.to_vec(), exponent, vec![1], |a, b| self.mul(a, b))
    }
}
