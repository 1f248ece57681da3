//! Decimal digits to numbers.

use crate::arithmetic::field::{Elem, Field, Int};
use crate::limits::{Limit, MAX_CONSTANT_BITS};

/// The value of a string of ASCII digits.
pub(crate) fn natural(digits: &str) -> Result<Int, Limit> {
    let digits = digits.trim_start_matches('0');
    if digits.len() as f64 * std::f64::consts::LOG2_10 > MAX_CONSTANT_BITS as f64 {
        return Err(Limit::Constant);
    }
    Ok(by_halves(digits.as_bytes()))
}

/// Digit by digit, a long number would take quadratic time.
fn by_halves(digits: &[u8]) -> Int {
    if digits.len() <= 38 {
        return Int::new(digits.iter().fold(0, |value, digit| value * 10 + i128::from(digit - b'0')));
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    &(&by_halves(high) * &Int::new(10).pow(low.len() as u64)) + &by_halves(low)
}

/// The exact value of a decimal such as `0.25` or `1.5e-3`.
pub(super) fn decimal(text: &str) -> Result<Elem, Limit> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let shift = i64::from(exponent.parse::<i32>().map_err(|_| Limit::Constant)?) - places.len() as i64;
    let q = Field::rationals();
    let (digits, scale) =
        (q.integer(natural(&[whole, places].concat())?), q.pow(&q.integer(10_i64), shift.unsigned_abs())?);
    Ok(if shift < 0 { q.div(&digits, &scale) } else { q.mul(&digits, &scale) })
}
