//! Tells input from output, line by line. A script is a transcript without output.
//!
//! Input that is taken for output would leave stale values. So a line without a prompt that could assign
//! or ask is output only where it was predicted.

use super::echo::{Alignment, Numbered};
use super::meaning::Session;
use super::meaning::library::is_query;
use super::saved::run_line;
use super::text::ast::Type;
use super::text::line::{BOOK_MARK, Line, Style, error_message, is_advice, is_noise};
use super::text::printout::entry;
use super::text::split::{Splitter, first_word, tokens};

/// How many lines are looked at, ahead in the text, to place one line.
const LOOKAHEAD: usize = 8;
/// How many error messages of one statement are kept.
const MAX_ERRORS: usize = 20;

/// The lines of input of each session, with their numbers.
pub(crate) type Input = Vec<Vec<(usize, String)>>;

struct Reader<'a, 's> {
    session: &'s mut Session,
    splitter: Splitter,
    style: Style,
    /// The output since the last input.
    output: Vec<&'a str>,
    /// The last line of input.
    input: &'a str,
    /// Whether that line came without a prompt.
    pasted: bool,
    /// Whether a statement is blamed for the errors in the output.
    is_blamed: bool,
    sessions: Input,
    /// The lines of the script that ran without an echo after the present line.
    silent: &'a [Numbered<'a>],
}

/// Follows a script or a transcript. If it is the output of a `script`, an echoed line has its number there.
pub(super) fn follow<'a>(text: &'a str, session: &mut Session, script: Option<&'a Alignment<'a>>) -> Input {
    let previous = std::iter::once("").chain(text.lines());
    let classify = |(raw, previous)| if is_advice(previous, raw) { Line::Ignored } else { Line::new(raw) };
    let (lines, style): (Vec<_>, _) = (text.lines().zip(previous).map(classify).collect(), Style::of(text));
    let (splitter, output, sessions) = (Splitter::default(), Vec::new(), vec![Vec::new()]);
    let mut reader =
        Reader { session, splitter, style, output, input: "", pasted: false, is_blamed: false, sessions, silent: &[] };
    let silent_after = |number| script.and_then(|script| script.silent.get(&number)).map_or(&[][..], Vec::as_slice);
    if let [(number, first), rest @ ..] = silent_after(0) {
        reader.silent = rest;
        reader.take_input(first, *number, &lines);
    }
    for ((number, raw), &line) in (1..).zip(text.lines()).zip(&lines) {
        let later = &lines[number..];
        match (line, style) {
            (_, Style::Bare) if !reader.splitter.is_idle() => reader.take_input(raw, number, later),
            (Line::Banner, _) => reader.restart(),
            (Line::Ignored, _) => {}
            // A terminal that also echoes shows each line twice.
            (Line::Echoed(input, _), Style::Terminal) if input.trim() == reader.input.trim() => {}
            (Line::Echoed(input, echoed), Style::Terminal | Style::Echo) => {
                let in_script = script.map(|script| script.numbers.get(&number).copied().unwrap_or(echoed));
                reader.silent = silent_after(number);
                reader.take_prompted(input, in_script.unwrap_or(number), later);
            }
            (Line::Prompted(input), Style::Terminal) => reader.take_prompted(input, number, later),
            (Line::Marked(output), _) => reader.take_output(output),
            _ if style == Style::Echo || error_message(raw).is_some() || is_noise(raw) => reader.take_output(raw),
            (_, Style::Terminal) => reader.take_unprompted(raw, number, later),
            _ if reader.is_logged_output(raw.trim(), later) => reader.take_output(raw),
            _ => reader.take_input(raw, number, later),
        }
    }
    reader.finish();
    reader.sessions.retain(|lines| !lines.is_empty());
    reader.sessions
}

