//! What a Singular script claims beside its printed answers, and outputs that echo it. Each true output was printed by
//! Singular 4.4.1.

use std::process::Command;

const START: &str = "LIB \"hnoether.lib\";\nring r = 0,(x,y),ds;\n";

/// The exit status, and the verdicts between spaces.
fn check(code: &str, output: Option<&str>) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_imult"));
    command.current_dir(&folder).args(["check", "--json", "a.sing"]);
    std::fs::write(folder.path().join("a.sing"), format!("{START}{code}\n")).unwrap();
    if let Some(output) = output {
        std::fs::write(folder.path().join("a.out"), output).unwrap();
        command.args(["--with-output", "a.out"]);
    }
    let run = command.output().unwrap();
    let verdict =
        |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["verdict"].as_str().unwrap().to_owned();
    let verdicts: Vec<_> = std::str::from_utf8(&run.stdout).unwrap().lines().map(verdict).collect();
    (run.status.code().unwrap(), verdicts.join(" "))
}

#[test]
fn an_echo_may_cover_part_of_the_script() {
    let code = "poly f = y2-x5;\nmilnor(f);\necho = 1;\nint i; for (i=1; i<3; i++)\n{\n  milnor(f+x^(i+2));\n}\n\
                echo = 0; milnor(y3-x4);\nf = y2-x8;\necho = 1;\nmilnor(f);\nquit;\nmilnor(f);";
    let output = "4\na.sing   6> int i; for (i=1; i<3; i++)\na.sing   7. {\na.sing   8.   milnor(f+x^(i+2));\n\
                  a.sing  11. }\n2\n3\na.sing  12> echo = 0; milnor(y3-x4);\n6\na.sing  15> milnor(f);\n7\na.sing  16> quit;\n";
    assert_eq!(check(code, Some(output)), (0, "ok ok ok ok ok".into()));
    for (n, answer) in ["4", "2", "3", "6", "7"].into_iter().enumerate() {
        let lines: Vec<_> = output.lines().map(|line| if line == answer { "99" } else { line }).collect();
        let (status, verdicts) = check(code, Some(&lines.join("\n")));
        assert_eq!((status, verdicts.split(' ').position(|verdict| verdict == "wrong")), (1, Some(n)));
    }
}

#[test]
fn the_output_of_another_script_is_reported() {
    let echo = "a.sing   1> LIB \"hnoether.lib\";\na.sing   2> ring r = 0,(x,y),ds;\na.sing   3> milnor(y2-x5);\n4\n";
    let session = "> LIB \"hnoether.lib\";\n> ring r = 0,(x,y),ds;\n> milnor(y2-x5);\n4\n";
    for output in [echo, session] {
        assert_eq!(check("// a later comment\nmilnor(y2-x5);\nquit;", Some(output)), (0, "ok".into()));
        for code in ["milnor(y2-x7);", "milnor(y2-x5);\nmilnor(y2-x7);", "degBound = 2;\nmilnor(y2-x5);"] {
            assert_eq!(check(code, Some(output)).0, 2, "{code}");
        }
    }
}

#[test]
fn what_an_answer_steers_never_passes_unchecked() {
    for code in [
        "if (m > n) { n = m; }\nn;",
        "if (m > 3) { n++; }\n\"count \" + string(n);",
        "if (m < 3) { } else { n = 1; }\nprintf(\"%s\", 2*n);",
        "while (n < m) { n++; }\nn;",
        "for (n = 0; n < 9; n++) { if (n == m) { break; } }\nlist L = n; L[1];",
        "intvec v = 0, 0; if (m == 4) { v[1] = 1; }\nv;",
        "proc sign(int k) { if (k > 0) { return(1); } return(0); }\nsign(m);",
        "if (random(1, 1)) { n = m; }\nn;",
        "if (m == 4) { 17; }",
        "execute(\"n = m + 1;\");\nn;",
    ] {
        let (status, verdicts) = check(&format!("int n; int m = milnor(y2-x5);\n\"m\", m;\n{code}"), Some("m 4\n99\n"));
        assert!(status == 2 && !verdicts.contains("wrong"), "{code}: {verdicts}");
    }
    assert_eq!(
        check("int n; int m = milnor(y2-x5);\nm;\nif (m > 3) { n++; \"large\"; }", Some("4\nlarge\n")),
        (0, "ok".into())
    );
}

