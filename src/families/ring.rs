//! The ring of polynomials in the parameters: dense for one of them, and sparse for several.

use super::gcd::gcd;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Monomial, MultiPoly, Poly};
use crate::error::{Error, Result};

/// A polynomial in the parameters. The default is zero.
pub(super) trait Coefficient: Clone + Default + PartialEq {
    fn from_sparse(f: &MultiPoly) -> Result<Self>;
    fn to_sparse(&self, k: &Field) -> Result<MultiPoly>;
    fn one() -> Self;
    fn is_zero(&self) -> bool;
    fn is_constant(&self) -> bool;
    /// The elements that are stored. The last is not zero.
    fn elements(&self) -> impl DoubleEndedIterator<Item = &Elem> + ExactSizeIterator;
    fn plus(&self, other: &Self, k: &Field) -> Result<Self>;
    fn times(&self, other: &Self, k: &Field) -> Result<Self>;
    fn scaled(&self, factor: &Elem, k: &Field) -> Result<Self>;
    /// The quotient, if there is no remainder.
    fn over(&self, divisor: &Self, k: &Field) -> Result<Option<Self>>;
    /// A greatest common divisor.
    fn common(&self, other: &Self, k: &Field) -> Result<Self>;

    fn is_one(&self) -> bool {
        self.is_constant() && self.elements().next().is_some_and(Elem::is_one)
    }

    fn negated(&self, k: &Field) -> Result<Self> {
        self.scaled(&k.neg(&Elem::ONE), k)
    }

    fn over_exactly(&self, divisor: &Self, k: &Field) -> Result<Self> {
        self.over(divisor, k)?.ok_or_else(inexact)
    }
}

pub(super) fn inexact() -> Error {
    Error::Internal("a division in the parameters left a remainder".into())
}

/// Divides polynomials by their gcd, and by the constant that makes them smallest, and returns that gcd. The first is
/// not zero.
pub(super) fn make_primitive<C: Coefficient>(list: &mut [&mut C], k: &Field) -> Result<C> {
    let mut common = list.iter().min_by_key(|c| c.elements().len()).map_or_else(C::one, |c| (**c).clone());
    for c in list.iter() {
        if common.is_constant() {
            break;
        }
        if **c != common {
            common = common.common(c, k)?;
        }
    }
    if !common.is_constant() {
        for c in list.iter_mut() {
            **c = c.over_exactly(&common, k)?;
        }
    }
    let scale_all = |list: &mut [&mut C], factor: Elem| -> Result<()> {
        for c in list.iter_mut().filter(|_| !factor.is_one()) {
            **c = c.scaled(&factor, k)?;
        }
        Ok(())
    };
    let leading = list[0].elements().next_back().cloned().unwrap_or(Elem::ONE);
    match leading.as_ratio().filter(|_| k.characteristic() == 0) {
        Some((numerator, _)) if numerator.is_negative() => scale_all(list, k.neg(&Elem::ONE))?,
        Some(_) => {}
        None => scale_all(list, k.inv(&leading))?,
    }
    let factor = k.primitive_scale(list.iter().flat_map(|c| c.elements()));
    scale_all(list, factor).map(|()| common)
}

impl Coefficient for Poly {
    fn from_sparse(f: &MultiPoly) -> Result<Self> {
        f.to_univariate(0)?.ok_or_else(|| Error::Internal("there is a second parameter".into()))
    }

    fn to_sparse(&self, k: &Field) -> Result<MultiPoly> {
        let terms = (0..).zip(self.coefficients()).map(|(n, c)| Ok((Monomial::new([n])?, c.clone())));
        Ok(MultiPoly::new(terms.collect::<Result<_>>()?, k))
    }

    fn one() -> Self {
        Self::one()
    }

    fn is_zero(&self) -> bool {
        self.is_zero()
    }

    fn is_constant(&self) -> bool {
        self.is_constant()
    }

    fn elements(&self) -> impl DoubleEndedIterator<Item = &Elem> + ExactSizeIterator {
        self.coefficients().iter()
    }

    fn plus(&self, other: &Self, k: &Field) -> Result<Self> {
        Ok(self.add(other, k))
    }

    fn times(&self, other: &Self, k: &Field) -> Result<Self> {
        Ok(match (self.coefficients(), other.coefficients()) {
            ([c], _) => other.scale(c, k),
            (_, [c]) => self.scale(c, k),
            _ => self.mul(other, k),
        })
    }

    fn scaled(&self, factor: &Elem, k: &Field) -> Result<Self> {
        Ok(self.scale(factor, k))
    }

    fn over(&self, divisor: &Self, k: &Field) -> Result<Option<Self>> {
        Ok(match divisor.coefficients() {
            [c] => Some(self.scale(&k.inv(c), k)),
            _ => self.checked_div(divisor, k),
        })
    }

    fn common(&self, other: &Self, k: &Field) -> Result<Self> {
        self.gcd(other, k)
    }
}

impl Coefficient for MultiPoly {
    fn from_sparse(f: &MultiPoly) -> Result<Self> {
        Ok(f.clone())
    }

    fn to_sparse(&self, _: &Field) -> Result<MultiPoly> {
        Ok(self.clone())
    }

    fn one() -> Self {
        Self::constant(Elem::ONE)
    }

    fn is_zero(&self) -> bool {
        self.is_zero()
    }

    fn is_constant(&self) -> bool {
        self.terms().last().is_none_or(|term| term.0.width() == 0)
    }

    fn elements(&self) -> impl DoubleEndedIterator<Item = &Elem> + ExactSizeIterator {
        self.terms().iter().map(|term| &term.1)
    }

    fn plus(&self, other: &Self, k: &Field) -> Result<Self> {
        self.add(other, k)
    }

    fn times(&self, other: &Self, k: &Field) -> Result<Self> {
        self.mul(other, k)
    }

    fn scaled(&self, factor: &Elem, k: &Field) -> Result<Self> {
        self.scale(factor, k)
    }

    fn over(&self, divisor: &Self, k: &Field) -> Result<Option<Self>> {
        self.checked_div(divisor, k)
    }

    fn common(&self, other: &Self, k: &Field) -> Result<Self> {
        gcd(self, other, k)
    }
}
