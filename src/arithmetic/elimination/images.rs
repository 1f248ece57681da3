//! Subresultants from their images: at values of x, modulo primes, and at values of a generator.
//!
//! A subresultant is a determinant, so it commutes with every homomorphism that keeps both degrees in y.

use rayon::prelude::*;

use super::{Pair, chain};
use crate::arithmetic::field::{Elem, Field, Int, Modular};
use crate::arithmetic::poly::Poly;
use crate::arithmetic::poly::modular::{self, Crt, Sums};
use crate::error::Result;

impl Pair {
    /// Over GF(p), for p above [`points_needed`](Self::points_needed).
    pub(super) fn by_evaluation(&self, j: usize, ring: Modular, k: &Field) -> Result<Vec<Poly>> {
        let rows = self.rows.each_ref().map(|rows| rows.iter().map(modular::from_poly).collect());
        Ok(self.modulo(&rows, j, ring, k)?.iter().map(|row| modular::to_poly(row)).collect())
    }

    /// Over Q, for integer coefficients, from as many primes as [`height_bound`](Self::height_bound) asks.
    pub(super) fn by_primes(&self, j: usize, k: &Field) -> Result<Vec<Poly>> {
        let image = |ring: &Modular| -> Result<Option<Vec<Vec<u64>>>> {
            let reduce = |row| modular::image(row, *ring).unwrap_or_default();
            let rows: [Vec<_>; 2] = self.rows.each_ref().map(|rows| rows.iter().map(reduce).collect());
            let keeps_degrees = rows.iter().all(|rows| !rows[rows.len() - 1].is_empty());
            keeps_degrees.then(|| self.modulo(&rows, j, *ring, k)).transpose()
        };
        let (mut lifts, mut primes) = (vec![Crt::new(); j + 1], modular::small_primes());
        let bits = self.height_bound(j) + 2;
        while lifts[0].modulus().bits() < bits {
            let count = (bits - lifts[0].modulus().bits()).div_ceil(31).min(BATCH);
            let batch: Vec<_> = primes.by_ref().take(count as usize).collect();
            if batch.is_empty() {
                return Err(crate::Limit::Constant.into());
            }
            let images: Result<Vec<_>> = if k.context().parallel && self.degree >= PARALLEL_DEGREE {
                batch.par_iter().map(image).collect()
            } else {
                batch.iter().map(image).collect()
            };
            for (ring, rows) in batch.into_iter().zip(images?) {
                for (lift, row) in lifts.iter_mut().zip(rows.unwrap_or_default()) {
                    lift.push(&row, ring);
                }
            }
        }
        Ok(lifts.iter().map(|lift| lift.values().iter().cloned().map(Elem::Int).collect()).collect())
    }

    /// A bound in bits on the coefficients of the j-th subresultant (Goldstein and Graham): Hadamard's
    /// inequality bounds the determinant on the circle |x| = 1, and so each of its coefficients.
    fn height_bound(&self, j: usize) -> u64 {
        let [a, b] = self.rows.each_ref().map(|rows| {
            let mut squares = Int::ZERO;
            for row in rows {
                let mut norm = Int::ZERO;
                row.coefficients().iter().filter_map(Elem::as_int).for_each(|c| norm += &c.abs());
                squares.add_mul(&norm, &norm);
            }
            squares.bits()
        });
        let [m, n] = self.degrees_y().map(|degree| (degree - j) as u64);
        (a * n + b * m).div_ceil(2)
    }

    fn modulo(&self, rows: &[Vec<Vec<u64>>; 2], j: usize, ring: Modular, k: &Field) -> Result<Vec<Vec<u64>>> {
        let (mut nodes, mut values) = (Vec::new(), Vec::new());
        let mut powers = vec![1; rows.iter().flatten().map(Vec::len).max().unwrap_or(0)];
        for x in 0.. {
            k.check()?;
            (1..powers.len()).for_each(|n| powers[n] = ring.mul(powers[n - 1], x));
            let [a, b]: [Vec<_>; 2] =
                rows.each_ref().map(|rows| rows.iter().map(|row| modular::dot(row, &powers, ring)).collect());
            if a.last() != Some(&0) && b.last() != Some(&0) {
                nodes.push(x);
                values.push(match j {
                    0 => vec![modular::resultant(&a, &b, ring)],
                    _ => chain::subresultant(&a, &b, j, &ring)?,
                });
            }
            if nodes.len() > self.degree {
                break;
            }
        }
        interpolate(&nodes, &values, ring, k)
    }

