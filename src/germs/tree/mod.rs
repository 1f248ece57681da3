//! The tree of infinitely near points that two curves share, or that resolve one.

mod fold;
mod formula;
mod single;
#[cfg(test)]
mod tests;

pub use single::{ResolutionTree, explain_resolution};

use crate::arithmetic::circuit::EXACT;
use crate::arithmetic::context::within_limits;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Point, check_same_plane};
use crate::error::Result;
use crate::germs::blowup;
use crate::germs::blowup::chart::NearPoint;
use crate::germs::formula::Local;
use crate::germs::resolution::Node;
use crate::germs::resolution::germ::{Germ, moved_in_full};
use crate::germs::resolution::setting::{unused_name, without_deadline};
use crate::germs::resolution::shared::{WHOLE_WORDS, shared_points};
use crate::multiplicity::Multiplicity;
use crate::options::Options;

/// The blowups behind an intersection multiplicity, from [`explain`]. It prints as text.
#[derive(Clone, Debug)]
pub struct BlowupTree {
    /// There are two, except inside a [`ResolutionTree`]. That has one, and its delta as the multiplicity.
    pub(crate) curves: Vec<Curve>,
    pub(crate) point: Point,
    /// The coordinates of the affine chart that holds the point. The charts of the blowups reuse the names.
    pub(crate) variables: [String; 2],
    multiplicity: Multiplicity,
    nodes: Vec<BlowupNode>,
    /// For an infinite multiplicity, the gcd of the curves, unless their degrees are too high for one.
    pub(crate) common_factor: Option<Poly2>,
    /// The curves with the point moved to the origin, unless that makes them large.
    pub(crate) centred: Vec<Option<Poly2>>,
    /// Whether each curve passes through the point.
    pub(crate) incident: [bool; 2],
    /// Whether the nodes leave out factors of a formula that do not vanish at the point.
    pub(crate) omits_units: bool,
}

/// A point that both curves pass through, standing for all its conjugates; or a folded chain of like points.
#[derive(Clone, Debug)]
pub struct BlowupNode {
    parent: Option<usize>,
    /// Where the point lies on the exceptional line of its parent. For the root, only the field counts.
    pub(crate) near: NearPoint,
    conjugates: u64,
    points: u64,
    /// The strict transforms, with the point as their origin.
    pub(crate) germs: Vec<Germ>,
    /// The second is 0 if there is one curve.
    multiplicities: [u64; 2],
    /// The coordinates of the `germs` are x and y − `shift`(x). It is zero but in a long chain of one curve.
    pub(crate) shift: Poly2,
    /// Whether any of the points that the node stands for has a shift.
    pub(crate) is_straightened: bool,
    /// Whether the point lies on two exceptional lines.
    pub(crate) is_satellite: bool,
    /// How many branches of a single curve are resolved by the blowup of one such point.
    pub(crate) exits: u64,
    /// Whether shared points follow this one that the tree does not list.
    pub(crate) cut: bool,
    pub(crate) variables: [String; 2],
}

impl BlowupTree {
    /// The intersection multiplicity. If finite, it is the sum of the nodes' contributions and [`unlisted`](Self::unlisted).
    pub fn multiplicity(&self) -> Multiplicity {
        self.multiplicity
    }

    /// The shared points, each followed by its descendants. There are none if the multiplicity is 0 or infinite.
    pub fn nodes(&self) -> &[BlowupNode] {
        &self.nodes
    }

    /// What the points add that lie too deep to be listed. This is 0 for all but very large inputs.
    pub fn unlisted(&self) -> u64 {
        self.multiplicity
            .finite()
            .map_or(0, |total| total - self.nodes.iter().map(BlowupNode::contribution).sum::<u64>())
    }

    /// For each node, the indices of its children.
    pub(crate) fn children(&self) -> Vec<Vec<usize>> {
        children(&self.nodes)
    }
}

fn children(nodes: &[BlowupNode]) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        if let Some(parent) = node.parent {
            children[parent].push(index);
        }
    }
    children
}

impl BlowupNode {
    fn new<const N: usize>(node: Node<N>, variables: &[String; 2]) -> Self {
        let Node { position, mut near, shift, germs, multiplicities, cut, .. } = node;
        near.field = without_deadline(&near.field);
        Self {
            parent: position.parent,
            near,
            conjugates: position.conjugates,
            points: position.points,
            germs: germs.into(),
            multiplicities: [0, 1].map(|n| multiplicities.get(n).copied().unwrap_or(0)),
            is_straightened: !shift.is_zero(),
            shift,
            is_satellite: position.satellite_of.is_some(),
            exits: 0,
            cut,
            variables: variables.clone(),
        }
    }

