//! Arithmetic in GF(q)\[t\]/(f). A polynomial is the flat list of its coefficients' coordinates over GF(p).

use crate::arithmetic::context::Context;
use crate::arithmetic::poly::modular::{self, Algebra, Modulus, Sums};
use crate::arithmetic::power::try_power;
use crate::error::{Error, Result};

/// The most words in a table of powers for composition.
const MAX_TABLE: usize = 1 << 21;

/// The polynomials over a finite field.
#[derive(Clone, Copy)]
pub(super) struct Polynomials<'a> {
    pub(super) field: &'a Algebra,
    pub(super) context: &'a Context,
}

impl Polynomials<'_> {
    /// The degree, taken as 0 for zero.
    pub(super) fn degree(self, a: &[u64]) -> usize {
        (a.len() / self.field.degree()).saturating_sub(1)
    }

    pub(super) fn t(self) -> Vec<u64> {
        let mut t = vec![0; 2 * self.field.degree()];
        t[self.field.degree()] = 1;
        t
    }

    /// The polynomial with these words: its top coefficient is whole, and not zero.
    pub(super) fn tidy(self, words: Vec<u64>) -> Vec<u64> {
        let mut words = modular::trimmed(words);
        words.resize(words.len().next_multiple_of(self.field.degree()), 0);
        words
    }

    pub(super) fn add(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.tidy(modular::add(a, b, self.field.ring()))
    }

    pub(super) fn sub(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.tidy(modular::sub(a, b, self.field.ring()))
    }

    /// The monic greatest common divisor.
    pub(super) fn gcd(self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        let gcd = self.field.gcd(a.to_vec(), b.to_vec(), self.context)?;
        gcd.ok_or_else(|| Error::Internal("a modulus is reducible".into()))
    }

    /// The products of `a` with the field's basis. Any multiple of `a` by a constant is their combination over
    /// GF(p), which is what the vector kernels do fastest.
    fn multiples(self, a: &[u64]) -> impl Iterator<Item = Vec<u64>> {
        let n = self.field.degree();
        (0..n).map(move |i| self.field.scale(&(0..n).map(|j| u64::from(i == j)).collect::<Vec<_>>(), a))
    }
}

/// The residues modulo a monic polynomial of positive degree.
pub(super) struct Quotient<'a> {
    ring: Polynomials<'a>,
    degree: usize,
    divisor: Divisor,
}

enum Divisor {
    OverPrimeField(Modulus),
    /// The polynomial's [`multiples`](Polynomials::multiples).
    OverExtension(Vec<Vec<u64>>),
    /// Of lower degree than the field, so that multiples would cost more than they save.
    Short(Vec<u64>),
}

/// A residue h, prepared for composition: the multiples of its first powers, and the next power.
pub(super) struct Powers {
    rows: Vec<Vec<u64>>,
    top: Vec<u64>,
}

impl<'a> Quotient<'a> {
    pub(super) fn new(f: &[u64], ring: Polynomials<'a>) -> Self {
        let divisor = match ring.field.degree() {
            1 => Divisor::OverPrimeField(Modulus::new(f, ring.field.ring())),
            n if ring.degree(f) < n => Divisor::Short(f.to_vec()),
            _ => Divisor::OverExtension(ring.multiples(f).collect()),
        };
        Self { ring, degree: ring.degree(f), divisor }
    }

    pub(super) fn mul(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        self.ring.context.check()?;
        let divisor = match &self.divisor {
            Divisor::OverPrimeField(modulus) => return Ok(modulus.mul(a, b)),
            Divisor::Short(f) => return Ok(self.ring.field.div_rem(&self.ring.field.mul(a, b), f).1),
            Divisor::OverExtension(multiples) => multiples,
        };
        let (n, prime) = (divisor.len(), self.ring.field.ring());
        let mut sums = Sums::new(a.len() + b.len(), prime);
        for (j, row) in self.ring.multiples(b).enumerate() {
            a.chunks(n).enumerate().for_each(|(i, c)| sums.add(i * n, c[j], &row));
        }
        // Multiple j of a monic divisor clears coordinate j of the top coefficient, and leaves the others.
        for word in (self.degree * n..a.len() + b.len()).rev() {
            let c = sums.get(word);
            if c != 0 {
                sums.add((word / n - self.degree) * n, prime.neg(c), &divisor[word % n]);
            }
        }
        Ok(self.ring.tidy(sums.finish()))
    }

    pub(super) fn pow(&self, base: &[u64], exponent: u64) -> Result<Vec<u64>> {
        try_power(&base.to_vec(), exponent, self.ring.field.one(), |a, b| self.mul(a, b))
    }

    /// The q-th power.
    pub(super) fn frobenius(&self, a: &[u64]) -> Result<Vec<u64>> {
        (0..self.ring.field.degree()).try_fold(a.to_vec(), |power, _| self.pow(&power, self.ring.field.ring().p()))
    }

    /// As many powers of `h` as make `uses` compositions with it cheapest.
    pub(super) fn powers(&self, h: &[u64], uses: usize) -> Result<Powers> {
        let room = MAX_TABLE / (self.degree * self.ring.field.degree().pow(2));
        let mut powers = Powers { rows: self.ring.multiples(&self.ring.field.one()).collect(), top: h.to_vec() };
        for _ in 1..(self.degree * uses).isqrt().min(self.degree).min(room) {
            powers.rows.extend(self.ring.multiples(&powers.top));
            powers.top = self.mul(&powers.top, h)?;
        }
        Ok(powers)
    }

    /// The residue a(h), by Brent and Kung's method.
    pub(super) fn compose(&self, a: &[u64], h: &Powers) -> Result<Vec<u64>> {
        a.chunks(h.rows.len()).rev().try_fold(Vec::new(), |high, block| {
            let mut sums = Sums::new(self.degree * self.ring.field.degree(), self.ring.field.ring());
            if !high.is_empty() {
                sums.add(0, 1, &self.mul(&high, &h.top)?);
            }
            block.iter().zip(&h.rows).for_each(|(&c, row)| sums.add(0, c, row));
            Ok(self.ring.tidy(sums.finish()))
        })
    }
}
