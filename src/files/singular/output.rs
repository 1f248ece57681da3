//! Finds the answers in what Singular printed, by laying it beside what was predicted.
//!
//! An answer is taken only if every way of laying the two together puts it in the same place.

use std::collections::HashSet;

use super::line::{error_message, is_noise};
use crate::files::Entry;
use crate::multiplicity::Multiplicity;

/// The comparisons allowed for each line on either side. Past that, no answer is taken.
const COMPARISONS_PER_LINE: usize = 200;
/// The most pieces of one predicted line.
const MAX_PIECES: usize = 100;

const NOT_FOUND: &str = "Singular's answer to this query cannot be told apart in the output, so it is not checked";

/// A part of a predicted line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    Text(String),
    /// Some characters other than spaces.
    Word,
    /// The answer to the query with this index.
    Answer(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Printed {
    Line(Vec<Piece>),
    /// Any number of lines.
    Anything,
}

type Answers = Vec<(usize, Multiplicity)>;

/// The multiplicity that Singular prints as `text`.
pub(super) fn claim(text: &str) -> Option<Multiplicity> {
    if text == "-1" { Some(Multiplicity::Infinite) } else { text.parse().ok().map(Multiplicity::Finite) }
}

impl Printed {
    /// The lines of a string, without those that are dropped from the output as noise.
    pub(super) fn lines(pieces: &[Piece]) -> Vec<Self> {
        let mut lines = vec![Vec::new()];
        for piece in pieces {
            let Piece::Text(text) = piece else {
                lines.last_mut().into_iter().for_each(|line| line.push(piece.clone()));
                continue;
            };
            for (n, part) in text.split('\n').enumerate() {
                lines.extend((n > 0).then(Vec::new));
                lines.last_mut().into_iter().for_each(|line| line.push(Piece::Text(part.to_owned())));
            }
        }
        let is_dropped = |line: &[Piece]| match line {
            [Piece::Text(text), rest @ ..] => is_noise(text) && (rest.is_empty() || !text.trim().is_empty()),
            _ => line.is_empty(),
        };
        let kept = lines.into_iter().filter(|line| !is_dropped(line));
        kept.map(|line| if line.len() > MAX_PIECES { Self::Anything } else { Self::Line(line) }).collect()
    }

    /// Whether `line` may be this predicted line.
    pub(super) fn fits(&self, line: &str) -> bool {
        matches!(self, Self::Line(pieces) if read_line(pieces, line).is_some())
    }
}

/// The answers in `line` if it fits the pieces; none if it fits in two ways.
fn read_line(pieces: &[Piece], line: &str) -> Option<Answers> {
    if error_message(line).is_some() {
        return None;
    }
    let mut search = Search { found: Vec::new(), readings: Vec::new(), steps_left: 1000 + 10 * line.len() };
    let indented = matches!(pieces.first(), Some(Piece::Text(text)) if text.trim().is_empty());
    search.extend(&pieces[usize::from(indented)..], line.trim());
    if search.steps_left == 0 || search.readings.len() > 1 { Some(Vec::new()) } else { search.readings.pop() }
}

struct Search {
    found: Answers,
    readings: Vec<Answers>,
    steps_left: usize,
}

impl Search {
    /// Tries each way to go on. The width of a space does not count.
    fn extend(&mut self, pieces: &[Piece], line: &str) {
        if self.steps_left == 0 || self.readings.len() > 1 {
            return;
        }
        self.steps_left -= 1;
        match pieces {
            [] if line.is_empty() && !self.readings.contains(&self.found) => self.readings.push(self.found.clone()),
            [] => {}
            [Piece::Text(text), rest @ ..] => {
                let after = text.split_whitespace().try_fold(line, |line, word| line.trim_start().strip_prefix(word));
                let parted = |after: &&str| {
                    !text.ends_with(char::is_whitespace) || after.trim_start().len() < after.len().max(1)
                };
                if let Some(after) = after.filter(parted) {
                    self.extend(rest, after.trim_start());
                }
            }
            [Piece::Word, rest @ ..] => {
                let length = line.find(char::is_whitespace).unwrap_or(line.len());
                (1..=length).filter_map(|end| line.get(end..)).for_each(|after| self.extend(rest, after));
            }
            [Piece::Answer(index), rest @ ..] => {
                let sign = usize::from(line.starts_with('-'));
                let length = sign + line[sign..].bytes().take(20).take_while(u8::is_ascii_digit).count();
                for (claim, end) in (1..=length).filter_map(|end| Some((claim(&line[..end])?, end))) {
                    self.found.push((*index, claim));
                    self.extend(rest, &line[end..]);
                    self.found.pop();
                }
            }
        }
    }
}

/// Where each run of predicted lines starts when each is put as early as it fits, or with `backwards` as late.
fn place(runs: &[&[Printed]], lines: &[&str], backwards: bool) -> Option<Vec<usize>> {
    let mut budget = COMPARISONS_PER_LINE * (lines.len() + runs.iter().map(|run| run.len() + 1).sum::<usize>());
    let mut fits = |run: &[Printed], start: usize| {
        run.iter().zip(&lines[start..]).all(|(printed, line)| {
            budget = budget.saturating_sub(1);
            budget > 0 && printed.fits(line)
        })
    };
    let (mut starts, mut free) = (vec![0; runs.len()], 0..lines.len());
    for step in 0..runs.len() {
        let n = if backwards { runs.len() - 1 - step } else { step };
        let (run, latest) = (runs[n], free.end.checked_sub(runs[n].len())?);
        // The first run starts the output, and the last one ends it.
        let mut candidates =
            if n + 1 == runs.len() { latest.max(free.start) } else { free.start }..=if n == 0 { 0 } else { latest };
        let fits_at = |start: &usize| *start <= latest && fits(run, *start);
        starts[n] = if backwards { candidates.rfind(fits_at) } else { candidates.find(fits_at) }?;
        free = if backwards { free.start..starts[n] } else { starts[n] + run.len()..free.end };
    }
    Some(starts)
}

/// The answers that surely belong to their queries.
fn answers(printed: &[Printed], lines: &[&str]) -> Answers {
    let runs: Vec<_> = printed.split(|printed| *printed == Printed::Anything).collect();
    let (Some(early), Some(late)) = (place(&runs, lines, false), place(&runs, lines, true)) else {
        return leading_answers(printed, lines);
    };
    let settled = runs.iter().zip(early.iter().zip(&late)).filter(|(_, (early, late))| early == late);
    let read = |(printed, line): (&Printed, &&str)| {
        if let Printed::Line(pieces) = printed { read_line(pieces, line) } else { None }
    };
    settled.flat_map(|(run, (&start, _))| run.iter().zip(&lines[start..])).filter_map(read).flatten().collect()
}

/// The answers at the start of an output that goes on unforeseen: with an error, or after its predicted end.
fn leading_answers(printed: &[Printed], lines: &[&str]) -> Answers {
    let foreseen = printed.iter().zip(lines).take_while(|(printed, line)| printed.fits(line)).count();
    let rest = &lines[foreseen..];
    let is_like_answer =
        |line: &&str| claim(line.trim()).is_some() || printed.last().is_some_and(|last| last.fits(line));
    let ends = foreseen == printed.len() && !rest.iter().any(is_like_answer);
    if foreseen > 0 && !rest.is_empty() && (ends || error_message(rest[0]).is_some()) {
        answers(&printed[..foreseen], &lines[..foreseen])
    } else {
        Vec::new()
    }
}

/// The answers in an output that may hold errors. An error that was not foreseen could push the other lines
/// out of place, so they must have the same places without the errors.
fn answers_among_errors(printed: &[Printed], lines: &[&str], entries: &[Entry]) -> Answers {
    let others: Vec<_> = lines.iter().copied().filter(|line| error_message(line).is_none()).collect();
    if others.len() == lines.len() {
        return answers(printed, lines);
    }
    // A line that shows a value which is not known may have given way to an error.
    let is_sure = |piece: &Piece| match piece {
        Piece::Text(_) => true,
        Piece::Word => false,
        Piece::Answer(index) => entries[*index].question.is_ok(),
    };
    let sure = |printed: &Printed| match printed {
        Printed::Line(pieces) if pieces.iter().all(is_sure) => printed.clone(),
        _ => Printed::Anything,
    };
    let loose: Vec<_> = printed.iter().map(sure).collect();
    let confirmed: HashSet<_> = answers(&loose, &others).into_iter().collect();
    let agreed = answers(&loose, lines).into_iter().filter(|answer| confirmed.contains(answer));
    leading_answers(printed, lines).into_iter().chain(agreed).collect()
}

/// Marks which of the entries without a claim have an answer that was not found.
pub(super) fn conclude(entries: &mut [Entry]) {
    for entry in entries.iter_mut().filter(|entry| entry.claim.is_none()) {
        entry.comparable = !entry.warnings.iter().any(|warning| warning == NOT_FOUND);
    }
}

/// Gives the entries their claims from `lines`, which hold no noise. An answer that was printed but
/// cannot be found leaves its entry unchecked.
pub(super) fn attach(printed: &[Printed], lines: &[&str], entries: &mut [Entry]) {
    for (index, claim) in answers_among_errors(printed, lines, entries) {
        let entry = &mut entries[index];
        entry.warnings.retain(|warning| warning != NOT_FOUND);
        if entry.claim.replace(claim.into()).is_some_and(|earlier| earlier != claim.into()) {
            entry.comparable = false;
            entry.warnings.push("the answer is printed twice, with different values".into());
        }
    }
    for piece in printed.iter().flat_map(|printed| if let Printed::Line(pieces) = printed { &pieces[..] } else { &[] })
    {
        if let Piece::Answer(index) = *piece
            && let entry @ Entry { claim: None, question: Ok(_), .. } = &mut entries[index]
            && entry.warnings.last().is_none_or(|last| last != NOT_FOUND)
        {
            entry.warnings.push(NOT_FOUND.into());
        }
    }
}
