//! A script beside an output that echoes all of it, part of it, or another script.
//!
//! The numbers in an echo drift after each block, so lines are matched by their text. Only a statement that mentions
//! `echo` turns it on or off. Those cut the script into stretches, each of which is echoed whole or not at all.

use std::collections::HashMap;

use super::text::line::Line;
use super::text::split::{Splitter, first_word, tokens};

/// A line of the script, with its number.
pub(super) type Numbered<'a> = (usize, &'a str);

/// Where the lines of a script belong in its output.
#[derive(Default)]
pub(super) struct Alignment<'a> {
    /// For each echoed line of the output, its number in the script.
    pub(super) numbers: HashMap<usize, usize>,
    /// The lines that ran without an echo, under the line of the output that they follow; 0 for the start.
    pub(super) silent: HashMap<usize, Vec<Numbered<'a>>>,
    /// The first line of the script that the output stops short of.
    pub(super) unreached: Option<usize>,
}

/// Comments and blank lines may have been added or dropped since the script ran.
fn is_code(line: &Numbered<'_>) -> bool {
    let text = line.1.trim();
    !text.is_empty() && !text.starts_with("//") && !text.starts_with("#!")
}

fn stretches(script: &str) -> Vec<Vec<Numbered<'_>>> {
    let (mut splitter, mut done, mut current) = (Splitter::default(), Vec::new(), Vec::new());
    for line in (1..).zip(script.lines()).filter(|line| !line.1.starts_with("#!")) {
        current.push(line);
        let sources = splitter.push(line.1, line.0);
        if sources.iter().any(|source| source.text.contains("echo")) {
            done.push(std::mem::take(&mut current));
        }
        if sources.iter().any(|source| is_quit(&source.text)) {
            break;
        }
    }
    done.push(current);
    done
}

fn is_quit(statement: &str) -> bool {
    matches!(first_word(statement), "quit" | "exit")
}

/// The error is the first echoed line that the script does not have in that place.
pub(super) fn align<'a, 'o>(script: &'a str, output: &'o str) -> Result<Alignment<'a>, Numbered<'o>> {
    let mut file = None;
    let echoed = (1..).zip(output.lines()).filter_map(|(n, raw)| {
        let (Line::Echoed(input, _), name) = (Line::new(raw), raw.split(' ').next()) else { return None };
        // What another file adds is followed as the output shows it.
        (*file.get_or_insert(name) == name).then_some((n, input))
    });
    let echoed: Vec<_> = echoed.filter(is_code).collect();
    let (stretches, mut rest, mut alignment, mut last) = (stretches(script), &echoed[..], Alignment::default(), 0);
    let code: Vec<Vec<_>> = stretches.iter().map(|lines| lines.iter().copied().filter(is_code).collect()).collect();
    let last_starts: HashMap<_, _> =
        (0..).zip(&code).filter_map(|(n, code)| Some((code.first()?.1.trim(), n))).collect();
    let mut furthest = 0;
    for (n, (lines, code)) in stretches.iter().zip(&code).enumerate() {
        let count = code.iter().zip(rest).take_while(|(ours, theirs)| ours.1.trim() == theirs.1.trim()).count();
        furthest = furthest.max(echoed.len() - rest.len() + count);
        let is_cut_short = count > 0 && count == rest.len() && last_starts.get(rest[0].1.trim()) == Some(&n);
        if count < code.len() && !is_cut_short {
            alignment.silent.entry(last).or_default().extend(lines);
            continue;
        }
        for (ours, theirs) in code.iter().zip(&rest[..count]) {
            alignment.numbers.insert(theirs.0, ours.0);
            last = theirs.0;
        }
        rest = &rest[count..];
        if let Some(next) = code.get(count) {
            alignment.unreached = Some(next.0).filter(|_| !is_quit(next.1.trim()));
            break;
        }
    }
    if rest.is_empty() { Ok(alignment) } else { Err(echoed[furthest.min(echoed.len() - 1)]) }
}

/// The line of the first statement of `script` that was not `typed` in its turn, if there is one.
pub(super) fn first_untyped(script: &str, typed: &[Vec<(usize, String)>]) -> Option<usize> {
    let text: String = typed.iter().flatten().flat_map(|line| [line.1.as_str(), "\n"]).collect();
    let mut typed = Splitter::split(&text, 1).into_iter();
    let is_same = |a: &str, b: &str| tokens(a).map(|token| token.0).eq(tokens(b).map(|token| token.0));
    let mut statements = Splitter::split(script, 1).into_iter().take_while(|source| !is_quit(&source.text));
    statements.find(|ours| !typed.any(|theirs| is_same(&ours.text, &theirs.text))).map(|source| source.line)
}
