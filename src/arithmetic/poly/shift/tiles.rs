//! A Taylor shift of long integers by a small one, in vector registers.
//!
//! The coefficients of f(y + c) are the digits of f in base y − c. A sweep divides by a power of y − c with the remainder
//! in registers. Each number is a row of digits, one in each lane, and carries are moved once in a tile of steps.

use std::borrow::Borrow;

use crate::arithmetic::context::Context;
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::digits;
use crate::arithmetic::words::vector::{Instructions, vectorised};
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
    /// The digits in one number, which fill whole vectors.
    width: usize,
    registers: [usize; 2],
}

impl Tiling {
    /// For a shift by `c` of `length` coefficients, in which no number passes `bound` bits.
    pub(super) fn new(c: i64, length: usize, bound: u64) -> Option<Self> {
        Self::for_registers(c, length, bound, Instructions::chosen() == Instructions::Avx512)
    }

    pub(super) fn for_registers(c: i64, length: usize, bound: u64, are_wide: bool) -> Option<Self> {
        let growth = Some((c.unsigned_abs() as f64 + 1.0).log2()).filter(|&growth| growth <= MAX_GROWTH)?;
        let steps = ((HEADROOM / growth) as usize).clamp(1, HEADROOM as usize);
        // Digits start a tile below 2^digit_bits, and so end it below 2⁶².
        let digit_bits = 62 - (steps as f64 * growth).ceil() as usize;
        let registers @ [lanes, sweep] = if are_wide { WIDE } else { NARROW };
        // With a digit to spare at the top, no carry leaves a number.
        let width = (bound as usize / digit_bits + 2).next_multiple_of(lanes);
        let fits = (length + sweep).saturating_mul(width) as u64 <= 8 * MAX_DENSE_LENGTH;
        fits.then_some(Self { c, steps, digit_bits, width, registers })
    }

    /// The lowest `keep` coefficients of the shift of `row`, which holds integers.
    pub(super) fn shift(self, row: &[impl Borrow<Elem>], keep: usize, context: &Context) -> Result<Vec<Elem>> {
        // A shift by −1 is one by 1 between two reflections, and that needs no products.
        let (reflected, width, keep) = (self.c == -1, self.width, keep.min(row.len()));
        let tiling = Self { c: if reflected { 1 } else { self.c }, ..self };
        let mut numbers = vec![0; row.len() * width];
        for (n, (c, number)) in row.iter().zip(numbers.chunks_exact_mut(width)).enumerate() {
            let sign = if reflected && n % 2 == 1 { -1 } else { 1 };
            digits::cut(c.borrow().integer(), self.digit_bits, |position, digit| number[position] = sign * digit);
        }
        let (mut remainder, mut shifted) = (vec![0; self.registers[1] * width], Vec::with_capacity(keep));
        while shifted.len() < keep {
            context.check()?;
            sweep(&mut numbers, &mut remainder, tiling);
            numbers.truncate(numbers.len().saturating_sub(remainder.len()));
            for number in remainder.chunks_exact_mut(width).take(keep - shifted.len()) {
                if reflected && shifted.len() % 2 == 1 {
                    number.iter_mut().for_each(|digit| *digit = -*digit);
                }
                shifted.push(Elem::Int(digits::carry(number, self.digit_bits)));
            }
        }
        Ok(shifted)
    }
}

vectorised! {
    /// Replaces the polynomial in `numbers` by its quotient, and gives the remainder in powers of y − c.
    fn sweep(numbers: &mut [i64], remainder: &mut [i64], tiling: Tiling) {
        let Tiling { c, steps, digit_bits, width, registers } = tiling;
        remainder.fill(0);
        for tile in numbers.rchunks_mut(steps * width) {
            match (registers, c) {
                (WIDE, 1) => run_tile::<{ WIDE[0] }, { WIDE[1] }>(tile, remainder, width, |digit| digit),
                (WIDE, _) => run_tile::<{ WIDE[0] }, { WIDE[1] }>(tile, remainder, width, |digit| c * digit),
                (_, 1) => run_tile::<{ NARROW[0] }, { NARROW[1] }>(tile, remainder, width, |digit| digit),
                _ => run_tile::<{ NARROW[0] }, { NARROW[1] }>(tile, remainder, width, |digit| c * digit),
            }
            move_carries(tile, digit_bits);
            move_carries(remainder, digit_bits);
        }
    }
}

/// Horner's rule, on one vector of each number at a time. What overflows the registers is the quotient.
#[inline(always)]
fn run_tile<const LANES: usize, const SWEEP: usize>(
    tile: &mut [i64],
    remainder: &mut [i64],
    width: usize,
    times_c: impl Fn(i64) -> i64,
) {
    let (tile, remainder, width) = (tile.as_chunks_mut::<LANES>().0, remainder.as_chunks_mut().0, width / LANES);
    for column in 0..width {
        let mut registers = [[0; LANES]; SWEEP];
        for (n, register) in registers.iter_mut().enumerate() {
            *register = remainder[n * width + column];
        }
        for number in tile.rchunks_exact_mut(width) {
            let below = std::mem::replace(&mut number[column], registers[SWEEP - 1]);
            for n in (0..SWEEP).rev() {
                let below = if n == 0 { below } else { registers[n - 1] };
                for (digit, below) in registers[n].iter_mut().zip(below) {
                    *digit = below + times_c(*digit);
                }
            }
        }
        for (n, register) in registers.iter().enumerate() {
            remainder[n * width + column] = *register;
        }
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
