//! Montgomery arithmetic in vector registers, for each instruction set.
//!
//! The compiler vectorises these loops across the wrong index when left to itself, so the six operations
//! that everything is made of are spelled out.

#![allow(unsafe_code)]

use std::marker::PhantomData;

use super::{Lanes, Ring};

/// The instructions that a [`Ring`] computes with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Instructions {
    /// Those of this processor, the best last. No other value may reach a kernel.
    pub(super) fn available() -> impl Iterator<Item = Self> {
        let all = [
            (Self::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Self::Avx2, is_x86_feature_detected!("avx2")),
            #[cfg(target_arch = "x86_64")]
            (Self::Avx512, is_x86_feature_detected!("avx512f")),
        ];
        all.into_iter().filter_map(|(instructions, is_there)| is_there.then_some(instructions))
    }
}

/// Operations on eight words at once. Only [`kernel`] chooses an implementation.
pub(super) trait Vector: Copy {
    fn add(a: Lanes, b: Lanes) -> Lanes;
    fn sub(a: Lanes, b: Lanes) -> Lanes;
    /// The products of the low halves.
    fn mul(a: Lanes, b: Lanes) -> Lanes;
    /// The high halves.
    fn high(a: Lanes) -> Lanes;
    /// The low halves, made the high ones.
    fn raised(a: Lanes) -> Lanes;
    /// `a`, which is below `2·bound`, brought below `bound`, which is at most 2⁶³.
    fn fold(a: Lanes, bound: Lanes) -> Lanes;
}

/// Implements [`Vector`] on a register type, of which so many hold the eight words.
macro_rules! vector {
    ($name:ident, [$register:ty; $count:literal], $($method:ident($($argument:ident),*) = $value:expr;)*) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name;

        impl Vector for $name {
            $(#[inline(always)]
            fn $method($($argument: Lanes),*) -> Lanes {
                // SAFETY: the registers are plain words of the same total size, and `kernel` has seen to it
                // that the processor has the instructions.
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

            #[inline(always)]
            fn generic<V: Vector>($ops: Ops<V>, $($argument: $type),*) $(-> $result)? $body

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2")]
            fn avx2(ring: &Ring, $($argument: $type),*) $(-> $result)? {
                generic::<Avx2>(Ops::new(ring), $($argument),*)
            }

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f")]
            fn avx512(ring: &Ring, $($argument: $type),*) $(-> $result)? {
                generic::<Avx512>(Ops::new(ring), $($argument),*)
            }

            #[inline(never)]
            fn portable(ring: &Ring, $($argument: $type),*) $(-> $result)? {
                generic::<Portable>(Ops::new(ring), $($argument),*)
            }

            match ring.instructions {
                Instructions::Portable => portable(ring, $($argument),*),
                // SAFETY: a ring's instructions are among those available.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 => unsafe { avx2(ring, $($argument),*) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx512 => unsafe { avx512(ring, $($argument),*) },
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
    vector: PhantomData<V>,
}

impl<V: Vector> Ops<V> {
    #[inline(always)]
    pub(super) fn new(ring: &Ring) -> Self {
        let Ring { p, negated_inverse, ceiling, one, .. } = *ring;
        Self { p, negated_inverse, ceiling, one, vector: PhantomData }
    }

    #[inline(always)]
    pub(super) fn add(self, a: Lanes, b: Lanes) -> Lanes {
        V::fold(V::add(a, b), self.p)
    }

    #[inline(always)]
    pub(super) fn sub(self, a: Lanes, b: Lanes) -> Lanes {
        V::fold(V::sub(V::add(a, self.p), b), self.p)
    }

    #[inline(always)]
    pub(super) fn neg(self, a: Lanes) -> Lanes {
        self.sub(Lanes::ZERO, a)
    }

    /// a/2³² modulo p, for `a` below the ceiling.
    #[inline(always)]
    fn reduce(self, a: Lanes) -> Lanes {
        V::fold(self.reduce_lazily(a), self.p)
    }

    /// The same, as a number below 2p.
    #[inline(always)]
    pub(super) fn reduce_lazily(self, a: Lanes) -> Lanes {
        V::high(V::add(a, V::mul(V::mul(a, self.negated_inverse), self.p)))
    }

    #[inline(always)]
    pub(super) fn mul(self, a: Lanes, b: Lanes) -> Lanes {
        self.reduce(V::mul(a, b))
    }

    /// Harvey's butterfly x ± root·y, on numbers below 4p.
    #[inline(always)]
    pub(super) fn split(self, x: Lanes, y: Lanes, root: Lanes) -> (Lanes, Lanes) {
        let twice = V::add(self.p, self.p);
        let (x, y) = (V::fold(x, twice), self.reduce_lazily(V::mul(y, root)));
        (V::add(x, y), V::sub(V::add(x, twice), y))
    }

    /// The way back: x + y and root·(y − x), on numbers below 2p.
    #[inline(always)]
    pub(super) fn join(self, x: Lanes, y: Lanes, root: Lanes) -> (Lanes, Lanes) {
        let twice = V::add(self.p, self.p);
        (V::fold(V::add(x, y), twice), self.reduce_lazily(V::mul(V::sub(V::add(y, twice), x), root)))
    }

    /// The residues of two numbers below 4p, in the halves of each word.
    #[inline(always)]
    pub(super) fn packed(self, low: Lanes, high: Lanes) -> Lanes {
        let twice = V::add(self.p, self.p);
        V::add(V::fold(V::fold(low, twice), self.p), V::raised(V::fold(V::fold(high, twice), self.p)))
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
                (low, high) = (V::add(low, V::mul(a[n], b[n])), V::add(high, V::mul(V::high(a[n]), V::high(b[n]))));
            }
            *sum = [V::fold(low, self.ceiling), V::fold(high, self.ceiling)];
        }
    }

    /// ab + cd.
    #[inline(always)]
    pub(super) fn mul2(self, a: Lanes, b: Lanes, c: Lanes, d: Lanes) -> Lanes {
        self.reduce(V::add(V::mul(a, b), V::mul(c, d)))
    }

    /// The sum of three products.
    #[inline(always)]
    pub(super) fn mul3(self, [a, b, c]: [Lanes; 3], [u, v, w]: [Lanes; 3]) -> Lanes {
        self.reduce(V::add(V::add(V::mul(a, u), V::mul(b, v)), V::mul(c, w)))
    }

    /// Σ a(n)·b(n) for n below `length`. One factor of each product is a residue, and the other is below 2³⁰.
    #[inline(always)]
    pub(super) fn sum(self, length: usize, a: impl Fn(usize) -> Lanes, b: impl Fn(usize) -> Lanes) -> Lanes {
        let (mut sum, mut n, twice) = (Lanes::ZERO, 0, V::add(self.ceiling, self.ceiling));
        while n + 8 <= length {
            let (mut block, end) = (Lanes::ZERO, n + 8);
            while n < end {
                block = V::add(block, V::mul(a(n), b(n)));
                n += 1;
            }
            sum = V::fold(V::add(sum, block), twice);
        }
        while n < length {
            sum = V::add(sum, V::mul(a(n), b(n)));
            n += 1;
        }
        self.reduce(V::fold(V::fold(sum, twice), self.ceiling))
    }

    /// Σ aₙ·bₙ, as far as both reach.
    #[inline(always)]
    pub(super) fn dot(self, a: &[Lanes], b: &[Lanes]) -> Lanes {
        let length = a.len().min(b.len());
        let (a, b) = (&a[..length], &b[..length]);
        self.sum(length, |n| a[n], |n| b[n])
    }
}
