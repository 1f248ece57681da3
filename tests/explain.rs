//! `imult explain` in each format, and the methods, through the real binary.

mod common;

use std::process::{Command, Output};

use serde_json::{Value, json};

const ELLIPSE: [&str; 2] = ["5*x^2+6*x*y+5*y^2-10*y", "x^2+(y-1)^2-1"];
const TACNODE: [&str; 2] = ["2*x^4-3*x^2*y+y^2-2*y^3+y^4", "x^4+x^2*y^2-2*x^2*y-x*y^2+y^2"];
const LEMNISCATE: [&str; 2] = ["(x^2+y^2)^2-(x^2-y^2)", "(x^2+y^2)^3-(x^2-y^2)^2"];
/// A tree with both charts, a pair of conjugate points that are not real, and a folded chain.
const MIXED: [&str; 2] = ["(x^2+y^2+x^3)*x*(y-x^2)", "(x^2+y^2+y^3)*(x-y^2)*(y-x^2-x^12)"];

/// One query of each kind of output.
const KINDS: [&[&str]; 9] = [
    &TACNODE,
    &MIXED,
    &["(x^2+y^2-2y)*(y-x)", "(x^2+y^2-2y)*(x+2y^2)"],
    &["x^2+y^2-1", "y-x^2"],
    &["y-x^2", "y-x^3", "--at", "0:1:0"],
    &["y^2-a*x^2+x^3", "y^2-a*x^2+y^4", "--field", "GF(9)"],
    &["Ω^2-2*α^2", "Ω^2-2*α^2+α^3*10^40", "--vars", "α,Ω"],
    &["u_1^2-long_name^3", "u_1^2+long_name^3", "--vars", "u_1,long_name"],
    &["x(1)^2-x(2)^1000000001", "x(1)^2-2*x(2)^1000000001"],
];

/// One curve: with a fork and conjugate points, in a folded chain, where y is moved, at infinity, smooth, and elsewhere.
const SINGLE: [&[&str]; 6] = [
    &["((y^2-2*x^2)^2-x^5)*(x^2-y^3)"],
    &["y^2-x^1000000001"],
    &["(y-x-y^2)^2-x^201"],
    &["y-x^3", "--at", "0:1:0", "--field", "GF(3)"],
    &["y-x^2"],
    &["y-1"],
];

fn imult(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_imult")).args(arguments).output().unwrap()
}

