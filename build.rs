//! Records which FLINT is linked, for `--version` and benchmark reports.

use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_FLINT").is_none() {
        return;
    }
    let include = env::var_os("DEP_FLINT_INCLUDE_DIR").unwrap_or_default();
    let define = |header: &str, name: &str| {
        let text = fs::read_to_string(Path::new(&include).join("flint").join(header)).ok()?;
        let prefix = format!("#define {name} ");
        text.lines().find_map(|line| Some(line.strip_prefix(&prefix)?.trim().trim_matches('"').to_owned()))
    };
    let description = match (define("flint.h", "FLINT_VERSION"), define("flint-config.h", "FLINT_HAVE_FFT_SMALL")) {
        (Some(version), Some(flag)) if flag == "1" => format!("FLINT {version} with fft_small"),
        (Some(version), _) => format!("FLINT {version} without fft_small"),
        (None, _) => "FLINT of unknown version".to_owned(),
    };
    println!("cargo::rustc-env=IMULT_FLINT={description}");
}
