//! The points that two curves share: the paper's recursion, with each point recorded.
//!
//! Where both curves are smooth the rest is one chain, as long as their intersection multiplicity, so it is measured
//! and not walked. What is too costly to reach is left out, and its parent marked as cut.

use super::germ::{FAR, Region};
use super::transforms::is_costly;
use super::{Goal, Node, Resolution, Sizes, Step};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::{Error, Result};
use crate::germs::blowup;
use crate::germs::blowup::chart::{Chart, near_points};
use crate::limits::Limit;

/// A chain of like points is walked one by one up to this length.
pub(crate) const LONGEST_SHOWN: u64 = 6;
/// A translated curve is kept in full if it is expected to fit in this many words.
pub(crate) const WHOLE_WORDS: u64 = 10_000;
/// One translation of this many words would use up all the [`WORK`].
const MOST_WORDS: u64 = 1 << 22;
/// How many degrees of a large curve are kept at first.
const FIRST_REACH: u64 = 12;
/// Up to this degree a curve is cut at a total degree, which reads best. Beyond it only the terms that are needed are
/// computed, since most of the others would come from expanding some huge power.
const EVEN_REACH: u64 = 1_024;
/// The precision up to which a chain is measured although the total already implies its length.
const CHECKED_PRECISION: u128 = 32;
/// The work after which what remains is left unlisted. It takes some seconds.
const WORK: u64 = 400_000_000;

type Tree<'a> = Resolution<'a, 2>;

struct Shared {
    total: u64,
    /// How many degrees of each curve are kept where it is first cut.
    reach: [u64; 2],
    /// The nodes that start a chain on which both curves are smooth.
    chains: Vec<usize>,
}

/// The shared points, each followed by its descendants, for curves whose multiplicity at `point` is `total`, finite and
/// positive. The sum is checked against it. Each curve is known below its precision. New generators avoid the
/// `taken` names.
pub(crate) fn shared_points(
    curves: [&Poly2; 2],
    precisions: [u64; 2],
    point: &[Elem; 2],
    total: u64,
    taken: &[String],
    k: &Field,
) -> Result<Vec<Node<2>>> {
    let sizes = Sizes { whole: WHOLE_WORDS, most: MOST_WORDS };
    walk(Tree { precisions, ..Tree::new(curves, point, taken, sizes) }, total, k)
}

/// The greatest sum of one curve's multiplicities along a chain of the points shared at the origin, unless some are too
/// costly to reach. `total` is as for [`shared_points`].
pub(crate) fn heaviest_chain(curves: [&Poly2; 2], total: u64, k: &Field) -> Result<Option<u64>> {
    // No curve is shown, so none is kept in full.
    let nodes = walk(Tree::new(curves, &[Elem::ZERO; 2], &[], Sizes { whole: 0, most: MOST_WORDS }), total, k)?;
    let mut sums: Vec<[u64; 2]> = Vec::new();
    for node in &nodes {
        let before = node.position.parent.map_or([0; 2], |parent| sums[parent]);
        sums.push([0, 1].map(|n| before[n] + node.multiplicities[n] * node.position.points));
    }
    Ok(sums.into_iter().flatten().max().filter(|_| nodes.iter().all(|node| !node.cut)))
}

fn walk(mut tree: Tree<'_>, total: u64, k: &Field) -> Result<Vec<Node<2>>> {
    let mut goal = Shared { total, reach: [FIRST_REACH; 2], chains: Vec::new() };
    tree.grow(&mut goal, k)?;
    goal.finish(&mut tree)?;
    Ok(tree.nodes)
}

/// `None` if the work would be too large. The multiplicity is known already, so that only shortens the listing.
fn if_affordable<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Limit(Limit::WorkingSize | Limit::Constant)) => Ok(None),
        result => result.map(Some),
    }
}

impl Goal<2> for Shared {
    fn reveal(&mut self, tree: &mut Tree<'_>, index: usize, bound: Option<u64>) -> Result<bool> {
        let mut look = || -> Result<bool> {
            for curve in 0..2 {
                self.transform(tree, index, curve)?;
                while tree.nodes[index].germs[curve].order().is_none() {
                    if tree.work >= WORK && index > 0 {
                        return Ok(false);
                    }
                    let degree = bound.or(tree.nodes[index].germs[curve].precision()).unwrap_or(0) + 1;
                    self.refine(tree, index, curve, Region::below(degree))?;
                }
            }
            Ok(tree.work < 2 * WORK || index == 0)
        };
        if index == 0 { look() } else { Ok(if_affordable(look())? == Some(true)) }
    }

    fn blow_up(&mut self, tree: &mut Tree<'_>, index: usize) -> Result<Vec<Step>> {
        let node = &mut tree.nodes[index];
        if is_transversal(node) {
            return Ok(Vec::new());
        }
        if node.streak > LONGEST_SHOWN {
            let runs = [Chart::X, Chart::Y].map(|chart| (chart, shared_run(node, chart)));
            // The last point of the run gets a node of its own, so that it is shown.
            if let Some((chart, length)) = runs.into_iter().find(|run| run.1 > 2) {
                return Ok(vec![node.run(chart, length.min(self.total) - 1)]);
            }
            if node.multiplicities == [1, 1] {
                self.chains.push(index);
                return Ok(Vec::new());
            }
        }
        let points = if_affordable(near_points(&node.germs.each_ref().map(|germ| &germ.polynomial), node.field()))?;
        node.cut = points.is_none();
        Ok(points.into_iter().flatten().map(|near| node.step(near)).collect())
    }
}

