//! Quotients of polynomials: what an expression is worth where it may divide by a parameter.

use super::gcd::{gcd, quotient};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::MultiPoly;
use crate::error::{Error, Result};

/// Invariant: lowest terms, and the denominator's last term has the coefficient 1. Equal values are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fraction {
    numerator: MultiPoly,
    denominator: MultiPoly,
}

impl From<MultiPoly> for Fraction {
    fn from(numerator: MultiPoly) -> Self {
        Self { numerator, denominator: MultiPoly::constant(Elem::ONE) }
    }
}

impl Fraction {
    pub(crate) fn new(numerator: MultiPoly, denominator: MultiPoly, k: &Field) -> Result<Self> {
        if denominator.is_zero() {
            return Err(Error::Invalid("division by zero".into()));
        }
        let common = gcd(&numerator, &denominator, k)?;
        let [numerator, denominator] = [quotient(&numerator, &common, k)?, quotient(&denominator, &common, k)?];
        let scale = denominator.terms().last().map_or(Elem::ONE, |term| k.inv(&term.1));
        Ok(Self { numerator: numerator.scale(&scale, k)?, denominator: denominator.scale(&scale, k)? })
    }

    pub(crate) fn numerator(&self) -> &MultiPoly {
        &self.numerator
    }

    pub(crate) fn denominator(&self) -> &MultiPoly {
        &self.denominator
    }

    pub(crate) fn into_numerator(self) -> MultiPoly {
        self.numerator
    }

    pub(crate) fn is_polynomial(&self) -> bool {
        self.denominator.width() == 0
    }

    pub(crate) fn neg(&self, k: &Field) -> Self {
        Self { numerator: self.numerator.neg(k), denominator: self.denominator.clone() }
    }

    pub(crate) fn add(&self, other: &Self, k: &Field) -> Result<Self> {
        let common = gcd(&self.denominator, &other.denominator, k)?;
        let [ours, theirs] = [quotient(&self.denominator, &common, k)?, quotient(&other.denominator, &common, k)?];
        let numerator = self.numerator.mul(&theirs, k)?.add(&other.numerator.mul(&ours, k)?, k)?;
        Self::new(numerator, self.denominator.mul(&theirs, k)?, k)
    }

    pub(crate) fn mul(&self, other: &Self, k: &Field) -> Result<Self> {
        Self::new(self.numerator.mul(&other.numerator, k)?, self.denominator.mul(&other.denominator, k)?, k)
    }

    pub(crate) fn div(&self, other: &Self, k: &Field) -> Result<Self> {
        Self::new(self.numerator.mul(&other.denominator, k)?, self.denominator.mul(&other.numerator, k)?, k)
    }

    pub(crate) fn pow(&self, exponent: u64, k: &Field) -> Result<Self> {
        Ok(Self { numerator: self.numerator.pow(exponent, k)?, denominator: self.denominator.pow(exponent, k)? })
    }

    /// The same quotient with its variables renumbered, in an order that `images` keeps.
    pub(crate) fn renumbered(&self, images: &[MultiPoly], k: &Field) -> Result<Self> {
        let numerator = self.numerator.substitute(images, k)?;
        Ok(Self { numerator, denominator: self.denominator.substitute(images, k)? })
    }
}
