//! The sum of the orders of one curve along the branches of the other, by Duval's rational Puiseux series.
//!
//! Each step finds the next term of a bundle of branches of f from an edge of its Newton polygon, and substitutes
//! it into both curves. A series is expanded only until the order of g along it shows.

use num_integer::Integer;

use super::jets::{order_on_axis, split_axis, trim};
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term, adjoin_root};
use crate::error::{Error, Result};
use crate::limits::dense_length;

/// Longer series are found term by term, which keeps sparse ones sparse.
const NEWTON_LENGTH: u64 = 1 << 14;

/// The multiplicity at the origin, if it is below `bound`.
pub(super) fn below(mut f: Poly2, mut g: Poly2, bound: u64, k: &Field) -> Result<Option<u64>> {
    if g.order() < f.order() {
        std::mem::swap(&mut f, &mut g);
    }
    // A branch that is wild over one axis may be tame over the other, and either curve will do.
    for (f, g) in [(&f, &g), (&g, &f)] {
        for (f, g) in [(f.clone(), g.clone()), (f.transposed(), g.transposed())] {
            match sum_along_branches(f, g, bound, k) {
                Err(Error::Unsupported(_)) => {}
                result => return result,
            }
        }
    }
    Err(wild(k))
}

fn wild(k: &Field) -> Error {
    let p = k.characteristic();
    Error::Unsupported(format!(
        "the puiseux method does not apply: in characteristic {p}, a branch whose ramification index is a \
         multiple of {p} need not have a Puiseux series; use another method"
    ))
}

fn sum_along_branches(f: Poly2, g: Poly2, bound: u64, k: &Field) -> Result<Option<u64>> {
    let (bound, mut sum) = (u128::from(bound), 0);
    // What the bundles that cannot be expanded add at least.
    let mut wild_sum = 0;
    // Both curves after the substitutions so far, their field, and the number of conjugate bundles.
    let mut bundles = vec![(f, g, k.clone(), 1_u128)];
    while let Some((f, g, k, weight)) = bundles.pop() {
        k.check()?;
        let room = |sum: u128| bound.saturating_sub(sum).div_ceil(weight) as u64;
        let Some((mut f, mut g)) = trim(&f, &g, room(sum)) else { return Ok(None) };
        // The axes are branches that need no series.
        for _ in 0..2 {
            let (power, rest) = split_axis(&f);
            if power > 0 {
                let Some(order) = order_on_axis(&g) else { return Ok(None) };
                sum += weight * u128::from(power) * u128::from(order);
            }
            (f, g) = (rest.transposed(), g.transposed());
        }
        if f.order() == Some(1) && f.lowest_form().iter().any(|term| term.j == 1) && room(sum) <= NEWTON_LENGTH {
            let Some(order) = f.order_along_root(&g, room(sum) as usize, &k)? else { return Ok(None) };
            sum += weight * order as u128;
            continue;
        }
        // Along each branch of an edge, g vanishes at least as often as its lightest terms do.
        let edges = newton_polygon(&f);
        for edge in &edges {
            sum = sum.saturating_add(edge.least_weight(&g).saturating_mul(weight * u128::from(edge.roots)));
        }
        if sum >= bound {
            return Ok(None);
        }
        for edge in &edges {
            for (p, _) in edge.shared_factors(&f, &g, &k)? {
                let weight = weight * p.degree() as u128;
                if edge.q.is_multiple_of(k.characteristic()) {
                    wild_sum += weight;
                    continue;
                }
                let (field, root) = adjoin_root(&p, &k);
                let precision = (bound - sum).div_ceil(weight) as u64;
                let [f, g] = [&f, &g].map(|curve| edge.substitute(curve, &root, precision, &field));
                bundles.push((f?, g?, field, weight));
            }
        }
    }
    match (sum + wild_sum < bound, wild_sum) {
        (false, _) => Ok(None),
        (true, 0) => Ok(Some(sum as u64)),
        (true, _) => Err(wild(k)),
    }
}

/// An edge of a Newton polygon. Its branches start as y = c·x^(m/q), with m and q coprime.
struct Edge {
    q: u64,
    m: u64,
    /// The number of values of c^q, with multiplicity.
    roots: u64,
}

/// The edges that face the origin, for a curve that neither axis divides.
fn newton_polygon(f: &Poly2) -> Vec<Edge> {
    let mut points: Vec<_> = f.terms().iter().map(|term| (i128::from(term.i), i128::from(term.j))).collect();
    points.sort_unstable();
    let mut hull: Vec<(i128, i128)> = Vec::new();
    for (i, j) in points {
        if hull.last().is_some_and(|last| j >= last.1) {
            continue;
        }
        while matches!(hull[..], [.., a, b] if (b.0 - a.0) * (j - a.1) <= (i - a.0) * (b.1 - a.1)) {
            hull.pop();
        }
        hull.push((i, j));
    }
    let edge = |ends: &[(i128, i128)]| {
        let (width, height) = ((ends[1].0 - ends[0].0) as u64, (ends[0].1 - ends[1].1) as u64);
        let roots = width.gcd(&height);
        Edge { q: height / roots, m: width / roots, roots }
    };
    hull.windows(2).map(edge).collect()
}

impl Edge {
    /// The order of a term in t, where x and y have orders q and m.
    fn weight(&self, term: &Term) -> u128 {
        u128::from(self.q) * u128::from(term.i) + u128::from(self.m) * u128::from(term.j)
    }

    fn least_weight(&self, f: &Poly2) -> u128 {
        f.terms().iter().map(|term| self.weight(term)).min().unwrap_or(0)
    }

    /// The irreducible polynomials in z = y^q/x^m at whose roots the lightest terms of both curves cancel.
    fn shared_factors(&self, f: &Poly2, g: &Poly2, k: &Field) -> Result<Vec<(Poly, usize)>> {
        let mut common = Poly::ZERO;
        for curve in [g, f] {
            let least = self.least_weight(curve);
            let lightest: Vec<_> = curve.terms().iter().filter(|term| self.weight(term) == least).collect();
            let (low, high) = lightest.iter().fold((u64::MAX, 0), |(low, high), t| (low.min(t.j), high.max(t.j)));
            let mut coefficients = vec![Elem::ZERO; dense_length((high - low) / self.q + 1)?];
            for term in lightest {
                coefficients[((term.j - low) / self.q) as usize] = term.c.clone();
            }
            common = common.gcd(&Poly::new(coefficients), k)?;
            if common.is_constant() {
                return Ok(Vec::new());
            }
        }
        factor(&common, k)
    }

    /// The terms below degree `precision` of f(zᵛ·x^q, x^m·(zᵘ + y)), without its power of x. Here uq − vm = 1,
    /// so that y^q/x^m starts with z, and no q-th root of z is needed.
    fn substitute(&self, f: &Poly2, z: &Elem, precision: u64, k: &Field) -> Result<Poly2> {
        let (q, m) = (i128::from(self.q), i128::from(self.m));
        let v = (-m.extended_gcd(&q).x).rem_euclid(q);
        let (scale, start) = (k.pow(z, v as u64)?, k.pow(z, ((1 + v * m) / q) as u64)?);
        let least = self.least_weight(f);
        let mut terms = Vec::new();
        for term in f.terms().iter().filter(|term| self.weight(term) - least < u128::from(precision)) {
            k.check()?;
            let c = k.mul(&term.c, &k.pow(&scale, term.i)?);
            terms.push(Term { i: (self.weight(term) - least) as u64, j: term.j, c });
        }
        Ok(Poly2::from_distinct(terms).translated_jet(&[Elem::ZERO, start], precision, k)?.primitive(k))
    }
}
