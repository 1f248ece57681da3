//! Forms of one degree, as vectors.

use super::vectors::Vector;
use crate::arithmetic::field::Elem;
use crate::arithmetic::hull::half_hull;
use crate::arithmetic::poly::{Poly2, Term};
use crate::error::Result;
use crate::limits::{Limit, MAX_BASIS_MONOMIALS, dense_length};

/// The span of some monomials of one degree. A form is held as a polynomial in x and y, with z = 1.
#[derive(Clone)]
pub(super) struct Forms {
    pub(super) degree: u64,
    /// The exponents of x and y, in the order of the terms of a [`Poly2`].
    pub(super) monomials: Vec<[u64; 2]>,
}

impl Forms {
    pub(super) fn all(degree: u64) -> Result<Self> {
        Self::new(degree, (0..=degree).flat_map(|total| (0..=total).map(move |j| [total - j, j])))
    }

    /// Those that the last term of `f` does not divide. They are a basis of the forms modulo `f`, which is no constant.
    pub(super) fn modulo(f: &Poly2, degree: u64) -> Result<Self> {
        let [a, b] = f.terms().last().map_or([0; 2], |last| [last.i, last.j]);
        let of_total = |total: u64| {
            let resumed = (total + 1).saturating_sub(a).max(b);
            (0..b.min(total + 1)).chain(resumed..=total).map(move |j| [total - j, j])
        };
        Self::new(degree, (0..=degree).flat_map(of_total))
    }

    /// Those of degree d − 3 whose product with xy lies inside the Newton polygon of `f`. By Baker's theorem, the
    /// adjoints of that degree have no other terms.
    pub(super) fn interior(f: &Poly2) -> Result<Self> {
        dense_length(f.degree())?;
        let mut points: Vec<_> = f.terms().iter().map(|term| (term.i, term.j)).collect();
        points.sort_unstable();
        let lower = half_hull(points.iter().copied(), |point| point);
        let mut upper = half_hull(points.iter().rev().copied(), |point| point);
        upper.reverse();
        // The height of a chain of edges above i, as a fraction.
        let height = |chain: &[(u64, u64)], i: u64| {
            let end = chain.partition_point(|vertex| vertex.0 < i);
            let (a, b) = (chain[end - 1], chain[end]);
            (a.1 * (b.0 - i) + b.1 * (i - a.0), b.0 - a.0)
        };
        let column = |i: u64| {
            let (low, high) = (height(&lower, i), height(&upper, i));
            (low.0 / low.1 + 1..high.0.div_ceil(high.1)).map(move |j| [i - 1, j - 1])
        };
        let mut this = Self::new(f.degree() - 3, (points[0].0 + 1..f.degree_x()).flat_map(column))?;
        this.monomials.sort_unstable_by_key(|&[i, j]| (i + j, j));
        Ok(this)
    }

    fn new(degree: u64, monomials: impl Iterator<Item = [u64; 2]>) -> Result<Self> {
        let monomials: Vec<_> = monomials.take(MAX_BASIS_MONOMIALS as usize + 1).collect();
        if monomials.len() as u64 > MAX_BASIS_MONOMIALS {
            return Err(Limit::Basis.into());
        }
        Ok(Self { degree, monomials })
    }

    pub(super) fn len(&self) -> usize {
        self.monomials.len()
    }

    pub(super) fn polynomial(&self, vector: &Vector) -> Poly2 {
        let term = |(index, c): &(usize, Elem)| {
            let [i, j] = self.monomials[*index];
            Term { i, j, c: c.clone() }
        };
        Poly2::from_distinct(vector.iter().map(term))
    }
}
