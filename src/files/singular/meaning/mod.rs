//! What statements mean: a [`Session`] follows them, and knows each value or knows why it does not.

mod assign;
mod branches;
mod control;
mod entries;
mod evaluate;
pub(super) mod export;
mod functions;
pub(super) mod library;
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
mod value;

pub(super) use session::Session;
