//! The files of a job, and the queue of their queries.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use same_file::Handle;
use walkdir::WalkDir;

use super::resume;
use crate::cli::failure::catching;
use crate::files::{self, Format, Item, Opened, Reader, unreadable};
use crate::{Error, Options, Result};

/// One file, or standard input.
pub(super) struct Input {
    pub(super) path: PathBuf,
    pub(super) name: Arc<str>,
}

impl Input {
    fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), name: path.to_string_lossy().into() }
    }

    /// The number of bytes, unless this is a pipe or a device.
    pub(super) fn size(&self) -> Option<u64> {
        if is_stream(&self.path) {
            return None;
        }
        Some(fs::metadata(&self.path).map_or(0, |data| data.len()))
    }
}

/// Whether `path` names something that can be read or written only once.
pub(super) fn is_stream(path: &Path) -> bool {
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
pub(super) fn list(paths: &[PathBuf], printed: Option<&Path>, output: Option<&Path>) -> Result<Vec<Input>> {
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
                Ok(entry) if resume::has_checkpoint(entry.path()) => {}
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

/// The K-th of every N queries.
#[derive(Clone, Copy)]
pub(super) struct Shard {
    pub(super) k: u64,
    pub(super) n: u64,
}

impl Default for Shard {
    fn default() -> Self {
        Self { k: 1, n: 1 }
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let read = |(k, n): (&str, &str)| Some(Self { k: k.parse().ok()?, n: n.parse().ok()? });
        let shard = text.split_once('/').and_then(read).filter(|shard| (1..=shard.n).contains(&shard.k));
        shard.ok_or("expected K/N with K from 1 to N, such as 3/8")
    }
}

/// How the files are read.
pub(super) struct Reading {
    pub(super) format: Option<Format>,
    /// The file with what the script printed.
    pub(super) printed: Option<PathBuf>,
    pub(super) options: Options,
    pub(super) timeout: Option<Duration>,
    /// Whether the command line names a field, variables or a point.
    pub(super) overridden: bool,
}

impl Reading {
    /// A script holds any number of queries, so it gets the timeout, a second, and this much for each byte.
    const TIME_FOR_A_BYTE: Duration = Duration::from_micros(10);

    fn open(&self, input: &Input, bytes: &Arc<AtomicU64>) -> Result<Reader> {
        let fail = |error| unreadable("the file", error);
        let source: Box<dyn Read + Send> = if input.path == *"-" {
            Box::new(io::stdin())
        } else if input.path.is_dir() {
            fs::read_dir(&input.path).map_err(|error| unreadable("the folder", error))?;
            return Err(Error::Invalid("the folder holds no file".into()));
        } else {
            Box::new(File::open(&input.path).map_err(fail)?)
        };
        let script = match files::open(Box::new(Counted(source, bytes.clone())), self.format).map_err(fail)? {
            Opened::Records(reader) if self.printed.is_none() => return Ok(reader),
            Opened::Records(_) => {
                return Err(Error::Invalid("--with-output goes with a Singular or Sage script".into()));
            }
            Opened::Script(script) => script,
        };
        let read = |path: &PathBuf| files::read_text(path).map_err(|error| unreadable(&path.to_string_lossy(), error));
        let printed = self.printed.as_ref().map(read).transpose()?;
        let mut options = self.options.clone();
        if let Some(timeout) = self.timeout {
            options =
                options.timeout(timeout + Duration::from_secs(1) + Self::TIME_FOR_A_BYTE * script.text.len() as u32);
        }
        let mut entries = script.entries(printed.as_deref(), &options.start());
        for entry in entries.iter_mut().filter(|_| self.overridden) {
            entry.warnings.push("--field, --vars and --at apply to records, and were not used for this file".into());
        }
        Ok(entries.into())
    }
}

/// Adds the bytes that it reads to a count.
struct Counted(Box<dyn Read + Send>, Arc<AtomicU64>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| _ = self.1.fetch_add(count as u64, Ordering::Relaxed))
    }
}

/// One row of the results that is still to be made.
pub(super) struct Task {
    pub(super) file: Arc<str>,
    /// A query, or what is wrong with the file.
    pub(super) item: Result<Item>,
}

/// The tasks of a job, in order. Files are opened one at a time.
pub(super) struct Queue {
    inputs: std::vec::IntoIter<Input>,
    reading: Reading,
    current: Option<(Arc<str>, Reader)>,
    shard: Shard,
    /// How many tasks of all shards have been passed.
    passed: u64,
    /// How many tasks of this shard an earlier run has done, and are still to be passed.
    done: u64,
    pub(super) bytes_read: Arc<AtomicU64>,
}

impl Queue {
    pub(super) fn new(inputs: Vec<Input>, reading: Reading, shard: Shard, done: u64) -> Self {
        Self { inputs: inputs.into_iter(), reading, current: None, shard, passed: 0, done, bytes_read: Arc::default() }
    }

    fn next_of_any_shard(&mut self) -> Option<Task> {
        let read = |reader: &mut Reader| catching(|| reader.next().map_err(|error| unreadable("the file", error)));
        if let Some((file, reader)) = &mut self.current {
            let task = read(reader).transpose().map(|item| Task { file: file.clone(), item });
            if task.as_ref().is_none_or(|task| task.item.is_err()) {
                self.current = None;
            }
            if task.is_some() {
                return task;
            }
        }
        let input = self.inputs.next()?;
        let item = catching(|| self.reading.open(&input, &self.bytes_read)).and_then(|mut reader| {
            let first = read(&mut reader)?.ok_or_else(|| Error::Invalid("the file holds no query".into()))?;
            self.current = Some((input.name.clone(), reader));
            Ok(first)
        });
        Some(Task { file: input.name, item })
    }
}

impl Iterator for Queue {
    type Item = Task;

    fn next(&mut self) -> Option<Task> {
        loop {
            let task = self.next_of_any_shard()?;
            self.passed += 1;
            if (self.passed - 1) % self.shard.n + 1 != self.shard.k {
                continue;
            }
            if self.done == 0 {
                return Some(task);
            }
            self.done -= 1;
        }
    }
}
