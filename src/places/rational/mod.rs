//! Parametrisations of curves of genus 0 (`docs/mathematics/places.md`).
//!
//! Over a finite field, the adjoints at one place give the parameter (`finite`). In characteristic 0 that is done modulo
//! primes (`images`). What does not depend on the parameter (`covariants`) is lifted to a `conic`, whose points then
//! fix a parameter over the field itself (`lifting`). No result leaves before `map` has proved it.

mod binary;
mod conic;
mod covariants;
mod finite;
mod images;
mod integers;
mod lattice;
mod legendre;
mod lifting;
mod map;
mod matrix;
mod minimise;
mod narrow;
mod reason;
mod reduce;
mod residues;
#[cfg(test)]
mod tests;

use map::Fraction;
pub(crate) use map::is_birational;
use reason::Reason;

use crate::arithmetic::context::Context;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly;
use crate::curve::{Curve, Expanded, fresh_name};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::plane::genus;

/// A birational map from the line onto a curve. See [`parametrize`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parametrization {
    field: Field,
    parameter: String,
    pub(crate) variables: Vec<String>,
    /// One for each variable. If there are three, their denominators are 1.
    pub(crate) fractions: Vec<Fraction>,
    reason: Option<Reason>,
}

impl Parametrization {
    /// The field of the coefficients: that of the curve, or a quadratic extension of it.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The name of the parameter, which is `t` unless the curve or its field uses that.
    pub fn parameter(&self) -> &str {
        &self.parameter
    }

    /// Why the field was extended, if it was.
    pub fn reason(&self) -> Option<String> {
        self.reason.as_ref().map(ToString::to_string)
    }

    /// Whether it is proved that no smaller field will do. Only over a number field can that stay open.
    pub fn is_field_minimal(&self) -> bool {
        self.reason != Some(Reason::Undecided)
    }
}

/// Returns a parametrisation of `f`, which has genus 0, by rational functions that reach almost every point once.
///
/// It is over the field of `f` if the curve has a place of degree 1 there, and otherwise over a quadratic extension. Over
/// a number field, such a place may be missed: see [`Parametrization::is_field_minimal`].
///
/// ```
/// use imult::{Field, Options, Parser, parametrize};
///
/// let parser = Parser::new(&Field::rationals());
/// let found = parametrize(&parser.curve("y^2 = x^3 + x^2")?, &Options::default())?;
/// assert_eq!(found.coordinates(), ["t^2 - 1", "t^3 - t"]);
///
/// let found = parametrize(&parser.curve("x^2 + y^2 = 3")?, &Options::default())?;
/// assert_eq!(found.field().degree(), 2);
/// assert!(found.reason().is_some_and(|reason| reason.ends_with("no 3-adic point")));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The curve must be reduced and absolutely irreducible, of genus 0. The work may reach a [`Limit`](crate::Limit).
pub fn parametrize(f: &Curve, options: &Options) -> Result<Parametrization> {
    let k = &f.field.with_context(options.start());
    let curve = f.expanded(k)?;
    let (map, field, reason) = match narrow::parametrize(&curve, k)? {
        Some(map) => {
            let map = reduce::as_polynomials(&map, k)?.map_or(Ok(map), |moved| reduce::reduced(moved, k))?;
            (map.proved(&curve, k)?, k.clone(), None)
        }
        None if k.characteristic() == 0 => lifting::parametrize(&curve, options, k)?,
        None => {
            // The field of the coefficients has a place too, and its elements are shorter.
            let below = k.subfield(curve.affine.level());
            let map = finite::parametrize(&Expanded { field: below.clone(), ..curve.clone() }, options, &below)?;
            (reduce::reduced(map, k)?.proved(&curve, k)?, k.clone(), None)
        }
    };
    let fractions = match f.variables.len() {
        2 => map.fractions(&field)?.into(),
        _ => map.forms.map(|form| [form, Poly::one()]).into(),
    };
    let (parameter, variables) = (fresh_name('t', &f.variables, &field), f.variables.clone());
    Ok(Parametrization { field: field.with_context(Context::default()), parameter, variables, fractions, reason })
}

/// Fails unless the curve is absolutely irreducible, of genus 0.
pub(crate) fn check_is_rational(f: &Curve, options: &Options) -> Result<()> {
    let found = genus(f, options)?;
    if !found.is_absolutely_irreducible() {
        let count = found.component_count();
        return Err(Error::Invalid(format!(
            "the curve is reducible: it has {count} components over the algebraic closure, and only an absolutely \
             irreducible curve has a parametrisation"
        )));
    }
    if found.genus() > 0 { Err(wrong_genus(found.genus() as u64)) } else { Ok(()) }
}

fn wrong_genus(genus: u64) -> Error {
    Error::Invalid(format!("the curve has genus {genus}, and only a curve of genus 0 has a rational parametrisation"))
}
