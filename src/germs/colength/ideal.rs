//! Generators at the origin, made ready for a standard basis.

use num_integer::Integer;

use super::staircase::{Exponents, Weights};
use crate::arithmetic::field::{Field, Int};
use crate::arithmetic::hull::{Vertices, newton_vertices};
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
    pub(super) fn new(generators: Vec<Poly2>, k: &Field) -> Self {
        match curve_among(&generators, k) {
            Some(f) => Self::tjurina(f, k),
            None => Self::weighted(newton_weights(&generators), generators, k),
        }
    }

    /// The ideal of `f` and its partial derivatives.
    pub(super) fn tjurina(f: &Poly2, k: &Field) -> Self {
        let weights = newton_weights(std::slice::from_ref(f));
        Self::weighted(weights, vec![partial(f, [1, 0], k), partial(f, [0, 1], k), euler_remainder(f, weights, k)], k)
    }

    fn weighted(weights: Weights, mut generators: Vec<Poly2>, k: &Field) -> Self {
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

/// The f of generators that are f and its two partial derivatives.
fn curve_among<'a>(generators: &'a [Poly2], k: &Field) -> Option<&'a Poly2> {
    let f = generators.iter().max_by_key(|f| f.degree()).filter(|_| generators.len() == 3)?;
    let [fx, fy] = [[1, 0], [0, 1]].map(|variable| partial(f, variable, k));
    let is_among = |g: &Poly2| g == f || *g == fx || *g == fy;
    (generators.iter().all(is_among) && generators.contains(&fx) && generators.contains(&fy)).then_some(f)
}

/// The derivative by the variable that has these exponents. The terms keep their order, so nothing is sorted.
fn partial(f: &Poly2, [di, dj]: Exponents, k: &Field) -> Poly2 {
    weighed(f, [di, dj], |term| (di * term.i + dj * term.j).into(), k)
}

/// Each term times its `factor`, divided by a monomial that divides all whose factor is not 0.
fn weighed(f: &Poly2, [di, dj]: Exponents, factor: impl Fn(&Term) -> u128, k: &Field) -> Poly2 {
    let mut terms = Vec::with_capacity(f.terms().len());
    for term in f.terms() {
        let c = k.mul(&term.c, &k.integer(Int::new(factor(term) as i128)));
        if !c.is_zero() {
            terms.push(Term { i: term.i - di, j: term.j - dj, c });
        }
    }
    Poly2::new(terms, k)
}

/// The polynomial a·x·f_x + b·y·f_y − d·f, for the weights a and b under which f has order d. It has a higher order,
/// and with the partial derivatives it generates the same ideal. Where d is zero in the field, f is returned.
fn euler_remainder(f: &Poly2, weights: Weights, k: &Field) -> Poly2 {
    let order = if f.is_zero() { 0 } else { weights.order(f) };
    if k.integer(Int::new(order as i128)).is_zero() {
        return f.clone();
    }
    weighed(f, [0, 0], |term| weights.of([term.i, term.j]) - order, k)
}

/// The normal of the joint Newton polygon where it crosses the diagonal; at a vertex, that of the chord between the
/// neighbouring vertices.
fn newton_weights(polynomials: &[Poly2]) -> Weights {
    let vertices = joint_vertices(polynomials);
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
fn joint_vertices(polynomials: &[Poly2]) -> Vertices<Exponents> {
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
    newton_vertices(points, |[i, j]| (i, j))
}
