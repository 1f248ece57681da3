//! Integers as signed digits that leave room in a word, so that vector kernels can put off the carries.

use crate::arithmetic::field::{Int, Limbs};

/// Visits the digits of `n`, of `bits` < 63 bits each and with the sign of `n`, from the lowest to the top one.
#[inline]
pub(super) fn cut(n: &Int, bits: usize, mut visit: impl FnMut(usize, i64)) {
    let sign = if n.is_negative() { -1 } else { 1 };
    if let Some(mut rest) = n.to_i128().map(i128::unsigned_abs) {
        let mut position = 0;
        while rest != 0 {
            visit(position, sign * (rest as i64 & ((1 << bits) - 1)));
            (rest, position) = (rest >> (bits % 64), position + 1);
        }
        return;
    }
    let (length, mut limbs, mut window, mut filled) = (n.bits() as usize, n.iter_limbs(), 0_u128, 0);
    for position in (0..).take_while(|position| position * bits < length) {
        if filled < bits {
            window |= u128::from(limbs.next().unwrap_or(0)) << (filled % 64);
            filled += 64;
        }
        visit(position, sign * (window as i64 & ((1 << bits) - 1)));
        (window, filled) = (window >> (bits % 64), filled - bits);
    }
}

/// The sum of `digits[n]`·2^(n·`bits`), for digits of at most 2⁶² in size.
#[inline(always)]
pub(super) fn carry(digits: &[i64], bits: usize) -> Int {
    let digits = &digits[..digits.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1)];
    if digits.len() * bits < 64 + bits {
        return Int::new(digits.iter().rev().fold(0, |high, &digit| (high << bits) + i128::from(digit)));
    }
    carry_into_limbs(digits, bits)
}

fn carry_into_limbs(digits: &[i64], bits: usize) -> Int {
    let (mut limbs, mut rest, mut shift) = (Limbs::new(), 0_i128, 0);
    for &digit in digits {
        rest += i128::from(digit) << (shift % 64);
        shift += bits;
        if shift >= 64 {
            limbs.push(rest as u64);
            (rest, shift) = (rest >> 64, shift - 64);
        }
    }
    from_complement(&mut limbs, rest)
}

/// The integer with these low words, under a signed top.
pub(super) fn from_complement(limbs: &mut Limbs, top: i128) -> Int {
    limbs.extend_from_slice(&[top as u64, (top >> 64) as u64]);
    if top < 0 {
        let mut carry = true;
        limbs.iter_mut().for_each(|limb| (*limb, carry) = (!*limb).overflowing_add(carry.into()));
    }
    Int::from_limbs(top < 0, limbs)
}
