//! The prime factors of a word.

use num_integer::Integer;

use super::{Modular, is_prime};

/// The distinct primes that divide a positive number below 2⁶³, in rising order.
pub(crate) fn prime_factors(n: u64) -> Vec<u64> {
    if n == 1 || is_prime(n) {
        return if n == 1 { Vec::new() } else { vec![n] };
    }
    let divisor = (2..100).find(|&d| n.is_multiple_of(d)).unwrap_or_else(|| pollard_rho(n));
    let mut primes = [prime_factors(divisor), prime_factors(n / divisor)].concat();
    primes.sort_unstable();
    primes.dedup();
    primes
}

/// A proper divisor of a composite number.
fn pollard_rho(n: u64) -> u64 {
    let (ring, mut c) = (Modular::new(n), 0);
    loop {
        c += 1;
        let step = |a| ring.add(ring.mul(a, a), c);
        let (mut slow, mut fast, mut divisor) = (2, 2, 1);
        while divisor == 1 {
            (slow, fast) = (step(slow), step(step(fast)));
            divisor = n.gcd(&slow.abs_diff(fast));
        }
        if divisor != n {
            return divisor;
        }
    }
}
