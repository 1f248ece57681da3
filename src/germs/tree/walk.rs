//! The plain recursion again, recording each point. Three things keep it fast on large inputs, and none changes the tree.
//!
//! - A large strict transform is cut to its lowest terms, and computed again with more if its lowest form is out of sight.
//! - A run of like points at the origins of one chart only relabels exponents, so it is crossed in one step.
//! - Where both curves are smooth, the rest is one chain, as long as their intersection multiplicity.

use super::fold::LONGEST_SHOWN;
use super::{BlowupNode, Germ, unused_name};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::{Error, Result};
use crate::germs::blowup::chart::{Chart, NearPoint, near_points};

/// How many degrees of a large curve are kept at first.
const FIRST_REACH: u64 = 12;
/// Over a number field above this degree each term is dear, and only a third as many degrees are kept.
const CHEAP_DEGREE: usize = 3;
/// The precision up to which a chain is measured although the total already implies its length.
const CHECKED_PRECISION: u64 = 32;
/// The work, in products of words, after which what remains is left unlisted. It takes some seconds.
const WORK: u64 = 400_000_000;
/// What one blowup counts for in that work, however small its curves.
const WORK_PER_BLOWUP: u64 = 20_000;

struct Walk<'a> {
    curves: [&'a Poly2; 2],
    point: &'a [Elem; 2],
    /// Each node is followed by its descendants.
    nodes: Vec<BlowupNode>,
    /// How many degrees of each curve are kept where it is first cut.
    reach: [u64; 2],
    work: u64,
}

/// The shared points, for curves whose multiplicity at `point` is `total`, finite and positive.
/// New generators avoid the `taken` names.
pub(super) fn walk(
    curves: [&Poly2; 2],
    point: &[Elem; 2],
    k: &Field,
    total: u64,
    variables: &[String; 2],
    taken: &[String],
) -> Result<Vec<BlowupNode>> {
    let mut walk = Walk { curves, point, nodes: Vec::new(), reach: [FIRST_REACH; 2], work: 0 };
    let mut smooth_chains = Vec::new();
    // A point, its parent, and how many like points lead up to the parent.
    let mut stack = vec![(NearPoint::origin(Chart::X, k), None, 0)];
    while let Some((near, parent, streak)) = stack.pop() {
        k.check()?;
        let Some(index) = walk.add(near, parent, variables)? else { continue };
        let node = &walk.nodes[index];
        let is_like = parent.is_some_and(|parent| walk.nodes[parent].multiplicities == node.multiplicities);
        let streak = if is_like && node.near.conjugates == 1 { streak + 1 } else { 1 };
        if is_transversal(node) {
            continue;
        }
        if streak > LONGEST_SHOWN {
            let run = |chart| (chart, node.germs[0].run(chart).min(node.germs[1].run(chart)));
            if let Some((chart, length)) = [Chart::X, Chart::Y].map(run).into_iter().find(|run| run.1 > 2) {
                stack.push((NearPoint::origin(chart, node.field()), Some(index), streak));
                walk.nodes[index].points = length.min(total) - 1;
                continue;
            }
            if node.multiplicities == [1, 1] {
                smooth_chains.push(index);
                continue;
            }
        }
        let children = near_points(&[&node.germs[0].polynomial, &node.germs[1].polynomial], node.field())?;
        let streak = if children.len() == 1 { streak } else { 0 };
        stack.extend(children.into_iter().rev().map(|near| (renamed(near, taken), Some(index), streak)));
    }
    walk.finish(smooth_chains, total)
}

fn is_dear(k: &Field) -> bool {
    k.characteristic() == 0 && k.degree() > CHEAP_DEGREE
}

/// Whether both curves are smooth, with different tangents. This spares the last points the inverses of a gcd.
fn is_transversal(node: &BlowupNode) -> bool {
    static ZERO: Elem = Elem::ZERO;
    let [[a, b], [c, d]] = node.germs.each_ref().map(|germ| {
        [0, 1].map(|j| germ.polynomial.jet(2).iter().find(|term| term.j == j).map_or(&ZERO, |term| &term.c))
    });
    node.field().mul(a, d) != node.field().mul(b, c)
}

/// The point, with a short name for the generator that it adjoins.
fn renamed(mut near: NearPoint, taken: &[String]) -> NearPoint {
    if near.conjugates > 1 {
        let below = near.field.subfield(near.field.height() - 1);
        let name = unused_name(["a", "b", "c", "d", "e"], taken, &below);
        near.field = below.adjoin(&name, &near.field.levels()[below.height() as usize].modulus);
    }
    near
}

