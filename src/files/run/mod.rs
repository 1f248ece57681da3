//! Running a script in the real Singular or Sage, and recording its calls.

use std::path::{Path, PathBuf};

use super::Entry;
use crate::arithmetic::context::Context;
use crate::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum System {
    Singular,
    Sage,
}

/// The programs that the user named. The others are looked for on the PATH.
#[derive(Clone, Debug, Default)]
#[allow(dead_code)]
pub(crate) struct Programs {
    pub(crate) singular: Option<PathBuf>,
    pub(crate) sage: Option<PathBuf>,
}

#[allow(dead_code)]
pub(crate) struct Script<'a> {
    pub(crate) path: &'a Path,
    pub(crate) text: &'a str,
    pub(crate) system: System,
    pub(crate) programs: &'a Programs,
}

pub(crate) fn run_script(_: &Script, _: &Context) -> Vec<Entry> {
    vec![Entry::new(1, Err(Error::Unsupported("running is not built yet".into())))]
}
