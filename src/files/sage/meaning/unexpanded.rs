//! Polynomials with a power that is too large to expand, with their curves and ideals.
//!
//! The stand-in of each goes through the usual code, which finds the ring and the space.
//! To all that is not done here, they are values past the expansion limit.

use std::rc::Rc;

use super::algebra::{Element, Ring};
use super::geometry::common_plane;
use super::interpreter::Interpreter;
use super::trace::Subject;
use super::value::{Arguments, Outcome, Unexpanded, Value};
use crate::arithmetic::circuit::Circuit;
use crate::arithmetic::poly::MultiPoly;
use crate::files::sage::text::ast::Operator;
use crate::limits::Limit;

/// The polynomials of a value, in `ring`. Those of a formula are not converted, so they must mean the same there.
fn circuits(value: &Value, ring: &Rc<Ring>) -> Outcome<Vec<Circuit>> {
    let (k, is_plain) = (ring.field(), ring.base.parameters.is_empty() && !ring.symbolic);
    let convert = |f: &Element| Outcome::Ok(Circuit::new(MultiPoly::clone(&ring.convert(f)?.poly), k));
    let fits = |own: &Ring| {
        let ours = own.field();
        own.names == ring.names && (ours == k || ours.height() == 0 && ours.characteristic() == k.characteristic())
    };
    match value {
        Value::Unexpanded(value) if is_plain && fits(&value.ring) => Ok(value.circuits.clone()),
        Value::Int { value, .. } if is_plain => Ok(vec![Circuit::constant(k.integer(value.clone()), k)]),
        Value::Element(f) if is_plain => Ok(vec![convert(f)?]),
        Value::Scheme(curve) if is_plain => Ok(vec![convert(curve.equation()?)?]),
        _ => Err(Limit::Expansion.into()),
    }
}

fn polynomial(f: Circuit, ring: &Rc<Ring>) -> Value {
    let stand_in = Value::Element(ring.element(MultiPoly::variable(0)));
    Value::Unexpanded(Rc::new(Unexpanded { stand_in, ring: ring.clone(), circuits: vec![f] }))
}

impl Interpreter {
    /// An operator where an operand is unexpanded, or a power that is past the expansion limit.
    pub(super) fn on_unexpanded(&self, operator: Operator, left: &Value, right: &Value) -> Outcome {
        let ring = self.element(left.stand_in())?.ring;
        if operator == Operator::Power {
            let exponent = right.as_int()?.to_u64().ok_or(Limit::Index)?;
            return Ok(polynomial(circuits(left, &ring)?[0].pow(exponent, ring.field()), &ring));
        }
        let ring = ring.join(&self.element(right.stand_in())?.ring)?;
        let (f, g) = (&circuits(left, &ring)?[0], &circuits(right, &ring)?[0]);
        match operator {
            Operator::Add => Ok(polynomial(f.add(g), &ring)),
            Operator::Subtract => Ok(polynomial(f.sub(g), &ring)),
            Operator::Multiply => Ok(polynomial(f.mul(g), &ring)),
            _ => Err(Limit::Expansion.into()),
        }
    }

    /// The curve or the ideal that `make` gives for some polynomials, if one of them is unexpanded.
    pub(super) fn of_unexpanded(
        &mut self,
        given: &[Value],
        make: impl FnOnce(&mut Self, Vec<Value>) -> Outcome,
    ) -> Option<Outcome> {
        let parts = self.spread(given).ok().filter(|parts| parts.iter().any(Value::is_unexpanded))?;
        // Sage may refuse what is not checked here.
        self.hazards += 1;
        Some(make(self, parts.iter().map(|part| part.stand_in().clone()).collect()).and_then(|stand_in| {
            let ring = match &stand_in {
                Value::Ideal(ideal) => ideal.ring.clone(),
                other => other.as_scheme()?.space.ring.clone(),
            };
            let circuits = parts.iter().map(|part| circuits(part, &ring)).collect::<Outcome<Vec<_>>>()?.concat();
            Ok(Value::Unexpanded(Rc::new(Unexpanded { stand_in, ring, circuits })))
        }))
    }
}

/// What a query is about, if a curve or an ideal in it is unexpanded. `subject` says that for the stand-ins.
pub(super) fn unexpanded_subject(
    receiver: &Value,
    arguments: &Arguments,
    subject: impl FnOnce(&Value, &Arguments) -> Outcome<Subject>,
) -> Outcome<Subject> {
    let positional = arguments.positional.iter().map(|value| value.stand_in().clone()).collect();
    let stand_in = subject(receiver.stand_in(), &Arguments { positional, keywords: arguments.keywords.clone() })?;
    let is_asked = |value: &&Value| matches!(value.stand_in(), Value::Scheme(_) | Value::Ideal(_));
    let values: Vec<_> = [receiver].into_iter().chain(arguments.values()).filter(is_asked).cloned().collect();
    let ring = match &stand_in {
        Subject::Curves { curves, point, .. } if curves.len() == values.len() => {
            common_plane(curves, point.as_deref())?.ring
        }
        Subject::Ideal(ideal) => ideal.ring.clone(),
        _ => return Err(Limit::Expansion.into()),
    };
    let all = values.iter().map(|value| circuits(value, &ring)).collect::<Outcome<Vec<_>>>()?.concat();
    Ok(Subject::Unexpanded(Box::new(stand_in), all, ring))
}
