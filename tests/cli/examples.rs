//! The `console` examples of the README and of the manual print what they show.

use std::path::Path;

#[test]
fn the_documented_examples_hold() {
    trycmd::TestCases::new().register_bin("imult", Path::new(crate::IMULT)).case("README.md").case("docs/**/*.md");
}
