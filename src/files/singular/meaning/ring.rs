//! Rings: their fields, variables and orderings.

use std::collections::HashSet;
use std::rc::Rc;

use super::functions::as_variable;
use super::names::Time;
use super::operators::{DROPPED_TERMS, division_by_zero};
use super::session::Session;
use super::value::{Data, Fault, Notes, Outcome, Reason};
use crate::arithmetic::field::{Elem, Field, is_prime};
use crate::arithmetic::poly::{Monomial, MultiPoly};
use crate::files::singular::claims::Ordering;
use crate::files::singular::text::ast::{Expression, Ground, RingSpec, Target, Type};
use crate::files::singular::text::printout::MAX_VARIABLES;
use crate::limits::{Limit, MAX_CONSTANT_BITS};
use crate::syntax::{extension, galois_field, natural, prime_power};

/// The characteristic of `ring r;`, which also replaces one that is not a prime.
const DEFAULT_CHARACTERISTIC: u64 = 32003;
/// Singular has tables for the Galois fields below this order.
const GALOIS_ORDERS: i64 = 1 << 16;

pub(super) type RingId = usize;

pub(super) struct RingSlot {
    pub(super) ring: Result<Rc<Ring>, Reason>,
    /// When the ring was made, or last emptied by `minpoly`.
    pub(super) since: Time,
    /// The depth of calls at which it was declared.
    pub(super) level: usize,
}

#[derive(Clone)]
pub(super) struct Ring {
    /// Without the parameters that have no value: no multiplicity changes in an extension.
    pub(super) field: Field,
    pub(super) parameters: Vec<(String, Result<Elem, Reason>)>,
    /// Whether the parameters are known to be free, as they are not where a minimal polynomial was lost.
    pub(super) is_function_field: bool,
    pub(super) variables: Vec<String>,
    pub(super) ordering: Ordering,
    /// Whether `deg` is the total degree, as it is under one ordering without weights.
    pub(super) is_graded: bool,
    pub(super) is_galois: bool,
    pub(super) notes: Notes,
}

impl Ring {
    pub(super) fn variable(&self, name: &str) -> Option<usize> {
        self.variables.iter().position(|variable| variable == name)
    }

    /// The position of the variable that `data` is.
    pub(super) fn position(&self, data: &Data) -> Outcome<usize> {
        let position = Some(as_variable(data)?).filter(|&n| n < self.variables.len());
        position.ok_or_else(|| Fault::Beyond("a parameter is not read in place of a variable".into()))
    }

    /// The total degree in the variables.
    pub(super) fn degree(&self, monomial: &Monomial) -> u64 {
        monomial.exponents().take(self.variables.len()).sum()
    }

    pub(super) fn partials(&self, f: &MultiPoly) -> impl Iterator<Item = Rc<MultiPoly>> {
        (0..self.variables.len()).map(|n| Rc::new(f.derivative(n, &self.field)))
    }

    /// The number of a variable, or of a free parameter, in a polynomial.
    fn index(&self, name: &str) -> Option<usize> {
        let free = self.parameters.iter().position(|parameter| self.is_function_field && parameter.0 == name);
        self.variable(name).or(free.map(|n| self.variables.len() + n))
    }

    fn parameter(&self, name: &str) -> Option<Outcome<Elem>> {
        let (_, value) = self.parameters.iter().find(|parameter| parameter.0 == name)?;
        Some(value.clone().map_err(Fault::Unknown))
    }

    /// The variable or parameter of this name.
    pub(super) fn generator(&self, name: &str) -> Option<Outcome> {
        let free = |n| Ok(Data::fraction(MultiPoly::variable(n).into(), n >= self.variables.len()));
        self.index(name).map(free).or_else(|| self.parameter(name).map(|value| value.map(Data::Number)))
    }

    /// The value of a token such as `3/2a2xy3`: a fraction, parameters and variables, in that order.
    pub(super) fn short_monomial(&self, token: &str) -> Option<Outcome> {
        let (fraction, mut rest) =
            token.split_at(token.find(|c: char| !c.is_ascii_digit() && c != '/').unwrap_or(token.len()));
        let (mut exponents, mut parameters) = (Vec::new(), Vec::new());
        let mut has_variable = false;
        while !rest.is_empty() {
            let (letter, after) = rest.split_at_checked(1)?;
            let digits;
            (digits, rest) = after.split_at(after.find(|c: char| !c.is_ascii_digit()).unwrap_or(after.len()));
            let exponent = if digits.is_empty() { 1 } else { digits.parse().unwrap_or(u64::MAX) };
            if has_variable && self.variable(letter).is_none() {
                return None;
            }
            if let Some(n) = self.index(letter) {
                has_variable = n < self.variables.len();
                exponents.resize(exponents.len().max(n + 1), 0_u64);
                exponents[n] = exponents[n].saturating_add(exponent);
            } else {
                parameters.push((self.parameter(letter)?, exponent));
            }
        }
        (fraction.matches('/').count() < 2).then(|| self.term(fraction, parameters, exponents))
    }

