//! `imult points F G`: every intersection in the projective plane.

use clap::Args;
use serde_json::Value;

use super::answer::Object;
use super::failure::Status;
use super::options::{Common, Pair};
use super::plot::Plot;
use super::session::Report;
use super::session::family::{Ask, Role};
use crate::{Curve, Error, Intersections, Limit, Options, Orbit, Result, intersections};

pub(super) const EXAMPLES: &str = "\
Examples:
  imult points 'y^2 = x^3 - x' 'x^2 + y^2 = 1'
  imult points 'x^4 - y^2' 'y^4 - x^3' --field 'GF(5)' --json
  imult points 'y^2 = x^3' 'y^3 = x^2' --plot cusps.svg

The field and the point of each orbit can be pasted into --field and --at.";

#[derive(Args)]
pub(super) struct Points {
    #[command(flatten)]
    pair: Pair,
    #[command(flatten)]
    plot: Plot,
    #[command(flatten)]
    common: Common,
}

impl Points {
    pub(super) fn run(&self) -> Status {
        self.common.run(|session| {
            if let Some(family) = session.family(&self.pair.texts(), None)? {
                let ask = Ask::new("intersection_pattern", "intersection_pattern", "intersections", Role::Needed);
                return Ok(self.plot.family(&family, &[ask], session)?);
            }
            let [f, g] = session.curves(self.pair.texts())?;
            let found = intersections(&f, &g, &session.options())?;
            let report = Report::from(match self.common.json {
                true => json(&found, &session.warnings),
                false => text(&found, &f, || session.options())?,
            });
            Ok(self.plot.intersections(&found, &session.options(), report))
        })
    }
}

fn json(found: &Intersections, warnings: &[String]) -> String {
    let orbits = found.orbits().iter().map(|(orbit, multiplicity)| {
        let mut object = Object::new();
        object.add("degree", orbit.degree());
        object.add("multiplicity", multiplicity);
        add_place(&mut object, orbit);
        object
    });
    let mut object = Object::new();
    object.add("orbits", list(orbits));
    object.add("total", found.total());
    object.add("common_component", Value::from(found.common_component().map(Curve::to_string)));
    object.warnings(warnings);
    object.finish()
}

/// A JSON array of objects.
pub(super) fn list(objects: impl Iterator<Item = Object>) -> String {
    let objects: Vec<_> = objects.map(|object| object.finish().trim_end().to_owned()).collect();
    format!("[{}]", objects.join(", "))
}

pub(super) fn add_place(object: &mut Object, orbit: &Orbit) {
    object.text("field", &orbit.field().to_string());
    object.add("point", Value::from(orbit.coordinates()));
}

fn text(found: &Intersections, plane: &Curve, options: impl Fn() -> Options) -> Result<String> {
    let mut text = String::new();
    if let Some(common) = found.common_component() {
        if common.is_plainly_zero() {
            return Ok("Both polynomials are zero, so they share the whole plane.\n".into());
        }
        text += &format!("common component: {common}\nThe curves meet in all of it. Without it:\n");
    }
    for (orbit, multiplicity) in found.orbits() {
        text += &format!("multiplicity {multiplicity} at {}", place(orbit, plane, &options())?);
    }
    let [m, n] = found.degrees();
    Ok(text + &format!("total {} = {m} * {n}, Bezout's number\n", found.total()))
}

/// The lines that say where an orbit lies: exactly, and then in decimals unless that adds nothing.
pub(super) fn place(orbit: &Orbit, plane: &Curve, options: &Options) -> Result<String> {
    let [x, y, z] = orbit.coordinates();
    let is_integral = [&x, &y, &z].iter().all(|text| text.bytes().all(|byte| byte == b'-' || byte.is_ascii_digit()));
    let point =
        if z == "1" && plane.variables().len() == 2 { format!("({x}, {y})") } else { format!("({x} : {y} : {z})") };
    let mut text = match (orbit.degree(), orbit.is_at_infinity()) {
        (1, false) => format!("{point}\n"),
        (1, true) => format!("{point}, at infinity\n"),
        (n, false) => format!("{n} conjugate points {point} over {}\n", orbit.field()),
        (n, true) => format!("{n} conjugate points at infinity {point} over {}\n", orbit.field()),
    };
    if is_integral {
        return Ok(text);
    }
    let points = match orbit.approximations(options) {
        Err(Error::Limit(limit @ Limit::Approximation)) => return Ok(format!("{text}    no decimals: {limit}\n")),
        result => result?,
    };
    if let Some(embedding) = points.first().and_then(crate::Approximation::embedding) {
        text += &format!("    where {embedding}:\n");
    }
    for point in &points {
        text += &format!("    ~ {point}{}\n", if point.is_real() && orbit.degree() > 1 { "  real" } else { "" });
    }
    Ok(text)
}
