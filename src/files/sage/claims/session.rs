//! Reading a script or a transcript: each piece of code is followed, and then held to the output that it has.

use std::collections::HashMap;

use super::questions::entry;
use crate::arithmetic::context::Context;
use crate::files::Entry;
use crate::files::sage::meaning::{Interpreter, Space, Subject, Unknown, Value, common_plane, queries_in};
use crate::files::sage::text::ast::{Action, Dialect, Statement};
use crate::files::sage::text::lines::Code;
use crate::files::sage::text::output::Printed;
use crate::files::sage::text::statements;
use crate::files::sage::text::transcript::Turn;
use crate::files::script::Ledger;
use crate::quantities::{Kind, PARAMETRIZATION};

const RAISED: &str = "the statement, or one in its cell, raised an exception";
const REFUSED: &str = "Sage gave no number: it refuses a point off a curve, and any shared component";
const TESTED: &str = "the file tests something made from this answer, in a way that is not read";

/// Which expression statements show their values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Echo {
    Never,
    Last,
    Always,
}

pub(crate) struct Reading {
    pub(crate) sage: Interpreter,
    /// The dialect of code whose prompt does not tell.
    pub(super) dialect: Dialect,
    pub(super) ledger: Ledger,
    /// For each query that lists points or curves, or gives a map, the plane in which its answer is read.
    pub(super) planes: HashMap<usize, Space>,
    /// Why the claims about the queries from now on may be about other curves.
    pub(super) doubt: Option<String>,
    /// The name of the cell in hand.
    pub(super) id: Option<String>,
}

impl Reading {
    /// Starts on a file of `length` bytes.
    pub(crate) fn new(context: &Context, length: usize, dialect: Dialect) -> Self {
        let sage = Interpreter::new(context, length);
        Self { sage, dialect, ledger: Ledger::default(), planes: HashMap::new(), doubt: None, id: None }
    }

    /// Reads a whole program, and returns the functions that it defines.
    pub(crate) fn script(&mut self, code: &Code, printed: Option<&Printed>) -> Vec<Value> {
        let script = self.cell(code, self.dialect, Echo::Never, printed);
        if printed.is_none_or(|printed| printed.exception.is_none()) {
            self.sage.run_tests(&script);
            self.collect();
            self.sage.trace.output.clear();
        }
        self.sage.functions_of(&script)
    }

    /// Reads the prompts of a transcript, or of the docstrings of a program that defines `functions`.
    pub(crate) fn transcript(&mut self, turns: &[Turn], functions: Option<&[Value]>) {
        for turn in turns {
            match turn {
                Turn::Other(line, text) if functions.is_none() && !text.contains('`') => {
                    let cause = Unknown::because("among prompts, code without one is not read");
                    queries_in(text).for_each(|call| self.sage.refuse(*line, Some(call), &cause));
                }
                Turn::Other(..) => {}
                Turn::Input(input) => {
                    if input.starts_session {
                        self.sage.restart(functions.unwrap_or_default());
                    }
                    let dialect = input.dialect.unwrap_or(self.dialect);
                    let statements = self.cell(&input.code, dialect, Echo::Always, Some(&input.printed));
                    if !input.is_run {
                        self.sage.disown(&statements, "a doctest with this tag is not run");
                    }
                }
            }
        }
    }

    /// Follows `code`, takes claims from `printed`, and returns the statements.
    pub(super) fn cell(
        &mut self,
        code: &Code,
        dialect: Dialect,
        echo: Echo,
        printed: Option<&Printed>,
    ) -> Vec<Statement> {
        self.collect();
        let (all, first_entry, mut first_query) = (statements(code), self.ledger.entries.len(), None);
        let failure = printed.filter(|printed| printed.exception.is_some());
        self.sage.trace.shows_exception = failure.is_some();
        let is_passed = matches!(&all[..], [only] if failure.is_some() && self.sage.fail_assignment(only, &Unknown::because(RAISED)));
        for (n, statement) in all.iter().enumerate().filter(|_| !is_passed) {
            let is_result = n + 1 == all.len() && matches!(statement.action, Action::Evaluate(_));
            let (exception, before) = (self.sage.trace.exception.filter(|_| n > 0), self.ledger.entries.len());
            self.sage.trace.exception = exception;
            self.sage.follow(statement, dialect, echo == Echo::Always || (echo == Echo::Last && is_result));
            self.collect();
            // The traceback may have gone elsewhere, and an earlier line would then pass for this answer.
            if let Some(line) = exception.filter(|_| printed.is_some()) {
                let reason = format!("line {line} raises an exception, so this query may never have run");
                (before..self.ledger.entries.len()).for_each(|query| self.doubt(query, reason.clone()));
            }
            first_query = first_query.or((self.ledger.entries.len() > first_entry).then_some(n));
        }
        self.collect();
        let pattern = std::mem::take(&mut self.sage.trace.output);
        // A prompt or a cell shows its traceback, and a script may have sent it elsewhere.
        let unseen = Some(std::mem::take(&mut self.sage.trace.unseen)).filter(|_| echo == Echo::Never);
        printed.inspect(|printed| self.compare(&pattern, printed, unseen.as_ref()));
        if let Some(failure) = failure.filter(|_| !is_passed) {
            // Only a refusal tells where the run stopped: not before the first query.
            let stopped = first_query.filter(|_| failure.is_refusal());
            self.sage.disown(&all[stopped.unwrap_or(0)..], RAISED);
            if let (Some(_), [only @ Entry { question: Ok(_), .. }]) =
                (stopped, &mut self.ledger.entries[first_entry..])
            {
                only.warnings.push(REFUSED.into());
            }
        }
        all
    }

    /// Enters in the ledger what the code has asked and asserted.
    pub(super) fn collect(&mut self) {
        for query in std::mem::take(&mut self.sage.trace.queries) {
            if let Ok(Subject::Curves { quantity, curves, point }) = &query.subject
                && (matches!(quantity.kind, Kind::Points | Kind::Curves) || **quantity == PARAMETRIZATION)
                && let Ok(plane) = common_plane(curves, point.as_deref())
            {
                self.planes.insert(self.ledger.entries.len(), plane);
            }
            let number = self.ledger.ask(Entry { id: self.id.clone(), ..entry(query) });
            self.doubt.clone().into_iter().for_each(|reason| self.doubt(number, reason));
        }
        for (line, test, holds) in std::mem::take(&mut self.sage.trace.asserted) {
            self.ledger.observe(&test, Some(holds.into()), line);
        }
        std::mem::take(&mut self.sage.trace.tested).into_iter().for_each(|query| self.ledger.obscure(query, TESTED));
    }

    /// A claim about `query` may be about something else, so it is never called wrong.
    pub(super) fn doubt(&mut self, query: usize, reason: String) {
        let entry = &mut self.ledger.entries[query];
        if entry.question.is_ok() && std::mem::take(&mut entry.comparable) {
            entry.warnings.push(reason);
        }
    }

    pub(crate) fn finish(mut self) -> Vec<Entry> {
        self.sage.refuse_unreached();
        self.collect();
        self.ledger.finish()
    }
}
