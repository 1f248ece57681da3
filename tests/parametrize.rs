//! Parametrisations, as the command prints them and as `check` finds them in what Sage 10.8 printed.

use std::process::Command;

use serde_json::{Value, json};

const SCRIPT: &str = include_str!("sage/parametrisations.sage");
const OUTPUT: &str = include_str!("sage/parametrisations.out");

/// The exit status and the rows.
fn imult(words: &[&str]) -> (i32, Vec<Value>) {
    let run = Command::new(env!("CARGO_BIN_EXE_imult")).args(words).arg("--json").output().unwrap();
    let rows = String::from_utf8(run.stdout).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    (run.status.code().unwrap(), rows)
}

/// The first letter of each verdict, or `?` for a query without a claim.
fn verdicts(script: &str, output: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let [code, printed] = [("a.sage", script), ("a.out", output)].map(|(name, text)| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).to_str().unwrap().to_owned()
    });
    let letter = |row: &Value| row["verdict"].as_str().unwrap().replace("unclaimed", "?")[..1].to_owned();
    imult(&["check", &code, "--with-output", &printed]).1.iter().map(letter).collect()
}

#[test]
fn what_is_printed_reads_back_as_the_same_curve() {
    for (f, field, is_extended) in [
        ("(x^2 + y^2)^3 - 4*x^2*y^2", "QQ", false),
        ("x^2*y^2 + 2*x^2 + 3*y^2", "QQ", true),
        ("(x^2 + y^2)^2 - i*(x^2 - y^2)", "QQ[i]/(i^2+1)", false),
        ("x^2 + x*y + a*y^2 + 1", "GF(2)[a]/(a^2+a+1)", false),
    ] {
        let found = &imult(&["parametrize", f, "--field", field]).1[0];
        assert_eq!((found["reason"].is_string(), &found["is_field_minimal"]), (is_extended, &json!(true)), "{f}");
        let [x, y, over] = ["x", "y", "field"].map(|key| found[key].as_str().unwrap());
        assert_eq!(over != field, is_extended, "{over}");
        let meeting = &imult(&["points", &format!("x = {x}, y = {y}"), f, "--field", over]).1[0];
        assert!(meeting["common_component"].is_string(), "{f}: {meeting}");
    }
}

#[test]
fn sages_parametrisations_pass_and_no_altered_one_does() {
    assert_eq!(verdicts(SCRIPT, OUTPUT), "oooooooo");
    for (right, other, expected) in [
        // Any birational map will do.
        ("(t^2, t)", "(1/(t^2 + 2*t + 1), 1/(t + 1))", "oooooooo"),
        ("(t^2, t)", "(t^4, t^2)", "wooooooo"),
        ("(t^2, t)", "(1, 1)", "wooooooo"),
        ("(3*t^2, 1/t)", "(3*t^2, 2/t)", "ooowoooo"),
        ("14*t/((-a)*t^2", "14*t/((a)*t^2", "owoooooo"),
        ("s^3 - s*t^2 : t^3", "s^3 - s*t^2 : s*t^3", "ooooowoo"),
        ("(s^2*t - t^3 : s^3 - s*t^2 : t^3)", "(0 : 0 : 0)", "ooooowoo"),
        // A map to another curve, or one that is cut short, is not judged.
        ("defined by y^2 - x\n", "defined by y^2 - 2*x\n", "uooooooo"),
        ("(t^2, t)", "(t^2, ...)", "uooooooo"),
    ] {
        assert!(OUTPUT.contains(right), "{right}");
        assert_eq!(verdicts(SCRIPT, &OUTPUT.replacen(right, other, 1)), expected, "{other}");
    }
}

#[test]
fn a_map_onto_one_component_does_not_pass() {
    let script = "A.<x,y> = AffineSpace(QQ, 2)\nprint(Curve([x^2 - y^2], A).rational_parameterization())\n";
    let first: String = OUTPUT.split_inclusive('\n').take(5).collect();
    assert_eq!(verdicts(script, &first.replace("y^2 - x", "x^2 - y^2").replace("(t^2, t)", "(t^2, t^2)")), "u");
}

#[test]
fn a_projective_closure_has_a_monic_equation() {
    let script = "A.<x,y> = AffineSpace(QQ, 2)\nprint(Curve(y^2 - x^3).projective_closure().rational_parameterization())\n\
                  g = Curve(2*y^2 - 4*x^3).projective_closure().defining_polynomial()\nx0, x1, x2 = g.parent().gens()\n\
                  print(Curve(g - x1^3 + x0^2*x1).genus())\n";
    let output = "Scheme morphism:\n  From: Projective Space of dimension 1 over Rational Field\n  \
                  To:   Projective Plane Curve over Rational Field defined by x1^3 - x0*x2^2\n  \
                  Defn: Defined on coordinates by sending (s : t) to\n        (t^3 : s^2*t : s^3)\n-1\n";
    assert_eq!(verdicts(script, output), "oo");
    // Under a local order Sage drops the line x = -1, and so finds a smooth curve.
    let local = "R.<x,y> = PolynomialRing(QQ, order='negdegrevlex')\n\
                 print(Curve((1 + x)*y, AffineSpace(R)).projective_closure().is_smooth())\n";
    assert_eq!(verdicts(local, "True\n"), "u");
}
