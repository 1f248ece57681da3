//! Curves, subschemes and ideals as Sage prints them. They carry no point, so they meet at the origin.

use std::collections::BTreeSet;
use std::rc::Rc;

use pest::Parser;

use super::algebra::{Base, Element, MAX_VARIABLES, Ring};
use super::geometry::{Ideal, Space};
use super::interpreter::Interpreter;
use super::lines::{Code, MAX_BRACKETS, Tokens};
use super::parse_expression::{Grammar, Pair, Rule, children};
use super::value::{Arguments, Outcome, Unknown, Value};
use crate::quantities::{INTERSECTION_MULTIPLICITY, Question};

const OPENINGS: [&str; 8] = [
    "Affine Plane Curve over",
    "Affine Conic Curve over",
    "Affine Curve over",
    "Projective Plane Curve over",
    "Projective Conic Curve over",
    "Projective Curve over",
    "Closed subscheme of",
    "Ideal (",
];

pub(super) fn has_printed_object(text: &str) -> bool {
    let has_ideal = text.contains("Polynomial Ring") || text.trim_start().starts_with("Ideal (");
    OPENINGS.iter().any(|opening| text.contains(opening) && (*opening != "Ideal (" || has_ideal))
}

/// One printed object, with its polynomials still as text.
struct Object<'a> {
    field: Pair<'a>,
    projective: bool,
    /// Only an ideal names its variables.
    variables: Option<Vec<String>>,
    equations: Vec<&'a str>,
    /// The coordinates of a point that follows it.
    point: Option<Vec<&'a str>>,
    /// Whether a line follows it that is not read.
    has_more: bool,
}

fn is_shallow(text: &str) -> bool {
    let mut depths = text.bytes().scan(0_usize, |open, byte| {
        *open = if byte == b'(' { *open + 1 } else { open.saturating_sub(usize::from(byte == b')')) };
        Some(*open)
    });
    depths.all(|depth| depth <= MAX_BRACKETS)
}

fn object(text: &str) -> Outcome<Object<'_>> {
    let unread = || Unknown::because("this is not a printed plane curve or ideal over a field that is read");
    let pair =
        is_shallow(text).then(|| Grammar::parse(Rule::printed, text).ok()?.next()).flatten().ok_or_else(unread)?;
    let rest = &text[pair.as_span().end()..];
    // Anything else on the line may be a part of the polynomial.
    let tail = rest.lines().next().unwrap_or_default().trim();
    if !tail.is_empty() && !tail.starts_with([',', ']', ')', '#']) && !pair.as_str().ends_with(char::is_whitespace) {
        return Err(unread());
    }
    let (mut projective, mut variables, mut equations, mut field) = (false, None, Vec::new(), None);
    for part in children(pair) {
        match part.as_rule() {
            Rule::ambient => projective = part.as_str() == "Projective",
            Rule::integer if part.as_str() == "2" => {}
            Rule::integer => return Err(Unknown::because("the space is not a plane")),
            Rule::names => variables = Some(children(part).map(|name| name.as_str().into()).collect()),
            Rule::polynomial => equations.push(part.as_str()),
            Rule::polynomials => equations.extend(children(part).map(|one| one.as_str())),
            _ => field = Some(part),
        }
    }
    let rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
    let point = Grammar::parse(Rule::printed_point, rest).ok().and_then(|mut pairs| pairs.next());
    let rest = &rest[point.as_ref().map_or(0, |point| point.as_span().end())..];
    let has_more = rest.contains(|c: char| c.is_alphanumeric());
    let point = point.map(|point| children(point).map(|coordinate| coordinate.as_str()).collect());
    Ok(Object { field: field.ok_or_else(unread)?, projective, variables, equations, point, has_more })
}

fn names_in<'a>(texts: &[&'a str]) -> BTreeSet<&'a str> {
    let words = texts.iter().flat_map(|text| Tokens::new(text)).map(|token| token.1);
    words.filter(|word| word.starts_with(char::is_alphabetic)).collect()
}

fn words<'a>(pair: &Pair<'a>) -> Vec<&'a str> {
    pair.as_str().split_whitespace().collect()
}

impl Interpreter {
    /// Asks one question for each printed ideal or pair of curves.
    pub(super) fn printed_objects(&mut self, text: &str) {
        let code = Code::whole(text);
        let mut starts: Vec<_> =
            OPENINGS.iter().flat_map(|opening| code.text.match_indices(opening)).map(|hit| hit.0).collect();
        starts.sort_unstable();
        let ends = starts.iter().skip(1).copied().chain([code.text.len()]);
        let mut waiting: Option<(usize, Outcome<Object>)> = None;
        for (&start, end) in starts.iter().zip(ends) {
            let (line, text) = (code.line_at(start), &code.text[start..end]);
            let this = object(text).map_err(|cause| cause.at(line));
            let is_pair = this
                .as_ref()
                .map_or(text.starts_with("Ideal"), |one| one.variables.is_some() || one.equations.len() > 1);
            match waiting.take() {
                Some((line, first)) if !is_pair => {
                    self.printed_question(line, first.and_then(|first| merge(first, this?)))
                }
                earlier => {
                    self.lone_curve(earlier);
                    if is_pair { self.printed_question(line, this) } else { waiting = Some((line, this)) }
                }
            }
        }
        self.lone_curve(waiting);
    }

