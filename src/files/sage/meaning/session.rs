//! Following a script, or the cells of a session one by one.

use std::collections::BTreeSet;

use super::effects::Effects;
use super::functions::is_known;
use super::interpreter::Interpreter;
use super::value::{Unknown, Value};
use crate::files::sage::text::ast::{Action, Dialect, Expr, Statement};

impl Interpreter {
    /// Starts a session that knows only `functions`.
    pub(crate) fn restart(&mut self, functions: &[Value]) {
        self.scope = self.memory.new_session();
        (self.preparser, self.loaded, self.spaces) = (true, false, Default::default());
        self.escaped.clear();
        self.charge(functions.len() as u64);
        for value in functions {
            if let (Value::Function(function), true) = (value, self.has_work()) {
                self.memory.set(self.scope, &function.definition.name, value.clone());
            }
        }
    }

    /// Follows a statement that is in no block. With `echo`, its expression statements show their values.
    pub(crate) fn follow(&mut self, statement: &Statement, dialect: Dialect, echo: bool) {
        (self.dialect, self.echo) = (if self.preparser { dialect } else { Dialect::Python }, echo);
        self.run(std::slice::from_ref(statement));
    }

    /// Passes over statements that are not followed.
    pub(crate) fn pass_by(&mut self, statements: &[Statement], line: usize, cause: &Unknown) {
        self.line = line;
        self.skip(&Effects::of(statements), cause);
    }

    /// If `statement`, which raised an exception, is a plain assignment, takes its names to be as they were.
    pub(crate) fn fail_assignment(&mut self, statement: &Statement, cause: &Unknown) -> bool {
        let Action::Assign(targets, value) = &statement.action else { return false };
        let effects = Effects::after(|effects| effects.expression(value));
        let is_plain = targets.iter().all(|target| matches!(target, Expr::Name(_))) && effects.queries.is_empty();
        if is_plain {
            self.line = statement.line;
            self.skip(&effects, cause);
        }
        is_plain
    }

    /// Makes unknown what statements that were followed may have changed, since Sage may not have run them.
    pub(crate) fn disown(&mut self, statements: &[Statement], reason: &str) {
        let Some(first) = statements.first() else { return };
        let mut effects = Effects::of(statements);
        effects.definitions.clear();
        effects.assigned.insert("_".into());
        self.forget(&effects, &Unknown::because(reason).at(first.line));
    }

    /// Makes unknown what `statements` may have changed if they have run before.
    pub(crate) fn forget_earlier_run(&mut self, statements: &[Statement], cause: &Unknown) {
        let mut effects = Effects::of(statements);
        effects.definitions.clear();
        effects.changes_anything = false;
        // A name that is still unset is set before it is used, or is one of Sage's own.
        effects.assigned.retain(|name| self.memory.peek(self.scope, name).is_some());
        effects.mentioned.retain(|name| self.memory.peek(self.scope, name).is_some());
        self.forget(&effects, cause);
    }

    pub(crate) fn forget_everything(&mut self, cause: &Unknown) {
        self.spaces.lose(cause.line);
        self.memory.forget_everything(cause);
    }

    /// The functions that `script` has defined, under names that are not Sage's own.
    pub(crate) fn functions_of(&self, script: &[Statement]) -> Vec<Value> {
        let function = |statement: &Statement| match &statement.action {
            Action::Define(definition) if !is_known(&definition.name) => self.memory.peek(self.scope, &definition.name),
            _ => None,
        };
        script.iter().filter_map(function).collect()
    }

    /// Runs the `test_` functions that a test runner would.
    pub(crate) fn run_tests(&mut self, script: &[Statement]) {
        self.echo = false;
        for statement in script {
            if let Action::Define(definition) = &statement.action
                && definition.name.starts_with("test")
                && definition.parameters.is_empty()
                && let Some(Value::Function(function)) = self.memory.peek(self.scope, &definition.name)
                && self.used.insert(definition.line)
            {
                let scope = std::mem::replace(&mut self.scope, self.memory.new_scope(Some(function.scope)));
                self.run(&definition.body);
                self.scope = scope;
            }
        }
    }

    /// Reports the queries of the assertions that were never reached.
    pub(crate) fn refuse_unreached(&mut self) {
        for (name, effects) in std::mem::take(&mut self.asserting) {
            if self.used.insert(effects.origin) {
                let cause = Unknown::because(format!("no call of `{name}` is in the file"));
                effects.queries.iter().for_each(|(line, call)| self.refuse(*line, Some(call), &cause));
            }
        }
    }

    /// The answers that have flowed into something unknown, and the lists of points that the code has looked into,
    /// since this was last asked.
    pub(crate) fn take_hidden_answers(&mut self) -> [BTreeSet<usize>; 2] {
        [self.memory.take_escaped(), self.memory.take_consulted()]
    }
}
