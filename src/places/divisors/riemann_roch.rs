//! Riemann–Roch spaces.
//!
//! The space of the poles comes first, and must have the dimension that Riemann and Roch's theorem gives it beforehand. The
//! zeros are then linear conditions. At the end, [`check_poles`] looks at the functions themselves.

use num_integer::Integer;

use super::adjoints::Model;
use super::brill_noether::{Quotients, through_poles};
use super::divisor::{Divisor, Support};
use super::poles::check_poles;
use super::principal_parts::PrincipalParts;
use crate::arithmetic::poly::Poly2;
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::germs::branches::place::Place;
use crate::limits::{Limit, MAX_BASIS_MONOMIALS};
use crate::options::Options;

/// A function on a curve, from [`riemann_roch`]. It prints as a quotient of polynomials.
#[derive(Clone, Debug)]
pub struct RationalFunction {
    pub(crate) parts: [Curve; 2],
}

impl RationalFunction {
    /// The numerator, in the variables of the curve. If those are three, it has the degree of the denominator.
    pub fn numerator(&self) -> &Curve {
        &self.parts[0]
    }

    /// The denominator. It may share zeros on the curve with the numerator, where the function has no pole.
    pub fn denominator(&self) -> &Curve {
        &self.parts[1]
    }
}

/// Returns a basis of L(D): the functions on the curve `f` whose divisor is at least −D.
///
/// Such a function has a pole of order at most n at a place with the coefficient n > 0 in the `divisor`, a zero of order at
/// least n at one with the coefficient −n, and no other pole.
///
/// ```
/// use imult::{Field, Options, Parser, riemann_roch};
///
/// let parser = Parser::new(&Field::rationals());
/// let (f, divisor) = (parser.curve("y^2 = x^3 + 1")?, parser.divisor("4*(0 : 1 : 0)")?);
/// let basis: Vec<_> = riemann_roch(&f, &divisor, &Options::default())?.iter().map(ToString::to_string).collect();
/// assert_eq!(basis, ["1", "x", "y", "x^2"]);
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The curve must be reduced and absolutely irreducible, and each term of the divisor must name places on it. The work may
/// reach a [`Limit`].
pub fn riemann_roch(f: &Curve, divisor: &Divisor, options: &Options) -> Result<Vec<RationalFunction>> {
    let model = Model::new(f, options)?;
    if model.curve.lines_at_infinity() > 0 {
        let message =
            "the curve is the line at infinity, where no function is written: change the order of the variables";
        return Err(Error::Unsupported(message.into()));
    }
    let function = |parts: [Poly2; 2]| {
        model.k.check()?;
        let degree = parts[0].degree().max(parts[1].degree());
        Ok(RationalFunction { parts: parts.map(|part| model.written(part.unit_normal(&model.k), degree)) })
    };
    basis(&model, divisor.on(&model)?, None)?.into_iter().map(function).collect()
}

/// The two ways that serve for any divisor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Route {
    BrillNoether,
    PrincipalParts,
}

impl Route {
    /// With principal parts, each affine singular point enters the denominators. Against that, adjoints grow with the
    /// number of `poles`, and in characteristic 0 their coefficients do with its square (benchmark: `places`).
    ///
    /// A low degree in y puts a deep singular point at (0 : 1 : 0). Adjoints must meet all its conditions, while principal
    /// parts need only short series there. But adjoints need none if the monomials have distinct orders, as for y² = f(x) of
    /// odd degree, and in characteristic 0 that saves more.
    fn best(model: &Model, poles: u64) -> Self {
        let delta = model.affine_delta();
        let most = if model.k.characteristic() == 0 { 2 * delta } else { 3 * (model.genus + delta + 1) };
        let is_deep = 2 * model.curve.affine.degree_y() <= model.curve.degree
            && model.delta - delta > 4 * (model.genus + delta + 1);
        let has_distinct_orders = model.curve.degree.gcd(&model.curve.affine.degree_y()) == 1
            && matches!(model.curve.form_at_infinity(0).terms(), [only] if only.j == 0)
            && model.k.characteristic() == 0;
        if poles > most || is_deep && !has_distinct_orders { Self::PrincipalParts } else { Self::BrillNoether }
    }
}

/// The numerators and denominators of a basis of L(D), each up to a constant factor. By default the best way is taken.
pub(super) fn basis(model: &Model, mut support: Support, route: Option<Route>) -> Result<Vec<[Poly2; 2]>> {
    let (g, k) = (i128::from(model.genus), &model.k);
    let degree_with = |coefficient: fn(i64) -> i64| -> i128 {
        let degree = |place: &Place| (place.field.degree() / k.degree()) as i128;
        support.places().map(|(place, times)| i128::from(coefficient(times)) * degree(place)).sum()
    };
    let (degree, poles) = (degree_with(|times| times), degree_with(|times| times.max(0)));
    if degree < 0 {
        return Ok(Vec::new());
    }
    if poles > MAX_BASIS_MONOMIALS.into() {
        return Err(Limit::Basis.into());
    }
    let speciality =
        if poles > 2 * g - 2 { 0 } else { through_poles(&model.canonical()?, &support, model)?.dimension() };
    let (dimension, poles) = ((poles + 1 - g + speciality as i128) as usize, poles as u64);
    let check = |count: usize| match count == dimension {
        true => Ok(()),
        false => Err(Error::Internal(format!("found {count} functions, but Riemann-Roch demands {dimension}"))),
    };
    let polynomials = match route {
        None if dimension == 1 => Some(Quotients::constants()?),
        None => Quotients::polynomials(model, &mut support, poles)?,
        Some(_) => None,
    };
    let zeros = support.places().filter(|(_, times)| *times < 0).map(|(place, times)| (place, times.unsigned_abs()));
    let zeros: Vec<_> = zeros.collect();
    let route = route.unwrap_or_else(|| Route::best(model, poles));
    let basis = if polynomials.is_none() && route == Route::PrincipalParts && model.curve.affine.degree_y() > 0 {
        let parts = PrincipalParts::new(model, &support)?;
        check(parts.dimension())?;
        parts.vanishing(&zeros)?
    } else {
        let quotients = polynomials.map_or_else(|| Quotients::new(model, &support, poles, dimension), Ok)?;
        check(quotients.dimension())?;
        quotients.vanishing(&zeros, k)?
    };
    // Riemann's bound, and Clifford's for a special divisor.
    let most = if degree > 2 * g - 2 { degree + 1 - g } else { degree / 2 + 1 };
    match basis.len() as i128 {
        count if (degree + 1 - g..=most).contains(&count) => check_poles(&basis, support, model).map(|()| basis),
        count => Err(Error::Internal(format!("found {count} functions for a divisor of degree {degree} in genus {g}"))),
    }
}
