//! The length of the local ring modulo any number of polynomials. `docs/mathematics/colength.md` has the proofs.

pub(crate) mod buchberger;
mod dense;
pub(crate) mod formula;
mod ideal;
mod local;
mod proof;
pub(crate) mod sparse;
pub(crate) mod staircase;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use self::ideal::Ideal;
use self::staircase::{Staircase, Weights};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Point, check_same_plane};
use crate::error::{Error, Result};
use crate::germs::blowup;
use crate::germs::formula::Local;
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;
use crate::options::Options;

/// The jets of this length settle a node or a cusp.
const FIRST_JET: u64 = 3;
/// Up to this degree in the coordinates that move, a whole translation costs less than many rounds on jets.
const WHOLE_DEGREE: u64 = 64;
/// The longest jets whose standard basis is sure to fit in rows of words.
const LONGEST_JET: u64 = 384;

/// Returns the dimension of the local ring at `point` modulo the equations of the `curves`.
///
/// For two curves it is their intersection multiplicity. It is 0 where some curve misses the point, and infinite where
/// all share a component through it.
///
/// ```
/// use imult::{Field, Multiplicity, Options, Parser, Point, colength};
///
/// let field = Field::rationals();
/// let parser = Parser::new(&field);
/// let curves = [parser.curve("x^3")?, parser.curve("x*y")?, parser.curve("y^2 - x^2")?];
/// assert_eq!(colength(&curves, &Point::origin(&field), &Options::default())?, Multiplicity::Finite(4));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The curves and the point must lie in one plane over one field. The work may reach a [`Limit`].
pub fn colength(curves: &[Curve], point: &Point, options: &Options) -> Result<Multiplicity> {
    let (generators, at, k) = in_chart(curves, point, options)?;
    match generators {
        Some(generators) => local_colength(generators, &at, &k),
        None => formula::colength(&Local::new(&curves.iter().collect::<Vec<_>>(), point, &k)?),
    }
}

/// Returns monomials that are a basis of the quotient that [`colength`] measures, or `None` if it is infinite.
///
/// `[i, j]` stands for xⁱyʲ. At a projective point, x and y are the coordinates that remain when the last one that is
/// not zero is set to 1. The monomials come by rising degree, and every divisor of one is among them.
///
/// ```
/// use imult::{Field, Options, Parser, Point, colength_basis};
///
/// let field = Field::rationals();
/// let parser = Parser::new(&field);
/// let curves = [parser.curve("x^3")?, parser.curve("x*y")?, parser.curve("y^2 - x^2")?];
/// let basis = colength_basis(&curves, &Point::origin(&field), &Options::default())?;
/// assert_eq!(basis, Some(vec![[0, 0], [1, 0], [0, 1], [0, 2]]));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// As for [`colength`]. A basis of more than 2²⁰ monomials is refused.
pub fn colength_basis(curves: &[Curve], point: &Point, options: &Options) -> Result<Option<Vec<[u64; 2]>>> {
    let (generators, at, k) = in_chart(curves, point, options)?;
    basis(match generators {
        Some(generators) => at_origin(generators, &at, &k)?,
        None => formula::ideal(&Local::new(&curves.iter().collect::<Vec<_>>(), point, &k)?)?,
    })
}

/// Returns the Tjurina number of `f` at `point`: the colength of f and its two partial derivatives.
///
/// It is 0 at a smooth point and off the curve, and infinite on a repeated component.
///
/// ```
/// use imult::{Field, Multiplicity, Options, Parser, Point, tjurina};
///
/// let field = Field::rationals();
/// let f = Parser::new(&field).curve("x^5 + x^2*y^2 + y^5")?;
/// assert_eq!(tjurina(&f, &Point::origin(&field), &Options::default())?, Multiplicity::Finite(10));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The point must lie in the plane of the curve. The work may reach a [`Limit`].
pub fn tjurina(f: &Curve, point: &Point, options: &Options) -> Result<Multiplicity> {
    check_same_plane(&[f], Some(point))?;
    tjurina_at(f, point, &f.field.with_context(options.start()))
}

/// `k` is the field of the point, which may extend that of the curve.
pub(crate) fn tjurina_at(f: &Curve, point: &Point, k: &Field) -> Result<Multiplicity> {
    let (chart, at) = point.in_chart()?;
    match f.terms_in(chart) {
        Some(terms) => tjurina_number(&terms, &at, k),
        None => formula::tjurina(&Local::new(&[f], point, k)?),
    }
}

/// Returns a monomial basis of the Tjurina algebra of `f` at `point`, in the form of [`colength_basis`].
///
/// ```
/// use imult::{Field, Options, Parser, Point, tjurina_basis};
///
/// let field = Field::rationals();
/// let cusp = Parser::new(&field).curve("y^2 = x^3")?;
/// assert_eq!(tjurina_basis(&cusp, &Point::origin(&field), &Options::default())?, Some(vec![[0, 0], [1, 0]]));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// As for [`tjurina`]. A basis of more than 2²⁰ monomials is refused.
pub fn tjurina_basis(f: &Curve, point: &Point, options: &Options) -> Result<Option<Vec<[u64; 2]>>> {
    let (curve, at, k) = in_chart(std::slice::from_ref(f), point, options)?;
    basis(match curve {
        Some(terms) => at_origin(tjurina_ideal(&terms[0], &k), &at, &k)?,
        None => formula::tjurina_ideal(&Local::new(&[f], point, &k)?)?,
    })
}

