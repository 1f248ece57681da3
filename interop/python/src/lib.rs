//! The module `imult._native`: text in, plain values out. The Python package beside it is the interface.

#![forbid(unsafe_code)]

mod classical;
mod counts;
mod divisors;
mod files;
mod pictures;
mod rational;
mod request;
mod rows;
mod worker;

use imult::{Branches, Curve, Error, Multiplicity, Parser, Value, Verification};
use pyo3::prelude::*;

use crate::pictures::Renderer;
use crate::request::Request;
use crate::rows::{Count, GenericRow, Orbits, SingularityRow, exceptions_row, object, orbit_row, singularity_row};

/// The genus, the arithmetic genus, the degree, the total delta, each orbit of components, and the warning.
type GenusRow = (i64, u64, u64, u64, Vec<(u64, u64, u64)>, Option<String>);

#[pyfunction]
fn intersection_multiplicity(py: Python<'_>, request: Request) -> PyResult<Count> {
    request.answer(py, |input, options| {
        if !input.has_parameters() {
            let (curves, point) = input.curves_at()?;
            return Ok(imult::intersection_multiplicity(&curves[0], &curves[1], &point, options)?.finite());
        }
        let generic = input.family(false)?.intersection_multiplicity(options)?;
        let exceptions = generic.exceptions(options)?;
        input
            .warnings
            .extend((!exceptions.is_empty()).then(|| format!("this is the generic value; it is {exceptions}")));
        Ok(generic.value().finite())
    })
}

/// Whether a second method agrees, if one finishes; its name; and what it says.
#[pyfunction]
fn verify(py: Python<'_>, request: Request, answer: Count) -> PyResult<(Option<bool>, Option<String>, String)> {
    request.answer(py, move |input, options| {
        let ((curves, point), answer) =
            (input.curves_at()?, answer.map_or(Multiplicity::Infinite, Multiplicity::Finite));
        let found = imult::verify(&curves[0], &curves[1], &point, answer, options)?;
        Ok(match &found {
            Verification::Agrees(method) => (Some(true), Some(method.to_string()), found.to_string()),
            Verification::Disagrees(method, _) => (Some(false), Some(method.to_string()), found.to_string()),
            _ => (None, None, found.to_string()),
        })
    })
}

