//! What people paste around a polynomial: `f = …`, `f(x,y) := …`, `C: …`, `V(…)` and `Eq(…, …)`.
//!
//! Some of these are also equations or products, so a word is a label only where it can be no variable.

use std::collections::BTreeSet;

use super::tokens::{Rule, Source, Token, normalised};
use crate::error::{Result, excerpt};

/// The letters by which curves are usually named. Others before `=` are likelier to be parameters.
const LETTERS: &str = "fghpqCDEFGHLPQ";
const WORDS: [&str; 6] = ["o", "eq", "eqn", "poly", "curve", "Out"];
/// Each takes one polynomial, but for `Eq`, which takes the two sides.
const WRAPPERS: [&str; 9] =
    ["V", "Curve", "ideal", "Ideal", "Poly", "Eq", "plane_curve", "AffinePlaneCurve", "ProjectivePlaneCurve"];

/// Whether a word that starts with this letter may be a label.
pub(super) fn starts_label(letter: char) -> bool {
    LETTERS.contains(letter) || WORDS.iter().any(|word| word.starts_with(letter))
}

/// Takes the labels off the curves, and returns the variables that `f(x,y) =` lists, if any does.
/// The `declared` names are no labels, and the `constants` among them no variables.
pub(super) fn strip_labels(
    sources: &mut [Source<'_>],
    declared: &[&str],
    constants: &[&str],
    warnings: &mut Vec<String>,
) -> Result<Option<Vec<String>>> {
    let mut arguments = None;
    for source in sources.iter_mut() {
        let Some((length, mut names)) = plain_head(source) else { continue };
        names.retain(|name| !constants.contains(&name.as_str()));
        if !names.is_empty() && *arguments.get_or_insert_with(|| names.clone()) != names {
            let error = source.error("the curves list different variables", 0..source.tokens[length - 1].span().start);
            return Err(error.with_hint("leave out this head, and name the variables with --vars").into());
        }
        source.tokens.drain(..length);
        if let [only] = source.tokens[..]
            && !names.is_empty()
            && source.text_of(only) == "0"
        {
            return Err(source.error("this does not say what the polynomial is", 0..source.text.len()).into());
        }
    }
    let heads: Vec<_> = sources.iter().map(|source| named_head(source, declared)).collect();
    if heads.iter().any(Option::is_some) {
        strip_names(sources, &heads, constants, warnings)?;
    }
    for n in 0..sources.len() {
        if let Some(name) = wrapper(&sources[n]).filter(|name| !declared.contains(name)) {
            // V(x + y) is a product where V is a variable.
            let is_variable = |source: &Source<'_>| {
                words(source, usize::from(wrapper(source).is_some())).any(|word| word.contains(name))
            };
            if name.len() > 1 || !sources.iter().any(is_variable) {
                unwrap(&mut sources[n], name == "Eq");
            }
        }
        if sources[n].tokens.iter().any(|token| token.rule == Rule::equals) && is_group(&sources[n], 0) {
            sources[n].tokens.remove(0);
            sources[n].tokens.pop();
        }
    }
    Ok(arguments)
}

/// The tokens of a point, less a name such as `P =` before its brackets.
pub(super) fn without_point_label<'a>(source: &'a Source<'_>) -> &'a [Token] {
    match source.tokens[..] {
        [name, sign, ..]
            if name.rule == Rule::word && matches!(sign.rule, Rule::equals | Rule::define) && is_group(source, 2) =>
        {
            &source.tokens[2..]
        }
        _ => &source.tokens,
    }
}

/// The length of a head that has no other reading, and the names in its brackets.
fn plain_head(source: &Source<'_>) -> Option<(usize, Vec<String>)> {
    let tokens = &source.tokens;
    let rule = |n: usize| tokens.get(n).map(|token| token.rule);
    match (rule(0)?, rule(1)?) {
        (Rule::word, Rule::define) => Some((2, Vec::new())),
        (Rule::word, Rule::colon) if tokens[2..].iter().all(|token| token.rule != Rule::colon) => Some((2, Vec::new())),
        (Rule::word, Rule::word) if source.text_of(tokens[0]) == "poly" && rule(2)? == Rule::equals => {
            Some((3, Vec::new()))
        }
        (Rule::word, Rule::open) => {
            let count = (1..).find(|n| rule(2 * n) != Some(Rule::word) || rule(2 * n + 1) != Some(Rule::comma))?;
            let ends = rule(2 * count)? == Rule::word
                && rule(2 * count + 1)? == Rule::close
                && matches!(rule(2 * count + 2)?, Rule::equals | Rule::define);
            // Mathematica writes f[x_, y_].
            let name = |n: usize| normalised(source.text_of(tokens[2 * n]).trim_end_matches('_')).into_owned();
            (ends && count > 1).then(|| (2 * count + 3, (1..=count).map(name).collect()))
        }
        _ => None,
    }
}

