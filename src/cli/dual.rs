//! `imult dual F`: the curve of the tangent lines.

use clap::Args;

use super::answer::Object;
use super::failure::Status;
use super::options::{Common, curve_argument};
use crate::dual;

pub(super) const EXAMPLES: &str = "\
Examples:
  imult dual 'y^2 = x^3'                     4*x^3 + 27*y^2
  imult dual 'x^3 + y^3 + z^3' --json        a sextic, with its degree
  imult dual 'y*z - x^2' --field 'GF(2)'     a line: all tangents pass through one point

A point (x : y : z) of the dual is the tangent with the coefficients x, y and z. For an affine curve, z is 1.";

#[derive(Args)]
pub(super) struct Dual {
    /// A polynomial or an equation, such as 'y^2 = x^3', or @FILE to read one
    #[arg(allow_hyphen_values = true, value_parser = curve_argument)]
    f: String,
    #[command(flatten)]
    common: Common,
}

impl Dual {
    pub(super) fn run(&self) -> Status {
        self.common.run(|session| {
            let [f] = session.curves([&self.f])?;
            let found = dual(&f, &session.options())?;
            session.warn(Vec::from_iter(found.warning()));
            if !self.common.json {
                return Ok(format!("{}\n", found.curve()));
            }
            let mut object = Object::new();
            object.text("curve", &found.curve().to_string());
            object.add("degree", found.degree());
            object.add("variables", serde_json::Value::from(found.curve().variables()));
            object.add("lines", serde_json::Value::from(found.lines().map(ToString::to_string)));
            object.warnings(&session.warnings);
            Ok(object.finish())
        })
    }
}
