//! A script with the output that was saved apart, and which statement an error in an output belongs to.
//!
//! An error ends one statement at the top level. Singular names its line, unless it arose in a procedure: then it names
//! the procedure that the statement called. Of the statements that fit, those are blamed that did something whose
//! outcome the reader does not know.

use super::meaning::Session;
use super::text::errors::{Complaint, complaints};
use super::text::line::{Line, is_advice, is_noise};
use super::text::split::{Source, Splitter, tokens};

/// The most errors in a row without a line that are traced to their statements.
const MAX_TRACED: usize = 100;

/// Follows the statements of one line, for which Singular printed the error messages `errors`.
pub(super) fn run_line(session: &mut Session, sources: Vec<Source>, errors: &[&str]) {
    let (mut runs, mut is_blamed) = (Vec::new(), false);
    for source in sources {
        let run = session.run(source, errors);
        match errors.first() {
            Some(message) if run.may_fail => {
                session.stop(&run, message);
                is_blamed = true;
            }
            Some(_) => runs.push(run),
            None => {}
        }
    }
    if !is_blamed {
        runs.iter().for_each(|run| session.stop(run, errors[0]));
    }
}

/// The errors without a line that come before the next with one.
struct Untraced<'a> {
    complaints: &'a [Complaint<'a>],
    /// For each, the line of the first statement that is blamed for it.
    lines: Vec<Option<usize>>,
}

impl Untraced<'_> {
    /// Which of the errors may come from this statement. One that names no procedure comes from `ERROR`.
    fn fitting(&self, source: &Source) -> Vec<usize> {
        let calls = |name| tokens(&source.text).any(|token| token.0 == name);
        let fitting = self.complaints.iter().take(MAX_TRACED).enumerate();
        fitting.filter(|(_, error)| calls(error.procedure().unwrap_or("ERROR"))).map(|(n, _)| n).collect()
    }

    fn run(&mut self, session: &mut Session, source: Source) {
        let (fitting, line) = (self.fitting(&source), source.line);
        let run = session.run(source, &[]);
        if let (Some(&first), true) = (fitting.first(), run.may_fail) {
            session.stop(&run, self.complaints[first].messages()[0]);
            fitting.into_iter().for_each(|n| _ = self.lines[n].get_or_insert(line));
        }
    }
}

/// Follows a script, and takes its claims from what it printed.
pub(super) fn follow(script: &str, output: &str, session: &mut Session) {
    let start = if script.starts_with("#!") { script.find('\n').unwrap_or(script.len()) } else { 0 };
    let mut sources = Splitter::split(&script[start..], 1).into_iter().peekable();
    let is_kept = |(line, previous): &(&str, &str)| {
        !is_noise(line) && !is_advice(previous, line) && !matches!(Line::new(line), Line::Banner | Line::Ignored)
    };
    let previous = std::iter::once("").chain(output.lines());
    let lines: Vec<_> = output.lines().zip(previous).filter(is_kept).map(|(line, _)| line).collect();
    let all = complaints(&lines);
    let (mut rest, mut from, mut are_placed) = (&all[..], 0, true);
    loop {
        let (untraced, later) = rest.split_at(rest.iter().take_while(|error| error.line().is_none()).count());
        let mut untraced = Untraced { complaints: untraced, lines: vec![None; untraced.len()] };
        let line = later.first().and_then(Complaint::line);
        while let Some(source) = sources.next_if(|source| line.is_none_or(|line| source.last_line() < line)) {
            untraced.run(session, source);
        }
        let on_line: Vec<_> = std::iter::from_fn(|| sources.next_if(|source| Some(source.line) <= line)).collect();
        for n in on_line.iter().flat_map(|source| untraced.fitting(source)).collect::<Vec<_>>() {
            untraced.lines[n] = untraced.lines[n].or(line);
        }
        for (error, line) in untraced.complaints.iter().zip(untraced.lines) {
            session.report_assumptions(error.messages(), line.unwrap_or(1));
            are_placed &= line.is_some();
        }
        let Some(line) = line else { return session.output.settle(&lines[from..], are_placed) };
        let last_line = on_line.last().map_or(line, Source::last_line).max(line);
        let within = later.iter().take_while(|error| error.line() <= Some(last_line)).enumerate();
        let count = within.filter(|(_, error)| error.line().is_some()).last().map_or(1, |(n, _)| n + 1);
        let messages: Vec<_> = later[..count].iter().flat_map(Complaint::messages).copied().collect();
        let statements = on_line.len();
        run_line(session, on_line, &messages);
        session.report_assumptions(&messages, line);
        are_placed &= statements > 0;
        // A lone statement prints nothing after its error, so what comes before can be matched on its own.
        if statements == 1 {
            let to = later[count - 1].span.end;
            session.output.settle(&lines[from..to], are_placed);
            (from, are_placed) = (to, true);
        }
        rest = &later[count..];
    }
}
