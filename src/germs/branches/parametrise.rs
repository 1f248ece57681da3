//! A branch's parametrisation, from the charts of its resolution.
//!
//! Where the branch leaves the resolution it is the graph of a power series over the equation of the exceptional line.
//! The charts carry that down to the plane. If the characteristic allows, the parameter is changed on the way so that
//! one coordinate stays a monomial. No root is ever taken of a constant, so the field stays that of the branch.

use super::newton;
use super::series::{Puiseux, power, reparametrised, series, times_monomial};
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::Poly2;
use crate::error::Result;
use crate::germs::resolution::Resolution;
use crate::germs::resolution::germ::Region;

/// Beyond this many further terms, Newton's iteration on the curve itself is quicker than the charts.
const CHART_TERMS: u64 = 16;
/// That iteration first loses as many terms as the curve's order along the branch. It is used while they are at most this
/// many times the terms that are wanted.
const NEWTON_LOSS: u128 = 16;
/// Where both coordinates are series, the terms that resolve the singularity are followed this far at most.
const LONGEST_WILD_START: u64 = 1_000;
/// The primes whose powers are moved out of the monomial's coefficient, so that y² = 4x³ gives t², 2t³.
const SMALL_PRIMES: [u64; 8] = [2, 3, 5, 7, 11, 13, 17, 19];

/// The two coordinates along a branch, modulo t^`precision`.
pub(super) struct Parametrisation {
    pub(super) series: [Poly2; 2],
    pub(super) is_exact: [bool; 2],
    pub(super) precision: u64,
}

/// The blowups between two translations: x = Xᵖ·Uᵘ and y = X^q·Uᵛ, where U = `slope` + `shift`(X) + Y and pv − qu = ±1.
#[derive(Clone, Debug)]
pub(super) struct Substitution {
    /// (p, u) and (q, v).
    exponents: [[u64; 2]; 2],
    slope: Elem,
    shift: Poly2,
}

/// The branch at `leaf`, where it has left the resolution by an exceptional line on which the curve has this `order`.
pub(super) fn parametrise(
    tree: &mut Resolution<'_, 1>,
    leaf: usize,
    terms: u64,
    order: u128,
) -> Result<Parametrisation> {
    let k = &tree.nodes[leaf].field().clone();
    let mut substitutions = substitutions(tree, leaf);
    // The coordinate of lower order is to be the monomial.
    let last = substitutions.len() - 1;
    let Substitution { exponents: [[p, u], [q, _]], ref slope, .. } = substitutions[last];
    // Without a translation, U is no unit.
    let is_swapped = if slope.is_zero() { u > 0 } else { p > q };
    substitutions[last].exponents.rotate_left(usize::from(is_swapped));
    // The multiplicity, and the power of t at which this branch parts from its last companions.
    let (m, parting) = substitutions.iter().fold((1, 0), |(e, sum), step| {
        let [[p, _], [q, _]] = step.exponents;
        (p * e, sum + q * e)
    });
    let is_alone = last == 0;
    let mut found = if k.characteristic() > 0 && m.is_multiple_of(k.characteristic()) {
        let further = terms + (parting - m).min(LONGEST_WILD_START);
        let (y, known) = graph(tree, leaf, further, is_alone)?;
        let found = through_charts(&substitutions, y, known.unwrap_or(parting - m + terms + 1), k)?;
        Parametrisation { is_exact: [known.is_none(); 2], ..found }
    } else {
        let by_newton = terms > CHART_TERMS && order <= NEWTON_LOSS * u128::from(terms);
        let (y, known) = graph(tree, leaf, if by_newton { 1 } else { terms }, is_alone)?;
        let wanted = parting + terms + 1;
        let start = Puiseux { c: Elem::ONE, e: 1, y, precision: known.unwrap_or(terms + 1) };
        let mut branch = substitutions.iter().try_fold(start, |branch, step| branch.below(step, k))?.tidied(k);
        if branch.precision < wanted {
            let loss = order as u64 - parting;
            tree.ensure(0, 0, Region::below((loss + wanted).div_ceil(m)))?;
            let f = &tree.nodes[0].germs[0].polynomial;
            newton::extend(&mut branch, f, is_swapped, [parting, loss], wanted, k)?;
        }
        let series = [series([(branch.e, branch.c)]), branch.y];
        Parametrisation { series, is_exact: [true, known.is_none()], precision: branch.precision }
    };
    found.series.rotate_left(usize::from(is_swapped));
    found.is_exact.rotate_left(usize::from(is_swapped));
    for (coordinate, start) in found.series.iter_mut().zip(tree.point) {
        *coordinate = coordinate.add(&series([(0, start.clone())]), k);
    }
    Ok(found)
}

