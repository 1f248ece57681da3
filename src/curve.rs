//! Curves and points as users give them, and the affine chart in which the mathematics sees them.

use std::borrow::Cow;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{MultiPoly, Poly2};
use crate::error::{Error, Result};

/// A plane curve: a polynomial in two variables, or a homogeneous one in three.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Curve {
    pub(crate) field: Field,
    /// Two names, or three for a homogeneous polynomial.
    pub(crate) variables: Vec<String>,
    /// The polynomial, with a third variable set to 1.
    pub(crate) affine: Poly2,
    /// The degree as a projective curve. It exceeds that of `affine` by the power of the third
    /// variable that divides the polynomial.
    pub(crate) degree: u64,
}

impl Curve {
    pub(crate) fn affine(field: Field, variables: [String; 2], polynomial: Poly2) -> Self {
        Self { field, variables: variables.into(), degree: polynomial.degree(), affine: polynomial }
    }

    /// The field of coefficients.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The names of the variables, in order: two, or three for a homogeneous polynomial.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The partial derivatives of `equation`, which is that of this curve in some chart.
    pub(crate) fn polars(&self, equation: &Poly2) -> [Self; 2] {
        let (k, names) = (&self.field, [0, 1].map(|n| self.variables[n].clone()));
        [equation.derivative_x(k), equation.derivative_y(k)].map(|polar| Self::affine(k.clone(), names.clone(), polar))
    }

    /// The equation of the projective closure where coordinate `chart` (0, 1 or 2) is 1. The other two
    /// coordinates keep their order.
    pub(crate) fn in_chart(&self, chart: usize) -> Cow<'_, Poly2> {
        match chart {
            0 => Cow::Owned(self.affine.map_exponents(|i, j| (j, self.degree - i - j))),
            1 => Cow::Owned(self.affine.map_exponents(|i, j| (i, self.degree - i - j))),
            _ => Cow::Borrowed(&self.affine),
        }
    }
}

impl MultiPoly {
    /// The curve in the plane with these variables: two, or three if the polynomial is homogeneous.
    pub(crate) fn into_curve(self, variables: &[String], k: &Field) -> Result<Curve> {
        if !(2..=3).contains(&variables.len()) || self.width() > variables.len() {
            let count = variables.len().max(self.width());
            return Err(Error::Invalid(format!(
                "a plane curve has two variables, or three if it is homogeneous, but here there are {count}"
            )));
        }
        if variables.len() == 3 && !self.is_homogeneous() {
            let names = variables.join(", ");
            return Err(Error::Invalid(format!(
                "a curve in the three variables {names} must be homogeneous; if one is an algebraic number, it belongs in the field"
            )));
        }
        let degree = self.degree();
        Ok(Curve { field: k.clone(), variables: variables.to_vec(), affine: self.into_poly2(), degree })
    }
}

/// A point of the affine or projective plane.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub(crate) field: Field,
    /// Two coordinates, or three that are not all zero.
    pub(crate) coordinates: Vec<Elem>,
}

impl Point {
    /// The point (0, 0).
    pub fn origin(field: &Field) -> Self {
        Self { field: field.clone(), coordinates: vec![Elem::ZERO; 2] }
    }

    /// The last chart that holds the point, as in [`Curve::in_chart`], and its coordinates there.
    pub(crate) fn in_chart(&self) -> Result<(usize, [Elem; 2])> {
        if let [x, y] = &self.coordinates[..] {
            return Ok((2, [x.clone(), y.clone()]));
        }
        let chart = self.coordinates.iter().rposition(|c| !c.is_zero());
        let chart = chart.ok_or_else(|| Error::Invalid("(0:0:0) is not a projective point".into()))?;
        let others = [usize::from(chart == 0), if chart == 2 { 1 } else { 2 }];
        Ok((chart, others.map(|n| self.field.div(&self.coordinates[n], &self.coordinates[chart]))))
    }
}

/// Fails unless the curves, and the point if there is one, lie in one plane.
pub(crate) fn check_same_plane(curves: &[&Curve], point: Option<&Point>) -> Result<()> {
    let first = curves[0];
    if curves[1..].iter().any(|curve| curve.field != first.field)
        || point.is_some_and(|point| point.field != first.field)
    {
        return Err(Error::Invalid("the curves and the point must be over the same field".into()));
    }
    if let Some(other) =
        curves[1..].iter().find(|curve| curve.variables.iter().zip(&first.variables).any(|(a, b)| a != b))
    {
        let (ours, theirs) = (first.variables.join(", "), other.variables.join(", "));
        return Err(Error::Invalid(format!("the curves have different variables: {ours} and {theirs}")));
    }
    if point.is_some_and(|point| point.coordinates.len() == 2) && curves.iter().any(|curve| curve.variables.len() == 3)
    {
        return Err(Error::Invalid("curves in three variables need a projective point, such as 0:0:1".into()));
    }
    Ok(())
}

/// A name, from the letter `first` on, that is neither one of the `variables` nor a generator of `k`.
pub(crate) fn fresh_name(first: char, variables: &[String], k: &Field) -> String {
    let generators = k.levels().iter().map(|level| &level.name);
    let taken: Vec<_> = variables.iter().chain(generators).collect();
    let letters = (first..='z').chain(('a'..first).rev()).map(String::from);
    letters.chain((2..).map(|n| first.to_string().repeat(n))).find(|name| !taken.contains(&name)).unwrap_or_default()
}
