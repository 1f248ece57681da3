//! An equation in x and y whose coefficients are polynomials in the parameters.

use super::gcd::value_at;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Monomial, MultiPoly, Poly2, Term};
use crate::error::Result;

/// Terms `(i, j, c)` for c·xⁱ·yʲ, in rising order of i and then of j. In each c the first parameter is variable 0.
#[derive(Clone, Debug)]
pub(super) struct Equation(Vec<(u64, u64, MultiPoly)>);

impl Equation {
    /// Collects a polynomial in x, y and then the parameters.
    pub(super) fn new(f: &MultiPoly, k: &Field) -> Result<Self> {
        let place = |term: &(Monomial, Elem)| (term.0.exponent(0), term.0.exponent(1));
        let terms = f.terms().chunk_by(|a, b| place(a) == place(b)).map(|alike| {
            let rest = alike.iter().map(|(monomial, c)| Ok((Monomial::new(monomial.exponents().skip(2))?, c.clone())));
            let (i, j) = place(&alike[0]);
            Ok((i, j, MultiPoly::new(rest.collect::<Result<_>>()?, k)))
        });
        terms.collect::<Result<_>>().map(Self)
    }

    /// The polynomial in x, y and then the parameters.
    pub(super) fn expanded(&self, k: &Field) -> Result<MultiPoly> {
        let terms = self.0.iter().flat_map(|(i, j, c)| {
            c.terms()
                .iter()
                .map(|(rest, c)| Ok((Monomial::new([*i, *j].into_iter().chain(rest.exponents()))?, c.clone())))
        });
        Ok(MultiPoly::new(terms.collect::<Result<_>>()?, k))
    }

    pub(super) fn terms(&self) -> &[(u64, u64, MultiPoly)] {
        &self.0
    }

    /// The least degree in x and y; `None` for zero.
    pub(super) fn order(&self) -> Option<u64> {
        self.0.iter().map(|term| term.0 + term.1).min()
    }

    /// The degree in x and y, taken as 0 for zero.
    pub(super) fn degree(&self) -> u64 {
        self.0.iter().map(|term| term.0 + term.1).max().unwrap_or(0)
    }

    /// The coefficients of the terms of one degree.
    pub(super) fn form(&self, degree: u64) -> impl Iterator<Item = &MultiPoly> {
        self.0.iter().filter(move |term| term.0 + term.1 == degree).map(|term| &term.2)
    }

    /// Relabels the exponents by an injective map.
    pub(super) fn map_exponents(&self, map: impl Fn(u64, u64) -> (u64, u64)) -> Self {
        let mut terms = self.0.clone();
        terms.iter_mut().for_each(|term| (term.0, term.1) = map(term.0, term.1));
        terms.sort_by_key(|term| (term.0, term.1));
        Self(terms)
    }

    /// The polynomial with `image` of each coefficient in its place.
    pub(super) fn map_coefficients(&self, image: impl Fn(&MultiPoly) -> Result<Elem>) -> Result<Poly2> {
        let terms = self.0.iter().map(|(i, j, c)| Ok(Term { i: *i, j: *j, c: image(c)? }));
        terms.collect::<Result<Vec<_>>>().map(Poly2::from_distinct)
    }

    /// The member of the family at these values of the parameters, which lie in `k`.
    pub(super) fn specialised(&self, values: &[Elem], k: &Field) -> Result<Poly2> {
        self.map_coefficients(|c| k.check().and_then(|()| value_at(c, values, k)))
    }
}
