//! Greatest common divisors in one variable.

use super::Poly;
use crate::error::Result;
use crate::field::Field;

impl Poly {
    /// The normal associate: monic in characteristic p. In characteristic 0 it has coprime integer
    /// coordinates and a positive integer as its leading coefficient.
    pub(crate) fn normalised(&self, k: &Field) -> Self {
        self.monic(k).primitive(k)
    }

    /// The [`normalised`](Self::normalised) greatest common divisor; zero if both are zero.
    pub(crate) fn gcd(&self, other: &Self, k: &Field) -> Result<Self> {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            k.check()?;
            let remainder = a.div_rem(&b, k).1.normalised(k);
            (a, b) = (b, remainder);
        }
        Ok(a.normalised(k))
    }
}
