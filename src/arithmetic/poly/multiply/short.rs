//! Polynomials over Z whose coefficients fit two words, so that a chain of products needs no conversions.

use crate::arithmetic::field::{Elem, Int};
use crate::arithmetic::work;

/// Zeros at the top may be present.
#[derive(Clone, Default)]
pub(crate) struct Short {
    words: Vec<i128>,
    /// No coefficient has more bits.
    bits: u32,
}

impl Short {
    /// Beyond this many products of coefficients, other methods win.
    pub(super) const MOST_PRODUCTS: usize = 1 << 14;

    /// `None` unless all are integers that fit.
    pub(crate) fn of(coefficients: &[Elem]) -> Option<Self> {
        let mut words = Vec::with_capacity(coefficients.len());
        for c in coefficients {
            words.push(c.as_int()?.to_i128()?);
        }
        Some(Self { bits: bits(&words), words })
    }

    pub(crate) fn len(&self) -> usize {
        self.words.len()
    }

    pub(crate) fn to_elements(&self) -> Vec<Elem> {
        self.words.iter().map(|&word| Elem::Int(Int::new(word))).collect()
    }

    /// Multiplies by tⁿ.
    pub(crate) fn raise(&mut self, n: usize) {
        self.words.splice(..0, std::iter::repeat_n(0, n));
    }

    /// Adds t^`shift`·a·b, as far as `length` coefficients of that product. If the sum might not fit, or the factors are
    /// long, it changes nothing and gives `None`.
    pub(crate) fn add_product(&mut self, shift: usize, a: &Self, b: &Self, length: usize) -> Option<()> {
        let Some(terms) = a.len().min(b.len()).checked_ilog2() else { return Some(()) };
        if (a.bits + b.bits + terms + 1).max(self.bits) >= i128::BITS - 1 || a.len() * b.len() > Self::MOST_PRODUCTS {
            return None;
        }
        work::count(20 + a.len() * b.len() / 2 + 2 * self.len());
        let (narrow, wide) = if a.bits <= b.bits { (a, b) } else { (b, a) };
        let end = shift + length.min(a.len() + b.len() - 1);
        self.words.resize(self.len().max(end), 0);
        match wide.bits {
            ..i64::BITS => convolve(&mut self.words[shift..end], &narrow.words, &wide.words, one_word),
            _ => convolve(&mut self.words[shift..end], &narrow.words, &wide.words, |c| c),
        }
        self.bits = bits(&self.words);
        Some(())
    }
}

fn bits(words: &[i128]) -> u32 {
    u128::BITS - words.iter().fold(0, |union, word| union | word.unsigned_abs()).leading_zeros()
}

/// A number that fits one word, in a form that tells the compiler so.
#[inline(always)]
fn one_word(c: i128) -> i128 {
    (c as i64).into()
}

#[inline(always)]
fn convolve(sums: &mut [i128], narrow: &[i128], wide: &[i128], load: impl Fn(i128) -> i128) {
    for (m, sum) in sums.iter_mut().enumerate() {
        let last = m.min(narrow.len() - 1);
        let pairs = narrow[..=last].iter().rev().zip(&wide[m - last..]);
        *sum = pairs.fold(*sum, |sum, (&c, &d)| sum + one_word(c) * load(d));
    }
}
