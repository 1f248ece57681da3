//! Legendre's problem for a conic over a number field, as far as it goes without the ring of integers.
//!
//! As over Q, one prime after another is taken out of the determinant. An ideal need not be principal, so the lattice is
//! held by a basis over Z. Its short vectors then have small values, and a line through two of them often meets the conic.

use super::integers::word_primes;
use super::lattice::{Rows, cleared, combined, dot, identity, reduce, restrict, vectors};
use super::legendre;
use super::matrix::{Matrix, multiplied, transposed};
use super::residues::Residues;
use crate::arithmetic::factor::{factor, real_embeddings, roots};
use crate::arithmetic::field::{Elem, Field, Int, Modular};
use crate::arithmetic::linear::{null_space, row_reduce};
use crate::arithmetic::poly::{Poly, adjoin_root};
use crate::error::{Error, Result};

/// A form in three variables with integer coordinates that is zero on no coordinate line, and a lattice that shrinks.
pub(super) struct Lattice<'a> {
    matrix: &'a Matrix,
    k: &'a Field,
    /// Each row has the coordinates over Q of a vector.
    basis: Rows,
    /// A positive form in those coordinates that bounds the given one, roughly, in each embedding.
    majorant: Rows,
    /// The values of the form on an orthogonal basis. Their product is the determinant.
    diagonal: Vec<Elem>,
}

impl<'a> Lattice<'a> {
    pub(super) fn new(matrix: &'a Matrix, k: &'a Field) -> Result<Self> {
        // Completing squares writes the form as Σ dᵢ·lᵢ², and Σ |dᵢ|·|lᵢ|² bounds that.
        let (mut rest, mut diagonal, mut functions) = (matrix.clone(), Vec::new(), Matrix::new());
        let (monomials, weights): (Vec<_>, Vec<_>) = weighted_monomials(k)?.into_iter().unzip();
        for i in 0..3 {
            let (d, row) = (rest[i][i].clone(), rest[i].clone());
            let inverse = k.try_inv(&d)?;
            let l: Vec<_> = row.iter().map(|c| k.mul(c, &inverse)).collect();
            for (entries, c) in rest.iter_mut().zip(&row) {
                entries.iter_mut().zip(&l).for_each(|(entry, e)| k.sub_mul(entry, c, e));
            }
            let values: Matrix = l.iter().flat_map(|c| monomials.iter().map(|m| k.coordinates(&k.mul(c, m)))).collect();
            let size = log_size(&d, &weights, k) / 2.0;
            for (function, weight) in transposed(&values).iter().zip(&weights) {
                let exponent = (size + weight).round();
                let power = k.pow(&k.integer(2_u64), exponent.abs() as u64)?;
                let power = if exponent < 0.0 { k.inv(&power) } else { power };
                functions.push(function.iter().map(|c| k.mul(c, &power)).collect());
            }
            diagonal.push(d);
        }
        let (images, _) = cleared(&transposed(&functions), k);
        let majorant = images.iter().map(|a| images.iter().map(|b| dot(a, b)).collect()).collect();
        Ok(Self { matrix, k, basis: identity(3 * k.degree()), majorant, diagonal })
    }

    /// Whether the form is definite in some real embedding. The ratios of the diagonal then have real square roots.
    pub(super) fn is_definite(&self) -> Result<bool> {
        let mut field = self.k.clone();
        for d in &self.diagonal[1..] {
            let square = Poly::new(vec![field.neg(&field.mul(d, &self.diagonal[0])), Elem::ZERO, Elem::ONE]);
            let (least, _) = factor(&square, &field)?.swap_remove(0);
            field = adjoin_root(&least, &field).0;
        }
        Ok(real_embeddings(&field)? > 0)
    }

    /// Takes out of the determinant each prime that is found, fits a word and is unramified in the moduli of the field.
    /// Returns the least number below a prime at which the conic has no local point, if there is one among them.
    pub(super) fn minimise(&mut self) -> Result<Option<u64>> {
        let (k, mut obstruction) = (self.k, None);
        let determinant = self.diagonal.iter().fold(Elem::ONE, |all, d| k.mul(&all, d));
        self.reduce()?;
        for p in word_primes(&k.try_inv(&determinant)?.denominator(), k)? {
            let primes = Residues::of_field(k, Modular::new(p))?.unwrap_or_default();
            for (n, prime) in primes.iter().enumerate() {
                if !self.take_out(prime, &reciprocal(&primes, n, k)?, &determinant)? {
                    obstruction = obstruction.or(Some(p));
                }
            }
        }
        Ok(obstruction)
    }

    /// The basis over Z, in which the first vectors are the shortest.
    pub(super) fn vectors(&self) -> Matrix {
        vectors(&self.basis, self.k)
    }

