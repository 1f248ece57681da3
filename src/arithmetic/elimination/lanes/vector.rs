//! Montgomery arithmetic in vector registers, for each instruction set.
//!
//! The compiler vectorises these loops across the wrong index when left to itself, so the six operations
//! that everything is made of are spelled out.

#![allow(unsafe_code)]

use super::{Lanes, Ring};
#[cfg(target_arch = "x86_64")]
use crate::arithmetic::words::vector::{Avx2, Avx512};

/// Plain words, which every processor has.
#[derive(Clone, Copy)]
pub(super) struct Portable;

/// Operations on eight words at once. A value of the type is the proof that the processor has its instructions.
pub(super) trait Vector: Copy {
    fn add(self, a: Lanes, b: Lanes) -> Lanes;
    fn sub(self, a: Lanes, b: Lanes) -> Lanes;
    /// The products of the low halves.
    fn mul(self, a: Lanes, b: Lanes) -> Lanes;
    /// The high halves.
    fn high(self, a: Lanes) -> Lanes;
    /// The low halves, made the high ones.
    fn raised(self, a: Lanes) -> Lanes;
    /// `a`, which is below `2·bound`, brought below `bound`, which is at most 2⁶³.
    fn fold(self, a: Lanes, bound: Lanes) -> Lanes;
}

/// Implements [`Vector`] on a register type, of which so many hold the eight words.
macro_rules! vector {
    ($name:ident, [$register:ty; $count:literal], $($method:ident($($argument:ident),*) = $value:expr;)*) => {
        impl Vector for $name {
            $(#[inline(always)]
            fn $method(self, $($argument: Lanes),*) -> Lanes {
                // SAFETY: the registers are plain words of the same total size, and `self` proves that
                // the processor has the instructions.
                unsafe {
                    $(let $argument = std::mem::transmute::<Lanes, [$register; $count]>($argument);)*
                    let (mut result, mut n) = (std::mem::zeroed::<[$register; $count]>(), 0);
                    while n < $count {
                        $(let $argument = $argument[n];)*
                        result[n] = $value;
                        n += 1;
                    }
                    std::mem::transmute::<[$register; $count], Lanes>(result)
                }
            })*
        }
    };
}

vector! {
    Portable, [u64; 8],
    add(a, b) = a.wrapping_add(b);
    sub(a, b) = a.wrapping_sub(b);
    mul(a, b) = (a as u32 as u64) * (b as u32 as u64);
    high(a) = a >> 32;
    raised(a) = a << 32;
    fold(a, bound) = a.min(a.wrapping_sub(bound));
}

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64 as x86;

#[cfg(target_arch = "x86_64")]
vector! {
    Avx2, [x86::__m256i; 2],
    add(a, b) = x86::_mm256_add_epi64(a, b);
    sub(a, b) = x86::_mm256_sub_epi64(a, b);
    mul(a, b) = x86::_mm256_mul_epu32(a, b);
    high(a) = x86::_mm256_srli_epi64::<32>(a);
    raised(a) = x86::_mm256_slli_epi64::<32>(a);
    fold(a, bound) = {
        let less = x86::_mm256_castsi256_pd(x86::_mm256_sub_epi64(a, bound));
        x86::_mm256_castpd_si256(x86::_mm256_blendv_pd(less, x86::_mm256_castsi256_pd(a), less))
    };
}

#[cfg(target_arch = "x86_64")]
vector! {
    Avx512, [x86::__m512i; 1],
    add(a, b) = x86::_mm512_add_epi64(a, b);
    sub(a, b) = x86::_mm512_sub_epi64(a, b);
    mul(a, b) = x86::_mm512_mul_epu32(a, b);
    high(a) = x86::_mm512_srli_epi64::<32>(a);
    raised(a) = x86::_mm512_slli_epi64::<32>(a);
    fold(a, bound) = x86::_mm512_min_epu64(a, x86::_mm512_sub_epi64(a, bound));
}

