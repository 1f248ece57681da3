//! Resultants and subresultants with respect to y, and the common zeros above the roots of a resultant.

mod chain;
mod fibres;
mod images;
mod lanes;
mod lift;
mod local;
mod primes;
#[cfg(test)]
mod tests;
mod tower;

pub(crate) use fibres::{Fibre, Subresultants};
pub(crate) use lanes::LANES;
pub(crate) use local::LocalResultant;
pub(crate) use primes::{lane_primes, transform_primes};
pub(crate) use tower::{Functions, Representation, Tower};

use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::{Error, Result};
use crate::limits::{MAX_DISCRIMINANT_DEGREE, dense_length};

/// Up to this degree in y of the lower polynomial, the chain is a step or two, and beats interpolation.
const SHORT_CHAIN: usize = 2;
/// The products that a quick resultant may take, in vector lanes and in plain words.
const MOST_PRODUCTS: [u128; 2] = [1 << 43, 1 << 38];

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
        self.subresultant_within(other, j, self.subresultant_degree_bound(other, j as u64), k)
    }

    /// The [`resultant`](Self::resultant), whose degree in x is known. Neither polynomial is zero.
    ///
    /// The known degree bounds that of every image under a homomorphism of the coefficients. Giving a generator a value
    /// that is no root of its modulus is none: terms that cancel in the field then survive. So over an extension, only
    /// the bound from the exponents serves.
    pub(crate) fn resultant_of_degree(&self, other: &Self, degree: u64, k: &Field) -> Result<Poly> {
        let k = &k.subfield(self.level().max(other.level()));
        let resultant = match self.degree_y().min(other.degree_y()) {
            0 => self.resultant(other, k)?,
            _ if k.height() > 0 => self.resultant(other, k)?,
            // With a value to spare, a degree that is too low would show.
            _ => self.subresultant_within(other, 0, degree + 1, k)?.swap_remove(0),
        };
        if resultant.len() as u64 != degree + 1 {
            return Err(Error::Internal(format!("a resultant does not have its known degree {degree}")));
        }
        Ok(resultant)
    }

    fn subresultant_within(&self, other: &Self, j: usize, degree: u64, k: &Field) -> Result<Vec<Poly>> {
        let degree = dense_length(degree.saturating_add(1))? - 1;
        let mut rows = [self.rows()?, other.rows()?];
        let (m, n) = (rows[0].len() - 1, rows[1].len() - 1);
        if m < n {
            rows.reverse();
        }
        let result = Pair { rows, degree }.subresultant(j, k)?;
        let odd_swap = m < n && (m - j) * (n - j) % 2 == 1;
        Ok(if odd_swap { result.iter().map(|c| Poly::ZERO.sub(c, k)).collect() } else { result })
    }

    /// Whether a resultant of high degree takes at most some minutes. It does so only over a prime field with enough points.
    pub(crate) fn has_quick_resultant(&self, other: &Self, k: &Field) -> bool {
        let (degree, [m, n]) = (self.resultant_degree_bound(other), [self, other].map(Self::degree_y));
        let Some(ring) = k.modular().filter(|_| k.height() == 0 && degree <= MAX_DISCRIMINANT_DEGREE) else {
            return false;
        };
        let has_points = ring.p() > 2 * degree || lanes::quadratic::has_enough_points(degree as usize + 1, ring);
        let products = u128::from(degree) * u128::from(m.max(n)) * u128::from(m.min(n) + self.degree_x());
        m.min(n) <= SHORT_CHAIN as u64 || has_points && products <= MOST_PRODUCTS[usize::from(ring.p() >> 30 > 0)]
    }

    /// A bound on the degree in x of the resultant.
    pub(crate) fn resultant_degree_bound(&self, other: &Self) -> u64 {
        self.subresultant_degree_bound(other, 0)
    }

    /// A bound on the degree in x of the j-th subresultant.
    ///
    /// Give x the weight 1 and y the weight w. Every product in the determinant then has the same weight or less.
    /// The weights tried are 0, 1, and for each polynomial the least that makes its leading term in y the heaviest.
    fn subresultant_degree_bound(&self, other: &Self, j: u64) -> u64 {
        let (m, n, j) = (i128::from(self.degree_y()), i128::from(other.degree_y()), i128::from(j));
        let exponents = |term: &Term| (i128::from(term.i), i128::from(term.j));
        let steepest = |f: &Self| {
            let (top_i, top_j) = f.terms().iter().map(exponents).max_by_key(|&(i, j)| (j, i)).unwrap_or_default();
            let slopes =
                f.terms().iter().map(exponents).filter(|&(_, j)| j < top_j).map(|(i, j)| (i - top_i, top_j - j));
            slopes.fold((0, 1), |(a, b), (c, d)| if c * b > a * d { (c, d) } else { (a, b) })
        };
        let bound = |(of_y, of_x): (i128, i128)| {
            let weight =
                |f: &Self| f.terms().iter().map(exponents).map(|(i, j)| i * of_x + j * of_y).max().unwrap_or(0);
            ((n - j) * weight(self) + (m - j) * weight(other) - of_y * (m * n - j * j - j)) / of_x
        };
        let least = [(0, 1), (1, 1), steepest(self), steepest(other)].map(bound).into_iter().min().unwrap_or(0);
        least.max(0).try_into().unwrap_or(u64::MAX)
    }
}

/// Two polynomials by their coefficients of 1, y, y², …. The first has at least the degree of the second.
struct Pair {
    rows: [Vec<Poly>; 2],
    /// A bound on the degree in x of the subresultants. Over an extension it holds for all polynomials with these exponents.
    degree: usize,
}

impl Pair {
    fn degrees_y(&self) -> [usize; 2] {
        self.rows.each_ref().map(|rows| rows.len() - 1)
    }

    fn subresultant(mut self, j: usize, k: &Field) -> Result<Vec<Poly>> {
        let [_, n] = self.degrees_y();
        let by_values = match k.modular() {
            _ if n <= SHORT_CHAIN => None,
            Some(ring) if k.height() == 0 => self.by_evaluation(j, ring, k)?,
            Some(ring) if ring.p() <= self.points_needed(k) => None,
            None if k.height() == 0 => Some(self.over_the_rationals(j, k)?),
            _ => Some(self.by_generator(j, k)?),
        };
        by_values.map_or_else(|| chain::subresultant(&self.rows[0], &self.rows[1], j, k), Ok)
    }

    fn over_the_rationals(&mut self, j: usize, k: &Field) -> Result<Vec<Poly>> {
        let [m, n] = self.degrees_y();
        let [a, b] = self.rows.each_mut().map(|rows| {
            let scale = k.primitive_scale(rows.iter().flat_map(Poly::coefficients));
            rows.iter_mut().for_each(|row| *row = row.scale(&scale, k));
            k.inv(&scale)
        });
        let scale = k.mul(&k.pow(&a, (n - j) as u64)?, &k.pow(&b, (m - j) as u64)?);
        let integral = self.by_primes(j, k)?;
        Ok(if scale.is_one() { integral } else { integral.iter().map(|c| c.scale(&scale, k)).collect() })
    }

    /// Enough values for x and for a generator, after those at which a leading coefficient vanishes.
    fn points_needed(&self, k: &Field) -> u64 {
        let [m, n] = self.degrees_y();
        let for_x = self.degree + self.rows[0][m].len() + self.rows[1][n].len();
        for_x.max(k.degree() * (m + n + 2)) as u64
    }
}
