//! What releases 0.1.0 and 0.2.0 promised. The files here were written by them, and are never regenerated.

mod library;
mod library_0_2;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::{Value, json};

/// The keys whose values may change: times, messages, and how an orbit is written.
const FREE: [&str; 7] = ["seconds", "generic_seconds", "warnings", "error", "field", "point", "second_method"];

fn here() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released")
}

fn imult(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_imult")).args(arguments).current_dir(folder).output().unwrap()
}

/// Whether `new` holds all that `old` does.
fn keeps(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => old.iter().all(|(key, old)| match new.get(key) {
            Some(new) => FREE.contains(&key.as_str()) || keeps(new, old),
            None => key == "warnings",
        }),
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(a, b)| keeps(a, b))
        }
        _ => new == old,
    }
}

#[test]
fn commands_keep_their_json_and_their_status() {
    for line in include_str!("commands.jsonl").lines().chain(include_str!("commands-0.2.jsonl").lines()) {
        let old: Value = serde_json::from_str(line).unwrap();
        let arguments: Vec<_> =
            old["arguments"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect();
        let output = imult(&here(), &[&arguments[..], &["--json"]].concat());
        let rows: Value =
            serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>().map(Result::unwrap).collect();
        assert!(keeps(&rows, &old["rows"]), "{arguments:?} gives {rows}");
        assert_eq!(json!(output.status.code()), old["status"], "{arguments:?}");
        if let Some(text) = old["text"].as_str() {
            assert_eq!(imult(&here(), &arguments).stdout, text.as_bytes(), "{arguments:?}");
        }
    }
}

/// The line, the value and the verdict of each row.
fn stored(path: &Path) -> Vec<String> {
    let text = fs::read_to_string(path).unwrap();
    let shown = |value: &Value| {
        value.as_str().map_or_else(|| value.as_u64().map(|n| n.to_string()).unwrap_or_default(), Into::into)
    };
    let cells: Vec<[String; 3]> = match path.extension().unwrap().to_str().unwrap() {
        "jsonl" => {
            let rows = text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
            rows.map(|row| ["line", "multiplicity", "verdict"].map(|key| shown(&row[key]))).collect()
        }
        // The reader fails on a row that is longer than the header.
        "csv" => {
            let rows = csv::Reader::from_reader(text.as_bytes()).into_records().map(Result::unwrap);
            rows.map(|row| [1, 3, 6].map(|column| row[column].to_owned())).collect()
        }
        _ => {
            let rows = text
                .lines()
                .skip(1)
                .map(|line| line.split([' ', ':']).filter(|word| !word.is_empty()).collect::<Vec<_>>());
            rows.map(|row| [1, 2, 4].map(|column| row[column].replace("error", ""))).collect()
        }
    };
    cells.iter().map(|row| row.join(" ")).collect()
}

/// A job that a release was stopped in, once this one has finished it.
struct Finished {
    rows: Vec<String>,
    /// How many lines of the release's results stand as they were.
    lines_kept: usize,
    is_continued: bool,
    output: Output,
}

/// Resumes the job with these results. Its summary must be that of all its rows, and resuming again must change nothing.
fn finish(input: &str, results: &str) -> Finished {
    let (jobs, folder) = (here().join("jobs"), tempfile::tempdir().unwrap());
    let (checkpoint, path) = (format!("{results}.checkpoint"), folder.path().join(results));
    for (from, to) in [(input, input), (results, results), (&checkpoint, &format!(".{results}.resume"))] {
        fs::copy(jobs.join(from), folder.path().join(to)).unwrap();
    }
    let resume = || imult(folder.path(), &["check", input, "--output", results, "--resume"]);
    let (old, output) = (fs::read_to_string(&path).unwrap(), resume());
    let (new, rows, again) = (fs::read_to_string(&path).unwrap(), stored(&path), resume());
    assert_eq!((fs::read_to_string(&path).unwrap(), again.status), (new.clone(), output.status));
    let counts = ["ok", "wrong", "unclaimed", "unchecked"]
        .map(|verdict| format!("{} {verdict}", rows.iter().filter(|row| row.ends_with(verdict)).count()));
    let summary = format!("{} queries: {}", rows.len(), counts.join(", "));
    assert!(String::from_utf8_lossy(&output.stderr).contains(&summary), "{results}: {output:?}");
    let lines_kept = old.lines().zip(new.lines()).take_while(|(old, new)| old == new).count();
    Finished { rows, lines_kept, is_continued: new.starts_with(&old), output }
}

#[test]
fn half_finished_jobs_are_finished_in_each_format() {
    let pairs = ["2 2 ok", "4 3 wrong", "5  unchecked", "6 infinity ok", "7 5 ok", "8 6 unclaimed"];
    let session = ["3 2 ok", "7 3 wrong", "9 infinity ok", "13 5 ok"];
    let curves = ["2 2 ok", "4 3 wrong", "5  unchecked", "6 1 ok", "7 1 ok", "8 6 unclaimed"];
    let calls = ["3 3 ok", "5 2 ok", "5 4 wrong", "9 2345 ok", "11 2 ok"];
    let all = ["jsonl", "csv", "txt"];
    for (input, extensions, rows) in [
        ("pairs.csv", &all[..], &pairs[..]),
        ("session.log", &all, &session),
        ("curves.csv", &all, &curves),
        ("calls.log", &["jsonl"], &calls),
    ] {
        for extension in extensions {
            let results = format!("{}-results.{extension}", input.split('.').next().unwrap());
            let Finished { rows: found, is_continued, output, .. } = finish(input, &results);
            // A table shows a type by its name.
            assert_eq!(
                found.iter().map(|row| row.replace("E8", "1")).collect::<Vec<_>>(),
                rows,
                "{results}: {output:?}"
            );
            assert!(is_continued && output.status.code() == Some(1), "{results}: {output:?}");
        }
    }
}

/// Release 0.2.0 did not check the column `milnor`, which the third record fills.
#[test]
fn a_job_whose_rows_have_changed_is_kept_up_to_the_first_difference() {
    let rows = ["2 2 ok", "3 3 wrong", "4 3 ok", "4 2 wrong", "5 4 ok", "6 3 ok", "7 5 ok", "7 4 ok"];
    for extension in ["jsonl", "csv", "txt"] {
        let found = finish("claims.csv", &format!("claims-results.{extension}"));
        assert_eq!(found.rows, rows, "{extension}: {:?}", found.output);
        assert!(found.lines_kept >= 2 && !found.is_continued);
        assert!(String::from_utf8_lossy(&found.output.stderr).contains("all after row 2 is computed again"));
    }
}
