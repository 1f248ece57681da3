//! Answers as tuples, which `imult._results` turns into its classes.

use imult::{Approximation, Condition, Exceptions, Generic, Multiplicity, Number, Options, Orbit, Result, Singularity};

/// A number, or `None` for infinity.
pub(crate) type Count = Option<u64>;
/// The numerator and the denominator of each coefficient of a number, in hexadecimal.
type NumberRow = Vec<(String, String)>;
/// The real and imaginary parts of each coordinate of each point.
type Decimals = Vec<Vec<(f64, f64)>>;
/// The degree, the field, the coordinates as text and as values, and the decimals if they were asked for.
type OrbitRow = (usize, String, [String; 3], Vec<NumberRow>, Option<Decimals>);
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
pub(crate) type ExceptionsRow = (Option<Vec<(String, u64, Count)>>, Vec<String>, Vec<String>);
pub(crate) type GenericRow = (Count, ExceptionsRow);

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

pub(crate) fn generic_row(generic: &Generic, exceptions: &Exceptions) -> GenericRow {
    (generic.value().finite(), exceptions_row(exceptions))
}

pub(crate) fn exceptions_row(found: &Exceptions) -> ExceptionsRow {
    let jump = |(place, value): &(Condition, Multiplicity)| (place.to_string(), place.degree(), value.finite());
    let texts = |conditions: &[Condition]| conditions.iter().map(Condition::to_string).collect();
    (found.jumps().map(|jumps| jumps.iter().map(jump).collect()), texts(found.undefined()), texts(found.conditions()))
}
