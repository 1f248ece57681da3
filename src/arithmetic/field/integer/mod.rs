//! Integers that stay in two machine words until they overflow.

mod gcd;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Pow, Signed, ToPrimitive};
use smallvec::SmallVec;

use super::Modular;
use crate::arithmetic::work;

/// An `i128` with the alignment of a word, which keeps [`Int`] as small as a `BigInt`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(C, packed(8))]
struct Words(i128);

/// Invariant: `Big` holds only values outside the range of `i128`, so equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(Words),
    Big(BigInt),
}

/// The words of a large number, lowest first; on the stack up to 1024 bits.
pub(crate) type Limbs = SmallVec<[u64; 16]>;

/// An integer of any size.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Int(Repr);

impl Int {
    pub(crate) const ZERO: Self = Self::new(0);
    pub(crate) const ONE: Self = Self::new(1);

    #[inline]
    pub(crate) const fn new(value: i128) -> Self {
        Self(Repr::Small(Words(value)))
    }

    #[inline]
    pub(crate) fn to_i128(&self) -> Option<i128> {
        match self.0 {
            Repr::Small(words) => Some(words.0),
            Repr::Big(_) => None,
        }
    }

    #[inline]
    pub(crate) fn to_i64(&self) -> Option<i64> {
        self.to_i128()?.try_into().ok()
    }

    #[inline]
    pub(crate) fn to_u64(&self) -> Option<u64> {
        self.to_i128()?.try_into().ok()
    }

