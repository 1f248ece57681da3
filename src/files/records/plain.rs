//! Bare polynomials: one pair or one curve a line, a printed list of pairs, or the two that Singular's `write` saves.

use std::io::{self, BufRead};

use super::cells::{Cell, LOST_CELL, Piece, Record, is_remark, split_list as split, starts_with_lost_cell};
use super::names::{Key, Name};
use crate::files::decode::{Text, check_length};
use crate::quantities::{Arity, Quantity};

/// How many lines are looked at to tell polynomials from prose.
const SAMPLE_LINES: usize = 100;

fn filled_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines()).filter(|(_, line)| is_filled(line))
}

/// Whether a line is more than a remark, an empty row of a sheet, or Excel's note of the separator.
fn is_filled(line: &str) -> bool {
    !line.trim_start_matches("sep=").chars().all(|c| c.is_whitespace() || c == ',' || c == ';') && !is_remark(line)
}

/// Whether a file in which each query asks for `quantity` has one curve a line.
pub(crate) fn is_one_a_line(quantity: Option<&Quantity>) -> bool {
    quantity.is_some_and(|quantity| quantity.arity == Arity::One)
}

/// Whether a line looks like a row with curves.
pub(super) fn holds_polynomials(line: &str) -> bool {
    is_filled(line) && split(line).into_iter().filter(|part| looks_polynomial(part)).count() > 1
}

/// Whether some of the first lines hold polynomials.
pub(crate) fn recognise(text: &str, quantity: Option<&Quantity>) -> bool {
    let pair = |line| matches!(split(line)[..], [f, g, ..] if looks_polynomial(f) && looks_polynomial(g));
    let single = |line: &str| looks_polynomial(line.trim_end().trim_end_matches([',', ';']));
    is_list(text)
        || filled_lines(text).take(SAMPLE_LINES).any(|(_, line)| pair(line) || is_one_a_line(quantity) && single(line))
        || filled_lines(text).next().is_some() && filled_lines(text).take(SAMPLE_LINES).all(|(_, line)| single(line))
}

fn looks_polynomial(text: &str) -> bool {
    let mark = |c: char| c.is_numeric() || "+-−*^".contains(c);
    let fits = |c: char| !c.is_ascii() || c.is_ascii_alphanumeric() || " \t+-*/^=.()_{}\\$".contains(c);
    let is_short = |word: &str| word.chars().count() <= 3;
    let text = text.trim().trim_start_matches("f(x,y)").trim_start_matches("g(x,y)");
    !text.is_empty()
        && text.chars().all(fits)
        && (is_short(text) || text.contains(mark))
        && (!has_gap(text) || text.split(|c: char| !c.is_alphabetic()).all(is_short))
}

/// Whether only a space stands between two operands, as between words.
fn has_gap(text: &str) -> bool {
    let words = || text.split_whitespace();
    words().zip(words().skip(1)).any(|(left, right)| {
        let signed = right.len() > 1 && right.starts_with('-');
        left.ends_with(|c: char| c.is_alphanumeric() || c == ')')
            && (signed || right.starts_with(|c: char| c.is_alphanumeric() || c == '('))
    })
}

/// Whether the text starts as Python prints a list of pairs.
fn is_list(text: &str) -> bool {
    let mut marks = filled_lines(text).flat_map(|(_, line)| line.chars()).filter(|c| !c.is_whitespace());
    let first = filled_lines(text).next().map_or("", |(_, line)| line);
    // The line [(x+y)^2, y] is a single pair.
    let single = matches!(split(first)[..], [f, _] if split(f).len() == 1);
    marks.next() == Some('[') && matches!(marks.next(), Some('(' | '[')) && !single
}

/// The record in the text of one line, or of one pair in a list.
pub(super) fn record(line: usize, text: &str) -> Record {
    if starts_with_lost_cell(text) {
        return Record::failed(line, LOST_CELL);
    }
    let mut record = Record { is_bare: true, ..Record::new(line) };
    let parts = split(text).into_iter().map(|part| Cell::Text(part.to_owned()));
    record.set(Name { key: Key::Curves, text: "curves".into() }, Cell::List(parts.collect()));
    record
}

/// Whether a line holds nothing but words, and so may name columns. Words in x, y and z are curves.
fn may_be_header(line: &str) -> bool {
    let is_word = |part: &&str| {
        part.starts_with(char::is_alphabetic) && part.chars().all(|c| c.is_alphanumeric() || "_ ".contains(c))
    };
    split(line).iter().all(is_word) && line.contains(|c: char| c.is_alphabetic() && !"xyzXYZ".contains(c))
}

