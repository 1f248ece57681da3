//! The cells of a record.

use std::borrow::Cow;

use super::names::{Key, Name};
use super::shapes;
use super::shapes::inside;
use crate::error::Error;
use crate::files::invalid;

/// One record, with as little work done as it takes to find the next.
#[derive(Debug)]
pub(crate) enum Piece {
    Json { line: usize, text: Vec<u8> },
    Line { line: usize, text: String },
    Record(Record),
}

/// A value as a file gives it.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Cell {
    Missing,
    Text(String),
    /// The digits as they were written.
    Number(String),
    Truth(bool),
    List(Vec<Cell>),
    Other,
}

impl Cell {
    pub(super) fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) | Self::Number(text) = self { Some(text) } else { None }
    }

    pub(super) fn into_text(self) -> Option<String> {
        if let Self::Text(text) | Self::Number(text) = self { Some(text) } else { None }
    }

    /// The value as it would stand in a table.
    pub(super) fn written(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) | Self::Number(text) => text.into(),
            Self::Truth(truth) => truth.to_string().into(),
            Self::List(cells) => format!("[{}]", cells.iter().map(Self::written).collect::<Vec<_>>().join(", ")).into(),
            Self::Missing | Self::Other => "a value of another type".into(),
        }
    }

    pub(super) fn flattened(self) -> String {
        self.written().into()
    }
}

#[derive(Debug)]
pub(crate) struct Record {
    pub(super) line: usize,
    /// Those that are not empty.
    pub(super) cells: Vec<(Name, Cell)>,
    /// Whether the curves stand alone on a line.
    pub(super) is_bare: bool,
    /// The text of its line, if that has the shape of a parametrisation.
    pub(super) parametrisation: Option<String>,
    /// Whether the file tells numbers from texts, as JSON does.
    pub(super) is_typed: bool,
    /// Whether the curve was given as a hyperelliptic or elliptic model.
    pub(super) is_model: bool,
    /// Whether the curves come from a ring that may not have been over Q.
    pub(super) lost_its_ring: bool,
    pub(crate) warnings: Vec<String>,
    /// How its layout was taken. Each note becomes a warning once in a file.
    pub(super) notes: Vec<&'static str>,
    pub(super) error: Option<Error>,
}

impl Record {
    pub(super) fn new(line: usize) -> Self {
        Self {
            line,
            cells: Vec::new(),
            is_bare: false,
            parametrisation: None,
            is_typed: false,
            is_model: false,
            lost_its_ring: false,
            warnings: Vec::new(),
            notes: Vec::new(),
            error: None,
        }
    }

    pub(super) fn failed(line: usize, reason: impl Into<String>) -> Self {
        Self { error: Some(invalid(reason)), ..Self::new(line) }
    }

    /// Marks the record as bad. The first reason is kept.
    pub(super) fn fail(&mut self, reason: impl Into<String>) {
        self.error.get_or_insert_with(|| invalid(reason));
    }

    pub(super) fn set(&mut self, name: Name, cell: Cell) {
        if cell != Cell::Missing && cell.as_text().is_none_or(|text| !text.trim().is_empty()) {
            self.cells.push((name, cell));
        }
    }

    pub(super) fn get(&self, key: Key) -> Option<&Cell> {
        self.cells.iter().find(|cell| cell.0.key == key).map(|cell| &cell.1)
    }

    /// Removes the first cell of this meaning.
    pub(super) fn take(&mut self, key: Key) -> Option<(Name, Cell)> {
        Some(self.cells.remove(self.cells.iter().position(|cell| cell.0.key == key)?))
    }

    /// Removes the cell of a key that must not be given twice with different values.
    pub(super) fn take_only(&mut self, key: Key) -> Option<(Name, Cell)> {
        let (name, cell) = self.take(key)?;
        self.cells.retain(|other| other.0.key != key || other.1 != cell);
        if self.get(key).is_some() {
            self.fail(format!("`{}` is given twice", name.text));
            self.cells.retain(|other| other.0.key != key);
        }
        Some((name, cell))
    }
}

/// Whether a line is a comment or a code fence. `#NAME?` and its like are cells that a spreadsheet destroyed.
pub(super) fn is_remark(line: &str) -> bool {
    crate::files::is_remark(line) && !starts_with_lost_cell(line)
}

pub(super) const LOST_CELL: &str = "a spreadsheet has replaced the first cell by its error code; there, type ' before a \
                                    polynomial that starts with - or +";

pub(super) fn starts_with_lost_cell(line: &str) -> bool {
    if !line.trim_start().starts_with('#') || line.trim_start()[1..].starts_with(['#', ' ']) {
        return false;
    }
    let first = line.split([',', ';', '\t', '|']).next().unwrap_or_default().trim();
    let is_code =
        |code: &str| code.contains(char::is_alphabetic) && !code.contains(|c: char| c.is_lowercase() || c == ' ');
    first
        .strip_prefix('#')
        .is_some_and(|code| is_code(code) && (code.ends_with(['?', '!']) || ["N/A", "NV"].contains(&code)))
}

/// The parts of a line between commas, semicolons or tabs, inside any brackets around all of them.
pub(super) fn split_list(line: &str) -> Vec<&str> {
    fn cut(line: &str) -> Vec<&str> {
        match shapes::cut(line, &[',', ';']) {
            parts if parts.len() > 1 => parts,
            _ => shapes::cut(line, &['\t']).into_iter().filter(|part| !part.trim().is_empty()).collect(),
        }
    }
    let line = line.trim().trim_end_matches([',', ';']).trim_end();
    // A sheet with one column puts quotes around a pair.
    let line = line
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .filter(|rest| !rest.contains('"'))
        .unwrap_or(line);
    let mut parts = cut(line);
    if parts.len() == 1
        && let Some(inside) = inside(line)
        && let inner @ [_, _, ..] = &cut(inside)[..]
    {
        parts = inner.to_vec();
    }
    parts.into_iter().map(|part| part.trim().trim_matches(['"', '\''])).collect()
}
