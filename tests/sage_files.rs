//! Sage files, checked by the command. The answers in `tests/sage` were printed by Sage 10.8.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

const PLANE: &str = "A.<x,y> = AffineSpace(QQ, 2)\nO = A(0, 0)\nL = Curve(y)\n";
const QUERY: &str = "Curve(f).intersection_multiplicity(L, O)";

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/sage").join(name)
}

/// The rows for `file`, with the output that is saved beside it, if any.
fn check(file: &Path) -> Vec<Value> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_imult"));
    command.args(["check", "--json"]).arg(file);
    if file.with_extension("out").exists() {
        command.arg("--with-output").arg(file.with_extension("out"));
    }
    let run = command.output().unwrap();
    assert!(matches!(run.status.code(), Some(0..=3)), "{run:?}");
    String::from_utf8(run.stdout).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn check_text(text: &str, output: Option<&str>) -> Vec<Value> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("code.txt"), text).unwrap();
    if let Some(output) = output {
        std::fs::write(folder.path().join("code.out"), output).unwrap();
    }
    check(&folder.path().join("code.txt"))
}

/// One word a query: `4` is confirmed, `4?` unclaimed, `4!` claimed wrongly, and `-` unchecked.
fn summary(rows: &[Value]) -> String {
    let word = |row: &Value| {
        let value = row["multiplicity"].to_string().replace('"', "");
        match row["verdict"].as_str() {
            Some("ok") => value,
            Some("unclaimed") => value + "?",
            Some("wrong") => value + "!",
            _ => "-".into(),
        }
    };
    rows.iter().map(word).collect::<Vec<_>>().join(" ")
}

fn in_plane(code: &str) -> Vec<Value> {
    check_text(&format!("{PLANE}{}\n", code.replace("QUERY", QUERY)), None)
}

#[test]
fn agrees_with_what_sage_printed() {
    for (name, expected) in [
        ("aborted.sage", "2 6 0? 2?"),
        ("bezout-points.sage", "3? 2 2 2 6 3? 2 2 1 2? 2 3"),
        ("caught-refusals.sage", "2 0? 2 infinity? 3 5 7"),
        ("closures.txt", "8 8 8 0 1 4 6 4 9 3"),
        ("family-loop.sage", "3 3 4 7 5 4 1 1 1 2 2 3 3 1 6"),
        ("fields.sage", "3 6 3 3 2 1 5"),
        ("milnor-numbers.sage", "4 5 7 10 4 10"),
        ("module-doctests.py.txt", "6 4 3 1"),
        ("notes.md", "5 4 8"),
        ("plain-python.py.txt", "6 2 4 12"),
        ("printed-subschemes.txt", "6? 4? 3? 3? 5?"),
        ("pytest-style.py.txt", "2 2 8 7 7"),
        ("rerun-cells.ipynb", "4 6 6 2 0? 1 - 3"),
        ("singular-points.txt", "3? 4 2 2 2 4 5 6"),
        ("stale-values.txt", "- 1? - 5 - 7 - - 9 10"),
    ] {
        assert_eq!(summary(&check(&fixture(name))), expected, "{name}");
    }
}

#[test]
fn finds_an_altered_answer() {
    let session = std::fs::read_to_string(fixture("closures.txt")).unwrap();
    let rows = check_text(&session.replace("[4, 9]", "[4, 10]"), None);
    assert_eq!(summary(&rows), "8 8 8 0 1 4 6 4 9! 3");
    assert_eq!(rows[8]["line"], 30);
    assert_eq!(summary(&in_plane("f = y - x^2\nm = QUERY\nassert m == 2\nassert m == 3")), "2 2!");
}

#[test]
fn warns_where_data_is_missing_or_the_question_differs() {
    let warning = |row: &Value| row["warnings"].to_string();
    assert!(warning(&check(&fixture("closures.txt"))[9]).contains("degrevlex is global"));
    assert!(warning(&check(&fixture("rerun-cells.ipynb"))[7]).contains("In [6]"));
    let printed = check(&fixture("printed-subschemes.txt"));
    for (row, lost) in printed[2..].iter().zip(["root of unity", "order of the variables", "modulus"]) {
        assert!(warning(row).contains(lost), "{row}");
    }
}

#[test]
fn never_answers_from_a_stale_value() {
    for change in [
        "load('more.sage')",
        "%run more.py",
        "from helpers import *",
        "mystery().inject_variables()",
        "if mystery(): f = x",
        "for f in mystery(): pass",
        "with mystery() as f: pass",
        "del f",
        "f = y - 2x",
        "f = y - 0.5*x",
        "f = y - range(1, 3)[0]/len([1, 2])*x",
        "M = [f]; N = mystery(M); N[0] = x; f = M[0]",
        "M = [f]; N = M\nif mystery(): N = []\nN.reverse(); f = M[0]",
        "M = [f]; add = M.append; add(x); f = M[-1]",
        "@mystery\ndef g():\n    global f\n    f = x\ng()",
        "try:\n    mystery()\n    f = x\nexcept ValueError:\n    pass",
    ] {
        let rows = in_plane(&format!("f = y - x^2\n{change}\nQUERY"));
        assert_eq!(summary(&rows), "-", "{change}");
        assert!(rows[0]["error"].as_str().unwrap().starts_with("line "), "{change}");
    }
}

