//! Tokens to a polynomial, by Dijkstra's shunting yard. The dialects differ in precedence and in what
//! they refuse; `value` has their arithmetic.

mod calls;

use std::ops::Range;

pub(super) use calls::Memory;
use calls::{Call, Frame};

use super::Dialect;
use super::conjugates::root_of;
use super::definitions::Definitions;
use super::number::{decimal, natural};
use super::roots::Roots;
use super::scope::{Factor, Scope};
use super::tokens::{Rule, Source, Token, superscript_digits};
use super::value::{Arithmetic, Expansion, Fault, Operation, Value};
use crate::arithmetic::circuit::{Circuit, Size};
use crate::arithmetic::poly::MultiPoly;
use crate::error::excerpt;
use crate::error::{Error, Result};
use crate::families::Fraction;
use crate::limits::{Limit, MAX_EXPANSION_BITS};

/// How tightly an operator binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Bracket,
    Equation,
    Sum,
    Product,
    Sign,
    Power,
    /// Singular's number and letters in one token.
    Monomial,
    /// The root of this index.
    Root(u64),
}

/// An operator that waits for its right operand. Brackets, signs and roots have no operation.
#[derive(Clone, Copy)]
struct Pending {
    binding: Binding,
    operation: Option<Operation>,
    start: usize,
}

struct Operand {
    value: Value,
    span: Range<usize>,
    /// The memory held by this operand and all below it, in bits.
    weight: u64,
}

/// The polynomial of a curve.
pub(super) enum Evaluated {
    /// With the formula that they were expanded from, if there was one.
    Terms(Fraction, Option<Circuit>),
    Formula(Circuit),
}

/// The value of `tokens`, which are one expression or equation of `source` and use no definitions.
pub(super) fn evaluate(
    source: &Source<'_>,
    tokens: &[Token],
    scope: &Scope<'_>,
    roots: &mut Roots,
    warnings: &mut Vec<String>,
) -> Result<Fraction> {
    let (none, arithmetic) = (Definitions::default(), Arithmetic::new(roots, scope, Expansion::Always));
    match Yard::run(Frame::new(source, tokens), scope, arithmetic, &mut Memory::new(&none, &[]), warnings)? {
        Evaluated::Terms(value, _) => Ok(value),
        Evaluated::Formula(_) => Err(Error::Internal("a value was not expanded".into())),
    }
}

/// The value of a curve, which is expanded unless it is large.
pub(super) fn evaluate_curve<'a>(
    source: &'a Source<'a>,
    scope: &Scope<'_>,
    memory: &mut Memory<'a>,
    roots: &mut Roots,
    warnings: &mut Vec<String>,
    expansion: Expansion,
) -> Result<Evaluated> {
    Yard::run(Frame::new(source, &source.tokens), scope, Arithmetic::new(roots, scope, expansion), memory, warnings)
}

struct Yard<'a, 'b> {
    /// That of the last frame.
    source: &'a Source<'a>,
    scope: &'b Scope<'b>,
    arithmetic: Arithmetic<'b>,
    operands: Vec<Operand>,
    operators: Vec<Pending>,
    memory: &'b mut Memory<'a>,
    frames: Vec<Frame<'a>>,
    calls: Vec<Call>,
    /// The arguments of each `h(a, b)` whose h is being computed, with the number of frames at the call.
    substitutions: Vec<(usize, Vec<Circuit>)>,
}

impl<'a, 'b> Yard<'a, 'b> {
    fn run(
        frame: Frame<'a>,
        scope: &'b Scope<'b>,
        arithmetic: Arithmetic<'b>,
        memory: &'b mut Memory<'a>,
        warnings: &mut Vec<String>,
    ) -> Result<Evaluated> {
        let (operands, operators, calls, substitutions) = Default::default();
        let (source, frames) = (frame.source, vec![frame]);
        let mut yard = Self { source, scope, arithmetic, operands, operators, memory, frames, calls, substitutions };
        for count in 0_usize.. {
            if count % 64 == 0 {
                yard.arithmetic.roots.field.check()?;
            }
            let depth = yard.frames.len();
            let Frame { tokens, place, .. } = yard.frames[depth - 1];
            yard.frames[depth - 1].place += 1;
            match tokens.get(place) {
                Some(&token) => yard.read(tokens[..place].last().copied(), token, tokens.get(place + 1).copied())?,
                None if depth > 1 => yard.leave()?,
                None => break,
            }
        }
        yard.reduce_to(Binding::Equation)?;
        let Operand { value, span, .. } = yard.pop()?;
        let result = match value {
            Value::Formula(f) => match f.expand_if(Size::is_modest, &yard.arithmetic.roots.field)? {
                Some(small) => Evaluated::Terms(small.into(), Some(f)),
                None => Evaluated::Formula(f),
            },
            value => Evaluated::Terms(yard.arithmetic.fraction(value).map_err(|fault| yard.locate(fault, span))?, None),
        };
        yard.arithmetic.warnings.retain(|warning| !warnings.contains(warning));
        warnings.append(&mut yard.arithmetic.warnings);
        Ok(result)
    }

