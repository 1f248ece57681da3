//! Records in JSON, tables and plain text: named cells, which become a query.
//!
//! `json`, `table`, `plain` and `lists` cut a file into `cells`, and `purpose` writes out the `models` and `numbers` in
//! them. `names` says what each is called for, `roles` finds the curves and the point, `asks` the questions, and `claim`
//! the answers that they give. `request` makes the questions, and `doubt` tries other readings before a claim is called
//! wrong.

mod asks;
mod assigned;
mod blocks;
mod cells;
mod claim;
mod columns;
mod coordinates;
mod doubt;
pub(super) mod header;
mod headings;
pub(super) mod json;
mod labels;
pub(super) mod lists;
mod models;
mod names;
mod numbers;
pub(super) mod plain;
mod purpose;
mod request;
mod roles;
mod scope;
mod shapes;
mod statements;
pub(super) mod survey;
pub(super) mod table;
mod values;
mod wrapping;

pub(crate) use cells::Piece;
pub(crate) use claim::Claim;
pub(crate) use columns::Columns;
pub(super) use purpose::Purpose;
pub(crate) use request::{Parsed, Request};

use super::notation::Notation;

impl Piece {
    /// What the record asks for.
    pub(crate) fn request(self, notation: &Notation) -> Request {
        Request::new(self.record(), notation)
    }

    pub(super) fn record(self) -> cells::Record {
        match self {
            Self::Json { line, text } => json::record(line, &text),
            Self::Line { line, text } => plain::record(line, &text),
            Self::Record(record) => record,
        }
    }
}
