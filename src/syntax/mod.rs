//! Text to polynomials, fields and points, and back.
//!
//! `pasted` finds the formula in a text, `tokens` cuts it by the grammar, `labels` takes off its name, `variables` and
//! `plane` settle the variables, `scope` gives each word its meaning, and `evaluate` expands the polynomial while
//! `roots` and `conjugates` extend the field. `reading` does all that for one query, and `scan` is a short way for
//! expanded polynomials. `definitions` reads `--let`, and `binding` finds its names in the texts. `parametrisation` turns
//! a pair of rational functions into an equation.

mod binding;
mod brackets;
mod conjugates;
mod construct;
mod conway;
mod definitions;
mod dialect;
mod divisor;
mod evaluate;
mod field;
mod ground;
mod labels;
mod models;
mod number;
mod parametrisation;
mod parser;
mod pasted;
mod plane;
mod point;
mod print;
mod print_formula;
mod reading;
mod rewriting;
mod roots;
mod scan;
mod scope;
mod tokens;
mod univariate;
mod value;
mod variables;

#[cfg(test)]
mod tests;

pub(crate) use construct::{constant_names, cyclotomic_field, extension, galois_field, prime_field, prime_power};
pub use dialect::Dialect;
pub(crate) use models::AT_INFINITY;
pub(crate) use number::natural;
pub use parser::{Parsed, Parser};
pub(crate) use print::{elem_text, poly_text, poly2_text};
pub(crate) use print_formula::{TOO_LONG, circuit_text};
pub(crate) use reading::Misreading;
pub use reading::Reading;
pub(crate) use tokens::is_plain_name;
