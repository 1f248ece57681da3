//! `imult check --run`, with the real Singular and Sage.

mod common;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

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
#[cfg(unix)]
fn assert_no_process_survives(name: &str, script: &str, timeout: Option<&str>) {
    use nix::sys::signal::{Signal, kill};
    use nix::unistd::Pid;

    let (folder, path) = folder(&[(name, script)]);
    let options: Vec<_> =
        ["--run"].into_iter().chain(timeout.into_iter().flat_map(|time| ["--timeout", time])).collect();
    let child = command(&path, &options).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let wait_for = |what: &str, holds: &dyn Fn() -> bool| {
        let start = Instant::now();
        while !holds() {
            assert!(start.elapsed() < Duration::from_secs(60), "{what}");
            std::thread::sleep(Duration::from_millis(20));
        }
    };
    let grandchild = || fs::read_to_string(folder.path().join("pid")).ok()?.strip_suffix('\n')?.parse::<i32>().ok();
    wait_for("the grandchild has not started", &|| grandchild().is_some());
    if timeout.is_none() {
        // A job in the background of a script inherits that SIGINT is ignored.
        kill(Pid::from_raw(child.id() as i32), Signal::SIGTERM).unwrap();
    }
    let output = child.wait_with_output().unwrap();
    let rows = String::from_utf8(output.stdout).unwrap();
    assert!(
        !output.status.success() && (timeout.is_none() || rows.contains("\"ok\"") && rows.contains("time limit")),
        "{rows}"
    );
    let id = grandchild().unwrap();
    let is_zombie = || fs::read_to_string(format!("/proc/{id}/stat")).is_ok_and(|status| status.contains(") Z "));
    wait_for("the grandchild is alive", &|| kill(Pid::from_raw(id), None).is_err() || is_zombie());
}

#[cfg(unix)]
#[test]
fn a_timeout_ends_singular_and_its_children() {
    let script =
        "ring r = 0,(x,y),ds; vdim(std(ideal(x2, y2))); int n = system(\"sh\", \"echo $$ > pid; exec sleep 100\");";
    if has_singular() {
        assert_no_process_survives("a.sing", script, Some("1"));
    }
}

/// Sage's own Singular runs in a session of its own.
#[cfg(unix)]
#[test]
fn an_interrupt_ends_sage_and_its_children() {
    let script = "R.<x,y> = QQ[]\nsingular.eval('write(\"pid\", system(\"pid\")); while (1) { 1 == 1; }')\n";
    if has_sage() {
        assert_no_process_survives("a.sage", script, None);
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
