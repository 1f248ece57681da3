//! `imult parametrize F`: rational functions that run through a curve of genus 0.

use clap::Args;

use super::answer::Object;
use super::failure::Status;
use super::options::{Common, curve_argument};
use crate::parametrize;

pub(super) const EXAMPLES: &str = "\
Examples:
  imult parametrize 'y^2 = x^3 + x^2'                        x = t^2 - 1, y = t^3 - t
  imult parametrize 'x^2 + y^2 = 3'                          over a quadratic field, and why
  imult parametrize '(x^2 + y^2)^2 = x^2 - y^2' --field 'GF(7)' --json

The curve must be absolutely irreducible, of genus 0. Almost every point belongs to just one value of t.
A homogeneous equation in three variables gets three polynomials.";

#[derive(Args)]
pub(super) struct Parametrize {
    /// A polynomial or an equation, such as 'y^2 = x^3', or @FILE to read one
    #[arg(allow_hyphen_values = true, value_parser = curve_argument)]
    f: String,
    #[command(flatten)]
    common: Common,
}

impl Parametrize {
    pub(super) fn run(&self) -> Status {
        self.common.run(|session| {
            let [f] = session.curves([&self.f])?;
            let found = parametrize(&f, &session.options())?;
            if !self.common.json {
                let field = found.reason().map(|reason| format!("over {}: {reason}\n", found.field()));
                return Ok(format!("{found}\n{}", field.unwrap_or_default()));
            }
            let mut object = Object::new();
            object.text("field", &found.field().to_string());
            object.text("parameter", found.parameter());
            ["x", "y", "z"].iter().zip(found.coordinates()).for_each(|(key, value)| object.text(key, &value));
            object.add("reason", serde_json::Value::from(found.reason()));
            object.add("is_field_minimal", found.is_field_minimal());
            object.warnings(&session.warnings);
            Ok(object.finish())
        })
    }
}
