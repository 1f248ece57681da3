//! Declaring rings, and moving between them.

use std::collections::HashSet;
use std::rc::Rc;

use super::RingId;
use super::operators::DROPPED_TERMS;
use super::ring::{Ring, RingSlot, plain_ring};
use super::session::Session;
use super::value::{Data, Fault, Outcome, Reason};
use crate::arithmetic::field::{Elem, Field, is_prime};
use crate::files::singular::text::ast::{Expression, Ground, RingSpec, Target, Type};
use crate::files::singular::text::printout::MAX_VARIABLES;
use crate::limits::Limit;
use crate::syntax::{extension, galois_field, prime_power};

/// The characteristic of `ring r;`, which also replaces one that is not a prime.
const DEFAULT_CHARACTERISTIC: u64 = 32003;
/// Singular has tables for the Galois fields below this order.
const GALOIS_ORDERS: i64 = 1 << 16;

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
        ring.leads_by_order =
            ring.is_graded && spec.ordering.iter().any(|block| matches!(&*block.reference.name, "ds" | "Ds"));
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
