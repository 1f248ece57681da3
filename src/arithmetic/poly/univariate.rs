//! Dense polynomials in one variable, and the operations that take linear time.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::work;

/// Coefficients from the constant term up. Invariant: the last is not zero, so zero is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Poly(Vec<Elem>);

impl Poly {
    pub(crate) const ZERO: Self = Self(Vec::new());

    pub(crate) fn new(mut coefficients: Vec<Elem>) -> Self {
        work::count(10 + 5 * coefficients.len());
        while coefficients.last().is_some_and(Elem::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub(crate) fn constant(c: Elem) -> Self {
        Self::new(vec![c])
    }

    pub(crate) fn one() -> Self {
        Self::constant(Elem::ONE)
    }

    pub(crate) fn coefficients(&self) -> &[Elem] {
        &self.0
    }

    pub(crate) fn into_coefficients(self) -> Vec<Elem> {
        self.0
    }

    /// The coefficient of tⁿ, for any n.
    pub(crate) fn coefficient(&self, n: usize) -> &Elem {
        static ZERO: Elem = Elem::ZERO;
        self.0.get(n).unwrap_or(&ZERO)
    }

    /// The leading coefficient; zero for the zero polynomial.
    pub(crate) fn leading(&self) -> &Elem {
        self.coefficient(self.degree())
    }

    /// The number of coefficients: one more than the degree, and 0 for the zero polynomial.
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The degree, taken as 0 for the zero polynomial.
    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The order of vanishing at 0; `None` for the zero polynomial.
    pub(crate) fn order(&self) -> Option<usize> {
        self.0.iter().position(|c| !c.is_zero())
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether the polynomial is a constant, zero included.
    pub(crate) fn is_constant(&self) -> bool {
        self.0.len() <= 1
    }

    pub(crate) fn add(&self, other: &Self, k: &Field) -> Self {
        self.combine(other, |a, b| k.add(a, b))
    }

    /// The sum with tⁿ·`other`, in place.
    pub(crate) fn add_raised(self, other: &Self, n: usize, k: &Field) -> Self {
        let mut sum = self.into_coefficients();
        sum.resize_with(sum.len().max(n + other.len()), || Elem::ZERO);
        sum[n..].iter_mut().zip(other.coefficients()).for_each(|(c, d)| k.add_assign(c, d));
        Self::new(sum)
    }

    pub(crate) fn sub(&self, other: &Self, k: &Field) -> Self {
        self.combine(other, |a, b| k.sub(a, b))
    }

    fn combine(&self, other: &Self, operation: impl Fn(&Elem, &Elem) -> Elem) -> Self {
        (0..self.len().max(other.len())).map(|n| operation(self.coefficient(n), other.coefficient(n))).collect()
    }

    pub(crate) fn scale(&self, factor: &Elem, k: &Field) -> Self {
        if factor.is_one() { self.clone() } else { self.0.iter().map(|c| k.mul(c, factor)).collect() }
    }

    /// The associate with leading coefficient 1; zero stays zero.
    pub(crate) fn monic(&self, k: &Field) -> Self {
        if self.is_zero() { Self::ZERO } else { self.scale(&k.inv(self.leading()), k) }
    }

    /// In characteristic 0, the rational multiple with coprime integer coordinates.
    pub(crate) fn primitive(&self, k: &Field) -> Self {
        self.scale(&k.primitive_scale(&self.0), k)
    }

    pub(crate) fn derivative(&self, k: &Field) -> Self {
        self.0.iter().enumerate().skip(1).map(|(n, c)| k.mul(c, &k.integer(n as u64))).collect()
    }

    pub(crate) fn evaluate(&self, at: &Elem, k: &Field) -> Elem {
        self.0.iter().rev().fold(Elem::ZERO, |value, c| k.add(&k.mul(&value, at), c))
    }

    /// The remainder modulo tⁿ.
    pub(crate) fn truncated(&self, n: usize) -> Self {
        Self::new(self.0[..n.min(self.len())].to_vec())
    }

    /// The product with tⁿ.
    pub(crate) fn raised(&self, n: usize) -> Self {
        std::iter::repeat_n(Elem::ZERO, n).chain(self.0.iter().cloned()).collect()
    }

    /// The quotient by tⁿ; lower terms are dropped.
    pub(crate) fn lowered(&self, n: usize) -> Self {
        Self(self.0[n.min(self.len())..].to_vec())
    }
}

impl FromIterator<Elem> for Poly {
    fn from_iter<I: IntoIterator<Item = Elem>>(coefficients: I) -> Self {
        Self::new(coefficients.into_iter().collect())
    }
}
