//! The zeros of a polynomial where neither coordinate is 0, counted on each vertical line.

use std::iter::successors;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use num_integer::Integer;
use rayon::prelude::*;

use super::extension::Extension;
use super::lanes::{Arithmetic, Element, LANES, Lanes, in_all_lanes, replace, set_lane};
use super::roots::Wide;
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::arithmetic::poly::{Poly2, Term};
use crate::arithmetic::power::power;
use crate::error::Result;
use crate::limits::{Limit, MAX_COUNTING_WORK, MAX_DENSE_LENGTH};

/// About so many products make one piece of work for a thread, which then takes some tenths of a millisecond.
const PIECE: u64 = 1 << 19;
/// So many lines in a row get their x from one element and a table, so that those which are passed over cost no product.
const RUN: u64 = 64;

/// A polynomial as g(xᵃ, yᵇ) on the torus, where a and b divide the number of units. Each zero of g in the two groups
/// of powers stands for a·b points.
#[derive(Clone)]
pub(super) struct Layout {
    g: Poly2,
    /// The orders of those groups.
    orders: [u64; 2],
    /// Whether the roots on a line are found by trial, or else by a gcd.
    pub(super) by_trial: bool,
    /// Roughly the products that one line takes.
    work: u64,
}

impl Layout {
    /// The cheaper of the two layouts, with the coordinates in either order.
    pub(super) fn new(f: &Poly2, units: u64, k: &Field) -> Self {
        let [i, j] = f.least_exponents();
        let reduced = |term: &Term| Term { i: (term.i - i) % units, j: (term.j - j) % units, c: term.c.clone() };
        let f = Poly2::new(f.terms().iter().map(reduced).collect(), k);
        let [a, b] = f.terms().iter().fold([units; 2], |[a, b], term| [a.gcd(&term.i), b.gcd(&term.j)]);
        let (g, [m, n]) = (f.map_exponents(|i, j| (i / a, j / b)), [units / a, units / b]);
        let [other, given] = [Self::of(g.transposed(), [n, m]), Self::of(g, [m, n])];
        let cost = |layout: &Self| layout.work.saturating_mul(layout.orders[0].div_ceil(LANES as u64));
        if cost(&other) < cost(&given) { other } else { given }
    }

    fn of(g: Poly2, orders: [u64; 2]) -> Self {
        let (d, n) = (g.degree_y(), orders[1]);
        let trial = n * (distinct(g.terms().iter().map(|term| term.j)).len() as u64 + 1);
        let gcd = (3 * d * (d + 4) / 2).saturating_mul(u64::from((n / d.max(1)).ilog2()) + 3);
        let by_trial = trial <= gcd || d * LANES as u64 > MAX_DENSE_LENGTH;
        let work = if by_trial { trial } else { gcd }.saturating_add(2 * g.terms().len() as u64 + 4);
        Self { g, orders, by_trial, work }
    }
}

fn distinct(exponents: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut exponents: Vec<_> = exponents.collect();
    exponents.sort_unstable();
    exponents.dedup();
    exponents
}

/// A [`Layout`] in words. Line number i is x = sⁱ, for a generator s of the first group.
pub(super) struct Lines<'a, F, const N: usize> {
    wide: &'a Wide<'a, F, N>,
    layout: &'a Layout,
    /// The exponents of x, rising.
    exponents: Vec<u64>,
    /// The terms with each power of y, rising: its exponent, and each term's place in `exponents` and coefficient.
    rows: Vec<(u64, Vec<(usize, Element<N>)>)>,
    /// The powers of s up to the exponent [`RUN`].
    powers: Vec<Element<N>>,
    /// For each row, a generator of the second group to its exponent.
    steps: Vec<Element<N>>,
    /// The size of a field that holds the coefficients. To raise to this power maps the curve to itself.
    frobenius: u64,
}

