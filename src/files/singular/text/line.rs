//! The prompts and marks with which a line shows whether it is input or output.

use super::split::Splitter;

/// How the book on Singular marks a line of output.
pub(crate) const BOOK_MARK: &str = "//->";
const OUTPUT_MARKS: [&str; 4] = [BOOK_MARK, "==>", "↦", "→"];
/// How the lines of the banner start, but for the first.
const BANNER: [&str; 4] = ["A Computer Algebra System for", "0<", "by: W. Decker", "FB Mathematik der"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Line<'a> {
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
pub(crate) enum Style {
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
pub(crate) fn error_message(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix("? ").filter(|_| line.starts_with([' ', '\t']) || !line.trim_end().ends_with(';'))
}

/// How the lines start that Singular and the procedures which are followed print of their own accord.
const NOISE: [&str; 22] = [
    "// **",
    // This follows each warning that a name of a parameter is taken.
    "in standard.lib::create_ring:",
    "// Milnor number is infinite",
    "//used ",
    "skipping text from",
    "Auf Wiedersehen",
    "// No change of ring necessary",
    "// 'hnexpansion' created",
    "// To see the ring and the data",
    ADVICE[0],
    ADVICE[1],
    "// As second entry of the returned list",
    "// indicating the number of conjugates",
    "// Attention: The parameter",
    "// It needs no longer be a generator",
    "// Note: The curve is reducible, but",
    "// This means the result is only one",
    "The HNE is x = 0",
    "The HNE is y = 0",
    "The given polynomial is ",
    "I'll continue with the radical",
    "An error has occurred in develop",
];
/// After each of these, `hnexpansion` prints a line of code for the user to type.
const ADVICE: [&str; 2] = ["// the name L to the list):", "// To display the computed HN expansion, type"];

/// Whether Singular prints such a line of its own accord.
pub(crate) fn is_noise(line: &str) -> bool {
    let line = line.trim();
    line.is_empty() || NOISE.iter().any(|start| line.starts_with(start))
}

/// Whether `line`, which looks like code, is advice that was printed after `previous`.
pub(crate) fn is_advice(previous: &str, line: &str) -> bool {
    ADVICE.iter().any(|advice| previous.trim_end().ends_with(advice)) && line.contains("     ")
}

impl<'a> Line<'a> {
    pub(crate) fn new(line: &'a str) -> Self {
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
    pub(crate) fn input(self) -> Option<&'a str> {
        match self {
            Self::Prompted(text) | Self::Echoed(text, _) | Self::Bare(text) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn error(self) -> Option<&'a str> {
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
    pub(crate) fn of(text: &str) -> Self {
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
