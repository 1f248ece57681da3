//! Tables and lists as they are published. The genera are those of smooth plane curves, (d − 1)(d − 2)/2, and of
//! y² = f(x) with no repeated root, ⌊(deg f − 1)/2⌋. Over GF(5), y² = x⁵ + 1 has genus 0.

use std::io::{BufRead, BufReader, Cursor, Write};
use std::process::{Command, Output, Stdio};

use flate2::{Compression, write::GzEncoder};
use serde_json::{Value, json};

const IMULT: &str = env!("CARGO_BIN_EXE_imult");
const GENUS: &str = "batch --quantity genus";
const MILNOR: &str = "batch --quantity milnor";

#[derive(Debug)]
struct Run {
    rows: Vec<Value>,
    status: i32,
}

impl Run {
    fn of(output: Output) -> Self {
        let rows = String::from_utf8(output.stdout).unwrap();
        let rows = rows.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        Self { rows, status: output.status.code().unwrap() }
    }

    fn column(&self, key: &str) -> Value {
        self.rows.iter().map(|row| row[key].clone()).collect()
    }

    /// How many rows have a warning or an error with these words.
    fn says(&self, words: &str) -> usize {
        self.rows.iter().filter(|row| format!("{} {}", row["warnings"], row["error"]).contains(words)).count()
    }
}

fn run(command: &str, content: impl AsRef<[u8]>) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in"), content).unwrap();
    Run::of(Command::new(IMULT).args(command.split(' ')).args(["in", "--json"]).current_dir(&folder).output().unwrap())
}

/// `null` stands for an error.
#[track_caller]
fn assert_values(command: &str, cases: &[(&str, Value)]) {
    for (text, values) in cases {
        let run = run(command, text);
        assert_eq!(run.column("value"), *values, "{text}\n{run:?}");
    }
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/tables/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}

#[test]
fn a_wrapped_polynomial_is_one_curve() {
    assert_values(
        GENUS,
        &[
            ("y^2 - x^5\n    - 2\nx^4 + y^4 - 2\n", json!([2, 3])),
            ("y^2 - x^5 -\n2\nx^4 + y^4 - 2\n", json!([2, 3])),
            ("y^2 - x^1\\\n    5 - 2\n", json!([7])),
            ("y^2 - x\n^5 - 2\n-x^4 + y^4 - 2\n", json!([2, 3])),
            ("+y^2-x^5-2\n-x^4+y^4-2\n+x^3+y^3-1\n", json!([2, 3, 1])),
            ("a,y^2 - x^5\n    - 2\nb,x^4+y^4-2\n", json!([2, 3])),
        ],
    );
    assert_values(
        "batch",
        &[("y^2 -\n  x^3\ny -\n x^4\n", json!([3])), ("y -\n x^2, y\n{y-x^5,\n y}\n", json!([2, 5]))],
    );
}

#[test]
fn a_fragment_gets_no_number() {
    assert_values(
        GENUS,
        &[
            ("y^2 - x^5\n+ x + 1\nx^4 + y^4 - 2\n", json!([null, null, 3])),
            ("y^2 - x^5\n- 2\n", json!([null, null])),
            (
                "y^2 - 1033529076 x^5 - 1909313264 x^4 - 741234100 x^3 - 3\n  x^2 + y\nx^4 + y^4 - 2\n",
                json!([null, null, 3]),
            ),
            ("f := x^5 - y^2 + 2;\ng := x^4 + y^4", json!([2, null])),
            ("[\n x^5-y^2+2,\n x^4+y^4-2,\n x^3+y", json!([2, 3, null])),
            ("v = [x^5-y^2+1, x^3+y^3-1]*Mod(1,5);\n", json!([null])),
            ("[x*z-y^2, y*w-z^2, x*w-y*z]\n", json!([null])),
            ("L := [y^2 - x^n - 1 : n in [3..7]];\n", json!([null])),
            ("a := 3;\nf := y^2 - x^2 - a*x;\n", json!([null])),
            ("R = QQ[x,y]\n        5    2\no2 = - x  + y  - 1\n", json!([null])),
        ],
    );
    // A broken row costs no other.
    assert_values("batch", &[("y-x^2, y +\ny-x^3, y\n", json!([null, 3]))]);
}

