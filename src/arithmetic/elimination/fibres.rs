//! The common zeros of two polynomials over Q above the roots of one factor of their resultant, from primes.

use std::sync::{Arc, OnceLock};

use super::lanes::traces::Points;
use super::lanes::{Mask, Quotient, Ring, Table, subresultant};
use super::lift::{Images, Memo, height_at_root, ratios};
use super::primes::PRIME_BITS;
use super::tower::{Tower, separated, slopes};
use crate::arithmetic::field::{Field, Modular};
use crate::arithmetic::poly::{Poly, Poly2};
use crate::error::Result;

/// If so many slopes do not tell the points of a fibre apart, its gcd most likely has a multiple root.
const SLOPES: usize = 6;

/// The subresultants of two polynomials modulo primes, which all factors of their resultant share.
pub(crate) struct Subresultants<'a> {
    curves: [&'a Poly2; 2],
    resultant: &'a Poly,
    /// The coefficients of 1, y, y², … as integer polynomials; the curve of higher degree comes first.
    rows: [Vec<Poly>; 2],
    table: Table,
    resultant_table: OnceLock<Table>,
    images: Memo,
    k: &'a Field,
}

/// The common zeros above the roots of one irreducible polynomial. Each is a simple root of the gcd on its line.
pub(crate) struct Fibre {
    pub(crate) tower: Tower,
    /// With several zeros on a line: a prime modulo which they stay apart, and keep their multiplicities.
    pub(crate) witness: Option<Modular>,
}

impl<'a> Subresultants<'a> {
    /// `k` is Q. The two curves have integer coefficients, and this `resultant`.
    pub(crate) fn new(f: &'a Poly2, g: &'a Poly2, resultant: &'a Poly, k: &'a Field) -> Result<Self> {
        let mut rows = [f.rows()?, g.rows()?];
        rows.sort_by_key(|rows| std::cmp::Reverse(rows.len()));
        let table = Table::new(rows.iter().flatten());
        Ok(Self {
            curves: [f, g],
            resultant,
            rows,
            table,
            resultant_table: OnceLock::new(),
            images: Memo::default(),
            k,
        })
    }

    /// The zeros above the roots of `m`, which divides the resultant with this `exponent`. `None` if both curves lose
    /// degree in y there, if the first primes do not prove the gcd on such a line squarefree, or if primes may run out.
    pub(crate) fn fibre(&self, m: &Poly, exponent: usize) -> Result<Option<Fibre>> {
        let (k, ring) = (self.k, &Ring::batch(0, self.k.context())?);
        let base = Quotient::new(&Table::new([m]).image(ring)[0], ring);
        // The gcd divides a curve that keeps its degree on the line, which bounds the sum of the heights of its roots.
        let mut height = u64::MAX;
        for rows in &self.rows {
            let leading = base.reduce(Table::new(rows.last()).image(ring).swap_remove(0))?;
            if leading.iter().any(|c| c.support() & base.sound != 0) {
                height = height.min(height_at_root(rows, m));
            }
        }
        if height > PRIME_BITS / 8 {
            return Ok(None);
        }
        let [upper, lower] = self.rows.each_ref().map(|rows| rows.len() - 1);
        // The gcd is the first candidate whose leading coefficient is not zero, if one curve keeps its degree.
        let degrees = (1..=lower).chain((upper > lower).then_some(upper));
        let mut sound = base.sound;
        for degree in degrees.take_while(|&degree| degree <= exponent) {
            let candidate = self.candidate(degree, 0, ring)?;
            sound &= candidate.1;
            if base.reduce(candidate.0[0].clone())?.iter().all(|c| c.support() & sound == 0) {
                continue;
            }
            // Some zero lies above each root, so a linear gcd needs no witness.
            let (mut slope, mut witness) = (0, None);
            if degree > 1 {
                let points = Points::new(&base, candidate.0.iter().rev().cloned().collect())?;
                let Some((found, lane)) = self.witness(&points, &base, exponent, sound)? else { return Ok(None) };
                (slope, witness) = (found, Some(ring.primes[lane]));
            }
            let images = |batch: usize, ring: &Ring| self.candidate(degree, batch, ring);
            let work = self.length(degree) * (2 * upper * lower + self.curves[0].terms().len());
            let mut gcd = ratios(m, height + degree as u64, images, work, k)?;
            gcd.reverse();
            return Ok(Some(Fibre { tower: Tower::with_slope(m, gcd, slope, height), witness }));
        }
        Ok(None)
    }

    /// A slope that separates the `points`, and a lane in which each of them is the image of just one zero.
    ///
    /// Every zero modulo p lifts to zeros of the same total multiplicity. They lie above the roots of m if no other
    /// root of the resultant joins those, and they are no more than the degree of the gcd modulo p.
    fn witness(
        &self,
        points: &Points<'_>,
        base: &Quotient<'_>,
        exponent: usize,
        sound: Mask,
    ) -> Result<Option<(i32, usize)>> {
        let ring = base.ring;
        let table = self.resultant_table.get_or_init(|| Table::new([self.resultant]));
        let image = self.images.get((0, 0), || Ok((table.image(ring), Mask::MAX)))?;
        let derivative = (0..exponent).fold(image.0[0].clone(), |f, _| ring.derivative(&f));
        let sound = sound & base.inverse(&base.reduce(derivative)?)?.1;
        for slope in slopes().take(SLOPES) {
            if let lanes @ 1.. = sound & separated(points, slope, ring)? {
                return Ok(Some((slope, lanes.trailing_zeros() as usize)));
            }
        }
        Ok(None)
    }

    fn length(&self, j: usize) -> usize {
        self.curves[0].subresultant_degree_bound(self.curves[1], j as u64) as usize + 1
    }

    /// The coefficients, from the top down, of the subresultant of this degree, or of a curve that has it.
    fn candidate(&self, degree: usize, batch: usize, ring: &Ring) -> Result<Arc<Images>> {
        self.images.get((batch, degree), || {
            let rows = self.table.image(ring);
            let (upper, lower) = rows.split_at(self.rows[0].len());
            let (mut coefficients, sound) = match (degree + 1).cmp(&lower.len()) {
                std::cmp::Ordering::Less => subresultant::by_primes([upper, lower], degree, self.length(degree), ring)?,
                std::cmp::Ordering::Equal => (lower.to_vec(), Mask::MAX),
                std::cmp::Ordering::Greater => (upper.to_vec(), Mask::MAX),
            };
            coefficients.reverse();
            Ok((coefficients, sound))
        })
    }
}
