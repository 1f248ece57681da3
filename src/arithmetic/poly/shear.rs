//! Linear changes of coordinates.

use super::{Poly2, Term};
use crate::arithmetic::field::{Elem, Field};
use crate::error::Result;

impl Poly2 {
    /// The polynomial f(x + cy, y). In each homogeneous part this is a Taylor shift of x/y.
    pub(crate) fn sheared(&self, c: &Elem, k: &Field) -> Result<Self> {
        let shifted = self.map_exponents(|i, j| (i, i + j)).translated(&[c.clone(), Elem::ZERO], k)?;
        Ok(Self::from_distinct(shifted.into_terms().into_iter().map(|term| Term { j: term.j - term.i, ..term })))
    }
}
