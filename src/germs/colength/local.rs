//! The staircase of an ideal at the origin: look ever deeper until it closes.

use super::dense::Layout;
use super::ideal::Ideal;
use super::staircase::{Staircase, Weights};
use super::{proof, share_a_component, sparse};
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::Elem;
use crate::arithmetic::words::small_primes;
use crate::error::{Error, Result};
use crate::limits::{Limit, MAX_SPARSE_STEPS};

/// The exact steps that are spent in the hope that a basis stays short: some tens of microseconds.
const HOPEFUL_STEPS: u64 = 1 << 12;
/// With at most so many terms in all, a basis in the order by degree often stays short.
const FEW_TERMS: u64 = 64;
/// Above this degree, generators with fewer terms than their degree would leave rows of words mostly empty.
const SPARSE_DEGREE: u64 = 256;
/// Most staircases have closed after so many rounds, so only then is a shared component worth a gcd.
const ROUNDS_BEFORE_GCD: u32 = 2;
/// Below so many words modulo a prime, any proof is quick.
const WORK_WORTH_A_CHOICE: u64 = 1 << 13;
/// No exponent may get near the end of a word.
const MAX_DEPTH: u128 = 1 << 62;

/// A finite staircase whose standard monomials are a basis of the quotient, or `None` if the colength is infinite.
/// Its monomial order is led by the `weights` or by the degree.
pub(super) fn staircase(ideal: &Ideal, weights: Weights) -> Result<Option<Staircase>> {
    let (generators, k) = (&ideal.generators, &ideal.k);
    if generators.iter().any(|f| f.order() == Some(0)) {
        return Ok(Some(Staircase::unit()));
    }
    if generators.len() < 2 {
        return Ok(None);
    }
    let degree = generators.iter().map(|f| f.degree()).max().unwrap_or(0);
    let terms = generators.iter().map(|f| f.terms().len() as u64).sum::<u64>();
    // In an extension, finding a prime of degree 1 costs more than a small basis.
    if degree > SPARSE_DEGREE.max(terms) || k.height() > 0 {
        for weights in [weights, Weights::DEGREE] {
            if let Some(found) = if_short(ideal, weights)? {
                return Ok(Some(found));
            }
        }
    }

    let is_infinite = || share_a_component(generators, &[Elem::ZERO, Elem::ZERO], k);
    let (mut round, mut depth, mut embeddings) =
        (0, first_depth(ideal, weights), Embedding::at_each(small_primes(), k));
    while let Some(fine) = Layout::weights_for(weights, depth) {
        if round == ROUNDS_BEFORE_GCD && is_infinite()? {
            return Ok(None);
        }
        let found = match k.modular() {
            Some(_) if k.height() > 0 => exact(ideal, weights, depth, &mut { u64::MAX })?,
            Some(ring) => modular(ideal, &Layout::new(fine), &Embedding::of_prime_field(ring))?.map(|found| found.0),
            // Each round has a new prime, so that an unlucky one does no lasting harm.
            None => {
                let (layout, embedding) = (Layout::new(fine), embeddings.next().ok_or(Limit::Constant)??);
                let mut guess = modular(ideal, &layout, &embedding)?;
                if let Some((guess, _)) = guess.take_if(|(guess, _)| proof::orders_confirm(ideal, guess)) {
                    return Ok(Some(guess));
                }
                let short = if round == 0 && terms <= FEW_TERMS { if_short(ideal, Weights::DEGREE)? } else { None };
                match guess.filter(|_| short.is_none()) {
                    Some(guess) => match proved(ideal, weights, (layout, guess), &embedding)? {
                        None => continue,
                        found => found,
                    },
                    None => short,
                }
            }
        };
        if found.is_some() {
            return Ok(found);
        }
        // A round costs the fourth power of its depth or more, so the depth grows slowly.
        (round, depth) = (round + 1, depth + depth.div_ceil(2));
    }
    if round <= ROUNDS_BEFORE_GCD && is_infinite()? {
        return Ok(None);
    }
    exact_from(ideal, weights, depth, MAX_SPARSE_STEPS).map(Some)
}

/// The staircase, unless the prime that gave this guess under these `weights` was unlucky.
///
/// A proof costs many times what the prime did. So the order by degree is tried modulo the prime too, and the one that
/// took less work there is proved (benchmark: `cusps`).
fn proved(
    ideal: &Ideal,
    weights: Weights,
    mut best: (Layout, (Staircase, u64)),
    embedding: &Embedding,
) -> Result<Option<Staircase>> {
    let (_, (guess, work)) = &best;
    let depth = guess.ceiling(weights).map(|ceiling| ceiling.div_ceil(weights.0.min(weights.1).into()));
    if weights != Weights::DEGREE
        && *work >= WORK_WORTH_A_CHOICE
        && let Some(layout) = depth.and_then(|depth| Layout::weights_for(Weights::DEGREE, depth)).map(Layout::new)
        && let Some(other) = modular(ideal, &layout, embedding)?.filter(|(_, other)| other < work)
    {
        best = (layout, other);
    }
    let (layout, (guess, work)) = best;
    Ok(proof::ranks_confirm(ideal, &layout, &guess, work)?.then_some(guess))
}

/// Two generators whose lowest forms are coprime close the staircase below the sum of their orders.
fn first_depth(ideal: &Ideal, weights: Weights) -> u128 {
    ideal.orders(weights).iter().take(2).sum()
}

/// The staircase in exact arithmetic, if that takes few steps. A short basis costs little more for being deep.
fn if_short(ideal: &Ideal, weights: Weights) -> Result<Option<Staircase>> {
    match exact_from(ideal, weights, 2 * first_depth(ideal, weights), HOPEFUL_STEPS) {
        Err(Error::Limit(Limit::StandardBasis)) => Ok(None),
        found => found.map(Some),
    }
}

/// The staircase modulo a prime and the work that it took, if it closes within the layout.
fn modular(ideal: &Ideal, layout: &Layout, embedding: &Embedding) -> Result<Option<(Staircase, u64)>> {
    let found = layout.staircase(&ideal.generators, layout.ceiling(), embedding, &ideal.k)?;
    Ok(found.filter(|(staircase, _)| closes(staircase, layout.weights, layout.ceiling())))
}

/// The staircase in exact arithmetic, if it closes below `depth`.
fn exact(ideal: &Ideal, weights: Weights, depth: u128, steps: &mut u64) -> Result<Option<Staircase>> {
    let staircase = sparse::local(&ideal.generators, weights, depth, steps, &ideal.k)?;
    Ok(closes(&staircase, weights, depth).then_some(staircase))
}

/// The staircase in exact arithmetic, or [`Limit::StandardBasis`] if it has not closed within so many steps.
pub(super) fn exact_from(ideal: &Ideal, weights: Weights, mut depth: u128, mut steps: u64) -> Result<Staircase> {
    while depth / u128::from(weights.0.min(weights.1)) <= MAX_DEPTH {
        if let Some(staircase) = exact(ideal, weights, depth, &mut steps)? {
            return Ok(staircase);
        }
        depth *= 2;
    }
    Err(Limit::StandardBasis.into())
}

fn closes(staircase: &Staircase, weights: Weights, depth: u128) -> bool {
    staircase.ceiling(weights).is_some_and(|ceiling| ceiling <= depth)
}
