//! Row operations modulo p: the inner loops of everything else.
//!
//! Below 2³¹ a product fits a word, and the loops are written so that the compiler vectorises them.

use super::Modular;
use super::vector::vectorised;
use crate::arithmetic::work;

/// The columns that [`combine`] keeps in registers.
pub(crate) const BLOCK: usize = 32;

/// The product of the low halves: one vector instruction.
#[inline(always)]
pub(super) fn low_product(a: u64, b: u64) -> u64 {
    u64::from(a as u32) * u64::from(b as u32)
}

/// `a`, which is below `2·bound`, brought below `bound`, which is at most 2⁶³.
#[inline(always)]
pub(super) fn fold(a: u64, bound: u64) -> u64 {
    let less = a.wrapping_sub(bound);
    if (less as i64) < 0 { a } else { less }
}

/// A multiplier modulo p < 2³¹ with Shoup's quotient ⌊c·2³²/p⌋.
#[derive(Clone, Copy)]
pub(super) struct Multiplier {
    pub(super) c: u64,
    quotient: u64,
    pub(super) p: u64,
}

impl Multiplier {
    #[inline]
    pub(super) fn new(c: u64, ring: Modular) -> Self {
        Self { c, quotient: ring.div_rem(c << 32).0, p: ring.p() }
    }

    /// The reduced product with the low half of `a`.
    #[inline(always)]
    pub(super) fn times(self, a: u64) -> u64 {
        fold(self.times_lazily(a), self.p)
    }

    /// The same product, in `0..2p`.
    #[inline(always)]
    pub(super) fn times_lazily(self, a: u64) -> u64 {
        low_product(a, self.c) - low_product(low_product(a, self.quotient) >> 32, self.p)
    }

    /// The multiplier −c, for an odd p and a c that is not zero.
    #[inline(always)]
    pub(super) fn negated(self) -> Self {
        Self { c: self.p - self.c, quotient: u64::from(u32::MAX) - self.quotient, p: self.p }
    }
}

/// A multiple of p < 2³¹ just below 2⁶³. Unreduced sums are kept below it.
#[inline]
fn ceiling(ring: Modular) -> u64 {
    ring.p() << (ring.p().leading_zeros() - 1)
}

/// Adds `a·b` to a sum whose high word is below p, and keeps it so.
#[inline(always)]
fn accumulate(sum: u128, a: u64, b: u64, p: u64) -> u128 {
    let sum = sum + u128::from(a) * u128::from(b);
    u128::from(fold((sum >> 64) as u64, p)) << 64 | u128::from(sum as u64)
}

vectorised! {
    fn add_scaled_narrow(sum: &mut [u64], c: Multiplier, row: &[u64]) {
        for (s, &r) in sum.iter_mut().zip(row) {
            *s = fold(*s + c.times(r), c.p);
        }
    }
}

vectorised! {
    fn accumulate_narrow(sum: &mut [u64], c: u64, row: &[u64], ceiling: u64) {
        for (s, &r) in sum.iter_mut().zip(row) {
            *s = fold(*s + low_product(c, r), ceiling);
        }
    }
}

vectorised! {
    fn reduce_narrow(row: &mut [u64], ring: Modular) {
        let (low, high) = (Multiplier::new(1, ring), Multiplier::new(ring.reduce(1 << 32), ring));
        for c in row {
            *c = fold(low.times(*c) + high.times(*c >> 32), low.p);
        }
    }
}

vectorised! {
    /// The sums of the low and of the high halves of the products.
    fn dot_narrow(a: &[u64], b: &[u64]) -> (u64, u64) {
        let (mut whole, mut high) = (0_u64, 0);
        for (&c, &d) in a.iter().zip(b) {
            let product = low_product(c, d);
            whole = whole.wrapping_add(product);
            high += product >> 32;
        }
        (whole.wrapping_sub(high << 32), high)
    }
}

vectorised! {
    /// One block of [`combine`], unreduced.
    fn combine_block(weights: &[u64], matrix: &[u64], stride: usize, ring: Modular) -> [u64; BLOCK] {
        let mut sums = [0; BLOCK];
        let rows = weights.iter().enumerate().map(|(n, &weight)| (weight, &matrix[n * stride..][..BLOCK]));
        if (ring.p() * ring.p()).checked_mul(weights.len() as u64).is_some() {
            for (weight, row) in rows {
                sums.iter_mut().zip(row).for_each(|(s, &c)| *s += low_product(weight, c));
            }
        } else {
            let ceiling = ceiling(ring);
            for (weight, row) in rows {
                sums.iter_mut().zip(row).for_each(|(s, &c)| *s = fold(*s + low_product(weight, c), ceiling));
            }
        }
        sums
    }
}

