//! Conway polynomials, found by search from their definition.
//!
//! C(p, n) is the first monic polynomial xⁿ − a₁xⁿ⁻¹ + a₂xⁿ⁻² − … over GF(p), in the lexicographic order
//! of (a₁, a₂, …), whose root generates the units of GF(pⁿ) and has a root of C(p, m) as its norm in each
//! subfield GF(pᵐ).

use std::collections::HashMap;

use num_integer::Integer;

use crate::arithmetic::context::Context;
use crate::arithmetic::field::Modular;
use crate::arithmetic::power::power;
use crate::arithmetic::words::prime_factors;

/// The word products that one search may spend: about a second.
const MAX_WORK: u64 = 1_500_000_000;

/// Sage takes C(p, n) from Lübeck's table, and another modulus where that has a gap. It has none for
/// primes below the first number of a row and degrees up to the second.
const TABULATED: [(u64, u32); 12] = [
    (110_000, 4),
    (11_000, 6),
    (1_000, 9),
    (300, 12),
    (258, 13),
    (68, 15),
    (32, 19),
    (20, 21),
    (12, 25),
    (8, 31),
    (4, 57),
    (3, 92),
];

/// The coefficients of C(p, n), lowest first, if Sage uses it and the search ends in time.
pub(super) fn conway(p: u64, n: u32, context: &Context) -> Option<Vec<u64>> {
    if !TABULATED.iter().any(|&(bound, degree)| p < bound && n <= degree) {
        return None;
    }
    Search { ring: Modular::new(p), work_left: MAX_WORK, found: HashMap::new(), context }.find(n)
}

struct Search<'a> {
    ring: Modular,
    context: &'a Context,
    work_left: u64,
    found: HashMap<u32, Vec<u64>>,
}

impl Search<'_> {
    fn find(&mut self, n: u32) -> Option<Vec<u64>> {
        if let Some(known) = self.found.get(&n) {
            return Some(known.clone());
        }
        let (ring, p) = (self.ring, self.ring.p());
        let units = |m| Some(u128::from(p).checked_pow(m)? - 1);
        let (order, primes) = (units(n)?, unit_primes(p, n)?);
        // The largest subfield rejects the most candidates, so it comes first. GF(p) only fixes aₙ.
        let mut subfields = Vec::new();
        for m in prime_factors(n.into()).into_iter().map(|prime| n / prime as u32).filter(|&m| m > 1) {
            subfields.push((order / units(m)?, self.find(m)?));
        }
        let root = (1..p).find(|&g| prime_factors(p - 1).iter().all(|r| ring.pow(g, (p - 1) / r) != 1))?;
        let mut digits = vec![0; n as usize];
        digits[0] = root;
        loop {
            let signed = |(i, &a): (usize, &u64)| if (n as usize - i).is_odd() { ring.neg(a) } else { a };
            let mut f: Vec<_> = digits.iter().enumerate().map(signed).collect();
            let mut quotient = Quotient { ring, lower: &f, work: 0 };
            // A ring with a unit of order pⁿ − 1 is a field, so this also proves f irreducible.
            let accepted = n == 1
                || subfields.iter().all(|(cofactor, small)| quotient.power_is_root(*cofactor, small))
                    && quotient.power_is_one(order)
                    && primes.iter().all(|&prime| !quotient.power_is_one(order / u128::from(prime)));
            self.work_left = self.work_left.checked_sub(quotient.work)?;
            self.context.check().ok()?;
            if accepted {
                f.push(1);
                self.found.insert(n, f.clone());
                return Some(f);
            }
            let carry = (1..digits.len()).find(|&i| digits[i] < p - 1)?;
            digits[1..carry].fill(0);
            digits[carry] += 1;
        }
    }
}

/// GF(p)\[x\] modulo a monic polynomial. The primes are small, so sums of products fit a word.
struct Quotient<'a> {
    ring: Modular,
    /// The modulus without its leading term.
    lower: &'a [u64],
    work: u64,
}

impl Quotient<'_> {
    /// The product, which is quickest where `a` is the sparser.
    fn mul(&mut self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let n = self.lower.len();
        // A product with x itself costs next to nothing.
        self.work += if a.len() < n { 0 } else { (n * n + 40) as u64 };
        let mut product = vec![0; 2 * n + 2];
        for (i, c) in a.iter().enumerate().filter(|term| *term.1 != 0) {
            product[i..].iter_mut().zip(b).for_each(|(sum, d)| *sum += c * d);
        }
        for start in (0..n + 2).rev() {
            let top = self.ring.neg(self.ring.reduce(product[start + n]));
            if top != 0 {
                product[start..].iter_mut().zip(self.lower).for_each(|(sum, d)| *sum += top * d);
            }
        }
        product.truncate(n);
        product.iter_mut().for_each(|c| *c = self.ring.reduce(*c));
        product
    }

    fn power_of_x(&mut self, exponent: u128) -> Vec<u64> {
        power(&vec![0, 1], exponent, vec![1], |a, b| self.mul(b, a))
    }

    fn power_is_one(&mut self, exponent: u128) -> bool {
        self.power_of_x(exponent).iter().enumerate().all(|(i, &c)| c == u64::from(i == 0))
    }

    fn power_is_root(&mut self, exponent: u128, f: &[u64]) -> bool {
        let at = self.power_of_x(exponent);
        let value = f.iter().rev().fold(Vec::new(), |value, &c| {
            let mut value = self.mul(&value, &at);
            value[0] = self.ring.add(value[0], c);
            value
        });
        value.iter().all(|&c| c == 0)
    }
}

/// The primes that divide pⁿ − 1, if its cyclotomic factors fit a word.
fn unit_primes(p: u64, n: u32) -> Option<Vec<u64>> {
    let mut primes: Vec<u64> = Vec::new();
    for d in (1..=n).filter(|&d| n.is_multiple_of(d)) {
        let mut rest = u128::from(p).checked_pow(d)? - 1;
        for prime in primes.iter().map(|&prime| u128::from(prime)) {
            while rest.is_multiple_of(prime) {
                rest /= prime;
            }
        }
        primes.extend(prime_factors(i64::try_from(rest).ok()? as u64));
    }
    Some(primes)
}
