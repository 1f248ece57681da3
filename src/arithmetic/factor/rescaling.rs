//! Factoring over Q after a change of the variable that makes it cheaper (benchmark: `chebyshev`, in `compare_plane.py`).

use num_integer::Integer;

use super::call;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{Poly, Poly2};
use crate::error::Result;

/// Below this degree no change pays.
const LEAST_DEGREE: usize = 48;

/// As [`call::factor`].
pub(super) fn factor(f: &Poly, k: &Field) -> Result<Vec<Poly>> {
    if f.degree() < LEAST_DEGREE {
        return call::factor(f, k);
    }
    // Lifting needs the precision of the leading coefficient, from which a scaling of the roots may remove a high power.
    let size = |f: &Poly| f.leading().bits() + f.coefficients().iter().map(Elem::bits).max().unwrap_or(0);
    for prime in [2, 3, 5, 7].map(Int::new) {
        if f.leading().integer().div_rem(&prime.pow(f.degree() as u64 / 2)).1.is_zero() {
            let prime = Elem::Int(prime);
            let scaled = stretched(f, &k.inv(&prime), k)?;
            if size(&scaled) < size(f) {
                return factor(&scaled, k)?.iter().map(|g| stretched(g, &prime, k)).collect();
            }
        }
    }
    // A polynomial in a power of t has the factors of a shorter one, and perhaps more.
    let step = (0..f.len()).filter(|&n| !f.coefficient(n).is_zero()).fold(0, |gcd, n| n.gcd(&gcd));
    if step == 1 || step == f.degree() {
        return call::factor(f, k);
    }
    let mut factors = Vec::new();
    for g in call::factor(&f.coefficients().iter().step_by(step).cloned().collect(), k)? {
        let inflated = Poly2::from_rows([g]).map_exponents(|i, _| (i * step as u64, 0));
        factors.extend(call::factor(&inflated.rows()?[0], k)?);
    }
    Ok(factors)
}

/// f(c·t), normalised.
pub(super) fn stretched(f: &Poly, c: &Elem, k: &Field) -> Result<Poly> {
    Ok(Poly2::from_rows([f.clone()]).stretched([c, &Elem::ONE], k)?.rows()?.swap_remove(0).normalised(k))
}
