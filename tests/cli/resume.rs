//! `--output` and `--resume`.

use crate::{Folder, assert_results, numbered};

const JOB: [&str; 5] = ["batch", "in", "--output", "out.jsonl", "--resume"];

#[test]
fn a_killed_job_is_finished_with_no_row_lost_or_doubled() {
    const COUNT: u64 = 60_000;
    let folder = Folder::new().with("in", numbered(COUNT));
    for _ in 0..2 {
        let before = folder.read(".out.jsonl.resume");
        let mut child = folder.command(&JOB).spawn().unwrap();
        let has_advanced = |checkpoint: String| {
            let rows =
                serde_json::from_str::<serde_json::Value>(&checkpoint).unwrap_or_default()["rows"]["unclaimed"].take();
            checkpoint != before && rows.as_u64() > Some(0)
        };
        while !has_advanced(folder.read(".out.jsonl.resume")) && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(70));
        }
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert_eq!(folder.run(&JOB).stderr, format!("{COUNT} queries: {COUNT} answered, 0 failed\n"));
    let results = folder.read("out.jsonl");
    assert_results(&results, 0..COUNT);
    assert_eq!(folder.run(&JOB).status, 0);
    assert!(folder.read("out.jsonl") == results);
}

/// A job of four records that stopped in its third row, after a checkpoint of two.
fn stopped_job() -> Folder {
    Folder::new()
        .with("in.csv", "f,g,expected\ny-x^2,y,2\ny-x^3,y,9\ny-x^4,y,4\ny-x^5,y,5\n")
        .with("out.csv", format!("{KEPT}in.csv,4,,"))
        .with(".out.csv.resume", include_str!("checkpoint-v1.json"))
}

const STOPPED: [&str; 5] = ["check", "in.csv", "--output", "out.csv", "--resume"];
const KEPT: &str = "\
file,line,id,multiplicity,seconds,claimed,verdict,warnings,error
in.csv,2,,2,0.000001000,2,ok,,
in.csv,3,,3,0.000002000,9,wrong,,
";

#[test]
fn a_version_1_checkpoint_is_resumed() {
    let folder = stopped_job();
    let run = folder.run(&STOPPED);
    assert_eq!((run.status, run.stderr.as_str()), (1, "4 queries: 3 ok, 1 wrong, 0 unclaimed, 0 unchecked\n"));
    let results = folder.read("out.csv");
    let added: Vec<_> = results.strip_prefix(KEPT).unwrap().lines().map(|row| &row[..12]).collect();
    assert_eq!(added, ["in.csv,4,,4,", "in.csv,5,,5,"]);
}

/// The second record has the same place as before and another value, as if it had been misread.
#[test]
fn an_earlier_job_with_a_wrong_value_starts_afresh() {
    let fnv1a = |text: &str| {
        let hash =
            text.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, c| (hash ^ u64::from(c)).wrapping_mul(0x100_0000_01b3));
        format!("{hash:016x}")
    };
    let (folder, misread) = (stopped_job(), KEPT.replace("in.csv,3,,3,", "in.csv,3,,7,"));
    folder.write(".out.csv.resume", folder.read(".out.csv.resume").replace(&fnv1a(KEPT), &fnv1a(&misread)));
    folder.write("out.csv", misread);
    let run = folder.run(&STOPPED);
    assert!(run.stderr.contains("starts afresh") && run.stderr.contains("4 queries: 3 ok, 1 wrong"), "{run:?}");
    assert!(folder.read("out.csv").contains("\nin.csv,3,,3,"));
}

