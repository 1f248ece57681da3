//! The minimal embedded resolution of one curve: the blowups after which it is smooth, and crosses the exceptional
//! lines transversally and away from their corners.

use super::cluster::{Centre, Cluster};
use super::germ::{Germ, Region};
use super::shared::{LONGEST_SHOWN, WHOLE_WORDS};
use super::transforms::is_costly;
use super::{Goal, Node, Resolution, Sizes, Step, lacunary, tschirnhaus};
use crate::arithmetic::circuit::EXACT;
use crate::arithmetic::context::within_limits;
use crate::arithmetic::factor::{factor, squarefree};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, adjoin_root};
use crate::error::{Error, Result};
use crate::germs::blowup;
use crate::germs::blowup::chart::{Chart, NearPoint, slopes};
use crate::multiplicity::Multiplicity;

/// A curve of a few terms is translated in full, so that its huge exponents are crossed in one step. The most is half a
/// gigabyte.
const SIZES: Sizes = Sizes { whole: 24, most: 1 << 26 };
/// After this many like nodes in a row, a chain may go on for thousands, or for ever along a repeated component.
const LONG_STREAK: u64 = 16;
/// From this many like nodes in a row on, y is shifted by a series. The first shift has so many terms, and each further one
/// twice as many. One beyond the last number makes the chain long.
const SHIFT_STREAK: u64 = 4;
const FIRST_SHIFT: u64 = 8;
const LONG_SHIFT: u64 = 32;
/// A shift asks at once for the terms that all its points need. That is the more wasteful at a short chain the higher the
/// multiplicity is, so there it waits longer, and above this it is not tried.
const SHIFTED_MULTIPLICITY: u64 = 8;
/// A shift lays its rows out densely, so it is for curves up to this degree.
const SHIFTED_DEGREE: u64 = 1 << 12;
/// Up to this degree, a gcd is the quicker test for a repeated component.
const GCD_DEGREE: u64 = 1_000;

/// The resolution of one curve at a point. Its nodes are the points that are blown up; a smooth point counts as one.
pub(crate) struct Embedded<'a> {
    pub(crate) tree: Resolution<'a, 1>,
    /// Where the branches leave the tree, in the order of the nodes.
    pub(crate) exits: Vec<(usize, Exit)>,
    /// Whether a repeated component passes through the point. The tree then has little more than its root.
    is_repeated: bool,
}

/// Simple tangents at a node that are no exceptional lines. Each has one branch, which the node's blowup resolves, so
/// their slopes need not be found.
#[derive(Clone)]
pub(crate) enum Exit {
    /// The tangent at the origin of this chart.
    Axis(Chart),
    /// The tangents whose slopes are the roots of this squarefree polynomial. None is zero.
    Slopes(Poly),
}

/// What a resolution is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// The shape of the tree, so that a model may stand in for a strict transform.
    Shape,
    /// The equations too.
    Equations,
    /// Each step, for a reader: curves are kept whole for longer, and only the middle of a long chain is a run.
    Steps,
}

struct NormalCrossings {
    exits: Vec<(usize, Exit)>,
    /// Whether a repeated component passes through the point, once that is known.
    is_repeated: Option<bool>,
    /// The terms of the next shift in the present chain.
    shift_terms: u64,
    detail: Detail,
    /// The last node at which a model stood in. Above it, the points are no longer those of the given curve.
    modelled: Option<usize>,
}

impl<'a> Embedded<'a> {
    /// Resolves `f`, which is not zero, and is known below degree `precision`. A term beyond that is refused with the
    /// working size limit. New generators avoid the `taken` names.
    pub(crate) fn new(
        f: &'a Poly2,
        precision: u64,
        point: &'a [Elem; 2],
        taken: &'a [String],
        k: &Field,
    ) -> Result<Self> {
        Self::in_detail(Detail::Equations, f, precision, point, taken, k)
    }

    /// As [`new`](Self::new), in any detail.
    pub(crate) fn in_detail(
        detail: Detail,
        f: &'a Poly2,
        precision: u64,
        point: &'a [Elem; 2],
        taken: &'a [String],
        k: &Field,
    ) -> Result<Self> {
        let sizes = if detail == Detail::Steps { Sizes { whole: WHOLE_WORDS, ..SIZES } } else { SIZES };
        let mut tree = Resolution { precisions: [precision], ..Resolution::new([f], point, taken, sizes) };
        let mut goal =
            NormalCrossings { exits: Vec::new(), is_repeated: None, shift_terms: FIRST_SHIFT, detail, modelled: None };
        tree.grow(&mut goal, k)?;
        Ok(Self { tree, exits: goal.exits, is_repeated: goal.is_repeated == Some(true) })
    }

