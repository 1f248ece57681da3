//! Text to polynomials, fields and points, and back.
//!
//! `tokens` cuts a text by the grammar, `variables` settles the variables, `scope` gives each word its
//! meaning, and `evaluate` expands the polynomial. `scan` is a short way for expanded polynomials.

mod construct;
mod conway;
mod evaluate;
mod field;
mod number;
mod parser;
mod print;
mod scan;
mod scope;
mod tokens;
mod value;
mod variables;

#[cfg(test)]
mod tests;

pub(crate) use construct::{cyclotomic_field, extension, galois_field, prime_field, prime_power};
pub(crate) use number::natural;
pub use parser::{Dialect, Parsed, Parser};
pub(crate) use print::{elem_text, poly_text, poly2_text};
