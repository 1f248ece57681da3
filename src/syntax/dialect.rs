//! Whose rules a text is read by.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, excerpt};

/// The rules by which a polynomial is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// As a mathematician reads: `2x^2` is 2·x². It covers all that Singular and Sage print.
    #[default]
    Auto,
    /// As Singular reads: `2x^2` is (2x)², with a warning.
    Singular,
    /// As Sage reads: every product needs its `*`.
    Sage,
}

/// `auto`, `singular` or `sage`.
impl fmt::Display for Dialect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Auto => "auto",
            Self::Singular => "singular",
            Self::Sage => "sage",
        })
    }
}

impl FromStr for Dialect {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = [Self::Auto, Self::Singular, Self::Sage]
            .into_iter()
            .find(|dialect| dialect.to_string().eq_ignore_ascii_case(text));
        found
            .ok_or_else(|| Error::Invalid(format!("the dialects are auto, singular and sage, not `{}`", excerpt(text))))
    }
}
