//! What a file of records is read for, and the command that would read it otherwise.

use super::cells::Record;
use super::columns::Columns;
use super::models;
use super::names::Key;
use super::numbers::respell_floats;
use crate::error::excerpt;
use crate::files::quoted;
use crate::quantities::{Arity, MULTIPLICITY, Quantity, Scope};

/// The most names that a message lists.
pub(super) const MOST_LISTED: usize = 12;

#[derive(Clone)]
pub(crate) struct Purpose {
    /// The file, as a command would call it.
    pub(crate) file: String,
    pub(crate) quantities: Vec<&'static Quantity>,
    pub(crate) columns: Option<Columns>,
    pub(crate) checks: bool,
    pub(crate) is_argument: bool,
}

impl Purpose {
    /// How many curves a record is expected to have.
    pub(crate) fn arity(&self) -> Arity {
        let has_one = self.columns.as_ref().is_some_and(Columns::has_one_curve);
        self.quantities.first().map_or(if has_one { Arity::One } else { Arity::Two }, |quantity| quantity.arity)
    }

    /// Writes out the floats and the model in `record`. Its notes become warnings, but for those that were `told`.
    pub(crate) fn finish(&self, record: &mut Record, told: &mut Vec<&'static str>) {
        respell_floats(record);
        let own = record.get(Key::Quantity).and_then(|cell| Quantity::named(cell.as_text()?).ok());
        let claimed = || {
            let named = |key| if let Key::Named(quantity) = key { Some(quantity) } else { None };
            // Beside two curves, `multiplicity` is their intersection multiplicity.
            record.cells.iter().filter_map(|cell| named(cell.0.key)).find(|&quantity| *quantity != MULTIPLICITY)
        };
        let quantity = own.or(self.quantities.first().copied()).or_else(claimed);
        let takes_one = quantity.is_some_and(|quantity| quantity.arity == Arity::One);
        let is_whole = quantity.is_some_and(|quantity| quantity.scope == Scope::Global);
        let note = models::expand(record, takes_one, is_whole);
        for note in std::mem::take(&mut record.notes).into_iter().chain(note) {
            if self.is_argument {
                // Every command reads a pair in round brackets in this way.
                record.warnings.extend((note != models::PARAMETRISATION).then(|| note.into()));
            } else if !told.contains(&note) {
                told.push(note);
                record.warnings.push(format!("here and below, {note}"));
            }
        }
    }

    /// A line for a POSIX shell that takes the curves from these columns, and perhaps a claim from that one.
    pub(super) fn command(&self, curves: &[String], claim: Option<String>) -> String {
        let file = if self.file.starts_with('-') && self.file != "-" { "./" } else { "" }.to_owned() + &self.file;
        let mut line = format!("imult {} {}", if self.checks { "check" } else { "batch" }, quoted(&file));
        let quantities: Vec<_> = self.quantities.iter().map(|quantity| quantity.name).collect();
        let has_pair = curves.len() > 1 && (quantities.is_empty() || self.arity() != Arity::One);
        if !quantities.is_empty() && (has_pair || self.arity() != Arity::Two) {
            line += &format!(" --quantity {}", quantities.join(","));
        } else if !has_pair {
            line += " --quantity genus";
        }
        let roles = ["f", "g"].into_iter().zip(curves).take(1 + usize::from(has_pair));
        let roles: Vec<_> = roles
            .chain(claim.iter().map(|claim| ("expected", claim)))
            .map(|(role, at)| format!("{role}={at}"))
            .collect();
        if roles.is_empty() { line } else { format!("{line} --columns {}", quoted(&roles.join(","))) }
    }

    /// Lists the columns or keys `written`, and shows how to read curves from those at the places `curves`.
    pub(super) fn advice(&self, kind: &str, written: &[String], curves: &[usize]) -> String {
        let source = |&n: &usize| match written.get(n) {
            Some(name) if name.starts_with(char::is_alphabetic) && !name.contains([',', '\n']) => name.clone(),
            _ => (n + 1).to_string(),
        };
        let curves: Vec<_> = if curves.is_empty() { &[0] } else { curves }.iter().map(source).collect();
        format!("its {kind} are {}; name the curves, as in: {}", listed(written), self.command(&curves, None))
    }
}

/// Names from a file, to be shown in a message.
pub(super) fn listed(names: &[String]) -> String {
    let mut shown: Vec<_> = names.iter().take(MOST_LISTED).map(|name| format!("`{}`", excerpt(name))).collect();
    shown.extend((names.len() > MOST_LISTED).then(|| "...".to_owned()));
    shown.join(", ")
}
