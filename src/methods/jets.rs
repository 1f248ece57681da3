//! Working on jets, which every method may do.
//!
//! If I(f, g) < n, then the ideal (f, g) holds every monomial of degree n − 1, and by Nakayama's lemma
//! terms of degree n and above do not change it. So min(I(f, g), n) depends only on the terms below degree n.

use std::collections::HashMap;

use crate::error::{Error, Result};
use crate::field::{Elem, Field};
use crate::limits::{Limit, dense_length};
use crate::multiplicity::Multiplicity;
use crate::poly::{Poly2, Term};

/// The first bound tried. Most multiplicities are small.
const FIRST_BOUND: u64 = 4;
/// The bound after whose failure a shared component is worth the price of a gcd.
const GCD_BOUND: u64 = 16;

/// The multiplicity at `point`, from a method that works below a bound.
///
/// `below(f, g, n)` receives the terms of degree under n at the point, where both vanish and neither is zero.
/// It returns their multiplicity at the origin if that is under n, and otherwise any number from n up.
pub(super) fn deepen(
    f: &Poly2,
    g: &Poly2,
    point: &[Elem; 2],
    k: &Field,
    below: impl Fn(Poly2, Poly2, u64) -> Result<u64>,
) -> Result<Multiplicity> {
    if !f.evaluate(point, k)?.is_zero() || !g.evaluate(point, k)?.is_zero() {
        return Ok(Multiplicity::Finite(0));
    }
    let bezout = f.degree().saturating_mul(g.degree());
    let (f_here, g_here) = (f.translated(point, k)?, g.translated(point, k)?);
    let (mut n, mut gcd_tried) = (FIRST_BOUND, false);
    loop {
        k.check()?;
        let (f_jet, g_jet) = (truncated(&f_here, n), truncated(&g_here, n));
        if !f_jet.is_zero() && !g_jet.is_zero() {
            let found = below(f_jet, g_jet, n)?;
            if found < n {
                return Ok(Multiplicity::Finite(found));
            }
        }
        if n > bezout {
            return Ok(Multiplicity::Infinite);
        }
        if n >= GCD_BOUND && !std::mem::replace(&mut gcd_tried, true) {
            match f.gcd(g, k) {
                Ok(common) if common.evaluate(point, k)?.is_zero() => return Ok(Multiplicity::Infinite),
                // Where the degrees are too high for a gcd, Bézout's bound still decides.
                Ok(_) | Err(Error::Limit(Limit::WorkingSize)) => {}
                Err(error) => return Err(error),
            }
        }
        n = n.saturating_mul(2).min(bezout + 1);
    }
}

/// The terms of degree below n.
pub(super) fn truncated(f: &Poly2, n: u64) -> Poly2 {
    Poly2::from_distinct(f.jet(n).iter().cloned())
}

/// The terms of degree below n in a sum of products.
pub(super) fn sum_of_products(pairs: &[(&Poly2, &Poly2)], n: u64, k: &Field) -> Result<Poly2> {
    let mut sums: HashMap<_, Elem> = HashMap::new();
    for (left, right) in pairs {
        for a in left.jet(n) {
            k.check()?;
            dense_length(sums.len() as u64)?;
            for b in right.jet(n - a.degree()) {
                k.add_mul(sums.entry((a.i + b.i, a.j + b.j)).or_default(), &a.c, &b.c);
            }
        }
    }
    Ok(Poly2::from_distinct(sums.into_iter().map(|((i, j), c)| Term { i, j, c })))
}
