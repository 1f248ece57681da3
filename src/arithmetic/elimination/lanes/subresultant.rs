//! Subresultants in lanes, from their values on cosets of a group of roots of unity.
//!
//! The values at s·ωⁱ give the subresultant modulo xᴸ − sᴸ by one transform, and a few such remainders give it
//! by interpolation in xᴸ. The shifts s are arbitrary, so that no leading coefficient vanishes there by design.

use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use super::sequence::remainder_sequence;
use super::vector::{Ops, Vector, kernel};
use super::{LANES, Lanes, Mask, Ring, mul_add, spread};
use crate::arithmetic::context::Context;
use crate::arithmetic::elimination::primes::ROOT_ORDER;
use crate::arithmetic::field::Modular;
use crate::arithmetic::random::Random;
use crate::error::Result;

/// With up to so many cosets, at most a quarter of the points are in excess, and interpolation stays cheap.
const COSETS: usize = 8;
/// From this mean length of the rows on, and this order of the group, a transform evaluates them. Kronecker's substitution
/// makes such rows: the dual of a dense curve in `benches/classical.rs` needs it.
const LONG_ROW: usize = 128;
/// The values of more rows than this on a whole coset would not stay in the cache.
const MOST_TRANSFORMED: usize = 128;

/// Two polynomials by their coefficients of 1, y, y², …. The first has at least the degree of the second.
pub(crate) type Rows<'a, C = Lanes> = [&'a [Vec<C>]; 2];
/// The coefficients of both at a point, and at its negative.
type Pairs = [[Vec<Lanes>; 2]; 2];

