//! From residues back to integers and fractions.

use num_traits::ToPrimitive;

use super::{Elem, Field, Int, Modular};
use crate::arithmetic::context::Context;

/// A vector of integers, known modulo a growing product of odd primes.
#[derive(Clone, Debug)]
pub(crate) struct Crt {
    modulus: Int,
    values: Vec<Int>,
}

impl Crt {
    /// Knows nothing: the modulus is 1.
    pub(crate) fn new() -> Self {
        Self { modulus: Int::ONE, values: Vec::new() }
    }

    /// Takes in the residues modulo a new prime; missing ones are zero. Returns whether a value changed.
    pub(crate) fn push(&mut self, residues: &[u64], ring: Modular) -> bool {
        self.values.resize(self.values.len().max(residues.len()), Int::ZERO);
        let inverse = ring.inv(self.modulus.residue(ring));
        let mut changed = false;
        for (value, &residue) in self.values.iter_mut().zip(residues.iter().chain(std::iter::repeat(&0))) {
            let digit = ring.mul(ring.sub(residue, value.residue(ring)), inverse);
            if digit != 0 {
                value.add_mul(&self.modulus, &ring.signed(digit).into());
                changed = true;
            }
        }
        self.modulus = &self.modulus * &ring.p().into();
        changed
    }

    /// Small fractions with these residues, if each value has one. They are a guess, for the caller to prove.
    pub(crate) fn fractions(&self) -> Option<Vec<Elem>> {
        self.fractions_in_time(&Context::default())
    }

    /// The same, but there is no guess once the time is up.
    fn fractions_in_time(&self, context: &Context) -> Option<Vec<Elem>> {
        // The denominators mostly agree, and then one product finds a numerator.
        let mut common = Int::ONE;
        let fraction = |value: &Int| {
            context.check().ok()?;
            let scaled = least_residue(&(value * &common), &self.modulus);
            if is_small(&scaled, &self.modulus) {
                return Some(Elem::ratio(&scaled, &common));
            }
            // Euclid's algorithm takes a step for every two bits, and each quotient may be large by chance. Modulo primes
            // that are 1 modulo 2¹⁰, the residue of 1/2¹⁰ is ten bits short too, and must not pass for an integer.
            let spare = 2 * u64::from(self.modulus.bits().max(256).ilog2());
            let denominator = likely_denominator(value, &self.modulus, spare)?;
            let fraction = Elem::ratio(&least_residue(&(value * &denominator), &self.modulus), &denominator);
            common = Some(common.lcm(&denominator)).filter(|lcm| is_small(lcm, &self.modulus)).unwrap_or(denominator);
            Some(fraction)
        };
        self.values.iter().map(fraction).collect()
    }
}

fn least_residue(a: &Int, modulus: &Int) -> Int {
    let rest = a.div_rem(modulus).1;
    let other = if rest.is_negative() { &rest + modulus } else { &rest - modulus };
    if other.bits() < rest.bits() { other } else { rest }
}

/// Implies 2a² < modulus, under which bound a fraction is unique.
fn is_small(a: &Int, modulus: &Int) -> bool {
    2 * a.bits() + 2 <= modulus.bits()
}

/// Rational reconstruction: a positive d for which d·`value` has a residue that is, together with d, `spare` bits
/// shorter than the modulus. It is a guess, for the caller to prove.
///
/// It is the cofactor at the first large quotient in Euclid's algorithm (Monagan), which takes its steps on the leading
/// words where it can (Lehmer). A wrong step there still leaves two multiples of `value`.
pub(crate) fn likely_denominator(value: &Int, modulus: &Int, spare: u64) -> Option<Int> {
    // Each row is a remainder and its cofactor.
    let (mut upper, mut lower) = ([modulus.clone(), Int::ZERO], [value.abs(), Int::ONE]);
    while upper[0].bits() <= lower[0].bits() + spare {
        if lower[0].is_zero() {
            return None;
        }
        let shift = upper[0].bits().saturating_sub(126);
        let head = |n: &Int| if shift == 0 { n.to_i128() } else { (&*n.to_big() >> shift).to_i128() };
        let (mut a, mut b, mut matrix) = (head(&upper[0])?, head(&lower[0])?, [[1_i128, 0], [0, 1]]);
        while b >> 66 != 0 && (a / b) >> (spare - 1) == 0 {
            let (q, [first, second]) = (a / b, matrix);
            (a, b, matrix) = (b, a - q * b, [second, [first[0] - q * second[0], first[1] - q * second[1]]]);
        }
        let matrix = match matrix {
            [[1, 0], _] => [[Int::ZERO, Int::ONE], [Int::ONE, -&upper[0].div_rem(&lower[0]).0]],
            _ => matrix.map(|row| row.map(Int::new)),
        };
        [upper, lower] = matrix.map(|[u, v]| {
            let row = [0, 1].map(|n| &(&upper[n] * &u) + &(&lower[n] * &v));
            if row[0].is_negative() { row.map(|n| -&n) } else { row }
        });
        if upper[0] < lower[0] {
            std::mem::swap(&mut upper, &mut lower);
        }
    }
    Some(lower[1].abs()).filter(|denominator| !denominator.is_zero())
}

/// Elements of a number field, guessed from their coordinates modulo more and more primes.
pub(crate) struct Lift {
    crt: Crt,
    primes: usize,
    /// Guessing is costly, so it waits until the number of primes has grown by a quarter.
    next_guess: usize,
}

impl Lift {
    pub(crate) fn new() -> Self {
        Self { crt: Crt::new(), primes: 0, next_guess: 1 }
    }

    #[cfg(feature = "flint")]
    pub(crate) fn primes(&self) -> usize {
        self.primes
    }

    /// Takes in the coordinates modulo a new prime, and may return a guess, for the caller to prove.
    pub(crate) fn push(&mut self, coordinates: &[u64], ring: Modular, k: &Field) -> Option<Vec<Elem>> {
        self.crt.push(coordinates, ring);
        self.primes += 1;
        if self.primes < self.next_guess {
            return None;
        }
        self.next_guess = self.primes + 1 + self.primes / 4;
        Some(k.elements(self.crt.fractions_in_time(k.context())?))
    }
}
