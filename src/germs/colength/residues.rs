//! Homomorphisms from a field's integral elements to GF(p).

use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::arithmetic::poly::modular::{small_primes, to_poly};
use crate::error::Result;

/// Reduction modulo a prime of degree 1. The rank of a matrix can only fall under it.
pub(crate) struct Residues {
    pub(super) ring: Modular,
    /// The image of each generator of the tower.
    roots: Vec<u64>,
}

impl Residues {
    /// For Q or GF(p).
    pub(super) fn of_prime_field(ring: Modular) -> Self {
        Self { ring, roots: Vec::new() }
    }

    /// Ever new reductions of a field of characteristic 0.
    pub(crate) fn all(k: &Field) -> impl Iterator<Item = Result<Self>> {
        small_primes().filter_map(move |ring| Self::above(ring, k).transpose())
    }

    fn above(ring: Modular, k: &Field) -> Result<Option<Self>> {
        let mut residues = Self::of_prime_field(ring);
        for level in k.levels() {
            k.check()?;
            let modulus: Option<Vec<_>> = level.modulus.iter().map(|c| residues.image(c)).collect();
            let Some(modulus) = modulus else { return Ok(None) };
            let prime_field = residues.field(k);
            let factors = factor(&to_poly(&modulus), &prime_field)?;
            let Some((linear, _)) = factors.iter().find(|(factor, _)| factor.degree() == 1) else { return Ok(None) };
            residues.roots.push(ring.neg(linear.monic(&prime_field).coefficient(0).residue()));
        }
        Ok(Some(residues))
    }

    /// GF(p), under the deadline of `k`.
    pub(crate) fn field(&self, k: &Field) -> Field {
        Field::prime(self.ring.p()).with_context(k.context().clone())
    }

    /// `None` if p divides a denominator.
    #[inline]
    pub(crate) fn image(&self, c: &Elem) -> Option<u64> {
        let Elem::Algebraic { level, coefficients } = c else { return self.ring.image(c) };
        let (ring, root) = (self.ring, self.roots[*level as usize - 1]);
        coefficients.iter().rev().try_fold(0, |value, c| Some(ring.add(ring.mul(value, root), self.image(c)?)))
    }
}