    fn reduce(&mut self) -> Result<()> {
        reduce(&mut self.basis, |a, b| legendre::product(&self.majorant, a, b), self.k)
    }

    /// Takes one prime out of the determinant, unless the conic has no point in the completion there.
    fn take_out(&mut self, prime: &Residues, reciprocal: &Elem, determinant: &Elem) -> Result<bool> {
        let (k, residues) = (self.k, &prime.field);
        let residue = |c: &Elem| prime.of(c).ok_or_else(|| Error::Internal("a form is not integral".into()));
        let (mut order, mut rest) = (0, determinant.clone());
        while residue(&rest)?.is_zero() {
            k.check()?;
            (order, rest) = (order + 1, k.mul(&rest, reciprocal));
        }
        // The form is divided by the prime whenever that divides it on the lattice, and `order` is that of its determinant.
        let mut matrix = self.matrix.clone();
        while order > 0 {
            let vectors = self.vectors();
            let gram = multiplied(&multiplied(&vectors, &matrix, k), &transposed(&vectors), k);
            let gram = gram.iter().map(|row| row.iter().map(residue).collect()).collect::<Result<Matrix>>()?;
            let mut conditions = gram.clone();
            let pivots = row_reduce(&mut conditions, gram.len(), residues, k.context())?;
            conditions.truncate(pivots.len());
            match pivots[..] {
                [] => {
                    matrix.iter_mut().flatten().for_each(|c| *c = k.mul(c, reciprocal));
                    order -= 3;
                    continue;
                }
                // Modulo the prime the conic is a pair of lines. The new lattice lies over one of them.
                [i, j] if order == 1 => match isotropic([&gram[i][i], &gram[i][j], &gram[j][j]], residues)? {
                    Some(point) => {
                        conditions = multiplied(&vec![point], &vec![gram[i].clone(), gram[j].clone()], residues)
                    }
                    None => return Ok(false),
                },
                _ => {}
            }
            order += 2 * conditions.len();
            self.shrink(&conditions, residues)?;
        }
        Ok(true)
    }

    /// Passes to the kernel of linear functions, which have these values on the basis in a finite field.
    fn shrink(&mut self, functions: &Matrix, residues: &Field) -> Result<()> {
        let (mut rows, p) = (identity(self.basis.len()), residues.characteristic().into());
        for function in functions {
            for values in transposed(&function.iter().map(|c| residues.coordinates(c)).collect()) {
                let values: Vec<Int> = values.iter().map(|c| c.residue().into()).collect();
                restrict(&mut rows, |row| dot(row, &values), &p, self.k)?;
            }
        }
        self.basis = combined(&rows, &self.basis);
        self.reduce()
    }
}

/// An element with a simple pole at the n-th of all `primes` above one number, and with no other pole.
fn reciprocal(primes: &[Residues], n: usize, k: &Field) -> Result<Elem> {
    let (field, monomials) = (primes[n].field.subfield(0), k.basis());
    let others = primes[..n].iter().chain(&primes[n + 1..]);
    let conditions = others.flat_map(|prime| {
        transposed(&prime.all(&monomials).iter().flatten().map(|c| prime.field.coordinates(c)).collect())
    });
    let found = null_space(conditions.collect(), monomials.len(), &field, k.context())?.swap_remove(0);
    let p = field.characteristic().into();
    Ok(k.element(&found.iter().map(|c| Elem::ratio(&c.residue().into(), &p)).collect::<Vec<_>>()))
}

/// A zero of a·x² + 2b·xy + c·y².
fn isotropic([a, b, c]: [&Elem; 3], k: &Field) -> Result<Option<Vec<Elem>>> {
    if a.is_zero() {
        return Ok(Some(vec![Elem::ONE, Elem::ZERO]));
    }
    let found = roots(&Poly::new(vec![c.clone(), k.add(b, b), a.clone()]), k)?;
    Ok(found.into_iter().next().map(|x| vec![x, Elem::ONE]))
}

/// The basis of the field, each with about the logarithm of its largest conjugate, which a high power shows.
fn weighted_monomials(k: &Field) -> Result<Vec<(Elem, f64)>> {
    const POWER: u64 = 32;
    let plain = vec![0.0; k.degree()];
    k.basis().into_iter().map(|m| Ok((m.clone(), log_size(&k.pow(&m, POWER)?, &plain, k) / POWER as f64))).collect()
}

/// The binary logarithm of the largest term of an element that is not zero, given those of the monomials.
fn log_size(c: &Elem, weights: &[f64], k: &Field) -> f64 {
    let size = |(c, weight): (&Elem, &f64)| c.as_ratio().map(|(a, b)| a.log2() - b.log2() + weight);
    k.coordinates(c).iter().zip(weights).filter_map(size).fold(f64::NEG_INFINITY, f64::max)
}
