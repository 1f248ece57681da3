//! The end of a long chain of like points, read from the exponents of a curve whose terms lie far apart.
//!
//! Cut f into pieces at the gaps between its degrees. Let a point lie on just one exceptional line x = 0, and let every
//! branch of a piece through it be one and the same smooth curve h = 0, which crosses that line. In the coordinates x and h,
//! each piece is then xᵃ·hᵉ times a unit. If no point (a, e) lies on the Newton polygon of their sum but its vertices,
//! each edge is a binomial. Where the characteristic does not divide an edge's length, the sum is nondegenerate, and has
//! the same resolution as the sum of the monomials at the vertices. That model needs no series of h.

use num_integer::Integer;

use super::Resolution;
use super::germ::{FAR, Germ};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::hull::{Vertices, newton_vertices, turns_left};
use crate::arithmetic::poly::{Poly2, Term};
use crate::error::Result;
use crate::germs::blowup::chart::NearPoint;

/// A gap between degrees is at least this wide. A shorter chain is as quickly walked.
const GAP: u64 = 48;
/// The pieces are followed through at most so many points, one by one.
const MOST_POINTS: u64 = 256;
/// The most pieces, and the highest degree of the product of those that reach the point.
const MOST_PIECES: usize = 16;
const MOST_DEGREE: u64 = 256;

/// A curve with the same resolution above the node `index` as the strict transform there, if its pieces give one.
pub(super) fn model(tree: &Resolution<'_, 1>, index: usize) -> Result<Option<Poly2>> {
    let (node, k) = (&tree.nodes[index], tree.nodes[0].field());
    let pieces = || tree.curves[0].terms().chunk_by(|a, b| b.degree() - a.degree() < GAP);
    if tree.point.iter().any(|c| !c.is_zero())
        || node.position.satellite_of.is_some()
        || !(2..=MOST_PIECES).contains(&pieces().count())
        || tree.path(index).fold(0, |sum, n| tree.nodes[n].position.points.saturating_add(sum)) > MOST_POINTS
    {
        return Ok(None);
    }
    let (mut exponents, mut through) = (Vec::new(), Poly2::monomial(Elem::ONE, 0, 0));
    for piece in pieces().map(|terms| Poly2::from_distinct(terms.iter().cloned())) {
        let (order, germ) = follow(&piece, tree, index)?;
        let multiplicity = germ.order().unwrap_or(0);
        exponents.push([order, multiplicity.into()]);
        if multiplicity > 0 {
            let piece = piece.with_simple_axes();
            if through.degree() + piece.degree() > MOST_DEGREE {
                return Ok(None);
            }
            through = through.mul(&piece, k)?;
        }
    }
    let (_, reduced) = follow(&through.radical(k)?, tree, index)?;
    let crosses = |term: &Term| node.near.chart.order([term.i, term.j]) == [0, 1];
    if !reduced.polynomial.lowest_form().iter().any(crosses) {
        return Ok(None);
    }
    let term = |(a, e)| {
        let [i, j] = node.near.chart.order([a, e]);
        Term { i, j, c: Elem::ONE }
    };
    Ok(binomial_edges(exponents, k).map(|vertices| Poly2::from_distinct(vertices.into_iter().map(term))))
}

/// The order of `f` along the exceptional line through the node `index`, and its strict transform there.
fn follow(f: &Poly2, tree: &Resolution<'_, 1>, index: usize) -> Result<(u128, Germ)> {
    let mut path: Vec<_> = tree.path(index).map(|n| &tree.nodes[n]).collect();
    path.reverse();
    let (mut own, mut orders) = (Resolution::new([f], tree.point, tree.taken, tree.sizes), Vec::<u128>::new());
    for (n, node) in path.iter().enumerate() {
        // Another curve need not keep its multiplicity along a run. The run ends at the next node.
        let run = path.get(n + 1).map(|next| NearPoint::origin(next.near.chart, node.field()));
        let run = run.into_iter().flat_map(|near| std::iter::repeat_n(near, node.position.points as usize - 1));
        for (near, shift) in [(node.near.clone(), node.shift.clone())].into_iter().chain(run.map(|p| (p, Poly2::ZERO)))
        {
            let last = own.push(near, own.nodes.len().checked_sub(1))?;
            own.nodes[last].shift = shift;
            own.reveal_lowest_form(last, 1)?;
            let m = own.nodes[last].germs[0].order().unwrap_or(0);
            own.nodes[last].multiplicities = [m];
            let lines = [own.nodes[last].position.parent, own.nodes[last].position.satellite_of];
            let order = lines.into_iter().flatten().fold(m.into(), |sum, line| orders[line].saturating_add(sum));
            orders.push(order);
        }
    }
    let last = own.nodes.len() - 1;
    Ok((orders[last - 1], own.nodes[last].germs[0].clone()))
}

/// The vertices of the Newton polygon of these exponents, moved to touch the second axis. `None` unless its edges are
/// binomials with distinct roots.
fn binomial_edges(mut exponents: Vec<[u128; 2]>, k: &Field) -> Option<Vertices<(u64, u64)>> {
    exponents.sort_unstable();
    let moved = |&[a, e]: &[u128; 2]| (a < FAR.into()).then(|| ((a - exponents[0][0]) as u64, e as u64));
    let points = exponents.iter().map(moved).collect::<Option<Vec<_>>>()?;
    let vertices = newton_vertices(points.iter().copied(), |point| point);
    let is_alone = |vertex: &(u64, u64)| points.iter().filter(|&point| point == vertex).count() == 1;
    let is_binomial = |ends: &[(u64, u64)]| {
        let on_edge = points.iter().filter(|&&point| !turns_left(ends[0], ends[1], point));
        on_edge.count() == 2 && !k.integer((ends[1].0 - ends[0].0).gcd(&(ends[0].1 - ends[1].1))).is_zero()
    };
    (vertices.iter().all(is_alone) && vertices.windows(2).all(is_binomial)).then_some(vertices)
}
