//! The algorithm that follows from Fulton's axioms (*Algebraic Curves*, section 3.3).

use std::collections::HashMap;

use super::jets::{order_on_axis, split_axis, trim};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Term};
use crate::arithmetic::work;
use crate::error::Result;
use crate::limits::{Limit, MAX_TERMS};

/// The multiplicity at the origin, if it is below `bound`.
pub(super) fn below(mut f: Poly2, mut g: Poly2, bound: u64, k: &Field) -> Result<Option<u64>> {
    // Invariant: the answer, capped at the bound, is sum + min(I(f, g), bound − sum).
    let mut sum = 0;
    while sum < bound {
        k.check()?;
        if g.order() == Some(0) {
            return Ok(Some(sum));
        }
        let Some(trimmed) = trim(&f, &g, bound - sum) else { break };
        (f, g) = trimmed;
        if order_on_axis(&g).is_some_and(|s| order_on_axis(&f).is_none_or(|r| s < r)) {
            std::mem::swap(&mut f, &mut g);
        }
        // If y divides f now, it divides both.
        let Some(r) = order_on_axis(&f) else { break };
        if order_on_axis(&g).is_some() {
            g = cancel_axis(&f, &g, r, bound - sum, k)?;
        }
        // Now g = yᵉh, and I(f, g) = e·I(f, y) + I(f, h).
        let (e, h) = split_axis(&g);
        sum = sum.saturating_add(e.saturating_mul(r));
        g = h;
        // Likewise for a power of x, which would otherwise be worn down step by step.
        if let Some(e) = g.terms().iter().map(|term| term.i).min().filter(|&e| e > 0) {
            let Some(s) = order_on_axis(&f.transposed()) else { break };
            sum = sum.saturating_add(e.saturating_mul(s));
            g = g.map_exponents(|i, j| (i - e, j));
        }
    }
    Ok(None)
}

/// With f(x, 0) = xʳu and g(x, 0) = xʳv, the terms of ug − vf below degree n. It is a multiple of y, and
/// it meets f as often as g does, because u misses the origin.
fn cancel_axis(f: &Poly2, g: &Poly2, r: u64, n: u64, k: &Field) -> Result<Poly2> {
    let mut sums: HashMap<_, Elem> = HashMap::new();
    for (left, right, negate) in [(f, g, false), (g, f, true)] {
        for a in left.terms().iter().filter(|a| a.j == 0 && a.i - r < n) {
            k.check()?;
            if sums.len() > MAX_TERMS {
                return Err(Limit::WorkingSize.into());
            }
            let c = if negate { k.neg(&a.c) } else { a.c.clone() };
            for b in right.jet(n - (a.i - r)).iter().filter(|b| b.j > 0) {
                work::count(20);
                k.add_mul(sums.entry((a.i - r + b.i, b.j)).or_default(), &c, &b.c);
            }
        }
    }
    Ok(Poly2::from_distinct(sums.into_iter().map(|((i, j), c)| Term { i, j, c })).primitive(k))
}
