//! Whether the generic members of two families share a component through the origin.

use super::equation::Equation;
use super::gcd::gcd;
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly;
use crate::arithmetic::random::Random;
use crate::error::Result;
use crate::germs::blowup;
use crate::multiplicity::Multiplicity;

/// The members that are tried before a gcd in all the variables. One finite value spares it.
const FEW_MEMBERS: u64 = 3;
/// More members than this cost more than that gcd: the curves then have huge exponents and few terms.
const MANY_MEMBERS: u64 = 1 << 13;
/// Small values of a parameter are often special, so the search starts here.
const FIRST_VALUE: u64 = 11;

/// No member meets less often than the generic one. And with one parameter, a finite generic value leaves at most
/// `bound` infinite ones: the roots of a resultant's coefficient, of a shared factor's constant term, or of a content.
pub(super) fn share_a_component(pair: [&Equation; 2], parameters: usize, k: &Field) -> Result<bool> {
    let [heights, degrees] = [
        pair.map(|f| f.terms().iter().map(|term| term.1).max().unwrap_or(0)),
        pair.map(|f| f.terms().iter().map(|term| term.2.degree()).max().unwrap_or(0)),
    ];
    let bound = (heights[0] + 1).saturating_mul(degrees[1]).saturating_add((heights[1] + 1).saturating_mul(degrees[0]));
    let by_members = parameters == 1 && bound < MANY_MEMBERS;
    let members = if by_members { bound + 1 } else { FEW_MEMBERS };
    let (large, mut random) = (with_at_least(members + FIRST_VALUE, k)?, Random::new(0));
    for n in 0..members {
        let others = (1..parameters).map(|_| large.random(&mut random, 50));
        let values: Vec<_> = std::iter::once(nth_element(FIRST_VALUE + n, &large)).chain(others).collect();
        let (f, g) = (pair[0].specialised(&values, &large)?, pair[1].specialised(&values, &large)?);
        if blowup::multiplicity(&f, &g, &[Elem::ZERO, Elem::ZERO], &large)? != Multiplicity::Infinite {
            return Ok(false);
        }
    }
    Ok(by_members || Equation::new(&gcd(&pair[0].expanded(k)?, &pair[1].expanded(k)?, k)?, k)?.order() != Some(0))
}

/// An extension of `k` with at least `count` elements.
fn with_at_least(count: u64, k: &Field) -> Result<Field> {
    let size = k.characteristic().saturating_pow(k.degree() as u32);
    if size == 0 || size >= count {
        return Ok(k.clone());
    }
    let mut random = Random::new(0);
    loop {
        k.check()?;
        let modulus: Poly = (0..=count.ilog(size)).map(|_| k.random(&mut random, 0)).chain([Elem::ONE]).collect();
        if matches!(factor(&modulus, k)?[..], [(_, 1)]) {
            return Ok(k.adjoin("w", modulus.coefficients()));
        }
    }
}

/// Distinct elements for distinct n below the size of the field.
fn nth_element(n: u64, k: &Field) -> Elem {
    match k.characteristic() {
        0 => k.integer(n),
        p => {
            let quotients = std::iter::successors(Some(n), |n| Some(n / p)).take(k.degree());
            k.element(&quotients.map(|n| Elem::from_residue(n % p)).collect::<Vec<_>>())
        }
    }
}