#[test]
fn reports_queries_in_code_that_it_skips() {
    for code in [
        "if mystery(): QUERY",
        "[QUERY for f in mystery()]",
        "def g(f): return QUERY\nmystery(g)",
        "class T:\n    def test(self): self.assertEqual(QUERY, 2)",
        "exec('QUERY')",
        "QUERY $",
    ] {
        assert_eq!(summary(&in_plane(code)), "-", "{code}");
    }
}

#[test]
fn reports_code_without_a_prompt_among_prompts() {
    assert_eq!(summary(&check_text(&format!("sage: f = 1\n\n::\n\n    {QUERY}\n"), None)), "-");
}

#[test]
fn plain_python_has_no_fractions_and_no_caret() {
    let start = "from sage.all import *\nA = AffineSpace(QQ, 2, 'x,y')\nx, y = A.gens()\nO = A(0, 0)\nL = Curve(y)";
    for (f, expected) in [("y - x**(2^3)", "-"), ("y - 1/2*x**2", "-"), ("y - x**2/2", "2?"), ("y - 1/2*x^(2^3)", "8?")]
    {
        assert_eq!(summary(&check_text(&format!("{start}\nf = {f}\n{QUERY}\n"), None)), expected, "{f}");
    }
}

#[test]
fn takes_no_number_that_may_belong_to_something_else() {
    let script = format!("{PLANE}f = y - x^2\nmystery()\nprint({QUERY})\nmystery()\n");
    assert_eq!(summary(&check_text(&script, Some("7\n2\n"))), "-");
    assert_eq!(summary(&check_text(&script, Some("genus 7\n2\n"))), "2");
    let script = format!("{PLANE}f = y - x^2\nprint({QUERY} + 1)\n");
    assert_eq!(summary(&check_text(&script, Some("3\n"))), "2");
    let script = format!("{PLANE}f = y - x^2\nmystery()\n[][0]\nprint({QUERY})\n");
    assert_eq!(summary(&check_text(&script, Some("7\n"))), "-");
    let script = format!("{PLANE}f = y - x^2\ndef keep(m): return lambda: m\nprint(mystery(keep({QUERY})))\n");
    assert_eq!(summary(&check_text(&script, Some("7\n"))), "-");
}

/// Sage takes these variables by position, and prints 9 where their names would give 45.
#[test]
fn does_not_guess_how_variables_enter_a_ring_over_qqbar() {
    let script =
        "R.<y,x> = QQ[]\nS = QQbar['x,y']\nprint(S.ideal(x - y^2 + y^5, x + S.0^9).vector_space_dimension())\n";
    assert_eq!(summary(&check_text(script, Some("9\n"))), "-");
}

#[test]
fn checks_the_generic_value_of_a_family_and_notes_its_jumps() {
    let script = "K = Frac(QQ['t'])\nt = K.gen()\nA.<x,y> = AffineSpace(K, 2)\n\
        print(Curve(y - x^2/t).intersection_multiplicity(Curve(y - x^2 - x^5), A(0, 0)))\n";
    let rows = check_text(script, Some("2\n"));
    assert_eq!((summary(&rows), summary(&check_text(script, Some("5\n")))), ("2".into(), "2!".into()));
    assert_eq!(rows[0]["jumps"], serde_json::json!([{"where": "t-1", "degree": 1, "multiplicity": 5, "value": 5}]));
    assert_eq!(rows[0]["undefined"], serde_json::json!([{"where": "t", "degree": 1}]));
}

#[test]
fn reads_long_polynomials() {
    let terms: Vec<_> = (0..6_000).map(|n| format!("x^{}*y^{}", 3 + n % 100, n / 100)).collect();
    assert_eq!(summary(&in_plane(&format!("f = {}\nQUERY", terms.join(" + ")))), "3?");
    assert_eq!(summary(&in_plane("f = y\nfor n in range(20000): f += x^(n + 3)\nQUERY")), "3?");
}

#[test]
fn refuses_endless_and_deep_code() {
    for code in [
        format!("f = {}x{}", "(".repeat(5_000), ")".repeat(5_000)),
        format!("f = {}x", "-".repeat(5_000)),
        format!("f = {}x", "lambda: ".repeat(5_000)),
        "def g(n): return g(n + 1)\nf = g(0)".into(),
        "f = 3\nwhile True: f = f*f".into(),
        "for n in range(10^15): f = x".into(),
    ] {
        assert_eq!(summary(&in_plane(&format!("{code}\nQUERY"))), "-", "{code:.40}");
    }
}