    fn read(&mut self, before: Option<Token>, token: Token, next: Option<Token>) -> Result<()> {
        let (span, text) = (token.span(), self.source.text_of(token));
        self.check_dialect(before, token)?;
        let ends_operand = |token: &Token| token.is_operand() || matches!(token.rule, Rule::close | Rule::superscript);
        if let Some(before) = before.filter(ends_operand)
            && (token.is_operand() || matches!(token.rule, Rule::open | Rule::root | Rule::callee))
        {
            self.juxtapose(before, token)?;
        }
        match token.rule {
            Rule::integer => self.push(self.arithmetic.integer(natural(text)?), span),
            Rule::decimal => self.push(Value::number(decimal(text)?), span),
            Rule::fraction => self.fraction(text, span),
            Rule::word => self.word(before, token, next.is_some_and(Token::is_power)),
            Rule::argument => self.argument(token),
            Rule::defined => self.name(token, span),
            Rule::callee => {
                self.open_call(token);
                Ok(())
            }
            Rule::comma if self.ends_argument()? => Ok(()),
            Rule::signs => {
                self.sign(text.chars().filter(|&sign| sign != '+').count() % 2 == 1, span.start);
                Ok(())
            }
            Rule::open => {
                self.operators.push(Pending { binding: Binding::Bracket, operation: None, start: span.start });
                Ok(())
            }
            Rule::root => self.root(token, next),
            Rule::root_of => {
                let root = root_of(text, self.scope, self.arithmetic.roots);
                let root = root.map_err(|error| self.locate(Fault::of_root(error), span.clone()))?;
                self.push(Value::Poly(MultiPoly::constant(root)), span)
            }
            Rule::residue => self.infix(Binding::Equation, Operation::Residue),
            Rule::binomial => self.infix(Binding::Equation, Operation::Binomial),
            Rule::close => {
                self.reduce_to(Binding::Equation)?;
                let open = self.operators.pop();
                if !self.close_call(token, next)?
                    && let (Some(open), Some(inner)) = (open, self.operands.last_mut())
                {
                    inner.span = open.start..span.end;
                }
                Ok(())
            }
            Rule::superscript => {
                self.power(token, next)?;
                self.push(self.arithmetic.integer(natural(&superscript_digits(text))?), span)
            }
            Rule::power => self.power(token, next),
            Rule::times => self.infix(Binding::Product, Operation::Multiply),
            Rule::over if text == "//" => self.double_slash(before, token, next),
            Rule::over => self.infix(Binding::Product, Operation::Divide),
            Rule::plus => self.infix(Binding::Sum, Operation::Add),
            Rule::minus => self.infix(Binding::Sum, Operation::Subtract),
            Rule::equals if self.operators.iter().all(|pending| pending.binding > Binding::Equation) => {
                self.infix(Binding::Equation, Operation::Subtract)
            }
            Rule::equals => Err(self.source.error("an equation has one = sign, outside all brackets", span).into()),
            _ => {
                let error = self.source.error(format!("unexpected {text} in a polynomial"), span);
                Err(error.with_hint("give one polynomial at a time, and write decimals with a point").into())
            }
        }
    }

