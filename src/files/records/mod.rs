//! A record of any format: named cells, which become a query.

pub(super) mod json;
pub(super) mod plain;
pub(super) mod table;

use serde_json::Value;

use crate::error::Error;
use crate::files::notation::{Fault, Fields, Notation};
use crate::files::{Claim, invalid};
use crate::multiplicity::Multiplicity;
use crate::options::Options;
use crate::quantities::{INTERSECTION_MULTIPLICITY, Place, Question};
use crate::syntax::Reading;

/// The cells that mean something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    F,
    G,
    Id,
    Point,
    Field,
    Vars,
    Expected,
}

const KEYS: [(Key, &str); 7] = [
    (Key::F, "f"),
    (Key::G, "g"),
    (Key::Id, "id"),
    (Key::Point, "point"),
    (Key::Field, "field"),
    (Key::Vars, "vars"),
    (Key::Expected, "expected"),
];

impl Key {
    pub(crate) fn named(name: &str) -> Option<Self> {
        KEYS.into_iter().find(|(_, known)| name.trim().eq_ignore_ascii_case(known)).map(|(key, _)| key)
    }

    fn name(self) -> &'static str {
        KEYS[self as usize].1
    }
}

/// A value as a file gives it.
pub(crate) enum Cell {
    Missing,
    Text(String),
    /// The digits as they were written.
    Number(String),
    List(Vec<Cell>),
    Other,
}

#[derive(Debug)]
pub(crate) struct Record {
    pub(crate) line: usize,
    texts: [Option<String>; KEYS.len()],
    id_is_number: bool,
    /// Whether the curves come from a ring that may not have been over Q.
    pub(crate) lost_its_ring: bool,
    error: Option<Error>,
}

impl Record {
    pub(crate) fn new(line: usize) -> Self {
        Self { line, texts: Default::default(), id_is_number: false, lost_its_ring: false, error: None }
    }

    /// Marks the record as bad. The first reason is kept.
    pub(crate) fn fail(&mut self, error: Error) {
        self.error.get_or_insert(error);
    }

    pub(crate) fn set(&mut self, key: Key, cell: Cell) {
        self.id_is_number |= key == Key::Id && matches!(cell, Cell::Number(_));
        let text = match (key, cell) {
            (_, Cell::Missing) => return,
            (_, Cell::Text(text) | Cell::Number(text)) => Some(text),
            (Key::Point, Cell::List(cells)) if cells.len() == 3 => join(cells, ":"),
            (Key::Point, Cell::List(cells)) if cells.len() == 2 => join(cells, ","),
            (Key::Vars | Key::Id, Cell::List(cells)) => join(cells, ","),
            (Key::Expected, _) => Some("a value of another type".into()),
            (Key::Id, _) => return,
            _ => None,
        };
        match (text, self.text(key)) {
            (Some(text), _) if text.trim().is_empty() => {}
            (Some(text), Some(earlier)) if text != earlier => {
                self.fail(invalid(format!("`{}` is given twice", key.name())));
            }
            (Some(text), _) => self.texts[key as usize] = Some(text),
            (None, _) if key == Key::Point => {
                self.fail(invalid("`point` must be a string, or a list of 2 or 3 coordinates"))
            }
            (None, _) => self.fail(invalid(format!("`{}` must be a string", key.name()))),
        }
    }

    fn text(&self, key: Key) -> Option<&str> {
        self.texts[key as usize].as_deref()
    }

    /// The id, which stays an integer if JSON gave it as one.
    pub(crate) fn id(&self) -> Option<Value> {
        let text = self.text(Key::Id)?;
        Some(text.parse::<i64>().ok().filter(|_| self.id_is_number).map_or_else(|| text.into(), Value::from))
    }

    /// The claim, with a warning if it cannot be read.
    pub(crate) fn claim(&self) -> (Claim, Option<String>) {
        let Some(text) = self.text(Key::Expected).map(str::trim) else { return (Claim::Absent, None) };
        let Some(value) = claimed_value(text) else {
            let shown: String = text.chars().take(40).collect();
            return (
                Claim::Unreadable,
                Some(format!("`expected` must be a whole number or `infinity`, but is: {shown}")),
            );
        };
        (Claim::Comparable(value.into()), None)
    }

    /// Parses the cells to a question and its warnings. A missing cell falls back on `notation`.
    pub(crate) fn question(
        &self,
        notation: &Notation,
        fields: &mut Fields,
        options: &Options,
    ) -> Result<(Question, Vec<String>), Fault> {
        if let Some(error) = &self.error {
            return Err(error.clone().into());
        }
        let curve = |key: Key| self.text(key).ok_or_else(|| invalid(format!("the record has no `{}`", key.name())));
        let texts = [curve(Key::F)?, curve(Key::G)?];
        let plane = notation.plane(self.text(Key::Field), self.text(Key::Vars), fields, options)?;
        let point = self.text(Key::Point).or(notation.point.as_deref());
        let Reading { curves, point, mut warnings } = plane.curves_at(|n| ["f", "g"][n].into(), &texts, point)?;
        if self.lost_its_ring && notation.field.is_none() {
            warnings.push("the file names no ring, so it is read over QQ; --field names the field".into());
        }
        Ok((Question::new(&INTERSECTION_MULTIPLICITY, curves, Place::Point(point)), warnings))
    }
}

fn claimed_value(text: &str) -> Option<Multiplicity> {
    if let Ok(n) = text.parse() {
        return Some(Multiplicity::Finite(n));
    }
    if ["infinity", "inf", "oo", "∞", "−1"].iter().any(|word| text.trim_start_matches('+').eq_ignore_ascii_case(word))
    {
        return Some(Multiplicity::Infinite);
    }
    // Spreadsheets turn 12 into 12.0 or 1.2E+01, and a float is exact on so few digits. But 12.000 may be 12000.
    let is_short = text.len() <= f64::DIGITS as usize && !text.ends_with(".000");
    let value =
        text.parse::<f64>().ok().filter(|value| is_short && value.fract() == 0.0 && (-1.0..1e15).contains(value))?;
    Some(if value == -1.0 { Multiplicity::Infinite } else { Multiplicity::Finite(value as u64) })
}

fn join(cells: Vec<Cell>, separator: &str) -> Option<String> {
    let text = |cell| if let Cell::Text(text) | Cell::Number(text) = cell { Some(text) } else { None };
    Some(cells.into_iter().map(text).collect::<Option<Vec<_>>>()?.join(separator))
}
