//! Rings and their elements, with Sage's coercions between them.
//!
//! Where Sage would raise an error but the meaning is plain, as for `1/2*x` over GF(7), that meaning is taken.

use std::rc::Rc;

use super::unknown::{Outcome, Unknown};
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{Monomial, MultiPoly};
use crate::error::Error;
use crate::families::Fraction;

/// The most variables in a ring.
pub(crate) const MAX_VARIABLES: usize = 256;

/// How a ring of coefficients relates to the [`Field`] that holds its known elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Extent {
    Integers,
    Exact,
    /// An algebraic extension whose other elements cannot be named, such as `QQbar`.
    Larger,
}

/// A ring of coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Base {
    pub(crate) field: Field,
    pub(crate) extent: Extent,
    pub(crate) generator: Outcome<Elem>,
    /// Tells apart number fields that differ only in a chosen embedding: the line that chose it, or 0.
    pub(super) embedding: usize,
    /// The variables of a field of rational functions over `field`.
    pub(crate) parameters: Vec<String>,
    /// Whether elements print as codes, as under `repr='int'`. A code looks like an integer, but is another element.
    pub(crate) prints_codes: bool,
}

impl Base {
    pub(crate) fn new(field: Field, generator: Elem) -> Self {
        let (extent, parameters) = (Extent::Exact, Vec::new());
        Self { field, extent, generator: Ok(generator), embedding: 0, parameters, prints_codes: false }
    }

    /// Whether the known elements of `other` are elements of this ring.
    fn holds(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.field, &other.field);
        let same_prime = ours.characteristic() == theirs.characteristic();
        match theirs.height() {
            0 => same_prime || (theirs.characteristic() == 0 && other.extent != Extent::Larger),
            _ => {
                same_prime
                    && self.embedding == other.embedding
                    && self.prints_codes == other.prints_codes
                    && ours.levels().starts_with(theirs.levels())
            }
        }
    }

    fn covers(&self, other: &Self) -> bool {
        self.extent >= other.extent
            && self.holds(other)
            && other.parameters.iter().all(|name| self.parameters.contains(name))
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
pub(crate) enum Order {
    Global(Rc<str>),
    Local,
    Other(Unknown),
}

impl Order {
    pub(super) fn mixed() -> Self {
        Self::Other(Unknown::because(
            "rings with different term orders are mixed, and it is not known which Sage keeps",
        ))
    }

    /// Whether both are known, and both global or both local.
    pub(super) fn counts_like(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Global(_), Self::Global(_)) | (Self::Local, Self::Local))
    }
}

impl Default for Order {
    fn default() -> Self {
        Self::Global("degrevlex".into())
    }
}

/// A polynomial ring. Without variables it is its ring of coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Ring {
    pub(crate) base: Rc<Base>,
    pub(crate) names: Vec<String>,
    pub(crate) order: Order,
    /// The polynomials of the symbolic ring, whose variables come in no order.
    pub(super) symbolic: bool,
}

impl Ring {
    pub(crate) fn new(base: impl Into<Rc<Base>>, names: Vec<String>) -> Rc<Self> {
        Rc::new(Self { base: base.into(), names, order: Order::default(), symbolic: false })
    }

    pub(crate) fn field(&self) -> &Field {
        &self.base.field
    }

    /// Whether it has neither variables nor parameters.
    pub(super) fn is_numbers(&self) -> bool {
        self.names.is_empty() && self.base.parameters.is_empty()
    }

    pub(super) fn is_prime_field(&self) -> bool {
        self.is_numbers()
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

    /// The ring that Sage's coercion makes for coefficients in `base`. A new one has the default term order.
    pub(super) fn extended(self: &Rc<Self>, base: &Rc<Base>) -> Rc<Self> {
        if self.base.covers(base) { self.clone() } else { self.over(base).with_order(Order::default()) }
    }

    pub(super) fn with_order(&self, order: Order) -> Rc<Self> {
        Rc::new(Self { order, ..self.clone() })
    }

    /// Whether Sage takes every element of `other` as one of this ring.
    pub(super) fn covers(&self, other: &Self) -> bool {
        self.base.covers(&other.base) && self.has_names_of(other) && self.symbolic >= other.symbolic
    }

    /// Whether Sage has one object for both rings.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        self.names == other.names && self.covers(other) && other.covers(self) && self.order.counts_like(&other.order)
    }

