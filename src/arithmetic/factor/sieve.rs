//! The degrees of the factors of a long integer polynomial modulo the smallest primes, where arithmetic is cheapest.
//!
//! They prove most irreducible polynomials to be so, with no lifting (benchmark: `dense`, in `compare_plane.py`).

use std::ops::RangeInclusive;

use super::degrees::{Degrees, is_squarefree, primes_from};
use super::finite::Groups;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::Modular;
use crate::arithmetic::poly::Poly;
use crate::arithmetic::poly::modular::image;
use crate::arithmetic::words::{self, ByteModulus};
use crate::error::Result;

/// The cost is the cube of the degree, and beyond these the backends' own tests are as quick.
const DEGREES: RangeInclusive<usize> = 64..=4096;
/// So many primes are tried. Each must fit a [`ByteModulus`].
const PRIMES: usize = 16;
/// After so many primes in a row that rule out no degree, the polynomial is taken to have a factor.
const IDLE_PRIMES: usize = 2;
/// Up to this degree of a factor, a prime costs so little that it is never counted as idle.
const CHEAP_DEGREE: usize = 8;
/// So many degrees share one gcd.
const STRIDE: usize = 24;

pub(super) enum Sieved {
    Irreducible,
    /// The prime that gave the fewest factors, and those. They are monic, distinct and at least two.
    Factors(Modular, Vec<Vec<u64>>),
    Unknown,
}

/// `f` is over Z.
pub(super) fn sieve(f: &Poly, context: &Context) -> Result<Sieved> {
    let (mut degrees, mut best, mut fewest, mut idle) = (Degrees::new(f.degree()), None, usize::MAX, 0);
    for ring in primes_from(3).take(if DEGREES.contains(&f.degree()) { PRIMES } else { 0 }) {
        let is_good = |image: &Vec<u64>| image.len() == f.len() && is_squarefree(image, ring);
        let Some(image) = image(f, ring).filter(is_good).map(|image| words::monic(&image, ring)) else { continue };
        let before = degrees.up_to_half();
        let highest = before.last().copied().unwrap_or(0);
        let pattern = low_degrees(&image, highest, ring, context)?;
        degrees.intersect(&pattern);
        if degrees.only_trivial() {
            return Ok(Sieved::Irreducible);
        }
        let is_complete = pattern.last().is_some_and(|&rest| rest < 2 * (highest + 1));
        if is_complete && pattern.len() < fewest {
            (fewest, best) = (pattern.len(), Some((ring, image)));
        }
        idle = if highest > CHEAP_DEGREE && degrees.up_to_half() == before { idle + 1 } else { 0 };
        if idle == IDLE_PRIMES {
            break;
        }
    }
    let Some((ring, image)) = best else { return Ok(Sieved::Unknown) };
    Ok(Sieved::Factors(ring, Groups::modulo(&image, ring, context)?.split(context)?))
}

/// The degrees of the irreducible factors of `f`, which is monic and squarefree, rising. Those above `highest` may be
/// given by their sum.
pub(super) fn low_degrees(f: &[u64], highest: usize, ring: Modular, context: &Context) -> Result<Vec<usize>> {
    let modulus = ByteModulus::new(f, ring);
    let (t, mut rest, mut degrees, mut covered) = (modulus.monomial(1), f.to_vec(), Vec::new(), 0);
    let mut power = t.clone();
    while let count @ 1.. = highest.min((rest.len() - 1) / 2).saturating_sub(covered).min(STRIDE) {
        // An irreducible of degree d divides t^(pᵈ) − t, and no such difference of lower degree.
        let (mut differences, mut product) = (Vec::new(), modulus.monomial(0));
        for n in 0..count {
            context.check()?;
            power = modulus.frobenius(&power);
            differences.push(modulus.sub(power.clone(), &t));
            product = modulus.mul(&product, &differences[n]);
        }
        let mut found = words::gcd(&ByteModulus::words(&product), &rest, ring);
        rest = words::div_rem(&rest, &found, ring).0;
        for (degree, difference) in (covered + 1..).zip(&differences) {
            if found.len() <= 2 * degree {
                break;
            }
            let group = words::gcd(&ByteModulus::words(difference), &found, ring);
            found = words::div_rem(&found, &group, ring).0;
            degrees.extend(std::iter::repeat_n(degree, (group.len() - 1) / degree));
        }
        degrees.extend(Some(found.len() - 1).filter(|&degree| degree > 0));
        covered += count;
    }
    degrees.extend(Some(rest.len() - 1).filter(|&degree| degree > 0));
    Ok(degrees)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::field::Field;
    use crate::arithmetic::random::Random;
    use crate::testing::{poly, random_poly};

    #[test]
    fn the_degrees_are_those_of_the_factors_in_words() {
        let (random, context) = (&mut Random::new(1), &Context::default());
        for ring in [3, 5, 13, 59, 127].map(Modular::new) {
            for n in [2, 3, 30, 127, 128, 129, 300] {
                let draw = || (0..=n).map(|i| if i < n { random.below(ring.p()) } else { 1 }).collect::<Vec<_>>();
                let f = std::iter::repeat_with(draw).find(|f| is_squarefree(f, ring)).unwrap();
                let expected = Groups::modulo(&f, ring, context).unwrap().degrees();
                assert_eq!(low_degrees(&f, n, ring, context).unwrap(), expected, "{f:?}");
            }
            // Every residue is a root, and each coefficient of a product is as large as it can be.
            let f = [vec![0, ring.p() - 1], vec![0; ring.p() as usize - 2], vec![1]].concat();
            assert_eq!(low_degrees(&f, 1, ring, context).unwrap(), vec![1; ring.p() as usize]);
        }
    }

    #[test]
    fn no_product_is_called_irreducible_and_most_others_are() {
        let (random, k, mut proved) = (&mut Random::new(2), &Field::rationals(), 0);
        let is_proved = |f: &Poly| matches!(sieve(f, k.context()).unwrap(), Sieved::Irreducible);
        for degree in [1, 1, 2, 3, 8, 9, 23, 24, 25, 49, 69, 70] {
            let f = random_poly(k, random, 70).add(&poly(k, &[101]), k);
            proved += usize::from(is_proved(&f));
            assert!(!is_proved(&f.mul(&random_poly(k, random, degree), k)), "{f:?}");
        }
        assert!(proved >= 8, "{proved}");
    }
}
