//! The geometric genus, and the components over the algebraic closure (`docs/genus.md`).
//!
//! A curve of high degree is first tested for the [`classes`] whose genus is a theorem, in the [`factors`] that its formula
//! shows and then in its terms. The [`general`] route takes any other.

mod additive;
mod classes;
mod component;
mod factors;
mod general;
mod hensel;
mod polygon;
mod split;
#[cfg(test)]
mod tests;
mod toric;

pub use component::{Component, Genus};

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Expanded};
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::options::Options;
use crate::plane::locus::repeated_component;
use crate::plane::points::check_degree;
use crate::plane::structure::{STRUCTURED_DEGREE, as_power, in_reach};

/// Returns the geometric genus of the projective closure of `f`, with its components over the algebraic closure.
///
/// ```
/// use imult::{Field, Options, Parser, genus};
///
/// let parser = Parser::new(&Field::rationals());
/// let found = genus(&parser.curve("y^2 = x^5 - 1")?, &Options::default())?;
/// assert_eq!((found.genus(), found.arithmetic_genus(), found.delta()), (2, 6, 4));
///
/// // Two conjugate lines.
/// let found = genus(&parser.curve("x^2 + y^2")?, &Options::default())?;
/// assert_eq!((found.genus(), found.components()[0].count()), (-1, 2));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The polynomial must not be constant, or have a repeated factor. The work may reach a [`Limit`](crate::Limit).
pub fn genus(f: &Curve, options: &Options) -> Result<Genus> {
    let k = &f.field.with_context(options.start());
    let shown = if is_high(f, k)? { factors::components(f, |factor| of_terms(factor, k), k)? } else { None };
    let mut components = match shown.map_or_else(|| of_terms(&f.with_low_powers(k)?, k), Ok) {
        Err(limit @ Error::Limit(Limit::Elimination)) => {
            return Err(evidently_repeated(f, k)?.map_or(limit, not_reduced));
        }
        found => found?,
    };
    components.sort_by_key(|orbit| (orbit.degree, orbit.genus, orbit.count));
    Ok(Genus { components })
}

/// The total delta, if it follows from the structure of the curve, and so takes no time to speak of.
pub(crate) fn structural_delta(f: &Curve, k: &Field) -> Result<Option<u64>> {
    if !is_high(f, k)? {
        return Ok(None);
    }
    let found = factors::components(f, |factor| by_class(factor, k)?.ok_or(Limit::Elimination.into()), k);
    let found = match (in_reach(found)?, f.formula()) {
        (None, None) => by_class(&f.expanded(k)?, k)?,
        (found, _) => found,
    };
    Ok(found.map(|components| Genus { components }.delta()))
}

fn is_high(f: &Curve, k: &Field) -> Result<bool> {
    Ok(f.formula().is_some() || f.degree(k)? >= STRUCTURED_DEGREE)
}

fn of_terms(f: &Expanded, k: &Field) -> Result<Vec<Component>> {
    f.check_is_not_constant()?;
    if let Some(components) = by_class(f, k)? {
        return Ok(components);
    }
    check_degree(f.affine.degree())?;
    if let Some(repeated) = repeated_component(f, f.affine.repeated_part(k)?, k)? {
        return Err(not_reduced(repeated));
    }
    Ok([vec![Component::lines(1); f.lines_at_infinity() as usize], general::components(&f.affine, k)?].concat())
}

fn not_reduced(repeated: Expanded) -> Error {
    Error::Invalid(format!(
        "the curve has the repeated component {repeated}, so it has no genus: give each factor once"
    ))
}

/// A repeated factor that shows with no gcd: the base of a power, an axis, or a p-th root.
fn evidently_repeated(f: &Curve, k: &Field) -> Result<Option<Expanded>> {
    let whole = f.with_low_powers(k)?;
    let ([i, j], line) = (whole.affine.least_exponents(), whole.lines_at_infinity());
    let [i, j, line] = [i, j, line].map(|power| u64::from(power > 1));
    if i + j + line > 0 {
        return Ok(Some(whole.with_equation(Poly2::monomial(Elem::ONE, i, j), line)));
    }
    let mut bases = vec![as_power(whole.affine.clone(), k)?];
    if let Some(program) = f.affine_source(k)? {
        for (step, _) in program.factors(program.outputs[0]).into_iter().filter(|&(_, exponent)| exponent > 1) {
            bases.push((program.part(&[step]).expand(k)?.swap_remove(0).into_poly2(), 2));
        }
    }
    let repeated = bases.into_iter().find(|(base, exponent)| *exponent > 1 && base.degree() > 0);
    Ok(repeated.map(|(base, _)| whole.with_equation(base, 0)))
}

fn by_class(f: &Expanded, k: &Field) -> Result<Option<Vec<Component>>> {
    if f.affine.degree() < STRUCTURED_DEGREE || f.lines_at_infinity() > 1 {
        return Ok(None);
    }
    let line = vec![Component::lines(1); f.lines_at_infinity() as usize];
    Ok(classes::of_terms(&f.affine, k)?.map(|found| [line, found].concat()))
}
