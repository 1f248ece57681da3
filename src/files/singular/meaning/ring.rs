//! Rings: their fields, variables and orderings.

use std::rc::Rc;

use super::fault::division_by_zero;
use super::names::Time;
use super::value::{Data, Fault, Notes, Outcome, Reason};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Monomial, MultiPoly};
use crate::files::singular::claims::Ordering;
use crate::limits::{Limit, MAX_CONSTANT_BITS};
use crate::syntax::natural;

pub(super) struct RingSlot {
    pub(super) ring: Result<Rc<Ring>, Reason>,
    /// When the ring was made, or last emptied by `minpoly`.
    pub(super) since: Time,
    /// The depth of calls at which it was declared.
    pub(super) level: usize,
}

#[derive(Clone)]
pub(super) struct Ring {
    /// Without the parameters that have no value: no multiplicity changes in an extension.
    pub(super) field: Field,
    pub(super) parameters: Vec<(String, Result<Elem, Reason>)>,
    /// Whether the parameters are known to be free, as they are not where a minimal polynomial was lost.
    pub(super) is_function_field: bool,
    pub(super) variables: Vec<String>,
    pub(super) ordering: Ordering,
    /// Whether `deg` is the total degree, as it is under one ordering without weights.
    pub(super) is_graded: bool,
    /// Whether a term of least total degree leads, as under `ds`.
    pub(super) leads_by_order: bool,
    pub(super) is_galois: bool,
    pub(super) notes: Notes,
}

impl Ring {
    pub(super) fn variable(&self, name: &str) -> Option<usize> {
        self.variables.iter().position(|variable| variable == name)
    }

    /// The position of the variable that `data` is.
    pub(super) fn position(&self, data: &Data) -> Outcome<usize> {
        let position = Some(as_variable(data)?).filter(|&n| n < self.variables.len());
        position.ok_or_else(|| Fault::Beyond("a parameter is not read in place of a variable".into()))
    }

    /// The total degree in the variables.
    pub(super) fn degree(&self, monomial: &Monomial) -> u64 {
        monomial.exponents().take(self.variables.len()).sum()
    }

    pub(super) fn partials(&self, f: &MultiPoly) -> impl Iterator<Item = Rc<MultiPoly>> {
        (0..self.variables.len()).map(|n| Rc::new(f.derivative(n, &self.field)))
    }

    /// The number of a variable, or of a free parameter, in a polynomial.
    fn index(&self, name: &str) -> Option<usize> {
        let free = self.parameters.iter().position(|parameter| self.is_function_field && parameter.0 == name);
        self.variable(name).or(free.map(|n| self.variables.len() + n))
    }

    fn parameter(&self, name: &str) -> Option<Outcome<Elem>> {
        let (_, value) = self.parameters.iter().find(|parameter| parameter.0 == name)?;
        Some(value.clone().map_err(Fault::Unknown))
    }

    /// The variable or parameter of this name.
    pub(super) fn generator(&self, name: &str) -> Option<Outcome> {
        let free = |n| Ok(Data::fraction(MultiPoly::variable(n).into(), n >= self.variables.len()));
        self.index(name).map(free).or_else(|| self.parameter(name).map(|value| value.map(Data::Number)))
    }

    /// The value of a token such as `3/2a2xy3`: a fraction, parameters and variables, in that order.
    pub(super) fn short_monomial(&self, token: &str) -> Option<Outcome> {
        let (fraction, mut rest) =
            token.split_at(token.find(|c: char| !c.is_ascii_digit() && c != '/').unwrap_or(token.len()));
        let (mut exponents, mut parameters) = (Vec::new(), Vec::new());
        let mut has_variable = false;
        while !rest.is_empty() {
            let (letter, after) = rest.split_at_checked(1)?;
            let digits;
            (digits, rest) = after.split_at(after.find(|c: char| !c.is_ascii_digit()).unwrap_or(after.len()));
            let exponent = if digits.is_empty() { 1 } else { digits.parse().unwrap_or(u64::MAX) };
            if has_variable && self.variable(letter).is_none() {
                return None;
            }
            if let Some(n) = self.index(letter) {
                has_variable = n < self.variables.len();
                exponents.resize(exponents.len().max(n + 1), 0_u64);
                exponents[n] = exponents[n].saturating_add(exponent);
            } else {
                parameters.push((self.parameter(letter)?, exponent));
            }
        }
        (fraction.matches('/').count() < 2).then(|| self.term(fraction, parameters, exponents))
    }

    fn term(&self, fraction: &str, parameters: Vec<(Outcome<Elem>, u64)>, exponents: Vec<u64>) -> Outcome {
        let k = &self.field;
        let integer = |digits| natural(digits).map(|n| k.integer(n));
        let mut c = match fraction.split_once('/') {
            None if fraction.is_empty() => Elem::ONE,
            None => integer(fraction)?,
            Some((numerator, denominator)) => {
                let denominator = Some(integer(denominator)?).filter(|c| !c.is_zero());
                k.div(&integer(numerator)?, &denominator.ok_or_else(division_by_zero)?)
            }
        };
        for (parameter, exponent) in parameters {
            // The exponent of a parameter has the same limit as that of a variable.
            Monomial::new([exponent])?;
            c = k.mul(&c, &k.pow(&parameter?, exponent)?);
            if c.bits() > MAX_CONSTANT_BITS {
                return Err(Limit::Constant.into());
            }
        }
        let monomial = Monomial::new(exponents)?;
        let is_number = self.degree(&monomial) == 0 || c.is_zero();
        Ok(Data::fraction(MultiPoly::term(monomial, c).into(), is_number))
    }
}

/// A ring without parameters, under a global ordering.
pub(super) fn plain_ring(field: Field, variables: Vec<String>) -> Ring {
    Ring {
        field,
        parameters: Vec::new(),
        is_function_field: false,
        variables,
        ordering: Ordering::Global,
        is_graded: true,
        leads_by_order: false,
        is_galois: false,
        notes: Notes::default(),
    }
}

/// The position of the variable or free parameter that `data` is.
pub(super) fn as_variable(data: &Data) -> Outcome<usize> {
    data.known()?;
    let f = match data {
        Data::Poly(f) => Some(&**f),
        Data::Fraction { value, .. } if value.is_polynomial() => Some(value.numerator()),
        _ => None,
    };
    let position = f.and_then(|f| f.width().checked_sub(1).filter(|&n| *f == MultiPoly::variable(n)));
    position.ok_or_else(|| Fault::Beyond("only a variable of the ring is read here".into()))
}
