//! Values for the parameters, which pick one member of a family.

use super::gcd::{in_one_variable, value_at, with_at_least};
use crate::arithmetic::elimination::lane_primes;
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{MultiPoly, Poly, adjoin_root};
use crate::arithmetic::random::Random;
use crate::error::{Error, Result};

/// From this degree over Q on, a member costs more than the search for a prime and the proof that it serves.
const LEAST_DEGREE_TO_REDUCE: usize = 3;

/// One value for each parameter.
#[derive(Clone)]
pub(super) struct Values {
    pub(super) values: Vec<Elem>,
    /// The field in which they lie.
    pub(super) field: Field,
    /// How the constants of the family get into that field, if it does not extend theirs.
    reduction: Option<Embedding>,
}

impl Values {
    pub(super) fn new(values: Vec<Elem>, field: Field) -> Self {
        Self { values, field, reduction: None }
    }

    /// The values of attempt number `n`. Each attempt draws from more values, so that any open set is soon hit.
    pub(super) fn drawn(count: usize, n: u32, k: &Field) -> Result<Self> {
        let size = 8_u64 << n.min(32);
        let (field, mut random) = (with_at_least(size, k)?, Random::new(n.into()));
        // In a number field, rational values keep the member cheap.
        let source = field.subfield(if k.characteristic() == 0 { 0 } else { field.height() });
        Ok(Self::new((0..count).map(|_| source.random(&mut random, size as i64)).collect(), field))
    }

    /// A root of an irreducible polynomial in the one parameter.
    pub(super) fn root(p: &Poly, k: &Field) -> Self {
        let (field, root) = adjoin_root(p, k);
        Self::new(vec![root], field)
    }

    /// These values modulo some large prime of degree 1, if they make `k` into a number field in which work is slow.
    pub(super) fn reduced(&self, k: &Field) -> Result<Option<Self>> {
        if k.characteristic() > 0 || self.field.degree() == k.degree() || self.field.degree() < LEAST_DEGREE_TO_REDUCE {
            return Ok(None);
        }
        let Some(embedding) = Embedding::at_each(lane_primes(), &self.field).next().transpose()? else {
            return Ok(None);
        };
        let values = embedding.images(&self.values).map(|list| list.into_iter().map(Elem::from_residue).collect());
        Ok(values.map(|values| Self { values, field: embedding.field(&self.field), reduction: Some(embedding) }))
    }

    /// The value of a polynomial in the parameters. It fails as unsupported if the prime divides a denominator.
    pub(super) fn of(&self, c: &MultiPoly) -> Result<Elem> {
        self.field.check()?;
        let Some(embedding) = &self.reduction else { return value_at(c, &self.values, &self.field) };
        let terms = c.terms().iter().map(|(power, c)| Some((power.clone(), Elem::from_residue(embedding.image(c)?))));
        let terms = terms.collect::<Option<_>>().ok_or_else(|| Error::Unsupported("the prime is unsuitable".into()))?;
        value_at(&MultiPoly::new(terms, &self.field), &self.values, &self.field)
    }

    /// Whether none of these polynomials in the parameters vanishes.
    pub(super) fn avoid<'a>(&self, list: impl IntoIterator<Item = &'a MultiPoly>) -> Result<bool> {
        list.into_iter().try_fold(true, |all, c| Ok(all && !self.of(c)?.is_zero()))
    }

    /// What becomes of a polynomial in the parameters and the one variable after them.
    pub(super) fn polynomial(&self, f: &MultiPoly) -> Result<Poly> {
        in_one_variable(f, self.values.len(), |c| self.of(c), &self.field)
    }
}
