//! Sums of products of truncated power series in lanes.
//!
//! A series is cut into a few blocks, each with a number-theoretic transform of its own. A factor is transformed once,
//! however many products it is in. Blocks that are zero, or that reach only past the precision, cost nothing.

use std::cell::RefCell;

use smallvec::SmallVec;

use super::vector::kernel;
use super::{Lanes, Ring};
use crate::arithmetic::work;
use crate::error::Result;

/// A series is cut into at most so many blocks, as far as the roots of unity allow.
const BLOCKS: usize = 4;

/// The coefficients from the constant term up. Those after the end are zero.
pub(super) type Series = Vec<Lanes>;

/// The transform of each block of a series, with two values in each word. That of zero is empty.
#[derive(Clone, Default)]
pub(super) struct Spectrum(SmallVec<[Vec<Lanes>; BLOCKS]>);

/// The transforms split t²ᵐ − r² into tᵐ − r and tᵐ + r, and the node numbered i of each level has r = `roots[i]`.
pub(super) struct Transforms<'a> {
    pub(super) ring: &'a Ring,
    roots: Vec<Lanes>,
    /// The inverses of the powers of 2.
    halves: Vec<Lanes>,
    scratch: RefCell<Vec<Lanes>>,
}

impl<'a> Transforms<'a> {
    /// For series of up to this `precision`.
    pub(super) fn new(ring: &'a Ring, precision: usize) -> Self {
        let longest = ring.primes.iter().map(|prime| 1 << ((prime.p() - 1).trailing_zeros() - 1)).min().unwrap_or(1);
        let block = block_for(precision).min(longest);
        let primitive = ring.residues(ring.primes.map(|prime| prime.root_of_unity(2 * block)));
        let steps = std::iter::successors(Some(primitive), |&root| Some(ring.mul(root, root)));
        let mut roots = vec![ring.one];
        for &step in steps.take(block.ilog2() as usize).collect::<Vec<_>>().iter().rev() {
            roots.extend(ring.scaled(&roots, step));
        }
        let half = ring.residues(ring.primes.map(|prime| prime.p().div_ceil(2)));
        Self { ring, roots, halves: ring.powers(half, block.ilog2() as usize + 2), scratch: RefCell::default() }
    }

    pub(super) fn blocks(&self, precision: usize) -> Blocks<'_> {
        let length = block_for(precision).min(self.roots.len());
        Blocks {
            ring: self.ring,
            roots: &self.roots[..length],
            scale: &self.halves[length.ilog2() as usize + 1],
            scratch: &self.scratch,
        }
    }
}

fn block_for(precision: usize) -> usize {
    if precision <= BLOCKS { precision } else { precision.div_ceil(BLOCKS).max(BLOCKS) }.next_power_of_two()
}

/// One length of blocks, which is that of `roots`. Only spectra of the same length can be multiplied.
#[derive(Clone, Copy)]
pub(super) struct Blocks<'a> {
    pub(super) ring: &'a Ring,
    roots: &'a [Lanes],
    scale: &'a Lanes,
    scratch: &'a RefCell<Vec<Lanes>>,
}

