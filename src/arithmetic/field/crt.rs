//! From residues back to integers and fractions.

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
            let fraction = rational_reconstruction(value, &self.modulus, context)?;
            // One residue in a few is some fraction by chance, but few are with bits to spare.
            if fraction.bits() + 8 > self.modulus.bits() {
                return None;
            }
            let denominator = fraction.denominator();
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

/// The fraction congruent to `a` whose numerator and denominator have at most b/2 − 1 bits, for a
/// modulus of b bits (Wang's algorithm). There is at most one.
fn rational_reconstruction(a: &Int, modulus: &Int, context: &Context) -> Option<Elem> {
    let (mut r, mut next_r) = (modulus.clone(), a.div_rem(modulus).1);
    let (mut t, mut next_t) = (Int::ZERO, Int::ONE);
    while !next_r.is_zero() && !is_small(&next_r, modulus) {
        context.check().ok()?;
        let (quotient, remainder) = r.div_rem(&next_r);
        t.add_mul(&-&quotient, &next_t);
        (r, next_r, t, next_t) = (next_r, remainder, next_t, t);
    }
    (is_small(&next_t, modulus) && next_r.gcd(&next_t).is_one()).then(|| Elem::ratio(&next_r, &next_t))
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
