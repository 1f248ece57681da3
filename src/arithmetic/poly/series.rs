//! Power series over any field: inverses, and simple roots of a polynomial in two variables.

use super::{Poly, Poly2, Term};
use crate::arithmetic::field::{Elem, Field};
use crate::error::Result;
use crate::limits::dense_length;

impl Poly2 {
    /// The root y(x) with y(0) = 0, through x^`terms`. This polynomial has a term c·y and none of degree 0.
    ///
    /// With x = c²T and y = cZ, the equation has the term Z and no new denominator, so the coefficients of Z follow one
    /// from another with no division.
    pub(crate) fn root_series(&self, terms: u64, k: &Field) -> Result<Self> {
        let (n, jet) = (terms as usize, self.jet(terms + 1));
        let Some(c) = jet.iter().find(|term| (term.i, term.j) == (0, 1)).map(|term| &term.c) else {
            return Ok(Self::ZERO);
        };
        let scales: Vec<_> =
            std::iter::successors(Some(Elem::ONE), |power| Some(k.mul(power, c))).take(2 * n).collect();
        let others = jet.iter().filter(|term| (term.i, term.j) != (0, 1));
        let scaled = |term: &Term| Term { c: k.mul(&term.c, &scales[(2 * term.i + term.j - 2) as usize]), ..*term };
        let others: Vec<_> = others.map(scaled).collect();
        let top = others.iter().map(|term| term.j).fold(1, u64::max);
        dense_length((top + 1) * (terms + 1))?;
        // Row j has the coefficients of Zʲ.
        let mut powers = vec![vec![Elem::ZERO; n + 1]; top as usize + 1];
        powers[0][0] = Elem::ONE;
        for order in 1..=n {
            k.check()?;
            for j in 2..=order.min(top as usize) {
                let mut sum = Elem::ZERO;
                (1..=order + 1 - j).for_each(|l| k.add_mul(&mut sum, &powers[1][l], &powers[j - 1][order - l]));
                powers[j][order] = sum;
            }
            let mut sum = Elem::ZERO;
            for term in others.iter().take_while(|term| term.degree() <= order as u64) {
                k.add_mul(&mut sum, &term.c, &powers[term.j as usize][order - term.i as usize]);
            }
            powers[1][order] = k.neg(&sum);
        }
        let mut scale = k.inv(c);
        let step = k.mul(&scale, &scale);
        Ok(Self::from_distinct((1..).zip(&powers[1][1..]).map(|(i, z)| {
            let c = k.mul(z, &scale);
            scale = k.mul(&scale, &step);
            Term { i, j: 0, c }
        })))
    }

    /// The order of g(x, y(x)) if it is below `limit`, where y(x) is the root of this polynomial that vanishes at 0.
    /// That root is simple. The cost depends on the order, not on the limit.
    pub(crate) fn order_along_root(&self, g: &Self, limit: usize, k: &Field) -> Result<Option<usize>> {
        let (mut root, g) = (Root::new(self, Poly::ZERO, [1, 0, 0], k)?, g.rows()?);
        while root.known < limit {
            root.lift(limit.min(2 * root.known), k)?;
            if let Some(order) = evaluate(&g, &root.y, root.known, k)?.order() {
                return Ok(Some(order));
            }
        }
        Ok(None)
    }

    /// As [`root_series`](Self::root_series), by Newton's iteration. It is the quicker where c is large.
    pub(crate) fn root_by_newton(&self, terms: usize, k: &Field) -> Result<Self> {
        let mut root = Root::new(self, Poly::ZERO, [1, 0, 0], k)?;
        root.lift(terms + 1, k)?;
        Ok(Self::from_rows([root.y]))
    }
}

/// A root y(x) of f, known modulo x^`known`.
///
/// Every other root differs from it at x^`parting` or before, and the derivative in y has the order `loss` along it. So
/// a step of Newton's iteration doubles the number of right terms after x^`parting`. At a smooth point, both are 0.
pub(crate) struct Root {
    values: Vec<Poly>,
    slopes: Vec<Poly>,
    pub(crate) y: Poly,
    known: usize,
    parting: usize,
    loss: usize,
    /// The inverse of the derivative's first coefficient, once a step has found it.
    scale: Option<Elem>,
}

impl Root {
    pub(crate) fn new(f: &Poly2, y: Poly, [known, parting, loss]: [usize; 3], k: &Field) -> Result<Self> {
        Ok(Self { values: f.rows()?, slopes: f.derivative_y(k).rows()?, y, known, parting, loss, scale: None })
    }

    /// Raises the precision to `wanted`.
    pub(crate) fn lift(&mut self, wanted: usize, k: &Field) -> Result<()> {
        if wanted <= self.known {
            return Ok(());
        }
        self.lift(self.parting + (wanted - self.parting).div_ceil(2), k)?;
        let (known, loss, gain) = (self.known, self.loss, wanted - self.known);
        let value = evaluate(&self.values, &self.y, loss + wanted, k)?.lowered(loss + known);
        let slope = evaluate(&self.slopes, &self.y, loss + gain, k)?.lowered(loss);
        let scale = match &self.scale {
            Some(scale) => scale,
            None => self.scale.insert(k.try_inv(slope.coefficient(0))?),
        };
        let inverse = inverse(&slope, scale, gain, &|a, b, n| a.mul_low(b, n, k), k);
        (self.y, self.known) = (self.y.sub(&value.mul_low(&inverse, gain, k).raised(known), k), wanted);
        Ok(())
    }
}

/// The inverse modulo tⁿ of a series whose constant term has the inverse `first`, by Newton's iteration. `mul_low`
/// multiplies modulo a power of t, and may reduce the coefficients too.
pub(crate) fn inverse(
    unit: &Poly,
    first: &Elem,
    n: usize,
    mul_low: &impl Fn(&Poly, &Poly, usize) -> Poly,
    k: &Field,
) -> Poly {
    if n <= 1 {
        return Poly::constant(first.clone());
    }
    let known = n.div_ceil(2);
    let half = inverse(unit, first, known, mul_low, k);
    let error = mul_low(unit, &half, n).lowered(known);
    half.sub(&mul_low(&half, &error, n - known).raised(known), k)
}

/// Σ rows\[j\]·yʲ modulo xⁿ, by Horner's rule, for a series y without a constant term.
fn evaluate(rows: &[Poly], y: &Poly, n: usize, k: &Field) -> Result<Poly> {
    let order = y.order().unwrap_or(n);
    rows.iter().enumerate().take(n).rev().try_fold(Poly::ZERO, |sum, (j, row)| {
        k.check()?;
        // Row j is still to be multiplied by yʲ.
        let n = n.saturating_sub(j.saturating_mul(order));
        Ok(sum.mul_low(y, n, k).add(&row.truncated(n), k))
    })
}
