//! Horner's rule for a Taylor shift, in machine words.
//!
//! Multiplication by the shift is a matrix on the coordinates of a field element: one entry for an
//! integer, a few for a generator. Over Z the result is bounded beforehand, and the whole computation
//! wraps in that many words.

use std::borrow::Borrow;

use crate::arithmetic::field::{Elem, Field, Int, Modular};
use crate::arithmetic::poly::Term;
use crate::arithmetic::work;

/// Above this degree of the field, writing a matrix down costs more than short shifts do without it.
const MAX_DIMENSION: usize = 1 << 9;
/// So many numbers of two words stay in registers.
const SWEEP: usize = 4;

/// Arithmetic in which a shift by small integers is exact.
trait Lane: Copy {
    type Value: Copy + PartialEq;

    fn load(self, n: &Int) -> Self::Value;
    fn store(self, value: Self::Value) -> Int;
    /// `sum + factor·value`.
    fn add_mul(self, sum: Self::Value, factor: i64, value: Self::Value) -> Self::Value;
}

impl Lane for Modular {
    type Value = u64;

    fn load(self, n: &Int) -> u64 {
        n.to_u64().unwrap_or(0)
    }

    fn store(self, value: u64) -> Int {
        value.into()
    }

    #[inline]
    fn add_mul(self, sum: u64, factor: i64, value: u64) -> u64 {
        self.reduce_wide(u128::from(sum) + u128::from(factor as u64) * u128::from(value))
    }
}

/// Two's complement integers of `W` words.
#[derive(Clone, Copy)]
struct Words<const W: usize>;

fn negated<const W: usize>(value: [u64; W]) -> [u64; W] {
    Words.add_mul([0; W], -1, value)
}

impl<const W: usize> Lane for Words<W> {
    type Value = [u64; W];

    fn load(self, n: &Int) -> [u64; W] {
        if let Some(small) = n.to_i128() {
            return std::array::from_fn(|word| (small >> (64 * word).min(127)) as u64);
        }
        let mut magnitude = [0; W];
        n.write_limbs(&mut magnitude);
        if n.is_negative() { negated(magnitude) } else { magnitude }
    }

    fn store(self, value: [u64; W]) -> Int {
        let extension = (value[W - 1] as i64 >> 63) as u64;
        let low = (u128::from(*value.get(1).unwrap_or(&extension)) << 64 | u128::from(value[0])) as i128;
        if value.iter().skip(2).all(|&word| word == (low >> 127) as u64) {
            return Int::new(low);
        }
        Int::from_limbs(extension != 0, &if extension == 0 { value } else { negated(value) })
    }

    #[inline]
    fn add_mul(self, mut sum: [u64; W], factor: i64, value: [u64; W]) -> [u64; W] {
        // −v = !v + 1, so a negative factor adds |factor|·!v + |factor|.
        let (flip, size) = ((factor >> 63) as u64, factor.unsigned_abs());
        let mut carry = size & flip;
        for (word, digit) in sum.iter_mut().zip(value) {
            let wide = u128::from(digit ^ flip) * u128::from(size) + u128::from(*word) + u128::from(carry);
            (*word, carry) = (wide as u64, (wide >> 64) as u64);
        }
        sum
    }
}

/// Multiplication by a field element whose matrix has small integer entries.
pub(super) struct Matrix {
    dimension: usize,
    /// The entries that are not zero: row, column, value.
    entries: Vec<(usize, usize, i64)>,
    /// Whether the field is Q. In GF(p) the one entry is a residue, and sums of its multiples must be reduced.
    is_rational: bool,
    /// An upper bound on the bits that one step of Horner's rule adds.
    growth: f64,
}

