//! Word arithmetic modulo a number below 2⁶³.

use crate::arithmetic::power::power;
use crate::arithmetic::work;

/// The ring Z/p. Residues are words in `0..p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modular {
    p: u64,
    /// ⌊(2⁶⁴ − 1)/p⌋, for Barrett reduction of one word.
    reciprocal: u64,
    /// ⌊(2¹²⁸ − 1)/d⌋ − 2⁶⁴, where d is p shifted to fill a word, for reduction of two words.
    wide_reciprocal: u64,
}

impl Modular {
    /// `p` is in `2..2⁶³`.
    pub(crate) const fn new(p: u64) -> Self {
        let filled = p << p.leading_zeros();
        let wide_reciprocal = (((!filled as u128) << 64 | u64::MAX as u128) / filled as u128) as u64;
        Self { p, reciprocal: u64::MAX / p, wide_reciprocal }
    }

    #[inline]
    pub(crate) fn p(self) -> u64 {
        self.p
    }

    /// Whether p is below 2³¹, so that a word holds a sum of products.
    #[inline]
    pub(crate) fn is_narrow(self) -> bool {
        self.p >> 31 == 0
    }

    /// The quotient and remainder of a word by p.
    #[inline]
    pub(crate) fn div_rem(self, a: u64) -> (u64, u64) {
        let quotient = ((u128::from(a) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = a - quotient * self.p;
        (quotient + u64::from(rest >= self.p), rest.min(rest.wrapping_sub(self.p)))
    }

    /// The same for two words, the high one below p (Möller and Granlund, 2011).
    #[inline]
    fn div_rem_wide(self, high: u64, low: u64) -> (u64, u64) {
        let shift = self.p.leading_zeros();
        let (divisor, high, low) = (self.p << shift, high << shift | low >> (64 - shift), low << shift);
        let estimate = u128::from(high) * u128::from(self.wide_reciprocal) + (u128::from(high) << 64 | u128::from(low));
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = low.wrapping_sub(quotient.wrapping_mul(divisor));
        let over = rest > estimate as u64;
        let rest = std::hint::select_unpredictable(over, rest.wrapping_add(divisor), rest);
        let quotient = quotient.wrapping_sub(over.into()).wrapping_add((rest >= divisor).into());
        (quotient, rest.min(rest.wrapping_sub(divisor)) >> shift)
    }

    #[inline]
    pub(crate) fn reduce(self, a: u64) -> u64 {
        self.div_rem(a).1
    }

    #[inline]
    pub(crate) fn reduce_wide(self, a: u128) -> u64 {
        match (a >> 64) as u64 {
            0 => self.reduce(a as u64),
            high => self.div_rem_wide(if high < self.p { high } else { self.reduce(high) }, a as u64).1,
        }
    }

    /// The representative of least absolute value.
    #[inline]
    pub(crate) fn signed(self, a: u64) -> i64 {
        if a > self.p / 2 { a as i64 - self.p as i64 } else { a as i64 }
    }

    /// ⌊c·2⁶⁴/p⌋, which prepares a residue for [`mul_shoup`](Self::mul_shoup).
    #[inline]
    pub(crate) fn shoup_quotient(self, c: u64) -> u64 {
        self.div_rem_wide(c, 0).0
    }

    /// A number in `0..2p` congruent to `a·c`, for any word `a`.
    #[inline]
    pub(crate) fn mul_shoup(self, a: u64, c: u64, quotient: u64) -> u64 {
        let estimate = ((u128::from(a) * u128::from(quotient)) >> 64) as u64;
        a.wrapping_mul(c).wrapping_sub(estimate.wrapping_mul(self.p))
    }

    #[inline]
    pub(crate) fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    #[inline]
    pub(crate) fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.p))
    }

    #[inline]
    pub(crate) fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline]
    pub(crate) fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce_wide(u128::from(a) * u128::from(b))
    }

    pub(crate) fn pow(self, base: u64, exponent: u64) -> u64 {
        power(&base, exponent, 1, |&a, &b| self.mul(a, b))
    }

    /// An element of this order, a power of two that divides p − 1. The modulus is an odd prime.
    pub(crate) fn root_of_unity(self, order: usize) -> u64 {
        let non_square = (2..).find(|&c| self.pow(c, self.p / 2) != 1).unwrap_or_default();
        self.pow(non_square, (self.p - 1) / order as u64)
    }

    /// A square root modulo an odd prime, if there is one (Tonelli and Shanks).
    pub(crate) fn sqrt(self, a: u64) -> Option<u64> {
        if self.pow(a, self.p / 2) != 1 {
            return (a == 0).then_some(0);
        }
        let squares = |a: u64| std::iter::successors(Some(a), move |&a| Some(self.mul(a, a)));
        let mut twos = (self.p - 1).trailing_zeros() as usize;
        let odd = (self.p - 1) >> twos;
        // Invariant: root² = a·error, where the order of the error is below that of `unity`, which is 2^twos.
        let (mut root, mut error, mut unity) =
            (self.pow(a, odd.div_ceil(2)), self.pow(a, odd), self.root_of_unity(1 << twos));
        while error != 1 {
            let lower = squares(error).position(|a| a == 1)?;
            let step = squares(unity).nth(twos - lower - 1)?;
            (root, unity, twos) = (self.mul(root, step), self.mul(step, step), lower);
            error = self.mul(error, unity);
        }
        Some(root)
    }

    /// The residue of the number with these words, the highest first.
    pub(crate) fn reduce_limbs(self, limbs: impl Iterator<Item = u64>) -> u64 {
        // With the residues of 2⁶⁴ and 2¹²⁸ at hand, two words hold the running value unreduced.
        let one = self.reduce_wide(1 << 64);
        let [one, two] = [one, self.mul(one, one)].map(u128::from);
        self.reduce_wide(
            limbs.fold(0, |high: u128, limb| (high >> 64) * two + u128::from(high as u64) * one + u128::from(limb)),
        )
    }

    /// The inverse of a unit.
    pub(crate) fn inv(self, a: u64) -> u64 {
        if a == 1 {
            return 1;
        }
        work::count(3 * self.p.ilog2() as usize);
        let (mut r, mut next_r) = (self.p, a);
        let (mut t, mut next_t) = (0_i64, 1_i64);
        while next_r != 0 {
            let quotient = r / next_r;
            (r, next_r) = (next_r, r - quotient * next_r);
            (t, next_t) = (next_t, t.wrapping_sub((quotient as i64).wrapping_mul(next_t)));
        }
        debug_assert_eq!(r, 1);
        if t < 0 { self.p - t.unsigned_abs() } else { t as u64 }
    }
}

/// Whether `n` is prime. Miller–Rabin on the first twelve primes is a proof for any word.
pub(crate) fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    if n < 41 * 41 {
        return true;
    }
    // `Modular` needs a spare bit.
    if n >> 63 != 0 {
        return num_prime::nt_funcs::is_prime64(n);
    }
    // The first five bases suffice below 2 152 302 898 747.
    // Three well-chosen ones suffice below 4 759 123 141 (Jaeschke).
    let bases = if n < 1 << 32 {
        &[2, 7, 61][..]
    } else if n < 1 << 40 {
        &BASES[..5]
    } else {
        &BASES[..]
    };
    let (ring, twos) = (Modular::new(n), (n - 1).trailing_zeros());
    bases.iter().all(|&base| {
        let first = ring.pow(base, (n - 1) >> twos);
        let mut squares = std::iter::successors(Some(first), |&a| Some(ring.mul(a, a))).take(twos as usize);
        first == 1 || squares.any(|a| a == n - 1)
    })
}
