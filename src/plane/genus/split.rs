//! The factors of a reduced curve over a finite field, and into how many conjugates each one falls.

use num_integer::Integer;

use super::{hensel, polygon};
use crate::arithmetic::factor::{Degrees, factor};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term, adjoin_root};
use crate::arithmetic::random::Random;
use crate::error::Result;

/// How many vertical lines are tried before lifting, or before a field without a transversal one is extended.
const LINES: usize = 12;

/// An irreducible factor, which is the product of `count` conjugates over the algebraic closure.
pub(super) struct Factor {
    pub(super) polynomial: Poly2,
    pub(super) count: u64,
}

impl Factor {
    pub(super) fn absolute(f: &Poly2) -> Self {
        Self { polynomial: f.clone(), count: 1 }
    }
}

/// The irreducible factors of `f`, which is reduced, not constant, and has no vertical line.
pub(super) fn split(f: &Poly2, k: &Field) -> Result<Vec<Factor>> {
    if polygon::proves_irreducible(f) {
        return Ok(vec![Factor::absolute(f)]);
    }
    let inseparable = f.gcd(&f.derivative_y(k), k)?;
    if inseparable.degree() == 0 {
        return split_separable(f, k);
    }
    // The field is perfect, so a factor that is inseparable in y is separable in x.
    let mut factors = split_separable(&inseparable.transposed(), k)?;
    factors.iter_mut().for_each(|factor| factor.polynomial = factor.polynomial.transposed());
    if inseparable.degree() < f.degree() {
        factors.extend(split_separable(&f.exact_quotient(&inseparable, k)?, k)?);
    }
    Ok(factors)
}

/// Whether `points`, which `f` cuts on a vertical line, has as many distinct roots as there can be.
pub(super) fn is_transversal(points: &Poly, f: &Poly2, k: &Field) -> Result<bool> {
    Ok(points.len() as u64 == f.degree_y() + 1 && points.is_coprime(&points.derivative(k), k)?)
}

fn split_separable(f: &Poly2, k: &Field) -> Result<Vec<Factor>> {
    let mut factors = Vec::new();
    for (polynomial, bound) in irreducibles(f, k)? {
        // The conjugates are all defined over the extension of a degree that their number divides.
        let count = if bound == 1 { 1 } else { irreducibles(&polynomial, &extension(k, bound)?)?.len() as u64 };
        factors.push(Factor { polynomial, count });
    }
    Ok(factors)
}

/// The irreducible factors of `f`, separable in y, each with a multiple of its number of absolute factors.
///
/// A smooth point lies on one component only, which is then defined over the point's field. So the number of
/// conjugates divides the degree of every smooth point.
fn irreducibles(f: &Poly2, k: &Field) -> Result<Vec<(Poly2, usize)>> {
    let (rows, random) = (f.rows()?, &mut Random::new(0));
    let (mut degrees, mut bound) = (Degrees::new(rows.len() - 1), 0);
    let mut lines: Vec<(Elem, Vec<Poly>)> = Vec::new();
    for _ in 0..LINES {
        let a = k.random(random, 0);
        let points: Poly = rows.iter().map(|row| row.evaluate(&a, k)).collect();
        if lines.iter().any(|line| line.0 == a) || !is_transversal(&points, f, k)? {
            continue;
        }
        let local: Vec<_> = factor(&points, k)?.into_iter().map(|(p, _)| p).collect();
        let pattern: Vec<_> = local.iter().map(Poly::degree).collect();
        degrees.intersect(&pattern);
        bound = pattern.iter().fold(bound, |bound, degree| degree.gcd(&bound));
        if degrees.only_trivial() && bound == 1 {
            break;
        }
        lines.push((a, local));
    }
    if bound > 0 && degrees.only_trivial() {
        return Ok(vec![(f.clone(), bound)]);
    }
    let Some((a, local)) = lines.iter().min_by_key(|line| line.1.len()) else { return by_extension(f, k) };
    let mut factors = Vec::new();
    for g in hensel::factors(f, a, local, k)? {
        let (rows, mut bound) = (g.rows()?, 0);
        for (a, local) in &lines {
            let points: Poly = rows.iter().map(|row| row.evaluate(a, k)).collect();
            let own = local.iter().filter(|p| points.checked_div(p, k).is_some());
            bound = own.fold(bound, |bound, p| p.degree().gcd(&bound));
        }
        factors.push((g, bound));
    }
    Ok(factors)
}

/// As [`irreducibles`], where the field is too small to have a transversal line.
fn by_extension(f: &Poly2, k: &Field) -> Result<Vec<(Poly2, usize)>> {
    let field = &extension(k, 2)?;
    let frobenius = |term: &Term| -> Result<Term> {
        let c = (0..k.degree()).try_fold(term.c.clone(), |c, _| field.pow(&c, k.characteristic()))?;
        Ok(Term { c, ..*term })
    };
    let mut factors: Vec<(Poly2, usize)> = Vec::new();
    for (g, bound) in irreducibles(f, field)? {
        let g = g.unit_normal(field);
        let conjugate = Poly2::from_distinct(g.terms().iter().map(frobenius).collect::<Result<Vec<_>>>()?);
        let (norm, bound) = if conjugate == g { (g, bound) } else { (g.mul(&conjugate, field)?, 2 * bound) };
        if factors.iter().all(|(known, _)| *known != norm) {
            factors.push((norm, bound));
        }
    }
    Ok(factors)
}

/// The extension of this degree of a finite field. One polynomial in `degree` is irreducible.
fn extension(k: &Field, degree: usize) -> Result<Field> {
    let random = &mut Random::new(0);
    loop {
        k.check()?;
        let modulus: Poly = (0..degree).map(|_| k.random(random, 0)).chain([Elem::ONE]).collect();
        if matches!(factor(&modulus, k)?[..], [(_, 1)]) {
            return Ok(adjoin_root(&modulus, k).0);
        }
    }
}
