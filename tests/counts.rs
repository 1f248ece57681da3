//! Counts over finite fields in tables and in scripts. Each true output was printed by Sage 10.8 or Singular 4.4.1.

mod common;

use std::process::Command;

/// The verdicts between spaces.
fn verdicts(name: &str, text: &str, options: &[&str], output: Option<&str>) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_imult"));
    command.current_dir(&folder).args(["check", "--json", name]).args(options);
    std::fs::write(folder.path().join(name), text).unwrap();
    if let Some(output) = output {
        std::fs::write(folder.path().join("a.out"), output).unwrap();
        command.args(["--with-output", "a.out"]);
    }
    let rows = String::from_utf8(command.output().unwrap().stdout).unwrap();
    let verdict = |row| serde_json::from_str::<serde_json::Value>(row).unwrap()["verdict"].as_str().unwrap().to_owned();
    rows.lines().map(verdict).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_table_claims_counts() {
    let table = "f,field,number of points,rational places,L-polynomial\n\
                 y^2-x^3-x^2,GF(7),7,8,[1]\ny^2-x^3-1,GF(5),5,6,\"[1,0,5]\"\ny^2-x^3-1,GF(5)(t),6,6,\"[1,0,5]\"\n";
    assert_eq!(verdicts("a.csv", table, &[], None), "ok ok ok wrong ok ok unchecked unchecked unchecked");
}

/// The node of `C` has conjugate tangents. `D` has three points at infinity over GF(64), and none over GF(4).
const SAGE: &str = "P.<x,y,z> = ProjectiveSpace(GF(7), 2)\nC = Curve(y^2*z - x^3 + x^2*z)\nK.<a> = GF(4)\n\
                    A.<u,v> = AffineSpace(K, 2)\nD = Curve(u^3 + a*v^3 + 1)\nR.<t> = ZZ[]\nS.<s> = GF(7)[]\n";

/// Each expression, what it prints, and something false.
const PRINTED: [(&str, &str, &str); 11] = [
    ("C.count_points(2)", "[9, 49]", "[9, 50]"),
    ("C.number_of_rational_points(2)", "49", "50"),
    ("C.function_field().number_of_rational_places()", "8", "9"),
    ("C.L_polynomial()", "t + 1", "1"),
    ("C.function_field().L_polynomial()", "1", "-t + 1"),
    ("len(C.rational_points())", "9", "8"),
    ("Curve(x*y*z).count_points(1)", "[21]", "[24]"),
    ("D.count_points(3)", "[3, 21, 78]", "[3, 21, 81]"),
    ("D.rational_points()", "[(1, 0), (a, 0), (a + 1, 0)]", "[(1, 0), (a, 0)]"),
    ("D.function_field().L_polynomial('T')", "4*T^2 - 2*T + 1", "4*T^2 + 2*T + 1"),
    ("HyperellipticCurve(3*s^6 + s^2 + 1).count_points(2)", "[6, 68]", "[7, 68]"),
];

#[test]
fn sage_prints_counts() {
    for (call, right, wrong) in PRINTED {
        let check = |text| verdicts("a.sage", &format!("{SAGE}print({call})\n"), &[], Some(&format!("{text}\n")));
        assert!(check(right).ends_with("ok") && !check(right).contains("wrong"), "{call}: {}", check(right));
        assert!(check(wrong).contains("wrong"), "{call}: {}", check(wrong));
    }
}

#[test]
fn sage_asserts_counts_and_loops_over_points() {
    for (code, expected) in [
        ("assert D.function_field().L_polynomial() == 4*t^2 - 2*t + 1", "ok"),
        ("assert 4*t^2 + 1 == D.projective_closure().L_polynomial()", "wrong"),
        ("assert C.count_points(2) == [9, 48]", "ok wrong"),
        ("assert [C.multiplicity(Q) for Q in C.rational_points()[:2]] == [2, 1]", "unclaimed ok ok"),
        ("assert D.function_field().L_polynomial('T') == 4*t^2 - 2*t + 1", "unchecked"),
        ("assert C.L_polynomial()(1) == 3", "unchecked"),
        ("assert C.count_points(0) == []", "unchecked"),
        ("assert C.count_points(10^9) == []", "unchecked"),
        ("assert len(C.rational_points(algorithm='bn')) == 8", "unchecked"),
        ("assert Curve(x^2 + y^2, P).L_polynomial() == t + 1", "unchecked"),
        ("B.<m,n> = GF(7).algebraic_closure()[]\nassert Curve(m - n).count_points(1) == [7]", "unchecked"),
        ("B.<m,n> = Frac(S)[]\nassert len(Curve(m - n).rational_points()) == 7", "unchecked"),
    ] {
        assert_eq!(verdicts("a.sage", &format!("{SAGE}{code}\n"), &[], None), expected, "{code}");
    }
}

