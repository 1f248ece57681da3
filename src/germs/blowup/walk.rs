//! The recursion on jets, repeated with a larger capacity until every lowest form is in sight.
//!
//! A *capacity* is a number of coefficients: about the most that one jet, or one row of a step, may have.

use std::cell::Cell;

use rayon::prelude::*;

use super::descent::{Descent, first_capacity};
use super::jet::Jet;
use super::step::{CEILING, Node, Outcome, Turn};
use super::stop::Stop;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Shift};
use crate::error::{Error, Result};
use crate::germs::schedule::Step;
use crate::limits::{Limit, MAX_DENSE_LENGTH};
use crate::multiplicity::Multiplicity;

/// Work grows at least in step with the capacity, so all failed runs together cost less than the last
/// (benchmark: `puiseux`, `shifted`).
const CAPACITY_GROWTH: u64 = 4;
/// From this capacity on, the branches of the tree are spread over threads (benchmark: the dynatomic curves).
const PARALLEL_CAPACITY: u64 = 1 << 9;

pub(super) fn finite(sum: impl TryInto<u64>) -> Result<Multiplicity> {
    sum.try_into().map(Multiplicity::Finite).map_err(|_| Error::Internal("a sum is above Bézout's bound".into()))
}

/// A walk through the tree of two curves, which can be left after any point and taken up again.
pub(super) struct Walk<'k> {
    k: &'k Field,
    /// Unless the point is the origin.
    shifts: Option<Box<[Option<Shift<'k>>; 2]>>,
    orders: [u64; 2],
    capacity: u64,
    /// See [`Node::reduce_from`].
    reduce_from: Cell<u64>,
    /// See [`Turn::after_gcd`].
    after_gcd: bool,
    /// What the root adds to the sum, once it has taken its step in this run.
    count: Option<u128>,
    /// One for each site of the root. From a failed run they keep what has been shown to be needed.
    descents: Vec<Descent>,
}

impl<'k> Walk<'k> {
    pub(super) fn new(curves: [&Poly2; 2], point: &[Elem; 2], k: &'k Field) -> Self {
        let orders = curves.map(|f| f.order().unwrap_or(0).min(f.terms().len() as u64));
        Self {
            k,
            shifts: point.iter().any(|c| !c.is_zero()).then(|| Box::new(Shift::pair(point, k))),
            orders,
            capacity: first_capacity(orders[0].max(orders[1])),
            reduce_from: Cell::new(0),
            after_gcd: false,
            count: None,
            descents: Vec::new(),
        }
    }

    /// Whether this run has had to return to an earlier point for more terms.
    pub(super) fn has_gone_back(&self) -> bool {
        self.descents.iter().any(|descent| descent.has_gone_back)
    }

    /// Takes the step at one more point. `budget` is the work that the walk may have done in all.
    pub(super) fn step<'a>(&mut self, curves: [&Poly2; 2], budget: u64) -> Result<Step<'a, Multiplicity>> {
        let stalled = match self.advance(curves, Turn { budget, after_gcd: self.after_gcd }) {
            Ok(None) => return Ok(Step::Needs(0)),
            Ok(Some(sum)) => return finite(sum).map(Step::Answer),
            Err(Stop::SharedComponent) => return Ok(Step::Answer(Multiplicity::Infinite)),
            Err(Stop::Costly(work)) => return Ok(Step::Needs(work)),
            Err(Stop::Failed(Error::Limit(Limit::Constant | Limit::WorkingSize))) if !self.after_gcd => true,
            Err(Stop::Failed(error)) => return Err(error),
            Err(stop) => matches!(stop, Stop::Stalled),
        };
        (self.count, self.capacity) = (None, self.capacity * CAPACITY_GROWTH);
        if self.capacity > MAX_DENSE_LENGTH {
            return Err(Limit::WorkingSize.into());
        }
        // The gcd reads every term, so the walk gives way to it once a run costs as much.
        let terms = curves.iter().map(|f| f.terms().len() as u64).sum();
        let gives_way = !self.after_gcd && (stalled || 2 * self.capacity >= terms);
        self.after_gcd |= gives_way;
        Ok(Step::Needs(if gives_way { budget.saturating_add(1) } else { 0 }))
    }

    /// The sum for the whole tree, once this was its last point.
    pub(super) fn advance(&mut self, curves: [&Poly2; 2], turn: Turn) -> Result<Option<u128>, Stop> {
        let ceiling = CEILING * self.capacity;
        if self.count.is_none() {
            self.count = Some(self.at_the_root(curves, turn)?);
        } else if self.capacity >= PARALLEL_CAPACITY && self.descents.len() > 1 && self.k.context().may_spread() {
            self.descents.par_iter_mut().try_for_each(|descent| descent.finish(ceiling, turn))?;
        } else if let Some(descent) = self.descents.iter_mut().find(|descent| descent.sum().is_none()) {
            descent.step(ceiling, turn)?;
        }
        let sum = |count| self.descents.iter().try_fold(count, |sum: u128, own| Some(sum.saturating_add(own.sum()?)));
        Ok(self.count.and_then(sum))
    }

    /// Starts a run, and returns what the root counts.
    fn at_the_root(&mut self, curves: [&Poly2; 2], turn: Turn) -> Result<u128, Stop> {
        let Self { k, capacity, .. } = *self;
        let mut jet = |n: usize| -> Result<Jet<'_>> {
            let Some(shifts) = &self.shifts else { return Ok(Jet::at_origin(curves[n], capacity)) };
            // The degrees from the order up to this one hold about `capacity` terms.
            let degree = (self.orders[n] * self.orders[n] + 2 * capacity).isqrt();
            let jet = Jet::translated(curves[n], shifts, degree)?;
            self.orders[n] = jet.order().unwrap_or(degree);
            Ok(jet)
        };
        let (jets, reduce_from) = ([jet(0)?, jet(1)?], &self.reduce_from);
        let Outcome { count, sites } = Node { jets, k, smooth_steps: 0, capacity, reduce_from, turn }.step()?;
        self.descents.resize_with(sites.len(), Descent::default);
        for (descent, site) in self.descents.iter_mut().zip(sites) {
            descent.restart(site, capacity, reduce_from.get());
        }
        Ok(count)
    }
}
