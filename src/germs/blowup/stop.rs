//! Why a step of the walk does not go on to the next points.

use super::jet::Precision;
use crate::error::Error;

pub(super) enum Stop {
    /// Both curves contain the same component, so there is no sum.
    SharedComponent,
    /// The jets are too short to decide. Each curve should have this precision next.
    OutOfSight([Precision; 2]),
    /// The step needs a larger capacity of its own.
    OverCapacity,
    /// The step is known to take long. It waits until the walk's budget has reached so much work.
    Costly(u64),
    /// Conjugate branches agree for so long that a shared component or a gap is likely.
    Stalled,
    Failed(Error),
}

impl Stop {
    /// Only a larger capacity at the root can help.
    pub(super) const BEYOND_THE_ROOT: Self = Self::OutOfSight([[0; 2]; 2]);
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
