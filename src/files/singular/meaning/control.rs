//! Statements, blocks, loops and calls of procedures.

use std::rc::Rc;

use super::session::{Choice, Reach, Session};
use super::value::{Data, Fault, Reason, Value};
use crate::error::Error;
use crate::files::singular::claims::Answer;
use crate::files::singular::text::ast::{Action, Expression, Proc, Statement, Type};
use crate::limits::Limit;

/// The deepest nesting of calls.
const MAX_CALLS: usize = 100;

pub(super) enum Flow {
    Next,
    Break,
    Continue,
    Return(Value),
}

/// The variable that the start of a `for` loop sets.
fn counter(start: &Statement) -> Option<&str> {
    let (Action::Declare(_, targets, _) | Action::Assign(targets, _)) = &start.action else { return None };
    Some(&targets.first()?.reference.name)
}

/// Whether the block ends in `ERROR`, and at most prints before that.
fn only_fails(body: &[Statement]) -> bool {
    let mut prints = body.iter().map_while(|statement| match &statement.action {
        Action::Print(expressions) => Some(expressions),
        _ => None,
    });
    prints.any(|expressions| {
        expressions.first().and_then(|call| call.as_reference()).is_some_and(|call| &*call.name == "ERROR")
    })
}

impl Session {
    /// The answers on which it depends whether the present code runs.
    pub(super) fn steering_answers(&self) -> Vec<usize> {
        self.doubt.as_ref().map_or_else(Vec::new, |reason| self.steering.answers(reason).to_vec())
    }

    /// The script fails unless `test` has this truth value.
    fn guard(&mut self, test: &Answer, holds: bool) {
        self.guesses += 1;
        self.output.guard(test, holds, self.call_line.unwrap_or(self.line));
    }

    /// Runs `work`, and ends the doubts that arise in it and reach no further than `reach`.
    fn within<T>(&mut self, reach: Reach, work: impl FnOnce(&mut Self) -> T) -> T {
        let (doubt, outer) = (self.doubt.clone(), std::mem::replace(&mut self.reach, Reach::Block));
        let result = work(self);
        if self.reach <= reach {
            (self.doubt, self.reach) = (doubt, outer);
        }
        self.reach = self.reach.max(outer);
        result
    }

    fn block(&mut self, statements: &[Statement]) -> Flow {
        let mut branch = None;
        for statement in statements {
            if self.has_quit {
                return Flow::Return(Data::NOTHING.into());
            }
            match self.statement(statement, branch) {
                (Flow::Next, found) => branch = found,
                (jump, _) => return jump,
            }
        }
        Flow::Next
    }

    pub(super) fn statement(&mut self, statement: &Statement, branch: Choice) -> (Flow, Choice) {
        self.line = statement.line;
        self.charge(|| 4);
        if let Err(error) = self.context.check() {
            self.abandon(&Rc::new(error));
        }
        let mut shown = None;
        let (mut flow, mut found) = (Flow::Next, None);
        match &statement.action {
            Action::Nothing => {}
            Action::Help => self.guess(),
            Action::Library(name) => self.load(name),
            Action::Ring(name, spec) => self.declare_ring(name, spec.as_ref()),
            Action::SetRing(ring) => self.set_ring(ring),
            Action::LostMinpoly => self.lose_minpoly(),
            Action::Declare(kind, targets, values) => self.declare(*kind, targets, values),
            Action::Assign(targets, values) => self.assign(targets, values),
            Action::Increment(targets, operator) => self.increment(targets, *operator),
            Action::Kill(names) => names.iter().for_each(|name| self.kill(name)),
            Action::Print(expressions) => {
                let values = self.values(expressions);
                self.print(&values, false);
                shown = <[Value; 1]>::try_from(values).ok().map(|[value]| value);
            }
            Action::If(condition, body) => {
                let holds = self.condition(condition, only_fails(body));
                flow = self.branch(&holds, body);
                found = Some(holds);
            }
            Action::Else(body) => {
                let holds = branch.unwrap_or_else(|| Err(self.because("this `else` follows no `if` that was read")));
                let test = holds.as_ref().err().and_then(|reason| self.steering.test(reason));
                match test.filter(|_| self.doubt.is_none() && only_fails(body)) {
                    Some(test) => self.guard(&test, true),
                    None => flow = self.branch(&holds.map(|holds| !holds), body),
                }
            }
            Action::Loop(start, condition, body) => {
                if let Some(start) = start {
                    self.statement(start, None);
                }
                self.repeating += 1;
                flow = self.within(Reach::Loop, |session| {
                    session.rounds.push(String::new());
                    let flow = session.repeat(statement.line, start.as_deref().and_then(counter), condition, body);
                    session.rounds.pop();
                    flow
                });
                self.repeating -= 1;
            }
            Action::Proc(proc) => {
                if proc.calls.iter().any(|name| self.may_ask(name)) {
                    self.askers.insert(proc.name.clone());
                }
                self.define(&proc.name, Type::Other, Data::Proc(proc.clone()).into());
            }
            Action::Return(values) => {
                let value = self.group(values);
                flow = self.jump(Reach::Proc, Flow::Return(value));
            }
            Action::Break => flow = self.jump(Reach::Loop, Flow::Break),
            Action::Continue => flow = self.jump(Reach::Loop, Flow::Continue),
            Action::Quit => self.has_quit = self.doubt.is_none(),
            Action::EndOfDump => (self.is_dump, self.has_quit) = (true, self.doubt.is_none()),
            Action::Unread(source, why) => self.skip(source, why),
        }
        self.last = shown.filter(|value| matches!(value.data, Data::Poly(_) | Data::Ideal(_)) && self.doubt.is_none());
        (flow, found)
    }

