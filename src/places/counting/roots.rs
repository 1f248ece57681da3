//! How many roots a polynomial has among the n-th roots of unity, for one polynomial in each of the lanes.

use super::lanes::{Arithmetic, Element, LANES, Lanes, in_all_lanes, replace};
use crate::arithmetic::context::Context;
use crate::error::Result;

/// From this degree on, one polynomial takes so long that the deadline is checked on the way.
const LONG_DEGREE: usize = 64;

/// A field, with its constants in all lanes.
pub(super) struct Wide<'a, F, const N: usize> {
    pub(super) field: &'a F,
    pub(super) one: Lanes<N>,
    minus_one: Lanes<N>,
    two: Lanes<N>,
    /// The number of units of the field.
    pub(super) units: u64,
    pub(super) context: &'a Context,
}

impl<'a, F: Arithmetic<N>, const N: usize> Wide<'a, F, N> {
    pub(super) const ZERO: Lanes<N> = [[0; LANES]; N];

    pub(super) fn new(field: &'a F, p: u64, units: u64, context: &'a Context) -> Self {
        let [one, minus_one, two] = [1, p - 1, 2 % p].map(|c| in_all_lanes(&field.element(&[c])));
        Self { field, one, minus_one, two, units, context }
    }

    /// Counts by trying each root of unity in turn. From one to the next, each term gains its factor in `steps`.
    #[inline(always)]
    pub(super) fn roots_by_trial(&self, terms: &[Lanes<N>], steps: &[Element<N>], n: u64) -> Result<[u64; LANES]> {
        let (mut counts, mut powers) = ([0; LANES], vec![self.field.element(&[1]); steps.len()]);
        for trial in 1..=n {
            if trial.is_multiple_of(256) {
                self.context.check()?;
            }
            let mut sums = F::empty();
            for ((term, power), step) in terms.iter().zip(&mut powers).zip(steps) {
                self.field.add_product(&mut sums, term, &in_all_lanes(power));
                *power = self.field.mul(power, step);
            }
            for (count, is_unit) in counts.iter_mut().zip(F::are_units(&self.field.value(&mut sums))) {
                *count += u64::from(!is_unit);
            }
        }
        Ok(counts)
    }

    /// Counts by the degree of the gcd of f and yⁿ − 1. The degree of f is positive, and the same in every lane.
    #[inline(always)]
    pub(super) fn roots_by_gcd(&self, f: &[Lanes<N>], n: u64) -> Result<[u64; LANES]> {
        let (degree, mut scale) = (f.len() - 1, self.minus_one);
        if f[degree] != self.one {
            scale = self.field.mul(&scale, &self.field.pow(&f[degree], 2 * self.units - 1));
        }
        let mut overflow = f[..degree].to_vec();
        for c in &mut overflow {
            *c = self.field.mul(c, &scale);
        }
        let mut rest = self.power_of_y(n, &overflow)?;
        rest[0] = self.field.dot([&rest[0], &self.one], [&self.minus_one, &self.one]);
        self.degree_of_gcd(f, rest)
    }

    /// The remainder of yⁿ, where yᵈ is the polynomial `overflow`, which has d coefficients.
    #[inline(always)]
    fn power_of_y(&self, n: u64, overflow: &[Lanes<N>]) -> Result<Vec<Lanes<N>>> {
        let d = overflow.len();
        let bits = (0..u64::BITS).find(|bits| n >> bits < d as u64).unwrap_or_default();
        // Each square is divided from the top: the upper half of `next` gets the quotient, and the lower the remainder.
        let [mut power, mut next, mut doubled] = [2 * d, 2 * d, d].map(|length| vec![Self::ZERO; length]);
        power[(n >> bits) as usize] = self.one;
        let has_cross_terms = self.two != Self::ZERO;
        for bit in (0..bits).rev() {
            let raised = (n >> bit & 1) as usize;
            for (twice, c) in doubled.iter_mut().zip(&power).skip(1).filter(|_| has_cross_terms) {
                *twice = self.field.mul(c, &self.two);
            }
            let top = 2 * d - 2 + raised;
            for k in (0..=top).rev() {
                if d >= LONG_DEGREE {
                    self.context.check()?;
                }
                let mut sums = F::empty();
                if let Some(k) = k.checked_sub(raised) {
                    if k.is_multiple_of(2) {
                        self.field.add_product(&mut sums, &power[k / 2], &power[k / 2]);
                    }
                    for j in k / 2 + 1..if has_cross_terms { d.min(k + 1) } else { 0 } {
                        self.field.add_product(&mut sums, &power[k - j], &doubled[j]);
                    }
                }
                for j in d.max(k + 1)..top.min(k + d) + 1 {
                    self.field.add_product(&mut sums, &next[j], &overflow[k + d - j]);
                }
                next[k] = self.field.value(&mut sums);
            }
            std::mem::swap(&mut power, &mut next);
        }
        power.truncate(d);
        Ok(power)
    }

    /// Euclid's algorithm in the division steps of Bernstein and Yang, whose number depends only on the degree d of f.
    /// There is one coefficient less in g than in f.
    #[inline(always)]
    fn degree_of_gcd(&self, f: &[Lanes<N>], mut g: Vec<Lanes<N>>) -> Result<[u64; LANES]> {
        let (d, mut f) = (g.len(), f.to_vec());
        f.reverse();
        g.reverse();
        g.push(Self::ZERO);
        // By how much the degree that f stands for exceeds that of g. A step takes 1 from the sum of both, until that is 0.
        let mut excess = [1_i32; LANES];
        for steps_left in (0..2 * d - 1).rev() {
            if d >= LONG_DEGREE {
                self.context.check()?;
            }
            let mut swaps = F::are_units(&g[0]);
            for lane in 0..LANES {
                swaps[lane] &= excess[lane] > 0;
                excess[lane] = 1 + if swaps[lane] { -excess[lane] } else { excess[lane] };
            }
            let leading = [f[0], self.field.mul(&g[0], &self.minus_one)];
            for j in 0..d.min(steps_left) + 1 {
                if j > 0 {
                    g[j - 1] = self.field.dot([&leading[0], &g[j]], [&leading[1], &f[j]]);
                }
                replace(&mut f[j], &swaps, &g[j]);
            }
        }
        Ok(excess.map(|excess| excess as u64 / 2))
    }
}
