//! `check` and `batch` for programs.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::JoinHandle;

use super::inputs;
use super::job::Job;
use super::pipeline::{self, Sink, Threads};
use super::queue::{Listing, Queue, Reading, Shard};
use super::row::{Mode, Row};
use super::tally::{Combination, Tally};
use crate::error::{Error, Result};
use crate::files::run::Programs;
use crate::files::{Notation, Settings, describe};
use crate::options::Options;

/// For how many records or calls the rows are made ahead of the caller.
const ROWS_AHEAD: usize = 256;

/// How [`check`] and [`batch`] read files. Each method stands for the command's option of the same name.
#[derive(Clone, Debug, Default)]
pub struct FileOptions {
    options: Options,
    field: Option<String>,
    variables: Option<String>,
    point: Option<String>,
    quantity: Option<String>,
    columns: Option<String>,
    printed: Option<PathBuf>,
    programs: Option<Programs>,
    jobs: Option<NonZeroUsize>,
    verify: bool,
}

impl FileOptions {
    /// Computes under `options`, whose timeout is for each query. Their cancel flag ends the rows early.
    #[must_use]
    pub fn options(self, options: &Options) -> Self {
        Self { options: options.clone(), ..self }
    }

    /// The field of records that name none, such as `GF(7)`.
    #[must_use]
    pub fn field(self, field: &str) -> Self {
        Self { field: Some(field.into()), ..self }
    }

    /// The variables of records that name none, such as `u,v`.
    #[must_use]
    pub fn variables(self, variables: &str) -> Self {
        Self { variables: Some(variables.into()), ..self }
    }

    /// The point of records that name none, such as `1/2,3`.
    #[must_use]
    pub fn at(self, point: &str) -> Self {
        Self { point: Some(point.into()), ..self }
    }

    /// The quantities of records that name none, between commas. A record gets a row for each, in this order. For
    /// [`batch`] they also choose among the calls of a script, and may then be `all`.
    #[must_use]
    pub fn quantity(self, quantity: &str) -> Self {
        Self { quantity: Some(quantity.into()), ..self }
    }

    /// Which column, key or assigned name holds what, such as `f=eqn,genus=3`. Only those are then used.
    #[must_use]
    pub fn columns(self, columns: &str) -> Self {
        Self { columns: Some(columns.into()), ..self }
    }

    /// Takes the claims of a script from this file, which holds what the script printed.
    #[must_use]
    pub fn with_output(self, path: impl AsRef<Path>) -> Self {
        Self { printed: Some(path.as_ref().into()), ..self }
    }

    /// **Executes** each script, with all that its code does, and takes the results of its calls as the claims.
    /// A program that is `None` is looked for on the PATH.
    #[must_use]
    pub fn run(self, singular: Option<&Path>, sage: Option<&Path>) -> Self {
        Self { programs: Some(Programs { singular: singular.map(Into::into), sage: sage.map(Into::into) }), ..self }
    }

    /// Uses this many threads, and not one for each core.
    #[must_use]
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    /// Recomputes each intersection multiplicity by an independent method.
    #[must_use]
    pub fn verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }
}

/// Answers every query in a file or folder, and compares with the answers that it claims.
///
/// ```
/// use imult::{FileOptions, Value, Verdict};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("session.log");
/// std::fs::write(&path, "> ring r = 0,(x,y),ds;\n> vdim(std(ideal(y2-x3, y)));\n2\n")?;
/// let rows: Vec<_> = imult::check(&path, &FileOptions::default())?.collect();
/// assert_eq!((rows[0].line(), rows[0].verdict()), (Some(2), Verdict::Wrong));
/// assert_eq!(rows[0].value().ok(), Some(&Value::Integer(3)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Only a mistake in `options` fails the call. A fault in a file or a query is a [`Row`].
pub fn check(path: impl AsRef<Path>, options: &FileOptions) -> Result<Rows> {
    start(path.as_ref(), options, Mode::Check)
}

/// Answers every query in a file or folder, like [`check`], but looks at no claim.
///
/// # Errors
/// Only a mistake in `options` fails the call.
pub fn batch(path: impl AsRef<Path>, options: &FileOptions) -> Result<Rows> {
    start(path.as_ref(), options, Mode::Answer)
}

