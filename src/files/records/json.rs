//! Records in JSON Lines or a JSON array.
//!
//! The stream is cut into objects without parsing them, so that workers parse in parallel and a broken
//! object costs only itself. Numbers keep their digits: a coordinate never passes through a float.

use std::io::{self, BufRead};

use serde_json::Value;

use super::cells::{Cell, Piece, Record};
use super::columns::is_curve;
use super::headings::adopt_names;
use super::models::holds_curve;
use super::names::{Key, Name};
use super::numbers::respell_floats;
use super::purpose::Purpose;
use crate::files::decode::{Text, check_length};

/// Lists that lie deeper mean nothing in a record.
const MAX_DEPTH: usize = 8;

/// The objects of a JSON text, one after another or in an array.
pub(crate) struct Objects {
    text: Text,
    line: usize,
    /// How many blanks began this line, while it has nothing else.
    indent: Option<usize>,
    open_arrays: usize,
    purpose: Purpose,
    is_first: bool,
}

impl Objects {
    pub(crate) fn new(text: Text, purpose: &Purpose) -> Self {
        Self { text, line: 1, indent: Some(0), open_arrays: 0, purpose: purpose.clone(), is_first: true }
    }

    pub(crate) fn next(&mut self) -> io::Result<Option<Piece>> {
        while let Some(byte) = self.text.peek()? {
            match byte {
                b'\n' => (self.line, self.indent) = (self.line + 1, Some(0)),
                b' ' | b'\t' => self.indent = self.indent.map(|blanks| blanks + 1),
                b',' | 0 => {}
                b'[' if self.open_arrays == 0 => self.open_arrays += 1,
                b']' if self.open_arrays > 0 => self.open_arrays -= 1,
                b'#' | b'/' | b'`' => {
                    self.text.next_line()?;
                    (self.line, self.indent) = (self.line + 1, Some(0));
                    continue;
                }
                _ => {
                    let (line, text) = (self.line, self.value()?);
                    return Ok(Some(self.piece(line, text)));
                }
            }
            self.text.consume(1);
        }
        if std::mem::take(&mut self.open_arrays) > 0 {
            return Err(io::Error::other("the JSON array is not closed, so the file may have been cut short"));
        }
        Ok(None)
    }

    /// Parses an object here if it may need a note, or the advice that a file gets once.
    fn piece(&mut self, line: usize, text: Vec<u8>) -> Piece {
        let is_first = std::mem::take(&mut self.is_first);
        if let Some(columns) = &self.purpose.columns {
            let (keys, cells, fault) = members(&text);
            let mut record = Record { is_typed: true, ..Record::new(line) };
            fault.into_iter().for_each(|reason| record.fail(reason));
            // A key that only some records have is a cell that the others leave empty.
            for (place, name) in columns.places(&keys, keys.len()).flatten() {
                record.set(name, cells[place].clone());
            }
            return Piece::Record(record);
        }
        if !is_first && memchr::memchr(b'[', &text).is_none() {
            return Piece::Json { line, text };
        }
        let mut record = record(line, &text);
        if is_first && !record.cells.iter().any(|cell| is_curve(cell.0.key)) {
            let (keys, cells, _) = members(&text);
            if cells.iter().any(|cell| holds_curve(&cell.written())) {
                record.fail(format!("the record has no `f`; {}", advice(&keys, &cells, &self.purpose)));
            }
        }
        Piece::Record(record)
    }

    /// The text of the value that starts here. One that is not closed ends where the next record starts.
    fn value(&mut self) -> io::Result<Vec<u8>> {
        let own_indent = self.indent.take();
        let mut scan = Scan::default();
        let mut value = Vec::new();
        loop {
            let buffer = self.text.fill_buf()?;
            let (count, stop) = scan.advance(buffer, self.open_arrays > 0);
            value.extend_from_slice(&buffer[..count]);
            self.text.consume(count);
            check_length(value.len())?;
            if stop == Stop::More && count > 0 {
                continue;
            }
            if stop != Stop::Newline || scan.depth == 0 {
                return Ok(value);
            }
            // In an object that is laid out over lines, only a list holds objects.
            let in_list = scan.lists > 0 && !scan.quoted && !value.starts_with(b"{\"");
            scan.quoted = false;
            value.push(b'\n');
            self.text.consume(1);
            self.line += 1;
            let mut indent = 0;
            while matches!(self.text.peek()?, Some(b' ' | b'\t')) {
                self.text.consume(1);
                indent += 1;
            }
            if self.text.peek()? == Some(b'{') && !in_list && indent <= own_indent.unwrap_or(1) {
                self.indent = Some(indent);
                return Ok(value);
            }
        }
    }
}

#[derive(PartialEq, Eq)]
enum Stop {
    Closed,
    Newline,
    More,
}

/// The brackets and quotes that are open.
#[derive(Default)]
struct Scan {
    depth: usize,
    lists: usize,
    quoted: bool,
    escaped: bool,
    started: bool,
}

impl Scan {
    /// How many bytes belong to the value, short of a line end.
    fn advance(&mut self, bytes: &[u8], in_array: bool) -> (usize, Stop) {
        let mut n = 0;
        while let Some(&byte) = bytes.get(n) {
            let (escaped, started) = (std::mem::take(&mut self.escaped), std::mem::replace(&mut self.started, true));
            match byte {
                b'\n' => return (n, Stop::Newline),
                _ if escaped => {}
                b'"' => self.quoted = !self.quoted,
                b'\\' => self.escaped = self.quoted,
                _ if self.quoted => {
                    n += memchr::memchr3(b'"', b'\\', b'\n', &bytes[n..]).unwrap_or(bytes.len() - n);
                    continue;
                }
                b',' | b']' if self.depth == 0 && in_array && started => return (n, Stop::Closed),
                b'{' | b'[' => (self.depth, self.lists) = (self.depth + 1, self.lists + usize::from(byte == b'[')),
                b'}' | b']' if self.depth == 1 => return (n + 1, Stop::Closed),
                b'}' | b']' if self.depth > 1 => {
                    (self.depth, self.lists) = (self.depth - 1, self.lists.saturating_sub(usize::from(byte == b']')));
                }
                _ => {}
            }
            n += 1;
        }
        (n, Stop::More)
    }
}

