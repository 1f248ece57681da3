//! The invariants of one curve at a point (`docs/singularity.md`).

mod branch;
mod resolution;
#[cfg(test)]
mod tests;

pub use branch::Branch;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Point, check_same_plane, fresh_name};
use crate::error::{Error, Result};
use crate::germs::blowup;
use crate::multiplicity::Multiplicity;
use crate::options::Options;

/// Above this degree of a number field, dividing a tangent cone by its first coefficient makes it far longer.
const MONIC_CONE_DEGREE: usize = 8;

/// The invariants of a curve at a point. See [`singularity`].
#[derive(Clone, Debug)]
pub struct Singularity {
    tangent_cone: Curve,
    milnor: Multiplicity,
    delta: Multiplicity,
    tangents: u64,
    branches: Vec<Branch>,
}

impl Singularity {
    /// The multiplicity of the curve: 0 off it, and 1 at a smooth point.
    pub fn multiplicity(&self) -> u64 {
        self.tangent_cone.degree
    }

    /// The terms of lowest degree, up to a constant factor, in coordinates centred at the point.
    /// A point at infinity is seen in the chart of its last coordinate that is not zero.
    pub fn tangent_cone(&self) -> &Curve {
        &self.tangent_cone
    }

    /// The Milnor number, the intersection multiplicity of the two partial derivatives; 0 off the curve.
    ///
    /// In characteristic 0 it is 2δ − r + 1 for r branches. Otherwise it may be larger, or infinite.
    pub fn milnor(&self) -> Multiplicity {
        self.milnor
    }

    /// The delta invariant. It is infinite just when a repeated component passes through the point.
    pub fn delta(&self) -> Multiplicity {
        self.delta
    }

    /// The number of branches over the algebraic closure; `None` on a repeated component.
    pub fn branches(&self) -> Option<u64> {
        self.delta.finite().map(|_| self.branches.iter().map(Branch::count).sum())
    }

    /// The branches by multiplicity sequence, the most singular first; none on a repeated component.
    pub fn branch_types(&self) -> &[Branch] {
        &self.branches
    }

    /// The name of a simple singularity, such as `A2`, `D4` or `E8`.
    ///
    /// In positive characteristic it names the simple singularity that has the same blowups.
    pub fn name(&self) -> Option<String> {
        let index = self.milnor_by_formula()?;
        let letter = match self.multiplicity() {
            2 => 'A',
            3 if self.tangents > 1 => 'D',
            3 if index <= 8 => 'E',
            _ => return None,
        };
        Some(format!("{letter}{index}"))
    }

    fn milnor_by_formula(&self) -> Option<u64> {
        (2 * self.delta.finite()? + 1).checked_sub(self.branches()?)
    }
}

/// Returns the invariants of the curve `f` at `point`, over the algebraic closure.
///
/// In characteristic 0 they are checked against Milnor's formula.
///
/// ```
/// use imult::{Field, Multiplicity, Options, Parser, Point, singularity};
///
/// let field = Field::rationals();
/// let f = Parser::new(&field).curve("y^3 = x^5")?;
/// let found = singularity(&f, &Point::origin(&field), &Options::default())?;
/// assert_eq!((found.multiplicity(), found.delta()), (3, Multiplicity::Finite(4)));
/// assert_eq!(found.name().as_deref(), Some("E8"));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The curve must not be zero, and the point must lie in its plane. The work may reach a [`Limit`](crate::Limit).
pub fn singularity(f: &Curve, point: &Point, options: &Options) -> Result<Singularity> {
    check_same_plane(&[f], Some(point))?;
    check_is_curve(f)?;
    invariants(f, point, &f.field.with_context(options.start()))
}

/// The delta invariant of `f` at `point`.
pub(crate) fn delta(f: &Curve, point: &Point, options: &Options) -> Result<Multiplicity> {
    Ok(singularity(f, point, options)?.delta)
}

pub(crate) fn check_is_curve(f: &Curve) -> Result<()> {
    if f.affine.is_zero() {
        return Err(Error::Invalid("the polynomial is zero, so it defines the whole plane and not a curve".into()));
    }
    Ok(())
}

