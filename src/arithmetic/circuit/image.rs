//! A field as it is, or modulo a prime.

use std::borrow::Cow;

use super::program::{Operation, Program};
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::words::primes;
use crate::error::{Error, Result};

/// A map from a field, or from most of it. It fails with [`Error::Unsupported`] where its prime divides a denominator.
pub(crate) struct Image {
    /// The field that the map leads to.
    pub(crate) k: Field,
    embedding: Option<Embedding>,
}

impl Image {
    pub(crate) fn identity(k: &Field) -> Self {
        Self { k: k.clone(), embedding: None }
    }

    /// A field of characteristic 0, modulo the n-th prime that suits it.
    pub(crate) fn modular(k: &Field, n: usize) -> Result<Self> {
        let embedding = Embedding::at_each(primes(), k).nth(n).ok_or_else(unlucky)??;
        Ok(Self { k: embedding.field(k), embedding: Some(embedding) })
    }

    pub(crate) fn element(&self, c: &Elem) -> Result<Elem> {
        let Some(embedding) = &self.embedding else { return Ok(c.clone()) };
        embedding.image(c).map(Elem::from_residue).ok_or_else(unlucky)
    }

    pub(crate) fn point(&self, [x, y]: &[Elem; 2]) -> Result<[Elem; 2]> {
        Ok([self.element(x)?, self.element(y)?])
    }

    pub(crate) fn polynomial(&self, f: Poly2) -> Result<Poly2> {
        let Some(embedding) = &self.embedding else { return Ok(f) };
        embedding.curve(&f).ok_or_else(unlucky)
    }

    pub(crate) fn program<'a>(&self, program: &'a Program) -> Result<Cow<'a, Program>> {
        if self.embedding.is_none() {
            return Ok(Cow::Borrowed(program));
        }
        let mut image = program.clone();
        for operation in &mut image.operations {
            let Operation::Sum(terms) = operation else { continue };
            for (c, _) in terms {
                *c = Some(self.element(c)?).filter(|c| !c.is_zero()).ok_or_else(unlucky)?;
            }
        }
        Ok(Cow::Owned(image))
    }
}

fn unlucky() -> Error {
    Error::Unsupported("the prime divides a number of the formula".into())
}
