//! A strict transform near one point: in full while that is small, and otherwise its lowest terms.

use std::collections::HashMap;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Term};
use crate::error::Result;
use crate::germs::blowup::chart::{Chart, NearPoint};

/// A translated curve is kept in full if it is expected to fit in this many words.
const FULL_WORDS: u64 = 10_000;

/// A curve at the origin.
#[derive(Clone, Debug)]
pub(crate) struct Germ {
    pub(crate) polynomial: Poly2,
    /// The terms from this degree up are unknown, and left out. `None` if the polynomial is all there is.
    pub(crate) precision: Option<u64>,
}

impl Germ {
    /// The curve with `point` moved to the origin. If that is large, only its terms below degree `reach`.
    pub(super) fn at(f: &Poly2, point: &[Elem; 2], reach: u64, k: &Field) -> Result<Self> {
        match moved_in_full(f, point, k)? {
            Some(polynomial) => Ok(Self { polynomial, precision: None }),
            None => Self::jet(f, point, reach, k),
        }
    }

    fn jet(f: &Poly2, point: &[Elem; 2], precision: u64, k: &Field) -> Result<Self> {
        Ok(Self { polynomial: f.translated_jet(point, precision, k)?.primitive(k), precision: Some(precision) })
    }

    /// The whole curve, unless it was cut.
    pub(crate) fn whole(&self) -> Option<&Poly2> {
        self.precision.is_none().then_some(&self.polynomial)
    }

    /// The multiplicity, unless the lowest form is out of sight.
    pub(super) fn order(&self) -> Option<u64> {
        self.polynomial.order()
    }

    /// The strict transform at `near` after `blowups` blowups. More than one may be asked for within a [`run`](Self::run).
    pub(super) fn blown_up(&self, near: &NearPoint, blowups: u64, reach: u64) -> Result<Self> {
        let m = self.order().unwrap_or(0);
        // A term that leaves the range of exponents is unknown from then on; no lowest form lies that far out.
        let limit = self.precision.map_or(1 << 62, |precision| precision.saturating_sub(m * blowups));
        let exponents = |term: &Term| {
            let (along, across) = near.chart.exponents(term);
            let along = i128::from(along) + i128::from(blowups) * (i128::from(across) - i128::from(m));
            let along = u64::try_from(along).ok().filter(|&along| along < limit)?;
            let (i, j) = if near.chart == Chart::X { (along, across) } else { (across, along) };
            Some(Term { i, j, c: term.c.clone() })
        };
        let strict = Poly2::from_distinct(self.polynomial.terms().iter().filter_map(exponents));
        let point = [Elem::ZERO, near.slope.clone()];
        if self.precision.is_none() && strict.terms().len() == self.polynomial.terms().len() {
            Self::at(&strict, &point, reach, &near.field)
        } else {
            // Unknown terms of degree p and up become multiples of the exceptional line to the power p − m.
            Self::jet(&strict, &point, if self.precision.is_some() { limit } else { reach }, &near.field)
        }
    }

    /// For how many points in a row, from this one through the origins of `chart`, the curve is known to keep its
    /// multiplicity m and have one tangent, the one that leads to the next of them.
    pub(super) fn run(&self, chart: Chart) -> u64 {
        let m = self.order().unwrap_or(0);
        // Each blowup lowers the degree of a term by m − across, and the run lasts while all such terms are above m.
        let terms = self.polynomial.terms().iter().map(|term| chart.exponents(term));
        let terms = terms.chain(self.precision.map(|precision| (precision, 0))).filter(|&(_, across)| across < m);
        terms.map(|(along, across)| (along + across - m).div_ceil(m - across)).min().unwrap_or(u64::MAX)
    }

    /// Roughly the words that the coefficients take.
    pub(super) fn words(&self, k: &Field) -> u64 {
        self.polynomial.terms().iter().map(|term| 1 + term.c.bits() / 64).sum::<u64>() * k.degree() as u64
    }
}

impl Chart {
    /// The exponents of the variable that defines the exceptional line, and of the other.
    fn exponents(self, term: &Term) -> (u64, u64) {
        if self == Self::X { (term.i, term.j) } else { (term.j, term.i) }
    }
}

/// The curve with `point` moved to the origin, unless that makes it large.
pub(super) fn moved_in_full(f: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Option<Poly2>> {
    if point.iter().all(Elem::is_zero) {
        return Ok(Some(f.clone()));
    }
    (translated_words(f, point, k) <= FULL_WORDS).then(|| Ok(f.translated(point, k)?.primitive(k))).transpose()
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
