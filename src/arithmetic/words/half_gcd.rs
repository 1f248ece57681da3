//! Many steps of Euclid's algorithm at once (Knuth and Schönhage): the upper halves decide the first half of the quotients.
//!
//! Every matrix here is invertible, so it keeps the gcd however far it has come.

use super::{Modular, add, add_scaled, div_rem, mul, trim};
use crate::arithmetic::context::Context;
use crate::error::Result;

/// From this length on, [`halve`] beats single steps, for a narrow and a wide prime (benchmark: `giants`).
const LONG: [usize; 2] = [6_000, 1_000];
/// Below this length the recursion ends.
const SHORT: [usize; 2] = [400, 100];

type Pair = [Vec<u64>; 2];
/// By its columns.
type Matrix = [Pair; 2];

/// Replaces two remainders in a row by later ones, of about half the length, if they are long enough for that to pay.
pub(crate) fn halve(a: &mut Vec<u64>, b: &mut Vec<u64>, ring: Modular, context: &Context) -> Result<()> {
    if b.len() >= LONG[usize::from(!ring.is_narrow())] && a.len() > b.len() {
        [*a, *b] = apply(&quotients(a, b, ring, context)?, [a, b], ring);
    }
    Ok(())
}

/// The matrix of the steps that bring the degree of `b` below half that of `a`, which is the longer.
fn quotients(a: &[u64], b: &[u64], ring: Modular, context: &Context) -> Result<Matrix> {
    let (half, mut matrix) = (a.len() / 2, [[vec![1], Vec::new()], [Vec::new(), vec![1]]]);
    let mut pair = [a.to_vec(), b.to_vec()];
    let is_long = a.len() >= SHORT[usize::from(!ring.is_narrow())];
    if is_long && b.len() > half {
        context.check()?;
        matrix = quotients(&a[half..], &b[half..], ring, context)?;
        pair = apply(&matrix, [a, b], ring);
    }
    while pair[1].len() > half {
        let (quotient, remainder) = div_rem(&pair[0], &pair[1], ring);
        pair = [std::mem::take(&mut pair[1]), remainder];
        for [upper, lower] in &mut matrix {
            let product = mul(&quotient, lower, ring);
            upper.resize(upper.len().max(product.len()), 0);
            add_scaled(upper, ring.neg(1), &product, ring);
            trim(upper);
            std::mem::swap(upper, lower);
        }
        if is_long && pair[1].len() > half {
            let cut = 2 * half + 1 - pair[0].len();
            let later = quotients(&pair[0][cut..], &pair[1][cut..], ring, context)?;
            return Ok(matrix.map(|[upper, lower]| apply(&later, [&upper, &lower], ring)));
        }
    }
    Ok(matrix)
}

fn apply([left, right]: &Matrix, [a, b]: [&[u64]; 2], ring: Modular) -> Pair {
    [0, 1].map(|row| add(&mul(&left[row], a, ring), &mul(&right[row], b, ring), ring))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::random::Random;
    use crate::arithmetic::words::{gcd, reduce};

    #[test]
    fn half_of_the_steps_end_where_single_steps_do() {
        let random = &mut Random::new(1);
        for ring in [2, 3, 32003, (1 << 61) - 1].map(Modular::new) {
            // Small primes and gaps between the terms make long quotients.
            for (length, common, gap) in [(90, 1, 1), (401, 30, 1), (900, 700, 1), (1300, 2, 7), (1000, 1, 333)] {
                let mut draw = |length: u64| -> Vec<u64> {
                    (1..length).map(|n| random.below(ring.p()) * u64::from(n % gap == 0)).chain([1]).collect()
                };
                let shared = draw(common);
                let [a, b] = [length, length - 1 - gap].map(|length| mul(&draw(length), &shared, ring));
                let fast = apply(&quotients(&a, &b, ring, &Context::default()).unwrap(), [&a, &b], ring);
                let mut plain = [a.clone(), b.clone()];
                while plain[1].len() > a.len() / 2 {
                    let [upper, lower] = &mut plain;
                    reduce(upper, lower, ring);
                    plain.swap(0, 1);
                }
                assert!(fast == plain && gcd(&fast[0], &fast[1], ring) == gcd(&a, &b, ring), "{ring:?} {length}");
            }
        }
    }
}
