//! Sage: scripts, transcripts, doctests, notebooks and printed objects (`docs/sage-files.md`).
//!
//! `text` parses a file, `meaning` follows its code, and `claims` makes questions of the queries and finds the
//! answers that the file gives. Each uses only those before it.

mod claims;
mod meaning;
mod text;

use claims::{Reading, printed_objects};
use meaning::Interpreter;
pub(crate) use meaning::queries_in;
use text::ast::Dialect;
use text::lines::{Code, has_generator_syntax};
use text::notebook::{Notebook, is_notebook};
use text::objects::has_printed_object;
use text::output::Printed;
use text::transcript::{Turn, is_program, is_prompt, turns};

use super::Entry;
use super::script::{excuse_cut_number, without_colours};
use crate::arithmetic::context::Context;
use crate::error::{Error, Result};
use crate::quantities::Quantity;

/// Code of a file as Sage would be given it.
pub(crate) struct Input {
    pub(crate) code: String,
    /// The line in the file of each line of `code`.
    pub(crate) lines: Vec<usize>,
    pub(crate) preparse: bool,
    pub(crate) starts_session: bool,
    /// Whether it is a prompt or a cell, after which a session goes on in spite of an exception.
    pub(crate) is_interactive: bool,
    /// Whether the file shows a traceback for it.
    pub(crate) expects_error: bool,
    pub(crate) id: Option<String>,
}

/// The forms in which code comes.
enum Source<'a> {
    Script(Code),
    /// Prompts, and the program in whose docstrings they all stand, if there is one.
    Transcript(Vec<Turn<'a>>, Option<Code>),
    Notebook(Notebook),
}

/// Whether `text` is Sage code, a Sage session or notebook, or objects that Sage printed.
pub(crate) fn recognise(text: &str) -> bool {
    const SIGNS: [&str; 4] = ["AffineSpace(", "ProjectiveSpace(", "PolynomialRing(", "= QQ["];
    is_notebook(text)
        || text.lines().any(|line| line.trim_start().starts_with("sage: "))
        || has_printed_object(text)
        || text.lines().filter(|line| !line.trim_start().starts_with(['/', '{', '"'])).any(|line| {
            let code = line.split('#').next().unwrap_or_default();
            let code = code.split("//").next().unwrap_or_default();
            imports_sage(code)
                || SIGNS.iter().any(|sign| code.contains(sign))
                || asks(code)
                || (code.contains('=') && has_generator_syntax(code))
        })
}

fn asks(code: &str) -> bool {
    queries_in(code).any(|method| Quantity::in_sage(method).is_some())
}

/// Every query of the file, with the claims that it holds.
pub(crate) fn read(text: &str, context: &Context) -> Vec<Entry> {
    let text = &without_colours(text);
    match Source::of(text) {
        Ok(Some(source)) => source.read(text, None, context).0,
        Ok(None) => printed_objects(&mut Interpreter::new(context, text.len()), text),
        Err(error) => vec![Entry::new(error.line(), Err(not_json(&error)))],
    }
}

/// Every query of `script`, with claims from what it printed.
pub(crate) fn read_with_output(script: &str, output: &str, context: &Context) -> Vec<Entry> {
    let printed = Printed::new(&without_colours(output).replace("\r\n", "\n"), true);
    let mut entries = Source::Script(Code::whole(script)).read(script, Some(&printed), context).0;
    excuse_cut_number(&mut entries, &printed.text, context);
    entries
}

/// The code of the file, in the order in which it runs.
pub(crate) fn input(text: &str, context: &Context) -> Result<Vec<Input>> {
    let text = &without_colours(text);
    let source = Source::of(text).map_err(|error| not_json(&error))?;
    let source = source.ok_or_else(|| Error::Invalid("the file holds printed objects, and no code".into()))?;
    let dialect = if source.may_be_python(text) { source.read(text, None, context).1 } else { Dialect::Sage };
    let piece = |code: &Code, printed: Option<&Printed>| Input {
        code: code.text.clone(),
        lines: code.lines(),
        preparse: dialect == Dialect::Sage,
        starts_session: false,
        is_interactive: printed.is_some(),
        expects_error: printed.is_some_and(|printed| printed.exception.is_some()),
        id: None,
    };
    let mut all = Vec::new();
    match &source {
        Source::Script(code) => all.push(piece(code, None)),
        Source::Notebook(notebook) => {
            let cells = notebook.cells.iter().filter(|cell| cell.foreign_magic().is_none());
            all.extend(cells.map(|cell| Input { id: cell.id(), ..piece(&cell.code, Some(&cell.printed)) }));
        }
        Source::Transcript(turns, _) => {
            let mut fresh = false;
            for turn in turns {
                let Turn::Input(input) = turn else { continue };
                fresh |= input.starts_session;
                all.extend(input.is_run.then(|| Input {
                    preparse: input.dialect.unwrap_or(dialect) == Dialect::Sage,
                    starts_session: std::mem::take(&mut fresh),
                    ..piece(&input.code, Some(&input.printed))
                }));
            }
        }
    }
    all.iter_mut().take(1).for_each(|first| first.starts_session = true);
    Ok(all)
}

fn not_json(error: &serde_json::Error) -> Error {
    Error::Unsupported(format!("line {}: the notebook is not valid JSON: {error}", error.line()))
}

impl<'a> Source<'a> {
    /// `None` for printed objects.
    fn of(text: &'a str) -> serde_json::Result<Option<Self>> {
        Ok(if is_notebook(text) {
            Some(Self::Notebook(Notebook::parse(text)?))
        } else if text.lines().any(is_prompt) {
            Some(Self::Transcript(turns(text), Some(Code::whole(text)).filter(is_program)))
        } else {
            (asks(text) || !has_printed_object(text)).then(|| Self::Script(Code::whole(text)))
        })
    }

    /// Plain Python has to import Sage, and cannot use its syntax.
    fn may_be_python(&self, text: &str) -> bool {
        match self {
            Self::Notebook(notebook) => notebook.may_be_python,
            Self::Transcript(_, None) => {
                text.contains("In [") && text.contains("import") && !has_generator_syntax(text)
            }
            _ => text.lines().any(imports_sage) && !has_generator_syntax(text),
        }
    }

    /// Reads code that may be plain Python as such, unless it raises a polynomial with `^`, which only Sage allows.
    fn read(&self, text: &str, printed: Option<&Printed>, context: &Context) -> (Vec<Entry>, Dialect) {
        let attempt = |dialect| {
            let mut reading = Reading::new(context, text.len(), dialect);
            match self {
                Self::Script(code) => drop(reading.script(code, printed)),
                Self::Notebook(notebook) => reading.notebook(notebook),
                Self::Transcript(turns, program) => {
                    let functions = program.as_ref().map(|code| reading.script(code, None));
                    reading.transcript(turns, functions.as_deref());
                }
            }
            (reading, dialect)
        };
        let as_python = self.may_be_python(text).then(|| attempt(Dialect::Python));
        let (reading, dialect) =
            as_python.filter(|first| !first.0.sage.caret_was_power).unwrap_or_else(|| attempt(Dialect::Sage));
        let mut entries = reading.finish();
        if !matches!(self, Self::Script(_)) {
            entries.sort_by_key(|entry| entry.line);
        }
        (entries, dialect)
    }
}

fn imports_sage(line: &str) -> bool {
    let mut words = line.split_whitespace();
    matches!(words.next(), Some("from" | "import"))
        && words
            .next()
            .is_some_and(|module| module.split('.').next() == Some("sage") || module.starts_with("passagemath_"))
}
