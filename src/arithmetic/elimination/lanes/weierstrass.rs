//! Polynomials in y over the power series in x, in lanes: Weierstrass preparation and division, and Euclid's algorithm.
//!
//! A polynomial is the list of its *rows*, the coefficients of 1, y, y², ….

use super::series::{Blocks, Series, Spectrum, Transforms};
use super::{Lanes, Mask, Ring};
use crate::error::Result;

/// Up to this precision, a reciprocal term by term beats Newton's iteration.
const SHORT_RECIPROCAL: usize = 1 << 10;
/// From this many rows on, baby steps and giant steps beat Horner's rule.
const MANY_ROWS: usize = 12;

/// What a precision shows of the order of a local resultant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Order {
    /// The order in the `sound` lanes, or a lower bound on it.
    pub(crate) at_least: u64,
    /// If that is the order: the least precision that shows it.
    pub(crate) exact_from: Option<usize>,
    pub(crate) sound: Mask,
}

/// The order in x of the product of g over the roots of f that vanish at x = 0. There are `roots` of them, at least
/// one, in each lane where the first coefficient of that row of f is not zero.
pub(crate) fn order([f, g]: [Vec<Series>; 2], roots: usize, precision: usize, ring: &Ring) -> Result<Order> {
    let (transforms, mut sound) = (Transforms::new(ring, precision), f[roots][0].support());
    // Invariant: the order is `count` more than that for the new f and g, which are known modulo x^`left`.
    let (mut f, mut g, mut roots, mut left, mut count) = (f, g, roots, precision, 0);
    loop {
        let mut overflow = prepare(&f, roots, left, &transforms)?;
        f = Divisor::new(&overflow, left, &transforms).remainder(&g)?;
        let valuation = |row: &Series| row.iter().position(|c| !c.is_zero() && c.support() & sound != 0);
        let Some((power, lowest)) = f.iter().enumerate().filter_map(|(j, row)| Some((valuation(row)?, j))).min() else {
            return Ok(Order { at_least: (count + roots * left) as u64, exact_from: None, sound });
        };
        f.iter_mut().for_each(|row| drop(row.drain(..power.min(row.len()))));
        (count, left, sound) = (count + roots * power, left - power, sound & f[lowest][0].support());
        if lowest == 0 {
            return Ok(Order { at_least: count as u64, exact_from: Some(precision - left + 1), sound });
        }
        overflow.push(vec![ring.neg(ring.one)]);
        (g, roots) = (overflow, lowest);
    }
}

/// The rows of yᵃ − W, where W is the monic factor of `f` that is yᵃ at x = 0.
fn prepare(f: &[Series], a: usize, precision: usize, transforms: &Transforms<'_>) -> Result<Vec<Series>> {
    let ring = transforms.ring;
    let negated = |series: &[Lanes]| ring.scaled(series, ring.neg(ring.one));
    if precision <= SHORT_RECIPROCAL && f[a + 1..].iter().flatten().all(Lanes::is_zero) {
        let blocks = transforms.blocks(precision);
        let factor = blocks.spectrum(&ring.reciprocal(&negated(&f[a]), precision), precision);
        let scaled =
            |row: &Series| blocks.sum(&[], [(&blocks.spectrum(row, precision), &factor)].into_iter(), precision);
        return f[..a].iter().map(scaled).collect();
    }
    // Newton's iteration. With f = Q·W + R, the factor lacks R/Q modulo W, and `inverse` is −1/Q to half its precision.
    let unit: Series = f[a..].iter().take(a).map(|row| row.first().copied().unwrap_or_default()).collect();
    let mut inverse: Vec<Series> = ring.reciprocal(&negated(&unit), a).into_iter().map(|c| vec![c]).collect();
    let (mut overflow, mut known) = (vec![Series::new(); a], 1);
    for halvings in (0..precision.next_power_of_two().ilog2()).rev() {
        let next = precision.div_ceil(1 << halvings);
        let coarse = Divisor::new(&overflow, known, transforms);
        let (mut rest, quotient) = Divisor::new(&overflow, next, transforms).two_digits(f, &coarse)?;
        let old = coarse.spectra(&inverse);
        let defect = coarse.add_product(&[vec![ring.one]], &coarse.spectra(&quotient), &old)?;
        inverse = coarse.add_product(&inverse, &old, &coarse.spectra(&defect))?;
        rest.iter_mut().for_each(|row| drop(row.drain(..known.min(row.len()))));
        let correction = coarse.add_product(&[], &coarse.spectra(&rest), &coarse.spectra(&inverse))?;
        for (row, higher) in overflow.iter_mut().zip(correction) {
            row.resize(known, Lanes::ZERO);
            row.extend(higher.iter().take(next - known));
        }
        known = next;
    }
    Ok(overflow)
}

/// The least of some fractions, each a numerator and a denominator.
pub(crate) fn least_fraction(fractions: impl Iterator<Item = [u64; 2]>) -> Option<[u64; 2]> {
    let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
    fractions.min_by(|&[a, b], &[c, d]| product(a, d).cmp(&product(c, b)))
}

/// A monic polynomial W of degree a, modulo a power of x.
struct Divisor<'a> {
    blocks: Blocks<'a>,
    precision: usize,
    /// The rows of yᵃ − W.
    overflow: Vec<Spectrum>,
    /// A fraction that the order of no root is below. So a high power of y is a multiple of one of x, modulo W.
    slope: [usize; 2],
}