    pub(crate) fn to_big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Repr::Small(words) => Cow::Owned(BigInt::from(words.0)),
            Repr::Big(big) => Cow::Borrowed(big),
        }
    }

    pub(crate) fn into_big(self) -> BigInt {
        match self.0 {
            Repr::Small(words) => BigInt::from(words.0),
            Repr::Big(big) => big,
        }
    }

    /// The words of the absolute value; the last is not zero.
    pub(crate) fn limbs(&self) -> Limbs {
        let mut limbs = Limbs::from_elem(0, self.bits().div_ceil(64) as usize);
        self.write_limbs(&mut limbs);
        limbs
    }

    /// The words of the absolute value, lowest first, and perhaps zeros after them.
    #[inline]
    pub(crate) fn iter_limbs(&self) -> impl Iterator<Item = u64> {
        let (mut small, mut big) = match &self.0 {
            Repr::Small(words) => (words.0.unsigned_abs(), None),
            Repr::Big(big) => (0, Some(big.iter_u64_digits())),
        };
        std::iter::from_fn(move || match &mut big {
            Some(limbs) => limbs.next(),
            None => {
                let limb = small as u64;
                small >>= 64;
                Some(limb)
            }
        })
    }

    /// Writes the words of the absolute value over the start of `limbs`, which holds zeros and has room.
    #[inline]
    pub(crate) fn write_limbs(&self, limbs: &mut [u64]) {
        limbs.iter_mut().zip(self.iter_limbs()).for_each(|(limb, word)| *limb = word);
    }

    /// The integer with this sign and these words, lowest first.
    pub(crate) fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        let limbs = &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)];
        if limbs.len() <= 2
            && let Ok(value) = i128::try_from(limbs.iter().rev().fold(0, |high, &limb| high << 64 | u128::from(limb)))
        {
            return Self::new(if negative { -value } else { value });
        }
        work::count(20 + 2 * limbs.len());
        let mut halves = SmallVec::<[[u32; 2]; 16]>::with_capacity(limbs.len());
        halves.extend(limbs.iter().map(|&limb| [limb as u32, (limb >> 32) as u32]));
        let big = BigInt::from_slice(if negative { Sign::Minus } else { Sign::Plus }, halves.as_flattened());
        if limbs.len() > 2 { Self(Repr::Big(big)) } else { big.into() }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.to_i128() == Some(0)
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        self.to_i128() == Some(1)
    }

    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(words) => words.0 < 0,
            Repr::Big(big) => big.sign() == Sign::Minus,
        }
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The length of the absolute value in bits; 0 for zero.
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(words) => u64::from(128 - words.0.unsigned_abs().leading_zeros()),
            Repr::Big(big) => big.bits(),
        }
    }

    /// About the words that the number takes.
    #[inline]
    pub(crate) fn words(&self) -> usize {
        match &self.0 {
            Repr::Small(_) => 1,
            Repr::Big(big) => big.iter_u64_digits().len(),
        }
    }

    /// The base-2 logarithm of the absolute value, to the precision of floating point; −∞ for zero.
    pub(crate) fn log2(&self) -> f64 {
        match &self.0 {
            Repr::Small(words) => (words.0.unsigned_abs() as f64).log2(),
            Repr::Big(big) => {
                let top = big.iter_u64_digits().rev().take(2).fold(0, |high, limb| high << 64 | u128::from(limb));
                (top as f64).log2() + 64.0 * (big.iter_u64_digits().len() - 2) as f64
            }
        }
    }

    /// Adds `a·b`.
    #[inline]
    pub(crate) fn add_mul(&mut self, a: &Self, b: &Self) {
        if let (Repr::Small(sum), Some(a), Some(b)) = (&mut self.0, a.to_i64(), b.to_i64())
            && let Some(result) = sum.0.checked_add(i128::from(a) * i128::from(b))
        {
            sum.0 = result;
        } else {
            self.add_mul_large(a, b);
        }
    }

    fn add_mul_large(&mut self, a: &Self, b: &Self) {
        if a.is_zero() || b.is_zero() {
            return;
        }
        let mut product = a * b;
        // The sum goes where there is room for it already.
        if let Repr::Small(_) = self.0 {
            std::mem::swap(self, &mut product);
        }
        *self += &product;
    }

    /// The quotient rounded towards zero, and the remainder. `divisor` is not zero.
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        if divisor.is_one() {
            return (self.clone(), Self::ZERO);
        }
        if let (Some(a), Some(b)) = (self.to_i64(), divisor.to_i64())
            && let Some(quotient) = a.checked_div(b)
        {
            return (quotient.into(), (a - quotient * b).into());
        }
        if let (Some(a), Some(b)) = (self.to_i128(), divisor.to_i128())
            && let Some(quotient) = a.checked_div(b)
        {
            return (Self::new(quotient), Self::new(a - quotient * b));
        }
        work::count(80 + 2 * product_work(self.words().saturating_sub(divisor.words()) + 1, divisor.words()));
        let (quotient, remainder) = self.to_big().div_rem(&divisor.to_big());
        (quotient.into(), remainder.into())
    }

    /// The quotient by a known divisor.
    pub(crate) fn div_exact(&self, divisor: &Self) -> Self {
        let (quotient, remainder) = self.div_rem(divisor);
        debug_assert!(remainder.is_zero());
        quotient
    }

    /// The residue in `0..modulus`.
    pub(crate) fn rem_u64(&self, modulus: u64) -> u64 {
        work::count(5 * self.words());
        let wide = u128::from(modulus);
        let residue = match &self.0 {
            Repr::Small(words) => match u64::try_from(words.0.unsigned_abs()) {
                Ok(word) => word % modulus,
                Err(_) => (words.0.unsigned_abs() % wide) as u64,
            },
            Repr::Big(big) => big
                .iter_u64_digits()
                .rev()
                .fold(0, |high, digit| (((u128::from(high) << 64) | u128::from(digit)) % wide) as u64),
        };
        if self.is_negative() && residue != 0 { modulus - residue } else { residue }
    }

    /// The image in Z/p.
    #[inline]
    pub(crate) fn residue(&self, ring: Modular) -> u64 {
        work::count(4 + self.words());
        let (negative, residue) = match &self.0 {
            Repr::Small(words) => (words.0 < 0, ring.reduce_wide(words.0.unsigned_abs())),
            Repr::Big(big) => (big.is_negative(), ring.reduce_limbs(big.iter_u64_digits().rev())),
        };
        std::hint::select_unpredictable(negative, ring.neg(residue), residue)
    }

    /// The non-negative greatest common divisor.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            _ if self.is_one() || other.is_one() => Self::ONE,
            (Repr::Small(a), Repr::Small(b)) => gcd_u128(a.0.unsigned_abs(), b.0.unsigned_abs()).into(),
            (Repr::Big(_), Repr::Big(_)) => gcd::gcd(self, other),
            (Repr::Small(_), Repr::Big(_)) if self.is_zero() => other.abs(),
            (Repr::Small(a), Repr::Big(_)) => match u64::try_from(a.0.unsigned_abs()) {
                Ok(word) => self.gcd(&other.rem_u64(word).into()),
                Err(_) => self.gcd(&other.div_rem(self).1),
            },
            (Repr::Big(_), Repr::Small(_)) => other.gcd(self),
        }
    }

    /// The least common multiple of two positive integers.
    pub(crate) fn lcm(&self, other: &Self) -> Self {
        let rest = self.div_rem(other).1;
        if rest.is_zero() { self.clone() } else { self * &other.div_exact(&rest.gcd(other)) }
    }

    pub(crate) fn pow(&self, exponent: u64) -> Self {
        let small = self.to_i128().zip(u32::try_from(exponent).ok()).and_then(|(a, n)| a.checked_pow(n));
        let power = small.map_or_else(|| Pow::pow(self.to_big().as_ref(), exponent).into(), Self::new);
        work::count(10 + product_work(power.words(), power.words()) / 2);
        power
    }

    /// Applies an in-place `BigInt` operation; the slow path of the assigning operators.
    fn update(&mut self, operation: impl FnOnce(&mut BigInt)) {
        let mut big = std::mem::replace(self, Self::ZERO).into_big();
        operation(&mut big);
        *self = big.into();
        work::count(15 + self.words());
    }

    #[inline(never)]
    fn mul_big(&self, other: &Self) -> Self {
        work::count(25 + product_work(self.words(), other.words()));
        match (&self.0, &other.0) {
            _ if self.is_zero() || other.is_zero() => Self::ZERO,
            (Repr::Big(a), Repr::Big(b)) => Self(Repr::Big(a * b)),
            (Repr::Big(big), Repr::Small(words)) | (Repr::Small(words), Repr::Big(big)) => (big * words.0).into(),
            (Repr::Small(a), Repr::Small(b)) => {
                let [[p, q], [r, s]] = [a, b].map(|n| n.0.unsigned_abs()).map(|n| [n & u128::from(u64::MAX), n >> 64]);
                // The high words are at most 2⁶³, so no sum overflows.
                let low = p * r;
                let middle = (low >> 64) + p * s + q * r;
                let high = (middle >> 64) + q * s;
                Self::from_limbs((a.0 < 0) != (b.0 < 0), &[low as u64, middle as u64, high as u64, (high >> 64) as u64])
            }
        }
    }
}

