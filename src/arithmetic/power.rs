//! Square-and-multiply, for anything that can be multiplied.

use std::convert::Infallible;

/// `one` times `base` to the `exponent`, or the first error of `mul`.
///
/// The second factor of each product is the first one again or `base` itself, so a short base is cheap.
#[inline]
pub(crate) fn try_power<T, E>(
    base: &T,
    exponent: impl Into<u128>,
    one: T,
    mut mul: impl FnMut(&T, &T) -> Result<T, E>,
) -> Result<T, E> {
    let exponent = exponent.into();
    let Some(top) = exponent.checked_ilog2() else { return Ok(one) };
    (0..top).rev().try_fold(mul(&one, base)?, |power, bit| {
        let square = mul(&power, &power)?;
        if exponent >> bit & 1 == 1 { mul(&square, base) } else { Ok(square) }
    })
}

/// As [`try_power`], for a product that cannot fail.
#[inline]
pub(crate) fn power<T>(base: &T, exponent: impl Into<u128>, one: T, mut mul: impl FnMut(&T, &T) -> T) -> T {
    let Ok(power) = try_power(base, exponent, one, |a, b| Ok::<_, Infallible>(mul(a, b)));
    power
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_match_the_standard_library_and_stop_at_an_error() {
        for exponent in 0..50_u32 {
            assert_eq!(
                try_power(&3_u64, exponent, 1, |a, b| a.checked_mul(*b).ok_or(())).ok(),
                3_u64.checked_pow(exponent)
            );
        }
        assert_eq!(power(&1, u128::MAX, 0, |a, b| a + b), u128::MAX);
    }
}
