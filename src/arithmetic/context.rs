//! What one computation runs under: its backend, its deadline and its threads.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::arithmetic::factor::Backend;
use crate::error::{Error, Result};
use crate::limits::Limit;

/// The conditions of one computation. A [`Backend`] receives it so that it can stop in time.
#[derive(Clone, Default)]
pub struct Context {
    /// `None` stands for the best backend that is compiled in.
    pub(crate) backend: Option<Arc<dyn Backend>>,
    pub(crate) deadline: Option<Instant>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
    /// Whether long work may spread over rayon's threads.
    pub(crate) parallel: bool,
}

impl Context {
    /// Fails once the time is up or the caller has cancelled. Long loops call it regularly.
    pub fn check(&self) -> Result<()> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::Interrupted);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Limit::Time.into());
        }
        Ok(())
    }

    pub(crate) fn backend(&self) -> &dyn Backend {
        self.backend.as_deref().unwrap_or(crate::arithmetic::factor::default_backend())
    }

    /// Whether heavy arithmetic goes to FLINT. Every other backend keeps it in Rust.
    #[cfg(feature = "flint")]
    pub(crate) fn uses_flint(&self) -> bool {
        self.backend().name() == "flint"
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Context").field("backend", &self.backend().name()).finish_non_exhaustive()
    }
}