/// `k` is the field of the point, which may extend that of the curve.
pub(crate) fn invariants(curve: &Curve, point: &Point, k: &Field) -> Result<Singularity> {
    let (chart, at) = Point { field: k.clone(), ..point.clone() }.in_chart()?;
    let f = &*curve.in_chart(chart);
    let cone = lowest_form(f, &at, k)?;
    let is_small = k.characteristic() > 0 || k.degree() <= MONIC_CONE_DEGREE;
    let cone = if is_small { cone.unit_normal(k) } else { cone.primitive(k) };
    let multiplicity = cone.degree();
    // Every node has the invariants of xy, and a large orbit of nodes is spared all further work in its field.
    let node = Poly2::monomial(Elem::ONE, 1, 1);
    let (f, at) = if is_node(&cone, k) { (&node, [Elem::ZERO, Elem::ZERO]) } else { (f, at) };
    let mut result = Singularity {
        tangent_cone: Curve::affine(point.field.clone(), chart_variables(curve, &point.field, chart), cone),
        milnor: Multiplicity::Finite(0),
        delta: Multiplicity::Finite(0),
        tangents: 0,
        branches: Vec::new(),
    };
    if multiplicity == 0 {
        return Ok(result);
    }
    if multiplicity > 1 {
        let partials = [f.derivative_x(k), f.derivative_y(k)];
        result.milnor = blowup::multiplicity(&partials[0], &partials[1], &at, k)?;
        if result.milnor == Multiplicity::Infinite && (k.characteristic() == 0 || !is_reduced(f, &partials, &at, k)?) {
            return Ok(Singularity { delta: Multiplicity::Infinite, ..result });
        }
    }
    let resolution = resolution::resolve(f, &at, multiplicity, k)?;
    result.delta = Multiplicity::Finite(resolution.delta);
    (result.tangents, result.branches) = (resolution.tangents, resolution.branches);
    if k.characteristic() == 0 {
        result.branches.iter_mut().for_each(Branch::find_exponents);
    }
    // Deligne's inequality holds in every characteristic.
    match result.milnor_by_formula().map(Multiplicity::Finite) {
        Some(least) if result.milnor == least || k.characteristic() > 0 && result.milnor > least => Ok(result),
        _ => Err(Error::Internal(format!("Milnor's formula fails for μ = {} and δ = {}", result.milnor, result.delta))),
    }
}

/// The terms of least degree of `f`, which is not zero, at a point.
pub(crate) fn lowest_form(f: &Poly2, at: &[Elem; 2], k: &Field) -> Result<Poly2> {
    let mut precision = 3;
    loop {
        let jet = f.translated_jet(at, precision, k)?;
        if !jet.is_zero() {
            return Ok(Poly2::from_distinct(jet.lowest_form().iter().cloned()));
        }
        precision *= 2;
    }
}

/// Whether the tangent cone is two distinct lines.
fn is_node(cone: &Poly2, k: &Field) -> bool {
    let zero = Elem::ZERO;
    let [a, b, c] = [0, 1, 2].map(|j| cone.terms().iter().find(|term| term.j == j).map_or(&zero, |term| &term.c));
    cone.degree() == 2 && k.mul(b, b) != k.mul(&k.integer(4_u64), &k.mul(a, c))
}

/// Whether no repeated component of `f` passes through the point.
fn is_reduced(f: &Poly2, partials: &[Poly2; 2], at: &[Elem; 2], k: &Field) -> Result<bool> {
    // A repeated component lies on both polars. Asking them first spares most curves a global gcd.
    for polar in partials {
        if blowup::multiplicity(f, polar, at, k)? != Multiplicity::Infinite {
            return Ok(true);
        }
    }
    Ok(!f.repeated_part(k)?.evaluate(at, k)?.is_zero())
}

/// The names of the two coordinates that remain where coordinate `chart` is 1.
fn chart_variables(curve: &Curve, field: &Field, chart: usize) -> [String; 2] {
    let mut names = curve.variables.clone();
    if names.len() == 2 {
        names.push(fresh_name('z', &names, field));
    }
    names.remove(chart);
    [names[0].clone(), names[1].clone()]
}
