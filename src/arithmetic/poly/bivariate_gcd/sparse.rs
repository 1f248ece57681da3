//! Gcds of polynomials with few terms and high degrees, by primitive pseudo-remainders within an allowance.

use std::collections::BTreeMap;

use super::one;
use super::quotient::Allowance;
use crate::arithmetic::context::within_limits;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly2, Term};
use crate::error::Result;
use crate::limits::Limit;

/// A jump in an exponent beyond this separates two clusters of terms.
const GAP: u64 = 256;
/// The most bits in a power of a coefficient, past which the gcds of later steps would be slow.
const MAX_POWER_BITS: u64 = 1 << 16;

/// The gcd, whose degrees are at most `bounds`, unless the remainders fill in.
pub(super) fn gcd(f: &Poly2, g: &Poly2, bounds: [u64; 2], k: &Field) -> Result<Option<Poly2>> {
    if bounds == [0, 0] {
        return Ok(Some(one()));
    }
    for (divisor, other) in [(f, g), (g, f)] {
        if divisor.degrees() == bounds && within_limits(other.sparse_div(divisor, k))?.flatten().is_some() {
            return Ok(Some(divisor.clone()));
        }
    }
    if let Some(gcd) = within_limits(by_clusters(f, g, k))?.flatten() {
        return Ok(Some(gcd));
    }
    // Eliminate first the variable that the gcd lacks, or has to the lower degree.
    let degrees = [f.degree_x().max(g.degree_x()), f.degree_y().max(g.degree_y())];
    let axes = if (bounds[0], degrees[0]) < (bounds[1], degrees[1]) { [0, 1] } else { [1, 0] };
    for axis in axes.into_iter().filter(|&axis| degrees[axis] > 0) {
        let turn = |f: &Poly2| if axis == 0 { f.transposed() } else { f.clone() };
        if let Some(gcd) = within_limits(eliminate_y(turn(f), turn(g), bounds[axis], k))? {
            return Ok(Some(turn(&gcd)));
        }
    }
    Ok(None)
}

/// A small factor of a polynomial with wide gaps mostly divides each cluster of terms between them. This
/// takes out such a factor, if there is one, and starts afresh.
fn by_clusters(f: &Poly2, g: &Poly2, k: &Field) -> Result<Option<Poly2>> {
    let mut clusters = vec![f.terms().to_vec(), g.terms().to_vec()];
    let exponents: [fn(&Term) -> u64; 2] = [|term| term.i, |term| term.j];
    for exponent in exponents {
        clusters.iter_mut().for_each(|cluster| cluster.sort_by_key(exponent));
        let parts = clusters.iter().flat_map(|cluster| cluster.chunk_by(|a, b| exponent(b) - exponent(a) <= GAP));
        clusters = parts.map(<[_]>::to_vec).collect();
    }
    if clusters.len() == 2 {
        return Ok(None);
    }
    clusters.sort_by_key(Vec::len);
    let common =
        clusters.into_iter().try_fold(Poly2::ZERO, |common, terms| common.gcd(&Poly2::from_distinct(terms), k))?;
    if common.degree() == 0 {
        return Ok(None);
    }
    let (Some(f), Some(g)) = (f.checked_div(&common, k)?, g.checked_div(&common, k)?) else { return Ok(None) };
    f.gcd(&g, k)?.mul(&common, k).map(Some)
}

