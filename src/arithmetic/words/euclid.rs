//! Euclid's algorithm modulo p, and what follows from it. The time is quadratic in the degree.

use super::Modular;
use super::divide::reduce;
use super::{div_rem, monic, mul, scale, sub};

/// The monic greatest common divisor; zero if both are zero.
pub(crate) fn gcd(a: &[u64], b: &[u64], ring: Modular) -> Vec<u64> {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    while !b.is_empty() {
        reduce(&mut a, &b, ring);
        std::mem::swap(&mut a, &mut b);
    }
    monic(&a, ring)
}

/// The monic gcd g, and s and t of least degree with `s·a + t·b = g`.
pub(crate) fn xgcd(a: &[u64], b: &[u64], ring: Modular) -> (Vec<u64>, Vec<u64>, Vec<u64>) {
    let (mut r, mut next_r) = (a.to_vec(), b.to_vec());
    let (mut s, mut next_s) = (vec![1], Vec::new());
    while !next_r.is_empty() {
        let (quotient, remainder) = div_rem(&r, &next_r, ring);
        let following = sub(&s, &mul(&quotient, &next_s, ring), ring);
        (r, next_r, s, next_s) = (next_r, remainder, next_s, following);
    }
    let inverse = r.last().map_or(0, |&leading| ring.inv(leading));
    let (g, s) = (scale(&r, inverse, ring), scale(&s, inverse, ring));
    let t = if b.is_empty() { Vec::new() } else { div_rem(&sub(&g, &mul(&s, a, ring), ring), b, ring).0 };
    (g, s, t)
}

/// The determinant of Sylvester's matrix, for the actual degrees; 0 if either polynomial is zero.
pub(crate) fn resultant(a: &[u64], b: &[u64], ring: Modular) -> u64 {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    let mut result = 1;
    while let (Some(m), Some(n)) = (a.len().checked_sub(1), b.len().checked_sub(1)) {
        if n == 0 {
            return ring.mul(result, ring.pow(b[0], m as u64));
        }
        reduce(&mut a, &b, ring);
        // Res(a, b) = (−1)^(mn) · lc(b)^(m − deg r) · Res(b, r), for the remainder r.
        result = ring.mul(result, ring.pow(b[n], (m + 1 - a.len()) as u64));
        if m & n & 1 == 1 {
            result = ring.neg(result);
        }
        std::mem::swap(&mut a, &mut b);
    }
    0
}
