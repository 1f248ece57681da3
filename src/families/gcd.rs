//! Greatest common divisors in any number of variables, up to a constant factor.

use std::collections::BTreeMap;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Monomial, MultiPoly, Poly, Poly2, Term};
use crate::arithmetic::random::Random;
use crate::error::{Error, Result};
use crate::limits::dense_length;

/// Two unlucky images in a row are rare, and then cost only time.
const IMAGES: u64 = 2;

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
    let free_of = |n| gcd_of_all(coefficients(a, n, k)?.values().chain(coefficients(b, n, k)?.values()), k);
    if let Some(&n) = occurring.iter().find(|&&n| a.degree_in(n) == 0 || b.degree_in(n) == 0) {
        return free_of(n);
    }
    match occurring[..] {
        [m] => return in_two_variables(a, b, [m, m + 1], k),
        [m, n] => return in_two_variables(a, b, [m, n], k),
        _ => {}
    }
    for &n in &occurring {
        if has_coprime_images(a, b, n, k)? {
            return free_of(n);
        }
    }
    let main = occurring.into_iter().min_by_key(|&n| a.degree_in(n).min(b.degree_in(n))).unwrap_or(0);
    by_remainders(a, b, main, k)?.mul(&free_of(main)?, k)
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
        let rest = monomial.exponents().enumerate().map(|(n, exponent)| if n == variable { 0 } else { exponent });
        parts.entry(monomial.exponent(variable)).or_default().push((Monomial::new(rest)?, c.clone()));
    }
    Ok(parts.into_iter().map(|(exponent, terms)| (exponent, MultiPoly::new(terms, k))).collect())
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
fn has_coprime_images(a: &MultiPoly, b: &MultiPoly, variable: usize, k: &Field) -> Result<bool> {
    let mut random = Random::new(variable as u64);
    for _ in 0..IMAGES {
        let values: Vec<_> = (0..a.width()).map(|_| k.random(&mut random, 100)).collect();
        let image = |f: &MultiPoly| -> Result<Poly> {
            let mut dense = vec![Elem::ZERO; dense_length(f.degree_in(variable) + 1)?];
            for (exponent, c) in coefficients(f, variable, k)? {
                dense[exponent as usize] = value_at(&c, &values, k)?;
            }
            Ok(Poly::new(dense))
        };
        let first = image(a)?;
        if first.degree() as u64 == a.degree_in(variable) && first.is_coprime(&image(b)?, k)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The primitive part of the gcd as a polynomial in `main`, by primitive pseudo-remainders.
fn by_remainders(a: &MultiPoly, b: &MultiPoly, main: usize, k: &Field) -> Result<MultiPoly> {
    let primitive = |f: &MultiPoly| {
        let f = quotient(f, &gcd_of_all(coefficients(f, main, k)?.values(), k)?, k)?;
        f.scale(&k.primitive_scale(f.terms().iter().map(|term| &term.1)), k)
    };
    let top = |f: &MultiPoly| Ok::<_, Error>(coefficients(f, main, k)?.pop_last());
    let (mut a, mut b) = (primitive(a)?, primitive(b)?);
    while let Some((degree, leading)) = top(&b)? {
        while let Some((higher, c)) = top(&a)?.filter(|top| top.0 >= degree) {
            k.check()?;
            let multiple = c.mul(&MultiPoly::variable(main).pow(higher - degree, k)?, k)?.mul(&b, k)?;
            a = a.mul(&leading, k)?.sub(&multiple, k)?;
        }
        (a, b) = (b, if a.is_zero() { a } else { primitive(&a)? });
    }
    Ok(a)
}
