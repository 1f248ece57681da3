//! From residues in lanes back to integers.

use super::{LANES, Lanes, Mask, Ring};
use crate::arithmetic::field::Int;

/// Up to this many batches, schoolbook sums beat a tree of products.
const SCHOOLBOOK_BATCHES: usize = 32;

/// The Chinese remainder theorem for the sound lanes of some batches: a value is Σ rₚ·wₚ·M/p modulo M.
pub(crate) struct Basis<'a> {
    rings: Vec<&'a Ring>,
    /// The wₚ, as plain words; zero in a lane that is left out.
    weights: Vec<Lanes>,
    /// The primes, with 1 for those left out.
    moduli: Vec<[u64; LANES]>,
    tree: Tree,
}

struct Tree {
    product: Int,
    node: Node,
}

enum Node {
    /// For each pair of lanes, the limbs of the product of all other primes.
    Leaf(Vec<Vec<u64>>),
    Halves(Box<[Tree; 2]>),
}

impl<'a> Basis<'a> {
    pub(crate) fn new(batches: impl IntoIterator<Item = (&'a Ring, Mask)>) -> Self {
        let sound = |ring: &Ring, mask: Mask| std::array::from_fn(|n| if mask >> n & 1 == 1 { ring.p.0[n] } else { 1 });
        let (rings, moduli): (Vec<_>, Vec<_>) =
            batches.into_iter().map(|(ring, mask)| (ring, sound(ring, mask))).unzip();
        let tree = Tree::new(&moduli);
        let weight = |(ring, own): (&&Ring, &[u64; LANES])| {
            Lanes(std::array::from_fn(|n| {
                // M modulo p² is p times what M/p is modulo p.
                let (p, prime) = (own[n], ring.primes[n]);
                if p == 1 { 0 } else { prime.inv(tree.product.residue(super::Modular::new(p * p)) / p) }
            }))
        };
        let weights = rings.iter().zip(&moduli).map(weight).collect();
        Self { rings, weights, moduli, tree }
    }

    pub(crate) fn modulus(&self) -> &Int {
        &self.tree.product
    }

    /// Makes every later value that of `factor` times the residues.
    pub(crate) fn scale(&mut self, factor: &Int) {
        self.weights
            .iter_mut()
            .zip(&self.rings)
            .for_each(|(weight, ring)| *weight = ring.mul(*weight, ring.image(factor)));
    }

    /// The integer of least size with one residue for each batch.
    pub(crate) fn value(&self, residues: impl Iterator<Item = Lanes>) -> Int {
        let mut pairs = Vec::with_capacity(self.rings.len() * LANES / 2);
        for (n, residue) in residues.enumerate() {
            let (r, p) = (self.rings[n].mul(residue, self.weights[n]).0, &self.moduli[n]);
            pairs.extend((0..LANES).step_by(2).map(|i| r[i] * p[i + 1] + r[i + 1] * p[i]));
        }
        let rest = self.tree.sum(&pairs).div_rem(self.modulus()).1;
        if rest.bits() + 1 < self.modulus().bits() {
            return rest;
        }
        let other = self.modulus() - &rest;
        if other < rest { -&other } else { rest }
    }
}

impl Tree {
    fn new(moduli: &[[u64; LANES]]) -> Self {
        if moduli.len() > SCHOOLBOOK_BATCHES {
            let (low, high) = moduli.split_at(moduli.len() / 2);
            let halves = [Self::new(low), Self::new(high)];
            return Self { product: &halves[0].product * &halves[1].product, node: Node::Halves(Box::new(halves)) };
        }
        let pairs: Vec<Int> = moduli.as_flattened().chunks(2).map(|pair| (pair[0] * pair[1]).into()).collect();
        let product = pairs.iter().fold(Int::ONE, |product, pair| &product * pair);
        let cofactors = pairs.iter().map(|pair| product.div_exact(pair).limbs().to_vec()).collect();
        Self { product, node: Node::Leaf(cofactors) }
    }

    /// The sum of each word times the product of the primes outside its pair.
    fn sum(&self, pairs: &[u64]) -> Int {
        match &self.node {
            Node::Halves(halves) => {
                let (low, high) = pairs.split_at(pairs.len() / (LANES / 2) / 2 * (LANES / 2));
                let mut sum = &halves[0].sum(low) * &halves[1].product;
                sum.add_mul(&halves[1].sum(high), &halves[0].product);
                sum
            }
            Node::Leaf(cofactors) => {
                let mut limbs = vec![0; self.product.bits() as usize / 64 + 3];
                for (&word, cofactor) in pairs.iter().zip(cofactors) {
                    let (low, high) = limbs.split_at_mut(cofactor.len());
                    let mut carry = 0;
                    for (limb, &c) in low.iter_mut().zip(cofactor) {
                        let wide = u128::from(word) * u128::from(c) + u128::from(*limb) + u128::from(carry);
                        (*limb, carry) = (wide as u64, (wide >> 64) as u64);
                    }
                    for limb in high {
                        let (sum, overflows) = limb.overflowing_add(carry);
                        (*limb, carry) = (sum, overflows.into());
                    }
                }
                Int::from_limbs(false, &limbs)
            }
        }
    }
}