    /// The index in [`BlowupTree::nodes`] of the point whose blowup shows this one; `None` for the root.
    pub fn parent(&self) -> Option<usize> {
        self.parent
    }

    /// The field that the point's coordinates generate, with those of its ancestors.
    pub fn field(&self) -> &Field {
        &self.near.field
    }

    /// The number of conjugates of the point over the curves' field, itself included.
    pub fn conjugates(&self) -> u64 {
        self.conjugates
    }

    /// 1, or the length of a folded chain. Each point of a chain is the only child of the one before, and all have the
    /// same field and multiplicities. The node describes the first, and its children are those of the last.
    pub fn points(&self) -> u64 {
        self.points
    }

    /// The multiplicities of the two strict transforms at the point.
    pub fn multiplicities(&self) -> [u64; 2] {
        self.multiplicities
    }

    /// The product of the two multiplicities, the number of conjugates and the number of points.
    pub fn contribution(&self) -> u64 {
        let each = match (self.multiplicities, self.germs.len()) {
            ([m, _], 1) => m * (m - 1) / 2,
            ([m, n], _) => m.saturating_mul(n),
        };
        each.saturating_mul(self.conjugates).saturating_mul(self.points)
    }
}

/// Returns the tree of the infinitely near points that `f` and `g` share at `point`.
///
/// The sum over the tree is checked against the multiplicity that the blowup method computes with its shortcuts.
/// The method that `options` names plays no part.
///
/// ```
/// use imult::{Field, Options, Parser, Point, TreeFormat, explain};
///
/// let field = Field::rationals();
/// let [f, g] = Parser::new(&field).curves(["y^2 - x^3", "y^2 + x^3"])?.curves;
/// let tree = explain(&f, &g, &Point::origin(&field), &Options::default())?;
/// let steps: Vec<_> = tree.nodes().iter().map(|node| node.multiplicities()).collect();
/// assert_eq!(steps, [[2, 2], [1, 1], [1, 1]]);
/// assert!(tree.render(TreeFormat::Text).ends_with("I = 2·2 + 1·1 + 1·1 = 6\n"));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// As for [`intersection_multiplicity`](crate::intersection_multiplicity).
pub fn explain(f: &Curve, g: &Curve, point: &Point, options: &Options) -> Result<BlowupTree> {
    check_same_plane(&[f, g], Some(point))?;
    let k = f.field.with_context(options.start());
    let (chart, at) = point.in_chart()?;
    let mut names = if f.variables.len() >= g.variables.len() { f.variables.clone() } else { g.variables.clone() };
    if names.len() == 2 {
        names.push(unused_name(&["z", "w", "t"], &names, &k));
    }
    let variables = [usize::from(chart == 0), if chart == 2 { 1 } else { 2 }].map(|n| names[n].clone());
    let mut tree = BlowupTree {
        curves: vec![f.clone(), g.clone()],
        point: point.clone(),
        variables,
        multiplicity: Multiplicity::Infinite,
        nodes: Vec::new(),
        common_factor: None,
        centred: vec![None, None],
        incident: [true; 2],
        omits_units: false,
    };
    match (f.terms_in(chart), g.terms_in(chart)) {
        (Some(f), Some(g)) => tree.grow([&f, &g], &at, &names, &k)?,
        _ => tree.grow_from_formulas(&Local::new(&[f, g], point, &k)?, &names)?,
    }
    Ok(tree)
}

impl BlowupTree {
    /// Fills in an empty tree, for curves with these equations. New generators avoid the `taken` names.
    fn grow(&mut self, [f, g]: [&Poly2; 2], at: &[Elem; 2], taken: &[String], k: &Field) -> Result<()> {
        self.multiplicity = blowup::multiplicity(f, g, at, k)?;
        self.centred = vec![moved_in_full(f, at, WHOLE_WORDS, k)?, moved_in_full(g, at, WHOLE_WORDS, k)?];
        match self.multiplicity {
            Multiplicity::Finite(0) => {
                // One of them misses the point, so a value that is too large to compute can only be left out.
                self.incident = [f, g].map(|f| f.evaluate(at, k).ok().is_none_or(|value| value.is_zero()));
            }
            Multiplicity::Finite(total) => self.list(shared_points([f, g], [EXACT; 2], at, total, taken, k)?),
            Multiplicity::Infinite => self.common_factor = within_limits(f.gcd(g, k))?.map(|gcd| gcd.unit_normal(k)),
        }
        Ok(())
    }

    fn list(&mut self, nodes: Vec<Node<2>>) {
        self.nodes = fold::fold(nodes.into_iter().map(|node| BlowupNode::new(node, &self.variables)).collect());
    }
}
