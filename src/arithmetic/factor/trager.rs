//! Trager's method: factoring over a number field through the norm over Q.

use super::norm::norm;
use super::{call, degrees};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly;
use crate::arithmetic::random::Random;
use crate::error::Result;

/// The normalised irreducible factors of a squarefree, normalised `f`.
///
/// If g(t) = f(t + θ) has a squarefree norm, each irreducible factor of the norm shares exactly one
/// irreducible factor with g. All shifts θ but those on finitely many hyperplanes will do.
pub(super) fn factor(f: &Poly, k: &Field) -> Result<Vec<Poly>> {
    let (shift, shifted, norm) = squarefree_norm(f, k)?;
    let mut norms = call::factor(&norm, &k.subfield(0))?;
    // The factor of highest degree is what remains.
    norms.sort_by_key(Poly::degree);
    norms.pop();
    let (mut factors, mut rest) = (Vec::new(), shifted);
    for norm in norms {
        let common = rest.gcd(&norm.div_rem(&rest, k).1, k)?;
        rest = rest.div_exact(&common, k).primitive(k);
        factors.push(common);
    }
    factors.push(rest);
    factors.iter().map(|g| g.try_shifted(&k.neg(&shift), k)?.try_normalised(k)).collect()
}

/// A shift θ, the polynomial f(t + θ), and its norm, which is squarefree.
fn squarefree_norm(f: &Poly, k: &Field) -> Result<(Elem, Poly, Poly)> {
    let (mut random, mut shift, mut attempts) = (Random::new(0), Elem::ZERO, 0);
    loop {
        let shifted = f.try_shifted(&shift, k)?;
        // Over a subfield, the norm would be a power.
        if shifted.coefficients().iter().any(|c| c.level() == k.height()) {
            let norm = norm(&shifted, k)?;
            if degrees::proves_squarefree(&norm, &mut random) {
                return Ok((shift, shifted, norm));
            }
        }
        attempts += 1;
        shift = Elem::ZERO;
        for level in 1..=k.height() {
            let weight = k.integer(random.between(1, attempts * i64::from(k.height())));
            k.add_assign(&mut shift, &Elem::from_coefficients(level, vec![Elem::ZERO, weight]));
        }
    }
}
