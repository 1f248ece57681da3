//! The commands over a field with parameters: generic values, and then where they fail.

use std::time::{Duration, Instant};

use super::{Report, Session};
use crate::cli::answer::{Object, conditions};
use crate::cli::failure::{self, Status};
use crate::error::{Error, Result};
use crate::families::{Condition, Exceptions, Family};
use crate::limits::Limit;
use crate::options::Options;
use crate::quantities::{GenericValue, Value};

/// The work that an invariant may take if it was not asked for: a second or two.
const CASUAL_WORK: u64 = 1 << 30;

const PATTERN: &str = "intersection_pattern";

/// An invariant that a command shows.
#[derive(Clone, Copy)]
pub(in crate::cli) struct Ask {
    quantity: &'static str,
    key: &'static str,
    label: &'static str,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) enum Role {
    /// The command fails without it.
    Needed,
    /// It is left out if the generic member lacks it.
    Wanted,
    /// It is left out also if it takes long.
    Casual,
    /// As `Wanted`, and in JSON it adds no jumps to those of the others. It must have none of its own but in the
    /// members of a lower degree, which have their own list.
    Aside,
}

impl Ask {
    pub(in crate::cli) const fn new(
        quantity: &'static str,
        key: &'static str,
        label: &'static str,
        role: Role,
    ) -> Self {
        Self { quantity, key, label, role }
    }
}

struct Invariant {
    ask: Ask,
    generic: GenericValue,
    /// The exceptions and the value at infinity, once they are known.
    special: Option<(Exceptions<Value>, Option<Value>)>,
}

impl Invariant {
    fn complete(&mut self, options: &Options) -> Result<()> {
        let deadline = options.start().deadline;
        self.special = Some((self.generic.exceptions(options)?, self.generic.at_infinity(&options.until(deadline))?));
        Ok(())
    }

    /// One phrase for each exception. The member at infinity is one only if it differs.
    fn phrases(&self, family: &Family) -> Vec<String> {
        let Some((exceptions, infinity)) = &self.special else { return Vec::new() };
        let infinity = infinity.iter().filter(|&value| value != self.generic.value());
        let infinity = infinity.map(|value| format!("{} at {} = infinity", self.words(value), family.parameters()[0]));
        let exceptions = exceptions.converted(|value| Some(self.words(value)));
        exceptions.iter().flat_map(Exceptions::phrases).chain(infinity).collect()
    }

    /// A value of this invariant, where its lists would not explain themselves.
    fn words(&self, value: &Value) -> String {
        let entry = |entry: &Value| match (self.ask.quantity, entry) {
            (PATTERN, Value::List(pair)) => format!("{} of multiplicity {}", pair[1], pair[0]),
            ("semigroups", Value::List(pair)) => {
                format!("{} with {}", pair[0], pair[1]).replace('[', "<").replace(']', ">")
            }
            _ => entry.to_string(),
        };
        match (self.ask.quantity, value) {
            (_, Value::List(entries)) if entries.is_empty() => "none".into(),
            (_, Value::List(entries)) => entries.iter().map(entry).collect::<Vec<_>>().join(", "),
            (PATTERN, Value::Infinity) => "a common component".into(),
            ("branches" | "semigroups", Value::Undefined) => "a repeated component".into(),
            _ => value.to_string(),
        }
    }
}

/// What is known of a family so far.
pub(in crate::cli) struct Findings<'a> {
    family: &'a Family,
    invariants: Vec<Invariant>,
    /// Whether the text is one bare value, with sentences on standard error, and not a table.
    is_bare: bool,
    /// The labels of the casual invariants that took too long.
    left_out: Vec<&'static str>,
    start: Instant,
    generic_time: Duration,
}

