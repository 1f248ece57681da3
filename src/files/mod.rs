//! Files to a stream of queries with their claims.

mod decode;
mod entry;
mod notation;
mod query;
mod reader;
mod recognise;
mod records;
pub(crate) mod run;
mod sage;
mod script;
mod singular;
mod unpack;
mod workbook;

pub(crate) use entry::Entry;
#[cfg(feature = "cli")]
pub(crate) use notation::Plane;
pub(crate) use notation::{Fault, Fields, Notation};
pub(crate) use query::{Body, Claim, Heading, Item, Parsed};
pub(crate) use reader::{Opened, Reader, Script, Settings, describe, open, read_text, unreadable};
#[cfg(feature = "cli")]
pub(crate) use recognise::Format;

fn invalid(reason: impl Into<String>) -> crate::error::Error {
    crate::error::Error::Invalid(reason.into())
}

/// Why a genus that is claimed for a family of this degree may be right, though it is not that of the generic member.
fn imperfect_field(characteristic: u64, degree: u64) -> Option<&'static str> {
    // Past this bound, no singular point is inseparable over the function field.
    (1..=degree.saturating_mul(degree)).contains(&characteristic).then_some(
        "the characteristic is small, so the genus over the function field, which Singular gives, may be above that of \
         the generic member",
    )
}

/// Whether a line among records is a comment or a code fence.
fn is_remark(line: &str) -> bool {
    ["#", "//", "```"].iter().any(|mark| line.trim_start().starts_with(mark))
}

/// `text` as one word that a shell leaves as it is.
pub(crate) fn quoted(text: &str) -> std::borrow::Cow<'_, str> {
    let is_plain = text.starts_with(|c| c != '=') && text.chars().all(|c| c.is_alphanumeric() || "-_,./=".contains(c));
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', r"'\''")).into() }
}
