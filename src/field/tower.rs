//! Arithmetic above the prime field: polynomials in a generator, reduced by its modulus.

use super::{Elem, Field};

impl Field {
    /// The coordinates over the prime field, in the basis of monomials in the generators, with the
    /// lowest generator's exponent changing fastest.
    pub(crate) fn coordinates(&self, a: &Elem) -> Vec<Elem> {
        let mut flat = vec![Elem::ZERO; self.degree()];
        self.flatten(a, &mut flat);
        flat
    }

    /// The element with these [`coordinates`](Self::coordinates); missing ones are zero.
    pub(crate) fn element(&self, coordinates: &[Elem]) -> Elem {
        self.assemble(self.height(), coordinates)
    }

    /// The elements whose coordinates follow one another.
    pub(crate) fn elements(&self, coordinates: Vec<Elem>) -> Vec<Elem> {
        if self.height() == 0 {
            return coordinates;
        }
        coordinates.chunks(self.degree()).map(|chunk| self.element(chunk)).collect()
    }

    fn stride(&self, level: u32) -> usize {
        self.levels[..level as usize - 1].iter().map(|level| level.degree()).product()
    }

    fn flatten(&self, a: &Elem, flat: &mut [Elem]) {
        match a {
            Elem::Algebraic { level, coefficients } => {
                for (c, chunk) in coefficients.iter().zip(flat.chunks_mut(self.stride(*level))) {
                    self.flatten(c, chunk);
                }
            }
            _ => flat[0] = a.clone(),
        }
    }

    fn assemble(&self, level: u32, flat: &[Elem]) -> Elem {
        if level == 0 {
            return flat.first().cloned().unwrap_or_default();
        }
        let chunks = flat.chunks(self.stride(level));
        Elem::from_coefficients(level, chunks.map(|chunk| self.assemble(level - 1, chunk)).collect())
    }

    /// The value at the generator of `level` of a polynomial of any degree over the levels below.
    pub(crate) fn reduce(&self, level: u32, mut polynomial: Vec<Elem>) -> Elem {
        let modulus = &self.levels[level as usize - 1].modulus;
        let degree = modulus.len() - 1;
        while polynomial.len() > degree {
            let top = polynomial.pop().unwrap_or_default();
            let start = polynomial.len() - degree;
            for (c, m) in polynomial[start..].iter_mut().zip(modulus) {
                self.sub_mul(c, &top, m);
            }
        }
        Elem::from_coefficients(level, polynomial)
    }

    pub(super) fn add_assign_algebraic(&self, a: &mut Elem, b: &Elem) {
        let level = a.level().max(b.level());
        let mut sum = match std::mem::take(a) {
            Elem::Algebraic { level: own, coefficients } if own == level => coefficients.into_vec(),
            lower => vec![lower],
        };
        let addend = b.coefficients(level);
        if sum.len() < addend.len() {
            sum.reserve_exact(addend.len() - sum.len());
            sum.resize(addend.len(), Elem::ZERO);
        }
        for (c, d) in sum.iter_mut().zip(addend) {
            self.add_assign(c, d);
        }
        *a = Elem::from_coefficients(level, sum);
    }

    pub(super) fn mul_algebraic(&self, a: &Elem, b: &Elem) -> Elem {
        let level = a.level().max(b.level());
        let (a, b) = (a.coefficients(level), b.coefficients(level));
        let mut product = vec![Elem::ZERO; a.len() + b.len() - 1];
        for (i, c) in a.iter().enumerate() {
            for (sum, d) in product[i..].iter_mut().zip(b) {
                self.add_mul(sum, c, d);
            }
        }
        self.reduce(level, product)
    }

    /// The extended Euclidean algorithm against the modulus, with `s·a ≡ r` for both pairs `(r, s)`.
    pub(super) fn inv_algebraic(&self, a: &Elem) -> Elem {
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
