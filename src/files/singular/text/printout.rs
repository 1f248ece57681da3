//! Rings and ideals as Singular prints or writes them.

use super::split::{first_word, is_name_part};

/// The most variables of a ring.
pub(crate) const MAX_VARIABLES: usize = 100;

/// The name, the index and the polynomial of a line such as `I[2]=y2-x3`.
pub(crate) fn entry(text: &str) -> Option<(&str, &str, &str)> {
    let (name, rest) = text.split_once('[')?;
    let (index, value) = rest.split_once("]=")?;
    let is_name = !name.is_empty() && name.chars().all(|c| is_name_part(c) || "()".contains(c));
    let is_index = index.chars().all(|c| c.is_ascii_digit() || c == ',');
    (is_name && is_index && !value.is_empty() && !value.contains([' ', ';'])).then_some((name, index, value))
}

/// Whether the line is what `write` or `string` makes of a ring: `(QQ),(x,y),(ds(2),C)`.
fn is_ring_string(line: &str) -> bool {
    line.starts_with('(')
        && line.matches("),(").count() == 2
        && line.ends_with(')')
        && line.contains(['c', 'C'])
        && !line.contains(['+', '*', '^', ' '])
}

/// The text after `// label :` in the printout of a ring.
fn labelled<'a>(line: &'a str, label: &str) -> Option<&'a str> {
    let (before, after) = line.strip_prefix("//")?.split_once(':')?;
    let after = after.split(" considered as a ").next().unwrap_or(after);
    (before.trim() == label).then_some(after.trim())
}

pub(crate) fn starts_ring(line: &str) -> bool {
    is_ring_string(line) || labelled(line, "coefficients").or(labelled(line, "characteristic")).is_some()
}

/// Whether the text shows rings or ideals as Singular prints them, and no statement.
pub(crate) fn is_printout(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let is_code = |line: &str| !line.starts_with("//") && line.contains([';', '>']);
    lines.clone().any(|line| starts_ring(line) || entry(line).is_some()) && !lines.any(is_code)
}

/// A printed ideal: its name if it has one, and the line and text of each generator.
pub(crate) struct PrintedIdeal<'a> {
    pub(crate) name: Option<&'a str>,
    pub(crate) lines: Vec<(usize, &'a str)>,
}

/// Groups lines into ideals: `I[1]=..` lines by name and index, and others by their commas or in twos.
pub(crate) fn ideals<'a>(lines: &[(usize, &'a str)]) -> Vec<PrintedIdeal<'a>> {
    let has_entries = lines.iter().any(|line| entry(line.1).is_some());
    let mut ideals: Vec<PrintedIdeal<'_>> = Vec::new();
    for &(number, line) in lines.iter().filter(|line| !line.1.starts_with("//")) {
        let (name, text, follows) = match (entry(line), ideals.last()) {
            (Some((name, index, text)), last) => {
                let follows =
                    |last: &PrintedIdeal<'_>| last.name == Some(name) && index.parse() == Ok(last.lines.len() + 1);
                (Some(name), text, last.is_some_and(follows))
            }
            (None, _) if has_entries => (None, line, false),
            (None, last) => {
                let follows = |last: &PrintedIdeal<'_>| match last.lines[..] {
                    [.., (_, previous)] if previous.ends_with(',') => true,
                    [(_, previous)] => !previous.contains(',') && !line.contains(','),
                    _ => false,
                };
                (None, line, last.is_some_and(follows))
            }
        };
        match ideals.last_mut() {
            Some(ideal) if follows => ideal.lines.push((number, text)),
            _ => ideals.push(PrintedIdeal { name, lines: vec![(number, text)] }),
        }
    }
    ideals
}

/// The lines of a text that are not blank, with their numbers.
pub(crate) fn filled_lines(text: &str) -> Vec<(usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|line| !line.1.is_empty()).collect()
}

/// The first line of each printed ideal, and its generators between commas.
pub(crate) fn bare(text: &str) -> Vec<(usize, String)> {
    let joined = |ideal: PrintedIdeal<'_>| {
        (ideal.lines[0].0, ideal.lines.iter().map(|line| line.1).collect::<Vec<_>>().join(","))
    };
    ideals(&filled_lines(text)).into_iter().map(joined).collect()
}

/// The statements that make the ring which `lines` start to show. Its ordering plays no part.
pub(crate) fn declaration(lines: &[(usize, &str)]) -> String {
    let first = lines[0].1;
    if is_ring_string(first) {
        return format!("ring @r = {first};");
    }
    let printout = || lines.iter().map(|line| line.1).take_while(|line| line.starts_with("//"));
    let find = |label| printout().find_map(|line| labelled(line, label));
    let field = find("coefficients").or(find("characteristic")).unwrap_or_default();
    let (field, modulus) = field.split_once("]/").unwrap_or((field, ""));
    let (ground, parameters) = field.split_once(['[', '(']).unwrap_or((field, find("1 parameter").unwrap_or_default()));
    let parameters = parameters.trim_end_matches([']', ')']);
    // `ZZ/9[a]` is the Galois field, whose modulus is fixed.
    let ground = if parameters.is_empty() { ground } else { ground.trim_start_matches("ZZ/") };
    let modulus = if modulus.is_empty() { find("minpoly").filter(|text| text.starts_with('(')) } else { Some(modulus) };
    let mut variables = Vec::new();
    for names in printout().filter_map(|line| labelled(line, "")?.strip_prefix("names")) {
        // A weight vector repeats the names.
        variables.extend(
            names
                .split_whitespace()
                .take(MAX_VARIABLES + 1)
                .filter(|name| !variables.contains(name))
                .collect::<Vec<_>>(),
        );
        variables.truncate(MAX_VARIABLES + 1);
    }
    let comma = if parameters.is_empty() { "" } else { "," };
    let mut statements = format!("ring @r = ({ground}{comma}{parameters}),({}),dp;", variables.join(","));
    if let Some(modulus) = modulus {
        statements += &format!("minpoly = {modulus};");
    }
    if printout().any(|line| matches!(first_word(line.trim_start_matches(['/', ' '])), "quotient" | "noncommutative")) {
        statements += "qring @q = 0;";
    }
    statements
}
