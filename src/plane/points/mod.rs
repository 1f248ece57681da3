//! Every intersection of two curves in the projective plane (`docs/points.md`).
//!
//! The points at infinity come from blowups, and Bézout's theorem then says how many are left. Those come from
//! a resultant. Their total is checked, and so is that each lies on both curves.

mod affine;
mod decimal;
mod descent;
mod generator;
mod lifted;
mod orbit;
mod powers;
mod root;
mod search;
mod short;
mod substitution;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod zero;

pub use decimal::Approximation;
pub(crate) use decimal::argument;
pub(crate) use descent::smaller_field;
pub(crate) use lifted::Lifter;
pub use orbit::Orbit;
pub(crate) use root::Root;
pub(crate) use search::{Search, common_zeros};
pub(crate) use substitution::check_orbits;
pub(crate) use zero::Zero;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Expanded, check_same_plane};
use crate::error::{Error, Result};
use crate::germs::blowup::chart::{Chart, near_points};
use crate::limits::{Limit, MAX_ELIMINATION_DEGREE};
use crate::multiplicity::Multiplicity;
use crate::options::Options;

/// Where two curves meet in the projective plane, and how often. See [`intersections`].
#[derive(Clone, Debug)]
pub struct Intersections {
    orbits: Vec<(Orbit, u64)>,
    common_component: Option<Curve>,
    /// The curves as they were given, but for powers that were not expanded.
    pub(crate) curves: [Expanded; 2],
    degrees: [u64; 2],
}

impl Intersections {
    /// Each orbit of conjugate points, with the multiplicity at every one of its points. The affine
    /// orbits come first, and small orbits before large ones.
    pub fn orbits(&self) -> &[(Orbit, u64)] {
        &self.orbits
    }

    /// The number of intersections, counted with multiplicity: the product of the [`degrees`](Self::degrees).
    pub fn total(&self) -> u64 {
        self.orbits.iter().map(|(orbit, multiplicity)| orbit.degree() as u64 * multiplicity).sum()
    }

    /// The greatest common divisor of the two polynomials, unless it is a constant other than zero.
    pub fn common_component(&self) -> Option<&Curve> {
        self.common_component.as_ref()
    }

    /// The degrees of the curves that were intersected: the given ones, less their common component.
    pub fn degrees(&self) -> [u64; 2] {
        self.degrees
    }
}

/// Returns every point where the projective closures of `f` and `g` meet, with its multiplicity.
///
/// A common component is divided out of both curves first. The total is checked against Bézout's number, and each
/// orbit against the equations.
///
/// ```
/// use imult::{Field, Options, Parser, intersections};
///
/// let [f, g] = Parser::new(&Field::rationals()).curves(["y = x^2", "y^2 = 2y"])?.curves;
/// let found = intersections(&f, &g, &Options::default())?;
/// let [(origin, 2), (pair, 1)] = found.orbits() else { panic!() };
/// assert_eq!(origin.point().to_string(), "(0 : 0 : 1)");
/// assert_eq!((pair.degree(), pair.field().to_string()), (2, "QQ[a]/(a^2-2)".into()));
/// assert_eq!(pair.approximations(&Options::default())?[1].to_string(), "(1.414213562, 2)");
/// assert_eq!(found.total(), 4);
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The curves must lie in one plane over one field. The work may reach a [`Limit`](crate::Limit).
pub fn intersections(f: &Curve, g: &Curve, options: &Options) -> Result<Intersections> {
    check_same_plane(&[f, g], None)?;
    let k = &f.field.with_context(options.start());
    if (f.formula().is_some() || g.formula().is_some())
        && let Some(found) = powers::intersections([f.factors(k)?, g.factors(k)?], k)?
    {
        return Ok(found);
    }
    find(&f.expanded(k)?, &g.expanded(k)?, false, k)
}

/// The plain search uses exact arithmetic alone, and finds the affine points with no regard to those at infinity.
pub(crate) fn find(f: &Expanded, g: &Expanded, is_plain: bool, k: &Field) -> Result<Intersections> {
    check_degree(f.affine.degree().max(g.affine.degree()))?;
    let below = smaller_field([&f.affine, &g.affine], k).filter(|_| !is_plain);
    let (above, k) = (k, below.as_ref().unwrap_or(k));
    let (common_component, residual) = split_common_component(f, g, k)?;
    let curves = [f.clone(), g.clone()];
    let [f, g] = &residual;
    let mut orbits = Vec::new();
    if f.degree > 0 && g.degree > 0 {
        let mut left = f.degree * g.degree;
        for zero in meetings_at_infinity(f, g, k)? {
            let multiplicity = multiplicity_at(f, g, &zero)?;
            left = left.saturating_sub(multiplicity * zero.degree_over(k) as u64);
            orbits.push((Orbit::new(zero, &f.variables, k)?, multiplicity));
        }
        if left > 0 || is_plain {
            let search = Search { third: None, total: (!is_plain).then_some(left), is_plain };
            for zero in search.zeros(&f.affine, &g.affine, k)? {
                let multiplicity = multiplicity_at(f, g, &zero)?;
                orbits.push((Orbit::new(zero, &f.variables, k)?, multiplicity));
            }
        }
    }
    if below.is_some() {
        for (orbit, multiplicity) in std::mem::take(&mut orbits) {
            let parts = orbit.split(&Poly2::ZERO, &f.variables, k, above)?;
            orbits.extend(parts.into_iter().map(|(part, _)| (part, multiplicity)));
        }
    }
    let equations = |chart| [f, g].map(|curve| curve.in_chart(chart).into_owned()).into();
    check_orbits(orbits.iter().map(|(orbit, _)| orbit), equations, above)?;
    orbits.sort_by_cached_key(|(orbit, _)| orbit.rank());
    let (common_component, degrees) = (common_component.map(Curve::from), [f.degree, g.degree]);
    Intersections { orbits, common_component, curves, degrees }.checked()
}

