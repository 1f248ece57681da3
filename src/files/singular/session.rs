//! The state of a Singular session as far as it is known, and the statements that steer it.
//!
//! Where it is not known whether code runs, or how often, the session is *in doubt*: it walks the code
//! once with every variable read as unknown, so that all that the code assigns becomes unknown and each
//! of its queries is reported.

use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use super::ast::{Action, Expression, Proc, Statement, Type};
use super::names::{Names, Time};
use super::output::{Piece, Printed};
use super::parse;
use super::ring::{RingId, RingSlot};
use super::split::Source;
use super::value::{Data, Fault, Note, Notes, Outcome, Reason, Value};
use crate::arithmetic::context::Context;
use crate::error::Error;
use crate::files::Entry;

/// The work allowed in the loops and procedures of one file, in the units of [`Data::weight`].
const WORK: u64 = 4_000_000;
/// What each statement outside them adds to that.
const WORK_PER_STATEMENT: u64 = 20_000;
/// The deepest nesting of calls.
const MAX_CALLS: usize = 100;

/// How far a doubt reaches from where it arose.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Block,
    Loop,
    Proc,
    Statement,
}

enum Flow {
    Next,
    Break,
    Continue,
    Return(Value),
}

/// What an `if` found, for the `else` that follows it.
type Branch = Option<Result<bool, Reason>>;

pub(super) struct Session {
    pub(super) context: Context,
    pub(super) entries: Vec<Entry>,
    /// What Singular would have printed since this was last emptied.
    pub(super) printed: Vec<Printed>,
    /// The error messages that the file shows for the present statement.
    pub(super) complaint: Option<Rc<str>>,
    pub(super) has_quit: bool,
    pub(super) is_dump: bool,

    pub(super) names: Names,
    /// The names that have been declared with indices, as `f` in `poly f(1)`.
    pub(super) families: HashSet<String>,
    /// The names of the procedures that may hold a query.
    pub(super) askers: HashSet<String>,
    pub(super) rings: Vec<RingSlot>,
    pub(super) current: Result<RingId, Reason>,
    /// The value of `_`.
    pub(super) last: Option<Value>,
    /// The settings in force that cut standard bases short.
    pub(super) bounds: BTreeMap<(Option<RingId>, String), Reason>,
    /// Whether `std` or library procedures may print their progress.
    pub(super) talkative: bool,
    /// Whether procedures may exist that the file does not define.
    pub(super) has_libraries: bool,

    pub(super) line: usize,
    /// The line of the outermost call in progress, to which its queries are credited.
    pub(super) call_line: Option<usize>,
    /// When code last ran that could change a variable in the middle of an expression.
    pub(super) last_call: Time,
    /// The warnings of the operation in progress.
    pub(super) notes: Notes,
    /// The nesting of the expressions in progress, through all calls.
    pub(super) depth: usize,
    pub(super) doubt: Option<Reason>,
    reach: Reach,
    branch: Branch,
    active: Vec<Rc<Proc>>,
    /// The number of loops and calls in progress; only their work is counted.
    repeating: usize,
    work_left: u64,
}

impl Session {
    pub(super) fn new(context: &Context) -> Self {
        Self {
            context: context.clone(),
            entries: Vec::new(),
            printed: Vec::new(),
            complaint: None,
            has_quit: false,
            is_dump: false,
            names: Names::default(),
            families: HashSet::new(),
            askers: HashSet::new(),
            rings: Vec::new(),
            current: Err(Rc::new(Error::Invalid("no ring is declared before the query or its polynomials".into()))),
            last: None,
            bounds: BTreeMap::new(),
            talkative: false,
            has_libraries: false,
            line: 1,
            call_line: None,
            last_call: 0,
            notes: Notes::default(),
            depth: 0,
            doubt: None,
            reach: Reach::Block,
            branch: None,
            active: Vec::new(),
            repeating: 0,
            work_left: WORK,
        }
    }

    /// Starts another session, after the queries of this one.
    pub(super) fn restart(&mut self) {
        let entries = std::mem::take(&mut self.entries);
        *self = Self { entries, work_left: self.work_left, ..Self::new(&self.context) };
    }

    /// Follows one statement at the top level.
    pub(super) fn run(&mut self, source: Source) {
        if self.has_quit {
            return;
        }
        let statement = parse::statement(source);
        self.line = statement.line;
        self.work_left += WORK_PER_STATEMENT;
        if let Some(complaint) = &self.complaint {
            let message = complaint.lines().next().unwrap_or_default().escape_debug();
            self.doubt = Some(self.because(format!("Singular reported an error: {message}")));
            self.printed.push(Printed::Anything);
        }
        let branch = self.branch.take();
        self.branch = self.statement(&statement, branch).1;
        self.end_doubt();
    }

    /// No doubt outlasts a statement at the top level.
    pub(super) fn end_doubt(&mut self) {
        (self.doubt, self.reach) = (None, Reach::Block);
    }

    /// A reason that arises on the present line.
    pub(super) fn because(&self, cause: impl std::fmt::Display) -> Reason {
        Rc::new(Error::Invalid(format!("line {}: {cause}", self.line)))
    }

    pub(super) fn note(&self, comparable: bool, text: impl std::fmt::Display) -> Note {
        Note { text: format!("line {}: {text}", self.line).into(), comparable }
    }

