//! Products by number-theoretic transforms modulo up to three 62-bit primes.

use rayon::prelude::*;

use super::Modular;
use super::primes::LARGE;

/// Each prime is above 2⁶¹.
const PRIME_BITS: usize = 61;

/// The bits in a sum of `terms` products of residues.
pub(super) fn sum_bits(terms: usize, ring: Modular) -> usize {
    (2 * (ring.p().ilog2() + 1) + terms.ilog2() + 1) as usize
}

pub(super) fn primes_needed(terms: usize, ring: Modular) -> usize {
    sum_bits(terms, ring).div_ceil(PRIME_BITS)
}

/// The first n coefficients of the product; n is at most its length.
pub(super) fn mul_low(a: &[u64], b: &[u64], n: usize, ring: Modular) -> Vec<u64> {
    let digits = mixed_radix(sum_bits(a.len().min(b.len()), ring), false, |prime| convolve(a, b, n, prime));
    let mut product = vec![0; n];
    for (row, radix) in digits.iter().zip(LARGE).rev() {
        let radix = u128::from(ring.reduce(radix));
        for (c, &digit) in product.iter_mut().zip(row) {
            *c = ring.reduce_wide(u128::from(*c) * radix + u128::from(digit));
        }
    }
    product
}

/// Numbers of so many bits, given by their `residues` modulo each prime, as rows of digits in the
/// mixed radix of the primes (Garner's method).
pub(in crate::arithmetic) fn mixed_radix(
    bits: usize,
    parallel: bool,
    residues: impl Fn(Modular) -> Vec<u64> + Sync,
) -> Vec<Vec<u64>> {
    let primes = &LARGE[..bits.div_ceil(PRIME_BITS)];
    let row = |&p: &u64| residues(Modular::new(p));
    let mut rows: Vec<_> =
        if parallel { primes.par_iter().map(row).collect() } else { primes.iter().map(row).collect() };
    for (n, &p) in primes.iter().enumerate() {
        let (ring, (done, rest)) = (Modular::new(p), rows.split_at_mut(n));
        for (lower, radix) in done.iter().zip(LARGE) {
            let inverse = Root::new(ring.inv(ring.reduce(radix)), ring);
            for (c, &digit) in rest[0].iter_mut().zip(lower) {
                *c = fold(inverse.times(*c + 2 * p - digit, ring), p);
            }
        }
    }
    rows
}

/// The number of either sign that up to three rows of digits hold at one position, as low + 2⁶⁴·high.
#[inline]
pub(in crate::arithmetic) fn signed_value(rows: &[Vec<u64>], position: usize) -> (i128, i128) {
    let (digit, radix) = (|n: usize| i128::from(rows[n][position]), |n: usize| i128::from(LARGE[n]));
    let signed = |n| if digit(n) > radix(n) / 2 { digit(n) - radix(n) } else { digit(n) };
    let upper = match rows.len() {
        1 => return (signed(0), 0),
        2 => signed(1),
        _ => digit(1) + radix(1) * signed(2),
    };
    (digit(0) + radix(0) * i128::from(upper as u64), radix(0) * (upper >> 64))
}

/// The first n sums of the convolution of any words, modulo one of the primes. The long factor goes in
/// pieces, of the size that makes the transforms cheapest in all.
pub(in crate::arithmetic) fn convolve(a: &[u64], b: &[u64], n: usize, ring: Modular) -> Vec<u64> {
    let square = std::ptr::eq(a, b);
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let piece = |size: usize| size + 1 - short.len();
    let cost = |&size: &usize| (2 * long.len().div_ceil(piece(size)) + 1) * size * (size.ilog2() as usize + 2);
    let least = short.len().next_power_of_two().max(4);
    let size = (0..4).map(|doublings| least << doublings).min_by_key(cost).unwrap_or(least);
    let transform = Transform::new(size, ring);
    let spectrum = transform.of(short);
    let scale = Root::new(ring.inv(size as u64), ring);
    let mut product = vec![0; n];
    for (start, chunk) in (0..).step_by(piece(size)).zip(long.chunks(piece(size))) {
        let mut values = if square && chunk.len() == long.len() { spectrum.clone() } else { transform.of(chunk) };
        for (c, &d) in values.iter_mut().zip(&spectrum) {
            *c = ring.reduce_wide(u128::from(*c) * u128::from(d));
        }
        transform.backward(&mut values, 0);
        for (c, &d) in product[start..].iter_mut().zip(&values) {
            *c = ring.add(*c, fold(scale.times(d, ring), ring.p()));
        }
    }
    product
}

#[inline(always)]
fn fold(a: u64, bound: u64) -> u64 {
    a.min(a.wrapping_sub(bound))
}

/// A constant with Shoup's quotient.
#[derive(Clone, Copy)]
struct Root(u64, u64);

impl Root {
    fn new(value: u64, ring: Modular) -> Self {
        Self(value, ring.shoup_quotient(value))
    }

    /// The product with any word, in `0..2p`.
    #[inline(always)]
    fn times(self, a: u64, ring: Modular) -> u64 {
        ring.mul_shoup(a, self.0, self.1)
    }
}

