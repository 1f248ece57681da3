//! The equation of a curve in its normal form, and its repeated components.

use super::{Poly2, Term};
use crate::arithmetic::field::{Elem, Field};
use crate::error::{Error, Result};

impl Poly2 {
    /// The multiple that reads best: its first printed coefficient is 1 or a positive integer.
    pub(crate) fn unit_normal(&self, k: &Field) -> Self {
        let first = self.terms().iter().find(|term| term.degree() == self.degree());
        let Some(Term { c, .. }) = first else { return Self::ZERO };
        match c.as_ratio().filter(|_| k.characteristic() == 0) {
            // Dividing by a long number would cost a gcd for each term.
            Some((n, _)) => self.scale(&k.integer(if n.is_negative() { -1_i64 } else { 1 }), k).into_primitive(k),
            None => self.scale(&k.inv(c), k).into_primitive(k),
        }
    }

    /// The quotient by a known divisor.
    pub(crate) fn exact_quotient(&self, divisor: &Self, k: &Field) -> Result<Self> {
        self.checked_div(divisor, k)?.ok_or_else(|| Error::Internal("a greatest common divisor does not divide".into()))
    }

    /// A polynomial whose components are the repeated ones of this one. The field is perfect.
    pub(crate) fn repeated_part(&self, k: &Field) -> Result<Self> {
        self.gcd(&self.derivative_y(k), k)?.gcd(&self.derivative_x(k), k)
    }

    /// The product of the distinct irreducible factors. The polynomial is not zero, and the field is perfect.
    pub(crate) fn radical(&self, k: &Field) -> Result<Self> {
        if self.degree() == 0 {
            return Ok(self.clone());
        }
        // These are the factors whose power the characteristic does not divide, so what is left is a p-th power.
        let (repeated, p) = (self.repeated_part(k)?, k.characteristic());
        let simple = self.exact_quotient(&repeated, k)?;
        if p == 0 {
            return Ok(simple);
        }
        let root = |term: &Term| Ok(Term { i: term.i / p, j: term.j / p, c: k.frobenius_root(&term.c)? });
        let terms = repeated.without_components(&simple, k)?.terms().iter().map(root).collect::<Result<Vec<_>>>()?;
        Self::from_distinct(terms).radical(k)?.mul(&simple, k)
    }

    /// Reduced polynomials with exponents, whose product is this one up to a constant. It is not zero.
    pub(crate) fn squarefree_parts(&self, k: &Field) -> Result<Vec<(Self, u64)>> {
        let [a, b] = self.least_exponents();
        let axes = [(1, 0, a), (0, 1, b)].into_iter().filter(|axis| axis.2 > 0);
        let mut parts: Vec<_> = axes.map(|(i, j, exponent)| (Self::monomial(Elem::ONE, i, j), exponent)).collect();
        let mut rest = self.map_exponents(|i, j| (i - a, j - b));
        while rest.degree() > 0 {
            let (radical, mut exponent) = (rest.radical(k)?, 0);
            while let Some(quotient) = rest.checked_div(&radical, k)? {
                (rest, exponent) = (quotient, exponent + 1);
            }
            parts.push((radical, exponent));
        }
        Ok(parts)
    }

    /// The polynomial without any of the components of `unwanted`.
    pub(crate) fn without_components(&self, unwanted: &Self, k: &Field) -> Result<Self> {
        let (mut rest, mut common) = (self.clone(), unwanted.clone());
        while common.degree() > 0 {
            common = rest.gcd(&common, k)?;
            rest = rest.exact_quotient(&common, k)?;
        }
        Ok(rest)
    }

    /// The same zeros, with x and y as factors at most once. That keeps the degree of a sparse curve low.
    pub(crate) fn with_simple_axes(&self) -> Self {
        let [a, b] = self.least_exponents().map(|exponent| exponent.saturating_sub(1));
        self.map_exponents(|i, j| (i - a, j - b))
    }
}
