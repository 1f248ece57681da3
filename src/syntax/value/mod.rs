//! The values of expressions, and their arithmetic in each dialect.

mod formula;

pub(super) use formula::Expansion;

use super::Dialect;
use super::roots::{Roots, rational_root};
use super::scope::Scope;
use crate::arithmetic::circuit::Circuit;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{MultiPoly, Sum};
use crate::error::Error;
use crate::families::Fraction;
use crate::limits::Limit;

/// Numbers stay rational until they meet a name, since an exponent is no element of the field.
#[derive(Clone)]
pub(super) enum Value {
    /// Singular's `int`: 64 bits, of which only 32 survive a conversion.
    Machine(i64),
    /// A constant polynomial over Q.
    Number(MultiPoly),
    Poly(MultiPoly),
    /// A sum that may go on.
    Sum(Sum),
    /// Its denominator is no constant.
    Fraction(Box<Fraction>),
    Formula(Circuit),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Raise,
    /// PARI's `Mod(a, b)`.
    Residue,
    Binomial,
}

/// The largest k in `binomial(f, k)`, which is a product of k factors.
const MAX_BINOMIAL: u64 = 1000;

/// Why an operation has no result. The evaluator adds the place to a message.
pub(super) enum Fault {
    Message(String),
    Other(Error),
}

impl Fault {
    /// Roots say by [`Error::Invalid`] what is wrong with the text.
    pub(super) fn of_root(error: Error) -> Self {
        match error {
            Error::Invalid(message) => Self::Message(message),
            other => Self::Other(other),
        }
    }
}

impl<E: Into<Error>> From<E> for Fault {
    fn from(error: E) -> Self {
        Self::Other(error.into())
    }
}

fn fault<T>(message: &str) -> Result<T, Fault> {
    Err(Fault::Message(message.into()))
}

fn division_by_zero<T>(k: &Field) -> Result<T, Fault> {
    match k.characteristic() {
        0 => fault("division by zero"),
        p => fault(&format!("division by zero in characteristic {p}")),
    }
}

impl Value {
    pub(super) fn number(c: Elem) -> Self {
        Self::Number(MultiPoly::constant(c))
    }

    /// The memory held, in bits.
    pub(super) fn weight(&self) -> u64 {
        match self {
            Self::Machine(_) | Self::Formula(_) => 0,
            Self::Number(f) | Self::Poly(f) => f.weight(),
            Self::Sum(sum) => sum.weight(),
            Self::Fraction(f) => f.numerator().weight() + f.denominator().weight(),
        }
    }

    pub(super) fn as_integer(&self) -> Option<Int> {
        match self {
            Self::Machine(n) => Some((*n).into()),
            Self::Number(f) => f.as_constant()?.as_int().cloned(),
            _ => None,
        }
    }

    fn is_number(&self) -> bool {
        matches!(self, Self::Machine(_) | Self::Number(_))
    }
}

pub(super) struct Arithmetic<'a> {
    /// The field, which grows with each new root.
    pub(super) roots: &'a mut Roots,
    q: Field,
    /// The number of the first name that may stand in a denominator, if any may.
    first_divisor: Option<usize>,
    singular: bool,
    expansion: Expansion,
    /// Where Singular's rules gave what a reader would not expect.
    pub(super) warnings: Vec<String>,
}

impl<'a> Arithmetic<'a> {
    pub(super) fn new(roots: &'a mut Roots, scope: &Scope<'_>, expansion: Expansion) -> Self {
        let first_parameter = (!scope.parameters.is_empty()).then_some(scope.first_parameter);
        let first_divisor = if scope.has_denominators { Some(0) } else { first_parameter };
        let singular = scope.dialect == Dialect::Singular;
        Self { roots, q: Field::rationals(), first_divisor, singular, expansion, warnings: Vec::new() }
    }

