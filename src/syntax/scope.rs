//! What the words of an expression mean, once its variables are known.

use std::ops::Range;

use super::Dialect;
use super::construct::{constant_names, example_extension, unknown_modulus};
use super::roots::Roots;
use super::tokens::{Source, normalised};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::MultiPoly;
use crate::error::excerpt;
use crate::error::{Error, Result};
use crate::limits::Limit;

/// What to do about `names` that are no variables, where `parameters` are declared already.
pub(super) fn parameter_hint(names: &[&str], parameters: &[String]) -> String {
    let all: Vec<_> = parameters.iter().map(String::as_str).chain(names.iter().copied()).collect();
    let option = format!("--parameters {}", excerpt(&all.join(",")));
    match names {
        [] => "name the variables with --vars, and the other letters with --parameters".into(),
        ["i"] => format!("write I for the square root of -1, or {option} if i is a parameter"),
        [name] => format!("if {} is a parameter, write {option}", excerpt(name)),
        _ => format!("if {} are parameters, write {option}", excerpt(&names.join(", "))),
    }
}

/// What to write instead, if `word` starts with the name of a function or of π.
pub(super) fn function_hint(word: &str) -> Option<String> {
    let stem = word.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    match stem {
        "sqrt" | "cbrt" => Some(format!("put the number in brackets, as in {stem}(2)")),
        "pi" => Some("--parameters pi gives the right value, since pi is transcendental".into()),
        "sin" | "cos" | "tan" | "exp" | "log" | "ln" | "abs" => {
            Some("write a polynomial in its place, or declare a variable of this name with --vars".into())
        }
        "RootOf" => Some("close its bracket, and nest at most five".into()),
        "HyperellipticCurve" | "EllipticCurve" => Some("write the equation, as in y^2 = x^3 + 1".into()),
        _ => None,
    }
}

/// One name in a word, with the exponent that is written straight after it.
pub(super) struct Factor<'a> {
    pub(super) name: &'a str,
    pub(super) exponent: Option<u64>,
}

pub(super) struct Scope<'a> {
    pub(super) k: &'a Field,
    pub(super) variables: &'a [String],
    pub(super) parameters: &'a [String],
    /// The number of the first parameter in a polynomial: they follow the plane's variables, even in a point.
    pub(super) first_parameter: usize,
    /// The names of √−1, unless they mean something else.
    pub(super) imaginary: &'a [&'a str],
    pub(super) dialect: Dialect,
    /// Whether variables may stand in a denominator.
    pub(super) has_denominators: bool,
}

impl<'a> Scope<'a> {
    /// The scope of a polynomial in `variables` with nothing but the constants of `k`.
    pub(super) fn plain(k: &'a Field, variables: &'a [String]) -> Self {
        Self {
            k,
            variables,
            parameters: &[],
            first_parameter: variables.len(),
            imaginary: &[],
            dialect: Dialect::Auto,
            has_denominators: false,
        }
    }

    pub(super) fn declared(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.variables.iter().chain(self.parameters).map(String::as_str).chain(constant_names(self.k))
    }

    /// Whether the `e` of `2e5` may start a name.
    pub(super) fn has_e(&self) -> bool {
        self.declared().any(|name| name.starts_with(['e', 'E']))
    }

    fn names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.declared().chain(self.imaginary.iter().copied())
    }

    /// The factors of the word at `span`. The longest name wins, and only a letter takes an exponent.
    pub(super) fn factors(&self, source: &Source<'_>, span: Range<usize>) -> Result<Vec<Factor<'a>>> {
        let word = normalised(&source.text[span.clone()]);
        if let Some(name) = self.names().find(|name| *name == word) {
            return Ok(vec![Factor { name, exponent: None }]);
        }
        let is_letter = |name: &str| name.chars().count() == 1;
        let joins = |name: &&str| match self.dialect {
            Dialect::Auto => true,
            Dialect::Singular => is_letter(name),
            Dialect::Sage => false,
        };
        let (mut factors, mut rest) = (Vec::new(), word.as_ref());
        while !rest.is_empty() {
            let names = self.names().filter(joins).filter(|name| rest.starts_with(name));
            let name = names.max_by_key(|name| name.len()).ok_or_else(|| self.unknown(source, span.clone(), rest))?;
            rest = &rest[name.len()..];
            let length = if is_letter(name) { rest.bytes().take_while(u8::is_ascii_digit).count() } else { 0 };
            let exponent = (length > 0).then(|| rest[..length].parse().map_err(|_| Limit::Exponent)).transpose()?;
            factors.push(Factor { name, exponent });
            rest = &rest[length..];
        }
        Ok(factors)
    }

    pub(super) fn value(&self, factor: &Factor<'_>, roots: &mut Roots) -> Result<MultiPoly> {
        let place = |names: &[String]| names.iter().position(|name| name == factor.name);
        let base = match place(self.variables).or_else(|| Some(self.first_parameter + place(self.parameters)?)) {
            Some(index) => MultiPoly::variable(index),
            None if constant_names(self.k).any(|name| name == factor.name) => {
                MultiPoly::constant(self.constant(factor.name)?)
            }
            None => MultiPoly::constant(roots.imaginary_unit(factor.name)?),
        };
        match factor.exponent {
            Some(exponent) => base.pow(exponent, &roots.field),
            None => Ok(base),
        }
    }

    fn constant(&self, name: &str) -> Result<Elem> {
        if let Some((_, value)) = self.k.aliases().iter().find(|alias| alias.0 == name) {
            let degree = self.k.levels().first().map_or(1, |level| level.degree() as u32);
            return value.clone().ok_or_else(|| unknown_modulus(self.k.characteristic(), degree, name));
        }
        let level = self.k.levels().iter().rposition(|level| level.name == name).map_or(0, |index| index + 1);
        Ok(Elem::from_coefficients(level as u32, vec![Elem::ZERO, Elem::ONE]))
    }

    /// The error for a word of which `rest` could not be read.
    fn unknown(&self, source: &Source<'_>, span: Range<usize>, rest: &str) -> Error {
        let word = normalised(&source.text[span.clone()]);
        let hint = if rest.starts_with(['(', '[']) {
            "write * before the bracket for a product".into()
        } else if let Some(hint) = function_hint(&word) {
            hint
        } else if self.imaginary.is_empty() && self.variables.len() == 1 {
            format!("the known names are {}", self.declared().collect::<Vec<_>>().join(", "))
        } else if self.variables.is_empty() && rest != "i" {
            let (name, field) = (excerpt(rest), example_extension(self.k, &excerpt(rest)));
            format!("name a parameter with --parameters {name}, or a generator as in --field '{field}'")
        } else {
            let known: Vec<_> = self.declared().collect();
            let known =
                if known.is_empty() { String::new() } else { format!("the known names are {}; ", known.join(", ")) };
            known + &parameter_hint(&[rest], self.parameters)
        };
        source.error(format!("unknown name {}", excerpt(&source.text[span.clone()])), span).with_hint(hint).into()
    }
}
