//! Many more terms of a branch that is already told from all the others, by Newton's iteration on the curve itself.

use super::series::{Puiseux, series};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::series::evaluate;
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::Result;
use crate::limits::dense_length;

/// Raises the precision of a branch of `f` to `wanted`. The monomial coordinate is the second if `is_swapped`.
///
/// Every other root y(t) of the equation differs from this one at t^`parting` or before, and the derivative in y has
/// order `loss` along it. So a step doubles the number of right terms after t^`parting`.
pub(super) fn extend(
    branch: &mut Puiseux,
    f: &Poly2,
    is_swapped: bool,
    [parting, loss]: [u64; 2],
    wanted: u64,
    k: &Field,
) -> Result<()> {
    let e = branch.e;
    let mut terms = Vec::new();
    for term in f.jet((loss + wanted).div_ceil(e)) {
        let (i, j) = if is_swapped { (term.j, term.i) } else { (term.i, term.j) };
        terms.push(Term { i: i * e, j, c: k.mul(&term.c, &k.pow(&branch.c, i)?) });
    }
    let f = Poly2::from_distinct(terms);
    let (values, slopes) = (f.rows()?, f.derivative_y(k).rows()?);
    let mut y = branch.y.rows()?.pop().unwrap_or_default();
    dense_length(loss + wanted)?;
    let halved = |&precision: &u64| Some(parting + (precision - parting).div_ceil(2));
    let steps: Vec<_> = std::iter::successors(Some(wanted), halved).take_while(|&n| n > branch.precision).collect();
    for next in steps.into_iter().rev() {
        let (known, loss, gain) = (branch.precision as usize, loss as usize, (next - branch.precision) as usize);
        let value = evaluate(&values, &y, loss + known + gain, k)?.lowered(loss + known);
        let slope = evaluate(&slopes, &y, loss + gain, k)?.lowered(loss);
        y = y.sub(&value.mul_low(&inverse(&slope, gain, k), gain, k).raised(known), k);
        branch.precision = next;
    }
    branch.y = series((0..).zip(y.into_coefficients()));
    Ok(())
}

/// The inverse of a unit modulo tⁿ.
fn inverse(unit: &Poly, n: usize, k: &Field) -> Poly {
    if n <= 1 {
        return Poly::constant(k.inv(unit.coefficient(0)));
    }
    let half = inverse(unit, n.div_ceil(2), k);
    let error = Poly::constant(Elem::ONE).sub(&unit.mul_low(&half, n, k), k);
    half.add(&half.mul_low(&error, n, k), k)
}
