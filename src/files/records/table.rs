//! Records in CSV, TSV and other tables.

use std::collections::VecDeque;
use std::io;

use super::cells::{Piece, Record, is_remark};
use super::header::{Header, Quote, split};
use super::names::Key;
use super::numbers::respell_commas;
use super::plain::holds_polynomials;
use super::purpose::Purpose;
use super::shapes::{has_word, is_number, is_polynomial, is_word};
use super::wrapping::{JOINED, goes_on, indent, join};
use crate::files::decode::Text;

/// The most lines that one row may span, through line ends in quoted cells.
const MAX_ROW_LINES: usize = 1_000;

/// The rows of a table, or of several one below the other.
pub(crate) struct Rows {
    text: Text,
    purpose: Purpose,
    /// Lines that were read ahead, and are still to come.
    ahead: VecDeque<String>,
    line: usize,
    header: Option<Header>,
    /// How many lines stand above the rows of a table whose header was known from the start.
    above: usize,
    /// The first line above the header that looks like a row.
    skipped: Option<usize>,
    /// Whether only blank lines and a title have come since the last row.
    follows_gap: bool,
    /// The line of a later header that is not understood, so that the rows below it are not either.
    unknown_header: Option<usize>,
}

impl Rows {
    /// `start` is the header, if it is known, and how many lines stand above the rows then.
    pub(crate) fn new(text: Text, start: Option<(Header, usize)>, purpose: &Purpose) -> Self {
        let (header, above) = start.map_or((None, 0), |(header, above)| (Some(header), above));
        let (purpose, ahead) = (purpose.clone(), VecDeque::new());
        Self { text, purpose, ahead, line: 0, header, above, skipped: None, follows_gap: false, unknown_header: None }
    }

    pub(crate) fn next(&mut self) -> io::Result<Option<Piece>> {
        while let Some(row) = self.ahead.pop_front().map_or_else(|| self.text.next_line(), |row| Ok(Some(row)))? {
            self.line += 1;
            if self.line <= self.above {
                continue;
            }
            let Some(header) = self.header.take() else {
                self.header = Header::read(&row, &self.purpose);
                self.skipped = self.skipped.or((self.header.is_none() && holds_polynomials(&row)).then_some(self.line));
                continue;
            };
            let record = self.record(row, &header);
            self.header.get_or_insert(header);
            if let Some(mut record) = record? {
                self.follows_gap = false;
                record.warnings.extend(self.skipped.take().map(|first| {
                    format!("line {first} looks like a row, but all that stands above the header is skipped")
                }));
                return Ok(Some(Piece::Record(record)));
            }
        }
        match (&self.header, &self.purpose.columns) {
            (Some(_), _) => Ok(None),
            (None, None) => Err(io::Error::other("no row names the columns `f` and `g`")),
            (None, Some(columns)) => Err(io::Error::other(format!("no row has the columns of `{columns}`"))),
        }
    }

    /// The record that starts in `row`, unless that is a remark, a rule or another header.
    fn record(&mut self, mut row: String, header: &Header) -> io::Result<Option<Record>> {
        let (line, &Header { separator, ref headings }) = (self.line, header);
        let is_joined = self.join_wrapped(&mut row, header)?;
        let cells = match split(&row, separator) {
            Err(Quote::Open) => self.continued(&row, separator)?,
            result => result.ok(),
        };
        // An id such as #12 starts a row like a remark, but fills it.
        let is_label = |key| !matches!(key, Key::F | Key::G | Key::Point | Key::Field | Key::Vars | Key::Expected);
        let is_row = |cells: &Vec<_>| cells.len() >= headings.width && is_label(headings.first_key());
        if is_remark(&row) && (row.starts_with("# ") || !cells.as_ref().is_some_and(is_row)) || row.starts_with("sep=")
        {
            return Ok(None);
        }
        let Some(cells) = cells else {
            return Ok(Some(Record::failed(line, "a quoted cell is not closed where it ends")));
        };
        if cells.iter().all(|cell| cell.bytes().all(|byte| b"-:".contains(&byte))) {
            self.follows_gap |= cells.iter().all(String::is_empty);
            return Ok(None);
        }
        if self.starts_table(&row, &cells, header)? {
            return Ok(None);
        }
        if let Some(unknown) = self.unknown_header {
            let reason = format!("the header in line {unknown} starts a new table, but names no column of curves");
            return Ok(Some(Record::failed(line, reason)));
        }
        let is_long = cells.iter().skip(headings.width).any(|cell| !cell.is_empty());
        let mut record = headings.record(line, cells);
        if is_long {
            record.fail(format!(
                "the row has more cells than the {} of the header; a cell that holds {separator:?} needs double quotes",
                headings.width
            ));
        }
        let note = respell_commas(&mut record, separator);
        record.notes.extend(note.into_iter().chain(is_joined.then_some(JOINED)));
        Ok(Some(record))
    }

