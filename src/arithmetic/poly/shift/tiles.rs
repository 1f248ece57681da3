//! A Taylor shift of long integers by a small one, in vector registers.
//!
//! The coefficients of f(y + c) are the digits of f in base y − c. A sweep divides by (y − c)¹⁶ with the remainder
//! in registers. Each number is a row of digits, one in each lane, and carries are moved once in a tile of steps.

use std::borrow::Borrow;

use crate::arithmetic::context::Context;
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::digits;
use crate::arithmetic::words::vector::vectorised;
use crate::error::Result;
use crate::limits::MAX_DENSE_LENGTH;

const LANES: usize = 8;
type Vector = [i64; LANES];
/// The coefficients that one sweep yields: half the registers of AVX-512.
const SWEEP: usize = 16;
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
    /// The vectors in one number.
    width: usize,
}

impl Tiling {
    /// For a shift by `c` of `length` coefficients, in which no number passes `bound` bits.
    pub(super) fn new(c: i64, length: usize, bound: u64) -> Option<Self> {
        let growth = Some((c.unsigned_abs() as f64 + 1.0).log2()).filter(|&growth| growth <= MAX_GROWTH)?;
        let steps = ((HEADROOM / growth) as usize).clamp(1, HEADROOM as usize);
        // Digits start a tile below 2^digit_bits, and so end it below 2⁶².
        let digit_bits = 62 - (steps as f64 * growth).ceil() as usize;
        // With a digit to spare at the top, no carry leaves a number.
        let width = (bound as usize / digit_bits + 2).div_ceil(LANES);
        ((length + SWEEP).saturating_mul(width) as u64 <= MAX_DENSE_LENGTH).then_some(Self {
            c,
            steps,
            digit_bits,
            width,
        })
    }

    /// The lowest `keep` coefficients of the shift of `row`, which holds integers.
    pub(super) fn shift(self, row: &[impl Borrow<Elem>], keep: usize, context: &Context) -> Result<Vec<Elem>> {
        // A shift by −1 is one by 1 between two reflections, and that needs no products.
        let (reflected, width, keep) = (self.c == -1, self.width, keep.min(row.len()));
        let tiling = Self { c: if reflected { 1 } else { self.c }, ..self };
        let mut numbers = vec![[0; LANES]; row.len() * width];
        for (n, (c, number)) in row.iter().zip(numbers.chunks_exact_mut(width)).enumerate() {
            let (sign, number) = (if reflected && n % 2 == 1 { -1 } else { 1 }, number.as_flattened_mut());
            digits::cut(c.borrow().integer(), self.digit_bits, |position, digit| number[position] = sign * digit);
        }
        let (mut remainder, mut shifted) = (vec![[0; LANES]; SWEEP * width], Vec::with_capacity(keep));
        while shifted.len() < keep {
            context.check()?;
            sweep(&mut numbers, &mut remainder, tiling);
            numbers.truncate(numbers.len().saturating_sub(SWEEP * width));
            for number in remainder.chunks_exact_mut(width).take(keep - shifted.len()).map(<[_]>::as_flattened_mut) {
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
    fn sweep(numbers: &mut [Vector], remainder: &mut [Vector], tiling: Tiling) {
        let Tiling { c, steps, digit_bits, width } = tiling;
        remainder.fill([0; LANES]);
        for tile in numbers.rchunks_mut(steps * width) {
            for column in 0..width {
                if c == 1 {
                    run_tile(tile, remainder, column, width, |digit| digit);
                } else {
                    run_tile(tile, remainder, column, width, |digit| c * digit);
                }
            }
            move_carries(tile, digit_bits);
            move_carries(remainder, digit_bits);
        }
    }
}

/// Horner's rule on one vector of each number. What overflows the registers is the quotient.
#[inline(always)]
fn run_tile(tile: &mut [Vector], remainder: &mut [Vector], column: usize, width: usize, times_c: impl Fn(i64) -> i64) {
    let mut registers = [[0; LANES]; SWEEP];
    for (n, register) in registers.iter_mut().enumerate() {
        *register = remainder[n * width + column];
    }
    for number in tile.rchunks_exact_mut(width) {
        let mut below = number[column];
        for register in &mut registers {
            let old = *register;
            for lane in 0..LANES {
                register[lane] = below[lane] + times_c(old[lane]);
            }
            below = old;
        }
        number[column] = below;
    }
    for (n, register) in registers.iter().enumerate() {
        remainder[n * width + column] = *register;
    }
}

/// Leaves each digit its part of least size modulo 2^`bits`, and adds the rest to the next one.
#[inline(always)]
fn move_carries(numbers: &mut [Vector], bits: usize) {
    let mut carry = 0;
    for digit in numbers.as_flattened_mut() {
        let high = (*digit + (1 << (bits - 1))) >> bits;
        (*digit, carry) = (*digit - (high << bits) + carry, high);
    }
}
