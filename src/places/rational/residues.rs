//! The primes of a number field, of any degree, by their residue fields.

use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::arithmetic::poly::{Poly, adjoin_root};
use crate::error::Result;

/// The residue field of a number field at an unramified prime.
#[derive(Clone)]
pub(super) struct Residues {
    pub(super) field: Field,
    pub(super) ring: Modular,
    generators: Vec<Elem>,
}

impl Residues {
    /// Those of `k` at all primes above a rational one, unless a modulus has no squarefree image.
    pub(super) fn of_field(k: &Field, ring: Modular) -> Result<Option<Vec<Self>>> {
        let field = Field::prime(ring.p()).with_context(k.context().clone());
        Self { field, ring, generators: Vec::new() }.above(k)
    }

    /// The image of an element, unless p divides a denominator.
    pub(super) fn of(&self, c: &Elem) -> Option<Elem> {
        match c {
            Elem::Algebraic { level, coefficients } => {
                Some(self.polynomial(coefficients)?.evaluate(&self.generators[*level as usize - 1], &self.field))
            }
            _ => self.ring.image(c).map(Elem::from_residue),
        }
    }

    pub(super) fn all<'a>(&self, elements: impl IntoIterator<Item = &'a Elem>) -> Option<Vec<Elem>> {
        elements.into_iter().map(|c| self.of(c)).collect()
    }

    fn polynomial(&self, coefficients: &[Elem]) -> Option<Poly> {
        self.all(coefficients).map(Poly::new)
    }

    /// The residue fields above this one of the extension `k`, unless a modulus has no squarefree image.
    pub(super) fn above(&self, k: &Field) -> Result<Option<Vec<Self>>> {
        let Some(level) = k.levels().get(self.generators.len()) else { return Ok(Some(vec![self.clone()])) };
        let Some(modulus) = self.polynomial(&level.modulus) else { return Ok(None) };
        let mut all = Vec::new();
        for (p, multiplicity) in factor(&modulus, &self.field)? {
            let (field, root) = adjoin_root(&p, &self.field);
            let next = Self { field, ring: self.ring, generators: [&self.generators[..], &[root]].concat() };
            let Some(found) = next.above(k)?.filter(|_| multiplicity == 1) else { return Ok(None) };
            all.extend(found);
        }
        Ok(Some(all))
    }
}
