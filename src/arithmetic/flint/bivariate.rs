//! FLINT's gcd in two variables.

use flint3_sys as sys;

use super::Fmpz;
use crate::arithmetic::field::Int;

/// The exponents of x and y in a term, and its coefficient.
type Term = ([u64; 2], Int);

/// The gcd of two polynomials over Z or GF(p), unless FLINT declines. Their dense forms fit in memory.
pub(crate) fn bivariate_gcd(pair: [&[Term]; 2], characteristic: u64) -> Option<Vec<Term>> {
    super::enter();
    if characteristic == 0 { integer_gcd(pair) } else { modular_gcd(pair, characteristic) }
}

fn integer_gcd(pair: [&[Term]; 2]) -> Option<Vec<Term>> {
    let mut ring = sys::fmpz_mpoly_ctx_struct::default();
    let [mut f, mut g, mut gcd] = std::array::from_fn(|_| sys::fmpz_mpoly_struct::default());
    // SAFETY: all objects are initialised first and cleared last. Terms are distinct, not zero, and sorted
    // before use; exponent vectors have the ring's two entries; only terms that exist are read.
    unsafe {
        sys::fmpz_mpoly_ctx_init(&mut ring, 2, sys::ordering_t_ORD_LEX);
        for polynomial in [&mut f, &mut g, &mut gcd] {
            sys::fmpz_mpoly_init(polynomial, &ring);
        }
        for (target, source) in [&mut f, &mut g].into_iter().zip(pair) {
            for (exponents, c) in source {
                sys::fmpz_mpoly_push_term_fmpz_ui(target, Fmpz::new(c).as_ptr(), exponents.as_ptr(), &ring);
            }
            sys::fmpz_mpoly_sort_terms(target, &ring);
        }
        let terms = (sys::fmpz_mpoly_gcd(&mut gcd, &f, &g, &ring) != 0).then(|| {
            let term = |(n, c): (_, &Fmpz)| {
                let mut exponents = [0; 2];
                sys::fmpz_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), &gcd, n, &ring);
                (exponents, c.to_int())
            };
            (0..).zip(Fmpz::slice(gcd.coeffs, gcd.length)).map(term).collect()
        });
        for polynomial in [&mut f, &mut g, &mut gcd] {
            sys::fmpz_mpoly_clear(polynomial, &ring);
        }
        sys::fmpz_mpoly_ctx_clear(&mut ring);
        terms
    }
}

fn modular_gcd(pair: [&[Term]; 2], p: u64) -> Option<Vec<Term>> {
    let mut ring = sys::nmod_mpoly_ctx_struct::default();
    let [mut f, mut g, mut gcd] = std::array::from_fn(|_| sys::nmod_mpoly_struct::default());
    // SAFETY: as over Z, and p is prime.
    unsafe {
        sys::nmod_mpoly_ctx_init(&mut ring, 2, sys::ordering_t_ORD_LEX, p);
        for polynomial in [&mut f, &mut g, &mut gcd] {
            sys::nmod_mpoly_init(polynomial, &ring);
        }
        for (target, source) in [&mut f, &mut g].into_iter().zip(pair) {
            for (exponents, c) in source {
                sys::nmod_mpoly_push_term_ui_ui(target, c.rem_u64(p), exponents.as_ptr(), &ring);
            }
            sys::nmod_mpoly_sort_terms(target, &ring);
        }
        let terms = (sys::nmod_mpoly_gcd(&mut gcd, &f, &g, &ring) != 0).then(|| {
            let term = |n| {
                let mut exponents = [0; 2];
                sys::nmod_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), &gcd, n, &ring);
                (exponents, sys::nmod_mpoly_get_term_coeff_ui(&gcd, n, &ring).into())
            };
            (0..gcd.length).map(term).collect()
        });
        for polynomial in [&mut f, &mut g, &mut gcd] {
            sys::nmod_mpoly_clear(polynomial, &ring);
        }
        sys::nmod_mpoly_ctx_clear(&mut ring);
        terms
    }
}
