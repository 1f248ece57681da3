//! Answers as tuples, which `imult._results` turns into its classes.

use imult::{Approximation, Condition, Exceptions, Multiplicity, Number, Options, Orbit, Result, Singularity, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

/// A number, or `None` for infinity.
pub(crate) type Count = Option<u64>;
/// The numerator and the denominator of each coefficient of a number, in hexadecimal.
type NumberRow = Vec<(String, String)>;
/// The real and imaginary parts of each coordinate of each point.
type Decimals = Vec<Vec<(f64, f64)>>;
/// The degree, the field, the coordinates as text and as values, and the decimals if they were asked for.
pub(crate) type OrbitRow = (usize, String, [String; 3], Vec<NumberRow>, Option<Decimals>);
/// The count, the multiplicity sequence in runs, and the characteristic exponents.
type BranchRow = (u64, Vec<(u64, u64)>, Option<Vec<u64>>);
/// The Tjurina number alone in a tuple if it is known, its equisingular part, whether the point is ordinary, and the
/// log canonical threshold.
type FinerRow = (Option<(Count,)>, Option<u64>, bool, Option<(u64, u64)>);
/// The multiplicity, Milnor number, delta, number of branches, name, tangent cone, kinds of branch, and the rest.
pub(crate) type SingularityRow = (u64, Count, Count, Option<u64>, Option<String>, String, Vec<BranchRow>, FinerRow);
/// Each orbit with its value, and a component whose points are left out.
pub(crate) type Orbits<T> = (Vec<(OrbitRow, T)>, Option<String>);
/// The jumps with their degrees and values, where nothing is defined, and the conditions.
pub(crate) type ExceptionsRow<'py> = (Option<Vec<(String, u64, Bound<'py, PyAny>)>>, Vec<String>, Vec<String>);
/// The generic value, where it fails, and the value at infinity.
pub(crate) type GenericRow<'py> = (Bound<'py, PyAny>, ExceptionsRow<'py>, Bound<'py, PyAny>);

pub(crate) fn orbit_row(orbit: &Orbit, decimals: bool, options: &Options) -> Result<OrbitRow> {
    let number = |c: &Number| c.coefficients().iter().map(|(n, d)| (format!("{n:x}"), format!("{d:x}"))).collect();
    let points = decimals.then(|| orbit.approximations(options)).transpose()?;
    let decimals = points.map(|points| points.iter().map(Approximation::coordinates).collect());
    let values = orbit.point().coordinates().iter().map(number).collect();
    Ok((orbit.degree(), orbit.field().to_string(), orbit.coordinates(), values, decimals))
}

pub(crate) fn singularity_row(found: &Singularity, tjurina: Option<Multiplicity>) -> SingularityRow {
    let branches = found.branch_types().iter().map(|branch| {
        (branch.count(), branch.multiplicity_sequence().to_vec(), branch.characteristic_exponents().map(<[_]>::to_vec))
    });
    let (milnor, delta, cone) = (found.milnor().finite(), found.delta().finite(), found.tangent_cone().to_string());
    let tjurina = tjurina.map(|tau| (tau.finite(),));
    let finer = (tjurina, found.equisingular_tjurina(), found.is_ordinary(), found.log_canonical_threshold());
    (found.multiplicity(), milnor, delta, found.branches(), found.name(), cone, branches.collect(), finer)
}

pub(crate) fn exceptions_row<'py>(py: Python<'py>, found: &Exceptions<Value>) -> PyResult<ExceptionsRow<'py>> {
    let jump = |(place, value): &(Condition, Value)| Ok((place.to_string(), place.degree(), object(py, value)?));
    let jumps = found.jumps().map(|jumps| jumps.iter().map(jump).collect::<PyResult<_>>()).transpose()?;
    let texts = |conditions: &[Condition]| conditions.iter().map(Condition::to_string).collect();
    Ok((jumps, texts(found.undefined()), texts(found.conditions())))
}

pub(crate) fn object<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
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
