//! Finding the answers in printed output.
//!
//! The code predicts its output as a pattern with gaps. The stretches between the gaps are placed as early as
//! they fit, and again as late as they fit. An answer counts as printed only where both placements agree.

use std::rc::Rc;

use super::interpreter::Interpreter;
use crate::multiplicity::Multiplicity;

/// Entries, each with the value that it is said to have.
pub(super) type Equalities = Rc<[(usize, Multiplicity)]>;

/// The comparisons that one search may make, beyond a few for each character.
const SEARCH_STEPS: usize = 1 << 16;

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Text(Rc<str>),
    Answer(usize),
    /// `True` or `False`.
    Truth(Equalities),
    /// Any text within one line.
    Inline,
    /// Any text.
    Gap,
    /// Any number of whole lines.
    Lines,
}

impl Piece {
    pub(super) fn weight(&self) -> u64 {
        if let Self::Text(text) = self { 1 + text.len() as u64 / 8 } else { 1 }
    }

    pub(super) fn needs_no_escape(&self) -> bool {
        !matches!(self, Self::Text(text) if text.contains(['\'', '\\', '\n', '\t']))
    }
}

/// The output that a file records.
#[derive(Debug, Default)]
pub(super) struct Printed {
    pub(super) text: String,
    /// False if it may stop early or run on into other text. Then only its start is compared.
    pub(super) exact: bool,
    /// Whether prose may follow it at once, so that its start is compared if the whole does not match.
    pub(super) may_run_on: bool,
    /// The report of the exception that ended the run.
    pub(super) exception: Option<String>,
}

impl Printed {
    /// Splits a traceback from the output before it.
    pub(super) fn new(text: &str, exact: bool) -> Self {
        let (text, mut at) = (&without_warnings(text), 0);
        for line in text.split_inclusive('\n') {
            let word = line.trim_start().split([':', ' ', '\n']).next().unwrap_or_default();
            let is_error = word.len() > 5 && (word.ends_with("Error") || word == "KeyboardInterrupt");
            if line.contains("Traceback (most recent call last)") || (is_error && line.starts_with(&format!("{word}:")))
            {
                let before = text[..at].trim_end().trim_end_matches('-').trim_end();
                let before = if before.is_empty() { String::new() } else { format!("{before}\n") };
                return Self { text: before, exact: false, may_run_on: false, exception: Some(text[at..].into()) };
            }
            at += line.len();
        }
        Self { text: text.into(), exact, may_run_on: false, exception: None }
    }

    /// Whether the exception is Sage's refusal of a point off a curve, or of a shared component.
    pub(super) fn is_refusal(&self) -> bool {
        let words = self.exception.iter().flat_map(|text| text.split_whitespace()).collect::<Vec<_>>().join(" ");
        words.contains("must be a point in the intersection") || words.contains("must be proper and finite")
    }
}

/// The text without the lines that Sage's and Python's warnings add.
pub(super) fn without_warnings(text: &str) -> String {
    let mut in_warning = false;
    let mut is_warning = |line: &str| {
        let starts = line.starts_with("verbose 0 (")
            || (line.contains(':') && line.contains("Warning: ") && !line.starts_with("Warning"));
        let is_source = line.starts_with("  ") && line.contains(char::is_alphabetic);
        let continues = in_warning && (line.starts_with("See http") || is_source);
        in_warning = (starts && !line.starts_with("verbose")) || (continues && !is_source);
        starts || continues
    };
    text.split_inclusive('\n').filter(|line| !is_warning(line)).collect()
}

/// A character that is not a space, and whether it continues a number.
#[derive(Clone, Copy)]
struct Mark {
    c: char,
    joined: bool,
}

/// Lists are wrapped at will, so a line end after these counts for nothing.
fn wraps_after(c: char) -> bool {
    matches!(c, ',' | '[')
}

fn marks(text: &str) -> Vec<Mark> {
    let (mut marks, mut previous) = (Vec::<Mark>::new(), '\n');
    for c in text.chars().chain((!text.is_empty() && !text.ends_with('\n')).then_some('\n')) {
        if !c.is_whitespace() || (c == '\n' && !marks.last().is_some_and(|last| wraps_after(last.c))) {
            marks.push(Mark { c, joined: c.is_ascii_digit() && previous.is_ascii_digit() });
        }
        previous = c;
    }
    marks
}

