//! Answering one question, and the answer in JSON.

use std::fmt::{Display, Write};
use std::time::{Duration, Instant};

use super::failure::{Status, catching};
use crate::Point;
use crate::quantities::{Place, Question, Value};
use crate::{Error, Limit, Multiplicity, Options, Result, Verification, intersection_multiplicity, verify};

/// The time for the second method where no timeout is given.
pub(super) const VERIFY_TIME: Duration = Duration::from_secs(10);

#[derive(Clone)]
pub(super) struct Answer {
    pub(super) multiplicity: Value,
    /// The library call alone: no reading, parsing or printing.
    time: Duration,
    pub(super) verification: Option<Verification>,
}

impl Answer {
    pub(super) fn find(question: &Question, options: &Options) -> Result<Self> {
        let start = Instant::now();
        let multiplicity = question.answer(options)?;
        Ok(Self { multiplicity, time: start.elapsed(), verification: None })
    }

    /// This answer with the opinion of a second method.
    pub(super) fn verified(&self, question: &Question, options: &Options) -> Self {
        let verification = catching(|| {
            let value =
                self.multiplicity.as_number().map_or(Multiplicity::Infinite, |n| Multiplicity::Finite(n as u64));
            match question.as_intersection(options)? {
                Some(([f, g], point)) => verify(&f, &g, &point, value, options),
                None => Err(Error::Unsupported("only a local multiplicity has a second method".into())),
            }
        });
        Self { verification: Some(verification.unwrap_or_else(Verification::NoAnswer)), ..self.clone() }
    }

    /// This answer as it stands if the second method never returns.
    pub(super) fn unverified(&self) -> Self {
        Self { verification: Some(Verification::NoAnswer(Limit::Time.into())), ..self.clone() }
    }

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

    /// What the second method said, unless it agreed.
    pub(super) fn doubt(&self) -> Option<String> {
        self.verification.as_ref().filter(|said| !matches!(said, Verification::Agrees(_))).map(Verification::to_string)
    }

    /// The time in seconds, to the nanosecond.
    pub(super) fn seconds(&self) -> String {
        format!("{}.{:09}", self.time.as_secs(), self.time.subsec_nanos())
    }

    pub(super) fn add_to(&self, object: &mut Object) {
        object.multiplicity("multiplicity", Some(&self.multiplicity));
        object.add("seconds", self.seconds());
        if let Some(opinion) = self.opinion() {
            object.text("verification", opinion);
        }
        let (method, found) = match self.verification {
            Some(Verification::Agrees(method)) => (method, self.multiplicity.clone()),
            Some(Verification::Disagrees(method, other)) => (method, other.into()),
            _ => return,
        };
        object.text("second_method", &method.to_string());
        object.multiplicity("second_multiplicity", Some(&found));
    }
}

/// The warning that goes with a total over the plane.
pub(super) fn caveat(question: &Question, options: &Options) -> Option<String> {
    match (&question.place, &question.curves[..]) {
        (Place::AffinePlane, [f, g]) if question.quantity.name == "colength" => {
            Some(match intersection_multiplicity(f, g, &Point::origin(f.field()), options) {
                Ok(value) => format!(
                    "the value given is the total over the affine plane; the multiplicity at the origin is {value}"
                ),
                Err(error) => format!("the multiplicity at the origin is not known: {error}"),
            })
        }
        _ => None,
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

    pub(super) fn warnings(&mut self, warnings: &[String]) {
        if !warnings.is_empty() {
            self.add("warnings", serde_json::Value::from(warnings));
        }
    }

    pub(super) fn finish(self) -> String {
        self.0 + "}\n"
    }
}
