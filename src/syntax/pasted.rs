//! What other systems print around a curve, and the field that they name there or in `Mod(1, 7)`.

use super::Dialect;
use super::brackets::{assignment, last_group, split};
use super::ground::Ground;
use super::tokens::{Rule, Source, Token, is_word, offset_in, without_dollars};
use crate::arithmetic::context::Context;
use crate::error::{Error, Result, SyntaxError};

/// The text of a curve, in its parts.
pub(super) struct Pasted<'a> {
    /// The polynomial or equation, which may still have a label.
    pub(super) formula: &'a str,
    field: Option<&'a str>,
}

impl<'a> Pasted<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let text = without_history_label(text);
        let found = sentence(text).or_else(|| constructor(text)).or_else(|| with_field_after(text));
        let Self { formula, field } = found.unwrap_or(Self { formula: text, field: None });
        Self { formula: without_dollars(formula), field }
    }
}

/// Whether the text is a printed curve that calls itself hyperelliptic. It then stands for a smooth model.
pub(super) fn says_hyperelliptic(text: &str) -> bool {
    text.split_whitespace().any(|word| word.eq_ignore_ascii_case("hyperelliptic"))
}

/// The text after PARI's `%3 =`.
pub(super) fn without_history_label(text: &str) -> &str {
    let number = text.trim_start().strip_prefix('%');
    let rest = number.map(|number| number.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start());
    rest.and_then(|rest| rest.strip_prefix('=')).unwrap_or(text)
}

/// The texts before and after `word`, where it first stands between spaces.
fn around<'a>(text: &'a str, word: &str) -> Option<(&'a str, &'a str)> {
    let mut parts = text.match_indices(word).map(|(place, _)| (&text[..place], &text[place + word.len()..]));
    parts.find(|(before, after)| before.ends_with(char::is_whitespace) && after.starts_with(char::is_whitespace))
}

/// `… Curve over K defined by f` and `… Curve defined by f over K`. OSCAR also says `with equation`.
fn sentence(text: &str) -> Option<Pasted<'_>> {
    let (head, formula) = [("defined", "by"), ("with", "equation")].into_iter().find_map(|(first, second)| {
        let (head, rest) = around(text, first)?;
        Some((head, rest.trim_start().strip_prefix(second)?))
    })?;
    let formula = formula.strip_prefix(':').unwrap_or(formula);
    let (kind, field) = around(head, "over").map_or((head, None), |(kind, field)| (kind, Some(field)));
    let is_noun = |word: &str| ["curve", "conic", "scheme"].iter().any(|noun| noun.eq_ignore_ascii_case(word));
    let is_in_plane = kind.contains("subscheme") && kind.trim_end().ends_with("dimension 2");
    if !(is_in_plane || kind.split_whitespace().any(is_noun))
        || !kind.chars().all(|c| c.is_alphanumeric() || c.is_whitespace())
    {
        return None;
    }
    Some(with_field_after(formula).filter(|_| field.is_none()).unwrap_or(Pasted { formula, field }))
}

/// `f over K`, Maple's `f mod 7`, and `f (mod 7)`.
fn with_field_after(text: &str) -> Option<Pasted<'_>> {
    let is_number = |(_, p): &(&str, &str)| p.trim_start().starts_with(|c: char| c.is_ascii_digit());
    let bracketed = || around(text.trim_end().strip_suffix(')')?, "(mod");
    // `x over 2` may be a fraction.
    let over =
        around(text, "over").filter(|(_, k)| k.trim_start().starts_with(|c: char| c != '(' && !c.is_ascii_digit()));
    let (formula, field) = over.or_else(|| around(text, "mod").or_else(bracketed).filter(is_number))?;
    Some(Pasted { formula, field: Some(field) })
}

/// Magma's `Curve(P, f)` and Sage's `Curve(f, P)`, where `P` is the plane or its name.
fn constructor(text: &str) -> Option<Pasted<'_>> {
    let call = match assignment(text) {
        Some((names, value)) if ["x", "y", "z"].starts_with(&names) => value,
        _ => text.trim(),
    };
    let ("Curve" | "Scheme" | "Conic", '(', arguments) = last_group(call.trim_end_matches(';').trim_end())? else {
        return None;
    };
    let [first, second] = split(arguments)[..] else { return None };
    [(first, second), (second, first)].into_iter().find_map(|(plane, formula)| {
        // A bare word is the name of a polynomial, which the text does not give.
        if is_word(formula) && !matches!(formula, "x" | "y" | "z") {
            return None;
        }
        let field = match last_group(plane) {
            Some(("AffineSpace" | "ProjectiveSpace" | "AffinePlane" | "ProjectivePlane", '(', arguments)) => {
                let ([field] | [field, "2"] | ["2", field]) = split(arguments)[..] else { return None };
                Some(field)
            }
            _ if is_word(plane) && plane.starts_with(|c| matches!(c, 'A'..='W')) && !formula.contains(plane) => None,
            _ => return None,
        };
        Some(Pasted { formula, field })
    })
}

