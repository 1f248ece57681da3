//! `imult check --run`, with the real Singular and Sage.

mod common;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

#[cfg(unix)]
use nix::{sys::signal::Signal, sys::signal::kill, unistd::Pid};
use serde_json::Value;
use tempfile::TempDir;

fn has_singular() -> bool {
    common::available("Singular", &["--dump-versiontuple"])
}

fn has_sage() -> bool {
    common::available("sage", &["-python", "-c", "import sage"])
}

fn command(path: &Path, options: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_imult"));
    command.args(["check", "--json"]).arg(path).args(options);
    command
}

/// Whether the check succeeds, and its rows.
fn check(path: &Path, options: &[&str]) -> (bool, Vec<Value>) {
    let output = command(path, options).output().unwrap();
    let rows =
        String::from_utf8(output.stdout).unwrap().lines().map(|row| serde_json::from_str(row).unwrap()).collect();
    (output.status.success(), rows)
}

/// A folder with these files, and the path of the first.
fn folder(files: &[(&str, &str)]) -> (TempDir, PathBuf) {
    let folder = tempfile::Builder::new().prefix("it's a \"$folder").tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let path = folder.path().join(files[0].0);
    (folder, path)
}

/// Runs the first file. Each row must have the line and, in its verdict and value or its error, the words.
fn assert_rows(files: &[(&str, &str)], succeeds: bool, expected: &[(u64, &str)]) {
    let (_folder, path) = folder(files);
    let (found, rows) = check(&path, &["--run"]);
    let brief = |row: &Value| match row["error"].as_str() {
        Some(error) => format!("{} {error}", row["verdict"].as_str().unwrap()),
        None => format!("{} {};", row["verdict"].as_str().unwrap(), row["value"]),
    };
    let rows: Vec<_> = rows.iter().map(|row| (row["line"].as_u64().unwrap(), brief(row))).collect();
    let fits = rows.iter().zip(expected).all(|(row, (line, words))| row.0 == *line && row.1.contains(words));
    assert!(fits && rows.len() == expected.len() && found == succeeds, "{found} {rows:#?}");
    assert_eq!(fs::read_to_string(&path).unwrap(), files[0].1);
}

#[test]
fn singular_is_followed_where_no_reading_can() {
    let script = r#"LIB "hnoether.lib"; < "curve.sing"; echo = 2; "{not a row}";
        ideal F = factorize(f, 1);
        proc mu(poly g) { return(milnor(g)); }
        for (int i = 1; i <= 2; i++) {
            mu(f * (x + y)^(i - 1));
        }
        execute("tjurina(f);");
        ideal J = groebner(ideal(F[1], F[2])); size(kbase(J)); mult(J);
        ring g = (9,a), (u(1..2)), dp; vdim(std(ideal(u(1)^2 - a, u(2)^3, u(1)*u(2)^2)));
        ring n = (0,b), (x,x2), ds; minpoly = b^2 - 2; delta(det(jacob(ideal(var(1)^3 / 3 + b*var(1)*var(2)^5, var(2)))));"#;
    let expected = [(5, "ok 7;"), (5, "ok 12;"), (7, "ok 7;"), (8, "ok 3;"), (8, "ok 3;"), (9, "ok 4;"), (10, "ok 2;")];
    if has_singular() {
        assert_rows(
            &[("a.sing", script), ("curve.sing", "ring r = 0, (x,y), ds; poly f = y * (y2 - x3);")],
            true,
            &expected,
        );
    }
}

#[test]
fn expansions_are_traced_to_their_curves() {
    let script = r#"LIB "hnoether.lib"; ring r = 0, (x,y), ds;
        list A = develop(det(matrix(y2 - x3))); list B = extdevelop(develop(y2 + x3), 9);
        intersection(A, B);
        displayInvariants(A);
        list L = hnexpansion(x4 + y6); def S = L[1]; setring S;
        invariants(hne[2]);
        setring r; A[2] = intvec(1, 2, 0); A[1] = matrix(ideal(0, x, 0, x, 0, x), 3, 2); multsequence(A);"#;
    if has_singular() {
        assert_rows(&[("a.sing", script)], false, &[(3, "ok 6;"), (4, "ok"), (6, "ok"), (7, "unchecked")]);
    }
}