impl Blocks<'_> {
    fn transform_work(self) -> usize {
        40 + self.roots.len() * (2 + self.roots.len().ilog2() as usize)
    }

    /// The spectrum of `series` modulo t^`precision`.
    pub(super) fn spectrum(self, series: &[Lanes], precision: usize) -> Spectrum {
        let mut values = self.scratch.borrow_mut();
        let transform = |block: &[Lanes]| {
            if block.iter().all(Lanes::is_zero) {
                Vec::new()
            } else {
                work::count(self.transform_work());
                forward(self.ring, block, self.roots, &mut values)
            }
        };
        let series = &series[..series.len().min(precision)];
        let end = series.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1);
        Spectrum(series[..end].chunks(self.roots.len()).map(transform).collect())
    }

    pub(super) fn spectra(self, rows: &[Series], precision: usize) -> Vec<Spectrum> {
        rows.iter().map(|row| self.spectrum(row, precision)).collect()
    }

    /// `first` plus the products of the `pairs`, modulo t^`precision`.
    pub(super) fn sum<'s>(
        self,
        first: &[Lanes],
        pairs: impl Iterator<Item = (&'s Spectrum, &'s Spectrum)>,
        precision: usize,
    ) -> Result<Series> {
        let (length, first) = (self.roots.len(), &first[..first.len().min(precision)]);
        let pairs: SmallVec<[_; 32]> =
            pairs.map(|(a, b)| [&a.0[..], &b.0[..]]).filter(|[a, b]| a.len().min(b.len()) > 0).collect();
        let reach = pairs.iter().map(|[a, b]| (a.len() + b.len()) * length).max().unwrap_or(0).min(precision);
        let mut sum = Vec::with_capacity(reach.max(first.len()));
        sum.extend_from_slice(first);
        let (mut factors, mut values) = (SmallVec::<[_; 64]>::new(), self.scratch.borrow_mut());
        for (block, start) in (0..reach).step_by(length).enumerate() {
            factors.clear();
            for [a, b] in &pairs {
                for n in (block + 1).saturating_sub(b.len())..a.len().min(block + 1) {
                    if !a[n].is_empty() && !b[block - n].is_empty() {
                        factors.push([&a[n][..], &b[block - n][..]]);
                    }
                }
            }
            if factors.len() * length >= 1 << 12 {
                self.ring.context.check()?;
            }
            if !factors.is_empty() {
                work::count(self.transform_work() + factors.len() * (4 + length));
                sum.resize(sum.len().max(reach.min(start + 2 * length - 1)), Lanes::ZERO);
                values.clear();
                values.resize(2 * length, Lanes::ZERO);
                add_products(self.ring, &mut sum[start..], &factors, &mut values, self.roots, self.scale);
            }
        }
        Ok(sum)
    }
}

kernel! {
    /// The values of a block at twice as many roots of unity as there are `roots`. `values` is scratch.
    fn forward(ops, block: &[Lanes], roots: &[Lanes], values: &mut Vec<Lanes>) -> Vec<Lanes> {
        if let [_] = roots {
            return vec![ops.packed(block[0], block[0])];
        }
        // Each half of the values comes from the block itself, by the nodes under one of the two at the top.
        let mut packed = Vec::with_capacity(roots.len());
        for top in 0..2 {
            values.clear();
            values.extend_from_slice(block);
            values.resize(roots.len(), Lanes::ZERO);
            let (mut nodes, mut quarter) = (1, roots.len() / 4);
            if roots.len().ilog2().is_multiple_of(2) {
                let (low, high) = values.split_at_mut(2 * quarter);
                for (x, y) in low.iter_mut().zip(high) {
                    (*x, *y) = ops.split(*x, *y, roots[top]);
                }
                (nodes, quarter) = (2, quarter / 2);
            }
            while quarter > 0 {
                for (node, part) in (top * nodes..).zip(values.chunks_exact_mut(4 * quarter)) {
                    let (root, left, right) = (roots[node], roots[2 * node], roots[2 * node + 1]);
                    let [w, x, y, z] = quarters(part);
                    for n in 0..quarter {
                        let ((s, u), (t, v)) = (ops.split(w[n], y[n], root), ops.split(x[n], z[n], root));
                        ((w[n], x[n]), (y[n], z[n])) = (ops.split(s, t, left), ops.split(u, v, right));
                    }
                }
                (nodes, quarter) = (4 * nodes, quarter / 4);
            }
            for (&[x, y], &root) in values.as_chunks::<2>().0.iter().zip(&roots[top * nodes..]) {
                let (x, y) = ops.split(x, y, root);
                packed.push(ops.packed(x, y));
            }
        }
        packed
    }
}

kernel! {
    /// Adds the products of the blocks with these transforms to `sum`, as far as it reaches. `values` holds zeros.
    fn add_products(
        ops, sum: &mut [Lanes], factors: &[[&[Lanes]; 2]], values: &mut [Lanes], roots: &[Lanes], scale: &Lanes,
    ) {
        let (sums, (fours, rest)) = (values.as_chunks_mut::<2>().0, factors.as_chunks::<4>());
        for pairs in fours {
            ops.accumulate(sums, pairs);
        }
        match *rest {
            [a] => ops.accumulate(sums, &[a]),
            [a, b] => ops.accumulate(sums, &[a, b]),
            [a, b, c] => ops.accumulate(sums, &[a, b, c]),
            _ => {}
        }
        // This is −1/r for a node's r.
        let minus_one = ops.neg(ops.one);
        let inverse = |node: usize| if node == 0 { &minus_one } else { &roots[node ^ ((1 << node.ilog2()) - 1)] };
        for (node, [x, y]) in sums.iter_mut().enumerate() {
            (*x, *y) = ops.join(ops.reduce_lazily(*x), ops.reduce_lazily(*y), *inverse(node));
        }
        let (mut quarter, scale) = (2, *scale);
        while 4 * quarter <= values.len() {
            for (node, part) in values.chunks_exact_mut(4 * quarter).enumerate() {
                let (root, left, right) = (*inverse(node), *inverse(2 * node), *inverse(2 * node + 1));
                let [w, x, y, z] = quarters(part);
                for n in 0..quarter {
                    let ((s, t), (u, v)) = (ops.join(w[n], x[n], left), ops.join(y[n], z[n], right));
                    ((w[n], y[n]), (x[n], z[n])) = (ops.join(s, u, root), ops.join(t, v, root));
                }
            }
            quarter *= 4;
        }
        if quarter < values.len() {
            let (low, high) = values.split_at_mut(quarter);
            for (x, y) in low.iter_mut().zip(high) {
                (*x, *y) = ops.join(*x, *y, minus_one);
            }
        }
        for (c, &value) in sum.iter_mut().zip(&*values) {
            *c = ops.add(*c, ops.mul(value, scale));
        }
    }
}

