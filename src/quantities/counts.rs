//! The quantities of a curve over a finite field.

use super::question::{Kind, Place, Quantity, Question, Solution};
use super::value::Value;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::places::counting::{Points, SmoothModel, rational_points};

const OF_THE_PLANE_CURVE: &str = "\
    Sage's L_polynomial of a singular curve counts the points in the plane, so it has further factors; that of its \
    function field is imult's l_polynomial";

/// What Sage's `rational_points` lists. Only a script asks for this and the next two, so they are not in the table.
pub(crate) static RATIONAL_POINTS: Quantity =
    Quantity::of_one_curve("rational_points", Kind::Points, |question, options| {
        let (f, is_projective) = (&question.curves[0], !matches!(question.place, Place::AffinePlane));
        let points = rational_points(f, is_projective, &f.field.with_context(options.start()))?;
        Ok(Value::unordered(points.iter().map(Value::from)).into())
    });

/// What Sage's `L_polynomial` gives for a projective curve: the numerator of the zeta function of its points.
pub(crate) static PLANE_L_POLYNOMIAL: Quantity =
    Quantity::of_one_curve("l_polynomial", Kind::Lists, |question, options| {
        let (numerator, differs) = smooth_model(question, options)?.plane_numerator()?;
        Ok(Solution { note: differs.then(|| OF_THE_PLANE_CURVE.into()), ..coefficients(numerator).into() })
    });

/// The genus that Singular's `Adj_div` gives. It takes the curve to be absolutely irreducible.
pub(crate) static SMOOTH_GENUS: Quantity = Quantity {
    command: "genus",
    ..Quantity::of_one_curve("genus", Kind::Integer, |question, options| {
        Ok(Value::from(smooth_model(question, options)?.genus()).into())
    })
};

impl Quantity {
    /// Whether it comes from the points over a finite field. Those of a field around it would be others.
    pub(crate) fn counts_points(&self) -> bool {
        matches!(self.name, "number_of_points" | "rational_points") || self.counts_places()
    }

    /// Whether it comes from the points of the smooth model, of which an affine curve has all too.
    pub(crate) fn counts_places(&self) -> bool {
        matches!(self.name, "rational_places" | "l_polynomial")
    }
}

fn coefficients(polynomial: Vec<i128>) -> Value {
    Value::List(polynomial.into_iter().map(Value::Integer).collect())
}

fn smooth_model<'a>(question: &'a Question, options: &Options) -> Result<SmoothModel<'a>> {
    if let Place::AffinePlane = question.place {
        let name = question.quantity.name;
        return Err(Error::Invalid(format!("`{name}` is about the whole smooth model, and not about an affine part")));
    }
    SmoothModel::new(&question.curves[0], options)
}

pub(super) fn number_of_points(question: &Question, options: &Options) -> Result<Value> {
    let points = Points::of(&question.curves[0], options)?;
    Ok(if let Place::AffinePlane = question.place { points.affine } else { points.total() }.into())
}

pub(super) fn rational_places(question: &Question, options: &Options) -> Result<Value> {
    smooth_model(question, options)?.rational_places().map(Value::from)
}

pub(super) fn l_polynomial(question: &Question, options: &Options) -> Result<Value> {
    smooth_model(question, options)?.l_polynomial().map(coefficients)
}
