//! `imult genus F`: the geometric genus.

use clap::Args;

use super::answer::Object;
use super::failure::Status;
use super::options::{Common, curve_argument};
use super::points::list;
use super::session::family::{self, Ask, Role};
use crate::genus;

pub(super) const EXAMPLES: &str = "\
Examples:
  imult genus 'y^2 = x^5 - 1'                          2
  imult genus 'x^3*y + y^3*z + z^3*x'                  Klein's quartic: 3
  imult genus 'y^3 + y = x^4' --field 'GF(9)' --json   with the degree, delta and components
  imult genus 'y^2 = x*(x-1)*(x-t)' --parameters t     1, but 0 where t = 0 and where t = 1

For a curve with r components over the algebraic closure, the number is the sum of their genera
less r - 1, as in Singular, and a warning lists them.";

#[derive(Args)]
pub(super) struct Genus {
    /// A polynomial or an equation, such as 'y^2 = x^3', or @FILE to read one
    #[arg(allow_hyphen_values = true, value_parser = curve_argument)]
    f: String,
    #[command(flatten)]
    common: Common,
}

impl Genus {
    pub(super) fn run(&self) -> Status {
        self.common.run(|session| {
            if let Some(family) = session.family(&[&self.f], None)? {
                return Ok(family::report(&family, &[Ask::new("genus", "genus", "genus", Role::Needed)], session)?);
            }
            let [f] = session.curves([&self.f])?;
            let found = genus(&f, &session.options())?;
            session.warn(Vec::from_iter(found.warning()));
            let output =
                if self.common.json { json(&found, &session.warnings) } else { format!("{}\n", found.genus()) };
            Ok(output.into())
        })
    }
}

fn json(found: &crate::Genus, warnings: &[String]) -> String {
    let components = found.components().iter().map(|orbit| {
        let mut object = Object::new();
        object.add("count", orbit.count());
        object.add("degree", orbit.degree());
        object.add("genus", orbit.genus());
        object
    });
    let mut object = Object::new();
    object.add("genus", found.genus());
    object.add("arithmetic_genus", found.arithmetic_genus());
    object.add("degree", found.degree());
    object.add("delta", found.delta());
    object.add("components", list(components));
    object.warnings(warnings);
    object.finish()
}
