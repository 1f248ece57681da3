//! `--columns`: which column, key or assigned name holds what.

use std::fmt;
use std::num::NonZeroUsize;
use std::str::FromStr;

use super::models::is_curve_name;
use super::names::{Key, Name};
use crate::error::{Error, Result, excerpt};
use crate::files::invalid;

/// Where a file keeps a value.
#[derive(Clone, Debug, PartialEq)]
enum Source {
    Position(NonZeroUsize),
    Named(String),
}

/// The cells that are read, each with the name under which it is read.
#[derive(Clone, Debug)]
pub(crate) struct Columns(Vec<(Name, Source)>);

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut columns: Vec<(Name, Source)> = Vec::new();
        for part in text.split(',') {
            // `genus` is short for `genus=genus`.
            let (role, source) = part.split_once('=').unwrap_or((part, part));
            let (mut name, source) = (Name::new(role), source.trim());
            if is_curve_name(role) {
                name.key = Key::Curve;
            }
            let refuse = |reason: &str| Err(invalid(format!("in --columns, `{}` {reason}", excerpt(part.trim()))));
            if name.key == Key::Other {
                return refuse("must start with what the column holds: f, g, id, point, field, expected or a quantity");
            }
            if columns.iter().any(|(earlier, _)| earlier.key == name.key) {
                return refuse("gives a second column the same meaning");
            }
            let source = match source.parse() {
                Ok(position) => Source::Position(position),
                Err(_) if source.bytes().all(|byte| byte.is_ascii_digit()) => {
                    return refuse("must end with the name of a column, or its position from 1");
                }
                Err(_) => Source::Named(source.to_owned()),
            };
            columns.push((name, source));
        }
        if !columns.iter().any(|column| is_curve(column.0.key)) {
            return Err(invalid(
                "only the cells that --columns names are used, so it must name the curves: add f=NAME",
            ));
        }
        Ok(Self(columns))
    }
}

impl fmt::Display for Columns {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (n, (name, source)) in self.0.iter().enumerate() {
            write!(out, "{}{}=", if n > 0 { "," } else { "" }, name.text)?;
            match source {
                Source::Position(position) => position.fmt(out)?,
                Source::Named(name) => name.fmt(out)?,
            }
        }
        Ok(())
    }
}

/// Whether a cell of this meaning holds curves.
pub(super) fn is_curve(key: Key) -> bool {
    matches!(key, Key::F | Key::G | Key::H | Key::Curve | Key::Curves | Key::Numbered(..))
}

impl Columns {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn has_one_curve(&self) -> bool {
        !self.0.iter().any(|column| matches!(column.0.key, Key::G | Key::Curves | Key::Numbered(..)))
    }

    /// The sources that are given by name, each with its role.
    fn named(&self) -> impl Iterator<Item = (&Name, &str)> {
        self.0
            .iter()
            .filter_map(|(role, source)| if let Source::Named(name) = source { Some((role, &**name)) } else { None })
    }

    pub(super) fn has_names(&self) -> bool {
        self.named().next().is_some()
    }

    /// Whether every name that is asked for is among those `written`.
    pub(super) fn fits(&self, written: &[String]) -> bool {
        self.named().all(|(_, name)| place(written, name).is_some())
    }

    /// The roles of the value that is assigned to `target`.
    pub(super) fn roles(&self, target: &str) -> impl Iterator<Item = &Name> {
        self.named().filter(move |column| column.1 == target).map(|column| column.0)
    }

    /// The first name that was asked for and is not found, which is told from its role and itself.
    pub(super) fn missing(&self, is_found: impl Fn(&Name, &str) -> bool) -> Option<&str> {
        self.named().find(|(role, name)| !is_found(role, name)).map(|column| column.1)
    }

    /// The place of each role among `width` columns, whose names are `written` if they have any.
    pub(super) fn places(
        &self,
        written: &[String],
        width: usize,
    ) -> impl Iterator<Item = Result<(usize, Name), String>> {
        self.0.iter().map(move |(role, source)| {
            let found = match source {
                Source::Position(position) if position.get() <= width => position.get() - 1,
                Source::Position(position) => return Err(format!("there is no column {position}")),
                Source::Named(name) => {
                    place(written, name).ok_or_else(|| format!("there is no column `{}`", excerpt(name)))?
                }
            };
            // A database's name tells how a list of numbers is meant.
            let text = written.get(found).filter(|name| is_curve(role.key) && is_curve_name(name));
            Ok((found, text.map_or_else(|| role.clone(), |text| Name { key: role.key, text: text.clone().into() })))
        })
    }
}

/// The place of a name, in its own letter case if that is there.
fn place(written: &[String], name: &str) -> Option<usize> {
    let exact = written.iter().position(|other| other == name);
    exact.or_else(|| written.iter().position(|other| other.eq_ignore_ascii_case(name)))
}
