//! A tower modulo p, as linear algebra on words.
//!
//! An element is its n coordinates, and a polynomial is its coefficients one after another, so that
//! n = 1 gives plain word polynomials. The image of a number field may have zero divisors: whatever
//! meets one returns `None`, and the caller takes another prime.

use super::{Elem, Field};
use crate::arithmetic::context::Context;
use crate::arithmetic::linear;
use crate::arithmetic::power::power;
use crate::arithmetic::words::{BLOCK, Modular, add_scaled, combine, div_rem, dot, monic, mul, reduce, sub};
use crate::error::Result;

/// Up to this degree, products and inverses use matrices. Above it they are polynomial arithmetic over
/// the level below, which needs no more room than the elements.
const MATRIX_DEGREE: usize = 64;

#[derive(Clone)]
struct LevelImage {
    /// The degrees over GF(p) below and with this level.
    stride: usize,
    size: usize,
    /// The [`multiples`](Algebra::multiples) of the first power of the generator that needs reducing;
    /// empty above [`MATRIX_DEGREE`].
    overflow: Vec<u64>,
}

#[derive(Clone)]
pub(crate) struct Algebra {
    ring: Modular,
    degree: usize,
    levels: Vec<LevelImage>,
    /// Above [`MATRIX_DEGREE`]: the algebra below the top level, and that level's modulus.
    base: Option<Box<(Algebra, Vec<u64>)>>,
}

impl Algebra {
    /// The image of `k`, unless p divides a denominator of a modulus.
    pub(crate) fn new(k: &Field, ring: Modular) -> Option<Self> {
        let mut algebra = Self { ring, degree: 1, levels: Vec::new(), base: None };
        for level in k.levels() {
            algebra.adjoin(&algebra.image(&level.modulus[..level.degree()])?);
        }
        Some(algebra)
    }

    /// Adjoins a root of the monic polynomial with these lower coefficients.
    pub(crate) fn adjoin(&mut self, lower: &[u64]) {
        let mut overflow = Vec::new();
        if lower.len() <= MATRIX_DEGREE {
            overflow = self.multiples(&self.neg(lower));
        } else {
            self.base = Some(Box::new((self.clone(), [lower, &self.one()].concat())));
        }
        self.levels.push(LevelImage { stride: self.degree, size: lower.len(), overflow });
        self.degree = lower.len();
    }

    pub(crate) fn ring(&self) -> Modular {
        self.ring
    }