impl Walk<'_> {
    /// Adds the node for a point and returns its index. If the work is spent first, the tree is cut at the parent.
    fn add(&mut self, near: NearPoint, parent: Option<usize>, variables: &[String; 2]) -> Result<Option<usize>> {
        let index = self.nodes.len();
        let unknown = Germ { polynomial: Poly2::ZERO, precision: Some(0) };
        self.nodes.push(BlowupNode {
            parent,
            conjugates: near.conjugates * parent.map_or(1, |parent| self.nodes[parent].conjugates),
            near,
            points: 1,
            germs: [unknown.clone(), unknown],
            multiplicities: [0; 2],
            cut: false,
            variables: variables.clone(),
        });
        for curve in 0..2 {
            self.transform(index, curve)?;
            while self.nodes[index].germs[curve].order().is_none() && (self.work < WORK || parent.is_none()) {
                self.refine(index, curve)?;
            }
        }
        let orders = self.nodes[index].germs.each_ref().map(Germ::order);
        match (orders, parent) {
            ([Some(a), Some(b)], _) if self.work < 2 * WORK || parent.is_none() => {
                self.nodes[index].multiplicities = [a, b];
                Ok(Some(index))
            }
            _ => {
                self.nodes.pop();
                self.nodes[parent.unwrap_or(0)].cut = true;
                Ok(None)
            }
        }
    }

    /// Computes one curve at a node from that curve at its parent.
    fn transform(&mut self, index: usize, curve: usize) -> Result<()> {
        let node = &self.nodes[index];
        let reach = self.reach[curve] / if is_dear(node.field()) { 3 } else { 1 };
        let germ = match node.parent.map(|parent| &self.nodes[parent]) {
            Some(parent) => parent.germs[curve].blown_up(&node.near, parent.points, reach)?,
            None => Germ::at(self.curves[curve], self.point, reach, node.field())?,
        };
        let passes = if node.near.slope.is_zero() { 1 } else { germ.polynomial.degree_y() + 1 };
        self.work += WORK_PER_BLOWUP + germ.words(node.field()) * passes;
        self.nodes[index].germs[curve] = germ;
        Ok(())
    }

    /// Raises the precision of one curve at a node, starting again from the last ancestor that has it in full.
    fn refine(&mut self, index: usize, curve: usize) -> Result<()> {
        let ancestors = std::iter::successors(Some(index), |&index| self.nodes[index].parent);
        let path: Vec<_> = ancestors.take_while(|&index| self.nodes[index].germs[curve].precision.is_some()).collect();
        self.reach[curve] += self.reach[curve] / 2;
        path.into_iter().rev().try_for_each(|index| self.transform(index, curve))
    }

    /// The length of the chain from a node where both curves are smooth, if it shows below the precision `limit`.
    fn measure(&mut self, index: usize, limit: u64) -> Result<Option<u64>> {
        loop {
            let node = &self.nodes[index];
            let precisions = node.germs.each_ref().map(|germ| germ.precision.unwrap_or(u64::MAX));
            let precision = precisions[0].min(precisions[1]).min(limit);
            let [f, g] =
                node.germs.each_ref().map(|germ| Poly2::from_distinct(germ.polynomial.jet(precision).to_vec()));
            let length = crate::germs::blowup::multiplicity(&f, &g, &[Elem::ZERO; 2], node.field())?.finite();
            let length = length.filter(|&length| length < precision);
            if length.is_some() || precision == limit || self.work >= WORK {
                return Ok(length);
            }
            self.refine(index, usize::from(precisions[1] < precisions[0]))?;
        }
    }

    /// Finds the lengths of the smooth chains, and checks the sum.
    fn finish(mut self, mut chains: Vec<usize>, total: u64) -> Result<Vec<BlowupNode>> {
        for limit in [CHECKED_PRECISION, u64::MAX] {
            let mut waiting = chains.len();
            for index in std::mem::take(&mut chains) {
                // The total gives the length of the last long chain.
                let needed = if limit == CHECKED_PRECISION { !is_dear(self.nodes[index].field()) } else { waiting > 1 };
                match if needed { self.measure(index, limit)? } else { None } {
                    Some(length) => (self.nodes[index].points, waiting) = (length, waiting - 1),
                    None => chains.push(index),
                }
            }
        }
        let sum = self.nodes.iter().map(BlowupNode::contribution).fold(0, u64::saturating_add);
        let is_cut = self.nodes.iter().any(|node| node.cut);
        let consistent = match (total.checked_sub(sum), &chains[..]) {
            (None, _) => false,
            (Some(rest), []) => (rest > 0) == is_cut,
            (Some(rest), &[last]) if !is_cut => {
                let node = &mut self.nodes[last];
                node.points += rest / node.conjugates;
                rest % node.conjugates == 0
            }
            (Some(rest), _) => {
                chains.iter().for_each(|&index| self.nodes[index].cut = rest > 0);
                rest > 0 || !is_cut
            }
        };
        if !consistent {
            return Err(Error::Internal(format!(
                "the tree of blowups adds up to {sum}, but the multiplicity is {total}"
            )));
        }
        Ok(self.nodes)
    }
}