    /// The [`cluster`](Self::cluster) of `f`, and its terms of least degree at the point, up to a constant factor.
    /// Without the equations, a long chain may take far less.
    pub(crate) fn shape(f: &'a Poly2, point: &'a [Elem; 2], k: &Field) -> Result<(Option<Cluster>, Poly2)> {
        let this = Self::in_detail(Detail::Shape, f, EXACT, point, &[], k)?;
        Ok((this.cluster(), Poly2::from_distinct(this.tree.nodes[0].germs[0].polynomial.lowest_form().iter().cloned())))
    }

    /// The tree without its equations, its nodes under the same indices; `None` on a repeated component.
    pub(crate) fn cluster(&self) -> Option<Cluster> {
        let on_curve = self.tree.nodes.iter().filter(|node| node.multiplicities[0] > 0);
        let centre =
            |node: &Node<1>| Centre { position: node.position, multiplicity: node.multiplicities[0], exits: 0 };
        let mut centres: Vec<_> = on_curve.map(centre).collect();
        for (index, exit) in &self.exits {
            centres[*index].exits += exit.count();
        }
        (!self.is_repeated).then_some(Cluster { centres })
    }

    /// Adds a point above the node `index`, where the curve has left the tree, and returns the new node.
    pub(crate) fn follow(&mut self, index: usize, near: NearPoint) -> Result<usize> {
        let leaf = self.tree.push(near, Some(index))?;
        self.tree.nodes[leaf].multiplicities = [1];
        Ok(leaf)
    }
}

impl Exit {
    fn count(&self) -> u64 {
        match self {
            Self::Axis(_) => 1,
            Self::Slopes(slopes) => slopes.degree() as u64,
        }
    }

    /// One point of the exceptional line for each orbit of the tangents.
    pub(crate) fn points(&self, k: &Field) -> Result<Vec<NearPoint>> {
        match self {
            Self::Axis(chart) => Ok(vec![NearPoint::origin(*chart, k)]),
            Self::Slopes(slopes) => roots(slopes, k),
        }
    }
}

fn roots(slopes: &Poly, k: &Field) -> Result<Vec<NearPoint>> {
    let point = |p: &Poly| {
        let (field, slope) = adjoin_root(p, k);
        NearPoint { chart: Chart::X, slope, field, conjugates: p.degree() as u64 }
    };
    Ok(if slopes.degree() == 1 {
        vec![point(slopes)]
    } else {
        factor(slopes, k)?.iter().map(|p| point(&p.0)).collect()
    })
}

impl Goal<1> for NormalCrossings {
    fn reveal(&mut self, tree: &mut Resolution<'_, 1>, index: usize, bound: Option<u64>) -> Result<bool> {
        if self.is_repeated == Some(true) {
            return Ok(false);
        }
        if let Some(m) = bound.filter(|_| !tree.nodes[index].shift.is_zero()) {
            tree.ensure_just(index, 0, tschirnhaus::region(m, tree.nodes[index].shift.degree()))?;
        }
        // Most points are at most double.
        tree.reveal_lowest_form(index, bound.unwrap_or(2) + 1)?;
        Ok(true)
    }

    fn blow_up(&mut self, tree: &mut Resolution<'_, 1>, index: usize) -> Result<Vec<Step>> {
        let streak = tree.nodes[index].streak;
        if streak < SHIFT_STREAK {
            self.shift_terms = FIRST_SHIFT;
        }
        if self.detail == Detail::Shape
            && streak >= SHIFT_STREAK
            && streak.is_power_of_two()
            && tree.path(index).all(|n| Some(n) != self.modelled)
            && let Some(model) = lacunary::model(tree, index)?
        {
            if model.order() != Some(tree.nodes[index].multiplicities[0]) {
                return Err(Error::Internal("the model of a strict transform has another multiplicity".into()));
            }
            (tree.nodes[index].germs[0], self.modelled) = (Germ::exact(model), Some(index));
        } else if (streak > LONG_STREAK || self.shift_terms > LONG_SHIFT) && self.is_repeated.is_none() {
            self.is_repeated = Some(is_repeated(tree.curves[0], tree.point, tree.nodes[0].field())?);
        }
        let (node, exits) = (&mut tree.nodes[index], self.exits.len());
        let mut steps = self.tangents(node, index)?;
        node.is_passing = streak > LONG_STREAK && steps.len() == 1 && self.exits.len() == exits;
        if let [step] = &mut steps[..]
            && self.is_repeated != Some(true)
            && is_worth_a_shift(&tree.nodes[index], step, tree.curves[0])
        {
            let rows = tschirnhaus::region(step.bound, self.shift_terms).extent()[0];
            tree.ensure_just(index, 0, Region::below(rows + step.bound))?;
            step.shift = tschirnhaus::of_maximal_contact(
                &tree.nodes[index].germs[0].polynomial,
                step.bound,
                self.shift_terms,
                &step.near.field,
            )?;
            self.shift_terms *= 2;
        }
        Ok(steps)
    }
}

