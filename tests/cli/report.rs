//! What `check` tells a person, and which calls `batch` lists.

use serde_json::json;

use crate::{Folder, IMULT};

#[test]
fn a_wrong_claim_shows_its_line_and_both_values() {
    let run =
        Folder::new().with("log", "> ring r = 0,(x,y),ds;\n> vdim(std(ideal(y2-x3, y)));\n2\n").run(&["check", "log"]);
    for part in ["log:2: intersection_multiplicity is 3, but the file says 2", "> vdim(std(ideal(y2-x3, y)));"] {
        assert!(run.stderr.contains(part), "{run:?}");
    }
}

#[cfg(unix)]
#[test]
fn the_command_for_a_wrong_claim_gives_the_right_value() {
    let sessions = [
        (
            "> ring r = (0,a),(v,u(1)),ds; minpoly = a2+1;\n> vdim(std(ideal(v^2+u(1)^2+v^5, u(1)-a*v)));\n1\n",
            "multiplicity",
            5,
        ),
        ("> ring r = 7,(x,y),dp;\n> vdim(std(ideal(y-x2, y-1)));\n1\n", "colength", 2),
        ("> LIB \"sing.lib\"; ring r = 0,(x,y),dp;\n> milnor(y2-x3+x);\n1\n", "colength", 2),
        ("> LIB \"sing.lib\"; ring r = 0,(x,y),ds;\n> milnor(-x4-y2);\n1\n", "milnor", 3),
        (r#"{"f": "y*z - x^2", "g": "z", "point": "0:1:0", "expected": 1}"#, "multiplicity", 2),
    ];
    for (session, key, value) in sessions {
        let run = Folder::new().with("log", session).run(&["check", "log", "--json"]);
        let command = run.rows()[0]["explanation"].as_str().expect(session).replacen("imult", "\"$0\"", 1);
        let output = std::process::Command::new("sh").args(["-c", &(command + " --json"), IMULT]).output().unwrap();
        let explained: serde_json::Value = serde_json::from_slice(&output.stdout).expect(session);
        assert_eq!(explained[key], value, "{output:?}");
    }
}

#[test]
fn a_loop_warns_once_and_its_rows_differ() {
    let script = "ring r = 0,(x,y),dp;\nfor (int i = 2; i <= 4; i++) { vdim(std(ideal(y-x^i, y))); }\n";
    let folder = Folder::new().with("script", script);
    let run = folder.run(&["check", "script"]);
    assert_eq!(run.stderr.matches("the ordering is global").count(), 1, "{run:?}");
    assert_eq!(run.stdout.matches("--with-output").count(), 1, "{run:?}");
    assert_eq!(folder.run(&["check", "script", "--json"]).column("iteration"), json!(["i = 2", "i = 3", "i = 4"]));
}

#[test]
fn running_is_suggested_once_where_reading_stops() {
    let script = "ring r = 0,(x,y),ds;\nvdim(std(ideal(random(1,9)*x, y)));\nvdim(std(ideal(x, random(1,9)*y)));\n";
    let run = Folder::new().with("script", script).run(&["check", "script"]);
    assert_eq!((run.status, run.stdout.matches("--run").count()), (2, 1), "{run:?}");
}

#[test]
fn batch_lists_other_calls_on_request_and_check_lists_all() {
    let folder = Folder::new()
        .with("script", "LIB \"sing.lib\";\nring r = 0,(x,y),ds;\nmilnor(x5+y5+x3y3);\ntjurina(x5+y5+x3y3);\n");
    let values = |words: &[&str]| folder.run(&[words, &["script", "--json"]].concat()).column("value");
    assert_eq!(values(&["batch"]), json!([16]));
    assert_eq!(values(&["batch", "--quantity", "tjurina"]), json!([15]));
    assert_eq!(values(&["batch", "--quantity", "all"]), json!([16, 15]));
    assert_eq!(values(&["check", "--quantity", "tjurina"]), json!([16, 15]));
    let summary = folder.run(&["check", "script"]).stdout;
    assert!(summary.contains("  milnor: 1 unclaimed\n  tjurina: 1 unclaimed\n"), "{summary}");
}

#[test]
fn each_kind_of_value_has_an_integer_for_older_programs() {
    let record = |quantity: &str, f: &str| json!({"quantity": quantity, "f": f}).to_string() + "\n";
    let records = [("genus", "(x^2+y^2-1)*(y-2)"), ("is_singular", "y^2-x^3"), ("tangents", "x*y*(x+y)+x^4")];
    let run = Folder::new().feed(&["batch", "-", "--json"], &records.map(|(quantity, f)| record(quantity, f)).concat());
    assert_eq!(run.column("value"), json!([-1, true, ["x", "x + y", "y"]]));
    assert_eq!(run.column("multiplicity"), json!([-1, 1, 3]));
    assert!(run.rows()[0]["warnings"].is_array(), "{run:?}");
}
