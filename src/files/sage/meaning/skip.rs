//! Passing over code that cannot be followed: whatever it may change becomes unknown, and its queries are reported.

use std::collections::HashSet;
use std::rc::Rc;

use super::effects::{Effects, function_changes_anything, is_harmless_import, is_mutator};
use super::interpreter::{Flow, Interpreter};
use super::spaces::replaces_ring;
use super::trace::Piece;
use super::value::{Unknown, Value};
use crate::files::sage::text::ast::{Action, Definition, Name};

impl Interpreter {
    /// Passes over code that may or may not run, and returns how it may end.
    pub(super) fn skip(&mut self, effects: &Effects, cause: &Unknown) -> Flow {
        let cause = cause.clone().at(self.line);
        let called = self.forget(effects, &cause);
        for (line, call) in &effects.queries {
            self.refuse(*line, Some(call), &cause);
        }
        for (_, call) in called.iter().flat_map(|effects| &effects.queries) {
            self.refuse(self.line, Some(call), &cause);
        }
        let all = || called.iter().map(|effects| &**effects).chain([effects]);
        if all().any(|effects| effects.asserts || effects.raises) {
            self.unread_assertion();
        }
        let printing = all().map(|effects| effects.printing).max().unwrap_or_default();
        let texts = all().flat_map(|effects| &effects.texts).map(|text| &**text);
        self.trace.unseen.add(self.trace.output.len(), printing, texts);
        self.trace.output.push(Piece::Lines);
        match (effects.returns, effects.breaks, effects.continues) {
            (false, false, false) => Flow::Next,
            (returns, breaks, _) => Flow::Unsure { cause, returns, breaks },
        }
    }

    /// Makes unknown whatever the code may change. Returns the effects of the functions that it may call.
    pub(super) fn forget(&mut self, effects: &Effects, cause: &Unknown) -> Vec<Rc<Effects>> {
        for definition in &effects.definitions {
            self.register(definition);
        }
        let (mut called, mut seen) = (Vec::new(), HashSet::new());
        let mut pending = self.forget_directly(effects, cause);
        let escaped = self.escaped.len();
        for n in 0..escaped {
            if self.has_work() {
                self.forget_directly(&self.escaped[n].clone(), cause);
            }
        }
        while let Some(next) = pending.pop() {
            if !seen.insert(Rc::as_ptr(&next)) {
                continue;
            }
            if self.has_work() {
                pending.extend(self.forget_directly(&next, cause));
                self.used.insert(next.origin);
                self.charge(self.escaped.len() as u64 / 16);
                if next.reaches_out() && !self.escaped.iter().any(|known| Rc::ptr_eq(known, &next)) {
                    self.escaped.push(next.clone());
                }
            }
            called.push(next);
        }
        if !self.has_work() && (escaped > 0 || !called.is_empty()) {
            self.memory.forget_everything(cause);
        }
        called
    }

