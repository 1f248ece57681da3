//! The value of a formula, and the search for the numbering of branches that a file uses.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use super::branches::{Germ, OPEN, contact};
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::quantities::question::{Formula, Node, Operation, Part, Subject, Unary, View};
use crate::quantities::{BRANCH_INTERSECTION, Question, Value};

/// The work allowed in the search, in pairs of branches. Alike branches are tried once, so real germs need little.
const MAX_WORK: usize = 20_000_000;

pub(super) struct Evaluator<'a> {
    options: &'a Options,
    deadline: Option<Instant>,
    answers: HashMap<*const Node, Value>,
    germs: HashMap<*const Curve, Rc<Germ>>,
    /// The germ whose branches are being numbered, and those that have their numbers so far.
    numbered: Option<Arc<Curve>>,
    order: Vec<usize>,
    /// The longest start of a numbering that no claim contradicted.
    longest: Vec<usize>,
    work: usize,
}

fn unknown(cause: &str) -> Error {
    Error::Unsupported(cause.into())
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        let (answers, germs, deadline) = (HashMap::new(), HashMap::new(), options.start().deadline);
        Self { options, deadline, answers, germs, numbered: None, order: Vec::new(), longest: Vec::new(), work: 0 }
    }

    /// The value of `formula`. The branches are numbered so that each claim holds that can hold with those before it.
    pub(super) fn value(mut self, formula: &Formula, claims: &[(Formula, Value)]) -> Result<Value> {
        self.numbered = formula.numbered_germ();
        if let Some(curve) = self.numbered.clone() {
            let (germ, mut held, mut found) = (self.germ(&curve)?, Vec::new(), None);
            for claim in claims {
                held.push(claim);
                self.order.clear();
                if self.extend(&germ, &held)? { found = Some(self.order.clone()) } else { _ = held.pop() }
            }
            let mut order = found.unwrap_or_else(|| self.longest.clone());
            order.extend((0..germ.count()).filter(|branch| !order.contains(branch)).collect::<Vec<_>>());
            self.order = order;
        }
        let value = self.evaluate(formula)?;
        Ok(if self.germs.is_empty() { value } else { as_printed(value) })
    }

    /// Whether the numbering can be completed so that all of `claims` hold. If so, it is.
    fn extend(&mut self, germ: &Germ, claims: &[&(Formula, Value)]) -> Result<bool> {
        self.work += claims.len() * germ.count().pow(2);
        if self.work > MAX_WORK {
            return Err(unknown("the branches can be numbered in too many ways to try them all"));
        }
        for (formula, claim) in claims {
            match self.evaluate(formula) {
                Ok(value) if agrees(&as_printed(value.clone()), claim) => {}
                Err(limit @ Error::Limit(_)) => return Err(limit),
                _ => return Ok(false),
            }
        }
        if self.order.len() > self.longest.len() {
            self.longest = self.order.clone();
        }
        let free: Vec<_> = (0..germ.count()).filter(|branch| !self.order.contains(branch)).collect();
        for (n, &branch) in free.iter().enumerate() {
            if !free[..n].iter().any(|&other| germ.are_alike(other, branch)) {
                self.order.push(branch);
                if self.extend(germ, claims)? {
                    return Ok(true);
                }
                self.order.pop();
            }
        }
        Ok(free.is_empty())
    }

    fn germ(&mut self, curve: &Arc<Curve>) -> Result<Rc<Germ>> {
        let key = Arc::as_ptr(curve);
        if !self.germs.contains_key(&key) {
            self.germs.insert(key, Rc::new(Germ::of(curve, &self.options.until(self.deadline))?));
        }
        Ok(self.germs[&key].clone())
    }

    fn answer(&mut self, formula: &Formula, question: &Question) -> Result<Value> {
        let key = Arc::as_ptr(&formula.node);
        if !self.answers.contains_key(&key) {
            let answer = question.answer(&self.options.until(self.deadline))?;
            if answer == Value::Undefined {
                return Err(unknown(&format!("`{}` has no value for this curve", question.quantity.name)));
            }
            self.answers.insert(key, answer);
        }
        Ok(self.answers[&key].clone())
    }

    fn evaluate(&mut self, formula: &Formula) -> Result<Value> {
        match &*formula.node {
            Node::Constant(value) => Ok(value.clone()),
            Node::Answer(_) => Err(unknown("an answer is used whose question is not known")),
            Node::Asked(question) => self.answer(formula, question),
            Node::Branches(subject, view) => self.branches(formula, subject, view),
            Node::Unary(operation, operand) => unary(*operation, self.evaluate(operand)?),
            Node::Binary(operation, left, right) => binary(*operation, self.evaluate(left)?, self.evaluate(right)?),
        }
    }

    fn branches(&mut self, formula: &Formula, subject: &Subject, view: &View) -> Result<Value> {
        let germ = self.germ(&subject.curve)?;
        if let View::Contact(other) = view
            && (subject.part, other.part) == (Part::Only, Part::Only)
        {
            let curves = [&subject.curve, &other.curve].map(|curve| Curve::clone(curve));
            let meeting =
                unary(Unary::Finite, self.answer(formula, &Question::at_origin(&BRANCH_INTERSECTION, curves))?);
            let other = self.germ(&other.curve)?;
            return Ok(contact(germ.only()?, other.only()?, integer(&meeting?)? as u64).into());
        }
        let is_numbered = self.numbered.as_ref().is_some_and(|curve| Arc::ptr_eq(curve, &subject.curve));
        if !is_numbered && germ.count() > 1 && subject.part != Part::Only {
            return Err(unknown("the branches of two curves are used together"));
        }
        germ.view(subject, view, if is_numbered { &self.order } else { &[0] })
    }
}

