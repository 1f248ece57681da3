//! Towers of finite fields, rewritten as one simple extension for the backend.

use super::call;
use super::convert::{from_words, to_words};
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::arithmetic::linear;
use crate::arithmetic::poly::Poly;
use crate::arithmetic::poly::modular::add_scaled;
use crate::arithmetic::random::Random;
use crate::error::Result;
use crate::limits::dense_length;

/// The monic irreducible factors of a squarefree, monic `f`.
pub(super) fn factor_over_tower(f: &Poly, k: &Field) -> Result<Vec<Poly>> {
    let (ring, base) = (Modular::new(k.characteristic()), k.subfield(0));
    let coordinates = |a: &Elem| to_words(&k.coordinates(a));
    dense_length(2 * (k.degree() as u64).pow(2))?;
    let mut random = Random::new(0);
    // At least half of all elements generate the field: those whose powers are a basis.
    let (powers, inverse) = loop {
        let generator = k.random(&mut random, 0);
        let powers = std::iter::successors(Some(Elem::ONE), |power| Some(k.mul(power, &generator)));
        let powers: Vec<_> =
            powers.take(k.degree() + 1).map(|power| k.check().map(|()| coordinates(&power))).collect::<Result<_>>()?;
        let augmented =
            |i: usize| powers[i].iter().copied().chain((0..k.degree()).map(|j| u64::from(i == j))).collect();
        if let Some(inverse) = linear::solve((0..k.degree()).map(augmented).collect(), &ring, k.context())? {
            break (powers, inverse);
        }
    };
    let mut modulus = combine(&powers[k.degree()], &inverse, ring);
    modulus.push(ring.neg(1));
    let simple = base.adjoin("a", from_words(&modulus, k).coefficients());
    let convert = |g: &Poly, from: &Field, matrix: &[Vec<u64>], to: &Field| -> Poly {
        let image = |c: &Elem| combine(&to_words(&from.coordinates(c)), matrix, ring);
        g.coefficients().iter().map(|c| to.element(from_words(&image(c), k).coefficients())).collect()
    };
    let factors = call::factor(&convert(f, k, &inverse, &simple), &simple)?;
    Ok(factors.iter().map(|g| convert(g, &simple, &powers, k)).collect())
}

/// The combination of the rows with these weights.
fn combine(weights: &[u64], rows: &[Vec<u64>], ring: Modular) -> Vec<u64> {
    let mut sum = vec![0; weights.len()];
    weights.iter().zip(rows).for_each(|(&weight, row)| add_scaled(&mut sum, weight, row, ring));
    sum
}
