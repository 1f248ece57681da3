//! Just enough integer polynomials to build the cases, independently of the library that they measure.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::{Add, Mul, Sub};

use num_bigint::BigInt;
use num_traits::Zero;

#[derive(Clone, Default)]
pub struct Polynomial(BTreeMap<(u64, u64), BigInt>);

/// The sum of the terms c·xⁱ·yʲ, given as `(c, i, j)`.
pub fn sum<C: Into<BigInt>>(terms: impl IntoIterator<Item = (C, u64, u64)>) -> Polynomial {
    let mut sums = BTreeMap::<_, BigInt>::new();
    for (c, i, j) in terms {
        *sums.entry((i, j)).or_default() += c.into();
    }
    sums.retain(|_, c| !c.is_zero());
    Polynomial(sums)
}

impl Polynomial {
    pub fn terms(&self) -> impl Iterator<Item = (&BigInt, u64, u64)> {
        self.0.iter().map(|(&(i, j), c)| (c, i, j))
    }

    pub fn pow(&self, n: u64) -> Self {
        (0..n).fold(sum([(1, 0, 0)]), |power, _| &power * self)
    }

    pub fn transposed(&self) -> Self {
        sum(self.terms().map(|(c, i, j)| (c.clone(), j, i)))
    }

    pub fn derivative_y(&self) -> Self {
        sum(self.terms().filter(|term| term.2 > 0).map(|(c, i, j)| (c * j, i, j - 1)))
    }

    /// f(x, y) with `y` put in for y, by Horner's rule.
    pub fn with_y(&self, y: &Self) -> Self {
        let row = |j| sum(self.terms().filter(|term| term.2 == j).map(|(c, i, _)| (c.clone(), i, 0)));
        let degree = self.terms().map(|term| term.2).max().unwrap_or(0);
        (0..=degree).rev().fold(Self::default(), |value, j| &(&value * y) + &row(j))
    }

    pub fn with_x(&self, x: &Self) -> Self {
        self.transposed().with_y(&x.transposed()).transposed()
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        sum(self.terms().chain(other.terms()).map(|(c, i, j)| (c.clone(), i, j)))
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        self.add(&sum(other.terms().map(|(c, i, j)| (-c, i, j))))
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        sum(self.terms().flat_map(|(a, i, j)| other.terms().map(move |(b, k, l)| (a * b, i + k, j + l))))
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "0")?;
        self.terms().try_for_each(|(c, i, j)| write!(out, "{c:+}*x^{i}*y^{j}"))
    }
}
