//! The branches of a singularity, by their multiplicity sequences.

use crate::germs::branches::invariants::{BranchInvariants, Group};

/// The branches of a [`Singularity`](crate::Singularity) that share one multiplicity sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    invariants: BranchInvariants,
    count: u64,
    exponents: Option<Vec<u64>>,
}

impl Branch {
    /// One entry for each multiplicity sequence among the groups, which are sorted by it.
    pub(super) fn merged(groups: &[Group], characteristic: u64) -> Vec<Self> {
        let kind = |alike: &[Group]| Self {
            invariants: alike[0].invariants.clone(),
            count: alike.iter().map(|group| group.count).sum(),
            exponents: (characteristic == 0).then(|| alike[0].invariants.characteristic_exponents()),
        };
        groups.chunk_by(|a, b| a.invariants == b.invariants).map(kind).collect()
    }

    /// How many branches there are of this kind, over the algebraic closure.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The multiplicities at the infinitely near points, down to the first 1. Each comes with the number of
    /// times in a row that it occurs: 4, 2, 2, 1 is `[(4, 1), (2, 2), (1, 1)]`.
    pub fn multiplicity_sequence(&self) -> &[(u64, u64)] {
        self.invariants.multiplicity_sequence()
    }

    /// The multiplicity and then the characteristic exponents of the Puiseux series, such as `[4, 6, 7]`
    /// for x = t⁴, y = t⁶ + t⁷. `None` in positive characteristic.
    pub fn characteristic_exponents(&self) -> Option<&[u64]> {
        self.exponents.as_deref()
    }
}
