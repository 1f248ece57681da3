//! Products and powers of [`MultiPoly`]. Each bounds its result first, and refuses one past the limits.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::{Monomial, MultiPoly};
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::power::try_power;
use crate::arithmetic::random::Random;
use crate::arithmetic::work;
use crate::error::Result;
use crate::limits::{Limit, MAX_CONSTANT_BITS, MAX_EXPANSION_BITS, MAX_EXPANSION_STEPS, MAX_TERMS};

/// The power recurrence costs a step for each term of the base and each of the result, so long bases
/// are squared instead.
const RECURRENCE_TERMS: usize = 64;
/// A product counts as dense when this many pairs of terms fall on each of its places.
const DENSE_OVERLAP: f64 = 32.0;

impl MultiPoly {
    pub(crate) fn mul(&self, other: &Self, k: &Field) -> Result<Self> {
        let (short, long) = if self.terms().len() <= other.terms().len() { (self, other) } else { (other, self) };
        match short.terms() {
            [] => return Ok(Self::ZERO),
            [term] => return long.mul_term(term, k),
            _ => {}
        }
        let (a, b) = (Shape::of(short, k), Shape::of(long, k));
        let (shape, pairs) = (a.times(&b), a.terms * b.terms);
        let room = shape.room(k)?;
        let places: f64 = shape.spans.iter().map(|span| span + 1.0).product();
        let dense = shape.spans.len() <= 2 && places * DENSE_OVERLAP <= pairs && places <= 4.0 * room;
        if dense && shape.terms <= room {
            return short.mul_bivariate(long, k);
        }
        // One step is a product of small coefficients; long ones cost as in the schoolbook method.
        let step = (1.0 + a.bits * b.bits / 2e5) * a.coordinates * b.coordinates;
        if (pairs > 64.0 && pairs * step > MAX_EXPANSION_STEPS as f64)
            || (shape.terms > room && short.support_exceeds(long, room as usize))
        {
            return Err(Limit::Expansion.into());
        }
        short.mul_classical(long, k)
    }

    fn mul_term(&self, (monomial, c): &(Monomial, Elem), k: &Field) -> Result<Self> {
        let (bits, mut total) = (c.bits(), 0);
        for (other, d) in self.terms() {
            if bits + d.bits() > MAX_CONSTANT_BITS + 1 {
                return Err(Limit::Constant.into());
            }
            total += bits + d.bits() + 32 * monomial.width().max(other.width()).saturating_sub(4) as u64;
        }
        if total > MAX_EXPANSION_BITS {
            return Err(Limit::Expansion.into());
        }
        let terms = self.terms().iter().map(|(other, d)| Ok((monomial.mul(other)?, k.mul(c, d))));
        Ok(Self::new(terms.collect::<Result<_>>()?, k))
    }

    fn mul_classical(&self, other: &Self, k: &Field) -> Result<Self> {
        // Each product and sum of fractions takes gcds, and this leaves one for each term of the result.
        let [(a, ours), (b, theirs)] = [self, other].map(|f| {
            let coefficients = f.terms().iter().map(|term| &term.1);
            let common =
                if self.terms().len() > 2 { k.short_common_denominator(coefficients.clone()) } else { Int::ONE };
            let cleared = |c| if common.is_one() { Cow::Borrowed(c) } else { Cow::Owned(Elem::cleared(c, &common)) };
            (coefficients.map(cleared).collect::<Vec<_>>(), common)
        });
        let mut sums: HashMap<Monomial, Elem> = HashMap::new();
        for (monomial, c) in self.terms().iter().map(|term| &term.0).zip(&a) {
            k.check()?;
            work::count(50 * b.len());
            for (other, d) in other.terms().iter().map(|term| &term.0).zip(&b) {
                k.add_mul(sums.entry(monomial.mul(other)?).or_default(), c, d);
            }
        }
        let scale = k.inv(&Elem::Int(&ours * &theirs));
        Ok(Self::new(
            sums.into_iter()
                .map(|(monomial, c)| (monomial, if scale.is_one() { c } else { k.mul(&c, &scale) }))
                .collect(),
            k,
        ))
    }

