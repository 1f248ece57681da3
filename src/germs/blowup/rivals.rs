//! Other ways to the answer, which take turns with a long walk of the tree: the gcd, which finds a shared component;
//! a gap or a division, which finds an easier pair; and in characteristic 0 the same question modulo many primes, in
//! which no coefficient grows.
//!
//! Each gets a share of the time that has passed, so no query costs more than a few times its best route. The clock
//! chooses the route, never the answer.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::division::{Division, Outcome};
use super::lacunary;
use super::origin::{moved, time_to_move};
use super::reductions::Reductions;
use super::stop::Stop;
use crate::arithmetic::context::{Context, within_limits};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;

/// Before this time, and so much more for each term, no rival is even looked at: that reads every term.
const HEAD_START: Duration = Duration::from_micros(1000);
const HEAD_START_PER_TERM: Duration = Duration::from_nanos(1000);
/// A gcd that takes long is not 1, and so likely to be the answer. It may take this many times as long as the walk has.
const GCD_SHARE: u32 = 16;
/// Until the walk has a setback, the other rivals wait so long for each term: a deep tree translates each many times.
const WAIT_PER_TERM: Duration = Duration::from_micros(16);
/// The search for a gap and the measuring of the curves each get one part in so many of the time.
const GUIDE_SHARE: u32 = 8;
/// A rival that ran out of time tries again when the walk has taken this many times as long.
const RETRY: u32 = 2;
/// What the gcds that look for a gap cost for each term, and measuring it.
const TIME_FOR_GAPS: Duration = Duration::from_nanos(400);
const TIME_TO_MEASURE: Duration = Duration::from_nanos(700);
/// A walk that has taken one part in so many of what the primes would take is given up. Walks that are slow at all tend
/// to be very slow, so it is less than all.
const PATIENCE: u32 = 2;
/// A division gets so many fifths of the time. That it goes on at all is a good sign.
const DIVISION_FIFTHS: u32 = 3;
/// At its first try, a detour may take this many times as long as all before it, and later only as long. A gap that pays
/// is the surer sign of an easier pair.
const GAP_SHARE: u32 = 8;
const REMAINDER_SHARE: u32 = 2;

/// The multiplicity of two curves at the origin.
pub(super) type Solver<'a> = &'a (dyn Fn([&Poly2; 2], &Field) -> Result<Multiplicity> + Sync);

pub(super) struct Rivals<'a> {
    curves: [&'a Poly2; 2],
    point: &'a [Elem; 2],
    k: &'a Field,
    /// For an easier pair, unless the query has been rewritten too often.
    afresh: Option<Solver<'a>>,
    had_a_setback: AtomicBool,
    /// How many forks of the walk are under way, and the field without threads that the rivals then use.
    forks: AtomicUsize,
    on_one_thread: OnceLock<Field>,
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
    division: Option<Box<Dividing>>,
    /// Each with the time at which it is due, and its share.
    detours: Vec<(Duration, u32, Detour)>,
}

