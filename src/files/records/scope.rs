//! What the names in a file of statements stand for: fields, rings and their variables, or values that are not followed.

use std::collections::HashMap;
use std::sync::Arc;

use super::shapes::{call, cut, folded, inside, is_coordinate, is_number, may_be_variable, names, only_letter};
use super::shapes::{unquoted, words};
use crate::error::excerpt;

/// Beyond so many names, only those are kept that could pass for variables. This bounds the memory.
const MOST_NAMES: usize = 1 << 14;
/// The longest value that is kept, as the modulus of a field or a polynomial of a hyperelliptic curve.
const LONGEST_KEPT: usize = 1 << 12;

/// The constructors, [`folded`], of rings of polynomials or their quotients, and of the spaces of such rings.
const RINGS: [&str; 6] =
    ["polynomialring", "polynomialalgebra", "gradedpolynomialring", "functionfield", "rationalfunctionfield", "frac"];
const SPACES: [&str; 8] = [
    "affinespace",
    "projectivespace",
    "affineplane",
    "projectiveplane",
    "proj",
    "spec",
    "coordinatering",
    "fieldoffractions",
];

#[derive(Debug, PartialEq)]
pub(super) struct Ring {
    /// As the parser spells it, or else the text that it could not be told from.
    pub(super) field: Result<String, String>,
    pub(super) variables: Vec<String>,
}

enum Meaning {
    Field(String),
    Generator,
    Ring(Arc<Ring>),
    Variable(Arc<Ring>),
    /// Its text, if it is a number or a polynomial in one letter and has not been changed.
    Value(Option<String>),
}

#[derive(Default)]
pub(super) struct Scope {
    meanings: HashMap<String, Meaning>,
    /// The ring that was declared last, or the last with several variables if a smaller one has come since.
    latest: Option<Arc<Ring>>,
}

impl Scope {
    /// Takes in a statement that declares a field, a ring or a variable, and returns whether it does.
    pub(super) fn declare(&mut self, target: &str, value: &str) -> bool {
        // In `f(x,y) = …` and `C[i] = …` only the first name is assigned.
        let has_several = !words(target).next().is_some_and(|word| word.1);
        let mut assigned = words(target).map(|word| word.0.to_owned());
        let (name, generators) = (assigned.next(), assigned.filter(|_| has_several).collect::<Vec<_>>());
        let meaning = if let Some(ring) = self.ring(value, &generators) {
            self.enter(&ring);
            Meaning::Ring(ring)
        } else if let Some((field, generator)) = self.field(value, generators.first()).filter(|_| name.is_some()) {
            generator.into_iter().for_each(|name| self.set(name, Meaning::Generator));
            Meaning::Field(field)
        } else if let Some(variables) = unknown_ring(target, value, generators) {
            let ring = Arc::new(Ring { field: Err(value.into()), variables });
            self.enter(&ring);
            Meaning::Ring(ring)
        } else {
            return self.name_variables(target, value);
        };
        name.into_iter().zip([meaning]).for_each(|(name, meaning)| self.set(name, meaning));
        true
    }

    /// Takes in `x := P.1`, `x, y = gens(R)`, `x = 'x` and their like.
    fn name_variables(&mut self, target: &str, value: &str) -> bool {
        let value = value.trim_end_matches(|c: char| c.is_ascii_digit());
        let function = call(value).filter(|call| ["gen", "gens", "var", "symbols"].contains(&call.0));
        let holder = function.as_ref().map_or(value.strip_suffix(['.', '_']), |call| call.1.first().copied());
        let ring = holder.and_then(|name| self.named_ring(name));
        if ring.is_none() && function.is_none() && value.strip_prefix('\'') != Some(target) {
            return false;
        }
        for (name, _) in words(target) {
            match ring.as_ref().filter(|ring| ring.variables.iter().any(|variable| variable == name)) {
                Some(ring) => self.set(name.into(), Meaning::Variable(ring.clone())),
                None => drop(self.meanings.remove(name)),
            }
        }
        self.latest = ring.or(self.latest.take());
        true
    }

