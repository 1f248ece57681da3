//! Integer polynomials modulo a prime power.

use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{Poly, series};

/// Division by Newton's iteration pays once both the divisor and the quotient are this long.
const NEWTON_LENGTH: usize = 64;

/// The ring (Z/m)\[t\]. Its results have coefficients between −m/2 and m/2.
pub(super) struct Residues<'a> {
    pub(super) modulus: Int,
    half: Int,
    /// The field Q, which does the arithmetic before each reduction.
    pub(super) k: &'a Field,
}

impl<'a> Residues<'a> {
    pub(super) fn new(modulus: Int, k: &'a Field) -> Self {
        Self { half: modulus.div_rem(&2_u64.into()).0, modulus, k }
    }

    pub(super) fn reduce_integer(&self, n: &Int) -> Int {
        let mut rest = n.div_rem(&self.modulus).1;
        if rest.bits() >= self.half.bits() && rest.abs() > self.half {
            if rest.is_negative() {
                rest += &self.modulus;
            } else {
                rest -= &self.modulus;
            }
        }
        rest
    }

    pub(super) fn reduce(&self, f: &Poly) -> Poly {
        f.coefficients().iter().map(|c| Elem::Int(self.reduce_integer(c.integer()))).collect()
    }

    pub(super) fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        self.reduce(&a.mul(b, self.k))
    }

    fn mul_low(&self, a: &Poly, b: &Poly, n: usize) -> Poly {
        self.reduce(&a.truncated(n).mul_low(&b.truncated(n), n, self.k))
    }

    /// The remainder by a monic divisor.
    pub(super) fn remainder(&self, f: &Poly, divisor: &Poly) -> Poly {
        let n = divisor.degree();
        let multiple = self.quotient(f, divisor).truncated(n).mul_low(divisor, n, self.k);
        self.reduce(&f.truncated(n).sub(&multiple, self.k))
    }

    /// The quotient by a monic divisor.
    pub(super) fn quotient(&self, f: &Poly, divisor: &Poly) -> Poly {
        let (n, length) = (divisor.degree(), f.len().saturating_sub(divisor.degree()));
        if n.min(length) >= NEWTON_LENGTH {
            let reversed = |g: &Poly, length: usize| (0..length).rev().map(|i| g.coefficient(i).clone()).collect();
            let inverse = series::inverse(
                &reversed(divisor, n + 1),
                &Elem::ONE,
                length,
                &|a, b, n| self.mul_low(a, b, n),
                self.k,
            );
            return reversed(&self.mul_low(&reversed(f, f.len()), &inverse, length), length);
        }
        let mut quotient = vec![Int::ZERO; length];
        for i in (0..length).rev() {
            let mut known = Int::ZERO;
            for (q, d) in quotient[i + 1..].iter().zip(divisor.coefficients()[..n].iter().rev()) {
                known.add_mul(q, d.integer());
            }
            quotient[i] = self.reduce_integer(&(f.coefficient(i + n).integer() - &known));
        }
        quotient.into_iter().map(Elem::Int).collect()
    }
}
