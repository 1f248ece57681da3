//! What Singular is predicted to print, and the claims that the real output makes when it is laid beside that.

use std::ops::Range;

use super::answer::{Answer, Form};
use super::numbers;
use crate::files::Entry;
use crate::files::script::{self, Ledger, Slot, place, place_start, slots};
use crate::files::singular::text::line::{error_message, is_noise};
use crate::quantities::Value;

/// How many predicted lines are looked at, from either end, to tell whether a line is output.
const LOOKAHEAD: usize = 8;

const HIDDEN: &str = "the file shows a value that is made from this answer in a way that is not followed";
const ESCAPED: &str = "the answer passes through code that is not followed, and the output may show it";
const STOPPED: &str = "Singular reports an error in the statement that tests this answer";
const NO_ANSWER: &str = "Singular gave -1, as it does when the two developments are too short to tell apart";

pub(crate) type Piece = script::Piece<Shown>;

/// An answer where it is printed.
#[derive(Clone, Debug)]
pub(crate) struct Shown {
    pub(crate) answer: Answer,
    /// The line of the statement that prints it.
    pub(crate) line: usize,
    /// The number of lists around it.
    pub(crate) depth: usize,
    /// Whether the function `print` shows it.
    pub(crate) by_print: bool,
}

impl Shown {
    fn readings(&self, text: &str) -> Vec<(Value, usize)> {
        numbers::read(text, self.answer.form, self.depth, self.by_print)
    }
}

impl Slot for Shown {
    fn lengths(&self, text: &str) -> Vec<usize> {
        self.readings(text).into_iter().map(|reading| reading.1).collect()
    }
}

/// A test of answers whose other outcome leads to `ERROR`.
struct Guard {
    test: Answer,
    holds: bool,
    line: usize,
    /// Whether the file shows an error that may be this one.
    may_have_fired: bool,
}

#[derive(Default)]
pub(crate) struct Output {
    pub(crate) ledger: Ledger,
    /// The lines that were predicted since the last comparison. Each ends in a line end, or is a gap.
    lines: Vec<Vec<Piece>>,
    /// The ranges of those that belong to statements which may have stopped at an error.
    stopped: Vec<Range<usize>>,
    /// The entries from whose answers those lines show something that cannot be compared.
    hidden: Vec<usize>,
    /// Whether they show anything that is not known.
    is_vague: bool,
    /// The entries whose answers were lost sight of, so that whatever is not known may show them.
    escaped: Vec<usize>,
    /// All the entries before this one are among them, or were.
    escaped_before: usize,
    guards: Vec<Guard>,
}

impl Output {
    /// The number of predicted lines.
    pub(crate) fn position(&self) -> usize {
        self.lines.len()
    }

    /// Predicts any number of lines.
    pub(crate) fn gap(&mut self) {
        self.is_vague = true;
        self.lines.push(vec![Piece::Lines]);
    }

    /// Predicts the pieces and a line end, but for the lines that are dropped from the output as noise.
    pub(crate) fn print(&mut self, pieces: &[Piece]) {
        let mut line = Vec::new();
        for piece in pieces {
            match piece {
                Piece::Text(text) => {
                    for (n, part) in text.split('\n').enumerate() {
                        if n > 0 {
                            self.end_line(std::mem::take(&mut line));
                        }
                        line.extend((!part.is_empty()).then(|| Piece::Text(part.into())));
                    }
                }
                Piece::Lines => {
                    self.hide_slots(&std::mem::take(&mut line));
                    self.lines.push(vec![Piece::Lines]);
                }
                _ => line.push(piece.clone()),
            }
        }
        self.end_line(line);
    }

    fn end_line(&mut self, mut line: Vec<Piece>) {
        match &line[..] {
            [] => {}
            [Piece::Text(text), rest @ ..] if is_noise(text) && (rest.is_empty() || !text.trim().is_empty()) => {
                self.hide_slots(&line);
            }
            _ => {
                line.push(Piece::Text("\n".into()));
                self.lines.push(line);
            }
        }
    }

    fn hide_slots(&mut self, line: &[Piece]) {
        self.hidden.extend(slots(line).flat_map(|shown| shown.answer.entries()));
    }

    /// Something that is not known is printed, and it was made from the answers to `entries`.
    pub(crate) fn hide(&mut self, entries: &[usize]) {
        self.is_vague = true;
        self.hidden.extend(entries);
    }

    /// The answers to `entries` go where they are not followed.
    pub(crate) fn escape(&mut self, entries: impl IntoIterator<Item = usize>) {
        self.escaped.extend(entries);
    }

    pub(crate) fn escape_all(&mut self) {
        let count = self.ledger.entries.len();
        self.escaped.extend(std::mem::replace(&mut self.escaped_before, count)..count);
    }

    /// What was predicted from `position` on may have been cut short by an error.
    pub(crate) fn stop(&mut self, position: usize) {
        self.is_vague = true;
        let end = self.lines.len();
        let start = self.stopped.iter().find(|range| range.end >= position).map_or(position, |range| range.start);
        self.stopped.retain(|range| range.end < position);
        self.stopped.push(start.min(position)..end);
    }

    /// The file asserts that `condition` holds, or else something that is made from the answers to `entries`.
    pub(crate) fn assume(&mut self, condition: Option<&Answer>, entries: &[usize], line: usize) {
        match condition.and_then(Answer::as_test) {
            Some(test) => self.ledger.observe(&test.formula, Some(Value::Integer(1)), line),
            None => entries.iter().for_each(|&entry| self.ledger.obscure(entry, HIDDEN)),
        }
    }

