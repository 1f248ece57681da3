//! Results as text and pictures.

pub(crate) mod formula;
mod intersections;
pub(crate) mod locus;
pub(crate) mod real;
pub(crate) mod svg;
mod tree;

pub use tree::TreeFormat;
