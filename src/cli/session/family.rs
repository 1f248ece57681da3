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
use crate::multiplicity::Multiplicity;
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
    /// Finds the exceptions. That may take long or fail, so in text each generic value is printed first.
    fn complete(&self, session: &mut Session) -> Report {
        let (mut known, mut printed, mut status, mut failure) = (Vec::new(), 0, Status::Success, None);
        for (n, invariant) in self.invariants.iter().enumerate() {
            if !session.common.json {
                let text = self.text(&known, n + 1);
                (status, printed) = (status.max(failure::print(&text[printed..])), text.len());
            }
            if let Some(deadline) = session.deadline {
                let report = self.report(&known, Some(&Limit::Time.into()), printed, session);
                session.allow(deadline.saturating_duration_since(Instant::now()), report);
            }
            match invariant.generic.exceptions(&session.options()) {
                Ok(exceptions) => known.push(exceptions),
                Err(error) => {
                    failure = Some(error);
                    break;
                }
            }
        }
        let report = self.report(&known, failure.as_ref(), printed, session);
        Report { status: status.max(report.status), ..report }
    }

    /// What is left to print, given the exceptions of the first invariants and the bytes that are `printed` already.
    fn report(&self, known: &[Exceptions], failure: Option<&Error>, printed: usize, session: &Session) -> Report {
        let (mut report, mut warnings) = (Report::default(), session.warnings.clone());
        if let Some(error) = failure {
            let warning = format!("only the generic value is known, and not where it fails: {error}");
            (report.stderr, report.status) = (failure::warning(&warning), Status::of(error));
            warnings.push(warning);
        }
        let first = &self.invariants[0].generic;
        let miss = (first.value() == Multiplicity::Finite(0)).then(|| self.miss(known.first()));
        if session.common.json {
            warnings.extend(miss);
            report.stdout = self.json(failure.is_none().then_some(known), &warnings);
            return report;
        }
        report.stdout = self.text(known, self.invariants.len()).split_off(printed);
        report.stderr.extend(miss.map(|miss| failure::warning(&miss)));
        if let ([only], [exceptions]) = (&self.invariants[..], known) {
            report
                .stderr
                .extend(exceptions.phrases().iter().map(|phrase| format!("The {} is {phrase}.\n", only.label)));
        }
        report
    }

    /// The first `count` generic values, with their exceptions if there are several.
    fn text(&self, known: &[Exceptions], count: usize) -> String {
        if let [only] = &self.invariants[..] {
            return format!("{}\n", only.generic.value());
        }
        let mut text = String::new();
        for (n, invariant) in self.invariants[..count].iter().enumerate() {
            text += &format!("{:<15}{}\n", invariant.label, invariant.generic.value());
            text.extend(known.get(n).into_iter().flat_map(Exceptions::phrases).map(|phrase| format!("  {phrase}\n")));
        }
        text
    }

    /// What a generic value of 0 means. It is easily taken for "smooth" or "transversal" in the whole plane.
    fn miss(&self, exceptions: Option<&Exceptions>) -> String {
        let curves = if self.family.curve_count() == 1 { "the curve" } else { "both curves" };
        match exceptions.is_some_and(|found| found.conditions() == found.undefined()) {
            true => format!("the point is not on {curves} for any value of the parameters; --at names another point"),
            false => format!("the point is not on {curves} for a generic value of the parameters"),
        }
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
