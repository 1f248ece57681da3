//! `imult check` on Singular's files. The outputs, logs and exports in `tests/singular` were written by Singular
//! 4.3.1 and 4.4.1, and each expected value is the one that Singular printed.

mod common;

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

const RING: &str = "ring r=0,(x,y),ds;\n";

struct Run {
    status: i32,
    rows: Vec<Value>,
}

impl Run {
    /// One key of every row, between spaces; `?` where it is missing.
    fn column(&self, key: &str) -> String {
        let cell = |row: &Value| if row[key].is_null() { "?".into() } else { row[key].to_string().replace('"', "") };
        self.rows.iter().map(cell).collect::<Vec<String>>().join(" ")
    }
}

fn check_files(file: &Path, output: Option<&Path>) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_imult"));
    command.args(["check", "--json"]).arg(file);
    if let Some(output) = output {
        command.arg("--with-output").arg(output);
    }
    let done = command.output().unwrap();
    assert!(!String::from_utf8_lossy(&done.stderr).contains("panicked"), "{}", String::from_utf8_lossy(&done.stderr));
    let rows =
        String::from_utf8(done.stdout).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    Run { status: done.status.code().unwrap(), rows }
}

fn saved(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, text).unwrap();
    file
}

fn check(text: &str) -> Run {
    check_files(saved(text).path(), None)
}

fn check_with_output(script: &str, output: &str) -> Run {
    check_files(saved(script).path(), Some(saved(output).path()))
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/singular").join(name)
}

fn fixtures(extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(fixture("")).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    assert!(!paths.is_empty());
    paths
}

fn assert_all_ok(run: &Run, what: &Path) {
    // One script prints a `kbase`, which is not compared.
    let bases = usize::from(what.file_name().unwrap().to_string_lossy().starts_with("noisy"));
    let others: Vec<_> = run.rows.iter().filter(|row| row["verdict"] != "ok").collect();
    let all_ok = run.rows.len() > bases
        && others.len() == bases
        && others.iter().all(|row| row["error"].to_string().contains("kbase"));
    assert!(run.status == 2 * bases as i32 && all_ok, "{}: {:?}", what.display(), run.rows);
}

#[test]
fn scripts_agree_with_their_saved_output() {
    for script in fixtures("sing") {
        assert_all_ok(&check_files(&script, Some(&script.with_extension("out"))), &script);
    }
}

#[test]
fn transcripts_hold_the_queries_of_their_scripts() {
    for log in fixtures("log") {
        let run = check_files(&log, None);
        assert_all_ok(&run, &log);
        let script = log.file_stem().unwrap().to_str().unwrap().rsplit_once('-').unwrap().0;
        assert_eq!(
            run.column("claimed").trim_start_matches("? "),
            check_files(&fixture(&format!("{script}.sing")), None).column("multiplicity")
        );
    }
}

#[test]
fn exports_give_their_pairs() {
    for (name, expected) in [
        ("v13-polys.ssi", "4"),
        ("v15-rings.ssi", "10 10 5 ? 10"),
        ("v15-dump.ssi", "10 4 7"),
        ("dump.txt", "10 7"),
        ("printed-rings.txt", "4 10 7"),
        ("written-ring.txt", "10"),
    ] {
        assert_eq!(check_files(&fixture(name), None).column("multiplicity"), expected, "{name}");
    }
    assert_eq!(check("I[1]=v2-u3\nI[2]=v\n_[1]=x(1)^2\n_[2]=x(2)\n_[3]=x(1)\n").column("multiplicity"), "3 ?");
}

#[test]
fn an_ssi_file_that_is_cut_short_gives_no_other_number() {
    let text = fs::read_to_string(fixture("v13-polys.ssi")).unwrap();
    for (end, _) in text.trim_end().match_indices(' ').step_by(5) {
        assert_eq!(check(&text[..end]).column("multiplicity"), "?", "{}", &text[..end]);
    }
}