#[test]
fn a_false_standard_basis_is_caught_and_other_objects_are_not_judged() {
    let script = r#"ring r = 0, (x,y), ds;
        ideal i = x2 - y3, x2 + y4, y9; attrib(i, "isSB", 1); vdim(i);
        module m = [x, 0], [y, 0], [0, 1]; vdim(std(m));
        ring s = 0, (x,y,z), ds; vdim(std(ideal(x2, y2, z2)));
        ring t = real, (x,y), ds; vdim(std(ideal(x2, y2)));"#;
    if has_singular() {
        let expected =
            [(2, "wrong 6;"), (3, "unchecked an argument has the type `module`"), (4, "unchecked"), (5, "unchecked")];
        assert_rows(&[("a.sing", script)], false, &expected);
    }
}

#[test]
fn errors_in_singular_are_rows_after_the_calls() {
    if !has_singular() {
        return;
    }
    let start = "LIB \"sing.lib\"; ring r = 0, (x,y), ds;\nmilnor(x2 + y3);\n";
    for (end, last) in [
        ("milnor(undefined);", (3, "`undefined` is undefined")),
        ("milnor(\"x\");", (3, "Singular's `milnor` gave no result")),
        ("ERROR(\"enough\");", (3, "enough")),
        ("apply(list(x3+y4), milnor);", (3, "running does not check")),
        ("degree(std(ideal(x, y3)));", (3, "running does not check")),
        ("int n = system(\"sh\", \"kill -9 \" + string(system(\"pid\")));", (2, "Singular stopped")),
    ] {
        assert_rows(&[("a.sing", &format!("{start}{end}\n"))], false, &[(2, "ok 2;"), last]);
    }
}

/// Runs a script whose lines follow one that loads the libraries and declares a ring.
fn assert_singular(lines: &[&str], succeeds: bool, expected: &[(u64, &str)]) {
    let script = format!("LIB \"normal.lib\"; ring r = 0, (x,y), ds;\n{}\n", lines.join("\n"));
    if has_singular() {
        assert_rows(&[("a.sing", &script)], succeeds, expected);
    }
}

const UNRECORDED: &str = "running does not check";

#[test]
fn only_declared_names_shadow_a_procedure_and_only_in_their_scope() {
    let lines = [
        "ideal J = std(ideal(x2, y5)); matrix M[vdim(J)][2]; poly p(1..milnor(x2 + y3));",
        "proc a(int milnor) { int delta = 1; map tjurina = basering, y, x; poly f = x; return(tjurina(f)); }",
        "a(1); delta(y2 - x5); milnor(y2 - x5); tjurina(y2 - x4);",
        "proc delta(poly f) { return(77); } delta(y2 - x5); Hnoether::delta(y2 - x7);",
        "kill milnor; ring s = 0, (x, milnor(1..2)), ds; milnor(1) + milnor(2);",
    ];
    assert_singular(
        &lines,
        true,
        &[(2, "ok 10;"), (2, "ok 2;"), (4, "ok 2;"), (4, "ok 4;"), (4, "ok 3;"), (5, "ok 3;")],
    );
}

#[test]
fn a_call_that_is_not_recorded_is_unchecked() {
    let lines = [
        "string s = \"milnor(x2 + y3);\"; execute(s);",
        "`\"tjurina\"`(x2 + y3);",
        "def mu = milnor; mu(x2 + y3);",
        "if (0) { map delta = r, y, x; } delta(x2 + y3);",
        "list L = std(ideal(x, y)), std(ideal(x2, y)); vdim(L[1..2]);",
    ];
    assert_singular(&lines, false, &[2, 3, 4, 5, 6].map(|line| (line, UNRECORDED)));
    if has_singular() {
        let library =
            "version = \"1\";\nproc length(ideal i) { return(vdim(std(i))); }\nproc milnor(poly f) { return(9); }\n";
        let script =
            "ring r = 0, (x,y), ds;\n< \"more.sing\";\nLIB \"own.lib\"; length(ideal(x, y));\nmilnor(x2 + y3);\n";
        let files = [("a.sing", script), ("more.sing", "mult(std(ideal(x, y)));\n"), ("own.lib", library)];
        assert_rows(&files, false, &[(4, "not the procedure of Singular's own"), (2, UNRECORDED), (3, UNRECORDED)]);
    }
}

