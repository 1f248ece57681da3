//! Products of forms modulo the curve.

use std::collections::BTreeMap;

use super::forms::Forms;
use super::system::System;
use super::vectors::{Vector, check_size};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Term};
use crate::error::Result;

/// The forms of one degree modulo a curve. Those of each lower degree have the first of the same monomials.
pub(super) struct Residues<'a> {
    forms: Forms,
    /// For each degree in x and y, the index of its first monomial.
    starts: Vec<usize>,
    /// The last monomial of the curve, and what it equals there.
    lead: [u64; 2],
    tail: Vec<Term>,
    k: &'a Field,
}

impl<'a> Residues<'a> {
    /// `f` is no constant.
    pub(super) fn new(f: &Poly2, degree: u64, k: &'a Field) -> Result<Self> {
        let forms = Forms::modulo(f, degree)?;
        let starts = (0..=degree).map(|total| forms.monomials.partition_point(|[i, j]| i + j < total)).collect();
        let last = &f.terms()[f.terms().len() - 1];
        let mut tail = f.scale(&k.neg(&k.inv(&last.c)), k).into_terms();
        tail.pop();
        Ok(Self { forms, starts, lead: [last.i, last.j], tail, k })
    }

    pub(super) fn len(&self) -> usize {
        self.forms.len()
    }

    /// `None` for a multiple of the curve's last monomial.
    fn index(&self, [i, j]: [u64; 2]) -> Option<usize> {
        let [a, b] = self.lead;
        let skipped = if j < b { 0 } else { (i + j + 1).saturating_sub(a + b) };
        (i < a || j < b).then(|| self.starts[(i + j) as usize] + (j - skipped) as usize)
    }

    /// The product of a residue with x or y, as `step` says.
    fn raised(&self, residue: &[Elem], step: [u64; 2]) -> Vec<Elem> {
        let (mut product, mut pending, k) = (vec![Elem::ZERO; self.len()], BTreeMap::new(), self.k);
        for (c, [i, j]) in residue.iter().zip(&self.forms.monomials).filter(|(c, _)| !c.is_zero()) {
            let [i, j] = [i + step[0], j + step[1]];
            match self.index([i, j]) {
                Some(index) => product[index].clone_from(c),
                None => drop(pending.insert((i + j, j), c.clone())),
            }
        }
        while let Some(((total, j), c)) = pending.pop_last() {
            for term in &self.tail {
                let [i, j] = [total - j - self.lead[0] + term.i, j - self.lead[1] + term.j];
                let sum = match self.index([i, j]) {
                    Some(index) => &mut product[index],
                    None => pending.entry((i + j, j)).or_default(),
                };
                k.add_mul(sum, &c, &term.c);
            }
        }
        product
    }

    /// The products of `factor` with the basis of `system`. Both are residues, whose degrees add up to this one's.
    pub(super) fn multiples(&self, factor: &Vector, system: &System) -> Result<Vec<Vec<Elem>>> {
        check_size(self.len(), system.forms.len())?;
        let mut table = vec![vec![Elem::ZERO; self.len()]];
        factor.iter().for_each(|(index, c)| table[0][*index].clone_from(c));
        for &[i, j] in &system.forms.monomials[1..] {
            self.k.check()?;
            // Where the curve has a pure power of y, a product with x needs no reduction.
            let step = if i > 0 { [1, 0] } else { [0, 1] };
            let before = self.index([i - step[0], j - step[1]]).unwrap_or_default();
            table.push(self.raised(&table[before], step));
        }
        let product = |member: &Vector| {
            self.k.check()?;
            if let [(index, c)] = &member[..]
                && c.is_one()
            {
                return Ok(table[*index].clone());
            }
            let mut sum = vec![Elem::ZERO; self.len()];
            for (index, factor) in member {
                let pairs = sum.iter_mut().zip(&table[*index]).filter(|(_, c)| !c.is_zero());
                pairs.for_each(|(sum, c)| self.k.add_mul(sum, c, factor));
            }
            Ok(sum)
        };
        system.basis.iter().map(product).collect()
    }
}
