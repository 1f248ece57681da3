//! Owning wrappers around FLINT's types: the boundary with C.
//!
//! FLINT aborts on bad arguments and on failed allocation, and cannot be interrupted, so callers bound
//! their input first. Every constructor calls [`enter`], and no wrapper is `Send`.

#![allow(unsafe_code)]

mod factor;
mod integer;
mod univariate;

pub(crate) use factor::{factor_over_galois_field, factor_over_integers, factor_over_prime_field};
pub(crate) use integer::{Fmpz, shift};
pub(crate) use univariate::{FmpzPoly, NmodPoly};

/// The version that is linked, and whether it has its fastest multiplication.
pub(crate) fn description() -> &'static str {
    env!("IMULT_FLINT")
}

/// Arranges that FLINT's caches for this thread are freed when the thread ends.
fn enter() {
    struct Caches;

    impl Drop for Caches {
        fn drop(&mut self) {
            // SAFETY: the thread is ending, so none of its FLINT calls is under way.
            unsafe { flint3_sys::flint_cleanup() }
        }
    }

    thread_local!(static CACHES: Caches = const { Caches });
    // Access fails only while the thread is ending, and then the caches merely leak.
    let _ = CACHES.try_with(|_| ());
}