    /// Keeps the first few warnings: a long text may repeat one trap many times.
    pub(super) fn warn(&mut self, warning: impl FnOnce() -> String) {
        if self.warnings.len() < 8 {
            let warning = warning();
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }

    pub(super) fn integer(&self, n: Int) -> Value {
        match n.to_i64() {
            Some(n) if self.singular && n <= i32::MAX.into() => Value::Machine(n),
            _ => Value::number(Elem::Int(n)),
        }
    }

    pub(super) fn negate(&self, value: Value) -> Result<Value, Fault> {
        Ok(match value {
            Value::Machine(n) => Value::Machine(n.wrapping_neg()),
            Value::Number(f) => Value::Number(f.neg(&self.q)),
            Value::Poly(f) => Value::Poly(f.neg(&self.roots.field)),
            Value::Sum(sum) => Value::Poly(sum.finish(&self.roots.field)?.neg(&self.roots.field)),
            Value::Fraction(f) => Value::Fraction(Box::new(f.neg(&self.roots.field))),
            Value::Formula(f) => Value::Formula(f.neg(&self.roots.field)),
        })
    }

    pub(super) fn apply(&mut self, operation: Operation, a: Value, b: Value) -> Result<Value, Fault> {
        if let (Value::Machine(a), Value::Machine(b)) = (&a, &b) {
            return self.apply_machine(operation, *a, *b).map(Value::Machine);
        }
        match operation {
            Operation::Raise => return self.raise(a, b),
            Operation::Residue => return self.residue(a, b),
            Operation::Binomial => return self.binomial(a, b),
            _ => {}
        }
        if self.singular && operation == Operation::Divide && matches!((&a, &b), (Value::Number(_), Value::Number(_))) {
            return fault("Singular truncates the quotient of two long integers; write a fraction without spaces");
        }
        // Singular divides an int and a long integer in the field.
        if a.is_number() && b.is_number() && !(self.singular && operation == Operation::Divide) {
            let (a, b) = (self.rational(a)?, self.rational(b)?);
            return combine(operation, &a, &b, &self.q).map(Value::Number);
        }
        if matches!(a, Value::Formula(_)) || matches!(b, Value::Formula(_)) {
            return self.apply_to_formulas(operation, a, b);
        }
        let divides = self.first_divisor.is_some() && operation == Operation::Divide && !b.is_number();
        if divides || matches!(a, Value::Fraction(_)) || matches!(b, Value::Fraction(_)) {
            let (a, b) = (self.fraction(a)?, self.fraction(b)?);
            return self.apply_to_fractions(operation, &a, &b);
        }
        let b = self.polynomial(b)?;
        if !matches!(operation, Operation::Add | Operation::Subtract) {
            let a = self.polynomial(a)?;
            return match operation {
                Operation::Multiply => Ok(self.multiply(a, b)?),
                _ => combine(operation, &a, &b, &self.roots.field).map(Value::Poly),
            };
        }
        let mut sum = Sum::default();
        match a {
            Value::Sum(started) => sum = started,
            first => sum.push(self.polynomial(first)?, &self.roots.field)?,
        }
        sum.push(if operation == Operation::Add { b } else { b.neg(&self.roots.field) }, &self.roots.field)?;
        Ok(Value::Sum(sum))
    }

    /// A sum, a difference, a product or a quotient.
    fn apply_to_fractions(&self, operation: Operation, a: &Fraction, b: &Fraction) -> Result<Value, Fault> {
        let result = match operation {
            Operation::Add => a.add(b, &self.roots.field)?,
            Operation::Subtract => a.add(&b.neg(&self.roots.field), &self.roots.field)?,
            Operation::Multiply => a.mul(b, &self.roots.field)?,
            _ if b.numerator().is_zero() => return division_by_zero(&self.roots.field),
            _ => a.div(b, &self.roots.field)?,
        };
        match result.is_polynomial() {
            true => Ok(Value::Poly(result.into_numerator())),
            false if self.has_variable(result.denominator()) => fault("this quotient is not a polynomial"),
            false => Ok(Value::Fraction(Box::new(result))),
        }
    }

    fn has_variable(&self, f: &MultiPoly) -> bool {
        (0..self.first_divisor.unwrap_or(f.width())).any(|n| f.degree_in(n) > 0)
    }

    /// The value over the field of fractions in the parameters.
    pub(super) fn fraction(&mut self, value: Value) -> Result<Fraction, Fault> {
        match value {
            Value::Fraction(f) => Ok(*f),
            value => self.polynomial(value).map(Fraction::from),
        }
    }

    /// The root that is written with a sign or by name, where an odd root of a negative number is the real one.
    pub(super) fn root(&mut self, value: Value, index: u64) -> Result<Value, Fault> {
        self.root_of(value, index, true, "imult takes roots of numbers only, not of variables or parameters")
    }

    fn root_of(&mut self, value: Value, index: u64, real: bool, refusal: &str) -> Result<Value, Fault> {
        if let Value::Number(f) = &value
            && let Some(root) = f.as_constant().and_then(|c| rational_root(&c, index, real))
        {
            return Ok(Value::number(root));
        }
        let value = self.fraction(value)?;
        let Some(c) = value.numerator().as_constant().filter(|_| value.is_polynomial()) else { return fault(refusal) };
        Ok(Value::Poly(MultiPoly::constant(self.roots.root(&c, index, real).map_err(Fault::of_root)?)))
    }

    /// The value, which has no parameter in a denominator, over the field.
    fn polynomial(&mut self, value: Value) -> Result<MultiPoly, Fault> {
        let number = match value {
            Value::Poly(f) => return Ok(f),
            Value::Sum(sum) => return Ok(sum.finish(&self.roots.field)?),
            Value::Formula(f) => return Ok(f.expand(&self.roots.field)?),
            number => self.rational(number)?,
        };
        let c = number.as_constant().filter(|_| self.roots.field.characteristic() > 0);
        let Some((numerator, denominator)) = c.as_ref().and_then(Elem::as_ratio) else { return Ok(number) };
        let [numerator, denominator] =
            [numerator, denominator].map(|n| MultiPoly::constant(self.roots.field.integer(n.clone())));
        combine(Operation::Divide, &numerator, &denominator, &self.roots.field)
    }

    fn rational(&mut self, value: Value) -> Result<MultiPoly, Fault> {
        match value {
            Value::Machine(n) => Ok(MultiPoly::constant(Elem::Int(self.cut(n).into()))),
            Value::Number(f) => Ok(f),
            _ => fault("an exponent must be an integer"),
        }
    }

    fn cut(&mut self, n: i64) -> i64 {
        let cut = i64::from(n as i32);
        if cut != n {
            self.warn(|| format!("Singular cuts the int {n} to 32 bits, which gives {cut}"));
        }
        cut
    }

    fn raise(&mut self, base: Value, exponent: Value) -> Result<Value, Fault> {
        if self.singular && matches!(exponent, Value::Poly(_)) {
            return fault("an exponent must be an int, but Singular reads 4/2 and 2y as one token each");
        }
        let (base, exponent) = match self.rational(exponent)?.as_constant() {
            Some(Elem::Int(exponent)) => (base, exponent),
            Some(Elem::Ratio(parts)) if !self.singular => {
                let index = parts.1.to_u64().ok_or(Limit::FieldDegree)?;
                (self.root_of(base, index, false, "an exponent must be an integer")?, parts.0)
            }
            _ => return fault("an exponent must be an integer"),
        };
        let number = base.is_number();
        if matches!(base, Value::Fraction(_)) || self.first_divisor.is_some() && exponent.is_negative() && !number {
            let power = self.fraction(base)?.pow(exponent.abs().to_u64().ok_or(Limit::Exponent)?, &self.roots.field)?;
            let operation = if exponent.is_negative() { Operation::Divide } else { Operation::Multiply };
            return self.apply_to_fractions(operation, &MultiPoly::constant(Elem::ONE).into(), &power);
        }
        if let Value::Formula(_) = base {
            return self.power(base, &exponent);
        }
        let base = if number { self.rational(base)? } else { self.polynomial(base)? };
        if base.width() > 0 {
            return self.power(Value::Poly(base), &exponent);
        }
        let (k, size) =
            (if number { &self.q } else { &self.roots.field }, exponent.abs().to_u64().ok_or(Limit::Constant)?);
        let power = match exponent.is_negative() {
            true if self.singular && number => return fault("Singular has no negative powers of an integer"),
            true => combine(Operation::Divide, &MultiPoly::constant(Elem::ONE), &base, k)?.pow(size, k)?,
            false => base.pow(size, k)?,
        };
        Ok(if number { Value::Number(power) } else { Value::Poly(power) })
    }

    /// `a` in the field, whose characteristic or generator must fit the `modulus`.
    fn residue(&mut self, a: Value, modulus: Value) -> Result<Value, Fault> {
        let fits = match modulus {
            Value::Number(n) => n.as_constant().is_some_and(|n| {
                !n.is_zero() && n.as_int().and_then(Int::to_u64) == Some(self.roots.field.characteristic())
            }),
            polynomial => self.fraction(polynomial)?.numerator().is_zero(),
        };
        if !fits {
            return fault(&format!("this residue does not lie in the field, which is {}", self.roots.field));
        }
        if a.is_number() { self.polynomial(a).map(Value::Poly) } else { Ok(a) }
    }

    fn binomial(&mut self, top: Value, bottom: Value) -> Result<Value, Fault> {
        let count = if let Value::Number(n) = bottom { n.as_constant() } else { None };
        let count = count.as_ref().and_then(Elem::as_int).and_then(Int::to_u64).filter(|&n| n <= MAX_BINOMIAL);
        let (Some(count), false) = (count, matches!(top, Value::Fraction(_))) else {
            return fault(&format!("binomial takes a polynomial and an integer from 0 to {MAX_BINOMIAL}"));
        };
        let number = top.is_number();
        let top = if number { self.rational(top)? } else { self.polynomial(top)? };
        let k = if number { &self.q } else { &self.roots.field };
        let constant = |n: u64| MultiPoly::constant(k.integer(n));
        let (mut product, mut factorial) = (constant(1), constant(1));
        for n in 0..count {
            k.check()?;
            product = product.mul(&top.sub(&constant(n), k)?, k)?;
            factorial = factorial.mul(&constant(n + 1), k)?;
        }
        combine(Operation::Divide, &product, &factorial, k).map(if number { Value::Number } else { Value::Poly })
    }

    fn apply_machine(&mut self, operation: Operation, a: i64, b: i64) -> Result<i64, Fault> {
        let (a, b) =
            if matches!(operation, Operation::Divide | Operation::Raise) { (self.cut(a), self.cut(b)) } else { (a, b) };
        let result = match operation {
            Operation::Add => a.checked_add(b),
            Operation::Subtract => a.checked_sub(b),
            Operation::Multiply => a.checked_mul(b),
            Operation::Divide if b == 0 => return fault("division by zero"),
            Operation::Divide => a.checked_div(b).inspect(|quotient| {
                if quotient * b != a {
                    self.warn(|| {
                        format!("Singular divides the ints {a} / {b} to give {quotient}; {a}/{b} is the fraction")
                    });
                }
            }),
            Operation::Residue | Operation::Binomial => return fault("Singular is read without this function"),
            Operation::Raise if b < 0 => return fault("Singular has no negative powers of an int"),
            Operation::Raise => u32::try_from(b).ok().and_then(|b| a.checked_pow(b)),
        };
        result.map_or_else(|| fault("this overflows Singular's int"), Ok)
    }
}

/// A sum, a difference, a product or a quotient.
fn combine(operation: Operation, a: &MultiPoly, b: &MultiPoly, k: &Field) -> Result<MultiPoly, Fault> {
    match operation {
        Operation::Add => Ok(a.add(b, k)?),
        Operation::Subtract => Ok(a.sub(b, k)?),
        Operation::Multiply => Ok(a.mul(b, k)?),
        _ if b.is_zero() => division_by_zero(k),
        _ => a.checked_div(b, k)?.map_or_else(|| fault("this quotient is not a polynomial"), Ok),
    }
}
