//! Greatest common divisors in any number of variables, up to a constant factor.

mod interpolation;

use std::collections::BTreeMap;

use crate::arithmetic::context::within_limits;
use crate::arithmetic::factor::extension;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Monomial, MultiPoly, Poly, Poly2, Term};
use crate::arithmetic::random::Random;
use crate::error::{Error, Result};
use crate::limits::dense_length;

/// Two unlucky images in a row are rare, and then cost only time.
const IMAGES: u64 = 2;
/// The values for an image are drawn from at least so many.
const VALUES: u64 = 1000;
/// Interpolation is dense, so it is for gcds with room for at most so many terms. Pseudo-remainders swell with each
/// step, but keep to the terms that there are.
const MOST_VALUES: u64 = 1 << 24;

pub(super) fn gcd(a: &MultiPoly, b: &MultiPoly, k: &Field) -> Result<MultiPoly> {
    k.check()?;
    if a.is_zero() || b.is_zero() {
        return Ok(if a.is_zero() { b } else { a }.clone());
    }
    let width = a.width().max(b.width());
    if a.terms().len() == 1 || b.terms().len() == 1 {
        let least = |n| a.terms().iter().chain(b.terms()).map(|term| term.0.exponent(n)).min().unwrap_or(0);
        return Ok(MultiPoly::term(Monomial::new((0..width).map(least))?, Elem::ONE));
    }
    let occurring: Vec<_> = (0..width).filter(|&n| a.degree_in(n) + b.degree_in(n) > 0).collect();
    let (short, long) = if a.terms().len() <= b.terms().len() { (a, b) } else { (b, a) };
    let fits = occurring.len() > 2 && occurring.iter().all(|&n| short.degree_in(n) <= long.degree_in(n));
    if fits && within_limits(long.checked_div(short, k))?.flatten().is_some() {
        return Ok(short.clone());
    }
    if let Some(&n) = occurring.iter().find(|&&n| a.degree_in(n) == 0 || b.degree_in(n) == 0) {
        return common_content(a, b, n, k);
    }
    match occurring[..] {
        [m] => return in_two_variables(a, b, [m, m + 1], k),
        [m, n] => return in_two_variables(a, b, [m, n], k),
        _ => {}
    }
    for &n in &occurring {
        if has_coprime_images(a, b, n, k)? {
            return common_content(a, b, n, k);
        }
    }
    let degree = |&n: &usize| a.degree_in(n).min(b.degree_in(n));
    let main = occurring.iter().copied().min_by_key(degree).unwrap_or(0);
    let grid = occurring.iter().map(degree).fold(1_u64, |grid, degree| grid.saturating_mul(degree + 1));
    if degree(&main) > 1 && grid <= MOST_VALUES {
        return interpolation::by_values([a, b], main, k);
    }
    by_remainders(a, b, main, k)
}

/// The gcd of the coefficients of both polynomials as polynomials in `variable`.
fn common_content(a: &MultiPoly, b: &MultiPoly, variable: usize, k: &Field) -> Result<MultiPoly> {
    gcd_of_all(coefficients(a, variable, k)?.values().chain(coefficients(b, variable, k)?.values()), k)
}

pub(super) fn gcd_of_all<'a>(list: impl IntoIterator<Item = &'a MultiPoly>, k: &Field) -> Result<MultiPoly> {
    let mut list: Vec<_> = list.into_iter().collect();
    list.sort_by_key(|f| f.terms().len());
    let mut common = MultiPoly::ZERO;
    for f in list {
        common = gcd(&common, f, k)?;
        if !common.is_zero() && common.width() == 0 {
            return Ok(MultiPoly::constant(Elem::ONE));
        }
    }
    Ok(common)
}

/// The quotient by a known divisor.
pub(super) fn quotient(f: &MultiPoly, divisor: &MultiPoly, k: &Field) -> Result<MultiPoly> {
    f.checked_div(divisor, k)?.ok_or_else(|| Error::Internal("a common divisor leaves a remainder".into()))
}

