//! A formula as a sum of products of powers of short polynomials.

use std::collections::BTreeMap;

use super::HIGHEST_DEGREE;
use crate::arithmetic::circuit::{Circuit, Program, Size};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{MultiPoly, Poly2, Term};
use crate::error::Result;
use crate::limits::Limit;

/// A formula with more sums under its powers than this is left to be expanded.
const MOST_BASES: usize = 64;

/// Polynomials, each with its exponent. None is zero.
pub(super) type Product = Vec<(Poly2, u64)>;

#[derive(Clone)]
pub(crate) struct Shape {
    /// The summands that are written out.
    pub(super) rest: Poly2,
    pub(super) products: Vec<Product>,
}

impl From<Poly2> for Shape {
    fn from(rest: Poly2) -> Self {
        Self { rest, products: Vec::new() }
    }
}

impl Shape {
    /// The shape of the result of a `step`, if the bases of its powers are short.
    pub(crate) fn of(program: &Program, step: usize, k: &Field) -> Result<Option<Self>> {
        let (mut bases, mut products) = (BTreeMap::new(), Vec::new());
        for (c, summand) in program.summands(step, k) {
            let (constants, factors) = program.constants_and_factors(summand);
            let constants = constants.into_iter().chain([(c, 1)]).map(|(c, n)| (Poly2::monomial(c, 0, 0), n));
            let mut product: Vec<_> = constants.collect();
            for (base, exponent) in factors {
                if !bases.contains_key(&base) {
                    let terms = program.part(&[base]).expand_if(Size::is_modest, k)?;
                    let Some(terms) = terms.filter(|_| bases.len() < MOST_BASES) else { return Ok(None) };
                    bases.insert(base, terms.into_poly2());
                }
                product.push((bases[&base].clone(), exponent));
            }
            let narrow = |(base, exponent): (Poly2, u128)| Ok((base, u64::try_from(exponent).or(Err(Limit::Index))?));
            products.push(product.into_iter().map(narrow).collect::<Result<_>>()?);
        }
        Self::new(products, k).map(Some)
    }

    /// The sum of any products. Those that are a monomial times at most one polynomial are written out.
    pub(super) fn new(all: Vec<Product>, k: &Field) -> Result<Self> {
        let (mut terms, mut products) = (Vec::new(), Vec::new());
        for product in all.into_iter().filter(|product| product.iter().all(|(base, _)| !base.is_zero())) {
            degree(&product)?;
            match written_out(&product, k) {
                Some(found) => terms.extend(found),
                None => products.push(product),
            }
        }
        Ok(Self { rest: Poly2::new(terms, k), products })
    }

    /// Whether it shows more than its terms would.
    pub(crate) fn has_powers(&self) -> bool {
        !self.products.is_empty()
    }

    pub(crate) fn has_terms_above(&self, degree: u64) -> bool {
        self.rest.degree() > degree
    }

    pub(super) fn summands(&self) -> Vec<Product> {
        let rest = (!self.rest.is_zero()).then(|| vec![(self.rest.clone(), 1)]);
        self.products.iter().cloned().chain(rest).collect()
    }

    /// All the terms, if they are not many.
    pub(crate) fn expanded(&self, k: &Field) -> Result<Option<Poly2>> {
        if !self.has_powers() {
            return Ok(Some(self.rest.clone()));
        }
        let mut sum = circuit(&self.rest, k)?;
        for product in &self.products {
            let times = |all: Circuit, (base, n): &(Poly2, u64)| circuit(base, k).map(|f| all.mul(&f.pow(*n, k)));
            sum = sum.add(&product.iter().try_fold(Circuit::constant(Elem::ONE, k), times)?);
        }
        few_terms(&sum, k)
    }

    pub(super) fn transposed(&self) -> Self {
        let each = |product: &Product| product.iter().map(|(base, exponent)| (base.transposed(), *exponent)).collect();
        Self { rest: self.rest.transposed(), products: self.products.iter().map(each).collect() }
    }
}

pub(super) fn degree(product: &Product) -> Result<u64> {
    let add = |sum: u64, (base, exponent): &(Poly2, u64)| sum.checked_add(base.degree().checked_mul(*exponent)?);
    Ok(product.iter().try_fold(0, add).filter(|&degree| degree <= HIGHEST_DEGREE).ok_or(Limit::Index)?)
}

fn written_out(product: &Product, k: &Field) -> Option<Vec<Term>> {
    let (monomials, others): (Vec<_>, Vec<_>) = product.iter().partition(|(base, _)| base.terms().len() == 1);
    let mut terms = match others[..] {
        [] => vec![Term { i: 0, j: 0, c: Elem::ONE }],
        [(base, 1)] => base.terms().to_vec(),
        _ => return None,
    };
    for (base, exponent) in monomials {
        let (Term { i, j, c }, n) = (&base.terms()[0], *exponent);
        let c = k.pow(c, n).ok()?;
        for term in &mut terms {
            *term = Term { i: term.i + i * n, j: term.j + j * n, c: k.mul(&term.c, &c) };
        }
    }
    Some(terms)
}

pub(super) fn circuit(f: &Poly2, k: &Field) -> Result<Circuit> {
    Ok(Circuit::new(MultiPoly::from_poly2(f, k)?, k))
}

/// A program is measured step by step, which sees more than the circuit's own estimate does.
pub(super) fn few_terms(f: &Circuit, k: &Field) -> Result<Option<Poly2>> {
    Ok(Program::new(&[f], k)?.expand_if(Size::is_modest, k)?.map(MultiPoly::into_poly2))
}
