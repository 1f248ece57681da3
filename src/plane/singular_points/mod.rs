//! Every singular point of a projective curve.

mod affine;
mod structured;
#[cfg(test)]
mod tests;

use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Expanded};
use crate::error::Result;
use crate::germs::singularity::{Singularity, invariants};
use crate::multiplicity::Multiplicity;
use crate::options::Options;
use crate::plane::genus::structural_delta;
use crate::plane::locus::{polar, repeated_component, singular_at_infinity};
use crate::plane::points::{Orbit, Search, Zero, check_degree, check_orbits, smaller_field};
use crate::plane::structure::{BLOWUP_WORK, STRUCTURED_DEGREE, in_reach};

/// Up to this degree a curve has so few singular points that the plain search is as quick as any.
const PLAIN_DEGREE: u64 = 4;
/// Up to this degree the terms of a curve serve as well as its formula, and give Tjurina numbers too.
const FORMULA_DEGREE: u64 = 100;

/// The singular points of a projective curve. See [`singular_points`].
#[derive(Clone, Debug)]
pub struct SingularPoints {
    orbits: Vec<(Orbit, Singularity)>,
    repeated_component: Option<Curve>,
}

impl SingularPoints {
    fn new(mut orbits: Vec<(Orbit, Singularity)>, repeated: Option<Expanded>) -> Self {
        orbits.sort_by_cached_key(|(orbit, _)| orbit.rank());
        Self { orbits, repeated_component: repeated.map(Curve::from) }
    }

    /// Each orbit of conjugate isolated singular points, with the invariants at every one of its points.
    pub fn orbits(&self) -> &[(Orbit, Singularity)] {
        &self.orbits
    }

    /// The curve made of the repeated components, if there are any. All of its points are singular,
    /// and none of them is among the [`orbits`](Self::orbits).
    pub fn repeated_component(&self) -> Option<&Curve> {
        self.repeated_component.as_ref()
    }
}

/// Returns every singular point of the projective closure of `f`, over the algebraic closure.
///
/// ```
/// use imult::{Field, Options, Parser, singular_points};
///
/// let lemniscate = Parser::new(&Field::rationals()).curve("(x^2 + y^2)^2 = x^2 - y^2")?;
/// let found = singular_points(&lemniscate, &Options::default())?;
/// assert_eq!(found.orbits().iter().map(|(orbit, _)| orbit.degree()).sum::<usize>(), 3);
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The curve must not be zero. The work may reach a [`Limit`](crate::Limit).
pub fn singular_points(f: &Curve, options: &Options) -> Result<SingularPoints> {
    let k = &f.field.with_context(options.start());
    if f.formula().is_some() || f.degree(k)? > FORMULA_DEGREE {
        if let Some(orbits) = in_reach(structured::of_cover(f, k))? {
            return Ok(SingularPoints::new(orbits, None));
        }
        if structural_delta(f, k)? == Some(0) {
            return Ok(SingularPoints::new(Vec::new(), None));
        }
    }
    let f = f.with_low_powers(k)?;
    let found = if f.affine.degree() >= STRUCTURED_DEGREE { in_reach(by_few_terms(&f, k))? } else { None };
    found.map_or_else(|| search(&f, f.degree <= PLAIN_DEGREE, k), Ok)
}

fn by_few_terms(f: &Expanded, k: &Field) -> Result<Option<SingularPoints>> {
    let blow_up = |k: &Field| structured::candidates(f, k)?.map(|zeros| examine(zeros, f, k)).transpose();
    k.within_work(BLOWUP_WORK, blow_up)?.flatten().map(|orbits| checked(orbits, f, None, k)).transpose()
}

/// The plain search intersects the curve with a polar, and blows up each candidate in its own field.
pub(crate) fn search(f: &Expanded, is_plain: bool, k: &Field) -> Result<SingularPoints> {
    f.check_is_curve()?;
    check_degree(f.affine.degree())?;
    let below = smaller_field([&f.affine; 2], k).filter(|_| !is_plain);
    let (above, k) = (k, below.as_ref().unwrap_or(k));
    let repeated = f.affine.repeated_part(k)?;
    let mut orbits = Vec::new();
    if f.lines_at_infinity() < 2 {
        orbits = examine(singular_at_infinity(f, k)?, f, k)?;
    }
    if is_plain || repeated.degree() > 0 || f.affine.degree() < 2 {
        orbits.extend(examine(candidates(&f.affine.without_components(&repeated, k)?, k)?, f, k)?);
    } else {
        orbits.extend(affine::orbits(f, &orbits, k)?);
    }
    if below.is_some() {
        for (orbit, found) in std::mem::take(&mut orbits) {
            for (part, cone) in orbit.split(&found.tangent_cone().expanded(k)?.affine, &f.variables, k, above)? {
                let found = found.with_tangent_cone(cone, part.field());
                orbits.push((part, found));
            }
        }
    }
    checked(orbits, f, repeated_component(f, repeated, k)?, above)
}

fn checked(
    orbits: Vec<(Orbit, Singularity)>,
    f: &Expanded,
    repeated: Option<Expanded>,
    k: &Field,
) -> Result<SingularPoints> {
    let with_derivatives = |chart| {
        let f = f.in_chart(chart).into_owned();
        vec![f.derivative_x(k), f.derivative_y(k), f]
    };
    check_orbits(orbits.iter().map(|(orbit, _)| orbit), with_derivatives, k)?;
    Ok(SingularPoints::new(orbits, repeated))
}

/// Those of the `candidates` that are isolated singular points.
fn examine(candidates: Vec<Zero>, f: &Expanded, k: &Field) -> Result<Vec<(Orbit, Singularity)>> {
    let mut orbits = Vec::new();
    for zero in candidates {
        let orbit = Orbit::new(zero, &f.variables, k)?;
        let found = invariants(f, orbit.point(), &orbit.field().with_context(k.context().clone()))?;
        if found.multiplicity() > 1 && found.delta() != Multiplicity::Infinite {
            orbits.push((orbit, found));
        }
    }
    Ok(orbits)
}

/// Orbits among which are all the affine singular points of the reduced curve `f`.
fn candidates(f: &Poly2, k: &Field) -> Result<Vec<Zero>> {
    if f.degree() < 2 {
        return Ok(Vec::new());
    }
    let third = Some(&f.derivative_x(k).with_simple_axes());
    Search { third, total: None, is_plain: true }.zeros(f, &polar(f, k)?, k)
}
