//! One query with its answer, and the verdict on its claim.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::answer::Answer;
use crate::error::Error;
use crate::families::Exceptions;
use crate::files::{Claim, Fault, Heading};
use crate::germs::Verification;
use crate::quantities::Value;

/// Whether the claims of the files are judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Answer,
    Check,
}

/// An option that would let a script be checked further.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Advice {
    WithOutput,
    Run,
}

/// What [`check`](crate::check) makes of a claim. It prints as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// The claim is the computed value.
    Ok,
    /// The claim is false.
    Wrong,
    /// The file shows no answer.
    Unclaimed,
    /// There is no value, or the claim cannot be read or answers another question. A message says why.
    Unchecked,
}

impl Verdict {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Wrong => "wrong",
            Self::Unclaimed => "unclaimed",
            Self::Unchecked => "unchecked",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

/// One query of a file, with its answer. A file that cannot be read gives one row with an error.
#[derive(Clone, Debug)]
pub struct Row {
    pub(crate) file: Arc<str>,
    pub(crate) heading: Heading,
    pub(crate) result: Result<Answer, Fault>,
    pub(crate) explanation: Option<String>,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(crate) advice: Option<Advice>,
}

impl Row {
    pub(super) fn failed(file: Arc<str>, error: impl Into<Fault>) -> Self {
        Self { file, heading: Heading::default(), result: Err(error.into()), explanation: None, advice: None }
    }

    /// This row with a claim that is not to be called wrong.
    pub(super) fn doubted(mut self, reason: String) -> Self {
        self.heading.claim.doubt();
        self.heading.warnings.push(reason);
        self
    }

    /// The path of the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line on which the query starts, counted from 1; `None` for a fault of the whole file.
    pub fn line(&self) -> Option<usize> {
        self.heading.line
    }

    /// The record's own name.
    pub fn id(&self) -> Option<String> {
        self.heading.id.as_ref().map(|id| id.as_str().map_or_else(|| id.to_string(), str::to_owned))
    }

    /// For a query inside loops, the values of their variables, such as `i = 3`.
    pub fn iteration(&self) -> Option<&str> {
        self.heading.iteration.as_deref()
    }

    /// What is asked for, such as `milnor`, if that is known.
    pub fn quantity(&self) -> Option<&str> {
        self.heading.quantity.as_deref()
    }

    /// The computed value, or why there is none.
    ///
    /// # Errors
    /// The query cannot be read, has no answer, or reaches a [`Limit`](crate::Limit).
    pub fn value(&self) -> Result<&Value, &Error> {
        self.result.as_ref().map(|answer| &answer.value).map_err(|fault| &fault.error)
    }

    /// The message of the error, with the part of the query that it is in.
    pub fn message(&self) -> Option<String> {
        self.result.as_ref().err().map(Fault::to_string)
    }

    /// The time that the mathematics took.
    pub fn time(&self) -> Option<Duration> {
        self.result.as_ref().ok().map(|answer| answer.time)
    }

    /// The answer that the file gives. [`batch`](crate::batch) reads none.
    pub fn claimed_value(&self) -> Option<&Value> {
        self.heading.claim.value()
    }

    /// How the claim compares with the value.
    pub fn verdict(&self) -> Verdict {
        match (self.value(), &self.heading.claim) {
            (Err(_), _) => Verdict::Unchecked,
            (_, Claim::Absent) => Verdict::Unclaimed,
            (Ok(value), claim) if claim.value() == Some(value) => Verdict::Ok,
            (_, Claim::Comparable(_)) => Verdict::Wrong,
            (_, Claim::Incomparable(_) | Claim::Unreadable) => Verdict::Unchecked,
        }
    }

    /// For a wrong claim, the shell command that shows where the right value comes from.
    pub fn explanation(&self) -> Option<&str> {
        self.explanation.as_deref()
    }

    /// For a family, where its generic [`value`](Self::value) fails. `None` also if that was not found in time,
    /// or if a member's value is no count: [`value_exceptions`](Self::value_exceptions) has those too.
    pub fn exceptions(&self) -> Option<&Exceptions> {
        self.result.as_ref().ok()?.count_exceptions.as_deref()
    }

    /// For a family, where its generic [`value`](Self::value) fails. `None` also if that was not found in time.
    pub fn value_exceptions(&self) -> Option<&Exceptions<Value>> {
        self.result.as_ref().ok()?.exceptions.as_deref()
    }

    /// The opinion of a second method, if [`FileOptions::verify`](crate::FileOptions::verify) asked for one.
    pub fn verification(&self) -> Option<&Verification> {
        self.result.as_ref().ok()?.verification.as_ref()
    }

    /// What the reader should know about this row, each thing once.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<String> = Vec::new();
        let remarks = self.result.iter().flat_map(|answer| [answer.note.clone(), answer.doubt()]).flatten();
        for warning in self.heading.warnings.iter().cloned().chain(remarks) {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        warnings
    }
}
