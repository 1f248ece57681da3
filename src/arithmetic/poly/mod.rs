//! Polynomials as plain data. Each operation takes the field of coefficients, `k`, as an argument.

mod bivariate;
mod bivariate_gcd;
mod digits;
mod divide;
mod expand;
mod gcd;
mod hasse;
pub(crate) mod modular;
mod monomial;
mod multiply;
mod multivariate;
mod normal;
mod root;
pub(crate) mod series;
mod shear;
mod shift;
mod univariate;

pub(crate) use bivariate::{Poly2, Term};
pub(crate) use expand::monomials_up_to;
pub(crate) use monomial::Monomial;
pub(crate) use multiply::Short;
pub(crate) use multivariate::{MultiPoly, Sum};
pub(crate) use root::adjoin_root;
pub(crate) use shift::Shift;
pub(crate) use univariate::Poly;
