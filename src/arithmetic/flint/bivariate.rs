//! FLINT's gcd in two variables.

use flint3_sys as sys;

use super::Fmpz;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Term};

/// The gcd of two polynomials over Z or GF(p), unless FLINT declines. Their dense forms fit in memory.
pub(crate) fn bivariate_gcd(f: &Poly2, g: &Poly2, k: &Field) -> Option<Poly2> {
    super::enter();
    let terms = if k.modular().is_some() { modular_gcd([f, g], k.characteristic()) } else { integer_gcd([f, g]) };
    terms.map(Poly2::from_distinct)
}

fn integer_gcd(pair: [&Poly2; 2]) -> Option<Vec<Term>> {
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
            for term in source.terms() {
                sys::fmpz_mpoly_push_term_fmpz_ui(
                    target,
                    Fmpz::new(term.c.integer()).as_ptr(),
                    [term.i, term.j].as_ptr(),
                    &ring,
                );
            }
            sys::fmpz_mpoly_sort_terms(target, &ring);
        }
        let terms = (sys::fmpz_mpoly_gcd(&mut gcd, &f, &g, &ring) != 0).then(|| {
            let term = |(n, c): (_, &Fmpz)| {
                let mut exponents = [0; 2];
                sys::fmpz_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), &gcd, n, &ring);
                Term { i: exponents[0], j: exponents[1], c: Elem::Int(c.to_int()) }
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

fn modular_gcd(pair: [&Poly2; 2], p: u64) -> Option<Vec<Term>> {
    let mut ring = sys::nmod_mpoly_ctx_struct::default();
    let [mut f, mut g, mut gcd] = std::array::from_fn(|_| sys::nmod_mpoly_struct::default());
    // SAFETY: as over Z, and p is prime.
    unsafe {
        sys::nmod_mpoly_ctx_init(&mut ring, 2, sys::ordering_t_ORD_LEX, p);
        for polynomial in [&mut f, &mut g, &mut gcd] {
            sys::nmod_mpoly_init(polynomial, &ring);
        }
        for (target, source) in [&mut f, &mut g].into_iter().zip(pair) {
            for term in source.terms() {
                sys::nmod_mpoly_push_term_ui_ui(target, term.c.residue(), [term.i, term.j].as_ptr(), &ring);
            }
            sys::nmod_mpoly_sort_terms(target, &ring);
        }
        let terms = (sys::nmod_mpoly_gcd(&mut gcd, &f, &g, &ring) != 0).then(|| {
            let term = |n| {
                let mut exponents = [0; 2];
                sys::nmod_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), &gcd, n, &ring);
                let c = Elem::from_residue(sys::nmod_mpoly_get_term_coeff_ui(&gcd, n, &ring));
                Term { i: exponents[0], j: exponents[1], c }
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