    fn enter(&mut self, ring: &Arc<Ring>) {
        ring.variables.iter().for_each(|name| self.set(name.clone(), Meaning::Variable(ring.clone())));
        if ring.variables.len() != 1 || self.latest.as_ref().is_none_or(|latest| latest.variables.len() == 1) {
            self.latest = Some(ring.clone());
        }
    }

    fn set(&mut self, name: String, meaning: Meaning) {
        let is_short = name.chars().count() <= 2;
        let is_value = matches!(meaning, Meaning::Value(_));
        if self.meanings.len() < MOST_NAMES || is_short || !is_value || self.meanings.contains_key(&name) {
            self.meanings.insert(name, meaning);
        }
    }

    /// Takes in any other assignment. `value` is `None` if it may not be what the names hold.
    pub(super) fn assign(&mut self, target: &str, value: Option<&str>) {
        let is_simple =
            |value: &&str| value.len() <= LONGEST_KEPT && (is_number(value) || only_letter(value).is_some());
        let kept = value.filter(|value| is_simple(value) && !names(value).any(|name| self.is_value(name)));
        for (name, is_indexed) in words(target) {
            self.set(name.into(), Meaning::Value(kept.filter(|_| name == target).map(Into::into)));
            if is_indexed {
                break;
            }
        }
    }

    /// Takes in a statement that is not followed, and so may change the values that it names.
    pub(super) fn doubt(&mut self, text: &str) {
        for (name, _) in words(text) {
            if let Some(Meaning::Value(kept)) = self.meanings.get_mut(name) {
                *kept = None;
            }
        }
    }

    /// Whether an earlier statement has set this name, so that it is no variable.
    pub(super) fn is_value(&self, name: &str) -> bool {
        matches!(self.meanings.get(name), Some(Meaning::Value(_) | Meaning::Field(_) | Meaning::Ring(_)))
    }

    /// The text that a name stands for, if it is kept, and otherwise the text itself.
    pub(super) fn value<'a>(&'a self, text: &'a str) -> &'a str {
        if let Some(Meaning::Value(Some(kept))) = self.meanings.get(text) { kept } else { text }
    }

    pub(super) fn named_ring(&self, name: &str) -> Option<Arc<Ring>> {
        if let Some(Meaning::Ring(ring)) = self.meanings.get(name) { Some(ring.clone()) } else { None }
    }

