//! Elements of a field, as values.

use std::fmt;

use num_bigint::BigInt;

use crate::arithmetic::field::{Elem, Field};
use crate::curve::Point;
use crate::syntax::elem_text;

/// An element of a [`Field`]. To compute with it, make it a [`Polynomial`](crate::Polynomial).
///
/// ```
/// use imult::{Field, Options, Parser, intersections};
///
/// let [f, g] = Parser::new(&Field::rationals()).curves(["2*x = 1", "y^2 = 2"])?.curves;
/// let found = intersections(&f, &g, &Options::default())?;
/// let coordinates = found.orbits()[0].0.point().coordinates();
/// assert_eq!(coordinates[0].as_ratio(), Some((1.into(), 2.into())));
/// assert_eq!(coordinates[1].coefficients(), [(0.into(), 1.into()), (1.into(), 1.into())]);
/// # Ok::<(), imult::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    pub(super) field: Field,
    pub(super) value: Elem,
}

impl Number {
    /// The field that the number was given in.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The numerator and the positive denominator of a rational number. In GF(p) they are a residue below p, and 1.
    /// `None` for any other number.
    pub fn as_ratio(&self) -> Option<(BigInt, BigInt)> {
        ratio(&self.value)
    }

    /// The coefficients of 1, a, a², … for the field's generator a, each as [`as_ratio`](Self::as_ratio) gives it. With
    /// a second generator b, those of b, ab, a²b, … follow, and so on.
    pub fn coefficients(&self) -> Vec<(BigInt, BigInt)> {
        self.field.coordinates(&self.value).iter().filter_map(ratio).collect()
    }
}

fn ratio(c: &Elem) -> Option<(BigInt, BigInt)> {
    c.as_ratio().map(|(numerator, denominator)| (numerator.to_big().into_owned(), denominator.to_big().into_owned()))
}

/// The number without spaces, such as `1/2*a^2-1`.
impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&elem_text(&self.value, &self.field))
    }
}

impl Point {
    /// The two coordinates, or the three of a projective point.
    pub fn coordinates(&self) -> Vec<Number> {
        self.coordinates.iter().map(|c| Number { field: self.field.clone(), value: c.clone() }).collect()
    }
}

impl Field {
    /// The generators over Q or GF(p), in the order in which they were adjoined.
    pub fn generators(&self) -> Vec<Number> {
        (1..=self.height())
            .map(|height| Number { field: self.clone(), value: self.subfield(height).generator() })
            .collect()
    }
}
