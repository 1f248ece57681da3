//! Polynomials in the parameters, whose zeros are special.

use super::ring::Coefficient;
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{MultiPoly, Poly};
use crate::error::Result;

/// A polynomial in the parameters of a family, whose zeros are special. It prints as `t^2-7`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub(crate) field: Field,
    pub(crate) parameters: Vec<String>,
    pub(crate) polynomial: MultiPoly,
}

impl Condition {
    /// The total degree. With one parameter, that is the number of roots.
    pub fn degree(&self) -> u64 {
        self.polynomial.degree()
    }

    /// The polynomial, if there is one parameter.
    pub(crate) fn univariate(&self) -> Result<Poly> {
        Poly::from_sparse(&self.polynomial)
    }
}

/// The irreducible factors of polynomials in one parameter by rising degree, each with the first list that has a multiple.
pub(super) fn irreducible_factors(lists: &[&Vec<MultiPoly>], k: &Field) -> Result<Vec<(Poly, usize)>> {
    let mut factors: Vec<(Poly, usize)> = Vec::new();
    for (source, list) in lists.iter().enumerate() {
        for f in list.iter().filter(|f| f.width() > 0) {
            for (p, _) in factor(&Poly::from_sparse(f)?, k)? {
                if factors.iter().all(|known| known.0 != p) {
                    factors.push((p, source));
                }
            }
        }
    }
    factors.sort_by_key(|factor| factor.0.degree());
    Ok(factors)
}
