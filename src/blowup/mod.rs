//! The intersection multiplicity by recursive blowup.

pub(crate) mod chart;
pub(crate) mod plain;

use crate::error::Result;
use crate::field::{Elem, Field};
use crate::multiplicity::Multiplicity;
use crate::poly::Poly2;

/// The intersection multiplicity of `f` and `g` at `point`, with every shortcut.
pub(crate) fn multiplicity(_f: &Poly2, _g: &Poly2, _point: &[Elem; 2], _k: &Field) -> Result<Multiplicity> {
    todo!()
}
