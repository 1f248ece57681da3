//! From what a reader cuts out of a file to a query.

use super::Entry;
use std::borrow::Cow;
use std::sync::Arc;

use super::notation::{Fault, Fields, Notation};
use super::records::{Record, json, plain};
use crate::options::Options;
use crate::quantities::{DELTA, Question, Value};

/// One query of a file, with as little work done as it takes to find the next.
#[derive(Debug)]
pub(crate) enum Item {
    Json {
        line: usize,
        text: Vec<u8>,
    },
    /// Two polynomials in plain text.
    Pair {
        line: usize,
        text: String,
    },
    Record(Record),
    Entry {
        entry: Box<Entry>,
        /// The text of its line, if it has a claim.
        source: Option<Arc<str>>,
    },
}

/// The answer that a file gives.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Claim {
    #[default]
    Absent,
    Unreadable,
    Comparable(Value),
    /// It may be the right answer to another question.
    Incomparable(Value),
}

impl Claim {
    pub(crate) fn value(&self) -> Option<&Value> {
        match self {
            Self::Comparable(value) | Self::Incomparable(value) => Some(value),
            Self::Absent | Self::Unreadable => None,
        }
    }
}

/// What is known of a query before its curves are parsed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heading {
    pub(crate) line: Option<usize>,
    pub(crate) id: Option<serde_json::Value>,
    pub(crate) iteration: Option<String>,
    pub(crate) source: Option<Arc<str>>,
    /// The name of the quantity, or of a call that gives none that imult has.
    pub(crate) quantity: Option<Cow<'static, str>>,
    pub(crate) claim: Claim,
    pub(crate) warnings: Vec<String>,
}

/// The rest of a query.
pub(crate) enum Body {
    Record(Box<Record>),
    Entry(Box<Entry>),
}

impl Item {
    pub(crate) fn open(self) -> (Heading, Body) {
        let record = match self {
            Self::Json { line, text } => json::record(line, &text),
            Self::Pair { line, text } => plain::record(line, &text),
            Self::Record(record) => record,
            Self::Entry { mut entry, source } => {
                let kind = if entry.comparable { Claim::Comparable } else { Claim::Incomparable };
                // A delta invariant is reported where multiplicities are, so its row says what it is.
                let label =
                    matches!(&entry.question, Ok(question) if *question.quantity == DELTA && entry.call.as_deref().is_none_or(|call| call == "delta")).then(|| "delta".to_owned());
                let (id, warnings) = (entry.id.take().or(label).map(Into::into), std::mem::take(&mut entry.warnings));
                let claim =
                    entry.claim.clone().map_or(if entry.comparable { Claim::Absent } else { Claim::Unreadable }, kind);
                let quantity = entry.quantity().map(|known| known.name.into()).or(entry.call.take().map(Cow::Owned));
                let (line, iteration) = (Some(entry.line), entry.iteration.take());
                return (Heading { line, id, iteration, source, quantity, claim, warnings }, Body::Entry(entry));
            }
        };
        let (claim, warning) = record.claim();
        let warnings = warning.into_iter().collect();
        (
            Heading { line: Some(record.line), id: record.id(), claim, warnings, ..Heading::default() },
            Body::Record(Box::new(record)),
        )
    }
}

impl Body {
    /// The question, and the warnings that its parsing adds.
    pub(crate) fn question(
        self,
        notation: &Notation,
        fields: &mut Fields,
        options: &Options,
    ) -> Result<(Question, Vec<String>), Fault> {
        match self {
            Self::Record(record) => record.question(notation, fields, options),
            Self::Entry(entry) => Ok((Question { claim: entry.claim, ..entry.question? }, Vec::new())),
        }
    }
}
