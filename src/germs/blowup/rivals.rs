//! Two other ways to the answer, which take turns with a long walk of the tree: the gcd, which finds a shared
//! component, and in characteristic 0 the same walk modulo many primes, in which no coefficient grows.
//!
//! A rival starts only when the walk has taken about as long as the rival will, so no query costs more than a few
//! times its best route. The clock chooses the route, never the answer.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::height::{Heights, with_rational_pivot};
use super::primes::{Proof, not_integral};
use super::stop::Stop;
use crate::arithmetic::context::{Context, within_limits};
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::arithmetic::poly::{Poly2, Shift, Term};
use crate::arithmetic::words::primes;
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;

/// Before this time, and so much more for each term, no rival is even looked at: that reads every term.
const HEAD_START: Duration = Duration::from_micros(1000);
const HEAD_START_PER_TERM: Duration = Duration::from_nanos(1000);
/// A gcd that takes long is not 1, and so likely to be the answer. It may take this many times as long as the walk has.
const GCD_SHARE: u32 = 16;
/// Moving the curves to the origin, and the first two primes, each get one part in so many of the walk's time. A proof
/// takes dozens of primes, so if these need more, it cannot win yet.
const GUIDE_SHARE: u32 = 6;
/// A rival that ran out of time tries again when the walk has taken this many times as long.
const RETRY: u32 = 4;
/// The least that one term costs for each bit of the primes, and that one step of a translation costs, in seconds.
const SECONDS_PER_TERM_AND_BIT: f64 = 0.3e-9;
const SECONDS_PER_SHIFT_STEP: f64 = 20e-9;
/// A walk that has taken this share of what the primes would take is given up. Walks that are slow at all tend
/// to be very slow, so it is less than all.
const PATIENCE: f64 = 0.3;

/// The multiplicity of two curves over GF(p) at the origin.
pub(super) type Solver<'a> = &'a (dyn Fn([&Poly2; 2], &Field) -> Result<Multiplicity> + Sync);

pub(super) struct Rivals<'a> {
    curves: [&'a Poly2; 2],
    point: &'a [Elem; 2],
    k: &'a Field,
    solver: Solver<'a>,
    start: Instant,
    state: Mutex<State>,
    answer: OnceLock<Multiplicity>,
}