    /// The product of polynomials in the first two variables, which has the fast algorithms.
    fn mul_bivariate(&self, other: &Self, k: &Field) -> Result<Self> {
        Self::from_poly2(&self.clone().into_poly2().mul(&other.clone().into_poly2(), k)?, k)
    }

    /// Whether the product has more than `room` monomials, counted by a linear fingerprint.
    fn support_exceeds(&self, other: &Self, room: usize) -> bool {
        let fingerprint = |term: &(Monomial, Elem)| {
            let mut random = Random::new(0);
            term.0.exponents().fold(0, |sum: u64, exponent| sum.wrapping_add(exponent.wrapping_mul(random.word())))
        };
        let row: Vec<_> = other.terms().iter().map(fingerprint).collect();
        let mut seen = HashSet::new();
        self.terms().iter().map(fingerprint).any(|a| {
            seen.extend(row.iter().map(|b| a.wrapping_add(*b)));
            seen.len() > room
        })
    }

    /// The power; 0⁰ is 1.
    pub(crate) fn pow(&self, exponent: u64, k: &Field) -> Result<Self> {
        match (self.terms(), exponent) {
            (_, 0) => return Ok(Self::constant(Elem::ONE)),
            ([], _) | (_, 1) => return Ok(self.clone()),
            ([(monomial, c)], _) => return Ok(Self::term(monomial.pow(exponent)?, power_of_constant(c, exponent, k)?)),
            _ => {}
        }
        for (monomial, _) in self.terms() {
            monomial.pow(exponent)?;
        }
        // In characteristic p the p-th power acts on each term, so only the digits of the exponent count.
        let radix = if k.characteristic() == 0 { u64::MAX } else { k.characteristic() };
        let quotients = std::iter::successors(Some(exponent), |&n| (n >= radix).then_some(n / radix));
        let digits: Vec<_> = quotients.map(|n| n % radix).collect();
        let base = Shape::of(self, k);
        let mut shape = base.power(exponent);
        shape.terms = shape.terms.min(digits.iter().map(|&digit| base.power(digit).terms).product());
        if exponent > 2 && shape.terms > shape.room(k)? {
            return Err(Limit::Expansion.into());
        }
        digits.iter().rev().try_fold(Self::constant(Elem::ONE), |high, &digit| {
            let terms =
                high.terms().iter().map(|(monomial, c)| Ok((monomial.pow(radix)?, power_of_constant(c, radix, k)?)));
            Self::new(terms.collect::<Result<_>>()?, k).mul(&self.pow_digit(digit, k)?, k)
        })
    }

    fn pow_digit(&self, exponent: u64, k: &Field) -> Result<Self> {
        if exponent > 2 && self.terms().len() <= RECURRENCE_TERMS {
            let scale = k.primitive_scale(self.terms().iter().map(|term| &term.1));
            if let Some(power) = self.scale(&scale, k)?.pow_miller(exponent, k)? {
                return if scale.is_one() { Ok(power) } else { power.scale(&k.pow(&k.inv(&scale), exponent)?, k) };
            }
        }
        try_power(self, exponent, Self::constant(Elem::ONE), |a, b| a.mul(b, k))
    }

