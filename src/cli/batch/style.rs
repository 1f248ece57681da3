//! The styles of the results, and the cells that tables and CSV are made of.

use std::borrow::Cow;

use clap::ValueEnum;

use crate::checking::Row;
use crate::cli::failure::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Style {
    Table,
    #[value(aliases = ["json", "ndjson"])]
    Jsonl,
    Csv,
}

/// What tells a row from others, besides its place.
pub(super) fn label(row: &Row) -> String {
    row.id().into_iter().chain(row.iteration().map(str::to_owned)).collect::<Vec<_>>().join(", ")
}

pub(super) fn place(file: &str, line: Option<usize>) -> String {
    let file = printable(file);
    line.map_or_else(|| file.to_string(), |line| format!("{file}:{line}"))
}

pub(super) fn shown(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// A value as a cell. A negative genus is a number, which a spreadsheet should take as one.
pub(super) fn value_cell(text: &str) -> Cow<'_, str> {
    if text.parse::<i128>().is_ok() { text.into() } else { csv_cell(text) }
}

/// `text` as a cell that a spreadsheet shows and never runs, whichever separator its locale splits at.
pub(super) fn csv_cell(text: &str) -> Cow<'_, str> {
    // A lone minus, which names standard input, is no formula.
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) && text != "-" || text.starts_with(['\t', '\r']);
    if !is_formula && !text.contains([',', ';', '"', '\t', '\r', '\n']) {
        return text.into();
    }
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\"")).into()
}
