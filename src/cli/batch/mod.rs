//! `imult batch` and `imult check`: every query in any number of files.

mod inputs;
mod output;
mod pipeline;
mod resume;
mod row;
mod tally;
#[cfg(test)]
mod tests;

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::answer::Answer;
use super::failure::{self, Status};
use super::options::{At, Common, Methods};
use crate::files::{Fault, Fields, Format};
use inputs::{Input, Queue, Reading, Shard};
use output::Output;
use pipeline::Job;
use row::{Layout, Style};

pub(super) const BATCH_EXAMPLES: &str = "\
Examples:
  imult batch pairs.txt                                   one pair a line, such as: y^2-x^3, y
  imult batch pairs.jsonl --json --timeout 10             {\"f\": \"y^2-x^3\", \"g\": \"y\"} on each line
  imult batch pairs.csv --output results.csv --resume     finish a job that was interrupted
  imult batch pairs.csv --shard 3/8 --output part3.csv    the third of eight parts";

pub(super) const CHECK_EXAMPLES: &str = "\
Examples:
  imult check session.log                       a Singular or Sage transcript
  imult check run.sing --with-output run.out    a script, and what it printed
  imult check results/                          every file in a folder
  Singular --echo=1 run.sing | imult check -    standard input

Exit status: 0 all well, 1 a wrong claim, 2 bad input or a claim left unchecked, 3 a limit reached.";

/// Whether the claims of the files are judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    Answer,
    Check,
}

#[derive(Args)]
pub(super) struct Batch {
    /// Files or folders; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The format of the files [default: recognised by content]
    #[arg(long, value_enum, ignore_case = true, value_name = "FORMAT")]
    input_format: Option<InputFormat>,
    /// What the one script given printed, if that was saved apart
    #[arg(long, alias = "output-of", value_name = "FILE")]
    with_output: Option<PathBuf>,
    /// The layout of the results [default: by the extension of --output, else table]
    #[arg(long, value_enum, ignore_case = true, conflicts_with = "json")]
    format: Option<Style>,
    /// Write the results to this file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Finish the job that was writing to --output, or start it
    #[arg(long, requires = "output")]
    resume: bool,
    /// Take only the K-th of every N queries, with K from 1 to N
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// The number of threads [default: all cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    at: At,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    methods: Methods,
}

#[derive(Clone, Copy, ValueEnum)]
enum InputFormat {
    Auto,
    #[value(alias = "ssi")]
    Singular,
    #[value(alias = "ipynb")]
    Sage,
    Jsonl,
    Json,
    Csv,
    Tsv,
    Text,
}

impl InputFormat {
    fn format(self) -> Option<Format> {
        match self {
            Self::Auto => None,
            Self::Singular => Some(Format::Singular),
            Self::Sage => Some(Format::Sage),
            Self::Jsonl | Self::Json => Some(Format::Json),
            Self::Csv | Self::Tsv => Some(Format::Table),
            Self::Text => Some(Format::Plain),
        }
    }
}

impl Batch {
    pub(super) fn run(&self, mode: Mode) -> Status {
        self.try_run(mode).unwrap_or_else(failure::fail)
    }

    fn try_run(&self, mode: Mode) -> Result<Status, Fault> {
        let options = self.common.options()?.method(self.methods.method);
        let notation = self.common.notation(Some(&self.at));
        // A mistake in an option is reported once, not for every record.
        notation.plane(None, None, &mut Fields::default(), &options)?;
        let inputs = inputs::list(&self.files, self.with_output.as_deref(), self.output.as_deref())?;
        let (format, shard) = (self.input_format.and_then(InputFormat::format), self.shard.unwrap_or_default());
        let layout = Layout::new(self.style(), mode, self.methods, &inputs, self.output.is_none());

        let mut output = match &self.output {
            Some(path) => {
                let settings = resume::settings(&layout, &notation, self.methods, format, shard);
                let sources = inputs.iter().map(|input| input.path.as_path()).chain(self.with_output.as_deref());
                Output::file(path, settings, sources, self.resume)?
            }
            None => Output::stdout(),
        };
        output.begin(&layout, inputs.iter().map(Input::size).sum());

        let cores = || std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        let threads = self.jobs.unwrap_or_else(cores).get().min(pipeline::MAX_THREADS);
        let watched = io::stdout().is_terminal() || io::stderr().is_terminal();
        let attended = watched || self.output.is_some() || inputs.iter().any(|input| input.size().is_none());
        let (timeout, printed) = (self.common.timeout, self.with_output.clone());
        let reading = Reading { format, printed, options: options.clone(), timeout, overridden: notation.is_set() };
        let queue = Queue::new(inputs, reading, shard, output.rows_done());
        let job = Job { find: Answer::find, options, notation, methods: self.methods, timeout, layout };
        Ok(pipeline::run(job, queue, output, threads, attended))
    }

    fn style(&self) -> Style {
        let extension = self.output.as_deref().and_then(Path::extension).and_then(|end| end.to_str());
        let by_extension = extension.and_then(|end| Style::from_str(end, true).ok());
        self.common.json.then_some(Style::Jsonl).or(self.format).or(by_extension).unwrap_or(Style::Table)
    }
}
