//! The points themselves, by factoring on each line. Scripts print them, and the counts are tested against them.

use super::extension::size;
use super::points::equation;
use crate::arithmetic::factor::roots;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly;
use crate::curve::{Curve, Point};
use crate::error::Result;
use crate::limits::{Limit, MAX_LISTED_POINTS};

/// The points of `f` over its finite field `k`: in the projective plane, or else in the affine one.
pub(crate) fn rational_points(f: &Curve, is_projective: bool, k: &Field) -> Result<Vec<Point>> {
    let size = size(k, 1)?;
    if size > MAX_LISTED_POINTS {
        return Err(Limit::Listing.into());
    }
    let elements = || (0..size).map(|n| k.nth_element(n));
    let zeros = |g: Poly| if g.is_zero() { Ok(elements().collect()) } else { roots(&g, k) };
    let (equation, mut points) = (equation(f, k)?, Vec::new());
    let mut add = |coordinates: [Elem; 3]| {
        points
            .push(Point { field: f.field.clone(), coordinates: coordinates[..2 + usize::from(is_projective)].into() });
        if points.len() as u64 <= MAX_LISTED_POINTS { Ok(()) } else { Err(Limit::Listing) }
    };
    let rows = equation.affine.rows()?;
    for x in elements() {
        k.check()?;
        for y in zeros(rows.iter().map(|row| row.evaluate(&x, k)).collect())? {
            add([x.clone(), y, Elem::ONE])?;
        }
    }
    if is_projective {
        let top = equation.form_at_infinity(0).map_exponents(|i, _| (i, 0)).rows()?.pop().unwrap_or(Poly::ZERO);
        if (top.degree() as u64) < equation.degree {
            add([Elem::ONE, Elem::ZERO, Elem::ZERO])?;
        }
        zeros(top)?.into_iter().try_for_each(|x| add([x, Elem::ONE, Elem::ZERO]))?;
    }
    Ok(points)
}
