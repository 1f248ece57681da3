//! One run on curves that are given as arguments: loading them, the time limit, and the printing.

pub(super) mod family;

use std::borrow::Cow;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::failure::{self, Status};
use super::options::{At, Common};
use super::progress;
use crate::checking::{GRACE, catching};
use crate::curve::{Curve, Point};
use crate::error::Error;
use crate::families::Family;
use crate::files::{self, Fault, Fields, Plane};
use crate::limits::Limit;
use crate::options::Options;

/// What a run prints, and how it ends.
#[derive(Default)]
pub(super) struct Report {
    pub(super) stdout: String,
    pub(super) stderr: String,
    pub(super) status: Status,
}

impl From<String> for Report {
    fn from(stdout: String) -> Self {
        Self { stdout, ..Self::default() }
    }
}

impl Report {
    pub(super) fn failed(fault: &Fault, json: bool) -> Self {
        let object = || format!("{}\n", serde_json::json!({ "error": fault.to_string() }));
        let stdout = json.then(object).unwrap_or_default();
        Self { stdout, stderr: failure::report(fault, None), status: Status::of(&fault.error) }
    }

    fn print(self) -> Status {
        progress::stop();
        let status = self.status.max(failure::print(&self.stdout));
        failure::tell(&self.stderr);
        status
    }
}

/// What a subcommand works with.
pub(super) struct Session<'a> {
    common: &'a Common,
    options: Options,
    fields: Fields,
    deadline: Option<Instant>,
    watchdog: Option<Sender<(Instant, Report)>>,
    /// Whether the command, with its present options, can answer for a family.
    pub(super) takes_parameters: bool,
    /// What reading the curves has warned of, on standard error.
    pub(super) warnings: Vec<String>,
}

impl Common {
    /// Runs `work` within the timeout, and prints what it returns (a `String` will do) or its error.
    pub(super) fn run<R: Into<Report>>(&self, work: impl FnOnce(&mut Session) -> Result<R, Fault>) -> Status {
        let result = catching(|| {
            let options = progress::watch(self.options()?);
            let fields = Fields::default();
            let mut session = Session {
                common: self,
                options,
                fields,
                deadline: None,
                watchdog: None,
                takes_parameters: false,
                warnings: Vec::new(),
            };
            if let Some(timeout) = self.timeout {
                session.allow(timeout, Report::failed(&Error::from(Limit::Time).into(), self.json));
            }
            let result = work(&mut session);
            result.map_err(|fault| if session.takes_parameters { fault } else { fault.without_parameters() })
        });
        let report = result.map_or_else(|fault| Report::failed(&fault, self.json), Into::into);
        // The watchdog holds this lock from its decision to the exit, so only one report is printed.
        let _stdout = std::io::stdout().lock();
        report.print()
    }
}

