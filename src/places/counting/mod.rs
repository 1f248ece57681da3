//! Counting points and places over finite fields (`docs/mathematics/places.md`).
//!
//! [`points`] counts the points of the plane curve. It lays out the [`lines`], and [`roots`] finds how many points lie on
//! each. It works on many lines at once, in the [`lanes`] and [`words`] that [`kernels`] chooses for an [`extension`].
//! [`zeta`] corrects the counts at the singular points, and makes the L-polynomial of them.

mod extension;
mod kernels;
mod lanes;
mod lines;
mod listing;
mod points;
mod roots;
#[cfg(test)]
mod tests;
mod words;
mod zeta;

pub(crate) use listing::rational_points;
pub(crate) use points::{Points, over_extension};
pub(crate) use zeta::SmoothModel;

use crate::curve::Curve;
use crate::error::Result;
use crate::options::Options;

/// Returns the number of points of the projective closure of `f` over its finite [field](Curve::field).
///
/// The curve may be singular, reducible or not reduced. The time is linear in the size of the field, up to a logarithm,
/// and the work spreads over all cores under [`Options::parallel`].
///
/// ```
/// use imult::{Options, Parser};
///
/// // The node is one point of the plane, and has two places above it.
/// let cubic = Parser::new(&"GF(7)".parse()?).curve("y^2 = x^3 + x^2")?;
/// assert_eq!(imult::number_of_points(&cubic, &Options::default())?, 7);
/// assert_eq!(imult::rational_places(&cubic, &Options::default())?, 8);
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The field must be finite, and the polynomial not constant. A field of more than 2³¹ elements is past a
/// [`Limit`](crate::Limit), and so is a count that would take more than 2⁴² products.
pub fn number_of_points(f: &Curve, options: &Options) -> Result<u64> {
    Points::of(f, options).map(Points::total)
}

/// Returns the number of places of degree 1 of `f`, which are the points of its smooth model over its finite field.
///
/// # Errors
/// As for [`number_of_points`]. The curve must also be absolutely irreducible, with no repeated factor.
pub fn rational_places(f: &Curve, options: &Options) -> Result<u64> {
    SmoothModel::new(f, options)?.rational_places()
}

/// Returns the numerator of the zeta function of the smooth model of `f`, as its 2g + 1 coefficients from degree 0 up.
///
/// For genus g over GF(q), it comes from the numbers of places over GF(q), …, GF(q^g).
///
/// ```
/// use imult::{Options, Parser};
///
/// let klein = Parser::new(&"GF(2)".parse()?).curve("x^3*y + y^3 + x")?;
/// assert_eq!(imult::l_polynomial(&klein, &Options::default())?, [1, 0, 0, 5, 0, 0, 8]);
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// As for [`rational_places`]. If q^g is above 2³¹, that is past a [`Limit`](crate::Limit), and nothing is counted.
pub fn l_polynomial(f: &Curve, options: &Options) -> Result<Vec<i128>> {
    SmoothModel::new(f, options)?.l_polynomial()
}
