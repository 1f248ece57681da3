//! Where a curve is singular, and how much, for both the genus and the list of singular points
//! (`docs/mathematics/plane.md`).

mod count;
mod fibre;
mod reduction;
mod sandwich;

pub(super) use count::DeltaCount;
pub(super) use fibre::{Derivatives, Tally};
pub(super) use reduction::Reduction;
pub(super) use sandwich::small_locus;

use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly, Poly2};
use crate::curve::Expanded;
use crate::error::Result;
use crate::plane::points::{Zero, check_degree, zeros_at_infinity};

/// A curve through the singular points of the reduced curve `f` that shares no component with it.
pub(super) fn polar(f: &Poly2, k: &Field) -> Result<Poly2> {
    let mut polar = f.derivative_y(k);
    // On a component where one partial derivative vanishes, such as a vertical line, the other does not.
    let vertical = f.gcd(&polar, k)?;
    if vertical.degree() > 0 {
        polar = polar.add(&f.exact_quotient(&vertical, k)?.mul(&f.derivative_x(k), k)?, k);
    }
    Ok(polar.with_simple_axes())
}

/// The resultant of a reduced curve and a polar. Each vertical line with a singular point is a multiple root.
/// If the curve is linear in y, it is the square of the resultant.
pub(super) struct Discriminant {
    pub(super) polar: Poly2,
    pub(super) resultant: Poly,
}

impl Discriminant {
    /// `f` has positive degree in y.
    pub(super) fn new(f: &Poly2, k: &Field) -> Result<Self> {
        // The coefficients may lie in a subfield, where the work is far less.
        let k = &k.subfield(f.level());
        let with = |polar: Poly2| -> Result<Self> {
            if !f.has_quick_resultant(&polar, k) {
                check_degree(f.resultant_degree_bound(&polar))?;
            }
            let resultant = f.resultant(&polar, k)?;
            // A vertical line in a curve that is linear in y would be a simple root.
            Ok(Self { resultant: if f.degree_y() == 1 { resultant.mul(&resultant, k) } else { resultant }, polar })
        };
        let first = with(f.derivative_y(k).with_simple_axes())?;
        // Only in a small characteristic can ∂f/∂y vanish on a component that is no vertical line.
        if first.resultant.is_zero() { with(polar(f, k)?) } else { Ok(first) }
    }
}

/// Whether the discriminant of `f` is cheaper with x and y exchanged. If not, `f` has y in it or is constant.
pub(super) fn prefers_transposed(f: &Poly2, k: &Field) -> bool {
    let cost = |f: &Poly2| {
        let polar = f.derivative_y(k).with_simple_axes();
        (polar.is_zero(), u128::from(f.resultant_degree_bound(&polar) + 1) * u128::from(polar.degree_y() + 1))
    };
    cost(&f.transposed()) < cost(f)
}

/// The singular points on the line at infinity, which is not a repeated component.
pub(super) fn singular_at_infinity(f: &Expanded, k: &Field) -> Result<Vec<Zero>> {
    // The equation and its three partial derivatives, at z = 0.
    let top = f.form_at_infinity(0);
    zeros_at_infinity(&[top.derivative_x(k), top.derivative_y(k), f.form_at_infinity(1), top], k)
}

/// The curve made of the repeated components of `f`, if it has any, given its
/// [`repeated_part`](Poly2::repeated_part).
pub(crate) fn repeated_component(f: &Expanded, part: Poly2, k: &Field) -> Result<Option<Expanded>> {
    let curve = f.with_equation(part.radical(k)?.unit_normal(k), u64::from(f.lines_at_infinity() > 1));
    Ok((curve.degree > 0).then_some(curve))
}

/// The gcd of the coefficients of 1, y, y², …, whose roots are the vertical lines in the curve.
pub(super) fn content(f: &Poly2, k: &Field) -> Result<Poly> {
    let mut rows = f.rows()?;
    rows.sort_by_key(Poly::len);
    rows.iter().try_fold(Poly::ZERO, |gcd, row| gcd.gcd(row, k))
}

/// The [`content`] of `f`, and `f` without those lines.
pub(super) fn split_content(f: &Poly2, k: &Field) -> Result<(Poly, Poly2)> {
    let content = content(f, k)?;
    let lines = Poly2::from_rows([content.clone()]);
    let rest = if content.is_constant() { f.clone() } else { f.exact_quotient(&lines, k)? };
    Ok((content, rest))
}
