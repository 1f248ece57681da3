//! The checkpoint that lets `--resume` finish a job. `docs/batch.md` describes its format.
//!
//! The results reach the disk before the checkpoint that counts them, and a checkpoint replaces the last
//! one by a rename. So whenever the process dies, the checkpoint describes a prefix of the results.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::Batch;
use super::layout::Layout;
use super::migrate::{Salvage, Stored};
use super::summary::{Counts, Summary, VERDICTS};
use super::tally;
use crate::checking::{Mode, Reading, checkpoint_path, is_stream};
use crate::cli::failure::Status;
use crate::error::{Error, Result};
use crate::files::{Notation, describe};

/// Raise it with each release that changes which rows a file has. The rows of an earlier version are not counted off,
/// but compared with those that the input has now.
const VERSION: u64 = 3;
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
        "--let": notation.definitions,
        "--dialect": notation.dialect.to_string(),
        "--method": methods.method.to_string(),
        "--verify": methods.verify,
        "--quantity": batch.quantity,
        "--columns": reading.settings.columns.as_ref().map(ToString::to_string),
        "--tally": batch.tally.then_some(true),
        "--run": reading.programs.as_ref().map(|_| true),
    })
}

/// Keeps the checkpoint of one output file.
pub(super) struct Journal {
    path: PathBuf,
    /// Whether the job has the form of release 0.1: rows only for the calls that `batch` lists unasked, and no columns
    /// for quantities.
    pub(super) is_first_form: bool,
    output: File,
    settings: Value,
    inputs: Vec<Value>,
    written: Digest,
    /// When the checkpoint was last written, and after how many tasks.
    saved: (Instant, u64),
}

/// Opens the output, at its start or where the job that is resumed left off, and sums up the rows before that place.
/// `salvage` tells what still holds of the results of an earlier release.
pub(super) fn open(
    path: &Path,
    settings: Value,
    inputs: &[&Path],
    resume: bool,
    salvage: impl FnOnce(Stored) -> Result<Salvage>,
) -> Result<(File, Option<Journal>, Summary)> {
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
        return Ok((File::options().append(true).open(path).map_err(unwritable)?, None, Summary::default()));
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
        is_first_form: false,
        output: file.try_clone().map_err(unwritable)?,
        settings,
        inputs: inputs.iter().map(describe_input).collect(),
        written: Digest::EMPTY,
        saved: (Instant::now(), 0),
    };
    let mut summary = Summary::default();
    if resume && file.metadata().map_err(unwritable)?.len() > 0 {
        let version;
        (version, summary) = journal.restore().map_err(|reason| refuse(&reason))?;
        if version < VERSION {
            let start = |length| file.try_clone().and_then(|mut copy| copy.rewind().map(|()| copy.take(length)));
            let (is_first_form, status) = (journal.is_first_form, summary.status);
            let kept =
                salvage(Stored { results: start(journal.written.bytes).map_err(unwritable)?, is_first_form, status })?;
            journal.written = start(kept.bytes).and_then(Digest::of).map_err(unwritable)?;
            (journal.is_first_form, summary) = (kept.is_first_form, kept.summary);
        }
    }
    // The checkpoint comes first, so that it never counts more than the file holds.
    let saved = journal.save(&summary, true);
    if resume && let Err(error) = saved {
        return Err(unwritable(error));
    }
    file.set_len(journal.written.bytes).and_then(|()| file.seek(SeekFrom::End(0))).map_err(unwritable)?;
    // The folder may be closed to us though the file is not, as with /dev/stdout.
    Ok((file, saved.ok().map(|()| journal), summary))
}

impl Journal {
    /// Takes over the checkpoint, if it belongs to this job and to these results. Returns its version and its sums.
    fn restore(&mut self) -> Result<(u64, Summary), String> {
        let name = self.path.display();
        let text = fs::read(&self.path).map_err(|error| format!("its checkpoint {name}: {}", describe(&error)))?;
        let damaged = || format!("its checkpoint {name} is damaged");
        let saved: Value = serde_json::from_slice(&text).map_err(|_| damaged())?;
        let version = saved["imult-checkpoint"].as_u64().ok_or_else(damaged)?;
        if !(1..=VERSION).contains(&version) {
            return Err(format!("its checkpoint has version {version}, and this imult reads up to version {VERSION}"));
        }
        self.is_first_form = version == 1 || saved["first-form"] == true;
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
            let counts = VERDICTS.map(|verdict| rows[verdict.name()].as_u64().filter(|&count| count < 1 << 60));
            counts.iter().all(Option::is_some).then(|| counts.map(Option::unwrap_or_default)).ok_or_else(damaged)
        };
        let mut summary = Summary::default();
        summary.counts = counts(&saved["rows"])?;
        for (quantity, rows) in saved["quantities"].as_object().into_iter().flatten() {
            summary.by_quantity.insert(quantity.clone(), counts(rows)?);
        }
        let statuses = [Status::Success, Status::Wrong, Status::BadInput, Status::LimitReached];
        summary.status = statuses.into_iter().find(|status| saved["status"] == status.code()).ok_or_else(damaged)?;
        if version == VERSION {
            summary.tasks = saved["tasks"].as_u64().filter(|&count| count <= summary.rows()).ok_or_else(damaged)?;
            summary.tally = tally::restored(&saved["tally"]).ok_or_else(damaged)?;
        }
        Ok((version, summary))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.written.bytes == 0
    }

    /// Notes that `text` is being written.
    pub(super) fn record(&mut self, text: &str) {
        self.written.add(text.as_bytes());
    }

    /// Writes a checkpoint if one is due, or in any case if `now`. All that was recorded has been flushed.
    pub(super) fn save(&mut self, summary: &Summary, now: bool) -> io::Result<()> {
        if !now && (summary.tasks == self.saved.1 || self.saved.0.elapsed() < INTERVAL) {
            return Ok(());
        }
        self.output.sync_data()?;
        let rows =
            |counts: &Counts| VERDICTS.into_iter().map(|kind| (kind.name(), counts[kind as usize])).collect::<Value>();
        let quantities: Value =
            summary.by_quantity.iter().map(|(name, counts)| (name.as_str(), rows(counts))).collect();
        let checkpoint = json!({
            "imult-checkpoint": VERSION,
            "first-form": self.is_first_form,
            "settings": self.settings,
            "inputs": self.inputs,
            "output": self.written.json(),
            "tasks": summary.tasks,
            "rows": rows(&summary.counts),
            "quantities": quantities,
            "status": summary.status.code(),
            "tally": tally::saved(&summary.tally),
        });
        let draft = self.path.with_extension("resume-new");
        let mut file = File::create(&draft)?;
        file.write_all(format!("{checkpoint:#}\n").as_bytes())?;
        file.sync_data()?;
        fs::rename(draft, &self.path)?;
        self.saved = (Instant::now(), summary.tasks);
        Ok(())
    }
}
