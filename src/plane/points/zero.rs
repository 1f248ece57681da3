//! An orbit of conjugate points, as it is found.

use crate::arithmetic::field::{Elem, Field};
use crate::curve::{Expanded, Point};
use crate::error::Result;
use crate::multiplicity::Multiplicity;

/// One point of an orbit, in a tower over the curves' field that its coordinates generate.
pub(crate) struct Zero {
    pub(crate) field: Field,
    pub(crate) coordinates: [Elem; 3],
    /// The intersection multiplicity, where finding the point has shown it.
    pub(crate) multiplicity: Option<u64>,
}

impl Zero {
    pub(crate) fn degree_over(&self, k: &Field) -> usize {
        self.field.degree() / k.degree()
    }

    /// A chart that holds the point, as in [`Expanded::in_chart`], and its coordinates there.
    pub(crate) fn in_chart(&self) -> Result<(usize, [Elem; 2])> {
        match &self.coordinates {
            [x, y, z] if x.is_one() && z.is_zero() => Ok((0, [y.clone(), Elem::ZERO])),
            all => Point { field: self.field.clone(), coordinates: all.to_vec() }.in_chart(),
        }
    }

    /// The intersection multiplicity here, by blowup.
    pub(super) fn multiplicity_of(&self, f: &Expanded, g: &Expanded) -> Result<Multiplicity> {
        let (chart, at) = self.in_chart()?;
        crate::germs::blowup::multiplicity(&f.in_chart(chart), &g.in_chart(chart), &at, &self.field)
    }
}