fn start(path: &Path, given: &FileOptions, mode: Mode) -> Result<Rows> {
    let FileOptions { options, field, variables, point, quantity, columns, printed, programs, jobs, verify } =
        given.clone();
    if programs.is_some() && printed.is_some() {
        return Err(Error::Invalid("a script that is run needs no saved output".into()));
    }
    let listing: Listing = quantity.as_deref().map(str::parse).transpose()?.unwrap_or_default();
    let notation = Notation { field, vars: variables, point, quantities: listing.named(), ..Notation::default() };
    let inputs = inputs::list(&[path.into()], printed.as_deref(), None)?;
    let columns = columns.as_deref().map(str::parse).transpose()?;
    let settings = Settings {
        format: None,
        quantities: listing.named(),
        columns,
        checks: mode == Mode::Check,
        ..Settings::default()
    };
    let listing = listing.in_mode(mode);
    let overridden = notation.is_set();
    let reading = Reading { settings, printed, programs, listing, options: options.clone(), overridden };
    let job = Job::new(mode, notation, options, verify).map_err(|fault| fault.error)?;
    let (sender, receiver) = mpsc::sync_channel(ROWS_AHEAD);
    let name = inputs[0].name.clone();
    let work = move || {
        let (queue, threads) = (Queue::new(inputs, reading, Shard::default()), Threads { count: jobs, attended: true });
        if let (mut channel, Err(error)) = pipeline::run(job, queue, |rows| rows, Channel(Some(sender)), threads) {
            // Rows that end early must not pass for the whole file.
            channel.push(vec![Row::failed(name, error)]);
        }
    };
    let thread = std::thread::Builder::new().spawn(work);
    let thread = thread.map_err(|error| Error::Invalid(format!("cannot start a thread: {}", describe(&error))))?;
    Ok(Rows { receiver, ready: Vec::new().into_iter(), thread: Some(thread) })
}

/// The rows of [`check`] or [`batch`], in the order of the input. They are computed as they are taken, on other
/// threads. If the work is cancelled, the last row has [`Error::Interrupted`].
#[derive(Debug)]
pub struct Rows {
    receiver: Receiver<Vec<Row>>,
    /// The rest of the rows of one record.
    ready: std::vec::IntoIter<Row>,
    thread: Option<JoinHandle<()>>,
}

impl Rows {
    /// Counts how often each combination of values occurs in the records that are left, the most frequent first.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("cubics.txt");
    /// std::fs::write(&path, "y^2 - x^3\ny^2 - x^3 - 1\ny - x^3\n")?;
    /// let tally = imult::batch(&path, &imult::FileOptions::default().quantity("singularities,genus"))?.tally()?;
    /// assert_eq!(tally[0].count(), 2);
    /// assert_eq!(tally[0].values().next(), Some(("singularities", Some(&imult::Value::Text("A2".into())))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// A file cannot be read to its end, or the work is cancelled. A fault in one record is counted.
    pub fn tally(mut self) -> Result<Vec<Combination>> {
        let mut tally = Tally::default();
        let begun = Some(self.ready.by_ref().collect::<Vec<_>>()).filter(|rows| !rows.is_empty());
        for rows in begun.into_iter().chain(std::iter::from_fn(|| self.next_rows())) {
            match (Combination::of(&rows), rows[0].value()) {
                (None, Err(error)) => return Err(error.clone()),
                (combination, _) => tally.extend(combination),
            }
        }
        Ok(tally.combinations())
    }

    fn next_rows(&mut self) -> Option<Vec<Row>> {
        self.receiver.recv().ok().or_else(|| {
            let died = self.thread.take()?.join().is_err();
            died.then(|| vec![Row::failed("".into(), Error::Internal("the job stopped before its end".into()))])
        })
    }
}

impl Iterator for Rows {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        self.ready.next().or_else(|| {
            self.ready = self.next_rows()?.into_iter();
            self.ready.next()
        })
    }
}

/// Closed once the caller has dropped the rows.
struct Channel(Option<SyncSender<Vec<Row>>>);

impl Sink for Channel {
    type Line = Vec<Row>;

    fn push(&mut self, rows: Vec<Row>) {
        self.0 = self.0.take().filter(|sender| sender.send(rows).is_ok());
    }

    fn is_closed(&self) -> bool {
        self.0.is_none()
    }
}
