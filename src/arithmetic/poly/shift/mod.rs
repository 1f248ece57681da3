//! Taylor shifts and translations, whole or truncated.

mod kernel;

use kernel::Matrix;

use super::{Poly, Poly2, Term, modular};
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::arithmetic::power::try_power;
use crate::error::Result;
use crate::limits::dense_length;

/// A row with more than this many places for each term is shifted by powers instead of Horner's rule.
const SPARSE_ROW: u64 = 256;
/// The most residues in a table of powers, and the zeros after them that let vector kernels read whole blocks.
const MAX_TABLE: u64 = 1 << 20;
const TABLE_PADDING: usize = 32;

/// The substitution y ↦ (y + r)/d, where r/d is a given point and r has integer coordinates.
///
/// Up to a constant factor and the scale of y, it moves that point to 0 without making a fraction.
pub(crate) struct Shift<'k> {
    numerator: Elem,
    denominator: Elem,
    matrix: Option<Matrix>,
    k: &'k Field,
}

impl<'k> Shift<'k> {
    pub(crate) fn to(point: &Elem, k: &'k Field) -> Self {
        let denominator = Elem::Int(point.denominator());
        Self::new(k.mul(point, &denominator), denominator, k)
    }

    pub(crate) fn new(numerator: Elem, denominator: Elem, k: &'k Field) -> Self {
        Self { matrix: Matrix::of(&numerator, k), numerator, denominator, k }
    }

    /// Roughly how many bits a term gains for each power of y.
    pub(crate) fn bits_per_power(&self) -> u64 {
        if self.k.characteristic() == 0 {
            (self.numerator.bits() + self.denominator.bits()).saturating_sub(2)
        } else {
            0
        }
    }

    /// The terms of dⁿ·f(x, (y + r)/d) with j < `keep(i)`, where n is the degree of f in y. Terms come
    /// and go sorted by i, then j, and `keep` is positive and never rises with i.
    pub(crate) fn apply(&self, terms: &[Term], keep: impl Fn(u64) -> u64) -> Result<Vec<Term>> {
        let k = self.k;
        let top = terms.iter().map(|term| term.j).max().unwrap_or(0);
        let mut scales = vec![Elem::ONE];
        if !self.denominator.is_one() && top < SPARSE_ROW * terms.len() as u64 {
            k.pow(&self.denominator, top)?;
            for n in 0..top.min(terms.len() as u64) as usize {
                scales.push(k.mul(&scales[n], &self.denominator));
            }
        }
        let scaled = |term: &Term| -> Result<Elem> {
            Ok(match scales.get((top - term.j) as usize) {
                _ if self.denominator.is_one() => term.c.clone(),
                Some(scale) => k.mul(&term.c, scale),
                None => k.mul(&term.c, &k.pow(&self.denominator, top - term.j)?),
            })
        };
        let widest = terms.first().map_or(0, |term| keep(term.i).min(top + 1));
        if let Some(ring) = k.modular().filter(|_| k.height() == 0 && (top + 1).saturating_mul(widest) <= MAX_TABLE) {
            return Ok(self.by_table(terms, [top as usize + 1, widest as usize], keep, ring));
        }
        let mut result = Vec::with_capacity(terms.len());
        let mut dense = Vec::new();
        for row in terms.chunk_by(|a, b| a.i == b.i) {
            k.check()?;
            let (i, length) = (row[0].i, row[row.len() - 1].j + 1);
            let keep = dense_length(keep(i).min(length))?;
            let shifted = if length / SPARSE_ROW > row.len() as u64 && (keep as u64) < length / 4 {
                self.sparse(row, keep, scaled)?
            } else {
                dense.clear();
                dense.resize(dense_length(length)?, Elem::ZERO);
                for term in row {
                    dense[term.j as usize] = scaled(term)?;
                }
                self.dense(&dense, keep)?
            };
            result.extend((0..).zip(shifted).filter(|(_, c)| !c.is_zero()).map(|(j, c)| Term { i, j, c }));
        }
        Ok(result)
    }

