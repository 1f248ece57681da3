//! What the readers of Singular and Sage share: finding the answers in printed output, and keeping the account of
//! what a file asks and claims.

mod ledger;
mod pattern;

use std::borrow::Cow;
use std::time::Instant;

pub(super) use ledger::Ledger;
pub(super) use pattern::{Piece, Slot, integer_lengths, place, place_start, slots};

use super::Entry;
use crate::arithmetic::context::Context;
use crate::arithmetic::factor::Builtin;
use crate::options::Options;

/// The options for a question that a reader answers itself.
pub(super) fn options_of(context: &Context) -> Options {
    let mut options = Options::default();
    if context.backend().name() != "flint" {
        options = options.backend(Builtin);
    }
    if let Some(deadline) = context.deadline {
        options = options.timeout(deadline.saturating_duration_since(Instant::now()));
    }
    context.cancel.iter().fold(options, |options, flag| options.cancel_flag(flag.clone()))
}

/// Keeps the last number of `output` from being called wrong if no line end follows it, and the answer starts with it.
pub(super) fn excuse_cut_number(entries: &mut [Entry], output: &str, context: &Context) {
    let digits = &output[output.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
    if digits.is_empty() {
        return;
    }
    let claims_it = |entry: &&mut Entry| entry.claim.as_ref().is_some_and(|claim| claim.to_string() == digits);
    let Some(entry) = entries.iter_mut().rfind(claims_it) else { return };
    let Ok(question) = &entry.question else { return };
    let Ok(answer) = question.answer(&options_of(context)) else { return };
    if answer.to_string().strip_prefix(digits).is_some_and(|rest| !rest.is_empty()) {
        entry.comparable = false;
        entry.warnings.push("the output ends without a line end, so this number may be cut off".into());
    }
}

/// Drops the escape sequences of a recorded terminal that move no text: colours and modes.
pub(super) fn without_colours(text: &str) -> Cow<'_, str> {
    if !text.contains('\x1b') {
        return text.into();
    }
    let mut parts = text.split("\x1b[");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let command = part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';' || c == '?');
        match command.strip_prefix(['m', 'h', 'l']) {
            Some(rest) => plain.push_str(rest.strip_prefix('\r').unwrap_or(rest)),
            None => plain.extend(["\x1b[", part]),
        }
    }
    plain.into()
}
