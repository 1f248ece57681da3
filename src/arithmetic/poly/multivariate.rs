//! Sparse polynomials in any number of variables: the values of the expressions that users write.
//!
//! Variables are numbered from 0, and a polynomial does not know how many its ring has. Every operation
//! that can grow checks the limits first. Products and powers are in `expand.rs`.

use std::collections::BTreeMap;

use super::{Monomial, Poly, Poly2, Term};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::work;
use crate::error::Result;
use crate::limits::{Limit, MAX_CONSTANT_BITS, MAX_EXPANSION_BITS, MAX_NESTING, MAX_TERMS, dense_length};

/// Invariant: no zero coefficient, and monomials in strictly rising lexicographic order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct MultiPoly(Vec<(Monomial, Elem)>);

impl MultiPoly {
    pub(crate) const ZERO: Self = Self(Vec::new());

    /// The sum of any terms.
    pub(crate) fn new(mut terms: Vec<(Monomial, Elem)>, k: &Field) -> Self {
        work::count(100 * terms.len());
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|term, kept| {
            let alike = term.0 == kept.0;
            if alike {
                k.add_assign(&mut kept.1, &term.1);
            }
            alike
        });
        terms.retain(|term| !term.1.is_zero());
        Self(terms)
    }

    pub(crate) fn term(monomial: Monomial, c: Elem) -> Self {
        if c.is_zero() { Self::ZERO } else { Self(vec![(monomial, c)]) }
    }

    pub(crate) fn constant(c: Elem) -> Self {
        Self::term(Monomial::default(), c)
    }

    pub(crate) fn variable(index: usize) -> Self {
        Self::term(Monomial::variable(index), Elem::ONE)
    }

    pub(crate) fn terms(&self) -> &[(Monomial, Elem)] {
        &self.0
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The value, if no variable occurs.
    pub(crate) fn as_constant(&self) -> Option<Elem> {
        (self.width() == 0).then(|| self.0.first().map_or(Elem::ZERO, |term| term.1.clone()))
    }

    /// One more than the last variable that occurs.
    pub(crate) fn width(&self) -> usize {
        self.0.iter().map(|term| term.0.width()).max().unwrap_or(0)
    }

    /// The total degree, taken as 0 for the zero polynomial.
    pub(crate) fn degree(&self) -> u64 {
        self.0.iter().map(|term| term.0.degree()).max().unwrap_or(0)
    }

    /// The degree in one variable: 0 if it does not occur.
    pub(crate) fn degree_in(&self, variable: usize) -> u64 {
        self.0.iter().map(|term| term.0.exponent(variable)).max().unwrap_or(0)
    }

    pub(crate) fn is_homogeneous(&self) -> bool {
        self.0.windows(2).all(|pair| pair[0].0.degree() == pair[1].0.degree())
    }

    /// The memory held, in bits.
    pub(crate) fn weight(&self) -> u64 {
        self.0.iter().map(|term| Sum::TERM_BITS + term_size(term).unwrap_or(MAX_CONSTANT_BITS)).sum()
    }

    /// The sum of two polynomials. A long sum takes linear time only through [`Sum`].
    pub(crate) fn add(&self, other: &Self, k: &Field) -> Result<Self> {
        let mut sum = Sum::default();
        sum.push(self.clone(), k)?;
        sum.push(other.clone(), k)?;
        sum.finish(k)
    }

    pub(crate) fn sub(&self, other: &Self, k: &Field) -> Result<Self> {
        self.add(&other.neg(k), k)
    }

    pub(crate) fn neg(&self, k: &Field) -> Self {
        Self(self.0.iter().map(|(monomial, c)| (monomial.clone(), k.neg(c))).collect())
    }

    pub(crate) fn scale(&self, factor: &Elem, k: &Field) -> Result<Self> {
        self.mul(&Self::constant(factor.clone()), k)
    }

    pub(crate) fn derivative(&self, variable: usize, k: &Field) -> Self {
        let divisor = Monomial::variable(variable);
        let derive = |(monomial, c): &(Monomial, Elem)| {
            Some((monomial.checked_div(&divisor)?, k.mul(c, &k.integer(monomial.exponent(variable)))))
        };
        Self::new(self.0.iter().filter_map(derive).collect(), k)
    }

    /// Replaces each variable n by `images[n]`, all at once. Variables past the end of `images` stay.
    pub(crate) fn substitute(&self, images: &[Self], k: &Field) -> Result<Self> {
        let images: Vec<_> =
            (0..self.width()).map(|n| images.get(n).cloned().unwrap_or_else(|| Self::variable(n))).collect();
        if images.iter().any(|image| image.0.len() > 1) {
            // Horner's rule recurses once for each variable.
            return if images.len() > MAX_NESTING {
                Err(Limit::Expansion.into())
            } else {
                horner(&self.0, 0, &images, k)
            };
        }
        let mut sum = Sum::default();
        for (monomial, c) in &self.0 {
            let mut powers = monomial.exponents().zip(&images).filter(|power| power.0 > 0);
            let term = powers.try_fold(Self::constant(c.clone()), |term, (n, image)| term.mul(&image.pow(n, k)?, k))?;
            sum.push(term, k)?;
        }
        sum.finish(k)
    }

    /// The quotient, unless the division leaves a remainder or the divisor is zero.
    pub(crate) fn checked_div(&self, divisor: &Self, k: &Field) -> Result<Option<Self>> {
        self.divide(divisor, None, k)
    }

    /// What is left once no term is a multiple of the last one of `divisor`.
    pub(crate) fn remainder(&self, divisor: &Self, k: &Field) -> Result<Self> {
        let mut terms = Vec::new();
        Ok(self.divide(divisor, Some(&mut terms), k)?.map_or_else(|| self.clone(), |_| Self::new(terms, k)))
    }

    /// The quotient. Unless there is room for a `remainder`, there must be none.
    fn divide(
        &self,
        divisor: &Self,
        mut remainder: Option<&mut Vec<(Monomial, Elem)>>,
        k: &Field,
    ) -> Result<Option<Self>> {
        let Some(((leading, c), lower)) = divisor.0.split_last() else { return Ok(None) };
        let inverse = k.try_inv(c)?;
        if leading.width() == 0 {
            return self.scale(&inverse, k).map(Some);
        }
        let mut rest: BTreeMap<_, _> = self.0.iter().cloned().collect();
        let (mut quotient, mut size) = (Vec::new(), 0);
        while let Some((monomial, c)) = rest.pop_last() {
            if c.is_zero() {
                continue;
            }
            k.check()?;
            work::count(100 * divisor.0.len());
            let Some(monomial) = monomial.checked_div(leading) else {
                let Some(remainder) = &mut remainder else { return Ok(None) };
                remainder.push((monomial, c));
                continue;
            };
            let term = (monomial, k.mul(&c, &inverse));
            for (monomial, c) in lower {
                k.sub_mul(rest.entry(monomial.mul(&term.0)?).or_default(), c, &term.1);
            }
            size += term_size(&term)?;
            check_size((quotient.len() + rest.len()) * 4, size)?;
            quotient.push(term);
        }
        Ok(Some(Self::new(quotient, k)))
    }

    /// The dense form, if no other variable than `variable` occurs.
    pub(crate) fn to_univariate(&self, variable: usize) -> Result<Option<Poly>> {
        if self.0.iter().any(|(monomial, _)| monomial.degree() != monomial.exponent(variable)) {
            return Ok(None);
        }
        let mut coefficients = vec![Elem::ZERO; dense_length(self.degree() + 1)?];
        for (monomial, c) in &self.0 {
            coefficients[monomial.degree() as usize] = c.clone();
        }
        Ok(Some(Poly::new(coefficients)))
    }

    /// The polynomial in the first two variables with these terms.
    pub(crate) fn from_poly2(f: &Poly2, k: &Field) -> Result<Self> {
        let terms = f.terms().iter().map(|term| Ok((Monomial::new([term.i, term.j])?, term.c.clone())));
        Ok(Self::new(terms.collect::<Result<_>>()?, k))
    }

    /// The polynomial in the first two variables, whose exponents must tell the terms apart.
    pub(crate) fn into_poly2(self) -> Poly2 {
        let term = |(monomial, c): (Monomial, Elem)| Term { i: monomial.exponent(0), j: monomial.exponent(1), c };
        Poly2::from_distinct(self.0.into_iter().map(term))
    }
}

