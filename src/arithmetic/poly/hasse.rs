//! Hasse derivatives, which give Taylor's formula in every characteristic.

use super::{Poly2, Term};
use crate::arithmetic::field::{Elem, Field};

impl Poly2 {
    /// The coefficient of uⁱvʲ in f(x + u, y + v).
    pub(crate) fn hasse_derivative(&self, [i, j]: [u64; 2], k: &Field) -> Poly2 {
        Self::from_distinct(self.terms().iter().filter(|term| term.i >= i && term.j >= j).map(|term| {
            let factor = k.mul(&binomial(term.i, i, k), &binomial(term.j, j, k));
            Term { i: term.i - i, j: term.j - j, c: k.mul(&term.c, &factor) }
        }))
    }
}

/// In characteristic p it is the product of the binomial coefficients of the digits (Lucas).
fn binomial(mut n: u64, mut r: u64, k: &Field) -> Elem {
    let base = Some(k.characteristic()).filter(|&p| p > 0).unwrap_or(u64::MAX);
    let (mut above, mut below) = (Elem::ONE, Elem::ONE);
    while r > 0 {
        if r % base > n % base {
            return Elem::ZERO;
        }
        for step in 0..r % base {
            above = k.mul(&above, &k.integer(n % base - step));
            below = k.mul(&below, &k.integer(step + 1));
        }
        (n, r) = (n / base, r / base);
    }
    k.div(&above, &below)
}
