//! FLINT's integers.

use std::marker::PhantomData;

use flint3_sys as sys;

use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Int, Limbs};
use crate::arithmetic::work;
use crate::error::Result;

/// An initialised `fmpz`: a small value, or a tagged pointer that it owns.
#[repr(transparent)]
pub(crate) struct Fmpz(sys::fmpz, PhantomData<*mut ()>);

impl Fmpz {
    fn new(value: &Int) -> Self {
        super::enter();
        let mut result = Self(0, PhantomData);
        result.set(value);
        result
    }

    pub(super) fn set(&mut self, value: &Int) {
        // SAFETY: the integer is initialised, and the array has the stated length, which is positive.
        unsafe {
            if let Some(word) = value.to_i64() {
                return sys::fmpz_set_si(self.as_mut_ptr(), word);
            }
            let (limbs, this) = (value.limbs(), self.as_mut_ptr());
            sys::fmpz_set_ui_array(this, limbs.as_ptr(), limbs.len() as sys::slong);
            if value.is_negative() {
                sys::fmpz_neg(this, this);
            }
        }
    }

    pub(crate) fn to_int(&self) -> Int {
        // SAFETY: the integer is initialised. The array has room for it, and FLINT reads a magnitude.
        unsafe {
            if sys::fmpz_fits_si(self.as_ptr()) != 0 {
                return sys::fmpz_get_si(self.as_ptr()).into();
            }
            let mut magnitude = Self(0, PhantomData);
            sys::fmpz_abs(magnitude.as_mut_ptr(), self.as_ptr());
            let size = sys::fmpz_size(self.as_ptr());
            let mut limbs = Limbs::from_elem(0, size as usize);
            sys::fmpz_get_ui_array(limbs.as_mut_ptr(), size, magnitude.as_ptr());
            Int::from_limbs(sys::fmpz_sgn(self.as_ptr()) < 0, &limbs)
        }
    }

    /// Borrows an array that a FLINT object owns.
    ///
    /// # Safety
    /// Unless `length` is 0, `start` points to so many initialised integers, which stay unchanged for `'a`.
    pub(super) unsafe fn slice<'a>(start: *const sys::fmpz, length: sys::slong) -> &'a [Self] {
        // SAFETY: the wrapper is transparent, and the caller vouches for the array.
        if length == 0 { &[] } else { unsafe { std::slice::from_raw_parts(start.cast(), length as usize) } }
    }

    pub(super) fn as_ptr(&self) -> *const sys::fmpz {
        &raw const self.0
    }

    pub(super) fn as_mut_ptr(&mut self) -> *mut sys::fmpz {
        &raw mut self.0
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        // SAFETY: the integer is initialised, and not used again.
        unsafe { sys::fmpz_clear(self.as_mut_ptr()) }
    }
}

/// The lowest `keep` coefficients of `row` at t + c, by Horner's rule modulo t^`keep`.
pub(crate) fn shift(row: &[&Int], c: &Int, keep: usize, context: &Context) -> Result<Vec<Int>> {
    let (words, c, mut sum) = (c.words(), Fmpz::new(c), Vec::<Fmpz>::new());
    for (n, a) in row.iter().rev().enumerate() {
        work::count(50 + sum.len() * (10 + words * (a.words() + n * words) / 3));
        context.check()?;
        let mut below = Fmpz::new(a);
        for place in &mut sum {
            // SAFETY: all three are initialised.
            unsafe { sys::fmpz_addmul(below.as_mut_ptr(), place.as_ptr(), c.as_ptr()) };
            std::mem::swap(place, &mut below);
        }
        if sum.len() < keep {
            sum.push(below);
        }
    }
    Ok(sum.iter().map(Fmpz::to_int).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_survive_the_round_trip() {
        for bits in [0, 61, 62, 63, 64, 127, 128, 129, 1000] {
            let power = Int::new(2).pow(bits);
            for n in [&power - &Int::ONE, -&power, &-&power - &Int::ONE, power] {
                assert_eq!(Fmpz::new(&n).to_int(), n);
            }
        }
    }
}
