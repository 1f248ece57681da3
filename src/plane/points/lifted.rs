//! The common zeros over Q above one factor of the resultant, with their multiplicities, from primes.

use super::root::Root;
use super::zero::Zero;
use crate::arithmetic::elimination::{Fibre, Representation, Subresultants};
use crate::arithmetic::factor::{Embedding, factor};
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::arithmetic::poly::{Poly, Poly2, adjoin_root, modular};
use crate::error::Result;
use crate::germs::blowup;

/// Two curves with integer coefficients, and their resultant.
pub(crate) struct Lifter<'a> {
    curves: [&'a Poly2; 2],
    subresultants: Subresultants<'a>,
    k: &'a Field,
}

impl<'a> Lifter<'a> {
    pub(crate) fn new(f: &'a Poly2, g: &'a Poly2, resultant: &'a Poly, k: &'a Field) -> Result<Self> {
        Ok(Self { curves: [f, g], subresultants: Subresultants::new(f, g, resultant, k)?, k })
    }

    /// See [`Subresultants::fibre`]. `p` has a degree above 1.
    pub(crate) fn fibre(&self, p: &Poly, exponent: usize) -> Result<Option<Fibre>> {
        self.subresultants.fibre(p, exponent)
    }

    /// The orbits of a fibre whose multiplicities on each line add up to `exponent`. Each has its multiplicity,
    /// unless the witness prime divides a denominator.
    pub(crate) fn orbits(&self, fibre: &Fibre, exponent: usize) -> Result<Vec<(Representation, Option<u64>)>> {
        let (orbits, count) = (fibre.tower.orbits(false, self.k)?, fibre.tower.degree());
        // Conjugates share the sum alike, and each point takes at least 1.
        let is_shared = orbits.len() == 1 || exponent == count;
        let with_multiplicity = |orbit: Representation| {
            let multiplicity = match fibre.witness {
                Some(ring) if !is_shared => self.multiplicity_modulo(&orbit, ring)?,
                _ => Some((exponent / count) as u64),
            };
            Ok((orbit, multiplicity))
        };
        orbits.into_iter().map(with_multiplicity).collect()
    }

    fn multiplicity_modulo(&self, orbit: &Representation, ring: Modular) -> Result<Option<u64>> {
        let embedding = Embedding::of_prime_field(ring);
        let k = &embedding.field(self.k);
        let image = |f: &Poly| modular::to_poly(&modular::image(f, ring).unwrap_or_default());
        let factors = factor(&image(&orbit.modulus), k)?;
        let Some((least, _)) = factors.first() else { return Ok(None) };
        let root = Root::new(least, k);
        let [x, y, z] = orbit.coordinates.each_ref().map(|c| root.value(&image(c)));
        if z.is_zero() {
            return Ok(None);
        }
        let [Some(f), Some(g)] = self.curves.map(|f| embedding.curve(f)) else { return Ok(None) };
        Ok(blowup::multiplicity(&f, &g, &[x, y].map(|c| root.field.div(&c, &z)), &root.field)?.finite())
    }
}

impl Zero {
    /// One point of an orbit of several points over Q.
    pub(crate) fn lifted(orbit: Representation, multiplicity: Option<u64>, k: &Field) -> Self {
        let coordinates = orbit.coordinates.map(|c| Elem::from_coefficients(1, c.into_coefficients()));
        Self { field: adjoin_root(&orbit.modulus, k).0, coordinates, multiplicity }
    }
}
