//! The prompts and marks with which a line shows whether it is input or output.

use std::borrow::Cow;

use super::split::Splitter;

/// How the book on Singular marks a line of output.
pub(super) const BOOK_MARK: &str = "//->";
const OUTPUT_MARKS: [&str; 4] = [BOOK_MARK, "==>", "↦", "→"];
/// How the lines of the banner start, but for the first.
const BANNER: [&str; 4] = ["A Computer Algebra System for", "0<", "by: W. Decker", "FB Mathematik der"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Line<'a> {
    /// Input after `> ` or `. `.
    Prompted(&'a str),
    /// Input after `file.sing  12> `, with that number.
    Echoed(&'a str, usize),
    /// Output after one of the [`OUTPUT_MARKS`].
    Marked(&'a str),
    /// The first line of a session.
    Banner,
    /// Neither input nor output.
    Ignored,
    Bare(&'a str),
}

/// How a text shows its input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// A script, or the log that `monitor` writes.
    Bare,
    Terminal,
    Echo,
}

fn after_prompt(text: &str) -> Option<&str> {
    let input = text.strip_prefix(['>', '.'])?;
    input.strip_prefix([' ', '\t']).or(Some(input).filter(|input| input.is_empty()))
}

/// The message of a line such as `   ? div by 0`.
pub(super) fn error_message(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix("? ").filter(|_| line.starts_with([' ', '\t']) || !line.trim_end().ends_with(';'))
}

/// Whether Singular prints such a line of its own accord.
pub(super) fn is_noise(line: &str) -> bool {
    const STARTS: [&str; 5] =
        ["// **", "// Milnor number is infinite", "//used ", "skipping text from", "Auf Wiedersehen"];
    let line = line.trim();
    line.is_empty() || STARTS.iter().any(|start| line.starts_with(start))
}

impl<'a> Line<'a> {
    pub(super) fn new(line: &'a str) -> Self {
        let text = line.trim_start();
        if let Some(input) = after_prompt(text) {
            Self::Prompted(input)
        } else if let Some(output) = OUTPUT_MARKS.iter().find_map(|mark| text.strip_prefix(mark)) {
            Self::Marked(output)
        } else if text.starts_with("SINGULAR ") && text.contains('/') {
            Self::Banner
        } else if BANNER.iter().any(|start| text.starts_with(start)) && !text.contains(';')
            || text.starts_with("```")
            || text.starts_with("#!")
        {
            Self::Ignored
        } else {
            Self::echoed(line).unwrap_or(Self::Bare(line))
        }
    }

    /// Singular echoes a line as the name of its file, its number in three columns or more, and a prompt.
    fn echoed(line: &'a str) -> Option<Self> {
        let (name, rest) = line.split_once(' ')?;
        let (column, rest) = rest.split_at(rest.find(|c: char| c != ' ' && !c.is_ascii_digit())?);
        let (input, number) = (after_prompt(rest)?, column.trim_start().parse().ok().filter(|_| column.len() >= 3)?);
        if name.is_empty() || name.starts_with("//") || name.starts_with("/*") || name.contains([';', '(', '"', '=']) {
            return None;
        }
        // The lines of a procedure are echoed under its name at each call.
        Some(if name.contains("::") { Self::Ignored } else { Self::Echoed(input, number) })
    }

    /// The text that may be input.
    pub(super) fn input(self) -> Option<&'a str> {
        match self {
            Self::Prompted(text) | Self::Echoed(text, _) | Self::Bare(text) => Some(text),
            _ => None,
        }
    }

    pub(super) fn error(self) -> Option<&'a str> {
        match self {
            // This is all that a log of `monitor` shows of an error.
            Self::Bare(text) if text.starts_with("   skipping text from") => Some(text.trim()),
            Self::Bare(text) | Self::Marked(text) => error_message(text),
            _ => None,
        }
    }
}

impl Style {
    /// A prompt counts only where a script would have no string, comment or block.
    pub(super) fn of(text: &str) -> Self {
        let (mut splitter, mut style) = (Splitter::default(), Self::Bare);
        for raw in text.lines() {
            match Line::new(raw) {
                Line::Prompted(input)
                    if splitter.is_outside() && raw.trim_start().starts_with('>') && input.contains(';') =>
                {
                    return Self::Terminal;
                }
                Line::Echoed(input, _) if splitter.is_outside() && input.contains(';') => style = Self::Echo,
                Line::Banner => splitter = Splitter::default(),
                _ if style == Self::Bare => drop(splitter.push(raw, 0)),
                _ => {}
            }
        }
        style
    }
}

/// Drops the escape sequences of a recorded terminal that move no text: colours and modes.
pub(super) fn without_colours(text: &str) -> Cow<'_, str> {
    if !text.contains('\x1b') {
        return text.into();
    }
    let mut parts = text.split("\x1b[");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part
            .trim_start_matches(|c: char| c.is_ascii_digit() || c == ';' || c == '?')
            .strip_prefix(['m', 'h', 'l'])
        {
            Some(rest) => plain.push_str(rest.strip_prefix('\r').unwrap_or(rest)),
            None => plain.extend(["\x1b[", part]),
        }
    }
    plain.into()
}