#[test]
fn nothing_is_answered_from_a_stale_value() {
    let query = "vdim(std(ideal(f,y)));\n";
    for change in [
        "f = reduce(f, std(x));",
        "execute(\"f = x;\");",
        "< \"more.sing\";",
        "LIB \"mine.lib\"; change();",
        "if (random(0,1)) { f = x; }",
        "if (vdim(std(1)) < 1) { } else { f = x; }",
        "for (int i = 1; i < random(1,9); i++) { f = f*x; }",
        "for (int i = 1; i < 3; i++) { if (random(0,1)) { break; } f = f*x; }",
        "for (int i = 1; i < 3; i++) { w; f = f*x; }",
        "while (1) { f = f + 1; }",
        "proc p() { if (random(0,1)) { return(); } f = x; } p();",
        "proc p() { ring s = 0,(x,y),dp; keepring(s); } p();",
        "proc p() { p(); } p();",
        "string s = \"f\"; `s` = x;",
        "kill f;",
        "if (random(0,1)) { kill f; }",
        "poly f = w;",
        "f = w;",
        "f += x;",
        "f = x y;",
        "poly g = x\npoly f = y;",
        "ideal f = x;",
        "poly y = reduce(x, std(x));",
        "qring q = std(x2); poly f = imap(r, f);",
        "def s = ring(ringlist(r)); setring s;",
        "if (random(0,1)) { ring s = 7,(x,y),ds; }",
        "ring s = real,(x,y),ds; poly f = x2;",
        "ring s = ZZ/8,(x,y),ds; poly f = x2;",
        "ring s = (0,a),(x,y),ds; poly f = x2; minpoly = a2+1;",
        "ring s = (0,a),(x,y),ds; minpoly = a2-1; poly f = x2;",
        "ring s = 0,(x,y),ds;",
        "degBound = 1;",
        "noether = x;",
        "ideal I = std(ideal(f,x)); f = I[1];",
        "poly g = x; f, g = g, f;",
        "proc p() { f = x; return(y); } ideal I = f, p(); f = I[1];",
        "poly g = w; if (1) { g; f = x; }",
        "f = x^4/2;",
        "f = f/(1+x);",
        "f = f\u{8}\u{8}x;",
    ] {
        let run = check(&format!("{RING}poly f = x2;\n{query}{change}\n{query}"));
        let (first, last) = (&run.rows[0], run.rows.last().unwrap());
        assert!(first["multiplicity"] == 2 && last["line"].as_u64() > Some(4), "{change}: {:?}", run.rows);
        let is_explained = |error: &str| error.starts_with("line ") || error.contains(" limit: ");
        assert!(last["error"].as_str().is_some_and(is_explained), "{change}: {last}");
    }
}

#[test]
fn what_is_skipped_costs_no_other_value() {
    for harmless in [
        "poly g = reduce(f, std(x)); list L = factorize(f); matrix M[1][2] = f, g;",
        "poly g = f + w; poly h = 2 f;",
        "if (random(0,1)) { poly g = f; f; }",
        "if (0) { f = x; execute(\"f = x;\"); }",
        "proc p(poly f) { f = x; ring s = 7,(x,y),dp; } p(f);",
        "qring q = std(x); poly f = y; setring r;",
        "degBound = 1; degBound = 0;",
        "execute(\"1;\"); ring s = (0,t),(x,y),ds; poly f = x2;",
    ] {
        let run = check(&format!("{RING}poly f = x2;\n{harmless}\nvdim(std(ideal(f,y)));"));
        assert_eq!(run.column("multiplicity"), "2", "{harmless}: {:?}", run.rows);
    }
}

#[test]
fn no_query_is_dropped() {
    for hidden in [
        "vdim(std(ideal(x y)));",
        "vdim(std(ideal(x,y)))",
        "execute(\"vdim(std(ideal(x,y)));\");",
        "if (random(0,1)) { milnor(x); }",
        "proc p() { return(milnor(x)); } p() p;",
        "spectrum(x2+y3);",
        "ncols(kbase(std(ideal(x2,y))));",
        "apply(list(x3+y4), milnor);",
        "proc m = milnor;",
        "size(kbase(std(radical(x2))));",
    ] {
        let run = check(&format!("{RING}{hidden}"));
        assert_eq!(
            (run.column("multiplicity"), run.column("line"), run.status),
            ("?".into(), "2".into(), 2),
            "{hidden}"
        );
    }
}

