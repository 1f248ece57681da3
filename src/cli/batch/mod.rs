//! `imult batch` and `imult check`: every query in any number of files.

mod interrupt;
mod layout;
mod migrate;
mod output;
mod resume;
mod side_by_side;
mod style;
mod summary;
mod tally;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::failure::{self, Status};
use super::options::{At, Common, Methods};
use crate::checking::{self, Input, Job, Listing, Mode, Queue, Reading, Shard, Threads};
use crate::error::Error;
use crate::files::run::Programs;
use crate::files::{Fault, Format, Notation, Settings};
use interrupt::Interrupt;
use layout::Layout;
use migrate::Stored;
use output::Output;
use style::Style;

pub(super) const BATCH_EXAMPLES: &str = "\
Examples:
  imult batch pairs.txt                                   one pair a line, such as: y^2-x^3, y
  imult batch pairs.jsonl --json --timeout 10             {\"f\": \"y^2-x^3\", \"g\": \"y\"} on each line
  imult batch curves.txt --quantity genus                 one curve a line
  imult batch list.txt --quantity singularities --tally   how often each value occurs
  imult batch pairs.csv --output results.csv --resume     finish a job that was interrupted
  imult batch pairs.csv --shard 3/8 --output part3.csv    the third of eight parts";

pub(super) const CHECK_EXAMPLES: &str = "\
Examples:
  imult check session.log                       a Singular or Sage transcript
  imult check run.sing --with-output run.out    a script, and what it printed
  imult check --run run.sing                    execute a script, and check each call
  imult check results/                          every file in a folder
  Singular --echo=1 run.sing | imult check -    standard input

Exit status: 0 all well, 1 a wrong claim, 2 bad input or a claim left unchecked, 3 a limit reached.";

#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    batch: Batch,
    /// EXECUTE each script's code in your own Singular or Sage, and check the calls that it makes. The code can do
    /// all that you can, so use this only on files that you trust
    #[arg(long, conflicts_with_all = ["with_output", "resume", "shard"])]
    run: bool,
    /// The program that --run uses for Singular [default: Singular, on the PATH]
    #[arg(long, value_name = "PROGRAM", requires = "run")]
    singular: Option<PathBuf>,
    /// The program that --run uses for Sage [default: sage, on the PATH]
    #[arg(long, value_name = "PROGRAM", requires = "run")]
    sage: Option<PathBuf>,
}

// Beside curves, -j could be one.
#[derive(Args)]
#[command(mut_arg("jobs", |jobs| jobs.short('j')))]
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
    /// What records ask for if they do not say, such as tjurina or singularities,genus; a bare file then has one curve
    /// a line. For `batch` on a script: the quantities to list, or all
    #[arg(long, value_name = "NAMES")]
    quantity: Option<String>,
    /// Which column, key or assigned name holds what, by name or by position from 1, such as f=eqn,genus=3. Only
    /// those are then used
    #[arg(long, value_name = "LIST")]
    columns: Option<String>,
    /// The layout of the results [default: by the extension of --output, else table]
    #[arg(long, value_enum, ignore_case = true, conflicts_with = "json")]
    format: Option<Style>,
    /// Write the results to this file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Finish the job that was writing to --output, or start it
    #[arg(long, requires = "output")]
    resume: bool,
    /// Print how often each combination of values occurs. The rows are then written only to --output
    #[arg(long)]
    tally: bool,
    /// Take only the K-th of every N records or calls, with K from 1 to N
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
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

impl Check {
    pub(super) fn run(self) -> Status {
        let programs = self.run.then_some(Programs { singular: self.singular, sage: self.sage });
        self.batch.try_run(Mode::Check, programs).unwrap_or_else(failure::fail)
    }
}

impl Batch {
    pub(super) fn run(&self) -> Status {
        self.try_run(Mode::Answer, None).unwrap_or_else(failure::fail)
    }

