//! Division of polynomials in one variable.

use super::Poly;
use crate::field::{Elem, Field};

impl Poly {
    /// The quotient and remainder by a divisor that is not zero.
    pub(crate) fn div_rem(&self, divisor: &Self, k: &Field) -> (Self, Self) {
        let inverse = k.inv(divisor.leading());
        let mut rest = self.coefficients().to_vec();
        let mut quotient = vec![Elem::ZERO; (self.len() + 1).saturating_sub(divisor.len())];
        for (shift, q) in quotient.iter_mut().enumerate().rev() {
            *q = k.mul(&rest.pop().unwrap_or_default(), &inverse);
            for (c, d) in rest[shift..].iter_mut().zip(divisor.coefficients()) {
                k.sub_mul(c, q, d);
            }
        }
        (Self::new(quotient), Self::new(rest))
    }

    /// The quotient by a divisor that is not zero, if the division leaves no remainder.
    pub(crate) fn checked_div(&self, divisor: &Self, k: &Field) -> Option<Self> {
        let (quotient, remainder) = self.div_rem(divisor, k);
        remainder.is_zero().then_some(quotient)
    }

    /// The quotient by a known divisor.
    pub(crate) fn div_exact(&self, divisor: &Self, k: &Field) -> Self {
        self.div_rem(divisor, k).0
    }
}