/// Whether a line may hold the exponents of a formula that is drawn on several lines.
fn may_be_exponents(line: &str) -> bool {
    line.chars().all(|c| c.is_ascii_digit() || c == ' ')
}

/// Whether a text that starts with `head` may hold two polynomials, one a line, and nothing else.
pub(crate) fn may_be_lone_pair(head: &str) -> bool {
    filled_lines(head).nth(2).is_none() && filled_lines(head).all(|(_, line)| split(line).len() == 1) && !is_list(head)
}

/// The pair in a text that has two polynomials, one a line, and nothing else.
pub(crate) fn lone_pair(text: &str) -> Option<Piece> {
    let [(line, f), (_, g)] = filled_lines(text).take(3).collect::<Vec<_>>()[..] else { return None };
    if may_be_exponents(f) && (f.starts_with(' ') || g.trim().contains("  ")) || starts_with_lost_cell(f) {
        return None;
    }
    let [f, g] = [f, g].map(|line| line.trim().trim_end_matches([',', ';']));
    // A line such as `y-x^2 y` may be meant as a pair, and `+ x^4` as the rest of the line before.
    let is_doubtful =
        |line: &str| has_gap(line) || line.contains(',') || line.starts_with('+') || line.starts_with("- ");
    (may_be_lone_pair(text) && !is_doubtful(f) && !is_doubtful(g)).then(|| without_ring(line, &format!("{f},{g}")))
}

/// A pair that was saved from some ring, which the file does not name.
pub(crate) fn without_ring(line: usize, text: &str) -> Piece {
    let mut record = record(line, text);
    record.lost_its_ring = true;
    Piece::Record(record)
}

/// The queries of a plain text.
pub(crate) struct Lines {
    text: Text,
    line: usize,
    is_list: bool,
    list_is_open: bool,
    is_first: bool,
    /// Whether the last line held nothing but digits.
    follows_digits: bool,
}

impl Lines {
    pub(crate) fn new(text: Text) -> Self {
        Self {
            is_list: is_list(text.head()),
            text,
            line: 1,
            list_is_open: false,
            is_first: true,
            follows_digits: false,
        }
    }

    pub(crate) fn next(&mut self) -> io::Result<Option<Piece>> {
        while let Some(byte) = self.text.peek()? {
            let line = self.line;
            match byte {
                b'\n' => self.line += 1,
                b' ' | b'\t' => {}
                b'[' if self.is_list && !self.list_is_open => self.list_is_open = true,
                b']' if self.list_is_open => self.list_is_open = false,
                b',' if self.list_is_open => {}
                b'(' | b'[' if self.list_is_open => return Ok(Some(Piece::Line { line, text: self.bracketed()? })),
                _ => {
                    let text = self.text.next_line()?.unwrap_or_default();
                    self.line += 1;
                    if !is_filled(&text) {
                        continue;
                    }
                    self.list_is_open &= !text.trim_end().ends_with(']');
                    if let Some(piece) = self.piece(line, text) {
                        return Ok(Some(piece));
                    }
                    continue;
                }
            }
            self.text.consume(1);
        }
        if std::mem::take(&mut self.list_is_open) {
            return Err(io::Error::other("the list is not closed, so the file may have been cut short"));
        }
        Ok(None)
    }

    /// The query on a line, unless that is the header of a single column.
    fn piece(&mut self, line: usize, text: String) -> Option<Piece> {
        let is_first = std::mem::take(&mut self.is_first);
        let follows_digits = std::mem::replace(&mut self.follows_digits, may_be_exponents(&text));
        if self.follows_digits
            || follows_digits && !text.contains('^') && (text.contains("  ") || split(&text).len() == 1)
        {
            let reason =
                "a line of digits may hold the exponents of the line below: write each polynomial on one line, with ^";
            return Some(Piece::Record(Record::failed(line, reason)));
        }
        if !is_first || !may_be_header(&text) {
            return Some(Piece::Line { line, text });
        }
        if matches!(Name::new(text.trim_end_matches([',', ';'])).key, Key::F | Key::Curve) {
            return None;
        }
        let mut record = record(line, &text);
        record.warnings.push("this line is read as curves; if it is a header, call the columns `f` and `g`".into());
        Some(Piece::Record(record))
    }

    /// The text from the bracket that opens here to the one that closes it.
    fn bracketed(&mut self) -> io::Result<String> {
        let (mut bytes, mut depth) = (Vec::new(), 0);
        while let Some(byte) = self.text.peek()? {
            self.text.consume(1);
            self.line += usize::from(byte == b'\n');
            bytes.push(byte);
            check_length(bytes.len())?;
            depth += isize::from(matches!(byte, b'(' | b'[')) - isize::from(matches!(byte, b')' | b']'));
            if depth == 0 {
                break;
            }
        }
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}
