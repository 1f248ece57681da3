//! The queries of a job, in order.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use super::inputs::Input;
use super::panics::catching;
use super::row::{Advice, Mode};
use crate::error::{Error, Result};
use crate::files::run::Programs;
use crate::files::{self, Entry, Item, Opened, Reader, Script, Settings, unreadable};
use crate::options::Options;
use crate::quantities::Quantity;

/// The K-th of every N tasks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    pub(crate) k: u64,
    pub(crate) n: u64,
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

/// Which calls of a script get a row.
#[derive(Clone, Debug, Default)]
pub(crate) enum Listing {
    /// Those that give an intersection multiplicity, a Milnor number or a delta invariant.
    #[default]
    Basic,
    Named(Vec<&'static Quantity>),
    All,
}

impl Listing {
    /// Programs count on `batch` listing these calls and no others.
    const BASIC_CALLS: [&str; 6] =
        ["vdim", "milnor", "iMult", "delta", "intersection_multiplicity", "vector_space_dimension"];

    fn lists(&self, entry: &Entry) -> bool {
        match self {
            Self::Basic => entry.call.as_deref().is_none_or(|call| Self::BASIC_CALLS.contains(&call)),
            Self::Named(wanted) => entry.quantity().map_or(entry.call.is_none(), |known| wanted.contains(&known)),
            Self::All => true,
        }
    }

    /// What is listed in `mode`: `check` lists all, so the names can only be those for records.
    pub(crate) fn in_mode(self, mode: Mode) -> Self {
        if mode == Mode::Check { Self::All } else { self }
    }

    /// The quantities that were asked for by name.
    pub(crate) fn named(&self) -> Vec<&'static Quantity> {
        if let Self::Named(wanted) = self { wanted.clone() } else { Vec::new() }
    }
}

impl FromStr for Listing {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.eq_ignore_ascii_case("all") {
            return Ok(Self::All);
        }
        Quantity::list(text).map(Self::Named)
    }
}

/// How the files are read.
#[derive(Clone, Default)]
pub(crate) struct Reading {
    pub(crate) settings: Settings,
    /// The file with what the script printed.
    pub(crate) printed: Option<PathBuf>,
    /// Present if scripts are to be run, and not read.
    pub(crate) programs: Option<Programs>,
    pub(crate) listing: Listing,
    pub(crate) options: Options,
    /// Whether a field, variables or a point were named for the records.
    pub(crate) overridden: bool,
}

/// A file that is being read.
struct Source {
    name: Arc<str>,
    reader: Reader,
    /// Whether it is a script that was read and not run.
    is_read_code: bool,
    shows_no_answers: bool,
}

impl Reading {
    /// A script holds any number of queries, so it gets the timeout, a second, and this much for each byte.
    const TIME_FOR_A_BYTE: Duration = Duration::from_micros(10);

    fn open(&self, input: &Input, bytes: &Arc<AtomicU64>) -> Result<Source> {
        let fail = |error| unreadable("the file", error);
        let source: Box<dyn Read + Send> = if input.path == *"-" {
            Box::new(io::stdin())
        } else if input.path.is_dir() {
            fs::read_dir(&input.path).map_err(|error| unreadable("the folder", error))?;
            return Err(Error::Invalid("the folder holds no file".into()));
        } else {
            Box::new(File::open(&input.path).map_err(fail)?)
        };
        let name = input.name.clone();
        match files::open(Box::new(Counted(source, bytes.clone())), &name, &self.settings).map_err(fail)? {
            Opened::Records(_) if self.printed.is_some() => {
                Err(Error::Invalid("--with-output goes with a Singular or Sage script".into()))
            }
            Opened::Records(reader) => Ok(Source { name, reader, is_read_code: false, shows_no_answers: false }),
            Opened::Script(script) => {
                let entries = self.entries(&script, input)?;
                let is_read_code = self.programs.is_none() && entries.iter().any(|entry| entry.call.is_some());
                let shows_no_answers = self.printed.is_none() && entries.iter().all(|entry| entry.claim.is_none());
                Ok(Source { name, reader: script.reader(entries), is_read_code, shows_no_answers })
            }
        }
    }

