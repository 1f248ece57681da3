//! Running a file in Sage. `recorder.py` does the work there.

use serde_json::{Value as Json, json};

use super::process::{Launcher, Run};
use super::{Script, entry_for, for_reading, not_recorded, refusal};
use crate::arithmetic::context::Context;
use crate::error::{Error, Result};
use crate::files::{Entry, sage};
use crate::quantities::{QUANTITIES, Quantity};

const RECORDER: &str = include_str!("recorder.py");
/// Scripts call these for the points and curves that they go on to ask about.
const TOOLS: [&str; 2] = ["irreducible_components", "variety"];
/// These are recorded beside the table's methods: `rational_points` only where it lists a plane curve over a finite field.
const OF_SCRIPTS: [&str; 2] = ["rational_parameterization", "rational_points"];

/// Adds an entry for each call and each exception.
pub(super) fn run(script: &Script<'_>, context: &Context, entries: &mut Vec<Entry>) -> Result<()> {
    let inputs = sage::input(script.text, context)?;
    let launcher = Launcher::new(script)?;
    let described = inputs.iter().map(|input| {
        json!({
            "code": input.code,
            "lines": input.lines,
            "preparse": input.preparse,
            "starts_session": input.starts_session,
            "is_interactive": input.is_interactive,
            "expects_error": input.expects_error,
            "id": input.id,
        })
    });
    let job = json!({
        "file": script.path.file_name().map(|name| name.to_string_lossy()),
        "methods": QUANTITIES.iter().flat_map(|quantity| quantity.sage).chain(&OF_SCRIPTS).collect::<Vec<_>>(),
        "inputs": described.collect::<Vec<_>>(),
    });
    let (job, recorder) = (launcher.write("job.json", &job.to_string())?, launcher.write("recorder.py", RECORDER)?);
    launcher.write("imult_script.py", include_str!("imult_script.py"))?;
    let attempt = |arguments: &[&std::ffi::OsStr]| {
        let mut command = launcher.command();
        command
            .args(arguments)
            .env("IMULT_JOB", &job)
            .env("IMULT_RECORDER", &recorder)
            .env("PYTHONDONTWRITEBYTECODE", "1");
        launcher.run(command, |_| false, context)
    };
    let is_python = launcher.program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("python"));
    let mut run = attempt(&["-python".as_ref(), recorder.as_ref()][usize::from(is_python)..])?;
    // The `sage` of some distributions has no `-python`. None of the file's code has run yet.
    if run.record.is_empty() && matches!(run.ending, Err(Error::Invalid(_))) && !is_python {
        let start = "import os, runpy, sys; sys.path.append(os.path.dirname(os.environ['IMULT_RECORDER'])); \
                     runpy.run_path(os.environ['IMULT_RECORDER'], run_name='__main__')";
        run = attempt(&["-c".as_ref(), start.as_ref()])?;
    }
    let ending = read(run, &for_reading(context), entries);
    for (text, &line) in inputs.iter().flat_map(|input| input.code.lines().zip(&input.lines)) {
        let names = sage::queries_in(text.split('#').next().unwrap_or_default());
        let is_unrecorded =
            |name: &&str| Quantity::in_sage(name).is_none() && ![TOOLS, OF_SCRIPTS].concat().contains(name);
        entries.extend(names.filter(is_unrecorded).map(|name| not_recorded(name, line)));
    }
    ending
}

fn read(run: Run, context: &Context, entries: &mut Vec<Entry>) -> Result<()> {
    let mut has_ended = false;
    for note in run.record.lines().filter_map(|line| serde_json::from_str::<Json>(line).ok()) {
        if context.check().is_err() {
            break;
        }
        let text = |key: &str| note[key].as_str();
        let line = note["line"].as_u64().unwrap_or(1) as usize;
        has_ended |= note["ended"] == true;
        let entry = match (text("call"), text("script").zip(text("printed")), text("reason")) {
            (Some(call), Some((script, printed)), _) => {
                // On that line, so that the reader's messages name the line of the user's file.
                let script = "\n".repeat(line.saturating_sub(1)) + script + "\n";
                let mut read = sage::read_with_output(&script, printed, context);
                let last = read.pop();
                // Each number in this list is a query.
                let earlier =
                    read.into_iter().filter(|_| call == "count_points").map(|read| entry_for(call, line, Some(read)));
                entries.extend(earlier.map(|entry| Entry { id: text("id").map(String::from), ..entry }));
                entry_for(call, line, last)
            }
            (Some(call), _, Some(reason)) => refusal(call, line, reason.to_owned()),
            (None, _, Some(reason)) => Entry::new(line, Err(Error::Invalid(reason.to_owned()))),
            _ => continue,
        };
        entries.push(Entry { id: text("id").map(String::from), ..entry });
    }
    run.ending?;
    if has_ended { Ok(()) } else { Err(Error::Invalid("Sage ended before the end of the file".into())) }
}
