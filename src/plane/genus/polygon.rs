//! Absolute irreducibility from the Newton polygon: that of a product is the sum of its factors' (Ostrowski).

use std::collections::HashSet;

use crate::arithmetic::poly::Poly2;
use crate::plane::structure::{Vector, convex_hull, difference, lattice_length};

/// The most partial sums of edges that are tried. A polygon with more nearly always has a summand.
const MAX_SUMS: usize = 4096;

/// Whether the polygon proves that `f`, which is not constant, has one factor over the algebraic closure.
pub(super) fn proves_irreducible(f: &Poly2) -> bool {
    let terms = f.terms();
    if terms.iter().all(|term| term.i > 0) || terms.iter().all(|term| term.j > 0) {
        return f.degree() == 1;
    }
    let points: Vec<_> = terms.iter().map(|term| [term.i, term.j].map(i128::from)).collect();
    // Each edge is a primitive vector, and the number of its steps.
    let edge = |[from, to]: [usize; 2]| {
        let whole = difference(points[to], points[from]);
        (whole.map(|entry| entry / lattice_length(whole)), lattice_length(whole))
    };
    let mut edges: Vec<_> = convex_hull(&points).into_iter().map(edge).collect();
    edges.sort_by_key(|&(_, steps)| steps);
    let Some((last, steps)) = edges.pop() else { return false };
    // A summand takes some steps of each edge and closes up.
    let mut sums: HashSet<Vector> = HashSet::new();
    for ([i, j], steps) in edges {
        if (sums.len() + 1).saturating_mul(steps as usize) > MAX_SUMS {
            return false;
        }
        let starts: Vec<_> = sums.iter().copied().chain([[0, 0]]).collect();
        sums.extend(starts.iter().flat_map(|&[a, b]| (1..=steps).map(move |n| [a + n * i, b + n * j])));
    }
    // One of the two summands does not take the whole last edge, and so does take a step before it.
    let closes =
        |sum: &Vector| (lattice_length(*sum) < steps) && last.map(|entry| -entry * lattice_length(*sum)) == *sum;
    !sums.iter().any(closes)
}
