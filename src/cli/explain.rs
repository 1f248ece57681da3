//! `imult explain F [G]`: the blowups behind a multiplicity, or those that resolve one curve.

use clap::Args;

use super::failure::Status;
use super::options::{At, Common, curve_argument, one_of};
use crate::{TreeFormat, explain, explain_resolution};

pub(super) const EXAMPLES: &str = "\
Examples:
  imult explain 'y^2 - x^3' 'y^2 - x^3 - x^4'
  imult explain 'y^2 - x^5'                            the resolution of one curve
  imult explain 'y - x^2' 'y' --format svg > blowups.svg
  imult explain 'y - x^2' 'y' --format dot | dot -Tpng > tree.png";

#[derive(Args)]
pub(super) struct Explain {
    /// A polynomial or an equation, such as 'y^2 = x^3', or @FILE to read one
    #[arg(allow_hyphen_values = true, value_parser = curve_argument)]
    f: String,
    /// The second curve; without one, the blowups resolve the first
    #[arg(allow_hyphen_values = true, value_parser = curve_argument)]
    g: Option<String>,
    #[command(flatten)]
    at: At,
    /// How to write the tree; svg draws the real curves in each blowup
    #[arg(long, ignore_case = true, default_value_t, conflicts_with = "json")]
    #[arg(value_parser = one_of::<TreeFormat, _>(["text", "json", "dot", "latex", "svg"]))]
    format: TreeFormat,
    #[command(flatten)]
    common: Common,
}

impl Explain {
    pub(super) fn run(mut self) -> Status {
        // The two spellings mean the same, down to errors as JSON objects.
        self.common.json |= self.format == TreeFormat::Json;
        let format = if self.common.json { TreeFormat::Json } else { self.format };
        self.common.run(|session| {
            let Some(g) = &self.g else {
                let ([f], point) = session.curves_at([&self.f], &self.at)?;
                return Ok(explain_resolution(&f, &point, &session.options())?.render(format));
            };
            let ([f, g], point) = session.curves_at([&self.f, g], &self.at)?;
            Ok(explain(&f, &g, &point, &session.options())?.render(format))
        })
    }
}
