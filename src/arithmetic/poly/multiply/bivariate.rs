//! Products in two variables: in one variable if the product is dense, and otherwise term by term.

use std::collections::HashMap;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::arithmetic::work;
use crate::error::Result;
use crate::limits::{MAX_DENSE_LENGTH, dense_length};

/// Up to this many pairs of terms for each power of y, a short jet is multiplied term by term (benchmark: `formulas`).
const SCHOOLBOOK_PAIRS: u64 = 256;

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

    /// The terms of the product whose total degree is below n.
    pub(crate) fn mul_below(&self, other: &Self, n: u64, k: &Field) -> Result<Self> {
        let (Some(a), Some(b)) = (self.order(), other.order()) else { return Ok(Self::ZERO) };
        let (ours, theirs) = (self.jet(n.saturating_sub(b)), other.jet(n.saturating_sub(a)));
        let (Some(last), Some(other_last)) = (ours.last(), theirs.last()) else { return Ok(Self::ZERO) };
        let (low, end) = (a + b, n.min(last.degree() + other_last.degree() + 1));
        let (width, pairs) = (end.min(self.degree_y() + other.degree_y() + 1), (ours.len() * theirs.len()) as u64);
        if pairs > width.saturating_mul(SCHOOLBOOK_PAIRS) || (end - low).saturating_mul(width) > 8 * pairs {
            let [ours, theirs] = [ours, theirs].map(|terms| Self::from_distinct(terms.to_vec()));
            return Ok(ours.mul(&theirs, k)?.truncated(n));
        }
        let mut sums = vec![Elem::ZERO; ((end - low) * width) as usize];
        for s in ours {
            for t in theirs.iter().take_while(|t| s.degree() + t.degree() < end) {
                k.add_mul(&mut sums[((s.degree() + t.degree() - low) * width + s.j + t.j) as usize], &s.c, &t.c);
            }
        }
        let terms = (0..).zip(sums).filter(|(_, c)| !c.is_zero());
        Ok(Self::from_distinct(terms.map(|(n, c)| Term { i: low + n / width - n % width, j: n % width, c })))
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
