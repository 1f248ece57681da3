//! The recursion on jets, repeated with a larger budget until every lowest form is in sight.
//!
//! A *budget* is a number of coefficients: about the most that one jet, or one row of a step, may have.

use std::borrow::Cow;
use std::cell::Cell;

use rayon::prelude::*;

use super::descent::{Bounds, MAX_FORKS, Need, first_budget, sum_under};
use super::jet::Jet;
use super::lacunary;
use super::rivals::Rivals;
use super::site::Site;
use super::small;
use super::step::{CEILING, Node, Outcome};
use super::stop::Stop;
use crate::arithmetic::field::{Elem, Field, Integral};
use crate::arithmetic::poly::{Poly2, Shift};
use crate::error::{Error, Result};
use crate::limits::{Limit, MAX_DENSE_LENGTH};
use crate::multiplicity::Multiplicity;

/// Work grows at least in step with the budget, so all failed runs together cost less than the last.
const BUDGET_GROWTH: u64 = 4;
/// From this budget on, the branches of the tree are spread over threads.
const PARALLEL_BUDGET: u64 = 1 << 9;
/// Above this degree of a number field, integral generators lengthen the coordinates by more than they save.
const MAX_REWRITTEN_DEGREE: usize = 16;

const ORIGIN: [Elem; 2] = [Elem::ZERO; 2];

/// The intersection multiplicity of `f` and `g` at `point`, with every shortcut.
pub(crate) fn multiplicity(f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
    let rest = lacunary::beyond_the_other([f, g]);
    let [f, g] = rest.as_ref().map_or([f, g], |(kept, rest)| [kept, rest]);
    if k.characteristic() > 0 {
        return with_rivals([f, g], point, lacunary::MAX_DEPTH, k);
    }
    let at_origin = point.iter().all(Elem::is_zero);
    if at_origin && let Some(answer) = small::multiplicity([f, g]) {
        return Ok(Multiplicity::Finite(answer));
    }
    // With fractions, each sum and product takes a gcd. At the origin the walk clears those of the terms that it reads.
    let [f, g] = [f, g].map(|f| if at_origin { Cow::Borrowed(f) } else { f.with_fewer_fractions(k) });
    if let Some(integral) = (k.degree() <= MAX_REWRITTEN_DEGREE).then(|| Integral::of(k)).flatten() {
        let [f, g] = [&f, &g].map(|f| f.map_coefficients(|c| integral.scaled_image(c)));
        let point = point.each_ref().map(|c| integral.image(c));
        // The point may have gained a denominator, and a huge power of that is past the limits.
        match with_rivals([&f, &g], &point, lacunary::MAX_DEPTH, &integral.k) {
            Err(Error::Limit(Limit::Constant | Limit::WorkingSize)) if !at_origin => {}
            answer => return answer,
        }
    }
    with_rivals([&f, &g], point, lacunary::MAX_DEPTH, k)
}

/// `depth` bounds how often the query may be rewritten.
fn with_rivals(curves: [&Poly2; 2], point: &[Elem; 2], depth: u32, k: &Field) -> Result<Multiplicity> {
    let afresh = |curves: [&Poly2; 2], k: &Field| with_rivals(curves, &ORIGIN, depth - 1, k);
    let rivals = Rivals::new(curves, point, k, (depth > 0).then_some(&afresh));
    if depth < lacunary::MAX_DEPTH {
        rivals.note_a_setback();
    }
    search(curves, point, depth, &rivals, k)
}

