//! The power series that is a simple root of a polynomial in two variables, over any field.

use super::{Poly, Poly2};
use crate::arithmetic::field::Field;
use crate::error::Result;

impl Poly2 {
    /// The order of g(x, y(x)) if it is below `limit`, where y(x) is the root of this polynomial that vanishes at 0.
    /// That root is simple. The cost depends on the order, not on the limit.
    pub(crate) fn order_along_root(&self, g: &Self, limit: usize, k: &Field) -> Result<Option<usize>> {
        let (f, slope, g) = (self.rows()?, self.derivative_y(k).rows()?, g.rows()?);
        let evaluate = |rows: &[Poly], y: &Poly, n: usize| -> Result<Poly> {
            // Row j is still to be multiplied by yʲ, which xʲ divides.
            rows.iter().enumerate().take(n).rev().try_fold(Poly::ZERO, |value, (j, row)| {
                k.check().map(|()| value.mul_low(y, n - j, k).add(&row.truncated(n - j), k))
            })
        };
        // Newton's iteration doubles the precision of y, and with it that of 1/f_y(x, y).
        let (mut y, mut inverse, mut known) = (Poly::ZERO, Poly::constant(k.try_inv(slope[0].coefficient(0))?), 1);
        while known < limit {
            let error = evaluate(&slope, &y, known)?.mul_low(&inverse, known, k).sub(&Poly::one(), k);
            inverse = inverse.sub(&inverse.mul_low(&error, known, k), k);
            known = limit.min(2 * known);
            y = y.sub(&evaluate(&f, &y, known)?.mul_low(&inverse, known, k), k);
            if let Some(order) = evaluate(&g, &y, known)?.order() {
                return Ok(Some(order));
            }
        }
        Ok(None)
    }
}
