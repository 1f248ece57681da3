//! `adjoints`, `weierstrass_semigroup` and `riemann-roch`.

use serde_json::json;

use crate::{Folder, imult};

const ELLIPTIC: &str = "y^2 = x^3 + 1";

fn dimension(f: &str, field: &str, divisor: &str) -> u64 {
    let run = imult(&["riemann-roch", f, "--field", field, "--divisor", divisor, "--json"]);
    run.rows()[0]["dimension"].as_u64().unwrap_or_else(|| panic!("{divisor}: {run:?}"))
}

#[test]
fn a_divisor_of_degree_zero_has_a_function_just_if_it_is_principal() {
    // (2, 3) has the order 6, and its multiples are (0, 1), (-1, 0), (0, -1) and (2, -3).
    for (divisor, expected) in [
        ("0", 1),
        ("6*(2, 3) - 6*(0 : 1 : 0), at infinity", 1),
        ("5*(2, 3) - 5*(0 : 1 : 0)", 0),
        ("(2, 3) + [4:6:2] − (0, 1) - (0:1:0)", 1),
        ("-(0, -1) + 2(2, 3) - (0:1:0)", 0),
        ("2*(2, 3) + -1*(0, 1) + (-1)*(0:1:0)", 1),
        ("2*((1 + 1)*1, 3) - [(0)*5, 1] - (0:1:0)", 1),
        ("(2) * (2, 3) + -(0, 1) - (+1)*(0:1:0)", 1),
        ("-2*(0:1:0) - -1*(0, 1) - (-1)*(0, -1)", 1),
        ("2 conjugate points (1, a) over QQ[a]/(a^2-2) - 2*(0:1:0)", 1),
        ("3*2 conjugate points (a, 0) over QQ[a]/(a^2-a+1) - 6*(0:1:0)", 0),
    ] {
        assert_eq!(dimension(ELLIPTIC, "QQ", divisor), expected, "{divisor}");
    }
}

#[test]
fn branches_have_the_numbers_that_their_command_gives() {
    // Along one branch of the node y/x is 1, and along the other it is -1.
    let f = "y^2 = x^2 + x^3";
    let orbits = imult(&["branches", f, "--json", "--terms", "1"]).rows()[0]["branches"].clone();
    for n in 0..2 {
        let divisor = format!("(0:1:0) - (0, 0) branch {}", n + 1);
        let expected = if orbits[n]["y"].as_str().unwrap().starts_with('-') { "(x + y)/x\n" } else { "(x - y)/x\n" };
        assert_eq!(imult(&["riemann-roch", f, "--divisor", &divisor]).stdout, expected);
    }
    assert_eq!(dimension(f, "QQ", "(0, 0) branches 1 and 2"), 3);
    assert_eq!(dimension("y^2 = x^3 - x^2", "QQ", "2*(0, 0)"), 5);
    assert_eq!(dimension("y^2 = x^3 - x^2", "GF(5)", "2*(0, 0) branch 2"), 3);
    // The two places at infinity add up to the canonical class in genus 2.
    assert_eq!(dimension("y^2 = x^6 + x + 1", "QQ", "(0:1:0) branches 1 to 2"), 2);
    assert_eq!(dimension("y^2 = x^6 + x + 1", "QQ", "2*(0:1:0) branch 1"), 1);
}