    /// The number of words in an element.
    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    /// The coordinates of all these elements, unless p divides a denominator.
    pub(crate) fn image<'a>(&self, elements: impl IntoIterator<Item = &'a Elem>) -> Option<Vec<u64>> {
        let elements = elements.into_iter();
        let mut words = Vec::with_capacity(elements.size_hint().0 * self.degree);
        for c in elements {
            if self.degree == 1 {
                words.push(self.ring.image(c)?);
            } else {
                let start = words.len();
                words.resize(start + self.degree, 0);
                self.write(c, &mut words[start..])?;
            }
        }
        Some(words)
    }

    fn write(&self, c: &Elem, words: &mut [u64]) -> Option<()> {
        if let Elem::Algebraic { level, coefficients } = c {
            let chunks = words.chunks_mut(self.levels[*level as usize - 1].stride);
            return coefficients.iter().zip(chunks).try_for_each(|(c, chunk)| self.write(c, chunk));
        }
        words[0] = self.ring.image(c)?;
        Some(())
    }

    pub(crate) fn one(&self) -> Vec<u64> {
        let mut one = vec![0; self.degree];
        one[0] = 1;
        one
    }

    /// The matrix whose rows are `a` times each basis element, with room after it for [`combine`].
    fn multiples(&self, a: &[u64]) -> Vec<u64> {
        let width = a.len();
        let mut matrix = vec![0; self.degree * width + BLOCK];
        matrix[..width].copy_from_slice(a);
        for &LevelImage { stride, size, ref overflow } in &self.levels {
            for row in stride..size {
                let (done, rest) = matrix.split_at_mut(row * width);
                for (from, to) in done[(row - stride) * width..][..width].chunks(size).zip(rest.chunks_mut(size)) {
                    combine(to, &from[size - stride..], overflow, size, self.ring);
                    to[stride..].iter_mut().zip(from).for_each(|(c, &d)| *c = self.ring.add(*c, d));
                }
            }
        }
        matrix
    }

    /// Adds the element `c` times the polynomial `row` to `sum`, as far as both reach.
    #[inline]
    pub(crate) fn add_scaled(&self, sum: &mut [u64], c: &[u64], row: &[u64]) {
        match (c, row) {
            (&[c], &[d]) if !sum.is_empty() => sum[0] = self.ring.add(sum[0], self.ring.mul(c, d)),
            _ if is_zero(&c[1..]) => add_scaled(sum, c[0], row, self.ring),
            _ => self.add_scaled_algebraic(sum, c, row),
        }
    }

    fn add_scaled_algebraic(&self, sum: &mut [u64], c: &[u64], row: &[u64]) {
        let n = self.degree;
        let pairs = sum.chunks_mut(n).zip(row.chunks(n));
        let (mut matrix, mut product) = (None, vec![0; n]);
        for (sum, d) in pairs {
            if is_zero(&d[1..]) {
                add_scaled(sum, d[0], c, self.ring);
            } else if let Some((base, modulus)) = self.base.as_deref() {
                let [c, d] = [c, d].map(|a| &a[..base.length(a)]);
                add_scaled(sum, 1, &base.div_rem(&base.mul(c, d), modulus).1, self.ring);
            } else {
                combine(&mut product, d, matrix.get_or_insert_with(|| self.multiples(c)), n, self.ring);
                sum.iter_mut().zip(&product).for_each(|(c, &d)| *c = self.ring.add(*c, d));
            }
        }
    }

    /// An element times a polynomial or an element, at the same length.
    pub(crate) fn scale(&self, c: &[u64], a: &[u64]) -> Vec<u64> {
        let mut product = vec![0; a.len()];
        self.add_scaled(&mut product, c, a);
        product
    }

    /// The power of an element.
    pub(crate) fn pow(&self, base: &[u64], exponent: u64) -> Vec<u64> {
        power(&base.to_vec(), exponent, self.one(), |a, b| self.scale(a, b))
    }

    /// The first powers of an element, from 1 on: at least `count` of them.
    pub(crate) fn powers(&self, base: &[u64], count: usize) -> Vec<u64> {
        let mut powers = self.one();
        while powers.len() < count * self.degree {
            let step = self.scale(base, self.leading(&powers));
            powers.extend(self.scale(&step, &powers));
        }
        powers
    }

    /// Σ aₙ·bₙ for two lists of elements, as far as both reach.
    pub(crate) fn dot(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        if self.degree == 1 {
            return vec![dot(a, b, self.ring)];
        }
        let mut sum = vec![0; self.degree];
        a.chunks(self.degree).zip(b.chunks(self.degree)).for_each(|(c, d)| self.add_scaled(&mut sum, c, d));
        sum
    }

    pub(crate) fn neg(&self, a: &[u64]) -> Vec<u64> {
        a.iter().map(|&c| self.ring.neg(c)).collect()
    }

    /// The inverse of an element, if it is a unit.
    pub(crate) fn inv(&self, a: &[u64]) -> Option<Vec<u64>> {
        let mut inverse = match self.base.as_deref() {
            _ if is_zero(&a[1..]) => (a[0] != 0).then(|| vec![self.ring.inv(a[0])])?,
            Some((base, modulus)) => base.inv_modulo(a, modulus)?,
            None => self.inv_by_elimination(a)?,
        };
        inverse.resize(self.degree, 0);
        Some(inverse)
    }

    /// The extended Euclidean algorithm, with `s·a ≡ r` for both pairs `(r, s)`.
    fn inv_modulo(&self, a: &[u64], modulus: &[u64]) -> Option<Vec<u64>> {
        let (mut r, mut s, mut next_r, mut next_s) = (modulus.to_vec(), Vec::new(), a.to_vec(), self.one());
        self.trim(&mut next_r);
        while !next_r.is_empty() {
            let scale = self.inv(self.leading(&next_r))?;
            let (divisor, cofactor) = (self.scale(&scale, &next_r), self.scale(&scale, &next_s));
            let (quotient, remainder) = self.div_rem(&r, &divisor);
            next_s = sub(&s, &self.mul(&quotient, &cofactor), self.ring);
            next_s.resize(next_s.len().next_multiple_of(self.degree), 0);
            (r, s, next_r) = (divisor, cofactor, remainder);
        }
        (r.len() == self.degree).then_some(s)
    }

    /// Solves x·M = 1 for the matrix M of multiples, by Gauss–Jordan elimination.
    fn inv_by_elimination(&self, a: &[u64]) -> Option<Vec<u64>> {
        let (n, ring, matrix) = (self.degree, self.ring, self.multiples(a));
        let equation = |j| (0..n).map(|i| matrix[i * n + j]).chain([u64::from(j == 0)]).collect();
        Some(linear::solve((0..n).map(equation).collect(), &ring, &Context::default()).ok()??.concat())
    }

    /// Drops the zero coefficients at the top of a polynomial.
    pub(crate) fn trim(&self, a: &mut Vec<u64>) {
        a.truncate(self.length(a));
    }

    /// The words of a polynomial up to its last coefficient that is not zero.
    fn length(&self, a: &[u64]) -> usize {
        a.iter().rposition(|&c| c != 0).map_or(0, |top| (top + 1).next_multiple_of(self.degree))
    }

    /// The top coefficient of a polynomial that is not empty.
    pub(crate) fn leading<'a>(&self, a: &'a [u64]) -> &'a [u64] {
        &a[a.len() - self.degree..]
    }

    /// The associate with leading coefficient 1; zero stays zero.
    pub(crate) fn monic(&self, a: &[u64]) -> Option<Vec<u64>> {
        if self.degree == 1 && a.last() != Some(&0) || a.is_empty() {
            return Some(monic(a, self.ring));
        }
        Some(self.scale(&self.inv(self.leading(a))?, a))
    }

    pub(crate) fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        if self.degree == 1 {
            return mul(a, b, self.ring);
        }
        let mut product = vec![0; a.len() + b.len()];
        for (i, c) in a.chunks(self.degree).enumerate() {
            self.add_scaled(&mut product[i * self.degree..], c, b);
        }
        self.trim(&mut product);
        product
    }

    /// The quotient and remainder by a monic polynomial.
    pub(crate) fn div_rem(&self, a: &[u64], divisor: &[u64]) -> (Vec<u64>, Vec<u64>) {
        let n = self.degree;
        if n == 1 {
            return div_rem(a, divisor, self.ring);
        }
        let lower = self.neg(&divisor[..divisor.len() - n]);
        let mut rest = a.to_vec();
        for start in (lower.len()..a.len()).step_by(n).rev() {
            let (low, top) = rest.split_at_mut(start);
            self.add_scaled(&mut low[start - lower.len()..], &top[..n], &lower);
        }
        let quotient = rest.split_off(lower.len().min(a.len()));
        self.trim(&mut rest);
        (quotient, rest)
    }

    /// The monic greatest common divisor; zero if both are zero.
    pub(crate) fn gcd(&self, mut a: Vec<u64>, mut b: Vec<u64>, context: &Context) -> Result<Option<Vec<u64>>> {
        self.trim(&mut a);
        self.trim(&mut b);
        while !b.is_empty() {
            if b.len() * self.degree > 1 << 10 {
                context.check()?;
            }
            if self.degree == 1 {
                reduce(&mut a, &b, self.ring);
            } else {
                let Some(divisor) = self.monic(&b) else { return Ok(None) };
                (a, b) = (self.div_rem(&a, &divisor).1, divisor);
            }
            std::mem::swap(&mut a, &mut b);
            if self.degree == 1 {
                crate::arithmetic::words::halve(&mut a, &mut b, self.ring, context)?;
            }
        }
        Ok(self.monic(&a))
    }
}

#[inline]
fn is_zero(words: &[u64]) -> bool {
    words.iter().all(|&c| c == 0)
}

/// The elements of a finite field with these coordinates.
pub(crate) fn to_elements(words: &[u64], k: &Field) -> Vec<Elem> {
    k.elements(words.iter().map(|&c| Elem::from_residue(c)).collect())
}