/// The work of multiplying numbers of so many words. From 32 words on, it grows about as in Karatsuba's method.
fn product_work(a: usize, b: usize) -> usize {
    a.max(b) * if a.min(b) <= 32 { a.min(b) } else { (32 * a.min(b)).isqrt() }
}

fn gcd_u128(mut a: u128, mut b: u128) -> u128 {
    work::count(10 + 2 * (u128::BITS - a.min(b).leading_zeros()) as usize);
    // Remainders until both fit a word, where the binary algorithm is the faster.
    while (a | b) >> 64 != 0 {
        if b == 0 {
            return a;
        }
        (a, b) = (b, a % b);
    }
    let (high, low) = (a.max(b) as u64, a.min(b) as u64);
    u128::from(if low == 0 { high } else { low.gcd(&(high % low)) })
}

impl From<BigInt> for Int {
    fn from(big: BigInt) -> Self {
        big.to_i128().map_or(Self(Repr::Big(big)), Self::new)
    }
}

impl From<num_bigint::BigUint> for Int {
    fn from(big: num_bigint::BigUint) -> Self {
        BigInt::from(big).into()
    }
}

impl From<u128> for Int {
    fn from(value: u128) -> Self {
        i128::try_from(value).map_or_else(|_| BigInt::from(value).into(), Self::new)
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Self {
        Self::new(value.into())
    }
}

impl From<u64> for Int {
    #[inline]
    fn from(value: u64) -> Self {
        Self::new(value.into())
    }
}

macro_rules! additive {
    ($Op:ident, $op:ident, $OpAssign:ident, $assign:ident, $checked:ident) => {
        impl $OpAssign<&Int> for Int {
            #[inline]
            fn $assign(&mut self, other: &Int) {
                if let (Repr::Small(a), Repr::Small(b)) = (&mut self.0, &other.0)
                    && let Some(result) = a.0.$checked(b.0)
                {
                    a.0 = result;
                    return;
                }
                self.update(|big| match &other.0 {
                    Repr::Small(words) => big.$assign(words.0),
                    Repr::Big(other) => big.$assign(other),
                });
            }
        }

        impl $Op for &Int {
            type Output = Int;

            #[inline]
            fn $op(self, other: &Int) -> Int {
                let mut result = self.clone();
                result.$assign(other);
                result
            }
        }
    };
}

additive!(Add, add, AddAssign, add_assign, checked_add);
additive!(Sub, sub, SubAssign, sub_assign, checked_sub);

impl Mul for &Int {
    type Output = Int;

    #[inline]
    fn mul(self, other: &Int) -> Int {
        if let (Some(a), Some(b)) = (self.to_i128(), other.to_i128()) {
            if let (Ok(a), Ok(b)) = (i64::try_from(a), i64::try_from(b)) {
                return Int::new(i128::from(a) * i128::from(b));
            }
            if let Some(product) = a.checked_mul(b) {
                return Int::new(product);
            }
        }
        self.mul_big(other)
    }
}

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        match self.to_i128().and_then(i128::checked_neg) {
            Some(negated) => Int::new(negated),
            None => (-self.to_big().into_owned()).into(),
        }
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => { a.0 }.cmp(&{ b.0 }),
            (Repr::Big(a), Repr::Big(b)) => a.cmp(b),
            (Repr::Big(a), Repr::Small(_)) => {
                if a.is_positive() {
                    Ordering::Greater
                } else {
                    Ordering::Less
                }
            }
            (Repr::Small(_), Repr::Big(_)) => other.cmp(self).reverse(),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(words) => fmt::Display::fmt(&{ words.0 }, out),
            Repr::Big(big) => fmt::Display::fmt(big, out),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
