//! The branches of a curve at a point, all read from its embedded resolution (`docs/branches.md`).

pub(crate) mod graph;
pub(crate) mod invariants;
mod newton;
mod parametrise;
pub(crate) mod place;
mod series;
#[cfg(test)]
mod tests;

pub use invariants::BranchInvariants;
use invariants::{Equisingularity, Group};
use parametrise::{Parametrisation, parametrise};

use crate::arithmetic::circuit::{EXACT, Jet};
use crate::arithmetic::context::within_limits;
use crate::arithmetic::factor::real_embeddings;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Point, check_same_plane, whole_plane};
use crate::error::{Error, Result};
use crate::germs::formula::{Finding, Local, by_jets};
use crate::germs::resolution::cluster::Cluster;
use crate::germs::resolution::embedded::{Detail, Embedded};
use crate::germs::resolution::setting::{chart_variables, unused_name, without_deadline};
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
    real: Option<u64>,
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

    /// How many of the branches are [real](BranchOrbit::real), if the curve is over Q.
    ///
    /// ```
    /// use imult::{Field, Options, Parser, Point, branches};
    ///
    /// let field = Field::rationals();
    /// for (text, real) in [("x^2 - y^4", 2), ("x^2 + y^4", 0), ("x^3 - 2*y^3", 1)] {
    ///     let found = branches(&Parser::new(&field).curve(text)?, &Point::origin(&field), 0, &Options::default())?;
    ///     assert_eq!(found.real(), Some(real));
    /// }
    /// # Ok::<(), imult::Error>(())
    /// ```
    pub fn real(&self) -> Option<u64> {
        is_rational(&self.curve.field).then(|| self.orbits.iter().filter_map(BranchOrbit::real).sum())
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

    /// How many of the conjugates are real, if the curve is over Q. A real branch has a parametrisation with real
    /// coefficients, so it shows as an arc in the real plane. There is one for each real embedding of the [`field`](Self::field).
    pub fn real(&self) -> Option<u64> {
        self.real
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
    let variables = chart_variables(&f.variables, point);
    let mut taken = [&f.variables[..], &variables].concat();
    let parameter = unused_name(&["t", "s", "u", "v", "w"], &taken, &f.field);
    taken.push(parameter.clone());
    let (_, at) = point.in_chart()?;
    with_resolution(f, point, &taken, Detail::Equations, options, |mut resolution, cluster, k| {
        let mut found = Vec::new();
        // The resolution of a jet has the origin as its point.
        let offsets = [0, 1].map(|n| if *k == f.field { k.sub(&at[n], &resolution.tree.point[n]) } else { Elem::ZERO });
        for Leaf { centre, degree, field, branch } in leaves(&mut resolution, &cluster, terms)? {
            let Parametrisation { series, is_exact, precision } = branch;
            let series = [0, 1].map(|n| series[n].add(&Poly2::monomial(offsets[n].clone(), 0, 0), &field));
            let (parameter, invariants) = (parameter.clone(), BranchInvariants::leaving(&cluster, centre));
            let real = is_rational(k).then(|| real_embeddings(&field)).transpose()?;
            let field = without_deadline(&field);
            found.push((
                centre,
                BranchOrbit { degree, real, field, series, is_exact, precision, parameter, invariants },
            ));
        }
        found.sort_by(|(_, a), (_, b)| b.invariants.cmp(&a.invariants));
        let group = |(centre, orbit): &(usize, BranchOrbit)| Group {
            centre: *centre,
            count: orbit.degree,
            invariants: orbit.invariants.clone(),
        };
        let equisingularity = Equisingularity::new(&cluster, found.iter().map(group).collect(), k)?;
        let orbits = found.into_iter().map(|(_, orbit)| orbit).collect();
        Ok(Branches {
            curve: f.clone(),
            point: point.clone(),
            variables: variables.clone(),
            cluster,
            orbits,
            equisingularity,
        })
    })
}

fn is_rational(k: &Field) -> bool {
    k.characteristic() == 0 && k.degree() == 1
}

/// The invariants of the branches and how they meet, at less cost than [`branches`]: no series is computed, and no
/// simple tangent found. It fails as that does.
pub(crate) fn equisingularity(f: &Curve, point: &Point, options: &Options) -> Result<Equisingularity> {
    with_resolution(f, point, &[], Detail::Equations, options, |_, cluster, k| {
        Equisingularity::new(&cluster, Group::all(&cluster, k)?, k)
    })
}

/// The branches of `f`, which is not zero, with `terms` further terms: for each orbit, how often its branches count, their
/// field, and the two coordinates as series in t.
pub(crate) fn parametrisations(
    f: &Poly2,
    at: &[Elem; 2],
    terms: u64,
    k: &Field,
) -> Result<Vec<(u64, Field, [Jet; 2])>> {
    let (mut found, mut pending) = (Vec::new(), vec![(f.clone(), 1)]);
    while let Some((f, times)) = pending.pop() {
        let mut resolution = Embedded::new(&f, EXACT, at, &[], k)?;
        let Some(cluster) = resolution.cluster() else {
            pending.extend(f.squarefree_parts(k)?);
            continue;
        };
        for Leaf { degree, field, branch, .. } in leaves(&mut resolution, &cluster, terms)? {
            let Parametrisation { series: [x, y], is_exact, precision } = branch;
            let jet = |series, is_exact| Jet::new(series, if is_exact { EXACT } else { precision });
            found.push((degree * times, field, [jet(x, is_exact[0]), jet(y, is_exact[1])]));
        }
    }
    Ok(found)
}

/// An orbit of `degree` branches, which leave the resolution at `centre`.
struct Leaf {
    centre: usize,
    degree: u64,
    field: Field,
    branch: Parametrisation,
}

fn leaves(resolution: &mut Embedded<'_>, cluster: &Cluster, terms: u64) -> Result<Vec<Leaf>> {
    let (mut found, orders) = (Vec::new(), cluster.orders());
    for (centre, exit) in std::mem::take(&mut resolution.exits) {
        for near in exit.points(resolution.tree.nodes[centre].field())? {
            let leaf = resolution.follow(centre, near)?;
            let branch = parametrise(&mut resolution.tree, leaf, terms, orders[centre][1].total)?;
            let node = &resolution.tree.nodes[leaf];
            found.push(Leaf { centre, degree: node.position.conjugates, field: node.field().clone(), branch });
        }
    }
    Ok(found)
}

/// What `read` makes of the resolution of `f`. For a formula it may be called again, with longer jets or modulo a prime.
pub(super) fn with_resolution<T>(
    f: &Curve,
    point: &Point,
    taken: &[String],
    detail: Detail,
    options: &Options,
    read: impl Fn(Embedded<'_>, Cluster, &Field) -> Result<T>,
) -> Result<T> {
    check_same_plane(&[f], Some(point))?;
    let ((chart, at), k) = (point.in_chart()?, &f.field.with_context(options.start()));
    let repeated = || {
        let message = "a repeated component passes through the point, so the branches there are not distinct: \
                       give each factor of the curve only once";
        Error::Invalid(message.into())
    };
    let resolve = |f: &Poly2, precision, at: &[Elem; 2], k: &Field| {
        let resolution =
            if f.is_zero() { Err(whole_plane()) } else { Embedded::in_detail(detail, f, precision, at, taken, k) }?;
        let cluster = resolution.cluster().ok_or_else(repeated)?;
        Equisingularity::check_size(&cluster)?;
        read(resolution, cluster, k)
    };
    if let Some(terms) = f.terms_in(chart) {
        return resolve(&terms, EXACT, &at, k);
    }
    let local = Local::new(&[f], point, k)?;
    if local.shows_repeated_factor()? {
        return Err(repeated());
    }
    by_jets(&local.equations()?, &local.at, &local.k, |jets, at, k| {
        let Jet { terms, precision } = &jets[0];
        let cluster = if *precision == EXACT || terms.is_zero() { None } else { Embedded::shape(terms, at, k)?.0 };
        let found = match *precision >= cluster.map_or(EXACT, |cluster| cluster.determinacy()) {
            true if *precision == EXACT => Some(resolve(terms, EXACT, at, k)?),
            true => within_limits(resolve(terms, *precision, at, k))?,
            false => None,
        };
        Ok(found.map_or(Finding::Unclear, |found| Finding::Decided(found, *precision)))
    })
}
