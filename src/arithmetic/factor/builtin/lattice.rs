//! Lattice reduction. Floating point chooses the steps; the basis and every conclusion are exact.

use crate::arithmetic::context::Context;
use crate::arithmetic::field::Int;
use crate::error::{Error, Result};

/// Lovász's constant.
const DELTA: f64 = 0.9;
/// A Gram–Schmidt coefficient above this is reduced; the margin over 1/2 absorbs rounding.
const ETA: f64 = 0.52;
/// The binary places of the approximate orthogonalisation in [`Lattice::tail_is_long`].
const PLACES: i32 = 40;

/// One basis vector, and an integer that follows it through all row operations without adding to its length.
#[derive(Clone, Debug)]
pub(super) struct BasisVector {
    pub(super) entries: Vec<i64>,
    pub(super) tag: i64,
}

/// A lattice, given by independent rows of equal length.
#[derive(Clone, Debug)]
pub(super) struct Lattice {
    pub(super) rows: Vec<BasisVector>,
}

/// Reported when the floating-point approximation fails, so that the entries no longer fit their words.
pub(super) fn out_of_precision() -> Error {
    Error::Unsupported("the polynomial has too many modular factors for the built-in factoriser; use FLINT".into())
}

impl Lattice {
    /// LLL-reduces the basis, then drops rows that no vector of squared length up to `bound` needs.
    pub(super) fn reduce(&mut self, bound: u64, context: &Context) -> Result<()> {
        // Rounding errors build up in a sweep, so each starts from the exact basis.
        let mut triangle = self.triangle();
        while self.sweep(&mut triangle, context)? {
            triangle = self.triangle();
        }
        let long = |&i: &usize| triangle[i][i].powi(2) > 1.05 * bound as f64;
        if let Some(first) = (0..self.rows.len()).rev().take_while(long).last()
            && self.tail_is_long(first, bound, &triangle)
        {
            self.rows.truncate(first);
        }
        Ok(())
    }

    /// The rows in their Gram–Schmidt orthonormal basis: a lower triangular matrix.
    fn triangle(&self) -> Vec<Vec<f64>> {
        let mut orthonormal: Vec<Vec<f64>> = Vec::new();
        let mut triangle = vec![vec![0.0; self.rows.len()]; self.rows.len()];
        for (i, row) in self.rows.iter().enumerate() {
            let mut rest: Vec<_> = row.entries.iter().map(|&c| c as f64).collect();
            for (unit, c) in orthonormal.iter().zip(&mut triangle[i]) {
                *c = dot(&rest, unit);
                subtract(&mut rest, *c, unit);
            }
            let length = dot(&rest, &rest).sqrt();
            triangle[i][i] = length;
            orthonormal.push(rest.iter().map(|c| c / length).collect());
        }
        triangle
    }

    /// Runs LLL on the triangle, with each step repeated on the basis. Returns whether it swapped rows.
    fn sweep(&mut self, triangle: &mut [Vec<f64>], context: &Context) -> Result<bool> {
        let n = self.rows.len();
        let (mut i, mut swaps) = (1, 0);
        while i < n && swaps < 4 * n * n {
            for j in (0..i).rev() {
                if triangle[i][j].abs() > ETA * triangle[j][j].abs() {
                    let quotient = (triangle[i][j] / triangle[j][j]).round();
                    let (above, below) = triangle.split_at_mut(i);
                    subtract(&mut below[0][..=j], quotient, &above[j]);
                    self.subtract_row(i, quotient as i64, j).ok_or_else(out_of_precision)?;
                }
            }
            let (a, b) = (triangle[i][i - 1], triangle[i][i]);
            if DELTA * triangle[i - 1][i - 1].powi(2) > a * a + b * b {
                self.rows.swap(i - 1, i);
                triangle.swap(i - 1, i);
                // A Givens rotation makes the matrix triangular again.
                let length = (a * a + b * b).sqrt();
                let (cos, sin) = (a / length, b / length);
                for row in &mut triangle[i - 1..] {
                    (row[i - 1], row[i]) = (cos * row[i - 1] + sin * row[i], cos * row[i] - sin * row[i - 1]);
                }
                swaps += 1;
                if swaps % 1024 == 1 {
                    context.check()?;
                }
                i = (i - 1).max(1);
            } else {
                i += 1;
            }
        }
        Ok(swaps > 0)
    }