impl Matrix {
    pub(super) fn of(c: &Elem, k: &Field) -> Option<Self> {
        let dimension = Some(k.degree()).filter(|&dimension| dimension <= MAX_DIMENSION)?;
        let (mut entries, mut row_sums) = (Vec::new(), vec![1.0; dimension]);
        for column in 0..dimension {
            let mut basis = vec![Elem::ZERO; column + 1];
            basis[column] = Elem::ONE;
            for (row, entry) in k.coordinates(&k.mul(c, &k.element(&basis))).iter().enumerate() {
                let entry = entry.as_int()?.to_i64()?;
                if entry != 0 {
                    entries.push((row, column, entry));
                    row_sums[row] += entry.unsigned_abs() as f64;
                }
            }
        }
        // The margin is far above the rounding of the sums and the logarithm.
        Some(Self {
            dimension,
            entries,
            is_rational: dimension == 1 && k.characteristic() == 0,
            growth: row_sums.into_iter().fold(1.0, f64::max).log2() + 1e-6,
        })
    }

    /// The integer that this multiplies by, over Q.
    pub(super) fn as_integer(&self) -> Option<i64> {
        self.entries.first().filter(|_| self.is_rational).map(|entry| entry.2)
    }

    /// The bits, with the sign, that hold every number in the shift of `row`; `None` if it has a fraction.
    pub(super) fn bound(&self, row: &[impl Borrow<Elem>]) -> Option<u64> {
        // Coefficient n gains at most `growth` bits n times.
        let (mut bits, mut integral, in_256ths) = (0, true, (256.0 * self.growth) as u64 + 1);
        for (n, c) in (0..).zip(row) {
            let gain = in_256ths * n / 256 + 1;
            let mut take = |c: &Int, d: &Int| (bits, integral) = (bits.max(c.bits() + gain), integral && d.is_one());
            match c.borrow() {
                Elem::Int(c) => take(c, &Int::ONE),
                c => c.for_each_ratio(&mut take),
            }
        }
        integral.then(|| bits + u64::from(row.len().max(1).ilog2()) + 2)
    }

    /// The lowest `keep` coefficients of the shift, unless its [`bound`](Self::bound) is too long for words.
    pub(super) fn shift(&self, row: &[impl Borrow<Elem>], keep: usize, bound: u64, k: &Field) -> Option<Vec<Elem>> {
        if let Some(ring) = k.modular() {
            return Some(self.horner(ring, row, keep, k));
        }
        Some(match bound.div_ceil(64) {
            1 => self.horner(Words::<1>, row, keep, k),
            2 => self.horner(Words::<2>, row, keep, k),
            3 => self.horner(Words::<3>, row, keep, k),
            4 => self.horner(Words::<4>, row, keep, k),
            5..=6 => self.horner(Words::<6>, row, keep, k),
            7..=9 => self.horner(Words::<9>, row, keep, k),
            10..=16 => self.horner(Words::<16>, row, keep, k),
            _ => return None,
        })
    }

    /// The short way for most rows over Q: puts the lowest `keep` coefficients of the shift at the start of `words`,
    /// unless they might not fit. The coefficient of yʲ is first multiplied by `scale(j)`.
    pub(super) fn shift_in_two_words(
        &self,
        row: &[Term],
        scale: impl Fn(u64) -> Option<i64>,
        keep: usize,
        words: &mut Vec<i128>,
    ) -> bool {
        let length = row[row.len() - 1].j + 1;
        let gain = self.growth * (length - 1) as f64;
        let Some(factor) = self.as_integer().filter(|_| gain < 120.0) else { return false };
        words.clear();
        words.resize(length as usize + SWEEP, 0);
        let mut union = 0;
        for term in row {
            let scaled = |c: &Int| match scale(term.j)? {
                1 => c.to_i128(),
                scale => Some(i128::from(c.to_i64()?) * i128::from(scale)),
            };
            let Some(c) = term.c.as_int().and_then(scaled) else { return false };
            (words[term.j as usize], union) = (c, union | c.unsigned_abs());
        }
        if u128::BITS - union.leading_zeros() + gain as u32 + length.ilog2() + 3 > 128 {
            return false;
        }
        work::count(length as usize * (keep + SWEEP) / 2);
        match factor {
            1 => divide_repeatedly(words, keep, |low, high| low + high),
            -1 => divide_repeatedly(words, keep, |low, high| low - high),
            _ => divide_repeatedly(words, keep, |low, high| low + i128::from(factor) * high),
        }
        true
    }