    /// J. C. P. Miller's recurrence for g = fⁿ, from f·Dg = n·g·Df. The derivation D multiplies each term
    /// by its weight, which is 0 for the first terms of f and g, and positive for the others.
    /// There is no result if a weight may vanish in the field.
    fn pow_miller(&self, n: u64, k: &Field) -> Result<Option<Self>> {
        let [(first, leading), rest @ ..] = self.terms() else { return Ok(None) };
        let Some(weights) = self.weights() else { return Ok(None) };
        let heaviest = weights.iter().max().map_or(0, |&weight| weight * n as i64);
        if (1..=heaviest as u64).contains(&k.characteristic()) {
            return Ok(None);
        }
        let inverse = k.try_inv(leading)?;
        let mut pending: BTreeMap<Monomial, (i64, Elem)> = BTreeMap::new();
        let mut terms = Vec::new();
        let (mut monomial, mut weight, mut c) = (first.pow(n)?, 0, k.pow(leading, n)?);
        loop {
            if terms.len() % 256 == 0 {
                k.check()?;
            }
            for ((other, d), &step) in rest.iter().zip(&weights).filter(|(_, step)| weight + **step <= heaviest) {
                // What falls outside the range of exponents sums to zero.
                let target = |v| (monomial.exponent(v) + other.exponent(v)).wrapping_sub(first.exponent(v));
                let width = monomial.width().max(other.width()).max(first.width());
                let Ok(target) = Monomial::new((0..width).map(target)) else { continue };
                let sum = &mut pending.entry(target).or_insert((weight + step, Elem::ZERO)).1;
                k.add_mul(sum, &c, &k.mul(d, &k.integer(n as i64 * step - weight)));
            }
            terms.push((monomial, c));
            let next = std::iter::from_fn(|| pending.pop_first()).find(|(_, (_, sum))| !sum.is_zero());
            let Some((next, (next_weight, sum))) = next else { return Ok(Some(Self::new(terms, k))) };
            (monomial, weight, c) = (next, next_weight, k.mul(&sum, &k.div(&inverse, &k.integer(next_weight))));
        }
    }

    /// Small positive weights for the terms after the first, linear in their offsets from the first.
    fn weights(&self) -> Option<Vec<i64>> {
        let ((first, _), rest) = self.terms().split_first()?;
        let mut weights = vec![0_i64; rest.len()];
        for variable in (0..self.width()).rev() {
            let offset = |monomial: &Monomial, v| monomial.exponent(v) as i64 - first.exponent(v) as i64;
            // The order is lexicographic, so the offset is positive where it first differs from zero.
            let decided = |monomial| offset(monomial, variable) > 0 && (0..variable).all(|v| offset(monomial, v) == 0);
            let terms = rest.iter().zip(&weights).filter(|(term, weight)| **weight < 1 && decided(&term.0));
            let unit = terms.map(|(term, weight)| -weight / offset(&term.0, variable) + 1).max().unwrap_or(0);
            for (term, weight) in rest.iter().zip(&mut weights) {
                *weight += unit * offset(&term.0, variable);
                i32::try_from(*weight).ok()?;
            }
        }
        Some(weights)
    }
}

/// As [`Field::pow`], but a rational power is measured closely before it is computed.
fn power_of_constant(c: &Elem, exponent: u64, k: &Field) -> Result<Elem, Limit> {
    if c.is_one() {
        return Ok(Elem::ONE);
    }
    match c.as_ratio() {
        Some((n, d)) if k.characteristic() == 0 && (log2(n) + log2(d)) * exponent as f64 > MAX_CONSTANT_BITS as f64 => {
            Err(Limit::Constant)
        }
        _ => k.pow(c, exponent),
    }
}

/// The logarithm of the absolute value, rounded up for long numbers; 0 for zero.
fn log2(n: &Int) -> f64 {
    n.to_i128().map_or(n.bits() as f64, |n| (n as f64).abs().max(1.0).log2())
}

/// Upper bounds on a polynomial, which can be had for a product or a power without computing it.
struct Shape {
    terms: f64,
    /// For each variable, the largest exponent less the least.
    spans: Vec<f64>,
    /// The least and the largest total degree, once the common monomial factor is removed.
    degrees: [f64; 2],
    /// The logarithm of the sum of the absolute values of all coordinates, denominators included.
    bits: f64,
    /// The coordinates of a coefficient over the prime field.
    coordinates: f64,
}