/// A residue for each lane, or one word for all. The words of a large curve fit in the cache where its lanes would not.
trait Coefficient: Copy {
    const EVALUATE: fn(&Ring, Rows<'_, Self>, [&mut [Lanes]; 2], &mut Pairs);

    fn lanes(self) -> Lanes;
}

impl Coefficient for Lanes {
    const EVALUATE: fn(&Ring, Rows<'_, Self>, [&mut [Lanes]; 2], &mut Pairs) = evaluate_lanes;

    #[inline(always)]
    fn lanes(self) -> Lanes {
        self
    }
}

impl Coefficient for u32 {
    const EVALUATE: fn(&Ring, Rows<'_, Self>, [&mut [Lanes]; 2], &mut Pairs) = evaluate_words;

    #[inline(always)]
    fn lanes(self) -> Lanes {
        Lanes::splat(self.into())
    }
}

/// The coefficients of 1, y, …, yʲ in the j-th subresultant, each with at least `length` coefficients, which is
/// enough for it; and the sound lanes. The primes are transform primes.
pub(crate) fn by_primes(rows: Rows<'_>, j: usize, length: usize, ring: &Ring) -> Result<(Vec<Vec<Lanes>>, Mask)> {
    let order = length.div_ceil(COSETS).next_power_of_two().clamp(2, ROOT_ORDER as usize);
    let (group, random) = (Group::new(order, ring), &mut Random::new(ring.p.0[0]));
    let (mut nodes, mut remainders, mut sound) = (Vec::new(), Vec::new(), Mask::MAX);
    for _ in 0..length.div_ceil(order) {
        let coset = group.coset(rows, j, random)?;
        sound &= coset.sound;
        nodes.push(coset.node);
        remainders.push(coset.remainders);
    }
    // Lagrange's formula.
    let whole = nodes.iter().try_fold(vec![ring.one], |all, &z| ring.product(&all, &[ring.neg(z), ring.one]))?;
    let (mut cofactors, mut weights) = (Vec::new(), Vec::new());
    for z in &nodes {
        let (mut cofactor, mut last, mut value) = (whole[1..].to_vec(), Lanes::ZERO, Lanes::ZERO);
        for c in cofactor.iter_mut().rev() {
            last = mul_add(ring, &last, z, c);
            (*c, value) = (last, mul_add(ring, &value, z, &last));
        }
        cofactors.push(cofactor);
        weights.push(value);
    }
    sound &= ring.invert_all(&mut weights);
    let mut result = vec![vec![Lanes::ZERO; nodes.len() * order]; j + 1];
    for ((cofactor, weight), remainders) in cofactors.iter().zip(weights).zip(&remainders) {
        for (sum, remainder) in result.iter_mut().zip(remainders) {
            for (block, &c) in sum.chunks_mut(order).zip(cofactor) {
                super::add_scaled(ring, block, &ring.mul(c, weight), remainder);
            }
        }
    }
    Ok((result, sound))
}

/// Remainders of the j-th subresultant modulo xᴸ − z, over one field.
pub(crate) struct Remainders {
    /// L.
    pub(crate) order: usize,
    /// Distinct values of z.
    pub(crate) nodes: Vec<u64>,
    /// For each, the L coefficients of the coefficient of 1, then those of the coefficient of y, and so on.
    pub(crate) values: Vec<Vec<u64>>,
}

/// Enough remainders for `length` coefficients modulo one odd prime below 2³⁰, with a coset in each lane.
/// `None` if the field has too few points where the remainder sequence is as it is in general.
pub(crate) fn by_cosets(
    rows: &[Vec<Vec<u64>>; 2],
    j: usize,
    length: usize,
    prime: Modular,
    context: &Context,
) -> Result<Option<Remainders>> {
    let (ring, [a, b]) = (&Ring::new([prime; LANES], context), in_montgomery_form(rows, prime));
    let order = length.div_ceil(LANES * COSETS).next_power_of_two().clamp(2, 1 << (prime.p() - 1).trailing_zeros());
    let (group, needed, seen) = (Group::new(order, ring), length.div_ceil(order), Mutex::new(HashSet::new()));
    let batch = |n: usize| {
        let coset = group.coset([&a, &b], j, &mut Random::new(n as u64))?;
        let words: Vec<_> = coset.remainders.iter().flatten().map(|&c| ring.words(c)).collect();
        let (nodes, mut seen) = (ring.words(coset.node), seen.lock().unwrap_or_else(PoisonError::into_inner));
        let new = (0..LANES).filter(|&lane| coset.sound >> lane & 1 == 1 && seen.insert(nodes[lane]));
        Ok(new.map(|lane| (nodes[lane], words.iter().map(|c| c[lane]).collect())).collect())
    };
    let work = order * (a.len() * b.len() + a.iter().map(Vec::len).sum::<usize>());
    let found = gather(needed, 2 + 2 * needed / LANES, work, context, batch)?;
    Ok(found.map(|found| found.into_iter().unzip()).map(|(nodes, values)| Remainders { order, nodes, values }))
}

pub(super) fn in_montgomery_form(rows: &[Vec<Vec<u64>>; 2], prime: Modular) -> [Vec<Vec<u32>>; 2] {
    let converted = |row: &Vec<u64>| row.iter().map(|&c| prime.reduce(c << 32) as u32).collect();
    rows.each_ref().map(|rows| rows.iter().map(converted).collect())
}

/// At least so many results from the first batches, unless all `batches` give too few. Each gives up to one in a lane, for
/// about `work` products.
pub(super) fn gather<T: Send>(
    needed: usize,
    batches: usize,
    work: usize,
    context: &Context,
    batch: impl Fn(usize) -> Result<Vec<T>> + Sync,
) -> Result<Option<Vec<T>>> {
    let (mut found, mut next, done) = (Vec::new(), 0, AtomicUsize::new(0));
    let reporting = |n: usize| {
        let results = batch(n)?;
        let count = results.len() + done.fetch_add(results.len(), Ordering::Relaxed);
        context.report("resultant", count.min(needed) as u64, needed as u64);
        Ok(results)
    };
    while found.len() < needed {
        let range = next..batches.min(next + (needed - found.len()).div_ceil(LANES));
        if range.is_empty() {
            return Ok(None);
        }
        next = range.end;
        found.extend(spread(range, work, context, reporting)?.into_iter().flatten());
    }
    Ok(Some(found))
}

/// The roots of unity of an order L that is a power of 2, and at least 2.
struct Group<'a> {
    ring: &'a Ring,
    powers: Vec<Lanes>,
}

struct Coset {
    /// sᴸ.
    node: Lanes,
    remainders: Vec<Vec<Lanes>>,
    sound: Mask,
}

impl<'a> Group<'a> {
    fn new(order: usize, ring: &'a Ring) -> Self {
        let generator = |prime: Modular| {
            let mut candidates = (2..).map(|base| prime.pow(base, (prime.p() - 1) / order as u64));
            candidates.find(|&root| prime.pow(root, order as u64 / 2) != 1).unwrap_or(1)
        };
        Self { ring, powers: ring.powers(ring.residues(ring.primes.map(generator)), order) }
    }