/// The coefficients of the powers of one variable.
pub(super) fn coefficients(f: &MultiPoly, variable: usize, k: &Field) -> Result<BTreeMap<u64, MultiPoly>> {
    let mut parts = BTreeMap::<_, Vec<_>>::new();
    for (monomial, c) in f.terms() {
        parts.entry(monomial.exponent(variable)).or_default().push((monomial.without(variable), c.clone()));
    }
    Ok(parts.into_iter().map(|(exponent, terms)| (exponent, MultiPoly::new(terms, k))).collect())
}

/// The coefficient of the highest power of one variable.
pub(super) fn leading(f: &MultiPoly, variable: usize, k: &Field) -> Result<MultiPoly> {
    Ok(coefficients(f, variable, k)?.pop_last().map_or(MultiPoly::ZERO, |top| top.1))
}

/// The value where variable n is `values[n]`.
pub(super) fn value_at(f: &MultiPoly, values: &[Elem], k: &Field) -> Result<Elem> {
    if let [value] = values
        && f.degree() < 8 * f.terms().len() as u64
        && let Some(dense) = f.to_univariate(0)?
    {
        return Ok(dense.evaluate(value, k));
    }
    let mut sum = Elem::ZERO;
    for (monomial, c) in f.terms() {
        let mut term = c.clone();
        for (exponent, value) in monomial.exponents().zip(values) {
            term = k.mul(&term, &k.pow(value, exponent)?);
        }
        k.add_assign(&mut sum, &term);
    }
    Ok(sum)
}

/// The polynomial in `variable` with the `value` of each of its coefficients.
pub(super) fn in_one_variable(
    f: &MultiPoly,
    variable: usize,
    value: impl Fn(&MultiPoly) -> Result<Elem>,
    k: &Field,
) -> Result<Poly> {
    let mut dense = vec![Elem::ZERO; dense_length(f.degree_in(variable) + 1)?];
    for (exponent, c) in coefficients(f, variable, k)? {
        dense[exponent as usize] = value(&c)?;
    }
    Ok(Poly::new(dense))
}

fn in_two_variables(a: &MultiPoly, b: &MultiPoly, [m, n]: [usize; 2], k: &Field) -> Result<MultiPoly> {
    let term =
        |(monomial, c): &(Monomial, Elem)| Term { i: monomial.exponent(m), j: monomial.exponent(n), c: c.clone() };
    let [a, b] = [a, b].map(|f| Poly2::from_distinct(f.terms().iter().map(term)));
    let terms = a.gcd(&b, k)?.into_terms().into_iter().map(|Term { i, j, c }| {
        Ok((Monomial::new((0..=n).map(|place| i * u64::from(place == m) + j * u64::from(place == n)))?, c))
    });
    Ok(MultiPoly::new(terms.collect::<Result<_>>()?, k))
}