/// y² = xⁿ + (terms of higher degree) has Milnor number n − 1, which any lost or cut term of degree n changes.
#[test]
fn wrapping_at_any_width_changes_no_value() {
    let mut random = Random(1);
    for (open, between, close) in [("", "\n", "\n"), ("[\n", ",\n", "\n]\n"), ("L := [ ", ", ", " ];\n")] {
        let orders: Vec<_> = (0..150).map(|_| 11 + random.below(30)).collect();
        let mut wrapped = |n: &usize| {
            let terms: String = (*n..n + 9).rev().map(|d| format!(" - {}*x^{d}", 1 + random.below(1 << 30))).collect();
            let (mut text, mut line) = (String::new(), 0);
            let width = 20 + random.below(60);
            let mut last = ' ';
            for c in format!("y^2{terms}").chars() {
                if line > width && (last == '-' || c == '-' || last.is_ascii_digit() && c.is_ascii_digit()) {
                    text += if c.is_ascii_digit() { "\\\n    " } else { "\n    " };
                    line = 0;
                }
                text.push(c);
                (line, last) = (line + 1, c);
            }
            text
        };
        let text = format!("{open}{}{close}", orders.iter().map(&mut wrapped).collect::<Vec<_>>().join(between));
        assert_eq!(run(MILNOR, &text).column("value"), orders.iter().map(|n| n - 1).collect::<Value>(), "{open}");
    }
}

#[test]
fn labels_are_ids() {
    for (first, second) in
        [("1.", "2."), ("1)", "2)"), ("(a)", "(b)"), ("[1]", "[2]"), ("C1:", "X0(11):"), ("0  ", "1  ")]
    {
        let run = run(MILNOR, format!("{first} x^2 + 2*x*y + y^2 + x^5\n{second} -x^3 + y^2\n"));
        assert_eq!(run.column("value"), json!([4, 2]), "{first}");
        assert!(second.contains(run.rows[1]["id"].as_str().unwrap()));
    }
    assert_values(
        MILNOR,
        &[
            ("y^2 - x^3\n2. y - x^2\n", json!([2, null])),
            ("2 x^2 + 2 x y + y^2 + x^5\n3 y^2 - x^3\n", json!([1, 2])),
            ("(1) + (3)*x^2 + y^3\n", json!([0])),
            ("Exercises\n1. y^2 - x^3\n2. y^2 - x^5\n", json!([2, 4])),
            ("Report 2024\ny^2 - x^3\nTotal\n", json!([null, 2, null])),
        ],
    );
}

#[test]
fn each_system_lists_curves() {
    for text in [
        "[\n    x^5 - y^2 + 2,\n    x^4 + y^4 - 2\n]\n",
        "P<x,y> := PolynomialRing(Rationals(), 2);\nmodels := [ P | x^5 - y^2 + 2, // first\n x^4 + y^4 - 2 ];\n",
        "L := [ <11, x^5 - y^2 + 2>, <13, x^4 + y^4 - 2> ];\n",
        "{x^5-y^2+2,x^4+y^4-2}",
        "R = QQ[x,y]\n-- two\nL = {x^5-y^2+2, x^4+y^4-2} -- done\n",
        "(* two *)\ncurves = {x^5 - y^2 + \n  2, -2 + x^4 + y^4};\n",
        "# Maple\nrestart;\nf := x^5 - y^2\n + 2:\ng := x^4 + y^4 - 2;\n",
        "\\\\ PARI\nv = {[\nx^5 + (-y^2 + 2),\nx^4 + (y^4 - 2)]};\n",
        "R, (x, y) = polynomial_ring(QQ, [\"x\", \"y\"])\ncurves = [x^5 - y^2 + 1//2,\n  x^4 + y^4 - 2]\n",
        "2-element Vector{QQMPolyRingElem}:\n x^5 - y^2 + 2\n -x^4 + y^4 - 2\n",
        "[x^5 - y^2 + 2]\n[x^4 + y^4 - 2*z^4]\n",
    ] {
        let run = run(GENUS, text);
        assert_eq!((run.column("value"), run.status), (json!([2, 3]), 0), "{text}\n{run:?}");
    }
    assert_values(
        "batch",
        &[
            ("{-x^3 + y^2, y}\n{-x^5 + y, y}\n", json!([3, 5])),
            ("{{y-x^2, y}, {y-x^3, y}}", json!([2, 3])),
            ("f := y^2-x^3;\ng := y;\nf := y-x^2;\ng := y;\n", json!([3, 2])),
            ("L := [x^2-y, y, x+y];\n", json!([null])),
        ],
    );
}

