//! Rings and their elements, with Sage's coercions between them.
//!
//! Where Sage would raise an error but the meaning is plain, as for `1/2*x` over GF(7), that meaning is taken.

use std::rc::Rc;

use super::value::{Outcome, Unknown, big_weight};
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{Monomial, MultiPoly};
use crate::error::Error;

/// The most variables in a ring.
pub(super) const MAX_VARIABLES: usize = 256;

/// How a ring of coefficients relates to the [`Field`] that holds its known elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Extent {
    Integers,
    Exact,
    /// An algebraic extension whose other elements cannot be named, such as `QQbar`.
    Larger,
}

/// A ring of coefficients.
#[derive(Clone, Debug)]
pub(super) struct Base {
    pub(super) field: Field,
    pub(super) extent: Extent,
    pub(super) generator: Outcome<Elem>,
    /// Tells apart number fields that differ only in a chosen embedding: the line that chose it, or 0.
    pub(super) embedding: usize,
}

impl Base {
    pub(super) fn new(field: Field, generator: Elem) -> Self {
        Self { field, extent: Extent::Exact, generator: Ok(generator), embedding: 0 }
    }

    /// Whether the known elements of `other` are elements of this ring.
    fn holds(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.field, &other.field);
        let same_prime = ours.characteristic() == theirs.characteristic();
        match theirs.height() {
            0 => same_prime || (theirs.characteristic() == 0 && other.extent != Extent::Larger),
            _ => same_prime && self.embedding == other.embedding && ours.levels().starts_with(theirs.levels()),
        }
    }

    fn covers(&self, other: &Self) -> bool {
        self.extent >= other.extent && self.holds(other)
    }

    fn image(&self, c: &Elem, source: &Self) -> Outcome<Elem> {
        let k = &self.field;
        if c.level() > 0 || source.field.characteristic() != 0 {
            let same_prime = k.characteristic() == source.field.characteristic();
            return if same_prime && (c.level() == 0 || self.holds(source)) {
                Ok(c.clone())
            } else {
                Err(Unknown::unread(format_args!("a conversion from {} to {k}", source.field)))
            };
        }
        match c.as_ratio() {
            Some((numerator, denominator)) if k.characteristic() != 0 => {
                divide(&k.integer(numerator.clone()), &k.integer(denominator.clone()), k)
            }
            _ => Ok(c.clone()),
        }
    }
}

pub(super) fn divide(a: &Elem, b: &Elem, k: &Field) -> Outcome<Elem> {
    if b.is_zero() { Err(division_by_zero()) } else { Ok(k.div(a, b)) }
}

pub(super) fn division_by_zero() -> Unknown {
    Error::Invalid("division by zero".into()).into()
}

/// A term order, as far as it decides what `vector_space_dimension` counts.
#[derive(Clone, Debug)]
pub(super) enum Order {
    Global(Rc<str>),
    Local,
    Other(Unknown),
}

impl Default for Order {
    fn default() -> Self {
        Self::Global("degrevlex".into())
    }
}

/// A polynomial ring. Without variables it is its ring of coefficients.
#[derive(Clone, Debug)]
pub(super) struct Ring {
    pub(super) base: Rc<Base>,
    pub(super) names: Vec<String>,
    pub(super) order: Order,
    /// The polynomials of the symbolic ring, whose variables come in no order.
    pub(super) symbolic: bool,
}

impl Ring {
    pub(super) fn new(base: impl Into<Rc<Base>>, names: Vec<String>) -> Rc<Self> {
        Rc::new(Self { base: base.into(), names, order: Order::default(), symbolic: false })
    }

    pub(super) fn field(&self) -> &Field {
        &self.base.field
    }

    pub(super) fn is_prime_field(&self) -> bool {
        self.names.is_empty()
            && self.base.extent == Extent::Exact
            && self.field().height() == 0
            && self.field().characteristic() > 0
    }

    /// Whether every variable has degree 1, as it may not under an order that is not read.
    pub(super) fn has_plain_degree(&self) -> bool {
        !matches!(self.order, Order::Other(_))
    }

    pub(super) fn over(&self, base: &Rc<Base>) -> Rc<Self> {
        Rc::new(Self { base: base.clone(), ..self.clone() })
    }

    pub(super) fn with_names(&self, names: Vec<String>) -> Rc<Self> {
        Rc::new(Self { names, ..self.clone() })
    }

    /// The same ring, over Q if it was over Z.
    pub(super) fn over_fractions(self: &Rc<Self>) -> Rc<Self> {
        match self.base.extent {
            Extent::Integers => self.over(&Rc::new(Base { extent: Extent::Exact, ..(*self.base).clone() })),
            _ => self.clone(),
        }
    }

