//! A word that stands where a command does, and is none. Any word is a valid variable, so `imult factor 'x^2-1'` would
//! print 0 and succeed.

use clap::error::{ContextKind, ContextValue};

use super::quantity::{PLACEHOLDER, names};
use crate::error::{Error, excerpt};

/// The Greek letters that nobody takes for a command, as `mu` and `tau` are.
const GREEK: &str = "alpha beta gamma epsilon zeta eta theta iota kappa lambda nu xi rho sigma phi chi psi omega";

/// The usual short names of quantities, which are no commands.
const SHORT: [(&str, &str); 3] = [("mu", "milnor"), ("tau", "tjurina"), ("lct", "log_canonical_threshold")];

/// The error for `word`, unless it is meant as a curve. `others` are the other arguments but for the options' names,
/// and `commands` has the subcommands alone.
pub(super) fn refusal(word: &str, others: &[&str], commands: impl FnOnce() -> clap::Command) -> Option<Error> {
    let is_word = word.starts_with(char::is_alphabetic)
        && word.ends_with(char::is_alphabetic)
        && word.chars().all(|c| c.is_ascii_alphabetic() || c == '_' || c == '-');
    let known: Vec<_> = others.iter().flat_map(|text| names(text)).collect();
    if !is_word || names(word).any(|name| is_variable(name, &known)) {
        return None;
    }
    let advice = match suggestion(&word.to_lowercase(), commands()) {
        Some(command) => format!("did you mean `imult {command}`?"),
        None => "`imult --help` lists them.".into(),
    };
    let word = excerpt(word);
    Some(Error::Invalid(format!("there is no command `{word}`: {advice} For a curve, write '({word})'")))
}

/// Whether `name` reads as a variable, or a product of variables, beside the `known` names.
fn is_variable(name: &str, known: &[&str]) -> bool {
    let is_known = |letter: &char| known.iter().any(|name| name.len() <= 2 && name.contains(*letter));
    let mut letters: Vec<_> = name.chars().collect();
    letters.sort_unstable();
    letters.dedup();
    let new = letters.iter().filter(|letter| !is_known(letter)).count();
    known.contains(&name)
        || GREEK.split(' ').any(|letter| letter.eq_ignore_ascii_case(name))
        || letters.iter().all(|letter| "xyzXYZ".contains(*letter))
        || new == 0
        || name.len() <= 2 && name != "mu" && (new == 1 || !['x', 'y'].iter().any(is_known))
}

fn suggestion(word: &str, commands: clap::Command) -> Option<String> {
    if commands.find_subcommand(word).is_some() {
        return Some(word.into());
    }
    if let Some((_, name)) = SHORT.iter().find(|short| short.0 == word) {
        return Some((*name).into());
    }
    let error = commands.try_get_matches_from(["imult", word]).err()?;
    let Some(ContextValue::Strings(similar)) = error.get(ContextKind::SuggestedSubcommand) else { return None };
    // The most similar comes last.
    similar.iter().rfind(|name| *name != PLACEHOLDER).cloned()
}
