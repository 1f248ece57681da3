//! `imult explain F [G]`: the blowups behind a multiplicity, or those that resolve one curve.

use clap::Args;

use super::failure::Status;
use super::options::{At, Common, curve_argument, one_of};
use super::session::Session;
use crate::families::Member;
use crate::files::Fault;
use crate::syntax::elem_text;
use crate::{Curve, Point, TreeFormat, explain, explain_resolution};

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
            let (curves, point) = self.curves(session)?;
            Ok(match &curves[..] {
                [f, g] => explain(f, g, &point, &session.options())?.render(format),
                _ => explain_resolution(&curves[0], &point, &session.options())?.render(format),
            })
        })
    }

    /// The curves and the point. A family is shown by one of its members, which a warning names.
    fn curves(&self, session: &mut Session) -> Result<(Vec<Curve>, Point), Fault> {
        let texts: Vec<_> = [&self.f].into_iter().chain(&self.g).map(String::as_str).collect();
        let Some(family) = session.family(&texts, Some(&self.at))? else {
            return session.curve_list_at(&texts, &self.at);
        };
        let (Member { curves, point }, values) = family.example(&session.options())?;
        let named = family.parameters().iter().zip(&values);
        let named: Vec<_> = named.map(|(name, value)| format!("{name} = {}", elem_text(value, &point.field))).collect();
        if !named.is_empty() {
            session.warn(vec![format!(
                "this is the member {}, which has the blowups of the generic one",
                named.join(", ")
            )]);
        }
        Ok((curves, point))
    }
}
