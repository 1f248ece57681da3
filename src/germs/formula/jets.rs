//! Any question that the lowest terms of some curves decide.

use super::deepening::{Numbers, Trial, deepening, first_answer};
use crate::arithmetic::circuit::{Image, Jet, Jets, Program};
use crate::arithmetic::field::{Elem, Field};
use crate::error::{Error, Result};
use crate::germs::schedule::{Route, Step};

/// The jets of this length settle a node.
const FIRST_JET: u64 = 3;
/// An expansion that seems hopeless has its short chance only when the budget is this large. The searches have given up by then.
const LAST_RESORT: u64 = 1 << 40;
/// An expansion of up to this work gets so large a share, since the routes of whole curves seldom lose to jets then
/// (benchmark: the search for cliffs).
const BRIEF_EXPANSION: u64 = 1 << 26;
const BRIEF_SHARE: f64 = 8.0;

/// What some jets say of a question.
pub(crate) enum Finding<T> {
    /// The answer for any curves with these jets, and a precision that is enough for it.
    Decided(T, u64),
    /// A precision that is enough if the further terms bring no surprise.
    Needs(u64),
    /// They show too little even for that. Exact jets always decide.
    Unclear,
}

/// A question about curves at a point. Unless all jets are exact, the point is the origin. The field may be another
/// than that of the curves, and the answer is then not used.
pub(crate) trait Test<T>: Fn(&[Jet], &[Elem; 2], &Field) -> Result<Finding<T>> {}

impl<T, F: Fn(&[Jet], &[Elem; 2], &Field) -> Result<Finding<T>>> Test<T> for F {}

/// The answer to a question about the outputs of `program` at a point. `k` is metered.
pub(crate) fn by_jets<T>(
    program: &Program,
    at: &[Elem; 2],
    k: &Field,
    test: impl Fn(&[Jet], &[Elem; 2], &Field) -> Result<Finding<T>>,
) -> Result<T> {
    first_answer(vec![expansion_route(program, at, k, &test)?, jet_route(program, 1.0, at, k, &test)], program, k)
}

pub(crate) fn jet_route<'a, T>(
    program: &'a Program,
    share: f64,
    at: &'a [Elem; 2],
    k: &'a Field,
    test: impl Test<T> + 'a,
) -> Route<'a, T> {
    deepening("jets", share, [FIRST_JET, program.len() as u64], k, move |n, numbers| {
        let image = if let Numbers::Modulo(count) = numbers { Image::modular(k, count)? } else { Image::identity(k) };
        let jets = image.program(program)?.run(&Jets::at(&image.point(at)?, n, &image.k))?;
        // A quotient loses precision.
        let lost = jets.iter().map(|jet| n.saturating_sub(jet.precision)).max().unwrap_or(0);
        let goal = match test(&jets, &[Elem::ZERO; 2], &image.k)? {
            Finding::Decided(answer, enough) => {
                return Ok(Trial::Decided { answer, least: enough.max(1).saturating_add(lost) });
            }
            Finding::Needs(wanted) => Some(wanted.saturating_add(lost)),
            Finding::Unclear => None,
        };
        let next = goal.unwrap_or(u64::MAX).clamp(n + 1, n + n / 2 + 1);
        Ok(Trial::Undecided { next, goal, bits: jets.iter().map(Jet::bits).max().unwrap_or(0) })
    })
}

pub(crate) fn expansion_route<'a, T>(
    program: &'a Program,
    at: &'a [Elem; 2],
    k: &'a Field,
    test: impl Test<T> + 'a,
) -> Result<Route<'a, T>> {
    let (size, mut expansions) = (program.size(k)?, None);
    let step = move |_| {
        if expansions.is_none() {
            expansions = Some(program.expand(k)?.into_iter().map(|f| Jet::exact(f.into_poly2())).collect::<Vec<_>>());
        }
        match test(expansions.as_deref().unwrap_or_default(), at, k)? {
            Finding::Decided(answer, _) => Ok(Step::Answer(answer)),
            _ => Err(Error::Internal("whole curves do not decide their question".into())),
        }
    };
    // Small curves go first, since their answers say most: an exact series, or a shared component.
    let work = if size.is_modest() {
        0
    } else if size.is_hopeless() {
        LAST_RESORT
    } else {
        size.work()
    };
    let share = if size.work() <= BRIEF_EXPANSION { BRIEF_SHARE } else { 1.0 };
    Ok(Route::new("expansion", share, step).essential().needing(work))
}