enum Step<'a> {
    Character(char),
    Answer(usize),
    Truth(&'a Equalities),
}

/// A part of the pattern without gaps.
#[derive(Default)]
struct Stretch<'a> {
    steps: Vec<Step<'a>>,
    /// Whether the gap before it is made of whole lines.
    starts_line: bool,
    /// Whether the gap before it lies within one line.
    on_same_line: bool,
}

fn stretches(pattern: &[Piece]) -> Vec<Stretch<'_>> {
    let pattern: Vec<_> =
        pattern.iter().filter(|piece| !matches!(piece, Piece::Text(text) if text.is_empty())).collect();
    let (mut done, mut current, mut last) = (Vec::new(), Stretch::default(), '\n');
    for (n, piece) in pattern.iter().enumerate() {
        // Digits next to an answer would read as part of it.
        let touches = |other: Option<&&Piece>, end: fn(&str) -> Option<char>| match other {
            Some(Piece::Text(text)) => end(text).is_some_and(|c| c.is_ascii_digit()),
            other => matches!(other, Some(Piece::Inline | Piece::Gap | Piece::Answer(_))),
        };
        let fused = touches(n.checked_sub(1).and_then(|n| pattern.get(n)), |text| text.chars().next_back())
            || touches(pattern.get(n + 1), |text| text.chars().next());
        match piece {
            Piece::Text(text) => {
                for c in text.chars() {
                    if !c.is_whitespace() || (c == '\n' && !wraps_after(last)) {
                        current.steps.push(Step::Character(c));
                        last = c;
                    }
                }
                continue;
            }
            Piece::Answer(entry) if !fused => current.steps.push(Step::Answer(*entry)),
            Piece::Truth(equalities) => current.steps.push(Step::Truth(equalities)),
            Piece::Lines if last == '\n' => {
                done.push(std::mem::replace(&mut current, Stretch { starts_line: true, ..Stretch::default() }));
                continue;
            }
            _ => {
                let on_same_line = matches!(piece, Piece::Inline | Piece::Answer(_));
                done.push(std::mem::replace(&mut current, Stretch { on_same_line, ..Stretch::default() }));
            }
        }
        last = '?';
    }
    done.push(current);
    done
}

struct Search {
    marks: Vec<Mark>,
    steps_left: usize,
}

impl Search {
    fn word(&self, at: usize, word: &str) -> Option<usize> {
        let found = self.marks.get(at..at + word.len())?;
        found.iter().map(|mark| mark.c).eq(word.chars()).then_some(at + word.len())
    }

    fn number(&self, at: usize) -> Option<(Multiplicity, usize)> {
        if let Some(end) = self.word(at, "+Infinity") {
            return Some((Multiplicity::Infinite, end));
        }
        self.marks.get(at).filter(|first| first.c.is_ascii_digit() && !first.joined)?;
        let end = at + 1 + self.marks[at + 1..].iter().take(20).take_while(|mark| mark.joined).count();
        Some((
            Multiplicity::Finite(self.marks[at..end].iter().map(|mark| mark.c).collect::<String>().parse().ok()?),
            end,
        ))
    }

    /// Where `steps` end if they start at `at`. Their claims are added to `found`.
    fn read(&mut self, steps: &[Step], mut at: usize, found: &mut Vec<(usize, Multiplicity)>) -> Option<usize> {
        for step in steps {
            self.steps_left = self.steps_left.checked_sub(1)?;
            at = match step {
                Step::Character(c) => self.marks.get(at).filter(|mark| mark.c == *c).map(|_| at + 1)?,
                Step::Answer(entry) => self.number(at).inspect(|number| found.push((*entry, number.0)))?.1,
                Step::Truth(equalities) => {
                    self.word(at, "True").inspect(|_| found.extend_from_slice(equalities)).or(self.word(at, "False"))?
                }
            };
        }
        Some(at)
    }

    fn fit(&mut self, stretch: &Stretch, at: usize) -> Option<usize> {
        if stretch.starts_line && at > 0 && self.marks[at - 1].c != '\n' {
            return None;
        }
        self.read(&stretch.steps, at, &mut Vec::new())
    }