impl NormalCrossings {
    /// Sorts the tangents at a node into exits and steps.
    fn tangents(&mut self, node: &mut Node<1>, index: usize) -> Result<Vec<Step>> {
        let ([m], cone) = (node.multiplicities, node.germs[0].polynomial.lowest_form());
        let axes = [(Chart::X, cone[0].j), (Chart::Y, cone[cone.len() - 1].i)];
        let others = if cone.len() > 1 { Some(slopes(cone)?) } else { None };
        let mut steps = Vec::new();
        for (chart, power) in axes.into_iter().filter(|axis| axis.1 > 0) {
            if power == 1 && node.line_towards(chart).is_none() {
                self.exits.push((index, Exit::Axis(chart)));
            } else if power < m {
                steps.push(Step::new(NearPoint::origin(chart, node.field()), power));
            } else {
                match node.germs[0].run(chart) {
                    // The curve is the axis m times.
                    u64::MAX => self.is_repeated = Some(true),
                    points if self.detail != Detail::Steps => steps.push(node.run(chart, points)),
                    // The last point of the run gets a node of its own, so that it is shown.
                    points if node.streak > LONGEST_SHOWN && points > 2 => steps.push(node.run(chart, points - 1)),
                    _ => steps.push(node.run(chart, 1)),
                }
            }
        }
        let k = node.field();
        let parts = match others {
            None => Vec::new(),
            Some(slopes) if is_plainly_squarefree(&slopes, k) => vec![(slopes, 1)],
            Some(slopes) => squarefree(&slopes, k)?,
        };
        for (part, power) in parts {
            match power {
                1 => self.exits.push((index, Exit::Slopes(part))),
                _ => steps.extend(roots(&part, k)?.into_iter().map(|near| Step::new(near, power as u64))),
            }
        }
        Ok(steps)
    }
}

/// Whether the step goes on with a chain that is worth a shift. A curve that is kept whole has a short series or none.
fn is_worth_a_shift(node: &Node<1>, step: &Step, curve: &Poly2) -> bool {
    let ([m], k) = (node.multiplicities, node.field());
    let goes_on = m <= SHIFTED_MULTIPLICITY
        && node.streak >= SHIFT_STREAK.max((2 * m).saturating_sub(2))
        && step.bound == m
        && !step.near.slope.is_zero();
    goes_on
        && node.germs[0].whole().is_none()
        && !k.integer(m).is_zero()
        && !is_costly(k)
        && curve.degree() <= SHIFTED_DEGREE
}

/// A test that takes no inverse, which spares a large orbit of nodes nearly all work in its field.
fn is_plainly_squarefree(slopes: &Poly, k: &Field) -> bool {
    match slopes.coefficients() {
        [_, _] => true,
        [c, b, a] => k.mul(b, b) != k.mul(&k.integer(4_u64), &k.mul(a, c)),
        _ => false,
    }
}

/// Whether a repeated component of `f` passes through the point.
fn is_repeated(f: &Poly2, point: &[Elem; 2], k: &Field) -> Result<bool> {
    let by_gcd = || Ok(f.repeated_part(k)?.evaluate(point, k)?.is_zero());
    if f.degree() <= GCD_DEGREE
        && let Some(answer) = within_limits(by_gcd())?
    {
        return Ok(answer);
    }
    // A repeated component lies on both polars. In characteristic 0 no other component through the point does.
    let polars = [f.derivative_x(k), f.derivative_y(k)];
    if blowup::multiplicity(&polars[0], &polars[1], point, k)? != Multiplicity::Infinite {
        return Ok(false);
    }
    if k.characteristic() == 0 {
        return Ok(true);
    }
    for polar in &polars {
        if blowup::multiplicity(f, polar, point, k)? != Multiplicity::Infinite {
            return Ok(false);
        }
    }
    by_gcd()
}
