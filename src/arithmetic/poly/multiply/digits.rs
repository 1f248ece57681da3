//! Products over Z in vector registers.
//!
//! Coefficients are cut into signed digits so short that no sum of products leaves a word. With each
//! coefficient in a slot of its own, the product is one convolution, and the carries wait until the end.

use super::shape::Shape;
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::digits::{carry, cut};
use crate::arithmetic::words::vector::vectorised;

/// The sums that stay in registers.
const BLOCK: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Layout {
    digit_bits: usize,
    /// The digits in a product of two coefficients, before carries.
    slot: usize,
}

impl Layout {
    /// The longest digits for which sums stay below 2⁶².
    pub(super) fn new(s: Shape, t: Shape) -> Option<Self> {
        (16..=30).rev().find_map(|digit_bits| {
            let [ours, theirs] = [s, t].map(|shape| (shape.bits as u32).div_ceil(digit_bits as u32) as usize);
            let terms = s.terms.min(t.terms) * ours.min(theirs);
            let bits = s.bits.min(digit_bits) + t.bits.min(digit_bits) + terms.ilog2() as usize + 1;
            (bits <= 62 && s.bits.max(t.bits) < 1 << 24).then(|| Self { digit_bits, slot: ours + theirs - 1 })
        })
    }

    pub(super) fn cost(self, s: Shape, t: Shape, n: usize, share: f64) -> f64 {
        let products = s.pieces(self.digit_bits) * (t.length * self.slot + BLOCK) as f64;
        let allocation = if s.bits + t.bits > 120 { 30 } else { 2 };
        100.0 + 0.04 * share * products + (n * (2 * self.slot + allocation)) as f64
    }

    pub(super) fn mul_low(self, a: &[Elem], b: &[Elem], n: usize) -> Vec<Elem> {
        let mut weights = Vec::with_capacity(a.len() * self.slot.div_ceil(2));
        self.cut(a, |position, digit| weights.push((position, digit)));
        let mut padded = vec![0; b.len() * self.slot + 2 * BLOCK];
        self.cut(b, |position, digit| padded[BLOCK + position] = digit);
        let mut sums = vec![0; (n * self.slot).next_multiple_of(BLOCK)];
        convolve(&mut sums, &weights, &padded);
        sums.chunks(self.slot).take(n).map(|digits| Elem::Int(carry(digits, self.digit_bits))).collect()
    }

    /// Visits the digits in rising order, up to the top of each coefficient.
    #[inline]
    fn cut(self, a: &[Elem], mut visit: impl FnMut(usize, i64)) {
        for (start, c) in (0..).step_by(self.slot).zip(a).filter(|(_, c)| !c.is_zero()) {
            match c.integer().to_i64().filter(|c| c.unsigned_abs() >> self.digit_bits == 0) {
                Some(digit) => visit(start, digit),
                None => cut(c.integer(), self.digit_bits, |position, digit| visit(start + position, digit)),
            }
        }
    }
}

vectorised! {
    /// Convolves digits at rising positions with a row that has a block of zeros on either side.
    fn convolve(sums: &mut [i64], weights: &[(usize, i64)], padded: &[i64]) {
        let length = padded.len() - 2 * BLOCK;
        let (mut first, mut end) = (0, 0);
        for (start, block) in (0..).step_by(BLOCK).zip(sums.as_chunks_mut::<BLOCK>().0) {
            end += weights[end..].iter().take_while(|&&(position, _)| position < start + BLOCK).count();
            first += weights[first..end].iter().take_while(|&&(position, _)| position + length <= start).count();
            let mut registers = [0; BLOCK];
            for &(position, weight) in &weights[first..end] {
                for (sum, &digit) in registers.iter_mut().zip(&padded[BLOCK + start - position..][..BLOCK]) {
                    *sum += i64::from(weight as i32) * i64::from(digit as i32);
                }
            }
            *block = registers;
        }
    }
}
