//! The field operations. Integers take the short way; fractions and towers branch off.

use std::borrow::Cow;

use super::{Elem, Field, Int};
use crate::arithmetic::linear::Scalars;
use crate::arithmetic::power::try_power;
use crate::arithmetic::work;
use crate::limits::{Limit, MAX_CONSTANT_BITS};

impl Field {
    #[inline]
    pub(crate) fn add(&self, a: &Elem, b: &Elem) -> Elem {
        let mut sum = a.clone();
        self.add_assign(&mut sum, b);
        sum
    }

    #[inline]
    pub(crate) fn sub(&self, a: &Elem, b: &Elem) -> Elem {
        let mut difference = a.clone();
        self.sub_assign(&mut difference, b);
        difference
    }

    #[inline]
    pub(crate) fn add_assign(&self, a: &mut Elem, b: &Elem) {
        match (&mut *a, b, self.modular) {
            (Elem::Int(m), Elem::Int(n), None) => *m += n,
            (Elem::Int(_), Elem::Int(_), Some(ring)) => *a = Elem::from_residue(ring.add(a.residue(), b.residue())),
            _ => self.add_assign_general(a, b),
        }
    }

    #[inline]
    pub(crate) fn sub_assign(&self, a: &mut Elem, b: &Elem) {
        match (&mut *a, b, self.modular) {
            (Elem::Int(m), Elem::Int(n), None) => *m -= n,
            (Elem::Int(_), Elem::Int(_), Some(ring)) => *a = Elem::from_residue(ring.sub(a.residue(), b.residue())),
            _ => self.sub_assign_general(a, b),
        }
    }

    pub(crate) fn neg(&self, a: &Elem) -> Elem {
        match (a, self.modular) {
            (Elem::Int(n), None) => Elem::Int(-n),
            (Elem::Int(_), Some(ring)) => Elem::from_residue(ring.neg(a.residue())),
            (Elem::Ratio(parts), _) => Elem::reduced(-&parts.0, parts.1.clone()),
            (Elem::Algebraic { level, coefficients }, _) => {
                Elem::Algebraic { level: *level, coefficients: coefficients.iter().map(|c| self.neg(c)).collect() }
            }
        }
    }

    #[inline]
    pub(crate) fn mul(&self, a: &Elem, b: &Elem) -> Elem {
        work::count(8);
        match (a, b, self.modular) {
            (Elem::Int(m), Elem::Int(n), None) => Elem::Int(m * n),
            (Elem::Int(_), Elem::Int(_), Some(ring)) => Elem::from_residue(ring.mul(a.residue(), b.residue())),
            _ => self.mul_general(a, b),
        }
    }

    /// Adds `a·b` to `sum`.
    #[inline]
    pub(crate) fn add_mul(&self, sum: &mut Elem, a: &Elem, b: &Elem) {
        work::count(6);
        match (&mut *sum, a, b, self.modular) {
            (Elem::Int(total), Elem::Int(m), Elem::Int(n), None) => total.add_mul(m, n),
            (Elem::Int(total), Elem::Int(_), Elem::Int(_), Some(ring)) => {
                let wide = u128::from(a.residue()) * u128::from(b.residue());
                *total = ring.reduce_wide(wide + total.to_i128().unwrap_or_default() as u128).into();
            }
            _ => self.add_mul_general(sum, a, b),
        }
    }

    fn add_mul_general(&self, sum: &mut Elem, a: &Elem, b: &Elem) {
        let (a, b) = if a.level() >= b.level() { (a, b) } else { (b, a) };
        match (&mut *sum, a) {
            _ if a.is_zero() || b.is_zero() => {}
            // A multiple by an element of a lower level goes in place.
            (Elem::Algebraic { level, coefficients: sums }, Elem::Algebraic { level: own, coefficients })
                if level == own && b.level() < *own && sums.len() >= coefficients.len() =>
            {
                sums.iter_mut().zip(coefficients).for_each(|(sum, c)| self.add_mul(sum, c, b));
                if sums.last().is_some_and(Elem::is_zero) {
                    *sum = Elem::from_coefficients(*own, std::mem::take(sums).into_vec());
                }
            }
            (sum, _) if sum.is_zero() => *sum = self.mul(a, b),
            _ => self.add_assign(sum, &self.mul(a, b)),
        }
    }

