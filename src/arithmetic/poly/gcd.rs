//! Greatest common divisors in one variable.
//!
//! In characteristic 0, a gcd modulo a prime that keeps the leading coefficient bounds the degree from
//! above. A common divisor of that degree is the gcd, however it was guessed.

use num_integer::Integer;

use super::Poly;
use super::modular::{Algebra, Lift, small_primes, to_elements};
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::error::{Error, Result};

/// After so many primes the coefficients are large, and FLINT's gcd is the faster.
#[cfg(feature = "flint")]
const FLINT_PRIMES: usize = 6;

/// Up to this length, Euclid's algorithm in words is quicker than setting up a prime.
const WORD_LENGTH: usize = 12;

impl Poly {
    /// The normal associate: monic in characteristic p. In characteristic 0 it has coprime integer
    /// coordinates and a positive integer as its leading coefficient.
    pub(crate) fn normalised(&self, k: &Field) -> Self {
        if self.leading().level() > 0 {
            return k.untimed(|k| self.try_normalised(k));
        }
        if k.modular().is_some() {
            return self.monic(k);
        }
        let scale = k.primitive_scale(self.coefficients());
        let negative = self.leading().as_ratio().is_some_and(|(leading, _)| leading.is_negative());
        self.scale(&if negative { k.neg(&scale) } else { scale }, k)
    }

    /// As [`normalised`](Self::normalised), but stops at the deadline.
    pub(crate) fn try_normalised(&self, k: &Field) -> Result<Self> {
        if self.leading().level() == 0 {
            return Ok(self.normalised(k));
        }
        // Without its denominators the inverse makes the leading coefficient rational, which will do.
        let inverse = k.try_inv(self.leading())?;
        let scale = k.mul(&inverse, &k.primitive_scale([&inverse]));
        let scaled: Result<Self> = self.coefficients().iter().map(|c| k.check().map(|()| k.mul(c, &scale))).collect();
        Ok(scaled?.normalised(k))
    }

    /// Whether the gcd is 1. That answer mostly takes one gcd modulo a prime.
    pub(crate) fn is_coprime(&self, other: &Self, k: &Field) -> Result<bool> {
        Ok(self.gcd(other, k)?.len() == 1)
    }

    /// The [`normalised`](Self::normalised) greatest common divisor; zero if both are zero.
    pub(crate) fn gcd(&self, other: &Self, k: &Field) -> Result<Self> {
        let (long, short) = if self.len() >= other.len() { (self, other) } else { (other, self) };
        if short.is_constant() {
            return if short.is_zero() { long.try_normalised(k) } else { Ok(Self::one()) };
        }
        let height = height(long.coefficients()).max(height(short.coefficients()));
        if height < k.height() {
            return long.gcd(short, &k.subfield(height));
        }
        let Some(ring) = k.modular() else {
            return word_gcd(long, short).map_or_else(|| modular_gcd(long, short, k), |gcd| Ok(gcd.normalised(k)));
        };
        let image =
            Image::new(long, short, ring, k)?.ok_or_else(|| Error::Internal("a modulus is reducible".into()))?;
        Ok(Self::new(to_elements(&image.gcd, k)))
    }
}

/// The lowest level of the tower that holds all these elements.
pub(super) fn height(elements: &[Elem]) -> u32 {
    elements.iter().map(Elem::level).max().unwrap_or(0)
}

/// A multiple of the gcd of short integer polynomials, by pseudo-remainders, unless they overflow a word.
fn word_gcd(long: &Poly, short: &Poly) -> Option<Poly> {
    if long.len() > WORD_LENGTH {
        return None;
    }
    let load = |f: &Poly| -> Option<([i64; WORD_LENGTH], usize)> {
        let mut words = [0; WORD_LENGTH];
        for (word, c) in words.iter_mut().zip(f.coefficients()) {
            *word = c.as_int()?.to_i64()?;
        }
        Some((words, f.len()))
    };
    let ((mut a, mut m), (mut b, mut n)) = (load(long)?, load(short)?);
    while n > 1 {
        while m >= n {
            let (top, shift) = (a[m - 1], m - n);
            let (scale, factor) = if top.checked_rem(b[n - 1])? == 0 { (1, top / b[n - 1]) } else { (b[n - 1], top) };
            for (place, word) in a[..m].iter_mut().enumerate() {
                let below = place.checked_sub(shift).map_or(0, |place| b[place]);
                *word = word.checked_mul(scale)?.checked_sub(below.checked_mul(factor)?)?;
            }
            m = a[..m].iter().rposition(|&word| word != 0).map_or(0, |degree| degree + 1);
        }
        let content = i64::try_from(a[..m].iter().fold(0, |gcd, word| word.unsigned_abs().gcd(&gcd))).ok()?;
        a[..m].iter_mut().for_each(|word| *word /= content);
        (a, m, b, n) = (b, n, a, m);
    }
    Some(if n == 1 { Poly::one() } else { a[..m].iter().map(|&word| Elem::Int(word.into())).collect() })
}

/// The gcd modulo a prime, and the shorter polynomial there; both monic.
struct Image {
    algebra: Algebra,
    gcd: Vec<u64>,
    short: Vec<u64>,
}