    /// Over an extension: the top generator is one more variable, to be evaluated and interpolated.
    /// The characteristic is 0 or above [`points_needed`](Self::points_needed).
    pub(super) fn by_generator(&self, j: usize, k: &Field) -> Result<Vec<Poly>> {
        let (level, below) = (k.height(), k.subfield(k.height() - 1));
        let [a, b] = self.rows.each_ref().map(|rows| {
            let lengths = rows.iter().flat_map(Poly::coefficients).map(|c| c.coefficients(level).len());
            lengths.max().unwrap_or(1) - 1
        });
        let [m, n] = self.degrees_y().map(|degree| degree - j);
        let (mut nodes, mut differences): (Vec<Elem>, Vec<Vec<Poly>>) = Default::default();
        for t in (0_u64..).map(|t| below.integer(t)) {
            let at = |c: &Elem| Poly::new(c.coefficients(level).to_vec()).evaluate(&t, &below);
            let rows: [Vec<Poly>; 2] = self
                .rows
                .each_ref()
                .map(|rows| rows.iter().map(|row| row.coefficients().iter().map(at).collect()).collect());
            if rows.iter().any(|rows| rows[rows.len() - 1].is_zero()) {
                continue;
            }
            // Newton's divided differences.
            let mut value = Self { rows, degree: self.degree }.subresultant(j, &below)?;
            for (node, difference) in nodes.iter().zip(&differences) {
                k.check()?;
                let scale = below.inv(&below.sub(&t, node));
                value.iter_mut().zip(difference).for_each(|(v, d)| *v = v.sub(d, &below).scale(&scale, &below));
            }
            nodes.push(t);
            differences.push(value);
            if nodes.len() > a * n + b * m {
                break;
            }
        }
        let mut result = vec![Poly::ZERO; j + 1];
        for (node, difference) in nodes.iter().zip(&differences).rev() {
            k.check()?;
            let factor = k.sub(&k.generator(), node);
            result.iter_mut().zip(difference).for_each(|(r, d)| *r = r.scale(&factor, k).add(d, k));
        }
        Ok(result)
    }
}

/// The most primes whose images are held at once.
const BATCH: u64 = 64;
/// From this degree of the resultant on, one prime is enough work for a thread.
const PARALLEL_DEGREE: usize = 64;

/// Lagrange's interpolation of each column of `values`.
fn interpolate(nodes: &[u64], values: &[Vec<u64>], ring: Modular, k: &Field) -> Result<Vec<Vec<u64>>> {
    let product = nodes.iter().fold(vec![1], |product, &x| modular::mul(&product, &[ring.neg(x), 1], ring));
    let mut sums: Vec<_> = values[0].iter().map(|_| Sums::new(nodes.len(), ring)).collect();
    let mut cofactor = vec![0; nodes.len()];
    for (&x, row) in nodes.iter().zip(values) {
        k.check()?;
        // Two Horner schemes at once: the quotient by t − x, and its value at x.
        let (mut quotient, mut value) = (0, 0);
        for (c, &p) in cofactor.iter_mut().zip(&product[1..]).rev() {
            quotient = ring.add(ring.mul(quotient, x), p);
            value = ring.add(ring.mul(value, x), quotient);
            *c = quotient;
        }
        let weight = ring.inv(value);
        sums.iter_mut().zip(row).for_each(|(sum, &v)| sum.add(0, ring.mul(v, weight), &cofactor));
    }
    Ok(sums.into_iter().map(|sum| modular::trimmed(sum.finish())).collect())
}
