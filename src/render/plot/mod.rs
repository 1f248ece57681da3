//! Figures of real curves with marked points (`docs/pictures.md`).
//!
//! A [`RealCurve`] knows where it turns, `view` chooses windows from that, and a [`Figure`] lays them out as panels.

mod curve;
mod equation;
mod figure;
mod labels;
mod panel;
mod ticks;
mod view;

pub(super) use curve::{RealCurve, is_surveyable, real_places};
pub(super) use figure::{Caption, Figure, tally};
pub(super) use view::Mark;

use crate::error::Error;

/// A point of the plane, or of the picture.
type Place = [f64; 2];

/// No coordinate above this is drawn, and no length below its inverse, so that their squares are floats.
const FARTHEST: f64 = 1e100;
/// Floats cannot draw a length below this fraction of its distance from the origin.
const RESOLUTION: f64 = 1e-12;

fn refusal(why: &str) -> Error {
    Error::Unsupported(format!("there is no plot: {why}"))
}

/// The least length that can be drawn where coordinates are this large.
fn finest(coordinates: Place) -> f64 {
    (RESOLUTION * coordinates[0].abs().max(coordinates[1].abs())).max(1.0 / FARTHEST)
}

fn coincide(a: Place, b: Place) -> bool {
    super::locus::length([a, b]) <= finest(a)
}
