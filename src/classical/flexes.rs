//! The branches that their tangents meet more often than usual.

use super::contact::{Contacts, Part};
use crate::arithmetic::circuit::Jet;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Expanded};
use crate::error::{Error, Result};
use crate::germs::branches::parametrisations;
use crate::germs::singularity::Singularity;
use crate::options::Options;
use crate::plane::points::{Orbit, find, zeros_at_infinity};
use crate::plane::singular_points::search;

/// Where a curve meets its Hessian at a node whose branches are no flexes. No other singular point has so little.
const AT_PLAIN_NODE: u64 = 6;

/// The flexes of a projective curve. See [`flexes`].
#[derive(Clone, Debug)]
pub struct Flexes {
    orbits: Vec<(Orbit, Flex)>,
    generic_contacts: Vec<(Curve, u64)>,
    lines: Option<Curve>,
}

/// A branch whose tangent meets it more often than usual.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flex {
    contact: u64,
    multiplicity: u64,
    generic_contact: u64,
}

impl Flexes {
    /// Each orbit of conjugate points, with a flex at every one of its points. A singular point is listed once for each
    /// of its branches that is a flex.
    pub fn orbits(&self) -> &[(Orbit, Flex)] {
        &self.orbits
    }

    /// The number of flexes over the algebraic closure, whatever their contacts.
    pub fn count(&self) -> u64 {
        self.orbits.iter().map(|(orbit, _)| orbit.degree() as u64).sum()
    }

    /// Each [generic contact](Flex::generic_contact) that occurs, rising, with the union of the components that have it.
    pub fn generic_contacts(&self) -> &[(Curve, u64)] {
        &self.generic_contacts
    }

    /// The union of the components that are lines, if there are any. A line is its own tangent, and has no flexes.
    pub fn lines(&self) -> Option<&Curve> {
        self.lines.as_ref()
    }
}

impl Flex {
    /// How often the tangent meets the branch: 3 at an ordinary flex.
    pub fn contact(&self) -> u64 {
        self.contact
    }

    /// How often any other line through the point meets the branch: 1 if that is smooth.
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    /// The contact at all but finitely many points of the branch's component. It is 2, or a power of the characteristic.
    pub fn generic_contact(&self) -> u64 {
        self.generic_contact
    }
}

/// Returns every flex of the projective closure of `f`, over the algebraic closure.
///
/// A branch is a flex if its contact exceeds its multiplicity by the generic contact or more. So an ordinary cusp is none,
/// and both branches at the node of the lemniscate are.
///
/// ```
/// use imult::{Field, Options, Parser, flexes};
///
/// let found = flexes(&Parser::new(&Field::rationals()).curve("y = x^4")?, &Options::default())?;
/// let [(origin, flex)] = found.orbits() else { panic!() };
/// assert_eq!((origin.point().to_string(), flex.contact()), ("(0 : 0 : 1)".into(), 4));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The polynomial must not be constant, or have a repeated factor. The work may reach a [`Limit`](crate::Limit).
pub fn flexes(f: &Curve, options: &Options) -> Result<Flexes> {
    let k = &f.field.with_context(options.start());
    let Contacts { parts, lines } = Contacts::new(f, k)?;
    let mut orbits = Vec::new();
    for part in &parts {
        orbits.extend(of_part(part, k)?);
    }
    orbits.sort_by_cached_key(|(orbit, flex)| (orbit.rank(), flex.multiplicity, flex.contact));
    let generic_contacts = parts.into_iter().map(|part| (part.curve.into(), part.contact)).collect();
    Ok(Flexes { orbits, generic_contacts, lines: lines.map(Curve::from) })
}

fn of_part(Part { curve, contact: generic_contact, hessian }: &Part, k: &Field) -> Result<Vec<(Orbit, Flex)>> {
    let meetings = find(curve, &curve.with_equation(hessian.clone(), 0), false, k)?;
    let affine = meetings.orbits().iter().filter(|(orbit, _)| !orbit.is_at_infinity());
    let mut candidates: Vec<_> = affine.map(|(orbit, count)| (orbit.clone(), Some(*count))).collect();
    for zero in zeros_at_infinity(&[curve.form_at_infinity(0)], k)? {
        candidates.push((Orbit::new(zero, &curve.variables, k)?, None));
    }
    let plain = if is_tame(curve, k) { plain_counts(curve, &candidates, k)? } else { Vec::new() };
    let mut found = Vec::new();
    for (orbit, count) in candidates {
        let field = &orbit.field().with_context(k.context().clone());
        let branches = match count {
            // The point is smooth, and the count is at least the excess of its contact over the generic one.
            Some(1) => vec![[1, generic_contact + 1]],
            Some(count) if plain.contains(&count) => Vec::new(),
            Some(count) if is_tame(curve, k) && (count < AT_PLAIN_NODE || !is_singular(curve, &orbit, field)?) => {
                vec![[1, count + 2]]
            }
            Some(AT_PLAIN_NODE) if is_tame(curve, k) => Vec::new(),
            _ => branch_orders(curve, &orbit, field)?,
        };
        for [multiplicity, contact] in branches.into_iter().filter(|[m, contact]| contact - m >= *generic_contact) {
            found.push((orbit.clone(), Flex { contact, multiplicity, generic_contact: *generic_contact }));
        }
    }
    Ok(found)
}

