//! Arithmetic, comparison and truth.

use std::cmp::Ordering;
use std::rc::Rc;

use num_integer::Integer;

use super::algebra::{Element, Extent, division_by_zero};
use super::answers::{negation, on_answers};
use super::counts::is_l_polynomial;
use super::interpreter::Interpreter;
use super::memory::Shape;
use super::value::{Outcome, Unknown, Value};
use crate::arithmetic::field::{Elem, Int};
use crate::arithmetic::poly::{MultiPoly, Sum};
use crate::error::Error;
use crate::files::sage::text::ast::{Comparison, Dialect, Expr, Operator, Unary};
use crate::limits::Limit;

impl Interpreter {
    pub(super) fn element(&self, value: &Value) -> Outcome<Element> {
        match value {
            Value::Element(element) => Ok(element.clone()),
            Value::Int { value, .. } => Ok(self.integers.integer(value.clone())),
            _ => Err(value.mismatch("a polynomial or a number")),
        }
    }

    pub(super) fn truth(&self, value: &Value) -> Outcome<bool> {
        match value {
            Value::None => Ok(false),
            Value::Bool(holds) => Ok(*holds),
            Value::Int { value, .. } => Ok(!value.is_zero()),
            Value::Element(element) => Ok(!element.poly.is_zero()),
            Value::Text(_) => Ok(!value.as_string()?.is_empty()),
            Value::Container(id) if !self.memory.is_iterator(*id) => Ok(self.length(*id)? > 0),
            _ => Err(value.mismatch("a truth value")),
        }
    }

    #[inline(never)]
    pub(super) fn unary(&mut self, operator: Unary, operand: &Value) -> Outcome {
        match operator {
            Unary::Not if operand.is_made_from_answers() => negation(operand),
            Unary::Minus if operand.is_made_from_answers() => on_answers(Operator::Subtract, &Value::count(0), operand),
            Unary::Not => Ok(Value::Bool(!self.truth(operand)?)),
            Unary::Plus if matches!(operand, Value::Infinity) => Ok(Value::Infinity),
            Unary::Plus => self.element(operand).map(|_| operand.clone()),
            Unary::Minus => {
                self.element(operand.stand_in())?;
                self.binary(Operator::Subtract, &Value::count(0), operand)
            }
            Unary::Invert => Err(Unknown::unread("`~`")),
        }
    }

    #[inline(never)]
    pub(super) fn operate(&mut self, operator: Operator, left: Value, right: Value) -> Value {
        let outcome = self.binary(operator, &left, &right);
        self.settle(outcome, [&left, &right])
    }

    #[inline(never)]
    pub(super) fn sum(&mut self, first: Value, rest: &[(Operator, Expr)]) -> Value {
        let summands = rest.iter().map(|(operator, summand)| (*operator, self.evaluate(summand))).collect();
        self.add_all(first, summands)
    }

    /// Collects a sum of polynomials once, so that it takes linear time.
    pub(super) fn add_all(&mut self, first: Value, rest: Vec<(Operator, Value)>) -> Value {
        let all = || rest.iter().map(|summand| &summand.1).chain([&first]);
        let is_polynomial =
            |value: &Value| matches!(value, Value::Int { .. } | Value::Element(Element { denominator: None, .. }));
        if !all().all(is_polynomial) || all().all(|value| matches!(value, Value::Int { .. })) {
            if let Some(Value::Unknown(cause)) = all().find(|value| matches!(value, Value::Unknown(_)))
                && !matches!(first, Value::Text(_) | Value::Unknown(_))
            {
                return self.settle(Err(cause.clone()), all());
            }
            return rest.into_iter().fold(first, |left, (operator, right)| self.operate(operator, left, right));
        }
        let total = self.add_elements(&first, &rest);
        self.settle(total, [])
    }

