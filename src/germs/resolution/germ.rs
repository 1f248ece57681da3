//! A strict transform near one point: in full while that is small, and otherwise its lowest terms.

use std::collections::HashMap;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Shift, Term};
use crate::error::Result;
use crate::germs::blowup::chart::Chart;
use crate::limits::Limit;

/// Exponents stay below this. A term beyond it is unknown from then on; no lowest form lies that far out.
pub(super) const FAR: u64 = 1 << 62;

/// A curve at the origin, up to a constant factor.
#[derive(Clone, Debug)]
pub(crate) struct Germ {
    /// Every term here is right, though terms before it may be missing.
    pub(crate) polynomial: Poly2,
    /// The exponents of the missing terms lie above and to the right of the segment between these two.
    /// `None` if no term is missing. A blowup moves them as it moves any exponents.
    truncation: Option<[[u64; 2]; 2]>,
    /// Whether the terms were dropped to save memory.
    pub(super) is_released: bool,
}

/// The monomials whose weight is below a bound, where x and y have positive weights.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub(super) weights: [u128; 2],
    pub(super) below: u128,
}

impl Region {
    /// The monomials of total degree below this.
    pub(crate) fn below(degree: u64) -> Self {
        Self { weights: [1; 2], below: degree.into() }
    }

    fn weight(self, [i, j]: [u64; 2]) -> u128 {
        self.weights[0].saturating_mul(i.into()).saturating_add(self.weights[1].saturating_mul(j.into()))
    }

    /// The least powers of x and of y that lie outside.
    pub(super) fn extent(self) -> [u64; 2] {
        self.weights.map(|weight| self.below.div_ceil(weight).min(FAR.into()) as u64)
    }

    /// The terms of a curve of multiplicity m that come into this region by `blowups` blowups in `chart`.
    pub(super) fn before(self, chart: Chart, blowups: u64, m: u64) -> Self {
        let [along, across] = chart.order(self.weights);
        let gain = along.saturating_mul(blowups.into());
        let below = self.below.saturating_add(gain.saturating_mul(m.into()));
        Self { weights: chart.order([along, across.saturating_add(gain)]), below }
    }
}

impl Germ {
    pub(super) const UNKNOWN: Self =
        Self { polynomial: Poly2::ZERO, truncation: Some([[0; 2]; 2]), is_released: false };

    pub(super) fn exact(polynomial: Poly2) -> Self {
        Self { polynomial, truncation: None, is_released: false }
    }

    /// A curve that is known below the segment from (`extent[0]`, 0) to (0, `extent[1]`).
    pub(super) fn within(polynomial: Poly2, extent: [u64; 2]) -> Self {
        Self { polynomial, truncation: Some([[extent[0], 0], [0, extent[1]]]), is_released: false }
    }

    /// The whole curve, unless it was cut.
    pub(crate) fn whole(&self) -> Option<&Poly2> {
        self.truncation.is_none().then_some(&self.polynomial)
    }

    /// The least total degree that a missing term may have, if any is missing.
    pub(super) fn precision(&self) -> Option<u64> {
        self.truncation.map(|[a, b]| (a[0] + a[1]).min(b[0] + b[1]))
    }

    /// For a curve that has just been translated, the powers of x and of y at which it was cut.
    pub(super) fn extent(&self) -> [u64; 2] {
        self.truncation.map_or([0; 2], |[a, b]| [a[0], b[1]])
    }

    /// The least weight that a missing term may have.
    pub(super) fn sight(&self, weights: [u128; 2]) -> u128 {
        let region = Region { weights, below: 0 };
        self.truncation.map_or(u128::MAX, |[a, b]| region.weight(a).min(region.weight(b)))
    }

    pub(super) fn knows(&self, region: Region) -> bool {
        !self.is_released && self.sight(region.weights) >= region.below
    }

    /// The known terms in a region.
    pub(super) fn terms_in(&self, region: Region) -> Poly2 {
        let inside = self.polynomial.terms().iter().filter(|term| region.weight([term.i, term.j]) < region.below);
        Poly2::from_distinct(inside.cloned())
    }

