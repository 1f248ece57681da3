//! Expressions to values. Evaluation never stops half way, so that no query in an expression is lost.

use std::rc::Rc;

use super::assign::{BOUNDS, DISPLAY, indexed_names};
use super::entries::one_or_row;
use super::library;
use super::names::Time;
use super::session::Session;
use super::value::{Data, Fault, Notes, Outcome, Value, check_length};
use crate::arithmetic::poly::Sum;
use crate::files::singular::claims::Piece;
use crate::files::singular::text::ast::{Expression, Operator, Reference, Step};
use crate::limits::{Limit, MAX_NESTING};
use crate::syntax::natural;

/// A value on the stack.
enum Slot<'a> {
    /// With the step that made it.
    Value(Value, &'a Step),
    /// Polynomials that are still being added up.
    Sum(Sum, Notes, &'a Step),
}

impl Session {
    /// The result of an operation, which inherits the warnings of its operands.
    pub(super) fn apply(
        &mut self,
        operands: &[Value],
        operation: impl FnOnce(&mut Self, &[Value]) -> Outcome,
    ) -> Value {
        let outer = std::mem::take(&mut self.notes);
        operands.iter().for_each(|operand| self.notes.merge(&operand.notes));
        let data = operation(self, operands).unwrap_or_else(|fault| Data::Unknown(self.reason(fault)));
        self.charge(|| data.weight());
        let value = Value { data, notes: std::mem::replace(&mut self.notes, outer) };
        self.lose_answers(self.steering.traced(value), operands)
    }

    /// If `value` is not known, the answers in `sources` are lost sight of, and it may show them.
    pub(super) fn lose_answers(&mut self, mut value: Value, sources: &[Value]) -> Value {
        if let Data::Unknown(_) | Data::Scalar(_) = value.data {
            for entries in sources.iter().map(Value::answers) {
                self.charge(|| entries.len() as u64);
                value.notes.add_answers(&entries);
                self.output.escape(entries);
            }
        }
        value
    }

    /// The values of a list of expressions, with rows spread out.
    pub(super) fn values(&mut self, expressions: &[Expression]) -> Vec<Value> {
        let start = self.names.tick();
        let evaluated: Vec<_> = expressions.iter().map(|expression| self.evaluate(expression)).collect();
        let mut values = Vec::new();
        for (expression, value) in expressions.iter().zip(evaluated) {
            let Value { data, notes } = self.overtaken(expression, start).unwrap_or(value);
            let Data::Row(row) = data else {
                values.push(Value { data, notes });
                continue;
            };
            match check_length(values.len() + row.len()) {
                Ok(()) => values.extend(row.into_iter().map(|mut value| {
                    value.notes.merge(&notes);
                    value
                })),
                Err(fault) => values.push(Data::Unknown(self.reason(fault)).into()),
            }
        }
        values
    }

    /// A list of expressions as one value.
    pub(super) fn group(&mut self, expressions: &[Expression]) -> Value {
        one_or_row(self.values(expressions))
    }

    pub(super) fn evaluate(&mut self, expression: &Expression) -> Value {
        // One statement cannot nest this deep, but calls within calls can.
        if self.depth > 2 * MAX_NESTING {
            let reason = Rc::new(Limit::Nesting.into());
            self.abandon(&reason);
            self.forget_all(&reason);
            self.refuse(self.line, "", &reason);
            return Data::Unknown(reason).into();
        }
        self.depth += 1;
        self.charge(|| expression.0.len() as u64);
        let (mut stack, start) = (Vec::new(), self.names.tick());
        for step in &expression.0 {
            let slot = match step {
                Step::Binary(operator) => self.operate(*operator, step, &mut stack),
                _ => Slot::Value(self.step(step, &mut stack), step),
            };
            stack.push(slot);
        }
        self.depth -= 1;
        let value = self.pop(&mut stack).0;
        self.overtaken(expression, start).unwrap_or(value)
    }

    /// Singular reads a variable only when its value is needed, which may be after a later call has changed it.
    fn overtaken(&self, expression: &Expression, start: Time) -> Option<Value> {
        if self.last_call < start {
            return None;
        }
        expression.0.iter().find_map(|step| match step {
            Step::Reference(Reference { name, .. }) if self.names.is_assigned_by_call_since(name, start) => {
                Some(Data::Unknown(self.because(format!("a procedure changes `{name}` while it is in use"))).into())
            }
            Step::Reference(Reference { name, .. }) => {
                self.names.forgotten_since(name, start).map(|reason| Data::Unknown(reason).into())
            }
            Step::Group(parts) => parts.iter().find_map(|part| self.overtaken(part, start)),
            _ => None,
        })
    }

    fn pop<'a>(&mut self, stack: &mut Vec<Slot<'a>>) -> (Value, &'a Step) {
        match stack.pop().expect("postfix order gives each operator its operands") {
            Slot::Value(value, step) => (value, step),
            Slot::Sum(sum, notes, step) => {
                let total = self.apply(&[], |session, _| Ok(sum.finish(&session.ring()?.field)?.into()));
                (Value { data: total.data, notes }, step)
            }
        }
    }

    fn step(&mut self, step: &Step, stack: &mut Vec<Slot<'_>>) -> Value {
        match step {
            Step::Integer(digits) => self.apply(&[], |_, _| {
                let n = natural(digits)?;
                Ok(if n.bits() < 32 { Data::Int(n) } else { Data::Bigint(n) })
            }),
            Step::Monomial(text) => self.apply(&[], |session, _| session.monomial(text)),
            Step::Decimal => self.apply(&[], |_, _| Err(Fault::Fails("a decimal is no exact number".into()))),
            Step::String(text) => self.apply(&[], |_, _| Data::text([Piece::Text(text.as_str().into())])),
            Step::Reference(reference) => self.reference(reference),
            Step::Group(expressions) => self.group(expressions),
            Step::Vector(expressions) => {
                let entries = self.values(expressions);
                self.apply(&entries, |_, _| Err(Fault::Beyond("vectors are not read".into())))
            }
            Step::Index(expressions) => {
                let operands = [vec![self.pop(stack).0], self.values(expressions)].concat();
                let mut entry_notes = Notes::default();
                let mut entry = self.apply(&operands, |session, operands| {
                    let Value { data, notes } = session.entry(&operands[0].data, &operands[1..])?;
                    entry_notes = notes;
                    Ok(data)
                });
                entry.notes.merge(&entry_notes);
                entry
            }
            Step::Negate | Step::Not | Step::Binary(_) => {
                let operand = self.pop(stack).0;
                self.arithmetic(&[operand], |session, operands| match (step, &operands[0].data) {
                    (Step::Negate, operand) => session.negate(operand),
                    (_, Data::Answer(answer)) => Data::answer(answer.not()),
                    (_, operand) => Ok(Data::count((operand.to_small()? == 0).into())),
                })
            }
        }
    }

    /// Like [`apply`](Self::apply), for an operation that makes one word of single words.
    fn arithmetic(&mut self, operands: &[Value], operation: impl FnOnce(&mut Self, &[Value]) -> Outcome) -> Value {
        let mut value = self.apply(operands, operation);
        if let (Data::Unknown(reason), true) = (&value.data, operands.iter().all(|operand| operand.data.is_one_word()))
        {
            value.data = Data::Scalar(reason.clone());
        }
        value
    }

    fn operate<'a>(&mut self, operator: Operator, step: &'a Step, stack: &mut Vec<Slot<'a>>) -> Slot<'a> {
        let (right, right_step) = self.pop(stack);
        let is_summand = right.data.is_ring_element() && !matches!(right.data, Data::Fraction { .. });
        if matches!(operator, Operator::Add | Operator::Subtract) && is_summand {
            let is_poly =
                |slot: &mut Slot<'_>| matches!(slot, Slot::Sum(..) | Slot::Value(Value { data: Data::Poly(_), .. }, _));
            if let Some(left) = stack.pop_if(is_poly) {
                let sum = self.extend_sum(left, operator, right, step);
                return sum.unwrap_or_else(|fault| Slot::Value(Data::Scalar(self.reason(fault)).into(), step));
            }
        }
        let (left, left_step) = self.pop(stack);
        let operation = |session: &mut Self, operands: &[Value]| {
            session.check_tokens(operator, left_step, right_step)?;
            session.binary(operator, &operands[0].data, &operands[1].data)
        };
        let operands = [left, right];
        let is_range = matches!(operator, Operator::Range | Operator::Colon);
        Slot::Value(
            if is_range { self.apply(&operands, operation) } else { self.arithmetic(&operands, operation) },
            step,
        )
    }

    fn extend_sum<'a>(
        &mut self,
        left: Slot<'a>,
        operator: Operator,
        right: Value,
        step: &'a Step,
    ) -> Outcome<Slot<'a>> {
        let k = &self.ring()?.field;
        let (mut sum, mut notes) = match left {
            Slot::Sum(sum, notes, _) => (sum, notes),
            Slot::Value(Value { data, notes }, _) => {
                let mut sum = Sum::default();
                self.charge(|| data.weight());
                sum.push(Rc::unwrap_or_clone(data.to_poly(k)?), k)?;
                (sum, notes)
            }
        };
        self.charge(|| right.data.weight());
        let summand = right.data.to_poly(k)?;
        drop(right.data);
        sum.push(if operator == Operator::Add { Rc::unwrap_or_clone(summand) } else { summand.neg(k) }, k)?;
        notes.merge(&right.notes);
        Ok(Slot::Sum(sum, notes, step))
    }

    /// Points out where Singular's tokens group an expression otherwise than a reader would.
    fn check_tokens(&mut self, operator: Operator, left: &Step, right: &Step) -> Outcome<()> {
        let raised = match (operator, left, right) {
            (Operator::Power, _, Step::Monomial(token)) => {
                return Err(Fault::Fails(format!(
                    "`{token}` is one token, so the exponent is no int; brackets would part it"
                )));
            }
            (Operator::Divide, _, Step::Monomial(token)) if token.contains('/') => {
                self.warn(true, format!("Singular divides by the whole of `{token}`, which is one token"));
                return Ok(());
            }
            (Operator::Power, Step::Binary(Operator::Power), _) => {
                self.warn(true, "Singular reads a^b^c as (a^b)^c");
                return Ok(());
            }
            (Operator::Power, Step::Monomial(token), _) => token,
            (Operator::Power, Step::Reference(Reference { name, arguments, .. }), _)
                if arguments.is_empty() && name.matches(char::is_alphabetic).count() > 1 && self.is_monomial(name) =>
            {
                name
            }
            _ => return Ok(()),
        };
        self.warn(true, format!("Singular raises the whole of `{raised}` to the power that follows it"));
        Ok(())
    }

    fn is_monomial(&self, name: &str) -> bool {
        self.find(name).is_none()
            && self.ring().is_ok_and(|ring| ring.generator(name).is_none() && ring.short_monomial(name).is_some())
    }

    fn reference(&mut self, reference: &Reference) -> Value {
        let (name, line) = (&*reference.name, reference.line);
        self.line = line;
        if reference.arguments.is_empty() {
            let is_free = || self.find(name).is_none() && self.ring().is_ok_and(|ring| ring.generator(name).is_none());
            if library::is_query(name) && is_free() {
                self.refuse(
                    line,
                    name,
                    &self.because(format!("`{name}` is passed on, and its calls are not followed")),
                );
            }
            return self.lookup(name);
        }
        if let Some(value) = self.option(reference).or_else(|| self.change_of_ring(reference)) {
            return value;
        }
        let mut lists: Vec<_> = reference.arguments.iter().map(|list| self.values(list)).collect();
        self.line = line;
        if !self.is_function(name) && self.families.contains(name) {
            let names = match indexed_names(name, &lists) {
                Ok(names) => names,
                Err(fault) => return Data::Unknown(self.reason(fault)).into(),
            };
            self.charge(|| 4 * names.len() as u64);
            let mut value = one_or_row(names.iter().map(|name| self.lookup(name)).collect());
            lists.iter().flatten().for_each(|index| value.notes.merge(&index.notes));
            return value;
        }
        let value = self.function(name, lists.remove(0));
        if lists.is_empty() {
            value
        } else {
            Data::Unknown(self.because(format!("`{name}(..)(..)` is not read"))).into()
        }
    }

    /// `option(..)`, whose arguments are bare words.
    fn option(&mut self, reference: &Reference) -> Option<Value> {
        let ("option", [words]) = (&*reference.name, &reference.arguments[..]) else { return None };
        let has = |word| words.iter().filter_map(Expression::as_reference).any(|reference| &*reference.name == word);
        self.talkative |= has("prot");
        let unknown = Data::Unknown(self.because("the options are not read"));
        Some(if words.is_empty() || has("get") { unknown } else { Data::NOTHING }.into())
    }

    /// What a name means, in Singular's order: a local variable, a variable of a local ring, a global
    /// variable, and last a monomial.
    pub(super) fn lookup(&mut self, name: &str) -> Value {
        let level = self.names.level();
        let own_ring = self.current.as_ref().is_ok_and(|&id| self.rings[id].level == level);
        let hidden = || own_ring && self.ring().is_ok_and(|ring| ring.generator(name).is_some());
        if let Some(variable) = self.find(name).filter(|variable| variable.level == level || !hidden()) {
            let variable = variable.clone();
            let value = self.read(name, &variable);
            self.require(variable.unsure);
            return value;
        }
        if let (Some(last), "_", None) = (&self.last, name, &self.doubt) {
            return last.clone();
        }
        self.apply(&[], |session, _| match name {
            "basering" => session.certain().and(session.current.clone().map(Data::Ring).map_err(Fault::Unknown)),
            "newline" => Data::text([Piece::Text("\n".into())]),
            _ if BOUNDS.contains(&name) || DISPLAY.contains(&name) || ["minpoly", "voice"].contains(&name) => {
                Ok(Data::Scalar(session.because(format!("the value of `{name}` is not read"))))
            }
            "_" | "#" => Err(Fault::Beyond(format!("the value of `{name}` is not known"))),
            _ => session.monomial(name),
        })
    }

    /// A variable of the ring, or a token such as `3/2x2y`.
    fn monomial(&self, text: &str) -> Outcome {
        let ring = self.ring()?;
        let since = self.current.as_ref().map_or(0, |&id| self.rings[id].since);
        if let Some(reason) = self.names.forgotten_since(text, since) {
            return Err(Fault::Unknown(reason));
        }
        ring.generator(text).or_else(|| ring.short_monomial(text)).unwrap_or_else(|| Err(self.undefined(text)))
    }

    /// The fault of using a name that has no meaning here.
    pub(super) fn undefined(&self, name: &str) -> Fault {
        let reason = self.names.forgotten_since(name, 0).or_else(|| self.current.clone().err());
        reason.map_or_else(|| Fault::Fails(format!("`{name:.40}` is not defined")), Fault::Unknown)
    }
}
