//! Extensions of a finite field.

use super::factor;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, adjoin_root};
use crate::arithmetic::random::Random;
use crate::error::Result;

/// The extension of this degree of a finite field. One polynomial in `degree` is irreducible.
pub(crate) fn extension(k: &Field, degree: usize) -> Result<Field> {
    let random = &mut Random::new(0);
    loop {
        k.check()?;
        let modulus: Poly = (0..degree).map(|_| k.random(random, 0)).chain([Elem::ONE]).collect();
        if matches!(factor(&modulus, k)?[..], [(_, 1)]) {
            return Ok(adjoin_root(&modulus, k).0);
        }
    }
}