fn explain(query: &[&str], format: &str) -> String {
    let output = imult(&[&["explain", "--format", format, "--timeout", "60"], query].concat());
    assert!(output.status.success(), "{query:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Writes each kind of query in `format` to the file `tree.in`, and runs a tool that must accept it.
fn tool_accepts(format: &str, program: &str, arguments: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    for query in KINDS.into_iter().chain(SINGLE) {
        std::fs::write(folder.path().join("tree.in"), explain(query, format)).unwrap();
        let output = Command::new(program).args(arguments).arg("tree.in").current_dir(&folder).output().unwrap();
        let said = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success() && !said.contains("Overfull") && !said.contains("Warning"),
            "{query:?}: {said}"
        );
    }
}

#[test]
fn the_papers_examples_have_the_papers_steps() {
    let sums = ["1·1 + 1·1 + 1·1 = 3", "2·2 + 2·2 + 1·1 = 9", "2·4 + 1·2 + 1·2 = 12"];
    for (pair, sum) in [ELLIPSE, TACNODE, LEMNISCATE].iter().zip(sums) {
        assert_eq!(explain(pair, "text").lines().last(), Some(&*format!("I = {sum}")));
    }
}

#[test]
fn text_snapshot() {
    insta::assert_snapshot!("text", KINDS.map(|query| explain(query, "text")).join("\n────────\n\n"));
}

#[test]
fn one_curve_snapshot() {
    insta::assert_snapshot!("one_curve", SINGLE.map(|query| explain(query, "text")).join("\n────────\n\n"));
}

#[test]
fn the_json_of_one_curve_has_its_multiplicity_sequence() {
    // Euclid's algorithm on the exponents (4; 6, 7) gives the sequence.
    let tree: Value = serde_json::from_str(&explain(&["(t^4, t^6+t^7)"], "json")).unwrap();
    let column = |key: &str| tree["nodes"].as_array().unwrap().iter().map(|node| node[key].clone()).collect::<Value>();
    assert_eq!(column("multiplicity"), json!([4, 2, 2, 1, 1]));
    assert_eq!(column("satellite"), json!([false, false, true, false, true]));
    assert_eq!(column("branches"), json!([0, 0, 0, 0, 1]));
    assert_eq!([&tree["delta"], &tree["branches"], &tree["blowups"]], [8, 1, 5]);
}

#[test]
fn a_change_of_coordinates_is_shown() {
    // Four blowups along the series leave its last three terms.
    let text = explain(&["(y-x-x^2-x^3-x^4-x^5-2*x^6-3*x^7)^2*(1+x+y)^60-x^13"], "text");
    assert!(text.contains("with y moved by x + 2*x^2 + 3*x^3\n│    f4 = y^2 + "), "{text}");
}

#[test]
fn snapshots_of_the_other_formats() {
    for format in ["json", "dot", "latex", "svg"] {
        insta::assert_snapshot!(format, explain(&MIXED, format));
    }
}

#[test]
fn the_picture_in_the_manual_is_current() {
    assert_eq!(explain(&TACNODE, "svg"), include_str!("../docs/images/explain.svg"));
}

#[test]
fn json_adds_up_and_names_the_component() {
    let tree = |query: &[&str]| serde_json::from_str::<Value>(&explain(query, "json")).unwrap();
    let mixed = tree(&MIXED);
    let sum: u64 = mixed["nodes"].as_array().unwrap().iter().map(|node| node["contribution"].as_u64().unwrap()).sum();
    // 4·4 at the origin, 1 at each of three tangents, and 11 more along y = x².
    assert_eq!((&mixed["multiplicity"], sum), (&json!(30), 30));
    let shared = tree(KINDS[2]);
    assert_eq!([&shared["multiplicity"], &shared["common_component"]], ["infinity", "x^2 + y^2 - 2*y"]);
}

#[test]
fn a_tree_too_deep_to_walk_says_what_it_leaves_out() {
    // Along the branch y = x/(1 − x), the second curve is x to the power 10⁹.
    let tree: Value = serde_json::from_str(&explain(&["y-x-x*y", "(y-x-x*y)^2+x^1000000000"], "json")).unwrap();
    let sum: u64 = tree["nodes"].as_array().unwrap().iter().map(|node| node["contribution"].as_u64().unwrap()).sum();
    assert!(sum > 100 && sum + tree["unlisted"].as_u64().unwrap() == 1_000_000_000, "{tree}");
}

#[test]
fn latex_compiles() {
    if common::available("pdflatex", &["--version"]) {
        tool_accepts("latex", "pdflatex", &["-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape"]);
    }
}

#[test]
fn dot_renders() {
    if common::available("dot", &["-V"]) {
        tool_accepts("dot", "dot", &["-Tsvg", "-O"]);
    }
}

#[test]
fn svg_renders() {
    if common::available("rsvg-convert", &["--version"]) {
        tool_accepts("svg", "rsvg-convert", &["--output", "tree.png"]);
    }
}

#[test]
fn every_method_gives_the_papers_numbers() {
    for method in ["blowup", "fulton", "resultant", "puiseux"] {
        for ([f, g], expected) in [(ELLIPSE, "3\n"), (TACNODE, "9\n"), (LEMNISCATE, "12\n")] {
            assert_eq!(String::from_utf8(imult(&[f, g, "--method", method]).stdout).unwrap(), expected, "{method}");
        }
    }
}

#[test]
fn verify_gives_up_in_time() {
    use imult::{Error, Field, Limit, Multiplicity, Options, Parser, Point, Verification, verify};

    // Each of the other methods would take a billion steps, or a resultant of that degree.
    let field = Field::rationals();
    let [f, g] = Parser::new(&field).curves(["y-x-y^2", "y-x-y^2+y^1000000000+x^999999999*y^2"]).unwrap().curves;
    let options = Options::default().timeout(std::time::Duration::from_millis(300));
    let opinion = verify(&f, &g, &Point::origin(&field), Multiplicity::Finite(1_000_000_000), &options).unwrap();
    assert!(matches!(opinion, Verification::NoAnswer(Error::Limit(Limit::Time))), "{opinion}");
}
