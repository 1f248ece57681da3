//! Records in CSV and TSV.
//!
//! Rows are split here, not by the `csv` crate, for which a space before a quote undoes the quoting and
//! one stray quote swallows every row that follows.

use std::collections::VecDeque;
use std::io;

use super::{Cell, Key, Record};
use crate::files::decode::Text;
use crate::files::{Item, invalid, is_remark};

const SEPARATORS: [char; 4] = [',', '\t', ';', '|'];
/// The most lines that one row may span, through line ends in quoted cells.
const MAX_ROW_LINES: usize = 1_000;
/// The most lines above the header.
const MAX_TITLE_LINES: usize = 100;

/// A row that names the columns.
struct Header {
    separator: char,
    /// Up to the last column that has a name.
    keys: Vec<Option<Key>>,
}

impl Header {
    fn read(line: &str) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            // A first column may be called `#`, but a remark that lists the columns is no header.
            let cells = split(line, separator).ok().filter(|cells| !is_remark(line) || cells[0] == "#")?;
            Self::new(separator, &cells)
        })
    }

    fn new(separator: char, cells: &[String]) -> Option<Self> {
        let width = cells.iter().rposition(|cell| !cell.is_empty())? + 1;
        let keys: Vec<_> = cells[..width].iter().map(|cell| Key::named(cell)).collect();
        (keys.contains(&Some(Key::F)) && keys.contains(&Some(Key::G))).then_some(Self { separator, keys })
    }

    fn record(&self, line: usize, mut cells: Vec<String>) -> Record {
        let mut record = Record::new(line);
        // A point that was typed as (1, 2), without quotes, has been cut at its commas.
        for (n, key) in self.keys.iter().enumerate() {
            if matches!(key, Some(Key::Point | Key::Vars))
                && cells.get(n).is_some_and(|cell| cell.starts_with(['(', '[']))
                && let Some(more) = cells_to_close(&cells[n..])
            {
                let joined = cells.drain(n..=n + more).collect::<Vec<_>>().join(&self.separator.to_string());
                cells.insert(n, joined);
            }
        }
        if cells.iter().skip(self.keys.len()).any(|cell| !cell.is_empty()) {
            let columns = self.keys.len();
            record.fail(invalid(format!(
                "the row has more cells than the {columns} of the header; a cell that holds {:?} needs double quotes",
                self.separator
            )));
        }
        for (key, cell) in self.keys.iter().zip(cells) {
            if let Some(key) = *key {
                record.set(key, Cell::Text(cell));
            }
        }
        record
    }
}

/// How many cells after the first it takes to close the brackets that it opens.
fn cells_to_close(cells: &[String]) -> Option<usize> {
    let mut depth = 0;
    cells.iter().position(|cell| {
        depth += cell.matches(['(', '[']).count() as isize - cell.matches([')', ']']).count() as isize;
        depth <= 0
    })
}

/// The lines above the header, if `text` has one.
pub(crate) fn title(text: &str) -> Option<Vec<&str>> {
    let count = text.lines().take(MAX_TITLE_LINES).position(|line| Header::read(line).is_some())?;
    Some(text.lines().take(count).collect())
}

/// The rows of a table.
pub(crate) struct Rows {
    text: Text,
    /// Lines that were read in search of a closing quote, and are still to come.
    ahead: VecDeque<String>,
    line: usize,
    header: Option<Header>,
}

impl Rows {
    pub(crate) fn new(text: Text) -> Self {
        Self { text, ahead: VecDeque::new(), line: 0, header: None }
    }

    pub(crate) fn next(&mut self) -> io::Result<Option<Item>> {
        while let Some(row) = self.ahead.pop_front().map_or_else(|| self.text.next_line(), |row| Ok(Some(row)))? {
            self.line += 1;
            let line = self.line;
            let Some(separator) = self.header.as_ref().map(|header| header.separator) else {
                self.header = Header::read(&row);
                continue;
            };
            let cells = match split(&row, separator) {
                Err(Quote::Open) => self.continued(&row, separator)?,
                result => result.ok(),
            };
            // An id such as #12 starts a row like a remark, but fills it.
            let keys = self.header.as_ref().map_or(&[][..], |header| &header.keys);
            let is_row = |cells: &Vec<_>| cells.len() >= keys.len() && matches!(keys[0], None | Some(Key::Id));
            if is_remark(&row) && (row.starts_with("# ") || !cells.as_ref().is_some_and(is_row)) {
                continue;
            }
            let Some(cells) = cells else {
                let mut record = Record::new(line);
                record.fail(invalid("a quoted cell is not closed where it ends"));
                return Ok(Some(Item::Record(record)));
            };
            if cells.iter().all(|cell| cell.bytes().all(|byte| b"-:".contains(&byte))) {
                continue;
            }
            // Tables that were joined have a header each.
            match (Header::new(separator, &cells), &self.header) {
                (None, Some(header)) => return Ok(Some(Item::Record(header.record(line, cells)))),
                (header, _) => self.header = header,
            }
        }
        if self.header.is_none() { Err(io::Error::other("no row names the columns `f` and `g`")) } else { Ok(None) }
    }

    /// The cells of a row that has a line end in a quoted cell. Failing that, no later line is lost.
    fn continued(&mut self, start: &str, separator: char) -> io::Result<Option<Vec<String>>> {
        let mut row = start.to_owned();
        for n in 0..MAX_ROW_LINES {
            if n == self.ahead.len() {
                let Some(line) = self.text.next_line()? else { break };
                self.ahead.push_back(line);
            }
            row.extend(["\n", &self.ahead[n]]);
            if !self.ahead[n].contains('"') {
                continue;
            }
            match split(&row, separator) {
                Ok(cells) => {
                    self.ahead.drain(..=n);
                    self.line += n + 1;
                    return Ok(Some(cells));
                }
                Err(Quote::Open) => {}
                Err(Quote::Stray) => break,
            }
        }
        Ok(None)
    }
}

/// Why a row cannot be split.
enum Quote {
    Open,
    Stray,
}

/// The cells of a row, unquoted and trimmed.
fn split(row: &str, separator: char) -> Result<Vec<String>, Quote> {
    let is_blank = |c: char| c != separator && c.is_whitespace();
    let mut cells = Vec::new();
    let mut rest = row;
    loop {
        rest = rest.trim_start_matches(is_blank);
        if let Some(inside) = rest.strip_prefix('"') {
            let mut end = inside.find('"').ok_or(Quote::Open)?;
            while inside[end + 1..].starts_with('"') {
                end += 2 + inside[end + 2..].find('"').ok_or(Quote::Open)?;
            }
            cells.push(inside[..end].trim().replace("\"\"", "\""));
            rest = inside[end + 1..].trim_start_matches(is_blank);
        } else {
            let end = rest.find(separator).unwrap_or(rest.len());
            cells.push(rest[..end].trim_end().to_owned());
            rest = &rest[end..];
        }
        if rest.is_empty() {
            return Ok(cells);
        }
        rest = rest.strip_prefix(separator).ok_or(Quote::Stray)?;
    }
}
