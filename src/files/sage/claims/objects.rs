//! Curves, subschemes and ideals as Sage prints them. They carry no point, so they meet at the origin.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::questions::{about_curves, at_origin};
use crate::files::Entry;
use crate::files::sage::meaning::{
    Arguments, Base, Ideal, Interpreter, MAX_VARIABLES, Outcome, Ring, Space, Unknown, Value,
};
use crate::files::sage::text::lines::{Code, Tokens};
use crate::files::sage::text::objects::{Coefficients, Object, names_in, objects};
use crate::quantities::{INTERSECTION_MULTIPLICITY, Question};

/// One question for each printed ideal or pair of curves.
pub(crate) fn printed_objects(sage: &mut Interpreter, text: &str) -> Vec<Entry> {
    let code = Code::whole(text);
    let entry = |(line, object): (usize, Result<Object, String>)| {
        let mut warnings = Vec::new();
        sage.line = line;
        match object.map_err(Unknown::because).and_then(|object| meeting(sage, &object, &mut warnings)) {
            Ok(question) => Entry { warnings, ..Entry::new(line, Ok(question)) },
            Err(cause) => Entry::new(line, Err(cause.at(line).error())),
        }
    };
    objects(&code).into_iter().map(entry).collect()
}

fn meeting(sage: &mut Interpreter, object: &Object, warnings: &mut Vec<String>) -> Outcome<Question> {
    let texts = [&object.equations[..], object.point.as_deref().unwrap_or_default()].concat();
    let mut names = names_in(&texts);
    let count = object.variables.as_ref().map_or(2 + usize::from(object.projective), Vec::len);
    let base = field(sage, object, &mut names, warnings)?;
    let variables = object.variables.clone().unwrap_or_else(|| variables(&names, count));
    if variables.len() > count.min(MAX_VARIABLES) {
        return Err(Unknown::because("the polynomials have more variables than the plane"));
    }
    if let Some(stray) = names.iter().find(|name| !variables.iter().any(|variable| variable == *name)) {
        return Err(Unknown::because(format!("`{stray}` is not a variable of the ring")));
    }
    let ring = Ring::new(base, variables);
    let elements: Vec<_> = texts.iter().map(|text| sage.read_element(&ring, text)).collect::<Outcome<_>>()?;
    let (equations, given) = elements.split_at(object.equations.len());
    if object.variables.is_none() && (object.projective || given.iter().any(|c| !c.poly.is_zero())) {
        let at = if given.is_empty() { ", and the point as (0 : 0 : 1)" } else { "" };
        warnings.push(format!(
            "Sage does not print the order of the variables: it is taken as {}{at}",
            ring.names.join(", ")
        ));
    }
    if object.has_more {
        warnings.push("other text follows the printed object; no point and no claim is taken from it".into());
    }
    if object.variables.is_some() && given.is_empty() {
        return at_origin(&*Ideal::new(&ring, equations)?);
    }
    let [f, g] = equations else {
        return Err(Unknown::because("there are not two equations, so this is not a pair of curves"));
    };
    let (origin, space) = (vec![sage.read_element(&ring, "0")?; 2], Space { ring, projective: object.projective });
    let point = space.point(if given.is_empty() { &origin } else { given }, None)?;
    let [f, g] = [f, g].map(|equation| space.subscheme(std::slice::from_ref(equation)));
    about_curves(&INTERSECTION_MULTIPLICITY, &[f?, g?], Some(&point))
}