/// The Tjurina number of `f` at a point whose coordinates lie in `k`.
pub(crate) fn tjurina_number(f: &Poly2, at: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
    if at.iter().all(Elem::is_zero) {
        // In characteristic 0 a double point is y² − xⁿ or y² in some coordinates, so f lies in the ideal of its partials.
        if k.characteristic() == 0 && f.order() == Some(2) {
            return blowup::multiplicity(&f.derivative_x(k), &f.derivative_y(k), at, k);
        }
        return length(&Ideal::tjurina(f, k));
    }
    local_colength(tjurina_ideal(f, k), at, k)
}

/// The colength of the `generators` at a point whose coordinates lie in `k`.
pub(crate) fn local_colength(mut generators: Vec<Poly2>, at: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
    generators.retain(|f| !f.is_zero());
    if let [f, g] = &generators[..] {
        return blowup::multiplicity(f, g, at, k);
    }
    at_origin(generators, at, k)?.as_ref().map_or(Ok(Multiplicity::Infinite), length)
}

fn length(ideal: &Ideal) -> Result<Multiplicity> {
    if let [f, g] = &ideal.generators[..] {
        return blowup::multiplicity(f, g, &[Elem::ZERO, Elem::ZERO], &ideal.k);
    }
    Ok(local::staircase(ideal, ideal.weights)?
        .map_or(Multiplicity::Infinite, |found| Multiplicity::Finite(found.size())))
}

/// The standard monomials in x − a and y − b are closed under division, so those in x and y span the same space.
fn basis(ideal: Option<Ideal>) -> Result<Option<Vec<[u64; 2]>>> {
    let Some(ideal) = ideal else { return Ok(None) };
    Ok(local::staircase(&ideal, Weights::DEGREE)?.as_ref().map(Staircase::monomials).transpose()?)
}

fn tjurina_ideal(f: &Poly2, k: &Field) -> Vec<Poly2> {
    vec![f.derivative_x(k), f.derivative_y(k), f.clone()]
}

/// The equations in the chart of the point, unless one is kept as a formula; the point there; and the field.
fn in_chart(curves: &[Curve], point: &Point, options: &Options) -> Result<(Option<Vec<Poly2>>, [Elem; 2], Field)> {
    if !curves.is_empty() {
        check_same_plane(&curves.iter().collect::<Vec<_>>(), Some(point))?;
    }
    let (chart, at) = point.in_chart()?;
    let generators = curves.iter().map(|curve| curve.terms_in(chart).map(Cow::into_owned)).collect();
    Ok((generators, at, point.field.with_context(options.start())))
}

/// The ideal with the point moved to the origin, or `None` if its colength has turned out to be infinite.
///
/// Of curves of high degree only jets are moved, with the power mⁿ of the maximal ideal beside them. The colength of
/// I + mⁿ rises with each n until mⁿ lies in I, and then stays.
fn at_origin(generators: Vec<Poly2>, at: &[Elem; 2], k: &Field) -> Result<Option<Ideal>> {
    let moved_degree = |f: &Poly2| {
        let along = |coordinate: &Elem, degree: u64| if coordinate.is_zero() { 0 } else { degree };
        along(&at[0], f.degree_x()).max(along(&at[1], f.degree_y()))
    };
    if at.iter().all(Elem::is_zero) {
        return Ok(Some(Ideal::new(generators, k)));
    }
    let degree = generators.iter().map(moved_degree).max().unwrap_or(0);
    let (mut n, mut last_size) = (FIRST_JET, None);
    while n == FIRST_JET || degree > WHOLE_DEGREE.max(2 * n) {
        let jets = generators.iter().map(|f| f.translated_jet(at, n, k));
        let ideal = with_power_of_maximal_ideal(jets, n, k)?;
        let size = local::staircase(&ideal, Weights::DEGREE)?.map(|found| found.size());
        if size < Some(n) || size == last_size {
            return Ok(Some(ideal));
        }
        if n == 4 * FIRST_JET && share_a_component(&generators, at, k)? {
            return Ok(None);
        }
        (n, last_size) = (2 * n, size);
    }
    Ok(Some(Ideal::new(generators.iter().map(|f| f.translated(at, k)).collect::<Result<_>>()?, k)))
}

/// The ideal of some jets and all monomials of degree n.
fn with_power_of_maximal_ideal(jets: impl Iterator<Item = Result<Poly2>>, n: u64, k: &Field) -> Result<Ideal> {
    if n > LONGEST_JET {
        return Err(Limit::StandardBasis.into());
    }
    let power = (0..=n).map(|j| Ok(Poly2::monomial(Elem::ONE, n - j, j)));
    Ok(Ideal::new(jets.chain(power).collect::<Result<_>>()?, k))
}

/// Whether the gcd of all is found and passes through the point. A finite answer never relies on this test.
fn share_a_component(generators: &[Poly2], at: &[Elem; 2], k: &Field) -> Result<bool> {
    let mut common = Poly2::ZERO;
    for f in generators {
        common = match common.gcd(f, k) {
            Err(Error::Limit(Limit::WorkingSize)) => return Ok(false),
            gcd => gcd?,
        };
        if !common.evaluate(at, k)?.is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}
