//! Many records: order, pipes, disks and shards.

use std::io::{BufRead, BufReader, Write};
use std::process::Command;

use crate::common::available;
use crate::{Folder, IMULT, assert_results, numbered};

#[test]
fn any_number_of_jobs_keeps_the_order() {
    let folder = Folder::new().with("in", numbered(5_000));
    for jobs in ["1", "2", "9"] {
        assert_results(&folder.run(&["batch", "in", "--json", "--jobs", jobs]).stdout, 0..5_000);
    }
}

#[test]
fn each_record_is_answered_before_the_next_is_sent() {
    let folder = Folder::new();
    let mut child = folder.command(&["batch", "-", "--json", "--jobs", "1"]).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut rows = BufReader::new(child.stdout.take().unwrap()).lines();
    for (id, record) in (0..).zip(numbered(3).lines()) {
        writeln!(input, "{record}").unwrap();
        assert_results(&rows.next().unwrap().unwrap(), [id]);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new().with("in", numbered(20_000));
    for jobs in ["1", "2"] {
        let mut child = folder.command(&["batch", "in", "--json", "--jobs", jobs]).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::new().with("in", numbered(3));
    for arguments in [&["batch", "in"][..], &["batch", "in", "--output", "/dev/full"], &["x", "y"]] {
        let output = folder.command(arguments).stdout(std::fs::File::create("/dev/full").unwrap()).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8(output.stderr).unwrap().contains("No space left"));
    }
}

#[test]
fn shards_run_by_gnu_parallel_hold_each_row_once() {
    if !available("parallel", &["--version"]) {
        return;
    }
    let folder = Folder::new().with("in", numbered(100));
    let job = "batch in --jobs 1 --shard {}/3 --output part{}.jsonl --resume ::: 1 2 3";
    let mut parallel = Command::new("parallel");
    parallel.args(["--quote", IMULT]).args(job.split(' ')).current_dir(folder.0.path());
    assert!(parallel.output().unwrap().status.success());
    for k in 1..=3 {
        assert_results(&folder.read(&format!("part{k}.jsonl")), (k - 1..100).step_by(3));
    }
}
