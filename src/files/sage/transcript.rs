//! Terminal sessions and doctests: code after prompts, each followed by its output.

use super::effects::QUERIES;
use super::interpreter::Interpreter;
use super::lines::Code;
use super::output::Printed;
use super::session::Echo;
use super::value::{Dialect, Unknown, Value};

/// A line that starts with a prompt.
struct Prompt<'a> {
    /// The spaces, and any marks of quotation or comment, before the prompt.
    margin: &'a str,
    /// `None` for IPython's own prompt, under which either may run.
    dialect: Option<Dialect>,
    code: &'a str,
}

fn after_prompt<'a>(text: &'a str, prompt: &str) -> Option<&'a str> {
    let rest = text.strip_prefix(prompt)?;
    rest.strip_prefix([' ', '\u{A0}']).or(rest.is_empty().then_some(rest))
}

/// What follows `In [3]:` or `Out[3]:`.
fn after_number<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    after_prompt(text.strip_prefix(word)?.trim_start_matches(|c: char| c.is_ascii_digit()), "]:")
}

fn prompt(line: &str) -> Option<Prompt<'_>> {
    let mut rest = line.trim_start();
    while let Some(quoted) = rest.strip_prefix("> ") {
        rest = quoted.trim_start();
    }
    let margin = &line[..line.len() - rest.len()];
    let sage = after_prompt(rest, "sage:").map(|code| (Some(Dialect::Sage), code));
    let python = || after_prompt(rest, ">>>").map(|code| (Some(Dialect::Python), code));
    let (dialect, code) = sage.or_else(python).or_else(|| after_number(rest, "In [").map(|code| (None, code)))?;
    Some(Prompt { margin, dialect, code })
}

pub(super) fn is_prompt(line: &str) -> bool {
    prompt(line).is_some()
}

/// The line without `margin`, of which a blank line may lack the spaces.
fn inside<'a>(line: &'a str, margin: &str) -> Option<&'a str> {
    line.strip_prefix(margin).or((line.trim_end() == margin.trim_end() || line.trim().is_empty()).then_some(""))
}

fn continuation<'a>(line: &'a str, margin: &str) -> Option<&'a str> {
    let rest = inside(line, margin)?.trim_start();
    ["....:", "...:", "..."].iter().find_map(|prompt| after_prompt(rest, prompt))
}

fn has_docstring_quotes(line: &str) -> bool {
    line.contains("\"\"\"") || line.contains("'''")
}

/// The output at the start of `lines`.
fn output(lines: &[&str], margin: &str) -> Printed {
    let is_end = |line: &str| is_prompt(line) || line.trim_start().starts_with("```") || has_docstring_quotes(line);
    let own = lines.iter().map_while(|line| inside(line, margin).filter(|_| !is_end(line)));
    let mut own: Vec<_> = own.map(|line| after_number(line, "Out[").unwrap_or(line)).collect();
    // A docstring may close on the line of the last answer.
    let closing = lines.get(own.len()).filter(|line| !is_prompt(line)).and_then(|line| inside(line, margin));
    own.extend(closing.and_then(|line| line.trim_end().strip_suffix("\"\"\"")).filter(|text| !text.trim().is_empty()));

    // A blank line ends the output of a doctest, but in a terminal it may be part of it.
    let blank = own.iter().position(|line| line.trim().is_empty()).unwrap_or(own.len());
    let runs_on = margin.is_empty() && own[blank..].iter().any(|line| !line.trim().is_empty());
    let kept = if runs_on { &own[..] } else { &own[..blank] };
    let text: String =
        kept.iter().flat_map(|line| [if line.trim() == "<BLANKLINE>" { "" } else { line }, "\n"]).collect();
    let mut printed = Printed::new(&text, !runs_on);
    printed.may_run_on = true;
    if let Some((before, _)) = printed.text.split_once("...") {
        (printed.text, printed.exact) = (format!("{before}..."), false);
    }
    printed
}

/// The tags in the comment of a doctest.
fn has_tag(code: &str, tags: &[&str]) -> bool {
    let comment = code.lines().next().and_then(|line| line.split_once('#')).map(|(_, comment)| comment.to_lowercase());
    comment
        .is_some_and(|comment| comment.split([',', '#']).any(|tag| tags.iter().any(|one| tag.trim().starts_with(one))))
}

impl Interpreter {
    /// Starts a session that knows only `functions`.
    fn restart(&mut self, functions: &[Value]) {
        self.scope = self.memory.new_session();
        (self.preparser, self.loaded) = (true, false);
        self.escaped.clear();
        self.charge(functions.len() as u64);
        for value in functions {
            if let (Value::Function(function), true) = (value, self.has_work()) {
                self.memory.set(self.scope, &function.definition.name, value.clone());
            }
        }
    }

    /// Reads every prompt of `text`. Each docstring is a session of its own, which may call the `functions` of
    /// the program around it, if there is one.
    pub(super) fn transcript(&mut self, text: &str, default: Dialect, functions: Option<&[Value]>) {
        let lines: Vec<_> = text.lines().collect();
        let (mut at, mut fresh, mut in_traceback) = (0, true, false);
        while at < lines.len() {
            let line = lines[at];
            at += 1;
            let Some(Prompt { margin, dialect, code: first }) = prompt(line) else {
                fresh |=
                    has_docstring_quotes(line) || line.contains("SageMath version") || line.contains("Exiting Sage");
                let is_code = functions.is_none() && !in_traceback && !line.contains('`');
                if is_code && QUERIES.iter().any(|query| line.contains(&format!(".{query}("))) {
                    self.refuse(at, &Unknown::because("among prompts, code without one is not read"));
                }
                continue;
            };
            if std::mem::take(&mut fresh) {
                self.restart(functions.unwrap_or_default());
            }
            let mut code = Code::default();
            code.push(first, at);
            while let Some(more) = lines.get(at).and_then(|line| continuation(line, margin)) {
                // After a finished statement, a bare `...` is output that was left out.
                if lines[at].trim() == "..." && dialect != Some(Dialect::Python) {
                    break;
                }
                at += 1;
                code.push(more, at);
            }
            let mut printed = output(&lines[at..], margin);
            in_traceback = printed.exception.is_some() || code.text.trim_end().ends_with('?');
            if has_tag(&code.text, &["random"]) {
                printed.text.clear();
            }
            let statements = self.cell(&code, dialect.unwrap_or(default), Echo::Always, Some(&printed));
            if has_tag(&code.text, &["not tested", "not implemented", "known bug", "todo: not implemented"]) {
                self.disown(&statements, "a doctest with this tag is not run");
            }
        }
    }
}
