//! The answer that a record gives, in the type of its quantity.

use super::shapes::cut;
use crate::arithmetic::field::{Elem, Field};
use crate::curve::Point;
use crate::options::Options;
use crate::quantities::{
    Kind, MULTIPLICITY_SEQUENCE, Place, Quantity, Question, SEMIGROUP, Types, Value, WEIERSTRASS_SEMIGROUP,
};
use crate::syntax::{Parser, elem_text, natural};

/// No quantity has lists that lie deeper.
const MAX_DEPTH: usize = 8;

/// The answer that a file gives.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Claim {
    #[default]
    Absent,
    Unreadable,
    Comparable(Value),
    /// It may be the right answer to another question.
    Incomparable(Value),
}

impl Claim {
    pub(crate) fn value(&self) -> Option<&Value> {
        match self {
            Self::Comparable(value) | Self::Incomparable(value) => Some(value),
            Self::Absent | Self::Unreadable => None,
        }
    }

    /// From now on the claim is never called wrong.
    pub(crate) fn doubt(&mut self) {
        if let Self::Comparable(value) = self {
            *self = Self::Incomparable(value.clone());
        }
    }

    /// The claim in `text`. Points and curves stay unreadable until their plane is known.
    pub(super) fn read(text: &str, kind: Kind) -> Self {
        let is_any = |words: &[&str]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
        let value = match kind {
            Kind::Count => count(text),
            Kind::Integer => integer(text).map(Value::Integer),
            Kind::Truth if is_any(&["true", "yes", "1", "1.0"]) => Some(true.into()),
            Kind::Truth if is_any(&["false", "no", "0", "0.0"]) => Some(false.into()),
            Kind::Fraction | Kind::Name if is_any(&["none"]) => Some(Value::Undefined),
            Kind::Fraction => return fraction(text),
            Kind::Name => return name(text),
            Kind::Types => return types(text),
            Kind::Lists => lists(text, 0),
            Kind::Truth | Kind::Points | Kind::Curves => None,
        };
        value.map_or(Self::Unreadable, Self::Comparable)
    }

    /// The claim as imult writes it, where the books have another way too.
    pub(super) fn normalised(self, quantity: &Quantity) -> Self {
        let Self::Comparable(Value::List(entries)) = &self else { return self };
        if !entries.iter().all(|entry| matches!(entry, Value::Integer(_))) {
            return self;
        }
        if [&SEMIGROUP, &WEIERSTRASS_SEMIGROUP].contains(&quantity) {
            return Self::Comparable(Value::unordered(entries.clone()));
        }
        if *quantity != MULTIPLICITY_SEQUENCE {
            return self;
        }
        // A sequence may stop before its ones, or go on with any number of them.
        let one = Value::Integer(1);
        let singular = &entries[..entries.iter().rposition(|m| *m != one).map_or(0, |last| last + 1)];
        let runs = singular.chunk_by(|a, b| a == b).map(|run| vec![run[0].clone(), (run.len() as u64).into()]);
        Self::Comparable(Value::List(runs.chain([vec![one.clone(); 2]]).map(Value::List).collect()))
    }

    /// The list of points or curves in `text`, in the plane of `question`.
    pub(super) fn read_in_plane(text: &str, question: &Question, options: &Options) -> Option<Value> {
        let first = question.curves.first()?;
        let (k, parser) = (first.field(), Parser::new(first.field()).options(options));
        let point = |text: &str| {
            let mut point: Point = parser.point(text).ok().filter(|point| point.field == *k)?;
            match (&question.place, point.coordinates.len()) {
                (Place::ProjectivePlane, 2) => point.coordinates.push(Elem::ONE),
                (Place::AffinePlane, 3) => return None,
                _ => {}
            }
            Some(Value::from(&point))
        };
        let curve = |text: &str| {
            // At infinity the answer has a third variable, whose name the record does not give.
            let is_finite = question.point().ok()?.in_chart().ok()?.0 == 2;
            let parser = parser.clone().variables(first.variables()).ok();
            let parser = parser.filter(|_| is_finite || first.variables().len() == 3)?;
            let curve = parser.curve(text).and_then(|curve| curve.expanded(k)).ok();
            let curve = curve.filter(|curve| curve.field == *k && !curve.affine.is_zero())?;
            Some(Value::from(&curve))
        };
        let items = match (items(text), question.quantity.kind) {
            // The list [0, 0] is one point.
            (items, Kind::Points) if items.iter().any(|item| !item.contains([',', ':'])) => vec![text],
            (items, _) => items,
        };
        let values = items
            .into_iter()
            .map(|item| if question.quantity.kind == Kind::Points { point(item) } else { curve(item) });
        values.collect::<Option<Vec<_>>>().map(Value::unordered)
    }
}

/// What a claim of this kind must be.
pub(super) fn description(kind: Kind) -> &'static str {
    match kind {
        Kind::Count => "a whole number or `infinity`",
        Kind::Integer => "an integer",
        Kind::Truth => "`true` or `false`",
        Kind::Fraction => "a fraction such as 5/6",
        Kind::Name => "a name such as E8",
        Kind::Types => "a sum of types such as A1+2A2, or `smooth`",
        Kind::Lists => "a list of integers, or of such lists",
        Kind::Points => "a list of points with coordinates in the field",
        Kind::Curves => "a list of polynomials over the field",
    }
}

