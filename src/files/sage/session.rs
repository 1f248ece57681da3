//! Running a script, or cells of code with their recorded output.

use super::ast::{Action, Expr, Statement};
use super::effects::Effects;
use super::interpreter::Interpreter;
use super::lines::Code;
use super::output::Printed;
use super::parse_statement::statements;
use super::value::{Dialect, Unknown, Value};
use crate::files::Entry;

const RAISED: &str = "the statement, or one in its cell, raised an exception";
/// Of two different claims one is wrong, so a few are enough.
const MAX_RIVALS: usize = 4;

/// Which expression statements show their values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Echo {
    Never,
    Last,
    Always,
}

impl Interpreter {
    /// Runs `code`, takes claims from `printed`, and returns the statements.
    pub(super) fn cell(
        &mut self,
        code: &Code,
        dialect: Dialect,
        echo: Echo,
        printed: Option<&Printed>,
    ) -> Vec<Statement> {
        let all = statements(code);
        self.dialect = if self.preparser { dialect } else { Dialect::Python };
        let (first_entry, mut first_query) = (self.entries.len(), None);
        let failed = printed.is_some_and(|printed| printed.exception.is_some());
        if let (true, [Statement { action: Action::Assign(targets, value), line }]) = (failed, &all[..])
            && targets.iter().all(|target| matches!(target, Expr::Name(_)))
            && Effects::after(|effects| effects.expression(value)).queries.is_empty()
        {
            // An assignment that raised has left its names as they were.
            self.line = *line;
            self.skip(&Effects::after(|effects| effects.expression(value)), &Unknown::because(RAISED));
            self.output.clear();
            return all;
        }
        for (n, statement) in all.iter().enumerate() {
            let is_result = n + 1 == all.len() && matches!(statement.action, Action::Evaluate(_));
            self.echo = echo == Echo::Always || (echo == Echo::Last && is_result);
            self.run(&all[n..=n]);
            first_query = first_query.or((self.entries.len() > first_entry).then_some(n));
        }
        if let Some(printed) = printed {
            self.compare_output(printed);
            if failed {
                // Only a refusal tells where the run stopped: not before the first query.
                let stopped = first_query.filter(|_| printed.is_refusal());
                self.disown(&all[stopped.unwrap_or(0)..], RAISED);
                if stopped.is_some() {
                    self.note_refusal(first_entry);
                }
            }
        }
        self.output.clear();
        all
    }

    fn note_refusal(&mut self, first_entry: usize) {
        if let [only @ Entry { question: Ok(_), .. }] = &mut self.entries[first_entry..] {
            only.warnings.push("Sage gave no number: it refuses a point off a curve, and any shared component".into());
        }
    }

    /// Makes unknown what statements that were followed may have changed, since Sage may not have run them.
    pub(super) fn disown(&mut self, statements: &[Statement], reason: &str) {
        let Some(first) = statements.first() else { return };
        let mut effects = Effects::of(statements);
        effects.definitions.clear();
        effects.assigned.insert("_".into());
        self.forget(&effects, &Unknown::because(reason).at(first.line));
    }

    /// Runs the `test_` functions that a test runner would.
    pub(super) fn run_tests(&mut self, script: &[Statement]) {
        self.echo = false;
        for statement in script {
            if let Action::Define(definition) = &statement.action
                && definition.name.starts_with("test")
                && definition.parameters.is_empty()
                && let Some(Value::Function(function)) = self.memory.peek(self.scope, &definition.name)
                && !self.used.contains(&definition.line)
            {
                let scope = std::mem::replace(&mut self.scope, self.memory.new_scope(Some(function.scope)));
                self.used.insert(definition.line);
                self.run(&definition.body);
                self.scope = scope;
            }
        }
    }

    /// The entries, with one more for each further claim, and for each assertion that was never reached.
    pub(super) fn finish(mut self) -> Vec<Entry> {
        for (name, effects) in std::mem::take(&mut self.asserting) {
            if !self.used.contains(&effects.origin) {
                let cause = Unknown::because(format!("no call of `{name}` is in the file"));
                effects.queries.iter().for_each(|&line| self.refuse(line, &cause));
                self.used.insert(effects.origin);
            }
        }
        self.rival_claims.sort();
        self.rival_claims.dedup();
        let mut rivals = self.rival_claims.into_iter().peekable();
        let mut entries = Vec::with_capacity(self.entries.len());
        for (n, entry) in self.entries.into_iter().enumerate() {
            let copies = std::iter::from_fn(|| rivals.next_if(|rival| rival.0 == n));
            let copies: Vec<_> =
                copies.take(MAX_RIVALS).map(|rival| Entry { claim: Some(rival.1.into()), ..entry.clone() }).collect();
            while rivals.next_if(|rival| rival.0 == n).is_some() {}
            entries.push(entry);
            entries.extend(copies);
        }
        entries
    }
}
