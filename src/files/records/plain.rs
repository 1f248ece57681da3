//! Bare polynomials: one pair a line, a printed list of pairs, or the two that Singular's `write` saves.

use std::io::{self, BufRead};

use super::{Cell, Key, Record};
use crate::files::decode::{Text, check_length};
use crate::files::{Item, invalid, is_remark};

/// How many lines are looked at to tell polynomials from prose.
const SAMPLE_LINES: usize = 100;

fn filled_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines()).filter(|(_, line)| is_filled(line))
}

/// Whether a line is more than a remark, an empty row of a sheet, or Excel's note of the separator.
fn is_filled(line: &str) -> bool {
    !line.trim_start_matches("sep=").chars().all(|c| c.is_whitespace() || c == ',' || c == ';') && !is_remark(line)
}

/// Whether some of the first lines hold polynomials.
pub(crate) fn recognise(text: &str) -> bool {
    let pair = |line| matches!(split(line)[..], [f, g, ..] if looks_polynomial(f) && looks_polynomial(g));
    let single = |line: &str| looks_polynomial(line.trim_end().trim_end_matches([',', ';']));
    is_list(text)
        || filled_lines(text).take(SAMPLE_LINES).any(|(_, line)| pair(line))
        || filled_lines(text).next().is_some() && filled_lines(text).take(SAMPLE_LINES).all(|(_, line)| single(line))
}

fn looks_polynomial(text: &str) -> bool {
    let mark = |c: char| c.is_numeric() || "+-−*^".contains(c);
    let fits = |c: char| !c.is_ascii() || c.is_ascii_alphanumeric() || " \t+-*/^=.()_{}".contains(c);
    let is_short = |word: &str| word.chars().count() <= 3;
    let text = text.trim();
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

/// The parts of a line between commas, semicolons or tabs, inside any brackets around all of them.
fn split(line: &str) -> Vec<&str> {
    let line = line.trim().trim_end_matches([',', ';']).trim_end();
    let mut parts = split_outside_brackets(line);
    if parts.len() == 1
        && let Some(inside) = line.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']))
        && let inner @ [_, _, ..] = &split_outside_brackets(inside)[..]
    {
        parts = inner.to_vec();
    }
    parts.into_iter().map(|part| part.trim().trim_matches(['"', '\''])).collect()
}

fn split_outside_brackets(line: &str) -> Vec<&str> {
    let cut = |separators: &[char]| {
        let mut depth = 0;
        let is_separator = |c| {
            depth += isize::from(matches!(c, '(' | '[')) - isize::from(matches!(c, ')' | ']'));
            depth == 0 && separators.contains(&c)
        };
        line.split(is_separator).collect::<Vec<_>>()
    };
    let parts = cut(&[',', ';']);
    if parts.len() > 1 { parts } else { cut(&['\t']).into_iter().filter(|part| !part.trim().is_empty()).collect() }
}

/// The record in the text of one pair.
pub(crate) fn record(line: usize, text: &str) -> Record {
    let mut record = Record::new(line);
    match split(text)[..] {
        [f, g] => {
            record.set(Key::F, Cell::Text(f.to_owned()));
            record.set(Key::G, Cell::Text(g.to_owned()));
        }
        [] | [_] => record.fail(invalid(
            "expected two polynomials with a comma, a semicolon or a tab between them, and all brackets closed \
             (Singular's `write` keeps only the first entry of a list)",
        )),
        ref parts => record.fail(invalid(format!(
            "expected two polynomials, found {} values; a table needs a header such as `f,g,expected` \
             (Singular's `write` joins two ideals into one line)",
            parts.len()
        ))),
    }
    record
}

/// Whether a text that starts with `head` may hold two polynomials, one a line, and nothing else.
pub(crate) fn may_be_lone_pair(head: &str) -> bool {
    filled_lines(head).nth(2).is_none() && filled_lines(head).all(|(_, line)| split(line).len() == 1) && !is_list(head)
}

/// The pair in a text that has two polynomials, one a line, and nothing else.
pub(crate) fn lone_pair(text: &str) -> Option<Item> {
    let [(line, f), (_, g)] = filled_lines(text).take(3).collect::<Vec<_>>()[..] else { return None };
    let [f, g] = [f, g].map(|line| line.trim().trim_end_matches([',', ';']));
    // A line such as `y-x^2 y` may be meant as a pair, and `+ x^4` as the rest of the line before.
    let is_doubtful =
        |line: &str| has_gap(line) || line.contains(',') || line.starts_with('+') || line.starts_with("- ");
    (may_be_lone_pair(text) && !is_doubtful(f) && !is_doubtful(g)).then(|| without_ring(line, &format!("{f},{g}")))
}

/// A pair that was saved from some ring, which the file does not name.
pub(crate) fn without_ring(line: usize, text: &str) -> Item {
    let mut record = record(line, text);
    record.lost_its_ring = true;
    Item::Record(record)
}

/// The pairs of a plain text.
pub(crate) struct Pairs {
    text: Text,
    line: usize,
    is_list: bool,
    list_is_open: bool,
}

impl Pairs {
    pub(crate) fn new(text: Text) -> Self {
        Self { is_list: is_list(text.head()), text, line: 1, list_is_open: false }
    }

    pub(crate) fn next(&mut self) -> io::Result<Option<Item>> {
        while let Some(byte) = self.text.peek()? {
            let line = self.line;
            match byte {
                b'\n' => self.line += 1,
                b' ' | b'\t' => {}
                b'[' if self.is_list && !self.list_is_open => self.list_is_open = true,
                b']' if self.list_is_open => self.list_is_open = false,
                b',' if self.list_is_open => {}
                b'(' | b'[' if self.list_is_open => return Ok(Some(Item::Pair { line, text: self.bracketed()? })),
                _ => {
                    let text = self.text.next_line()?.unwrap_or_default();
                    self.line += 1;
                    if !is_filled(&text) {
                        continue;
                    }
                    self.list_is_open &= !text.trim_end().ends_with(']');
                    return Ok(Some(Item::Pair { line, text }));
                }
            }
            self.text.consume(1);
        }
        if std::mem::take(&mut self.list_is_open) {
            return Err(io::Error::other("the list is not closed, so the file may have been cut short"));
        }
        Ok(None)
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
