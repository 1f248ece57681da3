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
        ("f,g,expected,type\ny-x^7,y,7,flex\n", "`type`"),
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
    for text in ["f,g\n#NAME?,y\ny-x^7,y\n", "#REF!,y\ny-x^7,y\n", "f;g;x;y\ny;x;1,000;1\ny-x^7;y;;\n"] {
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
}

/// The quantity and the verdict of each row.
fn judged(text: &str, options: &[&str]) -> String {
    let row = |row: &Value| format!("{} {}", row["quantity"].as_str().unwrap_or("-"), row["verdict"].as_str().unwrap());
    check(text, options).0.iter().map(row).collect::<Vec<_>>().join(", ").replace("intersection_multiplicity", "I")
}

/// The germ has the Milnor number 11, the Tjurina number 10 and two branches.
#[test]
fn every_claim_is_checked_in_the_order_of_the_columns() {
    for (header, claims, options, rows) in [
        ("milnor,tjurina", "11,99", &[][..], "milnor ok, tjurina wrong"),
        ("Tjurina number,mu,number of branches", "10,12,2", &[], "tjurina ok, milnor wrong, branches ok"),
        ("geometric genus,expected_delta,irreducible", "0,6,no", &[], "genus ok, delta ok, is_irreducible wrong"),
        ("milnor,tjurina", "11,99", &["--quantity", "tjurina"], "tjurina wrong, milnor ok"),
        ("milnor", "11", &["--quantity", "delta,genus"], "delta unclaimed, genus unclaimed, milnor ok"),
        ("milnor,tjurina", ",10", &[], "tjurina ok"),
        ("quantity,expected,milnor", "milnor,11,11", &[], "milnor ok"),
        ("quantity,expected,milnor", "milnor,11,12", &[], "milnor ok, milnor wrong"),
        ("milnor,expected", "11,10", &[], "milnor ok, - unchecked"),
        ("genus,delta", "0,7", &[], "genus ok, delta wrong"),
        ("genus,conductor,type", "0,37,A1", &[], "genus ok"),
    ] {
        assert_eq!(judged(&format!("f,{header}\nx^5+y^5+x^2*y^2,{claims}\n"), options), rows, "{header}");
    }
}

#[test]
fn a_claim_beside_two_curves_is_understood_or_not_accused() {
    for (header, claims, rows) in [
        ("intersection number", "2", "I wrong"),
        ("milnor,multiplicity", "2,3", "milnor ok, I ok"),
        ("is_transverse", "yes", "I unclaimed, is_transverse wrong"),
        ("milnor", "0", "I unclaimed, milnor unchecked"),
        ("milnor", "9", "I unclaimed, milnor wrong"),
        ("expected,multiplicity", "3,2", "I ok, I unchecked"),
        ("mu", "3", "I ok"),
        ("mu", "2", "I unchecked"),
    ] {
        assert_eq!(judged(&format!("f,g,{header}\ny^2-x^3,y,{claims}\n"), &[]), rows, "{header}");
    }
}

#[test]
fn a_bare_number_is_no_second_curve() {
    for (text, options, rows) in [
        ("curve,g\nx^5-y^2+2,2\nx^4+y^4-2,4\n", &[][..], "genus ok, genus wrong"),
        ("f,g\nx^4+y^4-2,4\n", &["--quantity", "genus"], "genus wrong"),
        ("f,g\nx^4+y^4-2,4\n", &["--quantity", "is_smooth"], "is_smooth unclaimed, genus unchecked"),
        ("f,g\nx^4+y^4-2,4\ny^2-x^3-1,1\nx,y\n", &[], "- unchecked, I unchecked, I unclaimed"),
        (r#"{"f": "y^2-x^5", "g": 2}"#, &[], "- unchecked"),
        // Here a number is plainly meant as a curve.
        (r#"{"f": "y^2-x^5", "g": "2"}"#, &[], "I unclaimed"),
        ("f,g,expected\ny^2-x^5,2,0\n", &[], "I ok"),
        ("f,g\ny^2-x^5,2\n", &["--quantity", "intersection_multiplicity"], "I unclaimed"),
    ] {
        assert_eq!(judged(text, options), rows, "{text}");
    }
}

#[test]
fn a_claim_that_another_reading_makes_right_is_not_accused() {
    for (text, reason) in [
        ("f,g,P,expected\nx^2+y^2-1,y-1,\"(0,1)\",2\n", "`P` as the point"),
        (r#"{"f": "x^2+y^2-1", "g": "y-1", "where": [0, 1], "expected": 2}"#, "`where` as the point"),
        ("f,g,a,b,expected\nx^2+y^2-1,y-1,0,1,2\n", "`a`, `b` as the point"),
        ("f,g,prime,expected\nx^2+y,x^2-4*y,5,infinity\n", "`prime` as the field"),
        ("f,k,genus\ny^2-x^5+1,GF(5),0\n", "`k` as the field"),
        ("f,g,K,P,expected\ny-x^2-1,y,QQ[a]/(a^2+1),\"(a,0)\",1\n", "`P` as the point and `K` as the field"),
        ("f,g,x,y,expected\n2*x-1,y,2025-01-02,0,1\n", "a date"),
        ("f,g,x,y,expected\n2*x-1,y,1/2/2025,0,0\n", "a date"),
        ("f,g,x,y,expected\n3*x-1,y,0.333333333333333,0,1\n", "rounded"),
        ("f,g,point,expected\nx^2-2,y,\"(1.4142, 0)\",1\n", "rounded"),
        ("f,milnor\ny^2-(x-1)^3,2\n", "not singular at the origin"),
    ] {
        let (rows, status) = check(text, &[]);
        assert_eq!((column(&rows, "verdict"), status), (json!(["unchecked"]), 2), "{text}");
        assert!(rows[0]["warnings"].to_string().contains(reason), "{text}: {}", rows[0]);
    }
    assert_eq!(judged("f,genus,delta\ny^2-x^5,0,6\n", &[]), "genus ok, delta unchecked");
    for text in [
        "f,g,P,expected\nx^2+y^2-1,y-1,\"(0,1)\",3\n",
        "f,g,prime,expected\nx^2+y,x^2-4*y,7,infinity\n",
        "f,g,a,b,expected\ny-x^2,y,2,1,0\n",
        "f,g,x,y,expected\n16*x-1,y,0.0625,0,2\n",
    ] {
        assert_eq!(judged(text, &[]), "I wrong", "{text}");
    }
}

#[test]
fn the_genus_over_an_imperfect_field_is_not_called_wrong() {
    // Singular 4.4.1 prints 1 over both fields. Over GF(3)(u), each member has a cusp.
    for (field, genus, verdict) in [("GF(3)(u)", 1, "unchecked"), ("GF(3)(u)", 0, "ok"), ("GF(11)(u)", 0, "wrong")] {
        let (rows, _) = check(&json!({"f": "y^2-x^3-u", "field": field, "genus": genus}).to_string(), &[]);
        assert_eq!(column(&rows, "verdict"), json!([verdict]), "{field}");
        assert_eq!(rows[0]["warnings"].to_string().contains("characteristic is small"), verdict != "wrong");
    }
}
