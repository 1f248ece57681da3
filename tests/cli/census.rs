//! Several quantities at once, and `--tally`.

use serde_json::json;

use crate::Folder;

/// A cusp, a smooth cubic, a cusp at infinity, a double line and a mistake.
fn cubics() -> Folder {
    Folder::new().with("in", "y^2-x^3\ny^2-x^3-1\ny-x^3\nx^2*y\ny^2-\n")
}

const CENSUS: [&str; 4] = ["batch", "in", "--quantity", "singularities,genus"];

fn census(further: &[&str]) -> crate::Run {
    cubics().run(&[&CENSUS[..], further].concat())
}

#[test]
fn quantities_stand_side_by_side_in_text_and_csv() {
    let run = census(&[]);
    let table = "\
query  singularities     genus  id
in:1              A2         0
in:2          smooth         1
in:3              A2         0
in:4      nonreduced     error
in:5           error     error
";
    assert_eq!((run.stdout.as_str(), run.status), (table, 2));
    assert_eq!(run.stderr.matches("error:").count(), 2, "{run:?}");
    let csv = census(&["--format", "csv"]).stdout;
    let rows: Vec<_> = csv::Reader::from_reader(csv.as_bytes()).into_records().map(Result::unwrap).collect();
    assert!(csv.starts_with("file,line,id,singularities,genus,warnings,error\nin,1,,A2,0,,\n"), "{csv}");
    assert!(rows.len() == 5 && rows[3][6].starts_with("genus: the curve has the repeated"), "{csv}");
}

#[test]
fn json_has_a_row_for_each_and_a_shard_takes_whole_records() {
    let run = census(&["--json", "--shard", "2/2"]);
    assert_eq!(run.column("line"), json!([2, 2, 4, 4]));
    assert_eq!(run.column("value"), json!(["smooth", 1, "nonreduced", null]));
}

#[test]
fn a_script_is_still_filtered_and_a_records_own_quantity_is_still_told() {
    let script = "LIB \"sing.lib\"; ring r = 0,(x,y),ds;\nmilnor(y2-x3);\ntjurina(y2-x4);\nvdim(std(ideal(x,y)));\n";
    let folder = Folder::new().with("script", script).with("own", "f,quantity\ny^2-x^7,delta\n");
    let csv = |file| folder.run(&["batch", file, "--quantity", "milnor,tjurina", "--format", "csv"]).stdout;
    assert!(csv("script").starts_with("file,line,id,multiplicity,") && csv("script").lines().count() == 3);
    assert!(csv("own").contains("`delta`, which has no column here; it is 3"));
}

#[test]
fn a_tally_counts_each_combination() {
    let run = census(&["--tally"]);
    let table = "\
count  singularities  genus
    2             A2      0
    1          error  error
    1     nonreduced  error
    1         smooth      1
";
    assert_eq!((run.stdout.as_str(), run.status), (table, 2));
    assert_eq!(census(&["--tally", "--json"]).rows()[0], json!({"singularities": "A2", "genus": 0, "count": 2}));
    assert!(census(&["--tally", "--format", "csv"]).stdout.starts_with("count,singularities,genus\n2,A2,0\n"));
    let folder = cubics();
    assert_eq!(folder.run(&[&CENSUS[..], &["--tally", "--output", "out.csv"]].concat()).stdout, table);
    assert_eq!(folder.read("out.csv").lines().count(), 6);
}
