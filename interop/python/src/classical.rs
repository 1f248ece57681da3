//! The flexes of a curve, and its dual.

use imult::{Curve, Error};
use pyo3::prelude::*;

use crate::request::Request;
use crate::rows::{OrbitRow, orbit_row};

/// Each orbit with its contact, multiplicity and generic contact; the curve of each generic contact; and the lines.
type FlexesRow = (Vec<(OrbitRow, u64, u64, u64)>, Vec<(String, u64)>, Option<String>);

#[pyfunction]
pub(crate) fn flexes(py: Python<'_>, request: Request, decimals: bool) -> PyResult<FlexesRow> {
    request.answer(py, move |input, options| {
        let found = imult::flexes(&input.curves()?[0], options)?;
        let orbits = found.orbits().iter().map(|(orbit, flex)| {
            Ok((orbit_row(orbit, decimals, options)?, flex.contact(), flex.multiplicity(), flex.generic_contact()))
        });
        let parts = found.generic_contacts().iter().map(|(curve, contact)| (curve.to_string(), *contact)).collect();
        Ok((orbits.collect::<Result<_, Error>>()?, parts, found.lines().map(Curve::to_string)))
    })
}

/// The dual, its degree, its variables, and the lines that were left out.
#[pyfunction]
pub(crate) fn dual(py: Python<'_>, request: Request) -> PyResult<(String, u64, Vec<String>, Option<String>)> {
    request.answer(py, |input, options| {
        let found = imult::dual(&input.curves()?[0], options)?;
        input.warnings.extend(found.warning());
        let (curve, lines) = (found.curve(), found.lines().map(Curve::to_string));
        Ok((curve.to_string(), found.degree(), curve.variables().to_vec(), lines))
    })
}
