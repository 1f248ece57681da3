//! Exact intersection multiplicities of plane curves, by recursive blowup.
//!
//! Read a [`Field`], then curves and a point with a [`Parser`], and ask:
//!
//! ```
//! use imult::{Multiplicity, Options, Parser, intersection_multiplicity};
//!
//! let parser = Parser::new(&"QQ[a]/(a^2 - 2)".parse()?);
//! let (circle, hyperbola) = (parser.curve("x^2 + y^2 = 4")?, parser.curve("x*y = 2")?);
//! let answer = intersection_multiplicity(&circle, &hyperbola, &parser.point("a, a")?, &Options::default())?;
//! assert_eq!(answer, Multiplicity::Finite(2));
//! # Ok::<(), imult::Error>(())
//! ```
//!
//! | Function | Gives |
//! |---|---|
//! | [`intersection_multiplicity`] | The number, or infinity |
//! | [`explain`] | The tree of infinitely near points behind it |
//! | [`verify`] | A second opinion, from an independent [`Method`] |
//! | [`intersections`] | Every intersection in the projective plane |
//! | [`singularity()`], [`singular_points`] | The invariants of one curve |
//!
//! The Cargo feature `flint` adds the FLINT [`Backend`] and makes it the default.

#![warn(missing_docs)]
#![deny(unsafe_code)]

mod context;
mod error;
mod field;
mod limits;
mod multiplicity;
mod poly;
mod random;

mod blowup;
mod cli;
mod curve;
mod factor;
#[cfg(feature = "flint")]
mod flint;
mod formats;
mod methods;
mod points;
mod query;
mod render;
mod singularity;
mod syntax;

#[cfg(test)]
mod testing;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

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