/// Counts that, among the affine `candidates`, only singular points without a flex have. The characteristic is tame.
///
/// A singular point has the count 6δ + 2(m − r), and more if a branch is a flex. So if as many points reach a count as this
/// bound promises, they are those singular points, and any that has just that count has no flex. This takes no arithmetic in
/// the field of a large orbit (`flexes/nodal` in `benches/classical.rs`).
fn plain_counts(f: &Expanded, candidates: &[(Orbit, Option<u64>)], k: &Field) -> Result<Vec<u64>> {
    let counts = candidates.iter().filter_map(|(orbit, count)| Some(((*count)?, orbit.degree())));
    let counts: Vec<_> = counts.filter(|&(count, _)| count >= AT_PLAIN_NODE).collect();
    if counts.is_empty() {
        return Ok(Vec::new());
    }
    let bound = |(orbit, at): &(Orbit, Singularity)| {
        Some((6 * at.delta().finite()? + 2 * (at.multiplicity() - at.branches()?), orbit.degree()))
    };
    let singular = search(f, false, k)?;
    let bounds: Vec<_> =
        singular.orbits().iter().filter(|(orbit, _)| !orbit.is_at_infinity()).filter_map(bound).collect();
    let reach =
        |list: &[(u64, usize)], least| list.iter().filter(|item| item.0 >= least).map(|item| item.1).sum::<usize>();
    Ok(counts.iter().map(|item| item.0).filter(|&count| reach(&counts, count) == reach(&bounds, count)).collect())
}

/// Whether the characteristic divides no order of a line along a branch.
fn is_tame(f: &Expanded, k: &Field) -> bool {
    k.characteristic() == 0 || k.characteristic() > f.degree
}

/// For an affine point of `f`. The forms are evaluated, since a division in the field of a large orbit is costly.
fn is_singular(f: &Expanded, orbit: &Orbit, k: &Field) -> Result<bool> {
    let powers = |c: &Elem| -> Vec<Elem> {
        std::iter::successors(Some(Elem::ONE), |power| Some(k.mul(power, c))).take(f.degree as usize).collect()
    };
    let [x, y, z] = [0, 1, 2].map(|n| powers(&orbit.point().coordinates[n]));
    for polar in [f.affine.derivative_x(k), f.affine.derivative_y(k)] {
        let mut value = Elem::ZERO;
        for term in polar.terms() {
            k.check()?;
            let [i, j, rest] = [term.i, term.j, f.degree - 1 - term.degree()].map(|n| n as usize);
            k.add_mul(&mut value, &k.mul(&term.c, &x[i]), &k.mul(&y[j], &z[rest]));
        }
        if !value.is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The multiplicity and the contact of each branch at the point, over the algebraic closure. No component is a line.
fn branch_orders(f: &Expanded, orbit: &Orbit, k: &Field) -> Result<Vec<[u64; 2]>> {
    let (chart, at) = orbit.point().in_chart()?;
    let equation = f.in_chart(chart);
    // A contact is at most the degree.
    for terms in (0..u64::BITS).map(|doublings| 1 << doublings).take_while(|&terms| terms <= 2 * f.degree) {
        let orbits = parametrisations(&equation, &at, terms, k)?;
        let each =
            |(count, field, series): &(u64, Field, [Jet; 2])| Some(vec![orders(series, field)?; *count as usize]);
        if let Some(found) = orbits.iter().map(each).collect::<Option<Vec<_>>>() {
            return Ok(found.concat());
        }
    }
    Err(Error::Internal("a branch never leaves its tangent".into()))
}

/// The orders along a branch of a general line through its point, and of its tangent, if the series are long enough.
fn orders([x, y]: &[Jet; 2], k: &Field) -> Option<[u64; 2]> {
    let precision = x.precision.min(y.precision);
    let [x, y] = [x, y].map(|jet| Poly2::from_distinct(jet.terms.terms().iter().filter(|term| term.i > 0).cloned()));
    let m = x.order().into_iter().chain(y.order()).min()?;
    let [a, b] = [&x, &y].map(|series| series.jet(m + 1).first().map_or(Elem::ZERO, |term| term.c.clone()));
    let contact = x.scale(&b, k).sub(&y.scale(&a, k), k).order()?;
    (contact < precision).then_some([m, contact])
}
