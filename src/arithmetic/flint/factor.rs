//! FLINT's factorisers. Each returns the irreducible factors with their multiplicities, and no constant.

use flint3_sys as sys;

use super::{FmpzPoly, NmodPoly};
use crate::arithmetic::field::{Int, Modular};

/// The kind of `fq_default` that builds no table of logarithms; a macro in FLINT.
const FQ_NMOD: std::ffi::c_int = 2;

/// Factors over Z.
pub(crate) fn factor_over_integers(f: &[Int]) -> Vec<(Vec<Int>, usize)> {
    let (f, mut factor, mut list) = (FmpzPoly::new(f), FmpzPoly::zero(), sys::fmpz_poly_factor_struct::default());
    // SAFETY: the list is initialised before use and cleared after, and holds `num` factors and exponents.
    unsafe {
        sys::fmpz_poly_factor_init(&raw mut list);
        sys::fmpz_poly_factor(&raw mut list, f.as_ptr());
        let entry = |n: usize| {
            sys::fmpz_poly_set(factor.as_mut_ptr(), list.p.add(n));
            (factor.coefficients(), *list.exp.add(n) as usize)
        };
        let factors = (0..list.num as usize).map(entry).collect();
        sys::fmpz_poly_factor_clear(&raw mut list);
        factors
    }
}

/// Factors residues modulo a prime.
pub(crate) fn factor_over_prime_field(f: &[u64], ring: Modular) -> Vec<(Vec<u64>, usize)> {
    let (f, mut factor) = (NmodPoly::new(f, ring), NmodPoly::new(&[], ring));
    let mut list = sys::nmod_poly_factor_struct::default();
    // SAFETY: as over Z; the polynomials share one prime modulus.
    unsafe {
        sys::nmod_poly_factor_init(&raw mut list);
        sys::nmod_poly_factor(&raw mut list, f.as_ptr());
        let entry = |n: usize| {
            sys::nmod_poly_set(factor.as_mut_ptr(), list.p.add(n));
            (factor.coefficients().to_vec(), *list.exp.add(n) as usize)
        };
        let factors = (0..list.num as usize).map(entry).collect();
        sys::nmod_poly_factor_clear(&raw mut list);
        factors
    }
}

/// Factors `f`, which is not zero, over the field of an irreducible `modulus` of degree at least 2.
pub(crate) fn factor_over_galois_field(f: &[Vec<u64>], modulus: &[u64], ring: Modular) -> Vec<(Vec<Vec<u64>>, usize)> {
    let (modulus, mut words) = (NmodPoly::new(modulus, ring), NmodPoly::new(&[], ring));
    let mut context = sys::fq_default_ctx_struct::default();
    let mut element = sys::fq_default_struct::default();
    let mut polynomial = sys::fq_default_poly_struct::default();
    let mut list = sys::fq_default_poly_factor_struct::default();
    let (context, element, polynomial, list) = (&raw mut context, &raw mut element, &raw mut polynomial, &raw mut list);
    // SAFETY: each object is initialised in the one context before use, and cleared before the context is.
    // The modulus makes a field, so FLINT meets no zero divisor. Indices stay below the reported lengths.
    unsafe {
        sys::fq_default_ctx_init_modulus_nmod_type(context, modulus.as_ptr(), c"a".as_ptr(), FQ_NMOD);
        sys::fq_default_init(element, context);
        sys::fq_default_poly_init(polynomial, context);
        sys::fq_default_poly_factor_init(list, context);
        for (n, c) in (0..).zip(f) {
            sys::fq_default_set_nmod_poly(element, NmodPoly::new(c, ring).as_ptr(), context);
            sys::fq_default_poly_set_coeff(polynomial, n, element, context);
        }
        sys::fq_default_poly_factor(list, element, polynomial, context);
        let entry = |index| {
            sys::fq_default_poly_factor_get_poly(polynomial, list, index, context);
            let coefficient = |n| {
                sys::fq_default_poly_get_coeff(element, polynomial, n, context);
                sys::fq_default_get_nmod_poly(words.as_mut_ptr(), element, context);
                words.coefficients().to_vec()
            };
            let factor = (0..sys::fq_default_poly_length(polynomial, context)).map(coefficient).collect();
            (factor, sys::fq_default_poly_factor_exp(list, index, context) as usize)
        };
        let factors = (0..sys::fq_default_poly_factor_length(list, context)).map(entry).collect();
        sys::fq_default_poly_factor_clear(list, context);
        sys::fq_default_poly_clear(polynomial, context);
        sys::fq_default_clear(element, context);
        sys::fq_default_ctx_clear(context);
        factors
    }
}
