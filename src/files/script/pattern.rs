//! Finds the answers in printed output, by laying it beside what was predicted.
//!
//! A prediction is a pattern with gaps. The stretches between the gaps are placed as early as they fit, and again as
//! late as they fit. An answer is taken only if every way of laying the two together puts it in the same place.
//!
//! Blanks and blank lines count for nothing, except that a predicted blank must part two words. Lists are wrapped at
//! will, so a line end after `,` or `[` may stand for a blank.

use std::ops::Range;
use std::rc::Rc;

/// The steps that one search may take, and how many more for each byte of output. Past that, no answer is taken.
const STEPS: usize = 1 << 16;
const STEPS_PER_BYTE: usize = 100;
/// No answer has more digits.
const MAX_DIGITS: usize = 30;

/// A part of the predicted output.
#[derive(Clone, Debug)]
pub(crate) enum Piece<S> {
    Text(Rc<str>),
    /// An answer.
    Slot(S),
    /// Some characters other than blanks.
    Word,
    /// Any text within one line.
    Inline,
    /// Any text.
    Gap,
    /// Any number of whole lines.
    Lines,
}

/// The place of an answer in the output.
pub(crate) trait Slot {
    /// The lengths of those starts of `text` that may be the answer.
    fn lengths(&self, text: &str) -> Vec<usize>;
}

/// The lengths of the integers with which `text` starts. What follows an answer may start with a digit too.
pub(crate) fn integer_lengths(text: &str) -> Vec<usize> {
    let sign = usize::from(text.starts_with('-'));
    let digits = text[sign..].bytes().take(MAX_DIGITS).take_while(u8::is_ascii_digit).count();
    (sign + 1..=sign + digits).collect()
}

/// The slots of a pattern, in order.
pub(crate) fn slots<S>(pattern: &[Piece<S>]) -> impl Iterator<Item = &S> {
    pattern.iter().filter_map(|piece| if let Piece::Slot(slot) = piece { Some(slot) } else { None })
}

/// The text of each slot whose place is sure; `None` if `text` does not fit the pattern.
pub(crate) fn place<'t, S: Slot>(pattern: &[Piece<S>], text: &'t str) -> Option<Vec<Option<&'t str>>> {
    let (stretches, mut search) = (stretches(pattern), Search::new(pattern, text));
    let (last, length) = (stretches.len() - 1, text.trim_end().len());
    let (mut earliest, mut from) = (Vec::new(), 0);
    for (n, stretch) in stretches.iter().enumerate() {
        let ends = if n == last { length..usize::MAX } else { 0..usize::MAX };
        let mut starts = from..=if n == 0 { 0 } else { text.len() };
        let (start, end) = starts.find_map(|start| Some((start, search.fit(stretch, start, &ends)?)))?;
        earliest.push(start);
        from = end;
    }
    let mut ends = length..usize::MAX;
    for (n, stretch) in stretches.iter().enumerate().rev() {
        let mut starts = earliest[n]..=if n == 0 { 0 } else { text.len().min(ends.end - 1) };
        let latest = starts.rfind(|&start| search.fit(stretch, start, &ends).is_some())?;
        if search.skip(latest) == search.skip(earliest[n]) {
            search.read(&stretch.steps, &ends);
        }
        ends = 0..latest + 1;
    }
    (search.steps_left > 0).then_some(search.found)
}

/// Like [`place`] for a text that may stop early or run on: only the whole lines that fit from the start count, up
/// to the first gap. Also returns the text after them.
pub(crate) fn place_start<'t, S: Slot>(pattern: &[Piece<S>], text: &'t str) -> (Vec<Option<&'t str>>, &'t str) {
    let (stretches, mut search) = (stretches(pattern), Search::new(pattern, text));
    let steps = &stretches[0].steps;
    let taken = search.walk(steps, 0);
    let whole = steps[..taken].iter().rposition(|step| matches!(step, Step::LineEnd)).map_or(0, |n| n + 1);
    let end = search.layer(whole).iter().map(|edge| edge.1).max().unwrap_or(0);
    if search.steps_left > 0 {
        search.read(&steps[..whole], &(0..usize::MAX));
    }
    (search.found, &text[end..])
}

enum Step<'a, S> {
    /// Text within one line.
    Text(&'a str),
    LineEnd,
    /// With its number among the slots.
    Slot(&'a S, usize),
    Word,
    Inline,
}

/// A part of the pattern without gaps.
struct Stretch<'a, S> {
    steps: Vec<Step<'a, S>>,
    /// Whether the gap before it is made of whole lines.
    starts_line: bool,
}

