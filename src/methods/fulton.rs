//! The algorithm that follows from Fulton's axioms (*Algebraic Curves*, section 3.3).

use super::jets::sum_of_products;
use crate::error::Result;
use crate::field::Field;
use crate::poly::{Poly2, Term};

/// The multiplicity at the origin if it is below `bound`, and otherwise `bound`.
pub(super) fn below(mut f: Poly2, mut g: Poly2, bound: u64, k: &Field) -> Result<u64> {
    // Invariant: the answer is `sum` + min(I(f, g), bound − sum), so higher terms may be dropped.
    let mut sum = 0;
    loop {
        k.check()?;
        if f.order() == Some(0) || g.order() == Some(0) {
            return Ok(sum);
        }
        // The axis y = 0 meets f no more often than it meets g.
        if order_on_axis(&g).is_some_and(|s| order_on_axis(&f).is_none_or(|r| s < r)) {
            std::mem::swap(&mut f, &mut g);
        }
        let Some(r) = order_on_axis(&f) else { return Ok(bound) };
        if order_on_axis(&g).is_some() {
            // With f(x, 0) = xʳu and g(x, 0) = xʳv, u misses the origin, so I(f, g) = I(f, ug − vf).
            let (u, minus_v) = (on_axis(&f, r), Poly2::ZERO.sub(&on_axis(&g, r), k));
            g = sum_of_products(&[(&u, &g), (&minus_v, &f)], bound - sum, k)?.primitive(k);
        }
        // Now g = yᵉh, and I(f, g) = e·I(f, y) + I(f, h).
        let Some(e) = g.terms().iter().map(|term| term.j).min() else { return Ok(bound) };
        sum = sum.saturating_add(e.saturating_mul(r));
        if sum >= bound {
            return Ok(bound);
        }
        g = g.map_exponents(|i, j| (i, j - e));
    }
}

/// I(f, y), the order of f(x, 0), unless y divides f.
fn order_on_axis(f: &Poly2) -> Option<u64> {
    f.terms().iter().find(|term| term.j == 0).map(|term| term.i)
}

/// f(x, 0)/xʳ.
fn on_axis(f: &Poly2, r: u64) -> Poly2 {
    let terms = f.terms().iter().filter(|term| term.j == 0);
    Poly2::from_distinct(terms.map(|term| Term { i: term.i - r, j: 0, c: term.c.clone() }))
}
