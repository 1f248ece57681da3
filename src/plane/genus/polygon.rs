//! Absolute irreducibility from the Newton polygon: that of a product is the sum of its factors' (Ostrowski).

use std::collections::HashSet;

use num_integer::Integer;

use crate::arithmetic::hull::half_hull;
use crate::arithmetic::poly::Poly2;

/// The most partial sums of edges that are tried. A polygon with more nearly always has a summand.
const MAX_SUMS: usize = 4096;

type Vector = (i64, i64);

/// Whether the polygon proves that `f`, which is not constant, has one factor over the algebraic closure.
pub(super) fn proves_irreducible(f: &Poly2) -> bool {
    let terms = f.terms();
    if terms.iter().all(|term| term.i > 0) || terms.iter().all(|term| term.j > 0) {
        return f.degree() == 1;
    }
    let mut edges = edges(terms.iter().map(|term| (term.i, term.j)).collect());
    edges.sort_by_key(|&(_, steps)| steps);
    let Some((last, steps)) = edges.pop() else { return false };
    // A summand takes some steps of each edge and closes up.
    let mut sums: HashSet<Vector> = HashSet::new();
    for ((i, j), steps) in edges {
        if (sums.len() + 1).saturating_mul(steps as usize) > MAX_SUMS {
            return false;
        }
        let starts: Vec<_> = sums.iter().copied().chain([(0, 0)]).collect();
        sums.extend(starts.iter().flat_map(|&(a, b)| (1..=steps).map(move |n| (a + n * i, b + n * j))));
    }
    // One of the two summands does not take the whole last edge, and so does take a step before it.
    (0..steps).all(|n| !sums.contains(&(-n * last.0, -n * last.1)))
}

/// The edges of the convex hull, each as a primitive vector and the number of its steps.
fn edges(mut points: Vec<(u64, u64)>) -> Vec<(Vector, i64)> {
    points.sort_unstable();
    let mut edges = Vec::new();
    for _ in ["lower", "upper"] {
        edges.extend(half_hull(points.iter().copied(), |point| point).windows(2).map(|ends| {
            let (i, j) = (ends[1].0 as i64 - ends[0].0 as i64, ends[1].1 as i64 - ends[0].1 as i64);
            let steps = i.gcd(&j);
            ((i / steps, j / steps), steps)
        }));
        points.reverse();
    }
    edges
}
