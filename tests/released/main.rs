//! What release 0.1.0 promised. The files here were written by that release, and are never regenerated.

mod library;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::{Value, json};

/// The keys whose values may change: times, messages, and how an orbit is written.
const FREE: [&str; 6] = ["seconds", "warnings", "error", "field", "point", "second_method"];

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
    for line in include_str!("commands.jsonl").lines() {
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

/// Resumes a job that the release was killed in, after `edit` has changed the results and their checkpoint.
fn finish(input: &str, results: &str, edit: impl Fn(String) -> String) -> (Output, Vec<String>, bool) {
    let (jobs, folder) = (here().join("jobs"), tempfile::tempdir().unwrap());
    let read = |name: &str| fs::read_to_string(jobs.join(name)).unwrap();
    fs::write(folder.path().join(input), read(input)).unwrap();
    fs::write(folder.path().join(results), read(results)).unwrap();
    fs::write(folder.path().join(format!(".{results}.resume")), edit(read(&format!("{results}.checkpoint")))).unwrap();
    let output = imult(folder.path(), &["check", input, "--output", results, "--resume"]);
    let is_continued = fs::read_to_string(folder.path().join(results)).unwrap().starts_with(&read(results));
    (output, stored(&folder.path().join(results)), is_continued)
}

#[test]
fn half_finished_jobs_are_finished_in_each_format() {
    let pairs = ["2 2 ok", "4 3 wrong", "5  unchecked", "6 infinity ok", "7 5 ok", "8 6 unclaimed"];
    let session = ["3 2 ok", "7 3 wrong", "9 infinity ok", "13 5 ok"];
    for (input, name, rows) in [("pairs.csv", "pairs", &pairs[..]), ("session.log", "session", &session)] {
        for extension in ["jsonl", "csv", "txt"] {
            let (output, stored, is_continued) = finish(input, &format!("{name}-results.{extension}"), |text| text);
            assert_eq!(stored, rows, "{name} into {extension}: {output:?}");
            assert!(is_continued && output.status.code() == Some(1), "{name} into {extension}: {output:?}");
        }
    }
}

#[test]
fn a_job_whose_rows_are_now_counted_otherwise_starts_afresh() {
    let one_more = |text: String| text.replace("\"ok\": 1", "\"ok\": 2");
    let (output, stored, _) = finish("session.log", "session-results.csv", one_more);
    assert_eq!(stored, ["3 2 ok", "5 3 ok", "7 3 wrong", "9 infinity ok", "11 4 ok", "13 5 ok"]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("starts afresh"));
}
