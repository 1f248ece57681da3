//! The order at x = 0 of the resultant with respect to y, in coordinates that are proved good.
//!
//! That order is the sum of the multiplicities at all the points of the line x = 0, the one at infinity included.
//! Coordinates are good when the origin is the only one of them that lies on both curves.

use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, adjoin_root};
use crate::arithmetic::random::Random;
use crate::error::{Error, Result};
use crate::limits::dense_length;

/// How many directions are tried before a finite field is taken to be too small.
const TRIES_IN_ONE_FIELD: i64 = 12;

/// The multiplicity at the origin, unless it is infinite.
pub(super) fn order(mut f: Poly2, mut g: Poly2, k: &Field) -> Result<Option<u64>> {
    let common = f.gcd(&g, k)?;
    if common.order() != Some(0) {
        return Ok(None);
    }
    // A shared component that misses the origin changes nothing there, but would make the resultant zero.
    if common.degree() > 0 {
        (f, g) = (f.exact_quotient(&common, k)?, g.exact_quotient(&common, k)?);
    }
    let (f, g, k) = good_coordinates(f, g, k)?;
    let order = f.resultant(&g, &k)?.order().ok_or(Error::Internal("coprime curves have resultant 0".into()))?;
    Ok(Some(order as u64))
}

/// The curves, which are coprime, after a linear change of coordinates that is good, and the field it needs.
fn good_coordinates(mut f: Poly2, mut g: Poly2, k: &Field) -> Result<(Poly2, Poly2, Field)> {
    if f.degree_x() * g.degree_x() < f.degree_y() * g.degree_y() {
        (f, g) = (f.transposed(), g.transposed());
    }
    for _ in 0..2 {
        if is_good(&f, &g, k)? {
            return Ok((f, g, k.clone()));
        }
        (f, g) = (f.transposed(), g.transposed());
    }
    // Only finitely many lines through the origin are bad, so a large enough field has a good one.
    let (mut k, mut random) = (k.clone(), Random::new(0));
    let mut tries = 0;
    loop {
        tries += 1;
        let c = if k.characteristic() == 0 { k.integer(tries) } else { k.random(&mut random, 0) };
        let (f, g) = (f.sheared(&c, &k)?, g.sheared(&c, &k)?);
        if is_good(&f, &g, &k)? {
            return Ok((f, g, k));
        }
        if k.characteristic() > 0 && tries % TRIES_IN_ONE_FIELD == 0 {
            k = quadratic_extension(&k, &mut random)?;
        }
    }
}

/// Whether the curves meet the line x = 0 together only at the origin.
fn is_good(f: &Poly2, g: &Poly2, k: &Field) -> Result<bool> {
    let on_line = |f: &Poly2| -> Result<Poly> {
        let mut coefficients = vec![Elem::ZERO; dense_length(f.degree_y() + 1)?];
        for term in f.terms().iter().filter(|term| term.i == 0) {
            coefficients[term.j as usize] = term.c.clone();
        }
        Ok(Poly::new(coefficients))
    };
    let (f_line, g_line) = (on_line(f)?, on_line(g)?);
    // A curve passes through the line's point at infinity when its leading coefficient in y vanishes at x = 0.
    if f_line.len() as u64 <= f.degree_y() && g_line.len() as u64 <= g.degree_y() {
        return Ok(false);
    }
    let common = f_line.gcd(&g_line, k)?;
    Ok(common.order() == Some(common.degree()))
}

/// The finite field with the square of the number of elements. About half of all quadratics define it.
fn quadratic_extension(k: &Field, random: &mut Random) -> Result<Field> {
    loop {
        let quadratic = Poly::new(vec![k.random(random, 0), k.random(random, 0), Elem::ONE]);
        if factor(&quadratic, k)?.iter().any(|(p, _)| p.degree() == 2) {
            return Ok(adjoin_root(&quadratic, k).0);
        }
    }
}
