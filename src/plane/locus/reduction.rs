//! A curve in characteristic 0, seen modulo a prime of residue degree 1.

use crate::arithmetic::elimination::transform_primes;
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::Result;
use crate::limits::Limit;

/// The image of a reduced curve in GF(p). It is reduced too, and no term is lost.
pub(crate) struct Reduction {
    pub(crate) f: Poly2,
    pub(crate) field: Field,
    pub(crate) ring: Modular,
    /// The images of the generators: simple roots, so that they lift to an embedding in the p-adic numbers.
    roots: Vec<u64>,
}

impl Reduction {
    /// The reductions of `f` at one prime after another. The last item is an error.
    pub(crate) fn all(f: &Poly2, k: &Field) -> impl Iterator<Item = Result<Self>> {
        let found = transform_primes().filter_map(|ring| Self::new(f, ring, k).transpose());
        found.chain([Err(Limit::Constant.into())])
    }

    fn new(f: &Poly2, ring: Modular, k: &Field) -> Result<Option<Self>> {
        k.check()?;
        let field = Field::prime(ring.p()).with_context(k.context().clone());
        let mut this = Self { f: Poly2::ZERO, field, ring, roots: Vec::new() };
        for level in k.levels() {
            let Some(modulus) = this.polynomial(&Poly::new(level.modulus.clone())) else { return Ok(None) };
            let factors = factor(&modulus, &this.field)?;
            let Some((p, _)) = factors.iter().find(|(p, power)| p.degree() == 1 && *power == 1) else {
                return Ok(None);
            };
            this.roots.push(ring.neg(p.coefficient(0).residue()));
        }
        let image = |term: &Term| {
            let c = this.residue(&term.c).filter(|&c| c != 0)?;
            Some(Term { c: Elem::from_residue(c), ..*term })
        };
        let Some(terms) = f.terms().iter().map(image).collect::<Option<Vec<_>>>() else { return Ok(None) };
        this.f = Poly2::from_distinct(terms);
        Ok((this.f.repeated_part(&this.field)?.degree() == 0).then_some(this))
    }

    /// The image of `f`, unless p divides a denominator or the leading coefficient.
    pub(crate) fn polynomial(&self, f: &Poly) -> Option<Poly> {
        let image: Poly =
            f.coefficients().iter().map(|c| self.residue(c).map(Elem::from_residue)).collect::<Option<_>>()?;
        (image.len() == f.len()).then_some(image)
    }

    fn residue(&self, c: &Elem) -> Option<u64> {
        let Some(level) = c.level().checked_sub(1) else { return self.ring.image(c) };
        let step = |sum, c| Some(self.ring.add(self.ring.mul(sum, self.roots[level as usize]), self.residue(c)?));
        c.coefficients(c.level()).iter().rev().try_fold(0, step)
    }
}
