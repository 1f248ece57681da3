//! The quantities of a census, as functions of the library.

use super::question::{Place, Quantity, Question};
use super::table;
use super::value::Value;
use crate::curve::Curve;
use crate::error::Result;
use crate::multiplicity::Multiplicity;
use crate::options::Options;

fn answer(quantity: &'static Quantity, f: &Curve, options: &Options) -> Result<Value> {
    Question::new(quantity, [f.clone()], Place::ProjectivePlane).answer(options)
}

fn count(value: Value) -> Multiplicity {
    value.as_number().map_or(Multiplicity::Infinite, |n| Multiplicity::Finite(n as u64))
}

/// Returns the types of all singular points of the projective closure of `f`, over the algebraic closure, as a sum.
///
/// It is `smooth` if there is none, and `nonreduced` if a component is repeated. A point whose type has no
/// [name](crate::Singularity::name) is told by its multiplicity, delta and branches, as in `[m=5,delta=10,r=5]`.
///
/// ```
/// use imult::{Field, Multiplicity, Options, Parser};
///
/// let limacon = Parser::new(&Field::rationals()).curve("(x^2 + y^2 - 2*x)^2 = x^2 + y^2")?;
/// assert_eq!(imult::singularities(&limacon, &Options::default())?, "A1+2A2");
/// assert_eq!(imult::total_milnor(&limacon, &Options::default())?, Multiplicity::Finite(5));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The polynomial must not be constant. The work may reach a [`Limit`](crate::Limit).
pub fn singularities(f: &Curve, options: &Options) -> Result<String> {
    answer(&table::SINGULARITIES, f, options).map(|value| value.to_string())
}

/// Returns the sum of the delta invariants of all [`singularities`]. It is infinite if a component is repeated.
///
/// # Errors
/// As for [`singularities`].
pub fn total_delta(f: &Curve, options: &Options) -> Result<Multiplicity> {
    answer(&table::TOTAL_DELTA, f, options).map(count)
}

/// Returns the sum of the Milnor numbers of all [`singularities`]. In a small characteristic one of them may be infinite.
///
/// # Errors
/// As for [`singularities`].
pub fn total_milnor(f: &Curve, options: &Options) -> Result<Multiplicity> {
    answer(&table::TOTAL_MILNOR, f, options).map(count)
}

/// Returns the sum of the Tjurina numbers of all [`singularities`].
///
/// # Errors
/// As for [`singularities`].
pub fn total_tjurina(f: &Curve, options: &Options) -> Result<Multiplicity> {
    answer(&table::TOTAL_TJURINA, f, options).map(count)
}

/// Returns whether `f` is irreducible over its [field](Curve::field), which a power is not.
///
/// # Errors
/// As for [`singularities`].
pub fn is_irreducible(f: &Curve, options: &Options) -> Result<bool> {
    answer(&table::IS_IRREDUCIBLE, f, options).map(|value| value == Value::Truth(true))
}

/// Returns whether `f` is irreducible over the algebraic closure.
///
/// # Errors
/// As for [`singularities`].
pub fn is_absolutely_irreducible(f: &Curve, options: &Options) -> Result<bool> {
    answer(&table::IS_ABSOLUTELY_IRREDUCIBLE, f, options).map(|value| value == Value::Truth(true))
}

/// Returns how many distinct components `f` has over the algebraic closure.
///
/// # Errors
/// As for [`singularities`].
pub fn components(f: &Curve, options: &Options) -> Result<u64> {
    answer(&table::COMPONENTS, f, options).map(|value| count(value).finite().unwrap_or_default())
}
