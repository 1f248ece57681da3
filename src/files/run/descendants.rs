//! Finding what a child has started. Sage gives its own children sessions of their own, which no signal to its process
//! group reaches.

use std::collections::HashSet;
use std::fs;
use std::process::{Command, Stdio};

use nix::sys::signal::{Signal, kill, killpg};
use nix::unistd::Pid;

/// A process number is used again, but not with the same time of starting.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Process {
    id: i32,
    started: String,
}

/// A child that leads a process group, and every process that has been seen below it.
pub(super) struct Descendants {
    child: i32,
    seen: HashSet<Process>,
}

impl Descendants {
    pub(super) fn of(child: u32) -> Self {
        Self { child: child as i32, seen: HashSet::new() }
    }

    /// Looks again. What is seen now can still be ended after its parent has died.
    pub(super) fn refresh(&mut self, child_is_alive: bool) {
        let mut others = processes();
        let known = |process: &Process| self.seen.contains(process) || child_is_alive && process.id == self.child;
        let mut found: Vec<_> =
            others.extract_if(.., |(process, _)| known(process)).map(|(process, _)| process).collect();
        let mut next = 0;
        while let Some(id) = found.get(next).map(|process| process.id) {
            found.extend(others.extract_if(.., |(_, parent)| *parent == id).map(|(process, _)| process));
            next += 1;
        }
        self.seen = found.into_iter().collect();
    }

    /// Ends them all. They are stopped first, so that none starts another unseen.
    pub(super) fn end(&mut self, child_is_alive: bool) {
        for signal in [Signal::SIGSTOP, Signal::SIGKILL] {
            if child_is_alive || !self.seen.is_empty() {
                self.refresh(child_is_alive);
            }
            // A process that has ended meanwhile needs no signal.
            let _ = killpg(Pid::from_raw(self.child), signal);
            for process in &self.seen {
                let _ = kill(Pid::from_raw(process.id), signal);
            }
        }
    }
}

/// Every process, with the number of its parent.
fn processes() -> Vec<(Process, i32)> {
    if cfg!(target_os = "linux") {
        let folders = fs::read_dir("/proc").into_iter().flatten().flatten();
        let ids = folders.filter_map(|folder| folder.file_name().to_str()?.parse().ok());
        return ids.filter_map(from_proc).collect();
    }
    let listing =
        Command::new("ps").args(["-A", "-o", "pid=", "-o", "ppid=", "-o", "lstart="]).stdin(Stdio::null()).output();
    listing.map_or(Vec::new(), |listing| String::from_utf8_lossy(&listing.stdout).lines().filter_map(from_ps).collect())
}

fn from_proc(id: i32) -> Option<(Process, i32)> {
    let status = fs::read(format!("/proc/{id}/stat")).ok()?;
    // After the name, which may hold anything, come the state, the parent and, 18 fields later, the start.
    let status = String::from_utf8_lossy(&status);
    let mut fields = status.rsplit_once(')')?.1.split_whitespace().skip(1);
    let parent = fields.next()?.parse().ok()?;
    Some((Process { id, started: fields.nth(17)?.to_owned() }, parent))
}

fn from_ps(line: &str) -> Option<(Process, i32)> {
    let mut fields = line.split_whitespace();
    let (id, parent) = (fields.next()?.parse().ok()?, fields.next()?.parse().ok()?);
    Some((Process { id, started: fields.collect() }, parent))
}
