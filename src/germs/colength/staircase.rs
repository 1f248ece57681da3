//! Monomial ideals in two variables, and weights on monomials.

use crate::arithmetic::poly::Poly2;
use crate::limits::{Limit, MAX_BASIS_MONOMIALS};

/// The exponents of x and y in a monomial.
pub(crate) type Exponents = [u64; 2];

/// The weights of x and of y, both positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Weights(pub(crate) u64, pub(crate) u64);

impl Weights {
    pub(crate) const DEGREE: Self = Self(1, 1);

    pub(crate) fn of(self, [i, j]: Exponents) -> u128 {
        u128::from(self.0) * u128::from(i) + u128::from(self.1) * u128::from(j)
    }

    /// The least weight of a term of `f`, which is not zero.
    pub(super) fn order(self, f: &Poly2) -> u128 {
        let lightest = u128::from(self.0.min(self.1));
        let mut least = u128::MAX;
        for term in f.terms() {
            if lightest * u128::from(term.degree()) >= least {
                break;
            }
            least = least.min(self.of([term.i, term.j]));
        }
        least
    }
}

/// A monomial ideal, by its minimal generators. From one to the next, the exponent of y rises and that of x falls.
///
/// The monomials outside the ideal are its standard monomials.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Staircase(pub(super) Vec<Exponents>);

impl Staircase {
    /// The ideal that holds 1.
    pub(crate) fn unit() -> Self {
        Self(vec![[0, 0]])
    }

    /// The position of the last generator that divides the monomial.
    #[inline]
    pub(crate) fn divisor(&self, [i, j]: Exponents) -> Option<usize> {
        let last = self.0.partition_point(|step| step[1] <= j).checked_sub(1)?;
        (self.0[last][0] <= i).then_some(last)
    }

    /// Whether there are only finitely many standard monomials.
    pub(crate) fn is_finite(&self) -> bool {
        matches!((self.0.first(), self.0.last()), (Some([_, 0]), Some([0, _])))
    }

    /// The least weight from which on no monomial is standard, if there is one.
    pub(crate) fn ceiling(&self, weights: Weights) -> Option<u128> {
        let corners = self.0.windows(2).map(|pair| weights.of([pair[0][0] - 1, pair[1][1] - 1]) + 1);
        self.is_finite().then(|| corners.max().unwrap_or(0))
    }

    /// The number of standard monomials, which is finite.
    pub(crate) fn size(&self) -> u64 {
        self.0.windows(2).map(|pair| pair[0][0] * (pair[1][1] - pair[0][1])).sum()
    }

    /// The number of standard monomials of weight below `ceiling`. It takes a step for each power of y below that.
    pub(super) fn size_below(&self, weights: Weights, ceiling: u128) -> u64 {
        let row = |j: u64| {
            let room = ceiling.checked_sub(weights.of([0, j])).filter(|&room| room > 0)?;
            let width = self.divisor([u64::MAX, j]).map_or(u64::MAX, |n| self.0[n][0]);
            Some(room.div_ceil(weights.0.into()).min(width.into()) as u64)
        };
        (0..).map_while(row).sum()
    }

    /// The standard monomials, which are finitely many, by rising degree and then by rising exponent of y.
    pub(crate) fn monomials(&self) -> Result<Vec<Exponents>, Limit> {
        if self.size() > MAX_BASIS_MONOMIALS {
            return Err(Limit::Basis);
        }
        let rows = self.0.windows(2).flat_map(|pair| (pair[0][1]..pair[1][1]).map(|j| (pair[0][0], j)));
        let mut monomials: Vec<_> = rows.flat_map(|(width, j)| (0..width).map(move |i| [i, j])).collect();
        monomials.sort_unstable_by_key(|&[i, j]| (i + j, j));
        Ok(monomials)
    }
}
