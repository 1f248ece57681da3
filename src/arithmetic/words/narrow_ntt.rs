//! Products modulo a narrow prime, by number-theoretic transforms in vector registers.
//!
//! The transform splits tⁿ − 1 as in `ntt.rs`, but stops at factors t¹⁶ − r. So every butterfly acts on whole
//! vectors with one root, and the prime needs roots of unity of order n/16 only.

use super::kernel::{Multiplier, add_scaled, fold, low_product};
use super::vector::vectorised;
use super::{Modular, scale};

/// The degree of the last factors. So many products of residues below 2³⁰ still sum within a word.
const LEAF: usize = 16;
type Leaf = [u64; LEAF];

/// Primes between 2²⁹ and 2³⁰ with roots of unity of order 2²¹, for a modulus that has too few of its own.
const HELPERS: [Modular; 3] = [Modular::new(998_244_353), Modular::new(1_004_535_809), Modular::new(1_012_924_417)];

/// The length of the transforms for factors of these lengths.
fn size(lengths: [usize; 2]) -> usize {
    (lengths[0] + lengths[1] - 1).next_power_of_two().max(2 * LEAF)
}

fn has_roots(size: usize, ring: Modular) -> bool {
    ring.p() >> 30 == 0 && (ring.p() - 1).is_multiple_of((size / LEAF) as u64)
}

/// Whether one transform does for a product, or AVX-512 makes up for needing several.
#[cfg(feature = "flint")]
pub(crate) fn has_quick_transforms(lengths: [usize; 2], ring: Modular) -> bool {
    use super::vector::Instructions;
    has_roots(size(lengths), ring) || ring.is_narrow() && Instructions::chosen().bits() == 512
}

fn helpers(lengths: [usize; 2], ring: Modular) -> &'static [Modular] {
    &HELPERS[..super::ntt::sum_bits(lengths[0].min(lengths[1]), ring).div_ceil(29)]
}

/// The cost of a product in multiplications of the schoolbook method, as fitted on one Zen 5 core; `None` if it
/// is too long for the roots at hand.
pub(super) fn cost(lengths: [usize; 2], ring: Modular) -> Option<usize> {
    let size = size(lengths);
    let each = 12_000 + 5 * size * size.ilog2() as usize;
    has_roots(size, HELPERS[1]).then(|| if has_roots(size, ring) { each } else { each * helpers(lengths, ring).len() })
}

/// The first n coefficients of a product that has a [`cost`]; n is at most its length.
pub(super) fn mul_low(a: &[u64], b: &[u64], n: usize, ring: Modular) -> Vec<u64> {
    let lengths = [a.len(), b.len()];
    if has_roots(size(lengths), ring) {
        return convolve(a, b, n, ring);
    }
    // Garner's method: the product is Σ digitᵢ·p₀⋯pᵢ₋₁.
    let (mut digits, mut product, mut radix) = (Vec::<Vec<u64>>::new(), vec![0; n], 1);
    for &helper in helpers(lengths, ring) {
        let (mut rest, mut own_radix) = (convolve(a, b, n, helper), 1);
        for (digit, lower) in digits.iter().zip(HELPERS) {
            add_scaled(&mut rest, helper.neg(own_radix), digit, helper);
            own_radix = helper.mul(own_radix, lower.p());
        }
        let digit = scale(&rest, helper.inv(own_radix), helper);
        add_scaled(&mut product, radix, &digit, ring);
        radix = ring.mul(radix, helper.p());
        digits.push(digit);
    }
    product
}

/// The entries of `a` and `b` are below 4p.
fn convolve(a: &[u64], b: &[u64], n: usize, ring: Modular) -> Vec<u64> {
    let size = size([a.len(), b.len()]);
    let roots = roots(size / LEAF, ring);
    let [mut a, b] = [a, b].map(|a| {
        let mut values = Vec::with_capacity(size);
        values.extend_from_slice(a);
        values.resize(size, 0);
        forward(values.as_chunks_mut().0, &roots);
        values
    });
    multiply_leaves(a.as_chunks_mut().0, b.as_chunks().0, &roots, ring);
    backward(a.as_chunks_mut().0, &roots, ring);
    a.truncate(n);
    a
}