    fn try_run(&self, mode: Mode, programs: Option<Programs>) -> Result<Status, Fault> {
        let interrupt = Interrupt::default();
        let mut options = self.common.options()?.method(self.methods.method).cancel_flag(interrupt.flag.clone());
        if let Some(timeout) = self.common.timeout {
            options = options.timeout(timeout);
        }
        let listing: Listing = self.quantity.as_deref().map(str::parse).transpose()?.unwrap_or_default();
        let notation = Notation { quantities: listing.named(), ..self.common.notation(Some(&self.at)) };
        let job = Job::new(mode, notation.clone(), options.clone(), self.methods.verify)?;
        let inputs = checking::list(&self.files, self.with_output.as_deref(), self.output.as_deref())?;
        let mut layout = Layout::new(self.style(), mode, self.methods.verify, &inputs, self.output.is_none());
        (layout.tallies, layout.has_rows) = (self.tally, !self.tally || self.output.is_some());
        let reading = Reading {
            settings: Settings {
                is_argument: false,
                format: self.input_format.and_then(InputFormat::format),
                quantities: listing.named(),
                columns: self.columns.as_deref().map(str::parse).transpose()?,
                checks: mode == Mode::Check,
            },
            printed: self.with_output.clone(),
            programs,
            listing: listing.in_mode(mode),
            options,
            overridden: notation.is_set(),
        };
        let shard = self.shard.unwrap_or_default();
        let mut queue = Queue::new(inputs.clone(), reading.clone(), shard);
        let has_columns = mode == Mode::Answer && layout.style != Style::Jsonl && notation.quantities.len() > 1;
        if has_columns && layout.has_rows && !queue.starts_with_script() {
            layout.set_side_by_side(notation.quantities.clone());
        }

        let mut output = match &self.output {
            Some(path) => {
                let settings = resume::settings(self, &layout, &notation, &reading);
                let sources: Vec<_> =
                    inputs.iter().map(|input| &*input.path).chain(self.with_output.as_deref()).collect();
                let in_form = |is_first: bool| {
                    let listing = if is_first { Listing::Basic } else { reading.listing.clone() };
                    let queue = Queue::new(inputs.clone(), Reading { listing, ..reading.clone() }, shard);
                    (queue, layout.clone().in_form(is_first))
                };
                let salvage = |stored: Stored| {
                    let (queue, layout) = in_form(stored.is_first_form);
                    stored.salvage(&job, queue, layout, self.common.jobs).inspect(|kept| kept.report(path, shard))
                };
                let (file, journal, so_far) = resume::open(path, settings, &sources, self.resume, salvage)?;
                if journal.as_ref().is_some_and(|journal| journal.is_first_form) {
                    (queue, layout) = in_form(true);
                }
                Output::file(file, journal, so_far)
            }
            None => Output::stdout(),
        };
        output.begin(&layout, inputs.iter().map(Input::size).sum());

        let has_to_tidy = self.output.is_some() || reading.programs.is_some();
        if has_to_tidy {
            interrupt.catch();
        }
        let is_piped = inputs.iter().any(|input| input.size().is_none());
        let can_resume = output.has_checkpoint() && !is_piped && reading.programs.is_none();
        let attended = io::stdout().is_terminal() || io::stderr().is_terminal() || has_to_tidy || is_piped;
        let (queue, threads) = (queue.after(output.so_far().tasks), Threads { count: self.common.jobs, attended });
        let lines = layout.clone();
        let (mut output, outcome) = checking::run(job, queue, move |rows| lines.line(rows), output, threads);
        let status = output.finish(&layout, self.named_style().unwrap_or(Style::Table), outcome.is_ok());
        let Err(error) = outcome else { return Ok(status) };
        let status = status.max(failure::fail(match error {
            Error::Interrupted if can_resume => Error::Invalid(format!(
                "interrupted after {} rows; the same command with --resume finishes the job",
                output.so_far().rows()
            )),
            error => error,
        }));
        interrupt.pass_on();
        Ok(status)
    }

    fn style(&self) -> Style {
        let extension = self.output.as_deref().and_then(Path::extension).and_then(|end| end.to_str());
        let by_extension = extension.and_then(|end| Style::from_str(end, true).ok());
        self.named_style().or(by_extension).unwrap_or(Style::Table)
    }

    fn named_style(&self) -> Option<Style> {
        self.common.json.then_some(Style::Jsonl).or(self.format)
    }
}
