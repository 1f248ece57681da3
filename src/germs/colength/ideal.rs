//! Generators at the origin, made ready for a standard basis.

use num_integer::Integer;

use super::staircase::{Exponents, Weights};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Term};

/// An ideal of the local ring at the origin.
pub(super) struct Ideal {
    /// None is zero. In characteristic 0 their coordinates are integers.
    pub(super) generators: Vec<Poly2>,
    /// Weights under which the generators are nearest to homogeneous. They affect the time, and never a colength.
    pub(super) weights: Weights,
    /// The lowest field of the tower that holds the coefficients. A colength is the same in every extension.
    pub(super) k: Field,
}

impl Ideal {
    pub(super) fn new(mut generators: Vec<Poly2>, k: &Field) -> Self {
        let weights = match curve_among(&generators, k) {
            Some(n) => {
                let weights = newton_weights(&generators[n..=n]);
                generators[n] = euler_remainder(&generators[n], weights, k);
                weights
            }
            None => newton_weights(&generators),
        };
        generators.retain(|f| !f.is_zero());
        let mut height = 0;
        for f in generators.iter_mut().filter(|f| f.terms().iter().any(|term| term.c.as_int().is_none())) {
            *f = f.primitive(k);
            height = f.terms().iter().map(|term| term.c.level()).fold(height, u32::max);
        }
        Self { generators, weights, k: k.subfield(height) }
    }

    /// The orders of the generators, rising.
    pub(super) fn orders(&self, weights: Weights) -> Vec<u128> {
        let mut orders: Vec<_> = self.generators.iter().map(|f| weights.order(f)).collect();
        orders.sort_unstable();
        orders
    }
}

/// The position of f, if the generators are f and its two partial derivatives.
fn curve_among(generators: &[Poly2], k: &Field) -> Option<usize> {
    if generators.len() != 3 {
        return None;
    }
    let n = (0..3).max_by_key(|&n| generators[n].degree())?;
    let (f, others) = (&generators[n], [&generators[(n + 1) % 3], &generators[(n + 2) % 3]]);
    let are_partials = |[a, b]: [usize; 2]| is_partial(others[a], f, [1, 0], k) && is_partial(others[b], f, [0, 1], k);
    (are_partials([0, 1]) || are_partials([1, 0])).then_some(n)
}

/// Whether `g` is the derivative of `f` by the variable that has these exponents.
fn is_partial(g: &Poly2, f: &Poly2, [di, dj]: Exponents, k: &Field) -> bool {
    let terms = f.terms().iter().map(|term| (term, k.mul(&term.c, &k.integer(di * term.i + dj * term.j))));
    let terms = terms.filter(|(_, c)| !c.is_zero()).map(|(term, c)| (term.i - di, term.j - dj, c));
    terms.eq(g.terms().iter().map(|term| (term.i, term.j, term.c.clone())))
}

/// The polynomial a·x·f_x + b·y·f_y − d·f, for the weights a and b under which f has order d. It has a higher order,
/// and with the partial derivatives it generates the same ideal. Where d is zero in the field, f is returned.
fn euler_remainder(f: &Poly2, weights: Weights, k: &Field) -> Poly2 {
    let integer = |n: u128| k.integer(crate::arithmetic::field::Int::new(n as i128));
    let order = if f.is_zero() { 0 } else { weights.order(f) };
    if integer(order) == Elem::ZERO {
        return f.clone();
    }
    let excess = |term: &Term| integer(weights.of([term.i, term.j]) - order);
    Poly2::from_distinct(f.terms().iter().map(|term| Term { c: k.mul(&term.c, &excess(term)), ..*term }))
}

/// The normal of the joint Newton polygon where it crosses the diagonal; at a vertex, that of the chord between the
/// neighbouring vertices.
fn newton_weights(polynomials: &[Poly2]) -> Weights {
    let vertices = newton_vertices(polynomials);
    let above = vertices.iter().rfind(|[i, j]| i < j).or(vertices.first());
    let below = vertices.iter().find(|[i, j]| i > j).or(vertices.last());
    match (above, below) {
        (Some(above), Some(below)) if above != below => {
            let (a, b) = (above[1] - below[1], below[0] - above[0]);
            Weights(a / a.gcd(&b), b / a.gcd(&b))
        }
        _ => Weights::DEGREE,
    }
}

/// The vertices, by rising exponent of x.
fn newton_vertices(polynomials: &[Poly2]) -> Vec<Exponents> {
    // Terms come by rising degree, so none divides an earlier one, and after two pure powers nothing is new.
    let mut points: Vec<Exponents> = Vec::new();
    for f in polynomials {
        let mut on_axis = [false; 2];
        for term in f.terms() {
            points.push([term.i, term.j]);
            on_axis = [on_axis[0] || term.j == 0, on_axis[1] || term.i == 0];
            if on_axis == [true; 2] {
                break;
            }
        }
    }
    points.sort_unstable();
    let mut hull: Vec<Exponents> = Vec::new();
    for point in points {
        if hull.last().is_some_and(|last| last[1] <= point[1]) {
            continue;
        }
        while let [.., first, middle] = hull[..] {
            let chord = Weights(first[1] - point[1], point[0] - first[0]);
            if chord.of(middle) < chord.of(first) {
                break;
            }
            hull.pop();
        }
        hull.push(point);
    }
    hull
}
