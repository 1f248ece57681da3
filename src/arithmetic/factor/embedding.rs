//! The ways to reduce a number field modulo a prime into GF(p): its prime ideals of degree 1.

use super::finite::Groups;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::arithmetic::poly::{Poly2, Term};
use crate::arithmetic::words;
use crate::error::Result;

/// Below this prime, trying every residue is the fastest way to the roots.
const SEARCH_BELOW: u64 = 1024;

/// A *simple* root modulo p of each level's modulus. By Hensel's lemma these lift to an embedding of the field
/// in Qₚ. A multiple root would not do: its prime may have a larger residue field.
#[derive(Clone)]
pub(crate) struct Embedding {
    pub(crate) ring: Modular,
    roots: Vec<u64>,
}

impl Embedding {
    /// The one embedding of Q, which on GF(p) is the identity.
    pub(crate) fn of_prime_field(ring: Modular) -> Self {
        Self { ring, roots: Vec::new() }
    }

    /// Every embedding of `k` modulo this prime. On average there is one.
    pub(crate) fn all(k: &Field, ring: Modular) -> Result<Vec<Self>> {
        let mut all = Vec::new();
        Self::of_prime_field(ring).any_extension(k, &mut |embedding| {
            all.push(embedding.clone());
            Ok(false)
        })?;
        Ok(all)
    }

    /// One embedding of `k` modulo each of these `primes` that has any.
    pub(crate) fn at_each(primes: impl Iterator<Item = Modular>, k: &Field) -> impl Iterator<Item = Result<Self>> {
        let first = move |ring| {
            k.check()?;
            let mut first = None;
            Self::of_prime_field(ring).any_extension(k, &mut |embedding| {
                first = Some(embedding.clone());
                Ok(true)
            })?;
            Ok(first)
        };
        primes.filter_map(move |ring| first(ring).transpose())
    }

    /// GF(p), in the context of `k`.
    pub(crate) fn field(&self, k: &Field) -> Field {
        Field::prime(self.ring.p()).with_context(k.context().clone())
    }

    /// The image of a polynomial, unless p divides a denominator.
    pub(crate) fn curve(&self, f: &Poly2) -> Option<Poly2> {
        let term = |term: &Term| Some(Term { c: Elem::from_residue(self.image(&term.c)?), ..*term });
        f.terms().iter().map(term).collect::<Option<Vec<_>>>().map(Poly2::from_distinct)
    }

    /// Whether some extension to all of `k` passes `test`.
    pub(super) fn any_extension(&mut self, k: &Field, test: &mut impl FnMut(&Self) -> Result<bool>) -> Result<bool> {
        let Some(level) = k.levels().get(self.roots.len()) else { return test(self) };
        let Some(modulus) = self.images(&level.modulus) else { return Ok(false) };
        let derivative = words::derivative(&modulus, self.ring);
        for root in roots(&modulus, self.ring, k.context())? {
            if words::evaluate(&derivative, root, self.ring) != 0 {
                self.roots.push(root);
                let passed = self.any_extension(k, test)?;
                self.roots.pop();
                if passed {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// `None` if p divides a denominator.
    pub(crate) fn images<'a>(&self, elements: impl IntoIterator<Item = &'a Elem>) -> Option<Vec<u64>> {
        elements.into_iter().map(|c| self.image(c)).collect()
    }

    #[inline]
    pub(crate) fn image(&self, a: &Elem) -> Option<u64> {
        let (ring, Some(level)) = (self.ring, a.level().checked_sub(1)) else { return self.ring.image(a) };
        let step = |value, c| Some(ring.add(ring.mul(value, self.roots[level as usize]), self.image(c)?));
        a.coefficients(a.level()).iter().rev().try_fold(0, step)
    }
}

/// The distinct roots of a monic polynomial of degree at least 2, modulo an odd prime.
pub(super) fn roots(f: &[u64], ring: Modular, context: &Context) -> Result<Vec<u64>> {
    if ring.p() < SEARCH_BELOW {
        return Ok(roots_by_search(f, ring));
    }
    if let [c, b, _] = *f {
        let half = ring.mul(b, ring.p() / 2);
        let mut roots = ring
            .sqrt(ring.sub(ring.mul(half, half), c))
            .map_or(Vec::new(), |root| vec![ring.add(half, root), ring.sub(half, root)]);
        roots.dedup();
        return Ok(roots);
    }
    let fixed = words::sub(&words::Modulus::new(f, ring).pow(&[0, 1], ring.p()), &[0, 1], ring);
    let product = words::gcd(f, &fixed, ring);
    context.check()?;
    Ok(match product[..] {
        [_] => Vec::new(),
        [c, _] => vec![ring.neg(c)],
        _ => {
            Groups::modulo(&product, ring, context)?.split(context)?.iter().map(|factor| ring.neg(factor[0])).collect()
        }
    })
}

/// Tabulates `f` by finite differences, which takes no products.
fn roots_by_search(f: &[u64], ring: Modular) -> Vec<u64> {
    let mut differences: Vec<_> = (0..f.len() as u64).map(|at| words::evaluate(f, ring.reduce(at), ring)).collect();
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
