//! The invariants of one curve at a point (`docs/singularity.md`).

mod branch;
mod cone;
pub(crate) mod formula;
mod name;
#[cfg(test)]
mod tests;

pub use branch::Branch;

pub(crate) use cone::Cone;
use cone::readable;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Term};
use crate::curve::{Curve, Expanded, Point, check_same_plane, whole_plane};
use crate::error::{Error, Result};
use crate::germs::blowup;
use crate::germs::branches::invariants::Group;
use crate::germs::colength::{tjurina_at, tjurina_number};
use crate::germs::formula::Local;
use crate::germs::resolution::cluster::Cluster;
use crate::germs::resolution::embedded::Embedded;
use crate::germs::resolution::setting::chart_variables;
use crate::multiplicity::Multiplicity;
use crate::options::Options;

/// Milnor's formula is checked while the Milnor number, the curve's terms times the square of the field's degree, and the
/// bits that moving to the point adds are at most this. The check then costs about as much as the resolution; far beyond, it costs a hundred times as much.
const CHECKED_SIZE: u64 = 200;
/// The Tjurina number is computed unasked while 2δ, the curve's degree, its terms times the square of the field's degree,
/// and the bits of each coefficient at the point are at most these. It then takes a fraction of a second at most.
const CHEAP_TJURINA: [u64; 4] = [100, 100, 1_000, 64];

/// The invariants of a curve at a point. See [`singularity`].
#[derive(Clone, Debug)]
pub struct Singularity {
    multiplicity: u64,
    tangent_cone: Curve,
    milnor: Multiplicity,
    tjurina: Option<Multiplicity>,
    /// `None` on a repeated component.
    cluster: Option<Cluster>,
    branches: Vec<Branch>,
}

impl Singularity {
    /// The multiplicity of the curve: 0 off it, and 1 at a smooth point.
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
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

    /// The Tjurina number, where the type of the singularity fixes it or the curve is small (`docs/singularity.md` has
    /// the rule). The function [`tjurina`](crate::tjurina) computes it in any case.
    pub fn tjurina(&self) -> Option<Multiplicity> {
        self.tjurina
    }

    /// The delta invariant. It is infinite just when a repeated component passes through the point.
    pub fn delta(&self) -> Multiplicity {
        self.cluster.as_ref().map_or(Multiplicity::Infinite, |cluster| Multiplicity::Finite(cluster.delta()))
    }

    /// The number of branches over the algebraic closure; `None` on a repeated component.
    pub fn branches(&self) -> Option<u64> {
        self.cluster.as_ref().map(Cluster::branches)
    }

    /// The branches by multiplicity sequence, the most singular first; none on a repeated component.
    pub fn branch_types(&self) -> &[Branch] {
        &self.branches
    }

    /// Arnold's name for a simple singularity, such as `A2`, `D4` or `E8`, and in characteristic 0 for a unimodal one:
    /// `X9`, `J10`, `E12` to `E14`, `Z11` to `Z13`, `W12`, `W13`, or a hyperbolic one such as `T(2,3,7)`.
    ///
    /// In positive characteristic it names the simple singularity that has the same blowups.
    pub fn name(&self) -> Option<String> {
        self.name_in(self.characteristic())
    }

    /// The name of a singularity with the same resolution in this characteristic.
    pub(crate) fn name_in(&self, characteristic: u64) -> Option<String> {
        let cluster = self.cluster.as_ref()?;
        name::simple(cluster).or_else(|| name::unimodal(cluster).filter(|_| characteristic == 0))
    }

    /// Whether the curve passes through the point with as many distinct tangents as its multiplicity.
    /// A smooth point is ordinary.
    pub fn is_ordinary(&self) -> bool {
        self.cluster.as_ref().is_some_and(|cluster| cluster.centres.len() == 1)
    }

    /// The log canonical threshold, as a numerator and a denominator in lowest terms: `(5, 6)` for a cusp, and `(1, 1)` at
    /// a smooth point. `None` off the curve and on a repeated component.
    pub fn log_canonical_threshold(&self) -> Option<(u64, u64)> {
        self.cluster.as_ref()?.log_canonical_threshold()
    }

