//! The files that a script reads with `<` or `LIB`. They run as they are, so their calls are not recorded.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use super::rewrite::unrecorded_in;
use super::tokens::{statements, tokens};
use crate::limits::MAX_TEXT_BYTES;

/// The most files that are looked through for one script.
const MAX_FILES: usize = 1_000;

/// The invariants that the files in `folder` ask for, each with the line of `code` that leads to its file.
pub(super) fn invariants(code: &str, folder: &Path) -> BTreeSet<(usize, String)> {
    let (mut found, mut seen) = (BTreeSet::new(), HashSet::new());
    let mut waiting = files(code, folder, &mut seen);
    while let Some((line, text)) = waiting.pop() {
        found.extend(unrecorded_in(&text).into_iter().map(|name| (line, name.to_owned())));
        waiting.extend(files(&text, folder, &mut seen).into_iter().map(|(_, text)| (line, text)));
    }
    found
}

/// The line and the text of each new file that `code` reads. A library counts only if one of its procedures is named.
fn files(code: &str, folder: &Path, seen: &mut HashSet<String>) -> Vec<(usize, String)> {
    let all = tokens(code, 0, 1);
    let words: HashSet<_> = all.iter().map(|token| token.text).collect();
    let mut found = Vec::new();
    for statement in statements(&all).iter().filter(|statement| matches!(statement.word(0), "<" | "LIB" | "load")) {
        let Some(name) = (1..=2).find_map(|n| statement.word(n).strip_prefix('"')?.strip_suffix('"')) else { continue };
        let path = folder.join(name);
        if seen.len() >= MAX_FILES
            || !path.metadata().is_ok_and(|file| file.is_file() && file.len() <= MAX_TEXT_BYTES as u64)
            || !seen.insert(name.to_owned())
        {
            continue;
        }
        // Singular reports a file that it cannot read.
        let Ok(bytes) = std::fs::read(&path) else { continue };
        let text = String::from_utf8_lossy(&bytes).into_owned();
        let is_used = || tokens(&text, 0, 1).windows(2).any(|two| two[0].text == "proc" && words.contains(two[1].text));
        if statement.word(0) == "<" || is_used() {
            found.push((statement.tokens[0].line, text));
        }
    }
    found
}
