//! Records in CSV and TSV.
//!
//! Rows are split here, not by the `csv` crate, for which a space before a quote undoes the quoting and
//! one stray quote swallows every row that follows.

use std::collections::VecDeque;
use std::io;

use super::cells::{Cell, LOST_CELL, Piece, Record, is_remark, starts_with_lost_cell};
use super::names::{Key, Name};
use super::plain::holds_polynomials;
use crate::files::decode::Text;

const SEPARATORS: [char; 4] = [',', '\t', ';', '|'];
/// The most lines that one row may span, through line ends in quoted cells.
const MAX_ROW_LINES: usize = 1_000;
/// The most lines above the header.
const MAX_TITLE_LINES: usize = 100;

/// A row that names the columns.
#[derive(PartialEq)]
struct Header {
    separator: char,
    /// Up to the last column that has a name.
    names: Vec<Name>,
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
        let cells = &cells[..=cells.iter().rposition(|cell| !cell.is_empty())?];
        let is_word = |cell: &String| cell.chars().all(|c| c.is_alphanumeric() || "_ #".contains(c));
        let has = |name: &str| cells.iter().any(|cell| cell.eq_ignore_ascii_case(name));
        if !(has("f") && has("g") || cells.iter().all(is_word)) {
            return None;
        }
        let name = |(n, cell): (usize, &String)| match cell.is_empty() {
            true => Name { key: Key::Other, text: format!("column {}", n + 1).into() },
            false => Name::new(cell),
        };
        let header = Self { separator, names: cells.iter().enumerate().map(name).collect() };
        let count = |is: fn(Key) -> bool| header.names.iter().filter(|name| is(name.key)).count();
        let has_curves = count(|key| matches!(key, Key::F | Key::Curve | Key::Curves)) > 0
            || count(|key| matches!(key, Key::Numbered(..))) > 1;
        // The line `f,x` is a pair of curves.
        let filled = || cells.iter().filter(|cell| !cell.is_empty());
        let is_wide = filled().count() > 2 || filled().count() == 2 && filled().any(|cell| cell.len() > 1);
        (header.is_certain() || has_curves && is_wide).then_some(header)
    }

    /// Whether it has `f` and `g`. Any other header might also be a row, or a line of code.
    fn is_certain(&self) -> bool {
        [Key::F, Key::G].iter().all(|key| self.names.iter().any(|name| name.key == *key))
    }

    fn record(&self, line: usize, mut cells: Vec<String>) -> Record {
        let mut record = Record::new(line);
        // A point or a list that was typed as (1, 2), without quotes, has been cut at its commas.
        for (n, name) in self.names.iter().enumerate() {
            if !matches!(name.key, Key::F | Key::G | Key::Id | Key::Field | Key::Other)
                && cells.get(n).is_some_and(|cell| cell.starts_with(['(', '[']))
                && let Some(more) = cells_to_close(&cells[n..])
            {
                let joined = cells.drain(n..=n + more).collect::<Vec<_>>().join(&self.separator.to_string());
                cells.insert(n, joined);
            }
        }
        if cells.iter().skip(self.names.len()).any(|cell| !cell.is_empty()) {
            let columns = self.names.len();
            record.fail(format!(
                "the row has more cells than the {columns} of the header; a cell that holds {:?} needs double quotes",
                self.separator
            ));
        }
        if matches!(self.names[0].key, Key::F | Key::G) && starts_with_lost_cell(&cells[0]) {
            record.fail(LOST_CELL);
        }
        for (name, cell) in self.names.iter().zip(cells) {
            record.set(name.clone(), Cell::Text(cell));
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
    let lines = || text.lines().take(MAX_TITLE_LINES);
    let is_prose = |line: &&str| {
        line.starts_with("sep=")
            || is_remark(line)
            || !line.contains(['=', '^', '*', '{']) && !line.ends_with(['(', ':']) && !holds_polynomials(line)
    };
    let count = lines().position(|line| Header::read(line).is_some_and(|header| header.is_certain()));
    let count = count.or_else(|| {
        lines().take(lines().take_while(is_prose).count() + 1).position(|line| Header::read(line).is_some())
    })?;
    Some(text.lines().take(count).collect())
}

/// The rows of a table.
pub(crate) struct Rows {
    text: Text,
    /// Lines that were read in search of a closing quote, and are still to come.
    ahead: VecDeque<String>,
    line: usize,
    header: Option<Header>,
    /// The first line above the header that looks like a row.
    skipped: Option<usize>,
}

impl Rows {
    pub(crate) fn new(text: Text) -> Self {
        Self { text, ahead: VecDeque::new(), line: 0, header: None, skipped: None }
    }

    pub(crate) fn next(&mut self) -> io::Result<Option<Piece>> {
        while let Some(row) = self.ahead.pop_front().map_or_else(|| self.text.next_line(), |row| Ok(Some(row)))? {
            self.line += 1;
            let line = self.line;
            let Some(separator) = self.header.as_ref().map(|header| header.separator) else {
                self.header = Header::read(&row);
                self.skipped = self.skipped.or((self.header.is_none() && holds_polynomials(&row)).then_some(line));
                continue;
            };
            let cells = match split(&row, separator) {
                Err(Quote::Open) => self.continued(&row, separator)?,
                result => result.ok(),
            };
            // An id such as #12 starts a row like a remark, but fills it.
            let names = self.header.as_ref().map_or(&[][..], |header| &header.names);
            let is_label = |key| !matches!(key, Key::F | Key::G | Key::Point | Key::Field | Key::Vars | Key::Expected);
            let is_row = |cells: &Vec<_>| cells.len() >= names.len() && is_label(names[0].key);
            if is_remark(&row) && (row.starts_with("# ") || !cells.as_ref().is_some_and(is_row)) {
                continue;
            }
            let Some(cells) = cells else {
                return Ok(Some(Piece::Record(Record::failed(line, "a quoted cell is not closed where it ends"))));
            };
            if cells.iter().all(|cell| cell.bytes().all(|byte| b"-:".contains(&byte))) {
                continue;
            }
            // Tables that were joined have a header each.
            let again =
                Header::new(separator, &cells).filter(|new| new.is_certain() || self.header.as_ref() == Some(new));
            match (again, &self.header) {
                (None, Some(header)) => {
                    let mut record = header.record(line, cells);
                    record.warnings.extend(self.skipped.take().map(|first| {
                        format!("line {first} looks like a row, but all that stands above the header is skipped")
                    }));
                    return Ok(Some(Piece::Record(record)));
                }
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