impl Image {
    /// `None` if the prime does not suit.
    fn new(long: &Poly, short: &Poly, ring: Modular, k: &Field) -> Result<Option<Self>> {
        let reduced = Algebra::new(k, ring).and_then(|algebra| {
            Some((algebra.image(long.coefficients())?, algebra.monic(&algebra.image(short.coefficients())?)?, algebra))
        });
        let Some((long, short, algebra)) = reduced else { return Ok(None) };
        Ok(algebra.gcd(long, short.clone(), k.context())?.map(|gcd| Self { algebra, gcd, short }))
    }
}

/// Lifts both the gcd and its cofactor in `short`, since either may have far the smaller coefficients.
fn modular_gcd(long: &Poly, short: &Poly, k: &Field) -> Result<Poly> {
    let divides = |divisor: &Poly, f: &Poly| f.checked_div(divisor, k).is_some();
    let (mut length, mut gcds, mut cofactors) = (usize::MAX, Lift::new(), Lift::new());
    for ring in small_primes() {
        let Some(image) = Image::new(long, short, ring, k)? else { continue };
        let found = image.gcd.len() / image.algebra.degree();
        if found == 1 {
            return Ok(Poly::one());
        }
        k.check()?;
        if found < length {
            (length, gcds, cofactors) = (found, Lift::new(), Lift::new());
        } else if found > length {
            continue;
        }
        if let Some(cofactor) = cofactors.push(&image.algebra.div_rem(&image.short, &image.gcd).0, ring, k)
            && let Some(gcd) = short.checked_div(&Poly::new(cofactor).primitive(k), k)
            && let gcd = gcd.try_normalised(k)?
            && divides(&gcd, long)
        {
            return Ok(gcd);
        }
        if let Some(gcd) = gcds.push(&image.gcd, ring, k).map(|gcd| Poly::new(gcd).primitive(k))
            && divides(&gcd, short)
            && divides(&gcd, long)
        {
            return Ok(gcd);
        }
        #[cfg(feature = "flint")]
        if gcds.primes() == FLINT_PRIMES && k.height() == 0 && k.context().uses_flint() {
            let [a, b] = [long, short].map(|f| {
                crate::arithmetic::flint::FmpzPoly::new(f.primitive(k).coefficients().iter().map(Elem::integer))
            });
            let bits = long.coefficients().iter().chain(short.coefficients()).map(Elem::bits).sum::<u64>() as usize;
            crate::arithmetic::work::count(8 * bits);
            k.check()?;
            return Ok(a.gcd(&b).coefficients().into_iter().map(Elem::Int).collect());
        }
    }
    Err(crate::limits::Limit::WorkingSize.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::field::Int;
    use crate::arithmetic::random::Random;
    use crate::testing::{builtin, fields, poly, random_poly, towers};

    fn euclid(a: &Poly, b: &Poly, k: &Field) -> Poly {
        if b.is_zero() { a.monic(k).primitive(k) } else { euclid(b, &a.div_rem(b, k).1.monic(k), k) }
    }

    #[test]
    fn gcd_matches_euclid() {
        let random = &mut Random::new(1);
        for k in fields().iter().chain(&towers()) {
            for round in 0..if k.degree() > 4 { 4 } else { 24 } {
                let [h, u, v] = [round % 4, round % 3, 1 + round / 6].map(|degree| random_poly(k, random, degree));
                let (a, b) = (h.mul(&u, k), h.mul(&v, k).monic(k));
                assert_eq!(a.gcd(&b, k).unwrap(), euclid(&a, &b, k), "{k:?} {a:?} {b:?}");
            }
        }
    }

    #[test]
    fn large_coefficients_lift_on_either_side() {
        let random = &mut Random::new(2);
        let k = &Field::rationals();
        let mut draw = |degree, power| -> Poly {
            (0..=degree).map(|_| k.integer(Int::from(random.between(2, 999)).pow(power))).collect()
        };
        for (gcd_power, cofactor_power) in [(1, 41), (41, 1), (41, 41)] {
            let (h, u) = (draw(9, gcd_power), draw(5, cofactor_power));
            let (a, b) = (h.mul(&u, k), h.mul(&u.add(&Poly::one(), k), k));
            assert_eq!(a.gcd(&b, k).unwrap(), h.primitive(k));
            assert_eq!(a.gcd(&b, &builtin(k)).unwrap(), h.primitive(k));
        }
    }

    #[test]
    fn unlucky_primes_do_not_mislead() {
        let k = &Field::rationals();
        let primes: Vec<_> = small_primes().take(3).map(|ring| ring.p() as i64).collect();
        for p in [primes[0] * primes[1], primes[1] * primes[2]] {
            let (u, v) = (poly(k, &[1, 1]), poly(k, &[1 + p, 1]));
            assert!(u.is_coprime(&v, k).unwrap());
            for h in [poly(k, &[1, p]), poly(k, &[p + 2, 1])] {
                assert_eq!(h.mul(&u, k).gcd(&h.mul(&v, k), k).unwrap(), h);
            }
        }
    }
}