fn stretches<S>(pattern: &[Piece<S>]) -> Vec<Stretch<'_, S>> {
    let (mut done, mut current) = (Vec::new(), Stretch { steps: Vec::new(), starts_line: true });
    let mut count = 0;
    for piece in pattern {
        let steps = &mut current.steps;
        match (piece, steps.last()) {
            (Piece::Text(text), _) => {
                for (n, line) in text.split('\n').enumerate() {
                    // A line end right after a gap would fit on both sides of the one in the text.
                    let ends_gap = n > 0 && steps.is_empty() && !done.is_empty();
                    current.starts_line |= ends_gap;
                    steps.extend((n > 0 && !ends_gap).then_some(Step::LineEnd));
                    steps.extend((!line.is_empty()).then_some(Step::Text(line)));
                }
            }
            (Piece::Slot(slot), _) => {
                steps.push(Step::Slot(slot, count));
                count += 1;
            }
            (Piece::Word, Some(Step::Word)) | (Piece::Inline, Some(Step::Inline)) => {}
            (Piece::Word, _) => steps.push(Step::Word),
            (Piece::Inline, _) => steps.push(Step::Inline),
            (Piece::Gap | Piece::Lines, last) => {
                let at_line_start = last.map_or(current.starts_line, |last| matches!(last, Step::LineEnd));
                let starts_line = at_line_start && matches!(piece, Piece::Lines);
                if last.is_none() && !done.is_empty() {
                    current.starts_line = starts_line;
                } else {
                    done.push(std::mem::replace(&mut current, Stretch { steps: Vec::new(), starts_line }));
                }
            }
        }
    }
    done.push(current);
    done
}

fn is_blank(c: char) -> bool {
    c != '\n' && c.is_whitespace()
}

struct Search<'t> {
    text: &'t str,
    steps_left: usize,
    /// Each way of taking a step in the last walk, as a pair of positions. A layer is sorted by where its edges end.
    edges: Vec<(usize, usize)>,
    /// Where the edges of each layer start. Layer 0 is the start itself, and layer n the n-th step.
    layers: Vec<usize>,
    found: Vec<Option<&'t str>>,
}

impl<'t> Search<'t> {
    fn new<S>(pattern: &[Piece<S>], text: &'t str) -> Self {
        let (steps_left, found) = (STEPS + STEPS_PER_BYTE * text.len(), vec![None; slots(pattern).count()]);
        Self { text, steps_left, edges: Vec::new(), layers: Vec::new(), found }
    }

    /// The last character before `at` that is no blank.
    fn before(&self, at: usize) -> char {
        self.text[..at].trim_end_matches(is_blank).chars().next_back().unwrap_or('\n')
    }

    /// The first position from `at` on whose character counts.
    fn skip(&self, at: usize) -> usize {
        let rest = self.text[at..].trim_start_matches(is_blank);
        let wraps = rest.starts_with('\n') && matches!(self.before(at), '\n' | ',' | '[');
        self.text.len() - if wraps { rest.trim_start() } else { rest }.len()
    }

    fn after_text(&self, predicted: &str, mut at: usize) -> Option<usize> {
        for (n, word) in predicted.split(is_blank).enumerate() {
            let is_word = |c: char| c.is_alphanumeric();
            if n > 0 && self.text[..at].ends_with(is_word) && self.text[at..].starts_with(is_word) {
                return None;
            }
            for c in word.chars() {
                at = self.skip(at);
                at += self.text[at..].starts_with(c).then_some(c.len_utf8())?;
            }
        }
        Some(at)
    }

    /// Adds the edges by which `step` leaves `at`.
    fn take<S: Slot>(&mut self, step: &Step<'_, S>, at: usize) {
        let (start, text) = (self.skip(at), self.text);
        let ends = text[start..].char_indices().map(|(n, c)| (start + n + c.len_utf8(), c));
        let edge = |end| (at, end);
        match step {
            Step::Text(predicted) => self.edges.extend(self.after_text(predicted, at).map(edge)),
            Step::LineEnd => {
                let rest = text[at..].trim_start_matches(is_blank);
                let end = text.len() - rest.strip_prefix('\n').unwrap_or(rest).len();
                let is_empty = self.before(at) == '\n';
                let fits = rest.is_empty() || rest.starts_with('\n');
                self.edges.extend(if is_empty { Some(at) } else { fits.then_some(end) }.map(edge));
            }
            Step::Slot(slot, _) => {
                self.edges.extend(slot.lengths(&text[start..]).into_iter().map(|length| edge(start + length)));
            }
            Step::Word => self.edges.extend(ends.take_while(|end| !end.1.is_whitespace()).map(|end| edge(end.0))),
            Step::Inline => {
                let mut last = ' ';
                let within = ends.take_while(|&(_, c)| {
                    last = if c.is_whitespace() { last } else { c };
                    c != '\n' || matches!(last, ',' | '[')
                });
                self.edges.extend([at].into_iter().chain(within.map(|end| end.0)).map(edge));
            }
        }
    }

    fn layer(&self, n: usize) -> &[(usize, usize)] {
        &self.edges[self.layers[n]..self.layers.get(n + 1).copied().unwrap_or(self.edges.len())]
    }