/// Whether values of the other variables prove that the gcd is free of `variable`. Where `a` keeps its degree,
/// so does each of its factors.
pub(super) fn has_coprime_images(a: &MultiPoly, b: &MultiPoly, variable: usize, k: &Field) -> Result<bool> {
    let (mut random, k) = (Random::new(variable as u64), &with_at_least(VALUES, k)?);
    for _ in 0..IMAGES {
        let values: Vec<_> = (0..a.width().max(b.width())).map(|_| k.random(&mut random, VALUES as i64 / 2)).collect();
        let image = |f| in_one_variable(f, variable, |c| value_at(c, &values, k), k);
        let first = image(a)?;
        if first.degree() as u64 == a.degree_in(variable) && first.is_coprime(&image(b)?, k)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// An extension of `k` with at least `count` elements.
pub(super) fn with_at_least(count: u64, k: &Field) -> Result<Field> {
    match k.characteristic().saturating_pow(k.degree() as u32) {
        size if size == 0 || size >= count => Ok(k.clone()),
        size => extension(k, 1 + count.ilog(size) as usize),
    }
}

/// The remainder of `f` times a power of the divisor's leading coefficient. The `quotient`, which starts at zero, costs
/// as much again, so it is computed only on request.
pub(super) fn pseudo_remainder(
    mut f: MultiPoly,
    divisor: &MultiPoly,
    variable: usize,
    mut quotient: Option<&mut MultiPoly>,
    k: &Field,
) -> Result<MultiPoly> {
    let (degree, scale) = (divisor.degree_in(variable), leading(divisor, variable, k)?);
    while let Some(excess) = f.degree_in(variable).checked_sub(degree).filter(|_| !f.is_zero()) {
        k.check()?;
        let power = MultiPoly::term(Monomial::variable(variable).pow(excess)?, Elem::ONE);
        let term = leading(&f, variable, k)?.mul(&power, k)?;
        f = f.mul(&scale, k)?.sub(&term.mul(divisor, k)?, k)?;
        if let Some(quotient) = quotient.as_deref_mut() {
            *quotient = quotient.mul(&scale, k)?.add(&term, k)?;
        }
    }
    Ok(f)
}

/// The gcd, by primitive pseudo-remainders in the variable `main`.
fn by_remainders(a: &MultiPoly, b: &MultiPoly, main: usize, k: &Field) -> Result<MultiPoly> {
    let primitive = |f: &MultiPoly| {
        let f = quotient(f, &gcd_of_all(coefficients(f, main, k)?.values(), k)?, k)?;
        f.scale(&k.primitive_scale(f.terms().iter().map(|term| &term.1)), k)
    };
    let content = common_content(a, b, main, k)?;
    let (mut a, mut b) = (primitive(a)?, primitive(b)?);
    while !b.is_zero() {
        a = pseudo_remainder(a, &b, main, None, k)?;
        (a, b) = (b, if a.is_zero() { a } else { primitive(&a)? });
    }
    a.mul(&content, k)
}

/// Coprime polynomials with the same zeros as those of `list`, split as far as gcds can split them.
pub(super) fn coprime_factors(mut list: Vec<MultiPoly>, k: &Field) -> Result<Vec<MultiPoly>> {
    let mut factors: Vec<MultiPoly> = Vec::new();
    'list: while let Some(f) = list.pop() {
        if f.width() == 0 {
            continue;
        }
        for n in 0..factors.len() {
            let common = gcd(&f, &factors[n], k)?;
            if common.width() > 0 {
                if common.degree() < factors[n].degree() {
                    list.extend([quotient(&factors.swap_remove(n), &common, k)?, common.clone()]);
                }
                list.push(quotient(&f, &common, k)?);
                continue 'list;
            }
        }
        // Contents come first, as they are far cheaper than a gcd with a derivative.
        for by_content in [true, false] {
            for n in (0..f.width()).filter(|&n| f.degree_in(n) > 0) {
                let part = match by_content {
                    true => gcd_of_all(coefficients(&f, n, k)?.values(), k)?,
                    false => gcd(&f, &f.derivative(n, k), k)?,
                };
                if (1..f.degree()).contains(&part.degree()) {
                    list.extend([quotient(&f, &part, k)?, part]);
                    continue 'list;
                }
            }
        }
        let p = k.characteristic();
        if p > 0 && f.terms().iter().all(|term| term.0.exponents().all(|exponent| exponent % p == 0)) {
            let root = |(power, c): &(Monomial, Elem)| {
                Ok((Monomial::new(power.exponents().map(|exponent| exponent / p))?, k.frobenius_root(c)?))
            };
            list.push(MultiPoly::new(f.terms().iter().map(root).collect::<Result<_>>()?, k));
            continue;
        }
        let monic = f.scale(&k.try_inv(&f.terms()[f.terms().len() - 1].1)?, k)?;
        factors.push(monic.scale(&k.primitive_scale(monic.terms().iter().map(|term| &term.1)), k)?);
    }
    factors.sort_by_cached_key(|f| {
        (f.degree(), f.terms().len(), std::cmp::Reverse(f.terms().last().map(|term| term.0.clone())))
    });
    Ok(factors)
}
