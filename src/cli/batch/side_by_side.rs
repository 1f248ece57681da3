//! Several quantities of a record on one line of a table or of CSV, each in its own column.

use super::layout::{Layout, Style, csv_cell, label, place, shown, value_cell};
use crate::checking::Row;
use crate::cli::failure::printable;

/// As wide as `infinity`.
const LEAST_WIDTH: usize = 8;

pub(super) fn header(layout: &Layout) -> String {
    let names = layout.columns.iter().map(|quantity| quantity.name.to_owned());
    match layout.style {
        Style::Csv => format!("file,line,id,{},warnings,error\n", names.collect::<Vec<_>>().join(",")),
        _ => table_line(layout, "query", names, "id"),
    }
}

/// The line for the rows of one record or call.
pub(super) fn line(layout: &Layout, rows: &[Row]) -> String {
    let (first, is_csv) = (&rows[0], layout.style == Style::Csv);
    let has_failed = rows.iter().all(|row| row.value().is_err());
    let values = layout.columns.iter().map(|quantity| {
        match rows.iter().find(|row| row.quantity() == Some(quantity.name)).map(Row::value) {
            Some(Ok(value)) => value.to_string(),
            _ if is_csv => String::new(),
            None if !has_failed => "-".into(),
            _ => "error".into(),
        }
    });
    if !is_csv {
        return table_line(layout, &place(first.file(), first.line()), values, &label(first));
    }
    let warnings = remarks(rows, |row| row.warnings().into_iter().chain(stray_value(layout, row)).collect());
    let errors = remarks(rows, |row| row.message().into_iter().collect());
    let values = values.map(|value| value_cell(&value).into_owned()).collect::<Vec<_>>().join(",");
    let id = label(first);
    let [file, id, warnings, errors] = [first.file(), &id, &warnings, &errors].map(csv_cell);
    format!("{file},{},{id},{values},{warnings},{errors}\n", shown(first.line()))
}

/// The value of a row that has no column, because its record names its own quantity.
pub(super) fn stray_value(layout: &Layout, row: &Row) -> Option<String> {
    let (quantity, value) = (row.quantity()?, row.value().ok()?);
    let is_stray = !layout.columns.is_empty() && layout.columns.iter().all(|column| column.name != quantity);
    is_stray.then(|| format!("the record asks for `{quantity}`, which has no column here; it is {value}"))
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

fn table_line(layout: &Layout, place: &str, values: impl Iterator<Item = String>, id: &str) -> String {
    let mut line = format!("{place:width$}  ", width = layout.place_width);
    for (quantity, value) in layout.columns.iter().zip(values) {
        line += &format!("{:>width$}  ", printable(&value), width = quantity.name.len().max(LEAST_WIDTH));
    }
    line += &printable(id);
    line.truncate(line.trim_end().len());
    line + "\n"
}