    /// Refuses the spellings that Singular or Sage does not have.
    fn check_dialect(&self, before: Option<Token>, token: Token) -> Result<()> {
        let (text, singular) = (self.source.text_of(token), self.scope.dialect == Dialect::Singular);
        let doubled =
            || text.len() > 1 || before.is_some_and(|before| before.rule == Rule::minus && before.touches(token));
        let problem = match token.rule {
            _ if self.scope.dialect == Dialect::Auto => return Ok(()),
            Rule::open if before.is_some_and(|before| before.rule == Rule::callee) => return Ok(()),
            Rule::decimal => "does not read a decimal as an exact number",
            Rule::signs if singular && (text.contains('+') || doubled()) => "has no leading + and no --",
            Rule::over if text == "//" => "does not divide exactly with //",
            Rule::root if singular || text != "sqrt" => "has no such root",
            Rule::root_of => "has no such root",
            Rule::open if text.starts_with(char::is_alphabetic) => "is read without this function",
            Rule::open if text != "(" => "groups with round brackets only",
            _ if !text.is_ascii() || text.starts_with('\\') => "does not know this symbol",
            _ => return Ok(()),
        };
        Err(self.lacking(problem, token.span()))
    }

    fn lacking(&self, problem: &str, span: Range<usize>) -> Error {
        let system = if self.scope.dialect == Dialect::Singular { "Singular" } else { "Sage" };
        self.source.error(format!("{system} {problem}"), span).with_hint("--dialect auto reads more").into()
    }

    /// The product that `before` and `token` make with no operator between them.
    fn juxtapose(&mut self, before: Token, token: Token) -> Result<()> {
        let span = token.span();
        let between = &self.source.text[before.span().end..span.start];
        match self.scope.dialect {
            Dialect::Singular if before.is_number() && token.rule == Rule::word && before.touches(token) => {
                self.infix(Binding::Monomial, Operation::Multiply)
            }
            Dialect::Singular | Dialect::Sage => Err(self.lacking("needs an operator before this", span)),
            // In `x^2_i`, the `_i` is a subscript and no name.
            Dialect::Auto
                if token.is_number()
                    || between.contains(['\n', '\r', '\t'])
                    || between.is_empty() && self.source.text_of(token).starts_with('_') =>
            {
                let error = self.source.error("an operator is missing before this", span);
                Err(error.with_hint("write * for a product and ^ for a power").into())
            }
            Dialect::Auto => self.implicit_product(span),
        }
    }

    /// Multiplies by the factor that starts at `span`. After a quotient, only `1/2y` has one reading.
    fn implicit_product(&mut self, span: Range<usize>) -> Result<()> {
        self.reduce_to(Binding::Sign)?;
        if let (Some(Pending { operation: Some(Operation::Divide), .. }), [.., a, b]) =
            (self.operators.last(), &self.operands[..])
            && !matches!((&a.value, &b.value), (Value::Number(_), Value::Number(_)))
        {
            let whole = a.span.start..span.end;
            let (a, b, c) = (self.quote(&a.span), self.quote(&b.span), self.quote(&span));
            let c = if c.ends_with(['(', '[', '{']) { "(...)".into() } else { c };
            return Err(self.ambiguous(format!("({a}/{b})*{c}"), format!("{a}/({b}*{c})"), whole));
        }
        self.infix(Binding::Product, Operation::Multiply)
    }

    fn root(&mut self, token: Token, next: Option<Token>) -> Result<()> {
        let text = self.source.text_of(token);
        if text.starts_with('\\') && next.is_some_and(|next| next.is_number() && next.span().len() > 1) {
            let error = self.source.error("LaTeX puts only the first digit under this root", token.span());
            return Err(error.with_hint("put the number in braces").into());
        }
        let index = match (text, text.split(['[', ']']).nth(1)) {
            (_, Some(digits)) => digits.parse().map_err(|_| Limit::FieldDegree)?,
            ("∛" | "cbrt", _) => 3,
            ("∜", _) => 4,
            _ => 2,
        };
        if index == 0 {
            return Err(self.source.error("the index of a root must be positive", token.span()).into());
        }
        self.operators.push(Pending { binding: Binding::Root(index), operation: None, start: token.span().start });
        Ok(())
    }

    /// Julia's `1//2`, which binds more tightly than `/`.
    fn double_slash(&mut self, before: Option<Token>, token: Token, next: Option<Token>) -> Result<()> {
        self.reduce_to(Binding::Sign)?;
        let problem =
            if !(before.is_some_and(|before| before.touches(token)) && next.is_some_and(|next| token.touches(next))) {
                "this may be a division or the start of a comment"
            } else if self.operators.last().is_some_and(|pending| pending.operation == Some(Operation::Divide)) {
                "this may divide the quotient before it, or only the divisor"
            } else {
                return self.infix(Binding::Product, Operation::Divide);
            };
        Err(self.source.error(problem, token.span()).with_hint("divide with a single /, and leave comments out").into())
    }

