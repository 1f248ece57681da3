//! `imult singularity F`: the invariants of one curve at a point, or at every singular point.

use clap::Args;
use serde_json::Value;

use super::answer::Object;
use super::failure::Status;
use super::options::{At, Common, curve_argument};
use super::plot::Plot;
use super::points::{add_place, list, place};
use super::session::family::{Ask, Role};
use super::session::{Report, Session};
use crate::render::branches::listing;
use crate::{Branch, Curve, Error, Point, Result, Singularity as Invariants, singular_points, singularity};

pub(super) const EXAMPLES: &str = "\
Examples:
  imult singularity 'y^2 = x^3'                             a cusp at the origin
  imult singularity 'y = x^3' --at 0:1:0                    a cusp at infinity
  imult singularity '(x^2 + y^2)^2 = x^2 - y^2' --all       three nodes
  imult singularity 'x^13 + y^12 + x^7*y^7' --tjurina       with the Tjurina number
  imult singularity 'y^2 = x^3 + x^2' --plot node.svg       with a picture
  imult singularity 'y^2 = x^3 + t*x' --all --parameters t  the singular members of a family";

#[derive(Args)]
pub(super) struct Singularity {
    /// A polynomial or an equation, such as 'y^2 = x^3', or @FILE to read one
    #[arg(allow_hyphen_values = true, value_parser = curve_argument)]
    f: String,
    #[command(flatten)]
    at: At,
    /// Every singular point of the projective closure, conjugate ones included
    #[arg(long, conflicts_with = "at")]
    all: bool,
    /// Compute the Tjurina number even where it may take long
    #[arg(long)]
    tjurina: bool,
    #[command(flatten)]
    plot: Plot,
    #[command(flatten)]
    common: Common,
}

impl Singularity {
    pub(super) fn run(&self) -> Status {
        self.common.run(|session| {
            if let Some(family) = session.family(&[&self.f], (!self.all).then_some(&self.at))? {
                return Ok(self.plot.family(&family, &self.asks()?, session)?);
            }
            if self.all {
                let [f] = session.curves([&self.f])?;
                let report = self.everywhere(&f, session)?;
                return Ok(self.plot.curve(&f, None, &session.options(), report));
            }
            let ([f], point) = session.curves_at([&self.f], &self.at)?;
            let found = self.completed(singularity(&f, &point, &session.options())?, &f, &point, session)?;
            let output = if self.common.json { finish(json(&found), session) } else { text(&found, &point, "") };
            Ok(self.plot.curve(&f, Some(&point), &session.options(), output.into()))
        })
    }

    /// What is shown of a family.
    fn asks(&self) -> Result<Vec<Ask>> {
        if self.all && self.tjurina {
            let advice = "ask at one point with --at, or for the affine sum with `imult tjurina F --at affine`";
            return Err(Error::Unsupported(format!("a family has no Tjurina numbers with --all: {advice}")));
        }
        let further = if self.tjurina { Role::Wanted } else { Role::Casual };
        let mut asks = match self.all {
            true => vec![
                Ask::new("singularities", "singularities", "singularities", Role::Needed),
                Ask::new("genus", "genus", "genus", Role::Aside),
                Ask::new("degree", "curve_degree", "degree", Role::Aside),
            ],
            false => vec![
                Ask::new("multiplicity", "multiplicity", "multiplicity", Role::Needed),
                Ask::new("milnor", "milnor", "Milnor number", Role::Needed),
                Ask::new("type", "name", "type", further),
                Ask::new("delta", "delta", "delta", further),
                Ask::new("branches", "branches", "branches", further),
                Ask::new("tjurina", "tjurina", "Tjurina number", further),
            ],
        };
        if self.tjurina && self.common.json {
            let finer = ["equisingular_tjurina", "ordinary", "log_canonical_threshold"];
            asks.extend(finer.map(|name| Ask::new(name, name, name, Role::Wanted)));
        }
        Ok(asks)
    }

    /// The invariants, with the Tjurina number if that is asked for.
    fn completed(&self, found: Invariants, f: &Curve, point: &Point, session: &Session) -> Result<Invariants> {
        match self.tjurina {
            true => found.with_tjurina(f, point, &point.field.with_context(session.options().start())),
            false => Ok(found),
        }
    }

