//! Exit statuses, and errors as the user sees them.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::progress;
use crate::error::Error;
use crate::files::{Fault, describe};

/// How a run ends. Of several outcomes, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    #[default]
    Success,
    LimitReached,
    BadInput,
    Wrong,
}

impl Status {
    pub(super) fn of(error: &Error) -> Self {
        if matches!(error, Error::Limit(_)) { Self::LimitReached } else { Self::BadInput }
    }

    pub(super) fn code(self) -> u8 {
        match self {
            Self::Success => 0,
            Self::Wrong => 1,
            Self::BadInput => 2,
            Self::LimitReached => 3,
        }
    }
}

/// The characters that are shown on each side of a mistake.
const MARGIN: usize = 36;

/// The report of `fault` for standard error, with a caret under a mistake in the text. `place` is a
/// file and a line.
pub(super) fn report(fault: &Fault, place: Option<&str>) -> String {
    let place = place.map(|place| format!("{place}: ")).unwrap_or_default();
    let Error::Syntax(error) = &fault.error else {
        return render(Group::with_title(Level::ERROR.primary_title(printable(&format!("{place}{fault}")))));
    };
    let part = fault.part.as_ref().map(|part| format!("in {part}: ")).unwrap_or_default();
    let title = format!("{place}{part}{}", error.message());
    let mut group = Group::with_title(Level::ERROR.primary_title(printable(&title)));
    let (text, span) = (error.text(), error.span());
    if !text.trim().is_empty() {
        let (line, marked) = clip(text, span.clone());
        let number = 1 + text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
        let snippet = Snippet::source(line).line_start(number).line_numbering(text.trim_end().contains('\n'));
        group = group.element(snippet.annotation(AnnotationKind::Primary.span(marked)));
    }
    render(group.elements(error.hint().map(|hint| Level::HELP.message(printable(hint)))))
}

/// The report of a false claim for standard error, with the line of the script that asks.
pub(super) fn wrong_claim(title: &str, source: Option<(usize, &str)>, help: Option<&str>) -> String {
    let group = Group::with_title(Level::ERROR.with_name("wrong").primary_title(printable(title)));
    let snippet = source.map(|(line, text)| {
        let text = printable(text);
        let whole = AnnotationKind::Primary.span(0..text.len());
        Snippet::source(text).line_start(line).annotation(whole)
    });
    render(group.elements(snippet).elements(help.map(|help| Level::HELP.message(printable(help)))))
}

/// The report of a warning for standard error.
pub(super) fn warning(message: &str) -> String {
    render(Group::with_title(Level::WARNING.primary_title(printable(message))))
}

fn render(group: Group<'_>) -> String {
    Renderer::styled().render(&[group]) + "\n"
}

/// The surroundings of `span` on its first line, and where the span lies in them.
fn clip(text: &str, span: Range<usize>) -> (String, Range<usize>) {
    let (before, rest) = text.split_at_checked(span.start).unwrap_or((text, ""));
    let before = before.rsplit('\n').next().unwrap_or_default();
    let rest = rest.lines().next().unwrap_or_default();
    let (marked, after) = rest.split_at_checked(span.len()).unwrap_or((rest, ""));
    let start = |part: &str| match part.char_indices().nth(MARGIN) {
        Some((end, _)) => format!("{}...", &part[..end]),
        None => part.to_owned(),
    };
    let before = match before.char_indices().nth_back(MARGIN) {
        Some((start, _)) => format!("...{}", &before[start..]),
        None => before.to_owned(),
    };
    let [before, marked, after] = [before, start(marked), start(after)].map(|part| printable(&part).into_owned());
    (format!("{before}{marked}{after}"), before.len()..before.len() + marked.len())
}

/// `text` with its control characters escaped, so that it stays on one line and cannot drive a terminal.
pub(super) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return Cow::Borrowed(text);
    }
    text.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// Writes to standard error, in colour on a terminal only.
pub(super) fn tell(text: &str) {
    let plain = anstream::AutoStream::choice(&io::stderr()) == anstream::ColorChoice::Never;
    let text = if plain { Cow::Owned(anstream::adapter::strip_str(text).to_string()) } else { Cow::Borrowed(text) };
    // With standard error gone, there is nowhere left to complain.
    let _ = progress::above(|| io::stderr().write_all(text.as_bytes()));
}

/// Reports `fault` on standard error.
pub(super) fn fail(fault: impl Into<Fault>) -> Status {
    let fault = fault.into();
    tell(&report(&fault, None));
    Status::of(&fault.error)
}

/// The status once the results have been written: a closed pipe ends quietly, a full disk does not.
pub(super) fn after_writing(result: io::Result<()>, status: Status) -> Status {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            status.max(fail(Error::Invalid(format!("cannot write the results: {}", describe(&error)))))
        }
        _ => status,
    }
}

/// Writes `text` to standard output.
pub(super) fn print(text: &str) -> Status {
    let mut out = io::stdout().lock();
    after_writing(out.write_all(text.as_bytes()).and_then(|()| out.flush()), Status::Success)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_is_clipped_around_the_mistake() {
        let text = format!("x\n{}?{}\ny", "é+".repeat(500), "+y".repeat(500));
        let (line, span) = clip(&text, 1502..1503);
        assert_eq!(&line[span], "?");
        assert!(line.starts_with("...") && line.ends_with("...") && line.chars().count() < 90);
    }
}
