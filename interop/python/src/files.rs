//! `check` and `batch`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use imult::{FileOptions, Row, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::request::with_backend;
use crate::rows::exceptions_row;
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

/// Each row as a dictionary with the attributes of `imult.Row`.
#[pyfunction]
pub(crate) fn file_rows(py: Python<'_>, job: Job) -> PyResult<Vec<Bound<'_, PyDict>>> {
    let rows: Vec<Row> = worker::run(py, None, move |options| {
        let mut options = with_backend(options, &job.backend)?;
        if let Some(seconds) = job.timeout {
            options = options.timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        let mut how = FileOptions::default().options(&options).verify(job.verify);
        how = job.field.iter().fold(how, |how, text| how.field(text));
        how = job.variables.iter().fold(how, |how, text| how.variables(text));
        how = job.point.iter().fold(how, |how, text| how.at(text));
        how = job.quantity.iter().fold(how, |how, text| how.quantity(text));
        how = job.columns.iter().fold(how, |how, text| how.columns(text));
        how = job.with_output.iter().fold(how, FileOptions::with_output);
        how = job.jobs.into_iter().fold(how, FileOptions::jobs);
        if job.run {
            how = how.run(job.singular.as_deref(), job.sage.as_deref());
        }
        Ok(if job.checks { imult::check(&job.path, &how) } else { imult::batch(&job.path, &how) }?.collect())
    })?;
    rows.iter().map(|row| attributes(py, row)).collect()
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
    all.set_item("exceptions", row.exceptions().map(exceptions_row))?;
    all.set_item("verification", row.verification().map(ToString::to_string))?;
    all.set_item("seconds", row.time().map(|time| time.as_secs_f64()))?;
    Ok(all)
}

fn object<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Integer(n) => n.into_bound_py_any(py),
        Value::Infinity => f64::INFINITY.into_bound_py_any(py),
        Value::Truth(truth) => truth.into_bound_py_any(py),
        Value::Undefined => Ok(py.None().into_bound(py)),
        Value::List(values) => {
            let objects = values.iter().map(|value| object(py, value)).collect::<PyResult<Vec<_>>>()?;
            Ok(PyTuple::new(py, objects)?.into_any())
        }
        other => other.to_string().into_bound_py_any(py),
    }
}
