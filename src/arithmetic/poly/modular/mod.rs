//! Polynomials modulo a prime: the way from a [`Poly`] to words and back, and what can be done there.

#[cfg(test)]
mod tests;

use super::Poly;
use crate::arithmetic::field::Elem;
pub(crate) use crate::arithmetic::field::{Algebra, Crt, Lift, to_elements};
pub(crate) use crate::arithmetic::words::*;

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