    fn add_elements(&mut self, first: &Value, rest: &[(Operator, Value)]) -> Outcome {
        let first = self.element(first)?;
        let ring =
            rest.iter().try_fold(first.ring.clone(), |ring, (_, value)| ring.join(&self.element(value)?.ring))?;
        let (k, mut sum) = (ring.field(), Sum::default());
        for (operator, value) in [(Operator::Add, Value::Element(first))].iter().chain(rest) {
            self.spend(value.weight())?;
            let summand = ring.convert(&self.element(value)?)?.poly;
            sum.push(if *operator == Operator::Add { Rc::unwrap_or_clone(summand) } else { summand.neg(k) }, k)?;
        }
        Ok(Value::Element(ring.element(sum.finish(k)?)))
    }

    pub(super) fn binary(&mut self, operator: Operator, left: &Value, right: &Value) -> Outcome {
        use {Operator::*, Value as V};
        self.spend(left.weight() + right.weight())?;
        let result = match (operator, left, right) {
            (Modulo, V::Text(_), _) => self.percent_format(&left.as_string()?, right)?,
            _ if left.is_made_from_answers() || right.is_made_from_answers() => on_answers(operator, left, right)?,
            (Compare(comparison), ..) => self.compare(comparison, left, right)?,
            (Caret, ..) => {
                self.caret_was_power |= matches!(left, V::Element(_));
                if self.dialect == Dialect::Python {
                    return Err(Unknown::because("in plain Python `^` is the exclusive or; a power is `**`"));
                }
                return self.binary(Power, left, right);
            }
            _ if left.is_unexpanded() || right.is_unexpanded() => self.on_unexpanded(operator, left, right)?,
            (Add, V::Text(_), V::Text(_) | V::Unknown(_)) | (Add, V::Unknown(_), V::Text(_)) => {
                self.concatenate(left, right)?
            }
            (Add | Multiply, V::Text(_) | V::Container(_), V::Int { .. } | V::Container(_)) => {
                self.combine(operator, left, right)?
            }
            (Multiply, V::Int { .. }, V::Text(_) | V::Container(_)) => self.combine(operator, right, left)?,
            (_, V::Ideal(ideal), _) => self.on_ideal(operator, ideal, right)?,
            (Multiply, V::Element(_), V::Ideal(ideal)) => self.on_ideal(operator, ideal, left)?,
            (Multiply, V::Ring(ring), other) | (Multiply, other, V::Ring(ring)) => {
                self.ideal(Some(ring), std::slice::from_ref(other))?
            }
            (_, V::Int { value: a, native }, V::Int { value: b, native: other }) => {
                self.on_integers(operator, a, b, *native && *other)?
            }
            (Power, ..) => match (self.element(left)?, right.as_int()?) {
                (base, exponent) if base.degree() == 0 || exponent.is_negative() => {
                    V::Element(self.power(&base, &exponent)?)
                }
                (base, exponent) => {
                    self.power(&base, &exponent).map(V::Element).or_else(|cause| match *cause.cause {
                        Error::Limit(Limit::Expansion | Limit::Exponent | Limit::Constant) => {
                            self.on_unexpanded(Power, left, right).or(Err(cause))
                        }
                        _ => Err(cause),
                    })?
                }
            },
            _ => V::Element(self.on_elements(operator, &self.element(left)?, &self.element(right)?)?),
        };
        self.charge(result.weight());
        Ok(result)
    }

