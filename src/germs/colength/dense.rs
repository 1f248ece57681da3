//! Local standard bases modulo a prime, on rows of words.
//!
//! For coprime α and β, the monomials of weight αi + βj below αβ all differ in weight. So x = t^α, y = t^β turns a
//! jet into a series in t, its leading monomial into its order, and a step of a division into one row operation.

use num_integer::Integer;

use super::buchberger::{Basis, Reduction, leading_ideal};
use super::staircase::{Exponents, Staircase, Weights};
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::{Field, Modular};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::poly::modular::{Sums, add_scaled, trimmed};
use crate::error::Result;

/// The longest row. About half of its places are monomials, and a basis has at most some hundreds of rows.
const LONGEST_ROW: u128 = 1 << 19;
/// Starting a row operation costs as much as so many words of it.
const WORDS_PER_START: u64 = 64;

/// The monomials below a weight, in a local order.
pub(super) struct Layout {
    pub(super) weights: Weights,
    /// The monomial of each weight. A weight that none has keeps the coefficient 0, and is never looked up.
    monomials: Vec<[u32; 2]>,
}

impl Layout {
    /// The weights, near a multiple of `rough`, whose layout holds the monomials of rough weight below `depth`;
    /// `None` if the rows would be too long. For the degree, they break ties by the least power of y.
    pub(super) fn weights_for(rough: Weights, depth: u128) -> Option<Weights> {
        let Weights(a, b) = rough;
        let area = u128::from(a) * u128::from(b);
        let least =
            Some(depth.div_ceil(area).max(1)).filter(|&n| n.saturating_pow(2).saturating_mul(area) <= LONGEST_ROW)?;
        (least as u64..).map(|n| Weights(a * n, b * n + 1)).find(|Weights(alpha, beta)| alpha.gcd(beta) == 1)
    }

    /// `weights` come from [`weights_for`](Self::weights_for).
    pub(super) fn new(weights: Weights) -> Self {
        let (alpha, beta) = (weights.0 as usize, weights.1 as usize);
        let mut monomials = vec![[0, 0]; alpha * beta];
        for j in 0..alpha {
            for (i, place) in monomials[j * beta..].iter_mut().step_by(alpha).enumerate() {
                *place = [i as u32, j as u32];
            }
        }
        Self { weights, monomials }
    }

    pub(super) fn ceiling(&self) -> u128 {
        self.monomials.len() as u128
    }

    /// The staircase below `ceiling` of the images of the generators, and the words of work that it took; `None` if
    /// some coefficient has no image.
    pub(super) fn staircase(
        &self,
        generators: &[Poly2],
        ceiling: u128,
        embedding: &Embedding,
        k: &Field,
    ) -> Result<Option<(Staircase, u64)>> {
        let mut rows = Vec::with_capacity(generators.len());
        for f in generators {
            let mut words = vec![0; ceiling as usize];
            for term in f.jet(ceiling.div_ceil(self.weights.0.min(self.weights.1).into()) as u64) {
                let weight = self.weights.of([term.i, term.j]);
                if weight < ceiling {
                    let Some(image) = embedding.image(&term.c) else { return Ok(None) };
                    words[weight as usize] = image;
                }
            }
            if let Some(start) = words.iter().position(|&c| c != 0) {
                words.drain(..start);
                rows.push(DensePoly { leading: self.monomial(start), words: trimmed(words) });
            }
        }
        let mut dense = Dense { layout: self, ring: embedding.ring, work: 0, k };
        let staircase = leading_ideal(&mut dense, rows, self.weights, Some(ceiling))?;
        Ok(Some((staircase, dense.work)))
    }

    fn monomial(&self, weight: usize) -> Exponents {
        self.monomials[weight].map(u64::from)
    }
}

/// The coefficients from the leading monomial on. In the basis, the first is 1.
struct DensePoly {
    leading: Exponents,
    words: Vec<u64>,
}

struct Dense<'a> {
    layout: &'a Layout,
    ring: Modular,
    work: u64,
    k: &'a Field,
}

impl Reduction for Dense<'_> {
    type Polynomial = DensePoly;

    fn leading(f: &DensePoly) -> Exponents {
        f.leading
    }

    fn reduce(&mut self, f: &DensePoly, lift: u64, basis: &Basis<DensePoly>) -> Result<Option<DensePoly>> {
        let (layout, ring) = (self.layout, self.ring);
        let start = layout.weights.of([f.leading[0], f.leading[1] + lift]) as usize;
        let length = basis.ceiling.unwrap_or(layout.ceiling()) as usize - start;
        let mut sums = Sums::new(length, ring);
        sums.add(0, 1, &f.words);
        for n in 0..length {
            if n % 1024 == 0 {
                self.k.check()?;
            }
            let c = sums.get(n);
            if c == 0 {
                continue;
            }
            let leading = layout.monomial(start + n);
            let Some(divisor) = basis.staircase.divisor(leading) else {
                let mut words = vec![0; length - n];
                add_scaled(&mut words, ring.inv(c), &sums.finish()[n..], ring);
                return Ok(Some(DensePoly { leading, words: trimmed(words) }));
            };
            let row = &basis.polynomials[divisor].words;
            sums.add(n, ring.neg(c), row);
            self.work += WORDS_PER_START + row.len().min(length - n) as u64;
        }
        Ok(None)
    }
}