    fn entries(&self, script: &Script, input: &Input) -> Result<Vec<Entry>> {
        let read = |path: &PathBuf| files::read_text(path).map_err(|error| unreadable(&path.to_string_lossy(), error));
        let printed = self.printed.as_ref().map(read).transpose()?;
        let mut context = self.options.start();
        let allowance = Duration::from_secs(1) + Self::TIME_FOR_A_BYTE * script.text.len() as u32;
        context.deadline = context.deadline.map(|deadline| deadline + allowance);
        let mut entries = match &self.programs {
            Some(programs) => script.run(&input.path, programs, &context),
            None => script.entries(printed.as_deref(), &context),
        };
        let found = entries.len();
        entries.retain(|entry| self.listing.lists(entry));
        if entries.is_empty() && found > 0 {
            return Err(Error::Invalid("the file asks only for other quantities; --quantity all lists them".into()));
        }
        for entry in entries.iter_mut().filter(|_| self.overridden) {
            entry.warnings.push("--field, --vars and --at apply to records, and were not used for this file".into());
        }
        Ok(entries)
    }
}

impl Source {
    fn next(&mut self) -> Option<Task> {
        let item = catching(|| self.reader.next().map_err(|error| unreadable("the file", error))).transpose()?;
        let advice = match &item {
            Ok(Item::Entry { entry, .. }) if self.is_read_code => self.advice(entry),
            _ => None,
        };
        Some(Task { file: self.name.clone(), item, advice })
    }

    fn advice(&self, entry: &Entry) -> Option<Advice> {
        let is_computed = entry.call.is_none() || entry.quantity().is_some();
        match &entry.question {
            Err(_) => is_computed.then_some(Advice::Run),
            Ok(_) if entry.claim.is_some() => None,
            Ok(_) if !entry.comparable => Some(Advice::Run),
            Ok(_) => self.shows_no_answers.then_some(Advice::WithOutput),
        }
    }
}

/// Adds the bytes that it reads to a count.
struct Counted(Box<dyn Read + Send>, Arc<AtomicU64>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| _ = self.1.fetch_add(count as u64, Ordering::Relaxed))
    }
}

/// One record or call, whose rows are still to be made. They stay together.
pub(crate) struct Task {
    pub(crate) file: Arc<str>,
    /// A query, or what is wrong with the file.
    pub(crate) item: Result<Item>,
    pub(super) advice: Option<Advice>,
}

/// The tasks of a job, in order. Files are opened one at a time.
pub(crate) struct Queue {
    inputs: std::vec::IntoIter<Input>,
    reading: Reading,
    current: Option<Source>,
    /// Tasks of any shard that have been looked at, and are still to come.
    ahead: VecDeque<Task>,
    shard: Shard,
    /// How many tasks of all shards have been passed.
    passed: u64,
    /// How many tasks of this shard an earlier run has done, and are still to be passed.
    done: u64,
    pub(super) bytes_read: Arc<AtomicU64>,
}

impl Queue {
    pub(crate) fn new(inputs: Vec<Input>, reading: Reading, shard: Shard) -> Self {
        let (inputs, ahead) = (inputs.into_iter(), VecDeque::new());
        Self { inputs, reading, current: None, ahead, shard, passed: 0, done: 0, bytes_read: Arc::default() }
    }

    /// The queue without the first `done` tasks of its shard.
    #[cfg(feature = "cli")]
    pub(crate) fn after(self, done: u64) -> Self {
        Self { done, ..self }
    }

    /// Whether the first file that can be read is a script. No task has been taken yet.
    #[cfg(feature = "cli")]
    pub(crate) fn starts_with_script(&mut self) -> bool {
        while self.ahead.back().is_none_or(|task| task.item.is_err())
            && let Some(task) = self.next_of_any_shard()
        {
            self.ahead.push_back(task);
        }
        matches!(self.ahead.back(), Some(Task { item: Ok(Item::Entry { .. }), .. }))
    }

    /// Whether taking a task may start another program.
    pub(super) fn runs_scripts(&self) -> bool {
        self.reading.programs.is_some()
    }

    fn next_of_any_shard(&mut self) -> Option<Task> {
        let task = self.current.as_mut().and_then(Source::next).or_else(|| self.first_of_next_file())?;
        if task.item.is_err() {
            self.current = None;
        }
        Some(task)
    }

    fn first_of_next_file(&mut self) -> Option<Task> {
        self.current = None;
        let input = self.inputs.next()?;
        let first = catching(|| self.reading.open(&input, &self.bytes_read)).and_then(|source| {
            self.current.insert(source).next().ok_or_else(|| Error::Invalid("the file holds no query".into()))
        });
        Some(first.unwrap_or_else(|error| Task { file: input.name, item: Err(error), advice: None }))
    }
}

impl Iterator for Queue {
    type Item = Task;

    fn next(&mut self) -> Option<Task> {
        loop {
            let task = self.ahead.pop_front().or_else(|| self.next_of_any_shard())?;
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
