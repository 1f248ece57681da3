//! The singular points of a curve of few terms where neither coordinate is zero.
//!
//! There f, x·∂f/∂x and y·∂f/∂y vanish, so the values λ of the terms c·xⁱ·yʲ solve Σ λ = Σ i·λ = Σ j·λ = 0.

use super::lattice::{Vector, cross, difference, insert, positions};
use crate::arithmetic::circuit::Image;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::linear::null_space;
use crate::arithmetic::poly::{Poly2, Term};
use crate::error::{Error, Result};

/// A division that shows anything does so at once, so it gets no more steps than this, nor more terms.
const DIVISION_STEPS: usize = 32;

/// The equation xⁱ·yʲ = value.
pub(crate) type Binomial = (Vector, Elem);

pub(crate) enum InTorus {
    Smooth,
    /// The singular points are the solutions of `equations`, whose exponents are in Hermite's form.
    Singular {
        equations: [Binomial; 2],
        are_nodes: bool,
    },
}

impl InTorus {
    /// `None` if the linear equations leave more than the scale of the values open. `f` is not zero.
    pub(crate) fn of(f: &Poly2, k: &Field) -> Result<Option<Self>> {
        let points = positions(f);
        let basis = affine_basis(&points, None, k);
        // A term that the others do not span would have the value zero.
        if basis.iter().any(|&n| affine_basis(&points, Some(n), k).len() < basis.len()) {
            return Ok(Some(Self::Smooth));
        }
        if points.len() > basis.len() + 1 {
            return Ok(None);
        }
        let row = |entry: &dyn Fn(Vector) -> i128| points.iter().map(|&at| k.integer(Int::new(entry(at)))).collect();
        let rows = vec![row(&|_| 1), row(&|[i, _]| i), row(&|[_, j]| j)];
        let values = null_space(rows, points.len(), k, k.context())?.swap_remove(0);
        let monomial = |(value, term): (&Elem, &Term)| k.div(value, &term.c);
        let monomials: Vec<_> = values.iter().zip(f.terms()).map(monomial).collect();
        let ratios: Vec<_> = monomials.iter().map(|monomial| k.div(monomial, &monomials[0])).collect();
        // Exact powers would be long, and one prime nearly always shows that there is no solution.
        if k.characteristic() == 0 && fails_modulo_a_prime(&points, &ratios, k)? {
            return Ok(Some(Self::Smooth));
        }
        let Some(equations) = solved(&points, &ratios, k)? else { return Ok(Some(Self::Smooth)) };
        // These are the second derivatives, times monomials.
        let [xx, xy, yy] = [[0, 0], [0, 1], [1, 1]].map(|[a, b]| {
            let weighted = values.iter().zip(&points).map(|(c, at)| k.mul(c, &k.integer(Int::new(at[a] * at[b]))));
            weighted.fold(Elem::ZERO, |sum, c| k.add(&sum, &c))
        });
        Ok(Some(Self::Singular { equations, are_nodes: k.mul(&xy, &xy) != k.mul(&xx, &yy) }))
    }

    /// `Smooth`, if a few steps of division by the two derivatives turn `f` into a monomial.
    pub(crate) fn by_division(f: &Poly2, k: &Field) -> Option<Self> {
        let without_monomial = |g: Poly2| {
            let [a, b] = g.least_exponents();
            g.map_exponents(|i, j| (i - a, j - b))
        };
        let mut rest = Some(f).filter(|f| f.terms().len() <= DIVISION_STEPS)?.clone();
        let divisors = [f.derivative_x(k), f.derivative_y(k)].map(without_monomial);
        for _ in 0..DIVISION_STEPS {
            let (top, others) = rest.terms().split_last()?;
            if others.is_empty() {
                return Some(Self::Smooth);
            }
            let multiple = divisors.iter().find_map(|divisor| {
                let leading = divisor.terms().last()?;
                let (a, b) = (top.i.checked_sub(leading.i)?, top.j.checked_sub(leading.j)?);
                Some(divisor.map_exponents(|i, j| (i + a, j + b)).scale(&k.div(&top.c, &leading.c), k))
            });
            rest = rest.sub(&multiple?, k);
        }
        None
    }
}

/// The first points that are affinely independent over `k`, with one left out.
fn affine_basis(points: &[Vector], without: Option<usize>, k: &Field) -> Vec<usize> {
    let (p, mut basis) = (i128::from(k.characteristic()), Vec::<usize>::new());
    let is_unit = |n: i128| n.checked_rem(p).unwrap_or(n) != 0;
    for n in (0..points.len()).filter(|&n| Some(n) != without) {
        let is_new = match basis[..] {
            [] => true,
            [a] => difference(points[n], points[a]).into_iter().any(is_unit),
            [a, b] => is_unit(cross(difference(points[b], points[a]), difference(points[n], points[a]))),
            _ => break,
        };
        basis.extend(is_new.then_some(n));
    }
    basis
}

/// Two equations with the same solutions as those that give each monomial its value; `None` if there is no solution.
fn solved(points: &[Vector], values: &[Elem], k: &Field) -> Result<Option<[Binomial; 2]>> {
    let divide = |a: &Elem, b: &Elem, q: i128| -> Result<Elem> {
        // A quotient is about a product of three exponents, so it has at most two digits of 63 bits.
        let [high, low] = [q.unsigned_abs() >> 63, q.unsigned_abs() % (1 << 63)].map(|digit| digit as u64);
        let power = k.mul(&k.pow(&k.pow(b, high)?, 1 << 63)?, &k.pow(b, low)?);
        Ok(k.mul(a, &if q < 0 { power } else { k.try_inv(&power)? }))
    };
    let mut basis = [([0; 2], Elem::ONE), ([0; 2], Elem::ONE)];
    for (&point, value) in points.iter().zip(values) {
        if !insert(&mut basis, (point, value.clone()), divide)?.is_one() {
            return Ok(None);
        }
    }
    for (axis, (exponents, value)) in basis.iter_mut().enumerate() {
        if exponents[axis] < 0 {
            (*exponents, *value) = (exponents.map(|entry| -entry), k.try_inv(value)?);
        }
    }
    Ok(Some(basis))
}

fn fails_modulo_a_prime(points: &[Vector], values: &[Elem], k: &Field) -> Result<bool> {
    for count in 0..2 {
        let image = Image::modular(k, count)?;
        match values.iter().map(|value| image.element(value)).collect::<Result<Vec<_>>>() {
            Ok(units) if !units.contains(&Elem::ZERO) => return Ok(solved(points, &units, &image.k)?.is_none()),
            Ok(_) | Err(Error::Unsupported(_)) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(false)
}
