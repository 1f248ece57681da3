//! The recursion on jets, repeated with a larger budget until every lowest form is in sight.

use rayon::prelude::*;

use super::jet::Jet;
use super::lacunary;
use super::step::{Node, Outcome, Stop};
use crate::error::{Error, Result};
use crate::field::{Elem, Field};
use crate::limits::{Limit, MAX_DENSE_LENGTH};
use crate::multiplicity::Multiplicity;
use crate::poly::{Poly2, Shift};

/// Work grows at least in step with the budget, so all failed runs together cost less than the last.
const BUDGET_GROWTH: u64 = 4;
/// From this budget on, the branches of the tree are spread over threads.
const PARALLEL_BUDGET: u64 = 1 << 9;

/// The intersection multiplicity of `f` and `g` at `point`, with every shortcut.
pub(crate) fn multiplicity(f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
    search([f, g], point, lacunary::MAX_DEPTH, k)
}

/// `depth` bounds how often the shortcut for lacunary curves may ask again.
pub(super) fn search(curves: [&Poly2; 2], point: &[Elem; 2], depth: u32, k: &Field) -> Result<Multiplicity> {
    let at_origin = point.iter().all(Elem::is_zero);
    let shifts = point.each_ref().map(|c| (!c.is_zero()).then(|| Shift::to(c, k)));
    let mut orders = curves.map(|f| f.order().unwrap_or(0).min(f.terms().len() as u64));
    let size = curves.iter().map(|f| f.terms().len() as u64).sum::<u64>();
    let mut budget = 32 + 8 * orders[0].max(orders[1]);
    let (mut gaps_tried, mut components_tried) = (false, false);
    loop {
        let mut jet = |n: usize| -> Result<Jet<'_>> {
            if at_origin {
                return Ok(Jet::at_origin(curves[n], budget));
            }
            // The degrees from the order up to this one hold about `budget` terms.
            let degree = (orders[n] * orders[n] + 2 * budget).isqrt();
            let jet = Jet::translated(curves[n], &shifts, degree, k)?;
            orders[n] = jet.order().unwrap_or(degree);
            Ok(jet)
        };
        let root = Node { jets: [jet(0)?, jet(1)?], k: k.clone(), conjugates: 1, smooth_steps: 0 };
        match run(&root, budget) {
            Ok(sum) => return finite(sum),
            Err(Stop::Infinite) => return Ok(Multiplicity::Infinite),
            Err(Stop::Failed(error)) => return Err(error),
            Err(Stop::OutOfSight) => {}
        }
        // The searches below read every term, so they wait until a run costs as much.
        if budget * 8 >= size {
            if at_origin
                && !std::mem::replace(&mut gaps_tried, true)
                && let Some(answer) = lacunary::multiplicity(curves, depth, k)?
            {
                return Ok(answer);
            }
            if !std::mem::replace(&mut components_tried, true) && share_a_component(curves, point, k)? {
                return Ok(Multiplicity::Infinite);
            }
        }
        budget *= BUDGET_GROWTH;
        if budget > MAX_DENSE_LENGTH {
            return Err(Limit::WorkingSize.into());
        }
    }
}

pub(super) fn finite(sum: u128) -> Result<Multiplicity> {
    u64::try_from(sum).map(Multiplicity::Finite).map_err(|_| Error::Internal("a sum is above Bézout's bound".into()))
}

/// Whether the gcd is found and passes through the point. A finite answer never relies on this test:
/// the recursion ends only where no component is shared.
fn share_a_component([f, g]: [&Poly2; 2], point: &[Elem; 2], k: &Field) -> Result<bool> {
    match f.gcd(g, k) {
        Ok(gcd) => Ok(gcd.evaluate(point, k)?.is_zero()),
        Err(Error::Limit(Limit::WorkingSize)) => Ok(false),
        Err(error) => Err(error),
    }
}

/// Sums the tree under `root`, one generation at a time, so that depth never touches the call stack.
fn run(root: &Node<'_>, budget: u64) -> Result<u128, Stop> {
    let Outcome { count: mut sum, children: mut generation } = root.step(budget)?;
    let parallel = root.k.context().parallel && budget >= PARALLEL_BUDGET;
    // Exact jets lose no precision, so along a shared component only this bound ends the run.
    for _ in 0..budget {
        if generation.is_empty() {
            return Ok(sum);
        }
        let outcomes: Result<Vec<_>, _> = if parallel && generation.len() > 1 {
            generation.par_iter().map(|node| node.step(budget)).collect()
        } else {
            generation.iter().map(|node| node.step(budget)).collect()
        };
        generation.clear();
        for outcome in outcomes? {
            sum = sum.saturating_add(outcome.count);
            generation.extend(outcome.children);
        }
    }
    Err(Stop::OutOfSight)
}
