//! The other methods for an intersection multiplicity. They share the arithmetic, but no code of the blowup's.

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

pub(crate) fn fulton(f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
    jets::deepen(f, g, point, k, fulton::below)
}

pub(crate) fn resultant(f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
    jets::deepen(f, g, point, k, |f, g, _, k| resultant::order(f, g, k))
}

pub(crate) fn puiseux(f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
    jets::deepen(f, g, point, k, puiseux::below)
}
