//! Points of the plane.

use crate::arithmetic::field::{Elem, Field};
use crate::error::{Error, Result};

/// A point of the affine or projective plane.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub(crate) field: Field,
    /// Two coordinates, or three that are not all zero.
    pub(crate) coordinates: Vec<Elem>,
}

impl Point {
    /// The point (0, 0).
    pub fn origin(field: &Field) -> Self {
        Self { field: field.clone(), coordinates: vec![Elem::ZERO; 2] }
    }

    /// The last chart that holds the point, as in [`Expanded::in_chart`](super::Expanded::in_chart).
    pub(crate) fn chart(&self) -> usize {
        self.coordinates.iter().rposition(|c| self.coordinates.len() == 3 && !c.is_zero()).unwrap_or(2)
    }

    /// That chart, and the point's coordinates there.
    pub(crate) fn in_chart(&self) -> Result<(usize, [Elem; 2])> {
        if let [x, y] = &self.coordinates[..] {
            return Ok((2, [x.clone(), y.clone()]));
        }
        let chart = self.coordinates.iter().rposition(|c| !c.is_zero());
        let chart = chart.ok_or_else(|| Error::Invalid("(0:0:0) is not a projective point".into()))?;
        let others = [usize::from(chart == 0), if chart == 2 { 1 } else { 2 }];
        Ok((chart, others.map(|n| self.field.div(&self.coordinates[n], &self.coordinates[chart]))))
    }
}
