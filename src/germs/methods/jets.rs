//! Working on jets, which every method may do.
//!
//! Let f and g have orders a and b at the origin, so that I(f, g) ≥ ab. For any e ≥ 1, the number
//! min(I(f, g), ab + e) depends only on the terms of f below degree a + e and those of g below degree b + e.
//! `docs/methods.md` has the proof.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;

/// The excess over ab from which a shared component is likely enough to be worth a gcd.
const GCD_EXCESS: u64 = 8;
/// Above this degree the curves are sparse, and their gcd may cost far more than their jets.
const GCD_DEGREE: u64 = 512;

/// The multiplicity at `point`, from a method that works below a bound.
///
/// `below(f, g, bound)` receives two jets that vanish at the origin and are not zero. It returns their
/// multiplicity there, or `None` once it knows that this is at least `bound`.
pub(super) fn deepen(
    f: &Poly2,
    g: &Poly2,
    point: &[Elem; 2],
    k: &Field,
    below: impl Fn(Poly2, Poly2, u64, &Field) -> Result<Option<u64>>,
) -> Result<Multiplicity> {
    if !f.evaluate(point, k)?.is_zero() || !g.evaluate(point, k)?.is_zero() {
        return Ok(Multiplicity::Finite(0));
    }
    if f.is_zero() || g.is_zero() {
        return Ok(Multiplicity::Infinite);
    }
    let (a, b) = (order_at(f, point, k)?, order_at(g, point, k)?);
    let degree = f.degree().max(g.degree());
    let mut gcd_excess = Some(if degree <= GCD_DEGREE { GCD_EXCESS } else { GCD_EXCESS * degree });
    // A finite multiplicity is at most Bézout's number.
    let last = f.degree() * g.degree() - a * b + 1;
    let mut excess = 1;
    loop {
        k.check()?;
        let jet = |f: &Poly2, order: u64| {
            Ok::<_, Error>(f.translated_jet(point, order.saturating_add(excess), k)?.primitive(k))
        };
        let whole = a.saturating_add(excess) > f.degree() && b.saturating_add(excess) > g.degree();
        match below(jet(f, a)?, jet(g, b)?, a * b + excess, k)? {
            Some(found) if whole || found < a * b + excess => return Ok(Multiplicity::Finite(found)),
            _ if excess == last => return Ok(Multiplicity::Infinite),
            _ => {}
        }
        if gcd_excess.take_if(|from| excess >= *from).is_some() {
            match f.gcd(g, k) {
                Ok(common) if common.evaluate(point, k)?.is_zero() => return Ok(Multiplicity::Infinite),
                // Where the degrees are too high for a gcd, Bézout's number still decides.
                Ok(_) | Err(Error::Limit(Limit::WorkingSize)) => {}
                Err(error) => return Err(error),
            }
        }
        excess = excess.saturating_mul(2).min(last);
    }
}

/// The multiplicity at `point` of a curve that is not zero.
fn order_at(f: &Poly2, point: &[Elem; 2], k: &Field) -> Result<u64> {
    let mut precision = 2;
    loop {
        if let Some(order) = f.translated_jet(point, precision, k)?.order() {
            return Ok(order);
        }
        precision *= 2;
    }
}

/// Drops the terms that cannot change min(I(f, g), `bound`); `None` if the orders alone reach the bound.
/// Both curves pass through the origin.
pub(super) fn trim(f: &Poly2, g: &Poly2, bound: u64) -> Option<(Poly2, Poly2)> {
    let (a, b) = (f.order()?, g.order()?);
    let excess = bound.checked_sub(a.checked_mul(b)?).filter(|&excess| excess > 0)?;
    let jet = |f: &Poly2, order: u64| Poly2::from_distinct(f.jet(order + excess).iter().cloned());
    Some((jet(f, a), jet(g, b)))
}

/// I(f, y), the order of f(x, 0), unless y divides f.
pub(super) fn order_on_axis(f: &Poly2) -> Option<u64> {
    f.terms().iter().find(|term| term.j == 0).map(|term| term.i)
}

/// The e and h in f = yᵉh, where y does not divide h.
pub(super) fn split_axis(f: &Poly2) -> (u64, Poly2) {
    let e = f.terms().iter().map(|term| term.j).min().unwrap_or(0);
    (e, f.map_exponents(|i, j| (i, j - e)))
}
