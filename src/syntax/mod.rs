//! Text to polynomials, fields and points, and back.
//!
//! `tokens` cuts a text by the grammar, `labels` takes off what was pasted around it, `variables` settles the
//! variables, `scope` gives each word its meaning, and `evaluate` expands the polynomial while `roots` extends the
//! field. `reading` does all that for one query, and `scan` is a short way for expanded polynomials.

mod construct;
mod conway;
mod dialect;
mod evaluate;
mod field;
mod ground;
mod labels;
mod number;
mod parser;
mod point;
mod print;
mod reading;
mod roots;
mod scan;
mod scope;
mod tokens;
mod value;
mod variables;

#[cfg(test)]
mod tests;

pub(crate) use construct::{cyclotomic_field, extension, galois_field, prime_field, prime_power};
pub use dialect::Dialect;
pub(crate) use number::natural;
pub use parser::{Parsed, Parser};
pub(crate) use print::{elem_text, poly_text, poly2_text};
pub(crate) use reading::Misreading;
pub use reading::Reading;
#[cfg(feature = "cli")]
pub(crate) use reading::no_parameter;
