//! `batch` and `check` on small files of each kind.

use serde_json::{Value, json};

use crate::{Folder, Run};

fn check(content: impl AsRef<[u8]>) -> Run {
    Folder::new().with("in", content).run(&["check", "in", "--json"])
}

/// Checks the line and the multiplicity of each row, where `null` stands for an error.
#[track_caller]
fn assert_reads(content: impl AsRef<[u8]>, rows: Value) {
    let run = check(content);
    let found: Value = run.rows().iter().map(|row| json!([row["line"], row["multiplicity"]])).collect();
    assert_eq!(found, rows, "{run:?}");
}

#[test]
fn verdicts_and_their_statuses() {
    let record = |f: &str, claim: &str| format!("{{\"f\": \"{f}\", \"g\": \"y\", \"expected\": {claim}}}\n");
    let (ok, wrong, unclaimed) = (record("y-x^2", "2"), record("y-x^2", "3"), record("y-x^2", "null"));
    let (unreadable, bad, limit) = (record("y-x^2", "\"n/a\""), record("y-", "1"), record("9^(9^9)*x", "0"));
    let run = check([&ok, &wrong, &unclaimed, &unreadable, &bad, &limit].map(String::as_str).concat());
    assert_eq!(run.column("verdict"), json!(["ok", "wrong", "unclaimed", "unchecked", "unchecked", "unchecked"]));
    assert_eq!(run.column("claimed"), json!([2, 3, null, null, 1, 0]));
    assert_eq!(run.stderr, "6 queries: 1 ok, 1 wrong, 1 unclaimed, 3 unchecked\n");
    assert_eq!(run.status, 1);
    assert_eq!([ok + &unclaimed, unreadable, bad + &limit, limit].map(|text| check(text).status), [0, 2, 2, 3]);
    assert_eq!(Folder::new().feed(&["batch", "-"], &wrong).status, 0);
}