    /// The claims that every way of matching the whole output agrees on.
    fn whole(&mut self, stretches: &[Stretch]) -> Option<Vec<(usize, Multiplicity)>> {
        let (length, last) = (self.marks.len(), stretches.len() - 1);
        let (mut earliest, mut from) = (Vec::new(), 0);
        for (n, stretch) in stretches.iter().enumerate() {
            let mut starts = from..=if n == 0 { 0 } else { length };
            let ends = |this: &mut Self, at| this.fit(stretch, at).filter(|&end| n < last || end == length);
            let (start, end) = starts.find_map(|at| Some((at, ends(self, at)?)))?;
            earliest.push(start);
            from = end;
        }
        let (mut found, mut limit) = (Vec::new(), length);
        for (n, stretch) in stretches.iter().enumerate().rev() {
            let mut starts = earliest[n]..=if n == 0 { 0 } else { limit };
            limit = starts
                .rfind(|&at| self.fit(stretch, at).is_some_and(|end| end == limit || (n < last && end < limit)))?;
            if limit == earliest[n] {
                self.read(&stretch.steps, limit, &mut found)?;
            }
        }
        Some(found)
    }

    /// The claims in the whole lines that match from the start, up to a gap that may span lines.
    fn start(&mut self, stretches: &[Stretch]) -> Vec<(usize, Multiplicity)> {
        let ends_line = |step: &Step| matches!(step, Step::Character('\n'));
        let (mut found, mut sure, mut at) = (Vec::new(), 0, 0);
        'stretches: for (n, stretch) in stretches.iter().enumerate().take_while(|(n, one)| *n == 0 || one.on_same_line)
        {
            for (k, part) in stretch.steps.split_inclusive(ends_line).enumerate() {
                let mut is_fixed = true;
                if n > 0 && k == 0 {
                    let rest = self.marks[at..].iter().take(self.steps_left).take_while(|mark| mark.c != '\n').count();
                    self.steps_left -= rest;
                    let mut places = (at..=at + rest).filter(|&at| self.read(part, at, &mut Vec::new()).is_some());
                    let Some(first) = places.next() else { break 'stretches };
                    (at, is_fixed) = (first, places.next().is_none());
                }
                let before = found.len();
                let Some(end) = self.read(part, at, &mut found) else { break 'stretches };
                found.truncate(if is_fixed { found.len() } else { before });
                sure = if part.last().is_some_and(ends_line) { found.len() } else { sure };
                at = end;
            }
        }
        found.truncate(sure);
        found
    }
}

impl Interpreter {
    pub(super) fn claim(&mut self, entry: usize, claim: Multiplicity) {
        if *self.entries[entry].claim.get_or_insert(claim.into()) != claim.into() {
            self.rival_claims.push((entry, claim));
        }
    }

    /// Compares what the code has printed with what the file records, and takes the answers in it as claims.
    pub(super) fn compare_output(&mut self, printed: &Printed) {
        let pattern = std::mem::take(&mut self.output);
        let shown = pattern.iter().flat_map(|piece| match piece {
            Piece::Answer(entry) => vec![*entry],
            Piece::Truth(equalities) => equalities.iter().map(|equality| equality.0).collect(),
            _ => Vec::new(),
        });
        let shown: Vec<_> = shown.collect();
        if shown.is_empty() || printed.text.trim().is_empty() {
            return;
        }
        let (stretches, marks) = (stretches(&pattern), marks(&printed.text));
        let mut search = Search { steps_left: SEARCH_STEPS + 64 * marks.len(), marks };
        let found = printed.exact.then(|| search.whole(&stretches)).flatten();
        let found = found.or_else(|| (!printed.exact || printed.may_run_on).then(|| search.start(&stretches)));
        let found = found.unwrap_or_default();
        found.into_iter().for_each(|(entry, claim)| self.claim(entry, claim));
        const UNMATCHED: &str =
            "the output does not show for sure which number answers this query, so none is compared";
        for entry in shown {
            let entry = &mut self.entries[entry];
            if entry.claim.is_none()
                && printed.exception.is_none()
                && !entry.warnings.iter().any(|one| one == UNMATCHED)
            {
                entry.warnings.push(UNMATCHED.into());
            }
        }
    }
}
