//! Integers and fields: Q or GF(p), under a tower of simple algebraic extensions.

mod algebra;
mod arithmetic;
mod crt;
mod element;
mod integer;
mod integral;
mod inverse;
#[cfg(test)]
mod tests;
mod tower;

use std::sync::Arc;

pub(crate) use algebra::{Algebra, to_elements};
pub(crate) use crt::{Crt, Lift, likely_denominator};
pub(crate) use element::Elem;
pub(crate) use integer::{Int, Limbs};
pub(crate) use integral::Integral;

use crate::arithmetic::context::Context;
use crate::arithmetic::random::Random;
pub(crate) use crate::arithmetic::words::{Modular, is_prime};
use crate::arithmetic::work::Meter;
use crate::error::{Error, Result};
use crate::limits::Limit;

/// One level of a tower: a root of `modulus`, adjoined to the levels below.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Level {
    pub(crate) name: String,
    /// Monic, irreducible and of degree at least 2; lowest coefficient first.
    pub(crate) modulus: Vec<Elem>,
    /// The first power of the root that needs reducing, in terms of the lower ones.
    overflow: Vec<Elem>,
    /// See [`Field::span`].
    span: usize,
}

impl Level {
    pub(crate) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }
}

/// A name that the text of a field gave, with its value: the root of a linear modulus, or `None` for a
/// generator whose modulus was chosen at will, so that input must not mention it.
pub(crate) type Alias = (String, Option<Elem>);

/// A field of coefficients: the rationals, a number field or a finite field.
#[derive(Clone, Debug)]
pub struct Field {
    modular: Option<Modular>,
    levels: Vec<Arc<Level>>,
    aliases: Option<Arc<Vec<Alias>>>,
    /// Travels with the field, so that every routine can reach the backend and the deadline.
    context: Context,
}

impl Field {
    /// The field Q.
    pub fn rationals() -> Self {
        Self { modular: None, levels: Vec::new(), aliases: None, context: Context::default() }
    }

    /// GF(p), for a prime below 2⁶³.
    pub(crate) fn prime(p: u64) -> Self {
        Self { modular: Some(Modular::new(p)), ..Self::rationals() }
    }

    /// The characteristic: 0 or a prime.
    pub fn characteristic(&self) -> u64 {
        self.modular.map_or(0, Modular::p)
    }

    /// The degree over Q or GF(p).
    pub fn degree(&self) -> usize {
        self.levels.iter().map(|level| level.degree()).product()
    }

    /// Arithmetic modulo the characteristic, unless that is 0.
    #[inline]
    pub(crate) fn modular(&self) -> Option<Modular> {
        self.modular
    }

    /// The tower, from the bottom; level n of an [`Elem`] is entry n − 1.
    pub(crate) fn levels(&self) -> &[Arc<Level>] {
        &self.levels
    }

    /// The number of levels; 0 for Q and GF(p).
    pub(crate) fn height(&self) -> u32 {
        self.levels.len() as u32
    }

    /// The subfield made of the lowest `height` levels.
    pub(crate) fn subfield(&self, height: u32) -> Self {
        Self {
            modular: self.modular,
            levels: self.levels[..height as usize].to_vec(),
            aliases: None,
            context: self.context.clone(),
        }
    }

    /// The extension by a root of `modulus`, which the caller has proved irreducible, of degree at
    /// least 2. The root is the new field's [`generator`](Self::generator).
    pub(crate) fn adjoin(&self, name: &str, modulus: &[Elem]) -> Self {
        debug_assert!(modulus.len() > 2);
        let scale = self.inv(&modulus[modulus.len() - 1]);
        let modulus: Vec<_> = modulus.iter().map(|c| self.mul(c, &scale)).collect();
        let overflow: Vec<_> = modulus[..modulus.len() - 1].iter().map(|c| self.neg(c)).collect();
        let span = self.levels.last().map_or(1, |level| level.span).saturating_mul(2 * overflow.len() - 1);
        let mut extension = self.clone();
        extension.levels.push(Arc::new(Level { name: name.to_owned(), modulus, overflow, span }));
        extension
    }

    /// The root adjoined last. The field is not Q or GF(p).
    pub(crate) fn generator(&self) -> Elem {
        debug_assert!(self.height() > 0);
        Elem::from_coefficients(self.height(), vec![Elem::ZERO, Elem::ONE])
    }

    pub(crate) fn aliases(&self) -> &[Alias] {
        self.aliases.as_deref().map_or(&[], Vec::as_slice)
    }

    pub(crate) fn with_alias(mut self, name: &str, value: Option<Elem>) -> Self {
        Arc::make_mut(self.aliases.get_or_insert_default()).push((name.to_owned(), value));
        self
    }

    pub(crate) fn context(&self) -> &Context {
        &self.context
    }

    pub(crate) fn with_context(&self, context: Context) -> Self {
        Self { modular: self.modular, levels: self.levels.clone(), aliases: self.aliases.clone(), context }
    }

    /// Fails once the time is up; see [`Context::check`].
    pub(crate) fn check(&self) -> Result<()> {
        self.context.check()
    }

    /// The field in which work is counted. Work within counted work goes on the same meter.
    pub(crate) fn metered(&self) -> Self {
        let meter = self.context.meter.clone().unwrap_or_else(|| Arc::new(Meter::new()));
        self.with_context(Context { meter: Some(meter), ..self.context.clone() })
    }

    /// What `task` gives, unless it takes more than so much work.
    pub(crate) fn within_work<T>(&self, work: u64, task: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        let k = self.metered();
        let Some(meter) = &k.context.meter else { return task(&k).map(Some) };
        let outer = meter.limit();
        meter.set_limit(outer.min(meter.spent().saturating_add(work)));
        let result = task(&k);
        meter.set_limit(outer);
        match result {
            Err(Error::Limit(Limit::Time)) => k.check().map(|()| None),
            other => other.map(Some),
        }
    }

    /// The image of an integer.
    pub(crate) fn integer(&self, n: impl Into<Int>) -> Elem {
        let n = n.into();
        match self.modular {
            Some(ring) => Elem::from_residue(n.residue(ring)),
            None => Elem::Int(n),
        }
    }

    /// A uniform element of a finite field; otherwise one with integer coordinates in `-size..=size`.
    pub(crate) fn random(&self, random: &mut Random, size: i64) -> Elem {
        let mut draw = || match self.modular {
            Some(ring) => Elem::from_residue(random.below(ring.p())),
            None => Elem::Int(random.between(-size, size).into()),
        };
        let coordinates: Vec<_> = (0..self.degree()).map(|_| draw()).collect();
        self.element(&coordinates)
    }
}

/// Fields are equal when they are built alike; the context plays no part.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.modular == other.modular && self.levels == other.levels
    }
}

impl Eq for Field {}
