//! What a parametrisation says about its curve, whatever the parameter.
//!
//! The binary quadratics form a plane in which the squares are a conic, and that conic is the line of the parameter. A
//! quadratic that is covariant under changes of the parameter is a point of the plane over the field of the curve.

use std::collections::BTreeMap;

use super::binary::{Transvectant, combination};
use super::map::{Map, unproved};
use super::matrix::Matrix;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::linear::row_reduce;
use crate::arithmetic::poly::Poly;
use crate::error::Result;

/// So many covariants nearly always span the whole lattice of quadratics.
const COVARIANTS: usize = 15;

/// A choice of three covariant quadratics that are a basis.
pub(super) struct Frame {
    /// The pairs of monomials in X, Y and Z whose transvectants are taken. The first three give the basis.
    pairs: Vec<[[usize; 3]; 2]>,
}

impl Frame {
    /// A frame for this map, and so for the map in characteristic 0 of which it is an image.
    pub(super) fn new(map: &Map, k: &Field) -> Result<Self> {
        // For an even degree the forms alone give just three covariants, which span too coarse a lattice. A symmetric curve
        // may need products of many forms, and those of d always do.
        let d = map.degree();
        for m in std::iter::successors(Some(2 - d % 2), |&m| (m < d).then(|| d.min(m + 1 + m / 4))) {
            let monomials: Vec<_> = (0..=m).flat_map(|i| (0..=m - i).map(move |j| [i, j, m - i - j])).collect();
            let pairs = monomials.iter().enumerate().flat_map(|(n, &a)| monomials[n..].iter().map(move |&b| [a, b]));
            let pairs: Vec<_> = pairs.collect();
            let found = transvectants(&pairs, map, k)?.into_iter().zip(pairs).filter(|(q, _)| !q.is_zero());
            let (quadratics, mut pairs): (Vec<_>, Vec<_>) = found.unzip();
            if let pivots @ [_, _, _] = &row_reduce(&mut as_columns(&quadratics), pairs.len(), k, k.context())?[..] {
                pivots.iter().enumerate().for_each(|(n, &pivot)| pairs.swap(n, pivot));
                pairs.truncate(COVARIANTS);
                return Ok(Self { pairs });
            }
        }
        Err(unproved())
    }

    pub(super) fn basis(&self, map: &Map, k: &Field) -> Result<Vec<Poly>> {
        transvectants(&self.pairs[..3], map, k)
    }

    /// The nine entries of the conic's matrix in the basis, up to a factor.
    pub(super) fn conic(&self, map: &Map, k: &Field) -> Result<Vec<Elem>> {
        let (basis, product) = (self.basis(map, k)?, Transvectant::new([2, 2], 2, k));
        Ok((0..9).map(|n| product.of([&basis[n / 3], &basis[n % 3]], k).coefficient(0).clone()).collect())
    }

    /// Three rows with the coordinates of all the covariants in the basis, unless that is none for this map.
    pub(super) fn coordinates(&self, map: &Map, k: &Field) -> Result<Option<Vec<Elem>>> {
        let mut rows = as_columns(&transvectants(&self.pairs, map, k)?);
        Ok((row_reduce(&mut rows, 3, k, k.context())?.len() == 3).then(|| rows.concat()))
    }
}

/// The quadratics with these coordinates in a basis.
pub(super) fn combined(rows: &Matrix, basis: &[Poly], k: &Field) -> Vec<Poly> {
    rows.iter().map(|row| combination(row.iter().zip(basis), k)).collect()
}

fn transvectants(pairs: &[[[usize; 3]; 2]], map: &Map, k: &Field) -> Result<Vec<Poly>> {
    let n = map.degree() * pairs[0][0].iter().sum::<usize>();
    let (mut known, transvectant) = (BTreeMap::from([([0; 3], Poly::one())]), Transvectant::new([n, n], n - 1, k));
    for exponents in pairs.iter().flatten() {
        let mut reached = [0; 3];
        for i in (0..3).flat_map(|i| std::iter::repeat_n(i, exponents[i])) {
            let before = reached;
            reached[i] += 1;
            if !known.contains_key(&reached) {
                k.check()?;
                known.insert(reached, known[&before].mul(&map.forms[i], k));
            }
        }
    }
    pairs.iter().map(|[a, b]| k.check().map(|()| transvectant.of([&known[a], &known[b]], k))).collect()
}

fn as_columns(quadratics: &[Poly]) -> Matrix {
    (0..3).map(|n| quadratics.iter().map(|q| q.coefficient(n).clone()).collect()).collect()
}

/// A point of the conic of a curve of odd degree: the square of a linear covariant.
///
/// Each second transvectant with a quadratic lowers the degree of Z by 2. The `path` says which of the `basis` to take.
/// Where it ends, it is continued so that the result is not zero. The result is `None` if the basis is none.
pub(super) fn point(map: &Map, basis: &[Poly], path: &mut Vec<usize>, k: &Field) -> Result<Option<Vec<Elem>>> {
    let mut form = map.forms[2].clone();
    for step in 0..map.degree() / 2 {
        let transvectant = Transvectant::new([map.degree() - 2 * step, 2], 2, k);
        let lowered = |n: usize| transvectant.of([&form, &basis[n]], k);
        if path.len() == step {
            path.push((0..2).find(|&n| !lowered(n).is_zero()).unwrap_or(2));
        }
        form = lowered(path[step]);
    }
    let mut rows = as_columns(&[basis, &[form.mul(&form, k)]].concat());
    Ok((row_reduce(&mut rows, 3, k, k.context())?.len() == 3).then(|| rows.iter().map(|row| row[3].clone()).collect()))
}
