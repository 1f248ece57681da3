//! Answers in JSON.

use std::fmt::{Display, Write};

use super::failure::Status;
use crate::checking::Answer;
use crate::error::Error;
use crate::families::{Condition, Exceptions};
use crate::germs::Verification;
use crate::limits::Limit;
use crate::quantities::Value;

impl Answer {
    pub(super) fn status(&self) -> Status {
        if matches!(self.verification, Some(Verification::Disagrees(..))) { Status::Wrong } else { Status::Success }
    }

    /// The verification in one word.
    pub(super) fn opinion(&self) -> Option<&'static str> {
        self.verification.as_ref().map(|verification| match verification {
            Verification::Agrees(_) => "agrees",
            Verification::Disagrees(..) => "disagrees",
            Verification::NoAnswer(Error::Limit(Limit::Time)) => "timeout",
            Verification::NoAnswer(_) => "unavailable",
        })
    }

    /// The time in seconds, to the nanosecond.
    pub(super) fn seconds(&self) -> String {
        format!("{}.{:09}", self.time.as_secs(), self.time.subsec_nanos())
    }

    pub(super) fn add_to(&self, object: &mut Object) {
        object.multiplicity("multiplicity", Some(&self.value));
        object.add("seconds", self.seconds());
        if let Some(exceptions) = &self.exceptions {
            object.exceptions(&[("multiplicity", self.value.clone(), exceptions)]);
        }
        if let Some(opinion) = self.opinion() {
            object.text("verification", opinion);
        }
        let (method, found) = match self.verification {
            Some(Verification::Agrees(method)) => (method, self.value.clone()),
            Some(Verification::Disagrees(method, other)) => (method, other.into()),
            _ => return,
        };
        object.text("second_method", &method.to_string());
        object.multiplicity("second_multiplicity", Some(&found));
    }
}

/// A JSON object on one line, with its keys in the order of writing.
pub(super) struct Object(String);

impl Object {
    pub(super) fn new() -> Self {
        Self(String::with_capacity(160))
    }

    /// Adds a value that displays as JSON.
    pub(super) fn add(&mut self, key: &str, value: impl Display) {
        let before = if self.0.is_empty() { "{" } else { ", " };
        self.0.extend([before, "\"", key, "\": "]);
        write!(self.0, "{value}").expect("a string takes any text");
    }

    pub(super) fn text(&mut self, key: &str, text: &str) {
        self.add(key, serde_json::Value::from(text));
    }

    pub(super) fn multiplicity(&mut self, key: &str, value: Option<&Value>) {
        match value.map(Value::as_number) {
            Some(Some(n)) => self.add(key, n),
            Some(None) => self.text(key, "infinity"),
            None => self.add(key, "null"),
        }
    }

    /// Adds where the generic values of a family fail. Each has its key, and there is at least one.
    pub(super) fn exceptions(&mut self, invariants: &[(&str, Value, &Exceptions)]) {
        let mut conditions: Vec<Condition> = Vec::new();
        for condition in invariants.iter().flat_map(|invariant| invariant.2.conditions()) {
            conditions.extend((!conditions.contains(condition)).then(|| condition.clone()));
        }
        let (undefined, is_complete) = (invariants[0].2.undefined(), invariants[0].2.jumps().is_some());
        let jumps = conditions.iter().filter(|condition| !undefined.contains(condition)).map(|condition| {
            let mut jump = Self::place(condition);
            for (key, generic, exceptions) in invariants {
                let listed = exceptions.jumps().into_iter().flatten().find(|jump| jump.0 == *condition);
                jump.multiplicity(key, Some(&listed.map_or_else(|| generic.clone(), |jump| jump.1.into())));
            }
            jump
        });
        self.add("jumps", if is_complete { Self::list(jumps) } else { "null".into() });
        self.add("undefined", Self::list(undefined.iter().map(Self::place)));
        self.text("holds_where_nonzero", &Condition::product(&conditions));
    }

    fn place(condition: &Condition) -> Self {
        let mut object = Self::new();
        object.text("where", &condition.to_string());
        object.add("degree", condition.degree());
        object
    }

    fn list(objects: impl Iterator<Item = Self>) -> String {
        format!("[{}]", objects.map(|object| object.0 + "}").collect::<Vec<_>>().join(", "))
    }

    pub(super) fn warnings(&mut self, warnings: &[String]) {
        if !warnings.is_empty() {
            self.add("warnings", serde_json::Value::from(warnings));
        }
    }

    pub(super) fn finish(self) -> String {
        self.0 + "}\n"
    }
}
