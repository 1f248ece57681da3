//! Arithmetic and logic with answers. The reader computes none, so it builds formulas in them.

use super::interpreter::Interpreter;
use super::value::{Outcome, Unknown, Value};
use crate::files::sage::text::ast::{Comparison, Operator};
use crate::quantities;
use crate::quantities::{Formula, Operation, Unary};

fn too_large() -> Unknown {
    Unknown::because("too many answers are combined")
}

/// The formula for all of `tests` holding, unless it is too large.
pub(crate) fn conjunction(tests: &[Formula]) -> Option<Formula> {
    let (first, rest) = tests.split_first()?;
    rest.iter().try_fold(first.clone(), |all, test| Formula::binary(Operation::And, all, test.clone()))
}

fn formula(value: &Value) -> Outcome<Formula> {
    Ok(match value {
        Value::Answer(formula) => formula.clone(),
        Value::Test(tests) => conjunction(tests).ok_or_else(too_large)?,
        Value::Infinity => Formula::constant(quantities::Value::Infinity),
        Value::Bool(holds) => Formula::constant((*holds).into()),
        _ => Formula::constant(quantities::Value::Integer(value.as_i64()?.into())),
    })
}

pub(super) fn test(formula: Formula) -> Value {
    Value::Test([formula].into())
}

/// `operation` on two values, at least one of which is made from answers.
pub(super) fn combine(operation: Operation, left: &Value, right: &Value) -> Outcome {
    let result = Formula::binary(operation, formula(left)?, formula(right)?).ok_or_else(too_large)?;
    let is_number = matches!(operation, Operation::Add | Operation::Subtract | Operation::Multiply | Operation::Max);
    Ok(if is_number { Value::Answer(result) } else { test(result) })
}

/// Division is left out: some answers are Sage's rationals, for which `//` and `%` mean something else.
pub(super) fn on_answers(operator: Operator, left: &Value, right: &Value) -> Outcome {
    match operator {
        Operator::Add => combine(Operation::Add, left, right),
        Operator::Subtract => combine(Operation::Subtract, left, right),
        Operator::Multiply => combine(Operation::Multiply, left, right),
        Operator::Compare(Comparison::Equal) => combine(Operation::Equal, left, right),
        Operator::Compare(Comparison::Unequal) => combine(Operation::Unequal, left, right),
        Operator::Compare(Comparison::Less) => combine(Operation::Less, left, right),
        Operator::Compare(Comparison::AtMost) => combine(Operation::AtMost, left, right),
        Operator::Compare(Comparison::Greater) => combine(Operation::Less, right, left),
        Operator::Compare(Comparison::AtLeast) => combine(Operation::AtMost, right, left),
        _ => Err(Unknown::because("it depends on the answer to another query")),
    }
}

pub(super) fn negation(value: &Value) -> Outcome {
    Formula::unary(Unary::Not, formula(value)?).map(test).ok_or_else(too_large)
}

/// The length of the list that answers `query`.
pub(super) fn length(query: usize) -> Outcome {
    Formula::unary(Unary::Length, Formula::answer(query)).map(Value::Answer).ok_or_else(too_large)
}

impl Interpreter {
    /// `bool(value)`, which may be a test of answers.
    pub(super) fn condition(&self, value: &Value) -> Outcome {
        match value {
            Value::Test(_) => Ok(value.clone()),
            Value::Answer(_) => combine(Operation::Unequal, value, &Value::count(0)),
            _ => self.truth(value).map(Value::Bool),
        }
    }

    pub(super) fn all_of(&mut self, values: &[Value]) -> Outcome {
        let mut tests = Vec::new();
        for value in values {
            self.spend(value.weight())?;
            match self.condition(value)? {
                Value::Test(more) => tests.extend_from_slice(&more),
                Value::Bool(true) => {}
                _ => return Ok(Value::Bool(false)),
            }
        }
        Ok(if tests.is_empty() { Value::Bool(true) } else { Value::Test(tests.into()) })
    }

    pub(super) fn any_of(&self, values: &[Value]) -> Outcome {
        let mut any = Value::Bool(false);
        for value in values {
            any = match (self.condition(value)?, any) {
                (Value::Bool(true), _) => return Ok(Value::Bool(true)),
                (Value::Bool(false), other) | (other, Value::Bool(false)) => other,
                (test, any) => combine(Operation::Or, &any, &test)?,
            };
        }
        Ok(any)
    }
}
