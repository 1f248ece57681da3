//! Repeated subtraction of multiples of f from g, row by row and on demand.

use std::borrow::Cow;
use std::ops::Range;

use super::jet::EXACT;
use super::laurent::{Factor, LaurentPoly, Sum};
use super::strip::Strip;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Term};
use crate::arithmetic::work;
use crate::error::Result;
use crate::limits::MAX_DENSE_LENGTH;

/// What one product costs beyond its multiplications, in multiplications.
const PRODUCT_OVERHEAD: u64 = 24;
/// The longest row. A product and a difference of such rows are still within the limit.
const MAX_ROW: u64 = MAX_DENSE_LENGTH / 4;

/// The replacement of g by a·g + x^`level`·b·f.
struct Step {
    level: u64,
    a: Factor,
    b: Factor,
}

/// The rows of g after every step so far. Each is computed only when it is asked for, so a reduction
/// costs as many rows as it uses.
pub(super) struct Elimination<'s> {
    f: Rows<'s>,
    f_dense: Vec<Option<Factor>>,
    g: Rows<'s>,
    steps: Vec<Step>,
    /// For g and then for each step, the first row that it has yet to contribute.
    cursors: Vec<usize>,
    precision: u64,
    account: Account,
}

/// A strip, with the place of each row.
struct Rows<'s>(Cow<'s, Strip>, Vec<Range<usize>>);

impl<'s> Rows<'s> {
    fn of(strip: Cow<'s, Strip>) -> Self {
        let places =
            strip.rows().scan(0, |start, row| Some(std::mem::replace(start, *start + row.len())..*start)).collect();
        Self(strip, places)
    }

    fn get(&self, n: usize) -> Option<&[Term]> {
        Some(&self.0.terms[self.1.get(n)?.clone()])
    }
}

/// The multiplications allowed and made.
struct Account {
    allowance: u64,
    spent: u64,
}

impl Account {
    /// Counts a product. The allowance is enforced between rows, so only what dwarfs it is refused here.
    fn spend(&mut self, cost: u64) -> Option<()> {
        self.spent = self.spent.saturating_add(cost).saturating_add(PRODUCT_OVERHEAD);
        (cost / 8 <= self.allowance).then_some(())
    }

    /// Counts laying out so many places, if a row may be that long.
    fn lay_out(&mut self, places: u64) -> Option<()> {
        self.spend(places).filter(|()| places <= MAX_ROW)
    }
}

pub(super) enum Next {
    Row(u64, LaurentPoly),
    /// Every further row within the precision is zero.
    End,
    /// The allowance is spent.
    TooCostly,
    /// A row is too sparse to lay out. The elimination cannot go on.
    TooWide,
}

impl<'s> Elimination<'s> {
    pub(super) fn new(strips: [Cow<'s, Strip>; 2], allowance: u64) -> Self {
        let [f, g] = strips.map(Rows::of);
        let (f_dense, precision, account) = (vec![None; f.1.len()], g.0.precision, Account { allowance, spent: 0 });
        Self { f, f_dense, g, steps: Vec::new(), cursors: vec![0], precision, account }
    }

    /// Cancels the row that [`next`](Self::next) gave last.
    pub(super) fn push(&mut self, level: u64, a: &Poly, b: LaurentPoly, k: &Field) {
        let scale = k.primitive_scale(a.coefficients().iter().chain(b.poly.coefficients()));
        let a = Factor::new(LaurentPoly { offset: 0, poly: a.scale(&scale, k) }, k);
        self.steps.push(Step {
            level,
            a,
            b: Factor::new(LaurentPoly { poly: b.poly.scale(&k.neg(&scale), k), ..b }, k),
        });
        self.cursors.push(1);
        if self.f.0.precision != EXACT {
            self.precision = self.precision.min(level + self.f.0.precision);
        }
    }

    /// The level from which on the rows are unknown.
    pub(super) fn precision(&self) -> u64 {
        self.precision
    }

    /// The next row that is not zero, within the precision. If the work is stopped, a later call goes on with it.
    pub(super) fn next(&mut self, k: &Field) -> Result<Next> {
        loop {
            work::count(100 + 10 * self.steps.len());
            k.check()?;
            let from_g = self.g.get(self.cursors[0]).map(|row| row[0].i);
            let from_f =
                self.steps.iter().zip(&self.cursors[1..]).filter_map(|(s, &n)| Some(s.level + self.f.get(n)?[0].i));
            let Some(level) = from_f.chain(from_g).min().filter(|&level| level < self.precision) else {
                return Ok(Next::End);
            };
            if self.account.spent > self.account.allowance {
                return Ok(Next::TooCostly);
            }
            match self.row(level, k) {
                Some(row) if row.poly.is_zero() => {}
                Some(row) if level < 1 << 62 => return Ok(Next::Row(level, row)),
                _ => return Ok(Next::TooWide),
            }
        }
    }

    fn row(&mut self, level: u64, k: &Field) -> Option<LaurentPoly> {
        let mut row = LaurentPoly::default();
        if let Some(terms) = self.g.get(self.cursors[0]).filter(|terms| terms[0].i == level) {
            self.account.lay_out(LaurentPoly::span(terms))?;
            row = LaurentPoly::of(terms);
            self.cursors[0] += 1;
        }
        let mut sum = Sum::new(row, k);
        for s in 0..self.steps.len() {
            if let Some((_, places)) = sum.extent().filter(|_| self.steps[s].a.row.poly.coefficients() != [Elem::ONE]) {
                self.account.spend((places * self.steps[s].a.row.poly.len()) as u64)?;
                sum = sum.times(&self.steps[s].a, k);
            }
            let n = self.cursors[s + 1];
            let Some(terms) = self.f.get(n).filter(|terms| self.steps[s].level + terms[0].i == level) else {
                continue;
            };
            self.cursors[s + 1] += 1;
            (LaurentPoly::span(terms) <= MAX_ROW).then_some(())?;
            self.account.spend(LaurentPoly::span(terms).saturating_mul(self.steps[s].b.row.poly.len() as u64))?;
            let start = terms[0].j as i64 + self.steps[s].b.row.offset;
            self.account.lay_out(sum.extent().map_or(0, |(offset, _)| offset.abs_diff(start)))?;
            sum = sum.plus(
                self.f_dense[n].get_or_insert_with(|| Factor::new(LaurentPoly::of(terms), k)),
                &self.steps[s].b,
                k,
            );
        }
        let row = sum.into_row();
        (row.offset.unsigned_abs() < 1 << 60 && row.poly.len() as u64 <= MAX_ROW).then_some(row)
    }
}
