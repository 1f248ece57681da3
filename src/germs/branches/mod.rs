//! The branches of a curve at a point, all read from its embedded resolution (`docs/branches.md`).

pub(crate) mod graph;
pub(crate) mod invariants;
mod newton;
mod parametrise;
mod series;
#[cfg(test)]
mod tests;

pub use invariants::BranchInvariants;
use invariants::{Equisingularity, Group};
use parametrise::{Parametrisation, parametrise};

use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Point, check_same_plane};
use crate::error::{Error, Result};
use crate::germs::resolution::cluster::Cluster;
use crate::germs::resolution::embedded::Embedded;
use crate::germs::resolution::setting::{chart_variables, check_is_curve, unused_name, without_deadline};
use crate::limits::{Limit, MAX_SERIES_TERMS};
use crate::options::Options;

/// The branches of a curve at a point, from [`branches`]. It prints as text.
#[derive(Clone, Debug)]
pub struct Branches {
    pub(crate) curve: Curve,
    pub(crate) point: Point,
    /// The coordinates of the affine chart that holds the point.
    pub(crate) variables: [String; 2],
    pub(crate) cluster: Cluster,
    orbits: Vec<BranchOrbit>,
    /// It has one group for each orbit.
    pub(crate) equisingularity: Equisingularity,
}

/// A branch, standing for all its conjugates over the field of the curve.
#[derive(Clone, Debug)]
pub struct BranchOrbit {
    degree: u64,
    field: Field,
    /// The two coordinates, as polynomials in their first variable.
    pub(crate) series: [Poly2; 2],
    /// Whether each coordinate is complete as it stands.
    pub(crate) is_exact: [bool; 2],
    precision: u64,
    parameter: String,
    invariants: BranchInvariants,
}

impl Branches {
    /// The number of `terms` that the command asks for by default.
    pub const DEFAULT_TERMS: u64 = 5;

    /// The orbits of branches, the most singular first. There are none off the curve.
    pub fn orbits(&self) -> &[BranchOrbit] {
        &self.orbits
    }

    /// The intersection multiplicity of each two branches, with `None` on the diagonal. There is a row for each branch
    /// over the algebraic closure, orbit after orbit.
    pub fn intersections(&self) -> &[Vec<Option<u64>>] {
        &self.equisingularity.intersections
    }

    /// How many blowups it takes to part each two branches, laid out as [`intersections`](Self::intersections) are.
    /// These are Singular's contact numbers.
    pub fn contacts(&self) -> &[Vec<Option<u64>>] {
        &self.equisingularity.contacts
    }

    /// The delta invariant of the curve: that of each branch, and the intersection multiplicity of each two, added up.
    pub fn delta(&self) -> u64 {
        self.cluster.delta()
    }
}

impl BranchOrbit {
    /// The number of conjugate branches, this one included.
    pub fn degree(&self) -> u64 {
        self.degree
    }

    /// The field of the branch's coefficients. Its degree over the curve's field is [`degree`](Self::degree), so no
    /// smaller one would serve.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The name of the parameter: `t`, unless a variable or a generator has that name.
    pub fn parameter(&self) -> &str {
        &self.parameter
    }

    /// The least power of the parameter whose coefficient is not given.
    pub fn precision(&self) -> u64 {
        self.precision
    }

    /// The semigroup of the branch, and all that is equivalent to it.
    pub fn invariants(&self) -> &BranchInvariants {
        &self.invariants
    }
}

/// Returns the branches of the curve `f` at `point`, each with a parametrisation.
///
/// A parametrisation has the terms that resolve the singularity, and then at least `terms` further powers of t.
/// One coordinate is a multiple of tᵐ, unless the characteristic divides the branch's multiplicity m.
///
/// ```
/// use imult::{Field, Options, Parser, Point, branches};
///
/// let field = Field::rationals();
/// let f = Parser::new(&field).curve("x*(y^2 - x^3 - x^4)")?;
/// let found = branches(&f, &Point::origin(&field), 4, &Options::default())?;
/// let cusp = &found.orbits()[0];
/// assert_eq!((cusp.coordinates(), cusp.precision()), (["t^2", "t^3 + 1/2*t^5 - 1/8*t^7"].map(String::from), 9));
/// assert_eq!(found.intersections(), [[None, Some(2)], [Some(2), None]]);
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The curve must not be zero or have a repeated component through the point, and the point must lie in its plane.
/// The work may reach a [`Limit`].
pub fn branches(f: &Curve, point: &Point, terms: u64, options: &Options) -> Result<Branches> {
    if terms > MAX_SERIES_TERMS {
        return Err(Limit::SeriesTerms.into());
    }
    let variables = chart_variables(f, point);
    let mut taken = [&f.variables[..], &variables].concat();
    let parameter = unused_name(&["t", "s", "u", "v", "w"], &taken, &f.field);
    taken.push(parameter.clone());
    with_resolution(f, point, &taken, options, |mut resolution, cluster, k| {
        let mut found = Vec::new();
        let orders = cluster.orders();
        for (centre, exit) in std::mem::take(&mut resolution.exits) {
            let invariants = BranchInvariants::leaving(&cluster, centre);
            for near in exit.points(resolution.tree.nodes[centre].field())? {
                let leaf = resolution.follow(centre, near)?;
                let Parametrisation { series, is_exact, precision } =
                    parametrise(&mut resolution.tree, leaf, terms, orders[centre][1].total)?;
                let node = &resolution.tree.nodes[leaf];
                let (degree, field) = (node.position.conjugates, without_deadline(node.field()));
                let (parameter, invariants) = (parameter.clone(), invariants.clone());
                found.push((centre, BranchOrbit { degree, field, series, is_exact, precision, parameter, invariants }));
            }
        }
        found.sort_by(|(_, a), (_, b)| b.invariants.cmp(&a.invariants));
        let group = |(centre, orbit): &(usize, BranchOrbit)| Group {
            centre: *centre,
            count: orbit.degree,
            invariants: orbit.invariants.clone(),
        };
        let equisingularity = Equisingularity::new(&cluster, found.iter().map(group).collect(), k)?;
        let orbits = found.into_iter().map(|(_, orbit)| orbit).collect();
        Ok(Branches { curve: f.clone(), point: point.clone(), variables, cluster, orbits, equisingularity })
    })
}

/// The invariants of the branches and how they meet, at less cost than [`branches`]: no series is computed, and no
/// simple tangent found. It fails as that does.
pub(crate) fn equisingularity(f: &Curve, point: &Point, options: &Options) -> Result<Equisingularity> {
    with_resolution(f, point, &[], options, |_, cluster, k| Equisingularity::new(&cluster, Group::all(&cluster, k)?, k))
}

fn with_resolution<T>(
    f: &Curve,
    point: &Point,
    taken: &[String],
    options: &Options,
    read: impl FnOnce(Embedded<'_>, Cluster, &Field) -> Result<T>,
) -> Result<T> {
    check_same_plane(&[f], Some(point))?;
    check_is_curve(f)?;
    let k = f.field.with_context(options.start());
    let (chart, at) = point.in_chart()?;
    let equation = f.in_chart(chart);
    let resolution = Embedded::new(&equation, &at, taken, &k)?;
    let repeated = "a repeated component passes through the point, so the branches there are not distinct: \
                    give each factor of the curve only once";
    let cluster = resolution.cluster().ok_or_else(|| Error::Invalid(repeated.into()))?;
    Equisingularity::check_size(&cluster)?;
    read(resolution, cluster, &k)
}
