//! Work on a thread of its own, so that Python stays free to run other threads and to see Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use imult::{Error, Limit, Options};
use pyo3::prelude::*;

/// How long Ctrl-C may go unnoticed.
const POLL: Duration = Duration::from_millis(20);
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// The result of `work`, which is given options that carry the timeout in seconds and the cancel flag.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    timeout: Option<f64>,
    work: impl FnOnce(Options) -> imult::Result<T> + Send + 'static,
) -> PyResult<T> {
    watch(py, timeout, false, work)
}

/// As [`run`], for work that may start other programs. After Ctrl-C it is waited for, so that they have ended.
pub(crate) fn run_to_end<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Options) -> imult::Result<T> + Send + 'static,
) -> PyResult<T> {
    watch(py, None, true, work)
}

fn watch<T: Send + 'static>(
    py: Python<'_>,
    timeout: Option<f64>,
    is_awaited: bool,
    work: impl FnOnce(Options) -> imult::Result<T> + Send + 'static,
) -> PyResult<T> {
    let cancel = Arc::new(AtomicBool::new(false));
    let mut options = Options::default().cancel_flag(cancel.clone());
    let allowed = timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    if let Some(allowed) = allowed {
        options = options.timeout(allowed);
    }
    let start = Instant::now();
    let (sender, mut receiver) = mpsc::channel();
    thread::Builder::new().stack_size(STACK_BYTES).spawn(move || sender.send(work(options)).is_ok())?;
    loop {
        let outcome;
        (outcome, receiver) = py.detach(move || (receiver.recv_timeout(POLL), receiver));
        let error = match outcome {
            Ok(Ok(answer)) => return Ok(answer),
            Ok(Err(error)) => error,
            Err(RecvTimeoutError::Disconnected) => Error::Internal("the computation stopped without a result".into()),
            // The thread is not joined: a step that cannot be interrupted ends in the background.
            Err(RecvTimeoutError::Timeout) if allowed.is_some_and(|allowed| start.elapsed() > allowed) => {
                cancel.store(true, Ordering::Relaxed);
                Limit::Time.into()
            }
            Err(RecvTimeoutError::Timeout) => {
                let Err(signal) = py.check_signals() else { continue };
                cancel.store(true, Ordering::Relaxed);
                if is_awaited {
                    py.detach(move || drop(receiver.recv()));
                }
                return Err(signal);
            }
        };
        return Err(exception(py, &error)?);
    }
}

fn exception(py: Python<'_>, error: &Error) -> PyResult<PyErr> {
    let class = match error {
        Error::Syntax(_) | Error::Invalid(_) => "InputError",
        Error::Unsupported(_) => "UnsupportedError",
        Error::Limit(_) => "LimitError",
        _ => "Error",
    };
    let options = [
        ("a --dialect", "a dialect="),
        ("--dialect auto", "dialect='auto'"),
        ("--vars", "variables="),
        ("--parameters ", "parameters="),
        ("--parameters", "parameters="),
        ("--field ", "field="),
        ("--field", "field="),
    ];
    let message = options.iter().fold(error.to_string(), |message, (flag, keyword)| message.replace(flag, keyword));
    Ok(PyErr::from_value(py.import("imult._errors")?.call_method1(class, (message,))?))
}
