//! The size of a polynomial over Z.

use crate::arithmetic::field::Elem;

/// What the cost of a product depends on in one factor.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    pub(super) length: usize,
    /// The number of coefficients that are not zero.
    pub(super) terms: usize,
    /// The bits in the largest coefficient, and in all together.
    pub(super) bits: usize,
    pub(super) total_bits: usize,
}

impl Shape {
    pub(super) fn of(a: &[Elem]) -> Self {
        let mut shape = Self { length: a.len(), ..Self::default() };
        for bits in a.iter().map(|c| c.integer().bits() as usize) {
            shape.terms += usize::from(bits > 0);
            shape.bits = shape.bits.max(bits);
            shape.total_bits += bits;
        }
        shape
    }

    /// About how many pieces of so many bits all coefficients make.
    pub(super) fn pieces(self, bits: usize) -> f64 {
        self.terms.max(self.total_bits / bits + self.terms / 2) as f64
    }
}
