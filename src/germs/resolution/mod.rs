//! The tree of infinitely near points of some curves (`docs/mathematics/resolution.md`).
//!
//! There is one walk, [`Resolution::grow`], and a [`Goal`] says how far it goes: [`shared`] blows up until two curves
//! have parted, and [`embedded`] until one curve has normal crossings. A node stands for a whole orbit of conjugate
//! points, or for a run of like points, so neither a splitting field nor a huge exponent costs anything.

pub(crate) mod cluster;
pub(crate) mod embedded;
pub(crate) mod germ;
mod lacunary;
pub(crate) mod setting;
pub(crate) mod shared;
#[cfg(test)]
mod tests;
mod transforms;
mod tschirnhaus;

use germ::Germ;
use setting::unused_name;

use crate::arithmetic::circuit::EXACT;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::Result;
use crate::germs::blowup::chart::{Chart, NearPoint};
use crate::limits::Limit;

/// The most nodes in a tree. They take about half a gigabyte.
const MAX_NODES: usize = 1 << 21;

/// Infinitely near points of `N` curves, with the strict transforms there.
pub(crate) struct Resolution<'a, const N: usize> {
    curves: [&'a Poly2; N],
    /// The degree below which each curve is known. One that is not [`EXACT`] has the origin as its point.
    precisions: [u64; N],
    pub(crate) point: &'a [Elem; 2],
    /// A node comes after its parent, and the walk puts each node's descendants right after it.
    pub(crate) nodes: Vec<Node<N>>,
    /// Names that the generator of a new field must avoid.
    taken: &'a [String],
    sizes: Sizes,
    /// What the strict transforms have cost so far, roughly in products of words.
    work: u64,
}

/// How large a translated curve may be, in words.
#[derive(Clone, Copy)]
struct Sizes {
    /// Up to this size it is kept in full.
    whole: u64,
    /// Even its lowest terms are refused beyond this size.
    most: u64,
}

/// Where a node lies among the exceptional lines. A line goes by the index of the node whose last point it replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    /// The first point is proximate to the parent's last.
    pub(crate) parent: Option<usize>,
    /// The second exceptional line through the first point, if that is a satellite point.
    pub(crate) satellite_of: Option<usize>,
    /// 1, or the length of a run: points of equal multiplicities, each the only one above the one before.
    pub(crate) points: u64,
    /// The exceptional line that a run follows, if it follows one. All its points are proximate to that line's.
    pub(crate) along: Option<usize>,
    /// The size of each point's orbit over the field of the curves.
    pub(crate) conjugates: u64,
}

/// An orbit of infinitely near points, or a run of them.
pub(crate) struct Node<const N: usize> {
    pub(crate) position: Position,
    /// The first point, on the exceptional line of the parent. For the root, only the field counts.
    pub(crate) near: NearPoint,
    /// A polynomial in x without a constant term, and mostly zero. The coordinates at the point are x and y − `shift`(x).
    pub(crate) shift: Poly2,
    /// The strict transforms, with the first point as their origin.
    pub(crate) germs: [Germ; N],
    pub(crate) multiplicities: [u64; N],
    /// How many nodes in a row have these multiplicities, up to and including this one.
    streak: u64,
    /// Whether the node hands all its terms on to its only child and keeps none, so that a chain of thousands of points
    /// takes the memory of one.
    is_passing: bool,
    /// Whether points that follow this one were too costly to find.
    pub(crate) cut: bool,
}

/// A point that is yet to be visited.
struct Step {
    near: NearPoint,
    shift: Poly2,
    /// No curve has a higher multiplicity there.
    bound: u64,
}

impl Step {
    fn new(near: NearPoint, bound: u64) -> Self {
        Self { near, shift: Poly2::ZERO, bound }
    }
}

