//! Taylor shifts and translations, whole or truncated.

mod kernel;
mod tiles;

use std::borrow::{Borrow, Cow};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use kernel::Matrix;
use rayon::prelude::*;
use tiles::Tiling;

use super::{Poly, Poly2, Term, modular};
use crate::arithmetic::field::{Elem, Field, Int, Modular};
use crate::arithmetic::power::try_power;
use crate::arithmetic::work;
use crate::error::Result;
use crate::limits::{dense_bits, dense_length};

/// A row with more than this many places for each term is shifted by powers instead of Horner's rule.
const SPARSE_ROW: u64 = 256;
/// Powers of a denominator up to this size are within every limit.
const SMALL_SCALE_BITS: u64 = 128;
/// The most residues in a table of powers, and the zeros after them that let vector kernels read whole blocks.
const MAX_TABLE: u64 = 1 << 20;
const TABLE_PADDING: usize = 32;
/// From this many steps of Horner's rule for each coefficient, and this many bits, tiles repay their conversions. A
/// shift by ±1 takes no products, and there they do so at any size.
const TILE_STEPS: usize = 12;
const TILE_BITS: u64 = 192;
/// Whole words cannot be interrupted, so longer shifts than this go a way that can be.
const MAX_WORD_STEPS: usize = 1 << 26;
/// From this many steps for each coefficient on, GMP's sums in place repay the conversions.
#[cfg(feature = "flint")]
const FLINT_STEPS: usize = 3;
/// Threads take whole rows, at least so many terms at a time.
const PARALLEL_TERMS: usize = 1 << 9;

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

    /// The shifts of x and of y that move `point` to the origin.
    pub(crate) fn pair(point: &[Elem; 2], k: &'k Field) -> [Option<Self>; 2] {
        point.each_ref().map(|c| (!c.is_zero()).then(|| Self::to(c, k)))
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
    pub(crate) fn apply(&self, terms: &[Term], keep: impl Fn(u64) -> u64 + Sync) -> Result<Vec<Term>> {
        let k = self.k;
        work::count(100 + 10 * terms.len());
        let top = terms.iter().map(|term| term.j).max().unwrap_or(0);
        let mut scales = vec![Elem::ONE];
        if !self.denominator.is_one() && top < SPARSE_ROW * terms.len() as u64 {
            if top.saturating_mul(self.denominator.bits()) > SMALL_SCALE_BITS {
                dense_bits(k.pow(&self.denominator, top)?.bits().saturating_mul(terms.len() as u64))?;
            }
            scales.reserve(top.min(terms.len() as u64) as usize);
            for n in 0..top.min(terms.len() as u64) as usize {
                scales.push(k.mul(&scales[n], &self.denominator));
            }
        }
        let widest = terms.first().map_or(0, |term| keep(term.i).min(top + 1));
        if let Some(ring) = k.modular().filter(|_| k.height() == 0 && (top + 1).saturating_mul(widest) <= MAX_TABLE) {
            return self.by_table(terms, [top as usize + 1, widest as usize], keep, ring);
        }
        let (bits, count) = (AtomicU64::new(0), AtomicU64::new(0));
        let shift = |terms| self.rows(terms, (top, &scales), &keep, [&count, &bits]);
        if terms.len() < 4 * PARALLEL_TERMS || !k.context().may_spread() {
            return shift(terms);
        }
        let (mut parts, mut rest) = (Vec::new(), terms);
        while let Some(last) = rest[..rest.len().min(PARALLEL_TERMS)].last() {
            parts.extend(rest.split_off(..rest.partition_point(|term| term.i <= last.i)));
        }
        let parts: Vec<_> = parts.into_par_iter().map(shift).collect::<Result<_>>()?;
        let mut result = Vec::with_capacity(count.into_inner() as usize);
        parts.into_iter().for_each(|part| result.extend(part));
        Ok(result)
    }

    /// Some of the rows of [`apply`](Self::apply). The `scales` are the first powers of the denominator, of which y^`top`
    /// needs none. The `totals` of terms and bits are over all rows.
    fn rows<'t>(
        &self,
        terms: &'t [Term],
        (top, scales): (u64, &[Elem]),
        keep: impl Fn(u64) -> u64,
        totals: [&AtomicU64; 2],
    ) -> Result<Vec<Term>> {
        let k = self.k;
        let scaled = |term: &'t Term| -> Result<Cow<'t, Elem>> {
            Ok(match scales.get((top - term.j) as usize) {
                _ if self.denominator.is_one() => Cow::Borrowed(&term.c),
                Some(scale) => Cow::Owned(k.mul(&term.c, scale)),
                None => Cow::Owned(k.mul(&term.c, &k.pow(&self.denominator, top - term.j)?)),
            })
        };
        let total = |n: usize, more: u64| totals[n].fetch_add(more, Ordering::Relaxed).saturating_add(more);
        let (mut result, mut words) = (Vec::with_capacity(terms.len()), Vec::new());
        let small = self.matrix.as_ref();
        let scale = |j: u64| {
            if self.denominator.is_one() { Some(1) } else { scales.get((top - j) as usize)?.as_int()?.to_i64() }
        };
        for row in terms.chunk_by(|a, b| a.i == b.i) {
            k.check()?;
            let (i, length) = (row[0].i, row[row.len() - 1].j + 1);
            let keep = dense_length(keep(i).min(length))?;
            if small.is_some_and(|matrix| matrix.shift_in_two_words(row, scale, keep, &mut words)) {
                let start = words[..keep].iter().take_while(|&&c| c == 0).count();
                let added = push_row(&mut result, i, start..keep, |j, c| *c = Elem::Int(Int::new(words[j])));
                dense_length(total(0, added))?;
                continue;
            }
            let mut shifted = if length / SPARSE_ROW > row.len() as u64 && (keep as u64) < length / 4 {
                self.sparse(row, keep, scaled)?
            } else {
                static ZERO: Elem = Elem::ZERO;
                let places = dense_length(length.saturating_mul(k.degree() as u64))? / k.degree();
                let multiples = row.iter().take_while(|_| !self.denominator.is_one()).map(&scaled);
                let (multiples, mut dense) = (multiples.collect::<Result<Vec<_>>>()?, vec![&ZERO; places]);
                for (n, term) in row.iter().enumerate() {
                    dense[term.j as usize] = multiples.get(n).map_or(&term.c, |c| c);
                }
                self.dense(&dense, keep)?
            };
            // The middle coefficient stands for the size of them all.
            let bits = shifted.get(shifted.len() / 2).map_or(0, Elem::bits) * (shifted.len() * k.degree()) as u64;
            dense_length(total(0, shifted.len() as u64)).and(dense_bits(total(1, bits)))?;
            let places = shifted.iter().take_while(|c| c.is_zero()).count()..shifted.len();
            push_row(&mut result, i, places, |j, c| std::mem::swap(c, &mut shifted[j]));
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
    ) -> Result<Vec<Term>> {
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
            let places = shifted.iter().take_while(|&&c| c == 0).count()..shifted.len();
            push_row(&mut result, i, places, |j, c| *c = Elem::from_residue(shifted[j]));
            dense_length(result.len() as u64)?;
            if weights.len() * shifted.len() >= 1 << 12 {
                self.k.check()?;
            }
        }
        Ok(result)
    }

    /// The lowest `keep` coefficients of `row` at y + r.
    fn dense(&self, row: &[impl Borrow<Elem>], keep: usize) -> Result<Vec<Elem>> {
        let (k, steps) = (self.k, keep.min(row.len() / 2));
        let bound = |matrix: &Matrix| if k.modular().is_some() { Some(0) } else { matrix.bound(row) };
        if let Some((matrix, bound)) = self.matrix.as_ref().and_then(|matrix| Some((matrix, bound(matrix)?))) {
            let tiling =
                || Tiling::new(matrix.as_integer().filter(|&c| bound >= TILE_BITS || c.abs() == 1)?, row.len(), bound);
            let in_words =
                (steps < TILE_STEPS || tiling().is_none()) && row.len() * steps * k.degree() < MAX_WORD_STEPS;
            if in_words && let Some(shifted) = matrix.shift(row, keep, bound, k) {
                return Ok(shifted);
            }
            if let Some(tiling) = tiling() {
                return tiling.shift(row, keep, k.context());
            }
        }
        #[cfg(feature = "flint")]
        if let (Some(c), None) = (self.numerator.as_int(), k.modular())
            && let Some(row) = row.iter().map(|c| c.borrow().as_int()).collect::<Option<Vec<_>>>()
            && k.context().uses_flint()
            && steps >= FLINT_STEPS
        {
            // FLINT aborts where memory fails, so the result is bounded first.
            let bits = row.iter().map(|c| c.bits()).max().unwrap_or(0) + (c.bits() + 1) * row.len() as u64;
            if dense_bits(bits.saturating_mul(keep as u64)).is_ok() {
                return Ok(crate::arithmetic::flint::shift(&row, c, keep, k.context())?
                    .into_iter()
                    .map(Elem::Int)
                    .collect());
            }
        }
        horner(row, &self.numerator, keep, k)
    }

    /// Horner's rule across the gaps of a sparse row, each bridged by a power of y + r.
    fn sparse<'t>(
        &self,
        row: &'t [Term],
        keep: usize,
        scaled: impl Fn(&'t Term) -> Result<Cow<'t, Elem>>,
    ) -> Result<Vec<Elem>> {
        let k = self.k;
        let top = row[row.len() - 1].j;
        let binomials = if k.modular().is_some() { 0 } else { top.min(keep as u64 * u64::from(top.ilog2() + 1)) };
        // A product takes several times the room of its result.
        dense_bits((k.pow(&self.numerator, top)?.bits() + binomials).saturating_mul(8 * (keep * k.degree()) as u64))?;
        let base = Poly::new(vec![self.numerator.clone(), Elem::ONE]);
        let mut sum = Poly::ZERO;
        for (n, term) in row.iter().enumerate().rev() {
            let gap = term.j - n.checked_sub(1).map_or(0, |below| row[below].j);
            let power = try_power(&base, gap, Poly::one(), |a, b| k.check().map(|()| a.mul_low(b, keep, k)))?;
            sum = sum.add(&Poly::constant(scaled(term)?.into_owned()), k).mul_low(&power, keep, k);
        }
        Ok(sum.into_coefficients())
    }
}