impl Intersections {
    fn checked(self) -> Result<Self> {
        let (total, [m, n]) = (self.total(), self.degrees);
        if total != m * n {
            return Err(Error::Internal(format!("found {total} intersections of curves of degrees {m} and {n}")));
        }
        Ok(self)
    }
}

/// The sum of the multiplicities over the affine plane, which is the dimension of k\[x, y\]/(f, g).
///
/// It is Bézout's number less what lies at infinity, so no affine point has to be found.
pub(crate) fn affine_total(f: &Curve, g: &Curve, options: &Options) -> Result<Multiplicity> {
    check_same_plane(&[f, g], None)?;
    let k = &f.field.with_context(options.start());
    let (ours, theirs, mut total) = (f.factors(k)?, g.factors(k)?, Some(0_u64));
    for ((f, m), (g, n)) in ours.iter().flat_map(|f| theirs.iter().map(move |g| (f, g))) {
        let Some(count) = total_of_factors(f, g, k)?.finite() else { return Ok(Multiplicity::Infinite) };
        total = total.and_then(|total| total.checked_add(count.checked_mul(*m)?.checked_mul(*n)?));
    }
    Ok(Multiplicity::Finite(total.ok_or(Limit::Answer)?))
}

fn total_of_factors(f: &Expanded, g: &Expanded, k: &Field) -> Result<Multiplicity> {
    let [f, g] = [f, g].map(|curve| curve.with_equation(curve.affine.clone(), 0));
    if [&f, &g].iter().any(|curve| curve.degree == 0 && !curve.affine.is_zero()) {
        return Ok(Multiplicity::Finite(0));
    }
    if f.affine.is_zero() || g.affine.is_zero() {
        return Ok(Multiplicity::Infinite);
    }
    // A common component reaches the line at infinity, and the multiplicity there is infinite.
    let mut total = f.degree * g.degree;
    for zero in meetings_at_infinity(&f, &g, k)? {
        let Some(multiplicity) = zero.multiplicity_of(&f, &g)?.finite() else { return Ok(Multiplicity::Infinite) };
        total = total
            .checked_sub(multiplicity * zero.degree_over(k) as u64)
            .ok_or_else(|| Error::Internal("more intersections at infinity than Bézout's number".into()))?;
    }
    Ok(Multiplicity::Finite(total))
}

/// Refuses a curve or a resultant whose degree is past the limit.
pub(crate) fn check_degree(degree: u64) -> Result<(), Limit> {
    if degree <= MAX_ELIMINATION_DEGREE { Ok(()) } else { Err(Limit::Elimination) }
}

/// The common component, if there is one, and what is left of each curve without it.
fn split_common_component(f: &Expanded, g: &Expanded, k: &Field) -> Result<(Option<Expanded>, [Expanded; 2])> {
    let plane = if f.variables.len() >= g.variables.len() { f } else { g };
    let common = f.affine.gcd(&g.affine, k)?.unit_normal(k);
    let lines = [f, g].iter().filter(|curve| !curve.affine.is_zero()).map(|curve| curve.lines_at_infinity()).min();
    let lines = lines.unwrap_or(0);
    let rest = |curve: &Expanded| -> Result<Expanded> {
        if curve.affine.is_zero() {
            return Ok(plane.with_equation(Poly2::ZERO, 0));
        }
        Ok(plane.with_equation(curve.affine.exact_quotient(&common, k)?, curve.lines_at_infinity() - lines))
    };
    let residual = [rest(f)?, rest(g)?];
    let common = plane.with_equation(common, lines);
    Ok(((common.degree > 0 || common.affine.is_zero()).then_some(common), residual))
}

fn multiplicity_at(f: &Expanded, g: &Expanded, zero: &Zero) -> Result<u64> {
    let multiplicity = match zero.multiplicity {
        Some(known) => Some(known),
        None => zero.multiplicity_of(f, g)?.finite(),
    };
    multiplicity.filter(|&n| n > 0).ok_or_else(|| Error::Internal("a point found is no isolated intersection".into()))
}

fn meetings_at_infinity(f: &Expanded, g: &Expanded, k: &Field) -> Result<Vec<Zero>> {
    zeros_at_infinity(&[f.form_at_infinity(0), g.form_at_infinity(0)], k)
}

/// The common zeros (x : y : 0) of forms in x and y, not all of which are zero.
pub(crate) fn zeros_at_infinity(forms: &[Poly2], k: &Field) -> Result<Vec<Zero>> {
    // The zeros of a form are its tangent directions at the origin.
    let forms: Vec<_> = forms.iter().filter(|form| !form.is_zero()).collect();
    let zeros = near_points(&forms, k)?.into_iter().map(|point| {
        let coordinates = match point.chart {
            Chart::X => [Elem::ONE, point.slope, Elem::ZERO],
            Chart::Y => [Elem::ZERO, Elem::ONE, Elem::ZERO],
        };
        Zero { field: point.field, coordinates, multiplicity: None }
    });
    Ok(zeros.collect())
}
