//! Routes to one answer, which take turns by counted work.
//!
//! In each round every route may go on until it has spent its share of the budget, and then the budget doubles. So a
//! query costs at most a constant times its best route, and on one thread it always takes the same course.

use crate::arithmetic::field::Field;
use crate::arithmetic::work::Meter;
use crate::error::{Error, Result};
use crate::limits::Limit;

/// A step that is cut off is lost, so a route is cut off only at this many times its share of the budget.
const OVERRUN: u64 = 4;
/// Once every essential route has met a limit, each other may spend this much: a refusal must stay quick.
const LAST_SHARE: u64 = 1 << 26;

/// What one step of a route has come to.
pub(crate) enum Step<'a, T> {
    Answer(T),
    /// The route goes on once its share of the budget has reached so much work. That may be at once.
    Needs(u64),
    /// The route ends, and these take its place.
    LeadsTo(Vec<Route<'a, T>>),
    /// These replace all routes.
    Instead(Vec<Route<'a, T>>),
}

/// A way to the answer.
pub(crate) struct Route<'a, T> {
    name: &'static str,
    /// The multiple of the budget that the route may spend.
    share: f64,
    /// Whether the query is worth going on with, however long, while this route is.
    is_essential: bool,
    credit: u64,
    later_credit: u64,
    spent: u64,
    needs: u64,
    step: Box<dyn FnMut(u64) -> Result<Step<'a, T>> + 'a>,
}

impl<'a, T> Route<'a, T> {
    /// `step` is told the route's share of the budget. It computes in a [`metered`](Field::metered) field, whose checks cut it off.
    /// It is then called again in a later round, so it must not fail with its state half changed.
    pub(crate) fn new(name: &'static str, share: f64, step: impl FnMut(u64) -> Result<Step<'a, T>> + 'a) -> Self {
        Self { name, share, is_essential: false, credit: 0, later_credit: 0, spent: 0, needs: 0, step: Box::new(step) }
    }

    pub(crate) fn essential(self) -> Self {
        Self { is_essential: true, ..self }
    }

    /// The route starts once its share of the budget has reached so much work.
    pub(crate) fn needing(self, work: u64) -> Self {
        Self { needs: work, ..self }
    }

    /// The route may spend so much whatever the budget, until it first has to wait.
    pub(crate) fn with_credit(self, work: u64) -> Self {
        Self { credit: work, ..self }
    }

    /// The same from its second turn on.
    pub(crate) fn with_later_credit(self, work: u64) -> Self {
        Self { later_credit: work, ..self }
    }

    #[cfg(test)]
    pub(crate) fn name(&self) -> &'static str {
        self.name
    }

    fn share_of(&self, budget: u64) -> u64 {
        (budget as f64 * self.share) as u64
    }

    /// Takes the steps that the budget allows. The result is `Needs` if the route goes on.
    fn turn(&mut self, budget: u64, overrun: u64, meter: &Meter, k: &Field) -> Result<Step<'a, T>> {
        let (share, outer_limit) = (self.share_of(budget), meter.limit());
        let allowed = share.max(self.credit);
        if self.spent > allowed || self.needs > share {
            return Ok(Step::Needs(self.needs));
        }
        // The meter would have read this when the route began, had no other taken a turn since.
        let start = meter.spent() - self.spent;
        meter.set_limit(outer_limit.min(start.saturating_add(allowed.saturating_mul(overrun))));
        let result = loop {
            let result = (self.step)(share);
            self.spent = meter.spent() - start;
            match result {
                Ok(Step::Needs(work)) if self.spent <= allowed && work <= share => {}
                other => break other,
            }
        };
        meter.set_limit(outer_limit);
        let credit = self.credit.max(std::mem::take(&mut self.later_credit));
        self.credit = if matches!(result, Ok(Step::Needs(1..))) { 0 } else { credit };
        log::debug!("{} has spent {} of {allowed}, and {}", self.name, self.spent, describe(&result));
        match result {
            // Unless the time is up for all routes, it was only this turn that ended.
            Err(Error::Limit(Limit::Time)) => k.check().map(|()| Step::Needs(0)),
            other => other,
        }
    }
}

/// Routes that take turns. One that meets a limit, or does not apply, drops out.
pub(crate) struct Schedule<'a, T> {
    routes: Vec<Route<'a, T>>,
    budget: u64,
    /// The work of all routes so far.
    spent: u64,
    /// Why an essential route has dropped out.
    reason: Option<Error>,
    k: &'a Field,
}

impl<'a, T> Schedule<'a, T> {
    /// `k` is the [`metered`](Field::metered) field of the routes.
    pub(crate) fn new(routes: Vec<Route<'a, T>>, budget: u64, k: &'a Field) -> Self {
        Self { routes, budget, spent: 0, reason: None, k }
    }