#[test]
fn an_error_is_one_row_and_costs_no_other_statement() {
    let lines = [
        "ring e = (0,a), (x,y), ds; minpoly = a2 + 2; poly f = y2 - x3;",
        "genus(f);",
        "f = y2 - x5; vdim(std(jacob(f)));",
        "vdim(\"text\");",
        "poly g = nothing;",
        "milnor(f);",
    ];
    let expected = [(3, "extension fields"), (4, "ok 4;"), (5, "gave no result"), (7, "ok 4;"), (6, "`nothing`")];
    assert_singular(&lines, false, &expected);
}

#[test]
fn the_recorder_survives_killall() {
    let lines = [
        "killall(); ring s = 0, (x,y), ds; milnor(y2 - x5);",
        "killall(\"not\", \"ring\"); vdim(std(ideal(x2, y2)));",
        "killall(\"proc\"); vdim(std(ideal(x2, y3)));",
    ];
    assert_singular(&lines, true, &[(2, "ok 4;"), (3, "ok 4;"), (4, "ok 6;")]);
}

#[test]
fn the_number_of_branches_is_checked() {
    let lines = [
        "list L = hnexpansion(xy * (y2 - x3)); size(L); list one = list(L[1]); size(one); size(L[1]);",
        "L = hnexpansion(x4 + y4); def S = L[1]; setring S; size(hne);",
    ];
    assert_singular(&lines, true, &[(2, "ok 3;"), (3, "ok 4;")]);
}

#[test]
fn the_calls_of_forked_processes_are_kept_apart() {
    let lines = [
        "LIB \"parallel.lib\"; int n = setcores(2);",
        "proc many(int k) { for (int i = 0; i < 30; i++) { int m = milnor(x2 + y^k); kill m; } return(k); }",
        "list done = parallelWaitAll(\"many\", list(list(3), list(8)));",
    ];
    assert_singular(&lines, true, &[(4, "ok"); 60]);
}

#[test]
fn a_long_loop_has_a_row_for_each_call() {
    let lines = ["for (int i = 1; i <= 2500; i++) { ideal J = std(ideal(x^i, y2)); vdim(J); kill J; }"];
    let values: Vec<_> = (1..=2500).map(|i| format!("ok {};", 2 * i)).collect();
    assert_singular(&lines, true, &values.iter().map(|value| (2, value.as_str())).collect::<Vec<_>>());
}

/// What the script logs of itself must be the same with the recorder as without.
#[test]
fn a_script_runs_as_it_does_alone() {
    let script = r#"LIB "hnoether.lib"; ring r = 0, (x,y), ds; monitor("log", "o");
        std(ideal(x2, y3)); int n = vdim(_); ideal J = _; n; attrib(J, "isSB"); short;
        attrib(groebner(J), "isSB"); kbase(J, 1); std(J, x);
        printlevel = 1; tjurina(y2 - x5); printlevel = 0;
        displayInvariants(y2 - x3); "still logged";
        for (n = 1; n <= 2; n++) { displayMultsequence(y2 - x3); n; }
        proc deep(poly f) { return(milnor(f) + voice); } deep(x3 + y3);
        monitor("");"#;
    if has_singular() {
        let (folder, path) = folder(&[("a.sing", script)]);
        let log = || fs::read_to_string(folder.path().join("log")).unwrap();
        Command::new("Singular").args(["-q", "a.sing"]).current_dir(&folder).stdin(Stdio::null()).output().unwrap();
        let alone = log();
        fs::remove_file(folder.path().join("log")).unwrap();
        check(&path, &["--run"]);
        assert!(alone.contains("still logged"), "{alone}");
        assert_eq!(log(), alone);
    }
}

#[test]
fn a_singular_transcript_is_typed_again() {
    let session = "> ring r = 0,(x,y),ds;\n> oops;\n   ? `oops` is undefined\n> poly f = resultant(x - y2, y3, y);\n\
                   > vdim(std(ideal(f,\n. y2)));\n6\n";
    if has_singular() {
        assert_rows(&[("a.log", session)], true, &[(5, "ok 6;")]);
    }
}

