//! Whose allocator GMP uses. It has one for the whole process, which a host program may replace.
//!
//! Sage's counts its calls in a global that only its main thread may touch, so FLINT must not reach it from ours.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::ptr;

type Allocate = unsafe extern "C" fn(usize) -> *mut c_void;

unsafe extern "C" {
    fn __gmp_get_memory_functions(allocate: *mut Option<Allocate>, reallocate: *mut c_void, free: *mut c_void);
    fn __gmp_default_allocate(size: usize) -> *mut c_void;
}

pub(super) fn is_gmps_own() -> bool {
    let mut allocate = None;
    // SAFETY: GMP writes one function pointer through each argument that is not null.
    unsafe { __gmp_get_memory_functions(&mut allocate, ptr::null_mut(), ptr::null_mut()) };
    allocate.is_some_and(|allocate| ptr::fn_addr_eq(allocate, __gmp_default_allocate as Allocate))
}
