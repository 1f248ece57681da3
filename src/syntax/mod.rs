//! Text to polynomials, fields and points.

/// A mistake in the text of a curve, a field or a point.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct SyntaxError {
    message: String,
}
