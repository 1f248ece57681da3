//! Standard bases on lists of terms, in the exact arithmetic of any field.

use std::cmp::Ordering;

use super::buchberger::{Basis, Reduction, leading_ideal};
use super::staircase::{Exponents, Staircase, Weights};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Term};
use crate::error::Result;
use crate::limits::Limit;

/// A common factor of the coefficients is removed after so many scalings: a gcd costs several products.
const SCALINGS_PER_CONTENT: u32 = 8;

/// The staircase below `ceiling` in the local order that is led by the least weight, then the least power of y.
///
/// Each word of each term that is written counts against `steps`. At zero it fails with [`Limit::StandardBasis`].
pub(super) fn local(
    generators: &[Poly2],
    weights: Weights,
    ceiling: u128,
    steps: &mut u64,
    k: &Field,
) -> Result<Staircase> {
    Sparse { weights, is_local: true, steps, k }.staircase(generators, Some(ceiling))
}

/// The staircase of a Gröbner basis in the order that is led by the highest degree, then the least power of y.
/// `steps` is as in [`local`].
pub(crate) fn global(generators: &[Poly2], steps: &mut u64, k: &Field) -> Result<Staircase> {
    Sparse { weights: Weights::DEGREE, is_local: false, steps, k }.staircase(generators, None)
}

/// A polynomial is its terms, the leading one first. In the basis, its leading coefficient is 1 or, in
/// characteristic 0, the positive integer that clears all denominators.
struct Sparse<'a> {
    weights: Weights,
    is_local: bool,
    steps: &'a mut u64,
    k: &'a Field,
}

impl Sparse<'_> {
    fn staircase(&mut self, generators: &[Poly2], ceiling: Option<u128>) -> Result<Staircase> {
        let weights = self.weights;
        let sorted = generators.iter().map(|f| {
            let mut terms: Vec<_> = shifted(f.terms(), [0, 0], weights, ceiling).map(owned).collect();
            terms.sort_by(|a, b| self.compare([a.i, a.j], [b.i, b.j]));
            terms
        });
        let sorted = sorted.filter(|terms| !terms.is_empty()).collect();
        leading_ideal(self, sorted, weights, ceiling)
    }

    fn compare(&self, a: Exponents, b: Exponents) -> Ordering {
        let by_weight = self.weights.of(a).cmp(&self.weights.of(b));
        if self.is_local { by_weight } else { by_weight.reverse() }.then(a[1].cmp(&b[1]))
    }

    /// Cancels term `at` of `h` by a multiple of `g`. Returns whether `h` had to be scaled.
    fn cancel(&mut self, h: &mut Vec<Term>, at: usize, g: &[Term], ceiling: Option<u128>) -> Result<bool> {
        let k = self.k;
        k.check()?;
        let (scale, factor) = match (h[at].c.as_int(), g[0].c.as_int()) {
            (Some(ours), Some(theirs)) if !theirs.is_one() => {
                let common = ours.gcd(theirs);
                (Elem::Int(theirs.div_exact(&common)), Elem::Int(-&ours.div_exact(&common)))
            }
            _ => (g[0].c.clone(), k.neg(&h[at].c)),
        };
        let shift = [h[at].i - g[0].i, h[at].j - g[0].j];
        if !scale.is_one() {
            h.iter_mut().for_each(|term| term.c = k.mul(&term.c, &scale));
        }
        let mut ours = h.split_off(at).into_iter().skip(1).peekable();
        h.reserve(ours.len() + g.len());
        for ([i, j], c) in shifted(&g[1..], shift, self.weights, ceiling) {
            while let Some(term) = ours.next_if(|term| self.compare([term.i, term.j], [i, j]).is_lt()) {
                h.push(term);
            }
            let mut term = ours.next_if(|term| [term.i, term.j] == [i, j]).unwrap_or(Term { i, j, c: Elem::ZERO });
            k.add_mul(&mut term.c, &factor, c);
            if !term.c.is_zero() {
                h.push(term);
            }
        }
        h.extend(ours);

        let words = |c: &Elem| 1 + c.bits() / 64;
        let written = h[if scale.is_one() { at } else { 0 }..].iter().map(|term| words(&term.c)).sum::<u64>();
        let cost = (1 + written).saturating_mul(words(&scale) * k.degree() as u64);
        *self.steps = self.steps.checked_sub(cost).ok_or(Limit::StandardBasis)?;
        Ok(!scale.is_one())
    }

    fn scale(&self, h: &mut [Term], factor: &Elem) {
        if !factor.is_one() {
            h.iter_mut().for_each(|term| term.c = self.k.mul(&term.c, factor));
        }
    }

    fn remove_content(&self, h: &mut [Term]) {
        self.scale(h, &self.k.primitive_scale(h.iter().map(|term| &term.c)));
    }

    fn normalised(&self, mut h: Vec<Term>) -> Vec<Term> {
        let (i, j) = (h[0].i, h[0].j);
        // A monomial times a unit.
        if self.is_local && h.iter().all(|term| term.i >= i && term.j >= j) {
            return vec![Term { i, j, c: Elem::ONE }];
        }
        let factor = match h[0].c.as_int() {
            Some(n) if self.k.characteristic() == 0 => self.k.integer(if n.is_negative() { -1_i64 } else { 1 }),
            _ => self.k.inv(&h[0].c),
        };
        self.scale(&mut h, &factor);
        self.remove_content(&mut h);
        h
    }
}

impl Reduction for Sparse<'_> {
    type Polynomial = Vec<Term>;

    fn leading(f: &Vec<Term>) -> Exponents {
        [f[0].i, f[0].j]
    }

    fn reduce(&mut self, f: &Vec<Term>, lift: u64, basis: &Basis<Vec<Term>>) -> Result<Option<Vec<Term>>> {
        let mut h: Vec<_> = shifted(f, [0, lift], self.weights, basis.ceiling).map(owned).collect();
        let (mut at, mut scalings) = (0, 0);
        while let Some(term) = h.get(at) {
            match basis.staircase.divisor([term.i, term.j]) {
                Some(n) => scalings += u32::from(self.cancel(&mut h, at, &basis.polynomials[n], basis.ceiling)?),
                // Reducing a tail keeps the coefficients small, but under a local order it turns it into a series.
                None if self.is_local => break,
                None => at += 1,
            }
            if scalings == SCALINGS_PER_CONTENT {
                self.remove_content(&mut h);
                scalings = 0;
            }
        }
        Ok((!h.is_empty()).then(|| self.normalised(h)))
    }
}

/// The terms times a monomial, as far as they stay below the ceiling.
fn shifted(
    terms: &[Term],
    [i, j]: Exponents,
    weights: Weights,
    ceiling: Option<u128>,
) -> impl Iterator<Item = (Exponents, &Elem)> {
    let moved = terms.iter().map(move |term| ([term.i + i, term.j + j], &term.c));
    moved.filter(move |&(monomial, _)| ceiling.is_none_or(|top| weights.of(monomial) < top))
}

fn owned(([i, j], c): (Exponents, &Elem)) -> Term {
    Term { i, j, c: c.clone() }
}
