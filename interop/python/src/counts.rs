//! Counts of points and places over a finite field.

use imult::{Curve, Error, Options, Result};
use pyo3::prelude::*;

use crate::request::Request;

fn count<T: Send + 'static>(py: Python<'_>, request: Request, count: fn(&Curve, &Options) -> Result<T>) -> PyResult<T> {
    request.answer(py, move |input, options| {
        if input.has_parameters() {
            return Err(Error::Invalid("points are counted over a finite field, but this one has parameters".into()));
        }
        count(&input.curves()?[0], options)
    })
}

#[pyfunction]
pub(crate) fn number_of_points(py: Python<'_>, request: Request) -> PyResult<u64> {
    count(py, request, imult::number_of_points)
}

#[pyfunction]
pub(crate) fn rational_places(py: Python<'_>, request: Request) -> PyResult<u64> {
    count(py, request, imult::rational_places)
}

#[pyfunction]
pub(crate) fn l_polynomial(py: Python<'_>, request: Request) -> PyResult<Vec<i128>> {
    count(py, request, imult::l_polynomial)
}
