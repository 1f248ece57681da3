//! The power series of a smooth branch modulo a prime, by Newton's iteration in machine words.

use crate::arithmetic::field::{Field, Modular};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::poly::modular::{self, Sums};
use crate::error::Result;

/// The terms (j, i, c) of c·xⁱ·yʲ, sorted.
type Terms = Vec<(usize, usize, u64)>;

/// A smooth curve f, its derivative in y, and a second curve g, modulo a prime.
pub(super) struct Pair {
    f: Terms,
    derivative: Terms,
    g: Terms,
    ring: Modular,
}

/// The branch modulo xⁿ, and the inverse of the derivative along it to half that precision.
struct Branch {
    s: Vec<u64>,
    inverse: Vec<u64>,
    n: usize,
}

impl Pair {
    /// `None` if the prime divides a denominator. It does not divide the coefficient of y in f.
    pub(super) fn new(f: &Poly2, g: &Poly2, ring: Modular) -> Option<Self> {
        let image = |f: &Poly2| -> Option<Terms> {
            let mut terms = f
                .terms()
                .iter()
                .map(|t| Some((t.j as usize, t.i as usize, ring.image(&t.c)?)))
                .collect::<Option<Terms>>()?;
            terms.sort_unstable();
            Some(terms)
        };
        let f = image(f)?;
        let derivative =
            f.iter().filter(|t| t.0 > 0).map(|&(j, i, c)| (j - 1, i, ring.mul(c, ring.reduce(j as u64)))).collect();
        Some(Self { f, derivative, g: image(g)?, ring })
    }

    /// The order of g along the branch if it is below `limit`, at a cost that depends on that order.
    pub(super) fn search(&self, limit: usize, k: &Field) -> Result<Option<usize>> {
        let mut branch = self.start();
        while branch.n < limit {
            let n = (2 * branch.n).min(limit);
            self.lift(&mut branch, n, k)?;
            if let Some(order) = self.order_on(&branch, k)? {
                return Ok(Some(order));
            }
        }
        Ok(None)
    }

    /// The order of g along the branch if it is below n, which it is not expected to be.
    pub(super) fn order_below(&self, n: usize, k: &Field) -> Result<Option<usize>> {
        let mut branch = self.start();
        for halvings in (0..n.next_power_of_two().ilog2()).rev() {
            self.lift(&mut branch, n.div_ceil(1 << halvings), k)?;
        }
        self.order_on(&branch, k)
    }

    /// The branch modulo xⁿ, for a power of two n.
    pub(super) fn series(&self, n: usize, k: &Field) -> Result<Vec<u64>> {
        let mut branch = self.start();
        for doublings in 1..=n.ilog2() {
            self.lift(&mut branch, 1 << doublings, k)?;
        }
        Ok(branch.s)
    }

    fn start(&self) -> Branch {
        Branch { s: Vec::new(), inverse: vec![self.ring.inv(self.derivative[0].2)], n: 1 }
    }

    fn order_on(&self, branch: &Branch, k: &Field) -> Result<Option<usize>> {
        let powers = self.powers(&branch.s, &self.g, branch.n);
        Ok(self.evaluate(&self.g, &powers, branch.n, k)?.iter().position(|&c| c != 0))
    }

    /// One Newton step, to a precision of at most twice the present one.
    fn lift(&self, branch: &mut Branch, n: usize, k: &Field) -> Result<()> {
        let (ring, powers) = (self.ring, self.powers(&branch.s, &self.f, n));
        let derivative = self.evaluate(&self.derivative, &powers, branch.n, k)?;
        let defect = modular::sub(&self.product(&derivative, &branch.inverse, branch.n), &[1], ring);
        branch.inverse = modular::sub(&branch.inverse, &self.product(&defect, &branch.inverse, branch.n), ring);
        let correction = self.product(&self.evaluate(&self.f, &powers, n, k)?, &branch.inverse, n);
        (branch.s, branch.n) = (modular::sub(&branch.s, &correction, ring), n);
        Ok(())
    }

    /// The product modulo xⁿ. Low zeros, which powers of s have many of, cost nothing.
    fn product(&self, a: &[u64], b: &[u64], n: usize) -> Vec<u64> {
        let [low_a, low_b] = [a, b].map(|a| a.iter().position(|&c| c != 0).unwrap_or(n));
        let Some(rest) = n.checked_sub(low_a + low_b).filter(|&rest| rest > 0) else { return Vec::new() };
        [vec![0; low_a + low_b], modular::mul_low(&a[low_a..], &b[low_b..], rest, self.ring)].concat()
    }

    /// The baby steps 1, s, s², … of Paterson and Stockmeyer, for a polynomial like `terms`.
    fn powers(&self, s: &[u64], terms: &Terms, n: usize) -> Vec<Vec<u64>> {
        let degree = terms.last().map_or(0, |term| term.0).min(n);
        let mut powers = vec![vec![1], s.to_vec()];
        for j in 1..degree.isqrt() + 1 {
            powers.push(self.product(&powers[j], s, n));
        }
        powers
    }

    /// The value at y = s modulo xⁿ, by Horner's rule in the last of `powers`.
    fn evaluate(&self, terms: &Terms, powers: &[Vec<u64>], n: usize, k: &Field) -> Result<Vec<u64>> {
        let stride = powers.len() - 1;
        let mut rest = &terms[..terms.partition_point(|term| term.0 < n)];
        let mut value = Vec::new();
        for block in (0..=rest.last().map_or(0, |term| term.0 / stride)).rev() {
            k.check()?;
            // The block is still to be multiplied by a power of s that is divisible by this power of x.
            let n = n - block * stride;
            let mut sums = Sums::new(n, self.ring);
            sums.add(0, 1, &self.product(&value, &powers[stride], n));
            let (lower, ours) = rest.split_at(rest.partition_point(|term| term.0 < block * stride));
            for &(j, i, c) in ours.iter().filter(|term| term.1 < n) {
                sums.add(i, c, &powers[j % stride]);
            }
            (value, rest) = (sums.finish(), lower);
        }
        Ok(value)
    }
}
