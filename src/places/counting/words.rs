//! The arithmetic of a small finite field whose elements are single words, in three forms. The first two have no branch,
//! so that the compiler can work on many elements with one vector instruction.

use super::extension::Extension;
use crate::arithmetic::words::Logarithms;
use crate::error::Result;

/// Counting needs only sums of products, which are reduced once. Equal elements are equal words, and zero is 0.
pub(super) trait Word: Sync {
    type Sum: Copy;
    const EMPTY: Self::Sum;

    /// The element with these coefficients of 1, t, t², ….
    fn element(&self, coordinates: &[u64]) -> u32;

    fn add_product(&self, sum: &mut Self::Sum, a: u32, b: u32);

    fn value(&self, sum: Self::Sum) -> u32;
}

/// GF(p) for an odd p below 2³¹, in Montgomery's form: a is held as a·2³². A sum stays below p·2³².
pub(super) struct Residues {
    p: u32,
    /// −1/p modulo 2³².
    inverse: u32,
}

impl Residues {
    pub(super) fn new(field: &Extension) -> Self {
        let p = field.prime.p() as u32;
        Self { p, inverse: p.wrapping_pow(u32::MAX >> 1).wrapping_neg() }
    }
}

impl Word for Residues {
    type Sum = u64;
    const EMPTY: u64 = 0;

    fn element(&self, coordinates: &[u64]) -> u32 {
        coordinates.first().map_or(0, |c| ((c << 32) % u64::from(self.p)) as u32)
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut u64, a: u32, b: u32) {
        let total = *sum + u64::from(a) * u64::from(b);
        *sum = total.min(total.wrapping_sub(u64::from(self.p) << 32));
    }

    #[inline(always)]
    fn value(&self, sum: u64) -> u32 {
        let multiple = u64::from((sum as u32).wrapping_mul(self.inverse)) * u64::from(self.p);
        let value = ((sum + multiple) >> 32) as u32;
        value.min(value.wrapping_sub(self.p))
    }
}

/// GF(2ᵐ) for m up to 31, with a bit for each coordinate. A sum is reduced by Barrett's method.
pub(super) struct Bits {
    degree: usize,
    modulus: u32,
    /// The quotient of t²ᵐ by the modulus.
    reciprocal: u32,
}

impl Bits {
    pub(super) fn new(field: &Extension) -> Self {
        let (degree, modulus) = (field.degree(), bits(&field.modulus));
        let (mut rest, mut reciprocal) = (1_u64 << (2 * degree), 0);
        for place in (0..=degree).rev() {
            let bit = rest >> (degree + place) & 1;
            (rest, reciprocal) = (rest ^ (bit * u64::from(modulus)) << place, reciprocal | (bit as u32) << place);
        }
        Self { degree, modulus, reciprocal }
    }
}

fn bits(coordinates: &[u64]) -> u32 {
    coordinates.iter().rev().fold(0, |word, &c| word << 1 | c as u32)
}

/// The product of polynomials over GF(2). Of every fourth bit at most eight meet, so no carry reaches the next of them.
#[inline(always)]
fn carryless_product(a: u32, b: u32) -> u64 {
    const FOURTHS: u64 = 0x1111_1111_1111_1111;
    let (a, b) = (u64::from(a), u64::from(b));
    let [a0, a1, a2, a3] = [a & FOURTHS, a & FOURTHS << 1, a & FOURTHS << 2, a & FOURTHS << 3];
    let [b0, b1, b2, b3] = [b & FOURTHS, b & FOURTHS << 1, b & FOURTHS << 2, b & FOURTHS << 3];
    ((a0 * b0) ^ (a1 * b3) ^ (a2 * b2) ^ (a3 * b1)) & FOURTHS
        | ((a0 * b1) ^ (a1 * b0) ^ (a2 * b3) ^ (a3 * b2)) & FOURTHS << 1
        | ((a0 * b2) ^ (a1 * b1) ^ (a2 * b0) ^ (a3 * b3)) & FOURTHS << 2
        | ((a0 * b3) ^ (a1 * b2) ^ (a2 * b1) ^ (a3 * b0)) & FOURTHS << 3
}

impl Word for Bits {
    type Sum = u64;
    const EMPTY: u64 = 0;

    fn element(&self, coordinates: &[u64]) -> u32 {
        bits(coordinates)
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut u64, a: u32, b: u32) {
        *sum ^= carryless_product(a, b);
    }

    #[inline(always)]
    fn value(&self, sum: u64) -> u32 {
        let quotient = carryless_product((sum >> self.degree) as u32, self.reciprocal) >> self.degree;
        (sum ^ carryless_product(quotient as u32, self.modulus)) as u32
    }
}

/// A field of odd characteristic, by the logarithms to the base t.
pub(super) struct Tables {
    p: u64,
    logarithms: Logarithms,
}

impl Tables {
    pub(super) fn new(field: &Extension, check: impl Fn() -> Result<()>) -> Result<Self> {
        let (prime, p) = (field.prime, field.prime.p());
        let (mut power, mut powers) = (vec![0; field.degree()], Vec::with_capacity(field.units as usize));
        power[0] = 1;
        for n in 0..field.units {
            if n.is_multiple_of(1 << 16) {
                check()?;
            }
            powers.push(digits(&power, p) as u32);
            let (top, mut lower) = (p - power[power.len() - 1], 0);
            for (c, m) in power.iter_mut().zip(&field.modulus) {
                lower = std::mem::replace(c, prime.reduce(lower + top * m));
            }
        }
        Ok(Self { p, logarithms: Logarithms::new(p, powers) })
    }
}

fn digits(coordinates: &[u64], p: u64) -> usize {
    coordinates.iter().rev().fold(0, |number, c| number * p + c) as usize
}

impl Word for Tables {
    type Sum = u32;
    const EMPTY: u32 = 0;

    fn element(&self, coordinates: &[u64]) -> u32 {
        self.logarithms.word(digits(coordinates, self.p))
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut u32, a: u32, b: u32) {
        self.logarithms.add_mul(sum, a, b);
    }

    #[inline(always)]
    fn value(&self, sum: u32) -> u32 {
        sum
    }
}
