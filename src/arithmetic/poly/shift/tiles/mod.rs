//! A Taylor shift of long integers by a small one, in vector registers.
//!
//! The coefficients of f(y + c) are the digits of f in base y − c. A sweep divides by a power of y − c with the remainder
//! in registers. Each number is a row of digits, one in each lane, and carries are moved once in a tile of steps.

#[cfg(target_arch = "x86_64")]
mod x86;

use std::borrow::Borrow;

use crate::arithmetic::context::Context;
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::digits;
use crate::arithmetic::words::vector::Instructions;
use crate::arithmetic::work;
use crate::error::Result;
use crate::limits::MAX_DENSE_LENGTH;

/// The lanes of a vector, and the coefficients that one sweep keeps in registers: with AVX-512, and without.
const WIDE: [usize; 2] = [8, 16];
const NARROW: [usize; 2] = [4, 12];
/// The bits of a word that digits may grow into during a tile. More would leave the digits short, and
/// fewer would move the carries too often.
const HEADROOM: f64 = 18.0;
/// The most bits that one step may add: beyond it, a carry would outgrow a digit.
const MAX_GROWTH: f64 = 28.0;

#[derive(Clone, Copy)]
pub(super) struct Tiling {
    c: i64,
    /// The steps between two carries.
    steps: usize,
    digit_bits: usize,
    /// The digits in one number.
    digits: usize,
    registers: [usize; 2],
}

impl Tiling {
    /// For a shift by `c` of `length` coefficients, in which no number passes `bound` bits.
    pub(super) fn new(c: i64, length: usize, bound: u64) -> Option<Self> {
        Self::for_registers(c, length, bound, Instructions::chosen().bits() == 512)
    }

    pub(super) fn for_registers(c: i64, length: usize, bound: u64, are_wide: bool) -> Option<Self> {
        let growth = Some((c.unsigned_abs() as f64 + 1.0).log2()).filter(|&growth| growth <= MAX_GROWTH)?;
        let steps = ((HEADROOM / growth) as usize).clamp(1, HEADROOM as usize);
        // Digits start a tile below 2^digit_bits, and so end it below 2⁶².
        let digit_bits = 62 - (steps as f64 * growth).ceil() as usize;
        let registers = if are_wide { WIDE } else { NARROW };
        // With a digit to spare at the top, no carry leaves a number.
        let digits = bound as usize / digit_bits + 2;
        // The route must not depend on the processor, so room is reckoned for the wide registers.
        let fits = (length + WIDE[1]).saturating_mul(digits + WIDE[0]) as u64 <= 8 * MAX_DENSE_LENGTH;
        fits.then_some(Self { c, steps, digit_bits, digits, registers })
    }

    /// The digits that a number is laid out with, which fill whole vectors.
    #[inline(always)]
    fn width(self) -> usize {
        self.digits.next_multiple_of(self.registers[0])
    }

    /// The lowest `keep` coefficients of the shift of `row`, which holds integers.
    pub(super) fn shift(self, row: &[impl Borrow<Elem>], keep: usize, context: &Context) -> Result<Vec<Elem>> {
        // A shift by −c is one by c between two reflections, and products with that are cheaper, or not needed.
        let (reflected, width, keep) = (self.c < 0, self.width(), keep.min(row.len()));
        work::count(row.len() * (self.digits + WIDE[0]) * (24 + keep.min(row.len() / 2)) / 12);
        let tiling = Self { c: self.c.abs(), ..self };
        let mut numbers = vec![0; row.len() * width];
        for (n, (c, number)) in row.iter().zip(numbers.chunks_exact_mut(width)).enumerate() {
            let sign = if reflected && n % 2 == 1 { -1 } else { 1 };
            digits::cut(c.borrow().integer(), self.digit_bits, |position, digit| number[position] = sign * digit);
        }
        let (mut remainder, mut shifted) = (vec![0; self.registers[1] * width], Vec::with_capacity(keep));
        shifted.resize_with(keep, || Elem::ZERO);
        for places in shifted.chunks_mut(self.registers[1]) {
            context.check()?;
            sweep(&mut numbers, &mut remainder, tiling);
            numbers.truncate(numbers.len().saturating_sub(remainder.len()));
            // A sweep has an even length, so the signs alternate from its start.
            for (n, (place, number)) in places.iter_mut().zip(remainder.chunks_exact_mut(width)).enumerate() {
                if reflected && n % 2 == 1 {
                    number.iter_mut().for_each(|digit| *digit = -*digit);
                }
                if number.iter().any(|&digit| digit != 0) {
                    *place = Elem::Int(digits::carry(number, self.digit_bits));
                }
            }
        }
        Ok(shifted)
    }
}

