//! Products over Z: one pass bounds the coefficients, and the method that should be quickest is chosen.

use smallvec::SmallVec;

use super::digits::Layout;
use super::shape::Shape;
use super::{schoolbook, transform};
use crate::arithmetic::field::{Elem, Field, Int};

/// The costs are estimates in nanoseconds, fitted on one Zen 5 core. They affect the time alone.
pub(super) fn mul_low(a: &[Elem], b: &[Elem], n: usize, k: &Field) -> Vec<Elem> {
    let (s, t) = (Shape::of(a), Shape::of(b));
    if s.terms == 0 || t.terms == 0 {
        return Vec::new();
    }
    // Every method wants the narrower factor first, or the shorter among equals.
    let ((a, s), (b, t)) =
        if (s.bits / 26, s.terms) <= (t.bits / 26, t.terms) { ((a, s), (b, t)) } else { ((b, t), (a, s)) };
    let sum_bits = s.bits + t.bits + s.terms.min(t.terms).ilog2() as usize + 1;
    let fits_words = s.bits.max(t.bits) < 64 && sum_bits < 128;
    // The share of the products of coefficients that lie below tⁿ.
    let share = 1.0 - 0.5 * ((a.len() + b.len() - 1 - n) as f64).powi(2) / (a.len() * b.len()) as f64;
    let rows = s.terms as f64;
    let per_product = if sum_bits < 128 { 3.0 } else { 50.0 };
    let plain = share * (rows * (t.length as f64 + per_product * t.terms as f64) + 0.7 * s.pieces(64) * t.pieces(64));
    let words = if fits_words { share * 0.4 * (s.length * t.length) as f64 } else { f64::INFINITY };
    let layout = Layout::new(s, t);
    let digits = layout.map_or(f64::INFINITY, |layout| layout.cost(s, t, n, share));
    let least = plain.min(words).min(digits);
    let size = (a.len() + b.len()) as f64 * sum_bits as f64 / 64.0;
    let butterflies = size * f64::from((size as u64 + 2).ilog2());
    let conversion = n as f64 * if sum_bits < 128 { 10.0 } else { 100.0 };
    #[cfg(feature = "flint")]
    if least > 1000.0 + conversion + 3.0 * butterflies && k.context().uses_flint() {
        let [a, b] = [a, b].map(|a| crate::arithmetic::flint::FmpzPoly::new(a.iter().map(Elem::integer)));
        return a.mul_low(&b, n).coefficients().into_iter().map(Elem::Int).collect();
    }
    if least > 15_000.0 + conversion + 10.0 * butterflies {
        transform::mul_low((a, s), (b, t), n, k.context().parallel)
    } else if let Some(product) = (least == words).then(|| by_words(a, b, n)).flatten() {
        product
    } else if let Some(layout) = layout.filter(|_| least == digits) {
        layout.mul_low(a, b, n)
    } else {
        schoolbook(a, b, n, k)
    }
}

/// The product, if the coefficients are integers that fit one word, and their sums fit two.
pub(super) fn by_words(a: &[Elem], b: &[Elem], n: usize) -> Option<Vec<Elem>> {
    let (mut words, mut bits) = (SmallVec::<[i64; 128]>::with_capacity(a.len() + b.len()), 0);
    for factor in [a, b] {
        let mut union = 0;
        for c in factor {
            let word = c.as_int()?.to_i64()?;
            union |= word.unsigned_abs();
            words.push(word);
        }
        bits += u64::BITS - union.leading_zeros();
    }
    if bits + a.len().min(b.len()).ilog2() + 1 >= 128 {
        return None;
    }
    let (a, b) = words.split_at_mut(a.len());
    a.reverse();
    let sum = |m: usize| {
        let (a, b) = (&a[(a.len() - 1).saturating_sub(m)..], &b[m.saturating_sub(a.len() - 1)..]);
        a.iter().zip(b).map(|(&c, &d)| i128::from(c) * i128::from(d)).sum()
    };
    Some((0..n).map(|m| Elem::Int(Int::new(sum(m)))).collect())
}
