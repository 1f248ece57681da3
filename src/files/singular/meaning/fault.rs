//! Why something in a script has no known value.

use std::rc::Rc;

use crate::error::Error;
use crate::limits::Limit;

/// Why a value is not known. It becomes the error of each query that needs the value.
pub(super) type Reason = Rc<Error>;

/// Why an operation has no value.
pub(super) enum Fault {
    /// Singular reports an error here, and abandons the statement with every block around it.
    Fails(String),
    /// Singular has a value, which the subset does not cover.
    Beyond(String),
    /// A reason that is already worded.
    Unknown(Reason),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        match error {
            Error::Invalid(cause) => Self::Beyond(cause),
            other => Self::Unknown(Rc::new(other)),
        }
    }
}

impl From<Limit> for Fault {
    fn from(limit: Limit) -> Self {
        Error::from(limit).into()
    }
}

pub(super) fn division_by_zero() -> Fault {
    Fault::Fails("division by 0".into())
}