#[inline(always)]
fn quarters(values: &mut [Lanes]) -> [&mut [Lanes]; 4] {
    let quarter = values.len() / 4;
    let (low, high) = values.split_at_mut(2 * quarter);
    let ((w, x), (y, z)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    [w, x, y, z]
}

impl Ring {
    /// 1/`series` modulo t^`precision`, in quadratic time. It is zero in a lane where the constant term is.
    pub(super) fn reciprocal(&self, series: &[Lanes], precision: usize) -> Series {
        let first = self.inverse(series[0]);
        let mut weights = self.scaled(&series[1..series.len().min(precision)], self.neg(first));
        weights.reverse();
        work::count(precision * (5 + weights.len() / 2));
        recur(self, &first, &weights, precision)
    }
}

kernel! {
    /// The sequence in which each term is the sum of the last ones times the `weights`.
    fn recur(ops, first: &Lanes, weights: &[Lanes], length: usize) -> Series {
        let mut terms = Vec::with_capacity(length);
        terms.push(*first);
        for n in 1..length {
            let count = n.min(weights.len());
            let next = ops.dot(&terms[n - count..], &weights[weights.len() - count..]);
            terms.push(next);
        }
        terms
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::context::Context;
    use crate::arithmetic::field::Modular;
    use crate::arithmetic::random::Random;
    use crate::arithmetic::words::vector::testing::on_every_path;

    #[test]
    fn sums_of_products_agree_with_the_schoolbook_on_every_vector_path() {
        on_every_path(compare_with_the_schoolbook);
    }

    fn compare_with_the_schoolbook() {
        let (context, random) = (&Context::default(), &mut Random::new(1));
        // The last rings have hardly any roots of unity.
        let few = [13, 1_073_741_783].map(|p| Ring::new([Modular::new(p); 8], context));
        for ring in [Ring::batch(0, context).unwrap()].into_iter().chain(few) {
            let long = if ring.primes[0].p() % 1024 == 1 { 2_100 } else { 40 };
            for (precision, count) in [(1, 1), (2, 3), (3, 9), (5, 2), (16, 17), (17, 1), (100, 4), (long, 1)] {
                let mut draw = || -> Series {
                    let (zeros, length) = (random.below(precision / 2 + 1), random.below(2 * precision));
                    let word =
                        |n| ring.residues(ring.primes.map(|prime| random.below(prime.p()) * u64::from(n >= zeros)));
                    (0..length).map(word).collect()
                };
                let (first, pairs) = (draw(), (0..count).map(|_| [draw(), draw()]).collect::<Vec<_>>());
                let (precision, mut plain) = (precision as usize, first.clone());
                pairs.iter().for_each(|[a, b]| ring.add_scaled(&mut plain, ring.one, &ring.product(a, b).unwrap()));
                let transforms = Transforms::new(&ring, 3 * precision);
                let blocks = transforms.blocks(precision);
                let spectra: Vec<_> = pairs.iter().map(|pair| blocks.spectra(pair, precision)).collect();
                let mut fast = blocks.sum(&first, spectra.iter().map(|pair| (&pair[0], &pair[1])), precision).unwrap();
                assert!(fast.len() <= precision);
                [&mut plain, &mut fast].into_iter().for_each(|series| series.resize(precision, Lanes::ZERO));
                assert_eq!(fast, plain, "{precision}");
            }
        }
    }
}
