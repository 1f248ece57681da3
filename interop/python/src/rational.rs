//! Parametrisations of curves of genus 0.

use pyo3::prelude::*;

use crate::request::Request;

/// The coordinates, the parameter, the field, the reason for an extension, and whether that is proved.
type Row = (Vec<String>, String, String, Option<String>, bool);

#[pyfunction]
pub(crate) fn parametrize(py: Python<'_>, request: Request) -> PyResult<Row> {
    request.answer(py, |input, options| {
        let found = imult::parametrize(&input.curves()?[0], options)?;
        let (parameter, field) = (found.parameter().into(), found.field().to_string());
        Ok((found.coordinates(), parameter, field, found.reason(), found.is_field_minimal()))
    })
}