    /// Takes in a row that is the header or the title of a further table, and returns whether it is one.
    fn starts_table(&mut self, row: &str, cells: &[String], header: &Header) -> io::Result<bool> {
        let curve = header.headings.curve_place().and_then(|place| cells.get(place)).map_or("", String::as_str);
        if curve.bytes().any(|byte| b"^*+[".contains(&byte)) {
            return Ok(false);
        }
        // The row `curve,x,y` below `id,f,g` is a pair of lines.
        let is_name = !is_polynomial(curve) && (curve.len() != 1 || curve.eq_ignore_ascii_case("f"));
        let is_new = |new: &Header| new.is_certain() || new == header || is_name || self.follows_gap;
        let filled: Vec<_> = cells.iter().filter(|cell| !cell.is_empty()).collect();
        let new = Header::new(header.separator, cells, &self.purpose);
        if let Some(new) = new.or_else(|| Header::read(row, &self.purpose).filter(|_| filled.len() == 1)).filter(is_new)
        {
            (self.header, self.unknown_header) = (Some(new), None);
            return Ok(true);
        }
        if let [title] = filled[..] {
            return Ok(has_word(title) && header.headings.width > 1 && self.follows_gap && self.header_follows()?);
        }
        let is_header = filled.iter().all(|cell| (is_word(cell) || has_word(cell)) && !is_number(cell));
        let is_unknown = is_header && self.follows_gap && (has_word(curve) || curve == "f");
        if is_unknown {
            self.unknown_header = Some(self.line);
        }
        Ok(is_unknown)
    }

    /// The line that is so many ahead.
    fn peek(&mut self, distance: usize) -> io::Result<Option<&str>> {
        if distance == self.ahead.len() {
            self.ahead.extend(self.text.next_line()?);
        }
        Ok(self.ahead.get(distance).map(String::as_str))
    }

    fn header_follows(&mut self) -> io::Result<bool> {
        let distance = usize::from(self.peek(0)?.is_some_and(|line| !line.contains(char::is_alphanumeric)));
        let line = self.peek(distance)?.map(String::from);
        Ok(line.is_some_and(|line| Header::read(&line, &self.purpose).is_some()))
    }

    /// Appends the indented lines that continue a polynomial in `row`, and returns whether there are any.
    fn join_wrapped(&mut self, row: &mut String, header: &Header) -> io::Result<bool> {
        let count = |line: &str| split(line, header.separator).map_or(usize::MAX / 2, |cells| cells.len());
        let mut is_joined = false;
        // A sender on a pipe may be waiting for the answer to this row.
        while !self.ahead.is_empty() || !self.text.is_idle() && (self.text.peek()? == Some(b' ') || row.ends_with('\\'))
        {
            let Some(next) = self.peek(0)?.filter(|_| !is_remark(row) && !row.trim().is_empty()) else { break };
            let is_indented = next.starts_with(' ') && indent(next) > indent(row) || row.ends_with('\\');
            let fits = || header.separator == ' ' || count(row) + count(next) <= header.headings.width + 1;
            if !is_indented || !goes_on(row, next) || !fits() {
                break;
            }
            join(row, next)?;
            self.ahead.pop_front();
            (self.line, is_joined) = (self.line + 1, true);
        }
        Ok(is_joined)
    }

    /// The cells of a row that has a line end in a quoted cell. Failing that, no later line is lost.
    fn continued(&mut self, start: &str, separator: char) -> io::Result<Option<Vec<String>>> {
        let mut row = start.to_owned();
        for n in 0..MAX_ROW_LINES {
            let Some(line) = self.peek(n)? else { break };
            row.extend(["\n", line]);
            if !line.contains('"') {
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
