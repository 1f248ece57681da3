//! Results as text and pictures.

pub(crate) mod branches;
mod family;
pub(crate) mod formula;
mod intersections;
pub(crate) mod locus;
mod plot;
pub(crate) mod real;
mod singularities;
pub(crate) mod svg;
mod tree;

pub use tree::TreeFormat;
