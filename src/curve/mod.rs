//! Curves and points as users give them, and the affine chart in which the mathematics sees them.

mod expanded;
mod formula;
mod point;

use std::borrow::Cow;
use std::sync::Arc;

pub(crate) use expanded::{Expanded, exponents_in_chart, no_curve, whole_plane};
pub(crate) use formula::{Formula, Written};
pub use point::Point;

use crate::arithmetic::circuit::{Circuit, Program};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly2;
use crate::error::{Error, Result};
use crate::limits::Limit;

/// A plane curve: a polynomial in two variables, or a homogeneous one in three.
///
/// A large one is kept as its formula, and is expanded only if a question needs that. Two curves are equal if their terms
/// are. Where those are too many to compute, they are equal if their formulas take the same steps.
#[derive(Clone, Debug)]
pub struct Curve {
    pub(crate) field: Field,
    /// Two names, or three for a homogeneous polynomial.
    pub(crate) variables: Vec<String>,
    equation: Equation,
}

#[derive(Clone, Debug)]
enum Equation {
    /// As in [`Expanded`].
    Terms {
        affine: Poly2,
        degree: u64,
        /// The formula that was expanded, which may show more than the terms do.
        source: Option<Circuit>,
    },
    Formula(Arc<Formula>),
}

impl From<Expanded> for Curve {
    fn from(Expanded { field, variables, affine, degree }: Expanded) -> Self {
        Self { field, variables, equation: Equation::Terms { affine, degree, source: None } }
    }
}

impl Curve {
    pub(crate) fn affine(field: Field, variables: [String; 2], polynomial: Poly2) -> Self {
        Expanded::affine(field, variables, polynomial).into()
    }

    /// The field of coefficients.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The names of the variables, in order: two, or three for a homogeneous polynomial.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The equation in a chart, as [`Expanded::in_chart`] has it, unless the curve is kept as a formula.
    pub(crate) fn terms_in(&self, chart: usize) -> Option<Cow<'_, Poly2>> {
        let Equation::Terms { affine, degree, .. } = &self.equation else { return None };
        Some(expanded::in_chart(affine, *degree, chart))
    }

    /// Whether the curve is expanded, and has no terms.
    pub(crate) fn is_plainly_zero(&self) -> bool {
        self.terms_in(2).is_some_and(|f| f.is_zero())
    }

    pub(crate) fn formula(&self) -> Option<&Formula> {
        if let Equation::Formula(formula) = &self.equation { Some(formula) } else { None }
    }

    /// The curve with all its terms. `k` is its field, with the context for the work.
    pub(crate) fn expanded(&self, k: &Field) -> Result<Expanded> {
        match &self.equation {
            Equation::Terms { affine, degree, .. } => {
                let (field, variables) = (self.field.clone(), self.variables.clone());
                Ok(Expanded { field, variables, affine: affine.clone(), degree: *degree })
            }
            Equation::Formula(formula) => formula.expanded(self, k).cloned(),
        }
    }

    /// The degree as a projective curve; 0 for the zero polynomial.
    pub(crate) fn degree(&self, k: &Field) -> Result<u64> {
        let shown = match &self.equation {
            Equation::Terms { degree, .. } => Some(*degree),
            Equation::Formula(formula) => Program::new(&[&formula.circuit], k)?.degree(k)?,
        };
        if let Some(degree) = shown {
            return Ok(degree);
        }
        let add = |sum: u64, (f, exponent): &(Expanded, u64)| sum.checked_add(f.degree.checked_mul(*exponent)?);
        Ok(self.factors(k)?.iter().try_fold(0, add).ok_or(Limit::Index)?)
    }

    /// The partial derivatives of the equation in a chart.
    pub(crate) fn polars(&self, chart: usize, k: &Field) -> Result<[Self; 2]> {
        let names = [0, 1].map(|n| self.variables[n].clone());
        if let Some(f) = self.terms_in(chart) {
            let polars = [f.derivative_x(k), f.derivative_y(k)];
            return Ok(polars.map(|polar| Self::affine(self.field.clone(), names.clone(), polar)));
        }
        let f = self.circuit_in(chart, k)?;
        let polar = |variable| Self::from_circuit(f.derivative(variable, k)?, &names, None, k);
        Ok([polar(0)?, polar(1)?])
    }
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        let k = &self.field;
        if *k != other.field || self.variables != other.variables {
            return false;
        }
        match (&self.equation, &other.equation) {
            (Equation::Formula(a), Equation::Formula(b)) if a.takes_the_steps_of(b, k) => true,
            _ => matches!((self.expanded(k), other.expanded(k)), (Ok(a), Ok(b)) if a == b),
        }
    }
}

impl Eq for Curve {}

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