/// The record in the text of one object.
pub(super) fn record(line: usize, text: &[u8]) -> Record {
    let mut record = Record { is_typed: true, ..Record::new(line) };
    let text = String::from_utf8_lossy(text);
    if let Err(reason) = Members(&text).read(|key, cell| record.set(Name::new(&key), cell)) {
        record.fail(reason);
    }
    if record.get(Key::F).is_none() {
        adopt_names(record.cells.iter_mut().map(|cell| &mut cell.0));
    }
    respell_floats(&mut record);
    record
}

/// The keys and the values of an object, as far as it can be read, and what is wrong with it.
fn members(text: &[u8]) -> (Vec<String>, Vec<Cell>, Option<String>) {
    let mut members = (Vec::new(), Vec::new());
    let fault = Members(&String::from_utf8_lossy(text)).read(|key, cell| members.extend([(key, cell)])).err();
    (members.0, members.1, fault)
}

fn advice(keys: &[String], cells: &[Cell], purpose: &Purpose) -> String {
    let curves: Vec<_> = (0..cells.len()).filter(|&n| holds_curve(&cells[n].written())).collect();
    purpose.advice("keys", keys, &curves)
}

/// Fails if `--columns` names a key that no record in `head` has: a misspelt claim must not go unchecked.
pub(crate) fn check_keys(head: &str, purpose: &Purpose) -> Result<(), String> {
    let (Some(columns), Some(start)) = (&purpose.columns, head.find('{')) else { return Ok(()) };
    let lower = head.to_ascii_lowercase();
    let is_found =
        |_: &Name, key: &str| !key.is_ascii() || lower.contains(&format!("\"{}\"", key.to_ascii_lowercase()));
    let Some(key) = columns.missing(is_found) else { return Ok(()) };
    let (keys, cells, _) = members(&head.as_bytes()[start..]);
    Err(format!("there is no key `{key}`; {}", advice(&keys, &cells, purpose)))
}

/// What is left of an object's text. Strings and nested objects go to `serde_json`.
struct Members<'a>(&'a str);

impl Members<'_> {
    fn read(&mut self, mut keep: impl FnMut(String, Cell)) -> Result<(), String> {
        if !self.eat('{') {
            return Err(self.expected(r#"a record such as {"f": "y-x^2", "g": "y"}"#));
        }
        while !self.eat('}') {
            let name = self.string().ok_or_else(|| self.expected("a key in double quotes"))?;
            if !self.eat(':') {
                return Err(self.expected("`:`"));
            }
            let cell = self.cell(0).ok_or_else(|| self.expected(&format!("the value of \"{name}\"")))?;
            keep(name, cell);
            if !self.eat(',') && !self.0.starts_with('}') {
                return Err(self.expected("`,` or `}`"));
            }
        }
        Ok(())
    }

    fn eat(&mut self, mark: char) -> bool {
        self.0 = self.0.trim_start();
        self.0.strip_prefix(mark).map(|rest| self.0 = rest.trim_start()).is_some()
    }

    fn expected(&self, what: &str) -> String {
        let found: String = self.0.lines().next().unwrap_or_default().chars().take(20).collect();
        let place = if found.is_empty() { "the end of the record".to_owned() } else { format!("`{found}`") };
        format!("not valid JSON: expected {what} at {place}")
    }

    fn string(&mut self) -> Option<String> {
        let inside = self.0.strip_prefix('"')?;
        let end = memchr::memchr3(b'"', b'\\', b'\n', inside.as_bytes())?;
        if let Some(rest) = inside[end..].strip_prefix('"') {
            self.0 = rest;
            return Some(inside[..end].to_owned());
        }
        self.value()?.as_str().map(str::to_owned)
    }

    fn value(&mut self) -> Option<Value> {
        let mut values = serde_json::Deserializer::from_str(self.0).into_iter();
        let value = values.next()?.ok()?;
        self.0 = &self.0[values.byte_offset()..];
        Some(value)
    }

    fn cell(&mut self, depth: usize) -> Option<Cell> {
        if self.0.starts_with('"') {
            return self.string().map(Cell::Text);
        }
        if depth < MAX_DEPTH && self.eat('[') {
            let mut cells = Vec::new();
            while !self.eat(']') {
                cells.push(self.cell(depth + 1)?);
                (self.eat(',') || self.0.starts_with(']')).then_some(())?;
            }
            return Some(Cell::List(cells));
        }
        if self.0.starts_with(['{', '[']) {
            return self.value().map(|_| Cell::Other);
        }
        let end = self.0.find(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c)).unwrap_or(self.0.len());
        let (word, rest) = self.0.split_at(end);
        let cell = match word {
            "null" | "NaN" => Cell::Missing,
            "true" | "false" => Cell::Truth(word == "true"),
            // Python's `json` writes `Infinity`, which Rust's floats accept too.
            _ => word.parse::<f64>().ok().map(|_| Cell::Number(word.to_owned()))?,
        };
        self.0 = rest;
        Some(cell)
    }
}