/// The value of terms that agree in the variables before `variable`, with those variables left out.
fn horner(terms: &[(Monomial, Elem)], variable: usize, images: &[MultiPoly], k: &Field) -> Result<MultiPoly> {
    let Some(image) = images.get(variable) else { return Ok(MultiPoly::constant(terms[0].1.clone())) };
    let (mut value, mut pending) = (MultiPoly::ZERO, terms.last().map_or(0, |term| term.0.exponent(variable)));
    for group in terms.chunk_by(|a, b| a.0.exponent(variable) == b.0.exponent(variable)).rev() {
        let exponent = group[0].0.exponent(variable);
        value = value.mul(&image.pow(pending - exponent, k)?, k)?.add(&horner(group, variable + 1, images, k)?, k)?;
        pending = exponent;
    }
    value.mul(&image.pow(pending, k)?, k)
}

/// The bits that a term holds beyond its fixed size.
fn term_size((monomial, c): &(Monomial, Elem)) -> Result<u64, Limit> {
    let mut size = 32 * monomial.width().saturating_sub(4) as u64;
    c.for_each_ratio(&mut |numerator, denominator| size += numerator.bits() + denominator.bits());
    if size > MAX_CONSTANT_BITS && c.bits() > MAX_CONSTANT_BITS { Err(Limit::Constant) } else { Ok(size) }
}

