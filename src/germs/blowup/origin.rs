//! Moving two curves to the origin in full.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Shift};
use crate::error::Result;

/// About the work of [`moved`]: each step of a translation counts 10 units, and one more for each word.
pub(super) fn work_to_move(curves: [&Poly2; 2], point: &[Elem; 2], k: &Field) -> u64 {
    let work = |f: &&Poly2| {
        let [m, n] = [f.degree_x(), f.degree_y()].map(|degree| degree as f64 + 1.0);
        let moving = || point.iter().zip([m, n]).filter(|(c, _)| !c.is_zero());
        let bits =
            if k.characteristic() == 0 { moving().map(|(c, length)| c.bits() as f64 * length).sum() } else { 0.0 };
        moving().map(|(_, length)| m * n * length / 4.0).sum::<f64>() * (10.0 + bits / 64.0)
    };
    (curves.iter().map(work).sum::<f64>() * k.degree() as f64) as u64
}

/// Curves with integer coordinates that meet at the origin as these do at `point`.
pub(super) fn moved(curves: [&Poly2; 2], point: &[Elem; 2], k: &Field) -> Result<[Poly2; 2]> {
    if point.iter().all(Elem::is_zero) {
        return Ok(curves.map(|f| f.primitive(k)));
    }
    let shifts = Shift::pair(point, k);
    let [f, g] =
        curves.map(|f| f.shift_both(&shifts, u64::MAX).map(|terms| Poly2::from_distinct(terms).into_primitive(k)));
    Ok([f?, g?])
}