fn search(curves: [&Poly2; 2], point: &[Elem; 2], depth: u32, rivals: &Rivals<'_>, k: &Field) -> Result<Multiplicity> {
    let at_origin = point.iter().all(Elem::is_zero);
    let shifts = (!at_origin).then(|| Box::new(Shift::pair(point, k)));
    let mut orders = curves.map(|f| f.order().unwrap_or(0).min(f.terms().len() as u64));
    let size = curves.iter().map(|f| f.terms().len() as u64).sum::<u64>();
    // Failed runs leave what they have shown to be needed: at the root, and at each depth under each of its sites.
    let (mut budget, reduce_from, mut needs) = (first_budget(orders[0].max(orders[1])), &Cell::new(0), Vec::new());
    let mut patient = false;
    while budget <= MAX_DENSE_LENGTH {
        let mut jet = |n: usize| -> Result<Jet<'_>> {
            let Some(shifts) = &shifts else { return Ok(Jet::at_origin(curves[n], budget)) };
            // The degrees from the order up to this one hold about `budget` terms.
            let degree = (orders[n] * orders[n] + 2 * budget).isqrt();
            let jet = Jet::translated(curves[n], shifts, degree)?;
            orders[n] = jet.order().unwrap_or(degree);
            Ok(jet)
        };
        let root = Node { jets: [jet(0)?, jet(1)?], k, smooth_steps: 0, budget, patient, reduce_from, rivals };
        let stalled = match run(root, &mut needs) {
            Ok(sum) => return lacunary::finite(sum),
            Err(Stop::Answered(answer)) => return Ok(answer),
            Err(Stop::Failed(Error::Limit(Limit::Constant | Limit::WorkingSize))) if !patient => true,
            Err(Stop::Failed(error)) => return Err(error),
            Err(stop) => matches!(stop, Stop::Stalled),
        };
        // The searches below read every term, so they wait until a run costs as much.
        if !patient && (stalled || budget * 8 >= size) {
            let ask = |curves: [&Poly2; 2]| with_rivals(curves, &ORIGIN, depth - 1, k);
            if at_origin
                && depth > 0
                && let Some(answer) = lacunary::multiplicity(curves, &ask, k)?
            {
                return Ok(answer);
            }
            if rivals.share_a_component()? {
                return Ok(Multiplicity::Infinite);
            }
            rivals.note_a_setback();
            patient = true;
        }
        budget *= BUDGET_GROWTH;
    }
    Err(Limit::WorkingSize.into())
}

/// The sum for the whole tree. `needs` holds what each site of the root has learnt in earlier runs.
fn run(root: Node<'_>, needs: &mut Vec<Vec<Need>>) -> Result<u128, Stop> {
    let Node { k, budget, patient, reduce_from, rivals, .. } = root;
    let Outcome { count, sites } = root.step()?;
    let (bounds, reduce_from) =
        (Bounds { ceiling: CEILING * budget, patient, forks: MAX_FORKS, rivals }, reduce_from.get());
    needs.resize(sites.len(), vec![Need::default()]);
    let walk = |(site, needs): (Site, &mut Vec<Need>)| {
        needs[0].reduce_from = needs[0].reduce_from.max(reduce_from);
        if site.smooth_steps > 0 {
            needs.truncate(1);
            needs[0].budget = needs[0].budget.max(budget);
        }
        sum_under(site, needs, bounds)
    };
    if budget >= PARALLEL_BUDGET && sites.len() > 1 && k.context().may_spread() {
        let sums = sites.into_par_iter().zip(needs).map(walk);
        Ok(count.saturating_add(rivals.forked(|| sums.try_reduce(|| 0, |a, b| Ok(a.saturating_add(b))))?))
    } else {
        sites.into_iter().zip(needs).try_fold(count, |sum, pair| Ok(sum.saturating_add(walk(pair)?)))
    }
}

/// The answer of the rivals alone, for comparing with the walk's.
#[cfg(test)]
pub(super) fn by_rivals(f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Option<Multiplicity>> {
    Rivals::new([f, g], point, k, None).finish()
}

/// The answer with no rival taking a turn, and no rewriting.
#[cfg(test)]
pub(super) fn by_the_walk(f: &Poly2, g: &Poly2, k: &Field) -> Result<Multiplicity> {
    search([f, g], &ORIGIN, 0, &Rivals::idle([f, g], k), k)
}
