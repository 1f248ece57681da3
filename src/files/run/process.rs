//! Running a system as a child: finding it, keeping its output to ourselves, and ending it with all it has started.

use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use tempfile::TempDir;

#[cfg(unix)]
use super::descendants::Descendants;
#[cfg(unix)]
use super::warden::Warden;
use super::{Script, System};
use crate::arithmetic::context::Context;
use crate::error::{Error, Result};
use crate::limits::{Limit, MAX_TEXT_BYTES};

/// How often the child and the deadline are looked at.
const POLL: Duration = Duration::from_millis(5);
/// How often the child's descendants are looked for, which takes some milliseconds.
const SCAN: Duration = Duration::from_millis(500);
/// How long the last output may take to arrive. Only a process that has escaped keeps the pipe open for longer.
const DRAIN: Duration = Duration::from_secs(1);
/// How much of the last line of output is shown to explain a failure.
const SHOWN_CHARACTERS: usize = 1_000;
/// What a pipe holds, and how long it is left to fill. Waking for each line would take longer than making it.
const PIPE_BYTES: usize = 1 << 16;
const PAUSE: Duration = Duration::from_millis(1);

/// A system that is ready to run, and a private folder for what it is given and what it records.
pub(super) struct Launcher {
    system: System,
    pub(super) program: PathBuf,
    pub(super) working_folder: PathBuf,
    folder: TempDir,
}

/// What one run has left.
pub(super) struct Run {
    /// What was written to the file that `IMULT_RECORD` names, in whole lines.
    pub(super) record: String,
    /// The lines of output that were asked for.
    pub(super) output: String,
    /// An error unless the child ended by itself, with status 0.
    pub(super) ending: Result<()>,
}

impl Launcher {
    pub(super) fn new(script: &Script<'_>) -> Result<Self> {
        let parent = script.path.parent().filter(|parent| !parent.as_os_str().is_empty());
        Ok(Self {
            system: script.system,
            program: find(script)?,
            working_folder: parent.unwrap_or(Path::new(".")).to_owned(),
            folder: tempfile::Builder::new().prefix("imult-").tempdir().map_err(no_room)?,
        })
    }

    /// Writes a file into the private folder, and returns its path.
    pub(super) fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = std::path::absolute(self.folder.path().join(name)).map_err(no_room)?;
        fs::write(&path, text).map_err(no_room)?;
        Ok(path)
    }

    /// The system's command, with its own folder first on the PATH: a modular Sage finds its Python by that.
    pub(super) fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        let path = env::var_os("PATH").unwrap_or_default();
        let folders = self.program.parent().map(Path::to_owned).into_iter().chain(env::split_paths(&path));
        command.env("PATH", env::join_paths(folders).unwrap_or(path.clone())).current_dir(&self.working_folder);
        command
    }

    /// Runs `command` until it ends or `context` says to stop. Of its output, only the lines that are `wanted` are kept.
    pub(super) fn run(
        &self,
        mut command: Command,
        wanted: impl FnMut(&str) -> bool + Send + 'static,
        context: &Context,
    ) -> Result<Run> {
        context.check()?;
        let record = self.write("record", "")?;
        let cannot_start = |error| Error::Unsupported(format!("{} cannot be started: {error}", self.program.display()));
        let (output, writer) = io::pipe().map_err(cannot_start)?;
        command.env("IMULT_RECORD", &record).stdin(Stdio::null());
        command.stdout(writer.try_clone().map_err(cannot_start)?).stderr(writer);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let ((sender, receiver), kept) = (mpsc::channel(), Kept::default());
        let shared = kept.clone();
        thread::Builder::new().spawn(move || sender.send(sift(output, wanted, &shared))).map_err(cannot_start)?;
        #[cfg(unix)]
        let mut warden = Warden::start(self.folder.path()).ok();
        let child = command.spawn().map_err(cannot_start)?;
        #[cfg(unix)]
        warden.iter_mut().for_each(|warden| warden.watch(&child));
        // The command holds our ends of the pipe.
        drop(command);

        let size = || fs::metadata(&record).map_or(0, |file| file.len()) + kept.text().len() as u64;
        let status = supervise(child, size, context);
        #[cfg(unix)]
        drop(warden);
        let last_line = receiver.recv_timeout(DRAIN).unwrap_or_default();
        let output = std::mem::take(&mut *kept.text());
        let ending = status.and_then(|status| {
            let said = if last_line.is_empty() { String::new() } else { format!(" after printing `{last_line}`") };
            let stopped = || Error::Invalid(format!("{:?} stopped ({status}){said}", self.system));
            status.success().then_some(()).ok_or_else(stopped)
        });
        let mut record = fs::read(&record).map_err(no_room)?;
        record.truncate(record.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1));
        Ok(Run { record: String::from_utf8_lossy(&record).into_owned(), output, ending })
    }
}

