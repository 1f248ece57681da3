//! What the images modulo small primes prove about a polynomial in characteristic 0.

use super::builtin::Groups;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Elem, Field, Modular, is_prime};
use crate::arithmetic::poly::{Poly, modular};
use crate::arithmetic::random::Random;
use crate::error::Result;

/// Below this prime, trying every residue is the fastest way to the roots.
const SEARCH_BELOW: u64 = 1024;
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
/// Choose for each level a *simple* root modulo p of its modulus. By Hensel's lemma these lift to an
/// embedding of `k` in Qₚ. If the image of `f` is integral with a unit as its leading coefficient, its
/// factors reduce modulo p, so their degrees are sums of degrees of factors modulo p. A multiple root
/// would not do: its prime may have a larger residue field.
pub(super) fn proves_irreducible(f: &Poly, k: &Field) -> Result<bool> {
    let mut search = Search { f, k, degrees: Degrees::new(f.degree()), roots: Vec::new(), tested: false };
    let mut failures = 0;
    // At least one prime in [k:Q] has an embedding, so this bound is for a very unlucky field.
    let allowed = FAILURES_PER_LEVEL * (k.levels().len() + 1);
    // Modulo 3n + 2 a pure cubic always has a root. Leaving those primes out amounts to adjoining a cube
    // root of unity, which splits no irreducible cubic.
    let primes = primes_from(f.degree() as u64 + 1).filter(|ring| f.degree() != 3 || ring.p() % 3 == 1);
    for ring in primes.take(allowed * k.degree()) {
        if search.extend(ring)? {
            return Ok(true);
        }
        failures += usize::from(std::mem::take(&mut search.tested));
        // Above degree 3, a test costs more, and the Galois group may rule a proof out.
        if failures == if f.degree() <= 3 { allowed } else { FAILURES_PER_LEVEL } {
            break;
        }
    }
    Ok(false)
}

/// A walk through the embeddings modulo one prime after another.
struct Search<'a> {
    f: &'a Poly,
    k: &'a Field,
    degrees: Degrees,
    /// The images of the lowest generators.
    roots: Vec<u64>,
    /// Whether an embedding has been found for the present prime.
    tested: bool,
}

impl Search<'_> {
    /// Tries the embeddings that extend `roots`. Returns whether irreducibility is proved.
    fn extend(&mut self, ring: Modular) -> Result<bool> {
        let Some(level) = self.k.levels().get(self.roots.len()) else { return self.test(ring) };
        let Some(modulus) = self.images(&level.modulus, ring) else { return Ok(false) };
        let derivative = modular::derivative(&modulus, ring);
        for root in roots(&modulus, ring, self.k.context())? {
            if modular::evaluate(&derivative, root, ring) != 0 {
                self.roots.push(root);
                let proved = self.extend(ring)?;
                self.roots.pop();
                if proved {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn test(&mut self, ring: Modular) -> Result<bool> {
        let Some(image) = self.images(self.f.coefficients(), ring).filter(|image| image.last() != Some(&0)) else {
            return Ok(false);
        };
        let (image, context) = (modular::monic(&image, ring), self.k.context());
        self.tested = true;
        if self.f.degree() <= 3 {
            return Ok(roots(&image, ring, context)?.is_empty());
        }
        if is_squarefree(&image, ring) {
            self.degrees.intersect(&Groups::modulo(&image, ring, context)?.degrees());
        }
        Ok(self.degrees.only_trivial())
    }

    /// `None` if p divides a denominator.
    fn images(&self, elements: &[Elem], ring: Modular) -> Option<Vec<u64>> {
        elements.iter().map(|c| self.image(c, ring)).collect()
    }

    fn image(&self, a: &Elem, ring: Modular) -> Option<u64> {
        let Some(level) = a.level().checked_sub(1) else { return ring.image(a) };
        let step = |value, c| Some(ring.add(ring.mul(value, self.roots[level as usize]), self.image(c, ring)?));
        a.coefficients(a.level()).iter().rev().try_fold(0, step)
    }
}

/// The distinct roots of a monic polynomial of degree at least 2.
fn roots(f: &[u64], ring: Modular, context: &Context) -> Result<Vec<u64>> {
    if ring.p() < SEARCH_BELOW {
        return Ok(roots_by_search(f, ring));
    }
    let fixed = modular::sub(&modular::Modulus::new(f, ring).pow(&[0, 1], ring.p()), &[0, 1], ring);
    let product = modular::gcd(f, &fixed, ring);
    context.check()?;
    let factors = if product.len() > 1 { Groups::modulo(&product, ring, context)?.split(context)? } else { Vec::new() };
    Ok(factors.iter().map(|factor| ring.neg(factor[0])).collect())
}

/// Tabulates `f` by finite differences, which takes no products.
fn roots_by_search(f: &[u64], ring: Modular) -> Vec<u64> {
    let mut differences: Vec<_> = (0..f.len() as u64).map(|at| modular::evaluate(f, ring.reduce(at), ring)).collect();
    for order in 1..f.len() {
        (order..f.len()).rev().for_each(|n| differences[n] = ring.sub(differences[n], differences[n - 1]));
    }
    let is_root = |_: &u64| {
        let value = differences[0];
        (1..f.len()).for_each(|n| differences[n - 1] = ring.add(differences[n - 1], differences[n]));
        value == 0
    };
    (0..ring.p()).filter(is_root).collect()
}
