//! Calls that are not followed: what they may change or print, and the queries that they may make by name.

use super::effects::{function_changes_anything, is_harmless_import, is_mutator, method_changes_anything};
use super::functions::is_known;
use super::interpreter::Interpreter;
use super::spaces::replaces_ring;
use super::trace::{Piece, is_query, may_name_query, place_of_name, queries_in};
use super::unseen::Printing;
use super::value::{Arguments, Outcome, Unknown, Value};
use crate::files::sage::text::ast::Name;
use crate::files::sage::text::lines::is_letter;
use crate::quantities::Quantity;

impl Interpreter {
    #[inline(never)]
    pub(super) fn unknown_call(
        &mut self,
        callee: &Value,
        arguments: &Outcome<Arguments>,
        cause: Unknown,
        line: usize,
    ) -> Value {
        let values = || arguments.iter().flat_map(Arguments::values);
        self.release(values(), &cause);
        self.refuse_singular(callee, arguments, line);
        if matches!(callee, Value::Builtin(name) if replaces_ring(name)) {
            self.spaces.lose(line);
        }
        let mutates = match callee {
            Value::Builtin(name) if function_changes_anything(name) || self.may_be_loaded(name) => {
                let cause = Unknown::because(format!("`{name}` may have changed any variable")).at(line);
                let texts: Vec<_> = values().filter_map(|value| value.as_string().ok()).collect();
                for call in texts.iter().flat_map(|text| queries_in(text)) {
                    self.refuse(line, Some(call), &Unknown::because(format!("the code given to `{name}` is not read")));
                }
                self.sweep(&cause);
                false
            }
            Value::Builtin(name) => is_mutator(name),
            Value::Imported(path) => !is_harmless_import(path),
            Value::Unknown(_) => {
                if self.loaded {
                    self.sweep(&cause.within("a function that is not known may have changed any variable"));
                }
                true
            }
            _ => {
                self.release([callee], &cause);
                false
            }
        };
        if let Value::Builtin(path) | Value::Imported(path) = callee {
            let name = path.rsplit('.').next().unwrap_or(path);
            if is_query(name) {
                self.refuse(line, Some(name), &cause);
            }
            self.by_name(name, arguments, line);
        }
        self.after_unknown_call(mutates, &cause);
        self.settle(Err(cause), [])
    }

    /// Reports the queries in text that is handed to Singular.
    pub(super) fn refuse_singular(&mut self, callee: &Value, arguments: &Outcome<Arguments>, line: usize) {
        if matches!(callee, Value::Builtin(path) | Value::Imported(path) if path.contains("singular")) {
            let texts = arguments.iter().flat_map(Arguments::values).filter_map(|value| value.as_string().ok());
            for text in texts {
                for call in text.split(|c| !is_letter(c)).filter(|word| Quantity::in_singular(word).is_some()) {
                    self.refuse(line, Some(call), &Unknown::because("what Sage hands to Singular is not read"));
                }
            }
        }
    }

    /// Reports what the function or method `callee` may call by a name in a string, and notes if it prints.
    pub(super) fn by_name(&mut self, callee: &str, arguments: &Outcome<Arguments>, line: usize) {
        let given = arguments.as_ref().map_or(&[][..], |arguments| &arguments.positional);
        let texts: Vec<_> = given.iter().filter_map(|value| value.as_string().ok()).collect();
        let cause = Unknown::because(format!("a call through `{callee}` is not followed")).at(line);
        if let Some(place) = place_of_name(callee) {
            let name = given.get(place).and_then(|name| name.as_string().ok());
            if may_name_query(name.as_deref()) {
                self.refuse(line, name.as_deref(), &cause);
            }
        } else if callee == "sage_eval" {
            texts.iter().flat_map(|text| queries_in(text)).for_each(|call| self.refuse(line, Some(call), &cause));
        }
        let mut reached: Vec<Name> = match callee {
            "globals" | "locals" | "vars" => self.definitions.keys().cloned().collect(),
            "getattr" | "eval" | "exec" | "sage_eval" => {
                texts.iter().flat_map(|text| text.split(|c| !is_letter(c))).map(Name::from).collect()
            }
            _ => Vec::new(),
        };
        reached.sort();
        reached.iter().for_each(|name| self.skip_use_of(name, &cause));
        let printing = match given.first() {
            _ if matches!(callee, "load" | "attach" | "exec") || self.loaded && !is_known(callee) => Printing::Anything,
            None if arguments.is_ok() => Printing::Nothing,
            first => Printing::of_call(callee, first.and_then(|first| first.as_string().ok()).as_deref()),
        };
        if printing > Printing::Nothing {
            self.trace.unseen.add(self.trace.output.len(), printing, texts.iter().map(String::as_str));
            self.trace.output.push(Piece::Lines);
        }
    }

    pub(super) fn unknown_method(&mut self, receiver: &Value, name: &Name, cause: &Unknown) {
        if method_changes_anything(name) {
            let cause = Unknown::because(format!("`{name}` may have changed any variable"));
            self.memory.forget_everything(&cause.at(self.line));
        }
        if name.starts_with("assert") {
            self.unread_assertion();
        }
        let mut mutates = false;
        match receiver {
            Value::Container(id) if is_mutator(name) => self.memory.lose(*id, cause),
            Value::Unknown(_) | Value::Builtin(_) => {
                self.skip_use_of(name, cause);
                mutates = is_mutator(name);
            }
            _ => {}
        }
        let alias = Unknown::because(format!("`{name}` may have changed a list through an alias")).at(self.line);
        self.after_unknown_call(mutates, if mutates { &alias } else { cause });
    }
}
