//! Families as users give them. Each expected jump was found by hand, by putting the value in.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use imult::{Error, Multiplicity, Options, Parser};
use serde_json::{Value, json};

fn meetings(field: &str, curves: [&str; 2], point: Option<&str>) -> String {
    let options = Options::default();
    let family = Parser::over(field, &options).unwrap().family(&curves, point).expect(curves[0]).0;
    let generic = family.intersection_multiplicity(&options).unwrap();
    format!("{}; {}", generic.value(), generic.exceptions(&options).unwrap())
}

#[test]
fn every_kind_of_jump_is_found() {
    for (field, f, g, point, expected) in [
        ("QQ(t)", "y^2 - (t^2+t+3)*x^5 + x^7", "y - (t^2-7)*x - 7*x^2", None, "2; 4 where t^2-7 = 0"),
        ("QQ(t)", "y - x^2", "y", None, "2; no exceptions"),
        // A leading coefficient vanishes, and nothing changes.
        ("QQ(t)", "t*y + x^2 + y^2", "y - x^3", None, "2; no exceptions"),
        ("QQ(t)", "t*(y - x^2)", "y", None, "2; infinity where t = 0"),
        ("QQ(t)", "y*(y - x)", "y - t*x", None, "2; infinity where t = 0; infinity where t-1 = 0"),
        ("QQ(t)", "y - t", "y - x^2 - t^2", None, "0; 2 where t = 0"),
        ("QQ(t)", "y - x^2/t", "y - x^2 + x^3", None, "2; 3 where t-1 = 0; undefined where t = 0"),
        ("QQ(t)", "y - (t^2-1)/(t-1)*x", "y - x^2", None, "1; 2 where t+1 = 0"),
        ("QQ(t)", "y - x^3", "y - 3t^2 x + 2t^3", Some("t, t^3"), "2; 3 where t = 0"),
        ("QQ(t)", "x*y - 1", "x + t^2*y - 2t", Some("t, 1/t"), "2; undefined where t = 0"),
        ("QQ(t)", "y*z - x^2", "z - 2t*x + t^2*y", Some("t : 1 : t^2"), "2; no exceptions"),
        ("QQ(t)", "y - x", "y - x", Some("t : t : t"), "infinity; undefined where t = 0"),
        // At t = 0 the first curve is a line, whose closure misses the point.
        ("QQ(t)", "y - t*x^2", "x", Some("0:1:0"), "1; 0 where t = 0"),
        ("QQ(t)", "(y - t*x + x^2)*(1 + x + t*y)", "(y - t*x + x^2)*(2 + y^3 + t*x)", None, "infinity; no exceptions"),
        ("QQ(t)", "(x + y - t)*y", "(x + y - t)*x", None, "1; infinity where t = 0"),
        ("QQ(t)", "y - t*x", "y - t*x + (t-2)*x^2000000000", None, "2000000000; infinity where t-2 = 0"),
        (
            "Q(sqrt(2), t)",
            "y - (t^2-2)*x",
            "y - (t-sqrt(2))*x^2 - x^3",
            None,
            "1; 2 where t+sqrt2 = 0; 3 where t-sqrt2 = 0",
        ),
        // The shared tangent y = √t·x is inseparable.
        ("GF(2)(t)", "y^2 + t*x^2", "y^2 + t*x^2 + x^2*y + x^3 + x^4", None, "6; 8 where t+1 = 0"),
        ("GF(3)(t)", "y - (t^3-t)*x", "y - x^2", None, "1; 2 where t = 0; 2 where t+1 = 0; 2 where t+2 = 0"),
        ("QQ(a,b)", "y^2 - x^3 - a*x - b", "y^2 - x^3", None, "0; possibly different where b = 0"),
        ("QQ(a,b)", "y^3 + a*x^2*y + b*x^3", "3y^2 + a*x^2", None, "6; possibly different where a*(4*a^3+27*b^2) = 0"),
        ("QQ(a,b,c)", "y^33 + a*b*x^33", "y - c*x", None, "33; possibly different where c*(c^33+a*b) = 0"),
        ("QQ(a,b)", "y - b*x", "y - x^2", None, "1; 2 where b = 0"),
    ] {
        let sorted = |text: &str| text.split("; ").map(String::from).collect::<std::collections::BTreeSet<_>>();
        assert_eq!(sorted(&meetings(field, [f, g], point)), sorted(expected), "{f}");
    }
}