    fn horner<L: Lane>(&self, lane: L, row: &[impl Borrow<Elem>], keep: usize, k: &Field) -> Vec<Elem> {
        let (length, dimension) = (row.len(), self.dimension);
        let steps = length * keep.min(length / 2) * self.entries.len();
        work::count(10 * length * dimension + steps * (1 + size_of::<L::Value>() / 8));
        let mut flat = vec![lane.load(&Int::ZERO); length * dimension];
        for (c, slots) in row.iter().zip(flat.chunks_exact_mut(dimension)) {
            load(lane, c.borrow(), slots, k);
        }
        // After the pass for `low`, place `low + n` holds coefficient n of the shifted upper part.
        for low in (0..length.saturating_sub(1)).rev() {
            let active = &mut flat[low * dimension..length.min(low + keep + 1) * dimension];
            if let ([(_, _, factor)], 1) = (&self.entries[..], dimension) {
                for n in 1..active.len() {
                    active[n - 1] = lane.add_mul(active[n - 1], *factor, active[n]);
                }
                continue;
            }
            for start in (0..active.len() - dimension).step_by(dimension) {
                let (target, source) = active[start..].split_at_mut(dimension);
                for &(r, s, factor) in &self.entries {
                    target[r] = lane.add_mul(target[r], factor, source[s]);
                }
            }
        }
        flat.chunks_exact(dimension).take(keep).map(|slots| store(lane, slots, k.height(), k)).collect()
    }
}

/// Each sweep divides by a power of y − c, and leaves as many more coefficients of the shift below its quotient. So
/// many zeros follow the row.
#[inline(always)]
fn divide_repeatedly(words: &mut [i128], keep: usize, step: impl Fn(i128, i128) -> i128) {
    for done in (0..keep).step_by(SWEEP) {
        let (mut remainder, rest) = ([0; SWEEP], &mut words[done..]);
        for n in (0..rest.len() - SWEEP).rev() {
            rest[n + SWEEP] = remainder[SWEEP - 1];
            (1..SWEEP).rev().for_each(|m| remainder[m] = step(remainder[m - 1], remainder[m]));
            remainder[0] = step(rest[n], remainder[0]);
        }
        rest[..SWEEP].copy_from_slice(&remainder);
    }
}

/// The element of `level` with these coordinates. Most are zero in a tall tower, and those allocate nothing.
fn store<L: Lane>(lane: L, slots: &[L::Value], level: u32, k: &Field) -> Elem {
    let zero = lane.load(&Int::ZERO);
    let Some(last) = slots.iter().rposition(|value| *value != zero).filter(|&last| last > 0) else {
        return Elem::Int(lane.store(slots[0]));
    };
    let stride = slots.len() / k.levels()[level as usize - 1].degree();
    if last < stride {
        return store(lane, &slots[..stride], level - 1, k);
    }
    let chunks = slots[..(last / stride + 1) * stride].chunks_exact(stride);
    Elem::Algebraic { level, coefficients: chunks.map(|chunk| store(lane, chunk, level - 1, k)).collect() }
}

/// Writes the integer coordinates of `c` over slots that hold zero.
fn load<L: Lane>(lane: L, c: &Elem, slots: &mut [L::Value], k: &Field) {
    match c {
        Elem::Algebraic { level, coefficients } => {
            let stride = k.levels()[..*level as usize - 1].iter().map(|level| level.degree()).product();
            coefficients.iter().zip(slots.chunks_mut(stride)).for_each(|(c, slots)| load(lane, c, slots, k));
        }
        _ => slots[0] = lane.load(c.as_int().unwrap_or(&Int::ZERO)),
    }
}
