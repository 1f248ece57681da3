//! The factors of a reduced curve over a finite field, and into how many conjugates each one falls.

use num_integer::Integer;

use super::{hensel, polygon};
use crate::arithmetic::factor::{Degrees, extension, factor};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::arithmetic::random::Random;
use crate::error::Result;

/// How many vertical lines are tried before lifting, or before a field without a transversal one is extended.
const LINES: usize = 12;

/// An irreducible factor. The number of its conjugate components over the algebraic closure divides `bound`.
pub(super) struct Factor {
    pub(super) polynomial: Poly2,
    bound: usize,
}

impl Factor {
    pub(super) fn absolute(f: &Poly2) -> Self {
        Self { polynomial: f.clone(), bound: 1 }
    }

    /// The number of components, given the arithmetic genus less the total delta.
    pub(super) fn count(&self, genus: i64, k: &Field) -> Result<u64> {
        // For r components of genus g, that number is 1 + r·(g − 1). Below 1 it leaves only g = 0.
        if genus < 1 {
            return Ok((1 - genus) as u64);
        }
        let (mut f, mut field) = (self.polynomial.clone(), k.clone());
        let (mut bound, mut count) = (self.bound.gcd(&(genus as usize - 1)), 1);
        // An extension of prime degree splits f into that many factors if the prime divides r, and else not at all.
        // It nearly always does, so the degrees on more lines would show nothing.
        while let Some(prime) = (2..=bound).find(|&n| bound.is_multiple_of(n)) {
            let larger = extension(&field, prime)?;
            let mut factors = split_by(&f, 1, &larger)?;
            bound /= prime;
            if factors.len() > 1 {
                (f, field, count) = (factors.swap_remove(0).polynomial, larger, count * prime as u64);
            } else {
                while bound.is_multiple_of(prime) {
                    bound /= prime;
                }
            }
        }
        Ok(count)
    }
}

/// The irreducible factors of `f`, which is reduced, not constant, and has no vertical line.
pub(super) fn split(f: &Poly2, k: &Field) -> Result<Vec<Factor>> {
    split_by(f, LINES, k)
}

/// The same, from the factors on at most so many transversal lines.
fn split_by(f: &Poly2, most_lines: usize, k: &Field) -> Result<Vec<Factor>> {
    if polygon::proves_irreducible(f) {
        return Ok(vec![Factor::absolute(f)]);
    }
    let inseparable = f.gcd(&f.derivative_y(k), k)?;
    if inseparable.degree() == 0 {
        return irreducibles(f, most_lines, k);
    }
    // The field is perfect, so a factor that is inseparable in y is separable in x.
    let mut factors = irreducibles(&inseparable.transposed(), most_lines, k)?;
    factors.iter_mut().for_each(|factor| factor.polynomial = factor.polynomial.transposed());
    if inseparable.degree() < f.degree() {
        factors.extend(irreducibles(&f.exact_quotient(&inseparable, k)?, most_lines, k)?);
    }
    Ok(factors)
}

/// Whether `points`, which `f` cuts on a vertical line, has as many distinct roots as there can be.
pub(super) fn is_transversal(points: &Poly, f: &Poly2, k: &Field) -> Result<bool> {
    Ok(points.len() as u64 == f.degree_y() + 1 && points.is_coprime(&points.derivative(k), k)?)
}

/// The irreducible factors of `f`, which is separable in y.
///
/// A smooth point lies on one component only, which is then defined over the point's field. So the number of
/// conjugates divides the degree of every smooth point.
fn irreducibles(f: &Poly2, most_lines: usize, k: &Field) -> Result<Vec<Factor>> {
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
        lines.push((a, local));
        if degrees.only_trivial() && bound == 1 || lines.len() == most_lines {
            break;
        }
    }
    if bound > 0 && degrees.only_trivial() {
        return Ok(vec![Factor { polynomial: f.clone(), bound }]);
    }
    let Some((a, local)) = lines.iter().min_by_key(|line| line.1.len()) else { return by_extension(f, most_lines, k) };
    let mut factors = Vec::new();
    for g in hensel::factors(f, a, local, k)? {
        let (rows, mut bound) = (g.rows()?, 0);
        for (a, local) in &lines {
            let points: Poly = rows.iter().map(|row| row.evaluate(a, k)).collect();
            let own = local.iter().filter(|p| points.checked_div(p, k).is_some());
            bound = own.fold(bound, |bound, p| p.degree().gcd(&bound));
        }
        factors.push(Factor { polynomial: g, bound });
    }
    Ok(factors)
}

/// As [`irreducibles`], where the field is too small to have a transversal line.
fn by_extension(f: &Poly2, most_lines: usize, k: &Field) -> Result<Vec<Factor>> {
    let field = &extension(k, 2)?;
    let frobenius = |term: &Term| -> Result<Term> {
        let c = (0..k.degree()).try_fold(term.c.clone(), |c, _| field.pow(&c, k.characteristic()))?;
        Ok(Term { c, ..*term })
    };
    let mut factors: Vec<Factor> = Vec::new();
    for Factor { polynomial: g, bound } in irreducibles(f, most_lines, field)? {
        let g = g.unit_normal(field);
        let conjugate = Poly2::from_distinct(g.terms().iter().map(frobenius).collect::<Result<Vec<_>>>()?);
        let (norm, bound) = if conjugate == g { (g, bound) } else { (g.mul(&conjugate, field)?, 2 * bound) };
        if factors.iter().all(|known| known.polynomial != norm) {
            factors.push(Factor { polynomial: norm, bound });
        }
    }
    Ok(factors)
}
