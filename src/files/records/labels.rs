//! The labels of a list: `1.`, `(a)`, `iv)`, `[3]`, `X0(11):` and the like.

use super::shapes::{cut, is_polynomial};

const LONGEST_LABEL: usize = 80;

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// No polynomial starts so: `a)` or `name:`.
    Certain,
    /// It may also be a factor: `2.`, `(2)`, `(a)` or `[2]`.
    Marked,
    /// The same before a sign, so that it may also be a term.
    Signed,
    /// A number and a space.
    Bare,
}

/// A label, and the rest of its line.
struct Labelled<'a> {
    style: Style,
    label: &'a str,
    rest: &'a str,
}

fn is_counter(word: &str) -> bool {
    let is_number = word.starts_with(|c: char| c.is_ascii_digit())
        && word.trim_end_matches(char::is_alphabetic).split('.').all(|part| part.parse::<u64>().is_ok());
    let is_roman = !word.is_empty() && ["ivx", "IVX"].iter().any(|digits| word.chars().all(|c| digits.contains(c)));
    is_number || is_roman || word.len() == 1 && word.starts_with(char::is_alphabetic)
}

/// The counter in `(a)`, `[1]` or `1.`.
fn marked(word: &str) -> Option<&str> {
    let between = |open, close| word.strip_prefix(open)?.strip_suffix(close);
    between('(', ')').or(between('[', ']')).or(word.strip_suffix('.')).filter(|counter| is_counter(counter))
}

impl<'a> Labelled<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let line = line.trim_start();
        let labelled = |style, label: &'a str, rest: &'a str| Some(Self { style, label: label.trim(), rest });
        let start = &line.as_bytes()[..line.len().min(LONGEST_LABEL)];
        if memchr::memchr(b':', start).is_some()
            && let [label, rest] = cut(line, &[':'])[..]
            && !rest.starts_with('=')
            && !rest.trim().is_empty()
            && cut(label, &[',', ';', '\t']).len() == 1
            && !(is_polynomial(label) && label.contains(['^', '*']) && !is_polynomial(rest))
        {
            return labelled(Style::Certain, label, rest);
        }
        let (word, rest) = line.split_at(memchr::memchr2(b' ', b'\t', start)?);
        if ["*", "•", "\\item"].contains(&word) {
            labelled(Style::Certain, "", rest)
        } else if let Some(counter) = word.strip_suffix(')').filter(|counter| is_counter(counter)) {
            labelled(Style::Certain, counter, rest)
        } else if let Some(counter) = marked(word) {
            // Mathematica prints 2·x² + 3·y with floats as `2. x^2 + 3. y`.
            let is_coefficient = rest.split(' ').rev().skip(1).any(|later| marked(later).is_some());
            let start = rest.trim_start();
            let style = if start.starts_with('+') || start.starts_with("- ") { Style::Signed } else { Style::Marked };
            labelled(style, counter, rest).filter(|_| !is_coefficient && !start.starts_with(['*', '/', '^', '=']))
        } else {
            let is_factor = rest.trim_start().starts_with(|c: char| c.is_alphanumeric() || "([".contains(c));
            let is_apart = rest.starts_with("  ") || rest.starts_with(" -") && !rest.starts_with(" - ");
            labelled(Style::Bare, word, rest).filter(|_| word.parse::<u64>().is_ok() && (is_factor || is_apart))
        }
    }
}

/// Whether a cell starts with something that may be a label.
pub(super) fn is_labelled(text: &str) -> bool {
    Labelled::of(text).is_some_and(|line| line.style == Style::Marked)
}

/// What the first lines of a file show about labels that may also be factors.
#[derive(Clone, Copy)]
pub(super) struct Labels {
    pub(super) has_marked: bool,
    /// `None` if there is no telling.
    has_bare: Option<bool>,
}

impl Labels {
    pub(super) fn of(sample: &[String]) -> Self {
        let styled = |style| {
            sample.iter().filter_map(|line| Labelled::of(line)).filter(|line| line.style == style).collect::<Vec<_>>()
        };
        let (marked, bare) = (styled(Style::Marked), styled(Style::Bare));
        let is_first = |line: &Labelled<'_>| ["0", "1", "a", "A", "i", "I"].contains(&line.label);
        let differ =
            |lines: &[Labelled<'_>]| lines.len() > 1 && lines.windows(2).all(|two| two[0].label != two[1].label);
        let has_marked = marked.first().is_some_and(is_first) || differ(&marked) && 2 * marked.len() > sample.len();
        let has_bare = match () {
            () if bare.is_empty() || bare.len() + usize::from(bare.len() > 1) < sample.len() => Some(false),
            // Nobody writes the coefficient 0 or 1, or two spaces after a coefficient.
            () if differ(&bare) && is_first(&bare[0]) || bare.iter().all(|line| line.rest.starts_with("  ")) => {
                Some(true)
            }
            // Whoever writes a product with a star does not write the first with a space.
            () if differ(&bare) && bare.iter().any(|line| line.rest.contains('*')) => None,
            () => Some(false),
        };
        Self { has_marked, has_bare }
    }

    /// The label of a line and the rest of it, or the reason why that is not known.
    pub(super) fn split(self, line: &str) -> Result<Option<(&str, &str)>, String> {
        let Some(Labelled { style, label, rest }) = Labelled::of(line) else { return Ok(None) };
        let is_label = match style {
            Style::Certain => Some(true),
            Style::Marked | Style::Signed if self.has_marked => Some(true),
            Style::Signed if line.trim_start().starts_with(['(', '[']) => Some(false),
            Style::Marked if !label.starts_with(|c: char| c.is_ascii_digit()) => Some(false),
            Style::Marked | Style::Signed => None,
            Style::Bare => self.has_bare,
        };
        let doubt = || format!("`{label}` may be a label or a coefficient; write `{label}:` or `{label}*`");
        Ok(is_label.ok_or_else(doubt)?.then_some((label, rest)))
    }
}
