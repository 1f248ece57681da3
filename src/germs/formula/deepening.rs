//! The route that raises a precision until it decides the answer.
//!
//! No precision decides an infinite answer, so the search gives up after some work. Where the numbers grow long, it goes
//! on modulo primes. That only finds the precision: the answer always comes from exact numbers.

use crate::arithmetic::circuit::Program;
use crate::arithmetic::field::Field;
use crate::error::{Error, Result};
use crate::germs::schedule::{Route, Schedule, Step};
use crate::limits::Limit;

/// The work after which a search gives up: this for each step of the program, within these bounds.
const WORK_PER_STEP: u64 = 1 << 20;
const SEARCH_WORK: [u64; 2] = [1 << 29, 1 << 31];
/// Once two trials have asked for the same precision, the answer is all but sure to be finite, and gets this much.
const HOPEFUL_WORK: u64 = 1 << 36;
/// Up to this many bits, exact numbers cost little more than residues.
const SHORT_BITS: u64 = 120;
/// Most formulas are decided within this much work, and this much more for each step.
const FIRST_BUDGET: [u64; 2] = [1 << 18, 1 << 11];

/// What a trial computes with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Numbers {
    Exact,
    /// Residues modulo the n-th prime.
    Modulo(usize),
    /// Exact numbers, at a precision that has served modulo a prime. They are worth any length.
    Long,
}

/// What one precision has shown.
pub(crate) enum Trial<T> {
    /// `least` is a precision that would have served too.
    Decided { answer: T, least: u64 },
    /// The precision to try next, one that seems to be enough, and the bits of the longest number in this trial.
    Undecided { next: u64, goal: Option<u64>, bits: u64 },
}

/// The route that makes trials from precision `first` on, with a program of so many `steps`. Its `share` is that of each
/// budget, and of the work after which a search gives up.
pub(crate) fn deepening<'a, T>(
    name: &'static str,
    share: f64,
    [first, steps]: [u64; 2],
    k: &'a Field,
    trial: impl Fn(u64, Numbers) -> Result<Trial<T>> + 'a,
) -> Route<'a, T> {
    let mut work = (share * steps.saturating_mul(WORK_PER_STEP).clamp(SEARCH_WORK[0], SEARCH_WORK[1]) as f64) as u64;
    let (mut n, mut numbers, mut last_goal) = (first, Numbers::Exact, None);
    let step = move |_| {
        let start = k.context().spent();
        let found = k.within_work(if numbers == Numbers::Long { u64::MAX } else { work }, |_| trial(n, numbers));
        let found = match (found, numbers) {
            // The prime may be to blame.
            (Err(Error::Unsupported(_) | Error::Invalid(_)), Numbers::Modulo(count)) => {
                numbers = if count < 8 { Numbers::Modulo(count + 4) } else { Numbers::Exact };
                return Ok(Step::Needs(0));
            }
            (found, _) => found?.ok_or(Limit::Precision)?,
        };
        work = work.saturating_sub(k.context().spent() - start);
        if let Trial::Undecided { goal: Some(goal), .. } = found
            && last_goal.replace(goal) == Some(goal)
        {
            work = HOPEFUL_WORK;
        }
        (n, numbers) = match (found, numbers) {
            (Trial::Decided { least, .. }, Numbers::Modulo(_)) => (least.clamp(1, n), Numbers::Long),
            (Trial::Decided { answer, .. }, _) => return Ok(Step::Answer(answer)),
            (Trial::Undecided { next, .. }, Numbers::Modulo(count)) => (next, Numbers::Modulo(count + 1)),
            (Trial::Undecided { next, bits, .. }, Numbers::Exact) if k.characteristic() == 0 && bits > SHORT_BITS => {
                (next, Numbers::Modulo(0))
            }
            (Trial::Undecided { next, .. }, _) => (next, numbers),
        };
        if n > u64::from(u32::MAX) { Err(Limit::Precision.into()) } else { Ok(Step::Needs(0)) }
    };
    Route::new(name, share, step).essential()
}

/// The answer of the route that finishes first. `k` is the metered field of them all.
pub(crate) fn first_answer<'a, T>(routes: Vec<Route<'a, T>>, program: &Program, k: &'a Field) -> Result<T> {
    Schedule::new(routes, FIRST_BUDGET[0] + FIRST_BUDGET[1] * program.len() as u64, k).answer().map_err(|error| {
        match error {
            Error::Limit(Limit::Expansion | Limit::Exponent | Limit::WorkingSize) | Error::Unsupported(_) => {
                Limit::Precision.into()
            }
            other => other,
        }
    })
}
