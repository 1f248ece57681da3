//! Curves in the whole plane: their intersections and singular points.

pub(crate) mod colength;
pub(crate) mod points;
pub(crate) mod singular_points;

pub use points::{Approximation, Intersections, Orbit, intersections};
pub use singular_points::{SingularPoints, singular_points};
