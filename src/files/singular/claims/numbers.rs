//! Reads answers as Singular prints them. Each function takes a text that starts with one, and gives each way of
//! reading it: the value, and the length of its text.

use super::answer::Form;
use crate::files::script::integer_lengths;
use crate::quantities::Value;
use crate::quantities::facts::as_printed;

/// Singular indents each level of a list by this much.
const INDENT: usize = 3;
/// No answer is nested deeper.
const MAX_DEPTH: usize = 8;
/// The most rows of a matrix from `print` whose size is not known.
const MAX_ROWS: usize = 200;

type Reading = (Value, usize);

/// The readings of an answer that stands within `depth` lists; `by_print` if the function `print` showed it.
pub(super) fn read(text: &str, form: Form, depth: usize, by_print: bool) -> Vec<Reading> {
    let readings: Vec<_> = match form {
        Form::Int => {
            let read = |length| Some((Value::Integer(text[..length].parse().ok()?), length));
            integer_lengths(text).into_iter().filter_map(read).collect()
        }
        Form::InvariantsDisplay => Lines::new(text).whole(Lines::invariants),
        Form::SequenceDisplay => Lines::new(text).whole(Lines::sequences),
        Form::Intvec => table(text).into_iter().collect(),
        _ if text.starts_with(['[', 'e']) => Lines::new(text).whole(|lines| lines.value(depth)),
        Form::Any { square } if by_print && !first_line(text).contains(',') => columns(text, square),
        Form::Any { .. } => table(text).into_iter().collect(),
        Form::Invariants | Form::List { .. } => Vec::new(),
    };
    readings.into_iter().map(|(value, length)| (as_printed(value), length)).collect()
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}

/// The integers in a text that holds nothing else but `separators` and blanks.
fn integers(text: &str, separators: &str) -> Option<Vec<Value>> {
    let words = text.split(|c: char| c.is_whitespace() || separators.contains(c)).filter(|word| !word.is_empty());
    words.map(|word| word.parse().ok().map(Value::Integer)).collect()
}

/// An int, an intvec or an intmat: rows of integers between commas, all but the last of which end in one.
fn table(text: &str) -> Option<Reading> {
    let (mut rows, mut row, mut at) = (Vec::new(), Vec::new(), 0);
    loop {
        let end = at + integer_lengths(&text[at..]).pop()?;
        row.push(Value::Integer(text[at..end].parse().ok()?));
        let next =
            text[end..].strip_prefix(',').map(|rest| if rest.starts_with('\n') { rest.trim_start() } else { rest });
        let next = next.filter(|next| !integer_lengths(next).is_empty());
        if next.is_none() || text[end..].starts_with(",\n") {
            rows.push(Value::List(std::mem::take(&mut row)));
        }
        let Some(next) = next else { return Some((Value::List(rows), end)) };
        at = text.len() - next.len();
    }
}

/// An int or an intmat as `print` shows it, in columns.
fn columns(text: &str, square: bool) -> Vec<Reading> {
    let width = first_line(text).split_whitespace().count();
    let (mut lines, mut rows, mut readings) = (Lines::new(text), Vec::new(), Vec::new());
    while let Some(row) = lines.next().and_then(|line| integers(line, "")).filter(|row| row.len() == width) {
        rows.push(Value::List(row));
        if rows.len() == width || !square {
            readings.push((Value::List(rows.clone()), lines.end));
        }
        if rows.len() >= if square { width } else { MAX_ROWS } {
            break;
        }
    }
    readings
}

struct Lines<'a> {
    text: &'a str,
    /// The end of the last line that was taken.
    end: usize,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, end: 0 }
    }

    fn whole(mut self, read: impl FnOnce(&mut Self) -> Option<Value>) -> Vec<Reading> {
        read(&mut self).map(|value| (value, self.end)).into_iter().collect()
    }

    fn rest(&self) -> &'a str {
        self.text[self.end..].strip_prefix('\n').unwrap_or(&self.text[self.end..])
    }

    fn peek(&self) -> &'a str {
        first_line(self.rest())
    }

    fn indent(&self) -> usize {
        self.peek().len() - self.peek().trim_start().len()
    }

    fn next(&mut self) -> Option<&'a str> {
        let line = self.peek();
        self.end = self.text.len() - self.rest().len() + line.len();
        Some(line.trim()).filter(|line| !line.is_empty())
    }

    /// Takes the next line if it starts with `start`, and gives the rest of it.
    fn after(&mut self, start: &str) -> Option<&'a str> {
        let rest = self.peek().trim().strip_prefix(start)?;
        self.next().map(|_| rest)
    }

    /// A list whose brackets are at this depth, or one of its entries.
    fn value(&mut self, depth: usize) -> Option<Value> {
        let mut entries = Vec::new();
        while (entries.is_empty() || self.indent() == INDENT * depth)
            && self.after(&format!("[{}]:", entries.len() + 1)).is_some()
        {
            let is_entry = self.indent() == INDENT * (depth + 1) && depth < MAX_DEPTH;
            entries.push(is_entry.then(|| self.value(depth + 1))??);
        }
        if !entries.is_empty() || self.after("empty list").is_some() {
            return Some(Value::List(entries));
        }
        let start = self.rest().trim_start();
        let (value, length) = table(start)?;
        self.end = self.text.len() - start.len() + length;
        Some(value)
    }

    /// The numbers after the colon in a line that starts with `label`.
    fn labelled(&mut self, label: &str) -> Option<Value> {
        integers(self.after(label)?.trim_start().strip_prefix(':')?, ",()").map(Value::List)
    }

    fn branch(&mut self) -> Option<Value> {
        const LABELS: [&str; 6] = [
            "characteristic exponents",
            "generators of semigroup",
            "Puiseux pairs",
            "degree of the conductor",
            "delta invariant",
            "sequence of multiplicities",
        ];
        LABELS.iter().map(|label| self.labelled(label)).collect::<Option<_>>().map(Value::List)
    }

    fn invariants(&mut self) -> Option<Value> {
        let mut parts = Vec::new();
        while self.after(&format!("--- invariants of branch number {} :", parts.len() + 1)).is_some() {
            parts.push(self.branch()?);
        }
        let count = parts.len();
        if count == 0 {
            return self.branch();
        }
        for title in ["contact numbers", "intersection multiplicities"].into_iter().filter(|_| count > 1) {
            self.after(&format!("-------------- {title}")).and(self.after("branch |")).and(self.after("-------+"))?;
            let rows = (1..count).map(|n| integers(self.after(&format!("{n}  |"))?, ","));
            parts.push(Value::List(rows.collect::<Option<Vec<_>>>()?.concat()));
        }
        parts.push(self.labelled("-------------- delta invariant of the curve")?);
        Some(Value::List(parts))
    }

    /// One sequence, or rows such as `[(1,1),(1)],`.
    fn sequences(&mut self) -> Option<Value> {
        if let Some(sequence) = self.after("The sequence of multiplicities is") {
            return integers(sequence, ",").map(Value::List);
        }
        let mut rows = Vec::new();
        loop {
            let (row, end) = self.after("[(")?.split_once(")]")?;
            let groups = row.split("),(").map(|group| integers(group, ",")).collect::<Option<Vec<_>>>()?;
            let (multiplicities, sizes) = (groups.concat(), groups.iter().map(|group| group.len() as u64));
            let sizes = sizes.chain(std::iter::repeat(0)).take(multiplicities.len()).map(Value::from).collect();
            rows.push(Value::List(vec![Value::List(multiplicities), Value::List(sizes)]));
            if end != "," {
                return Some(Value::List(rows));
            }
        }
    }
}