/// Defines a function whose first argument is a [`Ring`]. Its body sees that as [`Ops`], and is compiled for each
/// instruction set. Closures in it may be left without those instructions, so it has plain loops.
macro_rules! kernel {
    ($(#[$doc:meta])* $visibility:vis fn $name:ident($ops:ident $(, $argument:ident: $type:ty)* $(,)?)
        $(-> $result:ty)? $body:block
    ) => {
        $(#[$doc])*
        #[allow(unsafe_code)]
        $visibility fn $name(ring: &Ring, $($argument: $type),*) $(-> $result)? {
            use $crate::arithmetic::elimination::lanes::vector::*;
            use $crate::arithmetic::words::vector::*;

            #[inline(always)]
            fn generic<V: Vector>($ops: Ops<V>, $($argument: $type),*) $(-> $result)? $body

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2")]
            fn avx2(token: Avx2, ring: &Ring, $($argument: $type),*) $(-> $result)? {
                generic(Ops::new(token, ring), $($argument),*)
            }

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f")]
            fn avx512(token: Avx512, ring: &Ring, $($argument: $type),*) $(-> $result)? {
                generic(Ops::new(token, ring), $($argument),*)
            }

            #[inline(never)]
            fn portable(ring: &Ring, $($argument: $type),*) $(-> $result)? {
                generic(Ops::new(Portable, ring), $($argument),*)
            }

            #[cfg(test)]
            testing::KERNELS.with_borrow_mut(|run| run.insert([file!(), stringify!($name)]));
            match ring.instructions {
                Instructions::Portable => portable(ring, $($argument),*),
                // SAFETY: the token proves that the processor has the instructions.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2(token) => unsafe { avx2(token, ring, $($argument),*) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx512(token) => unsafe { avx512(token, ring, $($argument),*) },
            }
        }
    };
}

pub(super) use kernel;

/// The arithmetic of a [`Ring`] inside a kernel.
#[derive(Clone, Copy)]
pub(super) struct Ops<V> {
    p: Lanes,
    negated_inverse: Lanes,
    /// p·2³², which bounds what can be reduced: four products of residues.
    ceiling: Lanes,
    pub(super) one: Lanes,
    v: V,
}

impl<V: Vector> Ops<V> {
    #[inline(always)]
    pub(super) fn new(v: V, ring: &Ring) -> Self {
        let Ring { p, negated_inverse, ceiling, one, .. } = *ring;
        Self { p, negated_inverse, ceiling, one, v }
    }

    #[inline(always)]
    pub(super) fn add(self, a: Lanes, b: Lanes) -> Lanes {
        self.v.fold(self.v.add(a, b), self.p)
    }

    #[inline(always)]
    pub(super) fn sub(self, a: Lanes, b: Lanes) -> Lanes {
        self.v.fold(self.v.sub(self.v.add(a, self.p), b), self.p)
    }

    #[inline(always)]
    pub(super) fn neg(self, a: Lanes) -> Lanes {
        self.sub(Lanes::ZERO, a)
    }

    /// a/2³² modulo p, for `a` below the ceiling.
    #[inline(always)]
    fn reduce(self, a: Lanes) -> Lanes {
        self.v.fold(self.reduce_lazily(a), self.p)
    }

    /// The same, as a number below 2p.
    #[inline(always)]
    pub(super) fn reduce_lazily(self, a: Lanes) -> Lanes {
        self.v.high(self.v.add(a, self.v.mul(self.v.mul(a, self.negated_inverse), self.p)))
    }

    #[inline(always)]
    pub(super) fn mul(self, a: Lanes, b: Lanes) -> Lanes {
        self.reduce(self.v.mul(a, b))
    }

    /// Harvey's butterfly x ± root·y, on numbers below 4p.
    #[inline(always)]
    pub(super) fn split(self, x: Lanes, y: Lanes, root: Lanes) -> (Lanes, Lanes) {
        let twice = self.v.add(self.p, self.p);
        let (x, y) = (self.v.fold(x, twice), self.reduce_lazily(self.v.mul(y, root)));
        (self.v.add(x, y), self.v.sub(self.v.add(x, twice), y))
    }

    /// The way back: x + y and root·(y − x), on numbers below 2p.
    #[inline(always)]
    pub(super) fn join(self, x: Lanes, y: Lanes, root: Lanes) -> (Lanes, Lanes) {
        let twice = self.v.add(self.p, self.p);
        (
            self.v.fold(self.v.add(x, y), twice),
            self.reduce_lazily(self.v.mul(self.v.sub(self.v.add(y, twice), x), root)),
        )
    }

    /// The residues of two numbers below 4p, in the halves of each word.
    #[inline(always)]
    pub(super) fn packed(self, low: Lanes, high: Lanes) -> Lanes {
        let twice = self.v.add(self.p, self.p);
        self.v.add(
            self.v.fold(self.v.fold(low, twice), self.p),
            self.v.raised(self.v.fold(self.v.fold(high, twice), self.p)),
        )
    }

    /// Adds the products of up to four pairs of rows of [`packed`](Self::packed) residues to `sums`, which are and stay
    /// below the ceiling.
    #[inline(always)]
    pub(super) fn accumulate<const N: usize>(self, sums: &mut [[Lanes; 2]], pairs: &[[&[Lanes]; 2]; N]) {
        let mut pairs = *pairs;
        for row in pairs.as_flattened_mut() {
            *row = &row[..sums.len()];
        }
        for (n, sum) in sums.iter_mut().enumerate() {
            let [mut low, mut high] = *sum;
            for [a, b] in pairs {
                (low, high) = (
                    self.v.add(low, self.v.mul(a[n], b[n])),
                    self.v.add(high, self.v.mul(self.v.high(a[n]), self.v.high(b[n]))),
                );
            }
            *sum = [self.v.fold(low, self.ceiling), self.v.fold(high, self.ceiling)];
        }
    }

    /// ab + cd.
    #[inline(always)]
    pub(super) fn mul2(self, a: Lanes, b: Lanes, c: Lanes, d: Lanes) -> Lanes {
        self.reduce(self.v.add(self.v.mul(a, b), self.v.mul(c, d)))
    }

    /// The sum of three products.
    #[inline(always)]
    pub(super) fn mul3(self, a: [Lanes; 3], b: [Lanes; 3]) -> Lanes {
        self.reduce(self.products(a, b))
    }

    /// The sum of six products, for primes below 2²⁹.
    #[inline(always)]
    pub(super) fn mul6(self, a: [[Lanes; 3]; 2], b: [[Lanes; 3]; 2]) -> Lanes {
        self.reduce(self.v.add(self.products(a[0], b[0]), self.products(a[1], b[1])))
    }

    #[inline(always)]
    fn products(self, [a, b, c]: [Lanes; 3], [u, v, w]: [Lanes; 3]) -> Lanes {
        self.v.add(self.v.add(self.v.mul(a, u), self.v.mul(b, v)), self.v.mul(c, w))
    }

    /// Σ a(n)·b(n) for n below `length`. One factor of each product is a residue, and the other is below 2³⁰.
    #[inline(always)]
    pub(super) fn sum(self, length: usize, a: impl Fn(usize) -> Lanes, b: impl Fn(usize) -> Lanes) -> Lanes {
        let (mut sum, mut n, twice) = (Lanes::ZERO, 0, self.v.add(self.ceiling, self.ceiling));
        while n + 8 <= length {
            let (mut block, end) = (Lanes::ZERO, n + 8);
            while n < end {
                block = self.v.add(block, self.v.mul(a(n), b(n)));
                n += 1;
            }
            sum = self.v.fold(self.v.add(sum, block), twice);
        }
        while n < length {
            sum = self.v.add(sum, self.v.mul(a(n), b(n)));
            n += 1;
        }
        self.reduce(self.v.fold(self.v.fold(sum, twice), self.ceiling))
    }

    /// Σ aₙ·bₙ, as far as both reach.
    #[inline(always)]
    pub(super) fn dot(self, a: &[Lanes], b: &[Lanes]) -> Lanes {
        let length = a.len().min(b.len());
        let (a, b) = (&a[..length], &b[..length]);
        self.sum(length, |n| a[n], |n| b[n])
    }
}
