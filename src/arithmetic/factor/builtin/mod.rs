//! The factoriser in pure Rust.

mod hensel;
mod integers;
mod knapsack;
mod lattice;
mod residues;

use num_bigint::BigInt;

#[cfg(feature = "flint")]
pub(super) use self::integers::lifted;
use super::convert::{
    from_integers, from_word_lists, from_words, galois_field, monic_squarefree, prime_field, to_integers, to_words,
    unsuitable,
};
use super::finite::Groups;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Field, Modular};
use crate::error::Result;

pub(super) fn over_integers(f: &[BigInt], context: &Context) -> Result<Vec<Vec<BigInt>>> {
    let k = Field::rationals().with_context(context.clone());
    let f = from_integers(f).primitive(&k);
    if f.is_constant() {
        return Err(unsuitable());
    }
    Ok(integers::factor(&f, &k)?.iter().map(to_integers).collect())
}

pub(super) fn over_prime_field(f: &[u64], p: u64, context: &Context) -> Result<Vec<Vec<u64>>> {
    let k = prime_field(p, context)?;
    let f = to_words(monic_squarefree(&from_words(f, &k), &k)?.coefficients());
    Groups::modulo(&f, Modular::new(p), context)?.split(context)
}

pub(super) fn over_galois_field(
    f: &[Vec<u64>],
    p: u64,
    modulus: &[u64],
    context: &Context,
) -> Result<Vec<Vec<Vec<u64>>>> {
    let k = galois_field(p, modulus, context)?;
    let f = monic_squarefree(&from_word_lists(f, &k), &k)?;
    let words: Vec<_> = f.coefficients().iter().flat_map(|c| to_words(&k.coordinates(c))).collect();
    let factors = Groups::new(&words, &k, context)?.split(context)?;
    Ok(factors.iter().map(|factor| factor.chunks(k.degree()).map(<[u64]>::to_vec).collect()).collect())
}
