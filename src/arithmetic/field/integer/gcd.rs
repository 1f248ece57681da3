//! The greatest common divisor of large integers.
//!
//! In Lehmer's method the leading words predict a run of Euclid's quotients, which one pass then applies. That takes
//! quadratic time, so huge numbers are first halved by recursion on their leading parts.

use super::Int;
use crate::arithmetic::work;

/// From this many bits on, halving beats Lehmer's passes.
const HALVING_BITS: u64 = 1 << 18;
/// A halving leaves this many bits more than half, so that what was cut off a leading part seldom spoils its quotients.
const SPARE_BITS: u64 = 64;
/// Up to this many leading bits are reduced a word at a time.
const WORD_STEP_BITS: u64 = 2048;

/// The gcd of two integers that are not zero.
pub(super) fn gcd(a: &Int, b: &Int) -> Int {
    if a.bits().min(b.bits()) < HALVING_BITS { lehmer(a, b) } else { by_halving(a, b, HALVING_BITS) }
}

fn by_halving(a: &Int, b: &Int, least_bits: u64) -> Int {
    let mut pair = Pair::sorted([a, b].map(|n| vec![n.clone()]));
    while pair.0[1][0].bits() >= least_bits {
        pair = pair.halved();
        if !pair.0[1][0].is_zero() {
            pair = pair.divided();
        }
    }
    pair.0[0][0].gcd(&pair.0[1][0])
}

/// Two rows whose first entries are a ≥ b ≥ 0; any others record the steps. Each step is a matrix of determinant ±1,
/// so a wrong guess at a quotient costs time, but never changes the gcd.
struct Pair([Vec<Int>; 2]);

impl Pair {
    fn sorted(rows: [Vec<Int>; 2]) -> Self {
        let [upper, lower] = rows.map(|row| if row[0].is_negative() { row.iter().map(|n| -n).collect() } else { row });
        Self(if upper[0] < lower[0] { [lower, upper] } else { [upper, lower] })
    }

    fn times(&self, matrix: [[Int; 2]; 2]) -> Self {
        let [upper, lower] = &self.0;
        Self::sorted(matrix.map(|[p, q]| upper.iter().zip(lower).map(|(u, v)| &(&p * u) + &(&q * v)).collect()))
    }

    /// One step of Euclid's algorithm; b is not zero.
    fn divided(&self) -> Self {
        self.times([[Int::ZERO, Int::ONE], [Int::ONE, -&self.0[0][0].div_rem(&self.0[1][0]).0]])
    }

    /// Reduces until b has about half the bits that a has now.
    fn halved(mut self) -> Self {
        let start = self.0[0][0].bits();
        let goal = start / 2 + SPARE_BITS;
        while self.0[1][0].bits() > goal {
            let bits = self.0[0][0].bits();
            let heads = |kept: u64| self.0.each_ref().map(|row| Int::from(&*row[0].to_big() >> (bits - kept)));
            let kept = (2 * (bits - goal + SPARE_BITS)).min(start / 2);
            let matrix = if start <= WORD_STEP_BITS {
                let [x, y] = heads(64).map(|head| head.to_i128().unwrap_or_default() as u64);
                predict(x, y).map(|matrix| matrix.map(|row| row.map(Int::from)))
            } else {
                let [x, y] = heads(kept);
                let reduced = Self([vec![x, Int::ONE, Int::ZERO], vec![y, Int::ZERO, Int::ONE]]).halved();
                Some(reduced.0.map(|row| [row[1].clone(), row[2].clone()]))
            };
            let next = matrix.map(|matrix| self.times(matrix)).filter(|next| next.0[0][0] < self.0[0][0]);
            self = next.unwrap_or_else(|| self.divided());
        }
        self
    }
}

fn lehmer(a: &Int, b: &Int) -> Int {
    let (mut a, mut b) = (a.limbs(), b.limbs());
    while b.len() > 1 {
        if a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev())).is_lt() {
            std::mem::swap(&mut a, &mut b);
            continue;
        }
        work::count(100 + 2 * a.len());
        b.resize(a.len(), 0);
        let shift = a[a.len() - 1].leading_zeros();
        let head = |n: &[u64]| ((u128::from(n[n.len() - 1]) << 64 | u128::from(n[n.len() - 2])) << shift >> 64) as u64;
        if let Some([[p, q], [r, s]]) = predict(head(&a), head(&b)) {
            let (mut ours, mut theirs) = (0, 0);
            for (x, y) in a.iter_mut().zip(b.iter_mut()) {
                let (wide_x, wide_y) = (i128::from(*x), i128::from(*y));
                ours = (ours >> 64) + i128::from(p) * wide_x + i128::from(q) * wide_y;
                theirs = (theirs >> 64) + i128::from(r) * wide_x + i128::from(s) * wide_y;
                (*x, *y) = (ours as u64, theirs as u64);
            }
        } else {
            a = Int::from_limbs(false, &a).div_rem(&Int::from_limbs(false, &b)).1.limbs();
            std::mem::swap(&mut a, &mut b);
        }
        for n in [&mut a, &mut b] {
            n.truncate(n.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1));
        }
    }
    Int::from_limbs(false, &a).gcd(&Int::from_limbs(false, &b))
}

/// The matrix that takes two numbers with these leading words, x ≥ y, to a later pair of their
/// remainders; `None` if not even one quotient is certain.
fn predict(mut x: u64, mut y: u64) -> Option<[[i64; 2]; 2]> {
    let (mut upper, mut lower) = ([1_i64, 0], [0, 1_i64]);
    while y >> 32 != 0 {
        let (quotient, rest) = ((x / y) as i64, x % y);
        let next = [upper[0] - quotient * lower[0], upper[1] - quotient * lower[1]];
        // Collins's condition: the words that were cut off cannot change this quotient.
        if rest < next[1].unsigned_abs() || y - rest < next[1].abs_diff(lower[1]) {
            break;
        }
        (x, y, upper, lower) = (y, rest, lower, next);
    }
    (upper[1] != 0).then_some([upper, lower])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::random::Random;

    #[test]
    fn halving_matches_lehmer() {
        let random = &mut Random::new(5);
        for _ in 0..150 {
            let [h, u, v] = [40, 150, 150].map(|most| {
                let length = 3 + random.below(most);
                let limb = |_| [0, u64::MAX, random.word(), random.word(), random.word()][random.below(5) as usize];
                Int::from_limbs(length.is_multiple_of(2), &(0..length).map(limb).chain([1]).collect::<Vec<_>>())
            });
            let (a, b) = (&h * &u, &h * &v);
            assert_eq!(by_halving(&a, &b, 300), lehmer(&a, &b), "{a} {b}");
        }
    }
}
