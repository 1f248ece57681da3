//! Arithmetic modulo a polynomial and a prime below 128, with one byte for each coefficient.
//!
//! All is schoolbook arithmetic, but a vector instruction makes four times as many products as it does of words.

use super::divide::reciprocal;
use super::vector::vectorised;
use super::{Modular, trimmed};
use crate::arithmetic::work;

/// The columns that are kept in registers.
const BLOCK: usize = 128;

vectorised! {
    /// The first columns of a vector times a matrix, whose rows may overlap.
    fn combine_block(weights: &[u8], matrix: &[u8], stride: usize, p: u16) -> [u8; BLOCK] {
        let (mut sums, inverse, mut start) = ([0_u16; BLOCK], u32::from(u16::MAX / p), 0);
        for weights in weights.chunks(usize::from((u16::MAX - p) / ((p - 1) * (p - 1)))) {
            for &weight in weights {
                let row = &matrix[start..][..BLOCK];
                sums.iter_mut().zip(row).for_each(|(sum, &c)| *sum += u16::from(weight) * u16::from(c));
                start += stride;
            }
            for sum in &mut sums {
                // Barrett's quotient is short by at most 1.
                let rest = *sum - p * ((u32::from(*sum) * inverse) >> 16) as u16;
                *sum = rest.min(rest.wrapping_sub(p));
            }
        }
        let mut bytes = [0; BLOCK];
        bytes.iter_mut().zip(&sums).for_each(|(byte, &sum)| *byte = sum as u8);
        bytes
    }
}

/// The ring GF(p)\[t\]/(f). A residue has as many coefficients as f has roots, zeros at the top included.
pub(crate) struct ByteModulus {
    p: u8,
    /// f without its leading 1.
    lower: Vec<u8>,
    /// The inverse of the reversed f, as a series.
    reciprocal: Vec<u8>,
    /// The residues of 1, tᵖ, t²ᵖ, …, cut into strips of columns.
    frobenius: Vec<Vec<u8>>,
}

impl ByteModulus {
    /// `f` is monic, and of a degree above 1.
    pub(crate) fn new(f: &[u64], ring: Modular) -> Self {
        let (n, p) = (f.len() - 1, ring.p() as usize);
        let bytes = |words: &[u64]| (0..n).map(|i| words.get(i).map_or(0, |&c| c as u8)).collect();
        let mut modulus =
            Self { p: p as u8, lower: bytes(f), reciprocal: bytes(&reciprocal(f, ring)), frobenius: Vec::new() };
        let (mut strips, mut power) = (vec![Vec::with_capacity(n * BLOCK); n.div_ceil(BLOCK)], bytes(&[1]));
        for row in 1..=n {
            for (strip, columns) in strips.iter_mut().zip(power.chunks(BLOCK)) {
                strip.extend(columns);
                strip.resize(row * BLOCK, 0);
            }
            // A remainder takes less than twice the degree.
            for start in (0..p).step_by(n - 1) {
                power = modulus.remainder([vec![0; (n - 1).min(p - start)], power].concat());
            }
        }
        modulus.frobenius = strips;
        modulus
    }

    /// The residue of tⁱ, for i below the degree.
    pub(crate) fn monomial(&self, i: usize) -> Vec<u8> {
        (0..self.lower.len()).map(|n| u8::from(n == i)).collect()
    }

    pub(crate) fn words(a: &[u8]) -> Vec<u64> {
        trimmed(a.iter().map(|&c| c.into()).collect())
    }

    pub(crate) fn sub(&self, mut a: Vec<u8>, b: &[u8]) -> Vec<u8> {
        for (c, d) in a.iter_mut().zip(b) {
            *c = c.wrapping_sub(*d).min((*c + self.p) - d);
        }
        a
    }

    pub(crate) fn mul(&self, a: &[u8], b: &[u8]) -> Vec<u8> {
        self.remainder(self.mul_low(a, b, a.len() + b.len() - 1))
    }

    /// The p-th power.
    pub(crate) fn frobenius(&self, a: &[u8]) -> Vec<u8> {
        work::count(a.len() * a.len() / 32);
        let mut power = self
            .frobenius
            .iter()
            .map(|strip| combine_block(a, strip, BLOCK, self.p.into()))
            .collect::<Vec<_>>()
            .concat();
        power.truncate(a.len());
        power
    }

    /// `a` is longer than a residue, but less than twice as long.
    fn remainder(&self, mut a: Vec<u8>) -> Vec<u8> {
        let mut top = a.split_off(self.lower.len());
        top.reverse();
        let mut quotient = self.mul_low(&top, &self.reciprocal[..top.len()], top.len());
        quotient.reverse();
        self.sub(a, &self.mul_low(&quotient, &self.lower, self.lower.len()))
    }

    /// The first `n` coefficients of the product: `a`, reversed, times the matrix whose rows are the windows of `b`.
    fn mul_low(&self, a: &[u8], b: &[u8], n: usize) -> Vec<u8> {
        work::count(100 + a.len() * n / 64);
        let (reversed, padded) = (a.iter().rev().copied().collect::<Vec<_>>(), [&[0; BLOCK], b, &[0; BLOCK]].concat());
        let mut product = Vec::with_capacity(n + BLOCK);
        for start in (0..n).step_by(BLOCK) {
            let (low, high) = ((start + 1).saturating_sub(b.len()), a.len().min(start + BLOCK));
            let weights = &reversed[a.len() - high..a.len() - low];
            product.extend(combine_block(weights, &padded[BLOCK + start + 1 - high..], 1, self.p.into()));
        }
        product.truncate(n);
        product
    }
}