/// The substitutions from the leaf down to the plane.
pub(super) fn substitutions(tree: &Resolution<'_, 1>, leaf: usize) -> Vec<Substitution> {
    let mut all: Vec<Substitution> = Vec::new();
    for node in tree.path(leaf).map(|index| &tree.nodes[index]) {
        let (Some(parent), chart) = (node.position.parent, node.near.chart) else { break };
        if all.is_empty() || !node.near.slope.is_zero() {
            all.push(Substitution {
                exponents: chart.order([[1, 0], [0, 1]]),
                slope: node.near.slope.clone(),
                shift: node.shift.clone(),
            });
        }
        let (last, blowups) = (all.len() - 1, tree.nodes[parent].position.points);
        let [along, across] = chart.order(all[last].exponents);
        all[last].exponents = chart.order([along, [0, 1].map(|n| across[n] + blowups * along[n])]);
    }
    all
}

/// The orders of the two coordinates along the branch. That of its graph Y(X) counts only if the leaf has no translation.
pub(super) fn orders(substitutions: &[Substitution], of_graph: impl FnOnce() -> Result<u64>) -> Result<[u64; 2]> {
    let mut of_unit = if substitutions[0].slope.is_zero() { of_graph()? } else { 0 };
    Ok(substitutions.iter().fold([1, 0], |[of_x, _], step| {
        let of_unit = std::mem::take(&mut of_unit);
        step.exponents.map(|[a, b]| a.saturating_mul(of_x).saturating_add(b.saturating_mul(of_unit)))
    }))
}

/// The series Y(X) of the curve at the leaf, with the power below which it is known, or `None` if it is exactly zero.
///
/// Where the leaf has the only translation, `is_alone`, a gap before the first term costs nothing further down. So there
/// the `terms` are counted from the first, if the whole curve is at hand to show it.
fn graph(tree: &mut Resolution<'_, 1>, leaf: usize, terms: u64, is_alone: bool) -> Result<(Poly2, Option<u64>)> {
    tree.compute_leaf(leaf, terms.max(1) + 1)?;
    let node = &tree.nodes[leaf];
    let (germ, chart, k) = (&node.germs[0], node.near.chart, node.field());
    let gap = if is_alone && germ.whole().is_some() { germ.run(chart) } else { 0 };
    if gap == u64::MAX {
        return Ok((Poly2::ZERO, None));
    }
    let beyond = (gap > 0).then(|| germ.strict_transform(chart, gap, 1));
    let jet = beyond.as_ref().unwrap_or(germ).polynomial.jet(terms + 1).iter().cloned();
    let f = Poly2::from_distinct(jet).map_exponents(|i, j| chart.order([i, j]).into());
    Ok((times_monomial(&f.root_series(terms, k)?, &Elem::ONE, gap, k), Some(gap + terms + 1)))
}

impl Substitution {
    /// Y + `shift`(X) modulo t^`precision`, where Xⁱ is t^(ei) times `unit(i)`.
    fn unshifted(
        &self,
        y: Poly2,
        e: u64,
        unit: impl Fn(u64) -> Result<Poly2>,
        precision: u64,
        k: &Field,
    ) -> Result<Poly2> {
        if self.shift.is_zero() {
            return Ok(y);
        }
        let mut terms = y.into_terms();
        for term in self.shift.jet(precision.div_ceil(e)) {
            terms.extend(times_monomial(&unit(term.i)?, &term.c, e * term.i, k).into_terms());
        }
        terms.retain(|term| term.i < precision);
        Ok(Poly2::new(terms, k))
    }
}

