//! Primes for the vector kernels of elimination.

use std::sync::{Mutex, PoisonError};

use crate::arithmetic::words::{Modular, is_prime};

/// Each prime has a root of unity of this order. A higher one would leave too few primes.
pub(super) const ROOT_ORDER: u64 = 1 << 10;

/// The most bits that a result may be planned to have. It leaves a third of the primes to spare.
pub(super) const PRIME_BITS: u64 = 1 << 20;

/// The 50,000 or so primes between 2²⁹ and 2³⁰ that are 1 modulo [`ROOT_ORDER`], falling.
pub(crate) fn transform_primes() -> impl Iterator<Item = Modular> {
    (0..).map_while(transform_prime)
}

/// Millions of primes between 2²⁹ and 2³⁰: the [`transform_primes`], and then those with ever fewer roots of unity.
pub(crate) fn lane_primes() -> impl Iterator<Item = Modular> {
    let with_order = |order: u64| ((1 << 29) + order + 1..1 << 30).step_by(2 * order as usize);
    let others = (1..ROOT_ORDER.ilog2()).rev().flat_map(move |twos| with_order(1 << twos));
    transform_primes().chain(others.filter(|&p| is_prime(p)).map(Modular::new))
}

/// The n-th of the [`transform_primes`], counted from 0.
pub(super) fn transform_prime(n: usize) -> Option<Modular> {
    static FOUND: Mutex<Vec<Modular>> = Mutex::new(Vec::new());
    let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    while found.len() <= n {
        let last = found.last().map_or((1 << 30) + 1, |ring| ring.p());
        let mut candidates = (1..).map(|n| last - n * ROOT_ORDER).take_while(|&p| p > 1 << 29);
        found.push(Modular::new(candidates.find(|&p| is_prime(p))?));
    }
    Some(found[n])
}
