//! One curve smooth: the multiplicity is the order of the other along its power series.

mod height;
mod words;

use rayon::prelude::*;

use super::jet::Jet;
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::arithmetic::poly::modular::small_primes;
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::{Error, Result};

/// From this order on, the primes are spread over threads.
const PARALLEL_ORDER: usize = 64;
/// How much of a series is looked at for a pause.
const LOOK_AHEAD: usize = 8;

/// The order of g along the branch y = s(x) of f, if it is below `limit`, which is within the
/// precision of both jets. The coefficient of y in f is not zero.
pub(super) fn order_along(f: &Jet<'_>, g: &Jet<'_>, limit: u64, k: &Field) -> Result<Option<u64>> {
    if limit < 2 {
        return Ok(None);
    }
    let [f, g] = [f, g].map(|jet| Poly2::from_distinct(jet.terms.iter().filter(|t| t.degree() < limit).cloned()));
    let order = match (k.height(), k.modular()) {
        (0, Some(ring)) => words::Pair::new(&f, &g, ring).map_or(Ok(None), |pair| pair.search(limit as usize, k))?,
        (0, None) => over_rationals(&f.primitive(k), &g.primitive(k), limit as usize, k)?,
        (_, Some(_)) => over_any_field(&f, &g, limit as usize, k)?,
        (_, None) => {
            let [f, g] = integral(&f, &g, k)?;
            over_any_field(&f, &g, limit as usize, k)?
        }
    };
    Ok(order.map(|n| n as u64))
}

/// Whether the series of f seems to pause after at most `terms` terms, so that as many translations
/// would leave f close to an axis. This only chooses between two exact methods.
pub(super) fn pauses_early(f: &Jet<'_>, terms: usize, k: &Field) -> Result<bool> {
    let f = Poly2::from_distinct(f.terms.iter().filter(|t| t.degree() < LOOK_AHEAD as u64).cloned());
    let ring = k.modular().or_else(|| small_primes().next()).filter(|_| k.height() == 0);
    let ring = ring.filter(|ring| ring.image(&coefficient_of_y(&f)) != Some(0));
    let Some(pair) = ring.and_then(|ring| words::Pair::new(&f, &Poly2::ZERO, ring)) else { return Ok(true) };
    let series = pair.series(LOOK_AHEAD, k)?;
    let exponents: Vec<_> = (0..series.len()).filter(|&n| series[n] != 0).take(terms + 1).collect();
    Ok(exponents.len() <= terms || exponents.windows(2).any(|pair| pair[1] > 2 * pair[0]))
}

/// Each prime gives an upper bound. The least of them is the order once the product of the primes
/// exceeds every lower coefficient of g(x, s(x)), for those then vanish over Z.
fn over_rationals(f: &Poly2, g: &Poly2, limit: usize, k: &Field) -> Result<Option<usize>> {
    let exhausted = || Error::Internal("the supply of primes ran out".into());
    let mut primes = small_primes().filter(|ring| ring.image(&coefficient_of_y(f)) != Some(0));
    let pair = |ring: Modular| words::Pair::new(f, g, ring).ok_or_else(exhausted);
    // One prime may be unlucky for good, so a larger limit asks another.
    let guide = primes.nth(limit.ilog2() as usize).ok_or_else(exhausted)?;
    let Some(order) = pair(guide)?.search(limit, k)? else { return Ok(None) };
    // Each prime is above 2³⁰, and the guide is one of them.
    let others: Vec<_> = primes.take((height::bound(f, g, order) / 30.0) as usize).collect();
    let confirm = |&ring: &Modular| Ok(pair(ring)?.order_below(order, k)?.unwrap_or(order));
    let orders: Result<Vec<_>> = if k.context().parallel && order >= PARALLEL_ORDER {
        others.par_iter().map(confirm).collect()
    } else {
        others.iter().map(confirm).collect()
    };
    Ok(Some(orders?.into_iter().fold(order, usize::min)))
}

fn coefficient_of_y(f: &Poly2) -> Elem {
    f.jet(2).iter().find(|term| term.j == 1).map_or(Elem::ZERO, |term| term.c.clone())
}

/// The curves in coordinates where the series has no fractions: if f is integral with an integer c as its
/// coefficient of y, then f(c²x, cy)/c² is integral with the coefficient 1.
fn integral(f: &Poly2, g: &Poly2, k: &Field) -> Result<[Poly2; 2]> {
    let f = f.scale(&k.inv(&coefficient_of_y(f)), k).primitive(k);
    let c = coefficient_of_y(&f);
    let stretch = |f: &Poly2, less: u64| -> Result<Poly2> {
        let term = |t: &Term| Ok(Term { c: k.div(&k.mul(&t.c, &k.pow(&c, 2 * t.i + t.j)?), &k.pow(&c, less)?), ..*t });
        Ok(Poly2::from_distinct(f.terms().iter().map(term).collect::<Result<Vec<_>>>()?))
    };
    Ok([stretch(&f, 2)?, stretch(&g.primitive(k), 0)?])
}

