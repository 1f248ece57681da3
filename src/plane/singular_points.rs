//! Every singular point of a projective curve.

use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly2, Term};
use crate::curve::Curve;
use crate::error::Result;
use crate::germs::singularity::{Singularity, check_is_curve, invariants};
use crate::multiplicity::Multiplicity;
use crate::options::Options;
use crate::plane::points::{Orbit, Zero, check_degree, common_zeros, zeros_at_infinity};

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
        // The equation and its three partial derivatives, at z = 0.
        let top = f.form_at_infinity(0);
        candidates
            .extend(zeros_at_infinity(&[top.derivative_x(&k), top.derivative_y(&k), f.form_at_infinity(1), top], &k)?);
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
    let repeated = f.with_equation(radical(repeated, &k)?.unit_normal(&k), u64::from(f.lines_at_infinity() > 1));
    Ok(SingularPoints { orbits, repeated_component: (repeated.degree > 0).then_some(repeated) })
}

/// Orbits among which are all the affine singular points of the reduced curve `f`.
fn affine_candidates(f: &Poly2, k: &Field) -> Result<Vec<Zero>> {
    if f.degree() < 2 {
        return Ok(Vec::new());
    }
    let (along_x, mut polar) = (f.derivative_x(k), f.derivative_y(k));
    // On a component where one partial derivative vanishes, such as a vertical line, the other does not.
    let vertical = f.gcd(&polar, k)?;
    if vertical.degree() > 0 {
        polar = polar.add(&f.exact_quotient(&vertical, k)?.mul(&along_x, k)?, k);
    }
    common_zeros(f, &with_simple_axes(&polar), Some(&with_simple_axes(&along_x)), k)
}

/// The same zeros, with x and y as factors at most once. That keeps the resultants of sparse curves small.
fn with_simple_axes(f: &Poly2) -> Poly2 {
    let excess = |exponent: fn(&Term) -> u64| f.terms().iter().map(exponent).min().unwrap_or(0).saturating_sub(1);
    let (a, b) = (excess(|term| term.i), excess(|term| term.j));
    f.map_exponents(|i, j| (i - a, j - b))
}

/// `f` without any of the components of `unwanted`.
fn without_components(f: &Poly2, unwanted: &Poly2, k: &Field) -> Result<Poly2> {
    let (mut rest, mut common) = (f.clone(), unwanted.clone());
    while common.degree() > 0 {
        common = rest.gcd(&common, k)?;
        rest = rest.exact_quotient(&common, k)?;
    }
    Ok(rest)
}

/// A polynomial with the components of `f`, each once unless the characteristic divides its power.
fn radical(f: Poly2, k: &Field) -> Result<Poly2> {
    let simple = f.exact_quotient(&f.repeated_part(k)?, k)?;
    without_components(&f, &simple, k)?.mul(&simple, k)
}
