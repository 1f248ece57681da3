//! The answer to a query.

use std::fmt;

/// An intersection multiplicity. It prints as a number or as `infinity`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Multiplicity {
    /// The curves share no component through the point. The limit on exponents keeps this in range.
    Finite(u64),
    /// The curves share a component through the point.
    Infinite,
}

impl Multiplicity {
    /// The number, unless it is infinite.
    pub fn finite(self) -> Option<u64> {
        match self {
            Self::Finite(n) => Some(n),
            Self::Infinite => None,
        }
    }
}

impl fmt::Display for Multiplicity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(n) => n.fmt(out),
            Self::Infinite => out.pad("infinity"),
        }
    }
}
