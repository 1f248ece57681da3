//! The field in which points are counted, given by a generator of its multiplicative group.

use crate::arithmetic::factor::roots;
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::arithmetic::poly::{Poly, adjoin_root};
use crate::arithmetic::power::power;
use crate::arithmetic::random::Random;
use crate::arithmetic::words;
use crate::error::{Error, Result};
use crate::limits::{Limit, MAX_COUNTED_FIELD};

/// The number of elements in the extension of `k` of this degree, if points can be counted there.
pub(super) fn size(k: &Field, degree: u64) -> Result<u64> {
    if k.characteristic() == 0 {
        return Err(Error::Invalid(format!(
            "points and places are counted over a finite field, such as GF(7) or GF(8), but the field is {k}"
        )));
    }
    let exponent = u32::try_from(degree.saturating_mul(k.degree() as u64)).ok();
    let size = exponent.and_then(|exponent| k.characteristic().checked_pow(exponent));
    Ok(size.filter(|&size| size <= MAX_COUNTED_FIELD).ok_or(Limit::Counting)?)
}

/// GF(p)\[t\] modulo a primitive polynomial, so that the units are the powers of t.
pub(super) struct Extension {
    pub(super) prime: Modular,
    /// Monic, with the lowest coefficient first.
    pub(super) modulus: Vec<u64>,
    /// The number of units.
    pub(super) units: u64,
}

impl Extension {
    /// The extension of `k` of this positive degree.
    pub(super) fn new(k: &Field, degree: u64) -> Result<Self> {
        let (units, prime) = (size(k, degree)? - 1, Modular::new(k.characteristic()));
        let (divisors, random) = (words::prime_factors(units), &mut Random::new(0));
        let mut trials = 0;
        loop {
            k.check()?;
            // A modulus is the quicker to reduce by the fewer terms follow its first, so few are tried first.
            trials += 1;
            let coefficient = |n| if n < 2 + trials / 8 { random.below(prime.p()) } else { 0 };
            let modulus = (0..degree * k.degree() as u64).map(coefficient).chain([1]).collect();
            let ring = Self { prime, modulus, units };
            // A ring in which t has this order has no room for an element that is neither 0 nor a unit.
            if ring.power_of_t(units) == [1] && divisors.iter().all(|divisor| ring.power_of_t(units / divisor) != [1]) {
                return Ok(ring);
            }
        }
    }

    pub(super) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The coordinates of a power of t.
    pub(super) fn power_of_t(&self, exponent: u64) -> Vec<u64> {
        let mul =
            |a: &Vec<u64>, b: &Vec<u64>| words::div_rem(&words::mul(a, b, self.prime), &self.modulus, self.prime).1;
        power(&vec![0, 1], exponent, vec![1], mul)
    }

    /// A homomorphism from `k`, which is a subfield, to coordinates. Any will do: they differ by an automorphism.
    pub(super) fn embedding(&self, k: &Field) -> Result<impl Fn(&Elem) -> Vec<u64> + use<>> {
        let modulus: Poly = self.modulus.iter().map(|&c| Elem::from_residue(c)).collect();
        let (target, mut generators) = (adjoin_root(&modulus, &k.subfield(0)).0, Vec::new());
        for level in k.levels() {
            let minimal: Poly = level.modulus.iter().map(|c| image(c, &generators, &target)).collect();
            let root = roots(&minimal, &target)?.into_iter().next();
            generators.push(root.ok_or_else(|| Error::Internal("a finite field lacks a subfield".into()))?);
        }
        Ok(move |c: &Elem| target.coordinates(&image(c, &generators, &target)).iter().map(Elem::residue).collect())
    }
}

/// The element of a tower, with these elements of `target` in place of its generators.
fn image(c: &Elem, generators: &[Elem], target: &Field) -> Elem {
    let Some(below) = c.level().checked_sub(1) else { return c.clone() };
    let polynomial: Poly = c.coefficients(c.level()).iter().map(|c| image(c, generators, target)).collect();
    polynomial.evaluate(&generators[below as usize], target)
}