    fn fraction(&mut self, text: &str, span: Range<usize>) -> Result<()> {
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        if self.operators.last().is_some_and(|pending| pending.operation == Some(Operation::Divide)) {
            self.arithmetic.warn(|| format!("Singular reads /{0} as /({0})", excerpt(text)));
        }
        let part = |digits| Ok::<_, Limit>(Value::Poly(MultiPoly::constant(self.scope.k.integer(natural(digits)?))));
        let quotient = self.arithmetic.apply(Operation::Divide, part(numerator)?, part(denominator)?);
        self.push(quotient.map_err(|fault| self.locate(fault, span.clone()))?, span)
    }

    fn word(&mut self, before: Option<Token>, token: Token, raised: bool) -> Result<()> {
        let span = token.span();
        let factors = self.scope.factors(self.source, span.clone())?;
        let number = before.filter(|before| before.is_number() && before.touches(token));
        let whole = number.map_or(span.start, |number| number.span().start)..span.end;
        let compound = factors.len() > 1 || number.is_some();
        if raised && compound && self.scope.dialect == Dialect::Singular {
            let text = self.quote(&whole);
            self.arithmetic.warn(|| format!("Singular raises all of {text} to the power, as in ({text})^n"));
        } else if raised && compound && factors.iter().any(|factor| factor.exponent.is_some()) {
            return Err(self.raised_monomial(number, &factors, whole));
        }
        // Singular takes the word whole. Otherwise a power belongs to its last letter alone.
        let apart = if self.scope.dialect == Dialect::Singular { 0 } else { factors.len() - 1 };
        let last = self.product(&factors[apart..], &span)?;
        if apart > 0 {
            let first = self.product(&factors[..apart], &span)?;
            if self.operators.last().is_some_and(|pending| pending.operation == Some(Operation::Divide)) {
                let (all, name) = (self.quote(&span), factors[0].name);
                return Err(self.ambiguous(format!("a division by {all}"), format!("one by {name} alone"), span));
            }
            self.push(Value::Poly(first), span.clone())?;
            self.implicit_product(span.clone())?;
        }
        self.push(Value::Poly(last), span)
    }

