//! The FLINT backend's factorisers.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use num_bigint::BigInt;

use super::builtin::lifted;
use super::convert::{
    from_integers, from_word_lists, from_words, galois_field, prime_field, to_integers, to_word_lists, to_words,
    unsuitable,
};
use super::sieve::{Sieved, sieve};
use super::{Backend, Builtin};
use crate::arithmetic::allocator::is_gmps_own;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Field, Int, Modular};
use crate::arithmetic::flint;
use crate::arithmetic::work;
use crate::error::{Error, Result};

/// A call on at most this many words of input ends too soon to need interrupting.
const QUICK_WORDS: usize = 64;
/// So few factors modulo a prime are lifted sooner than FLINT would find them again (benchmark: `chebyshev`).
const FEW_FACTORS: usize = 16;
/// How often a caller that waits for FLINT looks at its context.
const POLL: Duration = Duration::from_millis(10);

/// The FLINT backend.
///
/// FLINT cannot be stopped. Under a timeout or a cancel flag, a long call runs on a thread of its own: the
/// caller gets its error in time, and that thread ends when FLINT returns.
///
/// A host program such as Sage may give GMP an allocator that other threads must not call. While that is so, this
/// backend leaves its work to [`Builtin`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Flint;

impl Backend for Flint {
    fn name(&self) -> &str {
        "flint"
    }

    fn factor_over_integers(&self, f: &[BigInt], context: &Context) -> Result<Vec<Vec<BigInt>>> {
        if !is_gmps_own() {
            return Builtin.factor_over_integers(f, context);
        }
        let k = &Field::rationals().with_context(context.clone());
        let f = from_integers(f).primitive(k);
        match sieve(&f, context)? {
            Sieved::Irreducible => return Ok(vec![to_integers(&f)]),
            Sieved::Factors(prime, local) if local.len() <= FEW_FACTORS => {
                return Ok(lifted(&f, prime, &local, k)?.iter().map(to_integers).collect());
            }
            _ => {}
        }
        let f: Vec<Int> = f.coefficients().iter().map(|c| c.integer().clone()).collect();
        let factors = distinct(interruptible(words(&f), context, move || flint::factor_over_integers(&f))?)?;
        Ok(factors.into_iter().map(|factor| factor.into_iter().map(Int::into_big).collect()).collect())
    }

    fn factor_over_prime_field(&self, f: &[u64], p: u64, context: &Context) -> Result<Vec<Vec<u64>>> {
        if !is_gmps_own() {
            return Builtin.factor_over_prime_field(f, p, context);
        }
        let f = to_words(from_words(f, &prime_field(p, context)?).coefficients());
        distinct(interruptible(f.len(), context, move || flint::factor_over_prime_field(&f, Modular::new(p)))?)
    }

    fn factor_over_galois_field(
        &self,
        f: &[Vec<u64>],
        p: u64,
        modulus: &[u64],
        context: &Context,
    ) -> Result<Vec<Vec<Vec<u64>>>> {
        if !is_gmps_own() {
            return Builtin.factor_over_galois_field(f, p, modulus, context);
        }
        let k = galois_field(p, modulus, context)?;
        let (f, modulus) = (to_word_lists(&from_word_lists(f, &k)), to_words(&k.levels()[0].modulus));
        if f.is_empty() {
            return Err(unsuitable());
        }
        let size = f.len() * modulus.len();
        distinct(interruptible(size, context, move || flint::factor_over_galois_field(&f, &modulus, Modular::new(p)))?)
    }
}

/// The factors of a polynomial that was squarefree and not constant.
fn distinct<T>(factors: Vec<(T, usize)>) -> Result<Vec<T>> {
    if factors.is_empty() || factors.iter().any(|factor| factor.1 > 1) {
        return Err(unsuitable());
    }
    Ok(factors.into_iter().map(|factor| factor.0).collect())
}

fn words<'a>(integers: impl IntoIterator<Item = &'a Int>) -> usize {
    integers.into_iter().map(|n| n.bits() as usize / 64 + 1).sum()
}

/// Runs `call`, whose input has so many words, but returns as soon as the context says stop.
fn interruptible<T: Send + 'static>(
    words: usize,
    context: &Context,
    call: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    // FLINT counts no work, so an estimate is counted first. A route that cannot afford it then makes no call.
    work::count(words.saturating_mul(3_000 + 100 * words));
    context.check()?;
    if words <= QUICK_WORDS || (context.deadline.is_none() && context.cancel.is_none()) {
        return Ok(work::priced(0, call));
    }
    let (sender, receiver) = mpsc::channel();
    // FLINT keeps its temporaries on the stack, so it gets as much as a main thread has.
    let thread = std::thread::Builder::new().stack_size(8 << 20).spawn(move || sender.send(call()));
    thread.map_err(|error| Error::Internal(format!("no thread for FLINT: {error}")))?;
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => context.check()?,
            Err(RecvTimeoutError::Disconnected) => return Err(Error::Internal("FLINT's thread failed".into())),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use super::*;
    use crate::limits::Limit;

    #[test]
    fn a_call_that_does_not_return_is_left_behind() {
        let (release, wait) = mpsc::channel::<()>();
        let context = Context { deadline: Some(Instant::now() + 3 * POLL), ..Context::default() };
        let result = interruptible(QUICK_WORDS + 1, &context, move || wait.recv());
        assert!(matches!(result, Err(Error::Limit(Limit::Time))));
        drop(release);
    }
}
