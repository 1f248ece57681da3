//! Programs run in power series in two variables, cut at a total degree.

use std::collections::BTreeMap;

use super::program::{Interpretation, not_a_polynomial};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Term};
use crate::arithmetic::power::try_power;
use crate::error::{Error, Result};
use crate::limits::{Limit, dense_bits};

/// The precision of what is known in full.
pub(crate) const EXACT: u64 = u64::MAX;
/// The most bits in a coefficient. A chain of squares gets here within a second.
const MOST_BITS: u64 = 1 << 22;

/// A high power of so few terms is quicker by the binomial theorem than by squaring (benchmark: `formulas`).
const SHORT_BASE: usize = 4;

/// A power series, of which the terms of total degree below `precision` are known. It has no others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Jet {
    pub(crate) terms: Poly2,
    pub(crate) precision: u64,
}

impl Jet {
    pub(crate) fn exact(terms: Poly2) -> Self {
        Self { terms, precision: EXACT }
    }

    pub(crate) fn new(terms: Poly2, precision: u64) -> Self {
        Self { terms: terms.truncated(precision), precision }
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.precision == EXACT
    }

    pub(crate) fn bits(&self) -> u64 {
        self.terms.terms().iter().map(|term| term.c.bits()).max().unwrap_or(0)
    }

    /// The quotient by xⁿ, which divides the series unless its formula has a pole.
    pub(crate) fn lowered(&self, n: u64) -> Result<Self> {
        if self.terms.terms().iter().any(|term| term.i < n) {
            return Err(not_a_polynomial());
        }
        let precision = if self.is_exact() { EXACT } else { self.precision.saturating_sub(n) };
        Ok(Self { terms: self.terms.map_exponents(|i, j| (i - n, j)), precision })
    }

    /// No term, known or not, has a lower degree.
    fn least_order(&self) -> u64 {
        self.terms.order().unwrap_or(self.precision)
    }
}

/// Series below degree n. A result stays exact as long as nothing is cut off.
pub(crate) struct Jets<'a> {
    variables: [Jet; 2],
    n: u64,
    k: &'a Field,
}

impl<'a> Jets<'a> {
    /// The variables are the coordinates of `point` plus these polynomials.
    pub(crate) fn new(point: &[Elem; 2], offsets: [&Poly2; 2], n: u64, k: &'a Field) -> Self {
        let variable = |axis: usize| Jet::exact(offsets[axis].add(&Poly2::monomial(point[axis].clone(), 0, 0), k));
        Self { variables: [0, 1].map(variable), n, k }
    }

    /// The series in coordinates that are centred at `point`.
    pub(crate) fn at(point: &[Elem; 2], n: u64, k: &'a Field) -> Self {
        Self::new(point, [&Poly2::monomial(Elem::ONE, 1, 0), &Poly2::monomial(Elem::ONE, 0, 1)], n, k)
    }

    /// The precision of a result that its operands give so far, and that has at most this degree if they are exact.
    fn precision(&self, given: u64, degree: u64) -> u64 {
        if given == EXACT && degree < self.n { EXACT } else { given.min(self.n) }
    }

    fn checked(&self, jet: Jet) -> Result<Jet> {
        if self.k.characteristic() == 0 {
            let bits = jet.bits();
            dense_bits(2 * bits * jet.terms.terms().len() as u64)?;
            if bits > MOST_BITS {
                return Err(Limit::Constant.into());
            }
        }
        Ok(jet)
    }
}