struct State {
    /// The time from the start at which the next stage is due.
    due: Duration,
    stage: Stage,
    gcd: Option<Gcd>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Gcd {
    Constant,
    /// It misses the point, or is too large to find.
    NoUse,
}

enum Stage {
    Gcd,
    /// The curves are to be moved to the origin and measured.
    Measure,
    /// A first prime is to give the multiplicity, and so the number of primes.
    Guide(Box<Reductions>),
    /// Primes of so many bits are to prove it.
    Prove(Box<Reductions>, f64),
    Retired,
}

/// The curves at the origin with integer coordinates, and what their reductions have shown.
struct Reductions {
    curves: [Poly2; 2],
    heights: Heights,
    coprime: bool,
    proof: Proof<Box<dyn Iterator<Item = Modular> + Send>>,
}

impl<'a> Rivals<'a> {
    pub(super) fn new(curves: [&'a Poly2; 2], point: &'a [Elem; 2], k: &'a Field, solver: Solver<'a>) -> Self {
        let due = HEAD_START + HEAD_START_PER_TERM * (curves[0].terms().len() + curves[1].terms().len()) as u32;
        let state = Mutex::new(State { due, stage: Stage::Gcd, gcd: None });
        Self { curves, point, k, solver, start: Instant::now(), state, answer: OnceLock::new() }
    }

    /// Lets the rivals take the turn that is due, if any, and stops the walk once one has the answer.
    pub(super) fn turn(&self) -> Result<(), Stop> {
        self.turn_before(Duration::ZERO)
    }

    /// The same before work that is known to take so long, which a quicker rival spares.
    pub(super) fn turn_before(&self, work: Duration) -> Result<(), Stop> {
        self.k.check()?;
        // While one thread gives a rival its turn, the others walk on.
        if let Ok(mut state) = self.state.try_lock() {
            while self.answer.get().is_none()
                && self.start.elapsed().saturating_add(work.mul_f64(PATIENCE / 2.0)) >= state.due
            {
                let stage = std::mem::replace(&mut state.stage, Stage::Retired);
                (state.stage, state.due) = self.advance(stage, &mut state, work)?;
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
        let rivals = Self::new([&ZERO; 2], &ORIGIN, k, &|_, _| unreachable!());
        rivals.state().due = Duration::MAX;
        rivals
    }

    /// The answer of the rivals alone, if they can find one.
    #[cfg(test)]
    pub(super) fn finish(&self) -> Result<Option<Multiplicity>> {
        let mut state = self.state();
        while self.answer.get().is_none() && !matches!(state.stage, Stage::Retired) {
            let stage = std::mem::replace(&mut state.stage, Stage::Retired);
            state.stage = self.advance(stage, &mut state, Duration::ZERO)?.0;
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
            state.gcd = Some(if gcd.is_some_and(|gcd| gcd.degree() == 0) { Gcd::Constant } else { Gcd::NoUse });
        }
        Ok(())
    }

    /// Works at one stage. Returns the next, and when it is due.
    fn advance(&self, stage: Stage, state: &mut State, work: Duration) -> Result<(Stage, Duration)> {
        let spent = self.start.elapsed().saturating_add(work.mul_f64(PATIENCE / 2.0)).max(HEAD_START);
        let (later, retired) = (spent.saturating_mul(RETRY), (Stage::Retired, Duration::MAX));
        let next = || -> Result<_> {
            Ok(match stage {
                Stage::Gcd => match self.within(spent.saturating_mul(GCD_SHARE), |k| self.seek_component(state, k))? {
                    None => (Stage::Gcd, later.saturating_mul(GCD_SHARE)),
                    Some(()) if self.k.characteristic() > 0 => retired,
                    Some(()) => (Stage::Measure, self.time_to_measure().saturating_mul(GUIDE_SHARE)),
                },
                Stage::Measure => match self.within(later, |k| self.measure(state.gcd == Some(Gcd::Constant), k))? {
                    None => (Stage::Measure, later.saturating_mul(RETRY)),
                    Some(None) => retired,
                    Some(Some(reductions)) => {
                        let due = reductions.least_time();
                        (Stage::Guide(reductions), due)
                    }
                },
                Stage::Guide(mut reductions) => {
                    match self.within(spent / GUIDE_SHARE, |k| reductions.guide(self.solver, k))? {
                        Some(Some(bits)) => {
                            let due = seconds(reductions.proof.time_to(bits).as_secs_f64() * PATIENCE);
                            (Stage::Prove(reductions, bits), due)
                        }
                        _ => (Stage::Guide(reductions), later),
                    }
                }
                Stage::Prove(mut reductions, bits) => {
                    let Reductions { curves, proof, .. } = &mut *reductions;
                    let least =
                        proof.finish(bits, self.k, |embedding| solve(curves, embedding, self.solver, self.k))?;
                    self.answer.get_or_init(|| Multiplicity::Finite(least));
                    retired
                }
                Stage::Retired => retired,
            })
        };
        match next() {
            // The walk may yet stay within the limit that a rival has met.
            Err(Error::Limit(limit)) if limit != Limit::Time => Ok((Stage::Retired, Duration::MAX)),
            other => other,
        }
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

    /// About the time that moving both curves to the origin takes.
    fn time_to_measure(&self) -> Duration {
        let steps = |f: &&Poly2| {
            let [m, n] = [f.degree_x(), f.degree_y()].map(|degree| degree as f64 + 1.0);
            self.point
                .iter()
                .zip([m, n])
                .filter(|(c, _)| !c.is_zero())
                .map(|(_, length)| m * n * length / 4.0)
                .sum::<f64>()
        };
        seconds(self.curves.iter().map(steps).sum::<f64>() * self.k.degree() as f64 * SECONDS_PER_SHIFT_STEP)
    }

    /// Of the ways to choose the first curve and the axis, the one that seems to need the fewest primes.
    fn measure(&self, coprime: bool, k: &Field) -> Result<Option<Box<Reductions>>> {
        let shifts = self.point.each_ref().map(|c| (!c.is_zero()).then(|| Shift::to(c, k)));
        let [f, g] = self.curves.map(|f| f.shift_both(&shifts, u64::MAX).map(Poly2::from_distinct));
        let (f, g) = (f?.primitive(k), g?.primitive(k));
        let (Some(m @ 1..), Some(n @ 1..)) = (f.order(), g.order()) else { return Ok(None) };
        let (mut best, turned) = (None::<(f64, [Poly2; 2], Heights)>, [f.transposed(), g.transposed()]);
        for (f, g) in [(&f, &g), (&g, &f), (&turned[0], &turned[1]), (&turned[1], &turned[0])] {
            k.check()?;
            let Some(f) = with_rational_pivot(f, k)? else { continue };
            let heights = Heights::new(&f, g, k);
            let bits = bits_needed(&heights, coprime, (m * n).saturating_mul(4).max(f.degree()));
            if best.as_ref().is_none_or(|best| bits < best.0) {
                best = Some((bits, [f, g.clone()], heights));
            }
        }
        Ok(best.map(|(_, curves, heights)| {
            let proof = Proof::new(Box::new(primes()) as Box<_>, &heights);
            Box::new(Reductions { curves, heights, coprime, proof })
        }))
    }
}

impl Reductions {
    /// When the walk has taken so long, the primes could be the quicker.
    fn least_time(&self) -> Duration {
        let [f, g] = &self.curves;
        let bits = bits_needed(&self.heights, self.coprime, f.order().unwrap_or(0) * g.order().unwrap_or(0));
        seconds(bits * (f.terms().len() + g.terms().len()) as f64 * SECONDS_PER_TERM_AND_BIT)
    }

    /// The bits that will prove what the first primes find, if that is finite.
    fn guide(&mut self, solver: Solver<'_>, k: &Field) -> Result<Option<f64>> {
        // The second prime sets the pace, since it starts from the budgets that the first has found.
        for _ in 0..2 {
            self.proof.advance(k, |embedding| solve(&self.curves, embedding, solver, k))?;
        }
        Ok((self.proof.least < u64::MAX).then(|| bits_needed(&self.heights, self.coprime, self.proof.least)))
    }
}

fn bits_needed(heights: &Heights, coprime: bool, order: u64) -> f64 {
    heights.local(order).min(if coprime { heights.global() } else { f64::INFINITY })
}

/// The multiplicity modulo a prime, with `u64::MAX` for infinity.
fn solve(curves: &[Poly2; 2], embedding: &Embedding, solver: Solver<'_>, k: &Field) -> Result<u64> {
    let [f, g] = curves.each_ref().map(|f| {
        let term = |term: &Term| Some(Term { c: Elem::from_residue(embedding.image(&term.c)?), ..*term });
        f.terms().iter().map(term).collect::<Option<Vec<_>>>().map(Poly2::from_distinct).ok_or_else(not_integral)
    });
    let residues = Field::prime(embedding.ring.p()).with_context(Context { parallel: false, ..k.context().clone() });
    Ok(solver([&f?, &g?], &residues)?.finite().unwrap_or(u64::MAX))
}

fn seconds(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}