    pub(crate) fn with_names(&self, names: Vec<String>) -> Rc<Self> {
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

    /// The names by which the exponents of a term go.
    fn all_names(&self) -> impl Iterator<Item = &String> {
        self.names.iter().chain(&self.base.parameters)
    }

    fn place(&self, name: &str) -> Option<usize> {
        self.all_names().position(|own| own == name)
    }

    fn has_names_of(&self, other: &Self) -> bool {
        other.names.iter().all(|name| self.place(name).is_some())
    }

    /// The ring in which Sage adds an element of this ring and one of `other`.
    pub(super) fn join(self: &Rc<Self>, other: &Rc<Self>) -> Outcome<Rc<Self>> {
        if Rc::ptr_eq(self, other) || self.covers(other) {
            return Ok(self.clone());
        }
        if other.covers(self) {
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
            (_, []) => Ok(self.extended(base)),
            ([], _) => Ok(other.extended(base)),
            (ours, theirs) => Err(Unknown::because(format!(
                "polynomials of two rings are mixed, one in {} and one in {}",
                ours.join(", "),
                theirs.join(", ")
            ))),
        }
    }

    pub(super) fn element(self: &Rc<Self>, poly: MultiPoly) -> Element {
        Element { ring: self.clone(), poly: Rc::new(poly), denominator: None }
    }

    pub(super) fn quotient(self: &Rc<Self>, fraction: Fraction) -> Outcome<Element> {
        let denominator = (!fraction.is_polynomial()).then(|| Rc::new(fraction.denominator().clone()));
        if denominator.as_ref().is_some_and(|below| (0..self.names.len()).any(|n| below.degree_in(n) > 0)) {
            return Err(Unknown::because("the quotient is not a polynomial"));
        }
        Ok(Element { denominator, ..self.element(fraction.into_numerator()) })
    }

    pub(crate) fn constant(self: &Rc<Self>, c: Elem) -> Element {
        self.element(MultiPoly::constant(c))
    }

    pub(super) fn integer(self: &Rc<Self>, n: Int) -> Element {
        self.constant(self.field().integer(n))
    }

    /// The variables, or the generators of a field.
    pub(super) fn generators(self: &Rc<Self>) -> Outcome<Vec<Element>> {
        match (self.names.len(), self.base.parameters.len()) {
            (0, 0) => Ok(vec![self.constant(self.base.generator.clone()?)]),
            (0, count) | (count, _) => Ok((0..count).map(|n| self.element(MultiPoly::variable(n))).collect()),
        }
    }

    /// The conversion `R(f)`: by the names of the variables or, between rings that share none, by position.
    pub(crate) fn convert(self: &Rc<Self>, f: &Element) -> Outcome<Element> {
        let source = &f.ring;
        if Rc::ptr_eq(self, source) {
            return Ok(f.clone());
        }
        let mut places: Vec<_> = source.names.iter().map(|name| self.place(name)).collect();
        let by_name = source.symbolic || source.names.len() > self.names.len() || places.iter().all(Option::is_some);
        // Over these fields Sage has another kind of ring, which may take the variables by position.
        let (k, is_reordered) = (self.field(), places.iter().zip(0..).any(|(place, n)| *place != Some(n)));
        let is_generic = self.base.extent == Extent::Larger
            || k.height() > 1
            || k.characteristic() >> 29 > 0
            || !self.base.parameters.is_empty();
        if by_name && is_generic && is_reordered && !source.symbolic && source.names.len() == self.names.len() {
            return Err(Unknown::unread("a conversion between rings that list their variables in different orders"));
        }
        if !by_name {
            let apart = source.names.len() == self.names.len() && places.iter().all(Option::is_none);
            places = (0..places.len()).map(|n| apart.then_some(n)).collect();
        }
        self.import(f, &places)
    }

    /// Sends variable n of `f` to variable `places[n]`, and each parameter to its namesake.
    pub(super) fn import(self: &Rc<Self>, f: &Element, places: &[Option<usize>]) -> Outcome<Element> {
        let place = |n: usize| {
            let name = || f.ring.all_names().nth(n).map_or("", String::as_str);
            let stray = || Unknown::because(format!("`{}` is not a variable of the ring in use", name()));
            places.get(n).copied().unwrap_or_else(|| self.place(name())).ok_or_else(stray)
        };
        let width = self.names.len() + self.base.parameters.len();
        let term = |(monomial, c): &(Monomial, Elem)| {
            let mut exponents = vec![0; if monomial.width() == 0 { 0 } else { width }];
            for (n, exponent) in monomial.exponents().enumerate().filter(|power| power.1 > 0) {
                exponents[place(n)?] += exponent;
            }
            Ok((Monomial::new(exponents)?, self.base.image(c, &f.ring.base)?))
        };
        let import = |poly: &MultiPoly| -> Outcome<_> {
            Ok(MultiPoly::new(poly.terms().iter().map(term).collect::<Outcome<_>>()?, self.field()))
        };
        match &f.denominator {
            None => Ok(self.element(import(&f.poly)?)),
            Some(below) => self.quotient(Fraction::new(import(&f.poly)?, import(below)?, self.field())?),
        }
    }
}

pub(super) fn join_bases<'a>(a: &'a Rc<Base>, b: &'a Rc<Base>) -> Outcome<&'a Rc<Base>> {
    let larger = [(a, b), (b, a)].into_iter().find(|(one, other)| one.covers(other));
    larger
        .map(|pair| pair.0)
        .ok_or_else(|| Unknown::unread(format_args!("mixing the fields {} and {}", a.field, b.field)))
}

/// A polynomial, whose coefficients may be quotients of polynomials in the parameters.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub(crate) ring: Rc<Ring>,
    /// The numerator, in the variables and then the parameters.
    pub(crate) poly: Rc<MultiPoly>,
    /// `None` for 1.
    pub(super) denominator: Option<Rc<MultiPoly>>,
}

pub(super) fn integers(context: &Context) -> Rc<Ring> {
    let field = Field::rationals().with_context(context.clone());
    Ring::new(Base { extent: Extent::Integers, ..Base::new(field, Elem::ONE) }, Vec::new())
}
