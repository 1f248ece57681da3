//! Where the rows go, with the progress bar and the summary.

use std::collections::HashSet;
use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, IsTerminal, Write};

use indicatif::{ProgressBar, ProgressStyle};

use super::layout::{Layout, Line, Message};
use super::resume::Journal;
use super::style::Style;
use super::summary::Summary;
use super::tally;
use crate::checking::{Mode, Sink};
use crate::cli::failure::{self, Status};
use crate::cli::progress::QUIET_START;

/// The most messages that are remembered so as not to repeat them. This bounds the memory.
const MOST_REMEMBERED: usize = 1 << 16;
/// The most messages that are shown before a tally that stands alone.
const MOST_BEFORE_TALLY: usize = 10;

pub(super) struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    is_stdout: bool,
    journal: Option<Journal>,
    summary: Summary,
    progress: Option<ProgressBar>,
    /// The hashes of the gists of the messages that were shown.
    told: HashSet<u64>,
    hasher: RandomState,
    /// How many messages may be shown.
    most_told: usize,
    /// How many messages were left out.
    repeated: u64,
    /// The first failure to write, after which nothing more is written.
    error: Option<io::Error>,
}

impl Output {
    fn new(writer: impl Write + Send + 'static, is_stdout: bool, journal: Option<Journal>, summary: Summary) -> Self {
        let writer = BufWriter::with_capacity(1 << 16, Box::new(writer) as Box<_>);
        Self {
            writer,
            is_stdout,
            journal,
            summary,
            progress: None,
            told: HashSet::new(),
            hasher: RandomState::new(),
            most_told: usize::MAX,
            repeated: 0,
            error: None,
        }
    }

    pub(super) fn stdout() -> Self {
        Self::new(io::stdout(), true, None, Summary::default())
    }

    pub(super) fn file(file: File, journal: Option<Journal>, so_far: Summary) -> Self {
        Self::new(file, false, journal, so_far)
    }

    pub(super) fn has_checkpoint(&self) -> bool {
        self.journal.is_some()
    }

    pub(super) fn so_far(&self) -> &Summary {
        &self.summary
    }

    /// Starts the results of a job whose files have this many bytes.
    pub(super) fn begin(&mut self, layout: &Layout, bytes: Option<u64>) {
        if self.journal.as_ref().is_none_or(Journal::is_empty) {
            self.write(&layout.header());
        }
        if !layout.has_rows {
            self.most_told = MOST_BEFORE_TALLY;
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

    fn tell(&mut self, message: &Message) {
        let gist = self.hasher.hash_one(&message.gist);
        if self.told.contains(&gist) || self.told.len() >= self.most_told {
            self.repeated += 1;
            return;
        }
        if self.told.len() < MOST_REMEMBERED {
            self.told.insert(gist);
        }
        self.attempt(|output| output.writer.flush());
        match self.progress.as_ref().filter(|bar| bar.elapsed() > QUIET_START) {
            Some(bar) => bar.suspend(|| failure::tell(&message.text)),
            None => failure::tell(&message.text),
        }
    }

    fn save(&mut self, last: bool) {
        self.attempt(|output| {
            output.writer.flush()?;
            output.journal.as_mut().map_or(Ok(()), |journal| journal.save(&output.summary, last))
        });
    }

    /// Writes what is left, and for a job that is `complete` the summary, and any tally in its style. Returns the status
    /// of the rows.
    pub(super) fn finish(&mut self, layout: &Layout, tally_style: Style, complete: bool) -> Status {
        self.progress.take().inspect(ProgressBar::finish_and_clear);
        let mut summary = self.summary.text(layout.mode);
        if self.repeated > 0 {
            summary += &match layout.has_rows {
                true => format!("Repeated messages left out: {}. --json gives each row its own.\n", self.repeated),
                false => format!("Messages left out: {}. --output keeps each row with its own.\n", self.repeated),
            };
        }
        let below_table =
            self.is_stdout && layout.has_rows && layout.style == Style::Table && layout.mode == Mode::Check;
        if below_table && complete {
            self.write(&summary);
        }
        self.save(true);
        if layout.tallies && complete {
            self.attempt(|output| io::stdout().write_all(tally::text(&output.summary.tally, tally_style).as_bytes()));
        }
        let is_plain = self.summary.status == Status::Success && self.repeated == 0;
        let remarkable = layout.mode == Mode::Check || !self.is_stdout || !is_plain;
        if !below_table && complete && remarkable && !self.is_closed() {
            failure::tell(&summary);
        }
        failure::after_writing(self.error.take().map_or(Ok(()), Err), self.summary.status)
    }
}

impl Sink for Output {
    type Line = Line;

    fn push(&mut self, mut line: Line) {
        if self.is_closed() {
            return;
        }
        self.summary.add(&mut line);
        // Rows on the terminal show the progress themselves, and a bar would be torn by them.
        if self.progress.is_some() && !line.text.is_empty() && self.is_stdout && io::stdout().is_terminal() {
            self.progress.take().inspect(ProgressBar::finish_and_clear);
        }
        self.write(&line.text);
        line.messages.iter().for_each(|message| self.tell(message));
    }

    /// Hands on the rows so far, and shows the progress.
    fn tick(&mut self, bytes_read: u64) {
        self.save(false);
        if let Some(bar) = self.progress.as_ref().filter(|bar| bar.elapsed() > QUIET_START) {
            bar.set_position(bytes_read);
            bar.set_message(format!("{} done", self.summary.rows()));
        }
    }

    fn is_closed(&self) -> bool {
        self.error.is_some()
    }
}
