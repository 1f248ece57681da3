//! Polynomials that are too large to expand, as arithmetic circuits (`docs/mathematics/formulas.md`).
//!
//! A [`Circuit`] is built one operation at a time, and a [`Program`] is the same as a list of steps. Everything that is
//! learnt of one comes from running its program in some [`Interpretation`]: in polynomials to expand it, in jets at a
//! point, in series along a branch, or in circuits again to differentiate it. No routine here is recursive.

mod calculus;
mod expand;
mod graph;
mod image;
mod jets;
mod lower;
mod program;
mod scale;
mod series;
mod size;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use graph::{Circuit, Gate};
pub(crate) use image::Image;
pub(crate) use jets::{EXACT, Jet, Jets};
pub(crate) use program::{Interpretation, Program};
pub(crate) use series::{Along, Order};
pub(crate) use size::Size;
