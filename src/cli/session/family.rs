//! `imult F G` and `imult singularity F` over a field with parameters.

use std::time::{Duration, Instant};

use serde_json::Value;

use super::{Report, Session};
use crate::cli::answer::Object;
use crate::cli::failure::{self, Status};
use crate::cli::options::{At, Methods};
use crate::error::{Error, Result};
use crate::families::{Exceptions, Family, Generic};
use crate::files::Fault;
use crate::limits::Limit;
use crate::options::Method;

/// One invariant of a family.
struct Invariant {
    key: &'static str,
    label: &'static str,
    generic: Generic,
}

/// What is known of a family before its exceptions are.
struct Findings {
    family: Family,
    invariants: Vec<Invariant>,
    start: Instant,
    generic_time: Duration,
}

/// The report on two curves, if there are parameters.
pub(in crate::cli) fn intersection(
    session: &mut Session,
    curves: [&str; 2],
    at: &At,
    methods: Methods,
) -> Result<Option<Report>, Fault> {
    let Some(family) = session.family(&curves, at)? else { return Ok(None) };
    if methods.method != Method::Blowup || methods.verify {
        let message = "a family has one method only: leave out --method and --verify, or give the parameters values";
        return Err(Error::Unsupported(message.into()).into());
    }
    let start = Instant::now();
    let generic = family.intersection_multiplicity(&session.options())?;
    let invariants = vec![Invariant { key: "multiplicity", label: "multiplicity", generic }];
    Ok(Some(Findings { family, invariants, start, generic_time: start.elapsed() }.complete(session)))
}

/// The report on one curve, if there are parameters.
pub(in crate::cli) fn singularity(session: &mut Session, curve: &str, at: &At) -> Result<Option<Report>, Fault> {
    let Some(family) = session.family(&[curve], at)? else { return Ok(None) };
    let start = Instant::now();
    let invariants = vec![
        Invariant { key: "multiplicity", label: "multiplicity", generic: family.multiplicity(&session.options())? },
        Invariant { key: "milnor", label: "Milnor number", generic: family.milnor(&session.options())? },
    ];
    Ok(Some(Findings { family, invariants, start, generic_time: start.elapsed() }.complete(session)))
}

impl Findings {
    /// Finds the exceptions. The generic values are worth printing even if that fails.
    fn complete(&self, session: &mut Session) -> Report {
        if let Some(deadline) = session.deadline {
            let report = self.report(&Err(Limit::Time.into()), session);
            session.allow(deadline.saturating_duration_since(Instant::now()), report);
        }
        let exceptions = self.invariants.iter().map(|invariant| invariant.generic.exceptions(&session.options()));
        self.report(&exceptions.collect(), session)
    }

    fn report(&self, exceptions: &Result<Vec<Exceptions>>, session: &Session) -> Report {
        let (mut report, known) = (Report::default(), exceptions.as_deref().ok());
        let mut warnings = session.warnings.clone();
        if let Err(error) = exceptions {
            let warning = format!("only the generic value is known, and not where it fails: {error}");
            (report.stderr, report.status) = (failure::warning(&warning), Status::of(error));
            warnings.push(warning);
        }
        let phrases = |n: usize| known.map(|known| known[n].phrases()).unwrap_or_default();
        match &self.invariants[..] {
            _ if session.common.json => report.stdout = self.json(known, &warnings),
            [only] => {
                report.stdout = format!("{}\n", only.generic.value());
                report.stderr.extend(phrases(0).iter().map(|phrase| format!("The {} is {phrase}.\n", only.label)));
            }
            several => {
                for (n, invariant) in several.iter().enumerate() {
                    report.stdout += &format!("{:<15}{}\n", invariant.label, invariant.generic.value());
                    report.stdout.extend(phrases(n).iter().map(|phrase| format!("  {phrase}\n")));
                }
            }
        }
        report
    }

    fn json(&self, exceptions: Option<&[Exceptions]>, warnings: &[String]) -> String {
        let mut object = Object::new();
        for invariant in &self.invariants {
            object.multiplicity(invariant.key, Some(&invariant.generic.value().into()));
        }
        object.add("parameters", Value::from(self.family.parameters()));
        if let Some(exceptions) = exceptions {
            let values = self.invariants.iter().zip(exceptions);
            let values = values.map(|(invariant, found)| (invariant.key, invariant.generic.value().into(), found));
            object.exceptions(&values.collect::<Vec<_>>());
        }
        object.add("seconds", format!("{:.9}", self.start.elapsed().as_secs_f64()));
        object.add("generic_seconds", format!("{:.9}", self.generic_time.as_secs_f64()));
        object.warnings(warnings);
        object.finish()
    }
}
