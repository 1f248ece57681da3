//! The pipeline under work that misbehaves, which no input to the real engine can be relied on to cause.

use std::time::Duration;

use serde_json::{Value, json};

use super::*;
use crate::files::Notation;
use crate::quantities::Question;
use crate::{Dialect, Method, Multiplicity, Options, Result};

/// Answers y − xⁿ and y in a way that depends on n.
fn misbehave(question: &Question, options: &Options) -> Result<Answer> {
    let mut answer = Answer::find(question, options)?;
    let context = options.start();
    match answer.multiplicity.as_number() {
        Some(101) => panic!("on purpose"),
        Some(102) => std::thread::sleep(Duration::from_secs(3_600)),
        Some(103) => loop {
            std::thread::sleep(Duration::from_millis(10));
            context.check()?;
        },
        Some(104) => answer.multiplicity = Multiplicity::Finite(0).into(),
        _ => {}
    }
    Ok(answer)
}

fn run(exponents: &[u64], threads: usize, verify: bool) -> (Status, Vec<Value>) {
    let folder = tempfile::tempdir().unwrap();
    let [input, results] = ["in", "out"].map(|name| folder.path().join(name));
    std::fs::write(&input, exponents.iter().map(|n| format!("y-x^{n}, y\n")).collect::<String>()).unwrap();
    let inputs = inputs::list(&[input], None, Some(&results)).unwrap();
    let (options, timeout) = (Options::default(), Some(Duration::from_secs(1)));
    let methods = Methods { method: Method::Blowup, verify };
    let layout = Layout::new(Style::Jsonl, Mode::Answer, methods, &inputs, false);
    let reading = Reading { format: None, printed: None, options: options.clone(), timeout, overridden: false };
    let notation = Notation { field: None, vars: None, point: None, dialect: Dialect::Auto, quantity: None };
    let job = Job { find: misbehave, options, notation, methods, timeout, layout };
    let output = Output::file(&results, Value::Null, std::iter::empty(), false).unwrap();
    let status = pipeline::run(job, Queue::new(inputs, reading, Shard::default(), 0), output, threads, false);
    let text = std::fs::read_to_string(results).unwrap();
    (status, text.lines().map(|line| serde_json::from_str(line).unwrap()).collect())
}

#[test]
fn a_panic_a_hang_and_a_timeout_cost_only_their_rows() {
    for threads in [1, 3] {
        let (status, rows) = run(&[2, 101, 3, 102, 4, 103, 5], threads, false);
        let found: Value = rows.iter().map(|row| row["multiplicity"].clone()).collect();
        assert_eq!((status, found), (Status::BadInput, json!([2, null, 3, null, 4, null, 5])));
        for (n, cause) in [(1, "internal error"), (3, "time limit"), (5, "time limit")] {
            assert!(rows[n]["error"].as_str().unwrap().starts_with(cause) && rows[n]["line"] == n + 1);
        }
    }
}

#[test]
fn a_hang_with_more_rows_behind_it_than_may_wait() {
    let exponents: Vec<_> = std::iter::once(102).chain((0..pipeline::WINDOW as u64 + 50).map(|n| n % 5 + 1)).collect();
    let (status, rows) = run(&exponents, 2, false);
    assert_eq!((status, rows.len()), (Status::LimitReached, exponents.len()));
    assert!(rows.iter().zip(exponents).skip(1).all(|(row, n)| row["multiplicity"] == n));
}

#[test]
fn verification_catches_a_wrong_answer() {
    let (status, rows) = run(&[2, 104], 1, true);
    assert_eq!(
        (status, &rows[0]["verification"], &rows[1]["verification"]),
        (Status::Wrong, &json!("agrees"), &json!("disagrees"))
    );
    assert_eq!((&rows[1]["multiplicity"], &rows[1]["second_multiplicity"]), (&json!(0), &json!(104)));
}
