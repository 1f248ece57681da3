//! A curve whose terms are all at hand, as every question about the whole plane needs it.

use std::borrow::Cow;

use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{MultiPoly, Poly2};
use crate::error::{Error, Result};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Expanded {
    pub(crate) field: Field,
    /// Two names, or three for a homogeneous polynomial.
    pub(crate) variables: Vec<String>,
    /// The polynomial, with a third variable set to 1.
    pub(crate) affine: Poly2,
    /// The degree as a projective curve. It exceeds that of `affine` by the power of the third
    /// variable that divides the polynomial.
    pub(crate) degree: u64,
}

impl Expanded {
    pub(crate) fn affine(field: Field, variables: [String; 2], polynomial: Poly2) -> Self {
        Self { field, variables: variables.into(), degree: polynomial.degree(), affine: polynomial }
    }

    /// The curve in the plane with these variables: two, or three if the polynomial is homogeneous.
    pub(crate) fn new(f: MultiPoly, variables: &[String], k: &Field) -> Result<Self> {
        if !(2..=3).contains(&variables.len()) || f.width() > variables.len() {
            let count = variables.len().max(f.width());
            return Err(Error::Invalid(format!(
                "a plane curve has two variables, or three if it is homogeneous, but here there are {count}"
            )));
        }
        if variables.len() == 3 && !f.is_homogeneous() {
            let names = variables.join(", ");
            return Err(Error::Invalid(format!(
                "a curve in the three variables {names} must be homogeneous; if one is an algebraic number, it belongs in the field"
            )));
        }
        Ok(Self { field: k.clone(), variables: variables.to_vec(), degree: f.degree(), affine: f.into_poly2() })
    }

    /// The equation of the projective closure where coordinate `chart` (0, 1 or 2) is 1. The other two
    /// coordinates keep their order.
    pub(crate) fn in_chart(&self, chart: usize) -> Cow<'_, Poly2> {
        in_chart(&self.affine, self.degree, chart)
    }

    /// The curve in the same plane with this affine equation, and the line at infinity so many times.
    pub(crate) fn with_equation(&self, affine: Poly2, lines_at_infinity: u64) -> Self {
        let (field, variables) = (self.field.clone(), self.variables.clone());
        Self { field, variables, degree: affine.degree() + lines_at_infinity, affine }
    }

    /// How often the line at infinity is a component.
    pub(crate) fn lines_at_infinity(&self) -> u64 {
        self.degree - self.affine.degree()
    }

    /// The coefficient of zⁿ in the homogeneous equation.
    pub(crate) fn form_at_infinity(&self, n: u64) -> Poly2 {
        Poly2::from_distinct(self.affine.terms().iter().filter(|term| term.degree() + n == self.degree).cloned())
    }

    /// Refuses the zero polynomial.
    pub(crate) fn check_is_curve(&self) -> Result<()> {
        if self.affine.is_zero() { Err(whole_plane()) } else { Ok(()) }
    }

    /// Refuses every constant, zero included.
    pub(crate) fn check_is_not_constant(&self) -> Result<()> {
        self.check_is_curve()?;
        if self.degree == 0 { Err(no_curve()) } else { Ok(()) }
    }
}

pub(super) fn in_chart(affine: &Poly2, degree: u64, chart: usize) -> Cow<'_, Poly2> {
    match chart {
        0 | 1 => Cow::Owned(affine.map_exponents(|i, j| exponents_in_chart(chart, i, j, degree))),
        _ => Cow::Borrowed(affine),
    }
}

/// The exponents in a chart of the monomial xⁱ·yʲ·z^(`degree` − i − j).
pub(crate) fn exponents_in_chart(chart: usize, i: u64, j: u64, degree: u64) -> (u64, u64) {
    match chart {
        0 => (j, degree - i - j),
        1 => (i, degree - i - j),
        _ => (i, j),
    }
}

/// The refusal of a constant.
pub(crate) fn no_curve() -> Error {
    Error::Invalid("the polynomial is a constant, so it defines no curve".into())
}

/// The refusal of the zero polynomial.
pub(crate) fn whole_plane() -> Error {
    Error::Invalid("the polynomial is zero, so it defines the whole plane and not a curve".into())
}
