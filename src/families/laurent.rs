//! Laurent polynomials in z whose coefficients depend on the parameters.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::ring::{Coefficient, make_primitive};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{MultiPoly, Sum};
use crate::error::Result;
use crate::limits::{Limit, MAX_EXPANSION_BITS};

/// What an element takes in memory apart from its digits.
const ELEMENT_BITS: u64 = 256;

/// The memory that a computation holds, which the input's size does not bound.
#[derive(Default)]
pub(super) struct Memory(u64);

impl Memory {
    pub(super) fn hold<'a, C: Coefficient + 'a>(&mut self, list: impl IntoIterator<Item = &'a C>) -> Result<()> {
        self.0 += list.into_iter().flat_map(C::elements).map(|c| ELEMENT_BITS + c.bits()).sum::<u64>();
        if self.0 > 4 * MAX_EXPANSION_BITS { Err(Limit::WorkingSize.into()) } else { Ok(()) }
    }
}

/// The coefficients that are not zero, by their exponents.
#[derive(Clone, Default)]
pub(super) struct Laurent<C>(BTreeMap<i128, C>);

impl<C> FromIterator<(i128, C)> for Laurent<C> {
    fn from_iter<I: IntoIterator<Item = (i128, C)>>(terms: I) -> Self {
        Self(terms.into_iter().collect())
    }
}

impl<C: Coefficient> Laurent<C> {
    pub(super) fn term(exponent: i128, c: C) -> Self {
        Self([(exponent, c)].into())
    }

    pub(super) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn order(&self) -> i128 {
        self.0.first_key_value().map_or(0, |term| *term.0)
    }

    pub(super) fn degree(&self) -> i128 {
        self.0.last_key_value().map_or(0, |term| *term.0)
    }

    pub(super) fn leading(&self) -> C {
        self.0.last_key_value().map(|term| term.1.clone()).unwrap_or_default()
    }

    pub(super) fn coefficients(&self) -> impl Iterator<Item = &C> {
        self.0.values()
    }

    /// The polynomial, of order 0, with z as the variable of this number. That follows the parameters.
    pub(super) fn to_sparse(&self, z: usize, k: &Field) -> Result<MultiPoly> {
        let mut sum = Sum::default();
        for (&n, c) in &self.0 {
            sum.push(c.to_sparse(k)?.mul(&MultiPoly::variable(z).pow(n as u64, k)?, k)?, k)?;
        }
        sum.finish(k)
    }

    /// The product with zⁿ.
    pub(super) fn shifted(&self, n: i128) -> Self {
        Self(self.0.iter().map(|(exponent, c)| (exponent + n, c.clone())).collect())
    }

    pub(super) fn add_term(&mut self, exponent: i128, c: C, k: &Field) -> Result<()> {
        match self.0.entry(exponent) {
            Entry::Vacant(place) => drop(place.insert(c)),
            Entry::Occupied(mut place) => match place.get().plus(&c, k)? {
                sum if sum.is_zero() => drop(place.remove()),
                sum => *place.get_mut() = sum,
            },
        }
        Ok(())
    }

    /// Adds c·zⁿ·f, where c is not zero.
    fn add_multiple(&mut self, c: &C, n: i128, f: &Self, k: &Field) -> Result<()> {
        k.check()?;
        f.0.iter().try_for_each(|(exponent, d)| self.add_term(exponent + n, c.times(d, k)?, k))
    }

    pub(super) fn add_product(&mut self, a: &Self, b: &Self, k: &Field) -> Result<()> {
        a.0.iter().try_for_each(|(&n, c)| self.add_multiple(c, n, b, k))
    }

    /// Multiplies by a factor that is not zero.
    pub(super) fn scale(&mut self, factor: &C, k: &Field) -> Result<()> {
        for c in self.0.values_mut().filter(|_| !factor.is_one()) {
            *c = c.times(factor, k)?;
        }
        Ok(())
    }

    pub(super) fn negated(&self, k: &Field) -> Result<Self> {
        self.0.iter().map(|(&n, c)| Ok((n, c.negated(k)?))).collect::<Result<_>>().map(Self)
    }

    /// The primitive part, and the content that multiplies it. The polynomial is not zero.
    pub(super) fn primitive(&self, k: &Field) -> Result<(Self, C)> {
        let mut part = self.clone();
        make_primitive(&mut part.0.values_mut().rev().collect::<Vec<_>>(), k)?;
        let content = self.leading().over_exactly(&part.leading(), k)?;
        Ok((part, content))
    }

