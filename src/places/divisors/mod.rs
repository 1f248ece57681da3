//! Places, adjoint curves and the spaces of Riemann and Roch (`docs/mathematics/places.md`).
//!
//! All of it is linear algebra on forms of one degree. A `system` of them is cut down by orders at places, and `kernel`
//! solves the conditions. A [`Model`] knows which forms are adjoint.

mod adjoints;
mod brill_noether;
mod divisor;
mod forms;
mod kernel;
mod long_orbit;
mod multiples;
mod poles;
mod principal_parts;
mod riemann_roch;
mod semigroup;
mod small_field;
mod system;
#[cfg(test)]
mod tests;
mod vectors;

pub(crate) use adjoints::Model;
pub use adjoints::adjoints;
pub use divisor::Divisor;
pub use riemann_roch::{RationalFunction, riemann_roch};
pub use semigroup::weierstrass_semigroup;
