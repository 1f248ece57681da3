//! Word primes for modular methods. The first are tabulated, so that a short query tests none.

use super::{Modular, is_prime};

/// The largest primes below 2⁶² that are 1 modulo 2³².
pub(super) const LARGE: [u64; 16] = [
    0x3fff_ffee_0000_0001,
    0x3fff_ffb4_0000_0001,
    0x3fff_ffa0_0000_0001,
    0x3fff_ff5d_0000_0001,
    0x3fff_ff49_0000_0001,
    0x3fff_ff46_0000_0001,
    0x3fff_ff30_0000_0001,
    0x3fff_ff28_0000_0001,
    0x3fff_ff1c_0000_0001,
    0x3fff_ff18_0000_0001,
    0x3fff_fed6_0000_0001,
    0x3fff_fecb_0000_0001,
    0x3fff_fec7_0000_0001,
    0x3fff_feb8_0000_0001,
    0x3fff_feb3_0000_0001,
    0x3fff_fe6a_0000_0001,
];

/// The largest primes below 2³¹.
const SMALL: [u64; 32] = [
    0x7fff_ffff,
    0x7fff_ffed,
    0x7fff_ffc3,
    0x7fff_ffbb,
    0x7fff_ffab,
    0x7fff_ff9d,
    0x7fff_ff97,
    0x7fff_ff69,
    0x7fff_ff61,
    0x7fff_ff55,
    0x7fff_ff1f,
    0x7fff_ff07,
    0x7fff_fed9,
    0x7fff_febb,
    0x7fff_fe85,
    0x7fff_fe71,
    0x7fff_fe65,
    0x7fff_fe2b,
    0x7fff_fe23,
    0x7fff_fe01,
    0x7fff_fdf3,
    0x7fff_fdc5,
    0x7fff_fdbd,
    0x7fff_fdb3,
    0x7fff_fdad,
    0x7fff_fd99,
    0x7fff_fd95,
    0x7fff_fd47,
    0x7fff_fd45,
    0x7fff_fd3f,
    0x7fff_fd39,
    0x7fff_fd29,
];

/// The largest primes below 2³⁰ that are 1 modulo 2¹².
const TRANSFORM: [u64; 16] = [
    0x3fff_4001,
    0x3ffe_e001,
    0x3ffe_b001,
    0x3ffe_a001,
    0x3ffe_8001,
    0x3ffd_6001,
    0x3ffc_7001,
    0x3ffc_0001,
    0x3ffb_7001,
    0x3ffb_4001,
    0x3ffa_9001,
    0x3ff9_4001,
    0x3ff8_4001,
    0x3ff7_f001,
    0x3ff7_8001,
    0x3ff6_c001,
];

/// Millions of primes between 2⁶¹ and 2⁶², falling. Each has a root of unity of order 2³².
pub(crate) fn primes() -> impl Iterator<Item = Modular> {
    continued(&LARGE, 1 << 32)
}

/// Millions of primes between 2³⁰ and 2³¹, falling. The vector kernels apply to them.
pub(crate) fn small_primes() -> impl Iterator<Item = Modular> {
    continued(&SMALL, 2)
}

/// Millions of primes between 2²⁹ and 2³¹. Modulo the first twelve thousand, long products are quickest.
pub(crate) fn transform_primes() -> impl Iterator<Item = Modular> {
    continued(&TRANSFORM, 1 << 12).chain(small_primes())
}

/// Thousands of primes between 2²⁸ and 2²⁹, where no other list here reaches. They are kept for checking results.
pub(crate) fn spare_primes() -> impl Iterator<Item = Modular> {
    continued(&[0x1fff_2001], 1 << 12)
}

fn continued(table: &'static [u64], step: u64) -> impl Iterator<Item = Modular> {
    let last = table[table.len() - 1];
    let candidates = (1..).map(move |n| last - n * step).take_while(move |&p| p.ilog2() == last.ilog2());
    table.iter().copied().chain(candidates.filter(|&p| is_prime(p))).map(Modular::new)
}
