//! Arithmetic modulo eight primes at once, one in each lane of a vector.
//!
//! All lanes take the same steps. A prime at which a step fails, say by a division by zero, drops out of a
//! [`Mask`], and others take its place. A polynomial is the list of its coefficients, lowest first; it may end in zeros.

mod crt;
pub(super) mod quadratic;
mod quotient;
mod sequence;
mod series;
pub(super) mod subresultant;
pub(super) mod traces;
mod vector;
pub(super) mod weierstrass;

use rayon::prelude::*;

pub(super) use self::crt::Basis;
pub(super) use self::quotient::Quotient;
use self::vector::kernel;
use super::primes::transform_prime;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Int, Modular};
use crate::arithmetic::poly::Poly;
use crate::arithmetic::words::vector::Instructions;
use crate::arithmetic::work;
use crate::error::Result;
use crate::limits::Limit;

pub(crate) const LANES: usize = 8;
/// About the bits in the product of the primes of one batch.
pub(super) const BATCH_BITS: u64 = 30 * LANES as u64 - 2;
/// The length of the digits that integers are cut into.
const DIGIT_BITS: usize = 30;
/// From about this many products of lanes, or 20 ms, work is worth waking other threads for.
const PARALLEL_WORK: usize = 1 << 26;

/// One residue for each prime, in Montgomery's form: times 2³².
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(64))]
pub(crate) struct Lanes([u64; LANES]);

/// A set of lanes, by its bits.
pub(super) type Mask = u8;

impl Lanes {
    pub(super) const ZERO: Self = Self([0; LANES]);

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self([word; LANES])
    }

    /// The lanes that are not zero.
    pub(super) fn support(self) -> Mask {
        (0..LANES).fold(0, |mask, n| mask | Mask::from(self.0[n] != 0) << n)
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.0[0] == 0 && self.0[1..] == [0; LANES - 1]
    }
}

/// Drops the coefficients at the top that are zero in every lane.
#[inline(always)]
pub(super) fn trim(a: &mut Vec<Lanes>) {
    while a.last().is_some_and(Lanes::is_zero) {
        a.pop();
    }
}

/// Eight odd primes below 2³⁰, which need not differ.
pub(crate) struct Ring {
    p: Lanes,
    /// −1/p modulo 2³².
    negated_inverse: Lanes,
    ceiling: Lanes,
    pub(super) one: Lanes,
    /// 2⁶⁴, by which a product brings a word to Montgomery's form.
    entry: Lanes,
    pub(super) primes: [Modular; LANES],
    instructions: Instructions,
    context: Context,
}

impl Ring {
    pub(super) fn new(primes: [Modular; LANES], context: &Context) -> Self {
        let each = |value: fn(Modular) -> u64| Lanes(primes.map(value));
        Self {
            p: each(Modular::p),
            // Newton's iteration doubles the three bits in which an odd number is its own inverse.
            negated_inverse: each(|ring| {
                let p = ring.p() as u32;
                (0..4).fold(p, |x, _| x.wrapping_mul(2_u32.wrapping_sub(p.wrapping_mul(x)))).wrapping_neg().into()
            }),
            ceiling: each(|ring| ring.p() << 32),
            one: each(|ring| ring.reduce(1 << 32)),
            entry: each(|ring| ring.reduce_wide(1 << 64)),
            primes,
            instructions: Instructions::chosen(),
            context: context.clone(),
        }
    }

    /// The n-th eight of the transform primes.
    pub(super) fn batch(n: usize, context: &Context) -> Result<Self> {
        context.check()?;
        let mut primes = [transform_prime(LANES * n + LANES - 1).ok_or(Limit::Constant)?; LANES];
        (LANES * n..).filter_map(transform_prime).zip(&mut primes[..LANES - 1]).for_each(|(p, lane)| *lane = p);
        Ok(Self::new(primes, context))
    }

    /// The residues of one word below 2³² for each lane.
    pub(super) fn residues(&self, words: [u64; LANES]) -> Lanes {
        self.mul(Lanes(words), self.entry)
    }

    /// The residues as plain words.
    pub(super) fn words(&self, a: Lanes) -> [u64; LANES] {
        self.mul(a, Lanes::splat(1)).0
    }

    pub(super) fn integer(&self, n: i32) -> Lanes {
        let size = self.residues([n.unsigned_abs().into(); LANES]);
        if n < 0 { self.neg(size) } else { size }
    }

    pub(super) fn mul(&self, a: Lanes, b: Lanes) -> Lanes {
        work::count(6);
        mul_add(self, &a, &b, &Lanes::ZERO)
    }

    pub(super) fn neg(&self, a: Lanes) -> Lanes {
        Lanes(std::array::from_fn(|n| self.primes[n].neg(a.0[n])))
    }

    /// 1, a, a², …, `count` of them.
    fn powers(&self, a: Lanes, count: usize) -> Vec<Lanes> {
        std::iter::successors(Some(self.one), |&power| Some(self.mul(power, a))).take(count).collect()
    }

    /// The inverse, or zero for zero.
    pub(super) fn inverse(&self, a: Lanes) -> Lanes {
        // Fermat's exponent p − 2 differs between the lanes, so a clear bit multiplies by 1.
        let factor = |bit: u32| {
            Lanes(std::array::from_fn(|n| if (self.p.0[n] - 2) >> bit & 1 == 1 { a.0[n] } else { self.one.0[n] }))
        };
        (0..30).rev().fold(self.one, |power, bit| self.mul(self.mul(power, power), factor(bit)))
    }

