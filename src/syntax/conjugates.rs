//! Maple's `RootOf(_Z^2 - 2)` and Mathematica's `Root[#1^2 - 2 &, 1]`: a root that is known by its polynomial.
//!
//! All roots of an irreducible polynomial are conjugate, so exact answers do not depend on which is meant. The text
//! is refused wherever they could.

use super::Dialect;
use super::brackets::split;
use super::construct::{constant_names, extension};
use super::print::poly_text;
use super::roots::{ANY_ROOT, Conjugate, Roots};
use super::scope::Scope;
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::Poly;
use crate::error::{Error, Result, excerpt};

/// The value of the whole `call`. [`Error::Invalid`] says what is wrong with it.
pub(super) fn root_of(call: &str, scope: &Scope<'_>, roots: &mut Roots) -> Result<Elem> {
    let inside = call.split_once(['(', '[']).map_or("", |parts| &parts.1[..parts.1.len() - 1]);
    let arguments = split(inside);
    let body = arguments[0].trim_end_matches('&').replace("#1", "_Z").replace('#', "_Z");
    let plain = Scope { imaginary: scope.imaginary, dialect: Dialect::Auto, ..Scope::plain(scope.k, &[]) };
    let polynomial = plain.univariate(&body, None, roots).map_err(|error| match error {
        Error::Syntax(error) => Error::Invalid(error.message().into()),
        other => other,
    })?;
    if polynomial.is_constant() {
        return Err(Error::Invalid("a constant has no root to choose".into()));
    }
    let selector: String = arguments.get(1).map_or("", |text| text).split_whitespace().collect();
    let index = selector.strip_prefix("index=").or(call.ends_with(']').then_some(&selector));
    let index = index.and_then(|digits| digits.parse().ok());
    if index.is_some_and(|index| !(1..=polynomial.degree()).contains(&index)) {
        return Err(Error::Invalid(format!("the index of this root must be from 1 to {}", polynomial.degree())));
    }
    let polynomial = polynomial.monic(&roots.field);
    if polynomial.degree() == 1 {
        return Ok(roots.field.neg(polynomial.coefficient(0)));
    }
    let is_same = |root: &&Conjugate| root.polynomial == polynomial && root.selector == selector;
    if let Some(root) = roots.conjugates.iter().find(is_same) {
        return Ok(root.value.clone());
    }
    let value = new_root(&polynomial, index, selector.is_empty(), roots)?;
    roots.record(&excerpt(call), &value);
    roots.conjugates.push(Conjugate { polynomial, index, selector, value: value.clone() });
    Ok(value)
}

fn new_root(polynomial: &Poly, index: Option<usize>, is_bare: bool, roots: &mut Roots) -> Result<Elem> {
    let k = roots.field.clone();
    let suffix = index.map_or(if is_bare { "" } else { "_0" }.into(), |index| format!("_{index}"));
    let names = || (1..).map(|n| format!("{ANY_ROOT}{n}{suffix}"));
    // The text of the field may have taken the same root.
    for (height, level) in (1..).zip(k.levels()).filter(|_| is_bare || index.is_some()) {
        if level.modulus == polynomial.coefficients() && names().take(height).any(|name| name == level.name) {
            return Ok(k.subfield(height as u32).generator());
        }
    }
    // Roots with other indices are other roots.
    let mut rest = polynomial.clone();
    for root in roots.conjugates.iter().filter(|root| root.polynomial == *polynomial) {
        if index.is_some() && root.index.is_some_and(|other| Some(other) != index) {
            rest = rest.checked_div(&Poly::new(vec![k.neg(&root.value), Elem::ONE]), &k).unwrap_or(rest);
        }
    }
    let is_free = |name: &String| !roots.taken.contains(name) && constant_names(&k).all(|known| known != name);
    let (field, root) = extension(&k, &names().find(is_free).unwrap_or_default(), &rest).map_err(|error| {
        let Error::Invalid(_) = error else { return error };
        let polynomial = excerpt(&poly_text(polynomial, "_Z", &k));
        Error::Invalid(format!("{polynomial} factors over {k}, so its roots differ: write the one you mean"))
    })?;
    roots.field = field;
    Ok(root)
}
