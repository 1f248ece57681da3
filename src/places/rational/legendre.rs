//! Legendre's problem for a conic over Q, by Simon's method: take one prime after another out of the determinant.
//!
//! Each step passes to a sublattice on which the form has a common factor. It needs a prime only for a square root, so
//! square factors go without being factored. An indefinite form of determinant ±1 reduces to x² + y² − z² or its negative.

use super::integers::{Root, divisor, exact_root, square_root, trial_division};
use super::lattice::{Rows, combined, dot, identity, reduce, restrict};
use crate::arithmetic::field::{Field, Int, is_prime};
use crate::error::Result;
use crate::limits::Limit;

/// Why a conic has no rational point.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Obstruction {
    Real,
    /// It has no p-adic point for some prime p that divides this number, which is probably prime itself.
    Divisor(Int),
}

/// A regular form in three variables, on a lattice that shrinks.
pub(super) struct Ternary {
    given: Rows,
    /// The lattice, in the given coordinates.
    pub(super) basis: Rows,
    /// The matrix of the form in that basis, without a common factor.
    pub(super) matrix: Rows,
    /// The divisors of the determinant that would have to be factored.
    composites: Vec<Int>,
    obstruction: Option<Obstruction>,
}

/// The product of two vectors under a symmetric matrix.
pub(super) fn product(matrix: &Rows, a: &[Int], b: &[Int]) -> Int {
    dot(a, &matrix.iter().map(|row| dot(row, b)).collect::<Vec<_>>())
}

impl Ternary {
    /// The form with this matrix, with all taken out of its determinant that needs no search for a factor.
    pub(super) fn new(given: Rows, k: &Field) -> Result<Self> {
        let matrix = given.clone();
        let mut this = Self { given, basis: identity(3), matrix, composites: Vec::new(), obstruction: None };
        if this.minor(0, 0) > Int::ZERO && &this.determinant() * &this.matrix[1][1] > Int::ZERO {
            this.obstruction = Some(Obstruction::Real);
        }
        // The entries often show factors of the determinant, as those of a·x² + b·y² + c do.
        let shown: Vec<_> = this.matrix.concat().into_iter().chain(this.minors()).collect();
        while let n = this.minors().fold(Int::ZERO, |gcd, minor| gcd.gcd(&minor))
            && !n.is_one()
        {
            this.shrink(&identity(3), &n, k)?;
        }
        let mut parts = trial_division(&this.determinant().abs());
        for entry in &shown {
            let split = |n: &Int| [n.gcd(entry), n.div_exact(&n.gcd(entry))];
            parts = parts.iter().flat_map(split).filter(|n| !n.is_one()).collect();
        }
        this.take_out(parts, k)?;
        Ok(this)
    }

    /// Decides the problem, by factoring if need be. With no obstruction, the determinant is then ±1.
    pub(super) fn decide(&mut self, k: &Field) -> Result<Option<Obstruction>> {
        while self.obstruction.is_none()
            && let Some(n) = self.composites.pop()
        {
            let found = divisor(&n, k)?.ok_or(Limit::Factoring)?;
            self.take_out(vec![n.div_exact(&found), found], k)?;
        }
        Ok(self.obstruction.clone())
    }

    /// Reduces the basis under the form itself.
    pub(super) fn reduce(&mut self, k: &Field) -> Result<()> {
        reduce(&mut self.basis, |a, b| product(&self.given, a, b), k)?;
        self.update();
        Ok(())
    }

    fn minor(&self, i: usize, j: usize) -> Int {
        let entry = |a: usize, b: usize| &self.matrix[(i + a) % 3][(j + b) % 3];
        &(entry(1, 1) * entry(2, 2)) - &(entry(1, 2) * entry(2, 1))
    }

    fn minors(&self) -> impl Iterator<Item = Int> {
        (0..9).map(|n| self.minor(n / 3, n % 3))
    }

    fn determinant(&self) -> Int {
        dot(&self.matrix[0], &self.minors().take(3).collect::<Vec<_>>())
    }

    /// Removes the primes of these numbers from the determinant. Modulo each of them the form has rank at least 2.
    fn take_out(&mut self, mut parts: Vec<Int>, k: &Field) -> Result<()> {
        while let Some(part) = parts.pop() {
            let determinant = self.determinant();
            let n = part.gcd(&determinant);
            let twice = n.gcd(&determinant.div_exact(&n));
            if n.is_one() {
                continue;
            } else if let Some(root) = Some(twice).filter(|twice| !twice.is_one()).or_else(|| exact_root(&n)) {
                self.shrink(&identity(3), &root, k)?;
                parts.push(n);
                continue;
            }
            // Some principal minor is a unit modulo each prime, and there the conic is a pair of lines.
            let i = (0..2).find(|&i| self.minor(i, i).gcd(&n) != n).unwrap_or(2);
            let (a, b, discriminant) = ((i + 1) % 3, (i + 2) % 3, -&self.minor(i, i));
            let common = [&discriminant, &self.matrix[a][a]].map(|c| c.gcd(&n));
            if let Some(common) = common.into_iter().find(|common| !common.is_one() && *common != n) {
                parts.extend([n.div_exact(&common), common]);
                continue;
            }
            let mut point = vec![Int::ZERO; 3];
            let is_named = n.to_u64().is_none_or(is_prime);
            match square_root(&discriminant, &n, k)? {
                _ if self.matrix[a][a].gcd(&n) == n => point[a] = Int::ONE,
                Root::Found(root) => (point[a], point[b]) = (&root - &self.matrix[a][b], self.matrix[a][a].clone()),
                Root::Missing if is_named => {
                    self.obstruction = self.obstruction.take().into_iter().chain([Obstruction::Divisor(n)]).min();
                    continue;
                }
                _ => {
                    self.composites.push(n);
                    continue;
                }
            }
            self.shrink(&[point], &n, k)?;
        }
        Ok(())
    }

    /// Passes to the vectors that are orthogonal to these modulo n.
    fn shrink(&mut self, vectors: &[Vec<Int>], n: &Int, k: &Field) -> Result<()> {
        let mut rows = identity(3);
        for vector in vectors {
            restrict(&mut rows, |row| product(&self.matrix, row, vector), n, k)?;
        }
        self.basis = primitive(&combined(&rows, &self.basis));
        reduce(&mut self.basis, dot, k)?;
        self.update();
        Ok(())
    }

    fn update(&mut self) {
        let row = |a: &Vec<Int>| self.basis.iter().map(|b| product(&self.given, a, b)).collect();
        self.matrix = primitive(&self.basis.iter().map(row).collect());
    }
}

fn primitive(rows: &Rows) -> Rows {
    let content = rows.iter().flatten().fold(Int::ZERO, |gcd, c| gcd.gcd(c));
    rows.iter().map(|row| row.iter().map(|c| c.div_exact(&content)).collect()).collect()
}
