//! The recursion on jets, repeated with a larger budget until every lowest form is in sight.

use rayon::prelude::*;

use super::branch::Branch;
use super::descent::{Bounds, first_budget, sum_under};
use super::jet::Jet;
use super::lacunary;
use super::step::{CEILING, Node, Outcome, Stop};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Shift};
use crate::error::{Error, Result};
use crate::limits::{Limit, MAX_DENSE_LENGTH};
use crate::multiplicity::Multiplicity;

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
    let mut budget = first_budget(orders[0].max(orders[1]));
    let mut budgets = Vec::new();
    let (mut gaps_tried, mut components_tried) = (false, false);
    loop {
        let mut jet = |n: usize| -> Result<Jet<'_>> {
            if at_origin {
                return Ok(Jet::at_origin(curves[n], budget));
            }
            // The degrees from the order up to this one hold about `budget` terms.
            let degree = (orders[n] * orders[n] + 2 * budget).isqrt();
            let jet = Jet::translated(curves[n], &shifts, degree)?;
            orders[n] = jet.order().unwrap_or(degree);
            Ok(jet)
        };
        let root = Node { jets: [jet(0)?, jet(1)?], k, smooth_steps: 0, budget, patient: components_tried };
        let stalled = match run(&root, &mut budgets) {
            Ok(sum) => return finite(sum),
            Err(Stop::Infinite) => return Ok(Multiplicity::Infinite),
            Err(Stop::Failed(error)) => return Err(error),
            Err(stop) => matches!(stop, Stop::Stalled),
        };
        // The searches below read every term, so they wait until a run costs as much.
        if stalled || budget * 8 >= size {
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

/// The sum for the whole tree. `budgets` holds what each branch of the root has learnt in earlier runs.
fn run(root: &Node<'_>, budgets: &mut Vec<Vec<u64>>) -> Result<u128, Stop> {
    let Outcome { count, branches } = root.step()?;
    let bounds = Bounds { ceiling: CEILING * root.budget, patient: root.patient };
    budgets.resize(branches.len(), Vec::new());
    let walk = |(branch, budgets): (Branch, &mut Vec<u64>)| {
        if branch.smooth_steps > 0 {
            *budgets = vec![root.budget.max(budgets.first().copied().unwrap_or(0))];
        }
        sum_under(branch, budgets, bounds)
    };
    if root.k.context().parallel && root.budget >= PARALLEL_BUDGET && branches.len() > 1 {
        let sums = branches.into_par_iter().zip(budgets).map(walk);
        Ok(count.saturating_add(sums.try_reduce(|| 0, |a, b| Ok(a.saturating_add(b)))?))
    } else {
        branches.into_iter().zip(budgets).try_fold(count, |sum, pair| Ok(sum.saturating_add(walk(pair)?)))
    }
}
