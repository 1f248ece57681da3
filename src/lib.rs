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
//! | [`branches()`] | Each branch at a point, and how the branches meet |
//! | [`explain_resolution`] | The blowups that resolve one curve |
//! | [`flexes`], [`dual`] | The flexes with their contacts, and the curve of the tangents |
//! | [`colength()`], [`affine_colength`], [`tjurina`] | The length of the quotient by any ideal |
//! | [`genus()`] | The geometric genus and the absolute components |
//! | [`singularities`], [`total_delta`], [`total_milnor`], [`total_tjurina`] | What all singular points add up to |
//! | [`is_irreducible`], [`is_absolutely_irreducible`], [`components`] | How the curve falls apart |
//! | [`number_of_points`], [`rational_places`], [`l_polynomial`] | Counts over a finite field, and the zeta function |
//! | [`adjoints`], [`riemann_roch`], [`weierstrass_semigroup`] | Differentials, and functions with given poles |
//! | [`parametrize`] | Rational functions that run through a curve of genus 0 |
//! | [`Parser::family`], [`Family::quantity`] | Curves with parameters: the generic value, and where it jumps |
//! | [`Parser::definitions`], [`Polynomial`] | Curves of any degree, as formulas that are never expanded |
//! | [`check`], [`batch`] | A row for each query of a file, or a [tally](Rows::tally) of their values |
//!
//! The Cargo feature `flint` adds the FLINT [`Backend`] and makes it the default.

#![warn(missing_docs)]
#![deny(unsafe_code)]

mod error;
mod limits;

mod arithmetic;

mod curve;
mod multiplicity;
mod options;

mod germs;
mod plane;

mod classical;
mod families;
mod places;

mod syntax;

mod objects;
mod quantities;

mod files;

mod checking;

#[cfg(feature = "cli")]
mod cli;
mod render;

#[cfg(test)]
mod testing;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub use arithmetic::context::Context;
#[cfg(feature = "flint")]
pub use arithmetic::factor::Flint;
pub use arithmetic::factor::{Backend, Builtin};
pub use arithmetic::field::Field;
pub use checking::{Combination, FileOptions, Row, Rows, Verdict, batch, check};
pub use classical::{Dual, Flex, Flexes, dual, flexes};
#[cfg(fuzzing)]
#[doc(hidden)]
pub use cli::fuzzing;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command;
pub use curve::{Curve, Point};
pub use error::{Error, Result, SyntaxError};
pub use families::{Condition, Exceptions, Family, Generic};
pub use germs::branches::{BranchInvariants, BranchOrbit, Branches, branches};
pub use germs::colength::{colength, colength_basis, tjurina, tjurina_basis};
pub use germs::{BlowupNode, BlowupTree, Branch, ResolutionTree, Singularity, Verification};
pub use germs::{explain, explain_resolution, intersection_multiplicity, singularity, verify};
pub use limits::Limit;
pub use multiplicity::Multiplicity;
pub use objects::{Number, Polynomial};
pub use options::{Method, Options};
pub use places::counting::{l_polynomial, number_of_points, rational_places};
pub use places::divisors::{Divisor, RationalFunction, adjoints, riemann_roch, weierstrass_semigroup};
pub use places::rational::{Parametrization, parametrize};
pub use plane::colength::{affine_colength, affine_colength_basis};
pub use plane::{Approximation, Component, Genus, Intersections, Orbit, SingularPoints};
pub use plane::{genus, intersections, singular_points};
pub use quantities::functions::{components, is_absolutely_irreducible, is_irreducible};
pub use quantities::functions::{singularities, total_delta, total_milnor, total_tjurina};
pub use quantities::{GenericValue, Value};
pub use render::TreeFormat;
pub use syntax::{Dialect, Parsed, Parser, Reading};
