//! Curves and points that depend on parameters: generic values, and where they fail.
//!
//! `docs/mathematics/families.md` has the methods and their proofs. There are two. `generic` and `exceptions` count an
//! intersection at a point, by `polygon` and `edge`. For all else, `proof` finds the open set on which the members are
//! alike, and `stratum` hands out one member inside it and those outside, for the engine to answer.

mod chain;
mod condition;
mod edge;
mod equation;
#[cfg(feature = "cli")]
mod example;
mod exceptions;
mod family;
mod fraction;
mod gcd;
mod generic;
mod laurent;
mod open_set;
mod polygon;
mod projection;
mod proof;
mod resultant;
mod ring;
mod roots;
mod shared;
mod standard_basis;
mod stratum;
#[cfg(test)]
mod tests;
mod values;
mod view;
mod wild;

pub use condition::Condition;
pub use exceptions::Exceptions;
pub use family::Family;
pub(crate) use family::{MAX_PARAMETERS, Member};
pub(crate) use fraction::Fraction;
pub use generic::Generic;
pub(crate) use proof::{Ideal, Structure};
pub(crate) use stratum::{Boundary, Reduction, Stratum};
