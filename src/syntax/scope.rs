//! What the words of an expression mean, once its variables are known.

use std::ops::Range;

use super::Dialect;
use super::construct::unknown_modulus;
use super::tokens::{Source, normalised};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::MultiPoly;
use crate::error::excerpt;
use crate::error::{Error, Result};
use crate::limits::Limit;

/// The names of the constants of a field: its generators, and roots of linear moduli.
pub(super) fn constant_names(k: &Field) -> impl Iterator<Item = &str> {
    let aliases = k.aliases().iter().map(|alias| alias.0.as_str());
    k.levels().iter().map(|level| level.name.as_str()).chain(aliases)
}

/// One name in a word, with the exponent that is written straight after it.
pub(super) struct Factor<'a> {
    pub(super) name: &'a str,
    pub(super) exponent: Option<u64>,
}

pub(super) struct Scope<'a> {
    pub(super) k: &'a Field,
    pub(super) variables: &'a [String],
    pub(super) dialect: Dialect,
}

impl<'a> Scope<'a> {
    fn names(&self) -> impl Iterator<Item = &'a str> {
        self.variables.iter().map(String::as_str).chain(constant_names(self.k))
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

    pub(super) fn value(&self, factor: &Factor<'_>) -> Result<MultiPoly> {
        let base = match self.variables.iter().position(|name| name == factor.name) {
            Some(index) => MultiPoly::variable(index),
            None => MultiPoly::constant(self.constant(factor.name)?),
        };
        match factor.exponent {
            Some(exponent) => base.pow(exponent, self.k),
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
        let hint = if rest.starts_with(['(', '[']) {
            "write * before the bracket for a product".into()
        } else if self.variables.is_empty() {
            format!("the field is {}; name a generator as in --field 'QQ[a]/(a^2+1)'", excerpt(&self.k.to_string()))
        } else {
            format!("the known names are {}", self.names().collect::<Vec<_>>().join(", "))
        };
        source.error(format!("unknown name {}", excerpt(&source.text[span.clone()])), span).with_hint(hint).into()
    }
}
