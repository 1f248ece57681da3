//! A line on the terminal that shows how far one long computation is.

use std::io::IsTerminal;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::Options;

/// Work that ends sooner shows no progress.
pub(super) const QUIET_START: Duration = Duration::from_millis(500);
/// How often the line is drawn while nothing is reported.
const TICK: Duration = Duration::from_millis(100);

/// There is one terminal, and the thread that ends a run at its timeout must be able to clear it.
fn line() -> MutexGuard<'static, Option<ProgressBar>> {
    static LINE: Mutex<Option<ProgressBar>> = Mutex::new(None);
    LINE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Options whose work shows on standard error until [`stop`], if that is a terminal.
pub(super) fn watch(options: Options) -> Options {
    if !std::io::stderr().is_terminal() {
        return options;
    }
    let style = ProgressStyle::with_template("{elapsed}  {wide_msg}").expect("the template is valid");
    let bar = ProgressBar::hidden().with_style(style).with_message("working");
    *line() = Some(bar.clone());
    // Without this thread the line merely stays hidden.
    let _ = std::thread::Builder::new().spawn(|| {
        std::thread::sleep(QUIET_START);
        if let Some(bar) = &*line() {
            bar.set_draw_target(ProgressDrawTarget::stderr());
            bar.enable_steady_tick(TICK);
        }
    });
    options.progress(move |stage, done, total| {
        bar.set_message(if total > 1 { format!("{stage}: {done} of {total}") } else { stage.to_owned() });
    })
}

/// Runs `write`, which writes whole lines to the terminal, with the line out of the way.
pub(super) fn above<T>(write: impl FnOnce() -> T) -> T {
    match &*line() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

/// Clears the line for good.
pub(super) fn stop() {
    if let Some(bar) = line().take() {
        bar.finish_and_clear();
    }
}