#[test]
fn the_rows_of_a_record_and_the_tally_survive_a_kill() {
    const COUNT: u64 = 35_000;
    let folder = Folder::new().with("in", numbered(COUNT));
    let job = [&JOB[..], &["--quantity", "colength,is_transverse", "--tally", "--jobs", "1"]].concat();
    let mut child = folder.command(&job).spawn().unwrap();
    let tasks = || {
        serde_json::from_str::<serde_json::Value>(&folder.read(".out.jsonl.resume")).unwrap_or_default()["tasks"]
            .as_u64()
    };
    while tasks() <= Some(0) && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let run = folder.run(&job);
    let tally: Vec<_> =
        run.stdout.lines().skip(1).map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(tally, (1..=7).map(|n| format!("{} {n} {}", COUNT / 7, n == 1)).collect::<Vec<_>>());
    let results = folder.read("out.jsonl");
    assert_results(&results.lines().step_by(2).collect::<Vec<_>>().join("\n"), 0..COUNT);
    assert_eq!(results.lines().skip(1).step_by(2).filter(|row| row.contains("is_transverse")).count() as u64, COUNT);
}

#[test]
fn another_job_is_refused_and_the_results_are_kept() {
    let edits = [
        ("in.csv", "x^5", "x^6", "\"in.csv\" has changed"),
        ("out.csv", "wrong", "right", "results so far have been changed"),
        (".out.csv.resume", "\"imult-checkpoint\": 1", "\"imult-checkpoint\": 99", "version 99"),
        (".out.csv.resume", "{", "", "damaged"),
        (".out.csv.resume", "\"1/1\"", "\"1/2\"", "--shard has changed"),
    ];
    for (file, old, new, reason) in edits {
        let folder = stopped_job();
        folder.write(file, folder.read(file).replace(old, new));
        let (before, run) = (folder.read("out.csv"), folder.run(&STOPPED));
        assert!(run.status == 2 && run.stderr.contains(reason), "{run:?}");
        assert_eq!(folder.read("out.csv"), before);
    }
    let folder = Folder::new().with("in", "x,y").with("out.jsonl", "something else");
    assert_eq!((folder.run(&JOB).status, folder.read("out.jsonl").as_str()), (2, "something else"));
    assert!(folder.run(&["batch", "-", "--output", "new", "--resume"]).stderr.contains("not pipes"));
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::new().with("d/in", "x,y");
    std::fs::hard_link(folder.0.path().join("d/in"), folder.0.path().join("link")).unwrap();
    for [input, output] in [["d/in", "d/in"], ["d/in", "d/../d/in"], ["d/in", "link"], ["d", "d/in"]] {
        let run = folder.run(&["batch", input, "--output", output]);
        assert!(run.status == 2 && run.stderr.contains("is an input"), "{run:?}");
    }
    let redirected = std::fs::File::open(folder.0.path().join("link")).unwrap();
    assert!(!folder.command(&["batch", "-", "--output", "d/in"]).stdin(redirected).output().unwrap().status.success());
    assert_eq!(folder.read("d/in"), "x,y");
}

#[test]
fn results_inside_the_input_folder_are_not_read() {
    let folder = Folder::new().with("d/in", numbered(3));
    for _ in 0..2 {
        assert_eq!(folder.run(&["batch", "d", "--output", "d/out.jsonl", "--resume"]).status, 0);
        assert_results(&folder.read("d/out.jsonl"), 0..3);
    }
}

#[cfg(unix)]
#[test]
fn an_interrupted_job_names_resume_and_is_finished_by_it() {
    use std::os::unix::process::ExitStatusExt;

    const COUNT: u64 = 60_000;
    let folder = Folder::new().with("in", numbered(COUNT));
    let child = folder.command(&JOB[..4]).spawn().unwrap();
    while folder.read("out.jsonl").is_empty() {
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    let signal = nix::sys::signal::SIGTERM;
    nix::sys::signal::kill(nix::unistd::Pid::from_raw(child.id() as i32), signal).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(signal as i32));
    assert!(String::from_utf8_lossy(&output.stderr).contains("--resume finishes the job"), "{output:?}");
    assert_eq!(folder.run(&JOB).status, 0);
    assert_results(&folder.read("out.jsonl"), 0..COUNT);
}
