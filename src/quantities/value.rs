//! Answers and claims, in forms that are equal just when they mean the same.

use std::fmt;

use crate::arithmetic::field::Elem;
use crate::curve::{Expanded, Point};
use crate::multiplicity::Multiplicity;

/// The value of a quantity. It prints as it stands in a table of results.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A whole number.
    Integer(i128),
    /// An infinite multiplicity or length.
    Infinity,
    /// The answer to a question such as `is_singular`.
    Truth(bool),
    /// A fraction, a name, a point or a polynomial.
    Text(String),
    /// Several values. Where their order means nothing, they are sorted.
    List(Vec<Value>),
    /// The quantity has no value here, as with the type of a singularity that has no name.
    Undefined,
}

impl Value {
    /// A list whose order means nothing.
    pub(crate) fn unordered(values: impl IntoIterator<Item = Self>) -> Self {
        let mut values: Vec<_> = values.into_iter().collect();
        values.sort();
        Self::List(values)
    }

    /// The fraction is in lowest terms.
    pub(crate) fn fraction((numerator, denominator): (u64, u64)) -> Self {
        Self::Text(if denominator == 1 { numerator.to_string() } else { format!("{numerator}/{denominator}") })
    }

    /// The value as one integer, or `None` for infinity: what the keys `multiplicity` and `claimed` hold.
    pub(crate) fn as_number(&self) -> Option<i128> {
        match self {
            Self::Integer(n) => Some(*n),
            Self::Infinity => None,
            Self::Truth(truth) => Some((*truth).into()),
            Self::List(values) => Some(values.len() as i128),
            Self::Text(_) => Some(1),
            Self::Undefined => Some(0),
        }
    }

    /// The value as a natural number or infinity, if it is one.
    pub(crate) fn as_count(&self) -> Option<Multiplicity> {
        match self {
            Self::Integer(n) => u64::try_from(*n).ok().map(Multiplicity::Finite),
            Self::Infinity => Some(Multiplicity::Infinite),
            _ => None,
        }
    }

    /// The value in JSON.
    #[cfg(feature = "cli")]
    pub(crate) fn json(&self) -> String {
        match self {
            Self::Integer(n) => n.to_string(),
            Self::Infinity => "\"infinity\"".into(),
            Self::Truth(truth) => truth.to_string(),
            Self::Text(text) => serde_json::Value::from(text.as_str()).to_string(),
            Self::List(values) => format!("[{}]", values.iter().map(Self::json).collect::<Vec<_>>().join(", ")),
            Self::Undefined => "null".into(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(n) => n.fmt(out),
            Self::Infinity => out.pad("infinity"),
            Self::Truth(truth) => truth.fmt(out),
            Self::Text(text) => out.pad(text),
            Self::List(values) => {
                out.pad(&format!("[{}]", values.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")))
            }
            Self::Undefined => out.pad("none"),
        }
    }
}

impl From<Multiplicity> for Value {
    fn from(multiplicity: Multiplicity) -> Self {
        multiplicity.finite().map_or(Self::Infinity, Self::from)
    }
}

impl From<u64> for Value {
    fn from(n: u64) -> Self {
        Self::Integer(n.into())
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Truth(truth)
    }
}

impl From<&[u64]> for Value {
    fn from(numbers: &[u64]) -> Self {
        Self::List(numbers.iter().map(|&n| n.into()).collect())
    }
}

/// A projective point is scaled so that its last coordinate that is not zero is 1.
impl From<&Point> for Value {
    fn from(point: &Point) -> Self {
        let (k, coordinates) = (&point.field, &point.coordinates);
        let scale = coordinates.iter().rfind(|c| coordinates.len() == 3 && !c.is_zero()).cloned().unwrap_or(Elem::ONE);
        let coordinates = coordinates.iter().map(|c| k.div(c, &scale)).collect();
        Self::Text(Point { field: k.clone(), coordinates }.to_string())
    }
}

/// An equation is scaled to its normal form.
impl From<&Expanded> for Value {
    fn from(curve: &Expanded) -> Self {
        Self::Text(Expanded { affine: curve.affine.unit_normal(&curve.field), ..curve.clone() }.to_string())
    }
}
