//! Values that are not known, each with the line and the reason.

use std::rc::Rc;

use crate::error::Error;
use crate::limits::Limit;

/// Why a value is not known.
#[derive(Clone, Debug)]
pub(crate) struct Unknown {
    /// Where it was lost; 0 until the interpreter says.
    pub(crate) line: usize,
    pub(crate) cause: Rc<Error>,
}

pub(crate) type Outcome<T> = Result<T, Unknown>;

impl Unknown {
    pub(crate) fn because(reason: impl Into<String>) -> Self {
        Error::Unsupported(reason.into()).into()
    }

    /// A construct outside the subset.
    pub(crate) fn unread(what: impl std::fmt::Display) -> Self {
        Self::because(format!("{what} is outside the subset of Sage that is read"))
    }

    pub(crate) fn at(self, line: usize) -> Self {
        Self { line: if self.line == 0 { line } else { self.line }, ..self }
    }

    /// The same loss, with `context` before its reason.
    pub(super) fn within(&self, context: &str) -> Self {
        match &*self.cause {
            Error::Unsupported(reason) | Error::Invalid(reason) if !reason.contains(context) => {
                Self::because(format!("{context}: {reason}")).at(self.line)
            }
            _ => self.clone(),
        }
    }

    /// The error of a query that needs the value.
    pub(crate) fn error(&self) -> Error {
        match &*self.cause {
            Error::Unsupported(reason) => Error::Unsupported(format!("line {}: {reason}", self.line)),
            Error::Invalid(reason) => Error::Invalid(format!("line {}: {reason}", self.line)),
            other => other.clone(),
        }
    }
}

impl From<Error> for Unknown {
    fn from(cause: Error) -> Self {
        Self { line: 0, cause: Rc::new(cause) }
    }
}

impl From<Limit> for Unknown {
    fn from(limit: Limit) -> Self {
        Error::from(limit).into()
    }
}
