//! A second opinion on a multiplicity.

use std::fmt;
use std::time::{Duration, Instant};

use crate::arithmetic::context::Context;
use crate::curve::{Curve, Point, check_same_plane};
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;
use crate::options::Method;
use crate::options::Options;

/// The time allowed when the options set none.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
/// The time that each method gets in the first round, and its growth from one round to the next.
const FIRST_TURN: Duration = Duration::from_millis(100);
const TURN_GROWTH: u32 = 4;
/// For so many rounds, only methods that share no geometry with the one that answered take turns.
const INDEPENDENT_ROUNDS: u32 = 2;

/// What a second method says about an answer. It prints as a phrase, such as `verified by fulton`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verification {
    /// This method found the same multiplicity.
    Agrees(Method),
    /// This method found this other multiplicity.
    Disagrees(Method, Multiplicity),
    /// No other method finished, for this reason. Usually the time ran out.
    NoAnswer(Error),
}

impl fmt::Display for Verification {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Agrees(method) => write!(out, "verified by {method}"),
            Self::Disagrees(method, other) => write!(out, "{method} disagrees: it finds {other}"),
            Self::NoAnswer(Error::Limit(Limit::Time)) => write!(out, "not verified: the second method ran out of time"),
            Self::NoAnswer(reason) => write!(out, "not verified: {reason}"),
        }
    }
}

/// Recomputes the multiplicity of `f` and `g` at `point` by a method other than the one that `options`
/// names, and compares it with `answer`.
///
/// The other methods take turns until one finishes. Together they get the timeout of `options`, or ten seconds.
/// Blowups and Puiseux series both follow Newton polygons, so one checks the other only after Fulton's
/// algorithm and the resultant have had their chance.
///
/// ```
/// use imult::{Field, Multiplicity, Options, Parser, Point, Verification, verify};
///
/// let field = Field::rationals();
/// let [f, g] = Parser::new(&field).curves(["y - x^2", "y"])?.curves;
/// let check = |n| verify(&f, &g, &Point::origin(&field), Multiplicity::Finite(n), &Options::default());
/// assert!(matches!(check(2)?, Verification::Agrees(_)));
/// assert!(matches!(check(3)?, Verification::Disagrees(_, Multiplicity::Finite(2))));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The curves and the point must lie in one plane over one field, and the caller may cancel.
/// A limit is no error here, but [`Verification::NoAnswer`].
pub fn verify(f: &Curve, g: &Curve, point: &Point, answer: Multiplicity, options: &Options) -> Result<Verification> {
    check_same_plane(&[f, g], Some(point))?;
    let (chart, at) = point.in_chart()?;
    let (f_chart, g_chart) = (f.in_chart(chart), g.in_chart(chart));
    let context = options.start();
    let end = context.deadline.unwrap_or_else(|| Instant::now() + DEFAULT_TIMEOUT);

    // Those that finish most often come first.
    let mut methods = vec![Method::Blowup, Method::Puiseux, Method::Fulton, Method::Resultant];
    methods.retain(|&method| method != options.method);
    // Under a short timeout the independent rounds shrink, so that every method still gets a turn.
    let (mut turn, mut reason) =
        (FIRST_TURN.min(end.saturating_duration_since(Instant::now()) / 32), Limit::Time.into());
    for round in 0.. {
        let waits = |method| round < INDEPENDENT_ROUNDS && follows_polygons(method) && follows_polygons(options.method);
        let mut unfinished = Vec::new();
        for &method in &methods {
            if waits(method) {
                unfinished.push(method);
                continue;
            }
            // A method with no other left gets all the time.
            let deadline = Instant::now().checked_add(turn).filter(|_| methods.len() > 1).map_or(end, |t| t.min(end));
            let k = f.field.with_context(Context { deadline: Some(deadline), ..context.clone() });
            match method.multiplicity(&f_chart, &g_chart, &at, &k) {
                Ok(found) if found == answer => return Ok(Verification::Agrees(method)),
                Ok(found) => return Ok(Verification::Disagrees(method, found)),
                Err(error @ Error::Limit(Limit::Time)) if Instant::now() >= end => {
                    return Ok(Verification::NoAnswer(error));
                }
                Err(Error::Limit(Limit::Time)) => unfinished.push(method),
                Err(error @ (Error::Limit(_) | Error::Unsupported(_))) => reason = error,
                Err(error) => return Err(error),
            }
        }
        if unfinished.is_empty() {
            break;
        }
        (methods, turn) = (unfinished, turn.saturating_mul(TURN_GROWTH));
    }
    Ok(Verification::NoAnswer(reason))
}

fn follows_polygons(method: Method) -> bool {
    matches!(method, Method::Blowup | Method::Puiseux)
}
