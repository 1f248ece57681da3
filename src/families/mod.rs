//! Curves and points that depend on parameters: generic values, and where they fail.
//!
//! `docs/mathematics/families.md` has the method and its proof. Each module uses only those before it in this
//! order: `gcd`, `fraction`, `ring`, `laurent`, `resultant`, `edge`, `equation`, `shared`, `polygon`, `family`, `generic`, `exceptions`.

mod edge;
mod equation;
mod exceptions;
mod family;
mod fraction;
mod gcd;
mod generic;
mod laurent;
mod polygon;
mod resultant;
mod ring;
mod shared;
#[cfg(test)]
mod tests;

pub use exceptions::{Condition, Exceptions};
pub use family::Family;
pub(crate) use family::MAX_PARAMETERS;
pub(crate) use fraction::Fraction;
pub use generic::Generic;