    fn coset<C: Coefficient>(&self, rows: Rows<'_, C>, j: usize, random: &mut Random) -> Result<Coset> {
        let (ring, order) = (self.ring, self.powers.len());
        let shift = ring.residues(ring.primes.map(|prime| 1 + random.below(prime.p() - 1)));
        let longest = rows.iter().copied().flatten().map(Vec::len).max().unwrap_or(0);
        let mut steps: Vec<_> = (0..longest).map(|n| self.powers[n % order]).collect();
        let (mut powers, mut values) = (ring.powers(shift, longest), vec![vec![Lanes::ZERO; order]; j + 1]);
        let (mut divisors, mut pairs) = (vec![Lanes::ZERO; order], Default::default());
        let (count, total) =
            (rows[0].len() + rows[1].len(), rows.iter().copied().flatten().map(Vec::len).sum::<usize>());
        let tables = (count <= MOST_TRANSFORMED && order.min(total / count) >= LONG_ROW)
            .then(|| rows.map(|rows| rows.iter().map(|row| self.on_coset(row, &powers)).collect::<Vec<_>>()));
        for n in 0..order / 2 {
            if n % 16 == 0 {
                ring.context.check()?;
            }
            match &tables {
                None => C::EVALUATE(ring, rows, [&mut powers, &mut steps], &mut pairs),
                Some(tables) => {
                    let at = |n: usize| tables.each_ref().map(|table| table.iter().map(|values| values[n]).collect());
                    pairs = [at(n), at(n + order / 2)];
                }
            }
            for (pair, n) in pairs.iter_mut().zip([n, n + order / 2]) {
                divisors[n] = sequence(ring, pair, j);
                values.iter_mut().zip(&pair[0]).for_each(|(column, &c)| column[n] = c);
            }
        }
        divisors.extend([shift, ring.integer(order as i32)]);
        let sound = ring.invert_all(&mut divisors);
        let scales = ring.scaled(&ring.powers(divisors[order], order), divisors[order + 1]);
        values.iter_mut().for_each(|column| interpolate(ring, column, &divisors, &self.powers, &scales));
        let node = (0..order.ilog2()).fold(shift, |power, _| ring.mul(power, power));
        Ok(Coset { node, remainders: values, sound })
    }

    /// The values of `row` at each s·ωⁿ, from the `powers` of s.
    fn on_coset<C: Coefficient>(&self, row: &[C], powers: &[Lanes]) -> Vec<Lanes> {
        let (ring, order) = (self.ring, self.powers.len());
        let (mut values, ones) = (vec![Lanes::ZERO; order], vec![ring.one; order]);
        for (n, (c, power)) in row.iter().zip(powers).enumerate() {
            values[n % order] = mul_add(ring, &c.lanes(), power, &values[n % order]);
        }
        // The inverse transform gives the values at s·ω⁻ⁿ.
        interpolate(ring, &mut values, &ones, &self.powers, &ones);
        values[1..].reverse();
        values
    }
}

/// Sets `pairs` to both polynomials at the point with these `powers` and at its negative, and moves the powers
/// on by `steps`.
#[inline(always)]
fn evaluate<V: Vector, C: Coefficient>(
    ops: Ops<V>,
    rows: Rows<'_, C>,
    [powers, steps]: [&mut [Lanes]; 2],
    pairs: &mut Pairs,
) {
    let [here, opposite] = pairs;
    for ((here, opposite), rows) in here.iter_mut().zip(opposite).zip(rows) {
        here.clear();
        opposite.clear();
        for row in rows {
            let (terms, factors) = (row.as_chunks::<2>().0, &powers.as_chunks::<2>().0[..row.len() / 2]);
            let mut even = ops.sum(terms.len(), |n| terms[n][0].lanes(), |n| factors[n][0]);
            let odd = ops.sum(terms.len(), |n| terms[n][1].lanes(), |n| factors[n][1]);
            if row.len() % 2 == 1 {
                even = ops.add(even, ops.mul(row[row.len() - 1].lanes(), powers[row.len() - 1]));
            }
            here.push(ops.add(even, odd));
            opposite.push(ops.sub(even, odd));
        }
    }
    for (power, &step) in powers.iter_mut().zip(&*steps) {
        *power = ops.mul(*power, step);
    }
}

kernel! {
    fn evaluate_lanes(ops, rows: Rows<'_>, points: [&mut [Lanes]; 2], pairs: &mut Pairs) {
        evaluate(ops, rows, points, pairs);
    }
}

kernel! {
    fn evaluate_words(ops, rows: Rows<'_, u32>, points: [&mut [Lanes]; 2], pairs: &mut Pairs) {
        evaluate(ops, rows, points, pairs);
    }
}

kernel! {
    fn sequence(ops, pair: &mut [Vec<Lanes>; 2], j: usize) -> Lanes {
        remainder_sequence(ops, pair, j)
    }
}

kernel! {
    /// The inverse transform of `values` times `before`, times `after`.
    fn interpolate(ops, values: &mut [Lanes], before: &[Lanes], roots: &[Lanes], after: &[Lanes]) {
        let order = values.len();
        for (value, &factor) in values.iter_mut().zip(before) {
            *value = ops.mul(*value, factor);
        }
        let mut half = order / 2;
        while half > 0 {
            let stride = order / (2 * half);
            for block in values.chunks_mut(2 * half) {
                let (low, high) = block.split_at_mut(half);
                for (n, (a, b)) in low.iter_mut().zip(high).enumerate() {
                    (*a, *b) = (ops.add(*a, *b), ops.mul(ops.sub(*a, *b), roots[(order - n * stride) & (order - 1)]));
                }
            }
            half /= 2;
        }
        for n in 1..order {
            let mirror = n.reverse_bits() >> (usize::BITS - order.ilog2());
            if n < mirror {
                values.swap(n, mirror);
            }
        }
        for (value, &factor) in values.iter_mut().zip(after) {
            *value = ops.mul(*value, factor);
        }
    }
}