fn count(text: &str) -> Option<Value> {
    let unsigned = text.trim_start_matches('+');
    match integer(text) {
        _ if ["infinity", "inf", "oo", "∞"].iter().any(|word| unsigned.eq_ignore_ascii_case(word)) => {
            Some(Value::Infinity)
        }
        Some(-1) => Some(Value::Infinity),
        value => value.filter(|&n| u64::try_from(n).is_ok()).map(Value::Integer),
    }
}

fn integer(text: &str) -> Option<i128> {
    if let Ok(n) = text.parse() {
        return Some(n);
    }
    if let Some(size) = text.strip_prefix('−') {
        return size.parse::<u64>().ok().map(|size| -i128::from(size));
    }
    // Spreadsheets turn 12 into 12.0 or 1.2E+01, and a float is exact on so few digits. But 12.000 may be 12000.
    let is_short = text.len() <= f64::DIGITS as usize && !text.ends_with(".000");
    text.parse::<f64>().ok().filter(|value| is_short && value.fract() == 0.0 && value.abs() < 1e15).map(|n| n as i128)
}

/// A decimal may have been rounded, so it is never called wrong.
fn fraction(text: &str) -> Claim {
    let number = |digits: &str| natural(digits).ok().filter(|_| !digits.is_empty());
    let whole = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| number(digits)).flatten();
    let parts = match (text.split_once('/'), text.split_once('.')) {
        _ if text.len() > 100 => None,
        (Some((numerator, denominator)), _) => whole(numerator.trim()).zip(whole(denominator.trim())),
        (_, Some((units, places))) => {
            whole(&[units, places].concat()).zip(number(&format!("1{}", "0".repeat(places.len()))))
        }
        _ => whole(text).zip(number("1")),
    };
    let Some((numerator, denominator)) = parts.filter(|parts| !parts.1.is_zero()) else {
        return count(text).filter(|value| *value == Value::Infinity).map_or(Claim::Unreadable, Claim::Incomparable);
    };
    let value = Value::Text(elem_text(&Elem::ratio(&numerator, &denominator), &Field::rationals()));
    if text.contains('.') { Claim::Incomparable(value) } else { Claim::Comparable(value) }
}

/// Only the simple types have one name each. Any other claim is right if it agrees, and else unchecked.
fn name(text: &str) -> Claim {
    let plain = text.replace(['_', ' ', '[', ']', '{', '}'], "").to_ascii_uppercase();
    let (letter, index) = plain.split_at_checked(1).unwrap_or_default();
    match (letter, index.parse::<u64>()) {
        ("A", Ok(n @ 1..)) | ("D", Ok(n @ 4..)) | ("E", Ok(n @ 6..=8)) => {
            Claim::Comparable(Value::Text(format!("{letter}{n}")))
        }
        (_, Ok(_)) => Claim::Incomparable(Value::Text(plain)),
        _ => Claim::Incomparable(Value::Text(text.to_owned())),
    }
}

/// A sum such as `2A2 + A_1`, or a list. As with [`name`], only simple types are ever called wrong.
fn types(text: &str) -> Claim {
    let plain = ["\\mathbf", "\\mathrm", "\\bf", "$", "_", "{", "}", "\"", "'"]
        .iter()
        .fold(text.replace("\\oplus", "+"), |text, mark| text.replace(mark, ""));
    let digit =
        |c: char| if ('₀'..='₉').contains(&c) { char::from(b'0' + (c as u32 - '₀' as u32) as u8) } else { c };
    let plain: String = plain.chars().map(digit).collect();
    match plain.to_lowercase().replace(['-', ' '], "").as_str() {
        "smooth" | "nonsingular" | "none" | "[]" | "∅" => return Claim::Comparable(Types::default().into()),
        "nonreduced" => return Claim::Comparable(Types::nonreduced()),
        _ => {}
    }
    let inside = plain.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).filter(|_| !plain.starts_with("[m="));
    let (mut sum, mut is_simple) = (Types::default(), true);
    for term in cut(inside.unwrap_or(&plain), &['+', ',', ';', '⊕']) {
        let term = term.trim();
        let (count, rest) = term.split_at(term.find(|c: char| !c.is_ascii_digit()).unwrap_or(term.len()));
        let rest = rest.trim_start_matches([' ', '*', '×', '·']);
        let count = if count.is_empty() { Some(1) } else { count.parse::<u32>().ok().filter(|&count| count > 0) };
        let Some(count) = count.filter(|_| !rest.is_empty()) else { return Claim::Unreadable };
        let claim = name(rest);
        is_simple &= matches!(claim, Claim::Comparable(_));
        sum.add(claim.value().map(Value::to_string).unwrap_or_default().replace(' ', ""), count.into());
    }
    if is_simple { Claim::Comparable(sum.into()) } else { Claim::Incomparable(sum.into()) }
}

fn lists(text: &str, depth: usize) -> Option<Value> {
    match text.starts_with('[') && text.ends_with(']') || depth == 0 {
        true if depth < MAX_DEPTH => {
            items(text).into_iter().map(|item| lists(item, depth + 1)).collect::<Option<_>>().map(Value::List)
        }
        true => None,
        false => integer(text).map(Value::Integer),
    }
}

/// The items of `[a, b]`, or of `a, b`.
fn items(text: &str) -> Vec<&str> {
    let parts = cut(text, &[',', ';']);
    let inside = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).filter(|_| parts.len() == 1);
    let parts = inside.map_or(parts, |inside| cut(inside, &[',', ';']));
    parts.into_iter().map(|part| part.trim().trim_matches(['"', '\''])).filter(|part| !part.is_empty()).collect()
}
