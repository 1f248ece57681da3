//! Linear systems of curves, and the conditions that orders at a place put on them.

use std::ops::Range;

use super::forms::Forms;
use super::kernel::kernel;
use super::vectors::{Vector, check_size, combination, coordinates, integral};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::Result;
use crate::germs::branches::place::{Expansion, Place};

/// A space of forms. As a [`kernel`] leaves its basis, the last terms rise, and each is missing from the other members.
#[derive(Clone)]
pub(super) struct System {
    pub(super) forms: Forms,
    pub(super) basis: Vec<Vector>,
}

impl System {
    pub(super) fn complete(forms: Forms) -> Self {
        Self { basis: (0..forms.len()).map(|index| vec![(index, Elem::ONE)]).collect(), forms }
    }

    pub(super) fn dimension(&self) -> usize {
        self.basis.len()
    }

    pub(super) fn polynomials(&self) -> impl Iterator<Item = Poly2> {
        self.basis.iter().map(|vector| self.forms.polynomial(vector))
    }

    /// The span of the members whose coordinates are these `solutions` of a [`kernel`].
    pub(super) fn spanned_by(&self, solutions: Vec<Vector>, k: &Field) -> Result<Self> {
        let mut basis = Vec::new();
        for solution in integral(solutions, k) {
            k.check()?;
            let mut member = combination(&self.basis, &solution, k);
            // A combination of unit vectors has no common factor.
            if k.characteristic() == 0 && member.len() > solution.len() {
                let scale = k.primitive_scale(member.iter().map(|(_, c)| c));
                member.iter_mut().for_each(|(_, c)| *c = k.mul(c, &scale));
            }
            basis.push(member);
        }
        Ok(Self { forms: self.forms.clone(), basis })
    }

    /// The members whose series at each place lack these powers. They are known to lack all lower ones.
    pub(super) fn vanishing<'a>(
        &self,
        places: impl IntoIterator<Item = (&'a Place, Range<u64>)>,
        k: &Field,
    ) -> Result<Self> {
        let mut rows = Vec::new();
        for (place, powers) in places {
            rows.extend(self.conditions(place, powers, k)?);
            check_size(rows.len(), self.dimension())?;
        }
        self.spanned_by(kernel(rows, self.dimension(), k)?, k)
    }

    /// A column for each member, and a row for each of the `powers` and each coordinate over `k`. A combination has
    /// an order above some power just if it solves the rows up to there. Rows of zeros may be missing.
    pub(super) fn conditions(&self, place: &Place, powers: Range<u64>, k: &Field) -> Result<Vec<Vec<Elem>>> {
        if powers.is_empty() {
            return Ok(Vec::new());
        }
        let Some(leads) = self.distinct_orders(place, powers.end)? else {
            check_size((powers.end - powers.start) as usize, self.dimension())?;
            return self.coefficients(&mut place.expansion(powers.end)?, powers.start as usize, k);
        };
        check_size(leads.len(), self.dimension())?;
        let row = |(_, member): (u64, usize)| (0..self.dimension()).map(move |n| k.integer(u64::from(n == member)));
        Ok(leads.into_iter().map(|lead| row(lead).collect()).collect())
    }

    /// The rising orders below `end`, each with its member, if those are monomials whose orders all differ. Then no
    /// terms cancel, and no series is needed (benchmark: `places`, the hyperelliptic and Hermitian curves).
    pub(super) fn distinct_orders(&self, place: &Place, end: u64) -> Result<Option<Vec<(u64, usize)>>> {
        if end < 2 || self.basis.iter().any(|member| member.len() > 1) {
            return Ok(None);
        }
        let order = place.monomial_orders(self.forms.degree, end)?;
        let orders = self.basis.iter().map(|member| order(self.forms.monomials[member[0].0]));
        let mut leads: Vec<_> = orders.zip(0..).filter(|lead| lead.0 < end).collect();
        leads.sort_unstable();
        Ok(leads.windows(2).all(|pair| pair[0].0 < pair[1].0).then_some(leads))
    }

    /// A column for each member, and a row for each power of t from `start` on and each coordinate over `k`.
    pub(super) fn coefficients(&self, along: &mut Expansion, start: usize, k: &Field) -> Result<Vec<Vec<Elem>>> {
        let (field, length) = (along.field.clone(), along.precision - start);
        let index = field.degree() / k.degree();
        check_size(length * index, self.dimension())?;
        let mut series = vec![None; self.forms.len()];
        let mut rows = vec![vec![Elem::ZERO; self.dimension()]; length * index];
        for (column, member) in self.basis.iter().enumerate() {
            k.check()?;
            let mut sum = vec![Elem::ZERO; length];
            for (n, factor) in member {
                let monomial = match &mut series[*n] {
                    Some(known) => known,
                    unknown => unknown.insert(along.monomial(self.forms.monomials[*n], self.forms.degree)?),
                };
                for (sum, c) in sum.iter_mut().zip(monomial.coefficients().iter().skip(start)) {
                    if c.is_zero() {
                        continue;
                    }
                    if factor.is_one() { field.add_assign(sum, c) } else { field.add_mul(sum, c, factor) }
                }
            }
            for (rows, c) in rows.chunks_mut(index).zip(sum).filter(|(_, c)| !c.is_zero()) {
                rows.iter_mut().zip(coordinates(&c, &field, k)).for_each(|(row, c)| row[column] = c);
            }
        }
        Ok(rows)
    }
}
