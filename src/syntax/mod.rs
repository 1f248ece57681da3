//! Text to polynomials, fields and points, and back.

mod construct;
mod conway;
mod print;

pub(crate) use construct::{cyclotomic_field, extension, galois_field, prime_field, prime_power};
pub(crate) use print::{elem_text, poly_text, poly2_text};

/// A mistake in the text of a curve, a field or a point.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct SyntaxError {
    message: String,
}
