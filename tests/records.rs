//! Records as people write them: every column and row is used, or named.

use std::process::Command;

use serde_json::{Value, json};

/// The rows and the exit status of `imult check` on a file with this text.
fn check(text: &str, options: &[&str]) -> (Vec<Value>, i32) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_imult"))
        .args(["check", "--json"])
        .arg(file.path())
        .args(options)
        .output()
        .unwrap();
    let rows =
        String::from_utf8(output.stdout).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    (rows, output.status.code().unwrap())
}

fn column(rows: &[Value], key: &str) -> Value {
    rows.iter().map(|row| row[key].clone()).collect()
}

#[test]
fn plain_columns_are_used() {
    for text in [
        "f,g,x,y\ny-(x-1)^7,y,1,0\n",
        "f,g,vars,x,y\ny-(x-1)^7,y,\"y,x\",1,0\n",
        "f,g,At\ny-(x-2)^7,y,(2,0)\n",
        "f;g;char\ny-3*x-x^7;y;3\n",
        "f1,f2\ny-x^7,y\n",
        "Results of Monday\n\nid,Curve 1,Curve 2\n#1,y-x^7,y\n",
        "f,g,x0,y0,z0\ny*z^6-x^7,y,0,0,1\n",
        r#"{"curves": ["y-(x-1)^7", "y"], "at": [1, 0], "characteristic": 11}"#,
        r#"{"f": "$y - \\frac{1}{3} (x-\\sqrt{2})^{7}$", "g": "y", "x": "sqrt(8)/2", "y": 0}"#,
    ] {
        let (rows, status) = check(text, &[]);
        assert_eq!((column(&rows, "multiplicity"), status), (json!([7]), 0), "{text}");
        assert!(!rows[0]["warnings"].to_string().contains("not used"), "{text}");
    }
}