#[test]
fn a_declared_ring_gives_the_field_and_the_variables() {
    for ring in [
        "A<u,v> := PolynomialRing(GF(5), 2);",
        "p := 5; K := FiniteField(p); A<u,v> := AffineSpace(K, 2); R<t> := PolynomialRing(Rationals());",
        "K<a> := GF(5, 2); R<u> := PolynomialRing(K); S<v> := PolynomialRing(R);",
        "R = ZZ/5[u,v]",
        "kk = GF(5)\nR = kk[u,v,MonomialOrder=>Lex];",
        "R, (u, v) = polynomial_ring(GF(5), [:u, :v])",
        "R.<u,v> = GF(5)[]",
    ] {
        let mark = if ring.contains(":=") { ":=" } else { "=" };
        assert_values(GENUS, &[(&format!("{ring}\nC {mark} [ v^2 - u^5 - 1, v^2 - u^3 - 1 ];\n"), json!([0, 1]))]);
    }
    // The point is (v, u) = (0, 1).
    let text = "P<v,u> := PolynomialRing(Rationals(), 2);\nf := v^2 - (u-1)^3;\n";
    assert_values("batch --quantity milnor --at 0,1", &[(text, json!([2]))]);
    for ring in ["P<x,y> := PolynomialRing(Mystery(5), 2);", "p := 5; p +:= 2; P<x,y> := PolynomialRing(GF(p), 2);"] {
        assert_values(GENUS, &[(&format!("{ring}\nf := y^2 - x^5 - 1;\n"), json!([null]))]);
    }
}

#[test]
fn a_wrapped_sentence_keeps_its_field() {
    for (field, genus) in [("GF(5)", 0), ("Finite field of size 5", 0), ("Rational Field", 2)] {
        let rest = format!(" over {field}");
        for (place, _) in rest.match_indices(' ') {
            let (start, end) = (&rest[..place], &rest[place + 1..]);
            let text = format!("Hyperelliptic Curve defined by y^2 = x^5 + 1{start}\n{end}\nx^4 + y^4 - 2\n");
            assert_values(GENUS, &[(&text, json!([genus, 3]))]);
        }
    }
}

#[test]
fn a_ring_is_never_lost() {
    for ring in ["GF(5,Variable=>a)[x,y]", "GF 5[x,y]", "ZZ/(nextPrime 4)[x,y]", "(ZZ/5)(monoid[x,y])"] {
        let run = run(GENUS, format!("R = QQ[x,y]\nS = {ring}\nf = y^2-x^5-1\n"));
        assert_eq!((run.column("value"), run.says("field of the ring")), (json!([null]), 1), "{ring}");
    }
    assert_values(GENUS, &[("@polynomial_ring(GF(5), [:x, :y])\nf = y^2-x^5-1\n", json!([0]))]);
}

#[test]
fn an_elliptic_curve_of_integers_is_over_the_rationals() {
    assert_values(GENUS, &[("R<x> := PolynomialRing(GF(5));\nE := EllipticCurve([0,0,0,0,5]);\n", json!([1]))]);
}

#[test]
fn a_polynomial_that_is_still_being_built_gets_no_number() {
    assert_values(
        GENUS,
        &[
            ("f := y^2 - x^5;\nf +:= 1;\ng := x^4 + y^4 - 2;\n", json!([null, 3])),
            ("f := y^2 - x^5;\nfor i := 0 to 1 do f -:= x^i; end for;\n", json!([null])),
            ("f := y^2 - x^5 - 1;\nn +:= 1;\n", json!([2])),
        ],
    );
}

#[test]
fn new_layouts_leave_plain_curves_alone() {
    assert_values("batch", &[("v = u^2\nv = 0\n", json!([2])), ("f;g;point\ny-x^2;y;(0;0)\n", json!([2]))]);
    assert_values(MILNOR, &[("f,g,h\nx^2,x^3,x\n", json!(["infinity"]))]);
}

#[test]
fn a_claim_about_a_model_or_a_finite_field_is_not_accused() {
    for (row, verdict) in [("x^5+1,,2", "unchecked"), ("x^5+1,,3", "wrong"), ("y^2-x^5-1,25,0", "unchecked")] {
        assert_eq!(run("check", format!("f,q,genus\n{row}\n")).column("verdict"), json!([verdict]), "{row}");
    }
}

