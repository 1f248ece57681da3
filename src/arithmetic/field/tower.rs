//! Arithmetic above the prime field: polynomials in a generator, reduced by its modulus.

use smallvec::SmallVec;

use super::{Elem, Field};
use crate::arithmetic::work;

/// The most slots for an unreduced product: enough for eight quadratic levels.
const MAX_SPAN: usize = 1 << 13;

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

    /// The basis over the prime field to which the coordinates refer.
    pub(crate) fn basis(&self) -> Vec<Elem> {
        (0..self.degree()).map(|i| self.element(&[vec![Elem::ZERO; i], vec![Elem::ONE]].concat())).collect()
    }

    /// Distinct elements for distinct n below the size of the field.
    pub(crate) fn nth_element(&self, n: u64) -> Elem {
        match self.characteristic() {
            0 => self.integer(n),
            p => {
                let quotients = std::iter::successors(Some(n), |n| Some(n / p)).take(self.degree());
                self.element(&quotients.map(|n| Elem::from_residue(n % p)).collect::<Vec<_>>())
            }
        }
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

    /// Applies `operation`, a sum or a difference, to each coefficient of `a` and `b`.
    pub(super) fn combine_algebraic(&self, a: &mut Elem, b: &Elem, operation: impl Fn(&mut Elem, &Elem)) {
        work::count(30);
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
        sum.iter_mut().zip(addend).filter(|(_, d)| !d.is_zero()).for_each(|(c, d)| operation(c, d));
        *a = Elem::from_coefficients(level, sum);
    }

    pub(super) fn mul_algebraic(&self, a: &Elem, b: &Elem) -> Elem {
        work::count(50);
        let (a, b) = if a.level() >= b.level() { (a, b) } else { (b, a) };
        let level = a.level();
        if b.level() < level {
            return Elem::from_coefficients(level, a.coefficients(level).iter().map(|c| self.mul(c, b)).collect());
        }
        let Some(span) = self.span(level).filter(|&span| span <= 32 || span <= 16 * a.terms() * b.terms()) else {
            return self.mul_by_levels(a.coefficients(level), b.coefficients(level), level);
        };
        let [(a, ours), (b, theirs)] = [a, b].map(|c| self.clear_denominators(std::slice::from_ref(c)));
        let mut slots: SmallVec<[Elem; 9]> = std::iter::repeat_n(Elem::ZERO, span).collect();
        self.accumulate(&mut slots, &a[0], &b[0]);
        let mut product = self.collapse(level, &mut slots);
        self.restore_denominator(std::slice::from_mut(&mut product), &ours * &theirs);
        product
    }

    /// The schoolbook product, reduced at every level. It suits sparse elements of tall towers.
    pub(super) fn mul_by_levels(&self, a: &[Elem], b: &[Elem], level: u32) -> Elem {
        let mut product = vec![Elem::ZERO; a.len() + b.len() - 1];
        for (i, c) in a.iter().enumerate() {
            for (sum, d) in product[i..].iter_mut().zip(b) {
                self.add_mul(sum, c, d);
            }
        }
        self.reduce(level, product)
    }

    /// The number of slots for an unreduced product of two elements of `level`: one for each monomial
    /// in the generators, the lowest changing fastest. `None` if a tall tower would need too many.
    pub(crate) fn span(&self, level: u32) -> Option<usize> {
        let span = self.slots(level);
        (level <= 2 || span <= MAX_SPAN).then_some(span)
    }

    #[inline]
    fn slots(&self, level: u32) -> usize {
        level.checked_sub(1).map_or(1, |index| self.levels[index as usize].span)
    }

    /// Writes the coordinates of `a` into its slots.
    pub(crate) fn spread(&self, a: &Elem, slots: &mut [Elem]) {
        match a {
            Elem::Algebraic { level, coefficients } => {
                let step = self.slots(level - 1);
                coefficients.iter().enumerate().for_each(|(n, c)| self.spread(c, &mut slots[n * step..]));
            }
            _ => slots[0] = a.clone(),
        }
    }

    /// Adds the unreduced product to the slots.
    fn accumulate(&self, slots: &mut [Elem], a: &Elem, b: &Elem) {
        let (a, b) = if a.level() >= b.level() { (a, b) } else { (b, a) };
        if b.is_zero() {
            return;
        }
        if a.level() <= 1 {
            for (n, d) in b.coefficients(1).iter().enumerate() {
                slots[n..].iter_mut().zip(a.coefficients(1)).for_each(|(sum, c)| self.add_mul(sum, c, d));
            }
            return;
        }
        let step = self.slots(a.level() - 1);
        for (n, c) in a.coefficients(a.level()).iter().enumerate() {
            self.accumulate(&mut slots[n * step..], c, b);
        }
    }

    /// The element that the slots stand for, which are used up. Each power of the generator is itself
    /// reduced only once, when nothing more can be added to it.
    pub(crate) fn collapse(&self, level: u32, slots: &mut [Elem]) -> Elem {
        if level == 0 {
            return std::mem::take(&mut slots[0]);
        }
        let (extension, step) = (&self.levels[level as usize - 1], self.slots(level - 1));
        if level > 1 && slots[step..extension.span].iter().all(Elem::is_zero) {
            return self.collapse(level - 1, slots);
        }
        let degree = extension.degree();
        for shift in (0..degree - 1).rev() {
            let top = self.collapse(level - 1, &mut slots[(shift + degree) * step..]);
            for (n, c) in extension.overflow.iter().enumerate().take_while(|_| !top.is_zero()) {
                match level {
                    1 => self.add_mul(&mut slots[shift + n], &top, c),
                    _ => self.accumulate(&mut slots[(shift + n) * step..], &top, c),
                }
            }
        }
        Elem::from_coefficients(level, (0..degree).map(|n| self.collapse(level - 1, &mut slots[n * step..])).collect())
    }
}
