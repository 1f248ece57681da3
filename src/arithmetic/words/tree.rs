//! Chinese remaindering for many polynomials modulo p, along the tree of their products.

use super::{Modular, add, div_rem, mul, xgcd};
use crate::arithmetic::context::Context;
use crate::error::Result;

type Polynomials = Vec<Vec<u64>>;

pub(crate) struct ProductTree {
    /// The moduli, the products of their pairs, and so on up to a single one.
    levels: Vec<Polynomials>,
    /// Modulo each modulus, the inverse of the product of the others.
    weights: Polynomials,
    ring: Modular,
}

impl ProductTree {
    /// The `moduli` are coprime and not constant, and there is at least one.
    pub(crate) fn new(moduli: Polynomials, ring: Modular, context: &Context) -> Result<Self> {
        let mut levels = vec![moduli];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            context.check()?;
            let product = |pair: &[Vec<u64>]| pair.get(1).map_or(pair[0].clone(), |other| mul(&pair[0], other, ring));
            levels.push(level.chunks(2).map(product).collect());
        }
        let mut others = vec![vec![1]];
        for level in levels.iter().rev().skip(1) {
            context.check()?;
            let outside = |n: usize| match level.get(n ^ 1) {
                Some(sibling) => div_rem(&mul(&others[n / 2], sibling, ring), &level[n], ring).1,
                None => others[n / 2].clone(),
            };
            others = (0..level.len()).map(outside).collect();
        }
        let weights = others.iter().zip(&levels[0]).map(|(product, modulus)| xgcd(product, modulus, ring).1).collect();
        Ok(Self { levels, weights, ring })
    }

    /// The polynomial of least degree with these remainders.
    pub(crate) fn combine<'a>(
        &self,
        remainders: impl Iterator<Item = &'a [u64]>,
        context: &Context,
    ) -> Result<Vec<u64>> {
        let ring = self.ring;
        let weighted =
            |((rest, weight), modulus): ((_, &Vec<u64>), &Vec<u64>)| div_rem(&mul(rest, weight, ring), modulus, ring).1;
        let mut sums: Polynomials = remainders.zip(&self.weights).zip(&self.levels[0]).map(weighted).collect();
        for level in &self.levels {
            context.check()?;
            let sum = |(sums, moduli): (&[Vec<u64>], &[Vec<u64>])| match (sums, moduli) {
                ([a, b], [m, n]) => add(&mul(a, n, ring), &mul(b, m, ring), ring),
                _ => sums[0].clone(),
            };
            sums = sums.chunks(2).zip(level.chunks(2)).map(sum).collect();
        }
        Ok(sums.swap_remove(0))
    }
}
