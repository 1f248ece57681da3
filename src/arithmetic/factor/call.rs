//! The checked call to a backend.

use super::convert::{from_integers, from_word_lists, from_words, to_integers, to_word_lists, to_words};
use crate::arithmetic::context::{Context, Factoriser};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly;
use crate::error::{Error, Result};

impl Context {
    /// The backend that was chosen, or else the best that is compiled in.
    pub(crate) fn backend(&self) -> &dyn Factoriser {
        match &self.backend {
            Some(backend) => &**backend,
            #[cfg(feature = "flint")]
            None => &super::Flint,
            #[cfg(not(feature = "flint"))]
            None => &super::Builtin,
        }
    }
}

/// The normalised irreducible factors of a squarefree, normalised `f`, from the backend of `k`, which
/// is Q, GF(p) or a simple extension of GF(p).
pub(super) fn factor(f: &Poly, k: &Field) -> Result<Vec<Poly>> {
    let (context, p) = (k.context(), k.characteristic());
    let backend = context.backend();
    let factors: Vec<Poly> = match k.levels().first() {
        None if p == 0 => backend.over_integers(&to_integers(f), context)?.iter().map(|g| from_integers(g)).collect(),
        None => {
            let factors = backend.over_prime_field(&to_words(f.coefficients()), p, context)?;
            factors.iter().map(|g| from_words(g, k)).collect()
        }
        Some(level) => {
            let factors = backend.over_galois_field(&to_word_lists(f), p, &to_words(&level.modulus), context)?;
            factors.iter().map(|g| from_word_lists(g, k)).collect()
        }
    };
    let factors: Vec<_> = factors.iter().map(|g| g.normalised(k)).collect();
    if factors.iter().any(Poly::is_constant) || product(&factors, k) != *f {
        return Err(Error::Internal(format!(
            "the factors from the backend `{}` have the wrong product",
            backend.name()
        )));
    }
    Ok(factors)
}

fn product(factors: &[Poly], k: &Field) -> Poly {
    match factors {
        [] => Poly::one(),
        [only] => only.clone(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            product(left, k).mul(&product(right, k), k)
        }
    }
}
