//! `imult flexes F`: each flex, with its order of contact.

use clap::Args;
use serde_json::Value;

use super::answer::Object;
use super::failure::Status;
use super::options::{Common, curve_argument};
use super::points::{add_place, list, place};
use crate::{Curve, Options, Result, flexes};

pub(super) const EXAMPLES: &str = "\
Examples:
  imult flexes 'y^2 = x^3 + 1'                     the nine flexes of a cubic
  imult flexes '(x^2 + y^2)^2 = x^2 - y^2'         each branch of each node is one
  imult flexes 'y^3 + y = x^4' --field 'GF(3)'     the generic contact is 3

The contact is how often the tangent meets the branch. It is 3 at an ordinary flex.";

#[derive(Args)]
pub(super) struct Flexes {
    /// A polynomial or an equation, such as 'y^2 = x^3', or @FILE to read one
    #[arg(allow_hyphen_values = true, value_parser = curve_argument)]
    f: String,
    #[command(flatten)]
    common: Common,
}

impl Flexes {
    pub(super) fn run(&self) -> Status {
        self.common.run(|session| {
            let [f] = session.curves([&self.f])?;
            let found = flexes(&f, &session.options())?;
            Ok(if self.common.json { json(&found, &session.warnings) } else { text(&found, &f, || session.options())? })
        })
    }
}

fn json(found: &crate::Flexes, warnings: &[String]) -> String {
    let orbits = found.orbits().iter().map(|(orbit, flex)| {
        let mut object = Object::new();
        object.add("degree", orbit.degree());
        object.add("contact", flex.contact());
        object.add("multiplicity", flex.multiplicity());
        object.add("generic_contact", flex.generic_contact());
        add_place(&mut object, orbit);
        object
    });
    let parts = found.generic_contacts().iter().map(|(curve, contact)| {
        let mut object = Object::new();
        object.text("curve", &curve.to_string());
        object.add("contact", contact);
        object
    });
    let mut object = Object::new();
    object.add("orbits", list(orbits));
    object.add("count", found.count());
    object.add("generic_contacts", list(parts));
    object.add("lines", Value::from(found.lines().map(Curve::to_string)));
    object.warnings(warnings);
    object.finish()
}

fn text(found: &crate::Flexes, plane: &Curve, options: impl Fn() -> Options) -> Result<String> {
    let mut text = String::new();
    text.extend(found.lines().map(|lines| format!("lines, which have no flexes: {lines}\n")));
    match found.generic_contacts() {
        [] | [(_, 2)] => {}
        [(_, contact)] => text += &format!("generic contact {contact}\n"),
        parts => text.extend(parts.iter().map(|(curve, contact)| format!("generic contact {contact} on {curve}\n"))),
    }
    for alike in found.orbits().chunk_by(|a, b| a == b) {
        let (orbit, flex) = &alike[0];
        let branches = match (alike.len(), flex.multiplicity()) {
            (1, 1) => String::new(),
            (1, m) => format!(" on a branch of multiplicity {m}"),
            (n, 1) => format!(" on each of {n} branches"),
            (n, m) => format!(" on each of {n} branches of multiplicity {m}"),
        };
        text += &format!("contact {}{branches} at {}", flex.contact(), place(orbit, plane, &options())?);
    }
    Ok(text
        + &match found.count() {
            0 => "no flexes\n".into(),
            1 => "1 flex\n".into(),
            n => format!("{n} flexes\n"),
        })
}