#[test]
fn sage_is_followed_where_no_reading_can() {
    let script = "\
load('curves.sage')
print('{not a row}', 1 + \\
      2)
def ask(name, *arguments):
    return getattr(C, name)(*arguments)
ask('multiplicity', A(0, 0)); ask('genus')
C(0, 0).tangents()
K.<a> = GF(9); P.<u,v,w> = ProjectiveSpace(K, 2)
Curve(u^2*w - a*v^3).singular_points()
N.<i> = QuadraticField(-1); R.<s,t> = PolynomialRing(N, order='negdegrevlex')
R.ideal(s^2 + i*t^3, s*t, t^7).vector_space_dimension()
Curve(x*y^2 - x^4).is_ordinary_singularity([0, 0])
S.<p,q,r> = AffineSpace(QQ, 3); Curve([p - q^2, r], S).is_smooth()
C.multiplicity(A(5, 5))
C.genus()
";
    let curves = "A.<x,y> = AffineSpace(QQ, 2)\nC = Curve(sage_eval('y^2 - x^2 - x^3', locals=globals()))\n";
    let expected = [
        (6, "ok 2;"),
        (6, "ok 0;"),
        (7, "ok"),
        (9, "ok"),
        (11, "ok 5;"),
        (12, " false;"),
        (13, "unchecked this is no plane curve"),
        (14, "Sage raises TypeError"),
    ];
    if has_sage() {
        assert_rows(&[("a.sage", script), ("curves.sage", curves)], false, &expected);
    }
}

#[test]
fn sages_subclasses_function_fields_and_exact_fields_are_recorded() {
    let script = "\
R.<t> = QQ[]; H = HyperellipticCurve(t^5 + 1); H.genus(); H.is_singular()
EllipticCurve([0, 1]).genus(); P.<X,Y,Z> = QQ[]; QuarticCurve(X^4 + Y^4 + Z^4).genus()
K.<x> = FunctionField(GF(7)); s = polygen(K); F.<y> = K.extension(s^2 - x^5 - 1/x)
F.genus(); F.genus(); assert loads(dumps(F)).genus() == 3
K.extension(s^2 + x^2, 'w').genus()
load one.sage
for k in [QQbar, AA, Integers(7), FunctionField(QQ, 't')]:
    A.<x,y> = AffineSpace(k, 2)
    time m = Curve(y^2 - x^3/2).multiplicity(A(0, 0))
S.<u,v> = PolynomialRing(QQ, order='negdegrevlex'); Curve(v^2 - (u - one)^3).is_singular()
import os; os._exit(0)
";
    let mut expected = vec![(1, "ok 2;"), (1, "smooth model"), (2, "ok 1;"), (2, "ok 3;")];
    expected.extend([(4, "ok 3;"); 3].into_iter().chain([(5, "splits over a larger field")]).chain([(9, "ok 2;"); 4]));
    expected.extend([(10, "local term order"), (10, "Sage ended before the end")]);
    if has_sage() {
        assert_rows(&[("a.sage", script), ("one.sage", "one = 1\n")], false, &expected);
    }
}

#[test]
fn a_sage_transcript_is_typed_again() {
    let session = "sage: A.<x,y> = AffineSpace(QQ, 2)\nsage: oops\nsage: Curve(eval('y**2 - x**3'))\nAffine Plane Curve\n\
                   sage: %time _.multiplicity(A(0, 0))\n2\n";
    if has_sage() {
        assert_rows(&[("a.txt", session)], true, &[(5, "ok 2;")]);
    }
}

#[test]
fn nothing_runs_without_the_flag_and_a_missing_system_is_explained() {
    let (folder, path) = folder(&[("a.sing", "ring r = 0,(x,y),ds; write(\"ran\", 1); vdim(std(ideal(x, y)));")]);
    check(&path, &[]);
    let (succeeds, rows) = check(&path, &["--run", "--singular", "/no/such/Singular"]);
    let error = rows[0]["error"].as_str().unwrap();
    assert!(!succeeds && error.contains("/no/such/Singular") && error.contains("install"), "{error}");
    assert!(!folder.path().join("ran").exists());
}

