//! The answer to one question, and a second opinion on it.

use std::time::{Duration, Instant};

use super::panics::catching;
use crate::error::{Error, Result};
use crate::families::Exceptions;
use crate::germs::{Verification, verify};
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;
use crate::options::Options;
use crate::quantities::{GenericValue, Question, Solution, Value};

/// The time for the second method where no timeout is given.
pub(crate) const VERIFY_TIME: Duration = Duration::from_secs(10);

#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub(crate) value: Value,
    pub(crate) note: Option<String>,
    /// The mathematics alone: no reading, parsing or printing.
    pub(crate) time: Duration,
    pub(crate) verification: Option<Verification>,
    /// For a family, the value with what it takes to find where it fails.
    pub(super) generic: Option<Box<GenericValue>>,
    pub(crate) exceptions: Option<Box<Exceptions<Value>>>,
    /// The same, if all its values are counts.
    pub(super) count_exceptions: Option<Box<Exceptions>>,
}

impl Answer {
    pub(crate) fn find(question: &Question, options: &Options) -> Result<Self> {
        let start = Instant::now();
        let Solution { value, note, generic } = question.solve(options)?;
        let time = start.elapsed();
        Ok(Self { value, note, time, verification: None, generic, exceptions: None, count_exceptions: None })
    }

    /// This generic value with what is known of where it fails.
    pub(super) fn with_exceptions(&self, exceptions: Result<Exceptions<Value>>) -> Self {
        let note = match &exceptions {
            Ok(found) => (!found.is_empty()).then(|| format!("this is the generic value; it is {found}")),
            Err(error) => Some(format!("only the generic value is known, and not where it fails: {error}")),
        };
        let note = [self.note.clone(), note].into_iter().flatten().reduce(|first, second| format!("{first}; {second}"));
        let exceptions = exceptions.ok().map(Box::new);
        let count_exceptions = exceptions.as_ref().and_then(|found| found.converted(Value::as_count)).map(Box::new);
        Self { note, generic: None, exceptions, count_exceptions, ..self.clone() }
    }

    /// This answer with the opinion of a second method.
    pub(crate) fn verified(&self, question: &Question, options: &Options) -> Self {
        let verification = catching(|| {
            let Some(([f, g], point)) = question.as_intersection(options)? else {
                return Err(Error::Unsupported("only a local multiplicity has a second method".into()));
            };
            let value = self.value.as_number().map_or(Multiplicity::Infinite, |n| Multiplicity::Finite(n as u64));
            verify(&f, &g, &point, value, options)
        });
        Self { verification: Some(verification.unwrap_or_else(Verification::NoAnswer)), ..self.clone() }
    }

    /// This answer as it stands if the second method never returns.
    pub(crate) fn unverified(&self) -> Self {
        Self { verification: Some(Verification::NoAnswer(Limit::Time.into())), ..self.clone() }
    }

    /// What the second method said, unless it agreed.
    pub(crate) fn doubt(&self) -> Option<String> {
        self.verification.as_ref().filter(|said| !matches!(said, Verification::Agrees(_))).map(Verification::to_string)
    }
}
