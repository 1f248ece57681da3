//! Questions about whole curves, and several of them at once.

use imult::{FileOptions, Options, Parser, Row, Verdict};

fn rows(text: &str, options: &FileOptions) -> Vec<Row> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    imult::check(&file, options).unwrap().collect()
}

fn shown(row: &Row) -> String {
    row.value().map_or_else(|_| "error".into(), ToString::to_string)
}

const WHOLE: [&str; 8] = [
    "singularities",
    "total_delta",
    "total_milnor",
    "total_tjurina",
    "is_irreducible",
    "is_absolutely_irreducible",
    "components",
    "genus",
];

/// A curve, its field, and its values in the order of [`WHOLE`].
const CURVES: [(&str, &str, &str); 16] = [
    // The lemniscate has a node at the origin and at each circular point, where the cardioid has cusps.
    ("(x^2+y^2)^2-x^2+y^2", "QQ", "3A1 3 3 3 true true 1 0"),
    ("(x^2+y^2-2*x)^2-4*x^2-4*y^2", "QQ", "3A2 3 6 6 true true 1 0"),
    ("(x^2+y^2-2*x)^2-x^2-y^2", "QQ", "A1+2A2 3 5 5 true true 1 0"),
    ("x^3*y+y^3*z+z^3*x", "QQ", "smooth 0 0 0 true true 1 3"),
    ("x+y", "QQ", "smooth 0 0 0 true true 1 0"),
    ("x^2+2*y^2", "QQ", "A1 1 1 1 true false 2 -1"),
    ("x^2+2*y^2", "CC", "A1 1 1 1 false false 2 -1"),
    ("x*y*z", "GF(2)", "3A1 3 3 3 false false 3 -2"),
    ("y^2-x^5", "QQ", "A4+E8 6 12 12 true true 1 0"),
    // Five concurrent lines, and a germ that is not quasi-homogeneous.
    ("x^5-y^5", "QQ", "[m=5,delta=10,r=5] 10 16 16 false false 5 -4"),
    ("x^5+y^5+x^2*y^2", "QQ", "T(2,5,5) 6 11 10 true true 1 0"),
    // Both derivatives of the cusp vanish on y = 0 in characteristic 3.
    ("y^2-x^3", "GF(3)", "A2 1 infinity 3 true true 1 0"),
    ("x^2*(y-1)", "QQ", "nonreduced infinity infinity infinity false false 2 error"),
    ("z^2*x", "QQ", "nonreduced infinity infinity infinity false false 2 error"),
    ("(x^2+y^2)^3*(x+1)^4*y^9", "GF(3)", "nonreduced infinity infinity infinity false false 4 error"),
    ("x-x+7", "QQ", "error error error error error error error error"),
];

#[test]
fn each_quantity_of_a_whole_curve() {
    for (f, field, values) in CURVES {
        let records = WHOLE.map(|name| format!(r#"{{"f": "{f}", "field": "{field}", "quantity": "{name}"}}"#));
        let found: Vec<_> = rows(&records.join("\n"), &FileOptions::default()).iter().map(shown).collect();
        assert_eq!(found.join(" "), values, "{f} over {field}");
    }
}

#[test]
fn a_sum_of_types_is_read_as_the_books_write_it() {
    let verdict = |f: &str, claim: &str| {
        let record = serde_json::json!({"f": f, "quantity": "singularities", "expected": claim});
        rows(&record.to_string(), &FileOptions::default())[0].verdict()
    };
    let limacon = CURVES[2].0;
    for claim in ["2A2 + A_1", "A2+A1+A2", "[A1, A2, A2]", r"$2\mathbf{A}_{2} \oplus A_1$", "A₁ + 2×A₂", "a1; 2*a2"]
    {
        assert_eq!(verdict(limacon, claim), Verdict::Ok, "{claim}");
    }
    for claim in ["A1+A2", "2A1+A2", "smooth", "non-reduced"] {
        assert_eq!(verdict(limacon, claim), Verdict::Wrong, "{claim}");
    }
    for claim in ["a node and two cusps", "A1+A2^2", "A1+", "3", "X9"] {
        assert_eq!(verdict(limacon, claim), Verdict::Unchecked, "{claim}");
    }
    for (f, _, values) in CURVES.iter().filter(|case| case.1 == "QQ" && !case.2.starts_with("error")) {
        assert_eq!(verdict(f, values.split(' ').next().unwrap()), Verdict::Ok, "{f}");
    }
}

#[test]
fn the_library_has_a_function_for_each() {
    let options = &Options::default();
    for (f, field, values) in CURVES.into_iter().filter(|case| case.1 != "CC") {
        let f = &Parser::over(field, options).unwrap().curve(f).unwrap();
        let found = [
            imult::singularities(f, options),
            imult::total_delta(f, options).map(|value| value.to_string()),
            imult::total_milnor(f, options).map(|value| value.to_string()),
            imult::total_tjurina(f, options).map(|value| value.to_string()),
            imult::is_irreducible(f, options).map(|value| value.to_string()),
            imult::is_absolutely_irreducible(f, options).map(|value| value.to_string()),
            imult::components(f, options).map(|value| value.to_string()),
        ];
        assert!(values.starts_with(&found.map(|value| value.unwrap_or("error".into())).join(" ")), "{f}");
    }
}

/// Sparse curves and products over small fields, among which many are singular, reducible or not reduced.
fn random_curves(count: usize) -> String {
    let mut state = 1_u64;
    let mut below = |bound: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) % bound
    };
    let mut text = String::from("f,field\n");
    for n in 0..count {
        let degrees = [&[4][..], &[5], &[2, 2], &[1, 3]][n % 4];
        let factors = degrees.iter().map(|&degree| {
            let terms = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j)));
            let terms = terms.map(|(i, j)| format!("{}*x^{i}*y^{j}*z^{}", below(5).saturating_sub(2), degree - i - j));
            format!("({})", terms.collect::<Vec<_>>().join("+"))
        });
        text += &format!("{},{}\n", factors.collect::<Vec<_>>().join("*"), ["GF(2)", "GF(3)", "QQ"][n % 3]);
    }
    text
}

#[test]
fn shared_work_gives_what_each_quantity_gives_alone() {
    let text = random_curves(120);
    let answers = |names: &[&str]| -> Vec<_> {
        rows(&text, &FileOptions::default().quantity(&names.join(",")))
            .iter()
            .map(|row| (shown(row), row.warnings()))
            .collect()
    };
    let mut names = WHOLE;
    for _ in 0..2 {
        let together = answers(&names);
        for (n, name) in names.iter().enumerate() {
            assert!(together[n..].iter().step_by(names.len()).eq(&answers(&[name])), "{name}");
        }
        names.reverse();
    }
}
