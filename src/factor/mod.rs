//! Factorisation in one variable, over every field.

use crate::error::Result;
use crate::field::Field;
use crate::poly::Poly;

/// A factoriser.
pub trait Backend: Send + Sync {
    /// The name that `--backend` and `--version` use.
    fn name(&self) -> &str;
}

/// The pure-Rust backend.
#[derive(Clone, Copy, Debug, Default)]
pub struct Builtin;

impl Backend for Builtin {
    fn name(&self) -> &str {
        "builtin"
    }
}

/// The FLINT backend.
#[cfg(feature = "flint")]
#[derive(Clone, Copy, Debug, Default)]
pub struct Flint;

#[cfg(feature = "flint")]
impl Backend for Flint {
    fn name(&self) -> &str {
        "flint"
    }
}

pub(crate) fn default_backend() -> &'static dyn Backend {
    #[cfg(feature = "flint")]
    return &Flint;
    #[cfg(not(feature = "flint"))]
    return &Builtin;
}

/// Pairwise coprime, squarefree, normalised polynomials of positive degree, with the powers in which
/// they divide `f`, which is not zero.
pub(crate) fn squarefree(_f: &Poly, _k: &Field) -> Result<Vec<(Poly, usize)>> {
    todo!()
}

/// The normalised irreducible factors of `f`, which is not zero, with their multiplicities. The order
/// does not depend on the backend.
pub(crate) fn factor(_f: &Poly, _k: &Field) -> Result<Vec<(Poly, usize)>> {
    todo!()
}