    /// Takes the steps from `start` in every way, and returns how many can be taken.
    fn walk<S: Slot>(&mut self, steps: &[Step<'_, S>], start: usize) -> usize {
        self.edges.clear();
        self.layers.clear();
        self.edges.push((start, start));
        self.layers.push(0);
        for (n, step) in steps.iter().enumerate() {
            let (first, next) = (self.layers[n], self.edges.len());
            for k in first..next {
                let (at, count) = (self.edges[k].1, self.edges.len());
                if self.steps_left > 0 && (k == first || self.edges[k - 1].1 != at) {
                    self.take(step, at);
                    self.steps_left = self.steps_left.saturating_sub(1 + self.edges.len() - count);
                }
            }
            if self.edges.len() == next {
                return n;
            }
            self.edges[next..].sort_unstable_by_key(|edge| edge.1);
            self.layers.push(next);
        }
        steps.len()
    }

    /// The first of `ends` at which the stretch may end if it starts at `start`.
    fn fit<S: Slot>(&mut self, stretch: &Stretch<'_, S>, start: usize, ends: &Range<usize>) -> Option<usize> {
        let before = self.text.get(..start)?;
        let may_start = !stretch.starts_line || before.is_empty() || before.ends_with('\n') || start == self.text.len();
        if !may_start || self.steps_left == 0 || self.walk(&stretch.steps, start) < stretch.steps.len() {
            return None;
        }
        self.layer(stretch.steps.len()).iter().map(|edge| edge.1).find(|end| ends.contains(end))
    }

    /// Keeps the answers on which all the ways of the last walk agree that take `steps` to one of `ends`.
    fn read<S>(&mut self, steps: &[Step<'_, S>], ends: &Range<usize>) {
        let reached = self.layer(steps.len()).iter().map(|edge| edge.1);
        let mut alive: Vec<_> = reached.filter(|end| ends.contains(end)).collect();
        for (n, step) in steps.iter().enumerate().rev() {
            let edges: Vec<_> = self.layer(n + 1).iter().filter(|edge| alive.binary_search(&edge.1).is_ok()).collect();
            alive = edges.iter().map(|edge| edge.0).collect();
            alive.sort_unstable();
            if let Step::Slot(_, number) = *step {
                let mut spans = edges.iter().map(|edge| self.skip(edge.0)..edge.1);
                let span = spans.next().filter(|first| spans.all(|span| span == *first));
                self.found[number] = span.map(|span| &self.text[span]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Integer;

    impl Slot for Integer {
        fn lengths(&self, text: &str) -> Vec<usize> {
            integer_lengths(text)
        }
    }

    /// `#` is an answer, `W` a word, `I` text within a line, `G` any text and `L` any lines.
    fn pattern(text: &str) -> Vec<Piece<Integer>> {
        let piece = |c| match c {
            '#' => Piece::Slot(Integer),
            'W' => Piece::Word,
            'I' => Piece::Inline,
            'G' => Piece::Gap,
            'L' => Piece::Lines,
            _ => Piece::Text(String::from(c).into()),
        };
        text.chars().map(piece).collect()
    }

    fn shown(found: Vec<Option<&str>>) -> String {
        found.iter().map(|text| text.unwrap_or("?")).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn an_answer_is_taken_only_where_every_placement_agrees() {
        for (predicted, text, expected) in [
            ("#\n7\n#\n", "2\n7\n-1", Some("2 -1")),
            ("#\n#\n", "\n2\n\n  3\n\n", Some("2 3")),
            ("#\nL#\nL", "2\n3\n4\n", Some("2 ?")),
            ("L#\nLL", "µ\n\n3\nx 4\n", Some("3")),
            ("#\nL#\n", "2\n3\n4\n", Some("2 4")),
            ("##\n#\n", "123\n4\n", Some("? ? 4")),
            ("W#\nW #\n", "x12\nx1 2\n", Some("? 2")),
            ("I: #\n", "a: 1: 25\n", Some("25")),
            ("G=#\n", "a\nb=5\n", Some("5")),
            ("[#, #]\n", "[1,\n 2]\n", Some("1 2")),
            ("# #\n", "12\n", None),
            ("#\n#\n", "3\n", None),
            ("#\n", "3\n4\n", None),
            ("I#\n", "a\n4\n", None),
        ] {
            assert_eq!(place(&pattern(predicted), text).map(shown).as_deref(), expected, "{predicted:?} {text:?}");
        }
    }

    #[test]
    fn only_whole_lines_count_at_the_start() {
        let (found, rest) = place_start(&pattern("a #\n# b\n#\n"), "a 1\n2 error\n3\n");
        assert_eq!((shown(found).as_str(), rest), ("1 ? ?", "2 error\n3\n"));
        assert_eq!(shown(place_start(&pattern("#\nL#\n"), "1\n2\n").0), "1 ?");
    }
}
