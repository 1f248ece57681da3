//! Integers, fields, polynomials and factoring. Nothing here knows of curves.
//!
//! Each module uses only those before it in this order: `power`, `random`, `hull`, `allocator`, `work`, `context`,
//! `words`, `linear`, `field`, `flint`, `poly`, `factor`, `elimination`, `circuit`.

#[cfg(feature = "flint")]
mod allocator;
pub(crate) mod circuit;
pub(crate) mod context;
pub(crate) mod elimination;
pub(crate) mod factor;
pub(crate) mod field;
#[cfg(feature = "flint")]
pub(crate) mod flint;
pub(crate) mod hull;
pub(crate) mod linear;
pub(crate) mod poly;
pub(crate) mod power;
pub(crate) mod random;
#[cfg(test)]
mod tests;
pub(crate) mod words;
pub(crate) mod work;
