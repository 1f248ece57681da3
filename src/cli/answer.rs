//! Answering one question, and the answer in JSON.

use std::fmt::{Display, Write};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::formats::Question;
use crate::{Error, Multiplicity, Options, Result, intersection_multiplicity};

#[derive(Clone)]
pub(super) struct Answer {
    pub(super) multiplicity: Multiplicity,
    /// The library call alone: no reading, parsing or printing.
    time: Duration,
}

impl Answer {
    pub(super) fn find(question: &Question, options: &Options) -> Result<Self> {
        let start = Instant::now();
        let multiplicity = match question {
            Question::Local { f, g, point } => intersection_multiplicity(f, g, point, options)?,
            _ => return Err(Error::Unsupported("only local multiplicities are computed".into())),
        };
        Ok(Self { multiplicity, time: start.elapsed() })
    }

    /// The time in seconds, to the nanosecond.
    pub(super) fn seconds(&self) -> String {
        format!("{}.{:09}", self.time.as_secs(), self.time.subsec_nanos())
    }

    pub(super) fn add_to(&self, object: &mut Object) {
        object.multiplicity("multiplicity", Some(self.multiplicity));
        object.add("seconds", self.seconds());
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
        self.add(key, Value::from(text));
    }

    pub(super) fn multiplicity(&mut self, key: &str, value: Option<Multiplicity>) {
        match value {
            Some(Multiplicity::Finite(n)) => self.add(key, n),
            Some(Multiplicity::Infinite) => self.text(key, "infinity"),
            None => self.add(key, "null"),
        }
    }

    pub(super) fn warnings(&mut self, warnings: &[String]) {
        if !warnings.is_empty() {
            self.add("warnings", Value::from(warnings));
        }
    }

    pub(super) fn finish(self) -> String {
        self.0 + "}\n"
    }
}