#[test]
fn other_columns_are_named() {
    for (text, name) in [
        ("f,g,p\ny-x^7,y,3\n", "`p`"),
        ("f,g,x\ny-x^7,y,3\n", "`x`"),
        ("f,g,h\ny-x^7,y,x\n", "`h`"),
        (",f,g\n0,y-x^7,y\n", "`column 1`"),
        ("f,g,expected,multiplicity\ny-x^7,y,7,8\n", "`multiplicity`"),
        (r#"{"f": "y-x^7", "g": "y", "point": "0,0", "at": [1, 0], "ring": {}}"#, "`at`, `ring`"),
        ("y-x^2,y\nf,g\ny-x^7,y\n", "line 1"),
    ] {
        let (rows, status) = check(text, &[]);
        assert_eq!((column(&rows, "multiplicity"), status), (json!([7]), 0), "{text}");
        assert!(rows[0]["warnings"][0].as_str().unwrap().contains(name), "{text}");
    }
    assert!(check("u,v\ny-x^7,y\n", &[]).0[0]["warnings"].to_string().contains("header"));
}

#[test]
fn claims_are_found_under_other_names() {
    for (name, claim, verdict) in [
        ("multiplicity", 8, "wrong"),
        ("Mult", 7, "ok"),
        ("claimed", 8, "wrong"),
        ("result", 7, "ok"),
        ("result", 8, "unchecked"),
    ] {
        assert_eq!(check(&format!("f,g,{name}\ny-x^7,y,{claim}\n"), &[]).0[0]["verdict"], verdict, "{name}");
    }
}

#[test]
fn no_row_vanishes() {
    for text in ["f,g\n#NAME?,y\ny-x^7,y\n", "#REF!,y\ny-x^7,y\n", "f;g;x;y\ny;x;0,5;1\ny-x^7;y;;\n"] {
        let (rows, status) = check(text, &[]);
        assert_eq!((column(&rows, "multiplicity"), status), (json!([null, 7]), 2), "{text}");
    }
    let (rows, _) = check("id,f,g\ncurve,x,y\n# a remark\nf1,y-x^7,y\n", &[]);
    assert_eq!(column(&rows, "multiplicity"), json!([1, 7]));
    let (rows, status) = check("   2\n- x  + y\ny^2-x^3\n", &["--quantity", "milnor"]);
    assert_eq!((column(&rows, "value"), status), (json!([null, null, 2]), 2));
}

#[test]
fn a_bare_file_has_one_curve_a_line() {
    for text in ["y^2-x^3\ny^3 = x^5\n", "f\ny^2-x^3\n\n# E8\ny^3-x^5", "name,curve\nA2,y^2-x^3\nE8,y^3-x^5\n"] {
        let (rows, _) = check(text, &["--quantity", "milnor"]);
        assert_eq!(column(&rows, "value"), json!([2, 8]), "{text}");
    }
    let (rows, _) = check("x^2, y^2, x*y\nx^3, y\n", &["--quantity", "colength"]);
    assert_eq!(column(&rows, "value"), json!([3, 3]));
}

/// Each record is checked with a true claim and with a false one.
#[test]
fn a_claim_has_the_type_of_its_quantity() {
    let cases = [
        (json!({"quantity": "milnor", "f": "y^2"}), json!("infinity"), json!(0)),
        (json!({"quantity": "colength", "f": "x^2", "g": "y^2", "h": "x*y"}), json!(3), json!(4)),
        (json!({"quantity": "colength", "f": ["x^2-x", "y^2"], "point": "all"}), json!(4), json!(2)),
        (json!({"quantity": "genus", "f": "x*y"}), json!(-1), json!(0)),
        (json!({"quantity": "is_singular", "f": "y-x^3"}), json!(true), json!("no")),
        (json!({"quantity": "is_singular", "f": "y-x^3", "point": "affine"}), json!(0), json!("True")),
        (json!({"quantity": "type", "f": "y^3-x^5"}), json!("E_8"), json!("A8")),
        (
            json!({"quantity": "singular_points", "f": "y^2-x^2*(x-1)^2*(x+1)"}),
            json!([[1, 0], "0:0:2", "0:1:0"]),
            json!([[1, 0]]),
        ),
        (json!({"quantity": "tangents", "f": "y^2-x^2-x^3"}), json!("[y - x, 2*x + 2*y]"), json!(["y"])),
    ];
    let claims = cases.iter().flat_map(|(record, right, wrong)| [right, wrong].map(|claim| (record.clone(), claim)));
    let lines = claims.map(|(mut record, claim)| {
        record["expected"] = claim.clone();
        format!("{record}\n")
    });
    let (rows, _) = check(&lines.collect::<String>(), &[]);
    assert_eq!(rows.len(), 2 * cases.len());
    for (n, row) in rows.iter().enumerate() {
        assert_eq!(row["verdict"], ["ok", "wrong"][n % 2], "{row}");
    }
    let (rows, status) = check("f,quantity,expected\ny^2-x^3,milnor,two\ny^2-x^3,colour,2\n", &[]);
    assert_eq!((column(&rows, "verdict"), status), (json!(["unchecked", "unchecked"]), 2));
}

#[test]
fn a_list_is_compared_in_each_form_that_the_books_use() {
    let verdict = |quantity: &str, claim: Value| {
        check(&json!({"f": "y^2-x^5", "quantity": quantity, "expected": claim}).to_string(), &[]).0[0]["verdict"]
            .clone()
    };
    for sequence in [json!([2, 2]), json!([2, 2, 1, 1]), json!([[2, 2], [1, 1]])] {
        assert_eq!(verdict("multiplicity_sequence", sequence), "ok");
    }
    assert_eq!(
        [verdict("semigroup", json!([5, 2])), verdict("multiplicity_sequence", json!([2, 1, 1]))],
        ["ok", "wrong"]
    );
}

#[test]
fn what_a_record_cannot_mean_is_refused() {
    // Over the complex numbers there are two points, and over Q none.
    let points = r#"{"f": "x^2+1", "g": "y", "quantity": "intersection_points", "field": "CC", "expected": []}"#;
    assert_eq!(column(&check(points, &[]).0, "verdict"), json!(["unchecked"]));
    assert_eq!(check("f,g\ny,y-x^2\n", &["--quantity", "milnor,tjurina"]), (Vec::new(), 2));
}
