//! The values of expressions that are kept as formulas, since they are large or have a name.

use super::{Arithmetic, Fault, Operation, Value, combine, division_by_zero, fault};
use crate::arithmetic::circuit::{Circuit, Size};
use crate::arithmetic::field::Int;
use crate::arithmetic::poly::MultiPoly;
use crate::error::{Error, Result};
use crate::limits::Limit;

/// A product of fewer pairs of terms is not worth measuring.
const FEW_PAIRS: usize = 1 << 10;
/// A product of sums above this degree keeps its shape however few its terms are, since the genus may need that.
const SHAPED_DEGREE: u64 = 100;

/// When a value is expanded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::syntax) enum Expansion {
    /// At once, as a family, a point or a rational function needs it.
    Always,
    /// If it is small, or to carry out a division that the limits allow.
    ToDivide,
    /// If it is small. A recurrence may divide a thousand times.
    IfSmall,
}

impl Arithmetic<'_> {
    pub(in crate::syntax) fn formula(&self, f: Circuit) -> Result<Value> {
        match self.expansion {
            Expansion::Always => f.expand(&self.roots.field).map(Value::Poly),
            _ => Ok(Value::Formula(f)),
        }
    }

    pub(in crate::syntax) fn circuit(&mut self, value: Value) -> Result<Circuit, Fault> {
        match value {
            Value::Formula(f) => Ok(f),
            Value::Fraction(_) => fault("this takes a polynomial, not a quotient"),
            value => Ok(Circuit::new(self.polynomial(value)?, &self.roots.field)),
        }
    }

    /// The value as it is stored under a name. A polynomial becomes a formula, so that what is made of it keeps its shape.
    pub(in crate::syntax) fn shared(&mut self, value: Value) -> Result<Value, Fault> {
        if !matches!(value, Value::Poly(_) | Value::Sum(_)) {
            return Ok(value);
        }
        let f = self.polynomial(value)?;
        let is_kept = f.width() == 0 || self.expansion == Expansion::Always;
        Ok(if is_kept { Value::Poly(f) } else { Value::Formula(Circuit::new(f, &self.roots.field)) })
    }

    /// A sum, a difference, a product or a quotient.
    pub(super) fn apply_to_formulas(&mut self, operation: Operation, a: Value, b: Value) -> Result<Value, Fault> {
        let (a, b) = (self.circuit(a)?, self.circuit(b)?);
        Ok(Value::Formula(match operation {
            Operation::Add => a.add(&b),
            Operation::Subtract => a.sub(&b),
            Operation::Multiply => a.mul(&b),
            _ => return self.divide_formulas(&a, &b),
        }))
    }

    fn divide_formulas(&mut self, a: &Circuit, b: &Circuit) -> Result<Value, Fault> {
        let k = &self.roots.field;
        let expanded = |f: &Circuit| match self.expansion {
            Expansion::ToDivide if !f.size().is_hopeless() => if_allowed(f.expand(k)),
            _ => f.expand_if(Size::is_small, k),
        };
        let divisor = expanded(b)?;
        match divisor.as_ref().and_then(MultiPoly::as_constant) {
            Some(c) if c.is_zero() => return division_by_zero(k),
            Some(c) => return Ok(Value::Formula(a.scale(&k.try_inv(&c)?, k))),
            None => {}
        }
        if let Some(divisor) = divisor
            && let Some(dividend) = expanded(a)?
        {
            return combine(Operation::Divide, &dividend, &divisor, k).map(Value::Poly);
        }
        self.warn(|| {
            "a quotient is too large to divide out, so it is taken as a rational function; its exactness was not tested"
                .into()
        });
        Ok(Value::Formula(a.div(b)))
    }

    pub(super) fn multiply(&self, a: MultiPoly, b: MultiPoly) -> Result<Value> {
        let (k, [m, n]) = (&self.roots.field, [&a, &b].map(|f| f.terms().len()));
        if self.expansion == Expansion::Always {
            return a.mul(&b, k).map(Value::Poly);
        }
        let is_short = || m * n < FEW_PAIRS || Size::of(&a, k).product(Size::of(&b, k)).is_small();
        let is_small = m.min(n) < 2 || a.degree() + b.degree() <= SHAPED_DEGREE && is_short();
        match a.width() + b.width() {
            0 => a.mul(&b, k).map(Value::Poly),
            _ => Ok(match if is_small { if_allowed(a.mul(&b, k))? } else { None } {
                Some(product) => Value::Poly(product),
                None => Value::Formula(Circuit::new(a, k).mul(&Circuit::new(b, k))),
            }),
        }
    }

    /// A power of a polynomial or a formula that is no constant.
    pub(super) fn power(&mut self, base: Value, exponent: &Int) -> Result<Value, Fault> {
        if exponent.is_negative() {
            return fault("a polynomial has no negative powers");
        }
        let (k, is_eager) = (&self.roots.field, self.expansion == Expansion::Always);
        let exponent = exponent.to_u64().ok_or(if is_eager { Limit::Exponent } else { Limit::Index })?;
        let is_small = |f: &MultiPoly| {
            f.degree().saturating_mul(exponent) <= SHAPED_DEGREE && Size::of(f, k).power(exponent, k).is_small()
        };
        match &base {
            Value::Poly(f) if is_eager || exponent < 2 => return Ok(Value::Poly(f.pow(exponent, k)?)),
            Value::Poly(f) if f.terms().len() <= 1 || is_small(f) => {
                if let Some(power) = if_allowed(f.pow(exponent, k))? {
                    return Ok(Value::Poly(power));
                }
            }
            _ => {}
        }
        Ok(Value::Formula(self.circuit(base)?.pow(exponent, &self.roots.field)))
    }
}

/// The polynomial, unless it is past the limits on expansions.
fn if_allowed(result: Result<MultiPoly>) -> Result<Option<MultiPoly>> {
    match result {
        Err(Error::Limit(Limit::Expansion | Limit::Exponent | Limit::Constant)) => Ok(None),
        other => other.map(Some),
    }
}
