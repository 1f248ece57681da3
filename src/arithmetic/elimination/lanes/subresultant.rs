//! Subresultants in lanes, from their values on cosets of a group of roots of unity.
//!
//! The values at s·ωⁱ give the subresultant modulo xᴸ − sᴸ by one transform, and a few such remainders give it
//! by interpolation in xᴸ. The shifts s are arbitrary, so that no leading coefficient vanishes there by design.

use super::vector::kernel;
use super::{LANES, Lanes, Mask, Ring, mul_add, trim};
use crate::arithmetic::context::Context;
use crate::arithmetic::elimination::primes::ROOT_ORDER;
use crate::arithmetic::field::Modular;
use crate::arithmetic::random::Random;
use crate::error::Result;

/// With up to so many cosets, at most a quarter of the points are in excess, and interpolation stays cheap.
const COSETS: usize = 8;

/// Two polynomials by their coefficients of 1, y, y², …. The first has at least the degree of the second.
pub(crate) type Rows<'a> = [&'a [Vec<Lanes>]; 2];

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
    let ring = &Ring::new([prime; LANES], context);
    let spread = |row: &Vec<u64>| row.iter().map(|&c| ring.residues([c; LANES])).collect();
    let [a, b]: [Vec<Vec<_>>; 2] = rows.each_ref().map(|rows| rows.iter().map(spread).collect());
    let order = length.div_ceil(LANES * COSETS).next_power_of_two().clamp(2, 1 << (prime.p() - 1).trailing_zeros());
    let (group, random, needed) = (Group::new(order, ring), &mut Random::new(0), length.div_ceil(order));
    let mut found = Remainders { order, nodes: Vec::new(), values: Vec::new() };
    for _ in 0..2 + 2 * needed / LANES {
        let coset = group.coset([&a, &b], j, random)?;
        let words: Vec<_> = coset.remainders.iter().flatten().map(|&c| ring.words(c)).collect();
        for (lane, node) in ring.words(coset.node).into_iter().enumerate() {
            if coset.sound >> lane & 1 == 1 && !found.nodes.contains(&node) {
                found.nodes.push(node);
                found.values.push(words.iter().map(|c| c[lane]).collect());
            }
        }
        context.report("resultant", found.nodes.len().min(needed) as u64, needed as u64);
        if found.nodes.len() >= needed {
            return Ok(Some(found));
        }
    }
    Ok(None)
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

    fn coset(&self, rows: Rows<'_>, j: usize, random: &mut Random) -> Result<Coset> {
        let (ring, order) = (self.ring, self.powers.len());
        let shift = ring.residues(ring.primes.map(|prime| 1 + random.below(prime.p() - 1)));
        let longest = rows.iter().copied().flatten().map(Vec::len).max().unwrap_or(0);
        let steps: Vec<_> = (0..longest).map(|n| self.powers[n % order]).collect();
        let (mut powers, mut values) = (ring.powers(shift, longest), vec![vec![Lanes::ZERO; order]; j + 1]);
        let (mut divisors, mut pairs) = (vec![Lanes::ZERO; order], Default::default());
        for n in 0..order / 2 {
            if n % 16 == 0 {
                ring.context.check()?;
            }
            evaluate(ring, rows, &mut powers, &steps, &mut pairs);
            for (pair, n) in pairs.iter_mut().zip([n, n + order / 2]) {
                divisors[n] = remainder_sequence(ring, pair, j);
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
}

kernel! {
    /// Sets `pairs` to both polynomials at the point with these `powers` and at its negative, and moves the powers
    /// on by `steps`.
    fn evaluate(ops, rows: Rows<'_>, powers: &mut [Lanes], steps: &[Lanes], pairs: &mut [[Vec<Lanes>; 2]; 2]) {
        let [here, opposite] = pairs;
        for ((here, opposite), rows) in here.iter_mut().zip(opposite).zip(rows) {
            here.clear();
            opposite.clear();
            for row in rows {
                let (terms, factors) = (row.as_chunks::<2>().0, &powers.as_chunks::<2>().0[..row.len() / 2]);
                let mut even = ops.sum(terms.len(), |n| terms[n][0], |n| factors[n][0]);
                let odd = ops.sum(terms.len(), |n| terms[n][1], |n| factors[n][1]);
                if row.len() % 2 == 1 {
                    even = ops.add(even, ops.mul(row[row.len() - 1], powers[row.len() - 1]));
                }
                here.push(ops.add(even, odd));
                opposite.push(ops.sub(even, odd));
            }
        }
        for (power, &step) in powers.iter_mut().zip(steps) {
            *power = ops.mul(*power, step);
        }
    }
}

kernel! {
    /// Leaves a multiple of the j-th subresultant in the first of `pair`, and returns what to divide it by. That is
    /// zero in a lane where a leading coefficient vanishes.
    ///
    /// If a has degree m, b degree n and the remainder r at most degree d ≥ j, then
    /// Sⱼ(a, b) = ±lc(b)^(m − d)·Sⱼ(b, r), which is of degree n − j in r. For d = j, Sⱼ(b, r) = rⱼ^(n − j − 1)·r.
    fn remainder_sequence(ops, pair: &mut [Vec<Lanes>; 2], j: usize) -> Lanes {
        let [a, b] = pair;
        // The last is the product of all factors that the pseudo-remainders have been scaled by.
        let (mut numerator, mut denominator, mut scales) = (ops.one, ops.one, ops.one);
        loop {
            let (m, n) = (a.len() - 1, b.len() - 1);
            let (leading, mut scale) = (b[n], ops.one);
            let square = ops.mul(leading, leading);
            // Each step scales all of a, but a coefficient catches up on that only when b first reaches it.
            while a.len() > n {
                let (shift, is_double) = ((a.len() - n).saturating_sub(2), a.len() > n + 1);
                if a.len() <= m {
                    for c in &mut a[shift..=shift + usize::from(is_double)] {
                        *c = ops.mul(*c, scale);
                    }
                }
                let top = a.pop().unwrap_or_default();
                if is_double {
                    let next = ops.neg(a.pop().unwrap_or_default());
                    let factors = [square, ops.mul2(top, b[n - 1], leading, next), ops.neg(ops.mul(top, leading))];
                    let mut below = Lanes::ZERO;
                    for (c, &d) in a[shift..].iter_mut().zip(&*b) {
                        (*c, below) = (ops.mul3(factors, [*c, d, below]), d);
                    }
                } else {
                    let top = ops.neg(top);
                    for (c, &d) in a.iter_mut().zip(&*b) {
                        *c = ops.mul2(*c, leading, d, top);
                    }
                }
                scale = ops.mul(scale, if is_double { square } else { leading });
            }
            trim(a);
            a.resize(a.len().max(j + 1), Lanes::ZERO);
            let d = a.len() - 1;
            scales = ops.mul(scales, scale);
            for _ in d..n {
                denominator = ops.mul(denominator, scales);
            }
            for _ in 0..(m - d) / 2 {
                numerator = ops.mul(numerator, square);
            }
            if (m - d) % 2 == 1 {
                numerator = ops.mul(numerator, leading);
            }
            if (m - j) * (n - j) % 2 == 1 {
                numerator = ops.neg(numerator);
            }
            if d == j {
                for _ in j + 1..n {
                    numerator = ops.mul(numerator, a[j]);
                }
                for c in a {
                    *c = ops.mul(*c, numerator);
                }
                return denominator;
            }
            std::mem::swap(a, b);
        }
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
