//! Programs run along a branch, in series c·tᵐ·(1 + …) with a few known terms. The order m may be huge, and so may c.
//!
//! Precision is counted from the first term, as in floating point, and is lost only where first terms cancel.

use std::cell::{Cell, OnceCell};

use smallvec::SmallVec;

use super::image::Image;
use super::jets::Jet;
use super::program::{Interpretation, not_a_polynomial};
use super::scale::{Scale, short_power};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, series};
use crate::arithmetic::power::try_power;
use crate::error::{Error, Result};
use crate::limits::{dense_bits, dense_length};

/// So many terms are known of a polynomial.
const ALL: usize = usize::MAX;
/// Of a higher order, only this bound is kept.
const FAR: u128 = 1 << 100;
/// The longest first coefficient that is written out, unless the caller allows more.
const FIRST_BITS: u64 = 1 << 10;

/// `scale`·t^`order`·(`unit` + O(t^`known`)).
///
/// Invariant: `unit` has at most `known` coefficients, and its first is not zero. It is empty for zero, of which [`ALL`]
/// is known, and for O(t^`order`), of which nothing is.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    scale: Scale,
    order: u128,
    unit: Poly,
    known: usize,
}

/// What is known of the order of a series.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Is(u128),
    AtLeast(u128),
    Infinite,
}

impl Order {
    pub(crate) fn of(series: &Option<Series>) -> Self {
        match series {
            Some(series) if series.is_zero() => Self::Infinite,
            Some(series) if series.known > 0 => Self::Is(series.order),
            _ => Self::AtLeast(series.as_ref().map_or(0, |series| series.order)),
        }
    }
}

impl Series {
    /// t^`order` times a polynomial that is known modulo t^`known`, and that may start with zeros.
    fn new(scale: Scale, order: u128, terms: Poly, known: usize) -> Self {
        match terms.order() {
            None if known == ALL => Self { scale: Scale::default(), order: FAR, unit: terms, known },
            None => Self::unknown(order + known as u128),
            Some(_) if order >= FAR => Self::unknown(FAR),
            Some(0) => Self { scale, order, unit: terms, known },
            Some(zeros) => {
                let known = if known == ALL { ALL } else { known - zeros };
                Self { scale, order: order + zeros as u128, unit: terms.lowered(zeros), known }
            }
        }
    }

    fn unknown(order: u128) -> Self {
        Self { scale: Scale::default(), order: order.min(FAR), unit: Poly::ZERO, known: 0 }
    }

    fn constant(c: Elem) -> Self {
        Self::new(Scale::default(), 0, Poly::constant(c), ALL)
    }

    fn is_zero(&self) -> bool {
        self.known == ALL && self.unit.is_zero()
    }

    /// The product with a number that is not zero.
    fn times(&self, c: &Elem, k: &Field) -> Self {
        Self { unit: self.unit.scale(c, k), scale: self.scale.clone(), ..*self }
    }

    /// How many terms after the first are known and might have been done without.
    pub(crate) fn spare_terms(&self) -> u64 {
        if self.known == ALL { 0 } else { self.known.saturating_sub(1) as u64 }
    }
}

/// Series with at most n known terms. A result stays a polynomial, known in full, as long as it has no more.
///
/// A value is `None` after a division by a series whose first term is not known.
pub(crate) struct Along<'a> {
    variables: Vec<Series>,
    n: usize,
    /// A longer first coefficient goes into the scale.
    bits: u64,
    k: &'a Field,
    image: OnceCell<Image>,
    names: Cell<u64>,
    longest: Cell<u64>,
    has_lost_terms: Cell<bool>,
}

impl<'a> Along<'a> {
    /// Along the branch with these coordinates, which are series in their first variable.
    pub(crate) fn branch(coordinates: &[Jet; 2], n: u64, k: &'a Field) -> Result<Self> {
        let series = |jet: &Jet| {
            let order = jet.terms.order().unwrap_or(jet.precision);
            let length =
                if jet.is_exact() { (jet.terms.degree() + 1).saturating_sub(order) } else { jet.precision - order };
            let mut unit = vec![Elem::ZERO; length.min(n) as usize];
            for term in jet.terms.jet(order.saturating_add(n)) {
                unit[(term.i - order) as usize] = term.c.clone();
            }
            let known = if jet.is_exact() && length <= n { ALL } else { unit.len() };
            Series::new(Scale::default(), order.into(), Poly::new(unit), known)
        };
        let n = dense_length(n)?;
        Ok(Self { variables: coordinates.iter().map(series).collect(), n, ..Self::point(&[], k) })
    }

    /// At a point, where a result has the order 0 or is zero.
    pub(crate) fn point(coordinates: &[Elem], k: &'a Field) -> Self {
        Self {
            variables: coordinates.iter().cloned().map(Series::constant).collect(),
            n: 1,
            bits: FIRST_BITS,
            k,
            image: OnceCell::new(),
            names: Cell::new(0),
            longest: Cell::new(0),
            has_lost_terms: Cell::new(false),
        }
    }

