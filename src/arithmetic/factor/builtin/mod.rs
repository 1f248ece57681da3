//! The factoriser in pure Rust.

mod finite;
mod hensel;
mod integers;
mod knapsack;
mod lattice;
mod quotient;
mod residues;

use num_bigint::BigInt;

pub(crate) use finite::Groups;

use super::Backend;
use super::convert::{
    from_integers, from_word_lists, from_words, galois_field, monic_squarefree, prime_field, to_integers, to_words,
    unsuitable,
};
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Field, Modular};
use crate::error::Result;

/// The pure-Rust backend: Cantor–Zassenhaus, Hensel lifting and van Hoeij's recombination.
#[derive(Clone, Copy, Debug, Default)]
pub struct Builtin;

impl Backend for Builtin {
    fn name(&self) -> &str {
        "builtin"
    }

    fn factor_over_integers(&self, f: &[BigInt], context: &Context) -> Result<Vec<Vec<BigInt>>> {
        let k = Field::rationals().with_context(context.clone());
        let f = from_integers(f).primitive(&k);
        if f.is_constant() {
            return Err(unsuitable());
        }
        Ok(integers::factor(&f, &k)?.iter().map(to_integers).collect())
    }

    fn factor_over_prime_field(&self, f: &[u64], p: u64, context: &Context) -> Result<Vec<Vec<u64>>> {
        let k = prime_field(p, context)?;
        let f = to_words(monic_squarefree(&from_words(f, &k), &k)?.coefficients());
        Groups::modulo(&f, Modular::new(p), context)?.split(context)
    }

    fn factor_over_galois_field(
        &self,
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
}
