//! Any question that the lowest terms of some curves decide.

use super::deepening::{Numbers, Trial, deepening, first_answer};
use crate::arithmetic::circuit::{Image, Jet, Jets, Program};
use crate::arithmetic::field::{Elem, Field};
use crate::error::{Error, Result};
use crate::germs::schedule::{Route, Step};

/// The jets of this length settle a node.
const FIRST_JET: u64 = 3;
/// An expansion that seems hopeless has its short chance once the other routes have had this much work.
const LAST_RESORT: u64 = 1 << 26;

/// What some jets say of a question.
pub(crate) enum Finding<T> {
    /// The answer for any curves with these jets, and a precision that is enough for it.
    Decided(T, u64),
    /// The precision that the jets should have next. Exact ones always decide.
    Needs(u64),
}

/// A question about curves at a point. Unless all jets are exact, the point is the origin. The field may be another
/// than that of the curves, and the answer is then not used.
pub(crate) trait Test<T>: Fn(&[Jet], &[Elem; 2], &Field) -> Result<Finding<T>> {}

impl<T, F: Fn(&[Jet], &[Elem; 2], &Field) -> Result<Finding<T>>> Test<T> for F {}

/// The precision to try where this one has shown too little to tell what is needed.
pub(crate) fn further(precision: u64) -> u64 {
    precision.saturating_add(precision / 2 + 1)
}

/// The answer to a question about the outputs of `program` at a point. `k` is metered.
pub(crate) fn by_jets<T>(
    program: &Program,
    at: &[Elem; 2],
    k: &Field,
    test: impl Fn(&[Jet], &[Elem; 2], &Field) -> Result<Finding<T>>,
) -> Result<T> {
    first_answer(vec![expansion_route(program, at, k, &test)?, jet_route(program, at, k, &test)], k)
}

pub(crate) fn jet_route<'a, T>(
    program: &'a Program,
    at: &'a [Elem; 2],
    k: &'a Field,
    test: impl Test<T> + 'a,
) -> Route<'a, T> {
    deepening("jets", [FIRST_JET, program.len() as u64], k, move |n, numbers| {
        let image = if let Numbers::Modulo(count) = numbers { Image::modular(k, count)? } else { Image::identity(k) };
        let jets = image.program(program)?.run(&Jets::at(&image.point(at)?, n, &image.k))?;
        // A quotient loses precision.
        let lost = jets.iter().map(|jet| n.saturating_sub(jet.precision)).max().unwrap_or(0);
        Ok(match test(&jets, &[Elem::ZERO; 2], &image.k)? {
            Finding::Decided(answer, enough) => Trial::Decided { answer, least: enough.max(1).saturating_add(lost) },
            Finding::Needs(wanted) => {
                let next = wanted.saturating_add(lost).clamp(n + 1, 2 * n);
                Trial::Undecided { next, bits: jets.iter().map(Jet::bits).max().unwrap_or(0) }
            }
        })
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
            Finding::Needs(_) => Err(Error::Internal("whole curves do not decide their question".into())),
        }
    };
    // Small curves go first, since their answers say most: an exact series, or a shared component.
    let work = if size.is_small() {
        0
    } else if size.is_hopeless() {
        LAST_RESORT
    } else {
        size.work()
    };
    Ok(Route::new("expansion", 1.0, step).essential().needing(work))
}
