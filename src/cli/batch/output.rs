//! Where the rows go, with the progress bar and the summary.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::Value;

use super::Mode;
use super::resume::{self, Journal};
use super::row::{Layout, Line, Style};
use super::tally::Tally;
use crate::Result;
use crate::cli::failure::{self, Status};

/// A job that ends sooner shows no progress bar.
const QUIET_START: Duration = Duration::from_millis(500);

pub(super) struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    is_stdout: bool,
    journal: Option<Journal>,
    tally: Tally,
    progress: Option<ProgressBar>,
    /// The first failure to write, after which nothing more is written.
    error: Option<io::Error>,
}

impl Output {
    fn new(writer: impl Write + Send + 'static, is_stdout: bool, journal: Option<Journal>) -> Self {
        let tally = journal.as_ref().map(Journal::tally).unwrap_or_default();
        let writer = BufWriter::with_capacity(1 << 16, Box::new(writer) as Box<_>);
        Self { writer, is_stdout, journal, tally, progress: None, error: None }
    }

    pub(super) fn stdout() -> Self {
        Self::new(io::stdout(), true, None)
    }

    pub(super) fn file<'a>(
        path: &Path,
        settings: Value,
        inputs: impl Iterator<Item = &'a Path>,
        resume: bool,
    ) -> Result<Self> {
        let (file, journal) = resume::open(path, settings, &inputs.collect::<Vec<_>>(), resume)?;
        Ok(Self::new(file, false, journal))
    }

    pub(super) fn rows_done(&self) -> u64 {
        self.tally.rows()
    }

    pub(super) fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    /// Starts the results of a job whose files have this many bytes.
    pub(super) fn begin(&mut self, layout: &Layout, bytes: Option<u64>) {
        if self.journal.as_ref().is_none_or(Journal::is_empty) {
            self.write(&layout.header());
        }
        if io::stderr().is_terminal() {
            let template = if bytes.is_some() { "{wide_bar} {percent}%  {msg}  {elapsed}" } else { "{msg}  {elapsed}" };
            let style = ProgressStyle::with_template(template).expect("the template is valid");
            self.progress = Some(ProgressBar::new(bytes.unwrap_or(0)).with_style(style));
        }
    }

    fn write(&mut self, text: &str) {
        if let Some(journal) = &mut self.journal {
            journal.record(text);
        }
        self.attempt(|output| output.writer.write_all(text.as_bytes()));
    }

    fn attempt(&mut self, action: impl FnOnce(&mut Self) -> io::Result<()>) {
        if self.error.is_none() {
            self.error = action(self).err();
        }
    }

    pub(super) fn push(&mut self, line: &Line) {
        if self.has_failed() {
            return;
        }
        self.tally.add(line.verdict, line.status);
        // Rows on the terminal show the progress themselves, and a bar would be torn by them.
        if self.progress.is_some() && self.is_stdout && io::stdout().is_terminal() {
            self.progress.take().inspect(ProgressBar::finish_and_clear);
        }
        self.write(&line.text);
        if !line.messages.is_empty() {
            self.attempt(|output| output.writer.flush());
            match self.progress.as_ref().filter(|bar| bar.elapsed() > QUIET_START) {
                Some(bar) => bar.suspend(|| failure::tell(&line.messages)),
                None => failure::tell(&line.messages),
            }
        }
    }

    /// Hands on the rows so far, and shows the progress.
    pub(super) fn tick(&mut self, bytes_read: u64) {
        self.save(false);
        if let Some(bar) = self.progress.as_ref().filter(|bar| bar.elapsed() > QUIET_START) {
            bar.set_position(bytes_read);
            bar.set_message(format!("{} done", self.tally.rows()));
        }
    }

    fn save(&mut self, last: bool) {
        self.attempt(|output| {
            output.writer.flush()?;
            output.journal.as_mut().map_or(Ok(()), |journal| journal.save(output.tally, last))
        });
    }

    /// Writes what is left, and returns the status of the job.
    pub(super) fn finish(&mut self, layout: &Layout) -> Status {
        self.progress.take().inspect(ProgressBar::finish_and_clear);
        let summary = self.tally.summary(layout.mode);
        let below_table = self.is_stdout && layout.style == Style::Table && layout.mode == Mode::Check;
        if below_table {
            self.write(&summary);
        }
        self.save(true);
        let remarkable = layout.mode == Mode::Check || !self.is_stdout || self.tally.status != Status::Success;
        if !below_table && remarkable && !self.has_failed() {
            failure::tell(&summary);
        }
        failure::after_writing(self.error.take().map_or(Ok(()), Err), self.tally.status)
    }
}
