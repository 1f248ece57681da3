//! Singular's operators, whose meaning depends on the types of the operands.

use std::rc::Rc;

use super::fault::division_by_zero;
use super::session::Session;
use super::value::{Data, Fault, Likeness, Outcome, check_length, weight};
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{Monomial, MultiPoly};
use crate::error::Error;
use crate::families::Fraction;
use crate::files::singular::claims::Answer;
use crate::files::singular::text::ast::{Operator, Type};
use crate::limits::{Limit, MAX_CONSTANT_BITS};

pub(super) const DROPPED_TERMS: &str = "Singular drops the terms that the divisor does not divide";

fn not_read() -> Fault {
    Fault::Beyond("this operator is not read for these types".into())
}

fn truth(holds: bool) -> Outcome {
    Ok(Data::count(holds.into()))
}

impl Session {
    pub(super) fn negate(&mut self, operand: &Data) -> Outcome {
        match operand {
            Data::Int(n) => self.int(-n),
            Data::Answer(answer) => Data::answer(Answer::constant(0).binary(Operator::Subtract, answer)),
            Data::Bigint(n) => Ok(Data::Bigint(-n)),
            Data::Number(c) => Ok(Data::Number(self.ring()?.field.neg(c))),
            Data::Unexpanded(_) => self.on_unexpanded(Operator::Multiply, &Data::Int((-1_i64).into()), operand),
            Data::Fraction { value, is_number } => Ok(Data::fraction(value.neg(&self.ring()?.field), *is_number)),
            _ => {
                let k = &self.ring()?.field;
                Ok(operand.to_poly(k)?.neg(k).into())
            }
        }
    }

    pub(super) fn binary(&mut self, operator: Operator, left: &Data, right: &Data) -> Outcome {
        if matches!(left, Data::Answer(_)) || matches!(right, Data::Answer(_)) {
            return Data::answer(left.to_answer()?.binary(operator, &right.to_answer()?));
        }
        left.known()?;
        right.known()?;
        match (left, operator, right) {
            (_, Operator::Power, _) => self.power(left, right.to_small()?),
            (_, Operator::Range, _) => {
                let (first, last) = (left.to_small()?, right.to_small()?);
                let (count, step) = (first.abs_diff(last) as usize + 1, (last - first).signum());
                check_length(count)?;
                Ok(Data::Intvec((0..count as i64).map(|n| first + n * step).collect()))
            }
            (Data::Unexpanded(_), ..) | (.., Data::Unexpanded(_)) => self.on_unexpanded(operator, left, right),
            (Data::Int(m), _, Data::Int(n)) => {
                let result = self.integers(operator, m, n)?;
                self.int(result)
            }
            (Data::Bigint(m), Operator::Divide, Data::Bigint(n)) => self.integers(operator, m, n).map(Data::Bigint),
            // An int and a bigint divide as numbers.
            (Data::Int(m) | Data::Bigint(m), _, Data::Int(n) | Data::Bigint(n)) if operator != Operator::Divide => {
                let result = self.integers(operator, m, n)?;
                match operator {
                    Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Div | Operator::Mod => {
                        Ok(Data::Bigint(result))
                    }
                    Operator::And | Operator::Or => Err(not_read()),
                    _ => Ok(Data::Int(result)),
                }
            }
            (Data::Text(a), Operator::Add, Data::Text(b)) => Data::text(a.iter().chain(b.iter()).cloned()),
            (
                Data::Text(_),
                Operator::Equal
                | Operator::Unequal
                | Operator::Less
                | Operator::AtMost
                | Operator::Greater
                | Operator::AtLeast,
                Data::Text(_),
            ) => {
                let (a, b) = left.as_str().zip(right.as_str()).ok_or_else(not_read)?;
                self.integers(operator, &(a.cmp(b) as i64).into(), &Int::ZERO).map(Data::Int)
            }
            (Data::List(a), Operator::Add, Data::List(b)) => Data::list([&a.entries[..], &b.entries].concat()),
            (Data::Ideal(_), ..) | (.., Data::Ideal(_)) => self.ideals(operator, left, right),
            (Data::Fraction { .. }, ..) | (.., Data::Fraction { .. }) => self.fractions(operator, left, right),
            (_, Operator::Divide, Data::Poly(g)) if g.width() > self.ring()?.variables.len() => {
                self.fractions(operator, left, right)
            }
            _ => {
                let k = &self.ring()?.field;
                let result = self.polynomials(operator, &*left.to_poly(k)?, &*right.to_poly(k)?, k)?;
                match (&result, matches!(left, Data::Poly(_)) || matches!(right, Data::Poly(_))) {
                    (Data::Poly(f), false) => Ok(f.as_constant().map_or(result.clone(), Data::Number)),
                    _ => Ok(result),
                }
            }
        }
    }

