//! Products over Z: one pass bounds the coefficients, and the method that should be quickest is chosen.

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
    // The share of the products of coefficients that lie below tⁿ.
    let share = 1.0 - 0.5 * ((a.len() + b.len() - 1 - n) as f64).powi(2) / (a.len() * b.len()) as f64;
    let rows = s.terms as f64;
    let per_product = if sum_bits < 128 { 3.0 } else { 50.0 };
    let plain = share * (rows * (t.length as f64 + per_product * t.terms as f64) + 0.7 * s.pieces(64) * t.pieces(64));
    let words = if sum_bits < 128 {
        share * (s.length * t.length) as f64 * if t.bits < 64 { 0.4 } else { 0.7 }
    } else {
        f64::INFINITY
    };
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

/// The product, if the coefficients are integers and their sums fit two words.
pub(super) fn by_words(a: &[Elem], b: &[Elem], n: usize) -> Option<Vec<Elem>> {
    let small = |c: &Elem| c.as_int()?.to_i128();
    let bits = |a: &[Elem]| {
        a.iter().try_fold(0, |union, c| Some(union | small(c)?.unsigned_abs())).map(|union| 128 - union.leading_zeros())
    };
    let (s, t) = (bits(a)?, bits(b)?);
    if s + t + a.len().min(b.len()).ilog2() + 1 >= 128 {
        return None;
    }
    let (narrow, wide) = if s <= t { (a, b) } else { (b, a) };
    let word = |c: &Elem| small(c).unwrap_or_default();
    let reversed: Vec<_> = narrow.iter().rev().map(|c| word(c) as i64).collect();
    Some(match s.max(t) {
        ..64 => convolve(&reversed, &wide.iter().map(|c| word(c) as i64).collect::<Vec<_>>(), n),
        _ => convolve(&reversed, &wide.iter().map(word).collect::<Vec<_>>(), n),
    })
}

fn convolve<T: Copy + Into<i128>>(reversed: &[i64], b: &[T], n: usize) -> Vec<Elem> {
    let top = reversed.len() - 1;
    let sum = |m: usize| {
        let pairs = reversed[top.saturating_sub(m)..].iter().zip(&b[m.saturating_sub(top)..]);
        pairs.map(|(&c, &d)| i128::from(c) * d.into()).sum()
    };
    (0..n).map(|m| Elem::Int(Int::new(sum(m)))).collect()
}
