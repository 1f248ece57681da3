//! The power series of a smooth branch modulo a prime, by Newton's iteration in machine words
//! (benchmark: `contact-dense`, `finite-contact`).

use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::{Field, Modular};
use crate::arithmetic::poly::modular::{self, Sums};
use crate::arithmetic::poly::{Poly2, Term};
use crate::error::Result;
use crate::limits::MAX_DENSE_LENGTH;

/// A smooth curve f and a second curve g, with their terms in the order of the rows.
pub(super) struct Pair<'a>([Vec<&'a Term>; 2]);

/// The terms (j, i, c) of c·xⁱ·yʲ, sorted.
type Terms = Vec<(usize, usize, u64)>;

/// The curve f, its derivative in y, and g, modulo a prime.
pub(super) struct Image<'k> {
    f: Terms,
    derivative: Terms,
    g: Terms,
    ring: Modular,
    k: &'k Field,
}

/// The branch modulo xⁿ, and the inverse of the derivative along it to half that precision.
struct Series {
    s: Vec<u64>,
    inverse: Vec<u64>,
    n: usize,
}

impl<'a> Pair<'a> {
    pub(super) fn new(f: &'a Poly2, g: &'a Poly2) -> Self {
        Self([f, g].map(|f| {
            let mut terms: Vec<_> = f.terms().iter().collect();
            terms.sort_by_key(|term| term.j);
            terms
        }))
    }

    /// `None` if the prime divides a denominator, or the coefficient of y in f.
    pub(super) fn modulo<'k>(&self, embedding: &Embedding, k: &'k Field) -> Option<Image<'k>> {
        let ring = embedding.ring;
        let image = |terms: &[&Term]| -> Option<Terms> {
            terms.iter().map(|t| Some((t.j as usize, t.i as usize, embedding.image(&t.c)?))).collect()
        };
        let (f, g) = (image(&self.0[0])?, image(&self.0[1])?);
        let derivative: Terms =
            f.iter().filter(|t| t.0 > 0).map(|&(j, i, c)| (j - 1, i, ring.mul(c, j as u64))).collect();
        matches!(derivative.first(), Some((0, 0, 1..))).then_some(Image { f, derivative, g, ring, k })
    }
}

impl Image<'_> {
    /// The order of g along the branch if it is below `limit`, at a cost that depends on that order.
    pub(super) fn search(&self, limit: usize) -> Result<Option<usize>> {
        let mut series = self.start();
        while series.n < limit {
            let n = (2 * series.n).min(limit);
            self.lift(&mut series, n)?;
            if let Some(order) = self.order_on(&series)? {
                return Ok(Some(order));
            }
        }
        Ok(None)
    }

    /// The order of g along the branch if it is below n, which it is not expected to be.
    pub(super) fn order_below(&self, n: usize) -> Result<Option<usize>> {
        self.order_on(&self.lifted(n)?)
    }

    fn start(&self) -> Series {
        Series { s: Vec::new(), inverse: vec![self.ring.inv(self.derivative[0].2)], n: 1 }
    }

    fn lifted(&self, n: usize) -> Result<Series> {
        let mut series = self.start();
        for halvings in (0..n.next_power_of_two().ilog2()).rev() {
            self.lift(&mut series, n.div_ceil(1 << halvings))?;
        }
        Ok(series)
    }

    fn order_on(&self, series: &Series) -> Result<Option<usize>> {
        let powers = self.powers(&series.s, &self.g, series.n)?;
        Ok(self.evaluate(&self.g, &powers, series.n)?.iter().position(|&c| c != 0))
    }

    /// One Newton step, to a precision of at most twice the present one.
    fn lift(&self, series: &mut Series, n: usize) -> Result<()> {
        let (ring, powers) = (self.ring, self.powers(&series.s, &self.f, n)?);
        let derivative = self.evaluate(&self.derivative, &powers, series.n)?;
        let defect = modular::sub(&self.product(&derivative, &series.inverse, series.n), &[1], ring);
        series.inverse = modular::sub(&series.inverse, &self.product(&defect, &series.inverse, series.n), ring);
        let correction = self.product(&self.evaluate(&self.f, &powers, n)?, &series.inverse, n);
        (series.s, series.n) = (modular::sub(&series.s, &correction, ring), n);
        Ok(())
    }

    /// The product modulo xⁿ. Low zeros, which powers of s have many of, cost nothing.
    fn product(&self, a: &[u64], b: &[u64], n: usize) -> Vec<u64> {
        let [low_a, low_b] = [a, b].map(|a| a.iter().position(|&c| c != 0).unwrap_or(n));
        let Some(rest) = n.checked_sub(low_a + low_b).filter(|&rest| rest > 0) else { return Vec::new() };
        let mut product = modular::mul_low_with(&a[low_a..], &b[low_b..], rest, self.ring, self.k.context());
        product.splice(..0, std::iter::repeat_n(0, low_a + low_b));
        product
    }

    /// The baby steps 1, s, s², … of Paterson and Stockmeyer, for a polynomial like `terms`.
    fn powers(&self, s: &[u64], terms: &Terms, n: usize) -> Result<Vec<Vec<u64>>> {
        let degree = terms.last().map_or(0, |term| term.0).min(n);
        let mut powers = vec![vec![1], s.to_vec()];
        for j in 1..=degree.isqrt().min(MAX_DENSE_LENGTH as usize / n) {
            self.k.check()?;
            powers.push(self.product(&powers[j], s, n));
        }
        Ok(powers)
    }

    /// The value at y = s modulo xⁿ, by Horner's rule in the last of `powers`.
    fn evaluate(&self, terms: &Terms, powers: &[Vec<u64>], n: usize) -> Result<Vec<u64>> {
        let stride = powers.len() - 1;
        let mut rest = &terms[..terms.partition_point(|term| term.0 < n)];
        let mut value = Vec::new();
        for block in (0..=rest.last().map_or(0, |term| term.0 / stride)).rev() {
            self.k.check()?;
            // The block is still to be multiplied by a power of s that is divisible by this power of x.
            let n = n - block * stride;
            let mut sums = Sums::new(n, self.ring);
            sums.add(0, 1, &self.product(&value, &powers[stride], n));
            let (lower, ours) = rest.split_at(rest.partition_point(|term| term.0 < block * stride));
            ours.iter().filter(|term| term.1 < n).for_each(|&(j, i, c)| sums.add(i, c, &powers[j % stride]));
            (value, rest) = (sums.finish(), lower);
        }
        Ok(value)
    }
}
