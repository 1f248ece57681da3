//! Every singular point of a projective curve.

use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly2;
use crate::curve::Curve;
use crate::error::Result;
use crate::germs::singularity::{Singularity, check_is_curve, invariants};
use crate::multiplicity::Multiplicity;
use crate::options::Options;
use crate::plane::locus::{polar, repeated_component, singular_at_infinity, with_simple_axes, without_components};
use crate::plane::points::{Orbit, Zero, check_degree, common_zeros};

/// The singular points of a projective curve. See [`singular_points`].
#[derive(Clone, Debug)]
pub struct SingularPoints {
    orbits: Vec<(Orbit, Singularity)>,
    repeated_component: Option<Curve>,
}

impl SingularPoints {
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
    check_is_curve(f)?;
    check_degree(f.affine.degree())?;
    let k = f.field.with_context(options.start());
    let repeated = f.affine.repeated_part(&k)?;
    let mut candidates = affine_candidates(&without_components(&f.affine, &repeated, &k)?, &k)?;
    if f.lines_at_infinity() < 2 {
        candidates.extend(singular_at_infinity(f, &k)?);
    }
    let mut orbits = Vec::new();
    for zero in candidates {
        let orbit = Orbit::new(zero, f, &k)?;
        let found = invariants(f, orbit.point(), &orbit.field().with_context(k.context().clone()))?;
        if found.multiplicity() > 1 && found.delta() != Multiplicity::Infinite {
            orbits.push((orbit, found));
        }
    }
    orbits.sort_by_key(|(orbit, _)| orbit.rank());
    Ok(SingularPoints { orbits, repeated_component: repeated_component(f, repeated, &k)? })
}

/// Orbits among which are all the affine singular points of the reduced curve `f`.
fn affine_candidates(f: &Poly2, k: &Field) -> Result<Vec<Zero>> {
    if f.degree() < 2 {
        return Ok(Vec::new());
    }
    common_zeros(f, &polar(f, k)?, Some(&with_simple_axes(&f.derivative_x(k))), k)
}

#[cfg(test)]
pub(crate) use singular_points as plain;
