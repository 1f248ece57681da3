//! Greatest common divisors and exact division in two variables.

use super::Poly2;
use crate::error::Result;
use crate::field::Field;

impl Poly2 {
    /// A greatest common divisor, up to a constant factor; zero if both are zero.
    pub(crate) fn gcd(&self, _other: &Self, _k: &Field) -> Result<Self> {
        todo!()
    }

    /// The quotient by a divisor that is not zero, if the division leaves no remainder.
    pub(crate) fn checked_div(&self, _divisor: &Self, _k: &Field) -> Result<Option<Self>> {
        todo!()
    }
}