#[test]
fn every_spelling_of_a_claim() {
    for claim in ["\"infinity\"", "\"INF\"", "\"+Infinity\"", "\"oo\"", "-1", "\"-1\"", "Infinity", "-1.0"] {
        assert_eq!(check(format!(r#"{{"f": "x", "g": "x*y", "expected": {claim}}}"#)).column("verdict"), json!(["ok"]));
    }
    let run = check("f,g,expected\ny-x^2,y,2.0\ny-x^2,y,2.5\ny-x^2,y,-2\ny-x^2,y,\ny-x^12,y,1.2E+01\nx,y,1.000\n");
    assert_eq!(run.column("verdict"), json!(["ok", "unchecked", "unchecked", "unclaimed", "ok", "unchecked"]));
}

#[test]
fn a_table_ends_with_the_summary() {
    let run = Folder::new()
        .with("a.csv", "id,f,g,expected\ncusp,y^2-x^3,y,3\n\"two\nlines\",x,y,5\n")
        .run(&["check", "a.csv"]);
    let table = "\
query        value   claimed  verdict    quantity                   id
a.csv:2          3         3  ok         intersection_multiplicity  cusp
a.csv:3          1         5  wrong      intersection_multiplicity  two\\nlines
2 queries: 1 ok, 1 wrong, 0 unclaimed, 0 unchecked
";
    assert_eq!(run.stdout, table);
}

#[test]
fn a_missing_value_falls_back_on_the_option() {
    let records = "f,g,field,point\ny-(x-1)^2,y+(x-1)^2,,\ny-(x-1)^2,y+(x-1)^2,QQ,\ny-(x-1)^2,x,,\"0,1\"\n";
    let run = Folder::new().feed(&["batch", "-", "--json", "--field", "GF(2)", "--at", "1,0"], records);
    assert_eq!(run.column("multiplicity"), json!(["infinity", 2, 1]));
}

#[test]
fn json_numbers_are_exact() {
    let record = |x: &str| format!(r#"{{"f": "10*x-1", "g": "y-10^30-1", "point": [{x}, 1{:030}]}}"#, 1) + "\n";
    assert_reads(record("0.1") + &record("0.10000000000000000001"), json!([[1, 1], [2, 0]]));
}

#[test]
fn json_in_any_layout() {
    let records = json!([
        {"F": "y-x^2", "g": "y", "note": {"f": [{"x": "}\"{"}]}, "more": [{"a": 1}, {"b": 2}]},
        {"f": "v*w-u^2", "g": "v", "vars": ["u", "v", "w"], "point": [0, 0, 1]},
    ]);
    let pretty = format!("{records:#}");
    let flush: String = pretty.lines().map(|line| line.trim_start().to_owned() + "\n").collect();
    let joined = format!("{:#}{:#}", records[0], records[1]);
    for text in [records.to_string(), pretty, flush, joined, format!("// saved\n[{},\n{},\n]", records[0], records[1])]
    {
        assert_eq!(check(&text).column("multiplicity"), json!([2, 2]), "{text}");
    }
}

#[test]
fn a_broken_record_costs_only_itself() {
    let good = r#"{"f": "y-x^3", "g": "y"}"#;
    for broken in
        [r#"{"f": "y-x"#, r#"{"f": "x", "point": [1,"#, r#"{"f": "x"}"#, r#"{"f": 1, "g": {}}"#, "oops", "{'f': 'x'}"]
    {
        assert_reads(format!("{good}\n{broken}\n{good}\n"), json!([[1, 3], [2, null], [3, 3]]));
        assert_reads(format!("{broken}\n{good}\n"), json!([[1, null], [2, 3]]));
    }
    assert_reads(format!("[{good}, 7, {good},"), json!([[1, 3], [1, null], [1, 3], [null, null]]));
    assert_reads(r#"{"f": "x", "g": "y", "f": "y"}"#, json!([[1, null]]));
    for broken in ["\"y-x,y,", "x,y,0,0", "x", "x,\"y\"z,"] {
        assert_reads(format!("f,g,point\n{broken}\ny-x^3,y,\nx,y,\"0,0\"\n"), json!([[2, null], [3, 3], [4, 1]]));
    }
}

#[test]
fn tables_as_people_save_them() {
    let saved =
        "Bézout report;;\r\n\r\n Point ;G;F;Remarks\r\n(1, 0); y; \"y - (x-1)²\";\"a;\r\nb\"\r\n;;\r\n;y;y-x^5\r\n";
    let rows = json!([[4, 2], [7, 5]]);
    assert_reads(saved, rows.clone());
    assert_reads(saved.chars().map(|c| c as u8).collect::<Vec<_>>(), rows.clone());
    let tabs = format!("\u{feff}{}", saved.replace(';', "\t"));
    assert_reads(tabs.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), rows);
    assert_reads("f,point,g\ny-(x-1)^2,((2-1), 0),y\ng,f\n# note\ny,y-x^4\n", json!([[2, 2], [5, 4]]));
    assert_reads("#,f,g\n#1,y-x^2,y\n# 2,x,y\n", json!([[2, 2]]));
    assert_reads("f,g\n#x,y\nx,y\n", json!([[3, 1]]));
    assert_reads("| f | g |\n|---|---|\n| y-x^2 | y |\n", json!([[3, 2]]));
}

#[test]
fn bare_polynomials() {
    assert_reads(
        "# pairs\ny-x^2, y\n\ny2-x3;y\n(y-x^4, y)\n(x+y)^5\ty\nx\n",
        json!([[2, 2], [4, 3], [5, 4], [6, 5], [7, null]]),
    );
    assert_reads("y2-x3\n2y-3x2\n", json!([[1, 3]]));
    assert_reads("y2-x3,\ny", json!([[1, 3]]));
    assert_reads("sep=;\ny2-x3;y\n;\n", json!([[2, 3]]));
    assert_reads("[(x,\n y)]\n", json!([[1, 1]]));
    assert!(check("y2-x3\n2y-3x2\n").stdout.contains("read over QQ"));
    assert_reads("y2-x3,y", json!([[1, 3]]));
    assert_reads("[(-x^2 + y, y), (y^2 - x^3,\n  y),\n (x, y)]\n", json!([[1, 2], [1, 3], [3, 1]]));
    assert_reads("[(x+y)^2, y]\n", json!([[1, 2]]));
}

#[test]
fn what_may_be_something_else_is_not_read_as_a_pair() {
    for text in
        ["y-x2\n", "x2,y3x,y", "y^2 - x^3\n + x^4\n", "y-x^2 y\ny-x^3 y\n", "y-x^2 -y\ny-x^3 -y\n", "x\ny\nx2\ny2\n"]
    {
        let run = check(text);
        assert!(run.status == 2 && run.rows().iter().all(|row| row["error"].is_string()), "{text}: {run:?}");
    }
}

#[test]
fn a_file_without_queries_gives_one_error() {
    for content in ["", "f,g\n", "[]", "Dear reader,\nthis is prose, and no more.\n", "PK\x03\x04"] {
        let run = check(content);
        assert_eq!(
            (run.status, run.column("file"), run.column("line")),
            (2, json!(["in"]), json!([null])),
            "{content}"
        );
    }
}

#[test]
fn folders_standard_input_and_missing_files_keep_their_order() {
    let folder = Folder::new().with("d/b", "y-x^3,y").with("d/a/c", "y-x^2,y").with("d/.hidden", "?");
    let run = folder.feed(&["batch", "d", "missing", "-", "--json"], "y-x^4,y");
    assert_eq!((run.status, run.column("multiplicity")), (2, json!([2, 3, null, 4])));
}

#[test]
fn the_format_can_be_named() {
    let run = Folder::new().feed(&["batch", "-", "--json", "--input-format", "text"], "f,g\n");
    assert_eq!(run.column("multiplicity"), json!([1]));
}

#[test]
fn csv_cells_stay_text() {
    let ids = ["=1+1", "+a", "-2", "@b", "a;=2", "say \"hi\",\nthen", "plain"];
    let records: String = ids.map(|id| json!({"id": id, "f": "x", "g": "y"}).to_string() + "\n").concat();
    let run = Folder::new().feed(&["batch", "-", "--format", "csv"], &records);
    let mut table = csv::Reader::from_reader(run.stdout.as_bytes());
    let header = "file,line,id,multiplicity,seconds,warnings,error,quantity,value,iteration";
    assert_eq!(table.headers().unwrap(), header.split(',').collect::<Vec<_>>());
    let cells: Vec<_> = table.records().map(|row| row.unwrap()[2].to_owned()).collect();
    assert_eq!(cells, ["'=1+1", "'+a", "'-2", "'@b", "a;=2", "say \"hi\",\nthen", "plain"]);
}

/// On y = x², the second curve is x³(x − 1): three times at the origin, and once at (1, 1).
#[test]
fn a_right_answer_to_another_question_is_not_wrong() {
    let session = |query: &str, claim| check(format!("> ring r = QQ[x,y];\n> {query};\n{claim}\n"));
    let total = "vdim(std(ideal(y-x2, x*(x-1)*y)))";
    let run = session(total, 4);
    assert_eq!((run.status, run.column("multiplicity"), run.column("verdict")), (0, json!([4]), json!(["ok"])));
    assert!(run.stdout.contains("the multiplicity at the origin is 3"), "{run:?}");
    assert_eq!(session(total, 3).status, 1);
    let run = session("iMult(ideal(y-x2), ideal(y))", 0);
    assert_eq!((run.status, run.column("multiplicity"), run.column("verdict")), (2, json!([2]), json!(["unchecked"])));
}

#[test]
fn a_script_is_checked_against_its_saved_output() {
    let singular = "ring r=0,(x,y),ds;\nvdim(std(ideal(y-x2,y)));\nvdim(std(ideal(y-x3,y)));\n";
    let sage = "A.<x,y> = AffineSpace(QQ, 2)\nfor n in [2, 3]:\n    \
                print(Curve(y - x^n).intersection_multiplicity(Curve(y), A(0, 0)))\n";
    for script in [singular, sage] {
        let folder = Folder::new().with("script", script).with("printed", "2\r\n4\r\n");
        let run = folder.run(&["check", "script", "--with-output", "printed", "--json"]);
        assert_eq!((run.status, run.column("verdict")), (1, json!(["ok", "wrong"])), "{run:?}");
    }
}

#[test]
fn code_copied_from_a_web_page() {
    let ideal = "Ideal (y - x^2, y) of Multivariate Polynomial Ring in x, y over Rational Field\n";
    for text in [ideal, "ring r = 0,(x,y),ds; vdim(std(ideal(y - x2, y)));"] {
        assert_reads(text.replace(' ', "\u{a0}"), json!([[1, 2]]));
    }
}
