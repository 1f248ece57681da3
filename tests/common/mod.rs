//! Finding the outside tools that some tests need.

use std::io::Write;
use std::process::{Command, Stdio};

/// Whether `program` runs with `arguments` and succeeds, as in `available("Singular", &["--dump-versiontuple"])`.
///
/// If not, this says that the calling test is skipped. Where `CI` is set, it fails the test instead.
pub fn available(program: &str, arguments: &[&str]) -> bool {
    let output = Command::new(program).args(arguments).stdin(Stdio::null()).output();
    if output.is_ok_and(|output| output.status.success()) {
        return true;
    }
    let reason = format!("`{program} {}` does not run", arguments.join(" "));
    assert!(std::env::var_os("CI").is_none_or(|value| value.is_empty()), "{reason}, and CI skips no test");
    // The test harness would hide `eprintln!` in a test that passes.
    let test = std::thread::current();
    let notice = format!("skipped {}: {reason}\n", test.name().unwrap_or("a test"));
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
    false
}