#[test]
fn a_divisor_that_leaves_any_doubt_is_refused() {
    let conjugates = "(1, a) over QQ[a]/(a^2-2) + (1, b - 1) over QQ[b]/(b^2-2*b-1)";
    for (f, divisor, status, message) in [
        (ELLIPTIC, "", 2, "a point in brackets is missing"),
        (ELLIPTIC, "(0, 1) +", 2, "a point in brackets is missing"),
        (ELLIPTIC, "(0, 1", 2, "never closed"),
        (ELLIPTIC, "1/2*(0, 1)", 2, "is an integer"),
        (ELLIPTIC, "2 3*(0, 1)", 2, "is an integer"),
        (ELLIPTIC, "(0, 1) + - -1*(2, 3)", 2, "is an integer"),
        (ELLIPTIC, "(0, 1) + -*(2, 3)", 2, "is an integer"),
        (ELLIPTIC, "(1-2)*(2, 3)", 2, "is an integer"),
        (ELLIPTIC, "()*(2, 3)", 2, "is an integer"),
        (ELLIPTIC, "(0, 1)*(2, 3)", 2, "may follow a point"),
        (ELLIPTIC, "(0, 1)*3", 2, "may follow a point"),
        (ELLIPTIC, "(1, a) branch 1 over QQ[a]/(a^2-2)", 2, "after any field"),
        (ELLIPTIC, "(1, 1)", 2, "not on the curve"),
        (ELLIPTIC, "(1, sqrt(2))", 2, "not over QQ"),
        (ELLIPTIC, "(0, 1) over QQ[a]/(a^2-2)", 2, "smaller field"),
        (ELLIPTIC, "(0, 1) over GF(7)", 2, "extension of QQ"),
        (ELLIPTIC, "3 conjugate points (1, a) over QQ[a]/(a^2-2)", 2, "gives it 2 conjugates"),
        (ELLIPTIC, conjugates, 2, "are conjugate"),
        (ELLIPTIC, "(0, 1) branch 2", 2, "only branch 1"),
        (ELLIPTIC, "99999999999999999999*(0, 1)", 2, "too large"),
        (ELLIPTIC, "9223372036854775807*(0, 1) + (0, 1)", 3, "limit"),
        (ELLIPTIC, "100000*(0, 1)", 3, "limit"),
        ("y^2 = x^3 + x^2", "(0, 0)", 2, "has 2 branches"),
        ("y^2 = x^3 + x^2", "(0, 0) branch 0", 2, "only the branches 1 to 2"),
        ("y^2 = x^3 - x^2", "(0, 0) branch 1", 2, "`branches 1 and 2`"),
        ("y^2*z = x^3", "(0, 0)", 2, "projective"),
        ("x^2 + y^2", "0", 2, "reducible"),
    ] {
        let run = imult(&["riemann-roch", f, "--divisor", divisor]);
        assert!(run.status == status && run.stderr.contains(message) && run.stdout.is_empty(), "{divisor}: {run:?}");
    }
}

#[test]
fn over_a_closed_field_a_bare_point_has_one_branch() {
    for f in ["x^2 + y^2 + x^3", "x^2 - y^2 + x^3"] {
        let run = imult(&["riemann-roch", f, "--field", "CC", "--divisor", "(0, 0)"]);
        assert!(run.status == 2 && run.stderr.contains("branches") && run.stdout.is_empty(), "{f}: {run:?}");
        assert_eq!(dimension(f, "CC", "(0, 0) branches 1 and 2"), 3);
    }
    assert_eq!(dimension("y^2 = x^3", "CC", "(0, 0) + (1, 1)"), 3);
    assert_eq!(dimension(ELLIPTIC, "QQbar", "(1, a) over QQ[a]/(a^2-2)"), 2);
}

#[test]
fn adjoints_are_written_in_the_variables_of_the_curve() {
    let adjoints =
        |arguments: &[&str]| imult(&[&["adjoints", "--json"], arguments].concat()).rows()[0]["adjoints"].clone();
    assert_eq!(adjoints(&["y^2*z^3 = x^5 - z^5"]), json!(["z^2", "x*z"]));
    assert_eq!(adjoints(&["u^2 + v^2 = 1"]), json!([]));
    assert_eq!(adjoints(&["(u^2 + v^2)^2 = u^2 - v^2", "--degree", "2"]), json!(["u", "v", "u^2 + v^2"]));
    assert_eq!(adjoints(&["y^2 = x^1001 - x - 1"]).as_array().unwrap().len(), 500);
}

#[test]
fn claims_about_the_weierstrass_semigroup_are_checked() {
    let table = "f,field,point,Weierstrass semigroup\n\
        y^8-y-x^2*(x^8-x),GF(8),0:1:0,\"[13, 12, 10, 8]\"\n\
        y^8-y-x^2*(x^8-x),GF(8),0:0:1,\"[8, 10, 12, 13]\"\n\
        y^2-x^5+x^4-x^3,QQ,0:0:1,\"[2, 3]\"\n\
        y^2-x^7-1,QQ,0:1:0,\"[5, 7]\"\n";
    let run = Folder::new().with("claims.csv", table).run(&["check", "claims.csv", "--json"]);
    assert_eq!(run.column("verdict"), json!(["ok", "ok", "ok", "wrong"]), "{run:?}");
}
