//! The trait that factorisers implement.

use num_bigint::BigInt;

use super::builtin;
use crate::arithmetic::context::{Context, Factoriser};
use crate::error::Result;

/// A factoriser of polynomials in one variable. [`Options::backend`](crate::Options::backend) selects one.
///
/// A polynomial is the list of its coefficients, constant term first. Each method receives a squarefree
/// polynomial of positive degree and returns its irreducible factors, in any order and each up to a
/// constant. Number fields need no method: their polynomials arrive as norms over the integers.
/// A method that is left out falls back on [`Builtin`].
///
/// imult multiplies the factors back, and fails with [`Error::Internal`](crate::Error::Internal) if the product is wrong. That
/// they are irreducible is the backend's promise. Long work should call [`Context::check`] regularly
/// and pass its error on.
///
/// ```
/// use imult::{Backend, Builtin, Context, Options, Result};
/// use num_bigint::BigInt;
///
/// /// Reports what the blowups ask for.
/// struct Logged;
///
/// impl Backend for Logged {
///     fn name(&self) -> &str {
///         "logged"
///     }
///
///     fn factor_over_integers(&self, f: &[BigInt], context: &Context) -> Result<Vec<Vec<BigInt>>> {
///         context.check()?;
///         eprintln!("factoring {f:?}");
///         Builtin.factor_over_integers(f, context)
///     }
/// }
///
/// let f = [-1, 0, 0, 0, 1].map(BigInt::from); // t⁴ − 1
/// assert_eq!(Logged.factor_over_integers(&f, &Context::default())?.len(), 3);
/// let options = Options::default().backend(Logged);
/// # Ok::<(), imult::Error>(())
/// ```
pub trait Backend: Send + Sync {
    /// The name that `--backend` and `--version` use.
    fn name(&self) -> &str;

    /// Returns the irreducible factors of `f`, whose coefficients have no common divisor.
    fn factor_over_integers(&self, f: &[BigInt], context: &Context) -> Result<Vec<Vec<BigInt>>> {
        builtin::over_integers(f, context)
    }

    /// Returns the irreducible factors of `f` over GF(p), for a prime below 2⁶³. Coefficients are in `0..p`.
    fn factor_over_prime_field(&self, f: &[u64], p: u64, context: &Context) -> Result<Vec<Vec<u64>>> {
        builtin::over_prime_field(f, p, context)
    }

    /// Returns the irreducible factors of `f` over GF(p)\[a\]/(`modulus`). The modulus is irreducible and of
    /// degree at least 2, and each coefficient is a polynomial in a of lower degree.
    fn factor_over_galois_field(
        &self,
        f: &[Vec<u64>],
        p: u64,
        modulus: &[u64],
        context: &Context,
    ) -> Result<Vec<Vec<Vec<u64>>>> {
        builtin::over_galois_field(f, p, modulus, context)
    }
}

impl<B: Backend> Factoriser for B {
    fn name(&self) -> &str {
        Backend::name(self)
    }

    fn over_integers(&self, f: &[BigInt], context: &Context) -> Result<Vec<Vec<BigInt>>> {
        self.factor_over_integers(f, context)
    }

    fn over_prime_field(&self, f: &[u64], p: u64, context: &Context) -> Result<Vec<Vec<u64>>> {
        self.factor_over_prime_field(f, p, context)
    }

    fn over_galois_field(
        &self,
        f: &[Vec<u64>],
        p: u64,
        modulus: &[u64],
        context: &Context,
    ) -> Result<Vec<Vec<Vec<u64>>>> {
        self.factor_over_galois_field(f, p, modulus, context)
    }
}

/// The pure-Rust backend: Cantor–Zassenhaus, Hensel lifting and van Hoeij's recombination.
#[derive(Clone, Copy, Debug, Default)]
pub struct Builtin;

impl Backend for Builtin {
    fn name(&self) -> &str {
        "builtin"
    }
}
