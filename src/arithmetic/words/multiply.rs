//! Products modulo p.

use super::Modular;
use super::kernel::{BLOCK, Sums, combine, dot};
use super::{narrow_ntt, ntt, trimmed};
use crate::arithmetic::work;

/// From this length of the shorter factor on, transforms modulo wide primes win, for each prime that they need.
const NTT_LENGTH_NARROW: usize = 900;
const NTT_LENGTH_WIDE: usize = 90;
/// Below this length of the shorter factor no transform wins, so none is costed.
const NARROW_NTT_LENGTH: usize = 64;

pub(crate) fn mul(a: &[u64], b: &[u64], ring: Modular) -> Vec<u64> {
    mul_low(a, b, usize::MAX, ring)
}

/// The product modulo tⁿ.
pub(crate) fn mul_low(a: &[u64], b: &[u64], n: usize, ring: Modular) -> Vec<u64> {
    work::priced(product_work(a, b, n, ring), || by_length(a, b, n, ring))
}

/// The work of [`mul_low`], by the schoolbook's method or by transforms.
pub(crate) fn product_work(a: &[u64], b: &[u64], n: usize, ring: Modular) -> usize {
    let (a, b) = (a.len().min(n), b.len().min(n));
    let butterflies = (a + b) * (a + b + 1).ilog2() as usize;
    40 + a + b + if ring.is_narrow() { (a * b / 16).min(butterflies) } else { (a * b / 2).min(4 * butterflies) }
}

fn by_length(a: &[u64], b: &[u64], n: usize, ring: Modular) -> Vec<u64> {
    let (a, b) = (&a[..a.len().min(n)], &b[..b.len().min(n)]);
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.is_empty() {
        return Vec::new();
    }
    let n = n.min(a.len() + b.len() - 1);
    let cutoff = if ring.is_narrow() { NTT_LENGTH_NARROW } else { NTT_LENGTH_WIDE };
    let products = || a.len() * b.len() - (a.len() + b.len() - n).pow(2) / 2;
    let is_long = ring.is_narrow() && short.len() >= NARROW_NTT_LENGTH;
    trimmed(if is_long && narrow_ntt::cost([a.len(), b.len()], ring).is_some_and(|cost| cost < products()) {
        narrow_ntt::mul_low(a, b, n, ring)
    } else if short.len() >= cutoff * ntt::primes_needed(short.len(), ring) {
        ntt::mul_low(a, b, n, ring)
    } else if short.len() <= 4 {
        by_rows(short, long, n, ring)
    } else if ring.is_narrow() {
        by_blocks(short, long, n, ring)
    } else {
        by_columns(short, long, n, ring)
    })
}

fn by_rows(a: &[u64], b: &[u64], n: usize, ring: Modular) -> Vec<u64> {
    let mut sums = Sums::new(n, ring);
    a.iter().enumerate().for_each(|(i, &c)| sums.add(i, c, b));
    sums.finish()
}

fn by_columns(a: &[u64], b: &[u64], n: usize, ring: Modular) -> Vec<u64> {
    let reversed: Vec<_> = a.iter().rev().copied().collect();
    let top = a.len() - 1;
    (0..n).map(|m| dot(&reversed[top.saturating_sub(m)..], &b[m.saturating_sub(top)..], ring)).collect()
}

/// The product is `a`, reversed, times the matrix whose rows are the windows of `b`.
fn by_blocks(a: &[u64], b: &[u64], n: usize, ring: Modular) -> Vec<u64> {
    let mut buffer = Vec::with_capacity(a.len() + b.len() + 3 * BLOCK);
    buffer.extend(a.iter().rev());
    buffer.extend([0; BLOCK]);
    buffer.extend(b);
    buffer.extend([0; 2 * BLOCK]);
    let (reversed, padded) = buffer.split_at(a.len());
    let mut product = vec![0; n];
    for (start, block) in (0..).step_by(BLOCK).zip(product.chunks_mut(BLOCK)) {
        // Only a[low..high] meets a coefficient of b in this block.
        let (low, high) = ((start + 1_usize).saturating_sub(b.len()), a.len().min(start + block.len()));
        combine(block, &reversed[a.len() - high..a.len() - low], &padded[BLOCK + start + 1 - high..], 1, ring);
    }
    product
}
