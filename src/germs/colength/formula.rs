//! The ideal of curves that are kept as formulas.

use super::ideal::Ideal;
use super::staircase::Weights;
use super::{at_origin, length, local, with_power_of_maximal_ideal};
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::Poly2;
use crate::error::Result;
use crate::germs::formula::{Finding, Local, by_jets};
use crate::germs::intersection;
use crate::multiplicity::Multiplicity;

pub(super) fn colength(curves: &Local) -> Result<Multiplicity> {
    if curves.factors.len() == 2 {
        return intersection::formula::multiplicity(curves, None);
    }
    ideal(curves)?.as_ref().map_or(Ok(Multiplicity::Infinite), length)
}

pub(crate) fn tjurina(curve: &Local) -> Result<Multiplicity> {
    tjurina_ideal(curve)?.as_ref().map_or(Ok(Multiplicity::Infinite), length)
}

/// A unit does not change the ideal of a curve and its partial derivatives.
pub(super) fn tjurina_ideal(curve: &Local) -> Result<Option<Ideal>> {
    if curve.shows_repeated_factor()? {
        return Ok(None);
    }
    let (f, k) = (curve.equations()?, &curve.k);
    let ((f, by_x), (_, by_y)) = (f.with_derivative(0, k)?, f.with_derivative(1, k)?);
    ideal(&Local::of_circuits(&[by_x, by_y, f], curve.at.clone(), k)?)
}

/// The same ideal of the local ring, at the origin; or `None` if its colength has turned out to be infinite.
///
/// If I + mⁿ holds mⁿ⁻¹, then so does I, by Nakayama's lemma. So the jets below degree n generate I with mⁿ.
pub(super) fn ideal(curves: &Local) -> Result<Option<Ideal>> {
    if curves.factors.iter().any(Vec::is_empty) {
        return Ok(Some(Ideal::new(vec![Poly2::monomial(Elem::ONE, 0, 0)], &curves.k)));
    }
    if show_a_common_component(curves)? {
        return Ok(None);
    }
    by_jets(&curves.equations()?, &curves.at, &curves.k, |jets, at, k| {
        let n = jets.iter().map(|jet| jet.precision).min().unwrap_or(0);
        let generators = jets.iter().map(|jet| jet.terms.clone().truncated(n));
        if jets.iter().all(|jet| jet.is_exact()) {
            return Ok(Finding::Decided(at_origin(generators.collect(), at, k)?, n));
        }
        let ideal = with_power_of_maximal_ideal(generators.map(Ok), n, k)?;
        let ceiling = local::staircase(&ideal, Weights::DEGREE)?.and_then(|found| found.ceiling(Weights::DEGREE));
        Ok(match ceiling.filter(|&ceiling| ceiling < n.into()) {
            Some(ceiling) => Finding::Decided(Some(ideal), ceiling as u64 + 1),
            None => Finding::Unclear,
        })
    })
}

/// Whether some curve through the point divides a factor of each generator that is not plainly zero.
fn show_a_common_component(curves: &Local) -> Result<bool> {
    let (k, is_zero) = (&curves.k, |terms: &Option<Poly2>| terms.as_ref().is_some_and(Poly2::is_zero));
    let others: Vec<_> = curves.factors.iter().filter(|all| !all.iter().any(|f| is_zero(&f.terms))).collect();
    let Some(first) = others.first() else { return Ok(true) };
    for f in *first {
        if others.iter().all(|all| all.iter().any(|g| curves.are_one_curve(f, g))) {
            return Ok(true);
        }
        // The parts of f through the point that divide each generator so far.
        let mut parts: Vec<_> = f.terms.iter().cloned().collect();
        for all in &others[1..] {
            let mut next = Vec::new();
            for (part, g) in parts.iter().flat_map(|part| all.iter().flat_map(|g| &g.terms).map(move |g| (part, g))) {
                let common = part.gcd(g, k)?.unit_normal(k);
                if common.evaluate(&curves.at, k)?.is_zero() && !next.contains(&common) {
                    next.push(common);
                }
            }
            parts = next;
        }
        if f.vanishes && !parts.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}
