//! Van Hoeij's recombination: which p-adic factors belong to one factor over Z.
//!
//! For a true factor g of f, the polynomial f·g′/g has small integer coefficients, and it is the sum
//! of the f·h′/h over the p-adic factors h of g. So the 0/1 vector of g is short in a knapsack lattice
//! with a column for each coefficient. Columns enter a few bits at a time, as in the algorithm of
//! Hart, van Hoeij and Novocin, so that all entries fit in words.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use super::lattice::{BasisVector, Lattice, out_of_precision};
use crate::arithmetic::context::Context;
use crate::arithmetic::field::Int;
use crate::arithmetic::poly::Poly;
use crate::error::Result;

/// How many bits longer than the others a column may be when the lattice is reduced.
const FEED_BITS: u64 = 18;

/// A lattice that holds, for each true factor, a vector of squared length at most `bound` which
/// begins with `weight` times the factor's 0/1 vector.
pub(super) struct Knapsack {
    lattice: Lattice,
    /// The number of p-adic factors.
    count: usize,
    /// A power of 2, large enough to outweigh the rounding in a column.
    weight: i64,
    bound: u64,
}

impl Knapsack {
    pub(super) fn new(count: usize) -> Self {
        let weight = 4 * count.next_power_of_two() as i64;
        let row = |i| BasisVector { entries: (0..count).map(|j| if i == j { weight } else { 0 }).collect(), tag: 0 };
        let lattice = Lattice { rows: (0..count).map(row).collect() };
        Self { lattice, count, weight, bound: (count as i64 * weight * weight) as u64 }
    }

    /// The bits by which the modulus must exceed a column's bound for the column to be worth adding.
    pub(super) fn useful_bits(&self) -> u64 {
        20 + self.lattice.rows.len() as u64 / 2
    }

    /// The classes of p-adic factors on which all rows agree, once there are no more of them than rows.
    /// Each true factor is a union of classes.
    pub(super) fn classes(&self) -> Option<Vec<Vec<usize>>> {
        let mut classes: HashMap<Vec<i64>, Vec<usize>> = HashMap::new();
        for j in 0..self.count {
            classes.entry(self.lattice.rows.iter().map(|row| row.entries[j]).collect()).or_default().push(j);
        }
        let mut classes: Vec<_> = classes.into_values().collect();
        classes.sort();
        (classes.len() <= self.lattice.rows.len()).then_some(classes)
    }

    /// Adds the condition that for a true factor the `values`, which are at most half the `modulus`, sum
    /// to a residue below 2^`bits`.
    pub(super) fn add_column(
        &mut self,
        values: &[BigInt],
        modulus: &BigInt,
        bits: u64,
        context: &Context,
    ) -> Result<()> {
        // A row's tag counts the multiples of the modulus in its sum.
        let mut informative = false;
        for i in 0..self.lattice.rows.len() {
            self.lattice.rows[i].tag = 0;
            let sum = self.sum(&self.lattice.rows[i], values, modulus);
            let nearest = num_integer::Integer::div_floor(&(&sum + (modulus >> 1)), modulus);
            self.lattice.rows[i].tag = -nearest.to_i64().ok_or_else(out_of_precision)?;
            informative |= (sum - nearest * modulus).bits() > bits + 8;
        }
        if !informative {
            return Ok(());
        }
        let width = self.lattice.rows[0].entries.len();
        self.lattice.rows.push(BasisVector { entries: vec![0; width], tag: 1 });
        self.lattice.rows.iter_mut().for_each(|row| row.entries.push(0));
        // A true entry is below the weight, plus half a unit of rounding for each of at most `count`
        // values and `count` moduli.
        self.bound += (self.weight as u64 + self.count as u64).pow(2);
        let mut shift = u64::MAX;
        while shift > bits && self.lattice.rows.len() > 1 {
            let longest = self.lattice.rows.iter().map(|row| self.sum(row, values, modulus).bits()).max().unwrap_or(0);
            shift = longest.saturating_sub(FEED_BITS).min(shift.saturating_sub(4)).max(bits);
            let rounded = |n: &BigInt| (n * self.weight + (BigInt::one() << shift >> 1)) >> shift;
            let (values, modulus) = (values.iter().map(rounded).collect::<Vec<_>>(), rounded(modulus));
            for i in 0..self.lattice.rows.len() {
                let entry = self.sum(&self.lattice.rows[i], &values, &modulus);
                self.lattice.rows[i].entries[width] = entry.to_i64().ok_or_else(out_of_precision)?;
            }
            self.lattice.reduce(self.bound, context)?;
        }
        Ok(())
    }

    /// The combination of the values and the modulus that a row stands for.
    fn sum(&self, row: &BasisVector, values: &[BigInt], modulus: &BigInt) -> BigInt {
        let terms = values.iter().zip(&row.entries).filter(|term| *term.1 != 0);
        terms.fold(modulus * row.tag, |sum, (value, entry)| sum + value * (entry / self.weight))
    }
}

/// For each j below deg f, a b such that for every factor g of f the coefficient of tʲ in f·g′/g is
/// below 2ᵇ.
///
/// That coefficient is a sum, over the roots α of g, of Σ aᵢ·α^(i−j−1) for i > j, which equals minus the
/// same sum for i ≤ j. For any radius, the first form bounds the roots inside it and the second the others.
pub(super) fn column_bounds(f: &Poly) -> Vec<u64> {
    // Logarithms are counted in this fraction of a bit.
    const UNIT: i64 = 64;
    let sizes: Vec<_> = f.coefficients().iter().map(|c| c.integer().bits() as i64 * UNIT).collect();
    let largest = sizes.iter().copied().max().unwrap_or(0);
    let bound = |j: usize| {
        let largest_term = |range: std::ops::Range<usize>, log_radius: i64| {
            let terms = range.filter(|&i| sizes[i] > 0).map(|i| sizes[i] + log_radius * (i as i64 - j as i64 - 1));
            terms.max().unwrap_or(0)
        };
        let both = |log_radius| (largest_term(j + 1..f.len(), log_radius), largest_term(0..j + 1, log_radius));
        let (mut low, mut high) = (-largest, largest);
        while low < high {
            let middle = (low + high) >> 1;
            let (inside, outside) = both(middle);
            if inside < outside { low = middle + 1 } else { high = middle }
        }
        let (inside, outside) = both(low);
        (inside.max(outside).max(0) as u64).div_ceil(UNIT as u64) + 2 * Int::from(f.len() as u64).bits()
    };
    (0..f.degree()).map(bound).collect()
}
