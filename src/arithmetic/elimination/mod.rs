//! Resultants and subresultants with respect to y.

mod chain;
mod images;
mod primes;
#[cfg(test)]
mod tests;

pub(crate) use primes::transform_primes;

use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly, Poly2};
use crate::error::Result;
use crate::limits::dense_length;

/// Up to this degree in y of the lower polynomial, the chain is a step or two, and beats interpolation.
const SHORT_CHAIN: usize = 2;

impl Poly2 {
    /// The determinant of Sylvester's matrix in y, a polynomial in x; zero if either polynomial is zero.
    pub(crate) fn resultant(&self, other: &Self, k: &Field) -> Result<Poly> {
        if self.is_zero() || other.is_zero() {
            return Ok(Poly::ZERO);
        }
        dense_length(self.resultant_degree_bound(other).saturating_add(1))?;
        match (self.degree_y() as usize, other.degree_y() as usize) {
            (0, n) => chain::Domain::pow(k, &self.rows()?[0], n),
            (m, 0) => chain::Domain::pow(k, &other.rows()?[0], m),
            _ => Ok(self.subresultant(other, 0, k)?.swap_remove(0)),
        }
    }

    /// The coefficients of 1, y, …, yʲ in the j-th subresultant, for j below both degrees in y.
    ///
    /// At a value of x where a leading coefficient survives, the gcd of the two polynomials is the first
    /// subresultant whose coefficient of yʲ does not vanish.
    pub(crate) fn subresultant(&self, other: &Self, j: usize, k: &Field) -> Result<Vec<Poly>> {
        let degree = dense_length(self.resultant_degree_bound(other).saturating_add(1))? - 1;
        let mut rows = [self.rows()?, other.rows()?];
        let (m, n) = (rows[0].len() - 1, rows[1].len() - 1);
        if m < n {
            rows.reverse();
        }
        let result = Pair { rows, degree }.subresultant(j, k)?;
        let odd_swap = m < n && (m - j) * (n - j) % 2 == 1;
        Ok(if odd_swap { result.iter().map(|c| Poly::ZERO.sub(c, k)).collect() } else { result })
    }

    /// A bound on the degree in x of the resultant and of every subresultant.
    pub(crate) fn resultant_degree_bound(&self, other: &Self) -> u64 {
        let (m, n) = (u128::from(self.degree_y()), u128::from(other.degree_y()));
        let by_rows = n * u128::from(self.degree_x()) + m * u128::from(other.degree_x());
        let by_total_degree = n * u128::from(self.degree()) + m * u128::from(other.degree()) - m * n;
        by_rows.min(by_total_degree).try_into().unwrap_or(u64::MAX)
    }
}

/// Two polynomials by their coefficients of 1, y, y², …. The first has at least the degree of the second.
struct Pair {
    rows: [Vec<Poly>; 2],
    /// A bound on the degree in x of the subresultants.
    degree: usize,
}

impl Pair {
    fn degrees_y(&self) -> [usize; 2] {
        self.rows.each_ref().map(|rows| rows.len() - 1)
    }

    fn subresultant(mut self, j: usize, k: &Field) -> Result<Vec<Poly>> {
        let [m, n] = self.degrees_y();
        let few_values = k.modular().is_some_and(|ring| ring.p() <= self.points_needed(k));
        if n <= SHORT_CHAIN || few_values {
            return chain::subresultant(&self.rows[0], &self.rows[1], j, k);
        }
        if k.height() > 0 {
            return self.by_generator(j, k);
        }
        if let Some(ring) = k.modular() {
            return self.by_evaluation(j, ring, k);
        }
        let [a, b] = self.rows.each_mut().map(|rows| {
            let scale = k.primitive_scale(rows.iter().flat_map(Poly::coefficients));
            rows.iter_mut().for_each(|row| *row = row.scale(&scale, k));
            k.inv(&scale)
        });
        let scale = k.mul(&k.pow(&a, (n - j) as u64)?, &k.pow(&b, (m - j) as u64)?);
        Ok(self.by_primes(j, k)?.iter().map(|c| c.scale(&scale, k)).collect())
    }

    /// Enough values for x and for a generator, after those at which a leading coefficient vanishes.
    fn points_needed(&self, k: &Field) -> u64 {
        let [m, n] = self.degrees_y();
        let for_x = self.degree + self.rows[0][m].len() + self.rows[1][n].len();
        for_x.max(k.degree() * (m + n + 2)) as u64
    }
}
