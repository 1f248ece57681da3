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

/// Each family is special at every small integer, or at every element of its field.
#[test]
fn explain_shows_a_member_with_the_generic_blowups() {
    let small = (-8..=8).map(|n| format!("(t - ({n}))")).collect::<Vec<_>>().join("*");
    for (field, c) in [("QQ(t)", small.as_str()), ("GF(2)(t)", "(t^8 - t)"), ("GF(5)(s,t)", "(t^5 - t)*s")] {
        let (tree, status) = imult(&["explain", &format!("y^2 - {c}*x^3 - x^7"), "--field", field]);
        assert_eq!((&tree["delta"], &tree["blowups"], status), (&json!(1), &json!(3), Some(0)), "{field}");
        let (tree, _) = imult(&["explain", &format!("y - {c}*x^2"), "y - x^5", "--field", field]);
        assert_eq!(tree["multiplicity"], 2, "{field}");
    }
    let (row, status) = imult(&["explain", "(y - t*x)^2", "y", "--parameters", "t"]);
    assert!(status == Some(2) && row["error"].as_str().unwrap().contains("repeated"), "{row}");
}

#[test]
fn other_commands_refuse_parameters() {
    for command in [&["dual"][..], &["flexes"], &["tangents"], &["total_tjurina"], &["colength", "--basis"]] {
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

fn whole(field: &str, name: &str, curves: &[&str]) -> String {
    let options = Options::default();
    let generic = Parser::over(field, &options).unwrap().whole_family(curves).unwrap().0.quantity(name, &options);
    let generic = generic.expect(curves[0]);
    let mut phrases: Vec<_> = generic.exceptions(&options).unwrap().to_string().split("; ").map(String::from).collect();
    phrases.sort();
    format!("{}; {}", generic.value(), phrases.join("; "))
}

/// The singular members of these pencils are classical.
#[test]
fn classical_pencils_have_their_singular_members() {
    let wiman_edge = "2*(x^6+y^6+1) + (x^2+y^2+1)*(x^4+y^4+1) - (x^6+y^6+1) - 12*x^2*y^2 + t*(x^2-y^2)*(y^2-1)*(1-x^2)";
    for (field, name, f, expected) in [
        ("QQ(t)", "singularities", wiman_edge, "4A1; 10A1 where t^2-125 = 0; 14A1 where t^2+3 = 0"),
        ("QQ(t)", "singularities", "y^2 - x^3 - t*x^2", "A1; A2 where t = 0"),
        // Tate's curve with a point of order 5, whose discriminant is t^5·(t^2 - 11t - 1).
        ("QQ(t)", "genus", "y^2 + (1-t)*x*y - t*y - x^3 + t*x^2", "1; 0 where t = 0; 0 where t^2-11*t-1 = 0"),
        ("GF(2)(t)", "genus", "y^2 + (1-t)*x*y - t*y - x^3 + t*x^2", "1; 0 where t = 0; 0 where t^2+t+1 = 0"),
        ("Q(sqrt(-3), t)", "components", "x^3 + y^3 + t", "1; 3 where t = 0"),
        // Every member of a quasi-elliptic pencil has a cusp, at a point that is inseparable over the parameter.
        ("GF(3)(t)", "singularities", "y^2 - x^3 - t", "A2; no exceptions"),
        // The conductor of an Artin–Schreier cover drops, though its branch points stay apart.
        ("GF(2)(t)", "genus", "y^2 + x^3*y + x^7 + x^5 + t*x^3", "2; 1 where t = 0"),
        ("QQ(t)", "singularities", "x*y + t", "smooth; A1 where t = 0"),
        ("QQ(t)", "degree", "t*x^3 + y^2 - x/(t-1)", "3; 2 where t = 0; undefined where t-1 = 0"),
        ("QQ(t)", "singularities", "(y - t*x)^2*(x - 1)", "nonreduced; no exceptions"),
        ("QQ(a,b)", "genus", "y^2 - x^3 - a*x - b", "1; possibly different where 4*a^3+27*b^2 = 0"),
    ] {
        assert_eq!(whole(field, name, &[f]), expected, "{f}");
    }
}

/// The two long conditions are what Singular's `sat` and `eliminate` give.
#[test]
fn three_curves_gain_a_common_point_where_elimination_says() {
    let curves = ["y + 2*x^4 - 2*x*y", "-2*x^2*y^3 + 2*x^2 + 2*y^3", "(3*x*y + (t+1)*x^2 + t*x)*(1 + t - x)"];
    let expected = [
        "1",
        "2 where 8*t^12+96*t^11+520*t^10+1680*t^9+3600*t^8+5376*t^7+5712*t^6+4320*t^5+2280*t^4+792*t^3+156*t^2+10*t-1 = 0",
        "2 where 9*t^12+314*t^11+4072*t^10+22198*t^9+56607*t^8+49944*t^7-92304*t^6-292056*t^5-256845*t^4+267630*t^3\
         +532464*t^2+190338*t-481571 = 0",
        "2 where t = 0",
        "2 where t+1 = 0",
    ];
    assert_eq!(whole("QQ(t)", "colength", &curves), expected.join("; "));
}

/// By its Euler characteristic, a pencil of quartics has the total Milnor number 27. The quintics with a fourfold point have
/// nine more base points, and so nine members with a line. By Hurwitz's formula, two of the four tangents meet six times.
#[test]
fn members_over_large_number_fields_are_counted_and_named() {
    for (f, g, generic, expected) in [
        ("x^4+2*y^4+x*y+3*x-y+1+x^2*y", "x^3*y-2*y^4+x^4+y^2-5*x^2+x+7", "smooth", [("A1", 25), ("A2", 1)]),
        (
            "x^4+2*y^4+x^2*y^2+x*y^3+3*x^5-y^5+x^2*y^3",
            "x^3*y-2*y^4+x^4+5*x*y^3+y^5+2*x^4*y+7*x^5",
            "X9",
            [("T(2,4,5)", 6), ("A1+X9", 9)],
        ),
    ] {
        let (row, _) = imult(&["singularity", &format!("{f}+t*({g})"), "--all", "--parameters", "t"]);
        assert_eq!(row["singularities"], generic);
        for (name, count) in expected {
            let jumps = row["jumps"].as_array().unwrap().iter().filter(|jump| jump["singularities"] == name);
            assert_eq!(jumps.map(|jump| jump["degree"].as_u64().unwrap()).sum::<u64>(), count, "{row}");
        }
    }
}

/// By Hurwitz's formula, a pencil of conics touches a smooth cubic 12 times.
#[test]
fn intersections_come_together_where_the_curves_touch() {
    let (row, _) = imult(&["points", "y^2-x^3-x-3", "x^2+3*y^2-x*y+2*y-1+t*(2*x^2-y^2+x+5)", "--parameters", "t"]);
    assert_eq!(row["intersection_pattern"], json!([[1, 6]]));
    assert_eq!(
        (&row["jumps"][0]["degree"], &row["jumps"][0]["intersection_pattern"]),
        (&json!(12), &json!([[1, 4], [2, 1]]))
    );
    let common = whole("GF(2)(t)", "intersection_pattern", &["x*y", "x*(x+1) + t*(y+1)"]);
    assert!(common.contains("infinity where t = 0"), "{common}");
}

#[test]
fn the_whole_plane_names_lower_degrees_and_infinity() {
    let (row, _) = imult(&["singularity", "t*(y^2 - x^3) + y^2 + 1", "--all", "--parameters", "t"]);
    let lines = json!({"where": "t", "degree": 1, "curve_degree": 2, "singularities": "A1", "genus": -1});
    assert_eq!(row["lower_degree"], json!([lines]));
    assert_eq!(row["infinity"], json!({"singularities": "A2", "genus": 0}));
    let (row, _) = imult(&["genus", "x^2 + t*(y^2 + 1)", "--parameters", "t"]);
    assert_eq!(row["jumps"], json!([{"where": "t", "degree": 1, "genus": null}]));
}

/// At t = 0 the smooth cubic becomes a circle, so only its genus jumps.
#[test]
fn the_generic_genus_is_not_said_to_hold_for_a_lower_degree() {
    let (row, _) = imult(&["singularity", "t*(x^3 + y^3) + x^2 + y^2 - 1", "--all", "--parameters", "t"]);
    assert!(row["holds_where_nonzero"].as_str().unwrap().ends_with("*t"), "{row}");
    assert_eq!((&row["genus"], &row["lower_degree"][0]["genus"]), (&json!(1), &json!(0)));
}

#[test]
fn a_family_is_refused_in_its_own_terms() {
    for (arguments, words) in [
        (&["genus", "(y - t*x)^2*x"][..], "the generic member has a repeated component, so"),
        (&["colength", "--all", "x^2 - t*y*z", "y^2 - x*z"], "needs curves in two variables"),
    ] {
        let (row, status) = imult(&[arguments, &["--parameters", "t"]].concat());
        assert!(status == Some(2) && row["error"].as_str().unwrap().contains(words), "{row}");
    }
}

/// Of W12, only the quasi-homogeneous member has a Tjurina number as high as its Milnor number.
#[test]
fn the_tjurina_number_jumps_inside_an_equisingular_family() {
    let (row, _) = imult(&["singularity", "x^4 + y^5 + (t^2-2)*x^2*y^3", "--parameters", "t"]);
    assert_eq!((&row["name"], &row["tjurina"]), (&json!("W12"), &json!(11)));
    let [jump] = &row["jumps"].as_array().unwrap()[..] else { panic!("{row}") };
    assert_eq!((&jump["where"], &jump["milnor"], &jump["tjurina"]), (&json!("t^2-2"), &json!(12), &json!(12)));
}

#[test]
fn a_plot_has_each_real_special_member() {
    let options = Options::default();
    let family = Parser::over("QQ(t)", &options).unwrap().whole_family(&["y^2 - x^3 + 3*x - t^2"]).unwrap().0;
    let exceptions = family.quantity("genus", &options).unwrap().exceptions(&options).unwrap();
    let svg = family.to_svg(exceptions.conditions(), None, &options).unwrap();
    // The cubic has a double root where t^2 is 2 or -2.
    assert_eq!(svg.matches("1.41421").count(), 3, "two headings, and the value of one generator");
    assert!(svg.contains("has no real root") && svg.contains("A general member"));
}
