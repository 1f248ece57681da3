//! The routes to an intersection multiplicity.

mod fulton;
mod jets;

use crate::error::Result;
use crate::field::{Elem, Field};
use crate::multiplicity::Multiplicity;
use crate::poly::Poly2;

/// A way to compute an intersection multiplicity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Recursive blowup.
    #[default]
    Blowup,
    /// The algorithm from Fulton's axioms.
    Fulton,
}

impl Method {
    pub(crate) fn multiplicity(self, f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
        match self {
            Self::Blowup => crate::blowup::multiplicity(f, g, point, k),
            Self::Fulton => jets::deepen(f, g, point, k, |f, g, n| fulton::below(f, g, n, k)),
        }
    }
}
