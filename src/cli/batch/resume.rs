//! The checkpoint that lets `--resume` finish a job. `docs/batch.md` describes its format.
//!
//! The results reach the disk before the checkpoint that counts them, and a checkpoint replaces the last
//! one by a rename. So whenever the process dies, the checkpoint describes a prefix of the results.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::Batch;
use super::layout::{Layout, Style};
use super::tally::{Counts, Tally, VERDICTS};
use crate::checking::{Mode, Queue, Reading, checkpoint_path, is_stream};
use crate::cli::failure::{self, Status};
use crate::error::{Error, Result};
use crate::files::{Notation, describe};

/// A job of version 1 has rows only for the calls that `batch` lists unasked, and no columns for quantities.
const VERSION: u64 = 2;
/// The most work that an interruption loses, beside the queries in hand.
const INTERVAL: Duration = Duration::from_millis(500);

/// The length and the 64-bit FNV-1a hash of some bytes. It detects accidents, not forgeries.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Digest {
    bytes: u64,
    hash: u64,
}

impl Digest {
    const EMPTY: Self = Self { bytes: 0, hash: 0xcbf2_9ce4_8422_2325 };

    fn of(source: impl Read) -> io::Result<Self> {
        let mut digest = Self::EMPTY;
        io::copy(&mut io::BufReader::with_capacity(1 << 16, source), &mut digest)?;
        Ok(digest)
    }

    fn add(&mut self, bytes: &[u8]) {
        self.bytes += bytes.len() as u64;
        self.hash = bytes.iter().fold(self.hash, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    }

    fn json(self) -> Value {
        json!({ "bytes": self.bytes, "fnv1a": format!("{:016x}", self.hash) })
    }
}

impl Write for Digest {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.add(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The options that decide which rows there are and what they say, under their names on the command line.
pub(super) fn settings(batch: &Batch, layout: &Layout, notation: &Notation, reading: &Reading) -> Value {
    let (methods, format, shard) = (batch.methods, reading.settings.format, batch.shard.unwrap_or_default());
    let word = |value: &dyn std::fmt::Debug| format!("{value:?}").to_lowercase();
    json!({
        "command": if layout.mode == Mode::Check { "check" } else { "batch" },
        "--format": word(&layout.style),
        "--input-format": format.map(|format| word(&format)),
        "--shard": format!("{}/{}", shard.k, shard.n),
        "--at": notation.point,
        "--field": notation.field,
        "--vars": notation.vars,
        "--parameters": notation.parameters,
        "--dialect": notation.dialect.to_string(),
        "--method": methods.method.to_string(),
        "--verify": methods.verify,
        "--quantity": batch.quantity,
        "--columns": reading.settings.columns.as_ref().map(ToString::to_string),
        "--run": reading.programs.as_ref().map(|_| true),
    })
}

/// Keeps the checkpoint of one output file.
pub(super) struct Journal {
    path: PathBuf,
    version: u64,
    output: File,
    settings: Value,
    inputs: Vec<Value>,
    written: Digest,
    tally: Tally,
    saved: Instant,
}

/// Opens the output, at its start or where the job that is resumed left off. `first_queue` gives the job's tasks as
/// version 1 counts them.
pub(super) fn open(
    path: &Path,
    settings: Value,
    inputs: &[&Path],
    resume: bool,
    layout: &Layout,
    first_queue: impl FnOnce() -> Queue,
) -> Result<(File, Option<Journal>)> {
    let name = path.display();
    let unwritable = |error: io::Error| Error::Invalid(format!("cannot write {name}: {}", describe(&error)));
    let refuse = |reason: &str| {
        Error::Invalid(format!("cannot resume {name}: {reason}; without --resume, the job starts afresh"))
    };
    let piped = inputs.iter().any(|input| is_stream(input));
    if resume && (piped || is_stream(path)) {
        return Err(refuse("the input and the output must be files, not pipes"));
    }
    if is_stream(path) {
        return Ok((File::options().append(true).open(path).map_err(unwritable)?, None));
    }
    let mut file =
        File::options().read(true).write(true).create(true).truncate(false).open(path).map_err(unwritable)?;
    // Some network file systems have no locks, which is no reason to stop.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        return Err(Error::Invalid(format!("another imult is writing {name}")));
    }
    let describe_input = |input: &&Path| {
        let content = (!is_stream(input)).then(|| File::open(input).and_then(Digest::of).ok()).flatten();
        json!({ "path": input.to_string_lossy(), "content": content.map(Digest::json) })
    };
    let mut journal = Journal {
        path: checkpoint_path(path),
        version: VERSION,
        output: file.try_clone().map_err(unwritable)?,
        settings,
        inputs: inputs.iter().map(describe_input).collect(),
        written: Digest::EMPTY,
        tally: Tally::default(),
        saved: Instant::now(),
    };
    if resume && file.metadata().map_err(unwritable)?.len() > 0 {
        journal.restore().map_err(|reason| refuse(&reason))?;
        if journal.is_first_version() && !journal.follows(first_queue(), layout).map_err(unwritable)? {
            failure::tell(&failure::warning(&format!(
                "this imult finds other queries in the input than the one that began {name}, so the job starts afresh; \
                 if it is a shard, run the other shards again without --resume"
            )));
            journal = Journal { version: VERSION, written: Digest::EMPTY, tally: Tally::default(), ..journal };
        }
    }
    file.set_len(journal.written.bytes).and_then(|()| file.seek(SeekFrom::End(0))).map_err(unwritable)?;
    match journal.save(&journal.tally.clone(), true) {
        Ok(()) => Ok((file, Some(journal))),
        Err(error) if resume => Err(unwritable(error)),
        // The folder may be closed to us though the file is not, as with /dev/stdout.
        Err(_) => Ok((file, None)),
    }
}

impl Journal {
    /// Takes over the checkpoint, if it belongs to this job and to these results.
    fn restore(&mut self) -> Result<(), String> {
        let name = self.path.display();
        let text = fs::read(&self.path).map_err(|error| format!("its checkpoint {name}: {}", describe(&error)))?;
        let damaged = || format!("its checkpoint {name} is damaged");
        let saved: Value = serde_json::from_slice(&text).map_err(|_| damaged())?;
        let version = saved["imult-checkpoint"].as_u64().ok_or_else(damaged)?;
        if !(1..=VERSION).contains(&version) {
            return Err(format!("its checkpoint has version {version}, and this imult reads up to version {VERSION}"));
        }
        self.version = version;
        for (option, value) in self.settings.as_object().into_iter().flatten() {
            let earlier = &saved["settings"][option];
            if earlier != value {
                return Err(format!("{option} has changed from {earlier} to {value}").replace("null", "the default"));
            }
        }
        let earlier = saved["inputs"].as_array().ok_or_else(damaged)?;
        if !earlier.iter().map(|input| &input["path"]).eq(self.inputs.iter().map(|input| &input["path"])) {
            return Err("the list of input files has changed".into());
        }
        if let Some((_, input)) = earlier.iter().zip(&self.inputs).find(|(earlier, input)| earlier != input) {
            return Err(format!("the input {} has changed", input["path"]));
        }
        let length = saved["output"]["bytes"].as_u64().ok_or_else(damaged)?;
        self.written = Digest::of((&self.output).take(length)).map_err(|error| describe(&error))?;
        if self.written.json() != saved["output"] {
            return Err("the results so far have been changed".into());
        }
        let counts = |rows: &Value| {
            let counts = VERDICTS.map(|verdict| rows[verdict.name()].as_u64().filter(|&count| count <= length));
            counts.iter().all(Option::is_some).then(|| counts.map(Option::unwrap_or_default)).ok_or_else(damaged)
        };
        self.tally.counts = counts(&saved["rows"])?;
        for (quantity, rows) in saved["quantities"].as_object().into_iter().flatten() {
            self.tally.by_quantity.insert(quantity.clone(), counts(rows)?);
        }
        let statuses = [Status::Success, Status::Wrong, Status::BadInput, Status::LimitReached];
        self.tally.status = statuses.into_iter().find(|status| saved["status"] == status.code()).ok_or_else(damaged)?;
        Ok(())
    }