    /// Over GF(p) each row is a vector times one table of the powers of y + r, which vectorises.
    fn by_table(
        &self,
        terms: &[Term],
        [height, width]: [usize; 2],
        keep: impl Fn(u64) -> u64,
        ring: Modular,
    ) -> Vec<Term> {
        let mut table = vec![0; height * width + TABLE_PADDING];
        table[0] = 1;
        for start in (1..height).map(|j| j * width) {
            let (done, power) = table.split_at_mut(start);
            let previous = &done[start - width..];
            power[1..width].copy_from_slice(&previous[..width - 1]);
            modular::add_scaled(&mut power[..width], self.numerator.residue(), previous, ring);
        }
        let (mut result, mut weights, mut shifted) = (Vec::with_capacity(terms.len()), Vec::new(), Vec::new());
        for row in terms.chunk_by(|a, b| a.i == b.i) {
            let (i, low, length) = (row[0].i, row[0].j as usize, row[row.len() - 1].j + 1);
            weights.clear();
            weights.resize(length as usize - low, 0);
            row.iter().for_each(|term| weights[term.j as usize - low] = term.c.residue());
            shifted.resize(keep(i).min(length) as usize, 0);
            modular::combine(&mut shifted, &weights, &table[low * width..], width, ring);
            let places = (0..).zip(&shifted).filter(|(_, c)| **c != 0);
            result.extend(places.map(|(j, &c)| Term { i, j, c: Elem::from_residue(c) }));
        }
        result
    }

    /// The lowest `keep` coefficients of `row` at y + r.
    fn dense(&self, row: &[Elem], keep: usize) -> Result<Vec<Elem>> {
        // Words cannot be interrupted, so the longest shifts go the way that looks at the clock.
        let words = self.matrix.as_ref().filter(|_| row.len().saturating_mul(keep) < 1 << 28);
        match words.and_then(|matrix| matrix.shift(row, keep, self.k)) {
            Some(shifted) => Ok(shifted),
            None => horner(row, &self.numerator, keep, self.k),
        }
    }

    /// Horner's rule across the gaps of a sparse row, each bridged by a power of y + r.
    fn sparse(&self, row: &[Term], keep: usize, scaled: impl Fn(&Term) -> Result<Elem>) -> Result<Vec<Elem>> {
        let k = self.k;
        k.pow(&self.numerator, row[row.len() - 1].j)?;
        let base = Poly::new(vec![self.numerator.clone(), Elem::ONE]);
        let mut sum = Poly::ZERO;
        for (n, term) in row.iter().enumerate().rev() {
            let gap = term.j - n.checked_sub(1).map_or(0, |below| row[below].j);
            let power = try_power(&base, gap, Poly::one(), |a, b| k.check().map(|()| a.mul_low(b, keep, k)))?;
            sum = sum.add(&Poly::constant(scaled(term)?), k).mul_low(&power, keep, k);
        }
        Ok(sum.into_coefficients())
    }
}

/// The lowest `keep` coefficients of `row` at y + c, by repeated synthetic division.
fn horner(row: &[Elem], c: &Elem, keep: usize, k: &Field) -> Result<Vec<Elem>> {
    let mut a = row.to_vec();
    for low in 0..keep.min(a.len()) {
        k.check()?;
        for n in (low + 1..a.len()).rev() {
            let (head, tail) = a.split_at_mut(n);
            k.add_mul(&mut head[n - 1], &tail[0], c);
        }
    }
    a.truncate(keep);
    Ok(a)
}

impl Poly {
    /// The polynomial p(t + c).
    pub(crate) fn shifted(&self, c: &Elem, k: &Field) -> Self {
        let untimed = k.with_context(Context::default());
        let shifted = Shift::new(c.clone(), Elem::ONE, &untimed).dense(self.coefficients(), self.len());
        Self::new(shifted.unwrap_or_default())
    }
}

