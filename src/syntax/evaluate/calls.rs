//! Names, functions and terms of sequences. A body is read by the same yard as the text that calls it, as if it stood in
//! brackets there, so a recurrence of any depth takes no call stack.

use std::ops::Range;

use foldhash::HashMap;

use super::{Binding, Operand, Pending, Yard};
use crate::arithmetic::circuit::{Circuit, Size};
use crate::arithmetic::field::{Elem, Int};
use crate::error::{Error, Result, excerpt};
use crate::limits::{Limit, MAX_EXPANSION_BITS, MAX_FORMULA_CALLS, MAX_FORMULA_STEPS};
use crate::syntax::definitions::{Definitions, Kind, is_index};
use crate::syntax::tokens::{Source, Token, normalised};
use crate::syntax::value::Value;

/// A name by its place among the definitions, with the index of a term.
type Key = (usize, i128);

/// The definitions of a query, and what has been computed from them.
pub(in crate::syntax) struct Memory<'a> {
    definitions: &'a Definitions,
    bodies: &'a [Source<'a>],
    /// `None` while the value is being computed.
    values: HashMap<Key, Option<Value>>,
    calls: usize,
    tokens: usize,
    /// The bits that the values hold.
    weight: u64,
}

impl<'a> Memory<'a> {
    pub(in crate::syntax) fn new(definitions: &'a Definitions, bodies: &'a [Source<'a>]) -> Self {
        Self { definitions, bodies, values: HashMap::default(), calls: 0, tokens: 0, weight: 0 }
    }
}

/// A text that is being read.
pub(super) struct Frame<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) tokens: &'a [Token],
    /// The next token.
    pub(super) place: usize,
    names: &'a [String],
    arguments: Vec<Value>,
    key: Option<Key>,
    /// The call, in the text that made it.
    span: Range<usize>,
}

impl<'a> Frame<'a> {
    pub(super) fn new(source: &'a Source<'a>, tokens: &'a [Token]) -> Self {
        Self { source, tokens, place: 0, names: &[], arguments: Vec::new(), key: None, span: 0..0 }
    }
}

/// A call whose arguments are being read.
pub(super) struct Call {
    name: Token,
    /// How many operators and operands were waiting before its bracket.
    operators: usize,
    operands: usize,
}