    /// The first few different variables of a polynomial, or `None` if the text is none. `xy` counts as two.
    pub(super) fn variables<'a>(&self, text: &'a str) -> Option<Vec<&'a str>> {
        let mut found = Vec::new();
        for name in names(text) {
            let letters =
                || name.split_inclusive(|c: char| c.is_alphabetic()).filter_map(|part| part.get(part.len() - 1..));
            let new: Vec<_> = match self.meanings.get(name) {
                Some(Meaning::Variable(_)) => vec![name],
                Some(_) => Vec::new(),
                None if is_coordinate(name) && name.matches(char::is_alphabetic).count() > 1 => {
                    letters().filter(|letter| letter.starts_with(char::is_alphabetic)).collect()
                }
                None if may_be_variable(name) => vec![name],
                None => return None,
            };
            for name in new {
                if found.len() < 8 && !found.contains(&name) {
                    found.push(name);
                }
            }
        }
        (!text.contains('"')).then_some(found)
    }

    /// The ring of the polynomials in `text`, which may be said to lie in `space`, or why it has none.
    pub(super) fn ring_of(&self, text: &str, space: Option<Arc<Ring>>) -> Result<Option<Arc<Ring>>, String> {
        let mut rings: Vec<_> = space.into_iter().collect();
        let mut has_unknown = false;
        for name in names(text) {
            match self.meanings.get(name) {
                Some(Meaning::Variable(ring)) if !rings.iter().any(|known| Arc::ptr_eq(known, ring)) => {
                    rings.push(ring.clone());
                }
                Some(Meaning::Variable(_) | Meaning::Generator) => {}
                Some(_) => {
                    return Err(format!("`{}` is set by an earlier statement, and imult runs no code", excerpt(name)));
                }
                None if may_be_variable(name) => has_unknown = true,
                None => return Err(format!("`{}` is no variable, and imult runs no code", excerpt(name))),
            }
        }
        if rings.is_empty() || has_unknown {
            rings.extend(self.latest.clone());
        }
        let Some(widest) = rings.iter().rev().max_by_key(|ring| ring.variables.len()) else { return Ok(None) };
        // A ring of one variable may hold the parameter of the field.
        let is_within = |ring: &Arc<Ring>| match (&ring.field, &widest.field) {
            (Ok(inner), Ok(outer)) => inner == outer || *outer == format!("{inner}({})", ring.variables.join(",")),
            (_, outer) => outer.is_err(),
        };
        rings
            .iter()
            .all(is_within)
            .then(|| Some(widest.clone()))
            .ok_or("the variables belong to different rings".into())
    }

    fn ring(&self, value: &str, generators: &[String]) -> Option<Arc<Ring>> {
        if let Some(ring) = self.named_ring(value.strip_prefix("use ").unwrap_or(value)) {
            let renamed = || Arc::new(Ring { field: ring.field.clone(), variables: generators.into() });
            return Some(if generators.is_empty() { ring.clone() } else { renamed() });
        }
        let (base, listed, is_space) = if let Some((name, arguments)) = call(value.trim_start_matches('@')) {
            let name = folded(name);
            (RINGS.contains(&&*name) || SPACES.contains(&&*name)).then_some(())?;
            let place = arguments.iter().position(|argument| !is_number(self.value(argument)))?;
            let is_space = SPACES.contains(&&*name) || name == "frac";
            let quoted = arguments[place + 1..].iter().filter(|argument| argument.contains(['"', '\'', ':']));
            let listed = quoted.filter(|argument| !argument.contains('=') || argument.starts_with("names")).take(1);
            (arguments[place], listed.map(|names| names.trim_start_matches("names")).collect(), is_space)
        } else {
            let (base, list) = value.split_at(value.rfind('[').filter(|_| value.ends_with(']'))?);
            let list = cut(inside(list)?, &[',']).into_iter().filter(|name| !name.contains("=>"));
            let base = inside(base).unwrap_or(base).trim();
            let is_field = |text| text == "ZZ" || self.field(text, None).is_some();
            (is_field(base) || self.named_ring(base).is_some()).then_some(())?;
            (base, list.collect::<Vec<_>>(), false)
        };
        let listed = listed.join(",");
        // Ranges and indices are left to the parser, which reads the names from each curve.
        let is_plain = !listed.contains("..") && !["lex", "grevlex", "glex"].contains(&listed.trim_matches('"'));
        let mut variables = generators.to_vec();
        if variables.is_empty() && is_plain {
            variables = words(&listed).map(|word| word.0.into()).collect();
        }
        let field = match self.short_ring(base) {
            Some(inner) if is_space || variables.len() + inner.variables.len() == 2 => {
                if variables.is_empty() || !is_space {
                    variables.splice(..0, inner.variables.iter().cloned());
                }
                inner.field.clone()
            }
            Some(inner) => inner.field.clone().map(|field| format!("{field}({})", inner.variables.join(","))),
            None => self.field(base, None).map(|field| field.0).ok_or_else(|| base.into()),
        };
        Some(Arc::new(Ring { field, variables }))
    }

    /// A ring that is named or written out as an argument. The length bounds the depth.
    pub(super) fn short_ring(&self, text: &str) -> Option<Arc<Ring>> {
        (text.len() < 200).then(|| self.ring(text, &[])).flatten()
    }

    /// A field as the parser spells it, and the name of its generator.
    fn field(&self, text: &str, generator: Option<&String>) -> Option<(String, Option<String>)> {
        match self.meanings.get(text) {
            Some(Meaning::Field(field)) => return Some((field.clone(), None)),
            Some(_) => return None,
            None if ["QQ", "ZZ", "Rationals"].contains(&text) => return Some(("QQ".into(), None)),
            None if ["CC", "QQbar"].contains(&text) => return Some((text.into(), None)),
            None => {}
        }
        if let Some(order) = text.strip_prefix("ZZ").and_then(|rest| rest.trim_start().strip_prefix('/')) {
            return Some((format!("ZZ/{}", self.number(inside(order).unwrap_or(order))?), None));
        }
        let quotient = text.strip_prefix("toField").map_or(text, |rest| inside(rest).unwrap_or(rest).trim());
        if let [ring, _] = cut(quotient, &['/'])[..]
            && let Some((base, name)) = ring.trim_end().strip_suffix(']').and_then(|ring| ring.rsplit_once('['))
            && base.len() < 200
        {
            let modulus = quotient[ring.len() + 1..].trim().trim_start_matches("ideal").trim_start();
            let base = self.field(inside(base).unwrap_or(base), None)?.0;
            return Some((format!("{base}[{name}]/({})", inside(modulus).unwrap_or(modulus)), Some(name.into())));
        }
        let (name, mut arguments) = call(text)?;
        let quoted = arguments.pop_if(|last| unquoted(last).is_some() || last.starts_with(':'));
        let quoted = quoted.map(|name| unquoted(name).unwrap_or(name).trim_start_matches(':').to_owned());
        let generator = generator.cloned().or(quoted);
        let with_generator = |call: String| match &generator {
            Some(name) => format!("{call}, '{name}')"),
            None => call + ")",
        };
        let field = match (&*folded(name), &arguments[..]) {
            ("rationals" | "rationalfield" | "integers" | "integerring", []) => "QQ".into(),
            ("complexfield", _) => "CC".into(),
            ("algebraicclosure", [] | ["QQ" | "Rationals()"]) => "QQbar".into(),
            ("integers" | "residueclassring" | "zmod", [order]) => format!("ZZ/{}", self.number(order)?),
            ("gf" | "finitefield" | "galoisfield", [order, more @ ..]) => {
                let more = match more {
                    [] => String::new(),
                    [modulus] if modulus.starts_with("modulus") => format!(", {modulus}"),
                    [degree] => format!("^{}", self.number(degree)?),
                    _ => return None,
                };
                with_generator(format!("GF({}{more}", self.number(order)?))
            }
            ("numberfield", [modulus]) => with_generator(format!("NumberField({}", self.value(modulus))),
            ("quadraticfield", [square]) => with_generator(format!("QuadraticField({}", self.number(square)?)),
            ("cyclotomicfield", [order]) => with_generator(format!("CyclotomicField({}", self.number(order)?)),
            _ => return None,
        };
        Some((field, generator))
    }

    /// A number or a power of one, whose parts may be names.
    fn number(&self, text: &str) -> Option<String> {
        let parts: Vec<_> = text.split('^').map(|part| self.value(part.trim())).collect();
        parts.iter().all(|part| is_number(part)).then(|| parts.join("^"))
    }
}

/// The variables of a statement that declares some ring which is not understood. Its curves must not be taken for
/// those of an earlier ring, or of Q.
fn unknown_ring(target: &str, value: &str, generators: Vec<String>) -> Option<Vec<String>> {
    if target.contains('<') && !generators.is_empty() {
        return Some(generators);
    }
    words(value).next().filter(|word| ["ZZ", "QQ", "GF"].contains(&word.0))?;
    let list = value.rsplit_once('[')?.1.split_once(']')?.0;
    Some(words(list).map(|word| word.0.to_owned()).collect())
}
