//! A strict transform along a whole exceptional line, before a point of that line is chosen.

use num_integer::Integer;

use super::jet::{EXACT, Jet};
use super::polygon::Slope;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Shift, Term};
use crate::error::Result;

/// Exponents stay below this, so that their differences fit a signed word and their products two words.
const MAX_EXPONENT: u128 = 1 << 62;
/// A shorter content costs less to carry than to remove.
const CONTENT_BITS: u64 = 32;

/// Σ xⁱ·rowᵢ(y), known modulo x^`precision`, where x = 0 is the exceptional line.
#[derive(Clone, Debug)]
pub(super) struct Strip {
    /// Sorted by i, then j.
    pub(super) terms: Vec<Term>,
    pub(super) precision: u64,
}

/// The Laurent polynomial y^`offset`·`poly`.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    pub(super) offset: i64,
    pub(super) poly: Poly,
}

impl Row {
    /// The places from the first of these terms to the last.
    pub(super) fn span(terms: &[Term]) -> u64 {
        terms.last().map_or(0, |last| last.j - terms[0].j + 1)
    }

    /// The terms of one row, laid out densely. The caller has bounded their [`span`](Self::span).
    pub(super) fn of(terms: &[Term]) -> Self {
        let offset = terms.first().map_or(0, |term| term.j);
        let mut dense = vec![Elem::ZERO; Self::span(terms) as usize];
        for term in terms {
            dense[(term.j - offset) as usize] = term.c.clone();
        }
        Self { offset: offset as i64, poly: Poly::new(dense) }
    }
}

/// The chart x = X^p·Y^u, y = X^q·Y^v with pv − qu = 1. It is a composition of the paper's two charts,
/// and X = 0 is the last exceptional line; its points with Y ≠ 0 lie on no earlier one.
#[derive(Clone, Copy)]
pub(super) struct ToricChart {
    slope: Slope,
    across: Slope,
}

impl ToricChart {
    pub(super) fn new(slope: Slope) -> Self {
        let (p, q) = (i128::from(slope.p), i128::from(slope.q));
        let u = if p == 1 { 0 } else { (-q.extended_gcd(&p).x).rem_euclid(p) };
        Self { slope, across: Slope { p: u as u64, q: ((1 + q * u) / p) as u64 } }
    }

    /// Where the strict transform meets the exceptional line: its first row, sorted. `least` is the
    /// least weight of a term, here and below.
    pub(super) fn edge(self, jet: &Jet<'_>, least: u128) -> Vec<Term> {
        let on_edge = jet.terms.iter().filter(|term| self.slope.weight(term.i, term.j) == least);
        let mut edge: Vec<_> = on_edge.map(|term| Term { i: 0, j: term.j / self.slope.p, c: term.c.clone() }).collect();
        edge.sort_unstable_by_key(|term| term.j);
        edge
    }

    /// The strict transform, up to a power of Y. The jet's lowest weight is within its precision.
    pub(super) fn transform(self, jet: &Jet<'_>, least: u128, k: &Field) -> Strip {
        let mut limit = jet.known_weight(self.slope.p, self.slope.q);
        // The exponents of Y are taken from the first row's, and raised by this much while some may be lower.
        let first = jet.terms.iter().find(|term| self.slope.weight(term.i, term.j) == least);
        let origin = first.map_or(0, |term| self.across.weight(term.i, term.j)).wrapping_sub(MAX_EXPONENT / 2);
        let mut terms = Vec::with_capacity(jet.terms.len());
        for term in jet.terms.iter() {
            let weight = self.slope.weight(term.i, term.j);
            if weight < limit {
                let (i, j) = (weight - least, self.across.weight(term.i, term.j).wrapping_sub(origin));
                if i.max(j) < MAX_EXPONENT {
                    terms.push(Term { i: i as u64, j: j as u64, c: term.c.clone() });
                } else {
                    // A term too far out to be written down joins the unknown ones.
                    limit = weight;
                }
            }
        }
        terms.retain(|term| u128::from(term.i) < limit - least);
        let base = terms.iter().map(|term| term.j).min().unwrap_or(0);
        terms.iter_mut().for_each(|term| term.j -= base);
        terms.sort_by_key(|term| u128::from(term.i) << 64 | u128::from(term.j));
        remove_content(&mut terms, k);
        Strip { terms, precision: if limit == u128::MAX { EXACT } else { (limit - least).min(MAX_EXPONENT) as u64 } }
    }
}

