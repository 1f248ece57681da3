//! Products of polynomials and of truncated series. Every field comes down to words or to integers.

mod bivariate;
mod digits;
mod integer;
mod shape;
mod short;
#[cfg(test)]
mod tests;
mod transform;

pub(crate) use short::Short;

use super::gcd::height;
use super::{Poly, modular};
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::limits::MAX_DENSE_LENGTH;

/// Up to this many products of coefficients, no conversion pays.
const PLAIN_PRODUCTS: usize = 6;
/// Up to this many, nothing beats single words where they suffice.
const WORD_PRODUCTS: usize = 2_000;

impl Poly {
    pub(crate) fn mul(&self, other: &Self, k: &Field) -> Self {
        self.mul_low(other, usize::MAX, k)
    }

    /// The product modulo tⁿ.
    pub(crate) fn mul_low(&self, other: &Self, n: usize, k: &Field) -> Self {
        Self::new(mul_low(self.coefficients(), other.coefficients(), n, k))
    }
}

/// The product modulo tⁿ. Zeros at the top may be present or missing.
pub(super) fn mul_low(a: &[Elem], b: &[Elem], n: usize, k: &Field) -> Vec<Elem> {
    let (a, b) = (&a[..a.len().min(n)], &b[..b.len().min(n)]);
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let n = n.min(a.len() + b.len() - 1);
    if a.len() == 1 || b.len() == 1 || a.len() * b.len() <= PLAIN_PRODUCTS {
        return schoolbook(a, b, n, k);
    }
    if a.len() * b.len() <= WORD_PRODUCTS
        && k.modular().is_none()
        && let Some(product) = integer::by_words(a, b, n)
    {
        return product;
    }
    let ((a, ours), (b, theirs)) = (k.clear_denominators(a), k.clear_denominators(b));
    let mut product = match k.height() {
        0 => over_prime_ring(&a, &b, n, k),
        _ => over_tower(&a, &b, n, k),
    };
    k.restore_denominator(&mut product, &ours * &theirs);
    product
}

fn schoolbook(a: &[Elem], b: &[Elem], n: usize, k: &Field) -> Vec<Elem> {
    let mut product = vec![Elem::ZERO; n];
    for (i, c) in a.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        for (sum, d) in product[i..].iter_mut().zip(b) {
            k.add_mul(sum, c, d);
        }
    }
    product
}

/// Kronecker's substitution turns the generators into powers of t, and each coefficient is reduced once.
fn over_tower(a: &[Elem], b: &[Elem], n: usize, k: &Field) -> Vec<Elem> {
    let level = height(a).max(height(b));
    if level == 0 {
        return over_prime_ring(a, b, n, k);
    }
    let Some(span) = k.span(level).filter(|span| (n * span) as u64 <= MAX_DENSE_LENGTH) else {
        return schoolbook(a, b, n, k);
    };
    let [a, b] = [a, b].map(|a| {
        let mut flat = vec![Elem::ZERO; a.len() * span];
        a.iter().zip(flat.chunks_mut(span)).for_each(|(c, slots)| k.spread(c, slots));
        flat
    });
    let mut product = over_prime_ring(&a, &b, n * span, k);
    product.resize(n * span, Elem::ZERO);
    product.chunks_mut(span).map(|slots| k.collapse(level, slots)).collect()
}

/// Over Z or GF(p). Neither factor is empty or longer than n, and n is at most the length of the product.
fn over_prime_ring(a: &[Elem], b: &[Elem], n: usize, k: &Field) -> Vec<Elem> {
    match k.modular() {
        Some(ring) => modulo_prime(a, b, n, ring, k),
        None => integer::mul_low(a, b, n, k),
    }
}

fn modulo_prime(a: &[Elem], b: &[Elem], n: usize, ring: Modular, k: &Field) -> Vec<Elem> {
    let [a, b] = [a, b].map(|a| a.iter().map(Elem::residue).collect::<Vec<_>>());
    modular::mul_low_with(&a, &b, n, ring, k.context()).into_iter().map(Elem::from_residue).collect()
}