/// Singular prints a vector or a matrix with one entry as that entry, so claims about branches are read that way.
pub(crate) fn as_printed(value: Value) -> Value {
    let Value::List(entries) = value else { return value };
    match <[Value; 1]>::try_from(entries) {
        Ok([entry]) => as_printed(entry),
        Err(entries) => Value::List(entries.into_iter().map(as_printed).collect()),
    }
}

fn agrees(value: &Value, claim: &Value) -> bool {
    match (value, claim) {
        (Value::List(values), Value::List(claims)) => {
            values.len() == claims.len() && values.iter().zip(claims).all(|(value, claim)| agrees(value, claim))
        }
        _ => *value == OPEN || value == claim,
    }
}

fn integer(value: &Value) -> Result<i128> {
    match *value {
        Value::Integer(n) => Ok(n),
        Value::Truth(truth) => Ok(truth.into()),
        _ => Err(unknown("an answer that is no integer is used in a computation")),
    }
}

fn unary(operation: Unary, value: Value) -> Result<Value> {
    Ok(match (operation, value) {
        (_, OPEN) => OPEN,
        (Unary::Not, value) => Value::Truth(integer(&value)? == 0),
        (Unary::Length, Value::List(entries)) => Value::Integer(entries.len() as i128),
        (Unary::Length, _) => return Err(unknown("the length is asked of an answer that is no list")),
        (Unary::AsInt, Value::Infinity) => Value::Integer(-1),
        (Unary::AsInt, value) => {
            let small = i32::try_from(integer(&value)?);
            Value::Integer(small.map_err(|_| unknown("an int passes 32 bits"))?.into())
        }
        (Unary::Finite, Value::Infinity) => {
            return Err(unknown("the curves share a component, and what the call gives then is not computed"));
        }
        (Unary::Finite, value) => value,
    })
}

fn binary(operation: Operation, left: Value, right: Value) -> Result<Value> {
    if left == OPEN || right == OPEN {
        return Ok(OPEN);
    }
    let size = |value: &Value| if *value == Value::Infinity { Ok(i128::MAX) } else { integer(value) };
    let compare = || Ok::<_, Error>(size(&left)?.cmp(&size(&right)?));
    let arithmetic = |operation: fn(i128, i128) -> Option<i128>| {
        let result = operation(integer(&left)?, integer(&right)?);
        result
            .map(Value::Integer)
            .ok_or_else(|| unknown("a computation with answers leaves the range that is followed"))
    };
    match operation {
        Operation::Add => arithmetic(i128::checked_add),
        Operation::Subtract => arithmetic(i128::checked_sub),
        Operation::Multiply => arithmetic(i128::checked_mul),
        Operation::Quotient => arithmetic(|m, n| (m >= 0 && n > 0).then(|| m / n)),
        Operation::Remainder => arithmetic(|m, n| (m >= 0 && n > 0).then(|| m % n)),
        Operation::Max => arithmetic(|m, n| Some(m.max(n))),
        Operation::Equal => Ok(compare()?.is_eq().into()),
        Operation::Unequal => Ok(compare()?.is_ne().into()),
        Operation::Less => Ok(compare()?.is_lt().into()),
        Operation::AtMost => Ok(compare()?.is_le().into()),
        Operation::And => Ok((size(&left)? != 0 && size(&right)? != 0).into()),
        Operation::Or => Ok((size(&left)? != 0 || size(&right)? != 0).into()),
        Operation::Entry => {
            let position = usize::try_from(integer(&right)? - 1).ok();
            let entry = if let Value::List(entries) = &left { position.and_then(|n| entries.get(n)) } else { None };
            entry.cloned().ok_or_else(|| unknown("the answer has no such entry"))
        }
    }
}
