//! One curve smooth: the multiplicity is the order of the other along its power series.

mod words;

use self::words::Pair;
use super::height::{Heights, with_rational_pivot};
use super::jet::Jet;
use super::primes::Proof;
use super::stop::Stop;
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::words::transform_primes;
use crate::error::{Error, Result};

/// The order of g along the branch y = s(x) of f, if it is below `limit`, which is within the
/// precision of both jets. The coefficient of y in f is not zero. A proof waits for a `budget` of half its work.
pub(super) fn order_along(f: &Jet<'_>, g: &Jet<'_>, limit: u64, budget: u64, k: &Field) -> Result<Option<u64>, Stop> {
    if limit < 2 {
        return Ok(None);
    }
    let [f, g] = [f, g].map(|jet| Poly2::from_distinct(jet.terms.iter().filter(|t| t.degree() < limit).cloned()));
    let order = match (k.height(), k.modular()) {
        (0, Some(ring)) => Pair::new(&f, &g)
            .modulo(&Embedding::of_prime_field(ring), k)
            .ok_or_else(not_integral)?
            .search(limit as usize)?,
        (1.., Some(_)) => f.order_along_root(&g, limit as usize, k)?,
        (_, None) => return by_primes(&f, &g, limit as usize, budget, k),
    };
    Ok(order.map(|n| n as u64))
}

/// In characteristic 0: one prime finds the order, and more of them prove that the lower coefficients vanish.
fn by_primes(f: &Poly2, g: &Poly2, limit: usize, budget: u64, k: &Field) -> Result<Option<u64>, Stop> {
    let (f, g) = (with_rational_pivot(f, k)?.ok_or_else(not_integral)?, g.primitive(k));
    let (pair, heights) = (Pair::new(&f, &g), Heights::new(&f, &g, k));
    let image = |[embedding]: &[Embedding; 1]| pair.modulo(embedding, k).ok_or_else(not_integral);
    // One prime may be unlucky for good, so a larger limit starts with another.
    let mut proof = Proof::new(transform_primes().skip(limit.ilog2() as usize), &heights);
    proof.advance(k, |prime| Ok((image(prime)?.search(limit)?.map_or(u64::MAX, |order| order as u64), 1)))?;
    let order = proof.least;
    if order == u64::MAX {
        return Ok(None);
    }
    let bits = heights.local(order);
    // The first prime had to search, and takes about twice as long as each that follows.
    let work = proof.work_to(bits) / 2;
    if work > budget.saturating_mul(2) {
        return Err(Stop::Costly(work / 2));
    }
    let confirm = |prime: &_| Ok((image(prime)?.order_below(order as usize)?.map_or(order, |n| n as u64), 1));
    Ok(Some(proof.finish(bits, k, confirm)?))
}

/// An embedding maps every element that has integer coordinates.
fn not_integral() -> Error {
    Error::Internal("a curve with integer coordinates has no image modulo a prime".into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::field::Elem;
    use crate::arithmetic::random::Random;
    use crate::testing::{fields, poly2, random_poly2, random_unit, towers};

    /// A smooth f, and g = h·f + xⁿ, which meet n times.
    fn pair(k: &Field, random: &mut Random, n: u64) -> [Poly2; 2] {
        let linear = Poly2::monomial(random_unit(k, random), 0, 1).add(&poly2(k, &[(random.between(-9, 9), 1, 0)]), k);
        let f = linear.add(&random_poly2(k, random, 8, 2, 9), k);
        let g = f.mul(&random_poly2(k, random, 4, 0, 3), k).unwrap().add(&poly2(k, &[(1, n, 0)]), k);
        [f, g]
    }

    fn order(f: &Poly2, g: &Poly2, limit: u64, k: &Field) -> Option<u64> {
        let jets = [f, g].map(|f| Jet::at_origin(f, u64::MAX));
        order_along(&jets[0], &jets[1], limit, u64::MAX, k).ok().unwrap()
    }

    #[test]
    fn words_and_plain_newton_find_the_constructed_order() {
        let mut random = Random::new(3);
        for k in fields().iter().chain(&towers()[..2]) {
            for n in [1, 2, 3, 7, 8, 9, 17, 150].into_iter().take(if k.height() == 0 { 8 } else { 7 }) {
                let [f, g] = pair(k, &mut random, n);
                assert!(n > 9 || f.order_along_root(&g, 50, k).unwrap() == Some(n as usize));
                assert_eq!((order(&f, &g, n + 1, k), order(&f, &g, n, k)), (Some(n), None), "{k:?}");
            }
        }
    }

    #[test]
    fn unlucky_primes_do_not_raise_the_order() {
        for k in &fields()[..3] {
            let primes = transform_primes().take(60).chain(crate::arithmetic::elimination::lane_primes().take(60));
            let product = primes.fold(Elem::ONE, |product, ring| k.mul(&product, &k.integer(ring.p())));
            let [f, g] = pair(k, &mut Random::new(4), 20);
            assert_eq!(order(&f, &g.add(&Poly2::monomial(product, 12, 0), k), 64, k), Some(12));
        }
    }
}
