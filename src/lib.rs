//! Exact intersection multiplicities of plane curves, by recursive blowup.

#![warn(missing_docs)]
#![deny(unsafe_code)]

mod context;
mod error;
mod limits;
mod multiplicity;
mod random;

mod field;

mod poly;

#[cfg(feature = "flint")]
mod flint;

mod factor;

mod curve;

mod blowup;

mod methods;

mod query;

mod points;

mod singularity;

mod syntax;

mod formats;

mod render;

mod cli;

#[cfg(test)]
mod testing;

pub use blowup::tree::{BlowupNode, BlowupTree, explain};
#[cfg(fuzzing)]
#[doc(hidden)]
pub use cli::fuzzing;
#[doc(hidden)]
pub use cli::run_command;
pub use context::Context;
pub use curve::{Curve, Point};
pub use error::{Error, Result};
#[cfg(feature = "flint")]
pub use factor::Flint;
pub use factor::{Backend, Builtin};
pub use field::Field;
pub use limits::Limit;
pub use methods::{Method, Verification, verify};
pub use multiplicity::Multiplicity;
pub use points::{Approximation, Intersections, Orbit, intersections};
pub use query::{Options, intersection_multiplicity};
pub use render::TreeFormat;
pub use singularity::{Branch, SingularPoints, Singularity, singular_points, singularity};
pub use syntax::{Dialect, Parsed, Parser, SyntaxError};
