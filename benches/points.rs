//! All intersections of two random dense curves over Q, beside Singular's primary decomposition.
//!
//! `cargo bench --bench points` times imult alone; `-- --singular [SECONDS]` adds Singular, with that timeout.
//! Both run as whole commands, and the figures are CPU seconds, so that a busy machine distorts them little.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

const DEGREES: [u32; 9] = [5, 6, 7, 8, 9, 10, 11, 12, 20];
/// Each figure is the least of this many runs, unless one run takes over a second.
const RUNS: usize = 3;

/// Every monomial up to this degree, with a coefficient from −99 to 99.
fn dense_curve(degree: u32, state: &mut u64) -> String {
    let mut text = "0".to_owned();
    for (i, j) in (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j))) {
        *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        write!(text, "{:+}*x^{i}*y^{j}", (*state >> 33) as i64 % 199 - 99).unwrap();
    }
    text
}

/// The user and system time of a command and what it printed, unless it fails or passes `limit` CPU seconds.
fn cpu_seconds(words: &[&str], limit: u32) -> Option<(f64, String)> {
    let script = format!("ulimit -t {limit}; TIMEFORMAT='%3U %3S'; time \"$@\" </dev/null 2>/dev/null");
    let mut best: Option<(f64, String)> = None;
    for _ in 0..RUNS {
        let run = Command::new("bash").args(["-c", &script, "bash"]).args(words).env("LC_ALL", "C").output().ok()?;
        let times = run.status.success().then(|| String::from_utf8_lossy(&run.stderr))?;
        let seconds: f64 = times.split_whitespace().filter_map(|word| word.parse::<f64>().ok()).sum();
        if best.as_ref().is_none_or(|best| seconds < best.0) {
            best = Some((seconds, String::from_utf8_lossy(&run.stdout).into_owned()));
        }
        if seconds > 1.0 {
            break;
        }
    }
    best
}

/// The time of Singular's `primdecGTZ`, less that of starting and loading its library.
fn singular(f: &str, g: &str, points: u32, limit: u32, folder: &Path) -> String {
    let time = |work: &str| {
        let path = folder.join("points.sing");
        fs::write(&path, format!("LIB \"primdec.lib\"; ring r = 0, (x, y), dp; ideal i = {f}, {g};\n{work} quit;\n"))
            .unwrap();
        cpu_seconds(&["Singular", "-q", path.to_str().unwrap()], limit)
    };
    let (start, _) = time("").expect("Singular runs");
    let Some((seconds, output)) = time("list l = primdecGTZ(i); size(l); deg(l[1][1][1]);") else {
        return format!("> {limit}");
    };
    assert_eq!(output, format!("1\n{points}\n"), "Singular finds one orbit too");
    format!("{:.3}", seconds - start)
}

fn main() {
    let arguments: Vec<_> = std::env::args().collect();
    // `cargo test --benches` runs this too, without the flag.
    if !arguments.iter().any(|word| word == "--bench") {
        return;
    }
    let flag = arguments.iter().position(|word| word == "--singular");
    let limit = flag.map(|n| arguments.get(n + 1).and_then(|word| word.parse().ok()).unwrap_or(60));
    let folder = tempfile::tempdir().unwrap();
    println!(
        "| Degree | Points | `--json` | With decimals | `builtin`, with decimals | Singular |\n|---|---|---|---|---|---|"
    );
    let mut has_timed_out = false;
    for degree in DEGREES {
        let mut state = u64::from(degree);
        let [f, g] = [(); 2].map(|()| dense_curve(degree, &mut state));
        let points = degree * degree;
        let [json, text, builtin] = ["--json", "--backend=auto", "--backend=builtin"].map(|option| {
            let (seconds, output) = cpu_seconds(&[env!("CARGO_BIN_EXE_imult"), "points", &f, &g, option], 60).unwrap();
            let expected = [format!("\"degree\": {points},"), format!("at {points} conjugate points")];
            assert!(expected.iter().any(|words| output.contains(words)), "one orbit of {points} points");
            seconds
        });
        let peer = match limit {
            Some(limit) if degree < 20 || !has_timed_out => singular(&f, &g, points, limit, folder.path()),
            _ => "not run".into(),
        };
        has_timed_out |= peer.starts_with('>');
        println!("| {degree} | {points} | {json:.3} | {text:.3} | {builtin:.3} | {peer} |");
    }
}
