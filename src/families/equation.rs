//! An equation in x and y whose coefficients are polynomials in the parameters.

use super::gcd::coefficients;
use super::values::Values;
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

    /// Collects a polynomial in the parameters, and then the variable number `x` and y.
    pub(super) fn collected(f: &MultiPoly, x: usize, k: &Field) -> Result<Self> {
        let mut terms = Vec::new();
        for (i, row) in coefficients(f, x, k)? {
            terms.extend(coefficients(&row, x + 1, k)?.into_iter().map(|(j, c)| (i, j, c)));
        }
        Ok(Self(terms))
    }

    /// The polynomial in the parameters, and then the variable number `x` and y.
    pub(super) fn after_parameters(&self, x: usize, k: &Field) -> Result<MultiPoly> {
        self.with_powers(x, |i, j| [i, j, 0], k)
    }

    /// The same as a form of this degree, in a third variable too.
    pub(super) fn homogeneous(&self, x: usize, degree: u64, k: &Field) -> Result<MultiPoly> {
        self.with_powers(x, |i, j| [i, j, degree - i - j], k)
    }

    fn with_powers(&self, x: usize, powers: impl Fn(u64, u64) -> [u64; 3], k: &Field) -> Result<MultiPoly> {
        let mut terms = Vec::new();
        for (i, j, c) in &self.0 {
            for (rest, c) in c.terms() {
                terms.push((Monomial::new((0..x).map(|n| rest.exponent(n)).chain(powers(*i, *j)))?, c.clone()));
            }
        }
        Ok(MultiPoly::new(terms, k))
    }

    /// The derivatives by x and by y.
    pub(super) fn partials(&self, k: &Field) -> Result<[Self; 2]> {
        let f = self.expanded(k)?;
        Ok([Self::new(&f.derivative(0, k), k)?, Self::new(&f.derivative(1, k), k)?])
    }

    pub(super) fn degree_y(&self) -> u64 {
        self.0.iter().map(|term| term.1).max().unwrap_or(0)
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

    /// The member of the family at these values of the parameters.
    pub(super) fn specialised(&self, values: &Values) -> Result<Poly2> {
        self.map_coefficients(|c| values.of(c))
    }
}
