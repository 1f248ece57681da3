//! Several quantities of a record on one line of a table or of CSV, each in its own column.

use super::style::{csv_cell, label, place, shown, value_cell};
use crate::checking::Row;
use crate::cli::failure::printable;
use crate::quantities::Quantity;

/// As wide as `infinity`.
const LEAST_WIDTH: usize = 8;

#[derive(Clone)]
pub(super) struct SideBySide {
    pub(super) is_csv: bool,
    pub(super) place_width: usize,
    pub(super) quantities: Vec<&'static Quantity>,
}

impl SideBySide {
    pub(super) fn header(&self) -> String {
        let names = self.quantities.iter().map(|quantity| quantity.name.to_owned());
        match self.is_csv {
            true => format!("file,line,id,{},warnings,error\n", names.collect::<Vec<_>>().join(",")),
            false => self.table_line("query", names, "id"),
        }
    }

    /// The line for the rows of one record or call.
    pub(super) fn line(&self, rows: &[Row]) -> String {
        let (first, is_csv) = (&rows[0], self.is_csv);
        let has_failed = rows.iter().all(|row| row.value().is_err());
        let values = self.quantities.iter().map(|quantity| {
            match rows.iter().find(|row| row.quantity() == Some(quantity.name)).map(Row::value) {
                Some(Ok(value)) => value.to_string(),
                _ if is_csv => String::new(),
                None if !has_failed => "-".into(),
                _ => "error".into(),
            }
        });
        if !is_csv {
            return self.table_line(&place(first.file(), first.line()), values, &label(first));
        }
        let warnings = remarks(rows, |row| row.warnings().into_iter().chain(self.stray_value(row)).collect());
        let errors = remarks(rows, |row| row.message().into_iter().collect());
        let values = values.map(|value| value_cell(&value).into_owned()).collect::<Vec<_>>().join(",");
        let id = label(first);
        let [file, id, warnings, errors] = [first.file(), &id, &warnings, &errors].map(csv_cell);
        format!("{file},{},{id},{values},{warnings},{errors}\n", shown(first.line()))
    }

    /// The value of a row that has no column, because its record names its own quantity.
    pub(super) fn stray_value(&self, row: &Row) -> Option<String> {
        let (quantity, value) = (row.quantity()?, row.value().ok()?);
        let is_stray = self.quantities.iter().all(|column| column.name != quantity);
        is_stray.then(|| format!("the record asks for `{quantity}`, which has no column here; it is {value}"))
    }

    fn table_line(&self, place: &str, values: impl Iterator<Item = String>, id: &str) -> String {
        let mut line = format!("{place:width$}  ", width = self.place_width);
        for (quantity, value) in self.quantities.iter().zip(values) {
            line += &format!("{:>width$}  ", printable(&value), width = quantity.name.len().max(LEAST_WIDTH));
        }
        line += &printable(id);
        line.truncate(line.trim_end().len());
        line + "\n"
    }
}

/// What is said about the rows, each thing once. What does not hold for all of them is put under its quantity.
fn remarks(rows: &[Row], of: impl Fn(&Row) -> Vec<String>) -> String {
    let said: Vec<_> = rows.iter().map(of).collect();
    let mut remarks = Vec::new();
    for (n, (row, texts)) in rows.iter().zip(&said).enumerate() {
        for text in texts {
            match said.iter().all(|texts| texts.contains(text)) {
                true => remarks.extend((n == 0).then(|| text.clone())),
                false => remarks.push(format!("{}: {text}", row.quantity().unwrap_or_default())),
            }
        }
    }
    remarks.join("; ")
}
