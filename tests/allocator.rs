//! A host such as Sage gives GMP its own allocator. This is a test program of its own, since that lasts.

#![cfg(feature = "flint")]

use std::ffi::c_void;
use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering};

use imult::{Field, Options, Parser, intersections};

unsafe extern "C" {
    fn malloc(size: usize) -> *mut c_void;
    fn __gmp_set_memory_functions(allocate: extern "C" fn(usize) -> *mut c_void, grow: *mut c_void, free: *mut c_void);
}

static CALLS: AtomicUsize = AtomicUsize::new(0);

extern "C" fn counting(size: usize) -> *mut c_void {
    CALLS.fetch_add(1, Ordering::Relaxed);
    // SAFETY: any size may be asked for.
    unsafe { malloc(size) }
}

#[test]
fn the_default_backend_keeps_off_a_foreign_allocator() {
    let texts = ["y = (x^3 - 10^40*x - 7)*(x^4 - 10^50*x - 3)", "y"];
    let [f, g] = Parser::new(&Field::rationals()).curves(texts).unwrap().curves;
    let degrees = |options: Options| {
        // FLINT keeps its integers for each thread, so a new thread has to allocate.
        let found = std::thread::scope(|scope| scope.spawn(|| intersections(&f, &g, &options).unwrap()).join());
        found.unwrap().orbits().iter().map(|orbit| orbit.0.degree()).collect::<Vec<_>>()
    };
    assert!(format!("{:?}", Options::default()).contains("flint"));
    // SAFETY: no other thread uses GMP yet, null keeps a default, and the defaults free what `malloc` gives.
    unsafe { __gmp_set_memory_functions(counting, ptr::null_mut(), ptr::null_mut()) };
    assert_eq!((degrees(Options::default()), CALLS.load(Ordering::Relaxed)), (vec![3, 4], 0));
    assert_eq!(degrees(Options::default().backend(imult::Flint)), [3, 4]);
    assert!(CALLS.load(Ordering::Relaxed) > 0);
}