impl<'a> Divisor<'a> {
    fn new(overflow: &[Series], precision: usize, transforms: &'a Transforms<'_>) -> Self {
        let order =
            |row: &Series| row.iter().position(|c| !c.is_zero()).unwrap_or(usize::MAX).min(precision * overflow.len());
        let slopes = overflow.iter().rev().zip(1..).map(|(row, run)| [order(row) as u64, run]);
        let slope = least_fraction(slopes).unwrap_or([0, 1]).map(|n| n as usize);
        let blocks = transforms.blocks(precision);
        Self { blocks, precision, overflow: blocks.spectra(overflow, precision), slope }
    }

    fn spectra(&self, rows: &[Series]) -> Vec<Spectrum> {
        self.blocks.spectra(rows, self.precision)
    }

    /// The precision of row j that matters to a remainder modulo x^`reach`, as far as there is any.
    fn needed(&self, j: usize, reach: usize) -> usize {
        let gain = (j + 1).saturating_sub(self.overflow.len()) * self.slope[0] / self.slope[1];
        reach.saturating_sub(gain).min(self.precision)
    }

    fn remainder(&self, f: &[Series]) -> Result<Vec<Series>> {
        match self.powers_for(f)? {
            Some(powers) => Ok(vec![self.evaluate(f, &powers, self.precision)?]),
            None => self.add_product(f, &[], &[]),
        }
    }

    /// The remainder of `f`, and that of its quotient by `coarse`, which is this divisor to a lower precision.
    fn two_digits(&self, f: &[Series], coarse: &Self) -> Result<(Vec<Series>, Vec<Series>)> {
        let (ring, a) = (self.blocks.ring, self.overflow.len());
        if let Some(powers) = self.powers_for(f)? {
            let row = |(j, row): (i32, &Series)| ring.scaled(&row[..row.len().min(coarse.precision)], ring.integer(j));
            let derivative: Vec<_> = (0..).zip(f).skip(1).map(row).collect();
            let value = self.evaluate(f, &powers, self.precision)?;
            return Ok((vec![value], vec![self.evaluate(&derivative, &powers, coarse.precision)?]));
        }
        let reach = self.precision.max(coarse.precision + (a * self.slope[0]).div_ceil(self.slope[1]));
        let mut rest = self.divide(f, &[], &[], reach)?;
        let quotient = rest.split_off(a);
        Ok((rest, coarse.add_product(&quotient, &[], &[])?))
    }

    /// The remainder of `first` + u·v.
    fn add_product(&self, first: &[Series], u: &[Spectrum], v: &[Spectrum]) -> Result<Vec<Series>> {
        let mut rest = self.divide(first, u, v, self.precision)?;
        rest.truncate(self.overflow.len());
        Ok(rest)
    }

    /// The a rows of the remainder of `first` + u·v, and after them those of the quotient, as far as they are `needed`.
    fn divide(&self, first: &[Series], u: &[Spectrum], v: &[Spectrum], reach: usize) -> Result<Vec<Series>> {
        let a = self.overflow.len();
        let length = first.len().max((u.len() + v.len()).saturating_sub(1));
        let length = (a..length).find(|&j| self.needed(j, reach) == 0).unwrap_or(length.max(a));
        let mut rows = vec![Series::new(); length];
        let mut quotient: Vec<_> = (a..length).map(|_| Spectrum::default()).collect();
        for j in (0..length).rev() {
            let product = ((j + 1).saturating_sub(v.len())..u.len().min(j + 1)).map(|n| (&u[n], &v[j - n]));
            let carried =
                ((j + 1).saturating_sub(a)..quotient.len().min(j + 1)).map(|n| (&quotient[n], &self.overflow[j - n]));
            let own = first.get(j).map_or(&[][..], Vec::as_slice);
            rows[j] = self.blocks.sum(own, product.chain(carried), self.needed(j, reach))?;
            quotient.truncate(j);
            if j >= a {
                quotient[j - a] = self.blocks.spectrum(&rows[j], self.precision);
                self.blocks.ring.context.check()?;
            }
        }
        Ok(rows)
    }

    /// If W is y − s and `f` is long: the baby steps s, s², … of Paterson and Stockmeyer.
    fn powers_for(&self, f: &[Series]) -> Result<Option<Vec<Spectrum>>> {
        let rows = (0..f.len()).find(|&j| self.needed(j, self.precision) == 0).unwrap_or(f.len());
        let ([s], MANY_ROWS..) = (&self.overflow[..], rows) else { return Ok(None) };
        let mut powers = vec![s.clone()];
        for _ in 0..rows.isqrt() {
            let power = self.blocks.sum(&[], powers.last().map(|last| (last, s)).into_iter(), self.precision)?;
            powers.push(self.blocks.spectrum(&power, self.precision));
        }
        Ok(Some(powers))
    }

    /// f(s) modulo x^`precision`, by Horner's rule in the last of the `powers`.
    fn evaluate(&self, f: &[Series], powers: &[Spectrum], precision: usize) -> Result<Series> {
        let mut value = Series::new();
        for (step, rows) in f.chunks(powers.len()).enumerate().rev() {
            let needed = self.needed(step * powers.len(), precision);
            let mut factors = self.blocks.spectra(&rows[1..], needed);
            factors.resize_with(powers.len() - 1, Spectrum::default);
            factors.push(self.blocks.spectrum(&value, needed));
            value = self.blocks.sum(&rows[0], factors.iter().zip(powers), needed)?;
        }
        Ok(value)
    }
}
