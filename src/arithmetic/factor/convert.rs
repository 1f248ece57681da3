//! Between the plain lists that a backend's methods take and the crate's fields and polynomials.

use num_bigint::BigInt;

use super::finite::Groups;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Elem, Field, Modular, is_prime};
use crate::arithmetic::poly::Poly;
use crate::error::{Error, Result};

/// GF(p), if `p` is a prime in range. A backend's methods are public, so they check their arguments.
pub(super) fn prime_field(p: u64, context: &Context) -> Result<Field> {
    if p >> 63 == 0 && is_prime(p) {
        Ok(Field::prime(p).with_context(context.clone()))
    } else {
        Err(Error::Invalid(format!("{p} is not a prime below 2^63")))
    }
}

/// The field GF(p)\[a\]/(`modulus`), if that is one.
pub(super) fn galois_field(p: u64, modulus: &[u64], context: &Context) -> Result<Field> {
    let k = prime_field(p, context)?;
    match monic_squarefree(&from_words(modulus, &k), &k) {
        Ok(m)
            if m.degree() > 1
                && Groups::modulo(&to_words(m.coefficients()), Modular::new(p), context)?.degrees().len() == 1 =>
        {
            Ok(k.adjoin("a", m.coefficients()))
        }
        Ok(_) | Err(Error::Invalid(_)) => {
            Err(Error::Invalid("the modulus must be irreducible, of degree at least 2".into()))
        }
        Err(error) => Err(error),
    }
}

/// The monic associate of `f`, if it is squarefree and of positive degree.
pub(super) fn monic_squarefree(f: &Poly, k: &Field) -> Result<Poly> {
    if f.is_constant() || !f.is_coprime(&f.derivative(k), k)? { Err(unsuitable()) } else { Ok(f.monic(k)) }
}

pub(super) fn unsuitable() -> Error {
    Error::Invalid("a backend factors squarefree polynomials of positive degree".into())
}

pub(super) fn to_integers(f: &Poly) -> Vec<BigInt> {
    f.coefficients().iter().map(|c| c.integer().to_big().into_owned()).collect()
}

pub(super) fn from_integers(f: &[BigInt]) -> Poly {
    f.iter().map(|n| Elem::Int(n.clone().into())).collect()
}

pub(super) fn to_words(coefficients: &[Elem]) -> Vec<u64> {
    coefficients.iter().map(Elem::residue).collect()
}

pub(super) fn from_words(f: &[u64], k: &Field) -> Poly {
    f.iter().map(|&c| k.integer(c)).collect()
}

pub(super) fn to_word_lists(f: &Poly) -> Vec<Vec<u64>> {
    f.coefficients().iter().map(|c| to_words(c.coefficients(1))).collect()
}

pub(super) fn from_word_lists(f: &[Vec<u64>], k: &Field) -> Poly {
    f.iter().map(|c| k.reduce(1, from_words(c, k).into_coefficients())).collect()
}
