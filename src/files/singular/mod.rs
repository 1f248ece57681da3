//! Singular's scripts, transcripts and exports (`docs/singular-files.md`).
//!
//! Text is cut into statements (`split`, `parse`) and followed by a [`Session`], which knows each value or
//! knows why it does not. The session predicts what Singular prints, and `output` finds the claims by that.

mod assign;
mod ast;
mod evaluate;
mod export;
mod functions;
mod library;
mod line;
mod maps;
mod names;
mod operators;
mod ordering;
mod output;
mod parse;
mod queries;
mod ring;
mod session;
mod skip;
mod split;
mod ssi;
mod transcript;
mod value;

use self::ast::Type;
use self::line::{Line, without_colours};
use self::session::Session;
use self::split::{is_name_part, tokens};
use super::Entry;
use crate::arithmetic::context::Context;
use crate::error::Error;

/// Room for the deepest nesting that the limits allow, whichever thread calls.
const STACK_BYTES: usize = 64 << 20;

/// Whether the text is a Singular script, transcript or export.
pub(crate) fn recognise(text: &str) -> bool {
    let is_code = |line| Line::new(line).input().is_some_and(is_statement);
    let text = &*without_colours(text);
    ssi::recognise(text) || export::is_printout(text) || text.lines().any(is_code)
}

/// Whether the line starts as only Singular's statements do.
fn is_statement(line: &str) -> bool {
    let words: Vec<_> = tokens(line).take(3).map(|token| token.0).collect();
    let is_name = |word: &str| word.starts_with(|c: char| is_name_part(c) && !c.is_ascii_digit());
    match words[..] {
        ["LIB", name, ..] => name.starts_with('"'),
        [kind, name, "=" | ";" | "("] if matches!(Type::named(kind), Some(Type::Ring | Type::Poly | Type::Ideal)) => {
            is_name(name)
        }
        ["int", name, "="] => is_name(name) && line.contains("ring ") && line.trim_end().ends_with(';'),
        [name, "(", _] => (library::is_query(name) || name == "option") && line.contains(';'),
        _ => false,
    }
}

/// The line and the generators, between commas, of each ideal in a printout that shows no ring. The
/// caller knows the field and the variables.
pub(crate) fn ideals_without_ring(text: &str) -> Option<Vec<(usize, String)>> {
    let text = &*without_colours(text);
    (export::is_printout(text) && !text.lines().map(str::trim).any(export::starts_ring)).then(|| export::bare(text))
}

/// The queries of a script, a transcript or an export.
pub(crate) fn read(text: &str, context: &Context) -> Vec<Entry> {
    let text = &*without_colours(text);
    in_session(context, |session| {
        if ssi::recognise(text) {
            return ssi::read(text, session);
        }
        if export::is_printout(text) {
            return export::printed(text, session);
        }
        transcript::follow(text, session, false);
        if session.is_dump && session.entries.is_empty() {
            export::dumped(session);
        }
    })
}

/// The queries of a script, with their claims from what it printed.
pub(crate) fn read_with_output(script: &str, output: &str, context: &Context) -> Vec<Entry> {
    in_session(context, |session| {
        transcript::follow_with_output(&without_colours(script), &without_colours(output), session)
    })
}

fn in_session(context: &Context, work: impl FnOnce(&mut Session) + Send) -> Vec<Entry> {
    let entries = || {
        let mut session = Session::new(context);
        work(&mut session);
        output::conclude(&mut session.entries);
        session.entries
    };
    let outcome = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, entries);
        thread.map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    outcome.unwrap_or_else(|error| {
        let question = Err(Error::Unsupported(format!("no thread could be started to read the file: {error}")));
        vec![Entry::new(1, question)]
    })
}
