//! Products over Z in vector registers.
//!
//! Coefficients are cut into signed digits so short that no sum of products leaves a word. With each
//! coefficient in a slot of its own, the product is one convolution, and the carries wait until the end.

use super::integer::Shape;
use crate::arithmetic::field::{Elem, Int, Limbs};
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
        sums.chunks(self.slot).take(n).map(|digits| Elem::Int(self.carry(digits))).collect()
    }

    /// Visits the digits in rising order, up to the top of each coefficient.
    #[inline]
    fn cut(self, a: &[Elem], mut visit: impl FnMut(usize, i64)) {
        let mut limbs = Limbs::new();
        for (start, c) in (0..).step_by(self.slot).zip(a).filter(|(_, c)| !c.is_zero()) {
            let (c, bits) = (c.integer(), c.integer().bits() as usize);
            if bits <= self.digit_bits {
                visit(start, c.to_i64().unwrap_or_default());
                continue;
            }
            limbs.clear();
            limbs.resize(bits / 64 + 2, 0);
            c.write_limbs(&mut limbs);
            let (limbs, sign) = (&limbs[..], if c.is_negative() { -1 } else { 1 });
            let (mut position, mut bit) = (start, 0);
            while bit < bits {
                let window = (u128::from(limbs[bit / 64 + 1]) << 64 | u128::from(limbs[bit / 64])) >> (bit % 64);
                visit(position, sign * (window as i64 & ((1 << self.digit_bits) - 1)));
                (position, bit) = (position + 1, bit + self.digit_bits);
            }
        }
    }

    #[inline]
    fn carry(self, digits: &[i64]) -> Int {
        if (digits.len() - 1) * self.digit_bits < 64 {
            return Int::new(digits.iter().rev().fold(0, |high, &digit| (high << self.digit_bits) + i128::from(digit)));
        }
        let (mut limbs, mut rest, mut shift) = (Limbs::new(), 0_i128, 0);
        for &digit in digits {
            rest += i128::from(digit) << (shift % 64);
            shift += self.digit_bits;
            if shift >= 64 {
                limbs.push(rest as u64);
                (rest, shift) = (rest >> 64, shift - 64);
            }
        }
        from_complement(&mut limbs, rest)
    }
}

/// The integer with these low words, under a signed top.
pub(super) fn from_complement(limbs: &mut Limbs, top: i128) -> Int {
    limbs.extend_from_slice(&[top as u64, (top >> 64) as u64]);
    if top < 0 {
        let mut carry = true;
        limbs.iter_mut().for_each(|limb| (*limb, carry) = (!*limb).overflowing_add(carry.into()));
    }
    Int::from_limbs(top < 0, limbs)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_kernel_matches_its_portable_twin() {
        let mut padded = vec![0; 50 + 2 * BLOCK];
        (0..50).for_each(|n| padded[BLOCK + n] = (n as i64 - 20) << 24);
        let weights = [(0, -7), (3, 1 << 29), (40, -(1 << 29))];
        let (mut ours, mut theirs) = ([0; 3 * BLOCK], [1; 3 * BLOCK]);
        convolve(&mut ours, &weights, &padded);
        convolve::portable(&mut theirs, &weights, &padded);
        assert_eq!(ours, theirs);
    }
}
