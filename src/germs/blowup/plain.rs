//! The recursion of Chalmovianská and Chalmovianský, with no shortcut: the twin that the others are tested against.

use super::chart::near_points;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::Result;
use crate::multiplicity::Multiplicity;

/// The multiplicity at the origin of two curves that pass through it and share no component there:
/// I(f, g) = m(f)·m(g) + Σ I(f′, g′), over the points of the exceptional line that lie on both strict transforms.
fn recursion(f: &Poly2, g: &Poly2, k: &Field) -> Result<u64> {
    let mut sum = f.order().unwrap_or(0) * g.order().unwrap_or(0);
    for near in near_points(&[f, g], k)? {
        // Conjugate points contribute alike, so each orbit is visited once.
        sum += near.conjugates * recursion(&near.transform(f)?, &near.transform(g)?, &near.field)?;
    }
    Ok(sum)
}

/// The multiplicity of any two curves at `point`.
pub(crate) fn multiplicity(f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
    if !f.evaluate(point, k)?.is_zero() || !g.evaluate(point, k)?.is_zero() {
        return Ok(Multiplicity::Finite(0));
    }
    if f.gcd(g, k)?.evaluate(point, k)?.is_zero() {
        return Ok(Multiplicity::Infinite);
    }
    recursion(&f.translated(point, k)?, &g.translated(point, k)?, k).map(Multiplicity::Finite)
}
