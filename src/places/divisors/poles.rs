//! A check of a finished basis, which knows nothing of how it was found: no adjoint, conductor or residue enters it.
//!
//! A quotient has its poles at infinity and among the zeros of its denominator. So those places are found afresh, and at
//! each of them and each of the divisor's, the order of the numerator is compared with that of the denominator.

use super::adjoints::Model;
use super::divisor::Support;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::{Error, Result};
use crate::germs::branches::place::Place;
use crate::plane::points::common_zeros;

/// A longer basis is tested in so many sums of neighbours, or the test would cost far more than the basis does.
const MAX_TESTS: usize = 16;
/// The zeros of the common denominator are sought if Bézout's theorem gives it no more than so many. The fields and the
/// series there grow with that number, and in characteristic 0 so do the digits (benchmark: `places`).
const MAX_ZEROS: u64 = 500;
const MAX_ZEROS_IN_CHARACTERISTIC_ZERO: u64 = 50;

/// Fails if a function of the `basis`, given by its numerator and denominator, is seen to lie outside L(D).
pub(super) fn check_poles(basis: &[[Poly2; 2]], mut support: Support, model: &Model) -> Result<()> {
    let (k, d) = (&model.k, model.curve.degree);
    let neighbours = basis.chunks(basis.len().div_ceil(MAX_TESTS).max(1));
    let functions = neighbours.map(|functions| sum(functions, k)).collect::<Result<Vec<_>>>()?;
    let most = if k.characteristic() == 0 { MAX_ZEROS_IN_CHARACTERISTIC_ZERO } else { MAX_ZEROS };
    let mut common = Poly2::monomial(Elem::ONE, 0, 0);
    for [_, denominator] in &functions {
        if d * common.degree() <= most {
            common = common.mul(&cofactors(&common, denominator, k)?[1], k)?;
        }
    }
    if (1..=most).contains(&(d * common.degree())) {
        support.add_zeros(common_zeros(&model.curve.affine, &common.radical(k)?, None, k)?, model)?;
    }
    if functions.iter().flatten().any(|part| part.degree() > 0) {
        support.add_infinity(model)?;
    }
    support.places().try_for_each(|(place, times)| check_place(&functions, place, times, d))
}

/// The sum of one or more functions. If just one of them lies outside L(D), so does the sum.
fn sum(functions: &[[Poly2; 2]], k: &Field) -> Result<[Poly2; 2]> {
    if let [function] = functions {
        return Ok(function.clone());
    }
    let (first, second) = functions.split_at(functions.len() / 2);
    let ([a, b], [c, d]) = (sum(first, k)?, sum(second, k)?);
    let [ours, theirs] = cofactors(&b, &d, k)?;
    Ok([a.mul(&theirs, k)?.add(&c.mul(&ours, k)?, k), d.mul(&ours, k)?])
}

/// What is left of each polynomial without their greatest common divisor. In a basis, the first mostly divides the second.
fn cofactors(a: &Poly2, b: &Poly2, k: &Field) -> Result<[Poly2; 2]> {
    if let Some(quotient) = b.checked_div(a, k)? {
        return Ok([Poly2::monomial(Elem::ONE, 0, 0), quotient]);
    }
    let common = a.gcd(b, k)?;
    Ok([a.exact_quotient(&common, k)?, b.exact_quotient(&common, k)?])
}

/// Each function must have at least the order −`times` at this place of a curve of degree `d`.
fn check_place(functions: &[[Poly2; 2]], place: &Place, times: i64, d: u64) -> Result<()> {
    let fault = |what: &str| Err(Error::Internal(format!("a function of the basis {what}")));
    let mut along = place.expansion(1)?;
    for [numerator, denominator] in functions {
        let degree = numerator.degree().max(denominator.degree());
        // By Bézout's theorem, only a multiple of the curve has this order.
        let end = degree * d + 1;
        let order = place.monomial_orders(degree, end)?;
        // The order of a form, as far as it is below `end`. Unless its lowest terms can cancel, that takes no series.
        let mut order_below = |f: &Poly2, end: u64| -> Result<u64> {
            let orders: Vec<_> = f.terms().iter().map(|term| order([term.i, term.j])).collect();
            let least = orders.iter().copied().min().unwrap_or(end);
            if least >= end || orders.iter().filter(|&&order| order == least).count() == 1 {
                return Ok(least.min(end));
            }
            loop {
                let precision = along.precision as u64;
                match along.form(f, degree)?.order() {
                    Some(order) => return Ok(end.min(order as u64)),
                    None if precision >= end => return Ok(end),
                    None => along = place.expansion(end.min((2 * precision).max(least + 1)))?,
                }
            }
        };
        let below = order_below(denominator, end)?;
        if below == end {
            return fault("has a denominator that is zero on the curve");
        }
        let needed = below.saturating_add_signed(-times).min(end);
        if order_below(numerator, needed)? < needed {
            return fault(if times < 0 { "lacks a zero" } else { "has a pole that the divisor does not allow" });
        }
    }
    Ok(())
}
