//! Residues modulo a word prime, and polynomials over them as plain words.
//!
//! A polynomial is a slice of residues, lowest coefficient first, whose last entry is not zero. Every
//! function returns that form. Those that divide need it in their arguments too; the others take any slice.

mod bytes;
mod divide;
mod euclid;
mod factors;
mod half_gcd;
mod kernel;
mod logarithms;
mod modular;
mod multiply;
mod narrow_ntt;
pub(super) mod ntt;
mod primes;
mod tree;
pub(crate) mod vector;

pub(crate) use bytes::ByteModulus;
pub(crate) use divide::{Modulus, div_rem, reduce};
pub(crate) use euclid::{gcd, resultant, xgcd};
pub(crate) use factors::prime_factors;
pub(crate) use half_gcd::halve;
pub(crate) use kernel::{BLOCK, Sums, add_scaled, combine, dot};
pub(crate) use logarithms::Logarithms;
pub(crate) use modular::{Modular, is_prime};
#[cfg(feature = "flint")]
pub(crate) use multiply::product_work;
pub(crate) use multiply::{mul, mul_low};
#[cfg(feature = "flint")]
pub(crate) use narrow_ntt::has_quick_transforms;
pub(crate) use primes::{primes, small_primes, spare_primes, transform_primes};
pub(crate) use tree::ProductTree;

use super::work;

/// Drops the zeros at the top.
pub(crate) fn trim(a: &mut Vec<u64>) {
    while a.last() == Some(&0) {
        a.pop();
    }
}

pub(crate) fn trimmed(mut a: Vec<u64>) -> Vec<u64> {
    trim(&mut a);
    a
}

pub(crate) fn add(a: &[u64], b: &[u64], ring: Modular) -> Vec<u64> {
    zip_with(a, b, |c, d| ring.add(c, d))
}

pub(crate) fn sub(a: &[u64], b: &[u64], ring: Modular) -> Vec<u64> {
    zip_with(a, b, |c, d| ring.sub(c, d))
}

fn zip_with(a: &[u64], b: &[u64], operation: impl Fn(u64, u64) -> u64) -> Vec<u64> {
    let mut result = vec![0; a.len().max(b.len())];
    result[..a.len()].copy_from_slice(a);
    result.iter_mut().zip(b).for_each(|(c, &d)| *c = operation(*c, d));
    trimmed(result)
}

pub(crate) fn scale(a: &[u64], factor: u64, ring: Modular) -> Vec<u64> {
    let mut result = vec![0; a.len()];
    add_scaled(&mut result, factor, a, ring);
    trimmed(result)
}

/// The associate with leading coefficient 1; zero stays zero.
pub(crate) fn monic(a: &[u64], ring: Modular) -> Vec<u64> {
    a.last().map_or_else(Vec::new, |&leading| scale(a, ring.inv(leading), ring))
}

pub(crate) fn derivative(a: &[u64], ring: Modular) -> Vec<u64> {
    trimmed((0..).zip(a).skip(1).map(|(n, &c)| ring.mul(c, ring.reduce(n))).collect())
}

pub(crate) fn evaluate(a: &[u64], at: u64, ring: Modular) -> u64 {
    work::count(4 * a.len());
    a.iter().rev().fold(0, |value, &c| ring.add(ring.mul(value, at), c))
}
