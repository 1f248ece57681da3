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
use crate::error::{Error, Result};
use crate::germs::blowup::chart::NearPoint;
use crate::limits::Limit;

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
    let exponents = match exponents(pieces(), tree, index) {
        Ok(Some(exponents)) => exponents,
        // The chain may end long before it reaches the piece that is too large to follow.
        Ok(None) | Err(Error::Limit(Limit::WorkingSize | Limit::Constant)) => return Ok(None),
        Err(error) => return Err(error),
    };
    let term = |(a, e)| {
        let [i, j] = node.near.chart.order([a, e]);
        Term { i, j, c: Elem::ONE }
    };
    Ok(binomial_edges(exponents, k).map(|vertices| Poly2::from_distinct(vertices.into_iter().map(term))))
}

/// The (a, e) of each piece that matters, unless the branches through the node `index` are not one smooth curve h.
fn exponents<'a>(
    pieces: impl Iterator<Item = &'a [Term]>,
    tree: &Resolution<'_, 1>,
    index: usize,
) -> Result<Option<Vec<[u128; 2]>>> {
    let (k, chart) = (tree.nodes[0].field(), tree.nodes[index].near.chart);
    let (mut exponents, mut through) = (Vec::<[u128; 2]>::new(), Poly2::monomial(Elem::ONE, 0, 0));
    for terms in pieces {
        // The order of a piece is at least its least degree, so this one and all later ones lie above the polygon.
        if exponents.iter().any(|&[a, e]| e == 0 && a < terms[0].degree().into()) {
            break;
        }
        // A power of an axis is counted, since moving it to a tangent would raise the slope to that power.
        let piece = Poly2::from_distinct(terms.iter().cloned());
        let [i, j] = piece.least_exponents();
        let axes = [(1, 0), (0, 1)].map(|(i, j)| Poly2::monomial(Elem::ONE, i, j));
        let factors = axes.into_iter().zip([i, j]).chain([(piece.map_exponents(|m, n| (m - i, n - j)), 1)]);
        let mut sum = [0_u128; 2];
        for (factor, power) in factors.filter(|factor| factor.1 > 0) {
            let (order, germ) = follow(&factor, tree, index)?;
            let multiplicity = germ.order().unwrap_or(0);
            sum[0] = sum[0].saturating_add(order.saturating_mul(power.into()));
            sum[1] += u128::from(multiplicity * power);
            if multiplicity == 0 {
                continue;
            }
            if through.degree() + factor.degree() > MOST_DEGREE {
                return Ok(None);
            }
            through = through.mul(&factor, k)?.radical(k)?;
            let crosses = |term: &Term| chart.order([term.i, term.j]) == [0, 1];
            if !follow(&through, tree, index)?.1.polynomial.lowest_form().iter().any(crosses) {
                return Ok(None);
            }
        }
        exponents.push(sum);
    }
    Ok((through.degree() > 0).then_some(exponents))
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