/// Appends the terms of row i that are not zero, and returns how many. Each coefficient is `set` in place, which is far
/// quicker than moving a whole term there.
#[inline]
fn push_row(terms: &mut Vec<Term>, i: u64, places: Range<usize>, mut set: impl FnMut(usize, &mut Elem)) -> u64 {
    let start = terms.len();
    work::count(20 + 5 * places.len());
    terms.extend(places.clone().map(|j| Term { i, j: j as u64, c: Elem::ZERO }));
    places.zip(&mut terms[start..]).for_each(|(j, term)| set(j, &mut term.c));
    if terms[start..].iter().any(|term| term.c.is_zero()) {
        terms.extract_if(start.., |term| term.c.is_zero()).for_each(drop);
    }
    (terms.len() - start) as u64
}

/// The lowest `keep` coefficients of `row` at y + c, by Horner's rule modulo y^`keep`.
fn horner(row: &[impl Borrow<Elem>], c: &Elem, keep: usize, k: &Field) -> Result<Vec<Elem>> {
    let mut sum: Vec<Elem> = Vec::new();
    for (step, a) in row.iter().rev().enumerate() {
        k.check()?;
        let mut below = a.borrow().clone();
        for place in &mut sum {
            k.add_mul(&mut below, place, c);
            std::mem::swap(place, &mut below);
        }
        if step < keep {
            sum.push(below);
        }
        if step % 64 == 63 {
            dense_bits(sum.iter().map(Elem::bits).sum::<u64>() * k.degree() as u64)?;
        }
    }
    Ok(sum)
}

