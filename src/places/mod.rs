//! The smooth model of a curve: its places, and what is counted and built on them.

pub(crate) mod counting;
pub(crate) mod divisors;
pub(crate) mod rational;
