//! Other ways to the answer, which take turns with a long walk of the tree: the gcd, which finds a shared component;
//! a gap or a division, which finds an easier pair; and in characteristic 0 the same question modulo many primes, in
//! which no coefficient grows.
//!
//! Each gets a share of the time that has passed, so no query costs more than a few times its best route. The clock
//! chooses the route, never the answer.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::division::Division;
use super::lacunary;
use super::reductions::{Reductions, Solver};
use super::stop::Stop;
use crate::arithmetic::context::{Context, within_limits};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Shift};
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;

/// Before this time, and so much more for each term, no rival is even looked at: that reads every term.
const HEAD_START: Duration = Duration::from_micros(1000);
const HEAD_START_PER_TERM: Duration = Duration::from_nanos(1000);
/// A gcd that takes long is not 1, and so likely to be the answer. It may take this many times as long as the walk has.
const GCD_SHARE: u32 = 16;
/// Moving the curves to the origin, measuring them, and the first two primes each get one part in so many of the time.
/// A proof takes dozens of primes, so if these need more, it cannot win yet.
const GUIDE_SHARE: u32 = 8;
/// A rival that ran out of time tries again when the walk has taken this many times as long.
const RETRY: u32 = 2;
/// What one step of a translation costs.
const TIME_PER_SHIFT_STEP: Duration = Duration::from_nanos(20);
/// What the gcds that look for a gap cost for each term, and measuring it.
const TIME_FOR_GAPS: Duration = Duration::from_nanos(400);
const TIME_TO_MEASURE: Duration = Duration::from_nanos(700);
/// A walk that has taken one part in so many of what the primes would take is given up. Walks that are slow at all tend
/// to be very slow, so it is less than all.
const PATIENCE: u32 = 3;
/// A division gets one part in so many of the time.
const DIVISION_SHARE: u32 = 3;
/// A detour may take this many times as long as all before it.
const DETOUR_SHARE: u32 = 8;
/// A remainder is worth a fresh start if its order has risen by so much.
const GAIN_WORTH_KEEPING: u64 = 6;

/// What the rivals ask of the driver.
#[derive(Clone, Copy)]
pub(super) struct Solvers<'a> {
    pub(super) modulo_a_prime: Solver<'a>,
    /// For an easier pair, unless the query has been rewritten too often.
    pub(super) afresh: Option<Solver<'a>>,
}

pub(super) struct Rivals<'a> {
    curves: [&'a Poly2; 2],
    point: &'a [Elem; 2],
    k: &'a Field,
    /// Without them, no rival takes a turn unasked.
    solvers: Option<Solvers<'a>>,
    start: Instant,
    state: Mutex<State>,
    answer: OnceLock<Multiplicity>,
}

struct State {
    /// The time from the start at which the next stage is due.
    due: Duration,
    stage: Stage,
    /// Once it has been sought: the gcd, unless it is too large to find.
    gcd: Option<Option<Poly2>>,
    division: Option<Dividing>,
    /// Each with the time at which it is due.
    detours: Vec<(Duration, Detour)>,
}

enum Stage {
    Gcd,
    /// The curves are to lose their gcd, and be moved to the origin.
    Move,
    /// The sizes of their coefficients are to be taken. They may be known to be coprime.
    Measure(Arc<[Poly2; 2]>, bool),
    /// A first prime is to give the multiplicity, and so the number of primes.
    Guide(Box<Reductions>),
    /// Primes of so many bits are to prove it.
    Prove(Box<Reductions>, f64),
    Retired,
}

const RETIRED: (Stage, Duration) = (Stage::Retired, Duration::MAX);

/// A way to other pairs of curves. They are mostly far easier, but may be harder, so it has a time limit.
enum Detour {
    AcrossAGap(Arc<[Poly2; 2]>),
    Divided([Poly2; 2]),
}

/// A division, with the time from the start at which it was begun, and the time that it has had.
struct Dividing {
    division: Division,
    begun: Duration,
    spent: Duration,
}

