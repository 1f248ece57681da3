//! What stands for a Hamburger-Noether expansion.

use super::RingId;
use crate::quantities::Subject;

#[derive(Clone)]
pub(super) struct Expansion {
    pub(super) subject: Subject,
    pub(super) holder: Holder,
    /// Whether an expansion belongs to its ring depends on the branches, so it is followed only there.
    pub(super) ring: RingId,
}

/// What holds the branches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holder {
    /// What `hnexpansion` returns: the list of the branches, or a list of one ring if they need a larger field.
    Returned,
    /// The same over a Galois field, where it is always a list of one ring.
    RingList,
    /// The list `hne` of such a ring.
    Hne,
    /// A branch, or that ring.
    Entry,
}