impl Poly2 {
    /// The polynomial f(x + a, y + b), in full.
    pub(crate) fn translated(&self, point: &[Elem; 2], k: &Field) -> Result<Self> {
        self.translated_jet(point, u64::MAX, k)
    }

    /// The terms of total degree below n in f(x + a, y + b).
    pub(crate) fn translated_jet(&self, point: &[Elem; 2], n: u64, k: &Field) -> Result<Self> {
        let shifts = point.each_ref().map(|c| (!c.is_zero()).then(|| Shift::new(c.clone(), Elem::ONE, k)));
        Ok(Self::from_distinct(self.shift_both(&shifts, n)?))
    }

    /// The terms of total degree below n after a shift of x and one of y, in no particular order.
    pub(crate) fn shift_both(&self, shifts: &[Option<Shift<'_>>; 2], n: u64) -> Result<Vec<Term>> {
        let [along_x, along_y] = shifts;
        let transpose = |terms: &mut [Term]| terms.iter_mut().for_each(|term| std::mem::swap(&mut term.i, &mut term.j));
        let in_sight = |term: &&Term| (along_x.is_some() || term.i < n) && (along_y.is_some() || term.j < n);
        let mut terms: Vec<_> = self.terms().iter().filter(in_sight).cloned().collect();
        // A stable sort by one exponent leaves the other rising, as the total degree rose before.
        if let Some(shift) = along_x {
            transpose(&mut terms);
            terms.sort_by_key(|term| term.i);
            terms = shift.apply(&terms, |_| n)?;
            transpose(&mut terms);
        }
        if let Some(shift) = along_y {
            terms.sort_by_key(|term| term.i);
            terms = shift.apply(&terms, |i| n - i)?;
        }
        terms.retain(|term| term.degree() < n);
        Ok(terms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::field::Int;
    use crate::arithmetic::random::Random;
    use crate::testing::{fields, poly2, random_poly, random_poly2};

    #[test]
    fn words_agree_with_plain_horner_at_every_width() {
        let mut random = Random::new(1);
        for k in fields() {
            for bits in (0..1100).step_by(23) {
                let scale = k.integer(&Int::from(2_u64).pow(bits) + &Int::from(30_u64));
                let degree = random.below(14) as usize;
                let row = random_poly(&k, &mut random, degree).scale(&scale, &k);
                let (c, keep) = (k.random(&mut random, 40), 1 + random.below(15) as usize);
                let fast = Shift::new(c.clone(), Elem::ONE, &k).dense(row.coefficients(), keep).unwrap();
                assert_eq!(fast, horner(row.coefficients(), &c, keep, &k).unwrap(), "{k:?} {row:?} {c:?}");
            }
        }
    }

    #[test]
    fn a_translation_moves_values_and_truncates_to_its_jet() {
        let mut random = Random::new(2);
        for k in fields() {
            for _ in 0..10 {
                let f = random_poly2(&k, &mut random, 12, 0, 7);
                let [a, b, u, v] = [(); 4].map(|()| k.div(&k.random(&mut random, 2), &k.integer(5_i64)));
                let (point, sum) = ([a.clone(), b.clone()], [k.add(&a, &u), k.add(&b, &v)]);
                let moved = f.translated(&point, &k).unwrap();
                assert_eq!(moved.evaluate(&[u, v], &k).unwrap(), f.evaluate(&sum, &k).unwrap());
                assert_eq!(f.translated_jet(&point, 4, &k).unwrap().terms(), moved.jet(4));
            }
        }
    }

    #[test]
    fn a_sparse_row_gives_binomial_coefficients() {
        let (k, n) = (Field::rationals(), 1_000_000_000);
        let jet = poly2(&k, &[(1, 0, n), (-1, 0, 0)]).translated_jet(&[Elem::ZERO, Elem::ONE], 3, &k).unwrap();
        assert_eq!(jet, poly2(&k, &[(n as i64, 0, 1), ((n * (n - 1) / 2) as i64, 0, 2)]));
    }
}