/// The field of `object`. The name of its generator is taken out of `names`.
fn field(
    sage: &mut Interpreter,
    object: &Object,
    names: &mut BTreeSet<&str>,
    warnings: &mut Vec<String>,
) -> Outcome<Rc<Base>> {
    let rationals = sage.rationals();
    let (constructor, value, name) = match object.coefficients() {
        Coefficients::Rational => return Ok(rationals.base.clone()),
        Coefficients::Prime(prime) => {
            let prime = sage.read_in(&rationals, prime)?;
            return Ok(sage.call_builtin("Integers", &Arguments::of(vec![prime]))?.as_ring()?.base.clone());
        }
        Coefficients::Galois { name, prime, degree } => {
            ("GF", sage.read_in(&rationals, &format!("({prime}, {degree})"))?, name.to_owned())
        }
        Coefficients::Cyclotomic(order) => {
            ("CyclotomicField", sage.read_in(&rationals, order)?, root_of_unity(object, names, order, warnings)?)
        }
        Coefficients::Number { name, modulus } => {
            let variable = names_in(&[modulus]).into_iter().take(1).map(String::from).collect();
            ("NumberField", sage.read_in(&rationals.with_names(variable), modulus)?, name.to_owned())
        }
    };
    let field = sage.call_builtin(constructor, &Arguments::of(vec![value, Value::text(&name)]))?;
    let base = &field.as_ring()?.base;
    if constructor == "GF" && names.contains(name.as_str()) {
        base.generator.clone()?;
        warnings.push(format!(
            "Sage does not print the modulus of a finite field: its default is assumed, which gives {}",
            base.field
        ));
    }
    if !object.variables.iter().flatten().any(|variable| *variable == name) {
        names.remove(name.as_str());
    }
    Ok(base.clone())
}

/// The variables in natural order, with those that do not occur filled in.
fn variables(names: &BTreeSet<&str>, count: usize) -> Vec<String> {
    let usual = [["x", "y", "z"], ["X", "Y", "Z"], ["x0", "x1", "x2"], ["u", "v", "w"]];
    let mut all: Vec<_> = match usual.iter().find(|usual| names.iter().all(|name| usual[..count].contains(name))) {
        Some(usual) => usual[..count].to_vec(),
        None => names.iter().copied().collect(),
    };
    all.sort_by_key(|name| (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), *name));
    let missing = (all.len()..count).map(|n| format!("_{n}"));
    all.into_iter().map(String::from).chain(missing).collect()
}

/// The name of a cyclotomic field's generator, which its text omits.
fn root_of_unity(object: &Object, names: &BTreeSet<&str>, order: &str, warnings: &mut Vec<String>) -> Outcome<String> {
    let default = format!("zeta{order}");
    let mut candidates = names.clone();
    match &object.variables {
        _ if names.contains(default.as_str()) => return Ok(default),
        Some(variables) => candidates.retain(|name| !variables.iter().any(|variable| variable == name)),
        None => {
            // Only a coefficient stands in brackets, and the generator comes before the variables of its term.
            let mut last = BTreeSet::new();
            let mut bracketed = BTreeSet::new();
            for text in &object.equations {
                let (mut open, mut before) = (false, None);
                for (_, token) in Tokens::new(text) {
                    match token {
                        "(" | ")" => (open, before) = (token == "(", (token == ")").then_some("")),
                        "+" | "-" => before = None,
                        _ if !names.contains(token) => {}
                        _ if open => drop(bracketed.insert(token)),
                        _ => last.extend(before.replace(token).map(|_| token)),
                    }
                }
            }
            candidates
                .retain(|name| if bracketed.is_empty() { !last.contains(name) } else { bracketed.contains(name) });
            if bracketed.is_empty() && names.len() <= 2 + usize::from(object.projective) {
                let usual = ["x", "y", "X", "Y", "Z", "u", "v", "x0", "x1", "x2"];
                candidates.retain(|name| !(usual.contains(name) || (object.projective && *name == "z")));
                if !candidates.is_empty() {
                    warnings.push(
                        "Sage does not print the name of the root of unity: every name is taken as a variable".into(),
                    );
                }
                return Ok(default);
            }
            candidates.retain(|name| !bracketed.is_empty() || !["x", "y"].contains(name));
        }
    }
    match Vec::from_iter(candidates)[..] {
        [] => Ok(default),
        [name] => {
            warnings.push(format!("Sage does not print the name of the root of unity: it is taken to be `{name}`"));
            Ok(name.into())
        }
        _ => Err(Unknown::because("Sage does not print the name of the root of unity, and several names may be it")),
    }
}
