//! Logical lines: a polynomial that was wrapped over several lines is one line again.

use std::io;

use super::cells::is_remark;
use super::shapes::{cut, open_brackets};
use crate::files::decode::{Text, check_length};

/// The widths at which programs wrap their output.
const MARGINS: std::ops::RangeInclusive<usize> = 50..=260;
/// The brackets of a longer line are not counted again for each line that is added.
const LONGEST_OPEN: usize = 1 << 16;
/// How many lines show the habits of a file.
const SAMPLE_LINES: usize = 200;

pub(super) const JOINED: &str = "a polynomial that goes on over several lines is read as one";
pub(super) const DOUBTFUL: &str = "this line may be one part of a wrapped polynomial, or a curve of its own; indent a \
                                   line that goes on, or end each curve with a semicolon";

/// Whether a line is more than a remark, an empty row of a sheet, or Excel's note of the separator.
pub(super) fn is_filled(line: &str) -> bool {
    !line.trim_start_matches("sep=").chars().all(|c| c.is_whitespace() || c == ',' || c == ';') && !is_remark(line)
}

/// Whether a line may hold the exponents of a formula that is drawn on several lines.
pub(super) fn may_be_exponents(line: &str) -> bool {
    line.chars().all(|c| c.is_ascii_digit() || c == ' ')
}

pub(super) fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// Whether no polynomial ends as this text does. Two backslashes end a row in LaTeX.
pub(super) fn dangles(text: &str) -> bool {
    let text = text.trim_end();
    text.ends_with(['+', '-', '−', '*', '/', '^', '=', '(']) || text.ends_with('\\') && !text.ends_with("\\\\")
}

/// Whether no polynomial starts as this line does. A star and a space may be a bullet.
fn cannot_start(line: &str) -> bool {
    line.starts_with(['*', '/', '^', '=', ')']) && !line.starts_with("* ")
}

fn starts_with_sign(line: &str) -> bool {
    line.starts_with(['+', '-', '−'])
}

/// Whether `next`, if it is indented, is the rest of `text`.
pub(super) fn goes_on(text: &str, next: &str) -> bool {
    let next = next.trim_start();
    dangles(text) || cannot_start(next) || starts_with_sign(next) || next.starts_with("* ")
}

/// Appends the line that continues `text`. A backslash may have cut a number in two.
pub(super) fn join(text: &mut String, next: &str) -> io::Result<()> {
    text.truncate(text.trim_end().len());
    if text.ends_with('\\') {
        text.pop();
    } else if !text.ends_with('*') {
        text.push(' ');
    }
    text.push_str(next.trim_start());
    check_length(text.len())
}

/// A logical line.
#[derive(Clone)]
pub(super) struct Line {
    pub(super) number: usize,
    pub(super) text: String,
    pub(super) is_joined: bool,
    /// Whether it may be a fragment.
    pub(super) is_doubtful: bool,
    /// The length of its last physical line.
    width: usize,
    follows_gap: bool,
}

#[derive(PartialEq)]
enum Joint {
    Apart,
    Joined,
    Doubtful,
}

/// The filled logical lines of a text.
pub(super) struct Lines {
    text: Text,
    number: usize,
    /// The line that showed the last one to be complete.
    held: Option<Line>,
    /// Whether a line may be answered without the next, which a sender on a pipe may be holding back.
    is_dialogue: bool,
    /// The last line, if it was answered so.
    answered: Option<Line>,
    /// Whether the curves of this file start with `+`, and with a sign and a space, as its first one does.
    starts: Option<(bool, bool)>,
    /// The width at which the file is seen to wrap without indenting.
    margin: Option<usize>,
}

impl Lines {
    pub(super) fn new(text: Text, is_dialogue: bool) -> Self {
        let sample: Vec<_> = text.head().lines().filter(|line| is_filled(line)).take(SAMPLE_LINES).collect();
        let widest = sample.iter().map(|line| line.len()).max().filter(|width| MARGINS.contains(width));
        let wraps_at = |width: &usize, pair: &[&str]| {
            let is_cut = dangles(pair[0]) && !pair[0].ends_with('\\') || cannot_start(pair[1]);
            is_cut && indent(pair[1]) <= indent(pair[0]) && is_full(pair[0].len(), pair[1], *width)
        };
        let margin = widest.filter(|width| sample.windows(2).any(|pair| wraps_at(width, pair)));
        // A program that prints every sign starts some curves with `-` and some with `+`.
        let prints_signs = sample.len() >= 8 && sample.iter().all(|line| starts_with_sign(line.trim_start()));
        let is_term = |line: &&str| !line.trim_start().chars().skip(1).any(|c| "+-−,".contains(c));
        let starts = match sample.len() > 1 && sample.iter().all(is_term) {
            true => Some((false, false)),
            false => prints_signs.then(|| (true, has_spaced_sign(sample[0].trim_start()))),
        };
        Self { text, number: 0, held: None, is_dialogue, answered: None, starts, margin }
    }

    /// The first logical lines of a text that starts with `head`.
    pub(super) fn sample(head: &str) -> Vec<String> {
        let mut lines = Self::new(Text::of(head), false);
        std::iter::from_fn(|| Some(lines.next().ok()??.text)).take(SAMPLE_LINES).collect()
    }

