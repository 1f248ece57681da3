//! The greatest common divisor of large integers, by Lehmer's method: the leading words predict a run
//! of Euclid's quotients, which one pass then applies. The time is quadratic, with a small constant.

use super::Int;

/// The gcd of two integers that are not zero.
pub(super) fn gcd(a: &Int, b: &Int) -> Int {
    let (mut a, mut b) = (a.limbs(), b.limbs());
    while b.len() > 1 {
        if a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev())).is_lt() {
            std::mem::swap(&mut a, &mut b);
            continue;
        }
        b.resize(a.len(), 0);
        let shift = a[a.len() - 1].leading_zeros();
        let head = |n: &[u64]| ((u128::from(n[n.len() - 1]) << 64 | u128::from(n[n.len() - 2])) << shift >> 64) as u64;
        if let Some([[p, q], [r, s]]) = predict(head(&a), head(&b)) {
            let (mut ours, mut theirs) = (0, 0);
            for (x, y) in a.iter_mut().zip(b.iter_mut()) {
                let (wide_x, wide_y) = (i128::from(*x), i128::from(*y));
                ours = (ours >> 64) + i128::from(p) * wide_x + i128::from(q) * wide_y;
                theirs = (theirs >> 64) + i128::from(r) * wide_x + i128::from(s) * wide_y;
                (*x, *y) = (ours as u64, theirs as u64);
            }
        } else {
            a = Int::from_limbs(false, &a).div_rem(&Int::from_limbs(false, &b)).1.limbs();
            std::mem::swap(&mut a, &mut b);
        }
        for n in [&mut a, &mut b] {
            n.truncate(n.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1));
        }
    }
    Int::from_limbs(false, &a).gcd(&Int::from_limbs(false, &b))
}

/// The matrix that takes two numbers with these leading words, x ≥ y, to a later pair of their
/// remainders; `None` if not even one quotient is certain.
fn predict(mut x: u64, mut y: u64) -> Option<[[i64; 2]; 2]> {
    let (mut upper, mut lower) = ([1_i64, 0], [0, 1_i64]);
    while y >> 32 != 0 {
        let (quotient, rest) = ((x / y) as i64, x % y);
        let next = [upper[0] - quotient * lower[0], upper[1] - quotient * lower[1]];
        // Collins's condition: the words that were cut off cannot change this quotient.
        if rest < next[1].unsigned_abs() || y - rest < next[1].abs_diff(lower[1]) {
            break;
        }
        (x, y, upper, lower) = (y, rest, lower, next);
    }
    (upper[1] != 0).then_some([upper, lower])
}
