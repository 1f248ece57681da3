//! All complex roots of a squarefree polynomial, each in a disc that is proved to hold it and no other.
//!
//! For distinct nodes bᵢ and wᵢ = p(bᵢ)/(lc p · Π(bᵢ − bⱼ)), the roots of p solve Σ wᵢ/(z − bᵢ) = −1. That
//! equation is well conditioned once the nodes are near the roots, however badly p is. So Aberth's iteration
//! solves it in machine precision, and its solutions are the next nodes; only p(bᵢ) takes long numbers.
//! By Gershgorin's theorem, disjoint discs of radius n·|wᵢ| around the nodes hold one root each.

use std::f64::consts::TAU;

use super::ball::{Ball, NOTHING, SLACK, log_sum};
use super::float::Float;
use crate::arithmetic::context::Context;
use crate::error::Result;
use crate::limits::{Limit, MAX_CONSTANT_BITS};

/// The most sweeps of Aberth's iteration on one set of nodes.
const SWEEPS: usize = 24;
/// The bits of each wᵢ that must be right, so that a round gains about as many.
const WEIGHT_BITS: f64 = 48.0;

/// Discs around the roots of one polynomial. They keep their order as they shrink.
pub(super) struct Roots {
    /// Exact points.
    nodes: Vec<Ball>,
    /// The logarithm of an upper bound on each n·|wᵢ|.
    radii: Vec<f64>,
    precision: u64,
}

impl Roots {
    /// First guesses, on circles whose radii the Newton polygon of the coefficients' sizes gives.
    /// The constant term is not zero.
    pub(super) fn new(coefficients: &[Ball]) -> Self {
        let mut hull: Vec<(f64, f64)> = Vec::new();
        for (n, c) in coefficients.iter().enumerate() {
            let (x, y) = (n as f64, log_sum(c.size(), c.radius));
            if y > NOTHING {
                while matches!(hull[..], [.., (a, b), (c, d)] if (d - b) * (x - a) <= (y - b) * (c - a)) {
                    hull.pop();
                }
                hull.push((x, y));
            }
        }
        let circles = hull.windows(2).flat_map(|edge| {
            let ((start, low), count) = (edge[0], edge[1].0 - edge[0].0);
            // The offset breaks the symmetry about the real axis, which the iteration would keep.
            let angle = move |n| TAU * n as f64 / count + start + 0.7;
            let size = (low - edge[1].1) / count;
            (0..count as usize).map(move |n| Ball::near(Float::polar(size, angle(n))))
        });
        let nodes: Vec<_> = circles.collect();
        Self { radii: vec![f64::INFINITY; nodes.len()], nodes, precision: 128 }
    }

    pub(super) fn disc(&self, n: usize) -> Ball {
        self.nodes[n].clone().with_radius(self.radii[n])
    }

