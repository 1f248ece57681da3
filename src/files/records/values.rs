//! The value of one statement as records: a curve, a pair, a list of them, or the rows of a database.

use std::sync::Arc;

use super::cells::{Cell, Record};
use super::headings::Headings;
use super::models::{holds_curve, is_curve_name, is_model};
use super::names::{Key, Name};
use super::purpose::Purpose;
use super::scope::{Ring, Scope};
use super::shapes::{call, closed_length, cut, folded, inside, is_number, items, names, unquoted};
use super::statements::Statement;
use crate::error::excerpt;
use crate::quantities::Arity;

/// The constructors, [`folded`], whose arguments are polynomials, but for the space that they lie in.
const CURVES: [&str; 8] = [
    "curve",
    "scheme",
    "ideal",
    "planecurve",
    "affineplanecurve",
    "projectiveplanecurve",
    "affinecurve",
    "projectivecurve",
];
/// How the languages write a value that is missing.
const NOTHING: [&str; 5] = ["None", "null", "NULL", "nothing", "Null"];

/// A value that is not a list, or one item of a list.
pub(super) struct Entry<'a> {
    pub(super) line: usize,
    pub(super) id: String,
    pub(super) text: &'a str,
}

/// What a constructor stands for.
struct Construction {
    /// A polynomial or a list.
    text: String,
    name: &'static str,
    space: Option<Arc<Ring>>,
}

/// The items of a statement's list, after `before` in its earlier parts.
pub(super) fn entries(statement: &Statement, before: usize) -> Option<Vec<Entry<'_>>> {
    let value = statement.value.trim_end_matches('~');
    let mut list = items(value)?;
    // PARI's braces around a vector.
    if let [only] = list[..]
        && value.starts_with("{[")
    {
        list = items(only)?;
    }
    let (mut line, mut counted) = (statement.line, 0);
    let entry = |(n, text): (usize, &'_ str)| {
        let start = text.as_ptr().addr() - value.as_ptr().addr();
        line += memchr::memchr_iter(b'\n', &value.as_bytes()[counted..start]).count();
        counted = start;
        let text = &value[start..start + text.len()];
        let ruled = ["->", "=>"].into_iter().find_map(|arrow| text.split_once(arrow));
        let ruled = ruled.and_then(|(key, text)| Some((unquoted(key).or(is_number(key).then_some(key))?, text)));
        match (ruled, &*statement.target) {
            (Some((key, text)), _) => Entry { line, id: key.trim().into(), text: text.trim() },
            (None, "") => Entry { line, id: String::new(), text },
            (None, name) => Entry { line, id: format!("{name}[{}]", before + n + 1), text },
        }
    };
    Some(list.into_iter().enumerate().map(entry).collect())
}

/// A cell of a row, as a table would have it.
pub(super) fn cell(text: &str) -> String {
    if NOTHING.contains(&text) { String::new() } else { unquoted(text).unwrap_or(text).into() }
}

/// Whether a list of numbers under this name holds curves, and no matrix or factorisation.
fn may_hold_models(name: &str) -> bool {
    let folded = folded(name);
    let name = folded.trim_end_matches('s');
    ["", "data", "curve", "equation"].contains(&name) || is_curve_name(name) || is_curve_name(&folded)
}

/// Reads values in the light of what the file has declared.
pub(super) struct Values<'a> {
    pub(super) scope: &'a Scope,
    pub(super) purpose: &'a Purpose,
    /// The names that the file gives to the cells of a row.
    pub(super) columns: &'a [String],
}

