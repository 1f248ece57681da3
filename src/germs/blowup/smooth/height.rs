//! How large the coefficients of g(x, s(x)) can be, where f(x, s(x)) = 0 over Z.
//!
//! Let c be the coefficient of y in f. If the other terms of f, in absolute value, sum to at most |c|·ρ at
//! (r, ρ), then s has a majorant that is at most ρ at r. By Cauchy's estimate, coefficient n of g(x, s) is
//! at most |g|(r, ρ)/rⁿ; and c²ⁿ times it is an integer. All quantities here are base-2 logarithms,
//! rounded to the safe side by far more than floating point can err.

use crate::arithmetic::poly::{Poly2, Term};

const MARGIN: f64 = 0.01;

/// Bounds on log₂ of a coefficient that is not zero, from below and from above.
fn size(term: &Term) -> [f64; 2] {
    match term.c.as_int().and_then(crate::arithmetic::field::Int::to_i128) {
        Some(n) => [-1e-9, 1e-9].map(|slack| (n.unsigned_abs() as f64).log2() + slack),
        None => [term.c.bits() as f64 - 1.0, term.c.bits() as f64],
    }
}

/// A number of bits that exceeds the size of those integers for every n below `order`.
pub(super) fn bound(f: &Poly2, g: &Poly2, order: usize) -> f64 {
    let (linear, others): (Vec<_>, Vec<_>) = f.terms().iter().partition(|term| (term.i, term.j) == (0, 1));
    let [c_low, c_high] = size(linear[0]);
    // The condition reads Σ 2^(excess + i·r + j·ρ) ≤ 1, with j one less than the exponent of y.
    let others: Vec<_> = others.iter().map(|t| (size(t)[1] - c_low, t.i as f64, t.j as f64 - 1.0)).collect();
    let holds = |r: f64, rho: f64| {
        others.iter().map(|(excess, i, j)| (excess + i * r + j * rho).exp2()).sum::<f64>() < 1.0 - MARGIN
    };
    // It holds where each term of degree d is at most 4⁻ᵈ, since Σ (d + 1)·4⁻ᵈ = 7/9.
    let share = |&(excess, i, j): &(f64, f64, f64)| -excess - 2.0 * (i + j + 1.0);
    let safe_rho = others.iter().filter(|t| t.1 == 0.0).map(|t| share(t) / t.2).fold(0.0, f64::min);
    let safe_r =
        |rho: f64| others.iter().filter(|t| t.1 > 0.0).map(|t| (share(t) - t.2 * rho) / t.1).fold(0.0, f64::min);
    let widest = |rho: f64| {
        let start = safe_r(rho);
        let r = [4.0, 2.0, 1.0, 0.5, 0.25]
            .iter()
            .fold(start, |r, step| if r + step <= 0.0 && holds(r + step, rho) { r + step } else { r });
        (rho <= safe_rho || holds(r, rho)).then_some((r, rho))
    };
    let radii = [-4.0, 0.0, 1.5, 3.0].iter().filter_map(|shift| widest(safe_rho + shift));
    let bits = |(r, rho): (f64, f64)| {
        let largest = g.terms().iter().map(|t| size(t)[1] + t.i as f64 * r + t.j as f64 * rho).fold(0.0, f64::max);
        largest + (g.terms().len() as f64 + 1.0).log2() + order as f64 * (2.0 * c_high - r + MARGIN) + 2.0
    };
    radii.map(bits).fold(f64::INFINITY, f64::min)
}