impl<'a> Yard<'a, '_> {
    pub(super) fn argument(&mut self, token: Token) -> Result<()> {
        let name = normalised(self.source.text_of(token));
        let value =
            self.frames.last().and_then(|frame| frame.arguments.get(frame.names.iter().position(|own| *own == name)?));
        self.push(value.cloned().ok_or_else(lost)?, token.span())
    }

    pub(super) fn name(&mut self, token: Token, span: Range<usize>) -> Result<()> {
        let (place, entry) = self.memory.definitions.find(&normalised(self.source.text_of(token))).ok_or_else(lost)?;
        self.enter(entry.bodies[0], Vec::new(), Some((place, 0)), span)
    }

    pub(super) fn open_call(&mut self, name: Token) {
        self.calls.push(Call { name, operators: self.operators.len(), operands: self.operands.len() });
    }

    /// Whether a comma ends an argument here.
    pub(super) fn ends_argument(&mut self) -> Result<bool> {
        let Some(operators) = self.calls.last().map(|call| call.operators) else { return Ok(false) };
        self.reduce_to(Binding::Equation)?;
        Ok(self.operators.len() == operators + 1)
    }

    /// Makes the call, if the bracket that `close` has just ended is that of one.
    pub(super) fn close_call(&mut self, close: Token, next: Option<Token>) -> Result<bool> {
        let Some(call) = self.calls.pop_if(|call| call.operators == self.operators.len()) else { return Ok(false) };
        let (name, span) = (normalised(self.source.text_of(call.name)), call.name.span().start..close.span().end);
        let (operands, source) = (self.operands.split_off(call.operands), self.source);
        let fault = |message: String, hint: &str| Err(source.error(message, span.clone()).with_hint(hint).into());
        if next.is_some_and(|next| close.touches(next) && source.text_of(next) == "(") {
            let message = format!("the bracket after {} may be a factor or an argument", self.quote(&span));
            return fault(message, "write * for a product, or subst(f, x, g) to put g in the place of x");
        }
        let Some((place, entry)) = self.memory.definitions.find(&name) else {
            let value = self.built_in(&name, operands, &span)?;
            return self.push(value, span).map(|()| true);
        };
        let (name, body, count) = (|| excerpt(&name), entry.bodies[0], operands.len());
        match &entry.kind {
            Kind::Name if count != self.scope.variables.len() => {
                let message =
                    format!("{} is a polynomial, so it takes one argument for each variable, or none", name());
                return fault(message, "write * before the bracket for a product");
            }
            Kind::Name => {
                let images = operands.into_iter().map(|operand| self.circuit(operand)).collect::<Result<_>>()?;
                self.substitutions.push((self.frames.len(), images));
                self.name(call.name, span)?;
            }
            Kind::Function if count != self.memory.definitions.arguments[body].len() => {
                let names = self.memory.definitions.arguments[body].join(", ");
                return fault(
                    format!("{} has another number of arguments", name()),
                    &format!("it is {}({})", name(), excerpt(&names)),
                );
            }
            Kind::Function => {
                let arguments = operands.into_iter().map(|operand| self.kept(operand)).collect::<Result<_>>()?;
                self.enter(body, arguments, None, span)?;
            }
            Kind::Sequence(sequence) => {
                let index = match &operands[..] {
                    [Operand { value, .. }] => value.as_integer(),
                    _ => None,
                };
                let Some(index) = index else {
                    return fault(
                        "an index must be one integer".into(),
                        "write it with numbers and the index of the rule",
                    );
                };
                let index = index.to_i128().filter(|&index| is_index(index)).ok_or(Limit::Index)?;
                let Some((body, n)) = sequence.body(index) else {
                    let message = format!("{}[{index}] is needed, but no definition gives it", name());
                    return fault(message, &format!("list the first terms, as in {}[0] = x", name()));
                };
                let arguments = n.map(|n| Value::number(Elem::Int(Int::new(n))));
                self.enter(body, arguments.into_iter().collect(), Some((place, index)), span)?;
            }
        }
        Ok(true)
    }

    /// Starts to read a body, unless its value is known.
    fn enter(&mut self, body: usize, arguments: Vec<Value>, key: Option<Key>, span: Range<usize>) -> Result<()> {
        let memory = &mut *self.memory;
        match key.map(|key| (key, memory.values.get(&key))) {
            Some((_, Some(Some(value)))) => {
                let value = value.clone();
                return self.deliver(value, span);
            }
            Some(((place, index), Some(None))) => {
                let entry = &memory.definitions.entries[place];
                let term = if matches!(entry.kind, Kind::Name) { String::new() } else { format!("[{index}]") };
                let error = self.source.error(format!("{}{term} is defined by itself", excerpt(&entry.name)), span);
                return Err(
                    if term.is_empty() { error } else { error.with_hint("list it among the first terms") }.into()
                );
            }
            Some((key, None)) => drop(memory.values.insert(key, None)),
            None => {}
        }
        let source = &memory.bodies[body];
        (memory.calls, memory.tokens) = (memory.calls + 1, memory.tokens + source.tokens.len());
        if memory.calls > MAX_FORMULA_CALLS || memory.tokens > 4 * MAX_FORMULA_STEPS {
            return Err(Limit::FormulaSize.into());
        }
        let names = &memory.definitions.arguments[body];
        self.frames.push(Frame { names, arguments, key, span, ..Frame::new(source, &source.tokens) });
        self.operators.push(Pending { binding: Binding::Bracket, operation: None, start: 0 });
        self.source = source;
        Ok(())
    }

    /// Ends the body that has been read, and hands its value to the caller.
    pub(super) fn leave(&mut self) -> Result<()> {
        self.reduce_to(Binding::Equation)?;
        self.operators.pop();
        let result = self.pop()?;
        let (value, frame) = (self.kept(result)?, self.frames.pop().ok_or_else(lost)?);
        self.source = self.frames.last().ok_or_else(lost)?.source;
        if let Some(key) = frame.key {
            self.memory.values.insert(key, Some(value.clone()));
        }
        self.deliver(value, frame.span)
    }

    fn deliver(&mut self, value: Value, span: Range<usize>) -> Result<()> {
        let Some((_, images)) = self.substitutions.pop_if(|waiting| waiting.0 == self.frames.len()) else {
            return self.push(value, span);
        };
        let composition = self.circuit(Operand { value, span: span.clone(), weight: 0 })?.compose(&images);
        let value = self.arithmetic.formula(composition)?;
        self.push(value, span)
    }

    /// A value in the form in which it is stored and copied.
    fn kept(&mut self, Operand { value, span, .. }: Operand) -> Result<Value> {
        let value = self.arithmetic.shared(value).map_err(|fault| self.locate(fault, span))?;
        self.memory.weight += value.weight();
        if self.memory.weight > 8 * MAX_EXPANSION_BITS { Err(Limit::Expansion.into()) } else { Ok(value) }
    }

    fn circuit(&mut self, Operand { value, span, .. }: Operand) -> Result<Circuit> {
        self.arithmetic.circuit(value).map_err(|fault| self.locate(fault, span))
    }

    fn built_in(&mut self, name: &str, operands: Vec<Operand>, span: &Range<usize>) -> Result<Value> {
        let (count, mut operands) = (operands.len(), operands.into_iter());
        let mut next = || operands.next().ok_or_else(lost);
        let (mut f, k) = (self.circuit(next()?)?, &self.arithmetic.roots.field.clone());
        if name != "subst" {
            // The derivative of a circuit is twice as long, and that of a polynomial is shorter.
            f = f.expand_if(Size::is_small, k)?.map_or(f, |small| Circuit::new(small, k));
        }
        match (name, count) {
            ("diff", 2..) => {
                for _ in 1..count {
                    f = f.derivative(self.variable(&next()?)?, k)?;
                }
            }
            ("subst", 3) => {
                let kept = (0..self.variable(&next()?)?).map(|index| Circuit::variable(index, k));
                f = f.compose(&kept.chain([self.circuit(next()?)?]).collect::<Vec<_>>());
            }
            ("hessian", 1) => f = f.hessian(self.scope.variables.len(), k)?,
            _ => {
                let usage = match name {
                    "diff" => "write diff(f, x), or diff(f, x, y) for a second derivative",
                    "subst" => {
                        "write subst(f, x, g); to replace all variables at once, name the polynomial and write f(g, h)"
                    }
                    _ => "write hessian(f)",
                };
                return Err(self
                    .source
                    .error(format!("{name} has another number of arguments"), span.clone())
                    .with_hint(usage)
                    .into());
            }
        }
        self.arithmetic.formula(f)
    }

    /// The number of the variable or the parameter that an operand is written as.
    fn variable(&self, operand: &Operand) -> Result<usize> {
        let name = normalised(&self.source.text[operand.span.clone()]);
        let index = self.scope.variables.iter().chain(self.scope.parameters).position(|variable| *variable == name);
        index.ok_or_else(|| self.source.error("a variable must stand here", operand.span.clone()).into())
    }
}

fn lost() -> Error {
    Error::Internal("a name has lost its definition".into())
}
