//! Small matrices over a field, each the list of its rows.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::linear::row_reduce;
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

/// Whether three rows are independent.
pub(super) fn is_regular(matrix: &Matrix, k: &Field) -> Result<bool> {
    Ok(row_reduce(&mut matrix.clone(), 3, k, k.context())?.len() == 3)
}
