//! Two curves in characteristic 0, whose multiplicity is found and proved modulo eight primes at a time.

use super::height::{Heights, with_rational_pivot};
use super::primes::{Finding, Proof};
use crate::arithmetic::elimination::{LANES, LocalResultant, lane_primes};
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly2;
use crate::error::Result;

/// The least work for one coefficient of a row, for each root and each bit of the primes.
const WORK_PER_PLACE: f64 = 0.02;
/// The transforms of a row cost as much as so many roots more.
const TRANSFORMS: f64 = 16.0;

/// The curves at the origin with integer coordinates, and what their reductions have shown.
pub(super) struct Reductions {
    curves: [Poly2; 2],
    heights: Heights,
    /// The bits that prove any multiplicity, or infinity.
    most_bits: f64,
    /// The power of x that the next trial works modulo.
    precision: u64,
    /// The bits that a proof takes, as far as can be told yet.
    bits: f64,
    proof: Proof<LANES>,
    /// Once a trial has found the multiplicity: the curves to the precision that it took.
    ready: Option<LocalResultant>,
}

impl Reductions {
    /// Of the ways to choose the first curve and the axis, the one that seems the least work.
    pub(super) fn choose([f, g]: [&Poly2; 2], coprime: bool, k: &Field) -> Result<Option<Self>> {
        let (Some(m @ 1..), Some(n @ 1..)) = (f.order(), g.order()) else { return Ok(None) };
        let (mut best, turned) = (None::<(f64, [f64; 2], Poly2, &Poly2, Heights)>, [f.transposed(), g.transposed()]);
        for (f, g) in [(f, g), (g, f), (&turned[0], &turned[1]), (&turned[1], &turned[0])] {
            k.check()?;
            let Some(f) = with_rational_pivot(f, k)? else { continue };
            let heights = Heights::new(&f, g, k);
            let most_bits = if coprime { heights.global() } else { f64::INFINITY };
            let bits = heights.local(m.saturating_mul(n).saturating_mul(4).max(f.degree())).min(most_bits);
            // The precision is about the multiplicity over the roots, and each root adds a product to each row.
            let rows = 4.0 * f.degree_y() as f64 + g.degree_y() as f64 + 8.0 * heights.roots;
            let work = bits * rows * (1.0 + TRANSFORMS / heights.roots);
            if best.as_ref().is_none_or(|best| work < best.0) {
                best = Some((work, [bits, most_bits], f, g, heights));
            }
        }
        Ok(best.map(|(_, [bits, most_bits], f, g, heights)| {
            let precision = 2 * m.saturating_mul(n).div_ceil(heights.roots as u64).max(4);
            Self { bits, most_bits, ..Self::new([f, g.clone()], heights, precision) }
        }))
    }

    /// For curves that these `heights` are of.
    pub(super) fn new(curves: [Poly2; 2], heights: Heights, precision: u64) -> Self {
        let proof = Proof::new(lane_primes(), &heights);
        Self { curves, heights, most_bits: f64::INFINITY, precision, bits: 0.0, proof, ready: None }
    }

    /// An amount of work below which the primes are unlikely to finish.
    pub(super) fn least_work(&self) -> u64 {
        let (roots, precision) = (self.heights.roots, self.precision as f64);
        let rows: f64 = self.curves.iter().map(|f| (f.degree_y() as f64).min(precision * roots) + roots).sum();
        (self.bits * rows * precision * (roots + TRANSFORMS) * WORK_PER_PLACE) as u64
    }

    /// Tries one group of primes, and the next time another with twice the precision. Returns about the work that a
    /// proof will take at least.
    pub(super) fn trial(&mut self, k: &Field) -> Result<u64> {
        let [f, g] = &self.curves;
        let curves = LocalResultant::new(f, g, self.precision, k)?;
        let (mut at_least, mut exact_from) = (0, None);
        self.proof.advance(k, |group| {
            let order = curves.order(group, k)?;
            (at_least, exact_from) = (order.at_least, order.exact_from);
            Ok((at_least, exact_from.map_or(0, |_| order.sound)))
        })?;
        self.bits = self.heights.local(at_least).min(self.most_bits);
        let work = self.proof.work_to(self.bits);
        let Some(precision) = exact_from else {
            self.precision *= 2;
            return Ok(work);
        };
        self.ready = Some(LocalResultant::new(f, g, precision as u64, k)?);
        Ok((work / self.precision).saturating_mul(precision as u64))
    }

    /// Whether a trial has found the multiplicity modulo its primes.
    pub(super) fn is_ready(&self) -> bool {
        self.ready.is_some()
    }

    /// The multiplicity. The curves share no component through the origin.
    pub(super) fn prove(&mut self, k: &Field) -> Result<u64> {
        let ready = loop {
            match &self.ready {
                Some(ready) => break ready,
                None => self.trial(k)?,
            };
        };
        let (curves, least) = (&self.curves, self.proof.least);
        self.proof.finish(self.bits, k, |group| confirm(curves, ready, least, group, k))
    }
}

/// If the trial's primes were unlucky, others may need more precision to show a multiplicity below `least`.
fn confirm(
    [f, g]: &[Poly2; 2],
    ready: &LocalResultant,
    least: u64,
    group: &[Embedding; LANES],
    k: &Field,
) -> Result<Finding> {
    let (mut order, mut precision) = (ready.order(group, k)?, ready.precision as u64);
    while order.exact_from.is_none() && order.at_least < least {
        precision *= 2;
        order = LocalResultant::new(f, g, precision, k)?.order(group, k)?;
    }
    Ok((order.at_least, order.sound))
}