#[test]
fn a_right_answer_to_another_question_is_not_wrong() {
    for (ring, query, printed, at_origin, cause) in [
        ("ring r=0,(x,y),(ds(1),dp(1));", "vdim(std(ideal(x2,y2-y)));", 4, "2", "mixed"),
        ("ring r=0,(x,y),ws(1,-1);", "vdim(std(ideal(x2,y2-y)));", 4, "2", "mixed"),
        ("ring r=0,(x,y),ws(1,0);", "vdim(std(ideal(x2-x,y2-y)));", 2, "1", "ordering"),
        ("ring r;", "vdim(std(ideal(y-x2,y-x3)));", -1, "2", "3 variables"),
        (RING, "vdim(ideal(y-x2,y-x3));", -1, "2", "without `std`"),
        (RING, "vdim(std(ideal(y,2^32*x+x3)));", 3, "1", "32 bits"),
        (RING, "iMult(ideal(y-x2),ideal(y-x3));", 0, "2", "one list"),
    ] {
        let run = check(&format!("> {}\n> {query}\n{printed}\n", ring.trim()));
        assert_eq!(
            (run.column("multiplicity"), run.column("verdict")),
            (at_origin.into(), "unchecked".into()),
            "{query}"
        );
        assert!(run.column("warnings").contains(cause), "{}", run.rows[0]);
    }
}

#[test]
fn surprising_readings_are_pointed_out() {
    for (f, value, cause) in [
        ("xy^2+x3", "3", "whole of `xy`"),
        ("2x^2-4*x^2+x5", "5", "whole of `2x`"),
        ("x^2^3", "6", "(a^b)^c"),
        ("1 / 2*x+x2", "2", "two ints"),
        ("x/2/3-3/2x+x4", "4", "whole of `2/3`"),
        ("(x3+1)/x", "2", "drops the terms"),
        ("subst(x2+y,x,y,y,x)", "1", "one after another"),
    ] {
        let run = check(&format!("{RING}poly f = {f};\nvdim(std(ideal(f,y)));"));
        assert!(run.column("multiplicity") == value && run.column("warnings").contains(cause), "{}", run.rows[0]);
    }
    assert_eq!(check(&format!("{RING}vdim(std(ideal(x2^3+(2x)^2+x^7,y)));")).column("warnings"), "?");
}

#[test]
fn a_claim_is_taken_only_where_it_surely_belongs() {
    let (two, three) = ("vdim(std(ideal(x2,y)));", "vdim(std(ideal(x3,y)));");
    for (script, output, verdicts) in [
        (format!("{two} 7; {three}"), "2\n7\n4\n", "ok wrong"),
        (format!("{two} det(1); {three}"), "2\n1\n3\n", "ok ok"),
        (format!("{two} listvar(); {three} listvar();"), "2\n3\n4\n", "ok unchecked"),
        (format!("{two} {three}"), "3\n", "unchecked unchecked"),
        (format!("{two} {three}"), "2\n9\n3\n", "unchecked unchecked"),
        (format!("{two} 7; {three}"), "2\n8\n3\n", "unchecked unchecked"),
        (format!("{two} 7; {three}"), "2\n   ? error\n3\n", "ok unchecked"),
        (format!("w; {two} 1; {three} listvar();"), "   ? w\n2\n   ? error\n1\n3\n1\n4\n", "unchecked unchecked"),
        (format!("int a = {two} int b = {three} b, a;"), "3 2\n", "ok ok"),
        (format!("int a = {two} int b = {three} string(a, b);"), "123\n", "unchecked unchecked"),
        (format!("int a = {two} a = a + 1; a; {three}"), "3\n3\n", "ok ok"),
        (format!("int a = {two} a = a + 1; a; {three}"), "4\n3\n", "wrong ok"),
    ] {
        assert_eq!(check_with_output(&format!("{RING}{script}"), output).column("verdict"), verdicts, "{script}");
    }
}

#[test]
fn transcripts_are_read_as_people_save_them() {
    let query = "vdim(std(ideal(f,y)));";
    for text in [
        format!("$ Singular -q\n> {RING}> poly f=x2;\n> {query}\n2\nSo they touch.\n> quit;\n$ "),
        format!("> {RING}poly f=x;\nf=f*x; // pasted\n{query}\n2\n> "),
        format!("> {RING}poly f=x2;\n{query}\n> > 2\n> "),
        format!("\x1b[?2004h> {RING}\x1b[?2004l\r> poly f=x2;\n> {query}\n\x1b[1m2\x1b[0m\n"),
        format!("> echo=1;\n> {RING}STDIN   2> {RING}> poly f=x;\n> f=f*x;\nSTDIN   4> f=f*x;\n> {query}\n2\n"),
        format!("```\n{RING}poly f=x2;\n{query}\n==> 2\n```\n"),
        format!("{RING}poly f=x2;\n{query}\n//-> 2\n"),
        format!("{RING}poly f=x2;\n{query} //-> 2\n"),
        format!("{RING}poly f=x;\n\"f =\", f;\nf = x\n  *x;\n{query}\n2\n"),
    ] {
        assert_eq!(check(&text).column("verdict"), "ok", "{text}");
    }
    let two_sessions = format!("> {RING}> poly f=x2;\n> quit;\nAuf Wiedersehen.\n> {RING}> {query}\n2\n");
    assert_eq!(check(&two_sessions).column("multiplicity"), "?");
    let failed = format!("> {RING}> poly f=x2;\n> f=x3;\n   ? out of memory\n> {query}\n2\n");
    assert_eq!(check(&failed).column("verdict"), "unchecked");
}

