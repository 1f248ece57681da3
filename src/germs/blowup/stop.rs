//! Why a walk of the tree ends without its sum.

use super::jet::Precision;
use crate::error::Error;
use crate::multiplicity::Multiplicity;

pub(super) enum Stop {
    /// The answer to the whole query is known: a component is shared, or a rival has finished first.
    Answered(Multiplicity),
    /// The jets are too short to decide. Each curve should have this precision next.
    OutOfSight([Precision; 2]),
    /// The step needs a larger budget of its own.
    OverBudget,
    /// Conjugate branches agree for so long that a shared component or a gap is likely.
    Stalled,
    Failed(Error),
}

impl Stop {
    pub(super) const INFINITE: Self = Self::Answered(Multiplicity::Infinite);
    /// Only a larger budget at the root can help.
    pub(super) const BEYOND_THE_ROOT: Self = Self::OutOfSight([[0; 2]; 2]);
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