/// What a walk is for.
trait Goal<const N: usize> {
    /// Computes the curves at a new node until their lowest forms are in sight, or gives up with `false`.
    /// Only the root comes without a `bound` on its multiplicities.
    fn reveal(&mut self, tree: &mut Resolution<'_, N>, index: usize, bound: Option<u64>) -> Result<bool>;

    /// The points above a node that are to be visited. It may first make the node a run.
    fn blow_up(&mut self, tree: &mut Resolution<'_, N>, index: usize) -> Result<Vec<Step>>;
}

impl<'a, const N: usize> Resolution<'a, N> {
    fn new(curves: [&'a Poly2; N], point: &'a [Elem; 2], taken: &'a [String], sizes: Sizes) -> Self {
        Self { curves, precisions: [EXACT; N], point, nodes: Vec::new(), taken, sizes, work: 0 }
    }

    /// Walks from the point, depth first. The tree may be deeper than the call stack, so there is no recursion.
    fn grow(&mut self, goal: &mut impl Goal<N>, k: &Field) -> Result<()> {
        let mut pending = vec![(Step::new(NearPoint::origin(Chart::X, k), 0), None)];
        while let Some((Step { near, shift, bound }, parent)) = pending.pop() {
            k.check()?;
            let index = self.push(near, parent)?;
            self.nodes[index].shift = shift;
            if !goal.reveal(self, index, parent.map(|_| bound))? {
                self.nodes.pop();
                self.nodes[parent.unwrap_or(0)].cut = true;
                continue;
            }
            let multiplicities = self.nodes[index].germs.each_ref().map(|germ| germ.order().unwrap_or(0));
            let like = parent.map(|parent| &self.nodes[parent]).filter(|node| node.multiplicities == multiplicities);
            self.nodes[index].streak = 1 + like.map_or(0, |node| node.streak);
            self.nodes[index].multiplicities = multiplicities;
            let steps = goal.blow_up(self, index)?;
            pending.extend(steps.into_iter().rev().map(|step| (step, Some(index))));
        }
        Ok(())
    }

    /// Adds a node at which nothing is known of the curves yet, and returns its index.
    fn push(&mut self, mut near: NearPoint, parent: Option<usize>) -> Result<usize> {
        if self.nodes.len() == MAX_NODES {
            return Err(Limit::WorkingSize.into());
        }
        if near.conjugates > 1 {
            let below = near.field.subfield(near.field.height() - 1);
            let name = unused_name(&["a", "b", "c", "d", "e"], self.taken, &below);
            near.field = below.adjoin(&name, &near.field.levels()[below.height() as usize].modulus);
        }
        let below = parent.map(|parent| &self.nodes[parent]);
        let position = Position {
            parent,
            satellite_of: below.filter(|_| near.slope.is_zero()).and_then(|node| node.line_towards(near.chart)),
            points: 1,
            along: None,
            conjugates: near.conjugates * below.map_or(1, |node| node.position.conjugates),
        };
        let germs = std::array::from_fn(|_| Germ::UNKNOWN);
        self.nodes.push(Node {
            position,
            near,
            shift: Poly2::ZERO,
            germs,
            multiplicities: [0; N],
            streak: 1,
            is_passing: false,
            cut: false,
        });
        Ok(self.nodes.len() - 1)
    }

    /// A node and then its ancestors, down to the root.
    pub(crate) fn path(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&index| self.nodes[index].position.parent)
    }
}

impl<const N: usize> Node<N> {
    pub(crate) fn field(&self) -> &Field {
        &self.near.field
    }

    /// The exceptional line, if it is one, whose direction is the origin of `chart`: y = 0 for [`Chart::X`].
    fn line_towards(&self, chart: Chart) -> Option<usize> {
        if chart == self.near.chart { self.position.satellite_of } else { self.position.parent }
    }

    /// Makes the node a run through the origins of `chart`, and returns the step to the point after it.
    fn run(&mut self, chart: Chart, points: u64) -> Step {
        (self.position.points, self.position.along) = (points, self.line_towards(chart));
        self.step(NearPoint::origin(chart, self.field()))
    }

    /// The step to a point above this one. A blowup never raises a multiplicity.
    fn step(&self, near: NearPoint) -> Step {
        Step::new(near, self.multiplicities.into_iter().max().unwrap_or(0))
    }
}
