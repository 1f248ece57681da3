//! A strict transform along a whole exceptional line, before a point of that line is chosen.

use std::borrow::Cow;

use num_integer::Integer;

use super::jet::{EXACT, Jet, Precision};
use super::polygon::Slope;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Shift, Term};
use crate::error::Result;

/// Exponents stay below this, so that their differences fit a signed word and their products two words.
const MAX_EXPONENT: u128 = 1 << 62;
/// Fewer terms are sorted quickest by comparing them, and more by counting (benchmark: the dynatomic curves).
const COUNTED_TERMS: u64 = 16;
/// A shorter content costs less to carry than to remove (benchmark: `milnor`, `tower`).
const CONTENT_BITS: u64 = 32;

/// Σ xⁱ·rowᵢ(y), known modulo x^`precision`, where x = 0 is the exceptional line.
#[derive(Clone, Debug)]
pub(super) struct Strip {
    /// Sorted by i, then j.
    pub(super) terms: Vec<Term>,
    pub(super) precision: u64,
}

/// How the rows of a line come from the jets at the point under it.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub(super) slope: Slope,
    /// The weight of each curve's first row.
    pub(super) least: [u128; 2],
}

impl Source {
    /// The precisions under the line that give it so many rows of each curve. For no rows, they are zero.
    pub(super) fn wanted(self, rows: [u64; 2]) -> [Precision; 2] {
        let weight = |n: usize| if rows[n] == 0 { 0 } else { self.least[n].saturating_add(rows[n].into()) };
        [0, 1].map(|n| self.slope.precision(weight(n)))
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
    /// At its last use, the jet is left with zeros for coefficients.
    pub(super) fn transform(self, jet: &mut Jet<'_>, is_last_use: bool, least: u128, k: &Field) -> Strip {
        let mut limit = jet.known_weight(self.slope.p, self.slope.q);
        // The exponents of Y are taken from the first row's, and raised by this much while some may be lower.
        let first = jet.terms.iter().find(|term| self.slope.weight(term.i, term.j) == least);
        let origin = first.map_or(0, |term| self.across.weight(term.i, term.j)).wrapping_sub(MAX_EXPONENT / 2);
        let (mut places, mut base, known) = (Vec::with_capacity(jet.terms.len()), u64::MAX, limit);
        for (n, term) in jet.terms.iter().enumerate() {
            let weight = self.slope.weight(term.i, term.j);
            if weight < limit {
                let (i, j) = (weight - least, self.across.weight(term.i, term.j).wrapping_sub(origin));
                if i.max(j) < MAX_EXPONENT {
                    places.push((i as u64, j as u64, n));
                    base = base.min(j as u64);
                } else {
                    // A term too far out to be written down joins the unknown ones.
                    limit = weight;
                }
            }
        }
        if limit < known {
            places.retain(|place| u128::from(place.0) < limit - least);
            base = places.iter().map(|place| place.1).min().unwrap_or(0);
        }
        let mut ends = row_ends(&places);
        if ends.is_none() {
            places.sort_unstable_by_key(|&(i, j, _)| u128::from(i) << 64 | u128::from(j));
        }
        let mut terms: Vec<_> = places.iter().map(|_| Term { i: 0, j: 0, c: Elem::ZERO }).collect();
        for (position, &(i, j, n)) in places.iter().enumerate() {
            // Filled from its end, a row rises if the jet came from a translation.
            let term = &mut terms[ends.as_mut().map_or(position, |ends| {
                ends[i as usize] -= 1;
                ends[i as usize]
            })];
            (term.i, term.j) = (i, j - base);
            match &mut jet.terms {
                Cow::Owned(own) if is_last_use => std::mem::swap(&mut term.c, &mut own[n].c),
                kept => term.c.clone_from(&kept[n].c),
            }
        }
        if ends.is_some() && !terms.is_sorted_by_key(|term| (term.i, term.j)) {
            terms.chunk_by_mut(|a, b| a.i == b.i).for_each(|row| {
                row.reverse();
                row.sort_unstable_by_key(|term| term.j);
            });
        }
        remove_content(&mut terms, k);
        Strip { terms, precision: if limit == u128::MAX { EXACT } else { (limit - least).min(MAX_EXPONENT) as u64 } }
    }
}

/// Where each row ends once the places are sorted by i, unless comparing them sorts them sooner.
fn row_ends(places: &[(u64, u64, usize)]) -> Option<Vec<usize>> {
    let (rows, count) = (places.iter().map(|place| place.0 + 1).max().unwrap_or(0), places.len() as u64);
    if count < COUNTED_TERMS || rows > 4 * count || places.is_sorted_by_key(|place| place.0) {
        return None;
    }
    let mut ends = vec![0; rows as usize];
    places.iter().for_each(|place| ends[place.0 as usize] += 1);
    (1..ends.len()).for_each(|i| ends[i] += ends[i - 1]);
    Some(ends)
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
    /// Where the curve meets the line.
    pub(super) fn first_row(&self) -> &[Term] {
        self.rows().next().unwrap_or_default()
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &[Term]> {
        self.terms.chunk_by(|a, b| a.i == b.i)
    }

    /// The work of a shift to this precision, in coefficients.
    pub(super) fn cost(&self, precision: Precision, bits_per_power: u64) -> u64 {
        cost(self.rows().map(extent), precision, bits_per_power)
    }

    /// The highest precision of this steepness at which a shift stays within `capacity`.
    ///
    /// Where one curve meets the line `steepness` times, no shared edge is flatter than 1/`steepness`, so
    /// dropping y^(steepness·n) costs no more than dropping xⁿ.
    pub(super) fn affordable(&self, steepness: u64, bits_per_power: u64, capacity: u64) -> Precision {
        let rows: Vec<_> = self.rows().map(extent).collect();
        let steep = |n: u64| [n, if n == EXACT { EXACT } else { steepness.saturating_mul(n).min(EXACT - 1) }];
        let fits = |n| cost(rows.iter().copied(), steep(n), bits_per_power) <= capacity;
        if fits(self.precision) {
            return steep(self.precision);
        }
        let reach = rows.iter().map(|&(i, length)| i + length).max().unwrap_or(0);
        let (mut low, mut high) = (0, self.precision.min(reach).min(MAX_EXPONENT as u64));
        while high - low > 1 {
            let middle = low + (high - low) / 2;
            if fits(middle) { low = middle } else { high = middle }
        }
        steep(low)
    }

    /// The precision that a jet gets if it asks for this one: no more rows than there are, and exact if nothing is cut.
    pub(super) fn grant(&self, [along_x, along_y]: Precision, ceiling: u64) -> Precision {
        let whole = |(i, length)| places([along_x, along_y], i) >= length;
        // A request far beyond all rows is for terms that only the whole curve can show to be absent.
        let is_past_the_end = || self.rows().map(extent).all(|(i, length)| i + length < along_x / 2);
        let is_whole =
            || self.rows().map(extent).all(whole) || is_past_the_end() && self.cost([EXACT; 2], 0) <= ceiling;
        if self.precision == EXACT && is_whole() {
            return [EXACT; 2];
        }
        [along_x.min(self.precision), along_y]
    }

    /// The jet at the point of the line that `shift` moves to the origin, to a precision that has been granted.
    pub(super) fn localise(&self, shift: &Shift<'_>, precision: Precision) -> Result<Jet<'static>> {
        let in_sight = &self.terms[..self.terms.partition_point(|term| term.i < precision[0])];
        Ok(Jet { terms: shift.apply(in_sight, |i| places(precision, i))?.into(), precision })
    }
}

/// A row's power of x, and its length after a shift.
fn extent(row: &[Term]) -> (u64, u64) {
    (row[0].i, row[row.len() - 1].j + 1)
}

/// How many places of row i lie within a precision.
fn places([along_x, along_y]: Precision, i: u64) -> u64 {
    match along_y.checked_mul(along_x.saturating_sub(i)) {
        _ if along_x == EXACT => EXACT,
        Some(product) => product.div_ceil(along_x.max(1)),
        None => (u128::from(along_y) * u128::from(along_x - i)).div_ceil(along_x.into()) as u64,
    }
}

fn cost(rows: impl Iterator<Item = (u64, u64)>, precision: Precision, bits_per_power: u64) -> u64 {
    rows.take_while(|row| row.0 < precision[0]).fold(0, |sum: u64, (i, length)| {
        sum.saturating_add(length.min(places(precision, i))).saturating_add(length.saturating_mul(bits_per_power) >> 10)
    })
}