/// Splits t²ᵐ − r² into tᵐ − r and tᵐ + r, down from tⁿ − 1, with Harvey's lazy butterflies. The node
/// numbered i has r = `roots[i]`, and its children are numbered 2i and 2i + 1.
struct Transform {
    ring: Modular,
    /// Powers of a root of unity, with the exponents' bits reversed.
    roots: Vec<Root>,
}

impl Transform {
    /// `size` is a power of two in `4..=2³²`.
    fn new(size: usize, ring: Modular) -> Self {
        let p = ring.p();
        let primitive = ring.root_of_unity(size);
        let mut roots = Vec::with_capacity(size / 2);
        roots.push(Root::new(1, ring));
        while roots.len() < size / 2 {
            let step = Root::new(ring.pow(primitive, (size / 4 / roots.len()) as u64), ring);
            for n in 0..roots.len() {
                roots.push(Root::new(fold(step.times(roots[n].0, ring), p), ring));
            }
        }
        Self { ring, roots }
    }

    /// The values of a polynomial, in `0..p`.
    fn of(&self, a: &[u64]) -> Vec<u64> {
        let (size, p) = (2 * self.roots.len(), self.ring.p());
        let mut values = Vec::with_capacity(size);
        values.extend(a.iter().map(|&c| fold(c, 2 * p)));
        values.resize(size, 0);
        self.forward(&mut values, 0);
        values.iter_mut().for_each(|c| *c = fold(fold(*c, 2 * p), p));
        values
    }

    /// Two levels of the tree at once. Entries stay in `0..4p`.
    fn forward(&self, a: &mut [u64], node: usize) {
        let (ring, twice) = (self.ring, 2 * self.ring.p());
        let butterfly = |x: u64, y: u64, root: Root| {
            let (x, y) = (fold(x, twice), root.times(y, ring));
            (x + y, x + twice - y)
        };
        let root = self.roots[node];
        if a.len().ilog2() % 2 == 1 {
            let (low, high) = a.split_at_mut(a.len() / 2);
            low.iter_mut().zip(&mut *high).for_each(|(x, y)| (*x, *y) = butterfly(*x, *y, root));
            self.forward(low, 2 * node);
            return self.forward(high, 2 * node + 1);
        }
        let level = |a: &mut [u64], node: usize| {
            let (root, left, right) = (self.roots[node], self.roots[2 * node], self.roots[2 * node + 1]);
            for (w, x, y, z) in quarters(a) {
                let ((s, u), (t, v)) = (butterfly(*w, *y, root), butterfly(*x, *z, root));
                ((*w, *x), (*y, *z)) = (butterfly(s, t, left), butterfly(u, v, right));
            }
        };
        level(a, node);
        let quarter = a.len() / 4;
        for (child, part) in (4 * node..).zip(a.chunks_exact_mut(quarter)) {
            match quarter {
                1 => break,
                4 => level(&mut part[..4], child),
                _ => self.forward(part, child),
            }
        }
    }

    /// −1/r for a node.
    #[inline(always)]
    fn negated_inverse(&self, node: usize) -> Root {
        match node.checked_ilog2() {
            Some(bit) => self.roots[node ^ ((1 << bit) - 1)],
            None => Root(self.ring.p() - 1, !self.roots[0].1),
        }
    }

    /// Undoes [`forward`](Self::forward), but for a factor of the length. Entries stay in `0..2p`.
    fn backward(&self, a: &mut [u64], node: usize) {
        let (ring, twice) = (self.ring, 2 * self.ring.p());
        let butterfly = |x: u64, y: u64, root: Root| (fold(x + y, twice), root.times(y + twice - x, ring));
        if a.len().ilog2() % 2 == 1 {
            let (low, high) = a.split_at_mut(a.len() / 2);
            self.backward(low, 2 * node);
            self.backward(high, 2 * node + 1);
            let root = self.negated_inverse(node);
            return low.iter_mut().zip(high).for_each(|(x, y)| (*x, *y) = butterfly(*x, *y, root));
        }
        let level = |a: &mut [u64], node: usize| {
            let [root, left, right] = [node, 2 * node, 2 * node + 1].map(|node| self.negated_inverse(node));
            for (w, x, y, z) in quarters(a) {
                let ((s, t), (u, v)) = (butterfly(*w, *x, left), butterfly(*y, *z, right));
                ((*w, *y), (*x, *z)) = (butterfly(s, u, root), butterfly(t, v, root));
            }
        };
        let quarter = a.len() / 4;
        for (child, part) in (4 * node..).zip(a.chunks_exact_mut(quarter)) {
            match quarter {
                1 => break,
                4 => level(&mut part[..4], child),
                _ => self.backward(part, child),
            }
        }
        level(a, node);
    }
}

#[inline(always)]
fn quarters(a: &mut [u64]) -> impl Iterator<Item = (&mut u64, &mut u64, &mut u64, &mut u64)> {
    let quarter = a.len() / 4;
    let (low, high) = a.split_at_mut(2 * quarter);
    let ((w, x), (y, z)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    w.iter_mut().zip(x).zip(y).zip(z).map(|(((w, x), y), z)| (w, x, y, z))
}
