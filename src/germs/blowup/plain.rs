//! The recursion of Chalmovianská and Chalmovianský, with no shortcut: the twin that the others are tested against.

use super::chart::near_points;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::Result;
use crate::multiplicity::Multiplicity;

/// The sum of m(f)·m(g) over `point` and all the infinitely near points that the curves share.
pub(crate) fn multiplicity(f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
    if !f.evaluate(point, k)?.is_zero() || !g.evaluate(point, k)?.is_zero() {
        return Ok(Multiplicity::Finite(0));
    }
    // The recursion ends unless the curves share a component through the point.
    if f.gcd(g, k)?.evaluate(point, k)?.is_zero() {
        return Ok(Multiplicity::Infinite);
    }
    let mut sum = 0;
    // Conjugate points contribute alike, so each orbit is visited once, with its size as a weight.
    let mut stack = vec![(f.translated(point, k)?, g.translated(point, k)?, k.clone(), 1)];
    while let Some((f, g, k, weight)) = stack.pop() {
        k.check()?;
        sum += weight * f.order().unwrap_or(0) * g.order().unwrap_or(0);
        for near in near_points(&[&f, &g], &k)? {
            stack.push((near.transform(&f)?, near.transform(&g)?, near.field, weight * near.conjugates));
        }
    }
    Ok(Multiplicity::Finite(sum))
}
