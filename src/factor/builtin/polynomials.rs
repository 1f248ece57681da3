//! What Cantor–Zassenhaus needs of GF(q)\[t\]: on plain words for a prime q, and on [`Poly`] otherwise.

use crate::error::Result;
use crate::field::{Field, Modular};
use crate::poly::{Poly, modular};
use crate::random::Random;

/// The polynomials over a finite field.
pub(crate) trait Polynomials: Copy {
    type Poly: Clone;
    /// A polynomial prepared for many reductions.
    type Modulus;

    /// The p and e with q = pᵉ.
    fn order(self) -> (u64, usize);
    /// The degree, taken as 0 for zero.
    fn degree(a: &Self::Poly) -> usize;
    fn monomial(degree: usize) -> Self::Poly;
    fn random(self, length: usize, random: &mut Random) -> Self::Poly;
    fn add(self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;
    fn sub(self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;
    fn div_rem(self, a: &Self::Poly, divisor: &Self::Poly) -> (Self::Poly, Self::Poly);
    /// The monic greatest common divisor.
    fn gcd(self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly>;
    fn modulus(self, f: &Self::Poly) -> Self::Modulus;
    fn mul_mod(self, a: &Self::Poly, b: &Self::Poly, modulus: &Self::Modulus) -> Self::Poly;
    /// The sum of the `terms`, weighted by the coefficients of `a` from `start` on.
    fn combine(self, a: &Self::Poly, start: usize, terms: &[Self::Poly]) -> Self::Poly;
}

impl Polynomials for Modular {
    type Poly = Vec<u64>;
    type Modulus = modular::Modulus;

    fn order(self) -> (u64, usize) {
        (self.p(), 1)
    }

    fn degree(a: &Vec<u64>) -> usize {
        a.len().saturating_sub(1)
    }

    fn monomial(degree: usize) -> Vec<u64> {
        (0..=degree).map(|n| u64::from(n == degree)).collect()
    }

    fn random(self, length: usize, random: &mut Random) -> Vec<u64> {
        modular::trimmed((0..length).map(|_| random.below(self.p())).collect())
    }

    fn add(self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        modular::add(a, b, self)
    }

    fn sub(self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        modular::sub(a, b, self)
    }

    fn div_rem(self, a: &Vec<u64>, divisor: &Vec<u64>) -> (Vec<u64>, Vec<u64>) {
        modular::div_rem(a, divisor, self)
    }

    fn gcd(self, a: &Vec<u64>, b: &Vec<u64>) -> Result<Vec<u64>> {
        Ok(modular::gcd(a, b, self))
    }

    fn modulus(self, f: &Vec<u64>) -> modular::Modulus {
        modular::Modulus::new(f, self)
    }

    fn mul_mod(self, a: &Vec<u64>, b: &Vec<u64>, modulus: &modular::Modulus) -> Vec<u64> {
        modulus.mul(a, b)
    }

    fn combine(self, a: &Vec<u64>, start: usize, terms: &[Vec<u64>]) -> Vec<u64> {
        let mut sums = modular::Sums::new(terms.iter().map(Vec::len).max().unwrap_or(0), self);
        a.iter().skip(start).zip(terms).for_each(|(&c, term)| sums.add(0, c, term));
        modular::trimmed(sums.finish())
    }
}

impl Polynomials for &Field {
    type Poly = Poly;
    type Modulus = Poly;

    fn order(self) -> (u64, usize) {
        (self.characteristic(), Field::degree(self))
    }

    fn degree(a: &Poly) -> usize {
        a.degree()
    }

    fn monomial(degree: usize) -> Poly {
        Poly::one().raised(degree)
    }

    fn random(self, length: usize, random: &mut Random) -> Poly {
        (0..length).map(|_| Field::random(self, random, 0)).collect()
    }

    fn add(self, a: &Poly, b: &Poly) -> Poly {
        a.add(b, self)
    }

    fn sub(self, a: &Poly, b: &Poly) -> Poly {
        a.sub(b, self)
    }

    fn div_rem(self, a: &Poly, divisor: &Poly) -> (Poly, Poly) {
        a.div_rem(divisor, self)
    }

    fn gcd(self, a: &Poly, b: &Poly) -> Result<Poly> {
        a.gcd(b, self)
    }

    fn modulus(self, f: &Poly) -> Poly {
        f.clone()
    }

    fn mul_mod(self, a: &Poly, b: &Poly, modulus: &Poly) -> Poly {
        a.mul(b, self).div_rem(modulus, self).1
    }

    fn combine(self, a: &Poly, start: usize, terms: &[Poly]) -> Poly {
        let weighted = a.coefficients().iter().skip(start).zip(terms);
        weighted.fold(Poly::ZERO, |sum, (c, term)| sum.add(&term.scale(c, self), self))
    }
}