/// What counts the zeros on a range of lines: [`Lines::zeros`], or that with vector instructions.
pub(super) type Kernel<F, const N: usize> = fn(&Lines<'_, F, N>, Range<u64>) -> Result<u64>;

/// The number of zeros on the torus of each polynomial. `k` is the least level of its tower that holds their coefficients.
pub(super) fn zeros_in_torus<F: Arithmetic<N>, const N: usize>(
    layouts: &[Layout],
    (extension, field, kernel): (&Extension, &F, Kernel<F, N>),
    k: &Field,
) -> Result<Vec<u64>> {
    let (p, units, embedding) = (extension.prime.p(), extension.units, extension.embedding(k)?);
    let wide = Wide::new(field, p, units, k.context());
    let t = field.element(&extension.power_of_t(1));
    let count = |layout: &Layout| {
        let [m, n] = layout.orders;
        let zeros = match layout.g.terms().len() {
            0 => m * n,
            1 => 0,
            _ => Lines::new(&wide, layout, t, |c| field.element(&embedding(c)), k).all_zeros(kernel)?,
        };
        Ok(zeros * (units / m) * (units / n))
    };
    layouts.iter().map(count).collect()
}

impl<'a, F: Arithmetic<N>, const N: usize> Lines<'a, F, N> {
    fn new(
        wide: &'a Wide<'a, F, N>,
        layout: &'a Layout,
        t: Element<N>,
        image: impl Fn(&Elem) -> Element<N>,
        k: &Field,
    ) -> Self {
        let mut terms: Vec<_> = layout.g.terms().iter().collect();
        terms.sort_by_key(|term| term.j);
        // With a leading coefficient of 1, most curves need no division on any line.
        let scale = k.inv(&terms[terms.len() - 1].c);
        let exponents = distinct(terms.iter().map(|term| term.i));
        let word = |term: &&Term| (exponents.partition_point(|&i| i < term.i), image(&k.mul(&term.c, &scale)));
        let rows = terms.chunk_by(|a, b| a.j == b.j).map(|row| (row[0].j, row.iter().map(word).collect()));
        let rows: Vec<_> = rows.collect();
        let pow = |exponent: u64| power(&t, exponent, wide.field.element(&[1]), |a, b| wide.field.mul(a, b));
        let [a, b] = layout.orders.map(|order| wide.units / order);
        let steps = rows.iter().map(|row| pow(b * row.0)).collect();
        let frobenius = k.characteristic().pow(k.degree() as u32);
        let s = pow(a);
        let powers = successors(Some(pow(0)), |power| Some(wide.field.mul(power, &s))).take(RUN as usize + 1).collect();
        Self { wide, layout, exponents, rows, powers, steps, frobenius }
    }

    fn all_zeros(&self, kernel: Kernel<F, N>) -> Result<u64> {
        let (context, lines, done) = (self.wide.context, self.layout.orders[0], AtomicU64::new(0));
        let orbit = u64::from((self.wide.units + 1).ilog(self.frobenius));
        if self.layout.work.saturating_mul(lines.div_ceil(orbit).max(LANES as u64)) > MAX_COUNTING_WORK {
            return Err(Limit::CountingWork.into());
        }
        let length = (PIECE / self.layout.work).max(4).next_multiple_of(LANES as u64) * orbit;
        let pieces = lines.div_ceil(length);
        let piece = |n: u64| {
            let zeros = kernel(self, n * length..lines.min((n + 1) * length))?;
            context.report("counting points", done.fetch_add(1, Ordering::Relaxed) + 1, pieces);
            context.check().map(|()| zeros)
        };
        if pieces > 2 && context.may_spread() {
            (0..pieces).into_par_iter().map(piece).sum()
        } else {
            (0..pieces).map(piece).sum()
        }
    }

    /// The zeros on the lines in `range` that come first among their conjugates, and on those conjugates.
    #[inline(always)]
    pub(super) fn zeros(&self, range: Range<u64>) -> Result<u64> {
        let (field, ring) = (self.wide.field, Modular::new(self.layout.orders[0].max(2)));
        let mut first = power(&self.powers[1], range.start, self.powers[0], |a, b| field.mul(a, b));
        let (mut factors, mut weights, mut filled, mut zeros) = ([self.wide.one; 2], [0; LANES], 0, 0);
        let frobenius = ring.reduce(self.frobenius);
        for line in range.clone() {
            let (mut conjugate, mut conjugates) = (ring.reduce(line * frobenius), 1);
            while conjugate > line {
                (conjugate, conjugates) = (ring.reduce(conjugate * frobenius), conjugates + 1);
            }
            let place = (line - range.start) % RUN;
            if conjugate == line {
                set_lane(&mut factors[0], filled, &first);
                set_lane(&mut factors[1], filled, &self.powers[place as usize]);
                (weights[filled], filled) = (conjugates, filled + 1);
            }
            if filled == LANES || filled > 0 && line + 1 == range.end {
                zeros += self.zeros_on(&field.mul(&factors[0], &factors[1]), std::mem::take(&mut weights))?;
                filled = 0;
            }
            if place + 1 == RUN {
                first = field.mul(&first, &self.powers[RUN as usize]);
            }
        }
        Ok(zeros)
    }

    /// The zeros on the line in each lane, times its weight.
    #[inline(always)]
    fn zeros_on(&self, x: &Lanes<N>, mut weights: [u64; LANES]) -> Result<u64> {
        let (values, n) = (self.values(x), self.layout.orders[1]);
        if self.layout.by_trial {
            let counts = self.wide.roots_by_trial(&values, &self.steps, n)?;
            return Ok(counts.iter().zip(weights).map(|(count, weight)| count * weight).sum());
        }
        // On a few lines the leading coefficient is 0. Each degree gets a round, in which the other lanes are made monic
        // and then ignored.
        let mut zeros = 0;
        for (top, leading) in values.iter().enumerate().rev() {
            let has_degree = F::are_units(leading);
            if !(0..LANES).any(|lane| weights[lane] > 0 && has_degree[lane]) {
                continue;
            }
            let degree = self.rows[top].0 as usize;
            let mut f = vec![Wide::<F, N>::ZERO; degree + 1];
            for (row, value) in self.rows.iter().zip(&values[..top]) {
                f[row.0 as usize] = *value;
            }
            f[degree] = self.wide.one;
            replace(&mut f[degree], &has_degree, leading);
            let counts = if degree > 0 { self.wide.roots_by_gcd(&f, n)? } else { [0; LANES] };
            for lane in (0..LANES).filter(|&lane| has_degree[lane]) {
                zeros += counts[lane] * std::mem::take(&mut weights[lane]);
            }
        }
        // What is left are lines that lie in the curve.
        Ok(zeros + n * weights.iter().sum::<u64>())
    }

    /// The coefficient of each row, on the line in each lane.
    #[inline(always)]
    fn values(&self, x: &Lanes<N>) -> Vec<Lanes<N>> {
        let (field, mut powers) = (self.wide.field, Vec::with_capacity(self.exponents.len()));
        let (mut power, mut reached) = (self.wide.one, 0);
        for &exponent in &self.exponents {
            if exponent > reached {
                (power, reached) = (field.mul(&power, &field.pow(x, exponent - reached)), exponent);
            }
            powers.push(power);
        }
        let mut values = Vec::with_capacity(self.rows.len());
        for (_, terms) in &self.rows {
            let mut sums = F::empty();
            for (place, c) in terms {
                field.add_product(&mut sums, &powers[*place], &in_all_lanes(c));
            }
            values.push(field.value(&mut sums));
        }
        values
    }
}
