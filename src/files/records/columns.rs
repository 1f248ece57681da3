//! `--columns`: which column, key or assigned name holds what.

use std::fmt;
use std::num::NonZeroUsize;
use std::str::FromStr;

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
            let (name, source) = (Name::new(role), source.trim());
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
