//! Terminal sessions and doctests: code after prompts, each followed by its output.

use super::ast::Dialect;
use super::lines::{Code, Tokens, logical_lines};
use super::output::Printed;

/// A part of a transcript.
pub(crate) enum Turn<'a> {
    /// A line, with its number, that is neither input nor part of a traceback.
    Other(usize, &'a str),
    Input(Input),
}

/// The code after one prompt.
pub(crate) struct Input {
    pub(crate) code: Code,
    /// `None` for IPython's own prompt, under which either may run.
    pub(crate) dialect: Option<Dialect>,
    pub(crate) printed: Printed,
    /// Each docstring is a session of its own.
    pub(crate) starts_session: bool,
    /// False for a doctest whose tag keeps it from being run.
    pub(crate) is_run: bool,
}

/// A line that starts with a prompt.
struct Prompt<'a> {
    /// The spaces, and any marks of quotation or comment, before the prompt.
    margin: &'a str,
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

pub(crate) fn is_prompt(line: &str) -> bool {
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

/// Whether all the prompts of `code` stand in the docstrings of a program.
pub(crate) fn is_program(code: &Code) -> bool {
    let lines = logical_lines(&code.text);
    let holds_prompt = |token: &str| token.starts_with(['"', '\'']) && token.lines().any(is_prompt);
    lines.iter().all(|line| !is_prompt(line.text.lines().next().unwrap_or_default()))
        && lines.iter().any(|line| Tokens::new(line.text).any(|token| holds_prompt(token.1)))
}

pub(crate) fn turns(text: &str) -> Vec<Turn<'_>> {
    let lines: Vec<_> = text.lines().collect();
    let (mut turns, mut at, mut fresh, mut in_traceback) = (Vec::new(), 0, true, false);
    while let Some(line) = lines.get(at) {
        at += 1;
        let Some(Prompt { margin, dialect, code: first }) = prompt(line) else {
            fresh |= has_docstring_quotes(line) || line.contains("SageMath version") || line.contains("Exiting Sage");
            turns.extend((!in_traceback).then_some(Turn::Other(at, line)));
            continue;
        };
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
        let is_run = !has_tag(&code.text, &["not tested", "not implemented", "known bug", "todo: not implemented"]);
        turns.push(Turn::Input(Input { code, dialect, printed, starts_session: std::mem::take(&mut fresh), is_run }));
    }
    turns
}
