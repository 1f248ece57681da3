//! Polynomials in lanes, and their residues modulo a monic one. The time is quadratic in the degree.

use super::vector::kernel;
use super::{Lanes, Mask, Ring, trim};
use crate::arithmetic::context::Context;
use crate::error::Result;

/// Long loops look at the clock once in so many rounds.
pub(super) const CHECK_PERIOD: usize = 256;

impl Ring {
    pub(crate) fn product(&self, a: &[Lanes], b: &[Lanes]) -> Result<Vec<Lanes>> {
        match (a, b) {
            ([], _) | (_, []) => Ok(Vec::new()),
            ([c], other) | (other, [c]) => Ok(self.scaled(other, *c)),
            _ => convolve(self, &a.iter().rev().copied().collect::<Vec<_>>(), b, &self.context),
        }
    }
}

kernel! {
    fn convolve(ops, reversed: &[Lanes], b: &[Lanes], context: &Context) -> Result<Vec<Lanes>> {
        let top = reversed.len() - 1;
        let mut product = Vec::with_capacity(top + b.len());
        for n in 0..top + b.len() {
            if n % CHECK_PERIOD == CHECK_PERIOD - 1 {
                context.check()?;
            }
            product.push(ops.dot(&reversed[top.saturating_sub(n)..], &b[n.saturating_sub(top)..]));
        }
        Ok(product)
    }
}

/// The ring of polynomials modulo one of positive degree.
pub(crate) struct Quotient<'a> {
    pub(crate) ring: &'a Ring,
    /// The lanes in which the modulus keeps its degree.
    pub(crate) sound: Mask,
    pub(super) monic: Vec<Lanes>,
    /// Its lower coefficients, negated and from the top down.
    overflow: Vec<Lanes>,
}

impl<'a> Quotient<'a> {
    pub(crate) fn new(modulus: &[Lanes], ring: &'a Ring) -> Self {
        let leading = modulus[modulus.len() - 1];
        let monic = if leading == ring.one { modulus.to_vec() } else { ring.scaled(modulus, ring.inverse(leading)) };
        let mut overflow = ring.scaled(&monic[..monic.len() - 1], ring.integer(-1));
        overflow.reverse();
        Self { ring, sound: leading.support(), monic, overflow }
    }

    pub(crate) fn degree(&self) -> usize {
        self.overflow.len()
    }

    /// The remainder, with the quotient above it.
    pub(super) fn divided(&self, mut a: Vec<Lanes>) -> Result<Vec<Lanes>> {
        if a.len() > self.degree() {
            divide(self.ring, &mut a, &self.overflow, &self.ring.context)?;
        }
        Ok(a)
    }

    pub(crate) fn reduce(&self, a: Vec<Lanes>) -> Result<Vec<Lanes>> {
        let mut rest = self.divided(a)?;
        rest.truncate(self.degree());
        trim(&mut rest);
        Ok(rest)
    }

    pub(crate) fn mul(&self, a: &[Lanes], b: &[Lanes]) -> Result<Vec<Lanes>> {
        self.reduce(self.ring.product(a, b)?)
    }

    /// The inverse of a remainder, and the sound lanes in which it was found.
    pub(crate) fn inverse(&self, a: &[Lanes]) -> Result<(Vec<Lanes>, Mask)> {
        let (constant, cofactor) = euclid(self.ring, &self.monic, a, &self.ring.context)?;
        Ok((self.ring.scaled(&cofactor, self.ring.inverse(constant)), self.sound & constant.support()))
    }
}

kernel! {
    fn divide(ops, a: &mut [Lanes], overflow: &[Lanes], context: &Context) -> Result<()> {
        let degree = overflow.len();
        for n in (0..a.len()).rev() {
            if n % CHECK_PERIOD == CHECK_PERIOD - 1 {
                context.check()?;
            }
            let first = degree.max(n + 1);
            a[n] = ops.add(a[n], ops.dot(&a[first..], &overflow[first - n - 1..]));
        }
        Ok(())
    }
}

kernel! {
    /// A constant c and a polynomial s with s·a ≡ c. That holds in every lane, whatever the degrees there.
    fn euclid(ops, modulus: &[Lanes], a: &[Lanes], context: &Context) -> Result<(Lanes, Vec<Lanes>)> {
        let (mut upper, mut lower) = ((modulus.to_vec(), Vec::new()), (a.to_vec(), vec![ops.one]));
        trim(&mut lower.0);
        while lower.0.len() > 1 {
            if lower.0.len() % CHECK_PERIOD == 0 {
                context.check()?;
            }
            let leading = lower.0[lower.0.len() - 1];
            while let Some(shift) = upper.0.len().checked_sub(lower.0.len()) {
                let top = ops.neg(upper.0[upper.0.len() - 1]);
                upper.1.resize(upper.1.len().max(shift + lower.1.len()), Lanes::ZERO);
                for (sum, addend) in [(&mut upper.0, &lower.0), (&mut upper.1, &lower.1)] {
                    let (below, rest) = sum.split_at_mut(shift);
                    let (beside, above) = rest.split_at_mut(addend.len());
                    for (c, &d) in beside.iter_mut().zip(addend) {
                        *c = ops.mul2(*c, leading, d, top);
                    }
                    for c in below.iter_mut().chain(above) {
                        *c = ops.mul(*c, leading);
                    }
                }
                trim(&mut upper.0);
            }
            std::mem::swap(&mut upper, &mut lower);
        }
        Ok((lower.0.first().copied().unwrap_or_default(), lower.1))
    }
}