impl<'a> Rivals<'a> {
    pub(super) fn new(
        curves: [&'a Poly2; 2],
        point: &'a [Elem; 2],
        k: &'a Field,
        solvers: Option<Solvers<'a>>,
    ) -> Self {
        let due = HEAD_START + HEAD_START_PER_TERM * terms(curves);
        let state = Mutex::new(State { due, stage: Stage::Gcd, gcd: None, division: None, detours: Vec::new() });
        Self { curves, point, k, solvers, start: Instant::now(), state, answer: OnceLock::new() }
    }

    /// Lets the rivals take the turns that are due, and stops the walk once one has the answer.
    pub(super) fn turn(&self) -> Result<(), Stop> {
        self.turn_before(Duration::ZERO)
    }

    /// The same before work that is known to take so long, which a quicker rival spares.
    pub(super) fn turn_before(&self, work: Duration) -> Result<(), Stop> {
        self.k.check()?;
        if work.is_zero() && self.start.elapsed() < HEAD_START {
            return Ok(());
        }
        // While one thread gives a rival its turn, the others walk on.
        if let Some(solvers) = self.solvers
            && let Ok(mut state) = self.state.try_lock()
        {
            while self.answer.get().is_none() {
                let elapsed = self.start.elapsed();
                let now = elapsed.saturating_add(work / PATIENCE);
                // The division gets its share of the long work ahead, once the short stages have shown what that is.
                let is_proof = matches!(state.stage, Stage::Prove(..));
                let ahead = if is_proof { work.min(state.due.saturating_mul(PATIENCE)) } else { work };
                let owed = state.division.as_ref().and_then(|turn| turn.time_due(elapsed.saturating_add(ahead)));
                if let Some(due) = state.detours.iter().position(|(due, _)| now >= *due) {
                    let (_, detour) = state.detours.swap_remove(due);
                    if unless_limited(self.runs_out_on(&detour, now, solvers))? == Some(true) {
                        state.detours.push((now.max(self.start.elapsed()).saturating_mul(RETRY), detour));
                    }
                } else if let Some(time) = owed.filter(|_| is_proof || now < state.due) {
                    unless_limited(self.divide(&mut state, Instant::now().checked_add(time)))?;
                } else if now >= state.due {
                    self.advance(&mut state, now, solvers)?;
                } else {
                    break;
                }
            }
        }
        self.answer.get().map_or(Ok(()), |&answer| Err(Stop::Answered(answer)))
    }

    /// Whether the gcd is found and passes through the point, however long that takes. A finite answer never
    /// relies on this test: the recursion ends only where no component is shared.
    pub(super) fn share_a_component(&self) -> Result<bool> {
        self.seek_component(&mut self.state(), self.k)?;
        Ok(self.answer.get() == Some(&Multiplicity::Infinite))
    }

    /// Rivals that never take a turn.
    #[cfg(test)]
    pub(super) fn none(k: &'a Field) -> Self {
        static ZERO: Poly2 = Poly2::ZERO;
        static ORIGIN: [Elem; 2] = [Elem::ZERO; 2];
        Self::new([&ZERO; 2], &ORIGIN, k, None)
    }

    /// The answer of the gcd and the primes alone, if they can find one.
    #[cfg(test)]
    pub(super) fn finish(&self) -> Result<Option<Multiplicity>> {
        let mut state = self.state();
        while self.answer.get().is_none() && !matches!(state.stage, Stage::Retired) {
            self.advance(&mut state, Duration::from_secs(3600), self.solvers.unwrap())?;
        }
        Ok(self.answer.get().copied())
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn seek_component(&self, state: &mut State, k: &Field) -> Result<()> {
        if state.gcd.is_none() {
            let gcd = within_limits(self.curves[0].gcd(self.curves[1], k))?;
            if let Some(gcd) = &gcd
                && gcd.evaluate(self.point, k)?.is_zero()
            {
                self.answer.get_or_init(|| Multiplicity::Infinite);
            }
            state.gcd = Some(gcd);
        }
        Ok(())
    }

    fn divide(&self, state: &mut State, pause: Option<Instant>) -> Result<()> {
        let (Some(mut turn), start) = (state.division.take(), Instant::now()) else { return Ok(()) };
        if !turn.division.resume(pause, self.k)? {
            turn.spent += start.elapsed();
            state.division = Some(turn);
        } else if turn.division.gain() >= GAIN_WORTH_KEEPING {
            state.detours.push((Duration::ZERO, Detour::Divided(turn.division.into_curves())));
        }
        Ok(())
    }

    /// Takes a detour, and says whether its time ran out.
    fn runs_out_on(&self, detour: &Detour, now: Duration, solvers: Solvers<'_>) -> Result<bool> {
        let Some(afresh) = solvers.afresh else { return Ok(false) };
        let found = self.within(now.saturating_mul(DETOUR_SHARE), |k| match detour {
            Detour::AcrossAGap(curves) => lacunary::across_any_gap(curves.each_ref(), &|pair| afresh(pair, k), k),
            Detour::Divided(curves) => afresh(curves.each_ref(), k).map(Some),
        })?;
        if let Some(Some(answer)) = found {
            self.answer.get_or_init(|| answer);
        }
        Ok(found.is_none())
    }

    /// Works at the stage that is due, and says which is next, and when.
    fn advance(&self, state: &mut State, now: Duration, solvers: Solvers<'_>) -> Result<()> {
        let (later, stage) = (now.saturating_mul(RETRY), std::mem::replace(&mut state.stage, Stage::Retired));
        let next = || -> Result<_> {
            Ok(match stage {
                Stage::Gcd => match self.within(now.saturating_mul(GCD_SHARE), |k| self.seek_component(state, k))? {
                    None => (Stage::Gcd, later.saturating_mul(2 * GCD_SHARE)),
                    Some(()) => (Stage::Move, self.time_to_move().saturating_mul(GUIDE_SHARE)),
                },
                Stage::Move => {
                    let gcd = state.gcd.as_ref().and_then(Option::as_ref);
                    let Some(curves) = self.within(later, |k| self.moved(gcd, k))? else {
                        return Ok((Stage::Move, later.saturating_mul(2 * GUIDE_SHARE)));
                    };
                    let (curves, begun, spent) = (Arc::new(curves), self.start.elapsed(), Duration::ZERO);
                    if solvers.afresh.is_some() {
                        let division = within_limits(Division::new(&curves, self.k))?;
                        state.division = division.map(|division| Dividing { division, begun, spent });
                        state.detours.push((self.due_after(TIME_FOR_GAPS), Detour::AcrossAGap(curves.clone())));
                    }
                    let next = (Stage::Measure(curves, gcd.is_some()), self.due_after(TIME_TO_MEASURE));
                    if self.k.characteristic() > 0 { RETIRED } else { next }
                }
                Stage::Measure(curves, coprime) => {
                    Reductions::new(&curves, coprime, self.k)?.map_or(RETIRED, |reductions| {
                        let due = reductions.least_time();
                        (Stage::Guide(Box::new(reductions)), due)
                    })
                }
                Stage::Guide(mut reductions) => {
                    match self.within(now / GUIDE_SHARE, |k| reductions.guide(solvers.modulo_a_prime, k))? {
                        Some(Some((bits, time))) => (Stage::Prove(reductions, bits), time / PATIENCE),
                        _ => (Stage::Guide(reductions), later),
                    }
                }
                Stage::Prove(mut reductions, bits) => {
                    let least = reductions.prove(bits, solvers.modulo_a_prime, self.k)?;
                    self.answer.get_or_init(|| Multiplicity::Finite(least));
                    RETIRED
                }
                Stage::Retired => RETIRED,
            })
        };
        (state.stage, state.due) = unless_limited(next())?.unwrap_or(RETIRED);
        Ok(())
    }

    /// The result of `work`, unless it takes longer than `time`.
    fn within<T>(&self, time: Duration, work: impl FnOnce(&Field) -> Result<T>) -> Result<Option<T>> {
        let context = self.k.context();
        let deadline = Instant::now().checked_add(time).into_iter().chain(context.deadline).min();
        match work(&self.k.with_context(Context { deadline, ..context.clone() })) {
            Err(Error::Limit(Limit::Time)) => self.k.check().map(|()| None),
            other => other.map(Some),
        }
    }

    /// When a stage is due that takes so long for each coordinate of each term.
    fn due_after(&self, time: Duration) -> Duration {
        time.saturating_mul(terms(self.curves)).saturating_mul(self.k.degree() as u32).saturating_mul(GUIDE_SHARE)
    }

    /// About the time that moving both curves to the origin takes.
    fn time_to_move(&self) -> Duration {
        let steps = |f: &&Poly2| {
            let [m, n] = [f.degree_x(), f.degree_y()].map(|degree| degree as f64 + 1.0);
            let moving = self.point.iter().zip([m, n]).filter(|(c, _)| !c.is_zero());
            moving.map(|(_, length)| m * n * length / 4.0).sum::<f64>()
        };
        let seconds =
            self.curves.iter().map(steps).sum::<f64>() * self.k.degree() as f64 * TIME_PER_SHIFT_STEP.as_secs_f64();
        Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
    }

    /// The curves at the origin with integer coordinates, divided by their `gcd`, which misses the point.
    fn moved(&self, gcd: Option<&Poly2>, k: &Field) -> Result<[Poly2; 2]> {
        let shifts = self.point.each_ref().map(|c| (!c.is_zero()).then(|| Shift::to(c, k)));
        let [f, g] = self.curves.map(|f| -> Result<Poly2> {
            let cofactor = gcd.filter(|gcd| gcd.degree() > 0).map(|gcd| f.exact_quotient(gcd, k)).transpose()?;
            Ok(Poly2::from_distinct(cofactor.as_ref().unwrap_or(f).shift_both(&shifts, u64::MAX)?).primitive(k))
        });
        Ok([f?, g?])
    }
}

impl Dividing {
    /// The time that it is owed, unless that is too little for a turn.
    fn time_due(&self, now: Duration) -> Option<Duration> {
        let share = now.saturating_sub(self.begun / 2) / DIVISION_SHARE;
        share.checked_sub(self.spent).filter(|&time| time > HEAD_START / 8 + self.spent / 8)
    }
}

fn terms([f, g]: [&Poly2; 2]) -> u32 {
    (f.terms().len() + g.terms().len()) as u32
}

/// `None` if a rival has met a limit, within which the walk may yet stay.
fn unless_limited<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Limit(limit)) if limit != Limit::Time => Ok(None),
        other => other.map(Some),
    }
}
