//! Artin–Schreier covers A(y) = h(x), where each exponent in A is a power of the characteristic.
//!
//! Write h as a constant plus Σ Lₘ(xᵐ), with additive Lₘ and with m prime to p. Each character of the cover's group has
//! the conductor m + 1, for the highest m whose Lₘ it does not annihilate. Those that annihilate some Lₘ are as many as
//! the degree of the greatest common left divisor of these and A.

use std::collections::BTreeMap;

use super::component::Component;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::Result;
use crate::plane::structure::distinct_factors;

/// Σ cₙ·t^(pⁿ), kept as Σ cₙ·tⁿ. The product of two is their composition.
type Additive = Poly;

pub(super) fn components(f: &Poly2, k: &Field) -> Result<Option<Vec<Component>>> {
    if k.characteristic() == 0 || f.terms().iter().any(|term| term.i.min(term.j) > 0) {
        return Ok(None);
    }
    over_the_x_axis(f, k)?.map_or_else(|| over_the_x_axis(&f.transposed(), k), |found| Ok(Some(found)))
}

fn over_the_x_axis(f: &Poly2, k: &Field) -> Result<Option<Vec<Component>>> {
    let (p, mut constant) = (k.characteristic(), Poly2::ZERO);
    let mut sides = [BTreeMap::<u64, Additive>::new(), BTreeMap::new()];
    for term in f.terms() {
        let (mut m, mut height) = (term.degree(), 0);
        while m > 0 && m.is_multiple_of(p) {
            (m, height) = (m / p, height + 1);
        }
        if m == 0 {
            constant = Poly2::monomial(term.c.clone(), 0, 0);
            continue;
        }
        let sum = sides[usize::from(term.j > 0)].entry(m).or_default();
        *sum = sum.add(&Poly::constant(term.c.clone()).raised(height), k);
    }
    let [h, a] = sides;
    let [(1, a)] = &a.into_iter().collect::<Vec<_>>()[..] else { return Ok(None) };
    // A p-th power of y in its place keeps the genus, and keeps the curve reduced unless h is a p-th power too.
    let inseparable = a.order().unwrap_or(0);
    if inseparable > 0 && h.values().all(|l| l.coefficient(0).is_zero()) {
        return Ok(None);
    }
    let degree = |a: &Additive| p.pow(a.degree() as u32);
    let (mut common, mut twice_the_genus) = (a.lowered(inseparable), 0);
    for (m, l) in h.into_iter().rev() {
        let before = degree(&common);
        common = left_gcd(common, l, k)?;
        twice_the_genus += (before - degree(&common)) * (m - 1);
    }
    // f is the constant plus `common` of a polynomial, so each root of that sum gives a component.
    let count = degree(&common);
    let terms = (0..).zip(common.into_coefficients()).map(|(n, c)| Term { i: p.pow(n), j: 0, c });
    let factors = distinct_factors(&Poly2::from_distinct(terms).add(&constant, k), k)?;
    let orbit = |conjugates: usize| Component {
        count: conjugates as u64,
        degree: f.degree() / count,
        genus: twice_the_genus / count / 2,
    };
    Ok(Some(factors.iter().map(Poly::degree).chain(constant.is_zero().then_some(1)).map(orbit).collect()))
}

/// A polynomial D of highest degree with a = D∘u and b = D∘v, by Euclid's algorithm (Ore).
fn left_gcd(mut a: Additive, mut b: Additive, k: &Field) -> Result<Additive> {
    while !b.is_zero() {
        while a.len() >= b.len() {
            let ratio = k.div(a.leading(), b.leading());
            let mut power = (0..b.degree()).try_fold(ratio, |c, _| k.frobenius_root(&c))?;
            let mut multiple = vec![Elem::ZERO; a.len() - b.len()];
            for c in b.coefficients() {
                multiple.push(k.mul(c, &power));
                power = k.pow(&power, k.characteristic())?;
            }
            a = a.sub(&Poly::new(multiple), k);
        }
        std::mem::swap(&mut a, &mut b);
    }
    Ok(a)
}
