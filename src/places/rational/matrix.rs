//! Small matrices over a field, each the list of its rows.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::linear::{row_reduce, solve};
use crate::error::Result;

pub(super) type Matrix = Vec<Vec<Elem>>;

/// The product of the row `a` and the matrix.
pub(super) fn times(a: &[Elem], matrix: &[Vec<Elem>], k: &Field) -> Vec<Elem> {
    let mut sum = vec![Elem::ZERO; matrix[0].len()];
    a.iter().zip(matrix).for_each(|(c, row)| sum.iter_mut().zip(row).for_each(|(sum, e)| k.add_mul(sum, c, e)));
    sum
}

pub(super) fn multiplied(a: &Matrix, b: &Matrix, k: &Field) -> Matrix {
    a.iter().map(|row| times(row, b, k)).collect()
}

pub(super) fn transposed(a: &Matrix) -> Matrix {
    (0..a[0].len()).map(|j| a.iter().map(|row| row[j].clone()).collect()).collect()
}

/// The inverse of a square matrix, if it has one.
pub(super) fn inverse(matrix: &[Vec<Elem>], k: &Field) -> Result<Option<Matrix>> {
    let unit = |i| (0..matrix.len()).map(move |j| if i == j { Elem::ONE } else { Elem::ZERO });
    let rows = matrix.iter().enumerate().map(|(i, row)| row.iter().cloned().chain(unit(i)).collect());
    solve(rows.collect(), k, k.context())
}

/// The first of these vectors that are a basis of their span.
pub(super) fn independent(vectors: &Matrix, k: &Field) -> Result<Matrix> {
    let pivots = row_reduce(&mut transposed(vectors), vectors.len(), k, k.context())?;
    Ok(pivots.into_iter().map(|n| vectors[n].clone()).collect())
}

/// Whether three rows are independent.
pub(super) fn is_regular(matrix: &Matrix, k: &Field) -> Result<bool> {
    Ok(row_reduce(&mut matrix.clone(), 3, k, k.context())?.len() == 3)
}