impl Session<'_> {
    /// The library's options, with the time that is left now.
    pub(super) fn options(&self) -> Options {
        self.options.until(self.deadline)
    }

    /// The curves that these arguments name, in one plane.
    pub(super) fn curves<const N: usize>(&mut self, arguments: [&str; N]) -> Result<[Curve; N], Fault> {
        self.curve_list(&arguments).and_then(into_array)
    }

    /// The curves that these arguments name, and the point that `--at` names or else the origin.
    pub(super) fn curves_at<const N: usize>(
        &mut self,
        arguments: [&str; N],
        at: &At,
    ) -> Result<([Curve; N], Point), Fault> {
        let (curves, point) = self.curve_list_at(&arguments, at)?;
        Ok((into_array(curves)?, point))
    }

    /// As [`curves`](Self::curves), for any number.
    pub(super) fn curve_list(&mut self, arguments: &[&str]) -> Result<Vec<Curve>, Fault> {
        let plane = self.plain_plane()?;
        let reading = load(arguments, |name, texts| plane.curves(name, texts))?;
        self.warn(reading.warnings);
        Ok(reading.curves)
    }

    /// As [`curves_at`](Self::curves_at), for any number.
    pub(super) fn curve_list_at(&mut self, arguments: &[&str], at: &At) -> Result<(Vec<Curve>, Point), Fault> {
        let plane = self.plain_plane()?;
        let reading = load(arguments, |name, texts| plane.curves_at(name, texts, at.at.as_deref()))?;
        self.warn(reading.warnings);
        Ok((reading.curves, reading.point))
    }

    /// The family of these curves, at a point or in the whole plane, if `--field` or `--parameters` names a parameter.
    pub(super) fn family(&mut self, arguments: &[&str], at: Option<&At>) -> Result<Option<Family>, Fault> {
        self.takes_parameters = true;
        let plane = self.plane()?;
        if plane.parameters().is_empty() {
            return Ok(None);
        }
        let (family, warnings) = load(arguments, |name, texts| match at {
            Some(at) => plane.family(name, texts, at.at.as_deref()),
            None => plane.whole_family(name, texts),
        })?;
        self.warn(warnings);
        Ok(Some(family))
    }

    pub(super) fn plane(&mut self) -> Result<Plane, Fault> {
        let options = self.options();
        self.common.notation(None).plane(None, None, &mut self.fields, &options)
    }

    fn plain_plane(&mut self) -> Result<Plane, Fault> {
        let plane = self.plane()?;
        match plane.parameters().first() {
            Some(name) => {
                Err(Error::Unsupported(format!("this command takes no parameter: put a number in the place of {name}"))
                    .into())
            }
            None => Ok(plane),
        }
    }

    /// Prints the warnings, and keeps them for the JSON answer.
    pub(super) fn warn(&mut self, warnings: Vec<String>) {
        warnings.iter().for_each(|warning| failure::tell(&failure::warning(warning)));
        self.warnings.extend(warnings);
    }

    /// Allows `time` from now. If the work is still running soon after that, the process ends with `report`.
    pub(super) fn allow(&mut self, time: Duration, report: Report) {
        let deadline = Instant::now() + time;
        self.deadline = Some(deadline);
        let watchdog = self.watchdog.get_or_insert_with(|| {
            let (sender, orders) = mpsc::channel();
            // Without this thread the cooperative timeout still holds.
            let _ = std::thread::Builder::new().spawn(move || watch(&orders));
            sender
        });
        let _ = watchdog.send((deadline + GRACE, report));
    }
}

/// Waits for the deadline of the latest order, and ends the process unless the session has ended.
fn watch(orders: &mpsc::Receiver<(Instant, Report)>) {
    let mut order = orders.recv().ok();
    while let Some((deadline, report)) = order {
        order = match orders.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Err(RecvTimeoutError::Timeout) => {
                let _stdout = std::io::stdout().lock();
                match orders.try_recv() {
                    Err(mpsc::TryRecvError::Empty) => std::process::exit(report.print().code().into()),
                    next => next.ok(),
                }
            }
            next => next.ok(),
        };
    }
}

/// Applies `read` to the curves' names in messages, and to their texts.
fn load<T>(
    arguments: &[&str],
    read: impl FnOnce(&dyn Fn(usize) -> String, &[&str]) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let texts = arguments.iter().copied().map(curve_text).collect::<Result<Vec<_>, _>>()?;
    let name = |n: usize| match arguments[n].strip_prefix('@').or(["F", "G", "H"].get(n).copied()) {
        Some(name) => name.to_owned(),
        None => format!("polynomial {}", n + 1),
    };
    read(&name, &texts.iter().map(|text| &**text).collect::<Vec<_>>())
}

fn into_array<const N: usize>(curves: Vec<Curve>) -> Result<[Curve; N], Fault> {
    Ok(curves.try_into().map_err(|_| Error::Internal("a curve was lost".into()))?)
}

/// The text of a curve: the argument itself, or the file that `@path` names.
pub(super) fn curve_text(argument: &str) -> Result<Cow<'_, str>, Error> {
    let Some(path) = argument.strip_prefix('@') else {
        // A name with an extension is no polynomial; without one, it may be a variable.
        let has_extension = || {
            Path::new(argument).extension().is_some_and(|end| end.to_string_lossy().starts_with(char::is_alphabetic))
        };
        if has_extension() && Path::new(argument).is_file() {
            return Err(Error::Invalid(format!(
                "{argument} is a file: write @{argument} for the curve in it, or `imult check {argument}` for its queries"
            )));
        }
        return Ok(Cow::Borrowed(argument));
    };
    files::read_text(Path::new(path)).map(Cow::Owned).map_err(|error| files::unreadable(path, error))
}
