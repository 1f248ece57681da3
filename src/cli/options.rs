//! The arguments that several subcommands share.

use std::num::NonZeroUsize;
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::log;
use crate::arithmetic::factor::Builtin;
use crate::error::{Error, Result};
use crate::files::{self, Notation};
use crate::options::{Method, Options};
use crate::syntax::Dialect;

/// Two curves.
#[derive(Args)]
pub(super) struct Pair {
    /// A polynomial or an equation, such as 'y^2 = x^3', or @FILE to read one
    #[arg(required = true, allow_hyphen_values = true, value_parser = curve_argument)]
    f: Option<String>,
    /// The second curve
    #[arg(required = true, allow_hyphen_values = true, value_parser = curve_argument)]
    g: Option<String>,
}

impl Pair {
    /// The arguments as they were typed. They are absent only beside a subcommand, which has its own.
    pub(super) fn texts(&self) -> [&str; 2] {
        [&self.f, &self.g].map(|text| text.as_deref().unwrap_or_default())
    }
}

/// A curve may begin with `-`, but a word after `--` is a mistyped option.
pub(super) fn curve_argument(text: &str) -> Result<String, &'static str> {
    match text.strip_prefix("--") {
        Some(name) if name.chars().take_while(char::is_ascii_alphabetic).count() > 1 => Err("there is no such option"),
        _ => Ok(text.to_owned()),
    }
}

/// The argument itself, or the file that `@path` names.
fn definitions(argument: &str) -> Result<String> {
    let Some(path) = argument.strip_prefix('@') else { return Ok(argument.to_owned()) };
    files::read_text(Path::new(path)).map_err(|error| files::unreadable(path, error))
}

/// A point.
#[derive(Args)]
pub(super) struct At {
    /// The point: 1/2,3 or (a, a^2+1) or projective 0:1:0 [default: the origin]
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    pub(super) at: Option<String>,
}

/// How to read curves, what to compute with, and how to print.
#[derive(Args)]
pub(super) struct Common {
    /// The field: QQ, CC, GF(7), GF(9), Q(sqrt(2)), QQ[a]/(a^2+1), or QQ(t) with a parameter [default: QQ]
    #[arg(long)]
    field: Option<String>,
    /// The variables in order, such as u,v [default: x,y,z, or the names in natural order]
    #[arg(long)]
    vars: Option<String>,
    /// The letters that are parameters, such as a,b: gives the generic value, and where it fails
    #[arg(long, value_name = "NAMES")]
    parameters: Option<String>,
    /// Definitions that the curves may use, such as 'z[0] = x; z[n+1] = z[n]^2 + y', or @FILE to read them
    #[arg(long = "let", value_name = "TEXT", value_parser = definitions)]
    definitions: Vec<String>,
    /// Whose rules to read polynomials by
    #[arg(long, ignore_case = true, default_value = "auto", value_parser = one_of::<Dialect, _>(["auto", "singular", "sage"]))]
    dialect: Dialect,
    /// What factors and multiplies; auto is FLINT where it is compiled in
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    backend: BackendName,
    /// The time allowed for one query
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(super) timeout: Option<Duration>,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N")]
    pub(super) jobs: Option<NonZeroUsize>,
    /// Say which route answered and what it spent (info), or how each turn went (debug)
    #[arg(long, value_enum, ignore_case = true, value_name = "LEVEL")]
    log: Option<log::Level>,
    /// Print one JSON object a line
    #[arg(long)]
    pub(super) json: bool,
}

impl Common {
    /// How text is read, with `at` as the point.
    pub(super) fn notation(&self, at: Option<&At>) -> Notation {
        Notation {
            field: self.field.clone(),
            vars: self.vars.clone(),
            parameters: self.parameters.clone(),
            point: at.and_then(|at| at.at.clone()),
            definitions: (!self.definitions.is_empty()).then(|| self.definitions.join("\n")),
            dialect: self.dialect,
            ..Notation::default()
        }
    }

    /// The library's options, short of the timeout.
    pub(super) fn options(&self) -> Result<Options> {
        if let Some(level) = self.log {
            log::start(level);
        }
        if let Some(jobs) = self.jobs.filter(|jobs| jobs.get() > 1) {
            // More threads than cores gain nothing, and the default pool serves if these cannot be had.
            let cores = std::thread::available_parallelism().unwrap_or(jobs);
            let _ = rayon::ThreadPoolBuilder::new().num_threads(jobs.min(cores).get()).build_global();
        }
        let options = Options::default().parallel(self.jobs != Some(NonZeroUsize::MIN));
        match self.backend {
            BackendName::Auto => Ok(options),
            BackendName::Builtin => Ok(options.backend(Builtin)),
            #[cfg(feature = "flint")]
            BackendName::Flint => Ok(options.backend(crate::arithmetic::factor::Flint)),
            #[cfg(not(feature = "flint"))]
            BackendName::Flint => Err(Error::Unsupported(
                "this build has no FLINT: run `scripts/install` in the source folder, or \
                 `cargo install --features flint --path .`, or use `--backend builtin`"
                    .into(),
            )),
        }
    }
}

/// How a multiplicity is computed.
#[derive(Args, Clone, Copy)]
pub(super) struct Methods {
    /// The algorithm
    #[arg(long, ignore_case = true, default_value = "blowup")]
    #[arg(value_parser = one_of::<Method, _>(["blowup", "fulton", "resultant", "puiseux"]))]
    pub(super) method: Method,
    /// Recompute by an independent method, which gets the timeout again, or ten seconds
    #[arg(long)]
    pub(super) verify: bool,
}

/// Accepts these names of a library type, in any letter case.
pub(super) fn one_of<T, const N: usize>(names: [&'static str; N]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.to_lowercase().parse())
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum BackendName {
    #[default]
    Auto,
    Flint,
    Builtin,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    // Longer than any run, and short enough to add to an instant.
    const LONGEST: f64 = 1e9;
    match text.strip_suffix('s').unwrap_or(text).parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.min(LONGEST))),
        _ => Err("expected a positive number of seconds, such as 10 or 0.5"),
    }
}