#[test]
fn large_and_deep_input_ends() {
    let terms: String = (0..100_000).map(|n| format!("+{}x{}y{}", n % 7 + 1, n / 300 + 2, n % 300)).collect();
    assert_eq!(check(&format!("{RING}ideal I = ideal(x{terms},y);\nRETURN();")).column("multiplicity"), "1");
    let nested = |depth| format!("{RING}vdim(std(ideal(y,{}x{})));", "(-".repeat(depth), ")".repeat(depth));
    assert_eq!(check(&nested(990)).column("multiplicity"), "1");
    assert!(check(&nested(100_000)).column("error").contains("nesting limit"));
    for endless in [
        format!("{}f = x;{}", "if (1) {".repeat(5000), "}".repeat(5000)),
        "list L = 1; while (1) { L = L + L; f = f; }".into(),
        "list L; while (1) { L = list(L); f = f; }".into(),
        "string s = \"s\"; while (1) { s = s + s; s; f = f; }".into(),
        "proc p(int n) { if (n) { p(n - 1); p(n - 1); } f = f; } p(80);".into(),
    ] {
        assert_eq!(check(&format!("{RING}poly f;\n{endless}\nvdim(std(ideal(f,y)));")).column("multiplicity"), "?");
    }
}

/// A linear congruential generator, so that the scripts are the same on every machine.
struct Seeded(u64);

impl Seeded {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn pick<'a>(&mut self, words: &[&'a str]) -> &'a str {
        words[self.below(words.len())]
    }

    fn curve(&mut self) -> String {
        let mut term =
            || format!("{}{}x{}y{}", self.pick(&["+", "-"]), 1 + self.below(4), 1 + self.below(3), self.below(3));
        let tail = term() + &term();
        format!("{}{tail}", self.pick(&["y2-x3", "y-x2", "(y-x2)^2", "y3"]))
    }

    fn expression(&mut self, depth: usize) -> String {
        const ATOMS: &str =
            "x y x y 2 3 7 0 12 1/2 3/4 2x x2 xy 3x2y 5/3y2 yx2 a 2a ax a2y n c f 65536 10000000000 bigint(6) 7%n";
        if depth == 0 {
            return self.pick(&ATOMS.split(' ').collect::<Vec<_>>()).into();
        }
        let (left, right) = (self.expression(depth - 1), self.below(depth));
        match self.below(12) {
            0 | 1 => format!("({left})"),
            2 => format!("-{left}"),
            3 => format!("{left}{}", self.pick(&["^2", "**2", "^0", "^n", "^-1", "^(1+1)"])),
            4 => self.pick(&["diff(@,x)", "diff(@,y)", "jet(@,2)"]).replace('@', &left),
            5 => format!("subst({left},x,{})", self.expression(0)),
            _ => format!("{left}{}{}", self.pick(&["+", "+", "-", "*", "*", "/", " / "]), self.expression(right)),
        }
    }
}

/// What Singular prints for a script, unless it is not installed.
fn singular(options: &[&str], script: &str) -> Option<String> {
    common::available("Singular", &["--dump-versiontuple"]).then(|| {
        let input = Stdio::from(saved(script).reopen().unwrap());
        String::from_utf8(Command::new("Singular").arg("-q").args(options).stdin(input).output().unwrap().stdout)
            .unwrap()
    })
}

#[test]
fn a_transcript_of_random_pairs_is_confirmed_unless_it_is_altered() {
    let (mut random, mut script) = (Seeded(1), String::new());
    for field in ["0", "2", "32003", "(9,a)"] {
        writeln!(script, "ring r={field},(x,y),ds;").unwrap();
        for _ in 0..15 {
            writeln!(script, "poly f={};\nvdim(std(ideal(f,{})));", random.curve(), random.curve()).unwrap();
        }
    }
    let Some(transcript) = singular(&["--echo=1"], &script) else { return };
    let run = check(&transcript);
    assert_eq!((run.status, run.column("verdict")), (0, ["ok"; 60].join(" ")));

    let mut lines: Vec<_> = transcript.lines().map(String::from).collect();
    let answer = lines.iter_mut().filter(|line| line.parse::<u64>().is_ok()).nth(20).unwrap();
    answer.push('1');
    let run = check(&lines.join("\n"));
    assert_eq!((run.status, run.column("verdict").matches("wrong").count()), (1, 1));
}