/// The gcd, whose degree in y is at most `bound`.
fn eliminate_y(f: Poly2, g: Poly2, bound: u64, k: &Field) -> Result<Poly2> {
    let common = content(&[&f, &g], k)?;
    if bound == 0 {
        return Ok(common);
    }
    let mut allowance = Allowance::new(&f, &g);
    let (mut a, mut b) = if f.degree_y() >= g.degree_y() { (f, g) } else { (g, f) };
    while b.degree_y() > 0 {
        // Too high a content is no obstacle until the end, where it must go.
        let primitive = within_limits(primitive_part(&b, k))?;
        let divisor = primitive.as_ref().unwrap_or(&b);
        let remainder = pseudo_remainder(a, divisor, &mut allowance, k)?;
        if remainder.is_zero() {
            return primitive.map_or_else(|| primitive_part(&b, k), Ok)?.mul(&common, k);
        }
        // Neither f nor g is divisible by y, so powers of y may go as well as those of x.
        (a, b) = (divisor.clone(), remainder.deflated(remainder.least_exponents(), [1, 1]).primitive(k));
    }
    Ok(common)
}

/// The gcd of all coefficients of the powers of y.
fn content(polynomials: &[&Poly2], k: &Field) -> Result<Poly2> {
    let mut rows: BTreeMap<_, Vec<Term>> = BTreeMap::new();
    for (n, f) in polynomials.iter().enumerate() {
        f.terms().iter().for_each(|term| rows.entry((n, term.j)).or_default().push(Term { j: 0, ..term.clone() }));
    }
    let mut rows: Vec<_> = rows.into_values().map(Poly2::from_distinct).collect();
    rows.sort_by_key(|row| row.degree() - row.order().unwrap_or(0));
    rows.iter().try_fold(Poly2::ZERO, |content, row| content.gcd(row, k))
}

fn primitive_part(f: &Poly2, k: &Field) -> Result<Poly2> {
    Ok(f.sparse_div(&content(&[f], k)?, k)?.unwrap_or_else(|| f.clone()))
}

/// A remainder in y of `a` times a polynomial in x.
fn pseudo_remainder(mut a: Poly2, divisor: &Poly2, allowance: &mut Allowance, k: &Field) -> Result<Poly2> {
    if let [s, t] = divisor.terms()
        && s.j.min(t.j) == 0
    {
        return if s.j == 0 { binomial_remainder(&a, s, t, k) } else { binomial_remainder(&a, t, s, k) };
    }
    let top = |f: &Poly2, lowered: u64| {
        let degree = f.degree_y();
        let terms = f.terms().iter().filter(|term| term.j == degree);
        Poly2::from_distinct(terms.map(|term| Term { j: degree - lowered, ..term.clone() }))
    };
    let degree = divisor.degree_y();
    let leading = top(divisor, degree);
    while !a.is_zero() && a.degree_y() >= degree {
        let quotient = top(&a, degree);
        a.terms().iter().try_for_each(|term| allowance.spend(term, leading.terms().len()))?;
        quotient.terms().iter().try_for_each(|term| allowance.spend(term, divisor.terms().len()))?;
        a = a.mul(&leading, k)?.sub(&quotient.mul(divisor, k)?, k);
    }
    Ok(a)
}

/// The same for the divisor `low + high`, of which only `high` has y. A power of y reduces to one term.
fn binomial_remainder(a: &Poly2, low: &Term, high: &Term, k: &Field) -> Result<Poly2> {
    let ratio = k.neg(&k.div(&low.c, &high.c));
    let exponent = |t: &Term| i128::from(t.i) + i128::from(t.j / high.j) * (i128::from(low.i) - i128::from(high.i));
    let least = a.terms().iter().map(exponent).min().unwrap_or(0);
    let reduced = |t: &Term| {
        let i = u64::try_from(exponent(t) - least).ok().filter(|i| i >> 60 == 0)?;
        let growth = if k.modular().is_some() { 0 } else { (ratio.bits() - 1).saturating_mul(t.j / high.j) };
        let power = (growth <= MAX_POWER_BITS).then(|| k.pow(&ratio, t.j / high.j).ok())??;
        Some(Term { i, j: t.j % high.j, c: k.mul(&t.c, &power) })
    };
    Ok(Poly2::new(a.terms().iter().map(reduced).collect::<Option<_>>().ok_or(Limit::WorkingSize)?, k))
}
