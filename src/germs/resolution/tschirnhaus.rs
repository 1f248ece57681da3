//! The Tschirnhaus transformation y ↦ y + shift(x), by which a chain of like points becomes one run.
//!
//! Let f have multiplicity m, which the characteristic does not divide, and one tangent. Its derivative of order m − 1
//! across that tangent is smooth, and passes through all the points that follow for as long as they have multiplicity m.
//! That only makes its series a good choice: any shift is a change of coordinates, and leaves the tree as it is.

use super::germ::{Germ, Region};
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::Result;
use crate::germs::blowup::chart::Chart;
use crate::limits::dense_bits;

/// Up to this length, a series without denominators is found quickest term by term.
const SHORT_SERIES: u64 = 32;

/// The terms that show whether a curve keeps its multiplicity m after a shift of so many terms.
pub(super) fn region(m: u64, terms: u64) -> Region {
    Region::below(m + 1).before(Chart::X, terms, m)
}

/// So many terms of the shift for the point above this one. The curve is known below the degree m + `terms` + 1.
pub(super) fn of_maximal_contact(f: &Poly2, m: u64, terms: u64, k: &Field) -> Result<Poly2> {
    // Hasse's derivative, since m may exceed the characteristic. Entry n is the binomial coefficient (m − 1 + n choose n).
    let mut binomials = vec![Int::ONE];
    for n in 1..=terms + 1 {
        binomials.push((&binomials[n as usize - 1] * &(m - 1 + n).into()).div_exact(&n.into()));
    }
    let derived = f.jet(m + terms + 1).iter().filter_map(|term| {
        let j = term.j.checked_sub(m - 1)?;
        Some(Term { i: term.i, j, c: k.mul(&term.c, &k.integer(binomials[j as usize].clone())) })
    });
    let smooth = Poly2::from_distinct(derived).primitive(k);
    let is_short = terms <= SHORT_SERIES
        && (k.characteristic() > 0 || smooth.lowest_form().iter().all(|term| term.j == 0 || term.c.bits() <= 2));
    let series =
        if is_short { smooth.root_series(terms + 1, k) } else { smooth.root_by_newton(terms as usize + 1, k) }?
            .into_terms();
    Ok(Poly2::from_distinct(series.into_iter().filter(|term| term.i > 1).map(|term| Term { i: term.i - 1, ..term })))
}

/// The strict transform in the first chart of a curve of multiplicity m, with y + `shift`(x) put in for y. It is known
/// as far as `extent` and as that curve allows.
pub(super) fn transform(below: &Germ, m: u64, shift: &Poly2, extent: [u64; 2], k: &Field) -> Result<Germ> {
    let (rows, strict) = below.rows_above(m, extent[0]);
    let (strict, width) = (Poly2::from_distinct(strict), extent[1].max(1));
    let (mut columns, shift, mut terms) = (strict.rows()?, shift.rows()?.pop().unwrap_or_default(), Vec::new());
    // With y scaled by the shift's denominator, all products are of integers.
    let (shift, denominator) = k.clear_denominators(shift.coefficients());
    let (shift, denominator) = (Poly::new(shift.into_owned()), Elem::Int(denominator));
    for (column, power) in columns.iter_mut().rev().zip(0..).filter(|_| !denominator.is_one()) {
        dense_bits(denominator.bits().saturating_mul(power * strict.terms().len() as u64))?;
        *column = column.scale(&k.pow(&denominator, power)?, k);
    }
    // Each synthetic division by y − shift yields one more coefficient, and later ones are wanted to fewer terms.
    for j in 0..columns.len().min(width as usize) {
        let n = (u128::from(rows) * u128::from(width - j as u64)).div_ceil(width.into()) as usize;
        for upper in (j + 1..columns.len()).rev() {
            k.check()?;
            let Some(order) = columns[upper].order().filter(|&order| order < n) else { continue };
            let product = columns[upper].lowered(order).mul_low(&shift, n - order, k);
            let length = columns[upper - 1].len().max(order + product.len());
            dense_bits((product.leading().bits() + 64).saturating_mul((length * columns.len() * k.degree()) as u64))?;
            columns[upper - 1] = std::mem::take(&mut columns[upper - 1]).add_raised(&product, order, k);
        }
        let (scale, column) = (k.pow(&denominator, j as u64)?, std::mem::take(&mut columns[j]).into_coefficients());
        let scaled = column.into_iter().take(n).map(|c| if scale.is_one() { c } else { k.mul(&c, &scale) });
        terms.extend((0..).zip(scaled).map(|(i, c)| Term { i, j: j as u64, c }));
    }
    Ok(Germ::within(Poly2::from_distinct(terms).into_primitive(k), [rows, width]))
}
