//! Products of polynomials and of truncated series.

use super::Poly;
use crate::field::{Elem, Field};

impl Poly {
    pub(crate) fn mul(&self, other: &Self, k: &Field) -> Self {
        self.mul_low(other, usize::MAX, k)
    }

    /// The product modulo tⁿ.
    pub(crate) fn mul_low(&self, other: &Self, n: usize, k: &Field) -> Self {
        let mut product = vec![Elem::ZERO; (self.len() + other.len()).saturating_sub(1).min(n)];
        for (i, a) in self.coefficients().iter().enumerate().take(product.len()) {
            for (sum, b) in product[i..].iter_mut().zip(other.coefficients()) {
                k.add_mul(sum, a, b);
            }
        }
        Self::new(product)
    }
}
