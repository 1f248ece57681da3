//! The files of a job.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use same_file::Handle;
use walkdir::WalkDir;

use crate::error::{Error, Result};

/// One file, or standard input.
#[derive(Clone)]
pub(crate) struct Input {
    pub(crate) path: PathBuf,
    pub(crate) name: Arc<str>,
}

impl Input {
    fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), name: path.to_string_lossy().into() }
    }

    /// The number of bytes, unless this is a pipe or a device.
    #[cfg(feature = "cli")]
    pub(crate) fn size(&self) -> Option<u64> {
        if is_stream(&self.path) {
            return None;
        }
        Some(fs::metadata(&self.path).map_or(0, |data| data.len()))
    }
}

/// Whether `path` names something that can be read or written only once.
pub(crate) fn is_stream(path: &Path) -> bool {
    path == "-" || fs::metadata(path).is_ok_and(|data| !data.is_file() && !data.is_dir())
}

/// The identity of a regular file. Nothing else is opened: a named pipe would block.
fn identity(path: &Path) -> Option<Handle> {
    let handle =
        if path == "-" { Handle::stdin().ok() } else { path.is_file().then(|| Handle::from_path(path).ok())? };
    handle.filter(is_regular)
}

fn is_regular(handle: &Handle) -> bool {
    handle.as_file().metadata().is_ok_and(|data| data.is_file())
}

/// The files that `paths` name, with folders walked in order of name. None of them is the output.
pub(crate) fn list(paths: &[PathBuf], printed: Option<&Path>, output: Option<&Path>) -> Result<Vec<Input>> {
    let target = output.map_or_else(|| Handle::stdout().ok().filter(is_regular), identity);
    let is_output = |path: &Path| target.is_some() && identity(path) == target;
    let refuse =
        |path: &Path| Error::Invalid(format!("{} is an input, so the results cannot go there", path.display()));
    let mut inputs = Vec::new();
    for path in paths {
        if path == "-" || !path.is_dir() {
            if is_output(path) || output == Some(path) {
                return Err(refuse(path));
            }
            inputs.push(Input::new(path));
            continue;
        }
        let before = inputs.len();
        let visible =
            |entry: &walkdir::DirEntry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.');
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(visible) {
            match entry {
                Ok(entry) if entry.path().is_dir() || is_stream(entry.path()) => {}
                // The results of this or another job are no input.
                Ok(entry) if checkpoint_path(entry.path()).exists() => {}
                Ok(entry) if is_output(entry.path()) && output.is_some() => return Err(refuse(entry.path())),
                Ok(entry) if is_output(entry.path()) => {}
                Ok(entry) => inputs.push(Input::new(entry.path())),
                Err(error) => inputs.push(Input::new(error.path().unwrap_or(path))),
            }
        }
        if inputs.len() == before {
            inputs.push(Input::new(path));
        }
    }
    match printed {
        Some(path) if is_output(path) => Err(refuse(path)),
        Some(_) if inputs.len() > 1 => Err(Error::Invalid("--with-output goes with a single script".into())),
        _ => Ok(inputs),
    }
}

/// The checkpoint is hidden, so that neither a shell's pattern nor a walk of the folder takes it for data.
pub(crate) fn checkpoint_path(output: &Path) -> PathBuf {
    let mut name = std::ffi::OsString::from(".");
    name.extend([output.file_name().unwrap_or_default(), ".resume".as_ref()]);
    output.with_file_name(name)
}