/// The field of a query whose texts name one, unless it is that of `ground`. If `ground` was chosen, it must hold
/// what they name.
pub(super) fn named_field(
    texts: &[&str],
    point: Option<&str>,
    ground: &Ground,
    context: impl Fn() -> Context,
) -> Result<Option<Ground>> {
    // Nearly every text is ruled out by one letter of `over` and `Mod`, or by the comma of a call.
    let may_name = |text: &&str| memchr::memchr2(b'o', b',', text.as_bytes()).is_some();
    let point = point.filter(|point| point.contains("Mod"));
    let mut found: Option<Ground> = None;
    for text in texts.iter().copied().filter(may_name).chain(point) {
        let Pasted { formula, field } = Pasted::new(text);
        let known = found.as_ref().or(Some(ground).filter(|_| ground.is_chosen)).map(|known| &known.field);
        let Some(part) = field else {
            if known.is_none() && formula.contains("Mod") {
                found = field_of_residues(&Source::within(text, formula, Dialect::Auto)?, &context())?;
            }
            continue;
        };
        let start = offset_in(text, part.trim());
        let mistake = |message: String| SyntaxError::new(message, text, start..start + part.trim().len());
        let named = Ground::read(part.trim(), &context()).map_err(|error| match error {
            Error::Syntax(error) => error.within(text, start).into(),
            other => other,
        })?;
        // Callers ask for these before they read a curve.
        if named.is_closed && !ground.is_closed || named.parameters.iter().any(|name| !ground.parameters.contains(name))
        {
            let error = mistake("imult does not take this field from the text of a curve".into());
            return Err(error.with_hint("give it with --field as well").into());
        }
        match known {
            Some(k) if named.field.height() <= k.height() && k.subfield(named.field.height()) == named.field => {}
            Some(k) => return Err(mistake(format!("this curve is over {}, but the field is {k}", named.field)).into()),
            None => found = Some(named),
        }
    }
    Ok(found)
}

/// The field in which PARI's `Mod(1, 7)` and `Mod(a, a^2 + 1)` lie. The first modulus of each kind settles it, and
/// evaluation holds the others to it.
fn field_of_residues(source: &Source<'_>, context: &Context) -> Result<Option<Ground>> {
    let (tokens, partners) = (&source.tokens, source.partners());
    let (mut open, mut prime, mut polynomial) = (Vec::new(), None, None);
    // Whether each token is inside a residue.
    let mut is_bound = vec![false; tokens.len()];
    for (n, token) in tokens.iter().enumerate() {
        match (token.rule, open.last()) {
            (Rule::open, _) => open.push(n),
            (Rule::close, _) => drop(open.pop()),
            (Rule::residue, Some(&start)) => {
                is_bound[start..partners[start]].fill(true);
                let modulus = &tokens[n + 1..partners[start]];
                let span = token.span().end..tokens[partners[start]].span().start;
                match modulus.iter().find(|token| token.rule == Rule::word) {
                    Some(&name) => polynomial = polynomial.or(Some((source.text_of(name), span))),
                    None => prime = prime.or(Some(span)),
                }
            }
            _ => {}
        }
    }
    let Some(span) = polynomial.as_ref().map(|found| found.1.clone()).or(prime.clone()) else { return Ok(None) };
    let mut field = prime.map_or("QQ".into(), |span| format!("ZZ/({})", &source.text[span]));
    if let Some((name, span)) = polynomial {
        let is_free = |&(&token, bound): &(&Token, bool)| !bound && source.text_of(token) == name;
        if let Some((token, _)) = tokens.iter().zip(is_bound).find(is_free) {
            let error = source.error(format!("outside Mod, {name} may be the generator or a variable"), token.span());
            return Err(error.with_hint("name the field with --field if it is the generator").into());
        }
        field = format!("{field}[{name}]/({})", &source.text[span]);
    }
    match Ground::read(&field, context) {
        Ok(ground) => Ok(Some(ground)),
        Err(Error::Syntax(error)) => Err(source.error(error.message(), span).into()),
        Err(other) => Err(other),
    }
}
