//! Word arithmetic modulo a number below 2⁶³.

/// The ring Z/p. Residues are words in `0..p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modular {
    p: u64,
    /// ⌊(2⁶⁴ − 1)/p⌋, for Barrett reduction of one word.
    reciprocal: u64,
}

impl Modular {
    /// `p` is in `2..2⁶³`.
    pub(crate) const fn new(p: u64) -> Self {
        Self { p, reciprocal: u64::MAX / p }
    }

    #[inline]
    pub(crate) fn p(self) -> u64 {
        self.p
    }

    #[inline]
    pub(crate) fn reduce(self, a: u64) -> u64 {
        let quotient = ((u128::from(a) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = a - quotient * self.p;
        rest.min(rest.wrapping_sub(self.p))
    }

    #[inline]
    pub(crate) fn reduce_wide(self, a: u128) -> u64 {
        match u64::try_from(a) {
            Ok(word) => self.reduce(word),
            Err(_) => (a % u128::from(self.p)) as u64,
        }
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

    pub(crate) fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.mul(result, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        result
    }

    /// The inverse of a unit.
    pub(crate) fn inv(self, a: u64) -> u64 {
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

/// Whether `n`, below 2⁶³, is prime. Miller–Rabin on the first twelve primes is a proof in this range.
pub(crate) fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    if n < 41 * 41 {
        return true;
    }
    // The first five bases suffice below 2 152 302 898 747.
    let bases = if n < 1 << 40 { &BASES[..5] } else { &BASES[..] };
    let (ring, twos) = (Modular::new(n), (n - 1).trailing_zeros());
    bases.iter().all(|&base| {
        let first = ring.pow(base, (n - 1) >> twos);
        let mut squares = std::iter::successors(Some(first), |&a| Some(ring.mul(a, a))).take(twos as usize);
        first == 1 || squares.any(|a| a == n - 1)
    })
}
