//! A host such as Sage gives GMP its own allocator. This is a test program of its own, since that lasts.

#![cfg(feature = "flint")]

use std::ffi::c_void;
use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering};

use imult::{Backend, Context, Field, Flint, Options, Parser, intersections};
use num_bigint::BigInt;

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
fn every_backend_keeps_off_a_foreign_allocator() {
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
    for options in [Options::default(), Options::default().backend(Flint)] {
        assert_eq!(degrees(options), [3, 4]);
    }
    let long = [-BigInt::from(10).pow(80), 0.into(), 1.into()];
    let factors = std::thread::spawn(move || Flint.factor_over_integers(&long, &Context::default()).unwrap()).join();
    assert_eq!((factors.unwrap().len(), CALLS.load(Ordering::Relaxed)), (2, 0));
}