/// Counts a call that makes so many products. Vector registers take several of narrow residues at a time.
#[inline]
fn count(products: usize, ring: Modular) {
    work::count(6 + if ring.is_narrow() { products / 4 } else { products });
}

/// Adds `c·row` to `sum`, as far as both reach.
#[inline]
pub(crate) fn add_scaled(sum: &mut [u64], c: u64, row: &[u64], ring: Modular) {
    count(sum.len().min(row.len()), ring);
    if ring.is_narrow() {
        return add_scaled_narrow(sum, Multiplier::new(c, ring), row);
    }
    let quotient = ring.shoup_quotient(c);
    for (s, &r) in sum.iter_mut().zip(row) {
        *s = ring.add(*s, fold(ring.mul_shoup(r, c, quotient), ring.p()));
    }
}

/// Σ aₙ·bₙ, as far as both reach.
pub(crate) fn dot(a: &[u64], b: &[u64], ring: Modular) -> u64 {
    count(a.len().min(b.len()), ring);
    ring.reduce_wide(if ring.is_narrow() {
        let (low, high) = dot_narrow(a, b);
        u128::from(low) + (u128::from(high) << 32)
    } else {
        a.iter().zip(b).fold(0, |sum, (&c, &d)| accumulate(sum, c, d, ring.p()))
    })
}

/// A vector times a matrix: sets `result[j]` to Σ `weights[i]·matrix[i·stride + j]`. Rows may overlap.
pub(crate) fn combine(result: &mut [u64], weights: &[u64], matrix: &[u64], stride: usize, ring: Modular) {
    count(result.len() * (weights.len() / 2 + 4), ring);
    if !ring.is_narrow() {
        for (j, entry) in result.iter_mut().enumerate() {
            let column = weights.iter().enumerate().map(|(i, &weight)| (weight, matrix[i * stride + j]));
            *entry = ring.reduce_wide(column.fold(0, |sum, (c, d)| accumulate(sum, c, d, ring.p())));
        }
        return;
    }
    let (ceiling, last_row) = (ceiling(ring), weights.len().saturating_sub(1) * stride);
    for (start, block) in (0..).step_by(BLOCK).zip(result.chunks_mut(BLOCK)) {
        // A short last block reads on past its columns, where the matrix has room, and drops the excess.
        if last_row + start + BLOCK <= matrix.len() {
            block.copy_from_slice(&combine_block(weights, &matrix[start..], stride, ring)[..block.len()]);
        } else {
            block.fill(0);
            for (i, &weight) in weights.iter().enumerate() {
                accumulate_narrow(block, weight, &matrix[i * stride + start..], ceiling);
            }
        }
    }
    reduce_narrow(result, ring);
}

/// A row of sums of products, reduced only when it is read.
pub(crate) struct Sums {
    ring: Modular,
    /// One word for each sum modulo a narrow p, and otherwise two, the low one first.
    words: Vec<u64>,
}

impl Sums {
    /// `length` zeros.
    pub(crate) fn new(length: usize, ring: Modular) -> Self {
        Self { ring, words: vec![0; if ring.is_narrow() { length } else { 2 * length }] }
    }

    /// Adds `c·row` from position `offset` on, as far as both reach.
    #[inline]
    pub(crate) fn add(&mut self, offset: usize, c: u64, row: &[u64]) {
        count(row.len().min(self.words.len()), self.ring);
        if self.ring.is_narrow() {
            return accumulate_narrow(&mut self.words[offset..], c, row, ceiling(self.ring));
        }
        for (pair, &r) in self.words[2 * offset..].as_chunks_mut().0.iter_mut().zip(row) {
            let sum = accumulate(join(*pair), c, r, self.ring.p());
            *pair = [sum as u64, (sum >> 64) as u64];
        }
    }

    /// The residue of sum n.
    #[inline]
    pub(crate) fn get(&self, n: usize) -> u64 {
        if self.ring.is_narrow() {
            self.ring.reduce(self.words[n])
        } else {
            self.ring.reduce_wide(join(self.words.as_chunks().0[n]))
        }
    }

    /// The residues of all sums, zeros at the top included.
    pub(crate) fn finish(mut self) -> Vec<u64> {
        if self.ring.is_narrow() {
            reduce_narrow(&mut self.words, self.ring);
            return self.words;
        }
        (0..self.words.len() / 2).map(|n| self.get(n)).collect()
    }
}

#[inline(always)]
fn join([low, high]: [u64; 2]) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}