impl Shape {
    fn of(f: &MultiPoly, k: &Field) -> Self {
        let range = |measure: &dyn Fn(&Monomial) -> u64| {
            let values = f.terms().iter().map(|term| measure(&term.0));
            values.fold([u64::MAX, 0], |[low, high], value| [low.min(value), high.max(value)]).map(|end| end as f64)
        };
        let ranges: Vec<_> = (0..f.width()).map(|n| range(&|monomial| monomial.exponent(n))).collect();
        let common: f64 = ranges.iter().map(|[low, _]| low).sum();
        let level = f.terms().iter().map(|term| term.1.level()).max().unwrap_or(0);
        let levels = &k.levels()[..level as usize];
        let (mut numerators, mut denominators) = (f64::NEG_INFINITY, 0_f64);
        let moduli = levels.iter().flat_map(|level| &level.modulus[..level.degree()]);
        for c in f.terms().iter().map(|term| &term.1).chain(moduli) {
            c.for_each_ratio(&mut |numerator, denominator| {
                if !numerator.is_zero() {
                    let bits = log2(numerator);
                    numerators = numerators.max(bits) + (1.0 + (-(numerators - bits).abs()).exp2()).log2();
                    denominators = denominators.max(log2(denominator));
                }
            });
        }
        Self {
            terms: f.terms().len() as f64,
            spans: ranges.iter().map(|[low, high]| high - low).collect(),
            degrees: range(&Monomial::degree).map(|degree| degree - common),
            bits: if k.characteristic() == 0 { numerators + 2.0 * denominators } else { 0.0 },
            coordinates: levels.iter().map(|level| level.degree() as f64).product(),
        }
    }

    fn times(&self, other: &Self) -> Self {
        let span = |shape: &Self, n: usize| shape.spans.get(n).copied().unwrap_or(0.0);
        Self {
            terms: self.terms * other.terms,
            spans: (0..self.spans.len().max(other.spans.len())).map(|n| span(self, n) + span(other, n)).collect(),
            degrees: [0, 1].map(|end| self.degrees[end] + other.degrees[end]),
            bits: self.bits + other.bits,
            coordinates: self.coordinates.max(other.coordinates),
        }
        .tightened()
    }

    fn power(&self, exponent: u64) -> Self {
        let n = exponent as f64;
        Self {
            terms: monomials_up_to(n, self.terms - 1.0),
            spans: self.spans.iter().map(|span| span * n).collect(),
            degrees: self.degrees.map(|degree| degree * n),
            bits: self.bits * n,
            coordinates: self.coordinates,
        }
        .tightened()
    }

    /// There are no more terms than monomials within the spans, or within the degrees.
    fn tightened(mut self) -> Self {
        let variables = self.spans.iter().filter(|&&span| span > 0.0).count() as f64;
        let [low, high] = self.degrees;
        let layers = (high - low + 1.0) * monomials_up_to(high, variables - 1.0);
        let in_box = self.spans.iter().map(|span| span + 1.0).product();
        self.terms = self.terms.min(in_box).min(layers).min(monomials_up_to(high, variables));
        self
    }

    /// The most terms of this size that the limits allow.
    fn room(&self, k: &Field) -> Result<f64, Limit> {
        if self.terms > MAX_TERMS as f64 && self.bits > MAX_CONSTANT_BITS as f64 {
            return Err(Limit::Expansion);
        }
        if self.bits > MAX_CONSTANT_BITS as f64 {
            return Err(Limit::Constant);
        }
        let coordinate = self.bits + if k.height() > 0 { 8.0 * size_of::<Elem>() as f64 } else { 1.0 };
        let term = coordinate * self.coordinates + 32.0 * self.spans.len().saturating_sub(4) as f64;
        Ok((MAX_EXPANSION_BITS as f64 / term).min(MAX_TERMS as f64))
    }
}

