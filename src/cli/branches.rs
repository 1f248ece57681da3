//! `imult branches F`: each branch at a point, and how the branches meet.

use std::time::Instant;

use clap::Args;

use super::failure::Status;
use super::options::{At, Common, curve_argument, one_of};
use super::session::family::{self, Ask, Role};
use crate::{TreeFormat, branches};

pub(super) const EXAMPLES: &str = "\
Examples:
  imult branches 'y^2 = x^2 + x^3'                          the two branches of a node
  imult branches '(y^2 - x^3)^2 = x^7' --terms 12           longer series
  imult branches 'y^2 = x^5' --at 0:1:0 --field 'GF(3)'     at infinity, in characteristic 3
  imult branches 'x*(y^2 - x^3)' --format svg > graph.svg   the dual graph of the resolution";

#[derive(Args)]
pub(super) struct Branches {
    /// A polynomial or an equation, such as 'y^2 = x^3', or @FILE to read one
    #[arg(allow_hyphen_values = true, value_parser = curve_argument)]
    f: String,
    #[command(flatten)]
    at: At,
    /// How many powers of t to give, after the terms that resolve the singularity
    #[arg(long, value_name = "N", default_value_t = crate::Branches::DEFAULT_TERMS)]
    terms: u64,
    /// text and json list the branches; dot, latex and svg draw the dual graph of the resolution
    #[arg(long, ignore_case = true, default_value_t, conflicts_with = "json")]
    #[arg(value_parser = one_of::<TreeFormat, _>(["text", "json", "dot", "latex", "svg"]))]
    format: TreeFormat,
    #[command(flatten)]
    common: Common,
}

impl Branches {
    pub(super) fn run(mut self) -> Status {
        // The two spellings mean the same, down to errors as JSON objects.
        self.common.json |= self.format == TreeFormat::Json;
        self.common.run(|session| {
            if (self.common.json || self.format == TreeFormat::Text)
                && let Some(family) = session.family(&[&self.f], Some(&self.at))?
            {
                let asks = ["branches", "semigroups"].map(|name| Ask::new(name, name, name, Role::Needed));
                return Ok(family::report(&family, &asks, session)?);
            }
            let ([f], point) = session.curves_at([&self.f], &self.at)?;
            // The graph shows no series.
            let terms = if self.common.json || self.format == TreeFormat::Text { self.terms } else { 0 };
            let start = Instant::now();
            let found = branches(&f, &point, terms, &session.options())?;
            let seconds = start.elapsed().as_secs_f64();
            if !self.common.json {
                return Ok(found.render(self.format).into());
            }
            let mut object = found.json();
            object["seconds"] = seconds.into();
            if !session.warnings.is_empty() {
                object["warnings"] = session.warnings.clone().into();
            }
            Ok(format!("{object}\n").into())
        })
    }
}
