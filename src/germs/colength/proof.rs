//! Lower bounds on a colength in characteristic 0, to meet the upper bound that a prime gives.
//!
//! `docs/mathematics/colength.md` proves them.

use super::dense::Layout;
use super::ideal::Ideal;
use super::sparse;
use super::staircase::{Staircase, Weights};
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::Int;
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::poly::modular::small_primes;
use crate::error::{Error, Result};
use crate::limits::Limit;

/// The count takes a table with an entry for each weight up to this.
const MAX_COUNTED_WEIGHT: u128 = 1 << 20;
/// An exact step costs about so many words modulo a prime. So an exact attempt that fails has taken about the time that
/// the primes then take (benchmark: `cusps`).
const WORDS_PER_EXACT_STEP: u64 = 200;

/// Whether the orders of the generators prove that the colength is at least the size of `guess`, a finite staircase
/// modulo some prime. They do for generators that are general among those of their orders.
pub(super) fn orders_confirm(ideal: &Ideal, guess: &Staircase) -> bool {
    let confirms = |weights| by_counting(ideal, weights) >= guess.size();
    confirms(ideal.weights) || ideal.weights != Weights::DEGREE && confirms(Weights::DEGREE)
}

/// The same from the rank of the generators' multiples, which proves it for all but finitely many primes. The guess
/// took `work` words.
pub(super) fn ranks_confirm(ideal: &Ideal, layout: &Layout, guess: &Staircase, work: u64) -> Result<bool> {
    let (size, weights) = (guess.size(), layout.weights);
    let Some(ceiling) = guess.ceiling(weights) else { return Ok(false) };
    let rank = Staircase::default().size_below(weights, ceiling) - size;
    let bits = (ideal.k.height() == 0).then(|| minor_bits(ideal, weights, ceiling, rank + 1));
    let mut steps = bits.map_or(u64::MAX, |bits| (bits / 30).saturating_mul(work) / WORDS_PER_EXACT_STEP);
    match (sparse::local(&ideal.generators, weights, ceiling, &mut steps, &ideal.k), bits) {
        (Err(Error::Limit(Limit::StandardBasis)), Some(bits)) => by_primes(ideal, layout, ceiling, size, bits),
        (exact, _) => Ok(exact?.size_below(weights, ceiling) >= size),
    }
}

/// A lower bound from the orders of the generators alone.
///
/// Modulo the first generator and the monomials of weight n or more, the dimension h(n) is known. A further generator
/// of order d lowers it by at most h(n − d).
pub(super) fn by_counting(ideal: &Ideal, weights: Weights) -> u64 {
    let orders = ideal.orders(weights);
    let [first, second, ..] = orders[..] else { return 0 };
    if first + second > MAX_COUNTED_WEIGHT {
        return 0;
    }
    // The h(n) are the coefficients of t·(1 − t^first)/((1 − t)(1 − tᵃ)(1 − tᵇ)).
    let mut h = vec![0_i64; (first + second) as usize + 2];
    h[1] += 1;
    h[first as usize + 1] -= 1;
    for step in [1, weights.0 as usize, weights.1 as usize] {
        for n in step..h.len() {
            h[n] += h[n - step];
        }
    }
    let bound = |n: usize| {
        let lower = orders[1..].iter().take_while(|&&order| order < n as u128);
        h[n] - lower.map(|&order| h[n - order as usize]).sum::<i64>()
    };
    (0..h.len()).map(bound).max().unwrap_or(0) as u64
}

/// Hadamard's bound, in bits, on the minors of this size of the matrix whose rows are the multiples of the generators
/// by monomials, below the ceiling. The coefficients are integers.
fn minor_bits(ideal: &Ideal, weights: Weights, ceiling: u128, mut size: u64) -> u64 {
    let rows_of = |f: &Poly2| {
        let mut square = Int::ZERO;
        for term in f.terms().iter().filter(|term| weights.of([term.i, term.j]) < ceiling) {
            square.add_mul(term.c.integer(), term.c.integer());
        }
        (square.bits(), Staircase::default().size_below(weights, ceiling.saturating_sub(weights.order(f))))
    };
    let mut rows: Vec<_> = ideal.generators.iter().map(rows_of).collect();
    rows.sort_unstable();
    let mut square_bits = 0_u64;
    for (bits, count) in rows.into_iter().rev() {
        square_bits = square_bits.saturating_add(bits.saturating_mul(count.min(size)));
        size -= count.min(size);
    }
    square_bits.div_ceil(2)
}

/// Whether at least `size` monomials below the ceiling are standard modulo each of some primes whose product is above
/// 2^`bits`. Then the minors that would allow fewer over Q are multiples of that product, and so are zero.
pub(super) fn by_primes(ideal: &Ideal, layout: &Layout, ceiling: u128, size: u64, bits: u64) -> Result<bool> {
    let mut reached = 0;
    for ring in small_primes() {
        let found = layout.staircase(&ideal.generators, ceiling, &Embedding::of_prime_field(ring), &ideal.k)?;
        if found.is_none_or(|(staircase, _)| staircase.size_below(layout.weights, ceiling) < size) {
            return Ok(false);
        }
        reached += u64::from(ring.p().ilog2());
        if reached > bits {
            return Ok(true);
        }
    }
    Err(Limit::Constant.into())
}
