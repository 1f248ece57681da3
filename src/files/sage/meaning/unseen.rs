//! What is known of the output of code that is not followed.
//!
//! A script that dies with its traceback sent elsewhere leaves an output that just stops. If what it printed last is
//! not predicted, that may pass for a later answer.

use std::collections::{BTreeMap, BTreeSet};

use super::trace::Piece;
use crate::files::script::slots;

/// What code may print.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Printing {
    #[default]
    Nothing,
    /// Lines that start with one of its own strings.
    Labelled,
    Anything,
}

impl Printing {
    /// Of a call of `function` with arguments, of which the first starts with `text` if that is known.
    pub(super) fn of_call(function: &str, text: Option<&str>) -> Self {
        match function {
            "print" | "show" | "pretty_print" | "pprint" | "display" | "write" | "writerow" | "writerows" => {
                text.filter(|text| !text.is_empty()).map_or(Self::Anything, Self::of_text)
            }
            _ => Self::Nothing,
        }
    }

    /// In `text`, a `%` or a `{` stands for a value.
    fn of_text(text: &str) -> Self {
        let is_bare = |line: &str| line.trim_start().starts_with(|c: char| c.is_ascii_digit() || "%{[(".contains(c));
        if text.lines().any(is_bare) { Self::Anything } else { Self::Labelled }
    }
}

#[derive(Default)]
pub(crate) struct Unseen {
    /// What each gap may stand for, by its place among the pieces of the output.
    gaps: BTreeMap<usize, Printing>,
    /// The words in the strings of the code behind those gaps.
    words: BTreeSet<String>,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

/// The text of `pieces`, with a `%` for each value and nothing for code that is not followed.
fn outline(pieces: &[Piece]) -> String {
    let parts = pieces.iter().map(|piece| match piece {
        Piece::Text(text) => &**text,
        Piece::Lines => "",
        _ => "%",
    });
    parts.collect()
}

impl Unseen {
    /// The piece at `place` stands for the output of code with these strings.
    pub(super) fn add<'a>(&mut self, place: usize, printing: Printing, texts: impl IntoIterator<Item = &'a str>) {
        if printing > Printing::Nothing {
            self.gaps.insert(place, printing);
            self.words.extend(texts.into_iter().flat_map(words).map(String::from));
        }
    }

    /// One gap at `place` takes the place of `pieces`, which ended the output.
    pub(super) fn replace(&mut self, place: usize, pieces: &[Piece]) {
        let text = outline(pieces);
        let own = if text.trim().is_empty() { Printing::Nothing } else { Printing::of_text(&text) };
        let printing = self.gaps.split_off(&place).into_values().fold(own, Ord::max);
        self.add(place, printing, [text.as_str()]);
    }

    /// How many of the slots of `pattern` the run has surely reached, given that `text` fits it.
    pub(crate) fn surely_reached(&self, pattern: &[Piece], text: &str) -> usize {
        let last_with = |fits: &dyn Fn(&str) -> bool| {
            pattern.iter().rposition(|piece| matches!(piece, Piece::Text(text) if words(text).any(fits)))
        };
        // Only the predicted code itself can have printed a word of its own, so the run came that far.
        let (reached, last_label) = (last_with(&|word| !self.words.contains(word)), last_with(&|_| true));
        let line_count = |text: &str| text.lines().filter(|line| !line.trim().is_empty()).count();
        let is_short = line_count(text) < line_count(&outline(pattern));
        let may_be_last = |&n: &usize| match (&pattern[n], self.gaps.get(&n)) {
            (Piece::Gap | Piece::Inline, _) => is_short,
            (_, Some(Printing::Labelled)) => Some(n) < last_label,
            (_, printing) => printing.is_some(),
        };
        let end = (reached.unwrap_or(0)..pattern.len()).find(may_be_last);
        slots(&pattern[..end.unwrap_or(pattern.len())]).count()
    }
}
