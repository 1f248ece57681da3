//! FLINT's resultant of integer polynomials in several variables.

use flint3_sys as sys;

use super::Fmpz;
use crate::arithmetic::field::Int;

/// A sum of terms, each a list of exponents and a coefficient.
pub(crate) type Terms = Vec<(Vec<u64>, Int)>;

/// The resultant in the variable numbered `eliminated`, unless FLINT declines. Every term has `count` exponents.
pub(crate) fn eliminate(a: &Terms, b: &Terms, eliminated: usize, count: usize) -> Option<Terms> {
    assert!(eliminated < count && a.iter().chain(b).all(|term| term.0.len() == count));
    let mut coefficient = Fmpz::new(&Int::ZERO);
    let mut context = sys::fmpz_mpoly_ctx_struct::default();
    let mut polynomials: [sys::fmpz_mpoly_struct; 3] = Default::default();
    let (context, [first, second, result]) = (&raw mut context, polynomials.each_mut().map(std::ptr::from_mut));
    // SAFETY: the polynomials are initialised in the one context before use, and cleared before it is. Each
    // list of exponents has one for every variable, and indices stay below the reported length.
    unsafe {
        sys::fmpz_mpoly_ctx_init(context, count as sys::slong, sys::ordering_t_ORD_LEX);
        for (polynomial, terms) in [(first, a), (second, b), (result, &Vec::new())] {
            sys::fmpz_mpoly_init(polynomial, context);
            for (exponents, c) in terms {
                coefficient.set(c);
                sys::fmpz_mpoly_push_term_fmpz_ui(polynomial, coefficient.as_ptr(), exponents.as_ptr(), context);
            }
            sys::fmpz_mpoly_sort_terms(polynomial, context);
            sys::fmpz_mpoly_combine_like_terms(polynomial, context);
        }
        let succeeded = sys::fmpz_mpoly_resultant(result, first, second, eliminated as sys::slong, context) != 0;
        let term = |n| {
            let mut exponents = vec![0; count];
            sys::fmpz_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), result, n, context);
            sys::fmpz_mpoly_get_term_coeff_fmpz(coefficient.as_mut_ptr(), result, n, context);
            (exponents, coefficient.to_int())
        };
        let terms = succeeded.then(|| (0..sys::fmpz_mpoly_length(result, context)).map(term).collect());
        for polynomial in [first, second, result] {
            sys::fmpz_mpoly_clear(polynomial, context);
        }
        sys::fmpz_mpoly_ctx_clear(context);
        terms
    }
}
