//! Products over Z: one pass bounds the coefficients, and the method that should be quickest is chosen.

use super::digits::Layout;
use super::shape::Shape;
use super::{Short, schoolbook, transform};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::work;

/// The costs are in units of [`work`], fitted on one Zen 5 core. They affect the time alone.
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
    let words = if sum_bits < 127 && s.length * t.length <= Short::MOST_PRODUCTS {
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
    if least > 1000.0 + conversion + 2.0 * butterflies && k.context().uses_flint() {
        work::count((1000.0 + conversion + 2.0 * butterflies) as usize);
        let [a, b] = [a, b].map(|a| crate::arithmetic::flint::FmpzPoly::new(a.iter().map(Elem::integer)));
        return a.mul_low(&b, n).coefficients().into_iter().map(Elem::Int).collect();
    }
    if least > 15_000.0 + conversion + 10.0 * butterflies {
        work::count((15_000.0 + 10.0 * butterflies) as usize);
        transform::mul_low((a, s), (b, t), n, k.context().may_spread())
    } else if let Some(product) = (least == words).then(|| by_words(a, b, n)).flatten() {
        product
    } else if let Some(layout) = layout.filter(|_| least == digits) {
        work::count(digits as usize);
        layout.mul_low(a, b, n)
    } else {
        schoolbook(a, b, n, k)
    }
}

/// The product, if the coefficients are integers and their sums fit two words, and the factors are short.
pub(super) fn by_words(a: &[Elem], b: &[Elem], n: usize) -> Option<Vec<Elem>> {
    let mut product = Short::default();
    product.add_product(0, &Short::of(a)?, &Short::of(b)?, n)?;
    Some(product.to_elements())
}