    fn forget_directly(&mut self, effects: &Effects, cause: &Unknown) -> Vec<Rc<Effects>> {
        self.charge(effects.size + 1);
        let (mut changes_anything, mut mutates) = (effects.changes_anything, effects.mutates_unnamed);
        let mut called = Vec::new();
        for name in effects.mentioned.iter().chain(&effects.methods) {
            called.extend(self.definitions.get(name).into_iter().flatten().cloned());
        }
        for name in &effects.mentioned {
            let is_called = effects.called.contains(name);
            if replaces_ring(name) {
                self.spaces.lose(self.line);
            }
            self.memory.expose_forgotten(self.scope, name);
            match self.memory.peek(self.scope, name) {
                None => {
                    changes_anything |=
                        function_changes_anything(name) && (is_called || !effects.assigned.contains(name));
                    changes_anything |= is_called && self.may_be_loaded(name);
                    mutates |= is_called && (is_mutator(name) || effects.assigned.contains(name));
                }
                Some(Value::Builtin(name)) => changes_anything |= function_changes_anything(&name),
                Some(Value::Imported(path)) => mutates |= !is_harmless_import(&path),
                Some(Value::Unknown(_)) => mutates |= is_called && !self.definitions.contains_key(name),
                Some(value) => self.memory.expose(&value),
            }
        }
        for name in &effects.mutated {
            match self.memory.peek(self.scope, name) {
                Some(Value::Container(id)) => self.memory.lose(id, cause),
                Some(Value::Unknown(_)) | None => mutates = true,
                Some(_) => {}
            }
            mutates |= effects.assigned.contains(name);
        }
        if mutates {
            self.memory.lose_exposed(cause);
        }
        if changes_anything {
            self.sweep(cause);
        }
        let root = self.memory.root(self.scope);
        let globals = effects.globals.iter().map(|name| (root, name));
        for (scope, name) in globals.chain(effects.assigned.iter().map(|name| (self.scope, name))) {
            // The name may keep its old value, which is then held by something unknown.
            if let Some(old) =
                self.memory.peek(scope, name).filter(|old| &**name != "_" || matches!(old, Value::Container(_)))
            {
                self.memory.expose_data(&old);
            }
            self.memory.set(scope, name, Value::Unknown(cause.clone()));
        }
        called.extend(self.memory.take_exposed_functions().iter().map(|function| function.effects.clone()));
        called
    }

    /// Code that was not seen has run. It may have changed anything, and defined functions that do.
    pub(super) fn sweep(&mut self, cause: &Unknown) {
        self.loaded = true;
        self.forget_everything(&cause.clone().at(self.line));
    }

    /// Whether a name that the file never sets may be a function of unseen code.
    pub(super) fn may_be_loaded(&self, name: &str) -> bool {
        self.loaded && !super::functions::is_known(name)
    }

    /// Remembers by name what a function or the methods of a class may do, for when their values are unknown.
    pub(super) fn register(&mut self, definition: &Definition) -> Rc<Effects> {
        let mut effects = Effects::of_call(definition);
        self.charge(effects.size);
        if definition.class {
            // A class asks nothing until one of its methods is called.
            for statement in &definition.body {
                if let Action::Define(method) = &statement.action {
                    let inner = self.register(method);
                    if !method.name.starts_with("__") {
                        effects
                            .queries
                            .retain(|query| inner.queries.binary_search_by_key(&query.0, |own| own.0).is_err());
                    }
                }
            }
            effects.methods.clear();
        }
        let effects = Rc::new(effects);
        self.remember(&definition.name, &effects);
        if effects.asserts && !effects.queries.is_empty() {
            self.asserting.push((definition.name.clone(), effects.clone()));
        }
        effects
    }

    pub(super) fn remember(&mut self, name: &Name, effects: &Rc<Effects>) {
        self.definitions.entry(name.clone()).or_default().push(effects.clone());
    }

    /// Values have flowed into something unknown, which may keep them, or call them.
    pub(super) fn release<'a>(&mut self, values: impl IntoIterator<Item = &'a Value>, cause: &Unknown) {
        for value in values {
            if matches!(value, Value::Builtin(name) if function_changes_anything(name)) {
                self.sweep(cause);
            }
            self.memory.expose(value);
        }
        if self.memory.has_exposed_functions() {
            self.skip(&Effects::default(), cause);
        }
    }

    /// Passes over a use of the functions that were defined under `name`, if there are any.
    pub(super) fn skip_use_of(&mut self, name: &Name, cause: &Unknown) {
        if self.definitions.contains_key(name) {
            self.skip(&Effects { methods: [name.clone()].into(), ..Effects::default() }, cause);
        }
    }

    /// Something unknown has been called, so it may print, and call any function that it was ever given.
    pub(super) fn after_unknown_call(&mut self, mutates: bool, cause: &Unknown) {
        self.skip(&Effects { mutates_unnamed: mutates, ..Effects::default() }, cause);
    }
}