impl Poly {
    /// The polynomial p(t + c).
    pub(crate) fn try_shifted(&self, c: &Elem, k: &Field) -> Result<Self> {
        Shift::new(c.clone(), Elem::ONE, k).dense(self.coefficients(), self.len()).map(Self::new)
    }

    /// The same by Horner's rule.
    #[cfg(test)]
    pub(crate) fn shifted(&self, c: &Elem, k: &Field) -> Self {
        let horner = |sum: Self, a: &Elem| sum.raised(1).add(&sum.scale(c, k), k).add(&Self::constant(a.clone()), k);
        self.coefficients().iter().rev().fold(Self::ZERO, horner)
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

    /// The terms of least degree at a point, in coordinates centred there. The polynomial is not zero.
    pub(crate) fn lowest_form_at(&self, point: &[Elem; 2], k: &Field) -> Result<Self> {
        let mut precision = 3;
        loop {
            let jet = self.translated_jet(point, precision, k)?;
            if !jet.is_zero() {
                return Ok(Self::from_distinct(jet.lowest_form().iter().cloned()));
            }
            precision *= 2;
        }
    }

    /// The terms of total degree below n after a shift of x and one of y, in no particular order.
    pub(crate) fn shift_both(&self, shifts: &[Option<Shift<'_>>; 2], n: u64) -> Result<Vec<Term>> {
        let [along_x, along_y] = shifts;
        let transpose = |terms: &mut [Term]| terms.iter_mut().for_each(|term| std::mem::swap(&mut term.i, &mut term.j));
        let in_sight = |term: &&Term| (along_x.is_some() || term.i < n) && (along_y.is_some() || term.j < n);
        let mut terms: Vec<_> = self.terms().iter().filter(in_sight).cloned().collect();
        work::count(40 * terms.len());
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
    use crate::arithmetic::random::Random;
    use crate::arithmetic::words::vector::testing::on_every_path;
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

    /// Over Z these are the shifts that take the tiles at any size.
    #[test]
    fn long_rows_agree_with_plain_horner_over_every_field() {
        let random = &mut Random::new(6);
        for k in fields() {
            for (c, degree) in [1_i64, -1, 2].into_iter().flat_map(|c| [(c, 23), (c, 24), (c, 90)]) {
                let (row, c) = (random_poly(&k, random, degree).primitive(&k), k.integer(c));
                let fast = Shift::new(c.clone(), Elem::ONE, &k).dense(row.coefficients(), row.len()).unwrap();
                assert_eq!(fast, horner(row.coefficients(), &c, row.len(), &k).unwrap(), "{k:?} {c:?} {degree}");
            }
        }
    }

    #[test]
    fn long_shifts_agree_with_plain_horner() {
        let (k, random) = (&Field::rationals(), &mut Random::new(5));
        for (bits, keep) in [(40, 30), (64, 2), (90, 3), (300, 7), (90, 50)] {
            let c = k.integer(&Int::new(5) - &Int::new(2).pow(bits));
            let row = random_poly(k, random, 40).primitive(k);
            let fast = Shift::new(c.clone(), Elem::ONE, k).dense(row.coefficients(), keep).unwrap();
            assert_eq!(fast, horner(row.coefficients(), &c, keep, k).unwrap(), "{bits} {keep}");
        }
    }

    #[test]
    fn rows_on_many_threads_agree_with_rows_on_one() {
        let k = &Field::rationals();
        let threads = &k.with_context(crate::arithmetic::context::Context { parallel: true, ..Default::default() });
        let terms: Vec<_> = (0..3_000).map(|n| Term { i: n / 70, j: n % 70, c: k.integer(n % 11 + 1) }).collect();
        let [one, many] =
            [k, threads].map(|k| Shift::new(k.integer(-2_i64), k.integer(3_i64), k).apply(&terms, |i| 80 - i).unwrap());
        assert_eq!(one, many);
    }

    #[test]
    fn rows_in_two_words_agree_with_plain_horner_across_the_overflow() {
        let (k, random) = (&Field::rationals(), &mut Random::new(4));
        for _ in 0..600 {
            let (largest, length) = (&Int::new(2).pow(1 + random.below(127)) - &Int::ONE, 1 + random.below(20));
            let row: Vec<_> = (0..length).map(|j| Term { i: 0, j, c: Elem::Int(largest.clone()) }).collect();
            let [r, d] = [random.between(-3, 9), random.between(1, 3)].map(|n| k.integer(n));
            let scaled: Vec<_> = row.iter().map(|t| k.mul(&t.c, &k.pow(&d, length - 1 - t.j).unwrap())).collect();
            let plain = (0..).zip(horner(&scaled, &r, scaled.len(), k).unwrap()).map(|(j, c)| Term { i: 0, j, c });
            let shifted = Shift::new(r, d, k).apply(&row, |_| length).unwrap();
            assert_eq!(Poly2::from_distinct(shifted), Poly2::from_distinct(plain));
        }
    }

    #[test]
    fn tiles_agree_with_plain_horner_on_every_vector_path() {
        let (k, random) = (&Field::rationals(), &mut Random::new(3));
        for c in [1_i64, -1, 2, -8, -3, 500, -70_000, (1 << 28) - 1] {
            for (length, bits) in [(1, 5), (15, 340), (16, 43), (17, 44), (40, 700), (75, 250)] {
                // Coefficients that all have the sign of cⁿ make the sums as large as they get.
                let (largest, extreme) = (&Int::new(2).pow(bits) - &Int::ONE, random.below(2) == 0);
                let mut sign = |n| if extreme { c.signum().pow(n) } else { random.between(-1, 1) };
                let row: Vec<_> = (0..length).map(|n| Elem::Int(&largest * &sign(n).into())).collect();
                let (keep, c_elem) = (1 + random.below(u64::from(length) + 9) as usize, k.integer(c));
                let bound = Matrix::of(&c_elem, k).unwrap().bound(&row).unwrap();
                for tiling in [false, true].map(|wide| Tiling::for_registers(c, row.len(), bound, wide).unwrap()) {
                    let shifted = on_every_path(|| tiling.shift(&row, keep, k.context()).unwrap());
                    assert_eq!(shifted, horner(&row, &c_elem, keep, k).unwrap(), "{c} {length} {bits}");
                }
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