    /// The equisingular Tjurina number, Singular's `tau_es`: how many conditions the type imposes on a curve that may
    /// have it anywhere.
    ///
    /// `None` on a repeated component, and in a characteristic p ≤ 2δ − r + m, for r branches and multiplicity m.
    pub fn equisingular_tjurina(&self) -> Option<u64> {
        let cluster = self.cluster.as_ref().filter(|cluster| cluster.is_tame_in(self.characteristic()))?;
        Some(cluster.equisingular_tjurina())
    }

    fn characteristic(&self) -> u64 {
        self.tangent_cone.field.characteristic()
    }

    /// This singularity of `curve` at `point`, with its Tjurina number at any cost. `k` is as for [`invariants`].
    pub(crate) fn with_tjurina(mut self, curve: &Curve, point: &Point, k: &Field) -> Result<Self> {
        if self.tjurina.is_none() {
            self.tjurina = Some(tjurina_at(curve, &Point { field: k.clone(), ..point.clone() }, k)?);
        }
        Ok(self)
    }

    /// The same singularity, seen over another `field`, where it has this tangent cone.
    pub(crate) fn with_tangent_cone(&self, cone: Poly2, field: &Field) -> Self {
        let variables = [0, 1].map(|n| self.tangent_cone.variables[n].clone());
        Self { tangent_cone: Curve::affine(field.clone(), variables, cone), ..self.clone() }
    }

    /// The singularity with this resolution, and the Milnor number of Milnor's formula.
    fn new(cluster: Option<Cluster>, cone: Cone, variables: &[String], point: &Point, k: &Field) -> Result<Self> {
        let groups = cluster.as_ref().map(|cluster| Group::all(cluster, k)).transpose()?.unwrap_or_default();
        let milnor = cluster.as_ref().map_or(Multiplicity::Infinite, |found| Multiplicity::Finite(found.tame_milnor()));
        // In characteristic 0 the Tjurina number lies between the equisingular one and Milnor's.
        let is_open = |found: &Cluster| match k.characteristic() {
            0 => found.equisingular_tjurina() < found.tame_milnor(),
            _ => found.tame_milnor() > 1,
        };
        Ok(Self {
            multiplicity: cone.degree()?,
            tangent_cone: cone.into_curve(chart_variables(variables, point), &point.field, k)?,
            milnor,
            tjurina: (!cluster.as_ref().is_some_and(is_open)).then_some(milnor),
            cluster,
            branches: Branch::merged(&groups, k.characteristic()),
        })
    }
}

/// Returns the invariants of the curve `f` at `point`, over the algebraic closure.
///
/// ```
/// use imult::{Field, Multiplicity, Options, Parser, Point, singularity};
///
/// let field = Field::rationals();
/// let f = Parser::new(&field).curve("y^3 = x^5")?;
/// let found = singularity(&f, &Point::origin(&field), &Options::default())?;
/// assert_eq!((found.multiplicity(), found.delta()), (3, Multiplicity::Finite(4)));
/// assert_eq!(found.name().as_deref(), Some("E8"));
/// assert_eq!((found.log_canonical_threshold(), found.equisingular_tjurina()), (Some((8, 15)), Some(8)));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The curve must not be zero, and the point must lie in its plane. The work may reach a [`Limit`](crate::Limit).
pub fn singularity(f: &Curve, point: &Point, options: &Options) -> Result<Singularity> {
    check_same_plane(&[f], Some(point))?;
    let k = &f.field.with_context(options.start());
    let factored = f.with_its_powers(k)?;
    let f = factored.as_ref().unwrap_or(f);
    match f.terms_in(point.chart()) {
        Some(terms) if terms.is_zero() => Err(whole_plane()),
        Some(terms) => of_terms(&terms, &f.variables, point, k),
        None => formula::singularity(f, point, k),
    }
}

/// The delta invariant of `f` at `point`.
pub(crate) fn delta(f: &Curve, point: &Point, options: &Options) -> Result<Multiplicity> {
    check_same_plane(&[f], Some(point))?;
    let ((chart, at), k) = (point.in_chart()?, &f.field.with_context(options.start()));
    let factored = f.with_its_powers(k)?;
    let f = factored.as_ref().unwrap_or(f);
    let cluster = match f.terms_in(chart) {
        Some(terms) if terms.is_zero() => return Err(whole_plane()),
        Some(terms) => Embedded::shape(&terms, &at, k)?.0,
        None => formula::shape(&Local::new(&[f], point, k)?)?.map(|found| found.0),
    };
    Ok(cluster.map_or(Multiplicity::Infinite, |cluster| Multiplicity::Finite(cluster.delta())))
}

