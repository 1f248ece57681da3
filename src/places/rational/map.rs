//! A map from the line to the plane, and the proof that it parametrises a curve.

use std::collections::BTreeMap;

use super::binary::Substitution;
use super::lattice::shortened;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly, Poly2};
use crate::curve::Expanded;
use crate::error::{Error, Result};

/// A numerator and a denominator.
pub(crate) type Fraction = [Poly; 2];

/// The map t ↦ (X : Y : Z), by three forms with no common factor.
#[derive(Clone, Debug)]
pub(super) struct Map {
    pub(super) forms: [Poly; 3],
}

impl Map {
    pub(super) fn degree(&self) -> usize {
        self.forms.iter().map(Poly::degree).max().unwrap_or(0)
    }

    /// The map after the change of parameter that puts this fraction of degree 1 for t.
    pub(super) fn at(&self, change: &Fraction, k: &Field) -> Result<Self> {
        let n = self.degree() as u64;
        let change = Substitution::new(change, n, 0..=n, k)?;
        Ok(Self { forms: self.forms.each_ref().map(|form| change.apply((0..).zip(form.coefficients()), k)) })
    }

    /// X/Z and Y/Z in lowest terms. Z is not zero.
    pub(super) fn fractions(&self, k: &Field) -> Result<[Fraction; 2]> {
        let [x, y, z] = &self.forms;
        Ok([shortened(cancelled([x, z], k)?, k)?, shortened(cancelled([y, z], k)?, k)?])
    }

    /// Whether this parametrises the curve, which is irreducible.
    pub(super) fn parametrises(&self, curve: &Expanded, k: &Field) -> Result<bool> {
        let [x, y, z] = &self.forms;
        if self.degree() as u64 != curve.degree || z.is_zero() {
            return Ok(self.degree() == 1 && curve.affine.degree() == 0 && x.is_coprime(y, k)?);
        }
        is_birational(&curve.affine, [[x, z], [y, z]], k)
    }

    pub(super) fn proved(self, curve: &Expanded, k: &Field) -> Result<Self> {
        if self.parametrises(curve, k)? { Ok(self) } else { Err(unproved()) }
    }
}

pub(super) fn unproved() -> Error {
    Error::Internal("a parametrisation does not satisfy its equation, or has the wrong degree".into())
}

fn cancelled([a, b]: [&Poly; 2], k: &Field) -> Result<Fraction> {
    // A power of t may be long, and needs no gcd.
    let orders = [a, b].map(|f| f.order().unwrap_or(usize::MAX));
    let gcd = a.lowered(orders[0]).gcd(&b.lowered(orders[1]), k)?;
    let parts = [a, b].map(|f| f.lowered(orders[0].min(orders[1])));
    Ok(if gcd.is_constant() { parts } else { parts.map(|f| f.div_exact(&gcd, k)) })
}

/// Whether two fractions map the line birationally onto the irreducible curve `f`. Their denominators are not zero.
///
/// If they satisfy the equation, then x has the degree of the map times that of `f` in y, and likewise y.
pub(crate) fn is_birational(f: &Poly2, [x, y]: [[&Poly; 2]; 2], k: &Field) -> Result<bool> {
    let (x, y, f) = (cancelled(x, k)?, cancelled(y, k)?, f.primitive(k));
    let degree = |[a, b]: &Fraction| a.degree().max(b.degree()) as u64;
    if [degree(&x), degree(&y)] != [f.degree_y(), f.degree_x()] {
        return Ok(false);
    }
    let mut rows = BTreeMap::<_, Vec<_>>::new();
    f.terms().iter().for_each(|term| rows.entry(term.j).or_default().push((term.i, &term.c)));
    let x = Substitution::new(&x, f.degree_x(), f.terms().iter().map(|term| term.i), k)?;
    let y = Substitution::new(&y, f.degree_y(), rows.keys().copied(), k)?;
    let mut sum = Poly::ZERO;
    for (j, row) in rows {
        k.check()?;
        sum = sum.add(&x.apply(row.into_iter(), k).mul(y.product(j), k), k);
    }
    Ok(sum.is_zero())
}
