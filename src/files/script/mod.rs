//! What the readers of Singular and Sage share: finding the answers in printed output, and keeping the account of
//! what a file asks and claims.

mod ledger;
mod pattern;

use std::borrow::Cow;

pub(super) use ledger::Ledger;
pub(super) use pattern::{Piece, Slot, integer_lengths, place, place_start, slots};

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