/// Half of the powers of a root of unity of this order, with the exponents' bits reversed.
fn roots(order: usize, ring: Modular) -> Vec<Multiplier> {
    let steps = std::iter::successors(Some(ring.root_of_unity(order)), |&root| Some(ring.mul(root, root)));
    let steps: Vec<_> = steps.take(order.ilog2() as usize - 1).collect();
    let mut roots = Vec::with_capacity(order / 2);
    roots.push(Multiplier::new(1, ring));
    for &step in steps.iter().rev() {
        for n in 0..roots.len() {
            roots.push(Multiplier::new(ring.reduce(step * roots[n].c), ring));
        }
    }
    roots
}

/// Like `array::from_fn`, which is not always inlined, and then runs without the kernel's vector instructions.
#[inline(always)]
fn leaf(entry: impl Fn(usize) -> u64) -> Leaf {
    let mut leaf = [0; LEAF];
    for (n, place) in leaf.iter_mut().enumerate() {
        *place = entry(n);
    }
    leaf
}

vectorised! {
    /// Entries stay in `0..4p`.
    fn forward(a: &mut [Leaf], roots: &[Multiplier]) {
        for half in (0..a.len().ilog2()).rev().map(|level| 1 << level) {
            for (block, &root) in a.chunks_exact_mut(2 * half).zip(roots) {
                let ((low, high), twice) = (block.split_at_mut(half), 2 * root.p);
                for (x, y) in low.iter_mut().zip(high) {
                    let (u, v) = (leaf(|n| fold(x[n], twice)), leaf(|n| root.times_lazily(y[n])));
                    (*x, *y) = (leaf(|n| u[n] + v[n]), leaf(|n| u[n] + twice - v[n]));
                }
            }
        }
    }
}

vectorised! {
    /// Multiplies each leaf of `a` by that of `b` modulo its t¹⁶ − r, and divides by their number. The
    /// results are in `0..2p`.
    fn multiply_leaves(a: &mut [Leaf], b: &[Leaf], roots: &[Multiplier], ring: Modular) {
        let (p, scale) = (ring.p(), ring.p() - (ring.p() - 1) / a.len() as u64);
        let (low, high) = (Multiplier::new(scale, ring), Multiplier::new(ring.reduce(scale << 32), ring));
        let reduced = |c: u64| fold(fold(c, 2 * p), p);
        for (number, (a, b)) in a.iter_mut().zip(b).enumerate() {
            let root = if number % 2 == 0 { roots[number / 2] } else { roots[number / 2].negated() };
            let (weights, wrapped) = (leaf(|n| reduced(a[n])), [leaf(|n| root.times(b[n])), leaf(|n| reduced(b[n]))]);
            let mut sums = [0; LEAF];
            for (shift, &weight) in weights.iter().enumerate() {
                // Hiding the window keeps the compiler from building it out of single words.
                let window = &std::hint::black_box(wrapped.as_flattened())[LEAF - shift..][..LEAF];
                sums.iter_mut().zip(window).for_each(|(sum, &c)| *sum += low_product(weight, c));
            }
            *a = leaf(|n| low.times(sums[n]) + high.times(sums[n] >> 32));
        }
    }
}

vectorised! {
    /// Undoes [`forward`], but for a factor of the number of leaves. Entries go from `0..2p` to `0..p`.
    fn backward(a: &mut [Leaf], roots: &[Multiplier], ring: Modular) {
        let twice = 2 * ring.p();
        for half in (0..a.len().ilog2()).map(|level| 1 << level) {
            for (node, block) in a.chunks_exact_mut(2 * half).enumerate() {
                // This is −1/r for the node's r.
                let root = node.checked_ilog2().map_or(roots[0].negated(), |bit| roots[node ^ ((1 << bit) - 1)]);
                let (low, high) = block.split_at_mut(half);
                for (x, y) in low.iter_mut().zip(high) {
                    let (u, v) = (*x, *y);
                    *x = leaf(|n| fold(u[n] + v[n], twice));
                    *y = leaf(|n| root.times_lazily(v[n] + twice - u[n]));
                }
            }
        }
        a.as_flattened_mut().iter_mut().for_each(|c| *c = fold(*c, ring.p()));
    }
}
