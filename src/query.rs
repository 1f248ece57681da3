//! Asking for an intersection multiplicity.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use crate::context::Context;
use crate::curve::{Curve, Point, check_same_plane};
use crate::error::Result;
use crate::factor::Backend;
use crate::methods::Method;
use crate::multiplicity::Multiplicity;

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

    /// The context of a computation that starts now.
    pub(crate) fn start(&self) -> Context {
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Context { deadline, ..self.context.clone() }
    }
}

/// Returns how many times the curves `f` and `g` meet at `point`, over the algebraic closure.
///
/// # Errors
/// The curves and the point must lie in one plane over one field. The work may reach a
/// [`Limit`](crate::Limit), and the method that `options` names may not apply.
pub fn intersection_multiplicity(f: &Curve, g: &Curve, point: &Point, options: &Options) -> Result<Multiplicity> {
    check_same_plane(&[f, g], Some(point))?;
    let k = f.field.with_context(options.start());
    let (chart, at) = point.in_chart()?;
    options.method.multiplicity(&f.in_chart(chart), &g.in_chart(chart), &at, &k)
}