/// Replaces the polynomial in `numbers` by its quotient, and gives the remainder in powers of y − c, for a positive c.
#[allow(unsafe_code)]
fn sweep(numbers: &mut [i64], remainder: &mut [i64], tiling: Tiling) {
    match (Instructions::chosen(), tiling.registers) {
        // SAFETY: the token proves that the processor has the instructions, which is all that the call requires.
        #[cfg(target_arch = "x86_64")]
        (Instructions::Avx512(_), WIDE) => unsafe { x86::sweep_avx512(numbers, remainder, tiling) },
        // SAFETY: as above.
        #[cfg(target_arch = "x86_64")]
        (Instructions::Avx2(_) | Instructions::Avx512(_), NARROW) => unsafe {
            x86::sweep_avx2(numbers, remainder, tiling)
        },
        (_, WIDE) => sweep_portable::<{ WIDE[0] }, { WIDE[1] }>(numbers, remainder, tiling),
        _ => sweep_portable::<{ NARROW[0] }, { NARROW[1] }>(numbers, remainder, tiling),
    }
}

fn sweep_portable<const LANES: usize, const SWEEP: usize>(numbers: &mut [i64], remainder: &mut [i64], tiling: Tiling) {
    use std::array::from_fn;
    match tiling.c {
        1 => sweep_by::<LANES, SWEEP>(numbers, remainder, tiling, |a, b| from_fn(|n| a[n] + b[n])),
        c => sweep_by::<LANES, SWEEP>(numbers, remainder, tiling, |a, b| from_fn(|n| a[n] + c * b[n])),
    }
}

/// Horner's rule, on one vector of each number at a time. `step` gives a + c·b, and what overflows the registers is
/// the quotient.
#[inline(always)]
fn sweep_by<const LANES: usize, const SWEEP: usize>(
    numbers: &mut [i64],
    remainder: &mut [i64],
    tiling: Tiling,
    step: impl Fn([i64; LANES], [i64; LANES]) -> [i64; LANES],
) {
    const { assert!(SWEEP <= 16 && SWEEP.is_multiple_of(2)) };
    let (Tiling { steps, digit_bits, .. }, width) = (tiling, tiling.width());
    remainder.fill(0);
    for tile in numbers.rchunks_mut(steps * width) {
        let (vectors, kept, width) = (tile.as_chunks_mut().0, remainder.as_chunks_mut().0, width / LANES);
        for column in 0..width {
            let mut registers: [_; SWEEP] = std::array::from_fn(|n| kept[n * width + column]);
            for number in vectors.rchunks_exact_mut(width) {
                let below = std::mem::replace(&mut number[column], registers[SWEEP - 1]);
                // Spelled out, since a loop of products is not unrolled, and then the registers go through memory.
                macro_rules! steps {
                    ($($n:literal)*) => {$(if $n < SWEEP {
                        registers[$n % SWEEP] = step(registers[($n - 1) % SWEEP], registers[$n % SWEEP]);
                    })*};
                }
                steps!(15 14 13 12 11 10 9 8 7 6 5 4 3 2 1);
                registers[0] = step(below, registers[0]);
            }
            for (n, register) in registers.iter().enumerate() {
                kept[n * width + column] = *register;
            }
        }
        move_carries(tile, digit_bits);
        move_carries(remainder, digit_bits);
    }
}

/// Leaves each digit its part of least size modulo 2^`bits`, and adds the rest to the next one.
#[inline(always)]
fn move_carries(digits: &mut [i64], bits: usize) {
    // AVX2 has no signed shift of words, so the digits are first made positive.
    let (offset, mut carry) = ((1_u64 << 63) + (1 << (bits - 1)), 0);
    for digit in digits {
        let high = ((*digit as u64).wrapping_add(offset) >> bits) as i64 - (1 << (63 - bits));
        (*digit, carry) = (*digit - (high << bits) + carry, high);
    }
}
