//! Inverses above the prime field.

use super::{Algebra, Elem, Field, Lift, to_elements};
use crate::arithmetic::context::Context;
use crate::arithmetic::words::small_primes;
use crate::error::Result;

/// Up to this degree over Q, the fractions in Euclid's algorithm cost less than many primes.
const EUCLID_DEGREE: usize = 4;

impl Field {
    /// As [`inv`](Self::inv), but stops at the deadline: in a large field an inverse can take minutes.
    pub(crate) fn try_inv(&self, a: &Elem) -> Result<Elem> {
        let level = a.level();
        if level == 0 {
            return Ok(self.inv(a));
        }
        let scale = self.primitive_scale([a]);
        if !scale.is_one() {
            return Ok(self.mul(&self.try_inv(&self.mul(a, &scale))?, &scale));
        }
        if let ([c, d], [m, n, _]) = (a.coefficients(level), &self.levels[level as usize - 1].modulus[..]) {
            // The conjugate of c + d·t, for a root of t² + n·t + m, over the norm.
            let conjugate = self.sub(c, &self.mul(d, n));
            let mut norm = self.mul(c, &conjugate);
            self.add_mul(&mut norm, &self.mul(d, d), m);
            let inverse = self.try_inv(&norm)?;
            let coefficients = vec![self.mul(&conjugate, &inverse), self.mul(&self.neg(d), &inverse)];
            return Ok(Elem::from_coefficients(level, coefficients));
        }
        self.subfield(level).inv_by_primes(a)?.map_or_else(|| self.inv_by_euclid(a), Ok)
    }

    /// The result of `work` in this field with no deadline. Nothing but the deadline can make that work fail.
    pub(crate) fn untimed<T>(&self, work: impl FnOnce(&Self) -> Result<T>) -> T {
        let context = Context { deadline: None, meter: None, cancel: None, ..self.context.clone() };
        work(&self.with_context(context)).unwrap_or_else(|error| unreachable!("{error}"))
    }

    /// The inverse by linear algebra on words, where that is the faster.
    fn inv_by_primes(&self, a: &Elem) -> Result<Option<Elem>> {
        let image = |ring| {
            let algebra = Algebra::new(self, ring)?;
            algebra.inv(&algebra.image([a])?)
        };
        if let Some(ring) = self.modular {
            return Ok(image(ring).and_then(|words| to_elements(&words, self).pop()));
        }
        if self.degree() <= EUCLID_DEGREE || a.coefficients(a.level()).len() == 2 && self.height() == 1 {
            return Ok(None);
        }
        let mut lift = Lift::new();
        for ring in small_primes() {
            self.check()?;
            let Some(words) = image(ring) else { continue };
            let guess = lift.push(&words, ring, self).and_then(|mut guess| guess.pop());
            if let Some(inverse) = guess.filter(|b| self.mul(a, b).is_one()) {
                return Ok(Some(inverse));
            }
        }
        Ok(None)
    }

    /// The extended Euclidean algorithm against the modulus, with `s·a ≡ r` for both pairs `(r, s)`.
    fn inv_by_euclid(&self, a: &Elem) -> Result<Elem> {
        let level = a.level();
        let (mut r, mut s) = (self.levels[level as usize - 1].modulus.clone(), Vec::new());
        let (mut next_r, mut next_s) = (a.coefficients(level).to_vec(), vec![Elem::ONE]);
        loop {
            let scale = self.try_inv(&next_r[next_r.len() - 1])?;
            next_r.iter_mut().chain(&mut next_s).for_each(|c| *c = self.mul(c, &scale));
            if next_r.len() == 1 {
                return Ok(Elem::from_coefficients(level, next_s));
            }
            while r.len() >= next_r.len() {
                self.check()?;
                let shift = r.len() - next_r.len();
                let top = r.pop().unwrap_or_default();
                s.resize(s.len().max(shift + next_s.len()), Elem::ZERO);
                r[shift..].iter_mut().zip(&next_r).for_each(|(c, d)| self.sub_mul(c, &top, d));
                s[shift..].iter_mut().zip(&next_s).for_each(|(c, d)| self.sub_mul(c, &top, d));
            }
            // The modulus is irreducible, so a remainder is never zero.
            while r.last().is_some_and(Elem::is_zero) {
                r.pop();
            }
            std::mem::swap(&mut r, &mut next_r);
            std::mem::swap(&mut s, &mut next_s);
        }
    }
}
