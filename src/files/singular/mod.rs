//! Singular's scripts, transcripts and exports (`docs/singular-files.md`).
//!
//! There are three rooms, and each uses only those before it. `text` cuts and parses. `claims` makes the question
//! behind each call, and finds the answers in the output. `meaning` follows the statements, and tells `claims` what is
//! asked and printed. On top, `transcript`, `saved` and `echo` feed a session with a file's input and output.

mod claims;
mod echo;
mod meaning;
mod saved;
mod text;
mod transcript;

use self::echo::Alignment;
pub(crate) use self::meaning::library::is_other_invariant;
use self::meaning::{Session, export, ssi};
use self::text::ast::Type;
use self::text::line::{Line, Style};
use self::text::printout;
pub(crate) use self::text::split::{first_word, is_name_part, string_length, tokens};
use self::transcript::Input;
use super::Entry;
use super::script::{excuse_cut_number, without_colours};
use crate::arithmetic::context::Context;
use crate::error::{Error, excerpt};

/// Room for the deepest nesting that the limits allow, whichever thread calls.
const STACK_BYTES: usize = 64 << 20;

/// Whether the text is a Singular script, transcript or export.
pub(crate) fn recognise(text: &str) -> bool {
    let is_code = |line| Line::new(line).input().is_some_and(is_statement);
    let text = &*without_colours(text);
    ssi::recognise(text) || printout::is_printout(text) || text.lines().any(is_code)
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
        [name, "(", _] => {
            ["vdim", "milnor", "tjurina", "iMult", "delta", "option"].contains(&name) && line.contains(';')
        }
        _ => false,
    }
}

/// The line and the generators, between commas, of each ideal in a printout that shows no ring. The
/// caller knows the field and the variables.
pub(crate) fn ideals_without_ring(text: &str) -> Option<Vec<(usize, String)>> {
    let text = &*without_colours(text);
    (printout::is_printout(text) && !text.lines().map(str::trim).any(printout::starts_ring))
        .then(|| printout::bare(text))
}

/// The queries of a script, a transcript or an export.
pub(crate) fn read(text: &str, context: &Context) -> Vec<Entry> {
    let text = &*without_colours(text);
    in_session(context, |session| {
        if ssi::recognise(text) {
            return ssi::read(text, session);
        }
        if printout::is_printout(text) {
            return export::printed(text, session);
        }
        transcript::follow(text, session, None);
        if session.is_dump && session.output.ledger.entries.is_empty() {
            export::dumped(session);
        }
    })
}

/// The queries of a script, with their claims from what it printed.
pub(crate) fn read_with_output(script: &str, output: &str, context: &Context) -> Vec<Entry> {
    let (script, output) = (&*without_colours(script), &*without_colours(output));
    let mut entries = in_session(context, |session| match Style::of(output) {
        Style::Bare => saved::follow(script, output, session),
        Style::Echo => match echo::align(script, output) {
            Ok(alignment) => {
                transcript::follow(output, session, Some(&alignment));
                alignment.unreached.inspect(|&line| report(session, line, "the output stops before this line".into()));
            }
            Err((line, text)) => {
                let text = excerpt(text.trim());
                saved::follow(script, "", session);
                report(
                    session,
                    1,
                    format!("the output is of another script, or an earlier version: its line {line} echoes `{text}`"),
                );
            }
        },
        Style::Terminal => {
            let typed = transcript::follow(output, session, Some(&Alignment::default()));
            if let Some(line) = echo::first_untyped(script, &typed) {
                report(session, line, "the output is a session in which this statement was not typed".into());
            }
        }
    });
    excuse_cut_number(&mut entries, output, context);
    entries
}

/// Adds a row for a mismatch between a script and its output.
fn report(session: &mut Session, line: usize, message: String) {
    session.output.ledger.ask(Entry::new(line, Err(Error::Invalid(message))));
}

/// What was typed in each session of a script or a transcript; `None` for an export.
pub(crate) fn input(text: &str, context: &Context) -> Option<Input> {
    let (text, mut input) = (&*without_colours(text), None);
    if !ssi::recognise(text) && !printout::is_printout(text) {
        in_session(context, |session| input = Some(transcript::follow(text, session, None)));
    }
    input
}

/// Whether the word starts a declaration.
pub(crate) fn is_type(word: &str) -> bool {
    Type::named(word).is_some()
}

fn in_session(context: &Context, work: impl FnOnce(&mut Session) + Send) -> Vec<Entry> {
    let entries = || {
        let mut session = Session::new(context);
        work(&mut session);
        session.output.finish()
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
