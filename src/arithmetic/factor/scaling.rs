//! Factoring over Q after the roots have been scaled, where that removes a high power from the leading coefficient.
//!
//! Lifting needs at least the precision of that coefficient (benchmark: `chebyshev`, in `compare_plane.py`).

use super::call;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{Poly, Poly2};
use crate::error::Result;

/// Below this degree lifting is quick at any such precision.
const LEAST_DEGREE: usize = 48;

/// As [`call::factor`].
pub(super) fn factor(f: &Poly, k: &Field) -> Result<Vec<Poly>> {
    let size = |f: &Poly| f.leading().bits() + f.coefficients().iter().map(Elem::bits).max().unwrap_or(0);
    for prime in [2, 3, 5, 7].map(Int::new).into_iter().filter(|_| f.degree() >= LEAST_DEGREE) {
        if f.primitive(k).leading().integer().div_rem(&prime.pow(f.degree() as u64 / 2)).1.is_zero() {
            let prime = Elem::Int(prime);
            let scaled = stretched(f, &k.inv(&prime), k)?;
            if size(&scaled) < size(f) {
                return factor(&scaled, k)?.iter().map(|g| stretched(g, &prime, k)).collect();
            }
        }
    }
    call::factor(f, k)
}

/// f(c·t), normalised.
fn stretched(f: &Poly, c: &Elem, k: &Field) -> Result<Poly> {
    Ok(Poly2::from_rows([f.clone()]).stretched([c, &Elem::ONE], k)?.rows()?.swap_remove(0).normalised(k))
}
