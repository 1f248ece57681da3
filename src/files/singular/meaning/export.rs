//! Files that hold curves but ask nothing: dumps, and ideals printed after their ring.

use super::names::Variable;
use super::session::Session;
use super::value::{Data, Value};
use crate::files::singular::text::ast::{Action, Type};
use crate::files::singular::text::parse;
use crate::files::singular::text::printout::{declaration, filled_lines, ideals, starts_ring};
use crate::files::singular::text::split::{Source, Splitter};

/// Adds the entries of a dump. In each ring, they are its ideals of two generators; failing that, its lists of
/// two polynomials; failing that, its polynomials if there are exactly two.
pub(crate) fn dumped(session: &mut Session) {
    let globals = session.names.globals().into_iter().filter(|(_, variable)| variable.ring.is_some());
    let mut globals: Vec<_> = globals.map(|(name, variable)| (name.to_owned(), variable.clone())).collect();
    globals.sort_by_key(|(_, variable)| variable.ring);
    for in_ring in globals.chunk_by(|a, b| a.1.ring == b.1.ring) {
        session.current = Ok(in_ring[0].1.ring.unwrap_or_default());
        // A dump makes each quotient ring from an ideal of this name.
        let of_kind =
            |kind| in_ring.iter().filter(move |(name, variable)| variable.kind == kind && name != "temp_ideal");
        let mut read = |kind| {
            let read =
                |(name, variable): &(String, Variable)| (variable.line, name.clone(), session.read(name, variable));
            of_kind(kind).map(read).collect::<Vec<_>>()
        };
        let mut pairs = |kind| {
            let pairs =
                read(kind).into_iter().filter_map(|(line, name, value)| Some((line, Some(name), as_pair(value)?)));
            Some(pairs.collect::<Vec<_>>()).filter(|pairs| !pairs.is_empty())
        };
        let pairs = pairs(Type::Ideal).or_else(|| pairs(Type::List)).unwrap_or_else(|| match &read(Type::Poly)[..] {
            [f, g] => vec![(f.0, None, vec![f.2.clone(), g.2.clone()])],
            _ => Vec::new(),
        });
        for (line, name, values) in pairs {
            session.export(line, name.as_deref(), &values);
        }
    }
}

/// The values that make up a pair of curves, unless the value is known to be something else.
fn as_pair(value: Value) -> Option<Vec<Value>> {
    match &value.data {
        Data::Ideal(ideal) if ideal.generators.len() != 2 => None,
        Data::Unexpanded(ideal) if ideal.generators.len() != 2 => None,
        Data::List(list) => Some(list.entries.clone())
            .filter(|entries| entries.len() == 2 && entries.iter().all(|entry| entry.data.is_one_word()))
            .filter(|_| value.data.is_in_ring()),
        _ => Some(vec![value]),
    }
}

/// Adds an entry for each ideal that follows a printed ring. A file with one ring may print it last.
pub(crate) fn printed(text: &str, session: &mut Session) {
    let lines = filled_lines(text);
    let one_ring = lines.iter().filter(|line| starts_ring(line.1)).count() == 1;
    for section in lines.chunk_by(|_, next| one_ring || !starts_ring(next.1)) {
        if let Some(start) = section.iter().position(|line| starts_ring(line.1)) {
            let declaration = declaration(&section[start..]);
            Splitter::split(&declaration, section[start].0).into_iter().for_each(|source| _ = session.run(source, &[]));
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