    /// An `int`. We keep the exact value where Singular does not.
    fn int(&mut self, n: Int) -> Outcome {
        if n.to_i64().is_none_or(|n| i32::try_from(n).is_err()) {
            let text = "an int passes 32 bits, and Singular wraps it silently; the exact integer is used here \
                        (`bigint(2)^32` keeps it in Singular too)";
            self.warn(false, text);
        }
        Ok(Data::Int(n))
    }

    fn integers(&mut self, operator: Operator, m: &Int, n: &Int) -> Outcome<Int> {
        let holds = |holds: bool| Ok(Int::from(u64::from(holds)));
        match operator {
            Operator::Add => Ok(m + n),
            Operator::Subtract => Ok(m - n),
            Operator::Multiply if m.bits() + n.bits() > MAX_CONSTANT_BITS => Err(Limit::Constant.into()),
            Operator::Multiply => Ok(m * n),
            Operator::Divide | Operator::Div | Operator::Mod if n.is_zero() => Err(division_by_zero()),
            Operator::Divide | Operator::Div | Operator::Mod => {
                let (quotient, remainder) = m.div_rem(n);
                if !remainder.is_zero() && (m.is_negative() || n.is_negative()) {
                    return Err(Fault::Beyond(
                        "how negative integers are rounded depends on the version and the type".into(),
                    ));
                }
                if !remainder.is_zero() && operator == Operator::Divide {
                    self.warn(
                        true,
                        "`/` between two ints drops the remainder in Singular; `1/2` without spaces is a fraction",
                    );
                }
                Ok(if operator == Operator::Mod { remainder } else { quotient })
            }
            Operator::And => holds(!m.is_zero() && !n.is_zero()),
            Operator::Or => holds(!m.is_zero() || !n.is_zero()),
            Operator::Equal => holds(m == n),
            Operator::Unequal => holds(m != n),
            Operator::Less => holds(m < n),
            Operator::AtMost => holds(m <= n),
            Operator::Greater => holds(m > n),
            Operator::AtLeast => holds(m >= n),
            Operator::Range | Operator::Colon | Operator::Power => Err(not_read()),
        }
    }

    fn power(&mut self, base: &Data, exponent: i64) -> Outcome {
        let size = exponent.unsigned_abs();
        match base {
            Data::Number(c) if exponent < 0 && c.is_zero() => Err(division_by_zero()),
            Data::Number(c) if exponent == 0 && c.is_zero() => Err(Fault::Beyond("0^0 depends on the field".into())),
            Data::Number(c) => {
                let k = &self.ring()?.field;
                Ok(Data::Number(k.pow(&if exponent < 0 { k.inv(c) } else { c.clone() }, size)?))
            }
            Data::Fraction { value, is_number } if *is_number || exponent >= 0 => {
                let k = &self.ring()?.field;
                self.charge(|| base.weight().saturating_mul(size).saturating_pow(2));
                self.certain()?;
                let power = value.pow(size, k)?;
                let one = Fraction::from(MultiPoly::constant(Elem::ONE));
                Ok(Data::fraction(if exponent < 0 { one.div(&power, k)? } else { power }, *is_number))
            }
            _ if exponent < 0 => Err(Fault::Fails("an exponent is negative".into())),
            Data::Int(n) | Data::Bigint(n) => {
                let power = Field::rationals().pow(&Elem::Int(n.clone()), size)?.as_int().cloned().unwrap_or(Int::ZERO);
                if matches!(base, Data::Int(_)) { self.int(power) } else { Ok(Data::Bigint(power)) }
            }
            Data::Ideal(ideal) => {
                let likeness = ideal.likeness.max(Likeness::SameIdeal);
                Data::cleared_ideal(self.products(&ideal.generators, size)?, base.denominators(), likeness)
            }
            Data::Unexpanded(_) => self.huge_power(base, size),
            _ => {
                let k = &self.ring()?.field;
                let power = base.to_poly(k)?.pow(size, k);
                if let Err(Error::Limit(Limit::Expansion | Limit::Constant)) = power
                    && let Ok(huge) = self.huge_power(base, size)
                {
                    return Ok(huge);
                }
                self.charge(|| power.as_ref().map_or(u64::MAX, |power| weight(power).saturating_pow(2) / 64));
                Ok(power?.into())
            }
        }
    }