    /// Subtracts a multiple of the earlier row `j` from row `i`; `None` on overflow.
    fn subtract_row(&mut self, i: usize, multiple: i64, j: usize) -> Option<()> {
        let (above, below) = self.rows.split_at_mut(i);
        let (row, other) = (&mut below[0], &above[j]);
        for (a, b) in row.entries.iter_mut().zip(&other.entries) {
            *a = a.checked_sub(b.checked_mul(multiple)?)?;
        }
        row.tag = row.tag.checked_sub(other.tag.checked_mul(multiple)?)?;
        Some(())
    }

    /// Proves that each lattice vector that involves a row from `first` on has squared length above `bound`.
    ///
    /// Let cᵢ be S = 2^`PLACES` times row i, plus any integer combination of earlier rows. Such a vector
    /// is Σ xᵢcᵢ, where the last xᵢ that is not zero has i ≥ `first` and |xᵢ| ≥ 1/S. So it is enough that
    /// the Gram matrix of the cᵢ stays positive definite when S²·`bound` is taken off its diagonal from
    /// `first` on. The triangle suggests nearly orthogonal cᵢ, for which diagonal dominance shows that.
    fn tail_is_long(&self, first: usize, bound: u64, triangle: &[Vec<f64>]) -> bool {
        let n = self.rows.len();
        let vectors: Vec<_> = (0..n).map(|i| self.nearly_orthogonal(i, triangle)).collect();
        let product = |i: usize, j: usize| {
            let mut sum = Int::ZERO;
            vectors[i].iter().zip(&vectors[j]).for_each(|(a, b)| sum.add_mul(a, b));
            sum
        };
        let margin = &Int::new(1 << (2 * PLACES)) * &Int::from(bound);
        let diagonal: Vec<_> =
            (0..n).map(|i| if i < first { product(i, i) } else { &product(i, i) - &margin }).collect();
        let dominates =
            |i: usize, j: usize| (&product(i, j) * &Int::from(n as u64)).pow(2) < &diagonal[i] * &diagonal[j];
        (0..n).all(|i| diagonal[i] > Int::ZERO && (0..i).all(|j| dominates(i, j)))
    }

    /// 2^`PLACES` times row `i`, less about its projection on the earlier rows.
    fn nearly_orthogonal(&self, i: usize, triangle: &[Vec<f64>]) -> Vec<Int> {
        let mut vector: Vec<_> = self.rows[i].entries.iter().map(|&c| Int::new(i128::from(c) << PLACES)).collect();
        let mut rest = triangle[i][..i].to_vec();
        for j in (0..i).rev() {
            let quotient = rest[j] / triangle[j][j];
            subtract(&mut rest[..j], quotient, &triangle[j]);
            let weight = Int::new((-quotient * 2_f64.powi(PLACES)) as i128);
            vector.iter_mut().zip(&self.rows[j].entries).for_each(|(a, &b)| a.add_mul(&weight, &b.into()));
        }
        vector
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(a: &mut [f64], multiple: f64, b: &[f64]) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a -= multiple * b);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lattice(rows: &[[i64; 3]]) -> Lattice {
        Lattice { rows: rows.iter().map(|entries| BasisVector { entries: entries.to_vec(), tag: 0 }).collect() }
    }

    #[test]
    fn reduction_keeps_only_the_short_relation() {
        // 3·1009 − 1·3027 = 0, and any other combination is a multiple of 1009.
        let mut lattice = lattice(&[[1, 0, 1009], [0, 1, 3027]]);
        lattice.reduce(100, &Context::default()).unwrap();
        let [row] = &lattice.rows[..] else { panic!("{lattice:?}") };
        assert!(row.entries == [3, -1, 0] || row.entries == [-3, 1, 0]);
    }

    #[test]
    fn a_wrong_guide_proves_nothing() {
        // The difference of the rows has squared length 4, though each row is long.
        let lattice = lattice(&[[100, 0, 0], [100, 2, 0]]);
        let wrong = [vec![100.0, 0.0], vec![0.0, 100.0]];
        assert!(!lattice.tail_is_long(1, 4, &wrong));
        assert!(!lattice.tail_is_long(1, 4, &lattice.triangle()));
        assert!(lattice.tail_is_long(1, 3, &lattice.triangle()));
    }
}