    /// Inverts all `values` for the price of one. Returns the lanes in which none is zero; the others are lost.
    fn invert_all(&self, values: &mut [Lanes]) -> Mask {
        let mut product = self.one;
        let before: Vec<_> = values
            .iter()
            .map(|&value| {
                let next = self.mul(product, value);
                std::mem::replace(&mut product, next)
            })
            .collect();
        let mut inverse = self.inverse(product);
        for (value, before) in values.iter_mut().zip(before).rev() {
            (*value, inverse) = (self.mul(inverse, before), self.mul(inverse, *value));
        }
        product.support()
    }

    pub(super) fn scaled(&self, a: &[Lanes], factor: Lanes) -> Vec<Lanes> {
        let mut result = Vec::new();
        self.add_scaled(&mut result, factor, a);
        result
    }

    /// Adds `factor·a` to `sum`, which grows if it must.
    pub(super) fn add_scaled(&self, sum: &mut Vec<Lanes>, factor: Lanes, a: &[Lanes]) {
        sum.resize(sum.len().max(a.len()), Lanes::ZERO);
        work::count(20 + 2 * a.len());
        add_scaled(self, sum, &factor, a);
    }

    pub(super) fn derivative(&self, a: &[Lanes]) -> Vec<Lanes> {
        (0..).zip(a).skip(1).map(|(n, &c)| self.mul(c, self.integer(n))).collect()
    }

    /// The image of one integer.
    fn image(&self, n: &Int) -> Lanes {
        self.residues(self.primes.map(|ring| n.residue(ring)))
    }
}

kernel! {
    fn mul_add(ops, a: &Lanes, b: &Lanes, c: &Lanes) -> Lanes {
        ops.add(ops.mul(*a, *b), *c)
    }
}

kernel! {
    fn add_scaled(ops, sum: &mut [Lanes], factor: &Lanes, a: &[Lanes]) {
        let factor = *factor;
        for (sum, &c) in sum.iter_mut().zip(a) {
            *sum = ops.add(*sum, ops.mul(factor, c));
        }
    }
}

/// Polynomials over Z, cut into digits so that their images are quick to take.
pub(super) struct Table {
    digits: Vec<u32>,
    /// For each coefficient of each polynomial: how many digits it has, and whether it is negative.
    shapes: Vec<Vec<(usize, bool)>>,
    longest: usize,
}

impl Table {
    pub(super) fn new<'a>(polynomials: impl IntoIterator<Item = &'a Poly>) -> Self {
        let (mut digits, mut longest) = (Vec::new(), 0);
        let mut cut = |n: &Int| {
            let (limbs, count) = (n.limbs(), (n.bits() as usize).div_ceil(DIGIT_BITS));
            let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
            let digit = |bit: usize| ((limb(bit / 64 + 1) << 64 | limb(bit / 64)) >> (bit % 64)) as u32;
            digits.extend((0..count).map(|index| digit(index * DIGIT_BITS) & ((1 << DIGIT_BITS) - 1)));
            work::count(10 + 2 * count);
            longest = longest.max(count);
            (count, n.is_negative())
        };
        let shapes = polynomials.into_iter().map(|f| f.coefficients().iter().map(|c| cut(c.integer())).collect());
        let shapes = shapes.collect();
        Self { digits, shapes, longest }
    }

    /// The polynomials, each with as many coefficients as it has over Z.
    pub(super) fn image(&self, ring: &Ring) -> Vec<Vec<Lanes>> {
        let weights = ring.scaled(&ring.powers(ring.integer(1 << DIGIT_BITS), self.longest), ring.entry);
        work::count(self.digits.len() / 2 + self.shapes.iter().map(|shape| 20 + 3 * shape.len()).sum::<usize>());
        let mut digits = &self.digits[..];
        self.shapes.iter().map(|shape| from_digits(ring, shape, &mut digits, &weights)).collect()
    }
}

kernel! {
    fn from_digits(ops, shape: &[(usize, bool)], digits: &mut &[u32], weights: &[Lanes]) -> Vec<Lanes> {
        let mut image = Vec::with_capacity(shape.len());
        for &(count, is_negative) in shape {
            let ((own, rest), weights) = (digits.split_at(count), &weights[..count]);
            *digits = rest;
            let size = ops.sum(count, |n| Lanes::splat(own[n].into()), |n| weights[n]);
            image.push(if is_negative { ops.neg(size) } else { size });
        }
        image
    }
}

/// The results of `image` for a range of batches, each of which takes about `work` products of lanes.
pub(super) fn for_batches<T: Send>(
    batches: std::ops::Range<usize>,
    work: usize,
    stage: &str,
    context: &Context,
    image: impl Fn(usize, &Ring) -> Result<T> + Sync,
) -> Result<Vec<(Ring, T)>> {
    let (done, total) = (std::sync::atomic::AtomicU64::new(batches.start as u64), batches.end as u64);
    let one = |n: usize| {
        let ring = Ring::batch(n, context)?;
        let result = image(n, &ring)?;
        context.report(stage, done.fetch_add(1, std::sync::atomic::Ordering::Relaxed) + 1, total);
        Ok((ring, result))
    };
    spread(batches, work, context, one)
}

/// The same for any tasks, on all cores if that pays.
fn spread<T: Send>(
    batches: std::ops::Range<usize>,
    work: usize,
    context: &Context,
    one: impl Fn(usize) -> Result<T> + Sync + Send,
) -> Result<Vec<T>> {
    if context.may_spread() && batches.len().saturating_mul(work) >= PARALLEL_WORK {
        batches.into_par_iter().map(one).collect()
    } else {
        batches.map(one).collect()
    }
}