#[test]
fn other_statements_are_counted_once() {
    let text = "N := 7;\nbad := [[2, 3, 1, 1], [3, 3]];\nX := x^5 - y^2 + 2;\nq := (x + y)/(y - x);\nn := #bad;\n\
                for i in [1..3] do g := x^3 + y^3; h := x + y; end for;\nY := x^4 + y^4 - 2;\n";
    let run = run(GENUS, text);
    assert_eq!((run.column("id"), run.column("line")), (json!(["X", "Y"]), json!([3, 7])));
    assert_eq!((run.says("passed over"), run.says("5 other statements")), (1, 1));
}

#[test]
fn a_long_list_is_read_in_parts() {
    let orders = || (0..9_000).map(|n| 2 + n % 7);
    let items: Vec<_> = orders().map(|n| format!("[y - x^{n}, y]")).collect();
    let run = run("batch", format!("L := [\n{}\n];\n", items.join(",\n")));
    assert_eq!(run.column("value"), orders().collect::<Value>());
    assert_eq!((&run.rows[8_999]["id"], &run.rows[8_999]["line"]), (&json!("L[9000]"), &json!(9_001)));
}

#[test]
fn the_downloads_of_the_lmfdb() {
    for name in ["lmfdb.m", "lmfdb.sage", "lmfdb.gp", "lmfdb.txt", "lmfdb.csv"] {
        let run = run(GENUS, sample(name));
        assert_eq!(
            (run.column("value"), run.column("id")),
            (json!([2, 2]), json!(["169.a.169.1", "249.a.249.1"])),
            "{name}"
        );
        assert_eq!((run.says("from degree 0 up"), run.status), (1, 0), "{name}");
    }
}

#[test]
fn models_are_written_out() {
    assert_values(
        GENUS,
        &[
            ("7744:[x^5+2,x]\n8907:[x^3+x^2,x^4+x^3+x+1]\n", json!([2, 3])),
            ("169:169:[x^5+x^4,x^3+x+1]:[13]:USp(4)\n", json!([2])),
            ("label,ainvs\n11.a3,\"[0,-1,1,0,0]\"\nnodal,[0,2,0,0,0]\nshort,[0,1]\n", json!([1, 0, 1])),
            ("11 a 1 [0,-1,1,-10,-20] 0 5\n", json!([1])),
            ("label,f,h\na,x^5+2,x\nb,x^7+1,0\n", json!([2, 3])),
            ("{\"eqn\": [[2,0,0,0,0,1], []]}\n{\"ainvs\": [0,0,0,0,1]}\n", json!([2, 1])),
            ("R<x> := PolynomialRing(GF(5)); f := x^5 + 1; C := HyperellipticCurve(f);", json!([0])),
            ("ainvs\n\"[0,-1,1,0,0]\"\n", json!([1])),
            ("11:[0,-1,1,0,0]\n", json!([1])),
            ("data = [\\\n[0,-1,1,0,0],\\\n[0,0,0,0,0]]\n", json!([1, 0])),
            ("[[0,-1,1,0,0], [0,0,0,0,0]]\n", json!([null])),
            ("7744:[x^5+2]\n", json!([null])),
            ("[1,0,0,0,0,1]\n[0,0,0,0,1]\n", json!([null, 1])),
        ],
    );
    // With each coefficient in its place these are (y + x)² = x³, y(y + 2x) = x³, (y + x)² = x⁵ and (y + 1)² = x³.
    let singular = "[2,-1,0,0,0]\n[[0,0,0,1],[0,2]]\n[x^5-x^2,2*x]\n";
    assert_values("batch --quantity type", &[(singular, json!(["A2", "A1", "A4"]))]);
    assert_values("batch --quantity milnor --at 0,-1", &[("[0,0,2,0,-1]\n", json!([2]))]);
}

#[test]
fn a_table_needs_no_header() {
    for separator in ["\t", ",", ";", ":", " | "] {
        let run = run(GENUS, "11a1\t2\tx^5-y^2+2\nX0(11)\t3\tx^4+y^4-2\n".replace('\t', separator));
        assert_eq!((run.column("value"), run.column("id")), (json!([2, 3]), json!(["11a1", "X0(11)"])));
    }
    assert_values("batch", &[("a,y^2-x^5,y\nb,y-x^3,y\n", json!([5, 3]))]);
}