    /// Warns about the operation in progress.
    pub(super) fn warn(&mut self, comparable: bool, text: impl std::fmt::Display) {
        self.notes.add(&self.note(comparable, text));
    }

    /// Words a fault. After a failure, the rest of the statement is in doubt.
    pub(super) fn reason(&mut self, fault: Fault) -> Reason {
        match fault {
            Fault::Unknown(reason) => reason,
            Fault::Beyond(cause) => self.because(cause),
            Fault::Fails(cause) => {
                let reason = self.because(format!("the statement fails in Singular: {cause}"));
                self.abandon(&reason);
                reason
            }
        }
    }

    /// Puts the rest of the statement at the top level in doubt.
    pub(super) fn abandon(&mut self, reason: &Reason) {
        self.doubt.get_or_insert_with(|| reason.clone());
        self.reach = Reach::Statement;
        self.printed.push(Printed::Anything);
    }

    /// Fails while the session is in doubt.
    pub(super) fn certain(&self) -> Outcome<()> {
        self.doubt.clone().map_or(Ok(()), |reason| Err(Fault::Unknown(reason)))
    }

    pub(super) fn charge(&mut self, work: impl FnOnce() -> u64) {
        if self.repeating == 0 {
            return;
        }
        self.work_left = self.work_left.saturating_sub(work());
        if self.work_left == 0 && self.reach != Reach::Statement {
            self.abandon(&self.out_of_work());
        }
    }

    fn out_of_work(&self) -> Reason {
        self.because("loops and procedures need more work than reading a file allows")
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

    fn statement(&mut self, statement: &Statement, branch: Branch) -> (Flow, Branch) {
        self.line = statement.line;
        self.charge(|| 4);
        if let Err(error) = self.context.check() {
            self.abandon(&Rc::new(error));
        }
        let mut shown = None;
        let (mut flow, mut found) = (Flow::Next, None);
        match &statement.action {
            Action::Nothing => {}
            Action::Help => self.printed.push(Printed::Anything),
            Action::Library => self.has_libraries = true,
            Action::Ring(name, spec) => self.declare_ring(name, spec.as_ref()),
            Action::SetRing(ring) => self.set_ring(ring),
            Action::LostMinpoly => self.lose_minpoly(),
            Action::Declare(kind, targets, values) => self.declare(*kind, targets, values),
            Action::Assign(targets, values) => self.assign(targets, values),
            Action::Increment(targets, operator) => self.increment(targets, *operator),
            Action::Kill(names) => names.iter().for_each(|name| self.kill(name)),
            Action::Print(expressions) => {
                let values = self.values(expressions);
                self.print(&values);
                shown = <[Value; 1]>::try_from(values).ok().map(|[value]| value);
            }
            Action::If(condition, body) => {
                let holds = self.condition(condition);
                flow = self.branch(&holds, body);
                found = Some(holds);
            }
            Action::Else(body) => {
                let holds = branch.unwrap_or_else(|| Err(self.because("this `else` follows no `if` that was read")));
                flow = self.branch(&holds.map(|holds| !holds), body);
            }
            Action::Loop(start, condition, body) => {
                if let Some(start) = start {
                    self.statement(start, None);
                }
                self.repeating += 1;
                flow = self.within(Reach::Loop, |session| session.repeat(statement.line, condition, body));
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

    fn condition(&mut self, condition: &Expression) -> Result<bool, Reason> {
        let line = self.line;
        let value = self.evaluate(condition);
        let holds = self.certain().and_then(|()| value.data.to_small()).map_err(|fault| self.reason(fault));
        self.line = line;
        let why = match holds {
            Ok(n) if value.notes.comparable() => return Ok(n != 0),
            Ok(_) => "it rests on an int that passes 32 bits".to_owned(),
            Err(reason) if self.doubt.is_some() => return Err(reason),
            Err(reason) => reason.to_string().chars().take(200).collect(),
        };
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

    fn repeat(&mut self, line: usize, condition: &Expression, body: &[Statement]) -> Flow {
        loop {
            self.line = line;
            self.charge(|| 4);
            match self.condition(condition) {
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
                    return Flow::Next;
                }
            }
        }
    }

    /// Follows a procedure that the file defines.
    pub(super) fn call(&mut self, proc: &Rc<Proc>, arguments: Vec<Value>) -> Value {
        let recursive = self.active.iter().any(|active| Rc::ptr_eq(active, proc));
        if let (Some(reason), true) = (&self.doubt, recursive) {
            return Data::Unknown(reason.clone()).into();
        }
        if self.work_left == 0 || self.active.len() >= MAX_CALLS {
            let reason = self.out_of_work();
            self.abandon(&reason);
            self.forget_all(&reason);
            if self.may_ask(&proc.name) {
                self.refuse(self.line, &reason);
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
                (_, Some(reason)) => Data::Unknown(reason.clone()).into(),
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

    /// Predicts the line that Singular prints for these values.
    pub(super) fn print(&mut self, values: &[Value]) {
        let words = values.iter().map(|value| value.data.to_pieces()).collect::<Outcome<Vec<_>>>();
        match self.certain().and(words).and_then(|words| Data::text(words.join(&Piece::Text(" ".into())))) {
            Ok(Data::Text(pieces)) => {
                self.charge(|| Data::Text(pieces.clone()).weight());
                self.printed.extend(Printed::lines(&pieces));
            }
            _ => self.printed.push(Printed::Anything),
        }
    }
}