/// `k` is the field of the point, which may extend that of the curve.
pub(crate) fn invariants(curve: &Expanded, point: &Point, k: &Field) -> Result<Singularity> {
    of_terms(&curve.in_chart(point.chart()), &curve.variables, point, k)
}

/// `f` is the equation, in the chart of the point, of a curve in these `variables`.
fn of_terms(f: &Poly2, variables: &[String], point: &Point, k: &Field) -> Result<Singularity> {
    let (_, at) = Point { field: k.clone(), ..point.clone() }.in_chart()?;
    let (cluster, cone) = Embedded::shape(f, &at, k)?;
    let mut found = Singularity::new(cluster, readable(&cone, k).into(), variables, point, k)?;
    let Some(cluster) = found.cluster.as_ref().filter(|cluster| cluster.tame_milnor() > 1) else { return Ok(found) };
    let is_tame = cluster.is_tame_in(k.characteristic());
    let size = (f.terms().len() * k.degree() * k.degree()) as u64;
    // Moving the point to the origin multiplies the coefficients by powers of its coordinates.
    let moving = at.iter().filter(|c| !c.is_zero()).map(|c| c.bits().saturating_mul(f.degree())).max().unwrap_or(0);
    let bits = || f.terms().iter().map(|term| term.c.bits()).max().unwrap_or(0).saturating_add(moving);
    if !is_tame || size.max(cluster.tame_milnor()).max(moving) <= CHECKED_SIZE {
        let milnor = blowup::multiplicity(&f.derivative_x(k), &f.derivative_y(k), &at, k)?;
        // Deligne's inequality holds in every characteristic.
        if milnor < found.milnor || is_tame && milnor != found.milnor {
            return Err(Error::Internal(format!("Milnor's formula fails for μ = {milnor} and δ = {}", found.delta())));
        }
        found.milnor = milnor;
    }
    let sizes = || [2 * cluster.delta(), f.degree(), size, bits()];
    if found.tjurina.is_none() && sizes().iter().zip(CHEAP_TJURINA).all(|(&size, most)| size <= most) {
        found.tjurina = Some(tjurina_number(f, &at, k)?);
    }
    Ok(found)
}

/// As [`invariants`], at a point that is proved to be of type Aₙ. Given its tangent cone too, which is kept as it is, this
/// takes no work in the point's field unless the characteristic is too small for the type to fix the Milnor number.
pub(crate) fn double_point(
    n: u64,
    cone: Option<Poly2>,
    curve: &Expanded,
    point: &Point,
    k: &Field,
) -> Result<Singularity> {
    let (cluster, _) = binomial([n + 1, 2], k)?;
    let Some(cluster) = cluster.filter(|cluster| cluster.tame_milnor() == 1 || cluster.is_tame_in(k.characteristic()))
    else {
        return invariants(curve, point, k);
    };
    let cone = match cone {
        Some(cone) => cone,
        None => {
            let (chart, at) = Point { field: k.clone(), ..point.clone() }.in_chart()?;
            readable(&curve.in_chart(chart).lowest_form_at(&at, k)?, k)
        }
    };
    Singularity::new(Some(cluster), cone.into(), &curve.variables, point, k)
}

/// The singularity at a point of a curve in these `variables`, where it is proved to have the blowups of xᵃ = yᵇ, in coordinates
/// that are tangent to those of the chart. The exponents differ, and the characteristic divides neither.
pub(crate) fn binomial_point(
    exponents: [u64; 2],
    variables: &[String],
    point: &Point,
    k: &Field,
) -> Result<Singularity> {
    let (cluster, cone) = binomial(exponents, k)?;
    Singularity::new(cluster, cone.into(), variables, point, k)
}

/// The [shape](Embedded::shape) of xᵃ + yᵇ in characteristic 0.
fn binomial([a, b]: [u64; 2], k: &Field) -> Result<(Option<Cluster>, Poly2)> {
    let model = Poly2::from_distinct([(a, 0), (0, b)].map(|(i, j)| Term { i, j, c: Elem::ONE }));
    Embedded::shape(&model, &[Elem::ZERO; 2], &Field::rationals().with_context(k.context().clone()))
}
