//! Polynomials modulo a prime: the way from a [`Poly`] to words and back, and what can be done there.

#[cfg(test)]
mod tests;

use super::Poly;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::Elem;
pub(crate) use crate::arithmetic::field::{Algebra, Lift, to_elements};
pub(crate) use crate::arithmetic::words::*;

/// From this length of the shorter factor on, FLINT's transforms win, unless ours [are at their best](has_quick_transforms).
#[cfg(feature = "flint")]
const FLINT_LENGTH: usize = 70;
#[cfg(feature = "flint")]
const FLINT_LENGTH_NARROW: usize = 200;

/// As [`mul_low`], on the context's backend.
#[cfg_attr(not(feature = "flint"), expect(unused_variables))]
pub(crate) fn mul_low_with(a: &[u64], b: &[u64], n: usize, ring: Modular, context: &Context) -> Vec<u64> {
    #[cfg(feature = "flint")]
    if a.len().min(b.len()).min(n) >= if ring.is_narrow() { FLINT_LENGTH_NARROW } else { FLINT_LENGTH }
        && !has_quick_transforms([a.len(), b.len()], ring)
        && context.uses_flint()
    {
        use crate::arithmetic::flint::NmodPoly;
        crate::arithmetic::work::count(product_work(a, b, n, ring));
        return NmodPoly::new(a, ring).mul_low(&NmodPoly::new(b, ring), n).coefficients().to_vec();
    }
    mul_low(a, b, n, ring)
}

/// The words of a polynomial over GF(p).
pub(crate) fn from_poly(a: &Poly) -> Vec<u64> {
    a.coefficients().iter().map(Elem::residue).collect()
}

pub(crate) fn to_poly(a: &[u64]) -> Poly {
    a.iter().map(|&c| Elem::from_residue(c)).collect()
}

/// The image of a polynomial over Q, unless p divides a denominator. The degree may drop.
pub(crate) fn image(a: &Poly, ring: Modular) -> Option<Vec<u64>> {
    let mut words = Vec::with_capacity(a.len());
    for c in a.coefficients() {
        words.push(ring.image(c)?);
    }
    Some(trimmed(words))
}