    fn on_integers(&mut self, operator: Operator, a: &Int, b: &Int, native: bool) -> Outcome {
        let value = match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Floor | Operator::Modulo if b.is_zero() => return Err(division_by_zero()),
            Operator::Floor => a.to_big().div_floor(&b.to_big()).into(),
            Operator::Modulo => a.to_big().mod_floor(&b.to_big()).into(),
            Operator::Divide | Operator::Power if native && (operator == Operator::Divide || b.is_negative()) => {
                return Err(Unknown::because("a quotient of two Python ints is a float, not a fraction"));
            }
            _ => {
                let (a, ring) = (self.integers.integer(a.clone()), self.integers.clone());
                let result = match operator {
                    Operator::Power => self.power(&a, b)?,
                    _ => self.on_elements(operator, &a, &ring.integer(b.clone()))?,
                };
                if result.ring.base.extent != Extent::Integers {
                    return Ok(Value::Element(result));
                }
                Value::Element(result).as_int()?
            }
        };
        Ok(Value::Int { value, native })
    }

    fn power(&mut self, base: &Element, exponent: &Int) -> Outcome<Element> {
        let mut base = base.clone();
        if exponent.is_negative() {
            base = self.on_elements(Operator::Divide, &base.ring.constant(Elem::ONE), &base)?;
        }
        let exponent = exponent.abs().to_u64().ok_or(Limit::Exponent)?;
        let mut raise = |poly: &MultiPoly| poly.pow(exponent, base.ring.field()).inspect_err(|_| self.charge(1 << 16));
        let denominator =
            base.denominator.as_deref().filter(|_| exponent > 0).map(&mut raise).transpose()?.map(Rc::new);
        let power = Element { denominator, ..base.ring.element(raise(&base.poly)?) };
        self.charge(power.weight() * (base.weight() - u64::from(!base.poly.is_zero())).min(64) / 4);
        Ok(power)
    }

    pub(super) fn on_elements(&mut self, operator: Operator, a: &Element, b: &Element) -> Outcome<Element> {
        let mut ring = a.ring.join(&b.ring)?;
        if operator == Operator::Divide {
            ring = ring.extended(&ring.over_fractions().base);
        }
        if !matches!(operator, Operator::Add | Operator::Subtract) {
            self.spend(a.weight().saturating_mul(b.weight()) / 32)?;
        }
        let (k, a, b) = (ring.field(), ring.convert(a)?, ring.convert(b)?);
        if a.denominator.is_some() || b.denominator.is_some() || (b.has_parameters() && operator == Operator::Divide) {
            // Each operation takes a gcd.
            self.spend((a.weight() + b.weight()).saturating_pow(2))?;
            let (a, b) = (a.fraction()?, b.fraction()?);
            return ring.quotient(match operator {
                Operator::Add => a.add(&b, k)?,
                Operator::Subtract => a.add(&b.neg(k), k)?,
                Operator::Multiply => a.mul(&b, k)?,
                Operator::Divide => a.div(&b, k)?,
                _ => return Err(Unknown::unread("this operator")),
            });
        }
        let (a, b) = (a.poly, b.poly);
        Ok(ring.element(match operator {
            Operator::Add => a.add(&b, k)?,
            Operator::Subtract => a.sub(&b, k)?,
            Operator::Multiply => a.mul(&b, k)?,
            Operator::Divide | Operator::Floor if b.is_zero() => return Err(division_by_zero()),
            Operator::Floor if ring.names.is_empty() || ring.base.extent == Extent::Integers => {
                return Err(Unknown::unread("`//` on these operands"));
            }
            Operator::Divide | Operator::Floor => {
                a.checked_div(&b, k)?.ok_or_else(|| Unknown::because("the quotient is not a polynomial"))?
            }
            _ => return Err(Unknown::unread("this operator")),
        }))
    }

    /// `a < b < c`, and the like.
    #[inline(never)]
    pub(super) fn comparisons(&mut self, mut left: Value, rest: &[(Operator, Expr)]) -> Value {
        let mut all = Value::Bool(true);
        for (n, (operator, right)) in rest.iter().enumerate() {
            let right = self.evaluate(right);
            let link = self.operate(*operator, left, right.clone());
            let both = [all, link];
            match self.all_of(&both) {
                Ok(Value::Bool(false)) => return Value::Bool(false),
                Ok(both) => all = both,
                Err(cause) => {
                    let lost = self.pass_over(rest[n + 1..].iter().map(|link| &link.1), cause);
                    return self.settle(lost, &both);
                }
            }
            left = right;
        }
        all
    }

    fn compare(&mut self, comparison: Comparison, left: &Value, right: &Value) -> Outcome {
        use Comparison::*;
        let holds = match comparison {
            Equal => return self.equality(left, right),
            Unequal => !self.equal(left, right)?,
            In | NotIn => self.contains(right, left)? == (comparison == In),
            Is | IsNot => match (left.known()?, right) {
                (Value::Builtin(_) | Value::Imported(_), _) => return Err(left.mismatch("a value")),
                (_, Value::None) => matches!(left, Value::None) == (comparison == Is),
                _ => return Err(Unknown::unread("`is`")),
            },
            Less => self.ordering(left, right)?.is_lt(),
            AtMost => self.ordering(left, right)?.is_le(),
            Greater => self.ordering(left, right)?.is_gt(),
            AtLeast => self.ordering(left, right)?.is_ge(),
        };
        Ok(Value::Bool(holds))
    }

    fn ordering(&self, left: &Value, right: &Value) -> Outcome<Ordering> {
        Ok(left.as_int()?.cmp(&right.as_int()?))
    }

    pub(super) fn equal(&mut self, left: &Value, right: &Value) -> Outcome<bool> {
        let equality = self.equality(left, right)?;
        self.truth(&equality)
    }

    /// A truth value, or a test of answers.
    fn equality(&mut self, left: &Value, right: &Value) -> Outcome {
        use Value as V;
        self.spend(1 + left.weight() + right.weight())?;
        Ok(V::Bool(match (left.known()?, right.known()?) {
            _ if left.is_made_from_answers() || right.is_made_from_answers() => {
                return on_answers(Operator::Compare(Comparison::Equal), left, right);
            }
            (&V::LPolynomial { query, is_in_t: true }, V::Element(f))
            | (V::Element(f), &V::LPolynomial { query, is_in_t: true }) => return is_l_polynomial(query, f),
            (V::Point(p), V::Point(q)) if p.is_beside(q) => p
                .coordinates
                .iter()
                .zip(&q.coordinates)
                .all(|(a, b)| a.poly == b.poly && a.denominator == b.denominator),
            (V::Container(a), V::Container(b)) if self.memory.shape(*a) == self.memory.shape(*b) => {
                if !matches!(self.memory.shape(*a), Shape::List | Shape::Tuple) {
                    return Err(Unknown::unread("this comparison"));
                }
                let (a, b) = (self.sequence(left)?, self.sequence(right)?);
                let links = a.iter().zip(&b).map(|(a, b)| self.nested(|this| this.equality(a, b))?);
                let links: Vec<_> = links.collect::<Outcome<_>>()?;
                return if a.len() == b.len() { self.all_of(&links) } else { Ok(V::Bool(false)) };
            }
            (V::Int { value: a, .. }, V::Int { value: b, .. }) => a == b,
            (V::Int { .. } | V::Element(_), V::Int { .. } | V::Element(_)) => {
                let difference = self.on_elements(Operator::Subtract, &self.element(left)?, &self.element(right)?)?;
                if difference.ring.symbolic {
                    return Err(Unknown::unread("a symbolic equation"));
                }
                difference.poly.is_zero()
            }
            (V::Text(_), V::Text(_)) => left.as_string()? == right.as_string()?,
            (V::Bool(a), V::Bool(b)) => a == b,
            (V::None, V::None) | (V::Infinity, V::Infinity) => true,
            (V::None | V::Infinity | V::Text(_), V::Int { .. })
            | (V::Int { .. }, V::None | V::Infinity | V::Text(_)) => false,
            _ => return Err(Unknown::unread(format_args!("comparing {} with {}", left.kind(), right.kind()))),
        }))
    }

    fn contains(&mut self, whole: &Value, part: &Value) -> Outcome<bool> {
        match (whole, part) {
            (Value::Scheme(scheme), Value::Point(point)) => scheme.contains(point),
            (Value::Container(_), _) => {
                let items = self.sequence(whole)?;
                Ok(self.position(items.iter(), part)?.is_some())
            }
            _ => Err(whole.mismatch("a list")),
        }
    }
}
