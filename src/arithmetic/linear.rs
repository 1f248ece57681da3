//! Gauss–Jordan elimination, over a field or modulo a word prime. A matrix is the list of its rows.

use crate::arithmetic::context::Context;
use crate::arithmetic::words::{self, Logarithms, Modular};
use crate::error::Result;

/// What the entries of a matrix lie in: a `Field` for its elements, a [`Modular`] for residues, or [`Logarithms`].
pub(crate) trait Scalars {
    /// Its default value is zero.
    type Entry: Clone + Default + PartialEq;

    fn one(&self) -> Self::Entry;
    fn negated(&self, c: &Self::Entry) -> Self::Entry;
    /// Divides `row` by its first entry, which is not zero.
    fn normalise(&self, row: &mut [Self::Entry]);
    /// Subtracts from `row` its first entry times `pivot`.
    fn eliminate(&self, row: &mut [Self::Entry], pivot: &[Self::Entry]);
}

impl Scalars for Modular {
    type Entry = u64;

    fn one(&self) -> u64 {
        1
    }

    fn negated(&self, c: &u64) -> u64 {
        self.neg(*c)
    }

    fn normalise(&self, row: &mut [u64]) {
        let inverse = self.inv(row[0]);
        row.iter_mut().for_each(|c| *c = self.mul(*c, inverse));
    }

    fn eliminate(&self, row: &mut [u64], pivot: &[u64]) {
        words::add_scaled(row, self.neg(row[0]), pivot, *self);
    }
}

impl Scalars for Logarithms {
    type Entry = u32;

    fn one(&self) -> u32 {
        self.word(1)
    }

    fn negated(&self, c: &u32) -> u32 {
        self.neg(*c)
    }

    fn normalise(&self, row: &mut [u32]) {
        let inverse = self.inv(row[0]);
        row.iter_mut().for_each(|c| *c = self.mul(*c, inverse));
    }

    fn eliminate(&self, row: &mut [u32], pivot: &[u32]) {
        let factor = self.neg(row[0]);
        row.iter_mut().zip(pivot).for_each(|(c, &d)| self.add_mul(c, d, factor));
    }
}

/// Brings the first `columns` columns to reduced row echelon form; any further ones follow along.
/// Returns the column of each row's pivot, so their number is the rank.
pub(crate) fn row_reduce<S: Scalars>(
    rows: &mut [Vec<S::Entry>],
    columns: usize,
    scalars: &S,
    context: &Context,
) -> Result<Vec<usize>> {
    let (zero, mut pivots) = (S::Entry::default(), Vec::new());
    for column in 0..columns {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&row| rows[row][column] != zero) else { continue };
        rows.swap(rank, found);
        let mut pivot = std::mem::take(&mut rows[rank]);
        scalars.normalise(&mut pivot[column..]);
        for row in rows.iter_mut().filter(|row| row.get(column).is_some_and(|c| *c != zero)) {
            context.check()?;
            scalars.eliminate(&mut row[column..], &pivot[column..]);
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
    Ok(pivots)
}

/// Given the rows of (A | B) with a square A, the rows of A⁻¹·B; `None` if A is singular.
pub(crate) fn solve<S: Scalars>(
    mut rows: Vec<Vec<S::Entry>>,
    scalars: &S,
    context: &Context,
) -> Result<Option<Vec<Vec<S::Entry>>>> {
    let n = rows.len();
    let regular = row_reduce(&mut rows, n, scalars, context)?.len() == n;
    Ok(regular.then(|| rows.into_iter().map(|mut row| row.split_off(n)).collect()))
}

/// A basis of the vectors of length `columns` that every row annihilates: one for each column without a pivot.
pub(crate) fn null_space<S: Scalars>(
    mut rows: Vec<Vec<S::Entry>>,
    columns: usize,
    scalars: &S,
    context: &Context,
) -> Result<Vec<Vec<S::Entry>>> {
    let pivots = row_reduce(&mut rows, columns, scalars, context)?;
    let vector = |free: usize| {
        let mut vector = vec![S::Entry::default(); columns];
        pivots.iter().zip(&rows).for_each(|(&pivot, row)| vector[pivot] = scalars.negated(&row[free]));
        vector[free] = scalars.one();
        vector
    };
    Ok((0..columns).filter(|column| pivots.binary_search(column).is_err()).map(vector).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::field::Elem;
    use crate::arithmetic::random::Random;
    use crate::testing::fields;

    #[test]
    fn a_solution_satisfies_its_equations() {
        let (random, mut solved) = (&mut Random::new(1), 0);
        for k in fields() {
            for n in 0..6 {
                let rows: Vec<Vec<_>> = (0..n).map(|_| (0..=n).map(|_| k.random(random, 3)).collect()).collect();
                let Some(solution) = solve(rows.clone(), &k, k.context()).unwrap() else { continue };
                for row in &rows {
                    let mut sum = Elem::ZERO;
                    row.iter().zip(&solution).for_each(|(a, x)| k.add_mul(&mut sum, a, &x[0]));
                    assert_eq!(sum, row[n]);
                }
                solved += 1;
            }
        }
        assert!(solved > 40);
    }

    #[test]
    fn a_dependent_column_gets_no_pivot() {
        let (ring, context) = (Modular::new(7), Context::default());
        let mut rows = vec![vec![0, 0, 3], vec![2, 4, 1], vec![1, 2, 0]];
        assert_eq!(solve(rows.clone(), &ring, &context).unwrap(), None);
        assert_eq!(null_space(rows.clone(), 3, &ring, &context).unwrap(), [[5, 1, 0]]);
        assert_eq!(row_reduce(&mut rows, 3, &ring, &context).unwrap(), [0, 2]);
        assert_eq!(rows, [[1, 2, 0], [0, 0, 1], [0, 0, 0]]);
    }
}