#[test]
fn a_guard_is_a_claim() {
    for code in [
        "if (milnor(y2-x5) != N) { ERROR(\"no\"); }",
        "if (!(milnor(y2-x5) == N)) { \"oh\"; ERROR(\"no\"); }",
        "if (milnor(y2-x5) - N) { ERROR(\"no\"); }",
        "if (milnor(y2-x3) != 2 or milnor(y2-x5) > N) { ERROR(\"no\"); }",
        "if (milnor(y2-x5) == N) { \"fine\"; }\nelse { ERROR(\"no\"); }",
        "proc same(int a, int b) { if (a <> b) { ERROR(\"no\"); } }\nsame(milnor(y2-x3), 2); same(milnor(y2-x5), N);",
        "int k; for (k = 1; k < 3; k++) { if (milnor(y2-x^(4*k+1)) != N*k) { ERROR(\"no\"); } }",
    ] {
        assert_eq!(["4", "3"].map(|n| check(&code.replace('N', n), None).0), [0, 1], "{code}");
    }
    let nested = "int m = milnor(y2-x5);\nif (m > 0) { if (m != 3) { ERROR(\"no\"); } }";
    assert_eq!(check(nested, None).0, 2);
    // An error that the output shows never passes, and accuses no guard against bad input.
    assert_eq!(check("if (milnor(y2-x5) != 4) { ERROR(\"no\"); }", Some("   ? no\n")).0, 2);
    assert_eq!(check("if (milnor(y2-x5) != 3) { ERROR(\"no\"); }", Some("   ? no\n")).0, 1);
    assert_eq!(check("if (milnor(y2) == -1) { ERROR(\"no\"); }", Some("   ? no\n")).0, 2);
}

#[test]
fn printed_bases_and_expansions_get_a_row() {
    for (code, output) in [
        ("kbase(std(ideal(x2,y)));", "_[1]=x\n_[2]=1\n"),
        ("ideal K = kbase(std(ideal(x2,y))); string(K);", "x,1\n"),
        ("list L = develop(y2-x3); param(L);", "_[1]=x2\n_[2]=x3\n"),
        ("list L = develop(y2-x3); displayHNE(L);", "  y = z(1)*x\n  x = z(1)^2\n"),
    ] {
        assert_eq!(check(code, Some(output)), (2, "unchecked".into()), "{code}");
    }
    assert_eq!(check("ideal K = kbase(std(ideal(x2,y))); size(K);", Some("2\n")), (0, "ok".into()));
}

#[test]
fn a_number_that_is_cut_off_is_not_wrong() {
    let verdicts = ["1", "12", "1\n", "2"].map(|output| check("milnor(y2 - x13);", Some(output)).1);
    assert_eq!(verdicts, ["unchecked", "ok", "wrong", "wrong"]);
}

#[test]
fn a_family_has_no_member_where_a_denominator_vanishes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.sing");
    for (ordering, code, value) in [
        ("dp", "genus(ideal(x3+y3+1+x*y/u));", 1),
        ("ds", "tjurina(y2-x3/u-x5);", 2),
        ("ds", "milnor(y2/u-x3-x2y2+x*y);", 1),
        ("ds", "vdim(std(ideal(y-x/u,x-y2)));", 1),
        ("ds", "vdim(std(ideal(u2*y,x/u-y2)));", 1),
        ("ds", "vdim(std(jacob(y2-x3/u)));", 2),
        ("ds", "ideal I = y-x/u; I = I^2 * ideal(x) + y2; vdim(std(subst(I,x,x+y2)));", 6),
        ("dp", "iMult(list(ideal(y-x/u),ideal(x-y2)));", 2),
        ("ds", "ideal I = y-x/u,x-y2; ring t = (0,u),(y,x),ds; vdim(std(imap(s,I)));", 1),
    ] {
        std::fs::write(&path, format!("LIB \"normal.lib\";\nring s = (0,u),(x,y),{ordering};\n{code}\n")).unwrap();
        let run = Command::new(env!("CARGO_BIN_EXE_imult")).args(["check", "--json"]).arg(&path).output().unwrap();
        let row: serde_json::Value = serde_json::from_slice(&run.stdout).unwrap();
        assert_eq!((&row["value"], &row["undefined"][0]["where"]), (&value.into(), &"u".into()), "{code}");
        assert!(row["jumps"].as_array().unwrap().iter().all(|jump| jump["where"] != "u"), "{row}");
    }
}
