//! The checkpoint that lets `--resume` finish a job. `docs/batch.md` describes its format.
//!
//! The results reach the disk before the checkpoint that counts them, and a checkpoint replaces the last
//! one by a rename. So whenever the process dies, the checkpoint describes a prefix of the results.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::inputs::{Shard, is_stream};
use super::row::Layout;
use super::tally::{Tally, Verdict};
use crate::cli::failure::Status;
use crate::cli::options::Methods;
use crate::files::{Format, Notation, describe};
use crate::{Error, Result};

const VERSION: u64 = 1;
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
pub(super) fn settings(
    layout: &Layout,
    notation: &Notation,
    methods: Methods,
    format: Option<Format>,
    shard: Shard,
) -> Value {
    let word = |value: &dyn std::fmt::Debug| format!("{value:?}").to_lowercase();
    json!({
        "command": if layout.mode == super::Mode::Check { "check" } else { "batch" },
        "--format": word(&layout.style),
        "--input-format": format.map(|format| word(&format)),
        "--shard": format!("{}/{}", shard.k, shard.n),
        "--at": notation.point,
        "--field": notation.field,
        "--vars": notation.vars,
        "--dialect": notation.dialect.to_string(),
        "--method": methods.method.to_string(),
        "--verify": methods.verify,
    })
}

/// The checkpoint is hidden, so that neither a shell's pattern nor a walk of the folder takes it for data.
fn checkpoint_path(output: &Path) -> PathBuf {
    let mut name = std::ffi::OsString::from(".");
    name.extend([output.file_name().unwrap_or_default(), ".resume".as_ref()]);
    output.with_file_name(name)
}

pub(super) fn has_checkpoint(output: &Path) -> bool {
    checkpoint_path(output).exists()
}

/// Keeps the checkpoint of one output file.
pub(super) struct Journal {
    path: PathBuf,
    output: File,
    settings: Value,
    inputs: Vec<Value>,
    written: Digest,
    tally: Tally,
    saved: Instant,
}

/// Opens the output, at its start or where the job that is resumed left off.
pub(super) fn open(path: &Path, settings: Value, inputs: &[&Path], resume: bool) -> Result<(File, Option<Journal>)> {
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
        output: file.try_clone().map_err(unwritable)?,
        settings,
        inputs: inputs.iter().map(describe_input).collect(),
        written: Digest::EMPTY,
        tally: Tally::default(),
        saved: Instant::now(),
    };
    if resume && file.metadata().map_err(unwritable)?.len() > 0 {
        journal.restore().map_err(|reason| refuse(&reason))?;
    }
    file.set_len(journal.written.bytes).and_then(|()| file.seek(SeekFrom::End(0))).map_err(unwritable)?;
    match journal.save(journal.tally, true) {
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
        if version != VERSION {
            return Err(format!("its checkpoint has version {version}, and this imult reads version {VERSION}"));
        }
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
        for verdict in Verdict::ALL {
            let count = saved["rows"][verdict.name()].as_u64().filter(|&count| count <= length);
            self.tally.counts[verdict as usize] = count.ok_or_else(damaged)?;
        }
        let statuses = [Status::Success, Status::Wrong, Status::BadInput, Status::LimitReached];
        self.tally.status = statuses.into_iter().find(|status| saved["status"] == status.code()).ok_or_else(damaged)?;
        Ok(())
    }

    pub(super) fn tally(&self) -> Tally {
        self.tally
    }

    pub(super) fn is_empty(&self) -> bool {
        self.written.bytes == 0
    }

    /// Notes that `text` is being written.
    pub(super) fn record(&mut self, text: &str) {
        self.written.add(text.as_bytes());
    }

    /// Writes a checkpoint if one is due, or in any case if `now`. All that was recorded has been flushed.
    pub(super) fn save(&mut self, tally: Tally, now: bool) -> io::Result<()> {
        if !now && (tally == self.tally || self.saved.elapsed() < INTERVAL) {
            return Ok(());
        }
        self.output.sync_data()?;
        let rows: Value = Verdict::ALL.into_iter().map(|kind| (kind.name(), tally.counts[kind as usize])).collect();
        let checkpoint = json!({
            "imult-checkpoint": VERSION,
            "settings": self.settings,
            "inputs": self.inputs,
            "output": self.written.json(),
            "rows": rows,
            "status": tally.status.code(),
        });
        let draft = self.path.with_extension("resume-new");
        let mut file = File::create(&draft)?;
        file.write_all(format!("{checkpoint:#}\n").as_bytes())?;
        file.sync_data()?;
        fs::rename(draft, &self.path)?;
        (self.tally, self.saved) = (tally, Instant::now());
        Ok(())
    }
}
