//! `check --run`: the file is executed by the user's own Singular or Sage, and each call is recorded
//! (`docs/running.md`).
//!
//! A recorded call is written out as a script of a few statements, with its arguments as plain polynomials. That script
//! and the call's result go to the reader of the system's files. So what a call means, and how its result is read, is
//! decided in one place, whether a file is read or run.

#[cfg(unix)]
mod descendants;
mod process;
mod sage;
mod singular;
#[cfg(unix)]
mod warden;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::Entry;
use crate::arithmetic::context::Context;
use crate::error::Error;

/// How long the calls that were made before Ctrl-C are still read.
const TIME_TO_READ_WHEN_INTERRUPTED: Duration = Duration::from_secs(2);

/// The program that a file is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum System {
    Singular,
    Sage,
}

/// Where the systems are, if not on the PATH.
#[derive(Clone, Debug, Default)]
pub(crate) struct Programs {
    pub(crate) singular: Option<PathBuf>,
    pub(crate) sage: Option<PathBuf>,
}

/// A script, a transcript or a notebook.
pub(crate) struct Script<'a> {
    /// The code runs in the folder of this path. The file itself is not opened.
    pub(crate) path: &'a Path,
    pub(crate) text: &'a str,
    pub(crate) system: System,
    pub(crate) programs: &'a Programs,
}

/// Executes the script, and returns an entry for each call that it makes, with the result as the claim.
///
/// Whatever kept the script from running to its end is an entry too, after those calls. No process outlives this call.
pub(crate) fn run_script(script: &Script<'_>, context: &Context) -> Vec<Entry> {
    let mut entries = Vec::new();
    let ending = match script.system {
        System::Singular => singular::run(script, context, &mut entries),
        System::Sage => sage::run(script, context, &mut entries),
    };
    number_repeated_calls(&mut entries);
    if let Err(error) = ending {
        entries.push(Entry::new(entries.last().map_or(1, |last| last.line), Err(error)));
    }
    entries
}

/// The context in which recorded calls are read: those made before a timeout or Ctrl-C are checked after it.
fn for_reading(context: &Context) -> Context {
    let is_interrupted = matches!(context.check(), Err(Error::Interrupted));
    let deadline = is_interrupted.then(|| Instant::now() + TIME_TO_READ_WHEN_INTERRUPTED);
    Context { deadline, cancel: None, ..context.clone() }
}

/// Tells apart the calls of one name that one line makes.
fn number_repeated_calls(entries: &mut [Entry]) {
    let mut sites: HashMap<_, Vec<_>> = HashMap::new();
    for entry in entries.iter_mut().filter(|entry| entry.call.is_some()) {
        sites.entry((entry.line, entry.call.clone())).or_default().push(entry);
    }
    for calls in sites.into_values().filter(|calls| calls.len() > 1) {
        (1..).zip(calls).for_each(|(n, entry)| entry.iteration = Some(format!("call {n}")));
    }
}

/// The entry for a call, from the last that a reader found in the script that was made of it.
fn entry_for(call: &str, line: usize, read: Option<Entry>) -> Entry {
    let unread = || Entry::new(line, Err(Error::Unsupported(format!("this `{call}` is not read"))));
    Entry { line, call: Some(call.to_owned()), iteration: None, ..read.unwrap_or_else(unread) }
}

/// The entry for a call that cannot be checked.
fn refusal(call: &str, line: usize, reason: String) -> Entry {
    entry_for(call, line, Some(Entry::new(line, Err(Error::Unsupported(reason)))))
}

/// The entry for an invariant that the code names, and that no record shows.
fn not_recorded(name: &str, line: usize) -> Entry {
    refusal(name, line, format!("this use of `{name}` gives an invariant that running does not check"))
}
