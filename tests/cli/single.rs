//! `imult F G`, and `imult QUANTITY F`.

use crate::{Folder, imult};

#[track_caller]
fn assert_prints(arguments: &[&str], answer: &str) {
    let run = imult(arguments);
    assert_eq!((run.status, run.stdout.as_str(), run.stderr.as_str()), (0, format!("{answer}\n").as_str(), ""));
}

#[track_caller]
fn assert_fails(arguments: &[&str], status: i32, message: &str) {
    let run = imult(arguments);
    assert!(run.status == status && run.stdout.is_empty() && run.stderr.contains(message), "{run:?}");
}

#[test]
fn prints_the_answer_and_nothing_else() {
    assert_prints(&["y^2-x^3", "y^2-x^3-x^2"], "4");
    assert_prints(&["x*y", "x*(x+y)"], "infinity");
    assert_prints(&["y - x^2", "y - x^3", "--at", "0:1:0"], "3");
    assert_prints(&["x^2+y", "x^2-6*y", "--field", "GF(7)"], "infinity");
    assert_prints(&["v-u^2", "v-1", "--vars", "v,u", "--at", "1,-1"], "1");
    let run = imult(&["y-2x^2", "y-4*x^2", "--dialect", "singular", "--backend", "builtin"]);
    assert!(run.stdout == "infinity\n" && run.stderr.starts_with("warning: "), "{run:?}");
}

#[test]
fn curves_and_points_may_begin_with_a_minus_on_either_side_of_options() {
    assert_prints(&["-x^2+y", "-y"], "2");
    assert_prints(&["--at", "-1,0", "-(x+1)^3+y", "-y"], "3");
    assert_prints(&["-(x+1)^3+y", "--at=-1,0", "-2*y", "--field", "GF(5)"], "3");
    assert_prints(&["--", "-h", "-h+V^2"], "2");
}

#[test]
fn options_may_precede_a_subcommand() {
    let run = Folder::new().feed(&["--field", "GF(2)", "--json", "batch", "-"], "y-x^2, y+x^2+x^5\n");
    assert_eq!(run.rows()[0]["multiplicity"], 5);
}

#[test]
fn reads_a_curve_from_a_file() {
    let folder = Folder::new().with("f.txt", "\u{feff}y^2\r\n  - x^3\r\n");
    assert_eq!(folder.run(&["@f.txt", "y"]).stdout, "3\n");
    assert!(folder.run(&["f.txt", "y"]).stderr.contains("write @f.txt"));
    assert_fails(&["@missing", "y"], 2, "cannot read missing");
}

#[test]
fn json_has_the_answer_or_the_error() {
    let row = &imult(&["y-x^2", "y", "--json"]).rows()[0];
    assert!(row["multiplicity"] == 2 && row["seconds"].as_f64().is_some_and(|seconds| seconds > 0.0));
    let run = imult(&["y-", "y", "--json"]);
    assert!(run.status == 2 && run.rows()[0]["error"].is_string() && run.rows()[0].get("multiplicity").is_none());
}

#[test]
fn a_syntax_error_has_a_caret_under_the_place() {
    let padding = "+x^2".repeat(2_000);
    let run = imult(&["y", &format!("y{padding}+$x{padding}")]);
    let lines: Vec<_> = run.stderr.lines().collect();
    let shown = lines.iter().position(|line| line.contains("+$x")).unwrap();
    assert_eq!(lines[shown].find('$'), lines[shown + 1].find('^'), "{}", run.stderr);
    assert!(run.status == 2 && lines[0].contains("in G") && run.stderr.len() < 600 && !run.stderr.contains('\x1b'));
}

#[test]
fn bad_usage_is_status_2() {
    assert_fails(&["x"], 2, "<G>");
    assert_fails(&["chek", "results"], 2, "check");
    assert_fails(&["--jsno", "x", "y"], 2, "no such option");
    assert_fails(&["x", "y", "--timeout", "0"], 2, "positive number");
    assert_fails(&["x", "y", "--field", "GF(6)"], 2, "field");
    assert_fails(&["batch", "-", "--shard", "0/2"], 2, "K from 1 to N");
}

#[test]
fn a_word_in_the_place_of_a_command_is_no_curve() {
    for word in ["factor", "gcd", "solve", "mu", "is_nice", "newton-polygon"] {
        assert_fails(&[word, "x^2-1"], 2, &format!("there is no command `{word}`"));
    }
    assert_fails(&["factor"], 2, "imult --help");
    assert_fails(&["--field", "GF(7)", "--json", "milnr", "y^2-x^3"], 2, "did you mean `imult milnor`?");
    for (f, g) in [("x", "y"), ("u", "v"), ("alpha", "beta"), ("time", "space-time^2"), ("(factor)", "x"), ("u-v", "u")]
    {
        assert_eq!(imult(&[f, g]).stdout, "1\n", "{f}");
    }
    assert_prints(&["xy", "x+y"], "2");
    assert_prints(&["y2", "x3"], "6");
    assert_eq!(imult(&["--vars", "rate,cost", "rate", "cost"]).stdout, "1\n");
}