    /// Subtracts `a·b` from `sum`.
    #[inline]
    pub(crate) fn sub_mul(&self, sum: &mut Elem, a: &Elem, b: &Elem) {
        if !a.is_zero() && !b.is_zero() {
            self.sub_assign(sum, &self.mul(a, b));
        }
    }

    /// The inverse of an element that is not zero.
    pub(crate) fn inv(&self, a: &Elem) -> Elem {
        debug_assert!(!a.is_zero());
        match (a.as_ratio(), self.modular) {
            (None, _) => self.untimed(|k| k.try_inv(a)),
            (Some(_), Some(ring)) => Elem::from_residue(ring.inv(a.residue())),
            (Some((n, d)), None) => Elem::reduced(if n.is_negative() { -d } else { d.clone() }, n.abs()),
        }
    }

    /// The quotient by an element that is not zero.
    pub(crate) fn div(&self, a: &Elem, b: &Elem) -> Elem {
        self.mul(a, &self.inv(b))
    }

    /// The power, refused when it would pass the limit on constants.
    pub(crate) fn pow(&self, base: &Elem, exponent: u64) -> Result<Elem, Limit> {
        // Numerator and denominator of a rational power are at least this long: refuse before any work.
        if let (Some((n, d)), None) = (base.as_ratio(), self.modular) {
            if (n.bits().max(d.bits()) - 1).saturating_mul(exponent) > MAX_CONSTANT_BITS {
                return Err(Limit::Constant);
            }
            return Ok(Elem::reduced(n.pow(exponent), d.pow(exponent)));
        }
        try_power(base, exponent, Elem::ONE, |a, b| {
            let too_long = self.modular.is_none() && (a.bits() + b.bits()) * self.degree() as u64 > MAX_CONSTANT_BITS;
            if too_long && !a.is_one() { Err(Limit::Constant) } else { Ok(self.mul(a, b)) }
        })
    }

    /// The p-th root in GF(pⁿ), which is the power pⁿ⁻¹.
    pub(crate) fn frobenius_root(&self, a: &Elem) -> crate::error::Result<Elem> {
        let degree = self.subfield(a.level()).degree();
        (1..degree).try_fold(a.clone(), |power, _| Ok(self.pow(&power, self.characteristic())?))
    }

