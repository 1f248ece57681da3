//! What a reader finds in a file.

use crate::curve::{Curve, Point};
use crate::error::Result;
use crate::multiplicity::Multiplicity;

/// A number that a file asks for.
#[derive(Clone, Debug)]
pub(crate) enum Question {
    /// The intersection multiplicity at a point.
    Local { f: Curve, g: Curve, point: Point },
    /// The sum of the multiplicities over the affine plane, as `vdim` gives under a global ordering.
    AffineTotal { f: Curve, g: Curve },
    /// The delta invariant of a curve at a point.
    Delta { f: Curve, point: Point },
}

/// One query of a file.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// The line on which the query starts, counted from 1.
    pub(crate) line: usize,
    pub(crate) id: Option<String>,
    /// The question, or the reason why it is not known.
    pub(crate) question: Result<Question>,
    /// The answer that the file gives.
    pub(crate) claim: Option<Multiplicity>,
    /// False where the claim answers another question than `question`, as a warning then explains.
    /// Such a claim is never called wrong. Without a claim, false means that the file gives an answer
    /// which could not be read.
    pub(crate) comparable: bool,
    pub(crate) warnings: Vec<String>,
}