impl<'a> Findings<'a> {
    /// Finds the generic values that are needed, which come first among the `asks`, and then all else.
    pub(in crate::cli) fn new(family: &'a Family, asks: &[Ask], session: &mut Session) -> Result<(Self, Report)> {
        let (start, needed) = (Instant::now(), asks.iter().take_while(|ask| ask.role == Role::Needed).count());
        let first = family.quantity(asks[0].quantity, &session.options())?;
        if let Some(note) = first.note() {
            session.warn(vec![format!("for the generic member, {note}")]);
        }
        let mut invariants = vec![Invariant { ask: asks[0], generic: first.clone(), special: None }];
        for &ask in &asks[1..needed] {
            invariants.push(Invariant { ask, generic: first.beside(ask.quantity, &session.options())?, special: None });
        }
        let (is_bare, generic_time) = (asks.len() == 1 && asks[0].quantity != PATTERN, start.elapsed());
        let mut findings = Self { family, invariants, is_bare, left_out: Vec::new(), start, generic_time };
        let report = findings.complete(&asks[needed..], session);
        Ok((findings, report))
    }

    /// The conditions at which some invariant jumps, as far as they are known.
    pub(in crate::cli) fn conditions(&self) -> Vec<Condition> {
        let known =
            self.invariants.iter().filter_map(|one| Some((one.ask.key, one.generic.value(), &one.special.as_ref()?.0)));
        conditions(&known.collect::<Vec<_>>())
    }

    /// Finds the exceptions and the `others`. That may take long or fail, so in text what is known is printed first.
    fn complete(&mut self, others: &[Ask], session: &mut Session) -> Report {
        let (needed, mut printed, mut status, mut failure) = (self.invariants.len(), 0, Status::Success, None);
        for n in 0..needed + others.len() {
            if !session.common.json {
                let text = self.text(n + 1);
                (status, printed) = (status.max(failure::print(&text[printed..])), text.len());
            }
            let ask = n.checked_sub(needed).map(|n| others[n]);
            let is_casual = ask.is_some_and(|ask| ask.role == Role::Casual);
            if let Some(deadline) = session.deadline {
                let report = self.report((!is_casual).then_some(&Limit::Time.into()), printed, session);
                session.allow(deadline.saturating_duration_since(Instant::now()), report);
            }
            let outcome = match ask {
                None => self.invariants[n].complete(&session.options()),
                Some(ask) => self.add(ask, &session.options()),
            };
            match (outcome, ask) {
                (Ok(()), _) | (Err(Error::Invalid(_) | Error::Unsupported(_)), Some(_)) => {}
                (Err(Error::Limit(_)), _) if is_casual => {
                    // Each builds on the work of those before it.
                    self.left_out = others[n - needed..].iter().map(|ask| ask.label).collect();
                    break;
                }
                (Err(error), _) => {
                    failure = Some(error);
                    break;
                }
            }
        }
        let report = self.report(failure.as_ref(), printed, session);
        Report { status: status.max(report.status), ..report }
    }

    fn add(&mut self, ask: Ask, options: &Options) -> Result<()> {
        let deadline = options.start().deadline;
        let options = if ask.role == Role::Casual { options.with_work(CASUAL_WORK) } else { options.clone() };
        let generic = self.invariants[0].generic.beside(ask.quantity, &options)?;
        let mut invariant = Invariant { ask, generic, special: None };
        invariant.complete(&options.until(deadline))?;
        self.invariants.push(invariant);
        Ok(())
    }

