//! The module `imult._native`: text in, plain values out. The Python package beside it is the interface.

#![forbid(unsafe_code)]

mod request;
mod worker;

use imult::{Curve, Field, Multiplicity, Orbit, Singularity, TreeFormat};
use pyo3::prelude::*;

use crate::request::Request;

/// A number, or `None` for infinity.
type Count = Option<u64>;
/// The degree, the field and the coordinates.
type OrbitRow = (usize, String, [String; 3]);
/// The count, the multiplicity sequence in runs, and the characteristic exponents.
type BranchRow = (u64, Vec<(u64, u64)>, Option<Vec<u64>>);
/// The multiplicity, Milnor number, delta, number of branches, name, tangent cone and kinds of branch.
type SingularityRow = (u64, Count, Count, Option<u64>, Option<String>, String, Vec<BranchRow>);
/// Each orbit with its value, and a component whose points are left out.
type Orbits<T> = (Vec<(OrbitRow, T)>, Option<String>);

fn orbit_row(orbit: &Orbit) -> OrbitRow {
    (orbit.degree(), orbit.field().to_string(), orbit.coordinates())
}

fn singularity_row(found: &Singularity) -> SingularityRow {
    let branches = found.branch_types().iter().map(|branch| {
        (branch.count(), branch.multiplicity_sequence().to_vec(), branch.characteristic_exponents().map(<[_]>::to_vec))
    });
    let (milnor, delta, cone) = (found.milnor().finite(), found.delta().finite(), found.tangent_cone().to_string());
    (found.multiplicity(), milnor, delta, found.branches(), found.name(), cone, branches.collect())
}

#[pyfunction]
fn intersection_multiplicity(py: Python<'_>, request: Request) -> PyResult<Count> {
    request.answer(py, true, |[f, g], point, options| {
        imult::intersection_multiplicity(f, g, point, options).map(Multiplicity::finite)
    })
}

#[pyfunction]
fn explain(py: Python<'_>, request: Request) -> PyResult<(Count, [String; 5])> {
    request.answer(py, true, |[f, g], point, options| {
        let tree = imult::explain(f, g, point, options)?;
        let formats = [TreeFormat::Text, TreeFormat::Json, TreeFormat::Dot, TreeFormat::Latex, TreeFormat::Svg];
        Ok((tree.multiplicity().finite(), formats.map(|format| tree.render(format))))
    })
}

#[pyfunction]
fn points(py: Python<'_>, request: Request) -> PyResult<Orbits<u64>> {
    request.answer(py, false, |[f, g], _, options| {
        let found = imult::intersections(f, g, options)?;
        let orbits = found.orbits().iter().map(|(orbit, multiplicity)| (orbit_row(orbit), *multiplicity));
        Ok((orbits.collect(), found.common_component().map(Curve::to_string)))
    })
}

#[pyfunction]
fn singularity(py: Python<'_>, request: Request) -> PyResult<SingularityRow> {
    request.answer(py, true, |[f], point, options| Ok(singularity_row(&imult::singularity(f, point, options)?)))
}

#[pyfunction]
fn singular_points(py: Python<'_>, request: Request) -> PyResult<Orbits<SingularityRow>> {
    request.answer(py, false, |[f], _, options| {
        let found = imult::singular_points(f, options)?;
        let orbits = found.orbits().iter().map(|(orbit, singularity)| (orbit_row(orbit), singularity_row(singularity)));
        Ok((orbits.collect(), found.repeated_component().map(Curve::to_string)))
    })
}

/// The one spelling in which imult prints a field.
#[pyfunction]
fn canonical_field(py: Python<'_>, text: String) -> PyResult<String> {
    worker::run(py, None, move |_| Ok(text.parse::<Field>()?.to_string()))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("HAS_FLINT", cfg!(feature = "flint"))?;
    module.add_function(wrap_pyfunction!(intersection_multiplicity, module)?)?;
    module.add_function(wrap_pyfunction!(explain, module)?)?;
    module.add_function(wrap_pyfunction!(points, module)?)?;
    module.add_function(wrap_pyfunction!(singularity, module)?)?;
    module.add_function(wrap_pyfunction!(singular_points, module)?)?;
    module.add_function(wrap_pyfunction!(canonical_field, module)?)
}