fn no_room(error: io::Error) -> Error {
    Error::Unsupported(format!("the temporary files for running cannot be used: {error}"))
}

/// The absolute path of the script's system.
fn find(script: &Script<'_>) -> Result<PathBuf> {
    let (given, name, flag, source) = match script.system {
        System::Singular => (
            &script.programs.singular,
            "Singular",
            "--singular",
            "`apt install singular`, `brew install singular` or from https://www.singular.uni-kl.de",
        ),
        System::Sage => (
            &script.programs.sage,
            "sage",
            "--sage",
            "`pip install passagemath-standard` or from https://www.sagemath.org",
        ),
    };
    let wanted = given.as_deref().unwrap_or(Path::new(name));
    let found = if wanted.components().count() > 1 {
        Some(wanted.to_owned()).filter(|path| path.is_file())
    } else {
        let path = env::var_os("PATH").unwrap_or_default();
        env::split_paths(&path).map(|folder| folder.join(wanted)).find(|path| path.is_file())
    };
    found.and_then(|path| std::path::absolute(path).ok()).ok_or_else(|| {
        let missing = match given {
            Some(path) => format!("there is no program {}", path.display()),
            None => format!("`{name}` is not on the PATH"),
        };
        Error::Unsupported(format!("{missing}: install {:?} with {source}, or name it with {flag} PATH", script.system))
    })
}

/// The lines of output that are wanted. They are there even if the output never ends.
#[derive(Clone, Default)]
struct Kept(Arc<Mutex<String>>);

impl Kept {
    fn text(&self) -> MutexGuard<'_, String> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Keeps the whole lines that are wanted, and returns the last of the others that is not blank.
fn sift(output: impl Read, mut wanted: impl FnMut(&str) -> bool, kept: &Kept) -> String {
    let (mut output, mut bytes, mut last) = (BufReader::with_capacity(PIPE_BYTES, output), Vec::new(), String::new());
    let mut since_pause = 0;
    while output.by_ref().take(MAX_TEXT_BYTES as u64).read_until(b'\n', &mut bytes).is_ok_and(|count| count > 0) {
        let line = String::from_utf8_lossy(&bytes);
        if wanted(&line) {
            // A line that was cut short may look like another number. One that is too long ends the run by its size.
            if line.ends_with('\n') || bytes.len() == MAX_TEXT_BYTES {
                kept.text().push_str(&line);
            }
        } else if !line.trim().is_empty() {
            last.clear();
            last.extend(line.trim().chars().take(SHOWN_CHARACTERS));
        }
        since_pause += bytes.len();
        if output.buffer().is_empty() && std::mem::take(&mut since_pause) < PIPE_BYTES / 4 {
            thread::sleep(PAUSE);
        }
        bytes.clear();
    }
    last.replace(char::is_control, " ")
}

/// Waits for the child, and then ends whatever is left of it. `size` gives the bytes that it has recorded.
fn supervise(mut child: Child, size: impl Fn() -> u64, context: &Context) -> Result<ExitStatus> {
    #[cfg(unix)]
    let mut descendants = Descendants::of(child.id());
    let mut last_scan = Instant::now();
    let status = loop {
        match child.try_wait() {
            Ok(Some(status)) => break Ok(status),
            Ok(None) => {}
            Err(error) => break Err(Error::Internal(format!("a child process was lost: {error}"))),
        }
        if let Err(error) = context.check() {
            break Err(error);
        }
        if last_scan.elapsed() >= SCAN {
            last_scan = Instant::now();
            #[cfg(unix)]
            descendants.refresh(true);
            if size() >= MAX_TEXT_BYTES as u64 {
                break Err(Limit::TextSize.into());
            }
        }
        thread::sleep(POLL);
    };
    #[cfg(unix)]
    descendants.end(status.is_err());
    // Both fail only if the child is gone already.
    let _ = child.kill();
    let _ = child.wait();
    status
}
