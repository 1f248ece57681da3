//! Exact answers from as many primes as their own size asks for, proved by heights.
//!
//! Sizes and heights are upper bounds in bits. The height of an algebraic number is Weil's: absolute, so that the
//! heights of the roots of an integer polynomial add up to at most its [`size`].

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::lanes::{BATCH_BITS, Basis, Lanes, Mask, Quotient, Ring, Table, for_batches};
use crate::arithmetic::field::{Elem, Field, Int, likely_denominator};
use crate::arithmetic::poly::Poly;
use crate::error::Result;

/// A fraction is believed when it has so many bits to spare. A false one costs time only.
const SPARE_BITS: u64 = 32;

/// Polynomials in lanes, and the lanes in which they are the reductions of what they stand for.
pub(super) type Images = (Vec<Vec<Lanes>>, Mask);

/// The bits in the sum of the absolute values of the coefficients, which are integers.
pub(super) fn size<'a>(polynomials: impl IntoIterator<Item = &'a Poly>) -> u64 {
    let mut sum = Int::ZERO;
    polynomials.into_iter().flat_map(Poly::coefficients).for_each(|c| sum += &c.integer().abs());
    sum.bits()
}

/// The height of the values of `polynomials` at a root of the irreducible `m`, taken as one projective point.
pub(super) fn height_at_root(polynomials: &[Poly], m: &Poly) -> u64 {
    let degree = polynomials.iter().map(Poly::degree).max().unwrap_or(0) as u64;
    size(polynomials) + (degree * size([m])).div_ceil(m.degree() as u64)
}

/// Images that several lifts share, by their batch and one more number.
#[derive(Default)]
pub(super) struct Memo(Mutex<HashMap<(usize, usize), Arc<Images>>>);

impl Memo {
    pub(super) fn get(&self, key: (usize, usize), find: impl FnOnce() -> Result<Images>) -> Result<Arc<Images>> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(images) = known().get(&key) {
            return Ok(images.clone());
        }
        let images = Arc::new(find()?);
        known().insert(key, images.clone());
        Ok(images)
    }
}

/// Numerators and a denominator that are congruent to `images`, modulo a number with more bits than `needed` makes
/// of the bits in the longest numerator and in the denominator. They are expected to have about `expected` bits.
pub(super) fn fractions(
    images: impl Fn(usize, &Ring) -> Result<(Vec<Lanes>, Mask)> + Sync,
    needed: impl Fn(u64, u64) -> u64,
    (expected, work): (u64, usize),
    k: &Field,
) -> Result<(Vec<Int>, Int)> {
    let (mut batches, mut bits) = (Vec::new(), needed(expected, 0));
    let mut known = 0;
    loop {
        let more = bits.saturating_sub(known).div_ceil(BATCH_BITS).max(1) as usize;
        batches.extend(for_batches(batches.len()..batches.len() + more, work, "coordinates", k.context(), &images)?);
        let mut basis = Basis::new(batches.iter().map(|(ring, (_, sound))| (ring, *sound)));
        known = basis.modulus().bits() - 1;
        let columns: Vec<_> = batches.iter().map(|(_, (values, _))| &values[..]).collect();
        let Some((numerators, denominator)) = reconstruct(&columns, &mut basis, k)? else {
            bits = known + known / 3;
            continue;
        };
        bits = needed(numerators.iter().map(Int::bits).max().unwrap_or(0), denominator.bits());
        if bits <= known {
            return Ok((numerators, denominator));
        }
        bits = bits.min(2 * known + needed(0, 0));
    }
}

fn reconstruct(batches: &[&[Lanes]], basis: &mut Basis<'_>, k: &Field) -> Result<Option<(Vec<Int>, Int)>> {
    let (mut numerators, mut denominator) = (Vec::<Int>::new(), Int::ONE);
    let room = basis.modulus().bits().saturating_sub(SPARE_BITS);
    for n in 0..batches[0].len() {
        k.check()?;
        let value = |basis: &Basis<'_>| basis.value(batches.iter().map(|values| values[n]));
        let mut numerator = value(basis);
        if numerator.bits() >= room {
            let Some(factor) = likely_denominator(&numerator, basis.modulus(), SPARE_BITS) else { return Ok(None) };
            denominator = &denominator * &factor;
            if denominator.bits() >= room {
                return Ok(None);
            }
            numerators.iter_mut().for_each(|c| *c = &*c * &factor);
            basis.scale(&factor);
            numerator = value(basis);
        }
        numerators.push(numerator);
    }
    Ok(Some((numerators, denominator)))
}

/// Integer polynomials whose values at a root θ of the irreducible `m` are proportional to those that `images`
/// stand for. Those are not all zero, and have at most this `height` as a projective point.
///
/// Each ratio β is written as Y(θ)/(d·m′(θ)), which is about as short as m, where a polynomial in θ would be deg m
/// times longer. If Y(θ) − β·d·m′(θ) is divisible by a number above its height, it is zero (Liouville).
pub(super) fn ratios(
    m: &Poly,
    height: u64,
    images: impl Fn(usize, &Ring) -> Result<Arc<Images>> + Sync,
    work: usize,
    k: &Field,
) -> Result<Vec<Poly>> {
    let (derivative, degree) = (m.derivative(k), m.degree());
    let table = Table::new([m, &derivative]);
    let pivot = first_nonzero(&table, &images, k)?;
    let numerators = |batch: usize, ring: &Ring| {
        let (modulus, images) = (table.image(ring), images(batch, ring)?);
        let (quotient, (entries, sound)) = (Quotient::new(&modulus[0], ring), &*images);
        let (inverse, is_unit) = quotient.inverse(&quotient.reduce(entries[pivot].clone())?)?;
        let (factor, mut values) = (quotient.mul(&inverse, &modulus[1])?, Vec::new());
        for (_, entry) in entries.iter().enumerate().filter(|&(n, _)| n != pivot) {
            let end = values.len() + degree;
            values.extend(quotient.mul(&quotient.reduce(entry.clone())?, &factor)?);
            values.resize(end, Lanes::ZERO);
        }
        Ok((values, sound & is_unit))
    };
    let (own, of_derivative) = (size([m]), size([&derivative]));
    let needed = |numerator: u64, denominator: u64| {
        (numerator + u64::from(degree.ilog2()) + 1).max(denominator + of_derivative) + own + height + 2
    };
    let (values, denominator) = fractions(numerators, needed, (own, work + 10 * degree * degree), k)?;
    let mut entries: Vec<Poly> = values.chunks(degree).map(|c| c.iter().cloned().map(Elem::Int).collect()).collect();
    entries.insert(pivot, derivative.scale(&Elem::Int(denominator), k));
    Ok(entries)
}

/// The index of an entry that is not zero modulo the first polynomial of `table`, as some prime shows.
fn first_nonzero(table: &Table, images: impl Fn(usize, &Ring) -> Result<Arc<Images>>, k: &Field) -> Result<usize> {
    let mut batch = 0;
    loop {
        let ring = &Ring::batch(batch, k.context())?;
        let (quotient, images) = (Quotient::new(&table.image(ring)[0], ring), images(batch, ring)?);
        for (n, entry) in images.0.iter().enumerate() {
            let support = quotient.reduce(entry.clone())?.iter().fold(0, |mask, c| mask | c.support());
            if support & images.1 & quotient.sound != 0 {
                return Ok(n);
            }
        }
        batch += 1;
    }
}
