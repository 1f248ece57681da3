//! The recursion on jets, repeated with a larger budget until every lowest form is in sight.
//!
//! A *budget* is a number of coefficients: about the most that one jet, or one row of a step, may have.

use std::cell::Cell;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::descent::{Bounds, Need, first_budget, sum_under};
use super::jet::Jet;
use super::lacunary;
use super::rivals::{Rivals, Solvers};
use super::site::Site;
use super::step::{CEILING, Node, Outcome};
use super::stop::Stop;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Shift};
use crate::error::{Error, Result};
use crate::limits::{Limit, MAX_DENSE_LENGTH};
use crate::multiplicity::Multiplicity;

/// Work grows at least in step with the budget, so all failed runs together cost less than the last.
const BUDGET_GROWTH: u64 = 4;
/// From this budget on, the branches of the tree are spread over threads.
const PARALLEL_BUDGET: u64 = 1 << 9;

const ORIGIN: [Elem; 2] = [Elem::ZERO; 2];

/// What failed runs have shown to be needed. Any values are sound, so a like pair of curves may start from them.
#[derive(Clone, Default)]
struct Needs {
    /// The budget of the root, and the need of each depth under each of its sites.
    root: u64,
    reduce_from: u64,
    under: Vec<Vec<Need>>,
    /// Whether gaps and a shared component have been looked for, so that long work is in order.
    patient: bool,
}

/// The intersection multiplicity of `f` and `g` at `point`, with every shortcut.
pub(crate) fn multiplicity(f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
    with_rivals([f, g], point, lacunary::MAX_DEPTH, k)
}

/// `depth` bounds how often the query may be rewritten.
fn with_rivals(curves: [&Poly2; 2], point: &[Elem; 2], depth: u32, k: &Field) -> Result<Multiplicity> {
    // Each prime starts from what the one before has learnt, even if that one ran out of time.
    let learnt = Mutex::<Needs>::default();
    let learnt = || learnt.lock().unwrap_or_else(PoisonError::into_inner);
    let modulo_a_prime = |curves: [&Poly2; 2], k: &Field| {
        let mut needs = learnt().clone();
        let answer = search(curves, &ORIGIN, depth, &mut needs, &Rivals::new(curves, &ORIGIN, k, None), k);
        *learnt() = needs;
        answer
    };
    let afresh = |curves: [&Poly2; 2], k: &Field| with_rivals(curves, &ORIGIN, depth - 1, k);
    let solvers = Solvers { modulo_a_prime: &modulo_a_prime, afresh: (depth > 0).then_some(&afresh) };
    search(curves, point, depth, &mut Needs::default(), &Rivals::new(curves, point, k, Some(solvers)), k)
}

fn search(
    curves: [&Poly2; 2],
    point: &[Elem; 2],
    depth: u32,
    needs: &mut Needs,
    rivals: &Rivals<'_>,
    k: &Field,
) -> Result<Multiplicity> {
    let shifts = point.each_ref().map(|c| (!c.is_zero()).then(|| Shift::to(c, k)));
    let mut orders = curves.map(|f| f.order().unwrap_or(0).min(f.terms().len() as u64));
    let size = curves.iter().map(|f| f.terms().len() as u64).sum::<u64>();
    needs.root = needs.root.max(first_budget(orders[0].max(orders[1])));
    let mut searched = false;
    while needs.root <= MAX_DENSE_LENGTH {
        let budget = needs.root;
        let mut jet = |n: usize| -> Result<Jet<'_>> {
            if *point == ORIGIN {
                return Ok(Jet::at_origin(curves[n], budget));
            }
            // The degrees from the order up to this one hold about `budget` terms.
            let degree = (orders[n] * orders[n] + 2 * budget).isqrt();
            let jet = Jet::translated(curves[n], &shifts, degree)?;
            orders[n] = jet.order().unwrap_or(degree);
            Ok(jet)
        };
        let (patient, reduce_from) = (needs.patient, Cell::from_mut(&mut needs.reduce_from));
        let root = Node { jets: [jet(0)?, jet(1)?], k, smooth_steps: 0, budget, patient, reduce_from, rivals };
        let stalled = match run(&root, &mut needs.under) {
            Ok(sum) => return lacunary::finite(sum),
            Err(Stop::Answered(answer)) => return Ok(answer),
            Err(Stop::Failed(Error::Limit(Limit::Constant | Limit::WorkingSize))) if !searched => true,
            Err(Stop::Failed(error)) => return Err(error),
            Err(stop) => matches!(stop, Stop::Stalled),
        };
        // The searches below read every term, so they wait until a run costs as much.
        if !searched && (stalled || budget * 8 >= size) {
            let ask = |curves: [&Poly2; 2]| with_rivals(curves, &ORIGIN, depth - 1, k);
            if *point == ORIGIN
                && depth > 0
                && let Some(answer) = lacunary::multiplicity(curves, &ask, k)?
            {
                return Ok(answer);
            }
            if rivals.share_a_component()? {
                return Ok(Multiplicity::Infinite);
            }
            (searched, needs.patient) = (true, true);
        }
        needs.root *= BUDGET_GROWTH;
    }
    Err(Limit::WorkingSize.into())
}

/// The sum for the whole tree. `needs` holds what each site of the root has learnt in earlier runs.
fn run(root: &Node<'_>, needs: &mut Vec<Vec<Need>>) -> Result<u128, Stop> {
    let Outcome { count, sites } = root.step()?;
    let bounds = Bounds { ceiling: CEILING * root.budget, patient: root.patient, rivals: root.rivals };
    needs.resize(sites.len(), vec![Need::default()]);
    let (budget, reduce_from) = (root.budget, root.reduce_from.get());
    let walk = |(site, needs): (Site, &mut Vec<Need>)| {
        needs[0].reduce_from = needs[0].reduce_from.max(reduce_from);
        if site.smooth_steps > 0 {
            needs.truncate(1);
            needs[0].budget = needs[0].budget.max(budget);
        }
        sum_under(site, needs, bounds)
    };
    if root.k.context().parallel && root.budget >= PARALLEL_BUDGET && sites.len() > 1 {
        let sums = sites.into_par_iter().zip(needs).map(walk);
        Ok(count.saturating_add(sums.try_reduce(|| 0, |a, b| Ok(a.saturating_add(b)))?))
    } else {
        sites.into_iter().zip(needs).try_fold(count, |sum, pair| Ok(sum.saturating_add(walk(pair)?)))
    }
}

/// The answer of the rivals alone, for comparing with the walk's.
#[cfg(test)]
pub(super) fn by_rivals(f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Option<Multiplicity>> {
    let solvers = Solvers { modulo_a_prime: &|[f, g], k| multiplicity(f, g, &ORIGIN, k), afresh: None };
    Rivals::new([f, g], point, k, Some(solvers)).finish()
}

/// The answer with no rival taking a turn, and no rewriting.
#[cfg(test)]
pub(super) fn by_the_walk(f: &Poly2, g: &Poly2, k: &Field) -> Result<Multiplicity> {
    search([f, g], &ORIGIN, 0, &mut Needs::default(), &Rivals::new([f, g], &ORIGIN, k, None), k)
}