impl Values<'_> {
    fn construction(&self, text: &str) -> Option<Construction> {
        // Magma may name the universe of a list before its first item.
        if let [universe, item] = cut(text, &['|'])[..] {
            let space = Some(self.scope.named_ring(universe.trim())?);
            return Some(Construction { text: item.trim().into(), name: "f", space });
        }
        let (name, mut arguments) = call(text)?;
        let mut space = None;
        arguments.retain(|argument| {
            let ring = self.scope.short_ring(argument);
            space = space.take().or(ring.clone());
            ring.is_none() && *argument != "QQ"
        });
        let (text, name) = match (&*folded(name), &arguments[..]) {
            ("hyperellipticcurve", [list]) if is_model(list) && items(list)?.len() == 2 => ((*list).into(), "f"),
            ("hyperellipticcurve" | "ellipticcurve", [f] | [f, _]) if items(f).is_none() => {
                let [f, h] = [f, arguments.get(1).unwrap_or(&"0")].map(|argument| {
                    // Magma makes a polynomial from its coefficients as `R![…]`.
                    let made = argument
                        .split_once('!')
                        .and_then(|(ring, list)| Some((self.scope.named_ring(ring.trim())?, list)));
                    let (ring, list) = made.unzip();
                    space = space.take().or(ring);
                    list.unwrap_or(self.scope.value(argument))
                });
                (Some(format!("[{f}, {h}]")).filter(|model| is_model(model))?, "f")
            }
            ("ellipticcurve" | "ellinit", [list]) => ((*list).into(), "ainvs"),
            (name, [only]) if CURVES.contains(&name) => ((*only).into(), "f"),
            (name, [_, ..]) if CURVES.contains(&name) => (format!("[{}]", arguments.join(", ")), "f"),
            _ => return None,
        };
        Some(Construction { text, name, space })
    }

    /// Whether a text is a polynomial with enough variables to be asked about, and with none in a denominator.
    fn is_polynomial(&self, text: &str) -> bool {
        let divides = |rest: &str| {
            let rest = rest.trim_start();
            let length =
                if rest.starts_with('(') { closed_length(rest) } else { rest.find(|c: char| !c.is_alphanumeric()) };
            self.scope.variables(&rest[..length.unwrap_or(rest.len())]).is_some_and(|found| !found.is_empty())
        };
        let needed = if self.purpose.arity() == Arity::One { 2 } else { 1 };
        self.scope.variables(text).is_some_and(|found| found.len() >= needed)
            && !text.contains([':', '<', '>', '!', ';'])
            && !text.split('/').skip(1).any(divides)
    }

    /// Whether a value that is assigned to `name` is a curve or holds some. Lists lie at most `depth` deep.
    pub(super) fn holds_curves(&self, name: &str, text: &str, depth: usize) -> bool {
        if let Some(made) = self.construction(text) {
            return made.name == "ainvs" || depth > 0 && self.holds_curves("", &made.text, depth - 1);
        }
        let Some(list) = items(text) else {
            return unquoted(text)
                .map_or_else(|| self.is_polynomial(text), |text| text.contains('^') && holds_curve(text));
        };
        let is_trusted = may_hold_models(name) || depth < 2 && names(text).next().is_some();
        is_trusted && is_model(text)
            || depth > 0 && list.into_iter().any(|item| self.holds_curves(name, item, depth - 1))
    }

    /// Whether a value lies in a ring of more variables than the plane has, or seems to.
    pub(super) fn lies_in_space(&self, text: &str) -> bool {
        match self.scope.ring_of(text, None) {
            Ok(Some(ring)) if !ring.variables.is_empty() => ring.variables.len() > 3,
            _ => self.is_space_curve(text),
        }
    }

    /// Whether the polynomials of a list have more coordinates between them than the plane has.
    pub(super) fn is_space_curve(&self, text: &str) -> bool {
        let is_coordinate = |name: &&&str| !["a", "b", "c", "i", "I"].contains(name);
        let count = |text| self.scope.variables(text).map_or(0, |all| all.iter().filter(is_coordinate).count());
        let has_wide_item = |list: Vec<_>| list.into_iter().any(|item| items(item).is_none() && count(item) > 2);
        count(text) > 3 && items(text).is_some_and(has_wide_item)
    }

    /// The record in which `entry` is the cell `name`: one curve, or several.
    pub(super) fn curves(&self, entry: &Entry<'_>, mut name: Name) -> Record {
        let made = self.construction(entry.text);
        let (text, space) = made.as_ref().map_or((entry.text, None), |made| (&made.text, made.space.clone()));
        if made.as_ref().is_some_and(|made| made.name == "ainvs") {
            name.text = "ainvs".into();
        }
        let text = unquoted(text).unwrap_or(text);
        let mut record = Record::new(entry.line);
        record.set(Name::new("id"), Cell::Text(entry.id.clone()));
        let list = items(text).filter(|_| self.purpose.arity() != Arity::One && name.key == Key::Curves);
        let texts = |list: Vec<&str>| Cell::List(list.into_iter().map(|item| Cell::Text(cell(item))).collect());
        record.set(name, list.map_or_else(|| Cell::Text(text.into()), texts));
        // `EllipticCurve` and `ellinit` take the field from their numbers, whatever ring was declared before.
        let has_own_field = made.as_ref().is_some_and(|made| made.name == "ainvs") && names(text).next().is_none();
        if !has_own_field || space.is_some() {
            self.add_ring(&mut record, text, space);
        }
        record
    }

    /// The record in an item of a list, which may be a row with other cells than curves.
    pub(super) fn item(&self, entry: &Entry<'_>) -> Record {
        let is_curve = |text: &&str| unquoted(text).map_or_else(|| self.holds_curves("", text, 1), holds_curve);
        let has_names = !self.columns.is_empty() || self.purpose.columns.as_ref().is_some_and(|all| !all.has_names());
        let has_others = |row: &[&str]| row.iter().any(is_curve) && !row.iter().all(is_curve);
        let is_row = |row: &Vec<&str>| match self.purpose.arity() {
            _ if has_names => true,
            Arity::One => !is_model(entry.text) && has_others(row),
            Arity::Two => row.len() > 2 && has_others(row),
            Arity::Any => false,
        };
        let Some(row) = items(entry.text).filter(is_row) else {
            return self.curves(entry, Name::new(if self.purpose.arity() == Arity::One { "f" } else { "curves" }));
        };
        let curves: Vec<_> = (0..row.len()).filter(|&n| is_curve(&row[n])).collect();
        let advice = |reason: &str| format!("{reason}; {}", self.purpose.advice("columns", self.columns, &curves));
        let headings = match &self.purpose.columns {
            _ if !self.columns.is_empty() && self.columns.len() != row.len() => {
                Err(format!("the row has {} cells, but `columns` has {}", row.len(), self.columns.len()))
            }
            Some(columns) => Headings::picked(columns, self.columns, row.len()),
            None if self.columns.is_empty() => Headings::guessed(&row, &curves, true, self.purpose),
            None => Some(Headings::named(self.columns))
                .filter(|headings| headings.curve_place().is_some())
                .ok_or_else(|| advice("no column has a name for a curve")),
        };
        let mut record = match headings {
            Ok(headings) => headings.record(entry.line, row.iter().map(|text| cell(text)).collect()),
            Err(reason) => return Record::failed(entry.line, reason),
        };
        let mut polynomials = String::new();
        for (name, cell) in &mut record.cells {
            if let (Key::F | Key::G | Key::H | Key::Curve | Key::Curves | Key::Numbered(..), Cell::Text(text)) =
                (name.key, cell)
            {
                if let Some(made) = self.construction(text).filter(|made| made.space.is_none()) {
                    *text = made.text;
                }
                polynomials.extend([text, " "]);
            }
        }
        self.add_ring(&mut record, &polynomials, None);
        record
    }

    /// Gives `record` the field and the variables of the polynomials in `text`, unless it has its own.
    fn add_ring(&self, record: &mut Record, text: &str, space: Option<Arc<Ring>>) {
        let ring = match self.scope.ring_of(text, space) {
            Ok(Some(ring)) => ring,
            Ok(None) => return,
            Err(reason) => return record.fail(reason),
        };
        match &ring.field {
            _ if record.get(Key::Field).or(record.get(Key::Characteristic)).is_some() => {}
            Ok(field) => record.set(Name::new("field"), Cell::Text(field.clone())),
            Err(text) => record.fail(format!("the field of the ring cannot be told from `{}`", excerpt(text))),
        }
        let has = |variable: &String| names(text).any(|name| name == variable);
        let variables = match &ring.variables[..] {
            // A model has its own variables, and those of a larger space are not all the curve's.
            _ if is_model(text) || inside(text).is_some() && names(text).next().is_none() => return,
            _ if names(text).any(|name| name.starts_with('$')) => return,
            [x, y, z] if !has(z) && has(x) && has(y) => &ring.variables[..2],
            [_, _] | [_, _, _] => &ring.variables,
            _ => return,
        };
        record.set(Name::new("vars"), Cell::Text(variables.join(",")));
    }
}
