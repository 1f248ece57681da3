//! The strict transforms at the nodes, computed as far as they are asked for.
//!
//! A blowup at the origin of a chart only relabels exponents, so it hands on all that is known. Only a translation
//! costs, and there a large curve is cut. A question about a node's terms becomes one about its parent's, and so on
//! down to an ancestor that can answer it.

use super::germ::{FAR, Germ, Region, moved_in_full};
use super::{Resolution, tschirnhaus};
use crate::arithmetic::circuit::EXACT;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::Result;
use crate::limits::Limit;

/// What one blowup counts for in the work, however small its curves.
const WORK_PER_BLOWUP: u64 = 20_000;
/// Over a number field above this degree each term is costly, and fewer are computed in advance.
const CHEAP_DEGREE: usize = 3;

pub(super) fn is_costly(k: &Field) -> bool {
    k.characteristic() == 0 && k.degree() > CHEAP_DEGREE
}

/// More than is needed, so that a curve is computed again only a few times however much is asked of it in the end.
fn ample(needed: u64, k: &Field) -> u64 {
    (needed + if is_costly(k) { needed / 4 } else { needed / 2 + 3 }).min(FAR)
}

impl<const N: usize> Resolution<'_, N> {
    /// Computes one curve at a node from that curve at its parent. If that takes a translation and the result is
    /// large, it is cut at these powers of x and y.
    pub(super) fn transform(&mut self, index: usize, curve: usize, extent: [u64; 2]) -> Result<()> {
        let node = &self.nodes[index];
        let (near, k) = (&node.near, node.field());
        let germ = match node.position.parent.map(|parent| &self.nodes[parent]) {
            None if self.precisions[curve] != EXACT => {
                Germ::at_point(self.curves[curve], self.point, extent[0].max(extent[1]).min(self.precisions[curve]), k)?
            }
            None => match moved_in_full(self.curves[curve], self.point, self.sizes.whole, k)? {
                Some(whole) => Germ::exact(whole),
                None => Germ::at_point(self.curves[curve], self.point, extent[0].max(extent[1]), k)?,
            },
            Some(parent) if near.slope.is_zero() => {
                parent.germs[curve].strict_transform(near.chart, parent.position.points, parent.multiplicities[curve])
            }
            Some(parent) if !node.shift.is_zero() => {
                let shift = node.shift.add(&Poly2::monomial(near.slope.clone(), 0, 0), k);
                tschirnhaus::transform(&parent.germs[curve], parent.multiplicities[curve], &shift, extent, k)?
            }
            Some(parent) => {
                let (below, point) = (&parent.germs[curve], [Elem::ZERO, near.slope.clone()]);
                let small = below.whole().filter(|f| f.terms().len() as u64 <= self.sizes.whole);
                let moved = small.map(|f| moved_in_full(&near.chart.strict_transform(f), &point, self.sizes.whole, k));
                match moved.transpose()?.flatten() {
                    Some(whole) => Germ::exact(whole),
                    None => below.at_slope(parent.multiplicities[curve], &near.slope, extent, self.sizes.most, k)?,
                }
            }
        };
        self.nodes[index].germs[curve] = germ;
        Ok(())
    }

    /// Counts the last [`transform`](Self::transform) of a curve at a node as work.
    pub(super) fn charge(&mut self, index: usize, curve: usize) {
        let node = &self.nodes[index];
        let passes = if node.near.slope.is_zero() { 1 } else { node.germs[curve].polynomial.degree_y() + 1 };
        self.work += WORK_PER_BLOWUP + node.germs[curve].words(node.field()) * passes;
    }

    /// Makes all the terms in `region` known, for one curve at a node. Returns the nodes that were computed again.
    pub(crate) fn ensure(&mut self, index: usize, curve: usize, region: Region) -> Result<Vec<usize>> {
        self.extend(index, curve, region, ample)
    }

    /// Computes the first curve at a node until its lowest form is in sight, starting with the terms below `degree`.
    pub(super) fn reveal_lowest_form(&mut self, index: usize, mut degree: u64) -> Result<()> {
        while self.nodes[index].germs[0].order().is_none() {
            self.ensure(index, 0, Region::below(degree))?;
            degree = degree.max(self.nodes[index].germs[0].precision().unwrap_or(0)) + 1;
        }
        Ok(())
    }

    /// As [`ensure`](Self::ensure), for a caller whose requests grow quickly by themselves.
    pub(super) fn ensure_just(&mut self, index: usize, curve: usize, region: Region) -> Result<()> {
        self.extend(index, curve, region, |needed, _| needed).map(drop)
    }

    fn extend(
        &mut self,
        index: usize,
        curve: usize,
        region: Region,
        margin: fn(u64, &Field) -> u64,
    ) -> Result<Vec<usize>> {
        let path = self.shortfall(index, curve, region);
        for &(index, needed) in path.iter().rev() {
            let node = &self.nodes[index];
            node.field().check()?;
            // No extent ever shrinks, so each lowest form on the way stays in sight.
            let mut extent = [0, 1].map(|n| margin(needed[n], node.field()).max(node.germs[curve].extent()[n]));
            let passing = node.position.parent.filter(|&parent| self.nodes[parent].is_passing);
            if let Some(precision) = passing.and_then(|parent| self.nodes[parent].germs[curve].precision()) {
                extent = extent.map(|extent| extent.max(precision));
            }
            self.transform(index, curve, extent)?;
            if let Some(parent) = passing {
                self.nodes[parent].germs[curve].release();
            }
        }
        match self.nodes[index].germs[curve].knows(region) {
            true => Ok(path.into_iter().map(|(index, _)| index).collect()),
            false => Err(Limit::WorkingSize.into()),
        }
    }

    /// Computes the curves below a total degree at a new node that will get no children, and so needs no more.
    pub(crate) fn compute_leaf(&mut self, leaf: usize, degree: u64) -> Result<()> {
        let Some(parent) = self.nodes[leaf].position.parent else { return Ok(()) };
        for curve in 0..N {
            self.ensure(parent, curve, Region::below(degree + self.nodes[parent].multiplicities[curve]))?;
            self.transform(leaf, curve, [degree; 2])?;
        }
        Ok(())
    }

    /// The nodes from `index` down that know too little, each with the extent that it needs.
    fn shortfall(&self, index: usize, curve: usize, mut region: Region) -> Vec<(usize, [u64; 2])> {
        let mut path = Vec::new();
        for index in self.path(index) {
            let node = &self.nodes[index];
            if node.germs[curve].knows(region) {
                break;
            }
            path.push((index, region.extent()));
            let Some(parent) = node.position.parent.map(|parent| &self.nodes[parent]) else { break };
            let m = parent.multiplicities[curve];
            region = match node.near.slope.is_zero() {
                true => region.before(node.near.chart, parent.position.points, m),
                false => Region::below(region.extent()[0] + m),
            };
            // A released chain is walked in full each time, so it asks for enough to make that worth while.
            if node.germs[curve].is_released && !parent.germs[curve].is_released {
                region.below = region.below.saturating_add(region.below / 4);
            }
        }
        path
    }
}
