//! The points of an exceptional line that both strict transforms pass through.

use num_integer::Integer;

use super::laurent::LaurentPoly;
use crate::arithmetic::context::within_limits;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::modular::primes;
use crate::arithmetic::poly::{Poly, Term};
use crate::arithmetic::power::try_power;
use crate::error::Result;
use crate::limits::{Limit, MAX_DENSE_LENGTH};

/// The normalised gcd of two edge polynomials without its powers of y, or `None` if that takes more
/// than `capacity` coefficients.
pub(super) fn shared_roots(edges: [&[Term]; 2], capacity: u64, k: &Field) -> Result<Option<Poly>> {
    let capacity = capacity.min(MAX_DENSE_LENGTH);
    let [short, long] =
        if LaurentPoly::span(edges[0]) <= LaurentPoly::span(edges[1]) { edges } else { [edges[1], edges[0]] };
    if LaurentPoly::span(long) <= capacity {
        let short_row = LaurentPoly::of(short).poly;
        return if short == long { short_row.try_normalised(k) } else { short_row.gcd(&LaurentPoly::of(long).poly, k) }
            .map(Some);
    }
    // Polynomials in y^step have a common root only if they have one as polynomials in y.
    let step = edges.iter().flat_map(|edge| edge.iter().map(|term| term.j - edge[0].j)).fold(0, |gcd, j| j.gcd(&gcd));
    let deflate = |edge: &[Term]| -> Vec<Term> {
        edge.iter().map(|t| Term { j: (t.j - edge[0].j) / step, ..t.clone() }).collect()
    };
    let (mut short, mut long) = (deflate(short), deflate(long));
    // Euclid's algorithm keeps binomials binomial, however large their degrees.
    while short.len() == 2 && long.len() == 2 && LaurentPoly::span(&short) > capacity {
        let (n, m) = (long[1].j, short[1].j);
        let root_power = k.neg(&k.mul(&short[0].c, &k.try_inv(&short[1].c)?));
        let Ok(factor) = k.pow(&root_power, n / m) else { return Ok(None) };
        let top = Term { i: 0, j: n % m, c: k.mul(&long[1].c, &factor) };
        if top.j == 0 {
            if !k.add(&top.c, &long[0].c).is_zero() {
                return Ok(Some(Poly::one()));
            }
            long = short.clone();
            break;
        }
        long[1] = top;
        std::mem::swap(&mut short, &mut long);
    }
    if LaurentPoly::span(&short) > capacity {
        return Ok(None);
    }
    if let Some(one) = sparse_coprime(&short, &long, capacity, k)? {
        return Ok(Some(one));
    }
    let modulus = LaurentPoly::of(&short).poly;
    let Some(rest) = remainder(&long, &modulus, capacity, k)? else { return Ok(None) };
    let gcd = modulus.gcd(&rest, k)?;
    if (gcd.degree() as u64).saturating_mul(step) > capacity {
        return Ok(None);
    }
    let inflated: Vec<_> = (0..).zip(gcd.into_coefficients()).map(|(j, c)| Term { i: 0, j: j * step, c }).collect();
    Ok(Some(LaurentPoly::of(&inflated).poly))
}

/// Gives 1 if a prime proves rational polynomials coprime, where exact powers would be too long.
fn sparse_coprime(short: &[Term], long: &[Term], capacity: u64, k: &Field) -> Result<Option<Poly>> {
    let Some(ring) = primes().next().filter(|_| k.characteristic() == 0) else {
        return Ok(None);
    };
    let residues = Field::prime(ring.p()).with_context(k.context().clone());
    let image = |terms: &[Term]| -> Option<Vec<Term>> {
        terms.iter().map(|term| Some(Term { c: Elem::from_residue(ring.image(&term.c)?), ..*term })).collect()
    };
    let (Some(short), Some(long)) = (image(short), image(long)) else { return Ok(None) };
    // A common factor keeps its degree modulo a prime that spares the leading coefficient.
    let modulus = LaurentPoly::of(&short).poly;
    if modulus.len() as u64 != LaurentPoly::span(&short) {
        return Ok(None);
    }
    let Some(rest) = remainder(&long, &modulus, capacity, &residues)? else { return Ok(None) };
    Ok(Some(modulus.gcd(&rest, &residues)?).filter(Poly::is_constant))
}

/// A sparse polynomial modulo a dense one, by squaring; `None` if the numbers outgrow `capacity` words.
fn remainder(terms: &[Term], modulus: &Poly, capacity: u64, k: &Field) -> Result<Option<Poly>> {
    let (mut sum, y) = (Poly::ZERO, Poly::one().raised(1));
    for term in terms {
        let power = try_power(&y, term.j, Poly::one(), |a, b| {
            k.check()?;
            let product = a.mul(b, k).div_rem(modulus, k).1;
            let bits: u64 = product.coefficients().iter().map(Elem::bits).sum();
            if bits > 64 * capacity { Err(Limit::WorkingSize.into()) } else { Ok(product) }
        });
        let Some(power) = within_limits(power)? else { return Ok(None) };
        sum = sum.add(&power.scale(&term.c, k), k);
    }
    Ok(Some(sum))
}