    /// The multiplicity, unless the lowest form is out of sight.
    pub(super) fn order(&self) -> Option<u64> {
        self.polynomial.order().filter(|&order| self.precision().is_none_or(|precision| order < precision))
    }

    /// The terms below a total degree, which are all known.
    pub(super) fn jet(&self, degree: u64, k: &Field) -> Self {
        Self::within(Poly2::from_distinct(self.polynomial.jet(degree).to_vec()).into_primitive(k), [degree; 2])
    }

    pub(super) fn release(&mut self) {
        (self.polynomial, self.is_released) = (Poly2::ZERO, true);
    }

    /// For how many points in a row, from this one through the origins of `chart`, the curve is known to keep its
    /// multiplicity m and have one tangent, the one that leads to the next of them.
    pub(crate) fn run(&self, chart: Chart) -> u64 {
        let m = self.order().unwrap_or(0);
        // Each blowup lowers the degree of a term by m − across, and the run lasts while all such terms are above m.
        let known = self.polynomial.terms().iter().map(|term| [term.i, term.j]);
        let exponents = known.chain(self.truncation.into_iter().flatten()).map(|exponents| chart.order(exponents));
        let sinking = exponents.filter(|&[_, across]| across < m);
        sinking.map(|[along, across]| (along + across - m).div_ceil(m - across)).min().unwrap_or(u64::MAX)
    }

    /// The strict transform in `chart` of a curve of multiplicity m. More than one blowup may be asked for within a
    /// [`run`](Self::run).
    pub(crate) fn strict_transform(&self, chart: Chart, blowups: u64, m: u64) -> Self {
        let image = |exponents: [u64; 2]| {
            let [along, across] = chart.order(exponents);
            let along = i128::from(along) + i128::from(blowups) * (i128::from(across) - i128::from(m));
            (along >= 0).then(|| chart.order([along.min(FAR.into()) as u64, across]))
        };
        let truncation = self.truncation.map(|[a, b]| image(a).zip(image(b)).map_or([[0; 2]; 2], Into::into));
        let terms = self.polynomial.terms().iter().filter_map(|term| {
            let [i, j] = image([term.i, term.j]).filter(|exponents| !exponents.contains(&FAR))?;
            Some(Term { i, j, c: term.c.clone() })
        });
        let strict = Self { polynomial: Poly2::from_distinct(terms), truncation, is_released: false };
        if strict.polynomial.terms().len() == self.polynomial.terms().len() {
            return strict;
        }
        let precision = strict.precision().map_or(FAR, |precision| precision.min(FAR));
        Self::within(strict.polynomial, [precision; 2])
    }

    /// The strict transform in the first chart of a curve of multiplicity m: how many of the `wanted` rows are known, and
    /// their terms. Each form of the curve becomes one row, so the terms are sorted as a shift needs them.
    pub(super) fn rows_above(&self, m: u64, wanted: u64) -> (u64, Vec<Term>) {
        let rows = wanted.min(self.precision().unwrap_or(u64::MAX).saturating_sub(m));
        let forms = if rows == 0 { &[] } else { self.polynomial.jet(rows + m) };
        (rows, forms.iter().map(|term| Term { i: term.degree() - m, ..term.clone() }).collect())
    }

