//! What is done with each query: parsing, answering, verifying, judging.

use std::time::Instant;

use super::answer::{Answer, VERIFY_TIME};
use super::explanation;
use super::panics::catching;
use super::queue::Task;
use super::row::{Mode, Row, Verdict};
use crate::error::{Error, Result};
use crate::files::{Claim, Fields, Notation};
use crate::limits::Limit;
use crate::options::Options;
use crate::quantities::{COLENGTH, Place, Question};

pub(crate) struct Job {
    /// Always [`Answer::find`], but in tests.
    pub(super) find: fn(&Question, &Options) -> Result<Answer>,
    /// Their timeout is for each query.
    pub(super) options: Options,
    notation: Notation,
    mode: Mode,
    verify: bool,
}

impl Job {
    /// A mistake in `notation` is reported here, and not for every record.
    pub(crate) fn new(
        mode: Mode,
        notation: Notation,
        options: Options,
        verify: bool,
    ) -> Result<Self, crate::files::Fault> {
        notation.plane(None, None, &mut Fields::default(), &options)?;
        Ok(Self { find: Answer::find, options, notation, mode, verify })
    }

    /// Whether any work has a deadline.
    pub(super) fn is_timed(&self) -> bool {
        self.verify || self.options.start().deadline.is_some()
    }

    /// The row for `task`. Before work that has a deadline, `arm` is told what to report if it overstays.
    pub(super) fn answer(&self, task: Task, fields: &mut Fields, arm: impl Fn(Instant, Row)) -> Row {
        let (heading, body) = match task.item {
            Ok(item) => item.open(&self.notation),
            Err(error) => return Row::failed(task.file, error),
        };
        let mut row = Row { heading, advice: task.advice, ..Row::failed(task.file, Error::from(Limit::Time)) };
        if self.mode == Mode::Answer {
            row.heading.claim = Claim::Absent;
        }
        let deadline = self.options.start().deadline;
        if let Some(deadline) = deadline {
            arm(deadline, row.clone());
        }
        let solved = catching(|| {
            let (question, warnings) =
                body.question(&self.notation, fields, &self.options.until(deadline), &mut row.heading.claim)?;
            row.heading.warnings.extend(warnings);
            row.heading.warnings.extend(value_at_origin(&question, &self.options.until(deadline)));
            Ok(((self.find)(&question, &self.options.until(deadline))?, question))
        });
        let (mut answer, question) = match solved {
            Ok(solved) => solved,
            Err(fault) => return Row { result: Err(fault), ..row },
        };
        if let Some(generic) = answer.generic.take() {
            if let Some(deadline) = deadline {
                arm(deadline, Row { result: Ok(answer.with_exceptions(Err(Limit::Time.into()))), ..row.clone() });
            }
            answer = answer.with_exceptions(catching(|| generic.exceptions(&self.options.until(deadline))));
        }
        row.result = Ok(if self.verify {
            let deadline = self.options.start().deadline.unwrap_or(Instant::now() + VERIFY_TIME);
            arm(deadline, Row { result: Ok(answer.unverified()), ..row.clone() });
            answer.verified(&question, &self.options.until(Some(deadline)))
        } else {
            answer
        });
        if row.verdict() == Verdict::Wrong {
            row.explanation = explanation::command(&question);
        }
        row
    }
}

/// Whoever counts the intersections of two curves under a global ordering has often meant the origin.
fn value_at_origin(question: &Question, options: &Options) -> Option<String> {
    let is_total = matches!(question.place, Place::AffinePlane) && *question.quantity == COLENGTH;
    if !is_total || question.curves.len() != 2 || !question.facts.is_empty() {
        return None;
    }
    Some(match Question::at_origin(&COLENGTH, question.curves.clone()).answer(options) {
        Ok(value) => format!("the multiplicity at the origin is {value}"),
        Err(error) => format!("the multiplicity at the origin is not known: {error}"),
    })
}
