//! `check`, `batch` and `tally`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use imult::{FileOptions, Options, Row, Rows, Value};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::request::with_backend;
use crate::rows::{exceptions_row, object};
use crate::worker;

/// The attributes of `imult._files.Job`.
#[derive(FromPyObject)]
pub(crate) struct Job {
    path: PathBuf,
    checks: bool,
    field: Option<String>,
    variables: Option<String>,
    point: Option<String>,
    quantity: Option<String>,
    columns: Option<String>,
    with_output: Option<PathBuf>,
    run: bool,
    singular: Option<PathBuf>,
    sage: Option<PathBuf>,
    jobs: Option<NonZeroUsize>,
    verify: bool,
    backend: String,
    timeout: Option<f64>,
}

impl Job {
    fn start(&self, options: Options) -> imult::Result<Rows> {
        let mut options = with_backend(options, &self.backend)?;
        if let Some(seconds) = self.timeout {
            options = options.timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        let mut how = FileOptions::default().options(&options).verify(self.verify);
        how = self.field.iter().fold(how, |how, text| how.field(text));
        how = self.variables.iter().fold(how, |how, text| how.variables(text));
        how = self.point.iter().fold(how, |how, text| how.at(text));
        how = self.quantity.iter().fold(how, |how, text| how.quantity(text));
        how = self.columns.iter().fold(how, |how, text| how.columns(text));
        how = self.with_output.iter().fold(how, FileOptions::with_output);
        how = self.jobs.into_iter().fold(how, FileOptions::jobs);
        if self.run {
            how = how.run(self.singular.as_deref(), self.sage.as_deref());
        }
        if self.checks { imult::check(&self.path, &how) } else { imult::batch(&self.path, &how) }
    }
}

/// Each row as a dictionary with the attributes of `imult.Row`.
#[pyfunction]
pub(crate) fn file_rows(py: Python<'_>, job: Job) -> PyResult<Vec<Bound<'_, PyDict>>> {
    let rows: Vec<Row> = worker::run_to_end(py, move |options| Ok(job.start(options)?.collect()))?;
    rows.iter().map(|row| attributes(py, row)).collect()
}

/// Each combination as its count, and its values by quantity. An error is the string `error`.
#[pyfunction]
pub(crate) fn file_tally(py: Python<'_>, job: Job) -> PyResult<Vec<(u64, Bound<'_, PyDict>)>> {
    let (mut tally, error) = (Vec::new(), Value::Text("error".into()));
    for combination in worker::run_to_end(py, move |options| job.start(options)?.tally())? {
        let values = PyDict::new(py);
        for (quantity, value) in combination.values() {
            values.set_item(quantity, object(py, value.unwrap_or(&error))?)?;
        }
        tally.push((combination.count(), values));
    }
    Ok(tally)
}

fn attributes<'py>(py: Python<'py>, row: &Row) -> PyResult<Bound<'py, PyDict>> {
    let all = PyDict::new(py);
    all.set_item("file", row.file())?;
    all.set_item("line", row.line())?;
    all.set_item("id", row.id())?;
    all.set_item("iteration", row.iteration())?;
    all.set_item("quantity", row.quantity())?;
    all.set_item("value", row.value().ok().map(|value| object(py, value)).transpose()?)?;
    all.set_item("claimed_value", row.claimed_value().map(|value| object(py, value)).transpose()?)?;
    all.set_item("verdict", row.verdict().to_string())?;
    all.set_item("error", row.message())?;
    all.set_item("warnings", PyTuple::new(py, row.warnings())?)?;
    all.set_item("explanation", row.explanation())?;
    all.set_item("exceptions", row.value_exceptions().map(|found| exceptions_row(py, found)).transpose()?)?;
    all.set_item("verification", row.verification().map(ToString::to_string))?;
    all.set_item("seconds", row.time().map(|time| time.as_secs_f64()))?;
    Ok(all)
}
