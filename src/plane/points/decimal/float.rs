//! Complex numbers with the 53 bits of a machine float, and an exponent that does not overflow.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// The number (re + i·im)·2^exponent. The larger part lies in [1, 2), unless both are zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Float {
    pub(super) re: f64,
    pub(super) im: f64,
    pub(super) exponent: i64,
}

/// 2ⁿ for n ≤ 1023; zero where that underflows.
#[inline]
fn power_of_two(n: i64) -> f64 {
    f64::from_bits(((n + 1023).max(0) as u64) << 52)
}

impl Float {
    /// Its exponent is below every other, so that sums need no special case.
    pub(super) const ZERO: Self = Self { re: 0.0, im: 0.0, exponent: i64::MIN / 4 };
    pub(super) const ONE: Self = Self { re: 1.0, im: 0.0, exponent: 0 };

    #[inline]
    pub(super) fn new(re: f64, im: f64, exponent: i64) -> Self {
        let larger = re.abs().max(im.abs());
        if larger < f64::MIN_POSITIVE {
            return Self::ZERO;
        }
        let shift = (larger.to_bits() >> 52) as i64 - 1023;
        let scale = power_of_two(-shift);
        Self { re: re * scale, im: im * scale, exponent: exponent + shift }
    }

    /// The number of absolute value 2^size at this angle.
    pub(super) fn polar(size: f64, angle: f64) -> Self {
        let radius = (size - size.floor()).exp2();
        Self::new(radius * angle.cos(), radius * angle.sin(), size.floor() as i64)
    }

    pub(super) fn is_zero(self) -> bool {
        self.re == 0.0 && self.im == 0.0
    }

    /// The binary logarithm of the absolute value.
    pub(super) fn size(self) -> f64 {
        (self.re * self.re + self.im * self.im).log2() / 2.0 + self.exponent as f64
    }

    /// The reciprocal; that of zero is taken as zero.
    #[inline]
    pub(super) fn inverse(self) -> Self {
        let scale = 1.0 / (self.re * self.re + self.im * self.im).max(1.0);
        Self::new(self.re * scale, -self.im * scale, -self.exponent)
    }
}

impl Add for Float {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let (a, b) = (power_of_two(self.exponent - exponent), power_of_two(other.exponent - exponent));
        Self::new(self.re * a + other.re * b, self.im * a + other.im * b, exponent)
    }
}

impl Neg for Float {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im, ..self }
    }
}

impl Sub for Float {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Float {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (re, im) = (self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re);
        Self::new(re, im, self.exponent + other.exponent)
    }
}

impl Div for Float {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        self.mul(other.inverse())
    }
}
