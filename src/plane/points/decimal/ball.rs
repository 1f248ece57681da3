//! Complex discs of any precision. Every operation returns a disc that holds the exact result.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::float::Float;
use crate::arithmetic::field::{Elem, Int};

/// Added to a logarithm to cover the rounding errors made in computing it.
pub(super) const SLACK: f64 = 1e-5;
/// The logarithm of zero.
pub(super) const NOTHING: f64 = f64::NEG_INFINITY;

/// An upper bound on log₂(2ᵃ + 2ᵇ).
pub(super) fn log_sum(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    if low == NOTHING || high == f64::INFINITY { high } else { high + (1.0 + (low - high).exp2()).log2() + SLACK }
}

/// The disc with centre (re + i·im)·2^exponent and radius 2^radius.
#[derive(Clone, Debug)]
pub(super) struct Ball {
    pub(super) re: BigInt,
    pub(super) im: BigInt,
    pub(super) exponent: i64,
    pub(super) radius: f64,
}

/// n·2^shift, rounded down.
pub(super) fn shifted(n: &BigInt, shift: i64) -> BigInt {
    if shift >= 0 { n << shift } else { n >> -shift }
}

/// About n/2^shift, read from the two highest words.
fn leading(n: &BigInt, shift: u64) -> f64 {
    let words = n.iter_u64_digits().enumerate().rev().take(2);
    let scale = |index: usize| 2_f64.powi((64 * index as i64 - shift as i64).max(-2000) as i32);
    let size: f64 = words.map(|(index, word)| word.to_f64().unwrap_or(0.0) * scale(index)).sum();
    if n.is_negative() { -size } else { size }
}

impl Ball {
    pub(super) const ZERO: Self = Self { re: BigInt::ZERO, im: BigInt::ZERO, exponent: 0, radius: NOTHING };

    fn integer(n: &Int) -> Self {
        Self { re: n.to_big().into_owned(), ..Self::ZERO }
    }

    /// An element of a number field, where the generator of each level has its value in `generators`.
    pub(super) fn of(c: &Elem, generators: &[Self], precision: u64) -> Self {
        match c.as_ratio() {
            Some((n, d)) if d.is_one() => Self::integer(n).rounded(precision),
            Some((n, d)) => Self::integer(n).rounded(precision).div(&Self::integer(d).rounded(precision), precision),
            None => {
                let coefficients = Self::of_all(c.coefficients(c.level()), generators, precision);
                generators[c.level() as usize - 1].value_of(&coefficients, precision)
            }
        }
    }

    pub(super) fn of_all(elements: &[Elem], generators: &[Self], precision: u64) -> Vec<Self> {
        elements.iter().map(|c| Self::of(c, generators, precision)).collect()
    }

    /// A point close to `z`.
    pub(super) fn near(z: Float) -> Self {
        let [re, im] = [z.re, z.im].map(|part| BigInt::from((part * 2_f64.powi(52)) as i64));
        if z.is_zero() { Self::ZERO } else { Self { re, im, exponent: z.exponent - 52, radius: NOTHING } }
    }

    fn bits(&self) -> u64 {
        self.re.bits().max(self.im.bits())
    }

    pub(super) fn centre(&self) -> Float {
        let bits = self.bits();
        Float::new(leading(&self.re, bits), leading(&self.im, bits), self.exponent + bits as i64)
    }

    /// The binary logarithm of the centre's absolute value, to within [`SLACK`].
    pub(super) fn size(&self) -> f64 {
        self.centre().size()
    }

    /// Whether the radius is at most 2^−bits of the centre's absolute value.
    pub(super) fn is_accurate(&self, bits: f64) -> bool {
        self.radius <= self.size() - bits
    }

    pub(super) fn with_radius(self, radius: f64) -> Self {
        Self { radius, ..self }
    }

    /// The real and the imaginary part.
    pub(super) fn parts(&self) -> [Self; 2] {
        [&self.re, &self.im].map(|part| Self { re: part.clone(), im: BigInt::ZERO, ..*self })
    }

    pub(super) fn rounded(mut self, precision: u64) -> Self {
        let excess = self.bits().saturating_sub(precision);
        if excess > 0 {
            self.re >>= excess;
            self.im >>= excess;
            self.exponent += excess as i64;
            self.radius = log_sum(self.radius, self.exponent as f64 + 0.5);
        }
        self
    }

    pub(super) fn add(&self, other: &Self, precision: u64) -> Self {
        let mut radius = log_sum(self.radius, other.radius);
        if self.bits() == 0 || other.bits() == 0 {
            return if self.bits() == 0 { other } else { self }.clone().with_radius(radius);
        }
        let top = |ball: &Self| ball.exponent + ball.bits() as i64;
        let lowest = self.exponent.min(other.exponent);
        let exponent = lowest.max(top(self).max(top(other)) - precision as i64);
        if exponent > lowest {
            radius = log_sum(radius, exponent as f64 + 1.5);
        }
        let sum = |a, b| shifted(a, self.exponent - exponent) + shifted(b, other.exponent - exponent);
        Self { re: sum(&self.re, &other.re), im: sum(&self.im, &other.im), exponent, radius }
    }

    pub(super) fn sub(&self, other: &Self, precision: u64) -> Self {
        self.add(&Self { re: -&other.re, im: -&other.im, ..*other }, precision)
    }

    pub(super) fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: -&self.im, ..*self }
    }

    pub(super) fn mul(&self, other: &Self, precision: u64) -> Self {
        // The error is at most r·(|b| + s) + |a|·s for the discs (a, r) and (b, s). Zero times anything is zero.
        let product = |a: f64, b: f64| if a == NOTHING || b == NOTHING { NOTHING } else { a + b + 2.0 * SLACK };
        let mut radius = product(self.radius, log_sum(other.size(), other.radius));
        if other.radius > NOTHING {
            radius = log_sum(radius, product(self.size(), other.radius));
        }
        let re = &self.re * &other.re - &self.im * &other.im;
        let im = &self.re * &other.im + &self.im * &other.re;
        let exponent = if re.is_zero() && im.is_zero() { 0 } else { self.exponent + other.exponent };
        Self { re, im, exponent, radius }.rounded(precision)
    }

    /// The quotient. Its radius is infinite unless the divisor stays well clear of zero.
    pub(super) fn div(&self, divisor: &Self, precision: u64) -> Self {
        if divisor.bits() == 0 || !divisor.is_accurate(2.0) {
            return Self::ZERO.with_radius(f64::INFINITY);
        }
        let (norm, shift) = (&divisor.re * &divisor.re + &divisor.im * &divisor.im, precision + divisor.bits());
        let exponent = -divisor.exponent - shift as i64;
        // |1/(b + e) − 1/b| ≤ 2|e|/|b|² for |e| ≤ |b|/2.
        let radius = log_sum(divisor.radius + 1.0 - 2.0 * divisor.size(), exponent as f64 + 0.5);
        let (re, im) = ((&divisor.re << shift) / &norm, -(&divisor.im << shift) / &norm);
        self.mul(&Self { re, im, exponent, radius }, precision)
    }

    /// The value here of the polynomial with these coefficients.
    pub(super) fn value_of(&self, coefficients: &[Self], precision: u64) -> Self {
        coefficients.iter().rev().fold(Self::ZERO, |value, c| value.mul(self, precision).add(c, precision))
    }
}