    /// The same, with numbers written out up to this many times the usual length.
    pub(crate) fn with_longer_numbers(self, times: u64) -> Self {
        Self { bits: times * FIRST_BITS, ..self }
    }

    /// Whether terms were given up because their numbers were too long.
    pub(crate) fn has_lost_terms(&self) -> bool {
        self.has_lost_terms.get()
    }

    /// The bits of the longest coefficient so far.
    pub(crate) fn longest(&self) -> u64 {
        self.longest.get()
    }

    /// How many terms are known of a result whose operands give so many, and that has this length if they are polynomials.
    fn known(&self, given: usize, length: u128) -> usize {
        if given == ALL && length <= self.n as u128 { ALL } else { given.min(self.n) }
    }

    fn image(&self) -> Result<&Image> {
        if let Some(image) = self.image.get() {
            return Ok(image);
        }
        Image::modular(self.k, 0).map(|image| self.image.get_or_init(|| image))
    }

    /// A new name for a number with this residue, if that proves it is not zero.
    fn name(&self, residue: Option<Elem>) -> Option<Scale> {
        self.has_lost_terms.set(true);
        let name = self.names.replace(self.names.get() + 1);
        residue.filter(|residue| !residue.is_zero()).map(|residue| Scale::named(name, residue))
    }

    /// The series with its scale multiplied by a power of another.
    fn scaled(&self, series: Series, factor: &Scale, exponent: i128) -> Result<Series> {
        if *factor == Scale::default() {
            return Ok(series);
        }
        let scale = match series.scale.times(factor, exponent) {
            None => {
                let image = self.image()?;
                let power = factor
                    .residue(image)
                    .and_then(|c| Scale::default().times(&Scale::named(0, c), exponent)?.residue(image));
                self.name(series.scale.residue(image).zip(power).map(|(a, b)| image.k.mul(&a, &b)))
            }
            scale => scale,
        };
        Ok(match scale {
            Some(scale) if series.known > 0 => Series { scale, ..series },
            _ => Series::unknown(series.order),
        })
    }

    /// The same series with its first coefficient, but for a sign, in the scale.
    fn normalised(&self, series: Series) -> Result<Series> {
        let (k, first) = (self.k, series.unit.coefficient(0));
        let (scale, is_negative) = Scale::of(first);
        let inverse = k.try_inv(&if is_negative { k.neg(first) } else { first.clone() })?;
        self.scaled(Series { unit: series.unit.scale(&inverse, k), ..series }, &scale, 1)
    }

    /// Keeps the numbers of a result short.
    fn shortened(&self, series: Series) -> Result<Series> {
        if self.k.characteristic() > 0 {
            return Ok(series);
        }
        self.measure(&series.unit)?;
        if series.unit.coefficient(0).bits() > self.bits { self.normalised(series) } else { Ok(series) }
    }

    fn measure(&self, unit: &Poly) -> Result<()> {
        if self.k.characteristic() > 0 {
            return Ok(());
        }
        let bits = unit.coefficients().iter().map(Elem::bits).max().unwrap_or(0);
        self.longest.set(self.longest.get().max(bits));
        Ok(dense_bits(bits * unit.len().max(1 << 9) as u64)?)
    }

    /// The sum with `c` times a series of no lower order.
    fn add(&self, a: Series, c: &Elem, b: &Series) -> Result<Series> {
        let (k, gap) = (self.k, b.order - a.order);
        if b.is_zero() {
            return Ok(a);
        }
        let given = if b.known == ALL { ALL } else { (gap + b.known as u128).min(self.n as u128) as usize };
        let known = self.known(a.known.min(given), gap + b.unit.len() as u128);
        let cut = |a: Series, known| Series::new(a.scale, a.order, a.unit.truncated(known), known);
        if gap >= known as u128 || b.known == 0 {
            return Ok(cut(a, known));
        }
        let gap = gap as usize;
        let ratio = if a.scale == b.scale { Some(Elem::ONE) } else { self.ratio(&b.scale, &a.scale) };
        if let Some(factor) = ratio.map(|ratio| k.mul(&ratio, c)) {
            let (length, mut sum) = (a.unit.len().max(gap + b.unit.len()), a.unit.into_coefficients());
            sum.resize(length.min(known), Elem::ZERO);
            sum[gap..].iter_mut().zip(b.unit.coefficients()).for_each(|(sum, d)| k.add_mul(sum, &factor, d));
            return Ok(Series::new(a.scale, a.order, Poly::new(sum), known));
        }
        self.has_lost_terms.set(true);
        if gap > 0 {
            return Ok(cut(a, gap));
        }
        let image = self.image()?;
        let first = |series: &Series| {
            Some(image.k.mul(&series.scale.residue(image)?, &image.element(series.unit.coefficient(0)).ok()?))
        };
        let scale = self.name(first(&a).zip(first(&b.times(c, k))).map(|(c, d)| image.k.add(&c, &d)));
        Ok(scale.map_or(Series::unknown(a.order), |scale| Series::new(scale, a.order, Poly::one(), 1)))
    }

