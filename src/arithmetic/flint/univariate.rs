//! FLINT's polynomials in one variable, over Z and modulo a word.

use flint3_sys as sys;

use super::Fmpz;
use crate::arithmetic::field::{Int, Modular};

/// An initialised `fmpz_poly`.
pub(crate) struct FmpzPoly(sys::fmpz_poly_struct);

impl FmpzPoly {
    pub(crate) fn zero() -> Self {
        super::enter();
        // This is all that `fmpz_poly_init` does.
        Self(sys::fmpz_poly_struct { coeffs: std::ptr::null_mut(), alloc: 0, length: 0 })
    }

    /// The polynomial with these coefficients, lowest first.
    pub(crate) fn new<'a>(coefficients: impl IntoIterator<Item = &'a Int>) -> Self {
        let mut result = Self::zero();
        for (n, c) in (0..).zip(coefficients).filter(|(_, c)| !c.is_zero()) {
            // SAFETY: `fit_length` makes room for coefficient n, and initialises new coefficients to zero.
            unsafe {
                sys::fmpz_poly_fit_length(result.as_mut_ptr(), n + 1);
                (*result.0.coeffs.offset(n as isize).cast::<Fmpz>()).set(c);
            }
            result.0.length = n + 1;
        }
        result
    }

    /// The coefficients, lowest first; the last is not zero.
    pub(crate) fn coefficients(&self) -> Vec<Int> {
        // SAFETY: the polynomial owns `length` initialised coefficients.
        unsafe { Fmpz::slice(self.0.coeffs, self.0.length) }.iter().map(Fmpz::to_int).collect()
    }

    /// The product modulo tⁿ.
    pub(crate) fn mul_low(&self, other: &Self, n: usize) -> Self {
        let mut product = Self::zero();
        let n = n.min((self.0.length + other.0.length) as usize) as sys::slong;
        // SAFETY: all three are initialised, and n is not negative.
        unsafe { sys::fmpz_poly_mullow(product.as_mut_ptr(), self.as_ptr(), other.as_ptr(), n) };
        product
    }

    /// The greatest common divisor in Z\[t\], with a positive leading coefficient.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let mut gcd = Self::zero();
        // SAFETY: all three are initialised.
        unsafe { sys::fmpz_poly_gcd(gcd.as_mut_ptr(), self.as_ptr(), other.as_ptr()) };
        gcd
    }

    pub(super) fn as_ptr(&self) -> *const sys::fmpz_poly_struct {
        &raw const self.0
    }

    pub(super) fn as_mut_ptr(&mut self) -> *mut sys::fmpz_poly_struct {
        &raw mut self.0
    }
}

impl Drop for FmpzPoly {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised, and not used again.
        unsafe { sys::fmpz_poly_clear(self.as_mut_ptr()) }
    }
}

/// An initialised `nmod_poly`.
pub(crate) struct NmodPoly(sys::nmod_poly_struct);

impl NmodPoly {
    /// The polynomial with these residues, lowest first.
    pub(crate) fn new(coefficients: &[u64], ring: Modular) -> Self {
        super::enter();
        let mut result = Self(sys::nmod_poly_struct::default());
        // SAFETY: the modulus is at least 2, and `init2` makes room for the coefficients.
        unsafe {
            sys::nmod_poly_init2(result.as_mut_ptr(), ring.p(), coefficients.len().max(1) as sys::slong);
            result.0.coeffs.copy_from_nonoverlapping(coefficients.as_ptr(), coefficients.len());
        }
        result.0.length = coefficients.iter().rposition(|&c| c != 0).map_or(0, |top| top as sys::slong + 1);
        result
    }

    /// The residues, lowest first; the last is not zero.
    pub(crate) fn coefficients(&self) -> &[u64] {
        // SAFETY: the polynomial owns `length` initialised words.
        if self.0.length == 0 {
            &[]
        } else {
            unsafe { std::slice::from_raw_parts(self.0.coeffs, self.0.length as usize) }
        }
    }

    /// The product modulo tⁿ of two polynomials over one ring.
    pub(crate) fn mul_low(&self, other: &Self, n: usize) -> Self {
        let mut product = Self::new(&[], Modular::new(self.0.mod_.n));
        let n = n.min((self.0.length + other.0.length) as usize) as sys::slong;
        // SAFETY: all three are initialised, and n is not negative.
        unsafe { sys::nmod_poly_mullow(product.as_mut_ptr(), self.as_ptr(), other.as_ptr(), n) };
        product
    }

    pub(super) fn as_ptr(&self) -> *const sys::nmod_poly_struct {
        &raw const self.0
    }

    pub(super) fn as_mut_ptr(&mut self) -> *mut sys::nmod_poly_struct {
        &raw mut self.0
    }
}

impl Drop for NmodPoly {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised, and not used again.
        unsafe { sys::nmod_poly_clear(self.as_mut_ptr()) }
    }
}