#[test]
fn parameters_stay_out_of_plain_curves() {
    let parser = Parser::over("QQ(t)", &Options::default()).unwrap();
    assert!(matches!(parser.curve("y - t*x"), Err(Error::Unsupported(_))));
    assert!(matches!(parser.point("t, 0"), Err(Error::Unsupported(_))));
    for text in ["y - t/x", "y - x^t", "y - sqrt(t)*x", "y/(t - t)", "y - x/(t + y)"] {
        assert!(matches!(parser.family(&[text], None), Err(Error::Syntax(_))), "{text}");
    }
    let family = parser.family(&["y^2 - t^-2*x^3 + (x^2 - t^2)/(t*x + t^2)*x^5"], None).unwrap().0;
    assert_eq!(family.milnor(&Options::default()).unwrap().value(), Multiplicity::Finite(2));
    assert!(family.intersection_multiplicity(&Options::default()).is_err());
}

fn imult(arguments: &[&str]) -> (Value, Option<i32>) {
    let output = Command::new(env!("CARGO_BIN_EXE_imult")).args(arguments).arg("--json").output().unwrap();
    (serde_json::from_slice(&output.stdout).unwrap(), output.status.code())
}

#[test]
fn the_command_lists_jumps_in_json() {
    let (row, _) = imult(&["y - (t^2-7)*x - x^3/(t-1)", "y", "--parameters", "t"]);
    assert_eq!(row["multiplicity"], 1);
    assert_eq!(row["jumps"], json!([{"where": "t^2-7", "degree": 2, "multiplicity": 3}]));
    assert_eq!(row["undefined"], json!([{"where": "t-1", "degree": 1}]));
    let (row, _) = imult(&["y - a*x", "y - b*x", "--field", "(0,a,b)"]);
    assert!(row["jumps"].is_null() && row["holds_where_nonzero"].as_str().unwrap().contains("(a-b)"), "{row}");
}

#[test]
fn other_commands_refuse_parameters() {
    for command in [&["points", "y"][..], &["explain", "y"], &["genus"], &["singularity", "--all"]] {
        let (row, status) = imult(&[command, &["y - t*x^2", "--field", "QQ(t)"]].concat());
        assert!(status == Some(2) && row["error"].as_str().unwrap().contains("takes no parameter"), "{row}");
    }
}

#[test]
fn many_parameters_get_a_factored_condition() {
    // Three lines meet three others nine times unless two coincide.
    let curves = ["(y - a*x)*(y - b*x)*(y - c*x)", "(y - d*x)*(y - e*x)*(y - f*x)"];
    let found = meetings("QQ(a,b,c,d,e,f)", curves, None);
    let pairs = ["a", "b", "c"].into_iter().flat_map(|u| ["d", "e", "f"].map(|v| format!("({u}-{v})")));
    assert!(found.starts_with("9; ") && pairs.into_iter().all(|pair| found.contains(&pair)), "{found}");
    // An ordinary point of multiplicity m has the Milnor number (m − 1)².
    let (row, status) = imult(&["singularity", "(y-a*x)*(y-b*x)*(y-c*x)*(y-d*x)*(y-e*x)", "--parameters", "a,b,c,d,e"]);
    assert!(
        status == Some(0) && row["milnor"] == 16 && row["holds_where_nonzero"].to_string().contains("(d-e)"),
        "{row}"
    );
}

#[test]
fn the_generic_value_is_printed_before_the_condition_is_sought() {
    let lines: String = ('a'..='h').map(|slope| format!("(y - {slope}*x)")).collect();
    let mut command = Command::new(env!("CARGO_BIN_EXE_imult"));
    command
        .args(["singularity", &lines, "--parameters", "a,b,c,d,e,f,g,h"])
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let is_there =
        BufReader::new(child.stdout.take().unwrap()).lines().any(|line| line.unwrap() == "Milnor number  49");
    // The condition has millions of terms, so the command is still at work on it.
    assert!(is_there && child.try_wait().unwrap().is_none());
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_family_that_misses_the_point_says_so() {
    for (curve, words) in [("y^2 - x^3 - 1 - t*x", "for any value"), ("y^2 - x^3 - t", "for a generic value")] {
        let (row, status) = imult(&["singularity", curve, "--parameters", "t"]);
        assert!(status == Some(0) && row["milnor"] == 0 && row["warnings"][0].to_string().contains(words), "{row}");
    }
}
