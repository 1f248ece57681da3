//! `imult points` and `imult singularity`.

use serde_json::json;

use super::{Folder, imult};

#[test]
fn every_orbit_pastes_back_into_a_query() {
    for (field, f, g) in [
        ("QQ", "y^2 - x^3 + x", "(x^2 + y^2 - 2)*(3x - 1)^2"),
        ("QQ[a]/(a^2+1)", "x^3 - a*y", "y^2 - 2x*y - 1"),
        ("GF(9)", "x^4 + a*y + 1", "y^3 + x*y + a"),
    ] {
        let found = &imult(&["points", f, g, "--field", field, "--json"]).rows()[0];
        assert_eq!(found["common_component"], json!(null));
        for orbit in found["orbits"].as_array().unwrap() {
            let point: Vec<_> = (0..3).map(|n| orbit["point"][n].as_str().unwrap()).collect();
            let again = imult(&[f, g, "--field", orbit["field"].as_str().unwrap(), "--at", &point.join(":")]);
            assert_eq!(again.stdout, format!("{}\n", orbit["multiplicity"]), "{again:?}");
        }
    }
}

#[test]
fn the_text_has_decimals_the_common_component_and_the_total() {
    let expected = "\
common component: x + y
The curves meet in all of it. Without it:
multiplicity 2 at (0, 0)
multiplicity 1 at 2 conjugate points (a, 2) over QQ[a]/(a^2-2)
    ~ (-1.414213562, 2)  real
    ~ (1.414213562, 2)  real
total 4 = 2 * 2, Bezout's number
";
    assert_eq!(imult(&["points", "(x + y)(y - x^2)", "(x + y)(y^2 - 2y)"]).stdout, expected);
}

#[test]
fn a_plot_marks_the_real_points_and_its_failure_costs_no_result() {
    let folder = Folder::new();
    assert_eq!(folder.run(&["points", "y^2 = x^3", "y^3 = x^2", "--plot", "cusps.svg"]).status, 0);
    let svg = folder.read("cusps.svg");
    assert_eq!(svg.matches("<circle").count(), 2);
    assert!(svg.contains(">4</text>") && svg.contains("9 in all, 5 drawn, 4 not real"), "{svg}");
    for (option, cause) in [("--field=GF(7)", "finite field"), ("--field=QQ[i]/(i^2+1)", "not real")] {
        let run = folder.run(&["points", "x", "y", option, "--plot", "none.svg"]);
        assert!(run.status == 2 && run.stderr.contains(cause) && run.stdout.contains("total 1"), "{run:?}");
    }
    assert_eq!(folder.read("none.svg"), "");
}

#[test]
fn a_singularity_in_json() {
    let run = imult(&["singularity", "(y^2 - x^3)^2 - 4x^5*y - x^7", "--json"]);
    let branch =
        json!({"count": 1, "multiplicity_sequence": [[4, 1], [2, 2], [1, 1]], "characteristic_exponents": [4, 6, 7]});
    let expected = json!({
        "multiplicity": 4, "milnor": 16, "delta": 8, "branches": 1, "name": null, "tangent_cone": "y^4",
        "branch_types": [branch], "tjurina": 14, "equisingular_tjurina": 14, "ordinary": false,
        "log_canonical_threshold": "5/12",
    });
    assert_eq!(run.rows(), [expected]);
    let all = imult(&["singularity", "(x^2 + y^2)^2 = x^2 - y^2", "--all", "--json"]);
    assert_eq!(all.column("point"), json!([["0", "0", "1"], ["1", "a", "0"]]));
    assert_eq!(all.column("field"), json!(["QQ", "QQ[a]/(a^2+1)"]));
}

#[test]
fn points_that_are_no_isolated_singularities_get_plain_answers() {
    for (arguments, words) in [
        (&["x - 1"][..], "not on the curve"),
        (&["y - x^2"], "smooth"),
        (&["y^2"], "repeated component"),
        (&["y^2", "--all"], "repeated component: y"),
        (&["y - x^2", "--all"], "no singular point"),
    ] {
        let run = imult(&[&["singularity"], arguments].concat());
        assert!(run.status == 0 && run.stdout.contains(words), "{run:?}");
    }
    assert!(imult(&["singularity", "y - x^1000000", "--all"]).stdout.contains("999999"));
    assert_eq!(imult(&["singularity", "y^999 - x^1000000 + x*y + x + y^2 + 1", "--all"]).status, 3);
}
