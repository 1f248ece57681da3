//! Plane models of equations that are no polynomials in a plane. They serve for questions about the whole curve.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::MultiPoly;
use crate::curve::Expanded;
use crate::error::{Result, excerpt};
use crate::families::Fraction;

/// How each note ends that says that a hyperelliptic curve was replaced by a singular plane curve.
pub(crate) const AT_INFINITY: &str = "which has the same genus, but a singular point at (0 : 1 : 0) that is not the model's; every \
                           answer about singular points includes it";

/// Replaces a quotient in the `variables` by its numerator, and says so.
pub(super) fn clear_denominator(value: &mut Fraction, variables: &[String], k: &Field) -> Option<String> {
    (0..variables.len()).find(|&n| value.denominator().degree_in(n) > 0)?;
    let denominator = Expanded::new(value.denominator().clone(), variables, k).ok();
    *value = value.numerator().clone().into();
    let denominator = denominator.map_or("its denominator".into(), |f| excerpt(&f.to_string()));
    Some(format!("the equation is multiplied by {denominator} to make it a polynomial"))
}

/// Sets z = 1 in y² + h(x, z)·y = f(x, z), where h and f are forms of the degrees w and 2w with w ≥ 2, and says so.
pub(super) fn leave_weighted_plane(
    value: &mut Fraction,
    variables: &mut Vec<String>,
    k: &Field,
) -> Result<Option<String>> {
    let ([x, y, z], f) = (&variables[..], value.numerator()) else { return Ok(None) };
    let degrees = || f.terms().iter().map(|term| (term.0.exponent(1), term.0.exponent(0) + term.0.exponent(2)));
    let weight = degrees().find(|degrees| degrees.0 == 0).map_or(0, |degrees| degrees.1 / 2);
    let is_model = weight >= 2
        && f.width() == 3
        && f.degree_in(0) > 0
        && f.degree_in(1) == 2
        && degrees().all(|(in_y, in_others)| in_y * weight + in_others == 2 * weight);
    if !is_model || !value.is_polynomial() {
        return Ok(None);
    }
    let note = format!(
        "this is a hyperelliptic model in which {y} has the weight {weight}, so it is read as the plane curve in {x} \
         and {y} at {z} = 1"
    );
    *value = f.substitute(&[MultiPoly::variable(0), MultiPoly::variable(1), MultiPoly::constant(Elem::ONE)], k)?.into();
    variables.pop();
    Ok(Some(if gains_singular_point(value) { format!("{note}, {AT_INFINITY}") } else { note }))
}

/// The note for an equation that another system has printed as that of a hyperelliptic curve.
pub(super) fn hyperelliptic_note(value: &Fraction) -> Option<String> {
    gains_singular_point(value).then(|| format!("this hyperelliptic curve is read as a plane curve, {AT_INFINITY}"))
}

/// A plane curve of degree d that is quadratic in y has a point of multiplicity d − 2 at (0 : 1 : 0).
fn gains_singular_point(value: &Fraction) -> bool {
    value.numerator().terms().iter().any(|term| term.0.exponent(0) + term.0.exponent(1) >= 4)
}
