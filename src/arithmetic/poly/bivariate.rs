//! Sparse polynomials in x and y.

use std::borrow::Cow;

use super::Poly;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::work;
use crate::error::Result;
use crate::limits::dense_length;

/// The term c·xⁱ·yʲ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub(crate) i: u64,
    pub(crate) j: u64,
    pub(crate) c: Elem,
}

impl Term {
    pub(crate) fn degree(&self) -> u64 {
        self.i + self.j
    }

    fn key(&self) -> (u64, u64) {
        (self.degree(), self.j)
    }
}

/// Invariant: no zero coefficient, and terms in strictly rising order of total degree, then of j.
/// A jet at the origin is therefore a prefix.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Poly2(Vec<Term>);

impl Poly2 {
    pub(crate) const ZERO: Self = Self(Vec::new());

    /// The sum of any terms.
    pub(crate) fn new(mut terms: Vec<Term>, k: &Field) -> Self {
        work::count(30 * terms.len());
        terms.sort_by_key(Term::key);
        terms.dedup_by(|term, kept| {
            let alike = term.key() == kept.key();
            if alike {
                k.add_assign(&mut kept.c, &term.c);
            }
            alike
        });
        terms.retain(|term| !term.c.is_zero());
        Self(terms)
    }

    /// The sum of terms whose monomials all differ.
    pub(crate) fn from_distinct(terms: impl IntoIterator<Item = Term>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().filter(|term| !term.c.is_zero()).collect();
        work::count(30 * terms.len());
        terms.sort_unstable_by_key(Term::key);
        Self(terms)
    }

    pub(crate) fn monomial(c: Elem, i: u64, j: u64) -> Self {
        Self::from_distinct([Term { i, j, c }])
    }

    /// Σ rows\[j\](x)·yʲ.
    pub(crate) fn from_rows(rows: impl IntoIterator<Item = Poly>) -> Self {
        Self::from_distinct(
            (0..).zip(rows).flat_map(|(j, row)| (0..).zip(row.into_coefficients()).map(move |(i, c)| Term { i, j, c })),
        )
    }

    /// The dense coefficients of 1, y, y², …, each a polynomial in x; refused if too large.
    pub(crate) fn rows(&self) -> Result<Vec<Poly>> {
        let height = if self.is_zero() { 0 } else { dense_length(self.degree_y() + 1)? };
        let mut lengths = vec![0; height];
        for term in &self.0 {
            lengths[term.j as usize] = term.i + 1;
        }
        dense_length(lengths.iter().fold(0, |sum, &length| length.saturating_add(sum)))?;
        let mut rows: Vec<_> = lengths.iter().map(|&length| vec![Elem::ZERO; length as usize]).collect();
        for term in &self.0 {
            rows[term.j as usize][term.i as usize] = term.c.clone();
        }
        Ok(rows.into_iter().map(Poly::new).collect())
    }

    pub(crate) fn terms(&self) -> &[Term] {
        &self.0
    }

