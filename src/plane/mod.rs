//! Curves in the whole plane: their intersections, singular points and genus.

pub(crate) mod colength;
pub(crate) mod genus;
pub(crate) mod locus;
pub(crate) mod points;
pub(crate) mod singular_points;
mod structure;
#[cfg(test)]
mod tests;

pub use genus::{Component, Genus, genus};
pub use points::{Approximation, Intersections, Orbit, intersections};
pub use singular_points::{SingularPoints, singular_points};
