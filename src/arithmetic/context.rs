//! What one computation runs under: its backend, its deadline and its threads.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Instant;

use num_bigint::BigInt;

use super::work::Meter;
use crate::error::{Error, Result};
use crate::limits::Limit;

/// A [`Backend`](crate::Backend) as a context holds it. The public trait falls back on the built-in factoriser,
/// which is made of everything that uses a context, so it cannot be named this low.
pub(crate) trait Factoriser: Send + Sync {
    fn name(&self) -> &str;
    fn over_integers(&self, f: &[BigInt], context: &Context) -> Result<Vec<Vec<BigInt>>>;
    fn over_prime_field(&self, f: &[u64], p: u64, context: &Context) -> Result<Vec<Vec<u64>>>;
    fn over_galois_field(
        &self,
        f: &[Vec<u64>],
        p: u64,
        modulus: &[u64],
        context: &Context,
    ) -> Result<Vec<Vec<Vec<u64>>>>;
}

/// Hears the name of a stage of long work, how many of its steps are done, and how many there are.
pub(crate) type Progress = Arc<dyn Fn(&str, u64, u64) + Send + Sync>;

/// The conditions of one computation. A [`Backend`](crate::Backend) receives it so that it can stop in time.
#[derive(Clone, Default)]
pub struct Context {
    /// `None` stands for the best backend that is compiled in.
    pub(crate) backend: Option<Arc<dyn Factoriser>>,
    pub(crate) deadline: Option<Instant>,
    /// While routes take turns: the work done, and where the present turn ends.
    pub(crate) meter: Option<Arc<Meter>>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
    /// Whether long work may spread over rayon's threads.
    pub(crate) parallel: bool,
    /// In a batch: how many queries are being answered.
    pub(crate) running: Option<Arc<AtomicUsize>>,
    pub(crate) progress: Option<Progress>,
}

impl Context {
    /// Fails once the time is up or the caller has cancelled. Long loops call it regularly.
    pub fn check(&self) -> Result<()> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::Interrupted);
        }
        if self.meter.as_ref().is_some_and(|meter| meter.is_past_its_limit()) || self.is_past_its_deadline() {
            return Err(Limit::Time.into());
        }
        Ok(())
    }

    /// The one place where a computation reads the clock.
    fn is_past_its_deadline(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The work that has been counted since routes began to take turns; 0 if they do not.
    pub(crate) fn spent(&self) -> u64 {
        self.meter.as_ref().map_or(0, |meter| meter.spent())
    }

    /// Whether long work should go to rayon's threads now. In a busy batch it would wait there behind that of others.
    pub(crate) fn may_spread(&self) -> bool {
        let running = || self.running.as_ref().map_or(1, |count| count.load(Ordering::Relaxed));
        self.parallel && (running() <= 1 || 2 * running() <= rayon::current_num_threads())
    }

    /// Tells whoever listens that `done` of the `total` steps of `stage` are done. Any thread may call it.
    pub(crate) fn report(&self, stage: &str, done: u64, total: u64) {
        if let Some(progress) = &self.progress {
            progress(stage, done, total);
        }
    }

    fn backend_name(&self) -> &str {
        match &self.backend {
            Some(backend) => backend.name(),
            #[cfg(feature = "flint")]
            None => "flint",
            #[cfg(not(feature = "flint"))]
            None => "builtin",
        }
    }

    /// Whether heavy arithmetic goes to FLINT. Every other backend keeps it in Rust, and so does a foreign allocator.
    #[cfg(feature = "flint")]
    pub(crate) fn uses_flint(&self) -> bool {
        self.backend_name() == "flint" && super::allocator::is_gmps_own()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Context").field("backend", &self.backend_name()).finish_non_exhaustive()
    }
}

/// The result, or `None` if it needs too much room.
pub(crate) fn within_limits<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Limit(Limit::WorkingSize)) => Ok(None),
        other => other.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_spreads_only_while_cores_are_idle() {
        let spreads = |parallel, count| {
            Context { parallel, running: Some(Arc::new(AtomicUsize::new(count))), ..Context::default() }.may_spread()
        };
        assert!(spreads(true, 1) && !spreads(false, 1) && !spreads(true, rayon::current_num_threads().max(2)));
    }
}