    fn ratio(&self, a: &Scale, b: &Scale) -> Option<Elem> {
        a.times(b, -1)?.value(self.bits, self.k)
    }

    fn multiply(&self, a: &Series, b: &Series) -> Result<Series> {
        if a.is_zero() || b.is_zero() {
            return Ok(Series::constant(Elem::ZERO));
        }
        self.k.check()?;
        let known = self.known(a.known.min(b.known), (a.unit.len() + b.unit.len()).saturating_sub(1) as u128);
        let product = Series::new(a.scale.clone(), a.order + b.order, a.unit.mul_low(&b.unit, known, self.k), known);
        self.shortened(self.scaled(product, &b.scale, 1)?)
    }

    fn raise(&self, base: &Series, exponent: u64) -> Result<Series> {
        if exponent == 2 {
            return self.multiply(base, base);
        }
        let k = self.k;
        let is_long = |c| k.characteristic() == 0 && short_power(c, exponent.into(), self.bits, k).is_none();
        let base = if !base.unit.is_zero() && is_long(base.unit.coefficient(0)) {
            &self.normalised(base.clone())?
        } else {
            base
        };
        if base.is_zero() {
            return Ok(base.clone());
        }
        let known = self.known(base.known, base.unit.degree() as u128 * u128::from(exponent) + 1);
        let unit = try_power(&base.unit, exponent, Poly::one(), |a, b| {
            k.check()?;
            let product = a.mul_low(b, known, k);
            self.measure(&product).map(|()| product)
        })?;
        let power = Series::new(Scale::default(), base.order.saturating_mul(exponent.into()).min(FAR), unit, known);
        self.scaled(power, &base.scale, exponent.into())
    }

    /// The first term of the divisor is known.
    fn divide(&self, a: &Series, b: &Series) -> Result<Option<Series>> {
        let Some(order) = a.order.checked_sub(b.order).filter(|_| !a.is_zero()) else {
            return match a.known {
                _ if a.is_zero() => Ok(Some(a.clone())),
                0 => Ok(None),
                _ => Err(not_a_polynomial()),
            };
        };
        let (k, given) = (self.k, a.known.min(b.known));
        let exact = if given == ALL { a.unit.checked_div(&b.unit, k) } else { None };
        let (known, first) = (if exact.is_some() { ALL } else { given.min(self.n) }, k.try_inv(b.unit.coefficient(0))?);
        let unit = exact.unwrap_or_else(|| {
            a.unit.mul_low(&series::inverse(&b.unit, &first, known, &|a, b, n| a.mul_low(b, n, k), k), known, k)
        });
        self.shortened(self.scaled(Series::new(a.scale.clone(), order, unit, known), &b.scale, -1)?).map(Some)
    }
}

impl Interpretation for Along<'_> {
    type Value = Option<Series>;

    fn field(&self) -> &Field {
        self.k
    }

    fn one(&self) -> Self::Value {
        Some(Series::constant(Elem::ONE))
    }

    fn variable(&self, index: usize) -> Result<Self::Value> {
        self.variables.get(index).cloned().map(Some).ok_or_else(|| Error::Internal("a variable has no series".into()))
    }

    /// The lowest summands come first: if they cancel exactly, the next is known as well as ever.
    fn sum(&self, terms: &[(&Elem, &Self::Value)]) -> Result<Self::Value> {
        let all = terms.iter().map(|(c, value)| Some((*c, value.as_ref()?))).collect::<Option<SmallVec<[_; 4]>>>();
        let Some(mut all) = all else { return Ok(None) };
        all.sort_by_key(|term| term.1.order);
        let add = |sum: Series, (c, series): (&Elem, &Series)| match sum.order <= series.order {
            _ if sum.is_zero() => Ok(series.times(c, self.k)),
            true => self.add(sum, c, series),
            false => self.add(series.times(c, self.k), &Elem::ONE, &sum),
        };
        all.into_iter().try_fold(Series::constant(Elem::ZERO), add).map(Some)
    }

    fn product(&self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value> {
        a.as_ref().zip(b.as_ref()).map(|(a, b)| self.multiply(a, b)).transpose()
    }

    fn power(&self, base: &Self::Value, exponent: u64) -> Result<Self::Value> {
        base.as_ref().map(|base| self.raise(base, exponent)).transpose()
    }

    fn quotient(&self, a: &Self::Value, divisor: &Self::Value) -> Result<Self::Value> {
        match (a, divisor) {
            (Some(a), Some(b)) if !b.unit.is_zero() => self.divide(a, b),
            _ => Ok(None),
        }
    }
}