enum Stage {
    Gcd,
    /// The curves are to lose their gcd, and be moved to the origin.
    Move,
    /// The sizes of their coefficients are to be taken. They may be known to be coprime.
    Measure(Arc<[Poly2; 2]>, bool),
    /// A few primes are to give the multiplicity, and so the number of primes that prove it.
    Guide(Box<Reductions>),
    Prove(Box<Reductions>),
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
    pub(super) fn new(curves: [&'a Poly2; 2], point: &'a [Elem; 2], k: &'a Field, afresh: Option<Solver<'a>>) -> Self {
        let due = HEAD_START + HEAD_START_PER_TERM * terms(curves);
        let state = Mutex::new(State { due, stage: Stage::Gcd, gcd: None, division: None, detours: Vec::new() });
        Self {
            curves,
            point,
            k,
            afresh,
            had_a_setback: AtomicBool::new(false),
            forks: AtomicUsize::new(0),
            on_one_thread: OnceLock::new(),
            start: Instant::now(),
            state,
            answer: OnceLock::new(),
        }
    }

    /// Says that the walk has had to go back, or that this pair stands for one that was slow.
    pub(super) fn note_a_setback(&self) {
        self.had_a_setback.store(true, Ordering::Relaxed);
    }

    /// Runs `walks` that are spread over threads. Meanwhile a rival keeps to one: while it waited for its own work, its
    /// thread could take up one of these walks, which might never end without it.
    pub(super) fn forked<T>(&self, walks: impl FnOnce() -> T) -> T {
        self.forks.fetch_add(1, Ordering::Relaxed);
        let result = walks();
        self.forks.fetch_sub(1, Ordering::Relaxed);
        result
    }

    fn field(&self) -> &Field {
        let on_one_thread = || self.k.with_context(Context { parallel: false, ..self.k.context().clone() });
        if self.forks.load(Ordering::Relaxed) == 0 { self.k } else { self.on_one_thread.get_or_init(on_one_thread) }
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
        if let Ok(mut state) = self.state.try_lock() {
            while self.answer.get().is_none() {
                let now = self.start.elapsed().saturating_add(work / PATIENCE);
                let owed = state.division.as_ref().and_then(|turn| turn.time_due(now, &state.stage, state.due));
                if let Some(due) = state.detours.iter().position(|(due, ..)| now >= *due) {
                    let (_, share, detour) = state.detours.swap_remove(due);
                    let most = if let Stage::Prove(_) = state.stage { state.due } else { Duration::MAX };
                    if unless_limited(self.runs_out_on(&detour, now.saturating_mul(share).min(most)))? == Some(true) {
                        // All that have failed wait, or two would take turns with each other for good.
                        let later = now.max(self.start.elapsed()).saturating_mul(RETRY);
                        state.detours.push((later, 1, detour));
                        state.detours.iter_mut().filter(|(_, share, _)| *share == 1).for_each(|(due, ..)| *due = later);
                    }
                } else if let Some(time) = owed {
                    unless_limited(self.divide(&mut state, Instant::now().checked_add(time)))?;
                } else if now >= state.due && !self.waits(&state.stage, now) {
                    self.advance(&mut state, now)?;
                } else {
                    break;
                }
            }
        }
        self.answered()
    }

    /// Stops the walk if a rival has the answer.
    pub(super) fn answered(&self) -> Result<(), Stop> {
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
    pub(super) fn idle(curves: [&'a Poly2; 2], k: &'a Field) -> Self {
        static ORIGIN: [Elem; 2] = [Elem::ZERO; 2];
        let rivals = Self::new(curves, &ORIGIN, k, None);
        rivals.state().due = Duration::MAX;
        rivals
    }

    /// The answer of the gcd and the primes alone, if they can find one.
    #[cfg(test)]
    pub(super) fn finish(&self) -> Result<Option<Multiplicity>> {
        let mut state = self.state();
        while self.answer.get().is_none() && !matches!(state.stage, Stage::Retired) {
            self.advance(&mut state, Duration::from_secs(3600))?;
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
        match turn.division.resume(pause, self.field())? {
            None => {
                turn.spent += start.elapsed();
                state.division = Some(turn);
            }
            Some(Outcome::Settled(answer)) => _ = self.answer.get_or_init(|| Multiplicity::Finite(answer)),
            Some(Outcome::Remainder(curves)) => {
                state.detours.push((Duration::ZERO, REMAINDER_SHARE, Detour::Divided(curves)))
            }
            Some(Outcome::Fruitless) => {}
        }
        Ok(())
    }

    /// Takes a detour, and says whether its time ran out.
    fn runs_out_on(&self, detour: &Detour, time: Duration) -> Result<bool> {
        let Some(afresh) = self.afresh else { return Ok(false) };
        let found = self.within(time, |k| match detour {
            Detour::AcrossAGap(curves) => lacunary::across_any_gap(curves.each_ref(), &|pair| afresh(pair, k), k),
            Detour::Divided(curves) => afresh(curves.each_ref(), k).map(Some),
        })?;
        if let Some(Some(answer)) = found {
            self.answer.get_or_init(|| answer);
        }
        Ok(found.is_none())
    }

    /// Works at the stage that is due, and says which is next, and when.
    fn advance(&self, state: &mut State, now: Duration) -> Result<()> {
        let (later, stage) = (now.saturating_mul(RETRY), std::mem::replace(&mut state.stage, Stage::Retired));
        let next = || -> Result<_> {
            Ok(match stage {
                Stage::Gcd => match self.within(now.saturating_mul(GCD_SHARE), |k| self.seek_component(state, k))? {
                    None => (Stage::Gcd, later.saturating_mul(2 * GCD_SHARE)),
                    Some(()) => (Stage::Move, time_to_move(self.curves, self.point, self.field()).saturating_mul(2)),
                },
                Stage::Move => {
                    let gcd = state.gcd.as_ref().and_then(Option::as_ref);
                    let divisor = gcd.filter(|gcd| gcd.degree() > 0);
                    let is_new = divisor.is_some() || !self.point.iter().all(Elem::is_zero);
                    match (self.within(now.saturating_mul(GCD_SHARE), |k| self.moved(divisor, k))?, self.afresh) {
                        (None, _) => (Stage::Move, later.saturating_mul(2 * GCD_SHARE)),
                        // The walk itself is better off with these, and need not translate them again and again.
                        (Some(curves), Some(afresh)) if is_new => {
                            let answer = afresh(curves.each_ref(), self.field())?;
                            self.answer.get_or_init(|| answer);
                            RETIRED
                        }
                        (Some(curves), _) => self.enter(Arc::new(curves), gcd.is_some(), state)?,
                    }
                }
                Stage::Measure(curves, coprime) => {
                    Reductions::choose(&curves, coprime, self.field())?.map_or(RETIRED, |reductions| {
                        let due = reductions.least_time() / PATIENCE;
                        (Stage::Guide(Box::new(reductions)), due)
                    })
                }
                Stage::Guide(mut reductions) => match self.within(now, |k| reductions.guide(k))? {
                    Some(time) if reductions.is_ready() => (Stage::Prove(reductions), time / PATIENCE),
                    Some(time) => (Stage::Guide(reductions), time / PATIENCE),
                    None => (Stage::Guide(reductions), later.saturating_mul(GUIDE_SHARE)),
                },
                Stage::Prove(mut reductions) => {
                    let least = reductions.prove(self.field())?;
                    self.answer.get_or_init(|| Multiplicity::Finite(least));
                    RETIRED
                }
                Stage::Retired => RETIRED,
            })
        };
        (state.stage, state.due) = unless_limited(next())?.unwrap_or(RETIRED);
        Ok(())
    }

    /// Whether the walk is doing well enough to put off this stage.
    fn waits(&self, stage: &Stage, now: Duration) -> bool {
        let is_early = || now < WAIT_PER_TERM.saturating_mul(terms(self.curves));
        matches!(stage, Stage::Move) && !self.had_a_setback.load(Ordering::Relaxed) && is_early()
    }

    /// Enters the rivals that need the curves at the origin, and says which stage is next.
    fn enter(&self, curves: Arc<[Poly2; 2]>, coprime: bool, state: &mut State) -> Result<(Stage, Duration)> {
        if self.afresh.is_some() {
            let begun = self.start.elapsed();
            let division = within_limits(Division::new(&curves, self.field()))?;
            state.division =
                division.map(|division| Box::new(Dividing { division, begun, spent: self.start.elapsed() - begun }));
            state.detours.push((self.due_after(TIME_FOR_GAPS), GAP_SHARE, Detour::AcrossAGap(curves.clone())));
        }
        let next = (Stage::Measure(curves, coprime), self.due_after(TIME_TO_MEASURE));
        Ok(if self.k.characteristic() > 0 { RETIRED } else { next })
    }

    /// The result of `work`, unless it takes longer than `time`.
    fn within<T>(&self, time: Duration, work: impl FnOnce(&Field) -> Result<T>) -> Result<Option<T>> {
        let context = self.field().context();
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

    /// The curves at the origin with integer coordinates, divided by a common `divisor` that misses the point.
    fn moved(&self, divisor: Option<&Poly2>, k: &Field) -> Result<[Poly2; 2]> {
        let Some(divisor) = divisor else { return moved(self.curves, self.point, k) };
        let [f, g] = self.curves.map(|f| f.exact_quotient(divisor, k).map(|f| f.primitive(k)));
        moved([&f?, &g?], self.point, k)
    }
}

impl Dividing {
    /// The time that it should have now, if any. `due` is when the `stage` is.
    fn time_due(&self, now: Duration, stage: &Stage, due: Duration) -> Option<Duration> {
        let least = HEAD_START / 8 + self.spent / 8;
        if let Stage::Prove(reductions) = stage {
            // The likely answer tells how far the division must go, and a form costs about the square of its number.
            let progress = self.division.progress(reductions.likely());
            let to_go = progress.map(|part| self.spent.as_secs_f64() * (part.powi(-3) - 1.0));
            let proof = due.saturating_mul(PATIENCE);
            if self.spent < proof && to_go.is_some_and(|to_go| self.spent < proof / 32 || to_go < proof.as_secs_f64()) {
                return Some(least);
            }
        }
        let share = now.saturating_sub(self.begun) / 5 * DIVISION_FIFTHS;
        share.checked_sub(self.spent).filter(|&time| time > least && now < due).map(|time| time.min(4 * least))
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
