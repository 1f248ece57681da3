//! A second opinion on a multiplicity.

use std::fmt;
use std::time::Duration;

use super::blowup;
use super::formula::Local;
use super::intersection::formula::{self, Engine};
use super::schedule::{Route, Schedule, Step};
use crate::curve::{Curve, Point, check_same_plane};
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;
use crate::options::{Method, Options};

/// The time allowed when the options set none.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
/// The work that each method gets in the first round. A method that is cut off starts again, so this is generous.
const FIRST_BUDGET: u64 = 1 << 22;
/// A method that shares geometry with the one that answered waits until the others have had so much work.
const INDEPENDENT_BUDGET: u64 = 1 << 27;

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
    let k = &f.field.with_context(options.with_default_timeout(DEFAULT_TIMEOUT).start()).metered();
    let terms = f.terms_in(chart).zip(g.terms_in(chart));
    let find = |engine: Engine<'_>| match &terms {
        Some((f, g)) => engine(f, g, &at, k),
        None => formula::multiplicity(&Local::new(&[f, g], point, k)?, Some(engine)),
    };
    let query = Query { find: &find, answer, first: options.method };
    // Those that finish most often come first.
    let methods = [Method::Blowup, Method::Puiseux, Method::Fulton, Method::Resultant];
    let routes = methods.into_iter().filter(|&method| method != options.method).map(|method| query.by(method));
    match Schedule::new(routes.collect(), FIRST_BUDGET, k).answer() {
        Err(reason @ (Error::Limit(_) | Error::Unsupported(_))) => Ok(Verification::NoAnswer(reason)),
        other => other,
    }
}

/// An `answer` that the method `first` has given.
#[derive(Clone, Copy)]
struct Query<'a> {
    /// The multiplicity by an engine.
    find: &'a dyn Fn(Engine<'_>) -> Result<Multiplicity>,
    answer: Multiplicity,
    first: Method,
}

impl<'a> Query<'a> {
    fn by(self, method: Method) -> Route<'a, Verification> {
        let Self { find, answer, first } = self;
        let step = move |_| {
            let found = match method {
                Method::Blowup => find(&blowup::without_fulton)?,
                _ => find(&|f, g, at, k| method.multiplicity(f, g, at, k))?,
            };
            Ok(match (first, method) {
                _ if found != answer => Step::Answer(Verification::Disagrees(method, found)),
                // The default may have had its answer from Fulton's algorithm, which cannot confirm itself.
                (Method::Blowup, Method::Fulton) => Step::LeadsTo(vec![self.by(Method::Blowup)]),
                (Method::Blowup, Method::Blowup) => Step::Answer(Verification::Agrees(Method::Fulton)),
                _ => Step::Answer(Verification::Agrees(method)),
            })
        };
        let waits = method != first && follows_polygons(method) && follows_polygons(first);
        Route::new(method.name(), 1.0, step).essential().needing(if waits { INDEPENDENT_BUDGET } else { 0 })
    }
}

fn follows_polygons(method: Method) -> bool {
    matches!(method, Method::Blowup | Method::Puiseux)
}
