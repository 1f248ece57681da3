//! A long orbit of singular points over Q, in whose field nothing is ever computed exactly.
//!
//! An element of that field takes megabytes, but each point has a small height. So a form with integer coefficients that
//! vanishes there modulo enough primes vanishes exactly, by the product formula.

use super::forms::Forms;
use super::vectors::Vector;
use crate::arithmetic::field::{Algebra, Field, Modular};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::words::small_primes;
use crate::curve::Point;
use crate::error::Result;

/// The condition on some forms to pass through the conjugates of a singular point of an irreducible curve.
pub(super) struct LongOrbit<'a> {
    /// It has three coordinates, which generate its field.
    point: &'a Point,
    forms: &'a Forms,
    /// A bound on the absolute Weil height of the point, in bits.
    height: u64,
}

impl<'a> LongOrbit<'a> {
    pub(super) fn new(point: &'a Point, curve: &Poly2, forms: &'a Forms, k: &Field) -> Self {
        // The orbit's Chow form divides the resultant of the curve, a polar and a general line. By the arithmetic Bézout
        // inequality, the heights of its points add up to at most (d − 1)·log‖F‖ + d·log‖∂F‖ + d(d − 1)·log 3.
        let (d, curve) = (curve.degree(), curve.primitive(k));
        let norm = length(curve.terms().iter().map(|term| term.c.bits()));
        let total = 2 * d * (norm + u64::from(d.ilog2()) + 1) + 2 * d * d;
        Self { point, forms, height: total.div_ceil(point.field.degree() as u64) }
    }

    /// The conditions modulo a prime, if the point has a reduction at every prime above it.
    pub(super) fn conditions(&self, ring: Modular) -> Option<Vec<Vec<u64>>> {
        let algebra = Algebra::new(&self.point.field, ring)?;
        let [x, y, z] = [0, 1, 2].map(|n| algebra.image([&self.point.coordinates[n]]));
        let coordinates = [x?, y?, z?];
        let (n, inverse) = (algebra.degree(), algebra.inv(&coordinates[self.point.chart()])?);
        let [x, y, z] = coordinates.map(|c| algebra.scale(&inverse, &c));
        // The monomials of each degree are those of the degree before times x, and the last of them times y.
        let mut values = vec![algebra.one()];
        for total in 0..self.forms.degree as usize {
            values.push([algebra.scale(&x, &values[total]), algebra.scale(&y, &values[total][total * n..])].concat());
        }
        let value = |&[i, j]: &[u64; 2]| {
            let is_zero = i + j < self.forms.degree && z.iter().all(|&c| c == 0);
            (!is_zero).then(|| &values[(i + j) as usize][j as usize * n..])
        };
        let columns: Vec<_> = self.forms.monomials.iter().map(value).collect();
        Some((0..n).map(|row| columns.iter().map(|value| value.map_or(0, |value| value[row])).collect()).collect())
    }

    /// Whether all these forms with integer coefficients vanish on the orbit.
    pub(super) fn lies_on(&self, forms: &[Vector], k: &Field) -> Result<bool> {
        let Some(norm) = forms.iter().map(|form| length(form.iter().map(|(_, c)| c.bits()))).max() else {
            return Ok(true);
        };
        // An integer that divides a value other than zero has at most so many bits.
        let mut bits = norm + self.forms.degree * self.height + 1;
        for ring in small_primes() {
            k.check()?;
            let Some(rows) = self.conditions(ring) else { continue };
            for form in forms {
                let form: Vec<_> = form.iter().map(|(index, c)| (*index, c.integer().residue(ring))).collect();
                let value = |row: &Vec<u64>| form.iter().fold(0, |sum, &(n, c)| ring.add(sum, ring.mul(c, row[n])));
                if rows.iter().any(|row| value(row) != 0) {
                    return Ok(false);
                }
            }
            bits = bits.saturating_sub(ring.p().ilog2().into());
            if bits == 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A bound in bits on the sum of the absolute values of integers with so many bits.
fn length(bits: impl ExactSizeIterator<Item = u64>) -> u64 {
    u64::from(bits.len().max(1).ilog2()) + 1 + bits.max().unwrap_or(0)
}