/// Newton's iteration, with Horner's rule for each value.
fn over_any_field(f: &Poly2, g: &Poly2, limit: usize, k: &Field) -> Result<Option<usize>> {
    let (rows_f, rows_g, rows_derivative) = (f.rows()?, g.rows()?, f.derivative_y(k).rows()?);
    let evaluate = |rows: &[Poly], s: &Poly, n: usize| -> Result<Poly> {
        rows.iter().take(n).rev().try_fold(Poly::ZERO, |sum, row| {
            k.check()?;
            Ok(sum.mul_low(s, n, k).add(&row.truncated(n), k))
        })
    };
    let two = Poly::constant(k.add(&Elem::ONE, &Elem::ONE));
    let (mut s, mut inverse, mut n) = (Poly::ZERO, Poly::constant(k.inv(rows_derivative[0].coefficient(0))), 1);
    while n < limit {
        let next = (2 * n).min(limit);
        let residual = two.sub(&evaluate(&rows_derivative, &s, n)?.mul_low(&inverse, n, k), k);
        inverse = inverse.mul_low(&residual, n, k);
        s = s.sub(&evaluate(&rows_f, &s, next)?.mul_low(&inverse, next, k), k);
        n = next;
        if let Some(order) = evaluate(&rows_g, &s, n)?.order() {
            return Ok(Some(order));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::random::Random;
    use crate::testing::{poly2, random_poly2};

    /// A smooth f, and g = h·f + c·xⁿ, which meet n times.
    fn pair(k: &Field, random: &mut Random, c: i64, n: u64) -> [Poly2; 2] {
        let linear = poly2(k, &[([1, -1, 5, 35][random.below(4) as usize], 0, 1), (random.between(-9, 9), 1, 0)]);
        let f = linear.add(&random_poly2(k, random, 8, 2, 9), k);
        let g = f.mul(&random_poly2(k, random, 4, 0, 3), k).unwrap().add(&poly2(k, &[(c, n, 0)]), k);
        [f, g]
    }

    #[test]
    fn words_and_plain_newton_find_the_constructed_order() {
        let mut random = Random::new(3);
        for k in [Field::rationals(), Field::prime(2), Field::prime(32003), Field::prime((1 << 63) - 25)] {
            for n in [1, 2, 3, 7, 8, 9, 31, 40] {
                let [f, g] = pair(&k, &mut random, 1, n);
                assert_eq!(over_any_field(&f, &g, 50, &k).unwrap(), Some(n as usize));
                let [f, g] = [&f, &g].map(|f| Jet::at_origin(f, u64::MAX));
                assert_eq!(order_along(&f, &g, n + 1, &k).unwrap(), Some(n));
                assert_eq!(order_along(&f, &g, n, &k).unwrap(), None);
            }
        }
    }

    #[test]
    fn unlucky_primes_do_not_raise_the_order() {
        let k = Field::rationals();
        let product = small_primes().take(40).fold(Elem::ONE, |product, ring| k.mul(&product, &k.integer(ring.p())));
        let [f, g] = pair(&k, &mut Random::new(4), 1, 30);
        let g = g.add(&Poly2::monomial(product, 12, 0), &k);
        assert_eq!(over_rationals(&f, &g, 64, &k).unwrap(), Some(12));
    }

    #[test]
    fn the_height_bound_covers_the_series() {
        let (k, mut random) = (Field::rationals(), Random::new(5));
        for _ in 0..20 {
            let [f, _] = pair(&k, &mut random, 1, 1);
            let (rows, n) = (f.rows().unwrap(), 12);
            let slope = rows[1].coefficient(0);
            // The fixed point of s = s − f(x, s)/slope gains one term each time.
            let s = (0..n).fold(Poly::ZERO, |s, _| {
                let value = rows.iter().rev().fold(Poly::ZERO, |sum, row| sum.mul_low(&s, n, &k).add(row, &k));
                s.sub(&value.truncated(n).scale(&k.inv(slope), &k), &k)
            });
            let cleared = k.mul(s.coefficient(n - 1), &k.pow(slope, 2 * (n as u64 - 1)).unwrap());
            assert!((cleared.as_int().unwrap().bits() as f64) < height::bound(&f, &poly2(&k, &[(1, 0, 1)]), n));
        }
    }
}
