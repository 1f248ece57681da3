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
            object.exceptions(&["multiplicity", "value"].map(|key| (key, &self.value, &**exceptions)), 1);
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

/// The key of an invariant of a family, its generic value, and where that fails.
pub(super) type Invariant<'a> = (&'a str, &'a Value, &'a Exceptions<Value>);

/// The conditions of all, each once.
pub(super) fn conditions(invariants: &[Invariant<'_>]) -> Vec<Condition> {
    let mut conditions = Vec::new();
    for condition in invariants.iter().flat_map(|invariant| invariant.2.conditions()) {
        conditions.extend((!conditions.contains(condition)).then(|| condition.clone()));
    }
    conditions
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

    /// Adds where the generic values of a family fail. The jumps are those of the first `leading`, which is not 0.
    pub(super) fn exceptions(&mut self, invariants: &[Invariant<'_>], leading: usize) {
        self.add("jumps", Self::jumps(invariants, leading));
        self.add("undefined", Self::list(invariants[0].2.undefined().iter().map(Self::place)));
        self.text("holds_where_nonzero", &Condition::product(&conditions(invariants)));
    }

    /// The list of places where one of the first `leading` jumps, with the values of all there.
    pub(super) fn jumps(invariants: &[Invariant<'_>], leading: usize) -> String {
        let (conditions, first) = (conditions(&invariants[..leading]), invariants[0].2);
        let jumps = conditions.iter().filter(|condition| !first.undefined().contains(condition)).map(|condition| {
            let mut jump = Self::place(condition);
            for &(key, generic, exceptions) in invariants {
                let listed = exceptions.jumps().into_iter().flatten().find(|jump| jump.0 == *condition);
                let value = listed.map_or(generic, |jump| &jump.1);
                // As in a row, `multiplicity` is a number whatever the quantity is.
                if key == "multiplicity" { jump.multiplicity(key, Some(value)) } else { jump.add(key, value.json()) }
            }
            jump
        });
        if first.jumps().is_some() { Self::list(jumps) } else { "null".into() }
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

/// The basis of a vector space: one element on each line, or a JSON object that lists them under `json_key`.
pub(super) fn basis(elements: &[impl ToString], json_key: Option<&str>, warnings: &[String]) -> String {
    let elements: Vec<_> = elements.iter().map(ToString::to_string).collect();
    let Some(key) = json_key else {
        return if elements.is_empty() { "none\n".into() } else { elements.join("\n") + "\n" };
    };
    let mut object = Object::new();
    object.add("dimension", elements.len());
    object.add(key, serde_json::Value::from(elements));
    object.warnings(warnings);
    object.finish()
}
