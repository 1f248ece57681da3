//! Subresultants from their images: at values of x, modulo primes, and at values of a generator.
//!
//! A subresultant is a determinant, so it commutes with every homomorphism that keeps both degrees in y.

use super::lanes::{BATCH_BITS, Basis, Ring, Table, for_batches, quadratic, subresultant};
use super::primes::PRIME_BITS;
use super::{Pair, chain};
use crate::arithmetic::field::{Elem, Field, Int, Modular};
use crate::arithmetic::poly::Poly;
use crate::arithmetic::poly::modular::{self, ProductTree, Sums};
use crate::error::Result;

/// From this degree on, eight values at once make up for setting up the lanes.
const LANES_DEGREE: usize = 16;
/// From this degree on, the points of an extension beat the chain of polynomials (benchmark: `giants`).
const CONJUGATES_DEGREE: usize = 100;
/// From this many nodes on, interpolation goes along a tree.
const TREE_NODES: usize = 2_000;

impl Pair {
    /// Over GF(p); `None` if it has too few points, and so has its quadratic extension.
    pub(super) fn by_evaluation(&self, j: usize, ring: Modular, k: &Field) -> Result<Option<Vec<Poly>>> {
        let (has_points, length) = (ring.p() > self.points_needed(k), self.degree + 1);
        let has_conjugates = self.degree >= CONJUGATES_DEGREE && quadratic::has_enough_points(length, ring);
        if !has_points && !has_conjugates {
            return Ok(None);
        }
        let rows = self.rows.each_ref().map(|rows| rows.iter().map(modular::from_poly).collect());
        let polynomials = |rows: Vec<Vec<u64>>| rows.iter().map(|row| modular::to_poly(row)).collect();
        // Random points of a crowded field would come up twice too often.
        if has_conjugates
            && (!has_points || ring.p() < 2 * length as u64)
            && let Some(found) = quadratic::by_conjugates(&rows, j, length, ring, k.context())?
        {
            return Ok(Some(polynomials(found)));
        }
        if !has_points {
            return Ok(None);
        }
        if ring.p() >> 30 == 0
            && self.degree >= LANES_DEGREE
            && let Some(found) = subresultant::by_cosets(&rows, j, length, ring, k.context())?
        {
            // Each coefficient of a remainder is a polynomial in xᴸ.
            let (columns, order) = (interpolate(&found.nodes, &found.values, ring, k)?, found.order);
            let coefficient = |columns: &[Vec<u64>], n: usize| columns[n % order].get(n / order).copied().unwrap_or(0);
            let whole = |columns| (0..=self.degree).map(|n| Elem::from_residue(coefficient(columns, n))).collect();
            return Ok(Some(columns.chunks(order).map(whole).collect()));
        }
        self.modulo(&rows, j, ring, k).map(polynomials).map(Some)
    }

    /// Over Q, for integer coefficients, from as many primes as [`height_bound`](Self::height_bound) asks.
    pub(super) fn by_primes(&self, j: usize, k: &Field) -> Result<Vec<Poly>> {
        let bits = self.height_bound(j) + 2;
        if bits > PRIME_BITS {
            return chain::subresultant(&self.rows[0], &self.rows[1], j, k);
        }
        let (table, [m, n]) = (Table::new(self.rows.iter().flatten()), self.degrees_y());
        let image = |_, ring: &Ring| {
            let rows = table.image(ring);
            subresultant::by_primes(rows.split_at(m + 1).into(), j, self.degree + 1, ring)
        };
        let work = self.degree * (2 * m * n + self.rows.iter().flatten().map(Poly::len).sum::<usize>());
        let (mut batches, mut known) = (Vec::new(), 0);
        let basis = loop {
            let range = batches.len()..batches.len() + (bits - known).div_ceil(BATCH_BITS) as usize;
            batches.extend(for_batches(range, work, "resultant", k.context(), image)?);
            let basis = Basis::new(batches.iter().map(|(ring, (_, sound))| (ring, *sound)));
            known = basis.modulus().bits();
            if known >= bits {
                break basis;
            }
        };
        let coefficient = |power: usize, n: usize| {
            k.check()?;
            Ok(Elem::Int(basis.value(batches.iter().map(|(_, (rows, _))| rows[power][n]))))
        };
        (0..=j).map(|power| (0..=self.degree).map(|n| coefficient(power, n)).collect()).collect()
    }

    /// A bound in bits on the coefficients of the j-th subresultant (Goldstein and Graham): Hadamard's
    /// inequality bounds the determinant on the circle |x| = 1, and so each of its coefficients.
    ///
    /// With 2ᵉ·y in the place of y, a coefficient gains a known power of 2. The best e halves the bound where all roots are large.
    fn height_bound(&self, j: usize) -> u64 {
        let bits_of_norm = |row: &Poly| {
            let mut norm = Int::ZERO;
            row.coefficients().iter().filter_map(Elem::as_int).for_each(|c| norm += &c.abs());
            (!norm.is_zero()).then(|| (&norm * &norm).bits() as i64)
        };
        let squares = self.rows.each_ref().map(|rows| rows.iter().map(bits_of_norm).collect::<Vec<_>>());
        let ([m, n], j) = (self.degrees_y().map(|degree| degree as i64), j as i64);
        let twice_the_bound = |e: i64| {
            let [a, b] = squares.each_ref().map(|squares| {
                let scaled = || (0..).zip(squares).filter_map(|(power, bits)| Some((*bits)? + 2 * e * power));
                // The sum of these powers of 2 is rounded up, in units of 2⁻³² of the highest.
                let highest = scaled().max().unwrap_or(0);
                let sum: u64 = scaled().map(|bits| 1 << (32 - (highest - bits).min(32))).sum();
                highest - 32 + i64::from(sum.next_power_of_two().ilog2())
            });
            a * (n - j) + b * (m - j) - 2 * e * (m * n - j * j - j) - 2 * e.min(0) * j
        };
        // The bound is convex in e, but for rounding. It holds for every e.
        let (mut e, mut step) = (0, squares.iter().flatten().flatten().copied().max().unwrap_or(0) / 2);
        while step > 0 {
            e = [e, e - step, e + step].into_iter().min_by_key(|&e| twice_the_bound(e)).unwrap_or(e);
            step = step * 2 / 3;
        }
        (twice_the_bound(e).max(0) as u64).div_ceil(2)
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

/// Lagrange's interpolation of each column of `values`.
fn interpolate(nodes: &[u64], values: &[Vec<u64>], ring: Modular, k: &Field) -> Result<Vec<Vec<u64>>> {
    if nodes.len() >= TREE_NODES {
        let tree = ProductTree::new(nodes.iter().map(|&x| vec![ring.neg(x), 1]).collect(), ring, k.context())?;
        return (0..values[0].len()).map(|n| tree.combine(values.iter().map(|row| &row[n..=n]), k.context())).collect();
    }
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
