//! Bare polynomials: one pair or one curve a line, perhaps with a label, or the two that Singular's `write` saves.

use std::collections::VecDeque;
use std::io;

use super::cells::{Cell, LOST_CELL, Piece, Record, split_list as split, starts_with_lost_cell};
use super::labels::Labels;
use super::models::{as_parametrisation, holds_curve, is_curve_name};
use super::names::{Key, Name};
use super::purpose::Purpose;
use super::shapes::{has_word, is_polynomial};
use super::wrapping::{self, DOUBTFUL, JOINED, Line, is_filled, may_be_exponents};
use crate::files::decode::Text;
use crate::quantities::Arity;

/// Whether a line looks like a row with curves.
pub(super) fn holds_polynomials(line: &str) -> bool {
    is_filled(line) && split(line).into_iter().filter(|part| looks_polynomial(part)).count() > 1
}

/// Whether some of the first lines hold polynomials.
pub(crate) fn recognise(head: &str, purpose: &Purpose) -> bool {
    let sample = wrapping::Lines::sample(head);
    let labels = Labels::of(&sample);
    let rest =
        |line| Some(labels.split(line).ok()??.1).filter(|rest| rest.contains(char::is_alphabetic) || holds_curve(rest));
    let has_labels = 2 * sample.iter().filter_map(|line| rest(line)).count() >= sample.len();
    let lines = || sample.iter().map(|line| rest(line).filter(|_| has_labels).unwrap_or(line));
    let looks = |text: &str| looks_polynomial(text) || text.contains(['^', '[', '{', '=']) && holds_curve(text);
    let pair = |line| matches!(split(line)[..], [f, g, ..] if looks(f) && looks(g));
    let single = |line: &str| looks(line.trim_end().trim_end_matches([',', ';']));
    lines().any(|line| pair(line) || purpose.arity() == Arity::One && single(line))
        || !sample.is_empty() && lines().all(single)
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

/// The record in the text of one line.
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

fn is_prose(line: &str) -> bool {
    !line.bytes().any(|byte| b"^*+=\\[".contains(&byte)) && has_word(line) && !is_polynomial(line)
}

/// Whether a line may be one of two polynomials that are saved one a line.
fn is_single(line: &Line) -> bool {
    split(&line.text).len() == 1
}

/// The pair in a text that has these two lines and nothing else.
fn lone_pair(first: &Line, second: &Line, labels: Labels) -> Option<Piece> {
    let (f, g) = (&first.text, &second.text);
    if may_be_exponents(f) && (f.starts_with(' ') || g.trim().contains("  ")) || starts_with_lost_cell(f) {
        return None;
    }
    // A line such as `y-x^2 y` may be meant as a pair, and `+ x^4` as the rest of the line before.
    let polynomial = |line: &'_ Line| {
        let text = labels.split(&line.text).ok()?.map_or(&*line.text, |parts| parts.1);
        let text = text.trim().trim_end_matches([',', ';']);
        let is_doubtful = has_gap(text) || split(text).len() > 1 || text.starts_with('+') || text.starts_with("- ");
        (!is_doubtful && !line.is_doubtful).then(|| text.to_owned())
    };
    Some(without_ring(first.number, &format!("{},{}", polynomial(first)?, polynomial(second)?)))
}

/// A pair that was saved from some ring, which the file does not name.
pub(crate) fn without_ring(line: usize, text: &str) -> Piece {
    let mut record = record(line, text);
    record.lost_its_ring = true;
    Piece::Record(record)
}

/// The queries of a plain text.
pub(crate) struct Lines {
    lines: wrapping::Lines,
    /// Lines that were read in search of a lone pair, and are still to come.
    ahead: VecDeque<Line>,
    labels: Labels,
    takes_one: bool,
    is_first: bool,
    /// Whether the last line held nothing but digits.
    follows_digits: bool,
    lost_its_ring: bool,
}