    /// Whether the rows so far are those of the first tasks of `queue`. Readers learn to follow more code, so the count
    /// that an earlier release saved need not mean the same place.
    fn follows(&self, mut queue: Queue, layout: &Layout) -> io::Result<bool> {
        (&self.output).rewind()?;
        let mut results = io::BufReader::new((&self.output).take(self.written.bytes));
        let mut next_row = || {
            let mut row = Vec::new();
            let in_quotes = |row: &[u8]| layout.style == Style::Csv && memchr::memchr_iter(b'"', row).count() % 2 == 1;
            while results.read_until(b'\n', &mut row)? > 0 && in_quotes(&row) {}
            Ok::<_, io::Error>(row)
        };
        if layout.style != Style::Jsonl {
            next_row()?;
        }
        for _ in 0..self.tally.rows() {
            let Some(task) = queue.next() else { return Ok(false) };
            let line = task.item.ok().and_then(|item| item.open(&Notation::default()).0.line);
            if !next_row()?.starts_with(layout.start_of_row(&task.file, line).as_bytes()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn is_first_version(&self) -> bool {
        self.version == 1
    }

    pub(super) fn tally(&self) -> &Tally {
        &self.tally
    }

    pub(super) fn is_empty(&self) -> bool {
        self.written.bytes == 0
    }

    /// Notes that `text` is being written.
    pub(super) fn record(&mut self, text: &str) {
        self.written.add(text.as_bytes());
    }

    /// Writes a checkpoint if one is due, or in any case if `now`. All that was recorded has been flushed.
    pub(super) fn save(&mut self, tally: &Tally, now: bool) -> io::Result<()> {
        if !now && (tally.counts == self.tally.counts || self.saved.elapsed() < INTERVAL) {
            return Ok(());
        }
        self.output.sync_data()?;
        let rows =
            |counts: &Counts| VERDICTS.into_iter().map(|kind| (kind.name(), counts[kind as usize])).collect::<Value>();
        let quantities: Value = tally.by_quantity.iter().map(|(name, counts)| (name.as_str(), rows(counts))).collect();
        let checkpoint = json!({
            "imult-checkpoint": self.version,
            "settings": self.settings,
            "inputs": self.inputs,
            "output": self.written.json(),
            "rows": rows(&tally.counts),
            "quantities": quantities,
            "status": tally.status.code(),
        });
        let draft = self.path.with_extension("resume-new");
        let mut file = File::create(&draft)?;
        file.write_all(format!("{checkpoint:#}\n").as_bytes())?;
        file.sync_data()?;
        fs::rename(draft, &self.path)?;
        (self.tally, self.saved) = (tally.clone(), Instant::now());
        Ok(())
    }
}
