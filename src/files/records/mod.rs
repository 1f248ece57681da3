//! Records in JSON, tables and plain text: named cells, which become a query.
//!
//! `json`, `table` and `plain` cut a file into `cells`. `request` decides which of them are used, and `claim` reads
//! the answer that they give.

mod cells;
mod claim;
mod columns;
pub(super) mod json;
mod names;
pub(super) mod plain;
mod request;
pub(super) mod table;

pub(crate) use cells::Piece;
pub(crate) use claim::Claim;
pub(crate) use columns::Columns;
pub(crate) use request::Request;

use crate::quantities::{INTERSECTION_MULTIPLICITY, Quantity};

impl Piece {
    /// What the record asks for, where `default` is the quantity unless it names one.
    pub(crate) fn request(self, default: Option<&'static Quantity>) -> Request {
        let default = default.unwrap_or(&INTERSECTION_MULTIPLICITY);
        let record = match self {
            Self::Json { line, text } => json::record(line, &text),
            Self::Line { line, text } => plain::record(line, &text),
            Self::Record(record) => record,
        };
        Request::new(record, default)
    }
}