    /// The bits that it has taken to tell the roots apart.
    pub(super) fn precision(&self) -> u64 {
        self.precision
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// For a real polynomial: the index of each root's complex conjugate, which is its own for a real root.
    pub(super) fn conjugates(&self) -> Vec<usize> {
        // The discs are so far apart that the mirror image of one is nearest to the disc that it meets.
        let centres: Vec<_> = self.nodes.iter().map(Ball::centre).collect();
        let nearest = |node: &Ball| {
            let mirror = node.conjugate();
            let centre = mirror.centre();
            let close = (0..self.len()).filter(|&j| (centre - centres[j]).exponent < centre.exponent - 20);
            let distances = close.map(|j| (mirror.sub(&self.nodes[j], u64::MAX >> 2).size(), j));
            distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, j)| j)
        };
        self.nodes.iter().map(nearest).collect()
    }

    /// Shrinks the discs until they are apart and accurate to `bits`, which is at least 32.
    /// `coefficients` gives the polynomial to any precision.
    pub(super) fn refine(
        &mut self,
        bits: f64,
        coefficients: &mut dyn FnMut(u64) -> Result<Vec<Ball>>,
        context: &Context,
    ) -> Result<()> {
        let n = self.len();
        let mut polynomial = coefficients(self.precision)?;
        let mut values: Vec<Option<Ball>> = vec![None; n];
        loop {
            let gaps = self.gaps(context)?;
            let (mut weights, mut nearest, mut noisy) = (Vec::new(), Vec::new(), false);
            for (i, row) in gaps.chunks(n).enumerate() {
                context.check()?;
                let others = || row.iter().enumerate().filter(|&(j, _)| j != i).map(|(_, &gap)| gap);
                let product = others().fold(Float::ONE, |product, gap| product * gap);
                nearest.push(others().map(|gap| gap.exponent).min().unwrap_or(i64::MAX) as f64);
                let value = values[i].get_or_insert_with(|| {
                    self.nodes[i].value_of(&polynomial, self.precision).div(&polynomial[n], self.precision)
                });
                weights.push(value.centre() / product);
                let scale = (n as f64).log2() - product.size() + 4.0 * SLACK;
                self.radii[i] =
                    if product.is_zero() { f64::INFINITY } else { log_sum(value.size(), value.radius) + scale };
                let goal = (self.nodes[i].size() - bits).min(nearest[i] - 4.0);
                noisy |= !value.is_accurate(WEIGHT_BITS) && value.radius + scale > goal - 8.0;
            }
            let unfinished = |&i: &usize| self.radii[i] > (self.nodes[i].size() - bits).min(nearest[i] - 4.0);
            let moving: Vec<_> = (0..n).filter(unfinished).collect();
            if moving.is_empty() {
                return Ok(());
            }
            if noisy {
                self.precision *= 2;
                if self.precision > MAX_CONSTANT_BITS {
                    return Err(Limit::Constant.into());
                }
                polynomial = coefficients(self.precision)?;
                values.fill(None);
                continue;
            }
            let steps = aberth(&gaps, &weights, moving.clone(), context)?;
            for i in moving {
                // Nodes that coincide say nothing, and are pulled apart.
                let step = if self.radii[i] == f64::INFINITY {
                    Float::polar(self.nodes[i].size() - self.precision as f64 / 2.0, i as f64)
                } else {
                    steps[i]
                };
                let moved = self.nodes[i].add(&Ball::near(step), self.precision + 64);
                (self.nodes[i], values[i]) = (moved.with_radius(NOTHING), None);
            }
        }
    }

    /// The matrix of the bᵢ − bⱼ, each right to some 40 bits.
    fn gaps(&self, context: &Context) -> Result<Vec<Float>> {
        let centres: Vec<_> = self.nodes.iter().map(Ball::centre).collect();
        let mut gaps = Vec::with_capacity(self.len() * self.len());
        for (a, &centre) in self.nodes.iter().zip(&centres) {
            context.check()?;
            gaps.extend(self.nodes.iter().zip(&centres).map(|(b, &other)| {
                let gap = centre - other;
                if gap.exponent > centre.exponent - 8 { gap } else { a.sub(b, u64::MAX >> 2).centre() }
            }));
        }
        Ok(gaps)
    }
}

/// The steps from the nodes to the solutions of Σ wⱼ/(z − bⱼ) = −1. Only the `moving` nodes take one.
fn aberth(gaps: &[Float], weights: &[Float], mut moving: Vec<usize>, context: &Context) -> Result<Vec<Float>> {
    let n = weights.len();
    let mut steps = vec![Float::ZERO; n];
    for _ in 0..SWEEPS {
        let mut still_moving = Vec::new();
        for i in moving {
            context.check()?;
            // At z = bᵢ + d, p is a multiple of (d·sum + wᵢ)·Π(z − bⱼ), where sum = 1 + Σ wⱼ/(z − bⱼ) over j ≠ i.
            let d = steps[i];
            let (mut sum, mut slope, mut repulsion, mut largest) = (Float::ONE, Float::ZERO, Float::ZERO, 0);
            for j in (0..n).filter(|&j| j != i) {
                let gap = gaps[i * n + j] + d;
                let inverse = gap.inverse();
                let term = weights[j] * inverse;
                largest = term.exponent.max(largest);
                (sum, slope) = (sum + term, slope - term * inverse);
                if !steps[j].is_zero() {
                    repulsion = repulsion + inverse - (gap - steps[j]).inverse();
                }
            }
            let value = d * sum + weights[i];
            // Below this, the value is rounding error.
            if value.exponent > (d.exponent + largest).max(weights[i].exponent) - 44 && !value.is_zero() {
                steps[i] = d - value / (sum + d * slope + value * repulsion);
                still_moving.push(i);
            }
        }
        moving = still_moving;
    }
    Ok(steps)
}
