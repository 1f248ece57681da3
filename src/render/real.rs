//! Real numbers in floating point. They place the ink in pictures, and never decide a result.

use num_traits::ToPrimitive;

use crate::arithmetic::field::{Elem, Field};

/// Every integer of this many bits is within the range of a float.
const FLOAT_BITS: u64 = 1023;
/// A root is found to within this fraction of itself. At an extremum, the value is then right to its square.
const RELATIVE_ERROR: f64 = 1e-12;

/// Real values for the generators of a field of characteristic 0, where they have any.
#[derive(Clone, Debug, Default)]
pub(crate) struct Embedding(Vec<Option<f64>>);

impl Embedding {
    /// Takes the largest real root at each level. `None` for a finite field.
    pub(crate) fn of(k: &Field) -> Option<Self> {
        let extend = |below: Self, modulus: &[Elem]| below.extended(below.roots(modulus).last().copied());
        (k.characteristic() == 0)
            .then(|| k.levels().iter().map(|level| &level.modulus[..]).fold(Self::default(), extend))
    }

    /// The embedding of the next level that gives its generator this value, or none.
    pub(crate) fn extended(&self, generator: Option<f64>) -> Self {
        Self(self.0.iter().copied().chain([generator]).collect())
    }

    /// The value of an element, unless it involves a generator that is not real, or is out of range.
    pub(crate) fn value(&self, c: &Elem) -> Option<f64> {
        let value = match c.as_ratio() {
            Some((numerator, denominator)) => {
                // Both may be too long for a float, though their quotient is not.
                let excess = numerator.bits().max(denominator.bits()).saturating_sub(FLOAT_BITS);
                let [a, b] = [numerator, denominator].map(|n| (n.to_big().magnitude() >> excess).to_f64());
                if numerator.is_negative() { -a? / b? } else { a? / b? }
            }
            None => {
                let generator = (*self.0.get(c.level() as usize - 1)?)?;
                c.coefficients(c.level()).iter().rev().try_fold(0.0, |sum, c| Some(sum * generator + self.value(c)?))?
            }
        };
        value.is_finite().then_some(value)
    }

    /// The real roots of a polynomial, in rising order. There are none if a coefficient has no value.
    pub(crate) fn roots(&self, coefficients: &[Elem]) -> Vec<f64> {
        let values: Option<RealPoly> = coefficients.iter().map(|c| self.value(c)).collect();
        values.map_or(Vec::new(), |p| p.all_roots())
    }
}

/// A polynomial, lowest coefficient first. Each coefficient comes with the size of the terms that were summed to get
/// it, which bounds its rounding error.
#[derive(Clone, Debug, Default)]
pub(super) struct RealPoly(pub(super) Vec<(f64, f64)>);

impl FromIterator<f64> for RealPoly {
    fn from_iter<I: IntoIterator<Item = f64>>(coefficients: I) -> Self {
        Self(coefficients.into_iter().map(|c| (c, c.abs())).collect())
    }
}

impl RealPoly {
    pub(super) fn value(&self, t: f64) -> f64 {
        self.0.iter().rev().fold(0.0, |sum, (c, _)| sum * t + c)
    }

    /// The sign at `t`; 0 if rounding could have changed it.
    fn sign(&self, t: f64) -> i8 {
        let (value, size) = (self.value(t), self.0.iter().rev().fold(0.0, |sum, (_, size)| sum * t.abs() + size));
        if value.abs() <= 4.0 * f64::EPSILON * size { 0 } else { value.signum() as i8 }
    }

    pub(super) fn all_roots(&self) -> Vec<f64> {
        let Some(degree) = self.0.iter().rposition(|(c, _)| *c != 0.0) else { return Vec::new() };
        if self.0[0].0 == 0.0 {
            // Bisection never hits 0 exactly, and beside it no rounding hides the sign.
            let mut roots = Self(self.0[1..].to_vec()).all_roots();
            roots.insert(roots.partition_point(|&root| root < 0.0), 0.0);
            return roots;
        }
        // Fujiwara's bound.
        let ratio = |n: usize| (self.0[n].0 / self.0[degree].0).abs().powf(1.0 / (degree - n) as f64);
        let bound = 2.1 * (0..degree).map(ratio).fold(1e-9, f64::max);
        self.roots(-bound, bound)
    }

    /// The roots between `low` and `high`, rising. Roots too close to tell apart are repeated, not lost.
    pub(super) fn roots(&self, low: f64, high: f64) -> Vec<f64> {
        let mut derivatives = vec![self.clone()];
        while let Some(last) = derivatives.last().filter(|last| last.0.iter().skip(2).any(|(c, _)| *c != 0.0)) {
            let terms = last.0.iter().enumerate().skip(1);
            derivatives.push(Self(terms.map(|(n, (c, size))| (c * n as f64, size * n as f64)).collect()));
        }
        derivatives.iter().rev().fold(Vec::new(), |critical, p| p.roots_among(&critical, low, high))
    }

    /// By Rolle's theorem there is at most one root between neighbouring `critical` points.
    fn roots_among(&self, critical: &[f64], low: f64, high: f64) -> Vec<f64> {
        let (mut roots, mut flat) = (Vec::new(), Vec::new());
        let mut last = (low, self.value(low).signum() as i8);
        for (t, sign) in critical.iter().map(|&t| (t, self.sign(t))).chain([(high, self.value(high).signum() as i8)]) {
            if sign == 0 {
                flat.push(t);
                continue;
            }
            let crosses = sign != last.1;
            match flat.last() {
                None if crosses => roots.push(self.bisect(last.0, t)),
                // A cluster has an odd number of roots just when the sign changes across it.
                Some(&end) if (flat.len() % 2 == 1) != crosses => flat.push(end),
                _ => {}
            }
            roots.append(&mut flat);
            last = (t, sign);
        }
        roots
    }

    fn bisect(&self, mut low: f64, mut high: f64) -> f64 {
        let negative = self.value(low).is_sign_negative();
        for _ in 0..56 {
            let middle = low.midpoint(high);
            *(if self.value(middle).is_sign_negative() == negative { &mut low } else { &mut high }) = middle;
        }
        if high - low > RELATIVE_ERROR * low.abs() { self.bisect_near_zero(low, high) } else { low.midpoint(high) }
    }

    /// Halves the floats between the ends, not the distance, so that a root near 0 is as accurate as any other.
    /// Otherwise y² − x¹⁰¹ would seem positive at its minimum, and lose both branches.
    fn bisect_near_zero(&self, low: f64, high: f64) -> f64 {
        // This orders floats as integers, and is its own inverse.
        let ordered = |bits: i64| if bits < 0 { bits ^ i64::MAX } else { bits };
        let float = |rank: i64| f64::from_bits(ordered(rank) as u64);
        let negative = self.value(low).is_sign_negative();
        let [mut low, mut high] = [low, high].map(|end| ordered(end.to_bits() as i64));
        while low.abs_diff(high) > 1 {
            let middle = low.midpoint(high);
            *(if self.value(float(middle)).is_sign_negative() == negative { &mut low } else { &mut high }) = middle;
        }
        float(high)
    }
}