/// Clears denominators. A content is removed only if the first row shows that it may be worth a word.
fn remove_content(terms: &mut [Term], k: &Field) {
    let first_row = terms.iter().take_while(|term| term.i == 0).map(|term| &term.c);
    let has_fractions = || terms.iter().any(|term| term.c.as_int().is_none() && !term.c.denominator().is_one());
    if k.characteristic() == 0 && (k.primitive_scale(first_row).bits() > CONTENT_BITS || has_fractions()) {
        let scale = k.primitive_scale(terms.iter().map(|term| &term.c));
        if !scale.is_one() {
            terms.iter_mut().for_each(|term| term.c = k.mul(&term.c, &scale));
        }
    }
}

impl Strip {
    /// An exact curve, as rows along the x-axis.
    pub(super) fn along_x_axis(jet: &Jet<'_>) -> Self {
        let mut terms = jet.transposed().terms.into_owned();
        terms.sort_unstable_by_key(|term| (term.i, term.j));
        Self { terms, precision: EXACT }
    }

    /// Where the curve meets the line.
    pub(super) fn first_row(&self) -> &[Term] {
        self.rows().next().unwrap_or_default()
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &[Term]> {
        self.terms.chunk_by(|a, b| a.i == b.i)
    }

    /// The work of shifting the rows below `precision`, in coefficients; see [`localise`](Self::localise).
    fn cost(rows: &[(u64, u64)], precision: u64, steepness: u64, bits_per_power: u64) -> u64 {
        rows.iter().take_while(|row| row.0 < precision).fold(0, |sum: u64, &(i, length)| {
            let places = length.min(steepness.saturating_mul(precision - i));
            sum.saturating_add(places).saturating_add(length.saturating_mul(bits_per_power) >> 10)
        })
    }

    /// The highest precision at which a shift stays within `budget`.
    pub(super) fn affordable(&self, steepness: u64, bits_per_power: u64, budget: u64) -> u64 {
        let rows: Vec<_> = self.rows().map(|row| (row[0].i, row[row.len() - 1].j + 1)).collect();
        let fits = |precision| Self::cost(&rows, precision, steepness, bits_per_power) <= budget;
        if fits(self.precision) {
            return self.precision;
        }
        let reach = rows.iter().map(|&(i, length)| i + length).max().unwrap_or(0);
        let (mut low, mut high) = (0, self.precision.min(reach).min(MAX_EXPONENT as u64));
        while high - low > 1 {
            let middle = low + (high - low) / 2;
            if fits(middle) { low = middle } else { high = middle }
        }
        low
    }

    /// The jet at the point of the line that `shift` moves to the origin, within `budget`.
    ///
    /// Where one curve meets the line `steepness` times, no shared edge is flatter than 1/`steepness`, so
    /// dropping y^(steepness·n) costs no more than dropping xⁿ. Any value is sound.
    pub(super) fn localise(&self, shift: &Shift<'_>, steepness: u64, budget: u64) -> Result<Jet<'static>> {
        let n = self.affordable(steepness, shift.bits_per_power(), budget);
        let in_sight = &self.terms[..self.terms.partition_point(|term| term.i < n)];
        let terms = shift.apply(in_sight, |i| steepness.saturating_mul(n - i))?;
        let along_y = if n == EXACT { EXACT } else { steepness.saturating_mul(n).min(EXACT - 1) };
        Ok(Jet { terms: terms.into(), precision: [n, along_y] })
    }
}
