//! The classes of curves whose genus takes no discriminant (`docs/mathematics/high-degree.md`).
//!
//! A route gives the components only if it has proved the curve reduced too.

use num_integer::Integer;

use super::component::Component;
use super::{additive, general, toric};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Term};
use crate::error::Result;
use crate::plane::points::check_degree;
use crate::plane::structure::{
    Cover, Separated, Shape, cross, distinct_factors, in_reach, lattice_length, multiple_roots, positions,
};

type Found = Result<Option<Vec<Component>>>;

/// The cheaper ones are first. Each takes a polynomial that is not constant, and that no monomial divides.
pub(super) const ROUTES: [fn(&Poly2, &Field) -> Found; 5] = [
    in_one_monomial,
    additive::components,
    |f, k| toric::components(f, |smaller| of_any(smaller, k), k),
    |f, k| cyclic(&f.clone().into(), k),
    separated,
];

/// `f` is not constant.
pub(super) fn of_terms(f: &Poly2, k: &Field) -> Found {
    let [i, j] = f.least_exponents();
    let (axes, f) = (vec![Component::lines(1); (i + j).min(2) as usize], &f.map_exponents(|m, n| (m - i, n - j)));
    if i.max(j) > 1 || f.degree() == 0 {
        return Ok((i.max(j) == 1).then_some(axes));
    }
    let found = ROUTES.iter().find_map(|route| in_reach(route(f, k)).transpose()).transpose()?;
    Ok(found.map(|components| [axes, components].concat()))
}

/// By a class, or else by the general route. `None` if `f` is not reduced.
fn of_any(f: &Poly2, k: &Field) -> Found {
    if let Some(found) = of_terms(f, k)? {
        return Ok(Some(found));
    }
    check_degree(f.degree())?;
    (f.repeated_part(k)?.degree() == 0).then(|| general::components(f, k)).transpose()
}

/// If all exponents lie on a line, each component is xᵃ·yᵇ = c for coprime a and b, and so is rational.
fn in_one_monomial(f: &Poly2, k: &Field) -> Found {
    let points = positions(f);
    let whole = points[points.len() - 1];
    if points.iter().any(|&point| cross(point, whole) != 0) {
        return Ok(None);
    }
    // The terms are in order along the line.
    let term = |(&point, term): (_, &Term)| Term { i: lattice_length(point) as u64, j: 0, c: term.c.clone() };
    let roots = Poly2::from_distinct(points.iter().zip(f.terms()).map(term));
    if !multiple_roots(&roots, k)?.is_empty() {
        return Ok(None);
    }
    let orbit = |count: usize| Component { count: count as u64, degree: f.degree() / roots.degree(), genus: 0 };
    Ok(Some(distinct_factors(&roots, k)?.iter().map(|p| orbit(p.degree())).collect()))
}

/// By Hurwitz's formula. If d is the gcd of n and all exponents, yⁿ = c·hᵈ falls into the curves y^(n/d) = t·h with tᵈ = c.
pub(super) fn cyclic(shape: &Shape, k: &Field) -> Found {
    let Some(cover) = Cover::of(shape, k)? else { return Ok(None) };
    let count = cover.parts.iter().fold(cover.n, |gcd, (_, e)| gcd.gcd(&e.unsigned_abs()));
    if k.integer(count).is_zero() {
        return Ok(None);
    }
    // A purely inseparable cover does not change the genus.
    let (mut sheets, p) = (cover.n / count, k.characteristic());
    while p > 0 && sheets.is_multiple_of(p) {
        sheets /= p;
    }
    let lost = |e: i64| u128::from(sheets - sheets.gcd(&(e.unsigned_abs() / count)));
    let finite: u128 = cover.parts.iter().map(|(p, e)| p.degree() as u128 * lost(*e)).sum();
    let genus = ((finite + lost(cover.pole())) / 2 + 1 - u128::from(sheets)) as u64;
    // A d-th power in c changes no orbit.
    let mut c = Elem::ONE;
    for (base, exponent) in &cover.constants {
        c = k.mul(&c, &k.pow(base, exponent.rem_euclid(count.into()) as u64)?);
    }
    let roots = Poly2::monomial(Elem::ONE, count, 0).sub(&Poly2::monomial(c, 0, 0), k);
    let orbit = |conjugates: usize| Component { count: conjugates as u64, degree: cover.degree / count, genus };
    Ok(Some(distinct_factors(&roots, k)?.iter().map(|p| orbit(p.degree())).collect()))
}

/// With the weights that make xᵐ and yⁿ alike, P(x) = Q(y) has d = gcd(m, n) smooth points at infinity.
fn separated(f: &Poly2, k: &Field) -> Found {
    let d = f.degree_x().gcd(&f.degree_y());
    if k.integer(d).is_zero() {
        return Ok(None);
    }
    let Some(Separated { degrees: [m, n], singular }) = Separated::of(f, k)? else { return Ok(None) };
    let crossings = singular.iter().filter(|grid| grid.exponents[0].gcd(&grid.exponents[1]) > 1);
    // A part that takes a of those d points meets the rest a·(d − a)·mn/d² times.
    if d > 1 && crossings.map(|grid| grid.delta()).sum::<u64>() >= (d - 1) * (m / d) * (n / d) {
        return Ok(None);
    }
    let genus = ((m - 1) * (n - 1) + 1 - d) / 2 - singular.iter().map(|grid| grid.delta()).sum::<u64>();
    Ok(Some(vec![Component { count: 1, degree: f.degree(), genus }]))
}