    fn everywhere(&self, f: &Curve, session: &Session) -> Result<Report> {
        let found = singular_points(f, &session.options())?;
        let mut output = String::new();
        if let Some(repeated) = found.repeated_component() {
            output += &if self.common.json {
                let mut object = Object::new();
                object.text("repeated_component", &repeated.to_string());
                finish(object, session)
            } else {
                format!("repeated component: {repeated}\nEvery point of it is singular.\n")
            };
        }
        for (orbit, invariants) in found.orbits() {
            let invariants = &self.completed(invariants.clone(), f, orbit.point(), session)?;
            output += &if self.common.json {
                let mut object = json(invariants);
                object.add("degree", orbit.degree());
                add_place(&mut object, orbit);
                finish(object, session)
            } else {
                let gap = if output.is_empty() { "" } else { "\n" };
                format!("{gap}at {}{}", place(orbit, f, &session.options())?, text(invariants, orbit.point(), "  "))
            };
        }
        if output.is_empty() && !self.common.json {
            output += "The projective curve has no singular point.\n";
        }
        Ok(output.into())
    }
}

fn finish(mut object: Object, session: &Session) -> String {
    object.warnings(&session.warnings);
    object.finish()
}

fn json(found: &Invariants) -> Object {
    let branch_types = found.branch_types().iter().map(|branch| {
        let runs: Vec<_> = branch.multiplicity_sequence().iter().map(|&(m, count)| [m, count]).collect();
        let mut object = Object::new();
        object.add("count", branch.count());
        object.add("multiplicity_sequence", Value::from(runs));
        object.add("characteristic_exponents", Value::from(branch.characteristic_exponents()));
        object
    });
    let mut object = Object::new();
    object.add("multiplicity", found.multiplicity());
    object.multiplicity("milnor", Some(&found.milnor().into()));
    object.multiplicity("delta", Some(&found.delta().into()));
    object.add("branches", Value::from(found.branches()));
    object.add("name", Value::from(found.name()));
    object.text("tangent_cone", &found.tangent_cone().to_string());
    object.add("branch_types", list(branch_types));
    object.multiplicity("tjurina", found.tjurina().map(Into::into).as_ref());
    object.add("equisingular_tjurina", Value::from(found.equisingular_tjurina()));
    object.add("ordinary", found.is_ordinary());
    object.add("log_canonical_threshold", Value::from(threshold(found)));
    object
}

fn text(found: &Invariants, point: &Point, indent: &str) -> String {
    let row = |label: &str, value: &dyn ToString| format!("{indent}{label:<25}{}\n", value.to_string());
    let heading = match (found.multiplicity(), found.branches()) {
        (0, _) => return "The point is not on the curve.\n".into(),
        (1, _) => "The curve is smooth at the point.\n".into(),
        (_, None) => "A repeated component passes through the point, so the singularity is not isolated.\n".into(),
        _ => found.name().map(|name| row("type", &(name.clone() + common_name(&name)))).unwrap_or_default(),
    };
    let is_origin = point.coordinates[..2].iter().all(|c| c.is_zero());
    let cone =
        format!("{}{}", found.tangent_cone(), if is_origin { "" } else { ", in coordinates centred at the point" });
    let mut text = heading + &row("multiplicity", &found.multiplicity()) + &row("tangent cone", &cone);
    text += &row("Milnor number", &found.milnor());
    text += &row("Tjurina number", &found.tjurina().map_or("not computed: add --tjurina".into(), |n| n.to_string()));
    if found.multiplicity() > 1 && found.branches().is_some() {
        text.extend(found.equisingular_tjurina().map(|number| row("equisingular Tjurina", &number)));
        text.extend(threshold(found).map(|fraction| row("log canonical threshold", &fraction)));
        text += &row("ordinary", &if found.is_ordinary() { "yes" } else { "no" });
    }
    text += &row("delta", &found.delta());
    text.extend(found.branches().map(|count| row("branches", &count)));
    if found.multiplicity() > 1 {
        text.extend(found.branch_types().iter().map(|branch| format!("{indent}  {}\n", describe(branch))));
    }
    text
}

fn threshold(found: &Invariants) -> Option<String> {
    found.log_canonical_threshold().map(|fraction| crate::Value::fraction(fraction).to_string())
}

fn common_name(name: &str) -> &'static str {
    match name {
        "A1" => " (node)",
        "A2" => " (cusp)",
        "A3" => " (tacnode)",
        "D4" => " (ordinary triple point)",
        "X9" => " (ordinary quadruple point)",
        _ => "",
    }
}

fn describe(branch: &Branch) -> String {
    let runs = branch.multiplicity_sequence();
    if runs.len() == 1 {
        return format!("{} smooth", branch.count());
    }
    let mut text = format!("{} with multiplicities {}", branch.count(), listing::multiplicities(runs));
    if let Some(exponents) = branch.characteristic_exponents() {
        text += &format!(" and characteristic exponents {}", listing::exponents(exponents));
    }
    text
}