    fn term(&self, fraction: &str, parameters: Vec<(Outcome<Elem>, u64)>, exponents: Vec<u64>) -> Outcome {
        let k = &self.field;
        let integer = |digits| natural(digits).map(|n| k.integer(n));
        let mut c = match fraction.split_once('/') {
            None if fraction.is_empty() => Elem::ONE,
            None => integer(fraction)?,
            Some((numerator, denominator)) => {
                let denominator = Some(integer(denominator)?).filter(|c| !c.is_zero());
                k.div(&integer(numerator)?, &denominator.ok_or_else(division_by_zero)?)
            }
        };
        for (parameter, exponent) in parameters {
            // The exponent of a parameter has the same limit as that of a variable.
            Monomial::new([exponent])?;
            c = k.mul(&c, &k.pow(&parameter?, exponent)?);
            if c.bits() > MAX_CONSTANT_BITS {
                return Err(Limit::Constant.into());
            }
        }
        let monomial = Monomial::new(exponents)?;
        let is_number = self.degree(&monomial) == 0 || c.is_zero();
        Ok(Data::fraction(MultiPoly::term(monomial, c).into(), is_number))
    }
}

impl Session {
    /// The ring in use.
    pub(super) fn ring(&self) -> Outcome<Rc<Ring>> {
        self.current.clone().and_then(|id| self.rings[id].ring.clone()).map_err(Fault::Unknown)
    }

    /// Makes a ring the one in use.
    pub(super) fn enter_ring(&mut self, ring: Outcome<Ring>) -> RingId {
        let ring = ring.map(Rc::new).map_err(|fault| self.reason(fault));
        self.rings.push(RingSlot { ring, since: self.names.tick(), level: self.names.level() });
        let id = self.rings.len() - 1;
        self.current = self.doubt.clone().map_or(Ok(id), Err);
        id
    }

    pub(super) fn declare_ring(&mut self, name: &Target, spec: Option<&RingSpec>) {
        let names = self.spell(&name.reference);
        let ring = match spec {
            Some(spec) => self.build_ring(spec),
            None => Ok(plain_ring(
                Field::prime(DEFAULT_CHARACTERISTIC).with_context(self.context.clone()),
                ["x", "y", "z"].map(String::from).into(),
            )),
        };
        self.charge(|| 50);
        let id = self.enter_ring(ring);
        match names.as_deref() {
            Ok([name]) => self.define(name, Type::Ring, Data::Ring(id).into()),
            _ => self.names.forget(&name.reference.name, &self.because("the name of the ring is not known")),
        }
        if let Some(reason) = &self.doubt {
            self.current = Err(reason.clone());
        }
    }

    /// After `ring s = ...` in a form that is not read, or `qring`, the ring in use is not known.
    pub(super) fn leave_ring(&mut self, kind: Type, name: Option<&str>) {
        if kind == Type::Ring {
            self.current = Err(self.because("this form of ring declaration is not read"));
        } else if kind == Type::Qring {
            let id = self.enter_ring(Err(Fault::Beyond("a quotient ring is not a plane".into())));
            name.inspect(|name| self.define(name, kind, Data::Ring(id).into()));
        }
    }

    pub(super) fn set_ring(&mut self, expression: &Expression) {
        let value = self.evaluate(expression);
        if let Data::Expansion(expansion) = value.data.clone()
            && expansion.may_be_ring()
            && self.doubt.is_none()
        {
            self.guesses += 1;
            return self.enter_expansion(&expansion, value);
        }
        let id =
            self.certain().and(if let Data::Ring(id) = value.data { Ok(id) } else { Err(value.data.is_not("a ring")) });
        self.current = id.map_err(|fault| self.reason(fault));
    }

    fn spell_all(&mut self, targets: &[Target]) -> Outcome<Vec<String>> {
        let mut names = Vec::new();
        for target in targets {
            names.extend(self.spell(&target.reference)?);
            if names.len() > MAX_VARIABLES {
                return Err(Limit::SingularLength.into());
            }
            if !target.indices.is_empty() {
                return Err(Fault::Beyond("a variable of a ring has an index in square brackets".into()));
            }
        }
        Ok(names)
    }

