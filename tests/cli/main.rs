//! The real binary, as users and their scripts drive it.

#[path = "../common/mod.rs"]
mod common;

mod census;
mod classical;
mod divisors;
mod examples;
mod files;
mod points;
mod report;
mod resume;
mod scale;
mod single;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

const IMULT: &str = env!("CARGO_BIN_EXE_imult");

/// How one run of the command went.
#[derive(Debug)]
struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    fn rows(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    /// The value of `key` in each row.
    fn column(&self, key: &str) -> Value {
        self.rows().iter().map(|row| row[key].clone()).collect()
    }
}

/// A scratch folder to run the command in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap_or_default()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(IMULT);
        command.args(arguments).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &[&str]) -> Run {
        self.feed(arguments, "")
    }

    /// Runs with a short text on standard input.
    fn feed(&self, arguments: &[&str], input: &str) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        // The command may end without reading.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().expect("no signal ends the command"), stdout, stderr }
    }
}

fn imult(arguments: &[&str]) -> Run {
    Folder::new().run(arguments)
}

/// The multiplicity of record n of [`numbered`]: y = xᵐ meets y = 0 m times.
fn multiplicity_of(n: u64) -> u64 {
    n % 7 + 1
}

/// JSON Lines whose ids count from 0.
fn numbered(count: u64) -> String {
    (0..count).map(|n| format!("{{\"id\": {n}, \"f\": \"y-x^{}\", \"g\": \"y\"}}\n", multiplicity_of(n))).collect()
}

/// Checks that `text` has the results of exactly these records of [`numbered`], in this order.
fn assert_results(text: &str, ids: impl IntoIterator<Item = u64>) {
    let mut lines = text.lines();
    for id in ids {
        let row: Value = serde_json::from_str(lines.next().expect("a row is missing")).unwrap();
        assert_eq!((&row["id"], &row["multiplicity"]), (&id.into(), &multiplicity_of(id).into()));
    }
    assert_eq!(lines.next(), None);
}
