//! The staircase of an ideal at the origin: look ever deeper until it closes.

use super::dense::Layout;
use super::ideal::Ideal;
use super::residues::Residues;
use super::staircase::{Staircase, Weights};
use super::{proof, share_a_component, sparse};
use crate::arithmetic::field::Elem;
use crate::error::{Error, Result};
use crate::limits::{Limit, MAX_SPARSE_STEPS};

/// The exact steps that are tried first where rows of words may be wasteful: a fraction of a millisecond.
const FIRST_STEPS: u64 = 1 << 12;
/// Above this degree, generators with fewer terms than their degree count as sparse.
const SPARSE_DEGREE: u64 = 256;
/// Most staircases have closed after so many rounds, so only then is a shared component worth a gcd.
const ROUNDS_BEFORE_GCD: u32 = 2;
/// No exponent may get near the end of a word.
const MAX_DEPTH: u128 = 1 << 62;

/// A finite staircase whose standard monomials are a basis of the quotient, or `None` if the colength is infinite.
/// The `weights` lead the monomial order.
pub(super) fn staircase(ideal: &Ideal, weights: Weights) -> Result<Option<Staircase>> {
    let (generators, k) = (&ideal.generators, &ideal.k);
    // Two generators whose lowest forms are coprime close the staircase below the sum of their orders.
    let mut depth = match ideal.orders(weights)[..] {
        [0, ..] => return Ok(Some(Staircase::unit())),
        [] | [_] => return Ok(None),
        [first, second, ..] => first + second,
    };
    let degree = generators.iter().map(|f| f.degree()).max().unwrap_or(0);
    let terms = generators.iter().map(|f| f.terms().len() as u64).sum::<u64>();
    if degree > SPARSE_DEGREE.max(terms) || k.height() > 0 {
        match exact_from(ideal, weights, depth, FIRST_STEPS) {
            Err(Error::Limit(Limit::StandardBasis)) => {}
            found => return found.map(Some),
        }
    }

    let is_infinite = || share_a_component(generators, &[Elem::ZERO, Elem::ZERO], k);
    let (mut round, mut guides) = (0, Residues::all(k));
    while let Some(fine) = Layout::weights_for(weights, depth) {
        if round == ROUNDS_BEFORE_GCD && is_infinite()? {
            return Ok(None);
        }
        let found = match k.modular() {
            Some(_) if k.height() > 0 => exact(ideal, weights, depth, &mut { u64::MAX })?,
            Some(ring) => modular(ideal, &Layout::new(fine), &Residues::of_prime_field(ring))?.map(|found| found.0),
            // Each round has a new prime, so that an unlucky one does no lasting harm.
            None => {
                let layout = Layout::new(fine);
                match modular(ideal, &layout, &guides.next().ok_or(Limit::Constant)??)? {
                    Some((guide, work)) if proof::confirms(ideal, &layout, &guide, work)? => Some(guide),
                    Some(_) => continue,
                    None => None,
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

/// The staircase modulo a prime and the work that it took, if it closes within the layout.
fn modular(ideal: &Ideal, layout: &Layout, residues: &Residues) -> Result<Option<(Staircase, u64)>> {
    let found = layout.staircase(&ideal.generators, layout.ceiling(), residues, &ideal.k)?;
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
