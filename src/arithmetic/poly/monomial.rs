//! Monomials in any number of variables, which are numbered from 0.

use smallvec::SmallVec;

use crate::limits::{Limit, MAX_EXPONENT};

/// Invariant: no exponent passes the limit, and the last is not zero. The order is lexicographic.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Monomial(SmallVec<[u32; 4]>);

impl Monomial {
    pub(crate) fn new(exponents: impl IntoIterator<Item = u64>) -> Result<Self, Limit> {
        let mut list = SmallVec::new();
        for exponent in exponents {
            if exponent > MAX_EXPONENT {
                return Err(Limit::Exponent);
            }
            list.push(exponent as u32);
        }
        Ok(Self::trimmed(list))
    }

    pub(crate) fn variable(index: usize) -> Self {
        Self((0..=index).map(|n| u32::from(n == index)).collect())
    }

    fn trimmed(mut exponents: SmallVec<[u32; 4]>) -> Self {
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        Self(exponents)
    }

    pub(crate) fn exponent(&self, variable: usize) -> u64 {
        self.0.get(variable).map_or(0, |&exponent| exponent.into())
    }

    /// The exponents, up to the last variable that occurs.
    pub(crate) fn exponents(&self) -> impl Iterator<Item = u64> {
        self.0.iter().map(|&exponent| exponent.into())
    }

    /// One more than the last variable that occurs; 0 for the monomial 1.
    pub(crate) fn width(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn degree(&self) -> u64 {
        self.exponents().sum()
    }

    /// The monomial with this variable set to 1.
    pub(crate) fn without(&self, variable: usize) -> Self {
        Self::trimmed(
            self.0.iter().enumerate().map(|(n, &exponent)| if n == variable { 0 } else { exponent }).collect(),
        )
    }

    pub(crate) fn mul(&self, other: &Self) -> Result<Self, Limit> {
        Self::new((0..self.width().max(other.width())).map(|n| self.exponent(n) + other.exponent(n)))
    }

    pub(crate) fn pow(&self, power: u64) -> Result<Self, Limit> {
        Self::new(self.exponents().map(|exponent| exponent.saturating_mul(power)))
    }

    /// The quotient, if it is a monomial.
    pub(crate) fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let difference = |n| Some(self.exponent(n).checked_sub(divisor.exponent(n))? as u32);
        (0..self.width().max(divisor.width())).map(difference).collect::<Option<_>>().map(Self::trimmed)
    }
}
