//! Subresultants over a prime field that has too few points, from their values at the points of its quadratic extension.
//!
//! The value at a + b·√r gives the remainder modulo (x − a)² − r·b².

use super::sequence::{Arithmetic, Quadratic, remainder_sequence};
use super::subresultant::{gather, in_montgomery_form};
use super::vector::kernel;
use super::{LANES, Lanes, Ring};
use crate::arithmetic::context::Context;
use crate::arithmetic::field::Modular;
use crate::arithmetic::words::ProductTree;
use crate::error::Result;

/// Whether the extension of this field has twice the points that `length` coefficients take.
pub(crate) fn has_enough_points(length: usize, prime: Modular) -> bool {
    prime.p() > 2 && prime.p() >> 29 == 0 && prime.p() * (prime.p() - 1) / 2 >= (length + 2 * LANES) as u64
}

/// The coefficients of 1, y, …, yʲ in the j-th subresultant, each of which has at most `length` coefficients.
/// The field [has enough points](has_enough_points). `None` if the remainder sequence is special at too many of them.
pub(crate) fn by_conjugates(
    rows: &[Vec<Vec<u64>>; 2],
    j: usize,
    length: usize,
    prime: Modular,
    context: &Context,
) -> Result<Option<Vec<Vec<u64>>>> {
    let (ring, p) = (&Ring::new([prime; LANES], context), prime.p());
    let r = (2..p).find(|&r| prime.pow(r, p / 2) != 1).unwrap_or(p - 1);
    let (words, residue) = (in_montgomery_form(rows, prime), ring.residues([r; LANES]));
    let batch = |n: usize| {
        context.check()?;
        let index = |lane: usize| (n * LANES + lane) as u64;
        let [a, b] = [std::array::from_fn(|lane| index(lane) % p), std::array::from_fn(|lane| 1 + index(lane) / p)];
        let (values, divisor) =
            at_points(ring, [&words[0], &words[1]], [ring.residues(a), ring.residues(b)], &residue, j);
        let (values, [c, d]) =
            (values.iter().map(|value| value.map(|c| ring.words(c))), divisor.map(|c| ring.words(c)));
        let (values, mut found) = (values.collect::<Vec<_>>(), Vec::new());
        for lane in (0..LANES).filter(|&lane| [c[lane], d[lane]] != [0; 2]) {
            let [a, b, c, d] = [a, b, c, d].map(|words: [u64; LANES]| words[lane]);
            let norm = |u: u64, v: u64| prime.sub(prime.mul(u, u), prime.mul(r, prime.mul(v, v)));
            let (inverse, step) = (prime.inv(norm(c, d)), prime.inv(b));
            // The value is (u + v·√r)/(c + d·√r), and √r is (x − a)/b.
            let remainder = |[u, v]: &[[u64; LANES]; 2]| {
                let rational =
                    prime.mul(prime.sub(prime.mul(u[lane], c), prime.mul(r, prime.mul(v[lane], d))), inverse);
                let slope =
                    prime.mul(prime.sub(prime.mul(v[lane], c), prime.mul(u[lane], d)), prime.mul(inverse, step));
                [prime.sub(rational, prime.mul(slope, a)), slope]
            };
            let modulus = vec![norm(a, b), prime.neg(prime.add(a, a)), 1];
            found.push((modulus, values.iter().map(remainder).collect::<Vec<_>>()));
        }
        Ok(found)
    };
    let (batches, work) = ((p * (p - 1) / 2) as usize / LANES, 2 * rows[0].len() * rows[1].len());
    let Some(found) = gather(length.div_ceil(2), batches, work, context, batch)? else { return Ok(None) };
    let (moduli, remainders): (Vec<_>, Vec<_>) = found.into_iter().unzip();
    let tree = ProductTree::new(moduli, prime, context)?;
    (0..=j).map(|n| tree.combine(remainders.iter().map(|all| &all[n][..]), context)).collect::<Result<_>>().map(Some)
}

kernel! {
    /// A multiple of the j-th subresultant at `x`, and what to divide it by.
    fn at_points(ops, rows: [&[Vec<u32>]; 2], x: [Lanes; 2], r: &Lanes, j: usize) -> (Vec<[Lanes; 2]>, [Lanes; 2]) {
        let field = Quadratic { ops, r: *r };
        let (mut powers, mut power, mut pair) = ([Vec::new(), Vec::new()], field.one(), [Vec::new(), Vec::new()]);
        for (values, rows) in pair.iter_mut().zip(rows) {
            for row in rows {
                while powers[0].len() < row.len() {
                    powers[0].push(power[0]);
                    powers[1].push(power[1]);
                    power = field.mul(power, x);
                }
                let mut value = [Lanes::ZERO; 2];
                for (part, powers) in value.iter_mut().zip(&powers) {
                    let powers = &powers[..row.len()];
                    *part = ops.sum(row.len(), |n| Lanes::splat(row[n].into()), |n| powers[n]);
                }
                values.push(value);
            }
        }
        let divisor = remainder_sequence(field, &mut pair, j);
        (std::mem::take(&mut pair[0]), divisor)
    }
}
