//! Polynomials with a power that is too large to expand, and their ideals. Arithmetic and a few queries take them. To all
//! else they are values past the expansion limit.

use super::session::Session;
use super::value::{Data, Fault, Outcome, Value, generators};
use crate::arithmetic::circuit::Circuit;
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::MultiPoly;
use crate::files::singular::text::ast::{Operator, Type};
use crate::limits::Limit;
use crate::quantities::{self as table, Question};

impl Session {
    /// A power that is past the expansion limit, in a ring without free parameters.
    pub(super) fn huge_power(&self, base: &Data, exponent: u64) -> Outcome {
        let ring = self.ring()?;
        if ring.parameters.iter().any(|parameter| parameter.1.is_err()) {
            return Err(Limit::Expansion.into());
        }
        Ok(Data::unexpanded(base.to_circuit(&ring.field)?.pow(exponent, &ring.field)))
    }

    /// An operator other than a power, where an operand is unexpanded.
    pub(super) fn on_unexpanded(&self, operator: Operator, left: &Data, right: &Data) -> Outcome {
        let k = &self.ring()?.field;
        if operator == Operator::Add && [left, right].iter().any(|operand| operand.kind() == Type::Ideal) {
            return Data::unexpanded_ideal([left, right], false, k);
        }
        let (f, g) = (left.to_circuit(k)?, right.to_circuit(k)?);
        Ok(Data::unexpanded(match (operator, g.as_polynomial().and_then(MultiPoly::as_constant)) {
            (Operator::Add, _) => f.add(&g),
            (Operator::Subtract, _) => f.sub(&g),
            (Operator::Multiply, _) => f.mul(&g),
            (Operator::Divide, Some(c)) if !c.is_zero() => f.scale(&k.inv(&c), k),
            _ => return Err(Limit::Expansion.into()),
        }))
    }

    /// `diff` and `jacob` of an unexpanded polynomial.
    pub(super) fn derive_unexpanded(&self, f: &Data, variable: Option<&Data>) -> Outcome {
        let ring = self.ring()?;
        let (f, k) = (f.to_circuit(&ring.field)?, &ring.field);
        let derivative = |n| Ok(Data::unexpanded(f.derivative(n, k)?));
        match variable {
            Some(variable) => derivative(ring.position(variable)?),
            None => Data::unexpanded_ideal(
                &(0..ring.variables.len()).map(derivative).collect::<Outcome<Vec<_>>>()?,
                false,
                k,
            ),
        }
    }

    /// The question of a call, if an argument is unexpanded.
    pub(super) fn about_unexpanded(&mut self, name: &str, arguments: &[&Data]) -> Option<Outcome<Question>> {
        let (parts, is_pair) = match arguments {
            [Data::List(list)] => {
                (list.entries.iter().map(|entry: &Value| &entry.data).collect(), list.entries.len() == 2)
            }
            _ => (arguments.to_vec(), false),
        };
        parts.iter().any(|part| part.is_unexpanded()).then(|| {
            self.asking(|asking| {
                let (mut all, k) = (generators(parts.iter().copied(), asking.field)?, asking.field);
                let quantity = match (name, arguments) {
                    ("vdim", [Data::Unexpanded(ideal)]) if ideal.standard => &table::COLENGTH,
                    ("iMult", _) if is_pair => &table::COLENGTH,
                    ("tjurina", [Data::Unexpanded(f)]) if f.kind == Type::Poly => &table::TJURINA,
                    ("milnor", [Data::Unexpanded(f)]) if f.kind == Type::Poly => {
                        // It looks only at the derivatives.
                        all[0] = all[0].sub(&all[0].compose(&vec![Circuit::constant(Elem::ZERO, k); 2]));
                        &table::MILNOR
                    }
                    _ => return Err(Fault::from(Limit::Expansion)),
                };
                Ok(asking.of_circuits(quantity, &all)?)
            })
        })
    }
}