#[test]
fn sage_is_run() {
    if !common::available("sage", &["-python", "-c", "import sage"]) {
        return;
    }
    let calls = PRINTED.map(|(call, ..)| call).join("\n");
    // Sage takes every conic to be smooth, and so gives 8 for the last, which is a pair of conjugate lines.
    let more = "E = EllipticCurve(GF(7), [1, 1]); E.count_points(); E.rational_points()\n\
                F.<w> = FunctionField(K); T.<Y> = F[]; F.extension(Y^2 + Y + w + 1/w).L_polynomial()\n\
                C.intersection(Curve(x)).rational_points(); Curve(x^2 + y^2).count_points(1)\n";
    let found = verdicts("a.sage", &format!("{SAGE}{calls}\n{more}"), &["--run"], None);
    assert!(["wrong", "ok"].iter().any(|last| found == "ok ".repeat(18) + last), "{found}");
}

#[test]
fn elements_that_print_as_codes_are_not_taken_for_integers() {
    let session = include_str!("sage/codes.txt");
    assert_eq!(verdicts("a.txt", session, &[], None), "unchecked ok unclaimed ok unchecked ok ok unchecked ok");
    if common::available("sage", &["-python", "-c", "import sage"]) {
        let more = "sage: R.<u> = GF(8, 'a', repr='int')[]; a = R.base_ring().gen()\n\
                    sage: HyperellipticCurve(u^5 + a*u + a^2, R(a)).count_points(1)\n";
        let found = verdicts("a.txt", &format!("{session}{more}"), &["--run"], None);
        assert_eq!(found, "unchecked ok unchecked unchecked ok ok unchecked ok unchecked");
    }
}

const SINGULAR: &str = "LIB \"brnoeth.lib\";\nring r = 2,(x,y),lp;\nlist C = Adj_div(y9+y8+xy6+x2y3+y2+x3);\n\
                        printlevel = -1;\nC = Adj_div(y2+y+x5, 1);\nC[2];\n\
                        printlevel = -2;\nC = Adj_div(y2+y+x3);\nC[2][2];\nquit;\n";

#[test]
fn adj_div_prints_and_returns_the_genus() {
    let output = "Computing affine singular points ... \nComputing all points at infinity ... \n\
                  Computing affine singular places ... \nComputing singular places at infinity ... \n\
                  Computing non-singular places at infinity ... \nAdjunction divisor computed successfully\n \n\
                  The genus of the curve is 3\nThe genus of the curve is 2\n5,2\n1\n";
    let check = |output: &str| verdicts("a.sing", SINGULAR, &[], Some(output));
    assert_eq!(check(output), "ok ok ok");
    assert_eq!(check(&output.replace("is 3", "is 4")), "wrong ok ok");
    assert_eq!(check(&output.replace("5,2\n1", "5,3\n0")), "ok ok wrong wrong");
    if common::available("Singular", &["--dump-versiontuple"]) {
        assert_eq!(verdicts("a.sing", SINGULAR, &["--run"], None), "ok ok ok");
    }
    // Singular prints numbers for these too, and they are no genus.
    for (ring, f) in [("7,(x,y),wp(2,3)", "y2-x3-1"), ("7,(x,y),dp", "x2+y2")] {
        let script = format!("LIB \"brnoeth.lib\";\nring r = {ring};\nlist C = Adj_div({f});\n");
        assert_eq!(verdicts("a.sing", &script, &[], Some("The genus of the curve is 10\n")), "unchecked");
    }
}
