//! What statements mean: a [`Session`] follows them, and knows each value or knows why it does not.

mod adjunction;
mod assign;
mod branches;
mod control;
mod declare;
mod entries;
mod evaluate;
mod expansion;
pub(super) mod export;
mod fault;
mod functions;
pub(super) mod library;
mod loading;
mod maps;
mod names;
mod operators;
mod ordering;
mod print;
mod queries;
mod ring;
mod session;
mod skip;
pub(super) mod ssi;
mod steering;
mod unexpanded;
mod value;

pub(super) use session::Session;

/// The place of a ring among all that the session has made.
type RingId = usize;