    /// The script calls `ERROR` unless `condition` has this truth value.
    pub(crate) fn guard(&mut self, condition: &Answer, holds: bool, line: usize) {
        match condition.as_test() {
            Some(test) => self.guards.push(Guard { test, holds, line, may_have_fired: false }),
            None => self.assume(None, &condition.entries(), line),
        }
    }

    pub(crate) fn guard_count(&self) -> usize {
        self.guards.len()
    }

    /// The statement with these guards stopped at an error.
    pub(crate) fn fire(&mut self, guards: Range<usize>) {
        self.guards[guards].iter_mut().for_each(|guard| guard.may_have_fired = true);
    }

    /// The rows of the file.
    pub(crate) fn finish(mut self) -> Vec<Entry> {
        for Guard { test, holds, line, may_have_fired } in self.guards {
            let value = Value::Integer(holds.into());
            // A guard that names no value may be there to turn bad input away, and then it fires by design.
            if !may_have_fired || test.formula.solve(&value, &|_| None).is_some() {
                self.ledger.observe(&test.formula, Some(value), line);
            }
            test.entries().into_iter().filter(|_| may_have_fired).for_each(|entry| self.ledger.obscure(entry, STOPPED));
        }
        self.ledger.finish()
    }

    /// Whether `text` is one of the next lines that are predicted after `seen` lines of output, or one of the last,
    /// by more than its being one word.
    pub(crate) fn predicts(&self, text: &str, seen: usize) -> bool {
        let next = self.lines.iter().skip(seen).take(LOOKAHEAD);
        next.chain(self.lines.iter().rev().take(LOOKAHEAD)).any(|line| {
            let is_vague = line.iter().any(|piece| matches!(piece, Piece::Word));
            let is_unsure = line.len() == 1 || is_vague && (line.len() == 2 || text.contains([';', '{', '}']));
            !is_unsure && place(line, text).is_some()
        })
    }

    /// Forgets the prediction, for which the file shows no output.
    pub(crate) fn discard(&mut self) {
        (self.lines, self.stopped, self.hidden, self.is_vague) = Default::default();
    }

    /// Takes the claims from `lines`, which hold no noise, and starts a new prediction. An error that no statement was
    /// blamed for may have put the lines after it out of place, so they count only if `errors_are_placed`.
    pub(crate) fn settle(&mut self, lines: &[&str], errors_are_placed: bool) {
        let indent = lines.iter().map(|line| line.len() - line.trim_start_matches(' ').len()).min().unwrap_or(0);
        let text: String = lines.iter().flat_map(|line| [line[indent..].trim_end(), "\n"]).collect();
        let whole = self.lines.concat();
        let mut found = if errors_are_placed { self.place(&text) } else { None };
        if found.is_none() || !self.stopped.is_empty() {
            let (start, rest) = place_start(&whole, &text);
            // Prose may follow the output, but a further answer shows that some line is out of place.
            let is_answer = |line: &str| {
                line.trim().parse::<i64>().is_ok()
                    || self.lines.last().is_some_and(|last| last.len() > 1 && place(last, line).is_some())
            };
            let ends = place(&whole, &text[..text.len() - rest.len()]).is_some() && !rest.lines().any(is_answer);
            if rest.lines().next().is_some_and(|next| ends || error_message(next).is_some()) {
                let later = found.into_iter().flatten().chain(std::iter::repeat(None));
                found = Some(start.into_iter().zip(later).map(|(start, later)| start.or(later)).collect());
            }
        }
        for (shown, text) in slots(&whole).zip(found.into_iter().flatten().chain(std::iter::repeat(None))) {
            self.observe(shown, text);
        }
        self.hidden.iter().for_each(|&entry| self.ledger.obscure(entry, HIDDEN));
        if self.is_vague {
            self.escaped.drain(..).for_each(|entry| self.ledger.suspect(entry, ESCAPED));
        }
        self.discard();
    }

    /// The text of each slot, with a gap in place of what each stopped statement would have printed.
    fn place<'t>(&self, text: &'t str) -> Option<Vec<Option<&'t str>>> {
        let (mut pattern, mut is_kept, mut from) = (Vec::new(), Vec::new(), 0);
        let end = self.lines.len()..self.lines.len();
        for (n, range) in self.stopped.iter().chain([&end]).enumerate() {
            pattern.extend(self.lines[from..range.start].concat());
            pattern.extend((n < self.stopped.len()).then_some(Piece::Lines));
            for (line, pieces) in (from..).zip(&self.lines[from..range.end]) {
                is_kept.extend(slots(pieces).map(|_| line < range.start));
            }
            from = range.end;
        }
        let mut found = place(&pattern, text)?.into_iter();
        Some(is_kept.into_iter().map(|is_kept| if is_kept { found.next().flatten() } else { None }).collect())
    }

    fn observe(&mut self, shown: &Shown, text: Option<&str>) {
        let read = |text: &str| shown.readings(text).into_iter().find(|reading| reading.1 == text.len());
        let value = text.and_then(read).map(|reading| reading.0);
        let compares_branches =
            |&entry: &usize| matches!(self.ledger.entries[entry].call.as_deref(), Some("intersection" | "separateHNE"));
        match shown.answer.entries().into_iter().find(compares_branches) {
            Some(entry) if shown.answer.form == Form::Int && value == Some(Value::Integer(-1)) => {
                self.ledger.obscure(entry, NO_ANSWER);
            }
            _ => self.ledger.observe(&shown.answer.formula, value, shown.line),
        }
    }
}
