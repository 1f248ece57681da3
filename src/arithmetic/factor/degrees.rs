//! What the images modulo small primes prove about a polynomial in characteristic 0.

use super::embedding::{Embedding, roots};
use super::finite::Groups;
use crate::arithmetic::field::{Field, Modular, is_prime};
use crate::arithmetic::poly::{Poly, modular};
use crate::arithmetic::random::Random;
use crate::error::Result;

/// How many primes may fail to prove irreducibility, for each level of the tower and one more.
const FAILURES_PER_LEVEL: usize = 10;

/// The degrees that a factor may still have.
pub(crate) struct Degrees(Vec<bool>);

impl Degrees {
    pub(crate) fn new(degree: usize) -> Self {
        Self(vec![true; degree + 1])
    }

    /// Keeps the sums of subsets of `pattern`, the degrees of the factors modulo a prime.
    pub(crate) fn intersect(&mut self, pattern: &[usize]) {
        let mut sums = vec![false; self.0.len()];
        sums[0] = true;
        for &degree in pattern {
            (degree..sums.len()).rev().for_each(|n| sums[n] |= sums[n - degree]);
        }
        self.0.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
    }

    /// Those of the smaller of two factors, rising.
    pub(super) fn up_to_half(&self) -> Vec<usize> {
        (1..self.0.len().div_ceil(2)).filter(|&degree| self.0[degree]).collect()
    }

    pub(crate) fn only_trivial(&self) -> bool {
        !self.0[1..self.0.len() - 1].contains(&true)
    }
}

/// The odd primes from `start` on.
pub(super) fn primes_from(start: u64) -> impl Iterator<Item = Modular> {
    (start | 1..).step_by(2).filter(|&n| is_prime(n)).map(Modular::new)
}

pub(super) fn is_squarefree(f: &[u64], ring: Modular) -> bool {
    modular::gcd(f, &modular::derivative(f, ring), ring).len() == 1
}

/// Whether `f`, over Q, stays squarefree modulo a random prime. If so it is squarefree.
pub(super) fn proves_squarefree(f: &Poly, random: &mut Random) -> bool {
    primes_from((1 << 29) + random.below(1 << 29))
        .take(1)
        .any(|ring| modular::image(f, ring).is_some_and(|image| image.len() == f.len() && is_squarefree(&image, ring)))
}

/// Whether primes of residue degree 1 prove `f`, of degree at least 2, irreducible.
///
/// If the image of `f` under an [`Embedding`] is integral with a unit as its leading coefficient, its factors
/// reduce modulo p, so their degrees are sums of degrees of factors modulo p.
pub(super) fn proves_irreducible(f: &Poly, most_primes: usize, k: &Field) -> Result<bool> {
    let (mut degrees, mut failures) = (Degrees::new(f.degree()), 0);
    // At least one prime in [k:Q] has an embedding, so this bound is for a very unlucky field.
    let allowed = FAILURES_PER_LEVEL * (k.levels().len() + 1);
    // Modulo 3n + 2 a pure cubic always has a root. Leaving those primes out amounts to adjoining a cube
    // root of unity, which splits no irreducible cubic.
    let primes = primes_from(f.degree() as u64 + 1).filter(|ring| f.degree() != 3 || ring.p() % 3 == 1);
    for ring in primes.take(most_primes.min(allowed * k.degree())) {
        k.check()?;
        let mut tested = false;
        let mut test = |embedding: &Embedding| {
            let Some(image) = embedding.images(f.coefficients()).filter(|image| image.last() != Some(&0)) else {
                return Ok(false);
            };
            let image = modular::monic(&image, ring);
            tested = true;
            if f.degree() <= 3 {
                return Ok(roots(&image, ring, k.context())?.is_empty());
            }
            if is_squarefree(&image, ring) {
                degrees.intersect(&Groups::modulo(&image, ring, k.context())?.degrees());
            }
            Ok(degrees.only_trivial())
        };
        if Embedding::of_prime_field(ring).any_extension(k, &mut test)? {
            return Ok(true);
        }
        failures += usize::from(tested);
        // Above degree 3, a test costs more, and the Galois group may rule a proof out.
        if failures == if f.degree() <= 3 { allowed } else { FAILURES_PER_LEVEL } {
            break;
        }
    }
    Ok(false)
}
