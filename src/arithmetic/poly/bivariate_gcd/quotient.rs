//! Exact division in two variables.

use std::collections::BTreeMap;

use super::images::Images;
use super::{SMALL_GRID, cells};
use crate::arithmetic::context::within_limits;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::divide::screening_prime;
use crate::arithmetic::poly::modular::{Algebra, add_scaled};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::Result;
use crate::limits::{Limit, dense_length};

/// The x at which a division is screened. Any residue that is unlikely to be special will do.
const LINE: u64 = 1_234_567_891;

/// The products of words that a sparse method may still spend before it counts as filled in.
pub(super) struct Allowance(u64);

impl Allowance {
    pub(super) fn new(f: &Poly2, g: &Poly2) -> Self {
        let size = |f: &Poly2| f.terms().iter().map(weight).sum::<u64>();
        Self(size(f).saturating_mul(size(g)).saturating_mul(8).saturating_add(1 << 16).min(1 << 24))
    }

    /// Pays for `count` products with `term`.
    pub(super) fn spend(&mut self, term: &Term, count: usize) -> Result<(), Limit> {
        // Exponents must stay clear of overflow as well.
        let left = self.0.checked_sub(weight(term) * count as u64).filter(|_| term.degree() >> 60 == 0);
        self.0 = left.ok_or(Limit::WorkingSize)?;
        Ok(())
    }
}

fn weight(term: &Term) -> u64 {
    1 + term.c.bits() / 64
}

impl Poly2 {
    /// The quotient by a divisor that is not zero, if the division leaves no remainder.
    pub(crate) fn checked_div(&self, divisor: &Self, k: &Field) -> Result<Option<Self>> {
        if self.is_zero() {
            return Ok(Some(Self::ZERO));
        }
        let (degrees, theirs) = (self.degrees(), divisor.degrees());
        if theirs[0] > degrees[0] || theirs[1] > degrees[1] {
            return Ok(None);
        }
        let count = self.terms().len() as u64;
        // A short divisor takes few products for each term, and a dense division several for each cell.
        let is_short = divisor.terms().len() == 1 || count * divisor.terms().len() as u64 <= cells(degrees);
        if is_short || cells(degrees) > (8 * count).max(SMALL_GRID.min(count * count)) {
            if let Some(quotient) = within_limits(self.sparse_div(divisor, k))? {
                return Ok(quotient);
            }
            let mut images = Images::new(self, divisor, k);
            images.advance()?;
            if images.bounds != theirs {
                return Ok(None);
            }
        }
        dense_length(cells(degrees))?;
        k.check()?;
        // Substituting a power of x for y keeps products apart as long as their degrees in x stay below it.
        let width = degrees[0] + 1;
        let has_remainder = if k.characteristic() == 0 { self.has_remainder_on_a_line(divisor, k) } else { None };
        let divide = match has_remainder {
            Some(true) => return Ok(None),
            Some(false) => Poly::likely_div,
            None => Poly::checked_div,
        };
        let quotient = divide(&self.packed([0, 0], width), &divisor.packed([0, 0], width), k);
        Ok(quotient.map(|q| Self::unpacked(q, [0, 0], width)).filter(|q| q.degree_x() + theirs[0] < width))
    }

    /// Whether the division fails on a line x = c modulo a prime, if both have images there and the divisor's is not
    /// constant. The degrees are low enough for dense rows.
    fn has_remainder_on_a_line(&self, divisor: &Self, k: &Field) -> Option<bool> {
        let algebra = Algebra::new(k, screening_prime()?)?;
        let (ring, n) = (algebra.ring(), algebra.degree());
        let powers = std::iter::successors(Some(1), |&power| Some(ring.mul(power, LINE)));
        let powers: Vec<_> = powers.take(self.degree_x() as usize + 1).collect();
        let image = |f: &Self| {
            let mut row = vec![0; (f.degree_y() as usize + 1) * n];
            for term in f.terms() {
                let c = algebra.image(std::slice::from_ref(&term.c))?;
                add_scaled(&mut row[term.j as usize * n..], powers[term.i as usize], &c, ring);
            }
            Some(row)
        };
        let divisor = image(divisor).filter(|row| row.len() > n && row[row.len() - n..].iter().any(|&c| c != 0))?;
        let mut dividend = image(self)?;
        algebra.trim(&mut dividend);
        Some(algebra.div_rem(&dividend, &algebra.monic(&divisor)?).1.iter().any(|&c| c != 0))
    }

    /// Division term by term from the top, within an allowance.
    pub(super) fn sparse_div(&self, divisor: &Self, k: &Field) -> Result<Option<Self>> {
        let Some((top, lower)) = divisor.terms().split_last() else { return Ok(None) };
        let (inverse, mut allowance) = (k.try_inv(&top.c)?, Allowance::new(self, divisor));
        // The exponents of the quotient lie in a box.
        let [least, their_least, most, their_most] =
            [self.least_exponents(), divisor.least_exponents(), self.degrees(), divisor.degrees()];
        let inside = |n: &u64, axis: usize| n + their_least[axis] >= least[axis] && n + their_most[axis] <= most[axis];
        let mut rest: BTreeMap<_, Elem> = self.terms().iter().map(|t| ((t.degree(), t.j), t.c.clone())).collect();
        let mut quotient = Vec::new();
        while let Some(((degree, j), c)) = rest.pop_last() {
            if c.is_zero() {
                continue;
            }
            let i = (degree - j).checked_sub(top.i).filter(|i| inside(i, 0));
            let Some((i, j)) = i.zip(j.checked_sub(top.j).filter(|j| inside(j, 1))) else { return Ok(None) };
            let term = Term { i, j, c: k.mul(&c, &inverse) };
            k.check()?;
            allowance.spend(&term, lower.len())?;
            for other in lower {
                k.sub_mul(rest.entry((term.degree() + other.degree(), j + other.j)).or_default(), &term.c, &other.c);
            }
            quotient.push(term);
        }
        Ok(Some(Self::from_distinct(quotient)))
    }
}