impl<'a> Reader<'a, '_> {
    fn take_output(&mut self, line: &'a str) {
        if !is_noise(line) {
            self.output.push(line);
        }
    }

    fn take_prompted(&mut self, input: &'a str, number: usize, later: &[Line<'_>]) {
        // The prompts for pasted lines may come late, in a row before the output.
        let bare = input.trim_start_matches(['>', '.', ' ']);
        if self.pasted && self.splitter.is_idle() && !is_code(bare) && !is_continued(bare, later) {
            return self.take_output(bare);
        }
        if self.session.has_quit {
            self.restart();
        }
        self.settle();
        self.pasted = false;
        self.take_input(input, number, later);
    }

    /// A line without a prompt at a terminal: output, or a line that was pasted with the one before it.
    fn take_unprompted(&mut self, line: &'a str, number: usize, later: &[Line<'_>]) {
        let code = line.split("//").next().unwrap_or_default().trim();
        let is_input = code.contains(';') || code.ends_with(['{', '}']) || is_code(code) && is_continued(code, later);
        let is_pending = !self.splitter.is_idle() && self.session.output.position() == 0;
        if self.is_predicted(line.trim()) || !is_pending && !is_input || self.session.has_quit {
            // A pasted comment is neither.
            if !code.is_empty() || self.session.output.position() > 0 {
                self.take_output(line);
            }
        } else if self.output.is_empty() {
            self.pasted = true;
            self.take_input(line, number, later);
        } else {
            self.session.skip_line(number, code);
            self.take_output(line);
        }
    }

    fn take_input(&mut self, text: &'a str, number: usize, later: &[Line<'_>]) {
        let mut sources = self.splitter.push(text, number);
        for &(number, text) in std::mem::take(&mut self.silent) {
            sources.extend(self.splitter.push(text, number));
        }
        self.input = text;
        self.sessions.last_mut().into_iter().for_each(|lines| lines.push((number, text.to_owned())));
        if sources.is_empty() {
            return;
        }
        if self.style == Style::Bare {
            self.settle();
        }
        let is_reply = |line: &&Line<'_>| match line {
            Line::Bare(reply) => {
                line.error().is_some() || self.style == Style::Echo || is_noise(reply) || !reply.contains([';', '}'])
            }
            Line::Marked(_) | Line::Ignored => true,
            Line::Echoed(input, _) => self.style == Style::Terminal && input.trim() == text.trim(),
            _ => false,
        };
        let errors = later.iter().take_while(is_reply).filter_map(|line| line.error());
        let errors: Vec<_> = errors.take(MAX_ERRORS).collect();
        self.is_blamed |= !errors.is_empty();
        run_line(self.session, sources, &errors);
        self.session.report_assumptions(&errors, number);
        if let Some((code, output)) = text.split_once(BOOK_MARK)
            && self.style == Style::Bare
            && code.trim_end().ends_with(';')
            && !output.contains('"')
        {
            self.take_output(output);
        }
    }

    /// Matches the output so far with its prediction.
    fn settle(&mut self) {
        if self.output.is_empty() {
            self.session.output.discard();
        } else {
            let has_error = self.output.iter().any(|line| error_message(line).is_some());
            self.session.output.settle(&self.output, self.is_blamed || !has_error);
        }
        self.is_blamed = false;
        self.output.clear();
    }

    fn finish(&mut self) {
        self.settle();
        if let Some(source) = self.splitter.finish() {
            self.session.run(source, &[]);
        }
    }

    fn restart(&mut self) {
        self.finish();
        self.session.restart();
        self.sessions.push(Vec::new());
    }

    fn is_predicted(&self, text: &str) -> bool {
        self.session.output.predicts(text, self.output.len())
    }

    /// Whether a line between two statements of a text without prompts is output.
    fn is_logged_output(&self, text: &str, later: &[Line<'_>]) -> bool {
        let is_plain = !is_statement(text) && !text.contains('"') && !text.contains("/*") && !text.starts_with("//");
        let may_be_output = self.is_predicted(text) || entry(text).is_some() || is_plain;
        is_number(text)
            || may_be_output && self.session.output.position() > 0 && !(is_code(text) && is_continued(text, later))
    }
}

fn is_number(text: &str) -> bool {
    text.parse::<i128>().is_ok()
}

/// Whether the line could change a value or hold a query.
fn is_code(text: &str) -> bool {
    let is_call = |((name, _), (next, _)): ((&str, _), (&str, _))| next == "(" && name.len() > 1;
    is_statement(text) || tokens(text).zip(tokens(text).skip(1)).any(is_call)
}

/// Whether the line is code even if the next line does not go on with it.
fn is_statement(text: &str) -> bool {
    const KEYWORDS: [&str; 9] = ["LIB", "else", "example", "for", "if", "kill", "setring", "static", "while"];
    let word = first_word(text);
    Type::named(word).is_some()
        || KEYWORDS.contains(&word)
        || text.starts_with('<')
        || text.contains(['=', ';', '{', '}'])
        || tokens(text)
            .zip(tokens(text).skip(1).chain([("(", 0)]))
            .any(|(word, next)| next.0 == "(" && is_query(word.0))
}

/// Whether the line and the next one read as parts of one statement.
fn is_continued(text: &str, later: &[Line<'_>]) -> bool {
    let starts =
        later.iter().take(LOOKAHEAD).map(|line| if let Line::Bare(next) = line { next.trim() } else { "next" });
    let goes_on =
        |next: &str| next.starts_with(['+', '-', '*', '/', '^', ',', ';', '=', ')', '(', '{']) && !is_number(next);
    text.ends_with(['+', '-', '*', '/', '^', '=', '(', ',', '\\'])
        || starts.into_iter().find(|next| !next.is_empty() && !next.starts_with("//")).is_some_and(goes_on)
}