    /// The strict transform of a curve of multiplicity m at its tangent y = `slope`·x, known as far as `extent` and as
    /// this curve allows. It is refused if it would take more than `most_words`.
    pub(super) fn at_slope(&self, m: u64, slope: &Elem, extent: [u64; 2], most_words: u64, k: &Field) -> Result<Self> {
        let (rows, terms) = self.rows_above(m, extent[0]);
        let width = u128::from(extent[1].max(1));
        let keep = |i: u64| (width * u128::from(rows - i)).div_ceil(rows.into()) as u64;
        let shift = Shift::to(slope, k);
        let words = terms.chunk_by(|a, b| a.i == b.i).map(|row| {
            let (top, kept) = (row[row.len() - 1].j, keep(row[0].i).min(row[row.len() - 1].j + 1));
            // A coefficient is a binomial coefficient times a power of the slope.
            let binomial = top.min(kept.saturating_mul(u64::from(top.max(1).ilog2()) + 1));
            let bits = top.saturating_mul(shift.bits_per_power()).saturating_add(binomial);
            kept.saturating_mul(if k.characteristic() == 0 { 1 + bits / 64 } else { 1 })
        });
        if words.fold(0, u64::saturating_add) > most_words {
            return Err(Limit::WorkingSize.into());
        }
        let shifted = unscaled(shift.apply(&terms, keep)?, [&Elem::ZERO, slope], k)?;
        Ok(Self::within(shifted, [rows, width as u64]))
    }

    /// The terms of `f` below a total degree, with `point` moved to the origin.
    pub(super) fn at_point(f: &Poly2, point: &[Elem; 2], degree: u64, k: &Field) -> Result<Self> {
        Ok(Self::within(translated(f, point, degree, k)?, [degree; 2]))
    }

    /// Roughly the words that the coefficients take.
    pub(super) fn words(&self, k: &Field) -> u64 {
        self.polynomial.terms().iter().map(|term| 1 + term.c.bits() / 64).sum::<u64>() * k.degree() as u64
    }
}

impl Chart {
    /// Puts first what belongs to the variable that defines the exceptional line. Doing so twice changes nothing.
    pub(crate) fn order<T>(self, [x, y]: [T; 2]) -> [T; 2] {
        if self == Self::X { [x, y] } else { [y, x] }
    }
}

/// The curve with `point` moved to the origin, unless that makes it take more than `words`.
pub(crate) fn moved_in_full(f: &Poly2, point: &[Elem; 2], words: u64, k: &Field) -> Result<Option<Poly2>> {
    if point.iter().all(Elem::is_zero) {
        return Ok(Some(f.clone()));
    }
    let is_small = f.terms().len() as u64 <= words && translated_words(f, point, k) <= words;
    is_small.then(|| translated(f, point, u64::MAX, k)).transpose()
}

fn translated(f: &Poly2, point: &[Elem; 2], degree: u64, k: &Field) -> Result<Poly2> {
    unscaled(f.shift_both(&Shift::pair(point, k), degree)?, point.each_ref(), k)
}

/// A [`Shift`] avoids fractions by scaling its variable with the point's denominator. This scales it back.
fn unscaled(terms: Vec<Term>, point: [&Elem; 2], k: &Field) -> Result<Poly2> {
    let denominators = point.map(|c| Elem::Int(c.denominator()));
    Ok(Poly2::from_distinct(terms).stretched(denominators.each_ref(), k)?.into_primitive(k))
}

/// An estimate of the size of `f` moved to `point`, which is not the origin.
fn translated_words(f: &Poly2, [a, b]: &[Elem; 2], k: &Field) -> u64 {
    // A translation along one axis fills each line of exponents up to its last term.
    let mut lines = HashMap::new();
    for term in f.terms() {
        let (line, length) = if a.is_zero() { (term.i, term.j + 1) } else { (term.j, term.i + 1) };
        lines.entry(line).and_modify(|longest: &mut u64| *longest = length.max(*longest)).or_insert(length);
    }
    let longest = lines.values().copied().max().unwrap_or(0);
    let terms = if a.is_zero() || b.is_zero() {
        lines.into_values().fold(0, u64::saturating_add)
    } else {
        longest.saturating_mul(f.degree_y() + 1)
    };
    let bits = f.terms().iter().map(|term| term.c.bits()).max().unwrap_or(0);
    let bits =
        if k.characteristic() > 0 { 0 } else { longest.saturating_mul(1 + a.bits() + b.bits()).saturating_add(bits) };
    terms.saturating_mul(1 + bits / 64).saturating_mul(k.degree() as u64)
}