    /// A jump that may not happen leaves what it would skip in doubt.
    fn jump(&mut self, reach: Reach, flow: Flow) -> Flow {
        if self.doubt.is_none() {
            return flow;
        }
        self.reach = self.reach.max(reach);
        Flow::Next
    }

    /// Whether a block runs. If it `only_fails`, the file claims that an answer does not lead there.
    fn condition(&mut self, condition: &Expression, only_fails: bool) -> Result<bool, Reason> {
        let line = self.line;
        let value = self.evaluate(condition);
        self.line = line;
        let test = if let (Data::Answer(test), None) = (&value.data, &self.doubt) { Some(test) } else { None };
        if let Some(test) = test.filter(|_| only_fails) {
            self.guard(test, false);
            return Ok(false);
        }
        self.output.escape(value.answers());
        self.truth(&value).inspect_err(|reason| {
            self.steering.add(reason, &value.answers());
            test.inspect(|test| self.steering.set_test(reason, test));
        })
    }

    fn truth(&mut self, value: &Value) -> Result<bool, Reason> {
        let holds = self.certain().and_then(|()| value.data.to_small()).map_err(|fault| self.reason(fault));
        let why = match holds {
            Ok(n) if value.notes.comparable() => return Ok(n != 0),
            Ok(_) => "it rests on an int that passes 32 bits".to_owned(),
            Err(reason) if self.doubt.is_some() || matches!(*reason, Error::Limit(_)) => return Err(reason),
            Err(reason) => reason.to_string().chars().take(200).collect(),
        };
        self.guesses += 1;
        Err(self.because(format!("it is not known whether this block runs ({why})")))
    }

    fn branch(&mut self, holds: &Result<bool, Reason>, body: &[Statement]) -> Flow {
        match holds {
            Ok(true) => self.block(body),
            Ok(false) => Flow::Next,
            Err(reason) => self.within(Reach::Block, |session| {
                session.doubt.get_or_insert_with(|| reason.clone());
                session.block(body)
            }),
        }
    }

    fn repeat(&mut self, line: usize, counter: Option<&str>, condition: &Expression, body: &[Statement]) -> Flow {
        for round in 1_u64.. {
            self.line = line;
            self.charge(|| 4);
            let label = match counter.and_then(|name| Some((name, &self.find(name)?.value.data))) {
                Some((name, Data::Int(n))) => format!("{name} = {n}"),
                _ => format!("round {round}"),
            };
            self.rounds.pop();
            self.rounds.push(label);
            match self.condition(condition, false) {
                Ok(false) => return Flow::Next,
                Ok(true) => match self.block(body) {
                    Flow::Next | Flow::Continue => {}
                    Flow::Break => return Flow::Next,
                    flow @ Flow::Return(_) => return flow,
                },
                Err(reason) => {
                    let (reason, ring) = (self.doubt.get_or_insert(reason).clone(), self.current.clone().ok());
                    self.block(body);
                    // A further round would assign to the names of another ring.
                    if ring != self.current.clone().ok() {
                        self.forget_all(&reason);
                    }
                    break;
                }
            }
        }
        Flow::Next
    }

    /// Follows a procedure that the file defines.
    pub(super) fn call(&mut self, proc: &Rc<Proc>, arguments: Vec<Value>) -> Value {
        let recursive = self.active.iter().any(|active| Rc::ptr_eq(active, proc));
        if let (Some(reason), true) = (&self.doubt, recursive) {
            return Data::Unknown(reason.clone()).into();
        }
        if self.work_left == 0 || self.active.len() >= MAX_CALLS {
            let reason = Rc::new(if self.work_left == 0 { Limit::SingularSteps } else { Limit::SingularDepth }.into());
            self.abandon(&reason);
            self.forget_all(&reason);
            if self.may_ask(&proc.name) {
                self.refuse(self.line, &proc.name, &reason);
            }
            return Data::Unknown(reason).into();
        }
        let (line, call_line, ring) = (self.line, self.call_line, self.current.clone());
        self.call_line.get_or_insert(line);
        self.active.push(proc.clone());
        self.repeating += 1;
        self.names.enter();
        let start = self.names.tick();
        self.last_call = start;
        let value = self.within(Reach::Proc, |session| {
            session.bind(proc, arguments);
            match (session.block(&proc.body), &session.doubt) {
                (_, Some(reason)) => session.steering.traced(Data::Unknown(reason.clone()).into()),
                (Flow::Return(value), _) => value,
                _ => Data::NOTHING.into(),
            }
        });
        self.names.leave();
        self.repeating -= 1;
        self.active.pop();
        (self.line, self.call_line) = (line, call_line);
        let moved = ring.as_ref().ok() != self.current.as_ref().ok();
        // Singular returns to the caller's ring, unless code that was not followed said `keepring`.
        self.current = self.names.forgotten_since("basering", start).map_or(ring, Err);
        if moved && value.data.is_in_ring() {
            return Data::Unknown(self.reason(Fault::Fails("the result belongs to another ring".into()))).into();
        }
        value
    }
}