/// The name before `=` or before `(x) =`, if it is a usual one for a curve.
fn named_head(source: &Source<'_>, declared: &[&str]) -> Option<String> {
    let rules: Vec<_> = source.tokens.iter().take(5).map(|token| token.rule).collect();
    let is_head = match rules[..] {
        [Rule::word, Rule::equals, ..] => source.text_of(source.tokens[1]) == "=",
        [Rule::word, Rule::open, Rule::word, Rule::close, Rule::equals | Rule::define] => true,
        _ => false,
    };
    let name = normalised(source.text_of(*source.tokens.first().filter(|_| is_head)?));
    let stem = name.split(|c: char| !c.is_alphabetic()).next()?;
    let is_usual = stem.len() == 1 && LETTERS.contains(stem) || WORDS.contains(&stem) && name != "o";
    (is_usual && !declared.contains(&&*name)).then(|| name.into_owned())
}

/// Takes off each head whose name occurs in no polynomial, unless the plane has room for it as a variable.
fn strip_names(
    sources: &mut [Source<'_>],
    heads: &[Option<String>],
    constants: &[&str],
    warnings: &mut Vec<String>,
) -> Result<()> {
    let bodies = sources.iter().zip(heads).flat_map(|(source, head)| words(source, usize::from(head.is_some())));
    let bodies: BTreeSet<_> =
        bodies.filter(|word| !constants.contains(&word.as_str()) && !WRAPPERS.contains(&word.as_str())).collect();
    let labels: BTreeSet<_> =
        heads.iter().flatten().filter(|name| !bodies.iter().any(|word| word.contains(*name))).collect();
    let letters: BTreeSet<_> = bodies.iter().flat_map(|word| word.chars()).filter(|c| c.is_alphabetic()).collect();
    let is_indexed = |word: &&String| word.contains(|c: char| !c.is_alphabetic());
    let others = if letters.len() == 1 { bodies.iter().filter(is_indexed).count().max(1) } else { letters.len() };
    for (source, name) in sources.iter_mut().zip(heads) {
        let Some(name) = name.as_ref().filter(|name| labels.contains(name)) else { continue };
        if source.tokens[1].rule == Rule::open {
            let error =
                source.error("this may be the graph of a function, or its zeros", 0..source.tokens[3].span().end);
            return Err(error.with_hint("write y = for the graph, or only the polynomial for the zeros").into());
        }
        if labels.len() + others > 2 || name.starts_with(|c| !LETTERS.contains(c)) || name.starts_with("poly") {
            source.tokens.drain(..2);
        } else if name.starts_with(['f', 'g', 'F', 'G']) {
            let warning =
                format!("{0} is read as a variable; if it only names the curve, write {0} := instead", excerpt(name));
            warnings.extend((!warnings.contains(&warning)).then_some(warning));
        }
    }
    Ok(())
}

fn words<'a>(source: &'a Source<'_>, skipped: usize) -> impl Iterator<Item = String> + 'a {
    let words = source.tokens[skipped..].iter().filter(|token| token.rule == Rule::word);
    words.map(|&token| normalised(source.text_of(token)).into_owned())
}

/// Whether the tokens from `start` on are one pair of brackets and their contents.
fn is_group(source: &Source<'_>, start: usize) -> bool {
    source.tokens.get(start).is_some_and(|token| token.rule == Rule::open)
        && source.partners()[start] == source.tokens.len() - 1
}

fn wrapper(source: &Source<'_>) -> Option<&'static str> {
    let first = source.tokens.first().filter(|token| token.rule == Rule::word)?;
    let name = normalised(source.text_of(*first));
    WRAPPERS.into_iter().find(|wrapper| *wrapper == name).filter(|_| is_group(source, 1))
}

fn unwrap(source: &mut Source<'_>, is_equation: bool) {
    source.tokens.drain(..2);
    source.tokens.pop();
    // A comma inside further brackets becomes an = there, which is refused as well.
    if let Some(comma) = source.tokens.iter_mut().find(|token| is_equation && token.rule == Rule::comma) {
        comma.rule = Rule::equals;
    }
}
