//! The steps of a sweep in AVX2 and AVX-512. Left to itself, the compiler vectorises them for some shifts only.

#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{NARROW, Tiling, WIDE, sweep_by};

/// A sweep whose step is `$value`, in the registers `$a` and `$b`.
macro_rules! sweep {
    ($layout:ident, $register:ty, $arguments:expr, |$a:ident, $b:ident| $value:expr) => {{
        let (numbers, remainder, tiling) = $arguments;
        // SAFETY: a register is as many plain words as the layout has lanes.
        sweep_by::<{ $layout[0] }, { $layout[1] }>(numbers, remainder, tiling, |a, b| unsafe {
            let [$a, $b] = transmute::<[[i64; $layout[0]]; 2], [$register; 2]>([a, b]);
            transmute::<$register, [i64; $layout[0]]>($value)
        })
    }};
}

/// AVX2 has no product of whole words, but c fits a half.
#[target_feature(enable = "avx2")]
pub(super) fn sweep_avx2(numbers: &mut [i64], remainder: &mut [i64], tiling: Tiling) {
    let (c, twos) = (_mm256_set1_epi64x(tiling.c), _mm256_set1_epi64x(tiling.c.trailing_zeros().into()));
    let arguments = (numbers, remainder, tiling);
    match (tiling.c, tiling.c.count_ones()) {
        (1, _) => sweep!(NARROW, __m256i, arguments, |a, b| _mm256_add_epi64(a, b)),
        (_, 1) => sweep!(NARROW, __m256i, arguments, |a, b| _mm256_add_epi64(a, _mm256_sllv_epi64(b, twos))),
        _ => sweep!(NARROW, __m256i, arguments, |a, b| {
            let high = _mm256_slli_epi64::<32>(_mm256_mul_epu32(_mm256_srli_epi64::<32>(b), c));
            _mm256_add_epi64(_mm256_add_epi64(a, high), _mm256_mul_epu32(b, c))
        }),
    }
}

#[target_feature(enable = "avx512f,avx512vl,avx512dq")]
pub(super) fn sweep_avx512(numbers: &mut [i64], remainder: &mut [i64], tiling: Tiling) {
    let (c, arguments) = (_mm512_set1_epi64(tiling.c), (numbers, remainder, tiling));
    match tiling.c {
        1 => sweep!(WIDE, __m512i, arguments, |a, b| _mm512_add_epi64(a, b)),
        _ => sweep!(WIDE, __m512i, arguments, |a, b| _mm512_add_epi64(a, _mm512_mullo_epi64(b, c))),
    }
}