/// The script makes one call, and starts a grandchild that writes its process number to `pid` and goes on for good.
/// imult is then sent the signal, or else left to its timeout.
#[cfg(unix)]
fn assert_no_process_survives(name: &str, script: &str, signal: Option<Signal>) {
    let (folder, path) = folder(&[(name, script)]);
    let options = if signal.is_some() { &["--run"][..] } else { &["--run", "--timeout", "1"] };
    let child =
        command(&path, options).current_dir(&folder).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let wait_for = |what: &str, holds: &dyn Fn() -> bool| {
        let start = Instant::now();
        while !holds() {
            assert!(start.elapsed() < Duration::from_secs(60), "{what}");
            std::thread::sleep(Duration::from_millis(20));
        }
    };
    let grandchild = || fs::read_to_string(folder.path().join("pid")).ok()?.strip_suffix('\n')?.parse::<i32>().ok();
    wait_for("the grandchild has not started", &|| grandchild().is_some());
    kill(Pid::from_raw(child.id() as i32), signal).unwrap();
    let output = child.wait_with_output().unwrap();
    let rows = String::from_utf8(output.stdout).unwrap();
    let cause = if signal.is_some() { "interrupted" } else { "time limit" };
    let has_rows = rows.contains("\"ok\"") && rows.contains(cause);
    assert!(!output.status.success() && (has_rows || signal == Some(Signal::SIGKILL)), "{rows}");
    let id = grandchild().unwrap();
    let is_zombie = || fs::read_to_string(format!("/proc/{id}/stat")).is_ok_and(|status| status.contains(") Z "));
    wait_for("the grandchild is alive", &|| kill(Pid::from_raw(id), None).is_err() || is_zombie());
}

#[cfg(unix)]
#[test]
fn a_timeout_or_a_signal_ends_singular_and_its_children() {
    let script =
        "ring r = 0,(x,y),ds; vdim(std(ideal(x2, y2))); int n = system(\"sh\", \"echo $$ > pid; exec sleep 100\");";
    if has_singular() {
        // A job in the background of a script inherits that SIGINT and SIGQUIT are ignored.
        for signal in [None, Some(Signal::SIGTERM), Some(Signal::SIGKILL)] {
            assert_no_process_survives("a.sing", script, signal);
        }
    }
}

/// Sage's own Singular runs in a session of its own.
#[cfg(unix)]
#[test]
fn an_interrupt_ends_sage_and_its_children() {
    let script = "R.<x,y> = QQ[]\nR.ideal(x, y).vector_space_dimension()\n\
                  singular.eval('write(\"pid\", system(\"pid\")); while (1) { 1 == 1; }')\n";
    if has_sage() {
        assert_no_process_survives("a.sage", script, Some(Signal::SIGTERM));
        if cfg!(target_os = "linux") {
            assert_no_process_survives("a.sage", script, Some(Signal::SIGKILL));
        }
    }
}

/// Every value that reading gives for the sample scripts in this folder, running gives too, with the same verdict.
fn assert_reading_agrees_with_running(name: &str, extension: &str) {
    let samples = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(name)).unwrap();
    let samples = samples.map(|sample| sample.unwrap().path());
    let mut compared = 0;
    for sample in samples.filter(|path| path.extension().is_some_and(|end| end == extension)) {
        let printed = sample.with_extension("out");
        if !printed.exists() {
            continue;
        }
        let (_folder, path) = folder(&[(&format!("a.{extension}"), &fs::read_to_string(&sample).unwrap())]);
        let (_, read) = check(&path, &["--with-output", printed.to_str().unwrap()]);
        let (_, mut run) = check(&path, &["--run"]);
        // Running sees the calls, and not what the script makes of their results.
        let calls = read.iter().filter(|row| row["quantity"] != "expression");
        for row in calls.filter(|row| matches!(row["verdict"].as_str(), Some("ok" | "wrong"))) {
            let is_alike =
                |other: &Value| ["line", "quantity", "value", "verdict"].iter().all(|&key| other[key] == row[key]);
            let found = run.iter().position(is_alike);
            run.remove(found.unwrap_or_else(|| panic!("{}: {row} is not among {run:#?}", sample.display())));
            compared += 1;
        }
    }
    assert!(compared > 20);
}

#[test]
fn reading_and_running_agree_on_the_singular_samples() {
    if has_singular() {
        assert_reading_agrees_with_running("singular", "sing");
    }
}

#[test]
fn reading_and_running_agree_on_the_sage_samples() {
    if has_sage() {
        assert_reading_agrees_with_running("sage", "sage");
    }
}
