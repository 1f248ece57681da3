//! Branches, loops, `try` and calls of the file's own functions.

use std::rc::Rc;

use super::assertions::only_fails;
use super::effects::Effects;
use super::interpreter::{Flow, Interpreter, Pass};
use super::memory::Shape;
use super::value::{Arguments, Function, Outcome, Unknown, Value};
use crate::files::sage::text::ast::{Clause, Expr, Statement};

const UNKNOWN_CONDITION: &str = "a condition is not known";
const UNKNOWN_LOOP: &str = "the loop cannot be followed";

/// What a loop does after one pass.
enum Sequel {
    Again,
    Leave(Flow),
    /// It is not known whether the loop goes on.
    Lost(Unknown),
}

impl Interpreter {
    /// Evaluates a condition.
    pub(super) fn test(&mut self, condition: &Expr) -> Outcome<bool> {
        let value = self.evaluate(condition);
        self.decide(&value)
    }

    fn decide(&mut self, value: &Value) -> Outcome<bool> {
        let holds = self.truth(value).map_err(|cause| cause.at(self.line).within(UNKNOWN_CONDITION));
        holds.inspect_err(|_| self.memory.expose_data(value))
    }

    /// Evaluates a condition that must be as `expected`, since the other branch only fails.
    fn guard(&mut self, condition: &Expr, expected: bool) -> Outcome<bool> {
        let value = self.claimed(condition);
        if !value.is_made_from_answers() {
            return self.decide(&value);
        }
        self.assert(&value, expected);
        Ok(expected)
    }

    pub(super) fn choose(&mut self, branches: &[(Expr, Vec<Statement>)], otherwise: &[Statement]) -> Flow {
        for (n, (condition, body)) in branches.iter().enumerate() {
            let (fails, else_fails) = (only_fails(body), n + 1 == branches.len() && only_fails(otherwise));
            let is_guard = fails != else_fails && self.trying == 0 && !self.trace.shows_exception;
            match if is_guard { self.guard(condition, else_fails) } else { self.test(condition) } {
                Ok(true) => return self.block(body),
                Ok(false) => {}
                Err(cause) => {
                    let effects = Effects::after(|effects| {
                        effects.block(body);
                        effects.branches(&branches[n + 1..], otherwise);
                    });
                    return self.skip(&effects, &cause);
                }
            }
        }
        self.block(otherwise)
    }

    /// Runs `inner` as pass `number` of a loop that has just set `target`.
    fn in_pass<T>(&mut self, number: usize, target: Option<&Expr>, inner: impl FnOnce(&mut Self) -> T) -> T {
        let (mut variables, mut pending) = (Vec::new(), Vec::from_iter(target));
        while let Some(target) = pending.pop() {
            match target {
                Expr::Name(name) => {
                    variables.extend(self.memory.peek(self.scope, name).map(|value| (name.clone(), value)))
                }
                Expr::Tuple(parts) | Expr::List(parts) => pending.extend(parts.iter().rev()),
                _ => {}
            }
        }
        self.loops.push(Pass { number, variables });
        let result = inner(self);
        self.loops.pop();
        result
    }

    fn pass(&mut self, number: usize, target: Option<&Expr>, body: &[Statement]) -> Sequel {
        match self.in_pass(number, target, |this| this.block(body)) {
            Flow::Next | Flow::Continue | Flow::Unsure { returns: false, breaks: false, .. } => Sequel::Again,
            Flow::Break => Sequel::Leave(Flow::Next),
            Flow::Unsure { cause, .. } => Sequel::Lost(cause),
            jump @ Flow::Return(_) => Sequel::Leave(jump),
        }
    }

    /// Passes over the rest of a loop, whose head has the effects that `head` notes.
    fn abandon(&mut self, head: impl FnOnce(&mut Effects), blocks: [&[Statement]; 2], cause: &Unknown) -> Flow {
        let effects = Effects::after(|effects| {
            head(effects);
            effects.loop_body(blocks[0]);
            effects.block(blocks[1]);
        });
        self.skip(&effects, &cause.within(UNKNOWN_LOOP))
    }

    pub(super) fn for_loop(
        &mut self,
        target: &Expr,
        source: &Expr,
        body: &[Statement],
        otherwise: &[Statement],
    ) -> Flow {
        let (line, source) = (self.line, self.evaluate(source));
        let (items, mut number) = (self.iterator(&source), 1);
        let cause = loop {
            match items.clone().and_then(|items| self.next(&items)) {
                Ok(Some(item)) => self.assign(target, item),
                Ok(None) => return self.block(otherwise),
                Err(cause) => break cause.at(line),
            }
            match self.pass(number, Some(target), body) {
                Sequel::Again => number += 1,
                Sequel::Leave(flow) => return flow,
                Sequel::Lost(cause) => break cause,
            }
        };
        self.release([&source], &cause);
        self.abandon(|effects| effects.target(target), [body, otherwise], &cause)
    }

