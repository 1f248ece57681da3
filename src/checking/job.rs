//! What is done with each query: parsing, answering, verifying, judging.

use std::time::{Duration, Instant};

use super::answer::{Answer, VERIFY_TIME};
use super::explanation;
use super::panics::catching;
use super::queue::Task;
use super::row::{Mode, Row, Verdict};
use crate::error::{Error, Result};
use crate::files::{Body, Claim, Fault, Fields, Heading, Notation, Parsed};
use crate::limits::Limit;
use crate::options::Options;
use crate::quantities::{COLENGTH, Place, Question};

#[derive(Clone)]
pub(crate) struct Job {
    /// Always [`Answer::find`], but in tests.
    pub(super) find: fn(&Question, &Options) -> Result<Answer>,
    /// Their timeout is for each query.
    pub(super) options: Options,
    notation: Notation,
    verify: bool,
    /// No query is begun after this.
    end: Option<Instant>,
}

/// The rows of one record or call. Those that are still to be answered say that the time ran out.
#[derive(Clone)]
pub(super) struct Work {
    pub(super) rows: Vec<Row>,
    done: usize,
    body: Option<Body>,
}

impl Job {
    /// A mistake in `notation` is reported here, and not for every record.
    pub(crate) fn new(mode: Mode, notation: Notation, options: Options, verify: bool) -> Result<Self, Fault> {
        notation.plane(None, None, &mut Fields::default(), &options)?;
        let notation = Notation { checks_claims: mode == Mode::Check, ..notation };
        Ok(Self { find: Answer::find, options, notation, verify, end: None })
    }

    /// The job with the same rows, in which a query has the time `each` and all of them the time `all`.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(crate) fn hurried(&self, each: Duration, all: Duration) -> Self {
        let (options, end) = (self.options.clone().timeout(each), Some(Instant::now() + all));
        Self { options, verify: false, end, ..self.clone() }
    }

    /// Whether any work has a deadline.
    pub(super) fn is_timed(&self) -> bool {
        self.verify || self.options.start().deadline.is_some()
    }

    /// Finds out what `task` asks.
    pub(super) fn begin(&self, Task { file, item, advice }: Task) -> Work {
        let row = |mut heading: Heading| {
            if !self.notation.checks_claims {
                heading.claim = Claim::Absent;
            }
            Row { heading, advice, ..Row::failed(file.clone(), Error::from(Limit::Time)) }
        };
        match catching(|| item.map(|item| item.open(&self.notation, row))) {
            Ok((rows, body)) => Work { rows, done: 0, body: Some(body) },
            Err(error) => Work { rows: vec![Row::failed(file, error)], done: 1, body: None },
        }
    }

    /// Answers the rest of `work`. Before each step, `watch` is told its deadline, and how the work stands if the step
    /// never returns.
    pub(super) fn finish(&self, work: Work, fields: &mut Fields, watch: impl Fn(Option<(Instant, Work)>)) -> Vec<Row> {
        let Work { mut rows, done, body } = work;
        let Some(body) = body.filter(|_| self.end.is_none_or(|end| Instant::now() < end)) else { return rows };
        let mut parsed = Parsed::default();
        for n in done..rows.len() {
            let (before, rest) = rows.split_at_mut(n);
            let (row, after) = rest.split_at_mut(1);
            let arm = |deadline: Option<Instant>, row: &dyn Fn() -> Row| {
                let stand =
                    || Work { rows: [before, &[row()][..], after].concat(), done: n + 1, body: Some(body.clone()) };
                if deadline.is_some() || self.verify {
                    watch(deadline.map(|deadline| (deadline, stand())));
                }
            };
            if let Err(fault) = catching(|| self.answer(&body, n, &mut row[0], (fields, &mut parsed), arm)) {
                row[0].result = Err(fault);
            }
        }
        rows
    }

    /// Fills in the row of question `n`. `arm` is told what to report if a step overstays its deadline.
    fn answer(
        &self,
        body: &Body,
        n: usize,
        row: &mut Row,
        known: (&mut Fields, &mut Parsed),
        arm: impl Fn(Option<Instant>, &dyn Fn() -> Row),
    ) -> Result<(), Fault> {
        let deadline = self.options.start().deadline;
        let options = || self.options.until(deadline);
        arm(deadline, &|| row.clone());
        let (question, warnings) = body.question(n, &self.notation, known, &options(), &mut row.heading.claim)?;
        row.heading.warnings.extend(warnings);
        row.heading.warnings.extend(value_at_origin(&question, &options()));
        let mut answer = (self.find)(&question, &options())?;
        let generic = answer.generic.take();
        row.result = Ok(answer);
        if let (Verdict::Wrong, Some(claim)) = (row.verdict(), row.claimed_value()) {
            let unfinished = |error| format!("the claim may be right under another reading of the record: {error}");
            let deadline = self.options.start().deadline;
            arm(deadline, &|| row.clone().doubted(unfinished(Error::from(Limit::Time))));
            let doubt = catching(|| body.doubt(n, claim, &self.notation, &self.options.until(deadline)));
            match doubt.unwrap_or_else(|error| Some(unfinished(error))) {
                Some(reason) => *row = row.clone().doubted(reason),
                None => row.explanation = explanation::command(&question),
            }
        }
        let with = |row: &Row, answer: Answer| Row { result: Ok(answer), ..row.clone() };
        if let (Some(generic), Ok(answer)) = (generic, &row.result) {
            arm(deadline, &|| with(row, answer.with_exceptions(Err(Limit::Time.into()))));
            row.result = Ok(answer.with_exceptions(catching(|| generic.exceptions(&options()))));
        }
        if let (true, Ok(answer)) = (self.verify, &row.result) {
            let deadline = Some(self.options.start().deadline.unwrap_or(Instant::now() + VERIFY_TIME));
            arm(deadline, &|| with(row, answer.unverified()));
            row.result = Ok(answer.verified(&question, &self.options.until(deadline)));
        }
        Ok(())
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
