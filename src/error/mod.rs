//! What can go wrong: bad input and a limit reached are different things.

mod syntax;

pub use syntax::SyntaxError;
pub(crate) use syntax::excerpt;

use crate::limits::Limit;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no answer. An infinite multiplicity is an answer, never an error.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text does not follow the syntax, or has two natural readings.
    #[error(transparent)]
    Syntax(Box<SyntaxError>),
    /// The input was read, but does not describe a question that has an answer.
    #[error("{0}")]
    Invalid(String),
    /// The chosen method or backend does not apply to this input.
    #[error("{0}")]
    Unsupported(String),
    /// A documented limit was reached, the time limit included.
    #[error(transparent)]
    Limit(#[from] Limit),
    /// The caller cancelled the work.
    #[error("interrupted")]
    Interrupted,
    /// A self-check failed, so the result was withheld. This is a fault in imult or its backend.
    #[error("internal error, please report it: {0}")]
    Internal(String),
}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Self {
        Self::Syntax(Box::new(error))
    }
}
