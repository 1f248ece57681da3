//! Products in two variables: in one variable if the product is dense, and otherwise term by term.

use std::collections::HashMap;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::arithmetic::work;
use crate::error::Result;
use crate::limits::{MAX_DENSE_LENGTH, dense_length};

impl Poly2 {
    pub(crate) fn mul(&self, other: &Self, k: &Field) -> Result<Self> {
        let (short, long) = if self.terms().len() <= other.terms().len() { (self, other) } else { (other, self) };
        if let [t] = short.terms() {
            let shifted = long.terms().iter().map(|u| Term { i: t.i + u.i, j: t.j + u.j, c: k.mul(&t.c, &u.c) });
            return Ok(Self::from_distinct(shifted));
        }
        let (ours, theirs) = (self.least_exponents(), other.least_exponents());
        let least = [ours[0] + theirs[0], ours[1] + theirs[1]];
        let width = self.degree_x() + other.degree_x() - least[0] + 1;
        let cells = width.saturating_mul(self.degree_y() + other.degree_y() - least[1] + 1);
        let products = (self.terms().len() * other.terms().len()) as u64;
        if cells.saturating_mul(k.degree() as u64) > MAX_DENSE_LENGTH || 2 * cells > products {
            return self.mul_sparse(other, k);
        }
        k.check()?;
        Ok(Self::unpacked(self.packed(ours, width).mul(&other.packed(theirs, width), k), least, width))
    }

    fn mul_sparse(&self, other: &Self, k: &Field) -> Result<Self> {
        let mut sums: HashMap<_, Elem> = HashMap::new();
        for a in self.terms() {
            k.check()?;
            dense_length(sums.len() as u64)?;
            work::count(20 * other.terms().len());
            for b in other.terms() {
                k.add_mul(sums.entry((a.i + b.i, a.j + b.j)).or_default(), &a.c, &b.c);
            }
        }
        Ok(Self::from_distinct(sums.into_iter().map(|((i, j), c)| Term { i, j, c })))
    }

    /// Kronecker's substitution x = t, y = t^`width`, after division by the monomial with exponents `least`.
    pub(in crate::arithmetic) fn packed(&self, least: [u64; 2], width: u64) -> Poly {
        let position = |term: &Term| (term.i - least[0] + (term.j - least[1]) * width) as usize;
        let mut coefficients = vec![Elem::ZERO; self.terms().iter().map(position).max().map_or(0, |top| top + 1)];
        self.terms().iter().for_each(|term| coefficients[position(term)] = term.c.clone());
        Poly::new(coefficients)
    }

    /// Undoes [`packed`](Self::packed).
    pub(in crate::arithmetic) fn unpacked(packed: Poly, least: [u64; 2], width: u64) -> Self {
        let terms = (0..).zip(packed.into_coefficients()).filter(|(_, c)| !c.is_zero());
        Self::from_distinct(terms.map(|(n, c)| Term { i: least[0] + n % width, j: least[1] + n / width, c }))
    }
}
