//! Tells input from output, line by line. A script is a transcript without output.
//!
//! Input that is taken for output would leave stale values. So a line without a prompt that could assign
//! or ask is output only where it was predicted.

use super::ast::Type;
use super::export::entry;
use super::library::is_query;
use super::line::{BOOK_MARK, Line, Style, error_message, is_noise};
use super::output::{Piece, Printed, attach, claim};
use super::session::Session;
use super::split::{Source, Splitter, first_word, tokens};

/// How many lines are looked at, ahead in the text or in the prediction, to place one line.
const LOOKAHEAD: usize = 8;
/// How many error messages of one statement are kept.
const MAX_ERRORS: usize = 20;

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
}

/// Follows a script or a transcript. With `echoed_numbers`, lines are counted as the echo counts them.
pub(super) fn follow(text: &str, session: &mut Session, echoed_numbers: bool) {
    let (lines, style): (Vec<_>, _) = (text.lines().map(Line::new).collect(), Style::of(text));
    let mut reader =
        Reader { session, splitter: Splitter::default(), style, output: Vec::new(), input: "", pasted: false };
    for ((number, raw), &line) in (1..).zip(text.lines()).zip(&lines) {
        let later = &lines[number..];
        match (line, style) {
            (_, Style::Bare) if !reader.splitter.is_idle() => reader.take_input(raw, number, later),
            (Line::Banner, _) => reader.restart(),
            (Line::Ignored, _) => {}
            // A terminal that also echoes shows each line twice.
            (Line::Echoed(input, _), Style::Terminal) if input.trim() == reader.input.trim() => {}
            (Line::Echoed(input, echoed), Style::Terminal | Style::Echo) => {
                reader.take_prompted(input, if echoed_numbers { echoed } else { number }, later);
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
}

/// Follows a script, and takes its claims from the output that was saved apart.
pub(super) fn follow_with_output(script: &str, output: &str, session: &mut Session) {
    if Style::of(output) != Style::Bare {
        return follow(output, session, true);
    }
    let start = if script.starts_with("#!") { script.find('\n').unwrap_or(script.len()) } else { 0 };
    Splitter::split(&script[start..], 1).into_iter().for_each(|source| session.run(source));
    let is_kept = |line: &&str| !is_noise(line) && !matches!(Line::new(line), Line::Banner | Line::Ignored);
    attach(&session.printed, &output.lines().filter(is_kept).collect::<Vec<_>>(), &mut session.entries);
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
        let is_pending = !self.splitter.is_idle() && self.session.printed.is_empty();
        if self.is_predicted(line.trim()) || !is_pending && !is_input || self.session.has_quit {
            // A pasted comment is neither.
            if !code.is_empty() || !self.session.printed.is_empty() {
                self.take_output(line);
            }
        } else if self.output.is_empty() {
            self.pasted = true;
            self.take_input(line, number, later);
        } else {
            self.session.line = number;
            self.session.skip(&Source { line: number, text: code.to_owned(), nesting: 0 }, "this line has no prompt");
            self.session.end_doubt();
            self.take_output(line);
        }
    }

    fn take_input(&mut self, text: &'a str, number: usize, later: &[Line<'_>]) {
        let sources = self.splitter.push(text, number);
        self.input = text;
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
        self.session.complaint = (!errors.is_empty()).then(|| errors.join("\n").into());
        sources.into_iter().for_each(|source| self.session.run(source));
        self.session.complaint = None;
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
        if !self.output.is_empty() {
            attach(&self.session.printed, &self.output, &mut self.session.entries);
        }
        self.session.printed.clear();
        self.output.clear();
    }

    fn finish(&mut self) {
        self.settle();
        if let Some(source) = self.splitter.finish() {
            self.session.run(source);
        }
    }

    fn restart(&mut self) {
        self.finish();
        self.session.restart();
    }

    /// Whether the line is one of the next or last that were predicted, by more than its being one word.
    fn is_predicted(&self, text: &str) -> bool {
        let printed = &self.session.printed;
        let next = printed.iter().skip(self.output.len()).take(LOOKAHEAD);
        next.chain(printed.iter().rev().take(LOOKAHEAD)).any(|printed| {
            let is_vague = matches!(printed, Printed::Line(pieces) if pieces.contains(&Piece::Word));
            let is_word = matches!(printed, Printed::Line(pieces) if pieces.len() == 1 && is_vague);
            let is_unsure = is_word || is_vague && text.contains([';', '{', '}']);
            !is_unsure && printed.fits(text)
        })
    }

    /// Whether a line between two statements of a text without prompts is output.
    fn is_logged_output(&self, text: &str, later: &[Line<'_>]) -> bool {
        let is_plain = !is_statement(text) && !text.contains('"') && !text.contains("/*") && !text.starts_with("//");
        let may_be_output = self.is_predicted(text) || entry(text).is_some() || is_plain;
        claim(text).is_some()
            || may_be_output && !self.session.printed.is_empty() && !(is_code(text) && is_continued(text, later))
    }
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
        || tokens(text).any(|(word, _)| is_query(word))
}

/// Whether the line and the next one read as parts of one statement.
fn is_continued(text: &str, later: &[Line<'_>]) -> bool {
    let starts =
        later.iter().take(LOOKAHEAD).map(|line| if let Line::Bare(next) = line { next.trim() } else { "next" });
    let goes_on =
        |next: &str| next.starts_with(['+', '-', '*', '/', '^', ',', ';', '=', ')', '(', '{']) && claim(next).is_none();
    text.ends_with(['+', '-', '*', '/', '^', '=', '(', ',', '\\'])
        || starts.into_iter().find(|next| !next.is_empty() && !next.starts_with("//")).is_some_and(goes_on)
}
