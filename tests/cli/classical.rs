//! Flexes, duals, and parametrisations in commands and records.

use serde_json::json;

use crate::{Folder, imult};

#[test]
fn a_flex_can_be_pasted_back_and_a_dual_too() {
    let klein = "x^3*y + y^3*z + z^3*x";
    let found = &imult(&["flexes", klein, "--json"]).rows()[0];
    assert_eq!((&found["count"], &found["lines"]), (&json!(24), &json!(null)));
    for orbit in found["orbits"].as_array().unwrap() {
        let point: Vec<_> = orbit["point"].as_array().unwrap().iter().map(|c| c.as_str().unwrap()).collect();
        let (hessian, field) = (format!("hessian({klein})"), orbit["field"].as_str().unwrap());
        let run = imult(&[klein, &hessian, "--at", &point.join(":"), "--field", field]);
        assert_eq!((&orbit["contact"], &*run.stdout), (&json!(3), "1\n"), "{run:?}");
    }
    // The deltoid has three cusps and one bitangent.
    let dual = &imult(&["dual", "(x^2 + y^2)^2 + 18*(x^2 + y^2) - 27 = 8*(x^3 - 3*x*y^2)", "--json"]).rows()[0];
    assert_eq!(dual["degree"], 3);
    assert_eq!(imult(&["singularities", dual["curve"].as_str().unwrap()]).stdout, "A1\n");
}

#[test]
fn what_has_no_flexes_or_dual_is_refused() {
    for command in ["flexes", "dual"] {
        for (f, status, message) in [
            ("0", 2, "the polynomial is zero"),
            ("3", 2, "defines no curve"),
            ("(y - x^2)^2*x", 2, "repeated component x^2 - y"),
            ("z^2*(y*z - x^2)", 2, "repeated component z"),
            ("y - x^1000000000", 3, "elimination limit"),
        ] {
            let run = imult(&[command, f]);
            assert!(run.status == status && run.stderr.contains(message), "{command} {f}: {run:?}");
        }
    }
}

#[test]
fn a_parametrisation_stands_wherever_a_curve_does() {
    let folder = Folder::new()
        .with("one.txt", "(t^2, t^3)\n(t^4, t^6+t^7)\nx = t^2, y = t^5\nlast: (x, y) = (t^3, t^4)\n")
        .with("two.txt", "(t^2, t^3), y\n(t, t^2), (s, s^3)\n")
        .with("table.csv", "f,g\n\"(t^2, t^5)\",y\ny,\"(t^2, t^7)\"\n")
        .with("one.jsonl", r#"{"f": "(x, y) = (p, p*t)", "let": "p = t^2/(1 + t)", "quantity": "milnor"}"#);
    assert_eq!(folder.run(&["batch", "one.txt", "--quantity", "delta", "--json"]).column("value"), json!([1, 8, 2, 3]));
    assert_eq!(folder.run(&["batch", "two.txt", "table.csv", "--json"]).column("value"), json!([3, 2, 5, 7]));
    assert_eq!(folder.run(&["batch", "one.jsonl", "--json"]).column("value"), json!([2]));
    assert_eq!(imult(&["type", "x = t^2 - t, y = t^3 - t^2"]).stdout, "A1\n");
    assert_eq!(imult(&["genus", "(t + 1/t, t^2 + 1/t)"]).stdout, "0\n");
}

#[test]
fn the_two_equations_of_a_parametrisation_are_not_two_columns_and_other_equations_are() {
    let folder = Folder::new()
        .with("traced.txt", "u = t^2 - t, v = t^3 - t^2\nu = t^2, v = t\nu = t^2 + 1, v = t + 1\n")
        .with("named.txt", "a, u = t^2 - t, v = t + 1\n")
        .with("noted.txt", "v = u^3 + 1, n = 0\n");
    let values = |file| folder.run(&["batch", file, "--quantity", "multiplicity", "--json"]).column("value");
    assert_eq!((values("traced.txt"), values("noted.txt")), (json!([2, 1, 0]), json!([0])));
    assert_eq!(folder.run(&["batch", "named.txt", "--quantity", "multiplicity"]).status, 2);
}

#[test]
fn what_parametrize_prints_can_be_pasted_back() {
    let printed = imult(&["parametrize", "(x^2 + y^2)^2 = x^2 - y^2"]).stdout;
    assert_eq!(imult(&["singularities", &printed]).stdout, "3A1\n");
    let run = imult(&["milnor", "(t^1000, t^1001)"]);
    assert!(run.status == 3 && run.stderr.contains("a question about equations at one point"), "{run:?}");
}

#[test]
fn square_brackets_or_the_letter_x_make_a_model_and_a_line_of_pairs_has_two_curves() {
    let folder = Folder::new()
        .with("models.csv", "f,genus\n\"[t^5 + 1, t]\",2\n\"(x^5 + 1, x)\",2\n\"(t^5 + 1, t)\",0\n")
        .with("pairs.txt", "(t^2, t^3)\n(s^2, t^3)\n");
    assert_eq!(folder.run(&["check", "models.csv", "--json"]).column("verdict"), json!(["ok", "ok", "ok"]));
    assert_eq!(folder.run(&["batch", "pairs.txt", "--json"]).column("value"), json!(["infinity", 6]));
    assert_eq!(imult(&["milnor", "(t^4, t^6 + t^7)"]).stdout, "16\n");
}