    pub(crate) fn into_terms(self) -> Vec<Term> {
        self.0
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The total degree, taken as 0 for the zero polynomial.
    pub(crate) fn degree(&self) -> u64 {
        self.0.last().map_or(0, Term::degree)
    }

    pub(crate) fn degree_x(&self) -> u64 {
        self.0.iter().map(|term| term.i).max().unwrap_or(0)
    }

    pub(crate) fn degree_y(&self) -> u64 {
        self.0.iter().map(|term| term.j).max().unwrap_or(0)
    }

    /// How many levels of a tower the coefficients need.
    pub(crate) fn level(&self) -> u32 {
        self.0.iter().map(|term| term.c.level()).max().unwrap_or(0)
    }

    /// The multiplicity at the origin; `None` for the zero polynomial.
    pub(crate) fn order(&self) -> Option<u64> {
        self.0.first().map(Term::degree)
    }

    /// The terms of total degree below n.
    pub(crate) fn jet(&self, n: u64) -> &[Term] {
        &self.0[..self.0.partition_point(|term| term.degree() < n)]
    }

    /// The polynomial without its terms of total degree n and above.
    pub(crate) fn truncated(mut self, n: u64) -> Self {
        self.0.truncate(self.jet(n).len());
        self
    }

    /// The terms of least total degree, in rising order of j.
    pub(crate) fn lowest_form(&self) -> &[Term] {
        self.jet(self.order().map_or(0, |order| order + 1))
    }

    /// Relabels the exponents by an injective map.
    pub(crate) fn map_exponents(&self, map: impl Fn(u64, u64) -> (u64, u64)) -> Self {
        Self::from_distinct(self.0.iter().map(|term| {
            let (i, j) = map(term.i, term.j);
            Term { i, j, c: term.c.clone() }
        }))
    }

    /// The polynomial f(y, x).
    pub(crate) fn transposed(&self) -> Self {
        self.map_exponents(|i, j| (j, i))
    }

    pub(crate) fn add(&self, other: &Self, k: &Field) -> Self {
        Self::new([self.terms(), other.terms()].concat(), k)
    }

    pub(crate) fn sub(&self, other: &Self, k: &Field) -> Self {
        self.add(&other.scale(&k.neg(&Elem::ONE), k), k)
    }

    pub(crate) fn scale(&self, factor: &Elem, k: &Field) -> Self {
        if factor.is_zero() {
            return Self::ZERO;
        }
        self.map_coefficients(|c| k.mul(c, factor))
    }

    /// Applies a map that takes no coefficient to zero.
    pub(crate) fn map_coefficients(&self, map: impl Fn(&Elem) -> Elem) -> Self {
        Self(self.0.iter().map(|term| Term { c: map(&term.c), ..*term }).collect())
    }

    /// A multiple with integer coordinates, unless that would be much longer.
    pub(crate) fn with_fewer_fractions(&self, k: &Field) -> Cow<'_, Self> {
        let common = k.short_common_denominator(self.0.iter().map(|term| &term.c));
        if common.is_one() { Cow::Borrowed(self) } else { Cow::Owned(self.map_coefficients(|c| c.cleared(&common))) }
    }

    /// In characteristic 0, the rational multiple with coprime integer coordinates.
    pub(crate) fn primitive(&self, k: &Field) -> Self {
        self.scale(&k.primitive_scale(self.0.iter().map(|term| &term.c)), k)
    }

    /// The same, in place.
    pub(crate) fn into_primitive(mut self, k: &Field) -> Self {
        let scale = k.primitive_scale(self.0.iter().map(|term| &term.c));
        if !scale.is_one() {
            self.0.iter_mut().for_each(|term| term.c = k.mul(&term.c, &scale));
        }
        self
    }

    /// The polynomial f(a·x, b·y), where neither factor is zero.
    pub(crate) fn stretched(mut self, factors: [&Elem; 2], k: &Field) -> Result<Self> {
        for (axis, factor) in factors.into_iter().enumerate().filter(|(_, factor)| !factor.is_one()) {
            let mut powers = vec![Elem::ONE];
            for term in &mut self.0 {
                let exponent = [term.i, term.j][axis] as usize;
                while powers.len() <= exponent {
                    k.check()?;
                    powers.push(k.mul(&powers[powers.len() - 1], factor));
                }
                term.c = k.mul(&term.c, &powers[exponent]);
            }
        }
        Ok(self)
    }

    pub(crate) fn derivative_x(&self, k: &Field) -> Self {
        let terms = self.0.iter().filter(|term| term.i > 0);
        Self::from_distinct(terms.map(|t| Term { i: t.i - 1, j: t.j, c: k.mul(&t.c, &k.integer(t.i)) }))
    }

    pub(crate) fn derivative_y(&self, k: &Field) -> Self {
        self.transposed().derivative_x(k).transposed()
    }

    pub(crate) fn evaluate(&self, [x, y]: &[Elem; 2], k: &Field) -> Result<Elem> {
        let mut value = Elem::ZERO;
        for term in &self.0 {
            k.check()?;
            k.add_mul(&mut value, &term.c, &k.mul(&k.pow(x, term.i)?, &k.pow(y, term.j)?));
        }
        Ok(value)
    }
}
