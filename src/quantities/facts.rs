//! Statements about the branches of a germ, as Singular makes them: it numbers the branches in an order of its own.

/// One number or list among those that a call prints. Branches are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fact {}
