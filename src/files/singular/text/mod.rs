//! Singular's text, without its meaning: statements, the lines of a transcript, error messages and printouts.

pub(crate) mod ast;
pub(crate) mod errors;
pub(crate) mod line;
pub(crate) mod parse;
pub(crate) mod printout;
pub(crate) mod split;
