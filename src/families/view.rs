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

/// The curve, and the same with x and y exchanged. The one that is a cover with fewer sheets, once a power of y is replaced,
/// comes first.
fn axes(f: &Equation) -> [Equation; 2] {
    let step = |f: &Equation| f.terms().iter().fold(0, |step, term| num_integer::gcd(term.1, step)).max(1);
    let mut axes = [f.clone(), f.map_exponents(|i, j| (j, i))];
    axes.sort_by_key(|f| f.degree_y() / step(f));
    axes
}

/// The curve as a cover of the x-line that is tame because its degree is below the characteristic.
pub(super) fn of_low_degree(f: &Equation, k: &Field) -> Option<Equation> {
    axes(f).into_iter().find(|f| !(1..=f.degree_y()).contains(&k.characteristic()))
}

/// Any other reduced curve as a tame cover of the x-line, if such coordinates are found.
pub(super) fn of_low_contacts(f: &Equation, degree: u64, open: &mut OpenSet, k: &Field) -> Result<Option<Equation>> {
    let (x, p) = (open.x, k.characteristic());
    for f in axes(f) {
        if has_low_contacts(&f.after_parameters(x, k)?, x, k)? {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Options;
    use crate::syntax::Parser;

    #[test]
    fn a_contact_of_p_is_seen_wherever_it_lies() {
        let parser = Parser::over("GF(3)(t)", &Options::default()).unwrap();
        for (f, expected) in [
            // Three lines in general position. A vertical line does not count.
            ("y*(y - x - 1)*(y + x - t)", true),
            ("x*y*(y - x - 1)*(y + x - t)", true),
            // The contact of 3 is at the origin, at (1 : 1 : 0), at (1 : 0 : 0), and at the centre along x = 0.
            ("y*(y - x)*(y + t*x)", false),
            ("(y - x)*(y - x - 1)*(y - x - t)", false),
            ("y^3 - y - t*x^2", false),
            ("x*y^3 + t*x^4 + x^3*y + 1", false),
        ] {
            let (family, _) = parser.clone().variables(["x", "y"]).unwrap().whole_family(&[f]).unwrap();
            let (f, k) = (&family.curves[0].0, &family.field);
            assert_eq!(has_low_contacts(&f.after_parameters(1, k).unwrap(), 1, k).unwrap(), expected, "{f:?}");
        }
    }
}
