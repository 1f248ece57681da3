//! The tree of infinitely near points that two curves share.

mod fold;
#[cfg(test)]
mod tests;

use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Point, check_same_plane};
use crate::error::{Error, Result};
use crate::germs::blowup::chart::NearPoint;
use crate::germs::resolution::Node;
use crate::germs::resolution::germ::{Germ, moved_in_full};
use crate::germs::resolution::setting::{unused_name, without_deadline};
use crate::germs::resolution::shared::{WHOLE_WORDS, shared_points};
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;
use crate::options::Options;

/// The blowups behind an intersection multiplicity, from [`explain`]. It prints as text.
#[derive(Clone, Debug)]
pub struct BlowupTree {
    pub(crate) curves: [Curve; 2],
    pub(crate) point: Point,
    /// The coordinates of the affine chart that holds the point. The charts of the blowups reuse the names.
    pub(crate) variables: [String; 2],
    multiplicity: Multiplicity,
    nodes: Vec<BlowupNode>,
    /// For an infinite multiplicity, the gcd of the curves, unless their degrees are too high for one.
    pub(crate) common_factor: Option<Poly2>,
    /// The curves with the point moved to the origin, unless that makes them large.
    pub(crate) centred: [Option<Poly2>; 2],
    /// Whether each curve passes through the point.
    pub(crate) incident: [bool; 2],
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
    pub(crate) germs: [Germ; 2],
    multiplicities: [u64; 2],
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
    fn new(Node { position, near, germs, multiplicities, cut, .. }: Node<2>, variables: &[String; 2]) -> Self {
        let (parent, conjugates, points) = (position.parent, position.conjugates, position.points);
        Self { parent, near, conjugates, points, germs, multiplicities, cut, variables: variables.clone() }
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
        self.multiplicities.into_iter().fold(self.conjugates.saturating_mul(self.points), u64::saturating_mul)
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
    let (f_chart, g_chart) = (f.in_chart(chart), g.in_chart(chart));
    let multiplicity = crate::germs::blowup::multiplicity(&f_chart, &g_chart, &at, &k)?;

    let mut names = if f.variables.len() >= g.variables.len() { f.variables.clone() } else { g.variables.clone() };
    if names.len() == 2 {
        names.push(unused_name(&["z", "w", "t"], &names, &k));
    }
    let variables = [usize::from(chart == 0), if chart == 2 { 1 } else { 2 }].map(|n| names[n].clone());
    let centred = [moved_in_full(&f_chart, &at, WHOLE_WORDS, &k)?, moved_in_full(&g_chart, &at, WHOLE_WORDS, &k)?];
    let mut tree = BlowupTree {
        curves: [f.clone(), g.clone()],
        point: point.clone(),
        variables,
        multiplicity,
        nodes: Vec::new(),
        common_factor: None,
        centred,
        incident: [true; 2],
    };
    match multiplicity {
        Multiplicity::Finite(0) => {
            // One of them misses the point, so a value that is too large to compute can only be left out.
            tree.incident = [&f_chart, &g_chart].map(|f| f.evaluate(&at, &k).ok().is_none_or(|value| value.is_zero()));
        }
        Multiplicity::Finite(total) => {
            let nodes = shared_points([&f_chart, &g_chart], &at, total, &names, &k)?;
            tree.nodes = fold::fold(nodes.into_iter().map(|node| BlowupNode::new(node, &tree.variables)).collect());
        }
        Multiplicity::Infinite => match f_chart.gcd(&g_chart, &k) {
            Ok(common) => tree.common_factor = Some(common.unit_normal(&k)),
            Err(Error::Limit(Limit::WorkingSize)) => {}
            Err(error) => return Err(error),
        },
    }
    for node in &mut tree.nodes {
        node.near.field = without_deadline(&node.near.field);
    }
    Ok(tree)
}