fn check_size(terms: usize, bits: u64) -> Result<(), Limit> {
    if terms > MAX_TERMS || bits > MAX_EXPANSION_BITS { Err(Limit::Expansion) } else { Ok(()) }
}

/// A sum that is collected only when it has doubled, so that any number of summands takes linear time,
/// up to sorting.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sum {
    terms: Vec<(Monomial, Elem)>,
    bits: u64,
    /// The weight after like terms were last collected.
    collected: u64,
}

impl Sum {
    /// The bits of a term apart from those of its coefficient.
    const TERM_BITS: u64 = 8 * size_of::<(Monomial, Elem)>() as u64;
    /// Below this weight, terms are collected only at the end.
    const LIGHT: u64 = 1 << 25;

    pub(crate) fn push(&mut self, summand: MultiPoly, k: &Field) -> Result<()> {
        for term in &summand.0 {
            self.bits += term_size(term)?;
        }
        if self.terms.is_empty() {
            self.terms = summand.0;
        } else {
            self.terms.extend(summand.0);
        }
        if self.weight() > 2 * self.collected + Self::LIGHT { self.collect(k) } else { Ok(()) }
    }

    pub(crate) fn finish(mut self, k: &Field) -> Result<MultiPoly> {
        self.collect(k)?;
        Ok(MultiPoly(self.terms))
    }

    /// The memory held, in bits.
    pub(crate) fn weight(&self) -> u64 {
        self.terms.len() as u64 * Self::TERM_BITS + self.bits
    }

    fn collect(&mut self, k: &Field) -> Result<()> {
        k.check()?;
        self.terms = MultiPoly::new(std::mem::take(&mut self.terms), k).0;
        self.bits = self.terms.iter().map(term_size).sum::<Result<_, _>>()?;
        self.collected = self.weight();
        Ok(check_size(self.terms.len(), self.bits)?)
    }
}