#[pyfunction]
fn generic(py: Python<'_>, request: Request, quantity: String, is_whole: bool) -> PyResult<GenericRow<'_>> {
    let (value, exceptions, infinity) = request.answer(py, move |input, options| {
        let generic = input.family(is_whole)?.quantity(&quantity, options)?;
        input.warnings.extend(generic.note().map(|note| format!("for the generic member, {note}")));
        Ok((generic.value().clone(), generic.exceptions(options)?, generic.at_infinity(options)?))
    })?;
    let infinity = object(py, &infinity.unwrap_or(Value::Undefined))?;
    Ok((object(py, &value)?, exceptions_row(py, &exceptions)?, infinity))
}

#[pyfunction]
fn explain(py: Python<'_>, request: Request) -> PyResult<(Count, Renderer)> {
    request.answer(py, |input, options| {
        let (curves, point) = input.curves_at()?;
        let tree = imult::explain(&curves[0], &curves[1], &point, options)?;
        Ok((tree.multiplicity().finite(), Renderer::new(move |format| tree.render(format))))
    })
}

/// The delta invariant, the number of branches, the number of blowups, and the tree.
#[pyfunction]
fn explain_resolution(py: Python<'_>, request: Request) -> PyResult<(u64, u64, u64, Renderer)> {
    request.answer(py, |input, options| {
        let (curves, point) = input.curves_at()?;
        let tree = imult::explain_resolution(&curves[0], &point, options)?;
        Ok((tree.delta(), tree.branches(), tree.blowups(), Renderer::new(move |format| tree.render(format))))
    })
}

#[pyfunction]
fn points(py: Python<'_>, request: Request, decimals: bool) -> PyResult<Orbits<u64>> {
    request.answer(py, move |input, options| {
        let curves = input.curves()?;
        let found = imult::intersections(&curves[0], &curves[1], options)?;
        let orbits = found
            .orbits()
            .iter()
            .map(|(orbit, multiplicity)| Ok((orbit_row(orbit, decimals, options)?, *multiplicity)));
        Ok((orbits.collect::<Result<_, Error>>()?, found.common_component().map(Curve::to_string)))
    })
}

#[pyfunction]
fn singularity(py: Python<'_>, request: Request, tjurina: bool) -> PyResult<SingularityRow> {
    request.answer(py, move |input, options| {
        let (curves, point) = input.curves_at()?;
        let found = imult::singularity(&curves[0], &point, options)?;
        let tau = match found.tjurina() {
            None if tjurina => Some(imult::tjurina(&curves[0], &point, options)?),
            known => known,
        };
        Ok(singularity_row(&found, tau))
    })
}

#[pyfunction]
fn singular_points(py: Python<'_>, request: Request, decimals: bool) -> PyResult<Orbits<SingularityRow>> {
    request.answer(py, move |input, options| {
        let found = imult::singular_points(&input.curves()?[0], options)?;
        let orbits = found
            .orbits()
            .iter()
            .map(|(orbit, at)| Ok((orbit_row(orbit, decimals, options)?, singularity_row(at, at.tjurina()))));
        Ok((orbits.collect::<Result<_, Error>>()?, found.repeated_component().map(Curve::to_string)))
    })
}

#[pyfunction]
fn branches(py: Python<'_>, request: Request, terms: Option<u64>) -> PyResult<Renderer> {
    request.answer(py, move |input, options| {
        let (curves, point) = input.curves_at()?;
        let found = imult::branches(&curves[0], &point, terms.unwrap_or(Branches::DEFAULT_TERMS), options)?;
        Ok(Renderer::new(move |format| found.render(format)))
    })
}

#[pyfunction]
fn tjurina(py: Python<'_>, request: Request) -> PyResult<Count> {
    request.answer(py, |input, options| {
        let (curves, point) = input.curves_at()?;
        imult::tjurina(&curves[0], &point, options).map(Multiplicity::finite)
    })
}

#[pyfunction]
fn colength(py: Python<'_>, request: Request, is_local: bool) -> PyResult<Count> {
    request.answer(py, move |input, options| {
        let length = match is_local {
            true => input.curves_at().and_then(|(curves, point)| imult::colength(&curves, &point, options)),
            false => imult::affine_colength(&input.curves()?, options),
        };
        length.map(Multiplicity::finite)
    })
}

#[pyfunction]
fn colength_basis(py: Python<'_>, request: Request, is_local: bool) -> PyResult<Option<Vec<[u64; 2]>>> {
    request.answer(py, move |input, options| match is_local {
        true => input.curves_at().and_then(|(curves, point)| imult::colength_basis(&curves, &point, options)),
        false => imult::affine_colength_basis(&input.curves()?, options),
    })
}

#[pyfunction]
fn genus(py: Python<'_>, request: Request) -> PyResult<GenusRow> {
    request.answer(py, |input, options| {
        let found = imult::genus(&input.curves()?[0], options)?;
        let components = found.components().iter().map(|part| (part.count(), part.degree(), part.genus())).collect();
        Ok((found.genus(), found.arithmetic_genus(), found.degree(), found.delta(), components, found.warning()))
    })
}

#[pyfunction]
fn singularities(py: Python<'_>, request: Request) -> PyResult<String> {
    request.answer(py, |input, options| imult::singularities(&input.curves()?[0], options))
}

/// The sum of an invariant over all singular points.
#[pyfunction]
fn total(py: Python<'_>, request: Request, invariant: String) -> PyResult<Count> {
    request.answer(py, move |input, options| {
        let total = match invariant.as_str() {
            "delta" => imult::total_delta,
            "milnor" => imult::total_milnor,
            "tjurina" => imult::total_tjurina,
            _ => return Err(Error::Internal(format!("there is no total of `{invariant}`"))),
        };
        total(&input.curves()?[0], options).map(Multiplicity::finite)
    })
}

#[pyfunction]
fn is_irreducible(py: Python<'_>, request: Request, absolutely: bool) -> PyResult<bool> {
    request.answer(py, move |input, options| match absolutely || input.is_algebraically_closed() {
        true => imult::is_absolutely_irreducible(&input.curves()?[0], options),
        false => imult::is_irreducible(&input.curves()?[0], options),
    })
}

#[pyfunction]
fn components(py: Python<'_>, request: Request) -> PyResult<u64> {
    request.answer(py, |input, options| imult::components(&input.curves()?[0], options))
}

/// The one spelling in which imult prints the constants of a field, and the names of its generators.
#[pyfunction]
fn field_and_generators(py: Python<'_>, text: String) -> PyResult<(String, Vec<String>)> {
    worker::run(py, None, move |options| {
        let field = Parser::over(&text, &options)?.point("0, 0")?.coordinates()[0].field().clone();
        Ok((field.to_string(), field.generators().iter().map(ToString::to_string).collect()))
    })
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("HAS_FLINT", cfg!(feature = "flint"))?;
    module.add_function(wrap_pyfunction!(intersection_multiplicity, module)?)?;
    module.add_function(wrap_pyfunction!(verify, module)?)?;
    module.add_function(wrap_pyfunction!(pictures::plot_family, module)?)?;
    module.add_function(wrap_pyfunction!(pictures::plot, module)?)?;
    module.add_function(wrap_pyfunction!(generic, module)?)?;
    module.add_function(wrap_pyfunction!(explain, module)?)?;
    module.add_function(wrap_pyfunction!(explain_resolution, module)?)?;
    module.add_function(wrap_pyfunction!(classical::flexes, module)?)?;
    module.add_function(wrap_pyfunction!(classical::dual, module)?)?;
    module.add_function(wrap_pyfunction!(divisors::adjoints, module)?)?;
    module.add_function(wrap_pyfunction!(divisors::weierstrass_semigroup, module)?)?;
    module.add_function(wrap_pyfunction!(divisors::riemann_roch, module)?)?;
    module.add_function(wrap_pyfunction!(rational::parametrize, module)?)?;
    module.add_function(wrap_pyfunction!(points, module)?)?;
    module.add_function(wrap_pyfunction!(singularity, module)?)?;
    module.add_function(wrap_pyfunction!(singular_points, module)?)?;
    module.add_function(wrap_pyfunction!(branches, module)?)?;
    module.add_function(wrap_pyfunction!(tjurina, module)?)?;
    module.add_function(wrap_pyfunction!(colength, module)?)?;
    module.add_function(wrap_pyfunction!(colength_basis, module)?)?;
    module.add_function(wrap_pyfunction!(genus, module)?)?;
    module.add_function(wrap_pyfunction!(singularities, module)?)?;
    module.add_function(wrap_pyfunction!(total, module)?)?;
    module.add_function(wrap_pyfunction!(is_irreducible, module)?)?;
    module.add_function(wrap_pyfunction!(components, module)?)?;
    module.add_function(wrap_pyfunction!(counts::number_of_points, module)?)?;
    module.add_function(wrap_pyfunction!(counts::rational_places, module)?)?;
    module.add_function(wrap_pyfunction!(counts::l_polynomial, module)?)?;
    module.add_function(wrap_pyfunction!(files::file_rows, module)?)?;
    module.add_function(wrap_pyfunction!(files::file_tally, module)?)?;
    module.add_function(wrap_pyfunction!(field_and_generators, module)?)
}
