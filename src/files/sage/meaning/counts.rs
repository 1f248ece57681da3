//! Calls that count points or places over a finite field and its extensions, and those that give an L-polynomial.

use std::ops::RangeInclusive;

use super::algebra::Element;
use super::answers::test;
use super::interpreter::Interpreter;
use super::trace::Subject;
use super::value::{Arguments, Outcome, Unknown, Value};
use crate::limits::{Limit, MAX_COUNTED_FIELD};
use crate::quantities::{self as table, Formula, Operation, Quantity};

/// No L-polynomial that a file shows is read beyond this degree.
pub(crate) const MAX_L_DEGREE: usize = 1 << 12;

/// What one call asks.
struct Count {
    quantity: &'static Quantity,
    curve: Value,
    /// Those of the extensions over which it counts.
    degrees: RangeInclusive<u64>,
}

impl Count {
    fn new(receiver: &Value, method: &str, arguments: &Arguments) -> Outcome<Self> {
        let model = match receiver {
            Value::Model(curve) | Value::FunctionField(curve) => Value::Scheme(curve.clone()),
            _ => receiver.clone(),
        };
        let (quantity, parameter) = match (receiver.stand_in(), method) {
            (Value::Scheme(_), "count_points") => (&table::NUMBER_OF_POINTS, "n"),
            (Value::Model(_), "count_points") => (&table::RATIONAL_PLACES, "n"),
            (Value::Scheme(curve), "number_of_rational_points") if curve.space.projective => {
                (&table::NUMBER_OF_POINTS, "r")
            }
            (Value::FunctionField(_), "number_of_rational_places") => (&table::RATIONAL_PLACES, "r"),
            (Value::Scheme(curve), "L_polynomial") if curve.space.projective => (&table::PLANE_L_POLYNOMIAL, "name"),
            (Value::FunctionField(_), "L_polynomial") => (&table::L_POLYNOMIAL, "name"),
            (other, _) => {
                return Err(Unknown::unread(format_args!("`{method}` on {}", other.known()?.kind())));
            }
        };
        let given = arguments.bind([parameter])?[0].filter(|_| parameter != "name");
        let last = match given.map_or(Ok(1), Value::as_i64)? {
            ..=0 => return Err(Unknown::because("the degree of the extension is not positive")),
            degree if degree > MAX_COUNTED_FIELD.ilog2().into() => return Err(Limit::Counting.into()),
            degree => degree.unsigned_abs(),
        };
        Ok(Self { quantity, curve: model, degrees: if parameter == "n" { 1 } else { last }..=last })
    }
}

impl Interpreter {
    /// A call of `method`, which the table lists under `listed`. Each degree of an extension is a query of its own.
    pub(super) fn count(
        &mut self,
        listed: &'static Quantity,
        (receiver, method): (&Value, &str),
        arguments: &Outcome<Arguments>,
        line: usize,
    ) -> Value {
        let count = arguments.as_ref().map_err(Clone::clone).and_then(|given| Count::new(receiver, method, given));
        let Count { quantity, curve, degrees } = match count {
            Ok(count) => count,
            Err(cause) => {
                self.release(arguments.iter().flat_map(Arguments::values), &cause);
                self.query(listed, (receiver, method), &Err(cause.clone()), line);
                return Value::Unknown(cause.at(line));
            }
        };
        let (is_labelled, mut answers) = (*degrees.end() > 1, Vec::new());
        for degree in degrees {
            answers.push(self.query(quantity, (&curve, method), &Ok(Arguments::default()), line));
            if let Some(mut query) = self.trace.queries.pop_if(|_| is_labelled) {
                let passes = query.iteration.map_or(String::new(), |passes| passes + ", ");
                query.iteration = Some(format!("{passes}degree {degree}"));
                query.subject = query.subject.map(|subject| Subject::Extended(Box::new(subject), degree));
                self.trace.queries.push(query);
            }
        }
        match method {
            "count_points" => self.list(answers),
            "L_polynomial" => {
                let is_in_t = arguments.iter().all(|given| given.values().next().is_none());
                Value::LPolynomial { query: self.trace.count - 1, is_in_t }
            }
            _ => answers.swap_remove(0),
        }
    }
}

/// The test that the L-polynomial in t which answers `query` is `f`.
pub(super) fn is_l_polynomial(query: usize, f: &Element) -> Outcome {
    let unread = || Unknown::unread("comparing an L-polynomial with anything but a polynomial over the integers in t");
    let (ring, degree) = (&f.ring, f.degree() as usize);
    let is_plain = !ring.symbolic && ring.base.parameters.is_empty() && ring.field().characteristic() == 0;
    if !is_plain || ring.names != ["t"] || degree > MAX_L_DEGREE {
        return Err(unread());
    }
    let mut coefficients = vec![table::Value::Integer(0); degree + 1];
    for (monomial, c) in f.poly.terms() {
        let c = c.as_int().and_then(|c| c.to_i64()).ok_or_else(unread)?;
        coefficients[monomial.exponent(0) as usize] = table::Value::Integer(c.into());
    }
    let claim = Formula::constant(table::Value::List(coefficients));
    Formula::binary(Operation::Equal, Formula::answer(query), claim).map(test).ok_or_else(unread)
}
