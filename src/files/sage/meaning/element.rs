//! What is asked of one polynomial: its degree, its derivatives and its values.

use std::rc::Rc;

use super::algebra::{Element, Extent, Order, Ring};
use super::unknown::{Outcome, Unknown};
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::{Monomial, MultiPoly};
use crate::families::Fraction;

/// The work of arithmetic on a number of this size, which grows faster than the size.
pub(super) fn big_weight(bits: u64) -> u64 {
    let blocks = bits / 256;
    blocks + blocks * blocks.isqrt() / 16
}

impl Element {
    pub(super) fn weight(&self) -> u64 {
        let term = |(monomial, c): &(Monomial, Elem)| {
            let coordinates = if c.level() == 0 { 1 } else { self.ring.field().degree() as u64 };
            coordinates * (1 + big_weight(c.bits())) + monomial.width() as u64 / 8
        };
        self.denominator.iter().chain([&self.poly]).flat_map(|poly| poly.terms()).map(term).sum()
    }

    /// The number of the variable that this element is.
    pub(super) fn as_variable(&self) -> Outcome<usize> {
        match self.poly.terms() {
            [(monomial, c)] if self.degree() == 1 && c.is_one() && !self.has_parameters() => Ok(monomial.width() - 1),
            _ => Err(Unknown::because("a variable was expected")),
        }
    }

    pub(super) fn as_constant(&self) -> Outcome<Elem> {
        let constant = self.poly.as_constant().filter(|_| self.denominator.is_none());
        constant.ok_or_else(|| Unknown::because("a number was expected, not a polynomial"))
    }

    pub(crate) fn has_parameters(&self) -> bool {
        self.denominator.is_some()
            || (!self.ring.base.parameters.is_empty() && self.poly.width() > self.ring.names.len())
    }

    pub(crate) fn fraction(&self) -> Outcome<Fraction> {
        let numerator = (*self.poly).clone();
        Ok(match &self.denominator {
            Some(below) => Fraction::new(numerator, (**below).clone(), self.ring.field())?,
            None => numerator.into(),
        })
    }

    /// The total degree of a term in the variables.
    fn degree_of(&self, monomial: &Monomial) -> u64 {
        monomial.exponents().take(self.ring.names.len()).sum()
    }

    /// The total degree in the variables, taken as 0 for zero.
    pub(crate) fn degree(&self) -> u64 {
        self.poly.terms().iter().map(|term| self.degree_of(&term.0)).max().unwrap_or(0)
    }

    pub(super) fn is_homogeneous(&self) -> bool {
        self.poly.terms().windows(2).all(|pair| self.degree_of(&pair[0].0) == self.degree_of(&pair[1].0))
    }

    pub(super) fn derivative(&self, variable: usize) -> Self {
        let poly = self.poly.derivative(variable, self.ring.field());
        Self { denominator: self.denominator.clone().filter(|_| !poly.is_zero()), ..self.ring.element(poly) }
    }

    /// The value at `images`, one for each variable.
    pub(super) fn at(&self, images: &[Self]) -> Outcome<Self> {
        let constants = Ring::new(self.ring.base.clone(), Vec::new());
        let ring = images.iter().try_fold(constants, |ring, image| ring.join(&image.ring))?;
        // Where the orders differ, Sage's choice depends on which variables occur.
        let differs = |image: &Self| !image.ring.names.is_empty() && !image.ring.order.counts_like(&ring.order);
        let ring = if images.iter().any(differs) { ring.with_order(Order::mixed()) } else { ring };
        let (f, k) = (self.ring.over(&ring.base).convert(self)?, ring.field());
        let parameters =
            (0..ring.base.parameters.len()).map(|n| Ok(ring.element(MultiPoly::variable(ring.names.len() + n))));
        let images: Vec<_> =
            images.iter().map(|image| ring.convert(image)).chain(parameters).collect::<Outcome<_>>()?;
        if images.iter().chain([&f]).all(|one| one.denominator.is_none()) {
            let images: Vec<_> = images.into_iter().map(|image| Rc::unwrap_or_clone(image.poly)).collect();
            return Ok(ring.element(f.poly.substitute(&images, k)?));
        }
        let images: Vec<_> = images.iter().map(Self::fraction).collect::<Outcome<_>>()?;
        let value = |poly: &MultiPoly| {
            poly.terms().iter().try_fold(Fraction::from(MultiPoly::ZERO), |sum, (monomial, c)| {
                let (mut powers, c) =
                    (monomial.exponents().zip(&images), Fraction::from(MultiPoly::constant(c.clone())));
                sum.add(&powers.try_fold(c, |term, (n, image)| term.mul(&image.pow(n, k)?, k))?, k)
            })
        };
        let f = f.fraction()?;
        ring.quotient(value(f.numerator())?.div(&value(f.denominator())?, k)?)
    }

    /// A polynomial in two variables divided by its leading coefficient, if it is over a field.
    pub(super) fn monic(&self) -> Outcome<Self> {
        // In a local order, Sage's standard basis also loses components that miss the origin.
        let Order::Global(order) = &self.ring.order else {
            return Err(Unknown::unread("a projective closure under this term order"));
        };
        if !matches!(self.ring.base.extent, Extent::Exact | Extent::Larger) {
            return Ok(self.clone());
        }
        let rank = |monomial: &Monomial| match (&**order, monomial.exponent(0), monomial.exponent(1)) {
            ("lex" | "lp", i, j) => (i, j),
            ("invlex", i, j) => (j, i),
            ("degneglex", i, j) => (i + j, j),
            (_, i, j) => (i + j, i),
        };
        let (terms, k) = (self.poly.terms(), self.ring.field());
        let Some(top) = terms.iter().map(|term| rank(&term.0)).max() else { return Ok(self.clone()) };
        let leading = terms.iter().filter(|term| rank(&term.0) == top).map(|(monomial, c)| {
            Ok((Monomial::new([0, 0].into_iter().chain(monomial.exponents().skip(2)))?, c.clone()))
        });
        self.ring.quotient(Fraction::new((*self.poly).clone(), MultiPoly::new(leading.collect::<Outcome<_>>()?, k), k)?)
    }

    /// Raises every term to the total degree by a power of `variable`.
    pub(super) fn homogenized(&self, variable: usize) -> Outcome<Self> {
        let (degree, unit) = (self.degree(), Monomial::variable(variable));
        let raise = |(monomial, c): &(Monomial, Elem)| {
            Ok((monomial.mul(&unit.pow(degree - self.degree_of(monomial))?)?, c.clone()))
        };
        let terms = self.poly.terms().iter().map(raise).collect::<Outcome<_>>()?;
        Ok(Self { poly: Rc::new(MultiPoly::new(terms, self.ring.field())), ..self.clone() })
    }
}