/// Singular expands each expression. Where we read one, it minus that expansion must be zero.
#[test]
fn random_expressions_have_the_value_that_singular_gives_them() {
    let mut random = Seeded(2);
    for field in [
        "(0,a),(x,y),ds; minpoly=a2+a+1",
        "(7,a),(x,y),ds; minpoly=a2+1",
        "(9,a),(x,y),ds",
        "0,(x,y),ds; number a=5",
        "(0,a),(x,y),ds",
    ] {
        let start = format!("ring r={field}; number c=2/5; poly f=x+y2; int n;\n");
        let expressions: Vec<_> = (0..500).map(|n| random.expression(1 + n % 5)).collect();
        let expand = |text| format!("n=3; poly p={text};\nif (defined(p)) {{ \"=\", p; }} else {{ \"= failed\"; }}\n");
        let Some(output) = singular(&[], &(start.clone() + &expressions.iter().map(expand).collect::<String>())) else {
            return;
        };
        let values: Vec<_> = output.lines().filter_map(|line| line.strip_prefix("= ")).collect();
        assert_eq!(values.len(), expressions.len());

        let compare = |(text, value)| format!("n=3; poly p={text}; vdim(std(ideal(p-({value}),y-x1009)));\n");
        let known = values.iter().map(|&value| if value == "failed" { "0" } else { value });
        let run = check(&(start + &expressions.iter().zip(known).map(compare).collect::<String>()));
        assert_eq!(run.rows.len(), expressions.len());
        let mut agreed = 0;
        for ((text, &value), row) in expressions.iter().zip(&values).zip(&run.rows) {
            if row["error"].is_null() && !row["warnings"].to_string().contains("32 bits") {
                assert!(value != "failed" && row["multiplicity"] == "infinity", "{field}: {text} is {value}: {row}");
                agreed += 1;
            }
        }
        assert!(10 * agreed >= 8 * values.iter().filter(|&&value| value != "failed").count(), "{field}: {agreed}");
    }
}

#[test]
fn a_family_has_its_generic_value_checked_and_its_jumps_noted() {
    let script = "LIB \"sing.lib\"; ring r = (0,t),(x,y),ds; poly f = y2 - (t2-7)*x3 + x5/(t+1);
        vdim(std(ideal(f, y))); milnor(f); vdim(std(ideal(subst(y - 2tx2 - x3, t, 0), y)));";
    let run = check_with_output(script, "3\n4\n3\n");
    assert_eq!((run.column("verdict"), run.column("multiplicity")), ("ok wrong ok".into(), "3 2 3".into()));
    assert!(run.rows[0]["warnings"].to_string().contains("5 where t^2-7 = 0"), "{}", run.rows[0]);
}

/// The output is Singular's own. Its number for the limaçon is wrong, because of the parameter's name.
#[test]
fn the_genus_of_a_family_is_checked() {
    let script = "LIB \"normal.lib\"; ring r = (0,t),(x,y),dp; genus(x3+y3+1-3*t*x*y); genus((x2+y2-t*x)^2-x2-y2);
        ring s = (7,u),(x,y),dp; genus(y2-x7-u);";
    let clash = "// ** name conflict par(1) and var(3): `t`, rename the VARIABLE to `@@(1)`in >>  def S = ring(L);<<
in standard.lib::create_ring:2784\n";
    let run = check_with_output(script, &format!("{clash}1\n{clash}2\n3\n"));
    assert_eq!((run.column("verdict"), run.column("multiplicity")), ("ok wrong unchecked".into(), "1 0 0".into()));
    assert!(run.rows[1]["warnings"].to_string().contains("another name"), "{}", run.rows[1]);
}

/// Under `ls`, Singular prints 7 for the degree of the leading term.
#[test]
fn mult_is_the_multiplicity_only_under_an_ordering_by_degree() {
    let verdict = |ordering, output| {
        check_with_output(&format!("ring r = 0,(x,y),{ordering}; mult(std(xy + y7));"), output).column("verdict")
    };
    assert_eq!([verdict("ds", "2\n"), verdict("ds", "7\n"), verdict("ls", "7\n")], ["ok", "wrong", "unchecked"]);
}