    pub(super) fn while_loop(&mut self, condition: &Expr, body: &[Statement], otherwise: &[Statement]) -> Flow {
        let mut number = 1;
        let cause = loop {
            match self.test(condition) {
                Ok(true) => {}
                Ok(false) => return self.block(otherwise),
                Err(cause) => break cause,
            }
            match self.pass(number, None, body) {
                Sequel::Again => number += 1,
                Sequel::Leave(flow) => return flow,
                Sequel::Lost(cause) => break cause,
            }
        };
        self.abandon(|effects| effects.expression(condition), [body, otherwise], &cause)
    }

    pub(super) fn comprehension(&mut self, element: &Expr, clauses: &[Clause]) -> Outcome {
        let (outer, mut items) = (self.scope, Vec::new());
        self.scope = self.memory.new_scope(Some(outer));
        let done = self.spend(16).and_then(|()| self.collect(element, clauses, &mut items));
        if let Err(cause) = &done {
            self.release(&items, cause);
            // The first source has been evaluated, and is not asked again.
            let effects = Effects::after(|effects| {
                effects.expressions(&clauses[0].conditions);
                effects.comprehension(element, &clauses[1..]);
                effects.mutates_unnamed |= !effects.mutated.is_empty();
            });
            self.skip(&effects, &cause.within(UNKNOWN_LOOP));
        }
        self.scope = outer;
        done.map(|()| self.memory.container(Shape::List, items))
    }

    fn collect(&mut self, element: &Expr, clauses: &[Clause], items: &mut Vec<Value>) -> Outcome<()> {
        let Some((clause, rest)) = clauses.split_first() else {
            items.push(self.evaluate(element));
            return Ok(());
        };
        let source = self.evaluate(&clause.source);
        let done = self.iterator(&source).and_then(|all| {
            for number in 1.. {
                let Some(item) = self.next(&all)? else { break };
                self.assign(&clause.target, item);
                self.in_pass(number, Some(&clause.target), |this| {
                    for condition in &clause.conditions {
                        if !this.test(condition)? {
                            return Ok(());
                        }
                    }
                    this.nested(|this| this.collect(element, rest, items))?
                })?;
            }
            Ok(())
        });
        done.inspect_err(|cause| self.release([&source], cause))
    }

    /// Follows `body`. Unless nothing in it can raise, it may have stopped anywhere, and a handler may have run.
    pub(super) fn attempt(&mut self, body: &[Statement], handlers: &[Statement], finally: &[Statement]) -> Flow {
        let (line, hazards, printed) = (self.line, self.hazards, self.trace.output.len());
        self.trying += 1;
        let mut flow = self.block(body);
        self.trying -= 1;
        if self.hazards > hazards && !handlers.is_empty() {
            let cause = Unknown::because("an exception may have been caught here").at(line);
            let tried = Effects::of(body);
            if let Flow::Return(value) = &flow {
                self.release([value], &cause);
            }
            self.forget(&tried, &cause);
            self.doubt_output(printed);
            let mut caught = Effects::of(handlers);
            caught.returns |= tried.returns;
            caught.breaks |= tried.breaks;
            caught.continues |= tried.continues;
            flow = self.skip(&caught, &cause);
        }
        match self.block(finally) {
            Flow::Next => flow,
            jump => jump,
        }
    }

    pub(super) fn call_function(&mut self, function: &Rc<Function>, arguments: &Arguments, line: usize) -> Outcome {
        let parameters = &function.definition.parameters;
        self.spend(16 + (parameters.len() * (1 + arguments.keywords.len())) as u64)?;
        let mut values = function.defaults.clone();
        let places =
            arguments.keywords.iter().map(|(keyword, _)| parameters.iter().position(|(name, _)| name == keyword));
        let misfit = || Unknown::because(format!("the arguments do not fit `{}`", function.definition.name));
        for (place, value) in (0..arguments.positional.len()).map(Some).chain(places).zip(arguments.values()) {
            *place.and_then(|place| values.get_mut(place)).ok_or_else(misfit)? = Some(value.clone());
        }
        let values: Vec<_> = values.into_iter().collect::<Option<_>>().ok_or_else(misfit)?;
        self.used.insert(function.definition.line);

        let caller = (self.scope, self.dialect, self.line, self.call_line);
        self.scope = self.memory.new_scope(Some(function.scope));
        self.dialect = function.dialect;
        self.call_line.get_or_insert(line);
        parameters.iter().zip(values).for_each(|((name, _), value)| self.bind(name, value));
        let flow = self.block(&function.definition.body);
        (self.scope, self.dialect, self.line, self.call_line) = caller;
        Ok(match flow {
            Flow::Return(value) => value,
            Flow::Unsure { cause, .. } => Value::Unknown(cause),
            _ => Value::None,
        })
    }
}
