//! Files that hold curves but ask nothing: dumps, and ideals printed after their ring.

use super::ast::{Action, Type};
use super::names::Variable;
use super::parse;
use super::ring::MAX_VARIABLES;
use super::session::Session;
use super::split::{Source, Splitter, first_word, is_name_part};
use super::value::{Data, Value};

/// Adds the entries of a dump. In each ring, they are its ideals of two generators; failing that, its lists of
/// two polynomials; failing that, its polynomials if there are exactly two.
pub(super) fn dumped(session: &mut Session) {
    let globals = session.names.globals().into_iter().filter(|(_, variable)| variable.ring.is_some());
    let mut globals: Vec<_> = globals.map(|(name, variable)| (name.to_owned(), variable.clone())).collect();
    globals.sort_by_key(|(_, variable)| variable.ring);
    for in_ring in globals.chunk_by(|a, b| a.1.ring == b.1.ring) {
        session.current = Ok(in_ring[0].1.ring.unwrap_or_default());
        // A dump makes each quotient ring from an ideal of this name.
        let of_kind =
            |kind| in_ring.iter().filter(move |(name, variable)| variable.kind == kind && name != "temp_ideal");
        let pairs = |kind| {
            let pair = |(name, variable): &(String, Variable)| {
                Some((variable.line, Some(name.clone()), as_pair(session.read(name, variable))?))
            };
            Some(of_kind(kind).filter_map(pair).collect::<Vec<_>>()).filter(|pairs| !pairs.is_empty())
        };
        let polynomials = || match of_kind(Type::Poly).collect::<Vec<_>>()[..] {
            [f, g] => vec![(f.1.line, None, [f, g].map(|(name, variable)| session.read(name, variable)).into())],
            _ => Vec::new(),
        };
        for (line, name, values) in pairs(Type::Ideal).or_else(|| pairs(Type::List)).unwrap_or_else(polynomials) {
            session.export(line, name.as_deref(), &values);
        }
    }
}

/// The values that make up a pair of curves, unless the value is known to be something else.
fn as_pair(value: Value) -> Option<Vec<Value>> {
    match &value.data {
        Data::Ideal(ideal) if ideal.generators.len() != 2 => None,
        Data::List(list) => Some(list.entries.clone())
            .filter(|entries| entries.len() == 2 && entries.iter().all(|entry| entry.data.is_one_word()))
            .filter(|_| value.data.is_in_ring()),
        _ => Some(vec![value]),
    }
}

/// The name, the index and the polynomial of a line such as `I[2]=y2-x3`.
pub(super) fn entry(text: &str) -> Option<(&str, &str, &str)> {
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

pub(super) fn starts_ring(line: &str) -> bool {
    is_ring_string(line) || labelled(line, "coefficients").or(labelled(line, "characteristic")).is_some()
}

/// Whether the text shows rings or ideals as Singular prints them, and no statement.
pub(super) fn is_printout(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let is_code = |line: &str| !line.starts_with("//") && line.contains([';', '>']);
    lines.clone().any(|line| starts_ring(line) || entry(line).is_some()) && !lines.any(is_code)
}

/// A printed ideal: its name if it has one, and the line and text of each generator.
struct PrintedIdeal<'a> {
    name: Option<&'a str>,
    lines: Vec<(usize, &'a str)>,
}

/// Groups lines into ideals: `I[1]=..` lines by name and index, and others by their commas or in twos.
fn ideals<'a>(lines: &[(usize, &'a str)]) -> Vec<PrintedIdeal<'a>> {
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
fn filled_lines(text: &str) -> Vec<(usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|line| !line.1.is_empty()).collect()
}

/// The first line of each printed ideal, and its generators between commas.
pub(super) fn bare(text: &str) -> Vec<(usize, String)> {
    let joined = |ideal: PrintedIdeal<'_>| {
        (ideal.lines[0].0, ideal.lines.iter().map(|line| line.1).collect::<Vec<_>>().join(","))
    };
    ideals(&filled_lines(text)).into_iter().map(joined).collect()
}

/// Adds an entry for each ideal that follows a printed ring. A file with one ring may print it last.
pub(super) fn printed(text: &str, session: &mut Session) {
    let lines = filled_lines(text);
    let one_ring = lines.iter().filter(|line| starts_ring(line.1)).count() == 1;
    for section in lines.chunk_by(|_, next| one_ring || !starts_ring(next.1)) {
        if let Some(start) = section.iter().position(|line| starts_ring(line.1)) {
            let declaration = declaration(&section[start..]);
            Splitter::split(&declaration, section[start].0).into_iter().for_each(|source| session.run(source));
        }
        let rest: Vec<_> = section.iter().copied().filter(|line| !starts_ring(line.1)).collect();
        for ideal in ideals(&rest) {
            let values: Vec<_> = ideal.lines.iter().flat_map(|&(line, text)| generators(text, line, session)).collect();
            session.export(ideal.lines[0].0, ideal.name.filter(|&name| name != "_"), &values);
        }
    }
}

fn generators(text: &str, line: usize, session: &mut Session) -> Vec<Value> {
    let sources = Splitter::split(&format!("{};", text.trim_end_matches(',')), line);
    let action = <[Source; 1]>::try_from(sources).ok().map(|[source]| parse::statement(source).action);
    session.line = line;
    let values = match action {
        Some(Action::Print(expressions)) => session.values(&expressions),
        _ => vec![Data::Unknown(session.because("a polynomial is expected")).into()],
    };
    session.end_doubt();
    values
}

/// The statements that make the ring which `lines` start to show. Its ordering plays no part.
fn declaration(lines: &[(usize, &str)]) -> String {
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
