//! The equation of a curve in its normal form, and its repeated components.

use super::Poly2;
use crate::arithmetic::field::Field;
use crate::error::{Error, Result};

impl Poly2 {
    /// The multiple that reads best: its first printed coefficient is 1 or a positive integer.
    pub(crate) fn unit_normal(&self, k: &Field) -> Self {
        let first = self.terms().iter().find(|term| term.degree() == self.degree());
        first.map_or(Self::ZERO, |term| self.scale(&k.inv(&term.c), k).primitive(k))
    }

    /// The quotient by a known divisor.
    pub(crate) fn exact_quotient(&self, divisor: &Self, k: &Field) -> Result<Self> {
        self.checked_div(divisor, k)?.ok_or_else(|| Error::Internal("a greatest common divisor does not divide".into()))
    }

    /// A polynomial whose components are the repeated ones of this one. The field is perfect.
    pub(crate) fn repeated_part(&self, k: &Field) -> Result<Self> {
        self.gcd(&self.derivative_y(k), k)?.gcd(&self.derivative_x(k), k)
    }
}
