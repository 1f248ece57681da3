//! Moving two curves to the origin in full, with coefficients as small as a choice of scales allows.

use std::time::Duration;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Shift, Term};
use crate::error::Result;

/// What one step of a translation costs, and so much more for each word of a coefficient, in seconds.
const SECONDS_PER_STEP: f64 = 10e-9;
const SECONDS_PER_WORD: f64 = 1e-9;

/// About the time that [`moved`] takes.
pub(super) fn time_to_move(curves: [&Poly2; 2], point: &[Elem; 2], k: &Field) -> Duration {
    let seconds = |f: &&Poly2| {
        let [m, n] = [f.degree_x(), f.degree_y()].map(|degree| degree as f64 + 1.0);
        let moving = || point.iter().zip([m, n]).filter(|(c, _)| !c.is_zero());
        let bits =
            if k.characteristic() == 0 { moving().map(|(c, length)| c.bits() as f64 * length).sum() } else { 0.0 };
        moving().map(|(_, length)| m * n * length / 4.0).sum::<f64>()
            * (SECONDS_PER_STEP + SECONDS_PER_WORD * bits / 64.0)
    };
    Duration::try_from_secs_f64(curves.iter().map(seconds).sum::<f64>() * k.degree() as f64).unwrap_or(Duration::MAX)
}

/// Curves with integer coordinates that meet at the origin as these do at `point`.
pub(super) fn moved(curves: [&Poly2; 2], point: &[Elem; 2], k: &Field) -> Result<[Poly2; 2]> {
    if point.iter().all(Elem::is_zero) {
        return Ok(curves.map(|f| f.primitive(k)));
    }
    let shifts = Shift::pair(point, k);
    let [f, g] = curves.map(|f| f.shift_both(&shifts, u64::MAX).map(|terms| Poly2::from_distinct(terms).primitive(k)));
    let mut curves = [f?, g?];
    // A shift divides its variable by the denominator, which suits a polynomial in dx − r, but not one in x − r/d.
    for (axis, denominator) in point.iter().map(|c| Elem::Int(c.denominator())).enumerate().filter(|(_, d)| !d.is_one())
    {
        let [f, g] = curves.each_ref().map(|f| stretched(f, axis, &denominator, k));
        let other = [f?, g?];
        if size(&other) < size(&curves) {
            curves = other;
        }
    }
    Ok(curves)
}

/// The curve with one of its variables multiplied by `factor`.
fn stretched(f: &Poly2, axis: usize, factor: &Elem, k: &Field) -> Result<Poly2> {
    let (mut terms, mut powers) = (Vec::with_capacity(f.terms().len()), vec![Elem::ONE]);
    for term in f.terms() {
        let exponent = [term.i, term.j][axis] as usize;
        while powers.len() <= exponent {
            k.check()?;
            powers.push(k.mul(&powers[powers.len() - 1], factor));
        }
        terms.push(Term { c: k.mul(&term.c, &powers[exponent]), ..*term });
    }
    Ok(Poly2::from_distinct(terms).primitive(k))
}

fn size(curves: &[Poly2; 2]) -> u64 {
    curves.iter().flat_map(Poly2::terms).map(|term| term.c.bits()).sum()
}
