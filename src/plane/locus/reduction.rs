//! A curve in characteristic 0, seen modulo a prime of residue degree 1.

use crate::arithmetic::elimination::transform_primes;
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly, Poly2, modular};
use crate::error::Result;
use crate::limits::Limit;

/// The image of a reduced curve in GF(p). It is reduced too, and no term is lost.
pub(crate) struct Reduction {
    pub(crate) f: Poly2,
    pub(crate) field: Field,
    pub(crate) embedding: Embedding,
}

impl Reduction {
    /// The reductions of `f` at one prime after another. The last item is an error.
    pub(crate) fn all(f: &Poly2, k: &Field) -> impl Iterator<Item = Result<Self>> {
        let embeddings = Embedding::at_each(transform_primes(), k);
        let found = embeddings.filter_map(|embedding| embedding.and_then(|found| Self::new(f, found, k)).transpose());
        found.chain([Err(Limit::Constant.into())])
    }

    fn new(f: &Poly2, embedding: Embedding, k: &Field) -> Result<Option<Self>> {
        let Some(f) = embedding.curve(f).filter(|image| image.terms().len() == f.terms().len()) else {
            return Ok(None);
        };
        let field = embedding.field(k);
        Ok((f.repeated_part(&field)?.degree() == 0).then_some(Self { f, field, embedding }))
    }

    /// The image of `f`, unless p divides a denominator or the leading coefficient.
    pub(crate) fn polynomial(&self, f: &Poly) -> Option<Poly> {
        Some(modular::to_poly(&self.embedding.images(f.coefficients())?)).filter(|image| image.len() == f.len())
    }
}