    fn lone_curve(&mut self, curve: Option<(usize, Outcome<Object>)>) {
        if let Some((line, curve)) = curve {
            self.refuse(line, &curve.err().unwrap_or(Unknown::because("no second curve follows this one")));
        }
    }

    fn printed_question(&mut self, line: usize, object: Outcome<Object>) {
        self.line = line;
        let mut warnings = Vec::new();
        let question = object.and_then(|object| self.meeting(&object, &mut warnings));
        let answered = question.is_ok();
        self.ask(line, question.map(|question| (question, None)));
        self.entries.last_mut().filter(|_| answered).into_iter().for_each(|entry| entry.warnings.append(&mut warnings));
    }

    fn meeting(&mut self, object: &Object, warnings: &mut Vec<String>) -> Outcome<Question> {
        let texts = [&object.equations[..], object.point.as_deref().unwrap_or_default()].concat();
        let mut names = names_in(&texts);
        let count = object.variables.as_ref().map_or(2 + usize::from(object.projective), Vec::len);
        let base = self.printed_field(object, &mut names, warnings)?;
        let variables = object.variables.clone().unwrap_or_else(|| variables(&names, count));
        if variables.len() > count.min(MAX_VARIABLES) {
            return Err(Unknown::because("the polynomials have more variables than the plane"));
        }
        if let Some(stray) = names.iter().find(|name| !variables.iter().any(|variable| variable == *name)) {
            return Err(Unknown::because(format!("`{stray}` is not a variable of the ring")));
        }
        let ring = Ring::new(base, variables);
        let mut elements: Vec<Element> = Vec::new();
        for text in texts {
            let value = self.read_in(&ring, text)?;
            elements.push(self.element(&value)?);
        }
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
            let [f, g] = Ideal::new(&ring, equations)?.curves()?;
            return Ok(Question::at_origin(&INTERSECTION_MULTIPLICITY, [f, g]));
        }
        let [f, g] = equations else {
            return Err(Unknown::because("there are not two equations, so this is not a pair of curves"));
        };
        let (space, origin) =
            (Space { ring: ring.clone(), projective: object.projective }, vec![self.integers.integer(0_i64.into()); 2]);
        let point = space.point(if given.is_empty() { &origin } else { given }, None)?;
        space.subscheme(std::slice::from_ref(f))?.meeting(&*space.subscheme(std::slice::from_ref(g))?, &point)
    }

    /// The field of `object`. The name of its generator is taken out of `names`.
    fn printed_field(
        &mut self,
        object: &Object,
        names: &mut BTreeSet<&str>,
        warnings: &mut Vec<String>,
    ) -> Outcome<Rc<Base>> {
        let rationals = self.integers.over_fractions();
        let parts: Vec<_> = children(object.field.clone()).map(|part| part.as_str()).collect();
        let mut number = |text: &str| self.read_in(&rationals, text);
        let (field, generator) = match (object.field.as_rule(), &parts[..]) {
            (Rule::prime_field, [p]) => (number(p).and_then(|p| self.residue_ring(&p.as_int()?))?, ""),
            (Rule::galois_field, [name, p, n]) => {
                let order = [number(p)?, number(n)?];
                let order = self.tuple(order);
                let field = self.finite_field(&Arguments::of(vec![order, Value::text(name)]))?;
                let base = &field.as_ring()?.base;
                if names.contains(name) {
                    base.generator.clone()?;
                    warnings.push(format!(
                        "Sage does not print the modulus of a finite field: its default is assumed, which gives {}",
                        base.field
                    ));
                }
                (field, *name)
            }
            (Rule::cyclotomic_field, [order, _]) => {
                let name = root_of_unity(object, names, order, warnings)?;
                let arguments = Arguments::of(vec![number(order)?, Value::text(&name)]);
                names.remove(name.as_str());
                (self.cyclotomic(&arguments)?, "")
            }
            (Rule::number_field, [name, modulus, ..]) => {
                let variable = names_in(&[modulus]).into_iter().take(1).map(String::from).collect();
                let modulus = self.read_in(&rationals.with_names(variable), modulus)?;
                (self.extension_field(None, &Arguments::of(vec![modulus, Value::text(name)]))?, *name)
            }
            _ => (Value::Ring(rationals), ""),
        };
        if !object.variables.iter().flatten().any(|variable| variable == generator) {
            names.remove(generator);
        }
        let base = &field.as_ring()?.base;
        Ok(base.clone())
    }
}

fn merge<'a>(first: Object<'a>, second: Object<'a>) -> Outcome<Object<'a>> {
    if words(&first.field) != words(&second.field) || first.projective != second.projective {
        return Err(Unknown::because("this curve and the next lie in different planes"));
    }
    let has_more = first.has_more || second.has_more || first.point.is_some();
    Ok(Object { equations: [first.equations, second.equations].concat(), has_more, ..second })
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