    pub(super) fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own == name)
    }

    fn has_names_of(&self, other: &Self) -> bool {
        other.names.iter().all(|name| self.names.contains(name))
    }

    /// The ring in which Sage adds an element of this ring and one of `other`.
    pub(super) fn join(self: &Rc<Self>, other: &Rc<Self>) -> Outcome<Rc<Self>> {
        let covers = |a: &Self, b: &Self| a.base.covers(&b.base) && a.has_names_of(b) && a.symbolic >= b.symbolic;
        if Rc::ptr_eq(self, other) || covers(self, other) {
            return Ok(self.clone());
        }
        if covers(other, self) {
            return Ok(other.clone());
        }
        let base = join_bases(&self.base, &other.base)?;
        if self.symbolic || other.symbolic {
            let added = other.names.iter().filter(|name| !self.names.contains(name));
            let names: Vec<_> = self.names.iter().chain(added).cloned().collect();
            if names.len() <= MAX_VARIABLES {
                return Ok(Rc::new(Self { base: base.clone(), names, order: Order::default(), symbolic: true }));
            }
        }
        match (&self.names[..], &other.names[..]) {
            (_, []) => Ok(self.over(base)),
            ([], _) => Ok(other.over(base)),
            (ours, theirs) => Err(Unknown::because(format!(
                "polynomials of two rings are mixed, one in {} and one in {}",
                ours.join(", "),
                theirs.join(", ")
            ))),
        }
    }

    pub(super) fn element(self: &Rc<Self>, poly: MultiPoly) -> Element {
        Element { ring: self.clone(), poly: Rc::new(poly) }
    }

    pub(super) fn constant(self: &Rc<Self>, c: Elem) -> Element {
        self.element(MultiPoly::constant(c))
    }

    pub(super) fn integer(self: &Rc<Self>, n: Int) -> Element {
        self.constant(self.field().integer(n))
    }

    /// The variables, or the generator of a field.
    pub(super) fn generators(self: &Rc<Self>) -> Outcome<Vec<Element>> {
        match self.names.len() {
            0 => Ok(vec![self.constant(self.base.generator.clone()?)]),
            count => Ok((0..count).map(|n| self.element(MultiPoly::variable(n))).collect()),
        }
    }

    /// The conversion `R(f)`: by the names of the variables or, between rings that share none, by position.
    pub(super) fn convert(self: &Rc<Self>, f: &Element) -> Outcome<Element> {
        let source = &f.ring;
        if Rc::ptr_eq(self, source) {
            return Ok(f.clone());
        }
        let mut places: Vec<_> = source.names.iter().map(|name| self.position(name)).collect();
        let by_name = source.symbolic || source.names.len() > self.names.len() || places.iter().all(Option::is_some);
        if !by_name {
            let apart = source.names.len() == self.names.len() && places.iter().all(Option::is_none);
            places = (0..places.len()).map(|n| apart.then_some(n)).collect();
        }
        self.import(f, &places)
    }

    /// Sends variable n of `f` to variable `places[n]`.
    pub(super) fn import(self: &Rc<Self>, f: &Element, places: &[Option<usize>]) -> Outcome<Element> {
        let term = |(monomial, c): &(Monomial, Elem)| {
            let mut exponents = vec![0; if monomial.width() == 0 { 0 } else { self.names.len() }];
            for (n, exponent) in monomial.exponents().enumerate().filter(|power| power.1 > 0) {
                let stray = || Unknown::because(format!("`{}` is not a variable of the ring in use", f.ring.names[n]));
                exponents[places[n].ok_or_else(stray)?] = exponent;
            }
            Ok((Monomial::new(exponents)?, self.base.image(c, &f.ring.base)?))
        };
        Ok(self.element(MultiPoly::new(f.poly.terms().iter().map(term).collect::<Outcome<_>>()?, self.field())))
    }
}

pub(super) fn join_bases<'a>(a: &'a Rc<Base>, b: &'a Rc<Base>) -> Outcome<&'a Rc<Base>> {
    let larger = [(a, b), (b, a)].into_iter().find(|(one, other)| one.covers(other));
    larger
        .map(|pair| pair.0)
        .ok_or_else(|| Unknown::unread(format_args!("mixing the fields {} and {}", a.field, b.field)))
}

#[derive(Clone, Debug)]
pub(super) struct Element {
    pub(super) ring: Rc<Ring>,
    pub(super) poly: Rc<MultiPoly>,
}

impl Element {
    pub(super) fn weight(&self) -> u64 {
        let term = |(monomial, c): &(Monomial, Elem)| {
            let coordinates = if c.level() == 0 { 1 } else { self.ring.field().degree() as u64 };
            coordinates * (1 + big_weight(c.bits())) + monomial.width() as u64 / 8
        };
        self.poly.terms().iter().map(term).sum()
    }

    /// The number of the variable that this element is.
    pub(super) fn as_variable(&self) -> Outcome<usize> {
        match self.poly.terms() {
            [(monomial, c)] if monomial.degree() == 1 && c.is_one() => Ok(monomial.width() - 1),
            _ => Err(Unknown::because("a variable was expected")),
        }
    }

    pub(super) fn as_constant(&self) -> Outcome<Elem> {
        self.poly.as_constant().ok_or_else(|| Unknown::because("a number was expected, not a polynomial"))
    }

    pub(super) fn derivative(&self, variable: usize) -> Self {
        self.ring.element(self.poly.derivative(variable, self.ring.field()))
    }

    /// The value at `images`, one for each variable.
    pub(super) fn at(&self, images: &[Self]) -> Outcome<Self> {
        let constants = Ring::new(self.ring.base.clone(), Vec::new());
        let ring = images.iter().try_fold(constants, |ring, image| ring.join(&image.ring))?;
        let images = images.iter().map(|image| Ok(Rc::unwrap_or_clone(ring.convert(image)?.poly)));
        let images: Vec<_> = images.collect::<Outcome<_>>()?;
        Ok(ring.element(self.ring.over(&ring.base).convert(self)?.poly.substitute(&images, ring.field())?))
    }

    /// Raises every term to the total degree by a power of `variable`.
    pub(super) fn homogenized(&self, variable: usize) -> Outcome<Self> {
        let (degree, unit) = (self.poly.degree(), Monomial::variable(variable));
        let raise =
            |(monomial, c): &(Monomial, Elem)| Ok((monomial.mul(&unit.pow(degree - monomial.degree())?)?, c.clone()));
        let terms = self.poly.terms().iter().map(raise).collect::<Outcome<_>>()?;
        Ok(self.ring.element(MultiPoly::new(terms, self.ring.field())))
    }
}
