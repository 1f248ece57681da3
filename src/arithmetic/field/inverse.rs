//! Inverses above the prime field.

use super::{Algebra, Elem, Field, Lift, to_elements};
use crate::arithmetic::words::small_primes;

/// Up to this degree over Q, the fractions in Euclid's algorithm cost less than many primes.
const EUCLID_DEGREE: usize = 4;

impl Field {
    pub(super) fn inv_algebraic(&self, a: &Elem) -> Elem {
        let level = a.level();
        let scale = self.primitive_scale([a]);
        if !scale.is_one() {
            return self.mul(&self.inv_algebraic(&self.mul(a, &scale)), &scale);
        }
        if let ([c, d], [m, n, _]) = (a.coefficients(level), &self.levels[level as usize - 1].modulus[..]) {
            // The conjugate of c + d·t, for a root of t² + n·t + m, over the norm.
            let conjugate = self.sub(c, &self.mul(d, n));
            let mut norm = self.mul(c, &conjugate);
            self.add_mul(&mut norm, &self.mul(d, d), m);
            let inverse = self.inv(&norm);
            let coefficients = vec![self.mul(&conjugate, &inverse), self.mul(&self.neg(d), &inverse)];
            return Elem::from_coefficients(level, coefficients);
        }
        self.subfield(level).inv_by_primes(a).unwrap_or_else(|| self.inv_by_euclid(a))
    }

    /// The inverse by linear algebra on words, where that is the faster.
    fn inv_by_primes(&self, a: &Elem) -> Option<Elem> {
        let image = |ring| {
            let algebra = Algebra::new(self, ring)?;
            algebra.inv(&algebra.image([a])?)
        };
        if let Some(ring) = self.modular {
            return to_elements(&image(ring)?, self).pop();
        }
        if self.degree() <= EUCLID_DEGREE || a.coefficients(a.level()).len() == 2 && self.height() == 1 {
            return None;
        }
        let mut lift = Lift::new();
        small_primes().find_map(|ring| lift.push(&image(ring)?, ring, self)?.pop().filter(|b| self.mul(a, b).is_one()))
    }

    /// The extended Euclidean algorithm against the modulus, with `s·a ≡ r` for both pairs `(r, s)`.
    fn inv_by_euclid(&self, a: &Elem) -> Elem {
        let level = a.level();
        let (mut r, mut s) = (self.levels[level as usize - 1].modulus.clone(), Vec::new());
        let (mut next_r, mut next_s) = (a.coefficients(level).to_vec(), vec![Elem::ONE]);
        loop {
            let scale = self.inv(&next_r[next_r.len() - 1]);
            next_r.iter_mut().chain(&mut next_s).for_each(|c| *c = self.mul(c, &scale));
            if next_r.len() == 1 {
                return Elem::from_coefficients(level, next_s);
            }
            while r.len() >= next_r.len() {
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