#[test]
fn bare_numbers_are_neither_curves_nor_passed() {
    for command in ["check", "batch", "check --quantity milnor"] {
        for text in ["y^2-x^5,3\nx^3+y^4,7\n", "3\ty^2-x^5\ninf\tx^2\n"] {
            let run = run(command, text);
            assert_eq!((run.status, run.rows.len(), run.says("--columns f=")), (2, 1, 1), "{command} {run:?}");
        }
    }
}

#[test]
fn a_second_header_starts_a_new_table() {
    let text = "id,f,milnor\na,y^2-x^5,4\nf,id,milnor\ny^2-x^3,b,2\n\nThird table\ncurve;milnor\ny^3-x^4;6\n\n\
                germ;tau\ny^2-x^3;7\n";
    let run = run("check --quantity milnor", text);
    assert_eq!(run.column("verdict"), json!(["ok", "ok", "ok", "unchecked"]), "{run:?}");
}

#[test]
fn numbers_as_pandas_and_spreadsheets_write_them() {
    for text in [
        r#"{"f": "y-x^2", "g": "y-2/100000*x", "point": [2e-05, 4e-10], "expected": 1}"#,
        "f,g,x,y,expected\ny+x^2,y+1500*x,1.5E+03,-2.25e+06,1\n",
        "f,g,field,expected\nx^2+y,x^2-4*y,5.0,inf\n",
        r#"{"f": "x^2+y", "g": "x^2-4*y", "char": 5.0, "expected": "inf"}"#,
        "f;g;x;y;expected\n2*x-1;y;0,5;0;1\n",
        "f;g;point;expected\ny-0,5*x;y-x/2-(x-1)^2;\"(1; 0,5)\";2,0\n",
    ] {
        assert_eq!(run("check", text).column("verdict"), json!(["ok"]), "{text}");
    }
    assert_values("batch", &[("f;g;x;y\nx-1;y;1,000;0\n", json!([null]))]);
}