impl Puiseux {
    /// The branch before a substitution. The characteristic does not divide pe.
    fn below(self, step: &Substitution, k: &Field) -> Result<Self> {
        let (Self { c, e, y, precision }, [[p, u], [q, v]], slope) = (self, step.exponents, &step.slope);
        let y = step.unshifted(y, e, |i| Ok(series([(0, k.pow(&c, i)?)])), precision, k)?;
        let coefficient = |a: u64, b: u64| -> Result<Elem> { Ok(k.mul(&k.pow(&c, a)?, &k.pow(slope, b)?)) };
        let (lead, unit) = if u == 0 {
            (k.pow(&c, q)?, y.add(&series([(0, slope.clone())]), k))
        } else {
            // Let U = slope·W. The parameter t·W^(u/pe) makes x a monomial, and leaves y the factor W^(v − qu/p).
            let determinant = i128::from(p) * i128::from(v) - i128::from(q) * i128::from(u);
            let (w, numerators) = (y.scale(&k.inv(slope), k), [determinant * i128::from(e), u.into()]);
            (coefficient(q, v)?, reparametrised(&w, numerators, p * e, precision, k)?)
        };
        let y = times_monomial(&unit, &lead, q * e, k);
        Ok(Self { c: coefficient(p, u)?, e: p * e, y, precision: precision + q * e })
    }

    /// The branch with t scaled so that c is 1, or at least small.
    fn tidied(self, k: &Field) -> Self {
        let scale = match self.c.as_ratio().filter(|_| k.characteristic() == 0) {
            _ if self.c.is_one() => return self,
            _ if self.e == 1 => k.inv(&self.c),
            Some(c) => near_inverse_root(c, self.e),
            None => return self,
        };
        let scaled = |c: &Elem, n: u64| k.pow(&scale, n).ok().map(|power| k.mul(c, &power));
        let y: Option<Vec<_>> = self.y.terms().iter().map(|term| Some((term.i, scaled(&term.c, term.i)?))).collect();
        match (scaled(&self.c, self.e), y) {
            (Some(c), Some(y)) => Self { c, y: series(y), ..self },
            _ => self,
        }
    }
}

/// A rational number whose e-th power cancels as much of the small primes in a fraction as it can, and the sign.
fn near_inverse_root((numerator, denominator): (&Int, &Int), e: u64) -> Elem {
    // What is left of a prime stays in the numerator if that is no larger.
    let root = |n: &Int, rounding: u64| {
        SMALL_PRIMES.into_iter().fold(Int::ONE, |root, prime| {
            let (mut rest, mut valuation) = (n.clone(), 0);
            while rest.rem_u64(prime) == 0 && valuation < 64 * e {
                (rest, valuation) = (rest.div_exact(&prime.into()), valuation + 1);
            }
            &root * &Int::from(prime).pow((valuation + rounding) / e)
        })
    };
    let above = root(denominator, e / 2);
    Elem::ratio(&if numerator.is_negative() && e % 2 == 1 { -&above } else { above }, &root(numerator, (e - 1) / 2))
}

/// The branch with the leaf's X as its parameter. Each coordinate is a power of t times a unit known modulo t^`known`.
pub(super) fn through_charts(
    substitutions: &[Substitution],
    mut y: Poly2,
    known: u64,
    k: &Field,
) -> Result<Parametrisation> {
    let (mut e, mut x) = (1, series([(0, Elem::ONE)]));
    for step in substitutions {
        y = step.unshifted(y, e, |i| power(&x, i, known, k), known, k)?;
        let u = Poly2::from_distinct(y.jet(known).to_vec()).add(&series([(0, step.slope.clone())]), k);
        let unit = |[a, b]: [u64; 2]| power(&x, a, known, k)?.mul_below(&power(&u, b, known, k)?, known, k);
        y = times_monomial(&unit(step.exponents[1])?, &Elem::ONE, step.exponents[1][0] * e, k);
        (x, e) = (unit(step.exponents[0])?, step.exponents[0][0] * e);
    }
    let series = [times_monomial(&x, &Elem::ONE, e, k), Poly2::from_distinct(y.jet(e + known).to_vec())];
    Ok(Parametrisation { series, is_exact: [false; 2], precision: e + known })
}
