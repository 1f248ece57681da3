//! `--plot` and `--window` as users type them, and the gallery.

use std::path::Path;
use std::process::Command;

use crate::checked;

/// The exit status, what was printed to both streams, and the picture.
fn plot(arguments: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plot.svg");
    let run = Command::new(env!("CARGO_BIN_EXE_imult")).args(arguments).arg("--plot").arg(&path).output().unwrap();
    let printed = String::from_utf8([run.stdout, run.stderr].concat()).unwrap();
    (run.status.code().unwrap(), printed, std::fs::read_to_string(path).unwrap_or_default())
}

#[test]
fn singularity_draws_with_and_without_all() {
    for (option, label) in [("--all", "A1, isolated"), ("--json", "P: A1, isolated")] {
        let (status, _, svg) = plot(&["singularity", "y^2 = x^3 - x^2", option, "--window", "-1/2:2.5,-2:2"]);
        let panel = &checked(&svg).panels[0];
        assert_eq!((status, panel.label_at([0.0; 2])), (0, Some(label)));
        assert!((panel.pixel([-0.5, 0.0])[0] - panel.frame[0][0]).abs() < 0.3);
    }
}

#[test]
fn a_picture_that_fails_costs_no_result() {
    let cases = [
        ("--field=GF(7)", "finite field"),
        ("--window=1:1.00000000000001", "too narrow"),
        ("--window=0:1e200", "1e100"),
    ];
    for (option, cause) in cases {
        let (status, printed, svg) = plot(&["singularity", "y^2 = x^3", option]);
        assert!(status == 2 && printed.contains(cause) && printed.contains("A2") && svg.is_empty(), "{printed}");
    }
}

#[test]
fn a_bad_window_is_explained() {
    for (window, cause) in
        [("0,1,0,1", "such as -2:2,0:1"), ("2:1", "lower number"), ("0:nan", "`nan` is not"), ("0:1/0", "`1/0`")]
    {
        let (status, printed, _) = plot(&["points", "x", "y", "--window", window]);
        assert!(status == 2 && printed.contains(cause), "{printed}");
    }
}

#[test]
fn the_caption_gives_the_generator_and_the_chart() {
    let (_, _, svg) = plot(&["points", "x^2 + y^2 = a*z^2", "y", "--field", "QQ[a]/(a^2 - 2)"]);
    let picture = checked(&svg);
    assert!(picture.caption.contains("Drawn for z = 1, a ≈ 1.41421."), "{}", picture.caption);
    assert_eq!(picture.panels[0].label_at([2_f64.powf(0.25), 0.0]), Some("1"));
}

#[test]
fn the_gallery_shows_what_its_commands_draw() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    // The published crate has no scripts.
    let Ok(list) = std::fs::read_to_string(root.join("scripts/gallery.txt")) else { return };
    for line in list.lines().filter(|line| !line.starts_with('#')) {
        let parts = line.split('\'').enumerate();
        let words: Vec<_> = parts
            .flat_map(|(n, part)| if n % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
            .collect();
        let stored = std::fs::read_to_string(root.join(format!("docs/images/gallery/{}.svg", words[0]))).unwrap();
        let [stored, drawn] = [stored, plot(&words[1..]).2].map(|svg| checked(&svg));
        // The last digits of a path may differ between machines.
        let summary = |picture: &crate::Picture| {
            let mut texts: Vec<_> = picture.texts.iter().map(|text| text.content.clone()).collect();
            texts.sort();
            texts
        };
        assert_eq!(summary(&stored), summary(&drawn), "run scripts/gallery: {}", words[0]);
    }
}
