//! The pipeline under work that misbehaves, which no input to the real engine can be relied on to cause.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::answer::Answer;
use super::job::Job;
use super::pipeline::{self, Sink, Threads};
use super::queue::{Queue, Reading, Shard};
use super::row::Mode;
use super::*;
use crate::files::Notation;
use crate::quantities::{Quantity, Question};
use crate::{Error, Multiplicity, Options, Result, Value, Verification};

/// Answers y − xⁿ and y in a way that depends on n.
fn misbehave(question: &Question, options: &Options) -> Result<Answer> {
    let mut answer = Answer::find(question, options)?;
    let context = options.start();
    match answer.value.as_number() {
        Some(101) => panic!("on purpose"),
        Some(102) => std::thread::sleep(Duration::from_secs(3_600)),
        Some(103) => loop {
            std::thread::sleep(Duration::from_millis(10));
            context.check()?;
        },
        Some(104) => answer.value = Value::Integer(0),
        _ => {}
    }
    Ok(answer)
}

impl Sink for Vec<Row> {
    type Line = Self;

    fn push(&mut self, rows: Self) {
        self.extend(rows);
    }

    fn is_closed(&self) -> bool {
        false
    }
}

fn pairs(exponents: impl IntoIterator<Item = u64>) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, exponents.into_iter().map(|n| format!("y-x^{n}, y\n")).collect::<String>()).unwrap();
    file
}

fn run(exponents: &[u64], threads: usize, verify: bool) -> Vec<Row> {
    ask("intersection_multiplicity", exponents, threads, verify)
}

fn ask(quantities: &str, exponents: &[u64], threads: usize, verify: bool) -> Vec<Row> {
    let notation = Notation { quantities: Quantity::list(quantities).unwrap(), ..Notation::default() };
    let file = pairs(exponents.iter().copied());
    let inputs = inputs::list(&[file.path().into()], None, None).unwrap();
    let options = Options::default().timeout(Duration::from_secs(1));
    let mut job = Job::new(Mode::Answer, notation, options, verify).unwrap();
    job.find = misbehave;
    let queue = Queue::new(inputs, Reading::default(), Shard::default());
    let threads = Threads { count: NonZeroUsize::new(threads), attended: false };
    let (rows, outcome) = pipeline::run(job, queue, |rows| rows, Vec::new(), threads);
    outcome.unwrap();
    rows
}

fn number(row: &Row) -> Option<i128> {
    row.value().ok()?.as_number()
}

#[test]
fn a_panic_a_hang_and_a_timeout_cost_only_their_rows() {
    for threads in [1, 3] {
        let rows = run(&[2, 101, 3, 102, 4, 103, 5], threads, false);
        let found: Vec<_> = rows.iter().map(number).collect();
        assert_eq!(found, [Some(2), None, Some(3), None, Some(4), None, Some(5)]);
        for (n, cause) in [(1, "internal error"), (3, "time limit"), (5, "time limit")] {
            assert!(rows[n].message().unwrap().starts_with(cause) && rows[n].line() == Some(n + 1));
        }
    }
}

#[test]
fn they_cost_no_other_quantity_of_the_record() {
    let rows = ask("intersects_at,colength,is_transverse", &[101, 102, 103, 1], 2, false);
    let found: Vec<_> = rows.iter().map(number).collect();
    assert_eq!(found, [[[Some(1), None, Some(0)]; 3].concat(), vec![Some(1); 3]].concat());
}

#[test]
fn a_hang_with_more_rows_behind_it_than_may_wait() {
    let exponents: Vec<_> = std::iter::once(102).chain((0..pipeline::WINDOW as u64 + 50).map(|n| n % 5 + 1)).collect();
    let rows = run(&exponents, 2, false);
    assert_eq!((number(&rows[0]), rows.len()), (None, exponents.len()));
    assert!(rows.iter().zip(exponents).skip(1).all(|(row, n)| number(row) == Some(n.into())));
}

#[test]
fn verification_catches_a_wrong_answer() {
    let rows = run(&[2, 104], 1, true);
    assert!(matches!(rows[0].verification(), Some(Verification::Agrees(_))));
    assert!(matches!(rows[1].verification(), Some(Verification::Disagrees(_, Multiplicity::Finite(104)))));
}

#[test]
fn cancelled_rows_end_in_an_error() {
    let (file, flag) = (pairs(1..=5_000), Arc::new(AtomicBool::new(false)));
    let mut rows =
        batch(&file, &FileOptions::default().options(&Options::default().cancel_flag(flag.clone()))).unwrap();
    assert_eq!(number(&rows.next().unwrap()), Some(1));
    flag.store(true, Ordering::Relaxed);
    let mut rest: Vec<_> = rows.collect();
    assert!(matches!(rest.pop().unwrap().value(), Err(Error::Interrupted)));
    assert!(rest.iter().zip(2..).all(|(row, n)| number(row) == Some(n)));
}

#[test]
fn a_mistake_in_the_options_fails_the_call() {
    let file = pairs([1]);
    assert!(check(&file, &FileOptions::default().field("GF(6)")).is_err());
    assert!(batch(&file, &FileOptions::default().quantity("weight")).is_err());
}