    fn product(&mut self, factors: &[Factor<'_>], span: &Range<usize>) -> Result<MultiPoly> {
        let (scope, roots) = (self.scope, &mut *self.arithmetic.roots);
        let product = scope.value(&factors[0], roots).and_then(|first| {
            factors[1..]
                .iter()
                .try_fold(first, |product, factor| product.mul(&scope.value(factor, roots)?, &roots.field))
        });
        product.map_err(|error| self.locate(Fault::of_root(error), span.clone()))
    }

    /// The error for `x2y^3`, whose monomial is at `span`.
    fn raised_monomial(&self, number: Option<Token>, factors: &[Factor<'_>], span: Range<usize>) -> Error {
        let spell =
            |factor: &Factor<'_>| factor.exponent.map_or(factor.name.into(), |n| format!("{}^{n}", factor.name));
        let number = number.map(|number| self.quote(&number.span()));
        let mut parts: Vec<_> = number.into_iter().chain(factors.iter().map(spell)).collect();
        let rest = self.source.text[span.end..].trim_start_matches(['^', '*', ' ']);
        let digits = rest.split(|c: char| !c.is_ascii_digit()).next().filter(|digits| !digits.is_empty());
        let exponent = excerpt(digits.unwrap_or("n"));
        let all = format!("({})^{exponent}", excerpt(&parts.join("*")));
        if let Some(last) = parts.last_mut().filter(|last| last.contains('^')) {
            *last = format!("({last})");
        }
        let end = digits.map_or(span.end, |digits| self.source.text.len() - rest.len() + digits.len());
        self.ambiguous(
            format!("{}^{exponent}", excerpt(&parts.join("*"))),
            format!("{all}, as in Singular"),
            span.start..end,
        )
    }

    fn sign(&mut self, negative: bool, start: usize) {
        // Two signs in a row cancel, so that a long chain of them costs nothing.
        if negative && self.operators.pop_if(|pending| pending.binding == Binding::Sign).is_none() {
            self.operators.push(Pending { binding: Binding::Sign, operation: None, start });
        }
    }

    fn power(&mut self, token: Token, next: Option<Token>) -> Result<()> {
        self.reduce_to(Binding::Monomial)?;
        let inner = self.operators.iter().rfind(|pending| pending.binding != Binding::Sign);
        if let (Some(Pending { binding: Binding::Power, .. }), [.., a, b]) = (inner, &self.operands[..])
            && self.scope.dialect != Dialect::Sage
        {
            let last = if token.rule == Rule::superscript { Some(token) } else { next };
            let whole = a.span.start..last.unwrap_or(token).span().end;
            let c = last.filter(|last| last.is_number()).map_or("n".into(), |last| self.quote(&last.span()));
            let (a, b) = (self.quote(&a.span), self.quote(&b.span));
            let left = format!("({a}^{b})^{c}");
            if self.scope.dialect == Dialect::Singular {
                self.arithmetic.warn(|| format!("Singular reads {a}^{b}^{c} as {left}"));
            } else {
                return Err(self.ambiguous(
                    format!("{a}^({b}^{c}), as in Sage,"),
                    format!("{left}, as in Singular"),
                    whole,
                ));
            }
        }
        if self.scope.dialect == Dialect::Singular {
            let base = self.operands.last().map(|base| &self.source.text[base.span.clone()]);
            if let Some(base) =
                base.filter(|base| base.bytes().all(|b| b.is_ascii_digit() || b == b'/') && base.contains('/'))
            {
                self.arithmetic
                    .warn(|| format!("Singular raises all of {0} to the power, as in ({0})^n", excerpt(base)));
            }
            self.reduce_to(Binding::Power)?;
        }
        self.operators.push(Pending { binding: Binding::Power, operation: Some(Operation::Raise), start: 0 });
        Ok(())
    }

    /// An operator that groups from the left.
    fn infix(&mut self, binding: Binding, operation: Operation) -> Result<()> {
        self.reduce_to(binding)?;
        self.operators.push(Pending { binding, operation: Some(operation), start: 0 });
        Ok(())
    }

    /// Applies the waiting operators that bind at least as tightly as `binding`.
    fn reduce_to(&mut self, binding: Binding) -> Result<()> {
        while let Some(pending) = self.operators.pop_if(|pending| pending.binding >= binding) {
            let right = self.pop()?;
            let (start, result) = match (pending.operation, pending.binding) {
                (None, Binding::Root(index)) => (pending.start, self.arithmetic.root(right.value, index)),
                (None, _) => (pending.start, self.arithmetic.negate(right.value)),
                (Some(operation), _) => {
                    let left = self.pop()?;
                    (left.span.start, self.arithmetic.apply(operation, left.value, right.value))
                }
            };
            let span = start..right.span.end;
            self.push(result.map_err(|fault| self.locate(fault, span.clone()))?, span)?;
        }
        Ok(())
    }

    fn push(&mut self, value: Value, span: Range<usize>) -> Result<()> {
        let weight = self.operands.last().map_or(0, |below| below.weight) + value.weight();
        if weight > 8 * MAX_EXPANSION_BITS {
            return Err(Limit::Expansion.into());
        }
        self.operands.push(Operand { value, span, weight });
        Ok(())
    }

    fn pop(&mut self) -> Result<Operand> {
        self.operands.pop().ok_or_else(|| Error::Internal("the grammar left an operator without an operand".into()))
    }

    fn locate(&self, fault: Fault, span: Range<usize>) -> Error {
        match fault {
            Fault::Message(message) => self.source.error(message, span).into(),
            Fault::Other(error) => error,
        }
    }

    fn quote(&self, span: &Range<usize>) -> String {
        excerpt(&self.source.text[span.clone()])
    }

    fn ambiguous(&self, one: String, other: String, span: Range<usize>) -> Error {
        let message = format!("{} may mean {one} or {other}", self.quote(&span));
        let by_dialect = if other.ends_with("Singular") { ", or choose a --dialect" } else { "" };
        self.source.error(message, span).with_hint(format!("write the one you mean{by_dialect}")).into()
    }
}