impl Lines {
    /// In a dialogue, a sender on a pipe waits for the answer to each line.
    pub(crate) fn new(text: Text, is_dialogue: bool, purpose: &Purpose) -> Self {
        Self {
            labels: Labels::of(&wrapping::Lines::sample(text.head())),
            lines: wrapping::Lines::new(text, is_dialogue),
            ahead: VecDeque::new(),
            takes_one: purpose.arity() == Arity::One,
            is_first: true,
            follows_digits: false,
            lost_its_ring: false,
        }
    }

    pub(crate) fn next(&mut self) -> io::Result<Option<Piece>> {
        if self.is_first && !self.takes_one {
            while self.ahead.len() < 3 && self.ahead.iter().all(is_single) {
                let Some(line) = self.lines.next()? else { break };
                self.ahead.push_back(line);
            }
            if let [f, g] = &*self.ahead.make_contiguous()
                && is_single(g)
                && let Some(pair) = lone_pair(f, g, self.labels)
            {
                self.ahead.clear();
                return Ok(Some(pair));
            }
        }
        while let Some(line) = self.ahead.pop_front().map_or_else(|| self.lines.next(), |line| Ok(Some(line)))? {
            if let Some(piece) = self.piece(line) {
                return Ok(Some(piece));
            }
        }
        Ok(None)
    }

    /// The query on a line, unless that is the header of a single column.
    fn piece(&mut self, Line { number: line, text, is_joined, is_doubtful, .. }: Line) -> Option<Piece> {
        let failed = |reason: &str| Some(Piece::Record(Record::failed(line, reason)));
        let is_first = std::mem::take(&mut self.is_first);
        let follows_digits = std::mem::replace(&mut self.follows_digits, may_be_exponents(&text));
        if self.follows_digits
            || follows_digits && !text.contains('^') && (text.trim_start().contains("  ") || split(&text).len() == 1)
        {
            return failed(
                "a line of digits may hold the exponents of the line below: write each polynomial on one line, with ^",
            );
        }
        // OSCAR prints the type of a vector above its items.
        if is_first && let Some((_, kind)) = text.split_once("-element Vector{") {
            self.lost_its_ring = !kind.starts_with("QQ") && !kind.starts_with("ZZM");
            return None;
        }
        let may_be_header = is_first && may_be_header(&text);
        let name = text.trim_end_matches([',', ';']);
        if may_be_header && (matches!(Name::new(name).key, Key::F | Key::Curve) || is_curve_name(name)) {
            return None;
        }
        let labelled = match self.labels.split(&text) {
            _ if is_doubtful => return failed(DOUBTFUL),
            Ok(labelled) => labelled,
            Err(reason) => return failed(&reason),
        };
        // The parser would take a word for a variable, and so a title for a curve.
        if (self.takes_one || self.labels.has_marked) && labelled.is_none() && is_prose(&text) {
            return failed("the line seems to be a title, not a curve; put # before it")
                .filter(|_| !(is_first && self.labels.has_marked));
        }
        let may_be_model = self.takes_one && text.trim_start().starts_with(['[', '{', '<', '"']);
        let is_plain = labelled.is_none() && !is_joined && !may_be_header && !may_be_model && !self.lost_its_ring;
        let (label, rest) = labelled.unwrap_or(("", &text));
        let parametrisation = Some(rest).filter(|_| self.takes_one).and_then(as_parametrisation);
        if is_plain && parametrisation.is_none() {
            return Some(Piece::Line { line, text });
        }
        let mut record = Record { lost_its_ring: self.lost_its_ring, ..record(line, rest) };
        match parametrisation {
            // A line with nothing else on it is never a model.
            Some(curve) if is_plain => record.cells = vec![(Name::new("f"), Cell::Text(curve.into()))],
            other => record.parametrisation = other.map(str::to_owned),
        }
        record.set(Name::new("id"), Cell::Text(label.into()));
        record.notes.extend(is_joined.then_some(JOINED));
        if may_be_header {
            record.warnings.push("this line is read as curves; if it is a header, call the columns `f` and `g`".into());
        }
        Some(Piece::Record(record))
    }
}