/// The number of monomials of at most this degree, or infinity if that is far past the limits.
pub(crate) fn monomials_up_to(degree: f64, variables: f64) -> f64 {
    let (few, many) = (degree.min(variables), degree.max(variables));
    if few > 64.0 { f64::INFINITY } else { (1..=few as i32).map(f64::from).map(|n| (many + n) / n).product() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;
    use crate::testing::{fields, random_unit};

    fn random_poly(k: &Field, random: &mut Random, terms: u64, degree: u64) -> MultiPoly {
        let width = 1 + random.below(3);
        let term = |_| (Monomial::new((0..width).map(|_| random.below(degree + 1))).unwrap(), random_unit(k, random));
        MultiPoly::new((0..terms).map(term).collect(), k)
    }

    fn linear(k: &Field, constant: i64) -> MultiPoly {
        let sum = MultiPoly::variable(0).add(&MultiPoly::variable(1), k).unwrap();
        sum.add(&MultiPoly::constant(k.integer(constant)), k).unwrap()
    }

    #[test]
    fn powers_agree_with_repeated_products() {
        let mut random = Random::new(1);
        for k in fields() {
            for _ in 0..20 {
                let terms = 1 + random.below(5);
                let f = random_poly(&k, &mut random, terms, 3);
                let mut product = MultiPoly::constant(Elem::ONE);
                for n in 0..8 {
                    assert_eq!(f.pow(n, &k).unwrap(), product, "({f:?})^{n} over {k:?}");
                    product = product.mul_classical(&f, &k).unwrap();
                }
            }
        }
    }

    #[test]
    fn products_agree_and_divide() {
        let mut random = Random::new(2);
        for k in fields() {
            for _ in 0..10 {
                let [f, g] = [(); 2].map(|()| random_poly(&k, &mut random, 9, 4));
                if f.terms().len() < 2 || g.terms().len() < 2 {
                    continue;
                }
                let product = f.mul_classical(&g, &k).unwrap();
                let shape = Shape::of(&f, &k).times(&Shape::of(&g, &k));
                assert!(product.terms().len() as f64 <= shape.terms + 0.5);
                assert!(product.width() > 2 || f.mul_bivariate(&g, &k).unwrap() == product);
                assert_eq!(product.checked_div(&g, &k).unwrap(), Some(f));
                let shifted = product.add(&MultiPoly::constant(Elem::ONE), &k).unwrap();
                assert_eq!(shifted.checked_div(&g, &k).unwrap(), None);
            }
        }
    }

    #[test]
    fn products_of_fractions_agree_with_or_without_a_short_common_denominator() {
        let k = &Field::rationals();
        for (step, count) in [(0, 5), (1, 5), (1_000_003, 40)] {
            let term =
                |n: u64| (Monomial::new([n % 7, n / 7]).unwrap(), k.div(&k.integer(n + 1), &k.integer(6 + step * n)));
            let f = MultiPoly::new((0..count).map(term).collect(), k);
            let by_terms =
                f.terms().iter().fold(MultiPoly::ZERO, |sum, t| sum.add(&f.mul_term(t, k).unwrap(), k).unwrap());
            assert_eq!(f.mul_classical(&f, k).unwrap(), by_terms);
        }
    }

    #[test]
    fn substitution_is_a_ring_map() {
        let mut random = Random::new(3);
        for k in fields() {
            for terms in [1, 3] {
                let [f, g] = [(); 2].map(|()| random_poly(&k, &mut random, 4, 2));
                let images = [(); 2].map(|()| random_poly(&k, &mut random, terms, 1));
                let map = |f: &MultiPoly| f.substitute(&images, &k).unwrap();
                assert_eq!(map(&MultiPoly::variable(1)), images[1]);
                assert_eq!(map(&f.mul(&g, &k).unwrap()), map(&f).mul(&map(&g), &k).unwrap());
            }
        }
    }

    #[test]
    fn limits_refuse_only_the_huge() {
        let (q, two) = (Field::rationals(), Field::prime(2));
        assert_eq!(linear(&q, 0).pow(2000, &q).unwrap().terms().len(), 2001);
        assert_eq!(linear(&q, 1).pow(200, &q).unwrap().terms().len(), 201 * 202 / 2);
        assert_eq!(linear(&two, 0).pow(1 << 20, &two).unwrap().terms().len(), 2);
        assert!(matches!(linear(&q, 1).pow(1_000_000, &q), Err(Error::Limit(Limit::Expansion))));
        assert!(matches!(linear(&q, 0).pow(1_000_000, &q), Err(Error::Limit(Limit::Expansion))));
        assert!(matches!(linear(&two, 0).pow(1 << 31, &two), Err(Error::Limit(Limit::Exponent))));
        let nine = MultiPoly::constant(q.integer(9_i64));
        assert!(matches!(nine.pow(387_420_489, &q), Err(Error::Limit(Limit::Constant))));
    }
}
