//! The state of a Singular session as far as it is known.
//!
//! Where it is not known whether code runs, or how often, the session is *in doubt*: it walks the code
//! once with every variable read as unknown, so that all that the code assigns becomes unknown and each
//! of its queries is reported.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use super::RingId;
use super::library::Libraries;
use super::names::{Names, Time};
use super::ring::RingSlot;
use super::steering::Steering;
use super::value::{Fault, Note, Notes, Outcome, Reason, Value};
use crate::arithmetic::context::Context;
use crate::error::Error;
use crate::files::Entry;
use crate::files::singular::claims::Output;
use crate::files::singular::text::ast::{Proc, Statement};
use crate::files::singular::text::errors::is_failed_assumption;
use crate::files::singular::text::parse;
use crate::files::singular::text::split::Source;
use crate::limits::Limit;

/// The work allowed in the loops and procedures of one file, in the units of `Data::weight`.
const WORK: u64 = 4_000_000;
/// What each statement outside them adds to that.
const WORK_PER_STATEMENT: u64 = 20_000;

/// How far a doubt reaches from where it arose.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    Block,
    Loop,
    Proc,
    Statement,
}

/// What an `if` found, for the `else` that follows it.
pub(super) type Choice = Option<Result<bool, Reason>>;

pub(crate) struct Session {
    pub(super) context: Context,
    pub(crate) output: Output,
    /// The error messages that the file shows for the present statement, or for one beside it.
    pub(super) complaints: Vec<String>,
    /// How often something was run whose outcome is not known. Only such a thing is blamed for an error.
    pub(super) guesses: usize,
    pub(crate) has_quit: bool,
    pub(crate) is_dump: bool,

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
    /// Whether `printlevel` may be below −1, where `Adj_div` prints nothing.
    pub(super) may_be_muted: bool,
    pub(super) libraries: Libraries,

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
    pub(super) reach: Reach,
    pub(super) steering: Steering,
    choice: Choice,
    pub(super) active: Vec<Rc<Proc>>,
    /// The present round of each loop in progress, such as `i = 3`.
    pub(super) rounds: Vec<String>,
    /// The number of loops and calls in progress; only their work is counted.
    pub(super) repeating: usize,
    pub(super) work_left: u64,
}

/// A statement at the top level that was followed as if it met no error that is not foreseen.
pub(crate) struct Run {
    statement: Statement,
    /// Whether it did anything whose outcome is not known.
    pub(crate) may_fail: bool,
    ring: Result<RingId, Reason>,
    first_entry: usize,
    first_printed: usize,
    guards: Range<usize>,
}

impl Session {
    pub(crate) fn new(context: &Context) -> Self {
        Self {
            context: context.clone(),
            output: Output::default(),
            complaints: Vec::new(),
            guesses: 0,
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
            may_be_muted: false,
            libraries: Libraries::default(),
            line: 1,
            call_line: None,
            last_call: 0,
            notes: Notes::default(),
            depth: 0,
            doubt: None,
            reach: Reach::Block,
            steering: Steering::default(),
            choice: None,
            rounds: Vec::new(),
            active: Vec::new(),
            repeating: 0,
            work_left: WORK,
        }
    }

    /// Starts another session, after the queries of this one.
    pub(crate) fn restart(&mut self) {
        let output = std::mem::take(&mut self.output);
        *self = Self { output, work_left: self.work_left, ..Self::new(&self.context) };
    }

    /// Follows one statement at the top level. The file shows `complaints` for it or for one beside it.
    pub(crate) fn run(&mut self, source: Source, complaints: &[&str]) -> Run {
        let statement = parse::statement(source);
        let (ring, first_entry, guesses) = (self.current.clone(), self.output.ledger.entries.len(), self.guesses);
        let (first_printed, first_guard) = (self.output.position(), self.output.guard_count());
        if !self.has_quit {
            self.work_left += WORK_PER_STATEMENT;
            self.complaints = complaints.iter().map(|&message| message.to_owned()).collect();
            let choice = self.choice.take();
            self.choice = self.statement(&statement, choice).1;
            self.end_doubt();
        }
        let may_fail = self.guesses > guesses;
        if may_fail {
            self.output.escape(first_entry..self.output.ledger.entries.len());
        }
        Run { statement, may_fail, ring, first_entry, first_printed, guards: first_guard..self.output.guard_count() }
    }

    /// Takes back what may not have happened of a statement that stopped at the error with this message: it is walked
    /// again, in doubt.
    pub(crate) fn stop(&mut self, run: &Run, message: &str) {
        self.line = run.statement.line;
        let reason = self.because(format!("Singular reported an error: {}", message.escape_debug()));
        let output = std::mem::take(&mut self.output);
        let moved = run.ring.as_ref().ok() != self.current.as_ref().ok();
        (self.doubt, self.current, self.has_quit) = (Some(reason.clone()), run.ring.clone(), false);
        self.choice = self.statement(&run.statement, Some(Err(reason.clone()))).1;
        if moved {
            self.current = Err(reason);
        }
        self.end_doubt();
        self.output = output;
        self.output.escape(run.first_entry..self.output.ledger.entries.len());
        self.output.stop(run.first_printed);
        self.output.fire(run.guards.clone());
    }

    /// Adds a row for each `ASSUME` that Singular reports as failed among `messages`. Either it or Singular is wrong.
    pub(crate) fn report_assumptions(&mut self, messages: &[&str], line: usize) {
        for message in messages.iter().filter(|message| is_failed_assumption(message)) {
            let error = Error::Invalid(format!("Singular reports: {}", message.trim_end().escape_debug()));
            self.output.ledger.ask(Entry { call: Some("ASSUME".into()), ..Entry::new(line, Err(error)) });
        }
    }

    /// Something runs that may print anything, or fail.
    pub(super) fn guess(&mut self) {
        self.guesses += 1;
        self.output.gap();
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
        self.guesses += 1;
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
        self.guess();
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
            self.abandon(&Rc::new(Limit::SingularSteps.into()));
        }
    }
}
