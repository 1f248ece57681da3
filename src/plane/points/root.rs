//! The vertical line through one root of an irreducible polynomial.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, adjoin_root};
use crate::error::Result;

/// One root x of an irreducible polynomial over `k`, and the field that it generates.
pub(crate) struct Root<'a> {
    polynomial: &'a Poly,
    pub(crate) field: Field,
    pub(crate) x: Elem,
    pub(crate) k: &'a Field,
}

impl<'a> Root<'a> {
    pub(crate) fn new(polynomial: &'a Poly, k: &'a Field) -> Self {
        let (field, x) = adjoin_root(polynomial, k);
        Self { polynomial, field, x, k }
    }

    /// Quicker than the value, whose remainder is full of fractions.
    pub(crate) fn is_zero_of(&self, f: &Poly) -> bool {
        f.checked_div(self.polynomial, self.k).is_some()
    }

    pub(crate) fn value(&self, f: &Poly) -> Elem {
        let level = self.field.height();
        match self.polynomial.degree() {
            1 => f.evaluate(&self.x, self.k),
            _ => Elem::from_coefficients(level, f.div_rem(self.polynomial, self.k).1.into_coefficients()),
        }
    }

    /// The polynomial in y that a curve with these `rows` cuts on the line.
    pub(crate) fn values(&self, rows: &[Poly]) -> Result<Poly> {
        rows.iter().map(|row| self.k.check().map(|()| self.value(row))).collect()
    }

    /// The polynomial of least degree whose value is `c`.
    pub(crate) fn polynomial_for(&self, c: &Elem) -> Poly {
        Poly::new(c.coefficients(self.k.height() + 1).to_vec())
    }
}
