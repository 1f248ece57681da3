//! The errors that an output reports, and where each arose.

use std::ops::Range;

use super::line::error_message;

/// How many messages of one error are kept.
const MAX_MESSAGES: usize = 40;

/// The messages of one error.
pub(crate) struct Complaint<'a> {
    /// Its lines in the output.
    pub(crate) span: Range<usize>,
    messages: Vec<&'a str>,
}

/// The file or procedure, and the line, in a message such as `error occurred in or before a.sing line 4: ...`.
fn place(message: &str) -> Option<(&str, usize)> {
    let (source, rest) = message.strip_prefix("error occurred in or before ")?.split_once(" line ")?;
    Some((source, rest.split(':').next()?.parse().ok()?))
}

/// The errors in `lines`. Several may follow each other at once, and each names its place at most once.
pub(crate) fn complaints<'a>(lines: &[&'a str]) -> Vec<Complaint<'a>> {
    const SEQUELS: [&str; 5] =
        ["leaving ", "expected ", "wrong type declaration", "last reserved name", "error occurred"];
    let (mut found, mut is_placed) = (Vec::<Complaint<'_>>::new(), false);
    for (n, message) in lines.iter().enumerate().filter_map(|(n, line)| Some((n, error_message(line)?))) {
        let is_sequel = SEQUELS.iter().any(|start| message.starts_with(start));
        let starts_another = is_placed && (!is_sequel || place(message).is_some());
        match found.last_mut() {
            Some(last) if last.span.end == n && !starts_another => {
                last.span.end += 1;
                // The last message names the outermost procedure.
                last.messages.truncate(MAX_MESSAGES);
                last.messages.push(message);
            }
            _ => {
                found.push(Complaint { span: n..n + 1, messages: vec![message] });
                is_placed = false;
            }
        }
        is_placed |= place(message).is_some() || message.starts_with("leaving ");
    }
    found
}

impl Complaint<'_> {
    /// The line of the script, unless the error arose in a procedure.
    pub(crate) fn line(&self) -> Option<usize> {
        let (source, line) = self.messages.iter().find_map(|message| place(message))?;
        (!source.contains("::") && self.procedure().is_none()).then_some(line)
    }

    /// The outermost procedure that the error ended.
    pub(crate) fn procedure(&self) -> Option<&str> {
        let left = self.messages.iter().rev().find_map(|message| message.strip_prefix("leaving "))?;
        left.rsplit("::").next()?.split(' ').next()
    }

    pub(crate) fn messages(&self) -> &[&str] {
        &self.messages
    }
}

pub(crate) fn is_failed_assumption(message: &str) -> bool {
    message.starts_with("ASSUME failed")
}

/// Whether the message says that `name` means nothing.
pub(crate) fn says_undefined(message: &str, name: &str) -> bool {
    let quoted = message.strip_prefix('`').and_then(|rest| rest.strip_prefix(name));
    quoted.is_some_and(|rest| rest.starts_with(['`', '(']) && rest.contains("defined"))
}
