//! Factorisation in one variable, over every field (`docs/factoring.md`).
//!
//! Short ways come first, because the blowups mostly ask about tiny polynomials. What is left goes
//! to the [`Backend`]: directly over Q and finite fields, and by its norm over a number field.

mod backend;
mod builtin;
mod call;
mod convert;
mod degrees;
mod embedding;
mod extension;
mod finite;
#[cfg(feature = "flint")]
mod flint;
mod galois;
mod norm;
mod quadratic;
mod quotient;
mod real;
mod rescaling;
mod sieve;
mod squarefree;
#[cfg(test)]
mod tests;
mod trager;

use std::cmp::Ordering;

use num_integer::Integer;

pub use backend::{Backend, Builtin};
pub(crate) use degrees::Degrees;
pub(crate) use embedding::Embedding;
pub(crate) use extension::extension;
#[cfg(feature = "flint")]
pub use flint::Flint;
pub(crate) use real::real_embeddings;
pub(crate) use squarefree::squarefree;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, adjoin_root};
use crate::error::Result;

/// A polynomial of so many times the degree of an extension is tested from the other side, at so many primes
/// (benchmark: `giants`).
const LONGER: usize = 8;
const DISJOINT_PRIMES: usize = 60;

/// The normalised irreducible factors of `f`, which is not zero, with their multiplicities. The order
/// does not depend on the backend: by degree, then by coefficients.
pub(crate) fn factor(f: &Poly, k: &Field) -> Result<Vec<(Poly, usize)>> {
    factor_parts(squarefree(f, k)?, k)
}

/// The distinct roots that `f` has in `k`, in the order of its factors.
pub(crate) fn roots(f: &Poly, k: &Field) -> Result<Vec<Elem>> {
    let linear = factor(f, k)?.into_iter().filter(|(factor, _)| factor.degree() == 1);
    Ok(linear.map(|(factor, _)| adjoin_root(&factor, k).1).collect())
}

/// The same, for a polynomial whose [`squarefree()`] parts are known.
pub(crate) fn factor_parts(parts: Vec<(Poly, usize)>, k: &Field) -> Result<Vec<(Poly, usize)>> {
    let mut factors = Vec::new();
    for (part, power) in parts {
        factors.extend(irreducibles(part, k)?.into_iter().map(|factor| (factor, power)));
    }
    factors.sort_by(|(a, _), (b, _)| compare_lists(a.coefficients(), b.coefficients()));
    Ok(factors)
}

/// The normalised irreducible factors of `f`, which is squarefree, normalised and not constant.
fn irreducibles(f: Poly, k: &Field) -> Result<Vec<Poly>> {
    if f.degree() == 1 {
        return Ok(vec![f]);
    }
    if f.coefficient(0).is_zero() {
        let mut factors = irreducibles(f.lowered(1), k)?;
        factors.push(Poly::one().raised(1));
        return Ok(factors);
    }
    let height = f.coefficients().iter().map(Elem::level).max().unwrap_or(0);
    if height == k.height() {
        return split(f, k);
    }
    // The field of the coefficients is the cheaper place to work.
    let (subfield, mut factors) = (k.subfield(height), Vec::new());
    for part in split(f, &subfield)? {
        factors.extend(factors_above(part, &subfield, k)?);
    }
    Ok(factors)
}

/// The normalised irreducible factors over `k` of `f`, which is normalised, and irreducible over the `subfield`.
pub(crate) fn factors_above(f: Poly, subfield: &Field, k: &Field) -> Result<Vec<Poly>> {
    let index = k.degree() / subfield.degree();
    // f stays irreducible just when the modulus of the extension does so over a root of f. That may be far shorter.
    let is_disjoint = || match &k.levels()[subfield.height() as usize..] {
        [level] if k.characteristic() == 0 && f.degree() >= LONGER * index => {
            let modulus = Poly::new(level.modulus.clone());
            degrees::proves_irreducible(&modulus, DISJOINT_PRIMES, &adjoin_root(&f, subfield).0)
        }
        _ => Ok(false),
    };
    if f.degree().gcd(&index) == 1 || is_disjoint()? {
        return Ok(vec![f]);
    }
    let mut factors = split(f, k)?;
    factors.sort_by(|a, b| compare_lists(a.coefficients(), b.coefficients()));
    Ok(factors)
}

/// Chooses the method for a squarefree, normalised `f` of degree at least 2 that t does not divide.
fn split(f: Poly, k: &Field) -> Result<Vec<Poly>> {
    match (k.characteristic(), k.height()) {
        (0, _) if f.degree() == 2 => quadratic::factor(f, k),
        (0, _) => split_in_characteristic_zero(f, k),
        (_, 0 | 1) => call::factor(&f, k),
        _ => galois::factor_over_tower(&f, k),
    }
}

fn split_in_characteristic_zero(f: Poly, k: &Field) -> Result<Vec<Poly>> {
    // Over Q the backend makes the same test, and only for a cubic is it worth making sooner.
    if (k.height() > 0 || f.degree() <= 3) && degrees::proves_irreducible(&f, usize::MAX, k)? {
        return Ok(vec![f]);
    }
    if k.height() == 0 { rescaling::factor(&f, k) } else { trager::factor(&f, k) }
}

/// A total order on lists of elements, shorter lists first.
fn compare_lists(a: &[Elem], b: &[Elem]) -> Ordering {
    let compare = |(a, b): (&Elem, &Elem)| {
        let level = a.level().max(b.level());
        if level == 0 {
            a.as_ratio().cmp(&b.as_ratio())
        } else {
            compare_lists(a.coefficients(level), b.coefficients(level))
        }
    };
    let first_difference = || a.iter().zip(b).rev().map(compare).find(|order| order.is_ne());
    a.len().cmp(&b.len()).then_with(|| first_difference().unwrap_or(Ordering::Equal))
}
