//! Sage: scripts, transcripts, doctests, notebooks and printed objects (`docs/sage-files.md`).
//!
//! Code is parsed (`lines`, `parse_*`, `ast`) and then followed by an interpreter that tracks values for a
//! subset of Sage. `effects` and `skip` make unknown whatever the rest may change. The interpreter also
//! predicts what is printed (`text`), so that `output` can find the claims.

mod algebra;
mod ast;
mod constructors;
mod containers;
mod control;
mod effects;
mod evaluate;
mod functions;
mod geometry;
mod interpreter;
mod lines;
mod memory;
mod methods;
mod notebook;
mod operators;
mod output;
mod parse_expression;
mod parse_statement;
mod polynomials;
mod printed;
mod rational_points;
mod session;
mod skip;
mod text;
mod transcript;
mod value;

use ast::Action;
use effects::QUERIES;
use interpreter::Interpreter;
use lines::{Code, Tokens, has_generator_syntax, logical_lines};
use notebook::{Notebook, is_notebook};
use output::Printed;
use session::Echo;
use transcript::is_prompt;
use value::{Dialect, Unknown};

use super::Entry;
use crate::arithmetic::context::Context;

/// Whether `text` is Sage code, a Sage session or notebook, or objects that Sage printed.
pub(crate) fn recognise(text: &str) -> bool {
    const SIGNS: [&str; 4] = ["AffineSpace(", "ProjectiveSpace(", "PolynomialRing(", "= QQ["];
    is_notebook(text)
        || text.lines().any(|line| line.trim_start().starts_with("sage: "))
        || printed::has_printed_object(text)
        || text.lines().filter(|line| !line.trim_start().starts_with(['/', '{', '"'])).any(|line| {
            let code = line.split('#').next().unwrap_or_default();
            let code = code.split("//").next().unwrap_or_default();
            imports_sage(code)
                || SIGNS.iter().any(|sign| code.contains(sign))
                || QUERIES.iter().any(|query| {
                    code.split_once(query)
                        .is_some_and(|(before, after)| before.ends_with('.') && after.starts_with('('))
                })
                || (code.contains('=') && has_generator_syntax(code))
        })
}

/// Every query of the file, with the claims that it holds.
pub(crate) fn read(text: &str, context: &Context) -> Vec<Entry> {
    if is_notebook(text) {
        return read_notebook(text, context);
    }
    let text = &without_colours(text);
    if text.lines().any(is_prompt) {
        return read_sessions(text, context);
    }
    let has_query = QUERIES.iter().any(|query| text.contains(query));
    if !has_query && printed::has_printed_object(text) {
        let mut interpreter = Interpreter::new(context, text.len());
        interpreter.printed_objects(text);
        return interpreter.finish();
    }
    read_script(text, None, context)
}

/// Every query of `script`, with claims from what it printed.
pub(crate) fn read_with_output(script: &str, output: &str, context: &Context) -> Vec<Entry> {
    read_script(script, Some(&Printed::new(&without_colours(output).replace("\r\n", "\n"), true)), context)
}

fn read_script(text: &str, printed: Option<&Printed>, context: &Context) -> Vec<Entry> {
    let code = Code::whole(text);
    let run = |interpreter: &mut Interpreter, dialect| {
        let script = interpreter.cell(&code, dialect, Echo::Never, printed);
        if printed.is_none_or(|printed| printed.exception.is_none()) {
            interpreter.run_tests(&script);
        }
    };
    in_its_dialect(text, may_be_python(text), context, run)
}

fn read_notebook(text: &str, context: &Context) -> Vec<Entry> {
    let mut entries = match Notebook::parse(text) {
        Ok(notebook) => {
            let code = notebook.code();
            let python = !notebook.sage_kernel && !has_generator_syntax(&code) && !code.contains("load_ext sage");
            in_its_dialect(text, python, context, |interpreter, dialect| interpreter.notebook(&notebook, dialect))
        }
        Err(error) => {
            let mut interpreter = Interpreter::new(context, 0);
            interpreter.refuse(error.line(), &Unknown::because(format!("the notebook is not valid JSON: {error}")));
            interpreter.finish()
        }
    };
    entries.sort_by_key(|entry| entry.line);
    entries
}

/// Reads prompts and, if they all stand in the docstrings of a program, that program too.
fn read_sessions(text: &str, context: &Context) -> Vec<Entry> {
    let code = Code::whole(text);
    let lines = logical_lines(&code.text);
    let is_program = lines.iter().all(|line| !is_prompt(line.text.lines().next().unwrap_or_default()))
        && lines.iter().any(|line| {
            Tokens::new(line.text).any(|token| token.1.starts_with(['"', '\'']) && token.1.lines().any(is_prompt))
        });
    let run = |interpreter: &mut Interpreter, dialect| {
        let mut functions = Vec::new();
        if is_program {
            let script = interpreter.cell(&code, dialect, Echo::Never, None);
            interpreter.run_tests(&script);
            for statement in &script {
                if let Action::Define(definition) = &statement.action
                    && !functions::is_known(&definition.name)
                {
                    functions.extend(interpreter.memory.peek(interpreter.scope, &definition.name));
                }
            }
        }
        interpreter.transcript(text, dialect, is_program.then_some(&functions));
    };
    let python = if is_program {
        may_be_python(text)
    } else {
        text.contains("In [") && !has_generator_syntax(text) && text.contains("import")
    };
    let mut entries = in_its_dialect(text, python, context, run);
    entries.sort_by_key(|entry| entry.line);
    entries
}

fn imports_sage(line: &str) -> bool {
    let mut words = line.split_whitespace();
    matches!(words.next(), Some("from" | "import"))
        && words
            .next()
            .is_some_and(|module| module.split('.').next() == Some("sage") || module.starts_with("passagemath_"))
}

/// Plain Python has to import Sage, and cannot use its syntax.
fn may_be_python(text: &str) -> bool {
    text.lines().any(imports_sage) && !has_generator_syntax(text)
}

/// Runs code that may be plain Python as such, unless it raises a polynomial with `^`, which only Sage allows.
fn in_its_dialect(text: &str, python: bool, context: &Context, run: impl Fn(&mut Interpreter, Dialect)) -> Vec<Entry> {
    let attempt = |dialect| {
        let mut interpreter = Interpreter::new(context, text.len());
        run(&mut interpreter, dialect);
        interpreter
    };
    python
        .then(|| attempt(Dialect::Python))
        .filter(|first| !first.caret_was_power)
        .unwrap_or_else(|| attempt(Dialect::Sage))
        .finish()
}

/// The text without a terminal's escape sequences.
fn without_colours(text: &str) -> String {
    let mut parts = text.split("\u{1B}[");
    let first = parts.next().unwrap_or_default();
    let rest = parts.map(|part| part.trim_start_matches(|c| ('0'..='?').contains(&c)).get(1..).unwrap_or_default());
    [first].into_iter().chain(rest).collect()
}