impl Interpretation for Jets<'_> {
    type Value = Jet;

    fn field(&self) -> &Field {
        self.k
    }

    fn one(&self) -> Jet {
        Jet::exact(Poly2::monomial(Elem::ONE, 0, 0))
    }

    fn variable(&self, index: usize) -> Result<Jet> {
        self.variables.get(index).cloned().ok_or_else(|| Error::Internal("a jet has two variables".into()))
    }

    fn sum(&self, terms: &[(&Elem, &Jet)]) -> Result<Jet> {
        let precision = terms.iter().map(|term| term.1.precision).min().unwrap_or(EXACT);
        let mut all = Vec::with_capacity(terms.iter().map(|term| term.1.terms.terms().len()).sum());
        for (c, jet) in terms {
            all.extend(jet.terms.jet(precision).iter().map(|term| Term { c: self.k.mul(&term.c, c), ..*term }));
        }
        Ok(Jet { terms: Poly2::new(all, self.k), precision })
    }

    fn product(&self, a: &Jet, b: &Jet) -> Result<Jet> {
        let given = a.precision.saturating_add(b.least_order()).min(b.precision.saturating_add(a.least_order()));
        let is_zero = a.terms.is_zero() || b.terms.is_zero();
        let precision = self.precision(given, if is_zero { 0 } else { a.terms.degree() + b.terms.degree() });
        self.checked(Jet { terms: a.terms.mul_below(&b.terms, precision, self.k)?, precision })
    }

    fn power(&self, base: &Jet, exponent: u64) -> Result<Jet> {
        if exponent == 2 {
            return self.product(base, base);
        }
        let (k, n) = (self.k, self.n);
        let squaring = || try_power(base, exponent, self.one(), |a, b| self.product(a, b));
        let ([constant], terms) = (base.terms.jet(1), base.terms.terms()) else { return squaring() };
        let first = Jet::exact(Poly2::monomial(k.pow(&constant.c, exponent)?, 0, 0));
        let is_long = terms.len() > SHORT_BASE && n > exponent.ilog2().into();
        if is_long || exponent < n || (1..=n).contains(&k.characteristic()) {
            return squaring();
        }
        // The binomial theorem for (c + h)ᵉ. The n-th summand is the first that is out of sight.
        let ratio = Poly2::from_distinct(terms[1..].to_vec()).scale(&k.try_inv(&constant.c)?, k);
        let (ratio, mut summands) = (Jet { terms: ratio, precision: base.precision }, vec![first]);
        for j in 1..=n {
            let Jet { terms, precision } = self.product(&summands[j as usize - 1], &ratio)?;
            summands
                .push(Jet { terms: terms.scale(&k.div(&k.integer(exponent - j + 1), &k.integer(j)), k), precision });
            k.check()?;
        }
        // In characteristic p the summands may vanish for a while, and come back.
        summands.extend((terms.len() > 1).then(|| Jet::new(Poly2::ZERO, n)));
        let one = Elem::ONE;
        self.sum(&summands.iter().map(|summand| (&one, summand)).collect::<Vec<_>>())
    }

    /// Long division from the lowest terms up. The first term of a product is the product of the first terms.
    fn quotient(&self, a: &Jet, divisor: &Jet) -> Result<Jet> {
        let Some((first, others)) = divisor.terms.terms().split_first() else {
            return if divisor.is_exact() { Err(not_a_polynomial()) } else { Ok(Jet::new(Poly2::ZERO, 0)) };
        };
        let (k, given) = (self.k, a.precision.min(divisor.precision));
        let (end, inverse) = (given.min(self.n + first.degree()), k.try_inv(&first.c)?);
        let mut rest: BTreeMap<_, _> =
            a.terms.terms().iter().map(|term| ((term.degree(), term.j), term.c.clone())).collect();
        let (mut quotient, mut is_exact) = (Vec::new(), given == EXACT);
        while let Some(((degree, j), c)) = rest.pop_first() {
            is_exact &= c.is_zero() || degree < end;
            if c.is_zero() || degree >= end {
                continue;
            }
            k.check()?;
            let (i, j) = (degree - j).checked_sub(first.i).zip(j.checked_sub(first.j)).ok_or_else(not_a_polynomial)?;
            let term = Term { i, j, c: k.mul(&c, &inverse) };
            for other in others.iter().take_while(|other| is_exact || term.degree() + other.degree() < end) {
                k.sub_mul(rest.entry((term.degree() + other.degree(), j + other.j)).or_default(), &term.c, &other.c);
            }
            quotient.push(term);
        }
        let precision = if is_exact { EXACT } else { end - first.degree().min(end) };
        self.checked(Jet { terms: Poly2::from_distinct(quotient), precision })
    }
}
