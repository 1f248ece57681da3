//! Sparse power series in t, held as polynomials in x alone. A branch may have a gap of a billion powers.

use std::collections::BTreeMap;

use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{Poly2, Term};
use crate::arithmetic::power::try_power;
use crate::error::Result;
use crate::limits::dense_length;

/// A branch x = c·tᵉ, y = y(t), known modulo t^`precision`.
pub(super) struct Puiseux {
    pub(super) c: Elem,
    pub(super) e: u64,
    pub(super) y: Poly2,
    pub(super) precision: u64,
}

/// The sum of the terms c·tⁿ, whose powers all differ.
pub(super) fn series(terms: impl IntoIterator<Item = (u64, Elem)>) -> Poly2 {
    Poly2::from_distinct(terms.into_iter().map(|(i, c)| Term { i, j: 0, c }))
}

/// The product with c·tⁿ.
pub(super) fn times_monomial(a: &Poly2, c: &Elem, n: u64, k: &Field) -> Poly2 {
    series(a.terms().iter().map(|term| (term.i + n, k.mul(&term.c, c))))
}

/// The power modulo tⁿ.
pub(super) fn power(a: &Poly2, exponent: u64, n: u64, k: &Field) -> Result<Poly2> {
    try_power(a, exponent, series([(0, Elem::ONE)]), |a, b| a.mul_below(b, n, k))
}

/// The series W^α in the parameter s = t·W^β, modulo sⁿ, where W = 1 + `w` and `w` has no constant term.
/// α and β are the `numerators` over d, which the characteristic does not divide.
///
/// By Lagrange's formula, the coefficient of sᵐ is that of tᵐ in (W + β·t·W′)·W^γ, with γ = α − βm − 1. Expanding W^γ by
/// the binomial theorem leaves only binomial coefficients to divide for, and their denominators are powers of d.
pub(super) fn reparametrised(w: &Poly2, numerators: [i128; 2], d: u64, n: u64, k: &Field) -> Result<Poly2> {
    let [alpha, beta] = numerators;
    let over_d = k.inv(&k.integer(d));
    let factor = |i: u64| k.mul(&k.integer(Int::new(i128::from(d) + beta * i128::from(i))), &over_d);
    let first = w.jet(n).iter().map(|term| (term.i, k.mul(&term.c, &factor(term.i))));
    let mut summand = series(first.chain([(0, Elem::ONE)]));
    let mut binomials = Binomials { d: d.into(), reciprocals: Vec::new(), k };
    let mut sums: BTreeMap<u64, (Elem, Binomial)> = BTreeMap::new();
    for r in 0.. {
        k.check()?;
        for term in summand.terms() {
            let gamma = alpha - beta * i128::from(term.i) - i128::from(d);
            let start = Binomial { numerator: gamma, r: 0, unit: Elem::ONE, valuation: 0 };
            let (sum, binomial) = sums.entry(term.i).or_insert((Elem::ZERO, start));
            if let Some(value) = binomials.advance(binomial, r) {
                k.add_mul(sum, value, &term.c);
            }
        }
        dense_length(sums.len() as u64)?;
        summand = summand.mul_below(w, n, k)?;
        if summand.is_zero() {
            break;
        }
    }
    Ok(series(sums.into_iter().map(|(order, (sum, _))| (order, sum))))
}

/// The binomial coefficient of `numerator`/d over r, as a unit times a power of the characteristic.
struct Binomial {
    numerator: i128,
    r: usize,
    unit: Elem,
    valuation: i64,
}

struct Binomials<'a> {
    d: i128,
    /// Entry r is 1/(d·(r + 1)), as a unit and the power of the characteristic in its denominator.
    reciprocals: Vec<(Elem, i64)>,
    k: &'a Field,
}

impl Binomials<'_> {
    /// Moves on to the coefficient over r, and returns it unless the characteristic divides it.
    fn advance<'b>(&mut self, binomial: &'b mut Binomial, r: usize) -> Option<&'b Elem> {
        let k = self.k;
        while self.reciprocals.len() < r {
            let (unit, valuation) = self.split(self.d * (self.reciprocals.len() as i128 + 1));
            self.reciprocals.push((k.inv(&unit), valuation));
        }
        for step in std::mem::replace(&mut binomial.r, r)..r {
            let ((unit, gained), (reciprocal, lost)) =
                (self.split(binomial.numerator - self.d * step as i128), &self.reciprocals[step]);
            binomial.unit = k.mul(&k.mul(&binomial.unit, &unit), reciprocal);
            binomial.valuation += gained - lost;
        }
        (binomial.valuation == 0).then_some(&binomial.unit)
    }

    /// An integer without its powers of the characteristic, and their number.
    fn split(&self, mut n: i128) -> (Elem, i64) {
        let (p, mut valuation) = (i128::from(self.k.characteristic()), 0);
        while p > 0 && n != 0 && n % p == 0 {
            (n, valuation) = (n / p, valuation + 1);
        }
        (self.k.integer(Int::new(n)), valuation)
    }
}