    /// The rational number c for which the `c·e` have coprime integer coordinates. It is 1 in
    /// characteristic p, and where every `e` is zero.
    pub(crate) fn primitive_scale<'a>(&self, elements: impl IntoIterator<Item = &'a Elem>) -> Elem {
        if self.modular.is_some() {
            return Elem::ONE;
        }
        let (mut content, mut common) = (Int::ZERO, Int::ONE);
        for element in elements {
            element.for_each_ratio(&mut |numerator, denominator| {
                if !content.is_one() {
                    content = content.gcd(numerator);
                }
                if !denominator.is_one() {
                    common = common.lcm(denominator);
                }
            });
        }
        if content.is_zero() { Elem::ONE } else { Elem::reduced(common, content) }
    }

    /// The least positive integer whose multiples of the elements have integer coordinates.
    pub(crate) fn common_denominator<'a>(&self, elements: impl IntoIterator<Item = &'a Elem>) -> Int {
        let mut common = Int::ONE;
        if self.modular.is_none() {
            for element in elements.into_iter().filter(|element| element.as_int().is_none()) {
                element.for_each_ratio(&mut |_, denominator| {
                    if !denominator.is_one() {
                        common = common.lcm(denominator);
                    }
                });
            }
        }
        common
    }

    /// The same if it is not much longer than the longest element, so that clearing it takes little room; otherwise 1.
    pub(crate) fn short_common_denominator<'a>(&self, elements: impl Iterator<Item = &'a Elem> + Clone) -> Int {
        let mut fractions = elements.filter(|c| self.modular.is_none() && c.as_int().is_none());
        let most = 64 + 2 * fractions.clone().map(Elem::bits).max().unwrap_or(0);
        let widen = |common: Int, c: &Elem| Some(common.lcm(&c.denominator())).filter(|common| common.bits() <= most);
        fractions.try_fold(Int::ONE, widen).unwrap_or(Int::ONE)
    }

    /// The elements times their [`common_denominator`](Self::common_denominator), and that integer.
    pub(crate) fn clear_denominators<'a>(&self, elements: &'a [Elem]) -> (Cow<'a, [Elem]>, Int) {
        let common = self.common_denominator(elements);
        (if common.is_one() { elements.into() } else { elements.iter().map(|c| c.cleared(&common)).collect() }, common)
    }

    /// Divides the elements by a positive integer from [`clear_denominators`](Self::clear_denominators).
    pub(crate) fn restore_denominator(&self, elements: &mut [Elem], denominator: Int) {
        if !denominator.is_one() {
            let scale = Elem::reduced(Int::ONE, denominator);
            elements.iter_mut().for_each(|c| *c = self.mul(c, &scale));
        }
    }

    fn add_assign_general(&self, a: &mut Elem, b: &Elem) {
        *a = match (a.as_ratio(), b.as_ratio()) {
            (Some(a), Some(b)) => add_ratios(a, b),
            _ => return self.combine_algebraic(a, b, |c, d| self.add_assign(c, d)),
        };
    }

    fn sub_assign_general(&self, a: &mut Elem, b: &Elem) {
        *a = match (a.as_ratio(), b.as_ratio()) {
            (Some(a), Some((n, d))) => add_ratios(a, (&-n, d)),
            _ => return self.combine_algebraic(a, b, |c, d| self.sub_assign(c, d)),
        };
    }

    fn mul_general(&self, a: &Elem, b: &Elem) -> Elem {
        match (a.as_ratio(), b.as_ratio()) {
            _ if a.is_zero() || b.is_one() => a.clone(),
            _ if b.is_zero() || a.is_one() => b.clone(),
            (Some(a), Some(b)) => mul_ratios(a, b),
            _ => self.mul_algebraic(a, b),
        }
    }
}

impl Scalars for Field {
    type Entry = Elem;

    fn one(&self) -> Elem {
        Elem::ONE
    }

    fn negated(&self, c: &Elem) -> Elem {
        self.neg(c)
    }

    fn normalise(&self, row: &mut [Elem]) {
        let inverse = self.inv(&row[0]);
        row.iter_mut().for_each(|c| *c = self.mul(c, &inverse));
    }

    fn eliminate(&self, row: &mut [Elem], pivot: &[Elem]) {
        let factor = self.neg(&row[0]);
        row.iter_mut().zip(pivot).for_each(|(c, d)| self.add_mul(c, &factor, d));
    }
}

/// Henrici's sum: only the gcd of the denominators can cancel.
fn add_ratios((a, b): (&Int, &Int), (c, d): (&Int, &Int)) -> Elem {
    if b == d {
        return Elem::ratio(&(a + c), b);
    }
    let shared = b.gcd(d);
    let (b_rest, d_rest) = (b.div_exact(&shared), d.div_exact(&shared));
    let mut numerator = a * &d_rest;
    numerator.add_mul(c, &b_rest);
    let cancelled = numerator.gcd(&shared);
    Elem::reduced(numerator.div_exact(&cancelled), &b_rest * &d.div_exact(&cancelled))
}

fn mul_ratios((a, b): (&Int, &Int), (c, d): (&Int, &Int)) -> Elem {
    let cancel = |numerator: &Int, denominator: &Int| {
        if denominator.is_one() {
            return (numerator.clone(), Int::ONE);
        }
        // Removing a content divides exactly, and then one division settles it.
        let (quotient, remainder) = numerator.div_rem(denominator);
        if remainder.is_zero() {
            return (quotient, Int::ONE);
        }
        let gcd = denominator.gcd(&remainder);
        (numerator.div_exact(&gcd), denominator.div_exact(&gcd))
    };
    let ((a, d), (c, b)) = (cancel(a, d), cancel(c, b));
    Elem::reduced(&a * &c, &b * &d)
}
