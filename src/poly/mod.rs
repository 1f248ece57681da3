//! Polynomials as plain data. Each operation takes the field of coefficients, `k`, as an argument.

mod bivariate;
mod bivariate_gcd;
mod divide;
mod gcd;
mod multiply;
mod shift;
mod univariate;

pub(crate) use bivariate::{Poly2, Term};
pub(crate) use univariate::Poly;