    /// The quotient by a primitive polynomial of order 0, if there is no remainder. By Gauss's lemma it has no
    /// denominators.
    pub(super) fn over(&self, divisor: &Self, k: &Field) -> Result<Option<Self>> {
        let (mut rest, mut quotient, mut memory) = (self.clone(), BTreeMap::new(), Memory::default());
        let (order, leading) = (self.order(), divisor.leading());
        while let Some((&top, c)) = rest.0.last_key_value() {
            let n = top - divisor.degree();
            let Some(c) = (if n < order { None } else { c.over(&leading, k)? }) else { return Ok(None) };
            memory.hold([&c])?;
            rest.add_multiple(&c.negated(k)?, n, divisor, k)?;
            quotient.insert(n, c);
        }
        Ok(Some(Self(quotient)))
    }

    /// For polynomials f and g of order 0: a gcd r over the field of fractions, and the v of degree below that of
    /// f for which f divides r − v·g. Together, r and v are primitive.
    pub(super) fn euclid(f: &Self, g: &Self, k: &Field) -> Result<[Self; 2]> {
        let (mut a, mut b) = ([g.clone(), Self::term(0, C::one())], [f.clone(), Self::default()]);
        loop {
            let (leading, mut memory) = (b[0].leading(), Memory::default());
            while !a[0].is_zero() && a[0].degree() >= b[0].degree() {
                let (n, top) = (a[0].degree() - b[0].degree(), a[0].leading().negated(k)?);
                memory.hold([&top])?;
                for (ours, theirs) in a.iter_mut().zip(&b) {
                    ours.scale(&leading, k)?;
                    ours.add_multiple(&top, n, theirs, k)?;
                }
            }
            if a[0].is_zero() {
                return Ok(b);
            }
            make_primitive(&mut a.iter_mut().flat_map(|part| part.0.values_mut().rev()).collect::<Vec<_>>(), k)?;
            if a[0].degree() == 0 {
                return Ok(a);
            }
            std::mem::swap(&mut a, &mut b);
        }
    }
}

/// A Laurent polynomial over the field of fractions.
#[derive(Clone)]
pub(super) struct LaurentFraction<C> {
    pub(super) numerator: Laurent<C>,
    pub(super) denominator: C,
}

impl<C: Coefficient> From<Laurent<C>> for LaurentFraction<C> {
    fn from(numerator: Laurent<C>) -> Self {
        Self { numerator, denominator: C::one() }
    }
}

impl<C: Coefficient> LaurentFraction<C> {
    pub(super) fn zero() -> Self {
        Laurent::default().into()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The quotient in lowest terms.
    pub(super) fn new(numerator: Laurent<C>, denominator: C, k: &Field) -> Result<Self> {
        Self { numerator, denominator }.reduced(k)
    }

    pub(super) fn reduced(mut self, k: &Field) -> Result<Self> {
        if !self.denominator.is_one() {
            let parts = std::iter::once(&mut self.denominator).chain(self.numerator.0.values_mut());
            make_primitive(&mut parts.collect::<Vec<_>>(), k)?;
        }
        Ok(self)
    }

    /// Adds a·b, and leaves the sum to be reduced.
    pub(super) fn add_product(&mut self, a: &Self, b: &Self, k: &Field) -> Result<()> {
        if a.is_zero() || b.is_zero() {
            return Ok(());
        }
        let mut theirs = a.denominator.times(&b.denominator, k)?;
        if self.is_zero() || theirs == self.denominator {
            self.denominator = theirs;
            return self.numerator.add_product(&a.numerator, &b.numerator, k);
        }
        let mut ours = self.denominator.clone();
        make_primitive(&mut [&mut ours, &mut theirs], k)?;
        self.numerator.scale(&theirs, k)?;
        self.denominator = self.denominator.times(&theirs, k)?;
        let (short, long) = if a.numerator.0.len() <= b.numerator.0.len() { (a, b) } else { (b, a) };
        let mut factor = short.numerator.clone();
        factor.scale(&ours, k)?;
        self.numerator.add_product(&factor, &long.numerator, k)
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = &C> {
        self.numerator.coefficients().chain([&self.denominator])
    }
}
