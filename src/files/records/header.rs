//! The rows of a table as cells, and which of them is the header.
//!
//! Rows are split here, not by the `csv` crate, for which a space before a quote undoes the quoting and
//! one stray quote swallows every row that follows.

use super::cells::is_remark;
use super::headings::Headings;
use super::names::Key;
use super::plain::holds_polynomials;
use super::purpose::Purpose;
use super::shapes::{call, first_part, has_word, is_polynomial, is_word, open_brackets, unquoted};

/// Spaces stand between the names of a header only for `--columns`.
pub(super) const SEPARATORS: [char; 6] = [',', '\t', ';', '|', ':', ' '];
/// The most lines above the header.
pub(super) const MAX_TITLE_LINES: usize = 100;

/// How the rows of a table are read.
#[derive(PartialEq)]
pub(crate) struct Header {
    pub(super) separator: char,
    pub(super) headings: Headings,
}

impl Header {
    pub(super) fn read(line: &str, purpose: &Purpose) -> Option<Self> {
        // A colon and a space are prose.
        let fits = |&separator: &char| match separator {
            ':' => !line.contains(": "),
            ' ' => purpose.columns.is_some(),
            _ => true,
        };
        SEPARATORS.into_iter().filter(fits).find_map(|separator| {
            // A first column may be called `#`, but a remark that lists the columns is no header.
            let is_row = |cells: &Vec<String>| !is_remark(line) || cells[0] == "#" && separator != ' ';
            let cells = split(line, separator).ok().filter(is_row)?;
            // With other marks than these the line may be code, so the rows below have to show that it is a header.
            let is_plain = purpose.columns.is_some() || cells.iter().all(|cell| is_word(without_link(cell)));
            Self::new(separator, &cells, purpose).filter(|header| is_plain || header.is_certain())
        })
    }

    pub(super) fn new(separator: char, cells: &[String], purpose: &Purpose) -> Option<Self> {
        // Up to the last column that has a name.
        let cells = &cells[..=cells.iter().rposition(|cell| !cell.is_empty())?];
        let cells: Vec<_> = cells.iter().map(|cell| without_link(cell).to_owned()).collect();
        if let Some(columns) = &purpose.columns {
            let headings = Headings::picked(columns, &cells, cells.len())
                .ok()
                .filter(|_| columns.has_names() && !cells.iter().any(|cell| cell.contains('=')))?;
            return Some(Self { separator, headings });
        }
        let has = |name: &str| cells.iter().any(|cell| cell.eq_ignore_ascii_case(name));
        let is_title = |cell: &String| is_word(cell) || has_word(cell) && !is_polynomial(cell) && !cell.contains('=');
        if !(has("f") && has("g") || cells.iter().all(is_title)) {
            return None;
        }
        let header = Self { separator, headings: Headings::named(&cells) };
        // The line `f,x` is a pair of curves.
        let filled = || cells.iter().filter(|cell| !cell.is_empty());
        let is_wide = filled().count() > 2 || filled().count() == 2 && filled().any(|cell| cell.len() > 1);
        (header.is_certain() || header.headings.curve_place().is_some() && is_wide).then_some(header)
    }

    /// Whether it has `f` and `g`. Any other header might also be a row, or a line of code.
    pub(super) fn is_certain(&self) -> bool {
        [Key::F, Key::G].iter().all(|wanted| self.headings.keys().any(|key| key == *wanted))
    }
}

/// The LMFDB writes each name of a header as a spreadsheet's link.
pub(super) fn without_link(cell: &str) -> &str {
    let link = cell.strip_prefix('=').and_then(call).filter(|link| link.0 == "HYPERLINK");
    link.and_then(|link| unquoted(link.1.last()?)).unwrap_or(cell)
}

/// The lines above the header, if `text` has one.
pub(crate) fn title<'a>(text: &'a str, purpose: &Purpose) -> Option<Vec<&'a str>> {
    let lines = || text.lines().take(MAX_TITLE_LINES);
    let is_prose = |line: &&str| {
        line.starts_with("sep=")
            || is_remark(line)
            || !line.contains(['=', '^', '*', '{']) && !line.ends_with(['(', ':']) && !holds_polynomials(line)
    };
    let count = lines().position(|line| Header::read(line, purpose).is_some_and(|header| header.is_certain()));
    let count = count.or_else(|| {
        lines().take(lines().take_while(is_prose).count() + 1).position(|line| Header::read(line, purpose).is_some())
    })?;
    Some(text.lines().take(count).collect())
}

/// Why a row cannot be split.
pub(super) enum Quote {
    Open,
    Stray,
}

/// The cells of a row, unquoted and trimmed. A point or a list in brackets needs no quotes.
pub(super) fn split(row: &str, separator: char) -> Result<Vec<String>, Quote> {
    let is_blank = |c: char| c != separator && c.is_whitespace();
    let (mut cells, mut brackets_close) = (Vec::new(), true);
    let mut rest = if separator == ' ' { row.trim_end() } else { row };
    loop {
        rest = if separator == ' ' { rest.trim_start() } else { rest.trim_start_matches(is_blank) };
        if let Some(inside) = rest.strip_prefix('"') {
            let mut end = inside.find('"').ok_or(Quote::Open)?;
            while inside[end + 1..].starts_with('"') {
                end += 2 + inside[end + 2..].find('"').ok_or(Quote::Open)?;
            }
            cells.push(inside[..end].trim().replace("\"\"", "\""));
            rest = inside[end + 1..].trim_start_matches(is_blank);
        } else {
            let mut end = rest.find(separator).unwrap_or(rest.len());
            let has_bracket = memchr::memchr3(b'(', b'[', b'{', &rest.as_bytes()[..end]).is_some();
            if has_bracket && brackets_close && separator != '\t' && open_brackets(&rest[..end]) > 0 {
                let closed = first_part(rest, &[separator]);
                (end, brackets_close) = (closed.unwrap_or(end), closed.is_some());
            }
            cells.push(rest[..end].trim_end().to_owned());
            rest = &rest[end..];
        }
        if rest.is_empty() {
            return Ok(cells);
        }
        rest = rest.strip_prefix(separator).ok_or(Quote::Stray)?;
    }
}
