//! The `console` examples of the README and of the page on the command line print what they show.

use std::path::Path;

#[test]
fn the_documented_examples_hold() {
    let cases = trycmd::TestCases::new();
    cases.register_bin("imult", Path::new(crate::IMULT)).case("README.md");
    for page in ["command-line", "explain", "methods", "points", "singularity"] {
        cases.case(format!("docs/{page}.md"));
    }
}
