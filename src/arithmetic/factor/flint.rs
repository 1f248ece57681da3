//! The FLINT backend: its factorisers, and its resultants for the norms in Trager's method.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use num_bigint::BigInt;

use super::Backend;
use super::convert::{from_word_lists, from_words, galois_field, prime_field, to_word_lists, to_words, unsuitable};
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Elem, Field, Int, Modular};
use crate::arithmetic::flint::{self, Terms};
use crate::arithmetic::poly::Poly;
use crate::error::{Error, Result};

/// A call on at most this many words of input ends too soon to need interrupting.
const QUICK_WORDS: usize = 64;
/// How often a caller that waits for FLINT looks at its context.
const POLL: Duration = Duration::from_millis(10);

/// The FLINT backend.
///
/// FLINT cannot be stopped. Under a timeout or a cancel flag, a long call runs on a thread of its own: the
/// caller gets its error in time, and that thread ends when FLINT returns.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flint;

impl Backend for Flint {
    fn name(&self) -> &str {
        "flint"
    }

    fn factor_over_integers(&self, f: &[BigInt], context: &Context) -> Result<Vec<Vec<BigInt>>> {
        let f: Vec<Int> = f.iter().cloned().map(Int::from).collect();
        let factors = distinct(interruptible(words(&f), context, move || flint::factor_over_integers(&f))?)?;
        Ok(factors.into_iter().map(|factor| factor.into_iter().map(Int::into_big).collect()).collect())
    }

    fn factor_over_prime_field(&self, f: &[u64], p: u64, context: &Context) -> Result<Vec<Vec<u64>>> {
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

/// The norm of `f` from `level` to the one below, up to a constant: its resultant with the modulus.
pub(super) fn relative_norm(f: &Poly, level: u32, k: &Field) -> Result<Poly> {
    // Variable 0 is t, and variable n the generator of level n.
    let (top, modulus) = (level as usize, Poly::new(k.levels()[level as usize - 1].modulus.clone()));
    let (f, modulus) = (terms(f, 0, top + 1, k), terms(&modulus, top, top + 1, k));
    let size = words(f.iter().chain(&modulus).map(|term| &term.1));
    let resultant = interruptible(size, k.context(), move || flint::eliminate(&f, &modulus, top, top + 1))?;
    let resultant = resultant.ok_or_else(|| Error::Internal("FLINT did not compute a resultant".into()))?;
    // FLINT lists terms in falling lexicographic order, so like powers of t stand together.
    let mut norm = vec![Elem::ZERO; resultant.first().map_or(0, |term| term.0[0] as usize + 1)];
    for row in resultant.chunk_by(|a, b| a.0[0] == b.0[0]) {
        k.check()?;
        norm[row[0].0[0] as usize] = element(row.iter().collect(), level - 1, k);
    }
    Ok(Poly::new(norm).primitive(k))
}

/// An integer multiple of `f`, as a polynomial in `variable` and the generators.
fn terms(f: &Poly, variable: usize, count: usize, k: &Field) -> Terms {
    fn gather(coefficients: &[Elem], variable: usize, exponents: &mut [u64], terms: &mut Terms) {
        for (n, c) in (0..).zip(coefficients).filter(|(_, c)| !c.is_zero()) {
            exponents[variable] = n;
            match c.as_int() {
                Some(c) => terms.push((exponents.to_vec(), c.clone())),
                None => gather(c.coefficients(c.level()), c.level() as usize, exponents, terms),
            }
        }
        exponents[variable] = 0;
    }
    let mut terms = Vec::new();
    gather(f.primitive(k).coefficients(), variable, &mut vec![0; count], &mut terms);
    terms
}

/// The value of a sum of terms at the generators up to `level`; they agree in their other exponents.
fn element(mut terms: Vec<&(Vec<u64>, Int)>, level: u32, k: &Field) -> Elem {
    if level == 0 {
        return terms.first().map_or(Elem::ZERO, |term| Elem::Int(term.1.clone()));
    }
    let exponent = |term: &&(Vec<u64>, Int)| term.0[level as usize] as usize;
    terms.sort_by_key(exponent);
    let mut coefficients = Vec::new();
    for group in terms.chunk_by(|a, b| exponent(a) == exponent(b)) {
        coefficients.resize(exponent(&group[0]), Elem::ZERO);
        coefficients.push(element(group.to_vec(), level - 1, k));
    }
    k.reduce(level, coefficients)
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
    context.check()?;
    if words <= QUICK_WORDS || (context.deadline.is_none() && context.cancel.is_none()) {
        return Ok(call());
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
