//! The greatest common divisor of large integers.

use num_bigint::BigUint;
use num_integer::Integer;

pub(super) fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    a.gcd(b)
}
