//! Polynomials in one variable, which define the extensions of a field.

use super::Dialect;
use super::construct::constant_names;
use super::evaluate::evaluate;
use super::roots::Roots;
use super::scope::Scope;
use super::tokens::Source;
use super::variables::variable_names;
use crate::arithmetic::poly::Poly;
use crate::error::{Error, Result, excerpt};
use crate::limits::{Limit, MAX_FIELD_DEGREE};

impl Scope<'_> {
    /// A polynomial over the constants of this scope, in these variables or else in the one that occurs.
    pub(super) fn univariate(&self, text: &str, variables: Option<&[String]>, roots: &mut Roots) -> Result<Poly> {
        let variables = variables.map_or_else(|| self.free_names(text), |variables| Ok(variables.to_vec()))?;
        let source = Source::new(text, Dialect::Auto)?;
        let scope = Scope { variables: &variables, first_parameter: variables.len(), ..*self };
        let f = evaluate(&source, &source.tokens, &scope, roots, &mut Vec::new())?.into_numerator();
        if f.degree() > MAX_FIELD_DEGREE as u64 {
            return Err(Limit::FieldDegree.into());
        }
        f.to_univariate(0)?
            .ok_or_else(|| Error::Invalid(format!("the modulus {} has several variables", excerpt(text))))
    }

    /// The names in `text` that are no constants.
    pub(super) fn free_names(&self, text: &str) -> Result<Vec<String>> {
        let known: Vec<_> = constant_names(self.k).chain(self.imaginary.iter().copied()).collect();
        Ok(variable_names(&[Source::new(text, Dialect::Auto)?], &known, &[], Dialect::Sage, &mut Vec::new())?)
    }
}
