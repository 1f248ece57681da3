//! The roots other than 0 of a sparse polynomial in x alone.

use num_integer::Integer;

use super::torus::InTorus;
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::Result;
use crate::limits::{Limit, MAX_DISCRIMINANT_DEGREE};

/// Most polynomials up to this degree are factored within seconds.
const FACTORED_DEGREE: u64 = 1 << 11;

/// All coefficients of a polynomial in x, which is not zero, unless its degree is above `most`.
pub(super) fn dense(f: &Poly2, most: u64) -> Result<Poly> {
    if f.degree() > most { Err(Limit::Elimination.into()) } else { Ok(f.rows()?.swap_remove(0)) }
}

/// The irreducible factors of `f`, which is not zero, but for x.
pub(crate) fn distinct_factors(f: &Poly2, k: &Field) -> Result<Vec<Poly>> {
    let (base, _) = as_power(without_zero(f), k)?;
    Ok(factor(&dense(&base, FACTORED_DEGREE)?, k)?.into_iter().map(|(p, _)| p).collect())
}

/// Those of the [`distinct_factors`] that are repeated.
pub(crate) fn multiple_roots(f: &Poly2, k: &Field) -> Result<Vec<Poly>> {
    let (base, exponent) = as_power(without_zero(f), k)?;
    if exponent > 1 || base.degree() == 0 {
        return distinct_factors(&base, k);
    }
    // The characteristic does not divide the step, so x ↦ x^step keeps the multiplicities.
    let step = base.terms().iter().fold(0, |gcd, term| term.i.gcd(&gcd));
    let short = base.map_exponents(|i, _| (i / step, 0));
    let repeated = match InTorus::of(&short, k)? {
        Some(InTorus::Smooth) => return Ok(Vec::new()),
        Some(InTorus::Singular { equations: [(_, root), _], .. }) => Poly::new(vec![k.neg(&root), Elem::ONE]),
        None => {
            let all = dense(&short, MAX_DISCRIMINANT_DEGREE)?;
            all.gcd(&all.derivative(k), k)?
        }
    };
    distinct_factors(&Poly2::from_rows([repeated]).map_exponents(|i, _| (i * step, 0)), k)
}

fn without_zero(f: &Poly2) -> Poly2 {
    let order = f.order().unwrap_or(0);
    f.map_exponents(|i, _| (i - order, 0))
}

/// The polynomial g and the largest power e of the characteristic with f = gᵉ. `f` may have y in it too.
pub(crate) fn as_power(f: Poly2, k: &Field) -> Result<(Poly2, u64)> {
    let (mut base, mut exponent, p) = (f, 1, k.characteristic());
    while p > 0 && base.degree() > 0 && base.terms().iter().all(|term| term.i.gcd(&term.j).is_multiple_of(p)) {
        let root = |term: &Term| Ok(Term { i: term.i / p, j: term.j / p, c: k.frobenius_root(&term.c)? });
        base = Poly2::from_distinct(base.terms().iter().map(root).collect::<Result<Vec<_>>>()?);
        exponent *= p;
    }
    Ok((base, exponent))
}
