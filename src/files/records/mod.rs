//! Records in JSON, tables and plain text: named cells, which become a query.
//!
//! `json`, `table` and `plain` cut a file into `cells`. `names` says what each is called for, `roles` finds the curves
//! and the point, `asks` the questions, and `claim` the answers that they give. `request` makes the questions, and `doubt`
//! tries other readings before a claim is called wrong.

mod asks;
mod cells;
mod claim;
mod columns;
mod coordinates;
mod doubt;
pub(super) mod json;
mod names;
pub(super) mod plain;
mod request;
mod roles;
pub(super) mod table;

pub(crate) use cells::Piece;
pub(crate) use claim::Claim;
pub(crate) use columns::Columns;
pub(crate) use request::{Parsed, Request};

use super::notation::Notation;

impl Piece {
    /// What the record asks for.
    pub(crate) fn request(self, notation: &Notation) -> Request {
        let is_typed = matches!(self, Self::Json { .. });
        let record = match self {
            Self::Json { line, text } => json::record(line, &text),
            Self::Line { line, text } => plain::record(line, &text),
            Self::Record(record) => record,
        };
        Request::new(record, is_typed, notation)
    }
}
