//! The blowups that resolve one curve, as a tree for a reader.

use super::{BlowupNode, BlowupTree, fold};
use crate::curve::{Curve, Point};
use crate::error::Result;
use crate::germs::branches::with_resolution;
use crate::germs::formula::Local;
use crate::germs::resolution::embedded::Detail;
use crate::germs::resolution::germ::Region;
use crate::germs::resolution::setting::chart_variables;
use crate::multiplicity::Multiplicity;
use crate::options::Options;

/// The minimal embedded resolution of a curve at a point, from [`explain_resolution`]. It prints as text.
#[derive(Clone, Debug)]
pub struct ResolutionTree(pub(crate) BlowupTree);

impl ResolutionTree {
    /// The delta invariant: the sum of m(m − 1)/2 over the multiplicities m of all the points.
    pub fn delta(&self) -> u64 {
        self.0.nodes.iter().map(BlowupNode::contribution).sum()
    }

    /// The number of branches, over the algebraic closure.
    pub fn branches(&self) -> u64 {
        self.0.branches()
    }

    /// The number of points that are blown up, over the algebraic closure. It is 0 at a smooth point and off the curve.
    pub fn blowups(&self) -> u64 {
        self.0.blowups()
    }
}

/// These are for a tree of one curve.
impl BlowupTree {
    pub(crate) fn branches(&self) -> u64 {
        self.nodes.iter().map(|node| node.exits * node.conjugates).sum()
    }

    pub(crate) fn blowups(&self) -> u64 {
        match self.multiplicity {
            Multiplicity::Finite(0) => 0,
            _ => self.nodes.iter().map(|node| node.points * node.conjugates).sum(),
        }
    }
}

/// Returns the blowups after which `f` is smooth above `point`, and has normal crossings with the exceptional lines.
/// This is [`explain`](crate::explain) for one curve.
///
/// ```
/// use imult::{Field, Options, Parser, Point, explain_resolution};
///
/// let field = Field::rationals();
/// let cusp = Parser::new(&field).curve("y^2 = x^3")?;
/// let tree = explain_resolution(&cusp, &Point::origin(&field), &Options::default())?;
/// assert_eq!((tree.blowups(), tree.delta(), tree.branches()), (3, 1, 1));
/// assert!(tree.to_string().contains("smooth, but tangent to the exceptional line"));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// As for [`branches`](crate::branches()).
pub fn explain_resolution(f: &Curve, point: &Point, options: &Options) -> Result<ResolutionTree> {
    let variables = chart_variables(&f.variables, point);
    let taken = [&f.variables[..], &variables].concat();
    with_resolution(f, point, &taken, Detail::Steps, options, |resolution, cluster, k| {
        let (mut tree, mut kept) = (resolution.tree, Vec::new());
        // A long chain has dropped its equations on the way, but its last point is shown.
        for centre in &cluster.centres {
            let m = centre.position.parent.map(|parent| (parent, cluster.centres[parent].multiplicity));
            if let Some((parent, m)) = m.filter(|&(_, m)| m != centre.multiplicity) {
                tree.ensure(parent, 0, Region::below(m + 1))?;
                kept.push((parent, tree.nodes[parent].germs[0].clone()));
            }
        }
        let centred = vec![tree.nodes[0].germs[0].whole().cloned()];
        let nodes = tree.nodes.into_iter().zip(&cluster.centres);
        let mut nodes: Vec<_> = nodes
            .map(|(node, centre)| BlowupNode { exits: centre.exits, ..BlowupNode::new(node, &variables) })
            .collect();
        kept.into_iter().for_each(|(index, germ)| nodes[index].germs[0] = germ);
        Ok(ResolutionTree(BlowupTree {
            curves: vec![f.clone()],
            point: point.clone(),
            variables: variables.clone(),
            multiplicity: Multiplicity::Finite(cluster.delta()),
            incident: [!nodes.is_empty(); 2],
            nodes: fold::fold(nodes),
            common_factor: None,
            centred,
            omits_units: *k == f.field && f.formula().is_some() && Local::new(&[f], point, k)?.has_units,
        }))
    })
}
