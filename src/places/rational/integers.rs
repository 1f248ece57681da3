//! The little that Legendre's method needs of integers: divisors, and square roots modulo a prime.

use std::collections::BTreeSet;

use num_bigint::BigInt;

use crate::arithmetic::field::{Field, Int, is_prime};
use crate::error::Result;
use crate::limits::{MAX_RHO_BITS, MAX_RHO_STEPS};

/// Primes below this are found by division.
const TRIAL_DIVISION: u64 = 1 << 10;
/// Modulo a prime, so many numbers in a row are hardly ever all squares.
const NON_SQUARE_TRIES: u64 = 256;

/// The small primes that divide the positive n, and then the rest of it.
pub(super) fn trial_division(n: &Int) -> Vec<Int> {
    let (mut parts, mut rest) = (Vec::new(), n.clone());
    for p in 2..TRIAL_DIVISION {
        parts.extend((rest.rem_u64(p) == 0).then(|| p.into()));
        while rest.rem_u64(p) == 0 {
            rest = rest.div_exact(&p.into());
        }
        if rest.is_one() {
            return parts;
        }
    }
    parts.push(rest);
    parts
}

/// The square root of n, if that is an integer.
pub(super) fn exact_root(n: &Int) -> Option<Int> {
    let root: Int = (!n.is_negative()).then(|| n.to_big().sqrt().into())?;
    (&root * &root == *n).then_some(root)
}

/// A proper divisor of n by Pollard's rho method, if one is found within the limit.
pub(super) fn divisor(n: &Int, k: &Field) -> Result<Option<Int>> {
    let target = num_prime_bigint::BigUint::from_bytes_le(&n.to_big().to_bytes_le().1);
    let most = MAX_RHO_STEPS / n.bits().div_ceil(MAX_RHO_BITS).pow(2);
    // A run cannot be interrupted, so each is only as long as all before it.
    for (offset, steps) in (1_u64..).zip((4..).map(|n| 1 << n)).take_while(|&(_, steps)| steps <= most) {
        k.check()?;
        if let (Some(found), _) = num_prime::factor::pollard_rho(&target, 2_u64.into(), offset.into(), steps as usize) {
            return Ok(Some(BigInt::from_bytes_le(num_bigint::Sign::Plus, &found.to_bytes_le()).into()));
        }
    }
    Ok(None)
}

/// The primes below 2⁶³ that divide the positive n, rising, as far as they are found within the limit.
pub(super) fn word_primes(n: &Int, k: &Field) -> Result<BTreeSet<u64>> {
    let (mut primes, mut parts) = (BTreeSet::new(), trial_division(n));
    while let Some(n) = parts.pop() {
        if let Some(p) = n.to_u64().filter(|&p| is_prime(p)) {
            primes.extend((p < 1 << 63).then_some(p));
        } else if let Some(root) = exact_root(&n) {
            parts.push(root);
        } else if let Some(found) = divisor(&n, k)? {
            parts.extend([n.div_exact(&found), found]);
        }
    }
    Ok(primes)
}

/// What is found out about a square root modulo n. The first two are proved, whether or not n is prime.
#[derive(Debug, PartialEq)]
pub(super) enum Root {
    Found(Int),
    /// The Jacobi symbol is −1.
    Missing,
    /// The modulus is probably composite.
    Unknown,
}

/// A square root of the unit a modulo n, which is 2 or odd, by Cipolla's method.
pub(super) fn square_root(a: &Int, n: &Int, k: &Field) -> Result<Root> {
    let modulus = n.to_big();
    let residue = |c: &Int| (&c.div_rem(n).1 + n).div_rem(n).1;
    let (a, half, minus_one) = (residue(a), &*modulus >> 1_u32, n - &Int::ONE);
    if a.is_one() {
        return Ok(Root::Found(a));
    }
    let euler = |c: &Int| k.check().map(|()| Int::from(c.to_big().modpow(&half, &modulus)));
    // A power of −1 makes n a strong probable prime to this base, and then Euler's criterion holds for Jacobi's symbol.
    match euler(&a)? {
        symbol if symbol == minus_one => return Ok(Root::Missing),
        symbol if !symbol.is_one() => return Ok(Root::Unknown),
        _ => {}
    }
    for r in (1..NON_SQUARE_TRIES).map(Int::from) {
        let square = residue(&(&(&r * &r) - &a));
        if square.is_zero() {
            return Ok(Root::Found(r));
        }
        if euler(&square)?.is_one() {
            continue;
        }
        // With w² = r² − a, the norm of r + w is a, and is also its power n + 1.
        let mul = |[a, b]: &[Int; 2], [c, d]: &[Int; 2]| -> Result<_> {
            k.check()?;
            Ok([&(a * c) + &(&residue(&(b * d)) * &square), &(a * d) + &(b * c)].map(|c| residue(&c)))
        };
        let (base, exponent, mut power) = ([r, Int::ONE], &half + 1_u32, [Int::ONE, Int::ZERO]);
        for bit in (0..exponent.bits()).rev() {
            power = mul(&power, &power)?;
            power = if exponent.bit(bit) { mul(&power, &base)? } else { power };
        }
        let [root, _] = power;
        return Ok(if residue(&(&root * &root)) == a { Root::Found(root) } else { Root::Unknown });
    }
    Ok(Root::Unknown)
}
