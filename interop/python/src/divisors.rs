//! Adjoints, Weierstrass semigroups and Riemann–Roch spaces.

use imult::Parser;
use pyo3::prelude::*;

use crate::request::Request;

#[pyfunction]
pub(crate) fn adjoints(py: Python<'_>, request: Request, degree: Option<u64>) -> PyResult<Vec<String>> {
    request.answer(py, move |input, options| {
        Ok(imult::adjoints(&input.curves()?[0], degree, options)?.iter().map(ToString::to_string).collect())
    })
}

#[pyfunction]
pub(crate) fn weierstrass_semigroup(py: Python<'_>, request: Request) -> PyResult<Vec<u64>> {
    request.answer(py, |input, options| {
        let (curves, point) = input.curves_at()?;
        imult::weierstrass_semigroup(&curves[0], &point, options)
    })
}

#[pyfunction]
pub(crate) fn riemann_roch(py: Python<'_>, request: Request, divisor: String) -> PyResult<Vec<String>> {
    request.answer(py, move |input, options| {
        let f = &input.curves()?[0];
        let parser = Parser::new(f.field()).algebraically_closed(input.is_algebraically_closed());
        let divisor = parser.options(options).divisor(&divisor)?;
        Ok(imult::riemann_roch(f, &divisor, options)?.iter().map(ToString::to_string).collect())
    })
}
