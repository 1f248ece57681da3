//! From what a reader cuts out of a file to a query.

use std::borrow::Cow;
use std::sync::Arc;

use super::entry::Entry;
use super::notation::{Fault, Fields, Notation};
pub(crate) use super::records::{Claim, Parsed};
use super::records::{Piece, Request};
use crate::error::Result;
use crate::options::Options;
use crate::quantities::{DELTA, Question, Value};

/// One record or call of a file, with as little work done as it takes to find the next.
#[derive(Debug)]
pub(crate) enum Item {
    Record(Piece),
    Entry {
        entry: Box<Entry>,
        /// The text of its line, if it has a claim.
        source: Option<Arc<str>>,
    },
}

/// What is known of a query before its curves are parsed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heading {
    pub(crate) line: Option<usize>,
    pub(crate) id: Option<serde_json::Value>,
    pub(crate) iteration: Option<String>,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(crate) source: Option<Arc<str>>,
    /// The name of the quantity, or of a call that gives none that imult has.
    pub(crate) quantity: Option<Cow<'static, str>>,
    pub(crate) claim: Claim,
    pub(crate) warnings: Vec<String>,
}

/// The rest of the queries of an item. Another thread may take it over.
#[derive(Clone)]
pub(crate) enum Body {
    Record(Arc<Request>),
    Entry(Arc<Result<Question>>),
}

impl Item {
    /// What `row` makes of the heading of each query, and the rest of them.
    pub(crate) fn open<T>(self, notation: &Notation, row: impl Fn(Heading) -> T) -> (Vec<T>, Body) {
        let mut request = match self {
            Self::Record(piece) => piece.request(notation),
            Self::Entry { mut entry, source } => {
                let heading = Heading { source, ..entry.take_heading() };
                let Entry { question, claim, .. } = *entry;
                return (vec![row(heading)], Body::Entry(Arc::new(question.map(|asked| Question { claim, ..asked }))));
            }
        };
        let last = request.asks.len() - 1;
        let rows = request.asks.iter_mut().enumerate().map(|(n, ask)| {
            let mut warnings = std::mem::take(&mut ask.warnings);
            warnings.extend_from_slice(&request.warnings);
            row(Heading {
                line: Some(request.line),
                id: if n == last { request.id.take() } else { request.id.clone() },
                quantity: ask.known().map(|quantity| quantity.name.into()),
                claim: std::mem::take(&mut ask.claim),
                warnings,
                ..Heading::default()
            })
        });
        (rows.collect(), Body::Record(Arc::new(request)))
    }
}

impl Entry {
    fn take_heading(&mut self) -> Heading {
        let kind = if self.comparable { Claim::Comparable } else { Claim::Incomparable };
        // A delta invariant is reported where multiplicities are, so its row says what it is.
        let is_delta = self.question.as_ref().is_ok_and(|question| *question.quantity == DELTA)
            && self.call.as_deref().is_none_or(|call| call == "delta");
        Heading {
            line: Some(self.line),
            id: self.id.take().or_else(|| is_delta.then(|| "delta".to_owned())).map(Into::into),
            iteration: self.iteration.take(),
            source: None,
            quantity: self.quantity().map(|known| known.name.into()).or(self.call.take().map(Cow::Owned)),
            claim: self.claim.clone().map_or(if self.comparable { Claim::Absent } else { Claim::Unreadable }, kind),
            warnings: std::mem::take(&mut self.warnings),
        }
    }
}

impl Body {
    /// Question number `n`, and the warnings that its parsing adds. A `claim` that needs the curves' plane is read too.
    pub(crate) fn question(
        &self,
        n: usize,
        notation: &Notation,
        known: (&mut Fields, &mut Parsed),
        options: &Options,
        claim: &mut Claim,
    ) -> Result<(Cow<'_, Question>, Vec<String>), Fault> {
        match self {
            Self::Record(request) => {
                let (question, warnings) = request.question(n, notation, known, options, claim)?;
                Ok((Cow::Owned(question), warnings))
            }
            Self::Entry(question) => Ok((Cow::Borrowed((**question).as_ref().map_err(Clone::clone)?), Vec::new())),
        }
    }

    /// Why `claim`, which is not the value of question `n`, may still be what its author found.
    pub(crate) fn doubt(
        &self,
        n: usize,
        claim: &Value,
        notation: &Notation,
        options: &Options,
    ) -> Result<Option<String>> {
        match self {
            Self::Record(request) => request.doubt(n, claim, notation, options),
            Self::Entry(_) => Ok(None),
        }
    }
}
