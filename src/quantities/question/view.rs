//! Which branches of a curve a script asks about, and by which procedure.

use std::sync::Arc;

use crate::curve::Curve;

/// Branches of a curve. Subjects whose curve is the same allocation share their numbering.
#[derive(Clone, Debug)]
pub(crate) struct Subject {
    pub(crate) curve: Arc<Curve>,
    pub(crate) part: Part,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    All,
    /// The branch of a curve that has one, as `develop` gives it.
    Only,
    /// The branch with this number, counted from 0.
    Nth(usize),
    /// An entry of what `hnexpansion` returns: a branch, or the one ring that holds them all if they need a larger
    /// field.
    Listed(usize),
}

/// A procedure of Singular. The displays are lists of the numbers that they show.
#[derive(Clone, Debug)]
pub(crate) enum View {
    Invariants,
    DisplayInvariants,
    Multsequence,
    DisplayMultsequence,
    Semigroup,
    Delta,
    /// The `size` of what `hnexpansion` returns.
    Size,
    Intersection(Subject),
    /// How many blowups part two branches: `separateHNE`.
    Contact(Subject),
}