    /// The products of `count` of the generators, each once.
    pub(super) fn products(&mut self, generators: &[Rc<MultiPoly>], count: u64) -> Outcome<Vec<Rc<MultiPoly>>> {
        let k = &self.ring()?.field;
        // Each product has the number of its last factor.
        let (mut products, mut work) = (vec![(Rc::new(MultiPoly::constant(Elem::ONE)), 0)], 0);
        for _ in 0..count {
            let mut longer = Vec::new();
            for (product, last) in &products {
                for (n, f) in generators.iter().enumerate().skip(*last) {
                    let product = self.product(product, f, k)?;
                    work += 1 + product.terms().len();
                    check_length(work / 8)?;
                    longer.push((Rc::new(product), n));
                }
            }
            products = longer;
        }
        Ok(products.into_iter().map(|product| product.0).collect())
    }

    fn polynomials(&mut self, operator: Operator, f: &MultiPoly, g: &MultiPoly, k: &Field) -> Outcome {
        match operator {
            Operator::Add => Ok(f.add(g, k)?.into()),
            Operator::Subtract => Ok(f.sub(g, k)?.into()),
            Operator::Multiply => Ok(self.product(f, g, k)?.into()),
            Operator::Divide => Ok(self.quotient(f, g, k)?.into()),
            Operator::Equal => truth(f == g),
            Operator::Unequal => truth(f != g),
            _ => Err(not_read()),
        }
    }

    /// Arithmetic over a field of rational functions.
    fn fractions(&mut self, operator: Operator, left: &Data, right: &Data) -> Outcome {
        let ring = self.ring()?;
        let k = &ring.field;
        let (f, g) = (left.to_fraction(k)?, right.to_fraction(k)?);
        self.charge(|| left.weight().saturating_mul(right.weight()));
        self.certain()?;
        let value = match operator {
            Operator::Add => f.add(&g, k),
            Operator::Subtract => f.add(&g.neg(k), k),
            Operator::Multiply => f.mul(&g, k),
            Operator::Divide if g.numerator().is_zero() => return Err(division_by_zero()),
            Operator::Divide if g.numerator().terms().iter().all(|term| ring.degree(&term.0) == 0) => f.div(&g, k),
            Operator::Equal => return truth(f == g),
            Operator::Unequal => return truth(f != g),
            _ => return Err(not_read()),
        };
        Ok(Data::fraction(value?, left.kind() != Type::Poly && right.kind() != Type::Poly))
    }

    fn product(&mut self, f: &MultiPoly, g: &MultiPoly, k: &Field) -> Outcome<MultiPoly> {
        self.charge(|| weight(f).saturating_mul(weight(g)) / 4);
        self.certain()?;
        Ok(f.mul(g, k)?)
    }

    fn quotient(&mut self, f: &MultiPoly, g: &MultiPoly, k: &Field) -> Outcome<MultiPoly> {
        self.charge(|| weight(f).saturating_mul(weight(g)));
        self.certain()?;
        match g.terms() {
            [] => Err(division_by_zero()),
            [(divisor, c)] => {
                let divide = |(monomial, c): &(_, Elem)| Some((Monomial::checked_div(monomial, divisor)?, c.clone()));
                let terms: Vec<_> = f.terms().iter().filter_map(divide).collect();
                if terms.len() < f.terms().len() {
                    self.warn(true, DROPPED_TERMS);
                }
                Ok(MultiPoly::new(terms, k).scale(&k.inv(c), k)?)
            }
            _ => {
                f.checked_div(g, k)?.ok_or_else(|| Fault::Beyond("a division of polynomials leaves a remainder".into()))
            }
        }
    }

    fn ideals(&mut self, operator: Operator, left: &Data, right: &Data) -> Outcome {
        let k = &self.ring()?.field;
        let (a, b) = (left.to_ideal(k)?, right.to_ideal(k)?);
        let likeness = a.likeness.max(b.likeness).max(Likeness::SameIdeal);
        let generators = match operator {
            Operator::Add => [&a.generators[..], &b.generators].concat(),
            Operator::Multiply => {
                check_length(a.generators.len() * b.generators.len())?;
                let pairs = a.generators.iter().flat_map(|f| b.generators.iter().map(move |g| (f, g)));
                pairs.map(|(f, g)| self.product(f, g, k).map(Rc::new)).collect::<Outcome<_>>()?
            }
            _ => return Err(not_read()),
        };
        Data::cleared_ideal(generators, [&a.denominators[..], &b.denominators].concat(), likeness)
    }
}
