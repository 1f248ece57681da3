//! The routes to an intersection multiplicity. They share the arithmetic, but none of the blowup logic.

mod fulton;
mod jets;
mod puiseux;
mod resultant;
#[cfg(test)]
mod tests;
mod verify;

use std::fmt;
use std::str::FromStr;

pub use verify::{Verification, verify};

use crate::error::{Error, Result};
use crate::field::{Elem, Field};
use crate::multiplicity::Multiplicity;
use crate::poly::Poly2;

/// A way to compute an intersection multiplicity. It prints as, and parses from, its name in lower case.
///
/// ```
/// assert_eq!("fulton".parse::<imult::Method>()?, imult::Method::Fulton);
/// # Ok::<(), imult::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Recursive blowup.
    #[default]
    Blowup,
    /// The algorithm from Fulton's axioms.
    Fulton,
    /// The order of a resultant, in coordinates that are proved good.
    Resultant,
    /// The orders of one curve along the rational Puiseux series of the other. In characteristic p it fails with
    /// [`Error::Unsupported`] if it has to expand a branch whose ramification index is a multiple of p.
    Puiseux,
}

impl Method {
    const ALL: [Self; 4] = [Self::Blowup, Self::Fulton, Self::Resultant, Self::Puiseux];

    pub(crate) fn multiplicity(self, f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
        match self {
            Self::Blowup => crate::blowup::multiplicity(f, g, point, k),
            Self::Fulton => jets::deepen(f, g, point, k, fulton::below),
            Self::Resultant => jets::deepen(f, g, point, k, |f, g, _, k| resultant::order(f, g, k)),
            Self::Puiseux => jets::deepen(f, g, point, k, puiseux::below),
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Blowup => "blowup",
            Self::Fulton => "fulton",
            Self::Resultant => "resultant",
            Self::Puiseux => "puiseux",
        })
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.into_iter().find(|method| method.to_string() == name).ok_or_else(|| {
            Error::Invalid(format!("unknown method `{name}`: choose blowup, fulton, resultant or puiseux"))
        })
    }
}
