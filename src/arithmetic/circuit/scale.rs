//! Numbers that are too long to write down, such as 2^(10⁹), as products of powers. None is zero.

use super::image::Image;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::power::try_power;

/// These are split off a short rational number, so that 4ⁿ and 2²ⁿ have a quotient that can be computed.
const SMALL_PRIMES: [u64; 11] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31];
const SHORT_BITS: u64 = 256;
/// A scale with more bases than this is better known by its residue alone.
const MOST_BASES: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Base {
    Known(Elem),
    /// A number of which only the residue is known, which proves that it is not zero. Equal names mean equal numbers.
    Named {
        name: u64,
        residue: Elem,
    },
}

/// A product of powers of distinct bases; the default is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Scale(Vec<(Base, i128)>);

impl Scale {
    /// A number that is not zero as a scale, and whether it is the negative of that.
    pub(super) fn of(c: &Elem) -> (Self, bool) {
        let Some((numerator, denominator)) = c.as_ratio() else {
            return (Self(vec![(Base::Known(c.clone()), 1)]), false);
        };
        let mut powers = Vec::new();
        for (mut rest, sign) in [(numerator.abs(), 1), (denominator.clone(), -1)] {
            for prime in SMALL_PRIMES.into_iter().filter(|_| c.bits() <= SHORT_BITS) {
                let mut exponent = 0;
                while rest.rem_u64(prime) == 0 {
                    (rest, exponent) = (rest.div_exact(&prime.into()), exponent + sign);
                }
                powers.extend((exponent != 0).then(|| (Base::Known(Elem::Int(Int::from(prime))), exponent)));
            }
            powers.extend((!rest.is_one()).then_some((Base::Known(Elem::Int(rest)), sign)));
        }
        (Self(powers), numerator.is_negative())
    }

    pub(super) fn named(name: u64, residue: Elem) -> Self {
        Self(vec![(Base::Named { name, residue }, 1)])
    }

    /// The product with a power of another, unless that has too many bases or too large an exponent.
    pub(super) fn times(&self, other: &Self, exponent: i128) -> Option<Self> {
        let mut powers = self.0.clone();
        for (base, times) in &other.0 {
            let gain = times.checked_mul(exponent)?;
            match powers.iter_mut().find(|power| power.0 == *base) {
                Some(power) => power.1 = power.1.checked_add(gain)?,
                None => powers.push((base.clone(), gain)),
            }
        }
        powers.retain(|power| power.1 != 0);
        (powers.len() <= MOST_BASES).then_some(Self(powers))
    }

    /// The number, if it is known and no power in it has more than so many bits.
    pub(super) fn value(&self, bits: u64, k: &Field) -> Option<Elem> {
        self.0.iter().try_fold(Elem::ONE, |product, (base, exponent)| {
            let Base::Known(c) = base else { return None };
            let power = short_power(c, exponent.unsigned_abs(), bits, k)?;
            Some(if *exponent < 0 { k.div(&product, &power) } else { k.mul(&product, &power) })
        })
    }

    /// The number modulo a prime, unless that divides a base. Each scale of one computation takes the same `image`.
    pub(super) fn residue(&self, image: &Image) -> Option<Elem> {
        self.0.iter().try_fold(Elem::ONE, |product, (base, exponent)| {
            let residue = match base {
                Base::Known(c) => image.element(c).ok().filter(|residue| !residue.is_zero())?,
                Base::Named { residue, .. } => residue.clone(),
            };
            let exponent = exponent.rem_euclid(i128::from(image.k.characteristic()) - 1) as u64;
            Some(image.k.mul(&product, &image.k.pow(&residue, exponent).ok()?))
        })
    }
}

/// The power, unless it has more than so many bits. That of a root of unity never has.
pub(super) fn short_power(c: &Elem, exponent: u128, bits: u64, k: &Field) -> Option<Elem> {
    try_power(c, exponent, Elem::ONE, |a, b| if a.bits() + b.bits() <= bits { Ok(k.mul(a, b)) } else { Err(()) }).ok()
}