fn shared_run(node: &Node<2>, chart: Chart) -> u64 {
    node.germs[0].run(chart).min(node.germs[1].run(chart))
}

/// Whether both curves are smooth, with different tangents. This spares the last points the inverses of a gcd.
fn is_transversal(node: &Node<2>) -> bool {
    static ZERO: Elem = Elem::ZERO;
    let [[a, b], [c, d]] = node.germs.each_ref().map(|germ| {
        [0, 1].map(|j| germ.polynomial.jet(2).iter().find(|term| term.j == j).map_or(&ZERO, |term| &term.c))
    });
    node.field().mul(a, d) != node.field().mul(b, c)
}

impl Shared {
    /// Computes one curve at a node, up to the total degree that its parent allows.
    fn transform(&self, tree: &mut Tree<'_>, index: usize, curve: usize) -> Result<()> {
        let node = &tree.nodes[index];
        let inherited = node.position.parent.map(|parent| &tree.nodes[parent]).and_then(|parent| {
            let lost = parent.multiplicities[curve].saturating_mul(parent.position.points);
            Some(parent.germs[curve].precision()?.saturating_sub(lost))
        });
        let degree = inherited.unwrap_or(self.reach[curve] / if is_costly(node.field()) { 3 } else { 1 });
        tree.transform(index, curve, [degree; 2])?;
        let node = &mut tree.nodes[index];
        if node.near.slope.is_zero() && node.germs[curve].whole().is_none() {
            node.germs[curve] = node.germs[curve].jet(degree.min(tree.precisions[curve]), node.field());
        }
        tree.charge(index, curve);
        Ok(())
    }

    /// Learns more of one curve at a node. Repeating this brings all of `region` into sight.
    fn refine(&mut self, tree: &mut Tree<'_>, index: usize, curve: usize, region: Region) -> Result<()> {
        if self.reach[curve] >= EVEN_REACH {
            tree.ensure(index, curve, region)?.into_iter().for_each(|index| tree.charge(index, curve));
            return Ok(());
        }
        self.reach[curve] += self.reach[curve] / 2;
        let path: Vec<_> = tree.path(index).take_while(|&n| tree.nodes[n].germs[curve].whole().is_none()).collect();
        path.into_iter().rev().try_for_each(|index| self.transform(tree, index, curve))
    }

    /// The length of the chain from a node where both curves are smooth, if it shows to be below `limit`.
    fn measure(&mut self, tree: &mut Tree<'_>, index: usize, limit: u128) -> Result<Option<u64>> {
        loop {
            let node = &tree.nodes[index];
            // Along both curves x and y have at least these orders, so a term of weight w changes nothing below order w.
            let weights = [Chart::Y, Chart::X].map(|chart| u128::from(shared_run(node, chart).min(FAR)) + 1);
            let sights = node.germs.each_ref().map(|germ| germ.sight(weights));
            let below = sights[0].min(sights[1]).min(limit);
            let [f, g] = node.germs.each_ref().map(|germ| germ.terms_in(Region { weights, below }));
            let length = blowup::multiplicity(&f, &g, &[Elem::ZERO; 2], node.field())?.finite();
            let length = length.filter(|&length| u128::from(length) < below);
            if length.is_some() || below == limit || tree.work >= WORK {
                return Ok(length);
            }
            self.refine(tree, index, usize::from(sights[1] < sights[0]), Region { weights, below: below + 1 })?;
        }
    }

    /// Finds the lengths of the smooth chains, and checks the sum.
    fn finish(mut self, tree: &mut Tree<'_>) -> Result<()> {
        for limit in [CHECKED_PRECISION, u128::MAX] {
            let mut waiting = self.chains.len();
            for index in std::mem::take(&mut self.chains) {
                // The total gives the length of the last long chain.
                let needed =
                    if limit == CHECKED_PRECISION { !is_costly(tree.nodes[index].field()) } else { waiting > 1 };
                match if needed { if_affordable(self.measure(tree, index, limit))?.flatten() } else { None } {
                    Some(length) => (tree.nodes[index].position.points, waiting) = (length, waiting - 1),
                    None => self.chains.push(index),
                }
            }
        }
        let (nodes, total) = (&mut tree.nodes, self.total);
        let adds = |node: &Node<2>| {
            let [a, b] = node.multiplicities;
            [a, b, node.position.points].into_iter().fold(node.position.conjugates, u64::saturating_mul)
        };
        let sum = nodes.iter().map(adds).fold(0, u64::saturating_add);
        let is_cut = nodes.iter().any(|node| node.cut);
        let consistent = match (total.checked_sub(sum), &self.chains[..]) {
            (None, _) => false,
            (Some(0), []) => {
                // A search for tangents that was given up had none to find.
                nodes.iter_mut().for_each(|node| node.cut = false);
                true
            }
            (Some(_), []) => is_cut,
            (Some(rest), &[last]) if !is_cut => {
                let position = &mut nodes[last].position;
                position.points += rest / position.conjugates;
                rest % position.conjugates == 0
            }
            (Some(rest), chains) => {
                nodes.iter_mut().for_each(|node| node.cut &= rest > 0);
                chains.iter().for_each(|&index| nodes[index].cut = rest > 0);
                true
            }
        };
        let fault = || format!("the tree of blowups adds up to {sum}, but the multiplicity is {total}");
        if consistent { Ok(()) } else { Err(Error::Internal(fault())) }
    }
}
