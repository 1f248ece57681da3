//! The points from which a family of curves is projected.

use super::equation::Equation;
use super::gcd::{coefficients, gcd_of_all, leading, quotient};
use super::open_set::OpenSet;
use super::ring::Coefficient;
use super::values::Values;
use crate::arithmetic::factor::squarefree;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Monomial, MultiPoly, Poly, Poly2};
use crate::error::{Error, Result};
use crate::germs::colength::sparse;
use crate::limits::{Limit, MAX_SPARSE_STEPS};

/// So many centres off the axes are tried for a tame projection, and so many members for each.
const CENTRES: u64 = 4;
const MEMBERS: u32 = 2;
/// Such a centre makes the curve dense, which above this degree costs more than blowups do.
const MOST_MOVED_DEGREE: u64 = 9;

/// The form of this degree in coordinates in which the n-th centre is (0 : 1 : 0), with 1 for z. The variables x and y
/// follow the parameters.
///
/// The centres are the points (s² : 1 : s), no three of which are on a line. Where the field has too few values for s, it
/// is a polynomial in a parameter.
pub(super) fn from_centre((f, degree): (&Equation, u64), n: u64, x: usize, k: &Field) -> Result<MultiPoly> {
    let size = Some(k.characteristic().saturating_pow(k.degree() as u32)).filter(|&size| size > 0);
    let digits = std::iter::successors(Some(n), |rest| Some(rest / size?).filter(|&rest| rest > 0));
    let term = |(power, rest)| Ok((Monomial::new([power])?, k.nth_element(size.map_or(rest, |q| rest % q))));
    let s = MultiPoly::new((0..).zip(digits).map(term).collect::<Result<_>>()?, k);
    let mut images: Vec<_> = (0..x + 3).map(MultiPoly::variable).collect();
    let sy = s.mul(&images[x + 1], k)?;
    (images[x], images[x + 2]) = (images[x].add(&s.mul(&sy, k)?, k)?, MultiPoly::one().add(&sy, k)?);
    f.homogeneous(x, degree, k)?.substitute(&images, k)
}

/// A reduced curve in coordinates in which its generic member is a tame cover of the x-line, if some are found.
pub(super) fn tame(f: &Equation, degree: u64, open: &mut OpenSet, k: &Field) -> Result<Option<Equation>> {
    let (x, p, mut axes) = (open.x, k.characteristic(), [f.clone(), f.map_exponents(|i, j| (j, i))]);
    let step = |f: &Equation| f.terms().iter().fold(0, |step, term| num_integer::gcd(term.1, step)).max(1);
    axes.sort_by_key(|f| ((1..=f.degree_y()).contains(&p), f.degree_y() / step(f)));
    for f in axes {
        if !(1..=f.degree_y()).contains(&p) || has_low_contacts(&f.after_parameters(x, k)?, x, k)? {
            return Ok(Some(f));
        }
    }
    for n in (1..=CENTRES).take_while(|_| degree <= MOST_MOVED_DEGREE && p > 2) {
        let moved = from_centre((f, degree), n, x, k)?;
        if moved.degree_in(x + 1) == degree && has_low_contacts(&moved, x, k)? {
            open.avoid(leading(&moved, x + 1, k)?);
            return Equation::collected(&moved, x, k).map(Some);
        }
    }
    Ok(None)
}

/// Whether it is proved that no line through (0 : 1 : 0) meets the generic member p times at one point, apart from the
/// lines that are components. At that centre only the contact beyond its multiplicity counts.
///
/// Such points form a closed set in the blown-up plane, which is proper. So one member without them is a proof.
fn has_low_contacts(f: &MultiPoly, x: usize, k: &Field) -> Result<bool> {
    let content = gcd_of_all(coefficients(f, x + 1, k)?.values(), k)?;
    let f = Equation::collected(&quotient(f, &content, k)?, x, k)?;
    let (p, n, degree) = (k.characteristic(), f.degree_y(), f.degree());
    for attempt in 0..MEMBERS {
        let values = Values::drawn(x, 4 + attempt, k)?;
        let (member, k) = (f.specialised(&values)?, &values.field);
        // The line at infinity, and then the centre as it is seen from the other lines.
        let top = member.terms().iter().filter(|term| term.degree() == degree).cloned();
        let top = Poly2::from_distinct(top).map_exponents(|_, j| (j, 0)).rows()?.pop().unwrap_or(Poly::ZERO);
        if top.degree() as u64 + p <= n || top.is_zero() {
            continue;
        }
        if !top.is_constant() && squarefree(&top, k)?.iter().any(|part| part.1 as u64 >= p) {
            continue;
        }
        let mut highest = member.rows()?.into_iter().skip((n + 1 - p) as usize);
        if highest.try_fold(Poly::ZERO, |common, row| common.gcd(&row, k))?.degree() > 0 {
            continue;
        }
        let mut derivatives: Vec<_> = (0..p).map(|j| member.hasse_derivative([0, j], k)).collect();
        derivatives.retain(|derivative| !derivative.is_zero());
        match sparse::global(&derivatives, &mut { MAX_SPARSE_STEPS }, k) {
            Ok(staircase) if staircase.is_finite() && staircase.size() == 0 => return Ok(true),
            Ok(_) | Err(Error::Limit(Limit::StandardBasis)) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(false)
}
