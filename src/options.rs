//! How to compute: the method, the backend, the time and the threads.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::{Duration, Instant};

use crate::arithmetic::context::Context;
use crate::arithmetic::factor::Backend;
use crate::error::{Error, Result};

/// How to compute. The default is the blowup method on the best backend, with one thread and no timeout.
#[derive(Clone, Debug, Default)]
pub struct Options {
    context: Context,
    timeout: Option<Duration>,
    pub(crate) method: Method,
}

impl Options {
    /// Factors with `backend`.
    #[must_use]
    pub fn backend(mut self, backend: impl Backend + 'static) -> Self {
        self.context.backend = Some(Arc::new(backend));
        self
    }

    /// Computes multiplicities by `method`.
    #[must_use]
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Gives each call this long, after which it fails with [`Limit::Time`](crate::Limit::Time).
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Makes calls fail with [`Error::Interrupted`](crate::Error::Interrupted) once `flag` is set.
    #[must_use]
    pub fn cancel_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.context.cancel = Some(flag);
        self
    }

    /// Lets one long call use every core where its work splits.
    #[must_use]
    pub fn parallel(mut self, parallel: bool) -> Self {
        self.context.parallel = parallel;
        self
    }

    /// Tells each call how many are running at once, so that it takes other cores only where they are idle.
    pub(crate) fn among(mut self, running: Arc<AtomicUsize>) -> Self {
        self.context.running = Some(running);
        self
    }

    /// Has long calls say how far they are: the name of a stage, the steps done, and the steps in all.
    #[must_use]
    #[cfg(feature = "cli")]
    pub(crate) fn progress(mut self, listener: impl Fn(&str, u64, u64) + Send + Sync + 'static) -> Self {
        self.context.progress = Some(Arc::new(listener));
        self
    }

    /// The context of a computation that starts now.
    pub(crate) fn start(&self) -> Context {
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Context { deadline, ..self.context.clone() }
    }

    /// These options, with `timeout` if they have none.
    pub(crate) fn with_default_timeout(&self, timeout: Duration) -> Self {
        self.clone().timeout(self.timeout.unwrap_or(timeout))
    }

    /// These options, under which all calls together may take so much work. Past that they fail as at a timeout.
    #[cfg(any(test, feature = "cli"))]
    pub(crate) fn with_work(&self, work: u64) -> Self {
        let meter = crate::arithmetic::work::Meter::new();
        meter.set_limit(work);
        Self { context: Context { meter: Some(Arc::new(meter)), ..self.context.clone() }, ..self.clone() }
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.context.cancel.as_ref().is_some_and(|flag| flag.load(std::sync::atomic::Ordering::Relaxed))
    }

    /// These options with the time that is left until `deadline`, so that several calls can share one timeout.
    pub(crate) fn until(&self, deadline: Option<Instant>) -> Self {
        match deadline {
            Some(deadline) => self.clone().timeout(deadline.saturating_duration_since(Instant::now())),
            None => self.clone(),
        }
    }
}

/// A way to compute an intersection multiplicity. It prints as, and parses from, its name in lower case.
///
/// ```
/// assert_eq!("fulton".parse::<imult::Method>()?, imult::Method::Fulton);
/// # Ok::<(), imult::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Recursive blowup.
    #[default]
    Blowup,
    /// The algorithm from Fulton's axioms.
    Fulton,
    /// The order of a resultant, in coordinates that are proved good.
    Resultant,
    /// The orders of one curve along the rational Puiseux series of the other. In characteristic p it fails with
    /// [`Error::Unsupported`] if it has to expand a branch whose ramification index is a multiple of p.
    Puiseux,
}

impl Method {
    pub(crate) const ALL: [Self; 4] = [Self::Blowup, Self::Fulton, Self::Resultant, Self::Puiseux];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Blowup => "blowup",
            Self::Fulton => "fulton",
            Self::Resultant => "resultant",
            Self::Puiseux => "puiseux",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.into_iter().find(|method| method.name() == name).ok_or_else(|| {
            Error::Invalid(format!("unknown method `{name}`: choose blowup, fulton, resultant or puiseux"))
        })
    }
}