#[test]
fn a_quantity_is_a_command() {
    assert_prints(&["milnor", "y^2-x^5"], "4");
    assert_prints(&["--at", "-1,0", "Type", "-(x+1)^3+y^2"], "A2");
    assert_prints(&["tjurina", "y^2-x^3", "--field", "GF(3)"], "3");
    assert_prints(&["milnor", "y^2-x^3+x^2", "--at", "affine"], "2");
    assert_prints(&["is-smooth", "x^3+y^3=1"], "true");
    assert_prints(&["intersection_multiplicity", "y^2-x^3", "-y", "--method", "fulton"], "3");
    assert_eq!(Folder::new().with("f.txt", "y^3\n-x^4\n").run(&["delta", "@f.txt"]).stdout, "3\n");
    assert_eq!(imult(&["milnor", "(1/t,1/t^2)"]).stderr, "");
    assert!(imult(&["milnor", "[x^3,0]"]).stderr.starts_with("warning: two polynomials [f, h]"));
    assert_fails(&["milnor", "x", "y"], 2, "takes one curve");
    for arguments in [&["delta", "x^2-delta^3"][..], &["delta", "gamma", "--vars", "delta,gamma"]] {
        assert!(imult(arguments).stderr.contains("for a curve, write '(delta)'"), "{arguments:?}");
    }
    assert_fails(&["genus", "(x+y+x*y+x^2)^300 + 1", "--timeout", "0.001"], 3, "time limit");
    assert!(imult(&["--help"]).stdout.contains("log_canonical_threshold"));
    assert!(imult(&["generate", "man"]).stdout.contains("log_canonical_threshold"));
}

#[test]
fn a_quantity_prints_the_row_of_batch() {
    for (quantity, curve) in [("milnor", "y^2-x^3-t*x^2"), ("semigroup", "y^3-x^5")] {
        let options = ["--parameters", "t", "--json"];
        let batch = Folder::new().feed(&[&["batch", "-", "--quantity", quantity], &options[..]].concat(), curve);
        let [mut listed, mut alone] =
            [batch, imult(&[&[quantity, curve], &options[..]].concat())].map(|run| run.rows()[0].clone());
        for key in ["file", "line", "seconds"] {
            listed.as_object_mut().unwrap().remove(key);
            alone.as_object_mut().unwrap().remove(key);
        }
        assert!(alone == listed && alone.get("value").is_some(), "{alone} {listed}");
    }
}

#[test]
fn parameters_are_suggested_only_where_they_are_taken() {
    let commands: [&[&str]; 10] = [
        &["genus"],
        &["branches"],
        &["colength"],
        &["delta"],
        &["milnor"],
        &["singularity"],
        &["singularity", "--all"],
        &["points", "y"],
        &["explain", "y"],
        &["y"],
    ];
    for command in commands {
        for (curve, letters) in [("y^2-x^3-a*x^2", "a"), ("y^2-x^3-a*b*x^2", "a,b"), ("y^2-pi*x^3", "pi")] {
            let said = imult(&[command, &[curve]].concat());
            let works = imult(&[command, &[curve, "--parameters", letters]].concat()).status == 0;
            assert!(said.status == 2 && said.stderr.contains("--parameters") == works, "{command:?} {said:?}");
        }
    }
}

#[test]
fn a_limit_is_status_3() {
    assert_fails(&["points", "(x+y+1)^1000000 + x", "y"], 3, "expansion limit");
    assert_fails(&["(1+x+y^2+x^2)^3000 - 1", "(1+x+y^2+x^2)^3001 - 1", "--timeout", "0.001"], 3, "time limit");
}

/// Reading a pipe that stays open is a call that no cooperative timeout can end.
#[cfg(unix)]
#[test]
fn the_timeout_holds_inside_one_long_call() {
    let folder = Folder::new();
    let mut child = folder.command(&["@/dev/stdin", "y", "--timeout", "0.05"]).spawn().unwrap();
    let _open = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn says_which_backends_there_are() {
    let version = imult(&["--version"]).stdout;
    assert_eq!(version.contains("backends: flint"), cfg!(feature = "flint"), "{version}");
    if cfg!(feature = "flint") {
        assert_prints(&["y-x^2", "y", "--backend", "flint"], "2");
    } else {
        assert_fails(&["y-x^2", "y", "--backend", "flint"], 2, "scripts/install");
    }
}

#[test]
fn the_log_shows_the_same_routes_and_work_on_every_run() {
    let record = "(y^2-2*x^3+x^2*y^2)^2*(1+y)+x^41, (y^2-2*x^3+x^2*y^2)^3+x^40+y^50\n";
    let log =
        |copies| Folder::new().feed(&["batch", "-", "--json", "--jobs", "1", "--log", "debug"], &record.repeat(copies));
    let turns = |run: crate::Run| -> Vec<String> {
        run.stderr.lines().filter(|line| line.contains(" spent ")).map(str::to_owned).collect()
    };
    let once = turns(log(1));
    assert!(once[0].starts_with("debug: walk has spent ") && once[once.len() - 1].starts_with("info: "), "{once:?}");
    assert_eq!(turns(log(2)), [once.clone(), once].concat());
}

#[test]
fn each_method_is_verified_by_another() {
    for method in ["blowup", "fulton", "resultant", "puiseux"] {
        let run = imult(&["y^2-x^3", "y^2-x^3-x^2", "--method", method, "--verify", "--json"]);
        let row = &run.rows()[0];
        assert!(row["multiplicity"] == 4 && row["second_multiplicity"] == 4 && row["second_method"] != method);
        assert!(run.status == 0 && row["verification"] == "agrees" && run.stderr.starts_with("verified by"));
    }
    let run = Folder::new().feed(&["check", "-", "--verify", "--format", "csv"], "f,g,expected\ny-x^2,y,2\n");
    assert!(run.stdout.contains("verdict,verification,") && run.stdout.contains(",2,ok,agrees,"), "{run:?}");
}
