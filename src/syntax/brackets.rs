//! Slices of a text, cut at its brackets. Wrappers such as `Frac(…)` and `Curve(P, …)` are taken off with these.

/// The text before the round or square brackets that end it, the opening one, and the text inside.
pub(super) fn last_group(text: &str) -> Option<(&str, char, &str)> {
    let inner = text.strip_suffix([')', ']'])?;
    let mut depth = 1;
    let (start, open) = inner.char_indices().rfind(|&(_, c)| {
        depth += isize::from(matches!(c, ')' | ']')) - isize::from(matches!(c, '(' | '['));
        depth == 0
    })?;
    ((open == '(') == text.ends_with(')')).then(|| (inner[..start].trim_end(), open, &inner[start + 1..]))
}

/// The parts between the commas outside all brackets.
pub(super) fn split(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_separator = |c| {
        depth += isize::from(matches!(c, '(' | '[')) - isize::from(matches!(c, ')' | ']'));
        depth == 0 && c == ','
    };
    text.split(is_separator).map(str::trim).collect()
}

/// The names that an assignment gives to generators, and its value. It starts with `K =`, `K<a> :=`, `K.<a> =`
/// or `K, a =`.
pub(super) fn assignment(text: &str) -> Option<(Vec<&str>, &str)> {
    let (target, value) = text.split_once('=')?;
    let target = target.trim_end_matches(':').trim();
    let (name, generators) = match target.strip_suffix('>') {
        Some(target) => target.split_once('<')?,
        None => target.split_once(',').unwrap_or((target, "")),
    };
    let generators: Vec<_> = generators.split(',').map(str::trim).filter(|name| !name.is_empty()).collect();
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    (is_name(name.trim().trim_end_matches('.')) && generators.iter().all(|name| is_name(name)))
        .then(|| (generators, value.trim()))
}
