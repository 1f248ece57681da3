//! Integers, fields, polynomials and factoring. Nothing here knows of curves.

pub(crate) mod context;
pub(crate) mod elimination;
pub(crate) mod factor;
pub(crate) mod field;
#[cfg(feature = "flint")]
pub(crate) mod flint;
pub(crate) mod poly;
pub(crate) mod random;
