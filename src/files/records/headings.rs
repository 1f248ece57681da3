//! What each column of a table holds: by its name, by `--columns`, or by its look.

use super::cells::{Cell, LOST_CELL, Record, starts_with_lost_cell};
use super::columns::Columns;
use super::models::is_curve_name;
use super::names::{Key, Name};
use super::purpose::Purpose;
use super::shapes::{folded, is_number};
use crate::quantities::Arity;

#[derive(Clone, PartialEq)]
pub(super) struct Headings {
    pub(super) width: usize,
    /// The places that are read, rising, each with its name.
    used: Vec<(usize, Name)>,
}

fn unnamed(place: usize) -> Name {
    Name { key: Key::Other, text: format!("column {}", place + 1).into() }
}

/// Gives a database's names for the curve and for its label their meaning, where no usual name has it.
pub(super) fn adopt_names<'a>(names: impl Iterator<Item = &'a mut Name>) {
    let (mut others, known): (Vec<_>, Vec<_>) = names.partition(|name| name.key == Key::Other);
    let mut adopt = |key, taken: &[Key], fits: fn(&str) -> bool| {
        let is_free = !known.iter().any(|name| taken.contains(&name.key));
        others.iter_mut().filter(|name| is_free && fits(&name.text)).take(1).for_each(|name| name.key = key);
    };
    adopt(Key::Curve, &[Key::F, Key::Curve, Key::Curves], is_curve_name);
    adopt(Key::Id, &[Key::Id], |name| ["label", "lmfdblabel", "curvelabel"].contains(&&*folded(name)));
}

impl Headings {
    /// The columns of a header, as they are named.
    pub(super) fn named(written: &[String]) -> Self {
        let name = |(n, cell): (usize, &String)| (n, if cell.is_empty() { unnamed(n) } else { Name::new(cell) });
        let mut used: Vec<_> = written.iter().enumerate().map(name).collect();
        adopt_names(used.iter_mut().map(|column| &mut column.1));
        Self { width: written.len(), used }
    }

    /// Those that `columns` picks from so many, which have the names `written` if there is a header.
    pub(super) fn picked(columns: &Columns, written: &[String], width: usize) -> Result<Self, String> {
        let mut used = columns.places(written, width).collect::<Result<Vec<_>, _>>()?;
        used.sort_by_key(|column| column.0);
        Ok(Self { width, used })
    }

    /// The columns of a table that has no header, a typical `row` of which has its curves at the places `curves`.
    /// The first column is the id, unless it is a curve. Fails with advice if another reading is as natural.
    pub(super) fn guessed(row: &[&str], curves: &[usize], has_ids: bool, purpose: &Purpose) -> Result<Self, String> {
        let filled = || (0..row.len()).filter(|&n| !row[n].is_empty());
        let id = filled().next().filter(|first| !curves.contains(first));
        let others: Vec<_> = filled().filter(|n| !curves.contains(n)).collect();
        let number = others.iter().rev().find(|&&n| is_number(row[n]) && !(has_ids && Some(n) == id));
        let is_clear = match purpose.arity() {
            Arity::One => curves.len() == 1,
            // Beside a pair there is often its point.
            arity => (arity == Arity::Any || curves.len() == 2) && others.len() == usize::from(id.is_some()),
        };
        if !is_clear || purpose.checks && number.is_some() {
            let position = |n: &usize| (n + 1).to_string();
            let command = purpose.command(
                &curves.iter().map(position).collect::<Vec<_>>(),
                number.filter(|_| purpose.checks).map(position),
            );
            let numbers = number.map(|n| format!(", and column {} holds bare numbers", n + 1)).unwrap_or_default();
            return Err(format!(
                "no header names the {} columns{numbers}; say what they hold, as in: {command}",
                row.len()
            ));
        }
        let name = |n| match curves.iter().position(|&curve| curve == n) {
            Some(0) if curves.len() == 1 => Name::new("f"),
            Some(rank) => Name::new(&format!("f{}", rank + 1)),
            None if Some(n) == id => Name::new("id"),
            None => unnamed(n),
        };
        Ok(Self { width: row.len(), used: (0..row.len()).map(|n| (n, name(n))).collect() })
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = Key> {
        self.used.iter().map(|column| column.1.key)
    }

    /// The meaning of the first column.
    pub(super) fn first_key(&self) -> Key {
        self.used.first().filter(|column| column.0 == 0).map_or(Key::Other, |column| column.1.key)
    }

    /// The place of the first column of curves.
    pub(super) fn curve_place(&self) -> Option<usize> {
        let place = |is: fn(Key) -> bool| self.used.iter().find(|column| is(column.1.key)).map(|column| column.0);
        let has_two_numbered = || self.keys().filter(|key| matches!(key, Key::Numbered(..))).count() > 1;
        place(|key| matches!(key, Key::F | Key::Curve | Key::Curves))
            .or_else(|| place(|key| matches!(key, Key::Numbered(..))).filter(|_| has_two_numbered()))
    }

    pub(super) fn record(&self, line: usize, mut cells: Vec<String>) -> Record {
        let mut record = Record::new(line);
        if matches!(self.first_key(), Key::F | Key::G) && cells.first().is_some_and(|cell| starts_with_lost_cell(cell))
        {
            record.fail(LOST_CELL);
        }
        for (n, (place, name)) in self.used.iter().enumerate() {
            let Some(cell) = cells.get_mut(*place) else { break };
            let is_used_again = self.used.get(n + 1).is_some_and(|next| next.0 == *place);
            record.set(name.clone(), Cell::Text(if is_used_again { cell.clone() } else { std::mem::take(cell) }));
        }
        record
    }
}
