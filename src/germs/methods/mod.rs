//! The routes to an intersection multiplicity. They share the arithmetic, but no code of the blowup's.

mod fulton;
mod jets;
mod puiseux;
mod resultant;
#[cfg(test)]
mod tests;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::Result;
use crate::multiplicity::Multiplicity;
use crate::options::Method;

impl Method {
    pub(crate) fn multiplicity(self, f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
        match self {
            Self::Blowup => crate::germs::blowup::multiplicity(f, g, point, k),
            Self::Fulton => jets::deepen(f, g, point, k, fulton::below),
            Self::Resultant => jets::deepen(f, g, point, k, |f, g, _, k| resultant::order(f, g, k)),
            Self::Puiseux => jets::deepen(f, g, point, k, puiseux::below),
        }
    }
}