    pub(super) fn next(&mut self) -> io::Result<Option<Line>> {
        let Some(mut line) = self.held.take().map_or_else(|| self.physical(true), |line| Ok(Some(line)))? else {
            return Ok(None);
        };
        let start = line.text.trim_start();
        self.starts.get_or_insert_with(|| (start.starts_with('+'), has_spaced_sign(start)));
        if let Some(before) = self.answered.take()
            && indent(&line.text) > indent(&before.text)
            && self.joint(&before, &line) == Joint::Joined
        {
            (line.is_doubtful, self.is_dialogue) = (true, false);
        }
        while let Some(mut next) = self.physical(!self.is_dialogue)? {
            let joint = self.joint(&line, &next);
            if joint == Joint::Joined {
                join(&mut line.text, &next.text)?;
                (line.is_joined, line.width, self.is_dialogue) = (true, next.width, false);
                continue;
            }
            next.is_doubtful = joint == Joint::Doubtful;
            line.is_doubtful |= next.is_doubtful;
            self.held = Some(next);
            return Ok(Some(line));
        }
        self.answered = self.is_dialogue.then(|| line.clone());
        Ok(Some(line))
    }

    fn physical(&mut self, may_wait: bool) -> io::Result<Option<Line>> {
        let mut follows_gap = false;
        while may_wait || !self.text.is_idle() {
            let Some(text) = self.text.next_line()? else { break };
            self.number += 1;
            if is_filled(&text) {
                let (number, width) = (self.number, text.len());
                return Ok(Some(Line { number, text, is_joined: false, is_doubtful: false, width, follows_gap }));
            }
            follows_gap |= !is_remark(&text);
        }
        Ok(None)
    }

    fn joint(&self, line: &Line, next: &Line) -> Joint {
        let (text, start) = (line.text.trim_end(), next.text.trim_start());
        // In a sheet, a tab at the start of a row is an empty cell.
        let is_deeper = indent(&next.text) > indent(text) && !(next.text.starts_with('\t') && text.contains('\t'));
        let cells = || [text, start].map(|row| cut(row.trim_end_matches([',', ';']), &[',', ';', '\t']).len());
        let are_rows = || cells().iter().all(|&count| count > 1);
        let awaits_curve = text.ends_with(':') && !text.contains('^') || text.ends_with("defined by");
        let (plus_starts, spaced_starts) = self.starts.unwrap_or_default();
        if text.ends_with(';') || may_be_exponents(text) || is_word(text) || text.ends_with("}:") {
            Joint::Apart
        } else if is_cut_sentence(text, start) {
            Joint::Joined
        } else if dangles(text) || cannot_start(start) {
            match () {
                // A broken row must not cost the next one.
                () if !is_deeper && !text.ends_with('\\') && are_rows() => Joint::Apart,
                () if next.follows_gap && !is_deeper => Joint::Doubtful,
                () => Joint::Joined,
            }
        } else if (is_deeper || text.ends_with(',')) && text.len() < LONGEST_OPEN && open_brackets(text) > 0
            || awaits_curve && start.contains(char::is_alphabetic) && (is_deeper || text.ends_with("by"))
        {
            Joint::Joined
        } else if text.ends_with(',') || is_deeper && !has_spaced_sign(start) && cells() == [2, 2] {
            Joint::Apart
        } else if is_deeper && goes_on(text, start) {
            // Lines that are flush right are indented too.
            if line.width == next.width && !line.is_joined && !has_spaced_sign(start) {
                Joint::Doubtful
            } else {
                Joint::Joined
            }
        } else if next.follows_gap {
            Joint::Apart
        } else if is_deeper && MARGINS.contains(&line.width) && line.width != next.width && !are_rows() {
            // Mathematica also wraps between two factors, where it writes no sign.
            Joint::Doubtful
        } else {
            let is_unusual =
                if has_spaced_sign(start) { !spaced_starts } else { start.starts_with('+') && !plus_starts };
            // Without a sign, only a line that was cut at the very margin goes on.
            let may_be_cut = |margin| starts_with_sign(start) || line.width == margin && !text.contains(" + ");
            let is_full = self.margin.is_some_and(|margin| is_full(line.width, start, margin) && may_be_cut(margin));
            if (is_unusual || is_full) && !are_rows() { Joint::Doubtful } else { Joint::Apart }
        }
    }
}

pub(super) fn has_spaced_sign(line: &str) -> bool {
    line.strip_prefix(['+', '-', '−']).is_some_and(|rest| rest.starts_with(' '))
}

/// Whether a printed "… Curve defined by … over …" was wrapped at one of its words, perhaps just before its field.
fn is_cut_sentence(text: &str, next: &str) -> bool {
    const INNER: [&str; 8] = ["over", "defined", "of", "size", "with", "defining", "polynomial", "the"];
    let (last, first) = (text.rsplit(' ').next(), next.split_whitespace().next());
    let is_open = last.is_some_and(|word| INNER.contains(&word) || ["Rational", "Finite", "Number"].contains(&word));
    let is_rest = first.is_some_and(|word| INNER.contains(&word) || word.eq_ignore_ascii_case("field"));
    (is_open || is_rest)
        && (text.contains("defined by") || text.contains("Curve over") || next.starts_with("defined by"))
}

/// Whether a line is the heading of a single column, such as `f` or `curve`.
fn is_word(line: &str) -> bool {
    line.chars().all(char::is_alphabetic) && line.contains(|c| !"xyzXYZ".contains(c))
}

/// Whether the first term of `next` would not have fitted on a line of this width.
fn is_full(width: usize, next: &str, margin: usize) -> bool {
    let term = next.bytes().skip(1).take_while(|byte| !b"+-".contains(byte)).count();
    width + term + 2 > margin && 2 * width > margin
}