    fn build_ring(&mut self, spec: &RingSpec) -> Outcome<Ring> {
        let not_a_field =
            || Fault::Beyond("only rings over the rationals, finite fields and number fields are read".into());
        let characteristic = match &spec.ground {
            Ground::Rationals => 0,
            Ground::Residues(n) | Ground::Characteristic(n) => self.evaluate(n).data.to_small()?,
            Ground::Other => return Err(not_a_field()),
        };
        let (parameters, variables) = (self.spell_all(&spec.parameters)?, self.spell_all(&spec.variables)?);
        if parameters.iter().chain(&variables).collect::<HashSet<_>>().len() < parameters.len() + variables.len() {
            return Err(Fault::Beyond("two variables of the ring have the same name".into()));
        }
        let mut ring = plain_ring(Field::rationals(), variables);
        ring.ordering = self.ordering(&spec.ordering, ring.variables.len())?;
        let mut blocks =
            spec.ordering.iter().map(|block| &*block.reference.name).filter(|name| !matches!(*name, "c" | "C"));
        ring.is_graded = blocks.next().is_none_or(|name| ["dp", "Dp", "lp", "ds", "Ds", "ls"].contains(&name))
            && blocks.next().is_none();
        ring.parameters = parameters.into_iter().map(|name| self.transcendental(name)).collect();
        let prime = u64::try_from(characteristic).ok().filter(|&p| is_prime(p));
        ring.field = match (prime, &spec.ground, &mut ring.parameters[..]) {
            (Some(p), ..) => Field::prime(p),
            (None, Ground::Residues(_), _) => return Err(not_a_field()),
            _ if characteristic == 0 => Field::rationals(),
            (None, _, []) => {
                let text = format!(
                    "{characteristic} is not a prime, so Singular works in characteristic 32003, as is done here"
                );
                ring.notes.add(&self.note(true, text));
                Field::prime(DEFAULT_CHARACTERISTIC)
            }
            (None, _, [(name, value)]) if characteristic < GALOIS_ORDERS => {
                let (p, n) = prime_power(&characteristic.into())?;
                let (field, generator) = galois_field(p, n, name)?;
                (*value, ring.is_galois) = (Ok(generator), true);
                field
            }
            _ => return Err(Fault::Fails(format!("there is no table for a field with {characteristic} elements"))),
        };
        ring.field = ring.field.with_context(self.context.clone());
        ring.is_function_field = !ring.is_galois && !ring.parameters.is_empty();
        Ok(ring)
    }

    pub(super) fn transcendental(&self, name: String) -> (String, Result<Elem, Reason>) {
        let reason = self.because(format!(
            "the parameter `{name}` has no minimal polynomial, and this export is not read over a function field"
        ));
        (name, Err(reason))
    }

    /// Replaces the ring in use, and empties it.
    fn replace_ring(&mut self, ring: Outcome<Ring>) {
        let ring = self.certain().and(ring).map(Rc::new).map_err(|fault| self.reason(fault));
        match self.current.clone() {
            Ok(id) => (self.rings[id].ring, self.rings[id].since) = (ring, self.names.tick()),
            Err(reason) => self.forget_all(&reason),
        }
    }

    /// The ring in use, if it has one parameter and that is still free.
    fn ring_to_extend(&self) -> Outcome<Ring> {
        let ring = self.ring()?;
        match &ring.parameters[..] {
            [(_, Err(_))] => Ok(Ring::clone(&ring)),
            _ => Err(Fault::Beyond("`minpoly` is read once, in a ring with one parameter".into())),
        }
    }

    pub(super) fn set_minpoly(&mut self, expressions: &[Expression]) {
        // The right side is read in a ring that has the parameter as its variable.
        let (ring, current) = (self.ring_to_extend(), self.current.clone());
        if let Ok(ring) = &ring {
            self.enter_ring(Ok(plain_ring(ring.field.clone(), vec![ring.parameters[0].0.clone()])));
        }
        let value = self.group(expressions);
        self.current = current;
        self.charge(|| 10_000);
        let extended = ring.and_then(|mut ring| {
            let modulus = value.data.to_poly(&ring.field)?.to_univariate(0)?;
            let modulus = modulus.ok_or_else(|| Fault::Beyond("the minimal polynomial is not read".into()))?;
            if value.notes.remarks.iter().any(|note| note.text.ends_with(DROPPED_TERMS)) {
                return Err(Fault::Beyond("the minimal polynomial is a fraction".into()));
            }
            if !modulus.is_zero() {
                let (field, root) = extension(&ring.field, &ring.parameters[0].0, &modulus)?;
                (ring.field, ring.parameters[0].1) = (field, Ok(root));
                ring.is_function_field = false;
                ring.notes.merge(&value.notes);
            }
            Ok(ring)
        });
        self.replace_ring(extended);
    }

    pub(super) fn lose_minpoly(&mut self) {
        let reason = self.because("Singular's `dump` lost the minimal polynomial; write it after `minpoly =`");
        let ring = self.ring_to_extend().map(|mut ring| {
            (ring.parameters[0].1, ring.is_function_field) = (Err(reason), false);
            ring
        });
        self.replace_ring(ring);
    }
}

/// A ring without parameters, under a global ordering.
pub(super) fn plain_ring(field: Field, variables: Vec<String>) -> Ring {
    Ring {
        field,
        parameters: Vec::new(),
        is_function_field: false,
        variables,
        ordering: Ordering::Global,
        is_graded: true,
        is_galois: false,
        notes: Notes::default(),
    }
}
