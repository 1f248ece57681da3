//! Curves, subschemes, ideals and lists as Sage prints them.

use std::collections::BTreeSet;

use super::expression::{Pair, Parsed, Rule, children, parse};
use super::lines::{Code, Tokens, nesting};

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

pub(crate) fn has_printed_object(text: &str) -> bool {
    let has_ideal = text.contains("Polynomial Ring") || text.trim_start().starts_with("Ideal (");
    OPENINGS.iter().any(|opening| text.contains(opening) && (*opening != "Ideal (" || has_ideal))
}

/// A ring of coefficients, by the words that tell it apart.
#[derive(Clone, Copy)]
pub(crate) enum Coefficients<'a> {
    Rational,
    Prime(&'a str),
    Galois { name: &'a str, prime: &'a str, degree: &'a str },
    Cyclotomic(&'a str),
    Number { name: &'a str, modulus: &'a str },
}

/// A printed ideal or pair of curves, with its polynomials still as text.
pub(crate) struct Object<'a> {
    field: Pair<'a>,
    pub(crate) projective: bool,
    /// Only an ideal names its variables.
    pub(crate) variables: Option<Vec<String>>,
    pub(crate) equations: Vec<&'a str>,
    /// The coordinates of a point that follows it.
    pub(crate) point: Option<Vec<&'a str>>,
    /// Whether a line follows it that is not read.
    pub(crate) has_more: bool,
}

impl<'a> Object<'a> {
    pub(crate) fn coefficients(&self) -> Coefficients<'a> {
        match (self.field.as_rule(), &texts(self.field.clone())[..]) {
            (Rule::prime_field, &[prime]) => Coefficients::Prime(prime),
            (Rule::galois_field, &[name, prime, degree]) => Coefficients::Galois { name, prime, degree },
            (Rule::cyclotomic_field, &[order, _]) => Coefficients::Cyclotomic(order),
            (Rule::number_field, &[name, modulus, ..]) => Coefficients::Number { name, modulus },
            _ => Coefficients::Rational,
        }
    }

    /// This curve with the next.
    fn with(self, next: Self) -> Parsed<Self> {
        let words = |object: &Self| object.field.as_str().split_whitespace();
        if words(&self).ne(words(&next)) || self.projective != next.projective {
            return Err("this curve and the next lie in different planes".into());
        }
        let has_more = self.has_more || next.has_more || self.point.is_some();
        Ok(Self { equations: [self.equations, next.equations].concat(), has_more, ..next })
    }
}

fn texts(pair: Pair<'_>) -> Vec<&str> {
    children(pair).map(|part| part.as_str()).collect()
}

/// The start of `text`, read by `rule`.
fn start(rule: Rule, text: &str) -> Option<Pair<'_>> {
    parse(rule, text, nesting(text)).ok()?.next()
}

/// Each printed ideal or pair of curves, with its line.
pub(crate) fn objects(code: &Code) -> Vec<(usize, Parsed<Object<'_>>)> {
    let mut starts: Vec<_> =
        OPENINGS.iter().flat_map(|opening| code.text.match_indices(opening)).map(|hit| hit.0).collect();
    starts.sort_unstable();
    let ends = starts.iter().skip(1).copied().chain([code.text.len()]);
    let read = starts.iter().zip(ends).map(|(&start, end)| {
        let (text, one) = (&code.text[start..end], object(&code.text[start..end]));
        let is_pair =
            one.as_ref().map_or(text.starts_with("Ideal"), |one| one.variables.is_some() || one.equations.len() > 1);
        (code.line_at(start), one, is_pair)
    });
    let (mut read, mut all) = (read.peekable(), Vec::new());
    while let Some((line, first, is_pair)) = read.next() {
        let whole = match read.next_if(|next| !is_pair && !next.2) {
            Some((_, second, _)) => first.and_then(|first| first.with(second?)),
            None if is_pair => first,
            None => first.and(Err("no second curve follows this one".into())),
        };
        all.push((line, whole));
    }
    all
}

fn object(text: &str) -> Parsed<Object<'_>> {
    const UNREAD: &str = "this is not a printed plane curve or ideal over a field that is read";
    let pair = start(Rule::printed, text).ok_or(UNREAD)?;
    let rest = &text[pair.as_span().end()..];
    // Anything else on the line may be a part of the polynomial.
    let tail = rest.lines().next().unwrap_or_default().trim();
    if !tail.is_empty() && !tail.starts_with([',', ']', ')', '#']) && !pair.as_str().ends_with(char::is_whitespace) {
        return Err(UNREAD.into());
    }
    let (mut projective, mut variables, mut equations, mut field) = (false, None, Vec::new(), None);
    for part in children(pair) {
        match part.as_rule() {
            Rule::ambient => projective = part.as_str() == "Projective",
            Rule::integer if part.as_str() == "2" => {}
            Rule::integer => return Err("the space is not a plane".into()),
            Rule::names => variables = Some(children(part).map(|name| name.as_str().into()).collect()),
            Rule::polynomial => equations.push(part.as_str()),
            Rule::polynomials => equations.extend(texts(part)),
            _ => field = Some(part),
        }
    }
    let rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
    let point = start(Rule::printed_point, rest);
    let rest = &rest[point.as_ref().map_or(0, |point| point.as_span().end())..];
    let has_more = rest.contains(|c: char| c.is_alphanumeric());
    Ok(Object { field: field.ok_or(UNREAD)?, projective, variables, equations, point: point.map(texts), has_more })
}

pub(crate) fn names_in<'a>(texts: &[&'a str]) -> BTreeSet<&'a str> {
    let words = texts.iter().flat_map(|text| Tokens::new(text)).map(|token| token.1);
    words.filter(|word| word.starts_with(char::is_alphabetic)).collect()
}

/// The items of a printed list: the coordinates of each point, or each polynomial alone.
pub(crate) fn list_items(text: &str) -> Option<Vec<Vec<&str>>> {
    let items = children(start(Rule::printed_list, text)?).filter(|item| item.as_rule() != Rule::EOI);
    Some(items.map(|item| if item.as_rule() == Rule::polynomial { vec![item.as_str()] } else { texts(item) }).collect())
}
