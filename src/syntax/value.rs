//! The values of expressions, and their arithmetic in each dialect.

use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{MultiPoly, Sum};
use crate::error::Error;
use crate::limits::Limit;

/// Numbers stay rational until they meet a name, since an exponent is no element of the field.
pub(super) enum Value {
    /// Singular's `int`: 64 bits, of which only 32 survive a conversion.
    Machine(i64),
    /// A constant polynomial over Q.
    Number(MultiPoly),
    Poly(MultiPoly),
    /// A sum that may go on.
    Sum(Sum),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Raise,
}

/// Why an operation has no result. The evaluator adds the place to a message.
pub(super) enum Fault {
    Message(String),
    Other(Error),
}

impl<E: Into<Error>> From<E> for Fault {
    fn from(error: E) -> Self {
        Self::Other(error.into())
    }
}

fn fault<T>(message: &str) -> Result<T, Fault> {
    Err(Fault::Message(message.into()))
}

impl Value {
    pub(super) fn number(c: Elem) -> Self {
        Self::Number(MultiPoly::constant(c))
    }

    /// The memory held, in bits.
    pub(super) fn weight(&self) -> u64 {
        match self {
            Self::Machine(_) => 0,
            Self::Number(f) | Self::Poly(f) => f.weight(),
            Self::Sum(sum) => sum.weight(),
        }
    }

    fn is_number(&self) -> bool {
        matches!(self, Self::Machine(_) | Self::Number(_))
    }
}

pub(super) struct Arithmetic<'a> {
    k: &'a Field,
    q: Field,
    singular: bool,
    /// Where Singular's rules gave what a reader would not expect.
    pub(super) warnings: Vec<String>,
}

impl<'a> Arithmetic<'a> {
    pub(super) fn new(k: &'a Field, singular: bool) -> Self {
        Self { k, q: Field::rationals(), singular, warnings: Vec::new() }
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
            Value::Poly(f) => Value::Poly(f.neg(self.k)),
            Value::Sum(sum) => Value::Poly(sum.finish(self.k)?.neg(self.k)),
        })
    }

    pub(super) fn apply(&mut self, operation: Operation, a: Value, b: Value) -> Result<Value, Fault> {
        if let (Value::Machine(a), Value::Machine(b)) = (&a, &b) {
            return self.apply_machine(operation, *a, *b).map(Value::Machine);
        }
        if operation == Operation::Raise {
            return self.raise(a, b);
        }
        if self.singular && operation == Operation::Divide && matches!((&a, &b), (Value::Number(_), Value::Number(_))) {
            return fault("Singular truncates the quotient of two long integers; write a fraction without spaces");
        }
        // Singular divides an int and a long integer in the field.
        if a.is_number() && b.is_number() && !(self.singular && operation == Operation::Divide) {
            let (a, b) = (self.rational(a)?, self.rational(b)?);
            return combine(operation, &a, &b, &self.q).map(Value::Number);
        }
        let b = self.polynomial(b)?;
        if !matches!(operation, Operation::Add | Operation::Subtract) {
            return combine(operation, &self.polynomial(a)?, &b, self.k).map(Value::Poly);
        }
        let mut sum = Sum::default();
        match a {
            Value::Sum(started) => sum = started,
            first => sum.push(self.polynomial(first)?, self.k)?,
        }
        sum.push(if operation == Operation::Add { b } else { b.neg(self.k) }, self.k)?;
        Ok(Value::Sum(sum))
    }

    /// The value over the field.
    pub(super) fn polynomial(&mut self, value: Value) -> Result<MultiPoly, Fault> {
        let number = match value {
            Value::Poly(f) => return Ok(f),
            Value::Sum(sum) => return Ok(sum.finish(self.k)?),
            number => self.rational(number)?,
        };
        let c = number.as_constant().filter(|_| self.k.characteristic() > 0);
        let Some((numerator, denominator)) = c.as_ref().and_then(Elem::as_ratio) else { return Ok(number) };
        let [numerator, denominator] = [numerator, denominator].map(|n| MultiPoly::constant(self.k.integer(n.clone())));
        combine(Operation::Divide, &numerator, &denominator, self.k)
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
        let exponent = self.rational(exponent)?.as_constant();
        let Some(Elem::Int(exponent)) = exponent else { return fault("an exponent must be an integer") };
        let number = base.is_number();
        let base = if number { self.rational(base)? } else { self.polynomial(base)? };
        let (k, constant) = (if number { &self.q } else { self.k }, base.width() == 0);
        let size = exponent.abs().to_u64().ok_or(if constant { Limit::Constant } else { Limit::Exponent })?;
        let power = match (exponent.is_negative(), constant) {
            (true, false) => return fault("a polynomial has no negative powers"),
            (true, true) if self.singular && number => return fault("Singular has no negative powers of an integer"),
            (true, true) => combine(Operation::Divide, &MultiPoly::constant(Elem::ONE), &base, k)?.pow(size, k)?,
            (false, _) => base.pow(size, k)?,
        };
        Ok(if number { Value::Number(power) } else { Value::Poly(power) })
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
            Operation::Raise if b < 0 => return fault("Singular has no negative powers of an int"),
            Operation::Raise => u32::try_from(b).ok().and_then(|b| a.checked_pow(b)),
        };
        result.map_or_else(|| fault("this overflows Singular's int"), Ok)
    }
}

/// Any operation but a power.
fn combine(operation: Operation, a: &MultiPoly, b: &MultiPoly, k: &Field) -> Result<MultiPoly, Fault> {
    match operation {
        Operation::Add => Ok(a.add(b, k)?),
        Operation::Subtract => Ok(a.sub(b, k)?),
        Operation::Multiply => Ok(a.mul(b, k)?),
        _ if b.is_zero() && k.characteristic() > 0 => {
            fault(&format!("division by zero in characteristic {}", k.characteristic()))
        }
        _ if b.is_zero() => fault("division by zero"),
        _ => a.checked_div(b, k)?.map_or_else(|| fault("this quotient is not a polynomial"), Ok),
    }
}
