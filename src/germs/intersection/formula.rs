//! The multiplicity of curves that are kept as formulas: a sum over the pairs of their factors.

use super::along::{branch_route, smooth_route};
use crate::arithmetic::circuit::{Jet, Program};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{MultiPoly, Poly2};
use crate::error::Result;
use crate::germs::blowup;
use crate::germs::formula::{Factor, Finding, Local, expansion_route, first_answer, jet_route};
use crate::germs::resolution::shared::heaviest_chain;
use crate::germs::schedule::{Route, Step};
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;

/// Remainders are of use only where they stay short, so they get no more work than this.
const REMAINDER_WORK: u64 = 1 << 25;

/// A way to the multiplicity of two expanded curves.
pub(crate) type Engine<'a> = &'a dyn Fn(&Poly2, &Poly2, &[Elem; 2], &Field) -> Result<Multiplicity>;

/// The multiplicity of the two curves of `local`. If an `engine` is named, all is left to that and the jets.
pub(crate) fn multiplicity(local: &Local, engine: Option<Engine<'_>>) -> Result<Multiplicity> {
    let (ours, theirs, mut total) = (&local.factors[0], &local.factors[1], 0_u128);
    if ours.iter().any(|f| theirs.iter().any(|g| local.are_one_curve(f, g))) {
        return Ok(Multiplicity::Infinite);
    }
    // Small factors come first: if two share a component, the others need no answer.
    for large in 0..=2 {
        for (f, g) in ours.iter().flat_map(|f| theirs.iter().map(move |g| (f, g))) {
            if usize::from(f.terms.is_none()) + usize::from(g.terms.is_none()) == large {
                local.k.check()?;
                let Some(count) = of_factors(local, [f, g], engine)? else { return Ok(Multiplicity::Infinite) };
                total = total.saturating_add(count.saturating_mul(f.exponent).saturating_mul(g.exponent));
            }
        }
    }
    Ok(Multiplicity::Finite(u64::try_from(total).map_err(|_| Limit::Answer)?))
}

/// `None` stands for infinity, and a number past 64 bits for any that is no smaller.
fn of_factors(local: &Local, pair: [&Factor; 2], engine: Option<Engine<'_>>) -> Result<Option<u128>> {
    let (Local { program, at, k, .. }, [f, g]) = (local, pair);
    let chosen = engine.unwrap_or(&blowup::multiplicity);
    if let (Some(f), Some(g)) = (&f.terms, &g.terms) {
        return chosen(f, g, at, k).map(wide);
    }
    let (both, each) = (program.part(&[f.step, g.step]), pair.map(|factor| program.part(&[factor.step])));
    let test = |jets: &[Jet], at: &[Elem; 2], k: &Field| {
        of_jets([&jets[0], &jets[1]], chosen(&jets[0].terms, &jets[1].terms, at, k)?, k)
    };
    let jets = |share| jet_route(&both, share, at, k, test);
    let mut routes = match (&f.terms, &g.terms) {
        // Along a branch, terms cost so much less that jets serve only where that route fails.
        (Some(small), _) | (_, Some(small)) if engine.is_none() && !small.is_zero() => {
            let large = &each[usize::from(f.terms.is_some())];
            vec![branch_route(small, large, at, k), jets(1.0 / 16.0), remainder_route(small, large, at, k)]
        }
        (None, None) if engine.is_none() => {
            vec![jets(1.0), smooth_route(&each[0], &each[1], at, k), smooth_route(&each[1], &each[0], at, k)]
        }
        _ => vec![jets(1.0)],
    };
    routes.push(expansion_route(&both, at, k, test)?);
    first_answer(routes, &both, k)
}

fn wide(multiplicity: Multiplicity) -> Option<u128> {
    multiplicity.finite().map(u128::from)
}

/// What two jets say, whose known terms meet so often.
///
/// A blowup lowers the order of a further term by no more than the curve's multiplicity. So a term changes no shared
/// point if its degree is above the sum of the multiplicities along each chain of them.
fn of_jets([f, g]: [&Jet; 2], found: Multiplicity, k: &Field) -> Result<Finding<Option<u128>>> {
    let precision = f.precision.min(g.precision);
    if f.is_exact() && g.is_exact() || found == Multiplicity::Finite(0) && precision > 0 {
        return Ok(Finding::Decided(wide(found), precision));
    }
    let (Some(count), Some(a), Some(b)) = (found.finite(), f.terms.order(), g.terms.order()) else {
        return Ok(Finding::Unclear);
    };
    // By Noether's formula, the points after the first add up to no more than this.
    let mut enough = count - a * b + a.max(b) + 1;
    if enough > precision.saturating_mul(2) && a.min(b) > 1 {
        enough = heaviest_chain([&f.terms, &g.terms], count, k)?.map_or(enough, |sum| sum + 1);
    }
    Ok(if precision >= enough { Finding::Decided(wide(found), enough) } else { Finding::Needs(enough) })
}

/// The `large` curve may be replaced by its remainder by the `small` one. That proves a shared component of any shape.
fn remainder_route<'a>(
    small: &'a Poly2,
    large: &'a Program,
    at: &'a [Elem; 2],
    k: &'a Field,
) -> Route<'a, Option<u128>> {
    let step = move |_| {
        let rest = k.within_work(REMAINDER_WORK, |k| large.remainder(&MultiPoly::from_poly2(small, k)?, k))?;
        blowup::multiplicity(small, &rest.ok_or(Limit::Precision)?.into_poly2(), at, k).map(wide).map(Step::Answer)
    };
    Route::new("remainder", 1.0 / 16.0, step).essential()
}
