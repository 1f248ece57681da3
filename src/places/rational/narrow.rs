//! Curves that are solved for a monomial, because their Newton polygon has the lattice width 1.
//!
//! They include the graphs, the binomials, and the curves with a point of multiplicity d − 1 at the origin. The parameter
//! is then the one that a reader expects, and the degree may be high.

use num_integer::Integer;

use super::binary::power;
use super::lattice::shortened;
use super::map::Map;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::linear::null_space;
use crate::arithmetic::poly::{Poly, Term};
use crate::curve::Expanded;
use crate::error::Result;
use crate::limits::dense_length;

/// A parametrisation, if the curve is of this kind and irreducible.
pub(super) fn parametrize(curve: &Expanded, k: &Field) -> Result<Option<Map>> {
    let f = &curve.affine;
    if curve.degree == 1 {
        return line(curve, k).map(Some);
    }
    if f.terms().len() < 2 || curve.lines_at_infinity() > 0 || f.least_exponents() != [0, 0] {
        return Ok(None);
    }
    for [p, q] in directions(f.terms()) {
        let height = |term: &Term| q * i128::from(term.i) - p * i128::from(term.j);
        let lowest = f.terms().iter().map(height).min().unwrap_or(0);
        if f.terms().iter().map(height).max() != Some(lowest + 1) {
            continue;
        }
        // In u = xᵖ·yᑫ and v = xʳ·yˢ, the equation is A(u) + v·B(u) up to a monomial.
        let bezout = q.extended_gcd(&-p);
        let (r, s) = (bezout.x, bezout.y);
        let side = |level: i128| -> Result<(i128, Poly)> {
            let terms = f.terms().iter().filter(|term| height(term) == level);
            let exponent = |term: &Term| r * i128::from(term.j) - s * i128::from(term.i);
            let order = terms.clone().map(exponent).min().unwrap_or(0);
            let mut coefficients = Vec::new();
            for term in terms {
                let n = dense_length((exponent(term) - order) as u64)?;
                coefficients.resize(coefficients.len().max(n + 1), Elem::ZERO);
                coefficients[n] = if level == lowest { k.neg(&term.c) } else { term.c.clone() };
            }
            Ok((order, Poly::new(coefficients)))
        };
        let ((m, a), (n, b)) = (side(lowest)?, side(lowest + 1)?);
        if !a.is_coprime(&b, k)? {
            return Ok(None);
        }
        // The proof needs polynomials of this degree.
        dense_length(f.degree_x().saturating_mul(f.degree_y()))?;
        let exponents = [[q * (m - n) - s, q, -q], [r - p * (m - n), -p, p], [0; 3]];
        let least = [0, 1, 2].map(|n| exponents.iter().map(|row| row[n]).min().unwrap_or(0));
        let form = |row: [i128; 3]| -> Result<Poly> {
            let [of_t, of_a, of_b] = [0, 1, 2].map(|n| (row[n] - least[n]) as u64);
            Ok(power(&a, of_a, k)?.mul(&power(&b, of_b, k)?, k).raised(dense_length(of_t)?))
        };
        let forms = [form(exponents[0])?, form(exponents[1])?, form(exponents[2])?];
        return Ok(Some(Map { forms: shortened(forms, k)? }));
    }
    Ok(None)
}

/// The exponents of the monomials that may serve as the parameter, the plainest first.
fn directions(terms: &[Term]) -> Vec<[i128; 2]> {
    let step = |a: &Term, b: &Term| {
        let [i, j] = [i128::from(b.i) - i128::from(a.i), i128::from(b.j) - i128::from(a.j)];
        [i, j].map(|n| n / i.gcd(&j) * if (j, i) < (0, 0) { -1 } else { 1 })
    };
    let mut found = vec![[1, 0], [0, 1]];
    match terms {
        // Two of any three terms lie on the same side of the polygon.
        [a, b, c, ..] => found.extend([step(a, b), step(a, c), step(b, c)]),
        // Here x = tʲ and y = t⁻ⁱ, up to constants.
        [a, b] => {
            let [i, j] = step(a, b);
            let bezout = j.extended_gcd(&-i);
            found.push([bezout.x, bezout.y]);
        }
        _ => {}
    }
    found
}

/// The parameter is x unless the line is vertical.
fn line(curve: &Expanded, k: &Field) -> Result<Map> {
    let mut equation = vec![Elem::ZERO; 3];
    curve.affine.terms().iter().for_each(|term| equation[(2 - term.i - 2 * term.j) as usize] = term.c.clone());
    let points = null_space(vec![equation], 3, k, k.context())?;
    let forms = [1, 0, 2].map(|n| Poly::new(vec![points[1][n].clone(), points[0][n].clone()]));
    Ok(Map { forms: shortened(forms, k)? })
}
