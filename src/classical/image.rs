//! The curve that two rational functions trace.

use super::elimination::{check_size, linear, resultant};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly, Poly2};
use crate::error::{Error, Result};

/// The closure of the image of a map from the line to the plane.
pub(crate) struct Image {
    /// It is absolutely irreducible.
    pub(crate) equation: Poly2,
    /// The degree of the map onto the curve, which is 1 if it is birational.
    pub(crate) degree: u64,
}

/// The image of the map whose coordinates have these numerators and denominators, in lowest terms.
pub(crate) fn image(coordinates: [[&Poly; 2]; 2], k: &Field) -> Result<Image> {
    let [m, n] = coordinates.map(|[above, below]| above.degree().max(below.degree()) as u64);
    if m + n == 0 {
        return Err(Error::Invalid("both coordinates are constant, so they give a point and no curve".into()));
    }
    check_size([n, m], [m, n])?;
    let ([[a, b], [c, d]], zero) = (coordinates, &Poly::ZERO);
    let pair = [linear([b, zero, &zero.sub(a, k)]), linear([zero, d, &zero.sub(c, k)])];
    // In lowest terms the resultant has no other factor, and the exponent of this one is the degree of the map.
    let power = resultant([&pair[0], &pair[1]], n.max(1), k)?;
    let equation = power.radical(k)?.unit_normal(k);
    let degree = power.degree() / equation.degree().max(1);
    if [equation.degree_x(), equation.degree_y()].map(|own| own * degree) != [n, m] {
        return Err(Error::Internal("the image of a parametrisation has the wrong degrees".into()));
    }
    Ok(Image { equation, degree })
}
