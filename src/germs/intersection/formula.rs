//! The multiplicity of curves that are kept as formulas: a sum over the pairs of their factors.

use super::along::{branch_route, smooth_route};
use crate::arithmetic::circuit::{Jet, Program};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{MultiPoly, Poly2};
use crate::error::Result;
use crate::germs::blowup;
use crate::germs::formula::{Factor, Finding, Local, expansion_route, first_answer, further, jet_route};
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
        Ok(of_jets(&jets[0], &jets[1], chosen(&jets[0].terms, &jets[1].terms, at, k)?))
    };
    let mut routes = Vec::new();
    match (&f.terms, &g.terms) {
        _ if engine.is_some() => {}
        (Some(small), _) | (_, Some(small)) => {
            let large = &each[usize::from(f.terms.is_some())];
            routes.extend((!small.is_zero()).then(|| branch_route(small, large, at, k)));
            routes.extend((!small.is_zero()).then(|| remainder_route(small, large, at, k)));
        }
        _ => routes.extend([0, 1].map(|n| smooth_route(&each[n], &each[1 - n], at, k))),
    }
    // Along a branch, terms cost so much less that jets serve only where that route fails.
    let share = if routes.is_empty() || f.terms.is_none() && g.terms.is_none() { 1.0 } else { 1.0 / 16.0 };
    routes.insert(usize::from(share < 1.0), jet_route(&both, at, k, &test).with_share(share));
    routes.push(expansion_route(&both, at, k, &test)?);
    first_answer(routes, k)
}

fn wide(multiplicity: Multiplicity) -> Option<u128> {
    multiplicity.finite().map(u128::from)
}

/// What two jets say, whose known terms meet so often.
///
/// A term of degree n vanishes at least n times along each branch of f, and g at most I − ab + b times, for the orders a
/// and b. So if n is larger, the term changes nothing.
fn of_jets(f: &Jet, g: &Jet, found: Multiplicity) -> Finding<Option<u128>> {
    let precision = f.precision.min(g.precision);
    if f.is_exact() && g.is_exact() || found == Multiplicity::Finite(0) && precision > 0 {
        return Finding::Decided(wide(found), precision);
    }
    let (Some(count), Some(a), Some(b)) = (found.finite(), f.terms.order(), g.terms.order()) else {
        return Finding::Needs(further(precision));
    };
    let enough = count - a * b + a.max(b) + 1;
    match precision >= enough {
        true => Finding::Decided(wide(found), enough),
        false => Finding::Needs(enough.min(further(precision))),
    }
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
