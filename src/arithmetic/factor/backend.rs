//! The trait that factorisers implement, and the checked call to one.

use num_bigint::BigInt;

use super::Builtin;
use super::convert::{from_integers, from_word_lists, from_words, to_integers, to_word_lists, to_words};
use crate::arithmetic::context::{Context, Factoriser};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly;
use crate::error::{Error, Result};

/// A factoriser of polynomials in one variable. [`Options::backend`](crate::Options::backend) selects one.
///
/// A polynomial is the list of its coefficients, constant term first. Each method receives a squarefree
/// polynomial of positive degree and returns its irreducible factors, in any order and each up to a
/// constant. Number fields need no method: their polynomials arrive as norms over the integers.
/// A method that is left out falls back on [`Builtin`].
///
/// imult multiplies the factors back, and fails with [`Error::Internal`] if the product is wrong. That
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
        Builtin.factor_over_integers(f, context)
    }

    /// Returns the irreducible factors of `f` over GF(p), for a prime below 2⁶³. Coefficients are in `0..p`.
    fn factor_over_prime_field(&self, f: &[u64], p: u64, context: &Context) -> Result<Vec<Vec<u64>>> {
        Builtin.factor_over_prime_field(f, p, context)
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
        Builtin.factor_over_galois_field(f, p, modulus, context)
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

impl Context {
    /// The backend that was chosen, or else the best that is compiled in.
    pub(crate) fn backend(&self) -> &dyn Factoriser {
        match &self.backend {
            Some(backend) => &**backend,
            #[cfg(feature = "flint")]
            None if self.uses_flint() => &super::Flint,
            None => &Builtin,
        }
    }
}

/// The normalised irreducible factors of a squarefree, normalised `f`, from the backend of `k`, which
/// is Q, GF(p) or a simple extension of GF(p).
pub(super) fn factor(f: &Poly, k: &Field) -> Result<Vec<Poly>> {
    let (context, p) = (k.context(), k.characteristic());
    let backend = context.backend();
    let factors: Vec<Poly> = match k.levels().first() {
        None if p == 0 => backend.over_integers(&to_integers(f), context)?.iter().map(|g| from_integers(g)).collect(),
        None => {
            let factors = backend.over_prime_field(&to_words(f.coefficients()), p, context)?;
            factors.iter().map(|g| from_words(g, k)).collect()
        }
        Some(level) => {
            let factors = backend.over_galois_field(&to_word_lists(f), p, &to_words(&level.modulus), context)?;
            factors.iter().map(|g| from_word_lists(g, k)).collect()
        }
    };
    let factors: Vec<_> = factors.iter().map(|g| g.normalised(k)).collect();
    if factors.iter().any(Poly::is_constant) || product(&factors, k) != *f {
        return Err(Error::Internal(format!(
            "the factors from the backend `{}` have the wrong product",
            backend.name()
        )));
    }
    Ok(factors)
}

fn product(factors: &[Poly], k: &Field) -> Poly {
    match factors {
        [] => Poly::one(),
        [only] => only.clone(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            product(left, k).mul(&product(right, k), k)
        }
    }
}