    /// The answer of the route that finishes first.
    pub(crate) fn answer(mut self) -> Result<T> {
        loop {
            if let Some(answer) = self.round()? {
                return Ok(answer);
            }
        }
    }

    /// Gives each route its turn, and doubles the budget. It may serve as a step of another route.
    pub(crate) fn round(&mut self) -> Result<Option<T>> {
        let meter = self.k.context().meter.as_deref().ok_or_else(|| Error::Internal("routes need a meter".into()))?;
        let mut n = 0;
        while n < self.routes.len() {
            // A route with no other beside it is not cut off, unless it only has a last chance.
            let overrun = if matches!(&self.routes[..], [only] if only.is_essential) { u64::MAX } else { OVERRUN };
            let route = &mut self.routes[n];
            let (before, step) = (route.spent, route.turn(self.budget, overrun, meter, self.k));
            self.spent += route.spent - before;
            match step {
                Ok(Step::Answer(answer)) => {
                    log::info!("{} answers, having spent {} of {} in all", route.name, route.spent, self.spent);
                    return Ok(Some(answer));
                }
                Ok(Step::Needs(work)) => (route.needs, n) = (work, n + 1),
                Ok(Step::LeadsTo(next)) => drop(self.routes.splice(n..=n, next)),
                Ok(Step::Instead(next)) => (self.routes, n) = (next, 0),
                Err(error @ Error::Limit(Limit::Time)) => return Err(error),
                Err(error @ (Error::Limit(_) | Error::Unsupported(_))) => {
                    let is_essential = self.routes.remove(n).is_essential;
                    self.reason = self.reason.take().or(is_essential.then_some(error));
                }
                Err(error) => return Err(error),
            }
        }
        self.budget = self.budget.saturating_mul(2);
        if !self.routes.iter().any(|route| route.is_essential) {
            self.routes.retain(|route| route.share_of(self.budget) <= LAST_SHARE);
        }
        if self.routes.is_empty() {
            return Err(self.reason.take().unwrap_or(Limit::WorkingSize.into()));
        }
        Ok(None)
    }
}

/// The end of a sentence on how a turn went.
fn describe<T>(result: &Result<Step<'_, T>>) -> String {
    let names = |routes: &[Route<'_, T>]| routes.iter().map(|route| route.name).collect::<Vec<_>>().join(", ");
    match result {
        Ok(Step::Answer(_)) => "answers".into(),
        Ok(Step::Needs(0)) => "pauses".into(),
        Ok(Step::Needs(work)) => format!("waits for {work}"),
        Ok(Step::LeadsTo(routes)) if routes.is_empty() => "ends".into(),
        Ok(Step::LeadsTo(routes)) => format!("leads to {}", names(routes)),
        Ok(Step::Instead(routes)) => format!("finds an easier pair for {}", names(routes)),
        Err(Error::Limit(Limit::Time)) => "is cut off".into(),
        Err(error) => format!("fails: {error}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::work;

    /// A route that answers with its name after so much work. If it is cut off, it starts again.
    fn working<'a>(name: &'static str, units: usize, k: &'a Field) -> Route<'a, &'static str> {
        Route::new(name, 1.0, move |_| {
            (0..units / 1000).try_for_each(|_| {
                work::count(1000);
                k.check()
            })?;
            Ok(Step::Answer(name))
        })
    }

    fn first_answer<'a, T>(routes: Vec<Route<'a, T>>, budget: u64, k: &'a Field) -> Result<T> {
        Schedule::new(routes, budget, k).answer()
    }

    #[test]
    fn the_total_is_within_a_constant_times_the_best_route() {
        for best in [20_000, 170_000, 3_000_000, 50_000_000] {
            let k = &Field::rationals().metered();
            let routes = vec![working("endless", usize::MAX, k).essential(), working("best", best, k)];
            assert_eq!(first_answer(routes, 10_000, k).unwrap(), "best");
            assert!(k.context().spent() < 12 * best as u64, "{best}: {}", k.context().spent());
        }
    }

    #[test]
    fn routes_within_a_route_are_cut_off_with_it() {
        let k = &Field::rationals().metered();
        let nested =
            |_| first_answer(vec![working("endless", usize::MAX, k).essential()], 1 << 40, k).map(Step::Answer);
        let routes = vec![Route::new("nested", 1.0, nested).essential(), working("best", 1_000_000, k)];
        assert_eq!(first_answer(routes, 10_000, k).unwrap(), "best");
    }

    #[test]
    fn an_essential_route_that_meets_a_limit_leaves_the_others_a_bounded_chance() {
        let k = &Field::rationals().metered();
        let with = |units| {
            let refusing = Route::new("refusing", 1.0, |_| Err(Limit::Constant.into())).essential();
            first_answer(vec![refusing, working("other", units, k)], 10_000, k)
        };
        assert_eq!(with(1_000_000).unwrap(), "other");
        assert!(matches!(with(usize::MAX), Err(Error::Limit(Limit::Constant))));
    }
}