    /// What is left to print, given the bytes that are `printed` already.
    fn report(&self, failure: Option<&Error>, printed: usize, session: &Session) -> Report {
        let (mut report, mut warnings) = (Report::default(), session.warnings.clone());
        let is_complete = self.invariants.iter().all(|invariant| invariant.special.is_some());
        if let Some(error) = failure {
            let warning = match is_complete {
                true => format!("the other invariants are not known: {error}"),
                false => format!("only the generic value is known, and not where it fails: {error}"),
            };
            (report.stderr, report.status) = (failure::warning(&warning), Status::of(error));
            warnings.push(warning);
        }
        if session.common.json {
            warnings.extend(self.miss());
            report.stdout = self.json(is_complete, &warnings);
            return report;
        }
        report.stdout = self.text(self.invariants.len()).split_off(printed);
        report.stdout.extend(self.left_out.iter().map(|label| format!("{label:<15}not computed: add --tjurina\n")));
        report.stderr.extend(self.miss().map(|miss| failure::warning(&miss)));
        if let ([only], true) = (&self.invariants[..], self.is_bare) {
            let sentence = |phrase: &String| match phrase.strip_prefix("none ").filter(|_| only.ask.quantity == "genus")
            {
                Some(place) => {
                    format!("There is no genus {place}: that member has a repeated component, or is no curve.\n")
                }
                None => format!("The {} is {phrase}.\n", only.ask.label),
            };
            report.stderr.extend(only.phrases(self.family).iter().map(sentence));
        }
        report
    }

    /// The first `count` generic values, with their exceptions if they stand in a table.
    fn text(&self, count: usize) -> String {
        if self.is_bare {
            return format!("{}\n", self.invariants[0].generic.value());
        }
        let mut text = String::new();
        for invariant in self.invariants.iter().take(count) {
            text += &format!("{:<15}{}\n", invariant.ask.label, invariant.words(invariant.generic.value()));
            text.extend(invariant.phrases(self.family).iter().map(|phrase| format!("  {phrase}\n")));
        }
        text
    }

    /// What a generic value of 0 at a point means. It is easily taken for "smooth" or "transversal" in the whole plane.
    fn miss(&self) -> Option<String> {
        let first = &self.invariants[0];
        if !self.family.has_point() || *first.generic.value() != Value::Integer(0) {
            return None;
        }
        let curves = ["the curve", "both curves"].get(self.family.curve_count() - 1).unwrap_or(&"all the curves");
        Some(match first.special.as_ref().is_some_and(|(found, _)| found.conditions() == found.undefined()) {
            true => format!("the point is not on {curves} for any value of the parameters; --at names another point"),
            false => format!("the point is not on {curves} for a generic value of the parameters"),
        })
    }

    fn json(&self, is_complete: bool, warnings: &[String]) -> String {
        let (degree, invariants): (Vec<_>, Vec<_>) =
            self.invariants.iter().partition(|one| one.ask.quantity == "degree");
        let mut object = Object::new();
        for invariant in &invariants {
            object.add(invariant.ask.key, invariant.generic.value().json());
        }
        object.add("parameters", serde_json::Value::from(self.family.parameters()));
        let known = invariants.iter().filter(|_| is_complete).filter_map(|one| Some((one, one.special.as_ref()?)));
        let known: Vec<_> = known.collect();
        let values = known.iter().map(|(one, (exceptions, _))| (one.ask.key, one.generic.value(), exceptions));
        let values: Vec<_> = values.collect();
        if !known.is_empty() {
            let leading = known.iter().filter(|(one, _)| one.ask.role != Role::Aside).count();
            object.exceptions(&values, leading);
        }
        for (one, (exceptions, _)) in degree.iter().filter_map(|one| Some((one, one.special.as_ref()?))) {
            let degree = (one.ask.key, one.generic.value(), exceptions);
            object.add("lower_degree", Object::jumps(&[&[degree], &values[..]].concat(), 1));
        }
        if known.first().is_some_and(|(_, (_, infinity))| infinity.is_some()) {
            let mut member = Object::new();
            for (one, (_, value)) in &known {
                member.add(one.ask.key, value.as_ref().unwrap_or(&Value::Undefined).json());
            }
            object.add("infinity", member.finish().trim_end());
        }
        object.add("seconds", format!("{:.9}", self.start.elapsed().as_secs_f64()));
        object.add("generic_seconds", format!("{:.9}", self.generic_time.as_secs_f64()));
        object.warnings(warnings);
        object.finish()
    }
}

/// The report on these invariants of a family.
pub(in crate::cli) fn report(family: &Family, asks: &[Ask], session: &mut Session) -> Result<Report> {
    Findings::new(family, asks, session).map(|found| found.1)
}
