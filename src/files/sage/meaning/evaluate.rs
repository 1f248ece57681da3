//! The values of expressions.

use super::answers::length;
use super::assertions::passes_claims;
use super::effects::{Effects, is_bound_query};
use super::interpreter::Interpreter;
use super::memory::Shape;
use super::queries::quantity_of;
use super::trace::{INVARIANTS, is_query};
use super::value::{Arguments, Outcome, Unknown, Value};
use crate::error::Error;
use crate::files::sage::text::ast::{Argument, Dialect, Expr, Name, Operator, Trailer};
use crate::quantities::{Kind, Quantity};

impl Interpreter {
    pub(super) fn evaluate(&mut self, expression: &Expr) -> Value {
        let is_claiming = self.is_claiming;
        self.is_claiming = is_claiming && passes_claims(expression);
        let outcome = self.nested(|this| this.value_of(expression)).unwrap_or_else(|cause| {
            self.skip(&Effects::after(|effects| effects.expression(expression)), &cause);
            Err(cause)
        });
        self.is_claiming = is_claiming;
        let counted = (is_claiming && matches!(outcome, Ok(Value::Int { .. }))).then(|| self.counted_by(expression));
        self.settle(counted.flatten().map_or(outcome, length), [])
    }

    /// Turns a failure into an unknown value, into which `operands` have flowed.
    pub(super) fn settle<'a>(&mut self, outcome: Outcome, operands: impl IntoIterator<Item = &'a Value>) -> Value {
        outcome.unwrap_or_else(|cause| {
            let cause = cause.at(self.line);
            self.hazards += 1;
            if self.trying == 0 && matches!(*cause.cause, Error::Invalid(_)) {
                self.trace.exception.get_or_insert(cause.line);
            }
            self.release(operands, &cause);
            Value::Unknown(cause)
        })
    }

    fn value_of(&mut self, expression: &Expr) -> Outcome {
        match expression {
            Expr::Integer { value, native } => {
                Ok(Value::Int { value: value.clone(), native: *native || self.dialect == Dialect::Python })
            }
            Expr::Name(name) => Ok(self.lookup(name)),
            Expr::Text(text) => self.spend(text.len() as u64 / 16).map(|()| Value::text(text)),
            Expr::Formatted(fragments) => self.formatted(fragments),
            Expr::Unary(operator, operand) => {
                let operand = self.evaluate(operand);
                let result = self.unary(*operator, &operand);
                Ok(self.settle(result, [&operand]))
            }
            Expr::Chain(first, rest) => Ok(self.chain(first, rest)),
            Expr::Postfix { line, base, trailers } => Ok(self.postfix(*line, base, trailers)),
            Expr::Comprehension(element, clauses) => self.comprehension(element, clauses),
            Expr::Lambda(definition) => Ok(self.define(definition)),
            _ => self.compound(expression),
        }
    }

    #[inline(never)]
    fn compound(&mut self, expression: &Expr) -> Outcome {
        match expression {
            Expr::Conditional(parts) => match self.test(&parts[0]) {
                Ok(holds) => Ok(self.evaluate(&parts[if holds { 1 } else { 2 }])),
                Err(cause) => self.pass_over(&parts[1..], cause),
            },
            Expr::Tuple(items) => self.items(items).map(|items| self.memory.container(Shape::Tuple, items)),
            Expr::List(items) => self.items(items).map(|items| self.memory.container(Shape::List, items)),
            Expr::Range(ends) => {
                let ends = self.items(ends)?;
                let range = self.dotted_range(&ends);
                Ok(self.settle(range, &ends))
            }
            // It runs when it is read, by when its variables may have changed.
            Expr::Generator(inner) => self.pass_over([&**inner], Unknown::unread("a stored generator")),
            Expr::Dictionary(entries) => {
                let items: Vec<_> =
                    entries.iter().flat_map(|(key, value)| [key, value]).map(|one| self.evaluate(one)).collect();
                let dictionary = self.dictionary(&items);
                Ok(self.settle(dictionary, &items))
            }
            Expr::Unread(what, parts) => self.pass_over(parts, Unknown::unread(what)),
            _ => self.pass_over([expression], Unknown::unread("`*` in this place")),
        }
    }

    pub(super) fn pass_over<'a>(&mut self, parts: impl IntoIterator<Item = &'a Expr>, cause: Unknown) -> Outcome {
        let effects = Effects::after(|effects| effects.expressions(parts));
        if effects.size > 0 {
            self.skip(&effects, &cause);
        }
        Err(cause)
    }

    /// The items of a list or a call, with those under `*` spread out.
    fn items<'a>(&mut self, expressions: impl IntoIterator<Item = &'a Expr>) -> Outcome<Vec<Value>> {
        let (mut items, mut lost) = (Vec::new(), None);
        for expression in expressions {
            let Expr::Starred(inner) = expression else {
                items.push(self.evaluate(expression));
                continue;
            };
            let value = self.evaluate(inner);
            match self.sequence(&value) {
                Ok(spread) => items.extend(spread),
                Err(cause) => {
                    items.push(value);
                    lost = Some(cause);
                }
            }
        }
        lost.inspect(|cause| self.release(&items, cause)).map_or(Ok(items), Err)
    }

    pub(super) fn lookup(&mut self, name: &Name) -> Value {
        let value = self.memory.get(self.scope, name).unwrap_or_else(|| self.predefined(name));
        if let Value::Unknown(cause) = &value {
            self.skip_use_of(name, cause);
        }
        value
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Value {
        let first = self.evaluate(first);
        match rest[0].0 {
            Operator::And | Operator::Or => self.logical(first, rest),
            Operator::Add | Operator::Subtract if rest.len() > 1 => self.sum(first, rest),
            Operator::Compare(_) if rest.len() > 1 => self.comparisons(first, rest),
            _ => rest.iter().fold(first, |left, (operator, right)| {
                let right = self.evaluate(right);
                self.operate(*operator, left, right)
            }),
        }
    }

    #[inline(never)]
    fn logical(&mut self, mut value: Value, rest: &[(Operator, Expr)]) -> Value {
        for (n, (operator, right)) in rest.iter().enumerate() {
            value = match (self.truth(&value), operator) {
                (Ok(true), Operator::Or) | (Ok(false), Operator::And) => return value,
                (Ok(_), _) => self.evaluate(right),
                // It is not known whether Sage goes on, so it must not matter.
                (Err(_), _) if matches!(value, Value::Test(_)) && self.is_inert(right) => {
                    let printed = self.trace.output.len();
                    let both = [value, self.evaluate(right)];
                    self.doubt_output(printed);
                    let joined = match (&both[1], operator) {
                        (Value::Test(_) | Value::Bool(_), Operator::And) => self.all_of(&both),
                        (Value::Test(_) | Value::Bool(_), _) => self.any_of(&both),
                        (other, _) => Err(other.mismatch("a truth value")),
                    };
                    self.settle(joined, &both)
                }
                (Err(cause), _) => {
                    let lost = self.pass_over(rest[n..].iter().map(|link| &link.1), cause);
                    return self.settle(lost, [&value]);
                }
            };
        }
        value
    }

    /// Whether evaluating `expression` changes nothing, so that it does not matter whether Sage did.
    pub(super) fn is_inert(&mut self, expression: &Expr) -> bool {
        let effects = Effects::after(|effects| effects.expression(expression));
        self.charge(effects.size);
        let mut called = effects.mentioned.iter().filter_map(|name| self.definitions.get(name)).flatten();
        !effects.reaches_out() && !called.any(|effects| effects.reaches_out())
    }

    pub(super) fn postfix(&mut self, line: usize, base: &Expr, trailers: &[Trailer]) -> Value {
        let base = self.evaluate(base);
        trailers.iter().fold(base, |value, trailer| match trailer {
            Trailer::Call(arguments) => {
                let is_eager = match &value {
                    Value::Builtin(name) => !matches!(&**name, "enumerate" | "zip" | "iter" | "next"),
                    other => !matches!(other, Value::Function(_)),
                };
                let arguments = self.arguments(arguments, is_eager);
                self.call(&value, &arguments, line)
            }
            Trailer::Method(name, arguments) => {
                let arguments = self.arguments(arguments, true);
                self.call_method(&value, name, &arguments, line)
            }
            _ => self.select(&value, trailer, line),
        })
    }

    #[inline(never)]
    fn select(&mut self, value: &Value, trailer: &Trailer, line: usize) -> Value {
        let outcome = match (trailer, value) {
            (Trailer::Attribute(name), Value::Imported(path)) => Ok(self.imported(&format!("{path}.{name}"))),
            // A bound method may be called at any later time.
            (Trailer::Attribute(name), _) => {
                let cause = Unknown::unread(format_args!("`.{name}` without a call"));
                if is_bound_query(name) || (is_query(name) && value.known().is_ok()) {
                    self.refuse(line, Some(name), &cause);
                }
                self.unknown_method(value, name, &cause.clone().at(line));
                value.known().and(Err(cause))
            }
            (Trailer::Index(index), _) => {
                let index = self.evaluate(index);
                self.index(value, &index).inspect_err(|cause| self.release([&index], cause))
            }
            (Trailer::Slice(ends), _) => {
                let ends = ends.each_ref().map(|end| end.as_ref().map(|end| self.evaluate(end)));
                self.slice(value, &ends).inspect_err(|cause| self.release(ends.iter().flatten(), cause))
            }
            _ => Err(Unknown::unread("this call")),
        };
        self.settle(outcome, [value])
    }

    /// With `is_eager`, the callee reads a generator at once, so that it may as well be a list.
    fn arguments(&mut self, arguments: &[Argument], is_eager: bool) -> Outcome<Arguments> {
        let positional = arguments.iter().filter(|one| one.keyword.is_none()).map(|one| match &one.value {
            Expr::Generator(inner) if is_eager => inner,
            value => value,
        });
        let positional = self.items(positional);
        let keywords = arguments.iter().filter_map(|one| Some((one.keyword.clone()?, self.evaluate(&one.value))));
        let keywords: Vec<_> = keywords.collect();
        match positional {
            Ok(positional) => Ok(Arguments { positional, keywords }),
            Err(cause) => {
                self.release(keywords.iter().map(|keyword| &keyword.1), &cause);
                Err(cause)
            }
        }
    }

    pub(super) fn call(&mut self, callee: &Value, arguments: &Outcome<Arguments>, line: usize) -> Value {
        let outcome = arguments.as_ref().map_err(Clone::clone).and_then(|arguments| match callee {
            Value::Function(function) => self.call_function(function, arguments, line),
            Value::Builtin(name) | Value::Imported(name) => self.call_builtin(name, arguments),
            _ => self.apply(callee, arguments),
        });
        outcome.unwrap_or_else(|cause| self.unknown_call(callee, arguments, cause.at(line), line))
    }

    #[inline(never)]
    fn call_method(&mut self, receiver: &Value, name: &Name, arguments: &Outcome<Arguments>, line: usize) -> Value {
        if let Value::Imported(path) = receiver {
            return self.call(&self.imported(&format!("{path}.{name}")), arguments, line);
        }
        match quantity_of(receiver, name) {
            Some(quantity) if quantity.counts_points() && quantity.kind != Kind::Points => {
                return self.count(quantity, (receiver, name), arguments, line);
            }
            Some(quantity) => return self.query(quantity, (receiver, name), arguments, line),
            None => {}
        }
        let is_invariant = match receiver {
            Value::Ideal(_) | Value::Scheme(_) | Value::Unexpanded(_) => INVARIANTS.contains(&&**name),
            Value::Builtin(system) => &**system == "singular" && Quantity::in_singular(name).is_some(),
            _ => false,
        };
        let given = arguments.as_ref().map_err(Clone::clone);
        given.and_then(|arguments| self.method(receiver, name, arguments)).unwrap_or_else(|cause| {
            let is_about_curve = &**name != "is_irreducible" || !matches!(receiver, Value::Element(_));
            if is_invariant || is_query(name) && is_about_curve {
                self.refuse(line, Some(name), &Unknown::because(format!("this call of `{name}` is not computed")));
            }
            self.refuse_singular(receiver, arguments, line);
            self.by_name(name, arguments, line);
            let cause = cause.at(line);
            self.release(arguments.iter().flat_map(Arguments::values), &cause);
            self.unknown_method(receiver, name, &cause);
            self.settle(Err(cause), [receiver])
        })
    }
}
