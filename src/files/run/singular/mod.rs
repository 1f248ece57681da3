//! Running a file in Singular.
//!
//! `rewrite` makes a copy of the script that takes notes, `record` parses them, `origins` writes each call out again,
//! and `replay` has those read.

mod included;
mod library;
mod names;
mod origins;
mod record;
mod replay;
mod rewrite;
mod tokens;

use std::collections::BTreeSet;
use std::time::Instant;

use super::process::Launcher;
use super::{Script, for_reading, not_recorded, refusal};
use crate::arithmetic::context::Context;
use crate::error::{Error, Result};
use crate::files::{Entry, singular};
use crate::quantities::Quantity;
use library::{LOAD, RECORDER};
use origins::Origins;
use record::{Call, Complaint, Ending, Record};
use replay::Query;
use rewrite::{Copy, rewrite, unrecorded_in};

/// The name of the copy, by which Singular's messages place an error in it.
const COPY: &str = "script.sing";
/// Of errors outside the recorded calls, only so many are listed: later ones mostly follow from the first.
const LISTED_ERRORS: usize = 5;

/// Adds an entry for each call and each error. Every session of a transcript gets a process of its own.
pub(super) fn run(script: &Script<'_>, context: &Context, entries: &mut Vec<Entry>) -> Result<()> {
    let sessions = sessions(script.text, context).ok_or_else(|| {
        Error::Invalid("this is data that Singular wrote, with no code to run: check it without --run".into())
    })?;
    let launcher = Launcher::new(script)?;
    let recorder = launcher.write(&format!("{}.lib", RECORDER.to_lowercase()), &library::text())?;
    let start = launcher.write("start.sing", &format!("{LOAD}\n"))?;

    let file_lines: Vec<_> = script.text.lines().map(str::trim).collect();
    for session in sessions {
        let is_typed = |(line, input): &(usize, String)| file_lines.get(line - 1) == Some(&input.trim());
        let is_transcript = !session.iter().all(is_typed);
        let code = code(&session);
        let copy = rewrite(&code);
        let mut command = launcher.command();
        command.args(["--quiet", "--no-tty"]).arg(&start).arg(launcher.write(COPY, &copy.text)?);
        command.env("IMULT_RECORDER", &recorder);
        let run = launcher.run(command, record::sieve(), context)?;

        let record = Record::parse(&run.output, &copy.sites, COPY);
        entries.extend(calls(&record.calls, &copy, &for_reading(context)));
        let last_line = entries.last().map_or(1, |entry| entry.line);
        // In a transcript, a slip at the terminal is no fault of the session.
        let counts =
            |(line, _): &(Option<usize>, _)| !is_transcript || line.is_none_or(|n| copy.query_lines.contains(&n));
        let errors = record.complaints.iter().map(|error| (line_of(error, &file_lines, &copy), error.message));
        entries.extend(errors.filter(counts).take(LISTED_ERRORS).map(|(line, message)| {
            Entry::new(line.unwrap_or(last_line), Err(Error::Invalid(format!("Singular reports an error: {message}"))))
        }));
        let mut unrecorded = included::invariants(&code, &launcher.working_folder);
        unrecorded.extend(copy.unrecorded.union(&record.named).map(|&(line, name)| (line, name.to_owned())));
        unrecorded.extend(executed(&record.calls, &copy));
        entries.extend(unrecorded.iter().map(|(line, name)| not_recorded(name, *line)));
        run.ending?;
    }
    Ok(())
}

/// The lines of input of each session. Telling them from output means following the code, which for a long loop takes
/// longer than Singular does. So a text in which no line looks like output is only cut into lines.
fn sessions(text: &str, context: &Context) -> Option<Vec<Vec<(usize, String)>>> {
    let all = tokens::tokens(text, 0, 1);
    let mut depth = 0;
    let is_bare_code = all.iter().enumerate().all(|(n, token)| {
        depth += i64::from(token.text == "{") - i64::from(token.text == "}");
        let goes_on = all.get(n + 1).is_some_and(|next| next.line == token.line || next.text == "{");
        depth > 0 || goes_on || [";", "}", ",", "=", "(", "+", "*"].contains(&token.text)
    });
    let unfollowed = || singular::input(text, &Context { deadline: Some(Instant::now()), ..context.clone() });
    let lines: Vec<_> = text.lines().collect();
    let is_all_typed = |sessions: &Vec<Vec<(usize, String)>>| {
        sessions.len() == 1 && sessions[0].iter().all(|(line, input)| lines.get(line - 1) == Some(&input.as_str()))
    };
    is_bare_code.then(unfollowed).flatten().filter(is_all_typed).or_else(|| singular::input(text, context))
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

fn is_code(call: &Call<'_>) -> bool {
    matches!(call.name, "execute" | "`")
}

/// An entry for each query, and for each call that failed.
fn calls(calls: &[Call<'_>], copy: &Copy<'_>, context: &Context) -> Vec<Entry> {
    let (mut origins, mut queries, mut entries) = (Origins::default(), Vec::new(), Vec::new());
    for (place, call) in calls.iter().enumerate().filter(|(_, call)| !is_code(call)) {
        let (name, is_query) = (call.name, call.name == "size" || Quantity::in_singular(call.name).is_some());
        let script = match call.ending {
            Ending::None => Err(format!("Singular's `{name}` gave no result")),
            Ending::Error(message) => Err(format!("Singular's `{name}` gave no result: {message}")),
            Ending::Standard if !is_query => {
                origins.remember(call);
                continue;
            }
            Ending::Standard if name == "size" && origins.is_on_selection(call) => continue,
            Ending::Standard => origins.script(call),
            Ending::Foreign if is_query && !copy.procedures.contains(name) => {
                Err(format!("this `{name}` is not the procedure of Singular's own library"))
            }
            Ending::Foreign | Ending::NoCall => continue,
        };
        match script {
            Ok(recipe) => queries.push(Query { place, call, recipe }),
            Err(reason) => entries.push((place, refusal(name, call.line, reason))),
        }
    }
    entries.extend(replay::read(&queries, &origins.statements, context));
    entries.sort_by_cached_key(|entry| entry.0);
    entries.into_iter().map(|entry| entry.1).collect()
}

/// The invariants that were asked for by code which the script made while it ran.
fn executed(calls: &[Call<'_>], copy: &Copy<'_>) -> BTreeSet<(usize, String)> {
    let mut found = BTreeSet::new();
    for call in calls.iter().filter(|call| is_code(call)) {
        // Backticks are noted where a bracket follows them.
        let code = format!("{}{}", call.printed, if call.name == "`" { "(" } else { "" });
        let names = unrecorded_in(&code).into_iter().filter(|name| !copy.procedures.contains(name));
        found.extend(names.map(|name| (call.line, name.to_owned())));
    }
    found
}

/// Singular gives no line for `ERROR`, or for an argument that is undefined, but the message points to one.
fn line_of(error: &Complaint<'_>, lines: &[&str], copy: &Copy<'_>) -> Option<usize> {
    error.line.or_else(|| {
        let (name, quoted) = (error.message.split('`').nth(1), format!("ERROR(\"{}", error.message));
        let holds_name = |text: &str| singular::tokens(text).any(|token| Some(token.0) == name);
        let has_call =
            |n: usize| copy.query_lines.contains(&n) || copy.sites.binary_search_by_key(&n, |site| site.line).is_ok();
        (1..)
            .zip(lines)
            .find(|&(n, text)| text.contains(&quoted) || has_call(n) && holds_name(text))
            .map(|found| found.0)
    })
}
