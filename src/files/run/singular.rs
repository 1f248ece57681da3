//! Running a file in Singular.

use std::collections::BTreeSet;

use super::calls::{self, Origins};
use super::process::{Launcher, Run};
use super::rewrite::{PACKAGES, rewrite, unrecorded};
use super::{Script, entry_for, not_recorded, on_line, refusal, without_deadline};
use crate::arithmetic::context::Context;
use crate::error::{Error, Result};
use crate::files::{Entry, singular};
use crate::quantities::{QUANTITIES, Quantity};

const RECORDER: &str = include_str!("recorder.sing");
/// The name of the copy, by which Singular's messages place an error in it.
const COPY: &str = "script.sing";
/// The procedures whose results stand for a curve or an ideal in later calls.
const PRODUCERS: [&str; 6] = ["std", "groebner", "slimgb", "develop", "extdevelop", "hnexpansion"];
/// Of errors outside the recorded calls, only so many are listed: later ones mostly follow from the first.
const LISTED_ERRORS: usize = 5;

/// Adds an entry for each call and each error. Every session of a transcript gets a process of its own.
pub(super) fn run(script: &Script<'_>, context: &Context, entries: &mut Vec<Entry>) -> Result<()> {
    let sessions = singular::input(script.text, context).ok_or_else(|| {
        Error::Invalid("this is data that Singular wrote, with no code to run: check it without --run".into())
    })?;
    let launcher = Launcher::new(script)?;
    let mut names: Vec<_> = QUANTITIES.iter().flat_map(|quantity| quantity.singular).copied().collect();
    let queries = names.len();
    names.extend(PRODUCERS);
    let settings =
        format!("list imult_names = {names:?}; list imult_packages = {PACKAGES:?}; int imult_queries = {queries};");
    let recorder = launcher.write("recorder.sing", &(settings.replace(['[', ']'], "") + "\n" + RECORDER))?;

    let file_lines: Vec<_> = script.text.lines().map(str::trim).collect();
    for session in sessions {
        let is_typed = |(line, input): &(usize, String)| file_lines.get(line - 1) == Some(&input.trim());
        let is_transcript = !session.iter().all(is_typed);
        let code = code(&session);
        let (copy, query_lines) = rewrite(&code, &names, queries);
        let mut command = launcher.command();
        command.args(["--quiet", "--no-tty"]).arg(&recorder).arg(launcher.write(COPY, &copy)?);
        let run = launcher.run(command, |line| line.starts_with("   ? "), context)?;
        read(&run, &file_lines, &query_lines, is_transcript, &without_deadline(context), entries);
        entries.extend(unrecorded(&code, &names[..queries]).into_iter().map(|(line, name)| not_recorded(name, line)));
        run.ending?;
    }
    Ok(())
}

/// The input, each line in its place.
fn code(session: &[(usize, String)]) -> String {
    let (mut code, mut reached) = (String::new(), 1);
    for (line, input) in session.iter().filter(|(line, input)| *line > 1 || !input.starts_with("#!")) {
        code.extend(std::iter::repeat_n('\n', line.saturating_sub(reached)).chain(input.chars()));
        reached = reached.max(*line);
    }
    code + "\n"
}

/// In a transcript, only the errors on the lines of `queries` count: a slip at a terminal is no fault of the session.
fn read(
    run: &Run,
    lines: &[&str],
    queries: &BTreeSet<usize>,
    is_transcript: bool,
    context: &Context,
    entries: &mut Vec<Entry>,
) {
    let (in_calls, mut elsewhere): (Vec<_>, Vec<_>) =
        complaints(&run.output).into_iter().partition(|error| error.is_in_call);
    // Singular gives no line for `ERROR`, or for an argument that is undefined, but the message points to one.
    for error in elsewhere.iter_mut().filter(|error| error.line.is_none()) {
        let (name, quoted) = (error.message.split('`').nth(1), format!("ERROR(\"{}", error.message));
        let holds_name = |text: &str| singular::tokens(text).any(|token| Some(token.0) == name);
        let is_source = |(n, text): &(usize, &&str)| text.contains(&quoted) || queries.contains(n) && holds_name(text);
        error.line = (1..).zip(lines).find(is_source).map(|found| found.0);
    }
    let (mut in_calls, mut origins) = (in_calls.into_iter(), Origins::default());
    let libraries: String = PACKAGES[1..].iter().map(|name| format!("LIB \"{}.lib\"; ", name.to_lowercase())).collect();
    for call in calls::parse(&run.record) {
        let (name, line) = (call.name, call.line);
        match call.is_genuine {
            None => {
                let said = in_calls.next().map_or(String::new(), |error| format!(": {}", error.message));
                entries.push(refusal(name, line, format!("Singular's `{name}` gave no result{said}")));
            }
            Some(false) => {}
            Some(true) if Quantity::in_singular(name).is_none() => origins.remember(&call),
            Some(true) => entries.push(match origins.script(&call) {
                Ok(script) => {
                    let script = on_line(line, &format!("{libraries}{script}"));
                    entry_for(name, line, singular::read_with_output(&script, &call.printed, context))
                }
                Err(reason) => refusal(name, line, reason),
            }),
        }
    }
    let counts = |error: &Complaint<'_>| !is_transcript || error.line.is_none_or(|n| queries.contains(&n));
    let last_line = entries.last().map_or(1, |entry| entry.line);
    entries.extend(elsewhere.into_iter().chain(in_calls).filter(counts).take(LISTED_ERRORS).map(|error| {
        let failure = Error::Invalid(format!("Singular reports an error: {}", error.message));
        Entry::new(error.line.unwrap_or(last_line), Err(failure))
    }));
}

/// An error that Singular printed. It goes on with the next statement outside all blocks.
struct Complaint<'a> {
    message: &'a str,
    line: Option<usize>,
    /// Whether it ended a recorded call.
    is_in_call: bool,
}

/// An error is some lines of message, and then those that say where it arose and what it left.
fn complaints(output: &[String]) -> Vec<Complaint<'_>> {
    let is_trace = |line: &str| line.starts_with("? error occurred in or before ") || line.starts_with("? leaving ");
    let groups = output.chunk_by(|one, next| !is_trace(one) || is_trace(next));
    let complaints = groups.map(|lines| {
        let number = |line: &String| line.split_once(&format!("{COPY} line "))?.1.split(':').next()?.parse().ok();
        Complaint {
            message: if is_trace(&lines[0]) { "syntax error" } else { lines[0].trim_start_matches("? ") },
            line: lines.iter().find_map(number),
            is_in_call: lines.iter().any(|line| line.starts_with("? leaving ::imult_call") && !line.ends_with("(0)")),
        }
    });
    complaints.collect()
}