#[test]
fn columns_pick_cells_keys_and_names() {
    for (columns, text) in [
        ("f=germ,genus=GG,id=1", "title,germ,gg,field\na,x^5-y^2+2,2,5\nb,x^4+y^4-2,4,2\n"),
        ("f=2,genus=3,id=1", "title,germ,gg\na,x^5-y^2+2,2\nb,x^4+y^4-2,4\n"),
        ("genus=1,id=2,f=3", "2\ta\tx^5 - y^2 + 2\n4\tb\tx^4 + y^4 - 2\n"),
        ("f=m,genus=g,id=t", r#"[{"t": "a", "m": "x^5-y^2+2", "g": 2}, {"g": 4, "t": "b", "m": "x^4+y^4-2"}]"#),
        ("f=X,genus=g,id=n", "n := \"a\"; X := x^5-y^2+2; g := 2; q := x*y;\nn := \"b\"; X := x^4+y^4-2; g := 4;\n"),
        ("f=L,genus=gs,id=ns", "ns = [\"a\", \"b\"]\nL = [x^5-y^2+2, x^4+y^4-2]\ngs = [2, 4]\n"),
        ("f=3,genus=2,id=1", "data := [[* \"a\", 2, x^5-y^2+2 *], [* \"b\", 4, x^4+y^4-2 *]];\n"),
    ] {
        let found = run(&format!("check --columns {columns}"), text);
        assert_eq!(
            (found.column("verdict"), found.column("id")),
            (json!(["ok", "wrong"]), json!(["a", "b"])),
            "{text}"
        );
        let misspelt = run(&format!("check --columns {columns},milnor=nowhere"), text);
        assert!(misspelt.says("nowhere") > 0, "{misspelt:?}");
    }
    for columns in ["genus=2", "f=0", "f=1,f=2", "colour=1", "f="] {
        let run = run(&format!("check --columns {columns}"), "x^5-y^2+2,2\n");
        assert_eq!((run.status, run.rows.len()), (2, 0), "{columns}");
    }
}

#[cfg(unix)]
#[test]
fn the_advice_is_a_command_that_reads_the_file() {
    let space = "P<x,y,z,w> := PolynomialRing(Rationals(), 4);\nA := [x*z-y^2, y*w-z^2];\nB := [x^4+y^4-z^4];\n";
    for text in ["title,the germ's $(x)\na,x^4+y^4-2\n", "{\"t\": \"a\", \"m`\": \"x^4+y^4-2\"}\n", space] {
        let (folder, name) = (tempfile::tempdir().unwrap(), "-it's $HOME");
        std::fs::write(folder.path().join(name), text).unwrap();
        let first =
            Command::new(IMULT).args(GENUS.split(' ')).args(["--json", "--", name]).current_dir(&folder).output();
        let first = Run::of(first.unwrap());
        let advice = first.rows[0]["error"].as_str().unwrap().split_once("imult ").unwrap().1;
        let line = format!("\"$0\" {advice} --json");
        let second = Run::of(Command::new("sh").args(["-c", &line, IMULT]).current_dir(&folder).output().unwrap());
        assert_eq!(second.column("value"), json!([3]), "{first:?}");
    }
}

#[test]
fn a_sender_on_a_pipe_gets_each_answer_at_once() {
    for (options, start, line) in [
        ("--input-format text", "", "y-x^#, y"),
        ("--input-format text --quantity multiplicity", "", "y^9-x^#"),
        ("--input-format text --quantity multiplicity", "", "f := y^9-x^#;"),
        ("--jobs 1", "f,g\n", "y-x^#,y"),
        ("--jobs 1", "", r#"{"f": "y-x^#", "g": "y", "point": [0, 0]}"#),
    ] {
        let mut command = Command::new(IMULT);
        command.args(["batch", "-", "--json"]).args(options.split(' ')).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, rows) = std::sync::mpsc::channel();
        std::thread::spawn(move || BufReader::new(output).lines().try_for_each(|row| sender.send(row.unwrap())));
        input.write_all(start.as_bytes()).unwrap();
        for n in 2..5 {
            input.write_all((line.replace('#', &n.to_string()) + "\n").as_bytes()).unwrap();
            let row = rows.recv_timeout(std::time::Duration::from_secs(60)).expect(line);
            assert_eq!(serde_json::from_str::<Value>(&row).unwrap()["value"], n, "{line}");
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn archive(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A workbook with a sheet for each list of rows. A cell is a text, or else its own XML.
fn ods(sheets: &[&[&[&str]]]) -> Vec<u8> {
    let cell = |cell: &&str| match cell.starts_with('<') {
        true => cell.to_string(),
        false => format!(r#"<table:table-cell office:value-type="string"><text:p>{cell}</text:p></table:table-cell>"#),
    };
    let row =
        |row: &&[&str]| format!("<table:table-row>{}</table:table-row>", row.iter().map(cell).collect::<String>());
    let padding = r#"<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="16000"/></table:table-row>"#;
    let sheet = |(n, rows): (usize, &&[&[&str]])| {
        format!(r#"<table:table table:name="S{n}">{}{padding}</table:table>"#, rows.iter().map(row).collect::<String>())
    };
    let content = format!(
        "<office:spreadsheet>{}</office:spreadsheet>",
        sheets.iter().enumerate().map(sheet).collect::<String>()
    );
    let kind = "application/vnd.oasis.opendocument.spreadsheet";
    archive(&[("mimetype", kind), ("META-INF/manifest.xml", "<manifest:manifest/>"), ("content.xml", &content)])
}

#[test]
fn containers_are_undone() {
    let (xz, zstd, xlsx) = (sample("genus-column.csv.xz"), sample("genus-column.csv.zst"), sample("genus-column.xlsx"));
    let gz = gzip(b"curve,genus\nx^5 - y^2 + 2,2\nx^4 + y^4 - 2,4\n");
    let book = ods(&[&[&["Read me first."]], &[&["curve", "genus"], &["x^5 - y^2 + 2", "2"], &["x^4 + y^4 - 2", "4"]]]);
    for bytes in [&gz, &xz, &zstd, &xlsx, &gzip(&xlsx), &book] {
        let whole = run("check --quantity genus", bytes);
        assert_eq!((whole.column("verdict"), whole.column("line")), (json!(["ok", "wrong"]), json!([2, 3])));
        assert_eq!(run("check --quantity genus --shard 2/2", bytes).column("line"), json!([3]));
        let cut = run("check --quantity genus", &bytes[..bytes.len() - 9]);
        assert_eq!((cut.status, cut.rows.len(), cut.says("cut short")), (2, 1, 1), "{cut:?}");
    }
    assert_eq!(run(GENUS, &book).says("the sheet `S0` is not read"), 1);
    for bytes in [&gz, &xz, &zstd] {
        assert_eq!(run(GENUS, bytes.repeat(2)).column("value"), json!([2, 3, 2, 3]));
    }
}

#[test]
fn a_date_in_a_workbook_is_no_serial_number() {
    let date = r#"<table:table-cell office:value-type="date" office:date-value="2025-01-02"/>"#;
    for book in [sample("date.xlsx"), ods(&[&[&["id", "f", "g"], &[date, "x", "y"]]])] {
        assert_eq!(run("batch", book).column("id"), json!(["2025-01-02"]));
    }
}

#[test]
fn other_binary_files_get_one_error() {
    let mut random = Random(2);
    let noise: Vec<_> = (0..5_000).map(|_| random.below(256) as u8).collect();
    let tar = [&b"curves.txt"[..], &[0; 90], b"0000644", &[0; 405], b"x^4+y^4-1\n"].concat();
    for bytes in [noise, gzip(&tar), b"BZh91AY&SY".to_vec(), archive(&[("a.csv", "f,g\nx,y\n")])] {
        for command in [GENUS, "batch --input-format text"] {
            let run = run(command, &bytes);
            assert_eq!((run.status, run.column("line"), run.says("cannot read")), (2, json!([null]), 1), "{run:?}");
        }
    }
}

#[test]
fn endless_inflation_meets_a_limit() {
    let remark = gzip(("#".repeat(1 << 22) + "\n").as_bytes());
    let inflated = run("batch --input-format text", remark.repeat(250));
    assert_eq!((inflated.status, inflated.says("inflation limit")), (3, 1), "{inflated:?}");
    let wide = r#"<table:table-cell office:value="1" table:number-columns-repeated="16000"/>"#;
    let repeated = run("batch", ods(&[&vec![&[wide][..]; 2_000]]));
    assert_eq!((repeated.status, repeated.says("workbook limit")), (3, 1), "{repeated:?}");
}

/// The seeds of the fuzzer, cut and spliced at random, give rows and errors but never an internal one.
#[test]
fn mutated_files_cause_no_panic() {
    // A packaged crate has no seeds.
    let Ok(seeds) = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/seeds/records")) else { return };
    let mut seeds: Vec<_> = seeds.map(|seed| std::fs::read(seed.unwrap().path()).unwrap()).collect();
    seeds.sort();
    let marks: Vec<_> = "[ ] { } ( ) < > , ; : := = \" \\ \n \t # // (* -- | é − $. 1 x".split(' ').collect();
    let scale = std::env::var("IMULT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let (folder, mut random, count) = (tempfile::tempdir().unwrap(), Random(3), 600 * scale);
    for n in 0..count {
        let mut bytes = seeds[n % seeds.len()].clone();
        for _ in 0..=random.below(4) {
            let start = random.below(bytes.len() + 1);
            let end = bytes.len().min(start + [0, 1, 5, 40][random.below(4)]);
            let other = &seeds[random.below(seeds.len())];
            let new = match random.below(3) {
                0 => &[][..],
                1 => marks[random.below(marks.len())].as_bytes(),
                _ => other[random.below(other.len())..].chunks(30).next().unwrap(),
            };
            bytes.splice(start..end, new.iter().copied());
        }
        std::fs::write(folder.path().join(n.to_string()), bytes).unwrap();
    }
    for options in ["--jobs 1", "--quantity multiplicity", "--columns f=2,id=1", "--columns f=X,multiplicity=N"] {
        let mut command = Command::new(IMULT);
        command.args(["check", ".", "--json", "--timeout", "1"]).args(options.split(' ')).current_dir(&folder);
        let run = Run::of(command.output().unwrap());
        assert!(run.rows.len() >= count);
        if let Some(row) = run.rows.iter().find(|row| row["error"].to_string().contains("internal error")) {
            let bytes = std::fs::read(folder.path().join(row["file"].as_str().unwrap())).unwrap();
            panic!("{options}: {row}\n{}", bytes.escape_ascii());
        }
    }
}

#[test]
fn a_smooth_hyperelliptic_model_is_not_accused_of_its_plane_curves_singular_point() {
    let table = "f;is_singular;genus\n[x^5+1,0];false;2\ny^2 = x^5*z + z^6;false;3\n[0,0,0,0,0];false;0\n";
    let verdicts = json!(["unchecked", "ok", "unchecked", "wrong", "wrong", "ok"]);
    assert_eq!(run("check", table).column("verdict"), verdicts);
}
