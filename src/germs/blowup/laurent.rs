//! One row of a curve, laid out densely, and sums of products of rows.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Short, Term};

/// The Laurent polynomial y^`offset`·`poly`.
#[derive(Clone, Debug, Default)]
pub(super) struct LaurentPoly {
    pub(super) offset: i64,
    pub(super) poly: Poly,
}

impl LaurentPoly {
    /// The places from the first of these terms to the last.
    pub(super) fn span(terms: &[Term]) -> u64 {
        terms.last().map_or(0, |last| last.j - terms[0].j + 1)
    }

    /// The terms of one row, laid out densely. The caller has bounded their [`span`](Self::span).
    pub(super) fn of(terms: &[Term]) -> Self {
        let offset = terms.first().map_or(0, |term| term.j);
        let mut dense: Vec<_> = (0..Self::span(terms)).map(|_| Elem::ZERO).collect();
        for term in terms {
            dense[(term.j - offset) as usize].clone_from(&term.c);
        }
        Self { offset: offset as i64, poly: Poly::new(dense) }
    }

    fn plus(self, other: Self, k: &Field) -> Self {
        let (low, high) = if self.offset <= other.offset { (self, other) } else { (other, self) };
        Self { poly: low.poly.add_raised(&high.poly, (high.offset - low.offset) as usize, k), ..low }
    }

    /// The same row, with all powers of y in its offset.
    fn trimmed(self) -> Self {
        match self.poly.order().unwrap_or(0) {
            0 => self,
            order => Self { offset: self.offset + order as i64, poly: self.poly.lowered(order) },
        }
    }
}

/// A row that will be in many products.
#[derive(Clone)]
pub(super) struct Factor {
    pub(super) row: LaurentPoly,
    short: Option<Short>,
}

impl Factor {
    pub(super) fn new(row: LaurentPoly, k: &Field) -> Self {
        Self { short: short(&row, k), row }
    }
}

fn short(row: &LaurentPoly, k: &Field) -> Option<Short> {
    if k.characteristic() == 0 { Short::of(row.poly.coefficients()) } else { None }
}

/// A row in the making. It stays in words for as long as it fits (benchmark: `contact`, `dense`).
pub(super) enum Sum {
    Short(i64, Short),
    Long(LaurentPoly),
}

impl Sum {
    pub(super) fn new(row: LaurentPoly, k: &Field) -> Self {
        match short(&row, k) {
            Some(short) => Self::Short(row.offset, short),
            None => Self::Long(row),
        }
    }

    /// Its offset and its places, unless it has none.
    pub(super) fn extent(&self) -> Option<(i64, usize)> {
        let extent = match self {
            Self::Short(offset, short) => (*offset, short.len()),
            Self::Long(row) => (row.offset, row.poly.len()),
        };
        Some(extent).filter(|extent| extent.1 > 0)
    }

    pub(super) fn into_row(self) -> LaurentPoly {
        match self {
            Self::Short(offset, short) => LaurentPoly { offset, poly: Poly::new(short.to_elements()) },
            Self::Long(row) => row,
        }
        .trimmed()
    }

    pub(super) fn times(self, factor: &Factor, k: &Field) -> Self {
        let mut product = Short::default();
        if let (Self::Short(offset, short), Some(a)) = (&self, &factor.short)
            && product.add_product(0, short, a, usize::MAX).is_some()
        {
            return Self::Short(offset + factor.row.offset, product);
        }
        let LaurentPoly { offset, poly } = self.into_row();
        Self::Long(LaurentPoly { offset: offset + factor.row.offset, poly: poly.mul(&factor.row.poly, k) })
    }

    /// Adds a·b. The caller has bounded its distance from the [`extent`](Self::extent).
    pub(super) fn plus(mut self, a: &Factor, b: &Factor, k: &Field) -> Self {
        let start = a.row.offset + b.row.offset;
        if let (Self::Short(offset, sum), Some(a), Some(b)) = (&mut self, &a.short, &b.short) {
            if sum.len() > 0 && *offset > start {
                sum.raise((*offset - start) as usize);
            }
            *offset = if sum.len() == 0 { start } else { start.min(*offset) };
            if sum.add_product((start - *offset) as usize, a, b, usize::MAX).is_some() {
                return self;
            }
        }
        let (sum, product) = (self.into_row(), LaurentPoly { offset: start, poly: a.row.poly.mul(&b.row.poly, k) });
        Self::Long(if sum.poly.is_zero() { product } else { sum.plus(product, k) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::field::Int;
    use crate::arithmetic::random::Random;
    use crate::testing::random_poly;

    #[test]
    fn sums_in_words_agree_with_long_ones_across_the_overflow() {
        let (k, random) = (&Field::rationals(), &mut Random::new(1));
        for _ in 0..500 {
            let [first, a, b, c] = [(); 4].map(|()| {
                let (scale, degree) = (k.integer(Int::new(2).pow(random.below(70))), random.below(9) as usize);
                LaurentPoly {
                    offset: random.between(-5, 5),
                    poly: random_poly(k, random, degree).primitive(k).scale(&scale, k),
                }
            });
            let [a, b, c] = [a, b, c].map(|row| Factor::new(row, k));
            let [short, long] = [Sum::new(first.clone(), k), Sum::Long(first)]
                .map(|sum| sum.times(&a, k).plus(&b, &c, k).plus(&a, &b, k).into_row());
            assert_eq!((short.offset, short.poly), (long.offset, long.poly));
        }
    }
}
