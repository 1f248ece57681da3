//! The singular points of a curve of few terms and of a cyclic cover, without a discriminant
//! (`docs/mathematics/high-degree.md`).

use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term, adjoin_root};
use crate::curve::{Curve, Expanded};
use crate::error::Result;
use crate::germs::singularity::{Singularity, binomial_point};
use crate::limits::Limit;
use crate::plane::points::{Orbit, Zero};
use crate::plane::structure::{Binomial, Cover, InTorus, Separated, Shape, distinct_factors, multiple_roots};

/// Each candidate is blown up in its own field, which pays for no more points than this in one set.
const MOST_POINTS: usize = 64;

/// Orbits among which are all the singular points of `f`, if its terms prove those to be finitely many.
pub(super) fn candidates(f: &Expanded, k: &Field) -> Result<Option<Vec<Zero>>> {
    let mut zeros = match InTorus::of(&f.affine, k)?.or_else(|| InTorus::by_division(&f.affine, k)) {
        Some(InTorus::Smooth) => Vec::new(),
        Some(InTorus::Singular { equations, .. }) if equations.iter().all(|row| row.0 != [0; 2]) => {
            solutions(equations, k)?
        }
        None if Separated::of(&f.affine, k)?.is_some_and(|found| found.singular.is_empty()) => Vec::new(),
        _ => return Ok(None),
    };
    let exponents = |term: &Term| [term.i, term.j, f.degree - term.degree()];
    // On the line where one coordinate is 0, the next is the variable and the last is 1.
    for [axis, variable, unit] in [[0, 1, 2], [1, 0, 2], [2, 1, 0]] {
        let layer = |n: u64| {
            let terms = f.affine.terms().iter().filter(|term| exponents(term)[axis] == n);
            Poly2::from_distinct(terms.map(|term| Term { i: exponents(term)[variable], j: 0, c: term.c.clone() }))
        };
        let (along, across) = (layer(0), layer(1));
        let factors = match (along.is_zero(), across.terms().len()) {
            (true, 0) => return Ok(None),
            (_, 1) => Vec::new(),
            (true, _) => distinct_factors(&across, k)?,
            (false, _) => multiple_roots(&along, k)?,
        };
        for p in few(factors)? {
            let ((field, root), mut coordinates) = (adjoin_root(&p, k), [Elem::ZERO; 3]);
            (coordinates[variable], coordinates[unit]) = (root, Elem::ONE);
            zeros.push(Zero { field, coordinates, multiplicity: None });
        }
        if f.affine.terms().iter().all(|term| f.degree - exponents(term)[axis] > 1) {
            zeros.push(corner(axis, k));
        }
    }
    Ok(Some(zeros))
}

fn few(factors: Vec<Poly>) -> Result<Vec<Poly>> {
    let count: usize = factors.iter().map(Poly::degree).sum();
    if count <= MOST_POINTS { Ok(factors) } else { Err(Limit::Elimination.into()) }
}

/// The point where only this coordinate is not zero.
fn corner(axis: usize, k: &Field) -> Zero {
    let coordinates = [0, 1, 2].map(|n| if n == axis { Elem::ONE } else { Elem::ZERO });
    Zero { field: k.clone(), coordinates, multiplicity: None }
}

/// The solutions of xᵃ·yᵇ = α and yᵈ = β.
fn solutions([([a, b], alpha), ([_, d], beta)]: [Binomial; 2], k: &Field) -> Result<Vec<Zero>> {
    let roots = |n: i128, c: Elem, k: &Field| {
        let n = u64::try_from(n).map_err(|_| Limit::Exponent)?;
        few(distinct_factors(&Poly2::monomial(Elem::ONE, n, 0).sub(&Poly2::monomial(c, 0, 0), k), k)?)
    };
    let mut zeros = Vec::new();
    for p in roots(d, beta, k)? {
        let (below, y) = adjoin_root(&p, k);
        let power = below.pow(&if b < 0 { y.clone() } else { below.try_inv(&y)? }, b.unsigned_abs() as u64)?;
        if a.saturating_mul(p.degree() as i128) > MOST_POINTS as i128 && k.characteristic() == 0 {
            return Err(Limit::Elimination.into());
        }
        for q in roots(a, below.mul(&alpha, &power), &below)? {
            let (field, x) = adjoin_root(&q, &below);
            zeros.push(Zero { field, coordinates: [x, y.clone(), Elem::ONE], multiplicity: None });
        }
    }
    Ok(zeros)
}

/// The singular points of a formula yⁿ = h(x), if each is xᵃ = yᵇ in suitable coordinates, with a ≠ b and both tame.
pub(super) fn of_cover(f: &Curve, k: &Field) -> Result<Option<Vec<(Orbit, Singularity)>>> {
    let Some(program) = f.affine_source(k)? else { return Ok(None) };
    let Some(shape) = Shape::of(&program, program.outputs[0], k)?.filter(Shape::has_powers) else { return Ok(None) };
    let Some(cover) = Cover::of(&shape, k)? else { return Ok(None) };
    if cover.parts.iter().any(|part| part.1 < 0) || k.integer(cover.n).is_zero() || cover.degree != f.degree(k)? {
        return Ok(None);
    }
    let (n, pole, [x, y]) = (cover.n, cover.pole() as u64, if cover.is_transposed { [1, 0] } else { [0, 1] });
    let mut models = vec![(corner(if pole > n { y } else { x }, k), [cover.degree, n.abs_diff(pole)])];
    for (part, e) in cover.parts.iter().filter(|part| part.1 > 1 && n > 1) {
        for p in few(vec![part.clone()]).and_then(|_| factor(part, k))? {
            let ((field, root), mut exponents) = (adjoin_root(&p.0, k), [n; 2]);
            let mut zero = corner(2, &field);
            (zero.coordinates[x], exponents[x]) = (root, *e as u64);
            models.push((zero, exponents));
        }
    }
    let mut orbits = Vec::new();
    for (zero, [a, b]) in models.into_iter().filter(|(_, [a, b])| *a.min(b) > 1) {
        if a == b || k.integer(a).is_zero() || k.integer(b).is_zero() {
            return Ok(None);
        }
        let orbit = Orbit::new(zero, &f.variables, k)?;
        let found =
            binomial_point([a, b], &f.variables, orbit.point(), &orbit.field().with_context(k.context().clone()))?;
        orbits.push((orbit, found));
    }
    Ok(Some(orbits))
}
