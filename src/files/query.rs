//! From what a reader cuts out of a file to a query.

use std::borrow::Cow;
use std::sync::Arc;

use super::entry::Entry;
use super::notation::{Fault, Fields, Notation};
pub(crate) use super::records::Claim;
use super::records::{Piece, Request};
use crate::options::Options;
use crate::quantities::{DELTA, Question};

/// One query of a file, with as little work done as it takes to find the next.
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

/// The rest of a query.
pub(crate) enum Body {
    Record(Box<Request>),
    Entry(Box<Entry>),
}

impl Item {
    pub(crate) fn open(self, notation: &Notation) -> (Heading, Body) {
        let mut request = match self {
            Self::Record(piece) => piece.request(notation.quantity),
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
        let heading = Heading {
            line: Some(request.line),
            id: request.id.take(),
            quantity: request.quantity.map(|quantity| quantity.name.into()),
            claim: std::mem::take(&mut request.claim),
            warnings: std::mem::take(&mut request.warnings),
            ..Heading::default()
        };
        (heading, Body::Record(Box::new(request)))
    }
}

impl Body {
    /// The question, and the warnings that its parsing adds. A `claim` that needs the curves' plane is read too.
    pub(crate) fn question(
        self,
        notation: &Notation,
        fields: &mut Fields,
        options: &Options,
        claim: &mut Claim,
    ) -> Result<(Question, Vec<String>), Fault> {
        match self {
            Self::Record(request) => request.question(notation, fields, options, claim),
            Self::Entry(entry) => Ok((Question { claim: entry.claim, ..entry.question? }, Vec::new())),
        }
    }
}
