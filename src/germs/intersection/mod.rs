//! The intersection multiplicity at a point, by the method that the options name.

mod along;
pub(crate) mod formula;

use super::formula::Local;
use super::{blowup, methods};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Point, check_same_plane};
use crate::error::Result;
use crate::multiplicity::Multiplicity;
use crate::options::{Method, Options};

/// Returns how many times the curves `f` and `g` meet at `point`, over the algebraic closure.
///
/// # Errors
/// The curves and the point must lie in one plane over one field. The work may reach a
/// [`Limit`](crate::Limit), and the method that `options` names may not apply.
pub fn intersection_multiplicity(f: &Curve, g: &Curve, point: &Point, options: &Options) -> Result<Multiplicity> {
    check_same_plane(&[f, g], Some(point))?;
    let k = f.field.with_context(options.start());
    let (chart, at) = point.in_chart()?;
    let engine = |f: &Poly2, g: &Poly2, at: &[Elem; 2], k: &Field| options.method.multiplicity(f, g, at, k);
    match (f.terms_in(chart), g.terms_in(chart)) {
        (Some(f), Some(g)) => engine(&f, &g, &at, &k),
        _ if options.method == Method::Blowup => formula::multiplicity(&Local::new(&[f, g], point, &k)?, None),
        _ => formula::multiplicity(&Local::new(&[f, g], point, &k)?, Some(&engine)),
    }
}

impl Method {
    pub(crate) fn multiplicity(self, f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
        match self {
            Self::Blowup => blowup::multiplicity(f, g, point, k),
            Self::Fulton => methods::fulton(f, g, point, k),
            Self::Resultant => methods::resultant(f, g, point, k),
            Self::Puiseux => methods::puiseux(f, g, point, k),
        }
    }
}
